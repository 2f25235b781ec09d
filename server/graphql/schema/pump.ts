import { toRelayId } from '../../domain/ids.ts';
import { MAX_ZONES, type Pump, type PumpDraft, pumpVersion } from '../../domain/pump.ts';
import { builder } from './builder.ts';
import { lengthOf, ONE_VALUE } from './cost.ts';
import { answer, DeleteResult, FOR_ADMINS, resultUnion, SAVE_FAILURES } from './results.ts';
import { IF_VERSION, VERSION } from './version.ts';

const NAME = 'Its name for people.';
const RELAY = 'The relay that feeds it. It may be neither inverted nor a push button.';
const ZONES = 'The relays that it runs for, on any boards.';
const START_AFTER =
  'How long after its first zone is confirmed open it starts. If negative, it starts that long before the zone opens.';
const STOP_BEFORE = "How long before its last zone's run ends it stops. If negative, it runs on for that long.";

const PumpType = builder.objectRef<Pump>('Pump').implement({
  description: 'A pump, master valve or boiler that runs while one of its zones is open, whoever opened it.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Given when it is created.' }),
    version: t.string({ description: VERSION, resolve: pumpVersion }),
    name: t.exposeString('name', { description: NAME }),
    relayId: t.exposeID('relayId', { description: RELAY }),
    zoneIds: t.exposeIDList('zoneIds', { cost: { items: lengthOf('zones') }, description: ZONES }),
    startAfterSeconds: t.exposeFloat('startAfterSeconds', { description: START_AFTER }),
    stopBeforeSeconds: t.exposeFloat('stopBeforeSeconds', { description: STOP_BEFORE }),
    problem: t.exposeString('problem', {
      nullable: true,
      description: 'What is wrong with it, such as a board that could not stop it if the server died.',
    }),
    keptOffBecause: t.string({
      nullable: true,
      description: 'Why it is off although a zone is open. It is tried again when the next zone opens, at the latest.',
      resolve: ({ keptOffBecause }, _, { caller }) =>
        keptOffBecause && caller.relayIds ? 'It is tried again when the next zone opens.' : keptOffBecause,
    }),
  }),
});

const PumpInput = builder.inputType('PumpInput', {
  description: 'The whole of a pump.',
  fields: (t) => ({
    name: t.string({ required: true, description: NAME }),
    relayId: t.id({ required: true, description: RELAY }),
    zoneIds: t.idList({ required: true, description: ZONES }),
    startAfterSeconds: t.float({ required: true, defaultValue: 1, description: START_AFTER }),
    stopBeforeSeconds: t.float({ required: true, defaultValue: 1, description: STOP_BEFORE }),
  }),
});

function toDraft(input: PumpDraft): PumpDraft {
  return { ...input, relayId: toRelayId(input.relayId), zoneIds: input.zoneIds.map(toRelayId) };
}

const SavePumpResult = resultUnion(
  'SavePumpResult',
  PumpType,
  ['EditConflict', ...SAVE_FAILURES],
  'The pump as it was saved, or why it was not.',
);

builder.queryField('pumps', (t) =>
  t.field({
    type: [PumpType],
    authScopes: { role: 'VIEWER' },
    cost: { items: ({ zones }) => zones.count, eachOnce: true },
    description: 'The pumps whose relay and zones you may all see, oldest first.',
    resolve: (_, __, { view }) => view.pumps(),
  }),
);

builder.queryField('previewPumpProblem', (t) =>
  t.string({
    nullable: true,
    authScopes: { role: 'ADMIN' },
    cost: ONE_VALUE,
    description: 'The `problem` that a pump on these relays would have. Nothing is saved.',
    args: {
      relayId: t.arg.id({ required: true, description: RELAY }),
      zoneIds: t.arg.idList({ required: true, description: ZONES }),
      stopBeforeSeconds: t.arg.float({ required: true, defaultValue: 1, description: STOP_BEFORE }),
    },
    resolve: (_, { relayId, zoneIds, stopBeforeSeconds }, { control }) =>
      control.previewPumpProblem({
        relayId: toRelayId(relayId),
        zoneIds: zoneIds.slice(0, MAX_ZONES).map(toRelayId),
        stopBeforeSeconds,
      }),
  }),
);

builder.mutationFields((t) => ({
  createPump: t.field({
    type: SavePumpResult,
    ...FOR_ADMINS,
    description: 'Adds a pump, which follows its zones at once: it starts if one is open, and stops if none is.',
    args: { input: t.arg({ type: PumpInput, required: true, description: 'The new pump.' }) },
    resolve: (_, { input }, { control, caller }) => answer(control.savePump(null, toDraft(input), caller)),
  }),
  updatePump: t.field({
    type: SavePumpResult,
    ...FOR_ADMINS,
    description: 'Replaces a pump, with the same checks as for a new one.',
    args: {
      id: t.arg.id({ required: true, description: 'The pump.' }),
      input: t.arg({ type: PumpInput, required: true, description: 'What it becomes.' }),
      ifVersion: t.arg.string(IF_VERSION),
    },
    resolve: (_, { id, input, ifVersion }, { control, caller }) =>
      answer(control.savePump(id, toDraft(input), caller, ifVersion)),
  }),
  deletePump: t.field({
    type: DeleteResult,
    ...FOR_ADMINS,
    description: 'Removes a pump. Its relay is switched off, and is a plain relay again.',
    args: { id: t.arg.id({ required: true, description: 'The pump.' }) },
    resolve: (_, { id }, { control, caller }) => answer(control.deletePump(id, caller), () => ({ id })),
  }),
}));
