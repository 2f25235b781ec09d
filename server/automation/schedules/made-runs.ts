import { DAY_MS } from '../../domain/durations.ts';
import { TOO_LATE_MS } from './due-runs.ts';
import type { Timetable } from './timetable.ts';

/** A run that seems to lie further ahead than this was made by a wrong clock, and holds nothing back. */
const LONGEST_SETBACK_MS = 2 * DAY_MS;
/** A span ends only where a run is left out, so these reach back far enough for any clock that is set back. */
const MAX_SPANS = 20;

/** Every run of a schedule from one instant to the other, both included, has been made. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

/** The span that was last added to comes last. */
export function withRun(made: readonly Span[], at: number, timetable: Timetable): readonly Span[] {
  if (made.some((span) => covers(span, at))) return made;
  // Runs that fall due within one late minute are made as one.
  const before = made.findLast(({ to }) => to < at && (timetable(to)?.at ?? at) > at - TOO_LATE_MS);
  return [...made.filter((span) => span !== before), { from: before?.from ?? at, to: at }].slice(-MAX_SPANS);
}

export function spanOf(made: readonly Span[], at: number, now: number): Span | undefined {
  return made.find((span) => covers(span, at) && span.to - now <= LONGEST_SETBACK_MS);
}

/** The timetable without the runs that were made, for a clock that has been set back. */
export function withoutMade(timetable: Timetable, made: readonly Span[], now: number): Timetable {
  return (after) => {
    let next = timetable(after);
    for (let span = next && spanOf(made, next.at, now); span; span = next && spanOf(made, next.at, now)) {
      next = timetable(span.to);
    }
    return next;
  };
}

function covers({ from, to }: Span, at: number): boolean {
  return from <= at && at <= to;
}
