import type { LastSwitch } from './last-switch.ts';
import type { Occurrence, Timetable } from './timetable.ts';

/** A run that is this late is skipped. */
export const TOO_LATE_MS = 60_000;
/** How long an OFF waits for the disk, on behalf of an ON that must go before it or with it. */
export const OFF_PATIENCE_MS = 250;

export interface DueRuns {
  /** The first that is not too late. It stands for all of those, so that there is no burst. */
  readonly fresh: Occurrence | null;
  readonly missed: 'none' | 'one' | 'several';
}

/** Sorts out the runs from `oldest` until now, without going through them: there may be years of them. */
export function sortOutDueRuns(timetable: Timetable, oldest: Occurrence, now: number): DueRuns {
  const tooLate = now - TOO_LATE_MS;
  if (oldest.at > tooLate) return { fresh: oldest, missed: 'none' };
  const first = timetable(tooLate);
  const second = timetable(oldest.at);
  return { fresh: first && first.at <= now ? first : null, missed: second && second.at <= tooLate ? 'several' : 'one' };
}

/** Of a plain OFF's missed runs, the first that no command has overtaken. */
export function owedOff(
  timetable: Timetable,
  oldest: Occurrence,
  now: number,
  commandAt: number | null,
): Occurrence | null {
  const owed = commandAt !== null && commandAt >= oldest.at ? timetable(commandAt) : oldest;
  return owed && owed.at <= now ? owed : null;
}

/**
 * An OFF that has been made before is due again, since the clock was set back. It is needed if a schedule has switched
 * the relay on since, or if anyone has before its time: a clock that was ahead made it too early.
 */
export function needsOffAgain(last: LastSwitch, { at }: Occurrence, now: number): boolean {
  return last?.state === 'ON' && (last.at < at || (last.cause?.kind === 'SCHEDULE' && last.at <= now));
}
