import {
  type Cover,
  type CoverCommand,
  type CoverState,
  coverVersion,
  type Direction,
  type Door,
  MAX_REVERSE_SECONDS,
  MAX_TRAVEL_SECONDS,
  MIN_REVERSE_SECONDS,
  MIN_TRAVEL_SECONDS,
  type Motor,
} from '../../domain/cover.ts';
import { wholeValue } from '../feeds.ts';
import { builder, enumOf } from './builder.ts';
import { type FieldCost, ONE_VALUE } from './cost.ts';
import { answer, DeleteResult, FOR_ADMINS, forbidden, resultUnion, SAVE_FAILURES, SWITCH_FAILURES } from './results.ts';
import { IF_VERSION, VERSION } from './version.ts';

const TRAVEL = `From ${MIN_TRAVEL_SECONDS} to ${MAX_TRAVEL_SECONDS}.`;
const COVER = 'The blind or door.';
const NAME = 'Its name for people.';
const MOTOR = 'A motor with a relay for each direction, and limit switches of its own.';
const OPEN_RELAY = 'The relay that opens it. It may be neither inverted nor a push button.';
const CLOSE_RELAY = 'The relay that closes it.';
const OPEN_SECONDS = `How long it takes from closed to open. ${TRAVEL}`;
const CLOSE_SECONDS = `How long it takes from open to closed. ${TRAVEL}`;
const REVERSE = `How long it rests before it turns round. From ${MIN_REVERSE_SECONDS} to ${MAX_REVERSE_SECONDS}.`;
const DOOR = 'A door or gate with one push button, and a contact that tells when it is closed.';
const BUTTON = 'The relay that presses its button: for its `pulseSeconds`, or else for half a second.';
const CONTACT = 'The input that is ON while it is closed.';
const TRAVEL_SECONDS = `The longest that it takes to open or to close. ${TRAVEL}`;
const POSITION = '0 is closed and 100 open. A door takes nothing between.';
const COMMAND = 'What to do with a blind or a door.';
const VERB = 'What it is told.';

export const ALL_COVERS: FieldCost = { items: ({ covers }) => covers };

const CoverStateType = enumOf<CoverState>('CoverState', 'What a blind or a door is doing.', {
  OPEN: 'It stands still, and is not closed.',
  CLOSED: "A door's contact says so, or a blind's estimate.",
  OPENING: "A blind's relay is on, or a door is within its travel time.",
  CLOSING: 'The same, the other way.',
  UNKNOWN: 'Its board does not answer, or nobody knows where the blind stands.',
});

const DirectionType = enumOf<Direction>('CoverDirection', 'One of the two ways that a motor runs.', {
  OPEN: 'Towards 100.',
  CLOSE: 'Towards 0.',
});

const VerbType = enumOf<CoverCommand['command']>('CoverVerb', VERB, {
  MOVE: 'As `moveCover`.',
  STOP: 'As `stopCover`.',
  STEP: 'As `stepCover`.',
});

const MotorType = builder.objectRef<Motor>('Motor').implement({
  description: MOTOR,
  fields: (t) => ({
    openRelayId: t.exposeID('openRelayId', { description: OPEN_RELAY }),
    closeRelayId: t.exposeID('closeRelayId', { description: CLOSE_RELAY }),
    openSeconds: t.exposeFloat('openSeconds', { description: OPEN_SECONDS }),
    closeSeconds: t.exposeFloat('closeSeconds', { description: CLOSE_SECONDS }),
    reverseSeconds: t.exposeFloat('reverseSeconds', { description: REVERSE }),
  }),
});

const DoorType = builder.objectRef<Door>('Door').implement({
  description: DOOR,
  fields: (t) => ({
    buttonRelayId: t.exposeID('buttonRelayId', { description: BUTTON }),
    closedInputId: t.exposeID('closedInputId', { description: CONTACT }),
    travelSeconds: t.exposeFloat('travelSeconds', { description: TRAVEL_SECONDS }),
  }),
});

const CoverType = builder.objectRef<Cover>('Cover').implement({
  description: 'A blind, shutter or awning with a `motor`, or a `door` or gate.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Given when it is created.' }),
    version: t.string({ description: VERSION, resolve: coverVersion }),
    name: t.exposeString('name', { description: NAME }),
    motor: t.expose('motor', { type: MotorType, nullable: true, description: 'For a blind.' }),
    door: t.expose('door', { type: DoorType, nullable: true, description: 'For a door.' }),
    relayIds: t.exposeIDList('relayIds', {
      cost: { items: 2 },
      description: 'Its relays. A token that has them all may see and move it.',
    }),
    state: t.expose('state', { type: CoverStateType, description: 'What it is doing.' }),
    position: t.exposeInt('position', {
      nullable: true,
      description:
        "0 is closed and 100 open. A blind's is an estimate from its travel times, and null until an end was reached or after a move that was not seen. A door's is 100 whenever it stands and is not closed, and null on its way.",
    }),
    target: t.exposeInt('target', { nullable: true, description: 'Where it has been told to go, until it is there.' }),
    reachable: t.exposeBoolean('reachable', {
      description: 'Whether its boards answer. If not, `state` is UNKNOWN or may be out of date.',
    }),
    lastRunSeconds: t.exposeFloat('lastRunSeconds', {
      nullable: true,
      description: "How long a blind's motor last ran, or a door last took to close, since the server started.",
    }),
    problem: t.exposeString('problem', { nullable: true, description: 'What is wrong with it, if anything.' }),
  }),
});

export const CoverCommandType = builder.objectRef<CoverCommand>('CoverCommand').implement({
  description: COMMAND,
  fields: (t) => ({
    id: t.exposeID('id', { description: COVER }),
    name: t.string({
      nullable: true,
      description: 'Its name, unless it is gone.',
      resolve: ({ id }, _, { covers, caller }) => covers.get(id, caller)?.name,
    }),
    command: t.expose('command', { type: VerbType, description: VERB }),
    position: t.exposeInt('position', { nullable: true, description: `For MOVE. ${POSITION}` }),
  }),
});

export const CoverCommandInput = builder.inputType('CoverCommandInput', {
  description: COMMAND,
  fields: (t) => ({
    id: t.id({ required: true, description: COVER }),
    command: t.field({ type: VerbType, required: true, defaultValue: 'MOVE', description: VERB }),
    position: t.int({ description: `For MOVE. ${POSITION}` }),
  }),
});

const MotorInput = builder.inputType('MotorInput', {
  description: MOTOR,
  fields: (t) => ({
    openRelayId: t.id({ required: true, description: OPEN_RELAY }),
    closeRelayId: t.id({ required: true, description: CLOSE_RELAY }),
    openSeconds: t.float({ required: true, description: OPEN_SECONDS }),
    closeSeconds: t.float({ required: true, description: CLOSE_SECONDS }),
    reverseSeconds: t.float({ required: true, defaultValue: 0.5, description: REVERSE }),
  }),
});

const DoorInput = builder.inputType('DoorInput', {
  description: DOOR,
  fields: (t) => ({
    buttonRelayId: t.id({ required: true, description: BUTTON }),
    closedInputId: t.id({ required: true, description: CONTACT }),
    travelSeconds: t.float({ required: true, description: TRAVEL_SECONDS }),
  }),
});

const CoverInput = builder.inputType('CoverInput', {
  description: 'The whole of a cover. Exactly one of `motor` and `door` is given.',
  fields: (t) => ({
    name: t.string({ required: true, description: NAME }),
    motor: t.field({ type: MotorInput, description: 'For a blind.' }),
    door: t.field({ type: DoorInput, description: 'For a door.' }),
  }),
});

const SaveCoverResult = resultUnion(
  'SaveCoverResult',
  CoverType,
  ['EditConflict', ...SAVE_FAILURES],
  'The cover as it was saved, or why it was not.',
);

const MoveCoverResult = resultUnion(
  'MoveCoverResult',
  CoverType,
  [...SWITCH_FAILURES, 'InvalidInput'],
  'The cover once its relay has been read back, or why it was not moved.',
);

builder.queryField('covers', (t) =>
  t.field({
    type: [CoverType],
    authScopes: { role: 'VIEWER' },
    cost: ALL_COVERS,
    description: 'The blinds and doors whose relays you may all see, oldest first.',
    resolve: (_, __, { covers, caller }) => covers.list(caller),
  }),
);

builder.subscriptionField('coversChanged', (t) =>
  t.field({
    type: [CoverType],
    authScopes: { role: 'VIEWER' },
    cost: ALL_COVERS,
    description: 'All of `covers`, at once and after each change. A blind that moves brings one each second.',
    subscribe(_, __, { covers, caller }) {
      const shown = new Set(covers.list(caller).map(({ id }) => id));
      // A guest is not told when somebody else's cover moves.
      const matters = (id: string): boolean => (covers.get(id, caller) ? Boolean(shown.add(id)) : shown.delete(id));
      return wholeValue(covers.changed, () => covers.list(caller), matters);
    },
    resolve: (update) => update.read(),
  }),
);

builder.mutationFields((t) => ({
  createCover: t.field({
    type: SaveCoverResult,
    ...FOR_ADMINS,
    description: 'Adds a blind or a door. From now on nothing else switches its relays on.',
    args: { input: t.arg({ type: CoverInput, required: true, description: 'The new cover.' }) },
    resolve: (_, { input }, { covers, caller }) => answer(covers.save(null, input, caller)),
  }),
  updateCover: t.field({
    type: SaveCoverResult,
    ...FOR_ADMINS,
    description: 'Replaces a cover with one of its kind. A blind that gets other relays stops, and loses its position.',
    args: {
      id: t.arg.id({ required: true, description: COVER }),
      input: t.arg({ type: CoverInput, required: true, description: 'What it becomes.' }),
      ifVersion: t.arg.string(IF_VERSION),
    },
    resolve: (_, { id, input, ifVersion }, { covers, caller }) => answer(covers.save(id, input, caller, ifVersion)),
  }),
  deleteCover: t.field({
    type: DeleteResult,
    ...FOR_ADMINS,
    description:
      'Stops and removes a cover. Its relays are plain ones again, which nothing keeps apart. If it is in use, InvalidInput says by what.',
    args: { id: t.arg.id({ required: true, description: COVER }) },
    resolve: (_, { id }, { covers, caller }) => answer(covers.delete(id, caller), () => ({ id })),
  }),
  moveCover: t.field({
    type: MoveCoverResult,
    authScopes: { role: 'SWITCHING' },
    unauthorizedResolver: forbidden,
    cost: ONE_VALUE,
    description:
      'Answers when the movement has begun. A blind whose position is unknown first runs to an end. A door is pressed at most once: not if it is there or on its way there, and one that moves the other way answers Resting.',
    args: {
      id: t.arg.id({ required: true, description: COVER }),
      position: t.arg.int({ required: true, description: POSITION }),
    },
    resolve: (_, move, { covers, caller }) => answer(covers.command({ ...move, command: 'MOVE' }, caller)),
  }),
  stopCover: t.field({
    type: MoveCoverResult,
    authScopes: { role: 'SWITCHING' },
    unauthorizedResolver: forbidden,
    cost: ONE_VALUE,
    description: 'Switches both relays of a blind off. A door cannot be stopped, and answers InvalidInput.',
    args: { id: t.arg.id({ required: true, description: 'The blind.' }) },
    resolve: (_, { id }, { covers, caller }) => answer(covers.command({ id, command: 'STOP' }, caller)),
  }),
  stepCover: t.field({
    type: MoveCoverResult,
    authScopes: { role: 'SWITCHING' },
    unauthorizedResolver: forbidden,
    cost: ONE_VALUE,
    description:
      'For a single button: a blind goes through open, stop, close and stop. A door that stands still goes to its other end.',
    args: { id: t.arg.id({ required: true, description: COVER }) },
    resolve: (_, { id }, { covers, caller }) => answer(covers.command({ id, command: 'STEP' }, caller)),
  }),
  measureCover: t.field({
    type: MoveCoverResult,
    ...FOR_ADMINS,
    description: `Runs a blind's motor for up to ${MAX_TRAVEL_SECONDS} seconds, whatever its travel times say. Call \`stopCover\` as it arrives, and read \`lastRunSeconds\`.`,
    args: {
      id: t.arg.id({ required: true, description: 'The blind.' }),
      direction: t.arg({ type: DirectionType, required: true, description: 'Which way.' }),
    },
    resolve: (_, { id, direction }, { covers, caller }) => answer(covers.measure(id, direction, caller)),
  }),
}));
