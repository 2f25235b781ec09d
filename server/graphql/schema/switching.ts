import { needFor } from '../../auth/policy.ts';
import { MAX_SECONDS, MIN_SECONDS } from '../../domain/durations.ts';
import { toRelayId } from '../../domain/ids.ts';
import type { Caller, Relay, RelayChange } from '../../domain/relay.ts';
import type { Context } from '../runtime/context.ts';
import { ALL_RELAYS_ARGS, toAllRelaysRequest } from './all-relays.ts';
import { builder } from './builder.ts';
import { ALL_RELAYS, ONE_VALUE } from './cost.ts';
import { RelayType } from './refs.ts';
import { answer, forbidden, resultUnion, SWITCH_FAILURES } from './results.ts';
import { SwitchStateType } from './states.ts';

const RELAY = 'The relay, such as `"garden:3"`. `3` and `"3"` mean `"main:3"`.';
const STATE = 'The state to switch to.';
const FOR_SECONDS = `Switch back after this long, from ${MIN_SECONDS} to ${MAX_SECONDS}: a timed run with ON, a power cycle with OFF.`;

export const RelayChangeInput = builder.inputType('RelayChange', {
  description: 'What to do with one relay.',
  fields: (t) => ({
    id: t.id({ required: true, description: RELAY }),
    state: t.field({ type: SwitchStateType, required: true, description: STATE }),
    forSeconds: t.float({ description: FOR_SECONDS }),
  }),
});

function toRelayChange({ id, state, forSeconds }: RelayChange): RelayChange {
  return { id: toRelayId(id), state, forSeconds: forSeconds ?? null };
}

/** Programs that look alike are told apart by the relay that they switch, so that each gets its share of the board. */
function callerFor(id: string, caller: Context['caller']): Caller {
  return caller.mayBeSeveral ? { ...caller, client: `${caller.client} ${toRelayId(id)}` } : caller;
}

const SwitchedRelaysType = builder.objectRef<{ relays: Relay[] }>('SwitchedRelays').implement({
  description: 'Every relay of the request was confirmed.',
  fields: (t) => ({
    relays: t.expose('relays', { type: [RelayType], cost: ALL_RELAYS, description: 'As they were read back.' }),
  }),
});

const ONE = 'The relay as it was read back, or why it was not switched.';
const SEVERAL = 'All confirmed, one error if all failed alike, or else PartialFailure.';

const SetRelayResult = resultUnion('SetRelayResult', RelayType, [...SWITCH_FAILURES, 'InvalidInput'], ONE);
const ToggleRelayResult = resultUnion('ToggleRelayResult', RelayType, SWITCH_FAILURES, ONE);
const BULK_FAILURES = ['PartialFailure', ...SWITCH_FAILURES] as const;
const SetRelaysResult = resultUnion('SetRelaysResult', SwitchedRelaysType, [...BULK_FAILURES, 'InvalidInput'], SEVERAL);
const SetAllRelaysResult = resultUnion('SetAllRelaysResult', SwitchedRelaysType, BULK_FAILURES, SEVERAL);

builder.mutationFields((t) => ({
  setRelay: t.field({
    type: SetRelayResult,
    authScopes: (_, change) => ({ role: needFor([change]) }),
    unauthorizedResolver: forbidden,
    cost: ONE_VALUE,
    description:
      'Switches a relay, and answers once the board has been read back. It replaces any timer that was running. ' +
      'A power cycle ends in an ON, so it obeys interlocks, and is refused for a push button or with `maxOnSeconds`.',
    args: {
      id: t.arg.id({ required: true, description: RELAY }),
      state: t.arg({ type: SwitchStateType, required: true, description: STATE }),
      forSeconds: t.arg.float({ description: FOR_SECONDS }),
    },
    resolve: (_, change, { control, caller }) =>
      answer(control.setRelay(toRelayChange(change), callerFor(change.id, caller))),
  }),
  addTime: t.field({
    type: SetRelayResult,
    authScopes: { role: 'SWITCHING' },
    unauthorizedResolver: forbidden,
    cost: ONE_VALUE,
    description:
      'Puts off the end of a timed run. It never starts one: a relay with no run is InvalidInput, and one whose run ' +
      'ends while this waits is Superseded.',
    args: {
      id: t.arg.id({ required: true, description: RELAY }),
      seconds: t.arg.float({
        required: true,
        description: 'How much to add. The run must stay within `maxOnSeconds`.',
      }),
    },
    resolve: (_, { id, seconds }, { control, caller }) =>
      answer(control.addTime(toRelayId(id), seconds, callerFor(id, caller))),
  }),
  toggleRelay: t.field({
    type: ToggleRelayResult,
    authScopes: { role: 'SWITCHING' },
    unauthorizedResolver: forbidden,
    cost: ONE_VALUE,
    description:
      'Switches a relay to the opposite of what the board reports at that moment. Two toggles undo each other.',
    args: { id: t.arg.id({ required: true, description: RELAY }) },
    resolve: (_, { id }, { control, caller }) => answer(control.toggleRelay(toRelayId(id), callerFor(id, caller))),
  }),
  setRelays: t.field({
    type: SetRelaysResult,
    authScopes: (_, { changes }) => ({ role: needFor(changes) }),
    unauthorizedResolver: forbidden,
    cost: ONE_VALUE,
    description:
      'Switches several relays, and writes no other. If an id, a value or an interlock is in the way, nothing is sent.',
    args: { changes: t.arg({ type: [RelayChangeInput], required: true, description: 'One for each relay.' }) },
    resolve: (_, { changes }, { control, caller }) =>
      answer(control.setRelays(changes.map(toRelayChange), callerFor(changes[0]?.id ?? '', caller)), (relays) => ({
        relays,
      })),
  }),
  setAllRelays: t.field({
    type: SetAllRelaysResult,
    authScopes: { role: 'SWITCHING' },
    unauthorizedResolver: forbidden,
    cost: ONE_VALUE,
    description:
      'Switches every relay that you may, except protected ones. OFF first stops the running scenes that would switch one of them on. ON also passes over push buttons and hidden relays. ' +
      '`previewAllRelays` says beforehand what it would do.',
    args: ALL_RELAYS_ARGS,
    resolve: (_, args, { automation, control, caller }) =>
      answer(control.setAllRelays(toAllRelaysRequest(args, automation), caller), (relays) => ({ relays })),
  }),
}));
