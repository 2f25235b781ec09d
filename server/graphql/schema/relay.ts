import { maySeeRelay, maySwitchRelay } from '../../auth/policy.ts';
import { type BoardId, boardIdOf, toRelayId } from '../../domain/ids.ts';
import type { Relay, RelayOwner, RelayTimer } from '../../domain/relay.ts';
import { isCoveredByAll } from '../../domain/relay-settings.ts';
import { additions, anyOf, changedItems, changedList, type Items, type ListUpdate } from '../feeds.ts';
import type { Context } from '../runtime/context.ts';
import { builder, enumOf } from './builder.ts';
import { ALL_RELAYS, ONE_VALUE } from './cost.ts';
import { BoardType, RelayType } from './refs.ts';
import { RelaySettingsType } from './relay-settings.ts';
import { answer, FOR_ADMINS, resultUnion, SAVE_FAILURES } from './results.ts';
import { RelayStateType, SwitchStateType } from './states.ts';

const OwnerKindType = enumOf<RelayOwner['kind']>('RelayOwnerKind', 'What sort of equipment it is.', {
  PUMP: 'A pump, which follows its zones.',
  COVER: 'A blind whose motor it drives, or a door whose button it presses.',
  THERMOSTAT: 'A thermostat, which holds a value with it.',
});

const OwnerType = builder.objectRef<RelayOwner>('RelayOwner').implement({
  description: 'Equipment that alone switches a relay on.',
  fields: (t) => ({
    kind: t.expose('kind', { type: OwnerKindType, description: 'What it is.' }),
    id: t.exposeID('id', { description: 'Its id, among those of its kind.' }),
    name: t.exposeString('name', { description: 'Its name for people.' }),
    enabled: t.exposeBoolean('enabled', {
      description: 'False for a thermostat that is disabled, as it is by a plain OFF for its relay.',
    }),
  }),
});

const TimerType = builder.objectRef<RelayTimer>('Timer').implement({
  description: 'The countdown of a timed run, a power cycle or a pulse.',
  fields: (t) => ({
    endsAt: t.expose('endsAt', { type: 'DateTime', description: 'When it ends, by the clock of `Server.now`.' }),
    endState: t.expose('endState', { type: SwitchStateType, description: 'The state that the relay takes then.' }),
    heldByBoard: t.exposeBoolean('heldByBoard', {
      description: 'Whether the board counts down itself, so that the relay switches back even if the server dies.',
    }),
    mayEndEarly: t.exposeBoolean('mayEndEarly', {
      description: 'The run is longer than the board can count, so without the server it ends before `endsAt`.',
    }),
    latestEnd: t.expose('latestEnd', {
      type: 'DateTime',
      nullable: true,
      description: 'With both `restSeconds` and `maxOnSeconds`: the end that no further ON can put off.',
    }),
  }),
});

RelayType.implement({
  description: 'One output of a board.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'The board and the channel, as in `main:3`.' }),
    board: t.field({
      type: BoardType,
      description: 'The board that it is on.',
      resolve: (relay, _, { view }) => view.boardOf(relay),
    }),
    channel: t.exposeInt('channel', { description: 'Its number on the board, from 1.' }),
    label: t.exposeString('label', { description: 'Its name: `Relay 3` until it is given one.' }),
    state: t.expose('state', { type: RelayStateType, description: 'Always read from the board, never assumed.' }),
    stale: t.exposeBoolean('stale', {
      description:
        "The board's reply is overdue or has failed, so `state` may be out of date. True within 1.5 s of a pulled cable.",
    }),
    lastKnownState: t.expose('lastKnownState', {
      type: SwitchStateType,
      nullable: true,
      description: 'The latest reading, which stays while `state` is UNKNOWN. Null before the first.',
    }),
    changedAt: t.expose('changedAt', {
      type: 'DateTime',
      nullable: true,
      description: 'When it was last seen to switch, if it has been.',
    }),
    revision: t.exposeInt('revision', {
      description:
        'Of two copies of a relay, the one with the higher revision is newer. It starts anew with the server.',
    }),
    timer: t.expose('timer', { type: TimerType, nullable: true, description: 'Its countdown, while one runs.' }),
    owner: t.expose('owner', {
      type: OwnerType,
      nullable: true,
      description: 'With one, any command but a plain OFF answers RelayInUse.',
    }),
    restsUntil: t.expose('restsUntil', {
      type: 'DateTime',
      nullable: true,
      description: 'While it rests after going off: when it can come on again.',
    }),
    comesOnAt: t.expose('comesOnAt', {
      type: 'DateTime',
      nullable: true,
      description:
        'While an ON waits out a dead time, or a restore waits out a rest: when it is due. An OFF calls it off.',
    }),
    settings: t.expose('settings', { type: RelaySettingsType, description: 'How it behaves and how it is shown.' }),
    canSwitch: t.boolean({
      description: 'Whether your access lets you switch it.',
      resolve: ({ id }, _, { identity }) => maySwitchRelay(identity, id),
    }),
    coveredByAll: t.boolean({
      description: 'Whether `setAllRelays` switches it when you ask for that state.',
      args: { state: t.arg({ type: SwitchStateType, required: true, description: 'ON for All on, OFF for All off.' }) },
      resolve: ({ id, settings, owner }, { state }, { identity }) =>
        maySwitchRelay(identity, id) && isCoveredByAll(settings, state) && (state === 'OFF' || !owner),
    }),
  }),
});

builder.queryFields((t) => ({
  relays: t.field({
    type: [RelayType],
    authScopes: { role: 'VIEWER' },
    cost: ALL_RELAYS,
    description: 'The relays, board by board as the settings list them, each board by channel.',
    args: { boardId: t.arg.id({ description: 'Only those of this board.' }) },
    resolve: (_, { boardId }, { view }) => view.relays(boardId),
  }),
  relay: t.field({
    type: RelayType,
    authScopes: { role: 'VIEWER' },
    cost: ONE_VALUE,
    nullable: true,
    description: 'One relay, or null if there is none with that id.',
    args: { id: t.arg.id({ required: true, description: 'Such as `"garden:3"`. `3` and `"3"` mean `"main:3"`.' }) },
    resolve: (_, { id }, { view }) => view.relay(toRelayId(id)),
  }),
}));

const SetRelayLabelResult = resultUnion(
  'SetRelayLabelResult',
  RelayType,
  SAVE_FAILURES,
  'The renamed relay, or why not.',
);

builder.mutationField('setRelayLabel', (t) =>
  t.field({
    type: SetRelayLabelResult,
    ...FOR_ADMINS,
    description: 'Renames a relay.',
    args: {
      id: t.arg.id({ required: true, description: 'The relay.' }),
      label: t.arg.string({
        description: 'One line of up to `Server.labelMaxLength` characters, which is trimmed. Null removes the label.',
      }),
    },
    resolve: (_, { id, label }, { control, caller }) =>
      answer(control.setRelayLabel(toRelayId(id), label ?? null, caller)),
  }),
);

const RelayListUpdateType = builder.objectRef<ListUpdate<Relay>>('RelayListUpdate').implement({
  description: 'One message of `relayListChanged`.',
  fields: (t) => ({
    complete: t.exposeBoolean('complete', {
      description: 'If true, these replace all that you hold. If false, they are the ones that changed.',
    }),
    relays: t.expose('items', { type: [RelayType], cost: ALL_RELAYS, description: 'As they are now.' }),
  }),
});

function relaysFor({ view, identity }: Context, boardId?: BoardId | null): Items<Relay> {
  return {
    all: () => view.relays(boardId),
    one: (id) => view.relay(id),
    includes: (id) => maySeeRelay(identity, id) && boardIdOf(id) === (boardId ?? boardIdOf(id)),
  };
}

builder.subscriptionFields((t) => ({
  relaysChanged: t.field({
    type: [RelayType],
    authScopes: { role: 'VIEWER' },
    cost: ALL_RELAYS,
    description:
      'All relays at first, then the ones that are new or in which anything changed. A reader that falls behind skips to the present.',
    args: { boardId: t.arg.id({ description: 'Only those of this board.' }) },
    subscribe: (_, { boardId }, context) => {
      const { relayChanged, boardsChanged } = context.control;
      const relays = relaysFor(context, boardId);
      return changedItems(anyOf(relayChanged, additions(boardsChanged, relays)), relays);
    },
    resolve: (update) => update.read(),
  }),
  relayListChanged: t.field({
    type: RelayListUpdateType,
    authScopes: { role: 'VIEWER' },
    cost: ONE_VALUE,
    description:
      'As `relaysChanged`, but it also tells of removals: all relays come again when a board is added, changed or removed.',
    subscribe: (_, __, context) =>
      changedList(context.control.relayChanged, context.control.boardsChanged, relaysFor(context)),
    resolve: (update) => update.read(),
  }),
}));
