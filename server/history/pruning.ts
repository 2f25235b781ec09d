import { DAY_MS, HOUR_MS } from '../domain/durations.ts';
import type { Cancel, Clock } from '../util/clock.ts';
import type { Log } from '../util/log.ts';
import type { HistoryStore } from './ports.ts';

export const FIRST_PRUNING_AFTER_MS = 5000;
export const PRUNING_INTERVAL_MS = HOUR_MS;
/** Long enough for a time server to have corrected the clock. */
const BELIEVED_AFTER_MS = DAY_MS;
const SMALLEST_JUMP_MS = 60_000;
const LONGEST_COUNTED_SILENCE_MS = 7 * DAY_MS;
const EVENTS_PER_DELETE = 200;
const PAUSE_MS = 20;

/**
 * Events from before this time are due; `null` if none is. It is `keepMs` before now, except that a long time without
 * any event counts as a short one. A clock that is years ahead looks like just such a silence, and so cannot wipe the
 * history.
 */
async function cautiousCutoff(store: HistoryStore, now: number, keepMs: number): Promise<number | null> {
  const longestStep = Math.min(LONGEST_COUNTED_SILENCE_MS, keepMs / 4);
  let cutoff = now;
  for (let left = keepMs; left > 0; left -= longestStep) {
    const latest = await store.latestTimeUpTo(cutoff);
    if (latest === null) return null;
    cutoff = Math.min(latest, cutoff - Math.min(left, longestStep));
  }
  return cutoff;
}

/** Tells for how long the wall clock has run without a jump; `null` if it has jumped since the last question. */
function watchClock(clock: Clock): () => number | null {
  const offsetNow = (): number => clock.now() - clock.monotonic();
  let offset = offsetNow();
  let steadySince = clock.monotonic();
  return () => {
    const hasJumped = Math.abs(offsetNow() - offset) >= SMALLEST_JUMP_MS;
    offset = offsetNow();
    if (hasJumped) steadySince = clock.monotonic();
    return hasJumped ? null : clock.monotonic() - steadySince;
  };
}

export function startPruning(store: HistoryStore, keepDays: number, clock: Clock, log: Log): Cancel {
  const keepMs = keepDays * DAY_MS;
  const steadyFor = watchClock(clock);
  let cancel: Cancel;
  let stopped = false;

  function later(ms: number, step: () => Promise<void>): void {
    if (stopped) return;
    cancel = clock.after(ms, () => {
      step().catch((error: unknown) => {
        if (!stopped) log.error('Pruning the history failed', { error });
        later(PRUNING_INTERVAL_MS, begin);
      });
    });
  }

  async function begin(): Promise<void> {
    const steadyMs = steadyFor();
    // A clock that has just jumped may jump back, and what was deleted by it would stay lost.
    if (steadyMs === null) return later(PRUNING_INTERVAL_MS, begin);
    const cutoff =
      steadyMs >= BELIEVED_AFTER_MS ? clock.now() - keepMs : await cautiousCutoff(store, clock.now(), keepMs);
    // Asked first, so that an hour with nothing to delete takes no write lock.
    if (cutoff !== null && (await store.latestTimeUpTo(cutoff - 1)) !== null) await deleteSome(cutoff);
    else later(PRUNING_INTERVAL_MS, begin);
  }

  async function deleteSome(cutoff: number): Promise<void> {
    const deleted = await store.deleteBefore(cutoff, EVENTS_PER_DELETE);
    if (deleted.ok && deleted.value === EVENTS_PER_DELETE) later(PAUSE_MS, () => deleteSome(cutoff));
    else later(PRUNING_INTERVAL_MS, begin);
  }

  later(FIRST_PRUNING_AFTER_MS, begin);
  return () => {
    stopped = true;
    cancel();
  };
}
