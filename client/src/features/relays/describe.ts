import type { RelayOwnerKind, RelayState, SwitchState } from '../../api/generated/graphql.ts';
import type { LiveStore, Relay } from '../../api/live-store.ts';
import { formatCountdown, formatList, formatNumber } from '../../ui/format.ts';

const STATE_WORDS: Record<RelayState, string> = { ON: 'On', OFF: 'Off', UNKNOWN: 'Unknown' };
const OWNED_WORDS: Record<RelayOwnerKind, string> = {
  PUMP: 'follows its zones',
  COVER: 'blind or door',
  THERMOSTAT: 'thermostat',
};
const MOST_NAMES = 4;

export const NO_SUCH_RELAY = 'It is gone from the server, perhaps with its board, or it is not shared with you.';

export function describeState(state: RelayState, isFresh: boolean): string {
  return isFresh || state === 'UNKNOWN' ? STATE_WORDS[state] : `Was ${state.toLowerCase()}`;
}

/** Left off the first screen, unless it is searched for. A blind has one tile for both of its relays. */
export function isHidden({ settings, owner }: Relay): boolean {
  return settings.hidden || owner?.kind === 'COVER';
}

/** It is off, and will come on unless somebody calls that off. */
export function isDueOn({ comesOnAt, timer }: Relay): boolean {
  return Boolean(comesOnAt) || timer?.endState === 'ON';
}

/** The line under a relay's name. `now` is read only while something counts down. */
export function describeRelay(relay: Relay, store: Pick<LiveStore, 'live' | 'now'>, pending?: SwitchState): string {
  const { state, lastKnownState, timer, settings, comesOnAt, restsUntil } = relay;
  const left = (until: string): string => formatCountdown(Date.parse(until) - store.now());
  const isPushButton = settings.pulseSeconds !== null;
  if (comesOnAt && pending !== 'OFF' && store.live()) return `Comes on in ${left(comesOnAt)}`;
  if (pending) return isPushButton && pending === 'ON' ? 'Pressing…' : `Switching ${pending.toLowerCase()}…`;
  if (state === 'UNKNOWN' && lastKnownState) return `Unknown · was ${lastKnownState.toLowerCase()}`;
  if (!store.live() || state === 'UNKNOWN') return describeState(state, store.live());
  if (relay.stale) return isPushButton ? 'No reply' : `${describeState(state, false)} · no reply`;
  if (restsUntil && timer?.endState !== 'ON') return `Resting · ${left(restsUntil)}`;
  if (isPushButton) return state === 'ON' ? 'Pressed' : 'Push button';
  if (!timer && state === 'OFF' && relay.heldOffBy) return `Held off by ${relay.heldOffBy.name ?? 'a rule'}`;
  // An owner renews its run, so a countdown would promise an end that does not come.
  if (relay.owner) return `${STATE_WORDS[state]} · ${OWNED_WORDS[relay.owner.kind]}`;
  if (!timer) return STATE_WORDS[state];
  return `${STATE_WORDS[state]} · ${timer.endState === 'OFF' ? `${left(timer.endsAt)} left` : `back on in ${left(timer.endsAt)}`}`;
}

export function describeGuard({ name }: NonNullable<Relay['heldOffBy']>): string {
  return name === null ? 'A rule' : `The rule “${name}”`;
}

/** That line in three parts, of which a tile's look implies the first and the last. */
export function splitImplied(line: string): string[] {
  return /^((?:On|Off) · (?=\d|back on|follows)|)(.*?)( · was off|)$/s.exec(line)?.slice(1) ?? [];
}

/** Such as "Goes on tomorrow 6:30". */
export function describeRun(
  { at, state }: NonNullable<Relay['nextRun']>,
  store: Pick<LiveStore, 'briefMoment'>,
): string {
  return `${state ? `Goes ${state.toLowerCase()}` : 'Toggles'} ${store.briefMoment(at)}`;
}

/** Such as "Pump and Valve", or "A, B, C and 5 more". */
export function describeRelays(store: Pick<LiveStore, 'labelOf'>, ids: readonly string[]): string {
  const names = ids.map(store.labelOf);
  if (names.length <= MOST_NAMES) return formatList(names);
  return formatList([...names.slice(0, MOST_NAMES - 1), `${formatNumber(names.length - MOST_NAMES + 1)} more`]);
}
