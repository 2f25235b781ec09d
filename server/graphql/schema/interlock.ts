import { toRelayId } from '../../domain/ids.ts';
import { type Interlock, type InterlockDraft, type InterlockMode, interlockVersion } from '../../domain/interlock.ts';
import { builder, enumOf } from './builder.ts';
import { lengthOf } from './cost.ts';
import { RelayType } from './refs.ts';
import { answer, DeleteResult, FOR_ADMINS, resultUnion, SAVE_FAILURES } from './results.ts';
import { IF_VERSION, VERSION } from './version.ts';

const NAME = 'Its name for people.';
const MODE = 'What an ON does while another of its relays is on.';
const DEAD_TIME = 'How long the others must have been confirmed off before one comes on.';

const ModeType = enumOf<InterlockMode>('InterlockMode', MODE, {
  REFUSE: 'It fails with InterlockConflict.',
  SWITCH_OVER: 'It switches the other off, and goes ahead once that is confirmed.',
});

const InterlockType = builder.objectRef<Interlock>('Interlock').implement({
  description:
    'Relays, on any boards, of which only one may be on at a time. One whose state cannot be known counts as on.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Given when it is created.' }),
    version: t.string({ description: VERSION, resolve: interlockVersion }),
    name: t.exposeString('name', { description: NAME }),
    relayIds: t.exposeIDList('relayIds', {
      cost: { items: lengthOf('interlocked') },
      description: 'Its relays, also those that the settings no longer have.',
    }),
    relays: t.field({
      type: [RelayType],
      cost: { items: lengthOf('interlocked') },
      description: 'Those of its relays that exist.',
      resolve: ({ relayIds }, _, { view }) => relayIds.flatMap((id) => view.relay(id) ?? []),
    }),
    problem: t.exposeString('problem', { nullable: true, description: 'What is wrong with it, if anything.' }),
    mode: t.expose('mode', { type: ModeType, description: MODE }),
    deadTimeSeconds: t.exposeFloat('deadTimeSeconds', { description: DEAD_TIME }),
  }),
});

const InterlockInput = builder.inputType('InterlockInput', {
  description: 'The whole of an interlock.',
  fields: (t) => ({
    name: t.string({ required: true, description: NAME }),
    relayIds: t.idList({ required: true, description: 'Two relays or more, none of them inverted.' }),
    mode: t.field({ type: ModeType, required: true, defaultValue: 'REFUSE', description: MODE }),
    deadTimeSeconds: t.float({ required: true, defaultValue: 0, description: DEAD_TIME }),
  }),
});

function toDraft(input: InterlockDraft): InterlockDraft {
  return { ...input, relayIds: input.relayIds.map(toRelayId) };
}

const SaveInterlockResult = resultUnion(
  'SaveInterlockResult',
  InterlockType,
  ['InterlockConflict', 'EditConflict', ...SAVE_FAILURES],
  'The interlock as it was saved, or why it was not.',
);

builder.queryField('interlocks', (t) =>
  t.field({
    type: [InterlockType],
    authScopes: { role: 'VIEWER' },
    cost: { items: ({ interlocked }) => interlocked.count, eachOnce: true },
    description: 'The interlocks whose relays you may all see, oldest first.',
    resolve: (_, __, { view }) => view.interlocks(),
  }),
);

builder.mutationFields((t) => ({
  createInterlock: t.field({
    type: SaveInterlockResult,
    ...FOR_ADMINS,
    description: 'Adds an interlock. If two of its relays are on already, the answer is InterlockConflict.',
    args: { input: t.arg({ type: InterlockInput, required: true, description: 'The new interlock.' }) },
    resolve: (_, { input }, { control, caller }) => answer(control.saveInterlock(null, toDraft(input), caller)),
  }),
  updateInterlock: t.field({
    type: SaveInterlockResult,
    ...FOR_ADMINS,
    description: 'Replaces an interlock, with the same checks as for a new one.',
    args: {
      id: t.arg.id({ required: true, description: 'The interlock.' }),
      input: t.arg({ type: InterlockInput, required: true, description: 'What it becomes.' }),
      ifVersion: t.arg.string(IF_VERSION),
    },
    resolve: (_, { id, input, ifVersion }, { control, caller }) =>
      answer(control.saveInterlock(id, toDraft(input), caller, ifVersion)),
  }),
  deleteInterlock: t.field({
    type: DeleteResult,
    ...FOR_ADMINS,
    description: 'Removes an interlock. Its relays stay as they are.',
    args: { id: t.arg.id({ required: true, description: 'The interlock.' }) },
    resolve: (_, { id }, { control, caller }) => answer(control.deleteInterlock(id, caller), () => ({ id })),
  }),
}));
