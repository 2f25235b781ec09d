import { maySwitchRelay } from '../../auth/policy.ts';
import type { AllRelaysPreview, AllRelaysRequest, LeftOutReason, LeftOutRelay } from '../../domain/all-relays.ts';
import { toRelayId } from '../../domain/ids.ts';
import type { Context } from '../runtime/context.ts';
import { builder, enumOf } from './builder.ts';
import { ALL_RELAYS } from './cost.ts';
import { RelayType } from './refs.ts';
import { SwitchStateType } from './states.ts';

/** `setAllRelays` and its preview take the same. */
export const ALL_RELAYS_ARGS = builder.args((t) => ({
  state: t.field({ type: SwitchStateType, required: true, description: 'The state to switch to.' }),
  boardId: t.id({ description: 'Only those of this board.' }),
  relayIds: t.idList({ description: 'Only these, such as the relays of a group.' }),
  onlyIdle: t.boolean({
    required: true,
    defaultValue: false,
    description:
      'ON also passes over relays that are on, have a timer, share an interlock, are resting or are held off by a rule.',
  }),
}));

export function toAllRelaysRequest(args: AllRelaysRequest, automation: Context['automation']): AllRelaysRequest {
  return { ...args, relayIds: args.relayIds?.map(toRelayId), isHeldOff: (id) => automation.heldOffBy(id, {}) !== null };
}

const LeftOutReasonType = enumOf<LeftOutReason>('LeftOutReason', 'Why `setAllRelays` passes over a relay.', {
  PROTECTED: 'It is protected.',
  PUSH_BUTTON: 'It is a push button, which ON passes over.',
  HIDDEN: 'It is hidden, which ON passes over.',
  ALREADY_ON: 'With `onlyIdle`: it is on already.',
  TIMER: 'With `onlyIdle`: it has a timed run or a power cycle, which goes on as planned.',
  INTERLOCK: 'With `onlyIdle`: it shares an interlock.',
  IN_USE: 'It has an `owner`, which alone switches it on.',
  RESTING: 'With `onlyIdle`: its `restSeconds` are not over.',
  HELD_OFF: 'With `onlyIdle`: a rule would switch it off again at once.',
});

const LeftOutRelayType = builder.objectRef<LeftOutRelay>('LeftOutRelay').implement({
  description: 'A relay that `setAllRelays` would leave as it is.',
  fields: (t) => ({
    relay: t.expose('relay', { type: RelayType, description: 'The relay.' }),
    reason: t.expose('reason', { type: LeftOutReasonType, description: 'Why.' }),
  }),
});

const AllRelaysPreviewType = builder.objectRef<AllRelaysPreview>('AllRelaysPreview').implement({
  description: 'What `setAllRelays` would do at this moment.',
  fields: (t) => ({
    covered: t.expose('covered', { type: [RelayType], cost: ALL_RELAYS, description: 'The relays that it switches.' }),
    leftOut: t.expose('leftOut', { type: [LeftOutRelayType], cost: ALL_RELAYS, description: 'The others.' }),
    powerCycles: t.expose('powerCycles', {
      type: [RelayType],
      cost: ALL_RELAYS,
      description: 'The relays whose power cycle an OFF calls off, so that they do not come back on.',
    }),
  }),
});

builder.queryField('previewAllRelays', (t) =>
  t.field({
    type: AllRelaysPreviewType,
    authScopes: { role: 'VIEWER' },
    cost: { items: 1, work: ALL_RELAYS.items },
    description: 'What `setAllRelays` would do with the same arguments, to the relays that you may switch.',
    args: ALL_RELAYS_ARGS,
    resolve: (_, args, { automation, control, view, identity }) => {
      const switchable = view.relays().flatMap(({ id }) => (maySwitchRelay(identity, id) ? id : []));
      return control.previewAllRelays(toAllRelaysRequest(args, automation), { relayIds: new Set(switchable) });
    },
  }),
);
