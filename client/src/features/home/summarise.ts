import type { Relay } from '../../api/live-store.ts';
import { isHidden } from '../relays/describe.ts';

/** Whether it is on, or was when it was last heard of. */
export function isOrWasOn({ state, lastKnownState }: Relay): boolean {
  return (state === 'UNKNOWN' ? lastKnownState : state) === 'ON';
}

/** Such as "3 of 8 on". A hidden relay counts while it is on. Without `Intl`, whose first use is slow. */
export function summarise(all: readonly Relay[]): string {
  const relays = all.filter((relay) => !isHidden(relay) || isOrWasOn(relay));
  const count = (state: Relay['state']): number =>
    relays.filter((relay) => (relay.stale ? 'UNKNOWN' : relay.state) === state).length;
  const unknown = count('UNKNOWN');
  if (relays.length === 0) return '';
  if (unknown === relays.length) return 'State unknown';
  if (unknown > 0) return `${count('ON')} on · ${unknown} unknown`;
  return `${count('ON')} of ${relays.length} on`;
}
