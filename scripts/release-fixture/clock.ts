import { systemClock } from '../../server/system/clock.ts';
import type { Clock } from '../../server/util/clock.ts';

const START = Date.parse('2027-06-07T10:00:00Z');
const monotonic = (): number => Math.floor(systemClock.monotonic());

/** It runs from a date at which the operations make sense, in whole ms, so that a stored deadline is not rounded. */
export const clock: Clock = { ...systemClock, monotonic, now: () => START + monotonic() };
