import type { Opening, When } from '../../domain/automation.ts';
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../domain/durations.ts';
import { ok } from '../../domain/failures.ts';
import type { TimeZone } from '../../domain/time-zone.ts';
import { NEVER } from '../../util/clock.ts';
import type { Parsed } from '../parse.ts';
import { lastOccurrence, type Occurrence, openTimetable, type Place, type Timetable } from './timetable.ts';

const USUAL_SUN = { SUNRISE: 6 * HOUR_MS, SUNSET: 18 * HOUR_MS };
/** An end that usually lies less than this before its start belongs to the same day, and the sun may swap the two. */
const SUN_SWING_MS = 5 * HOUR_MS;
/** More than a year of days, since the sun may keep a window shut for months. */
const MOST_EMPTY_STARTS = 400;
const LONG_GAP_MS = 8 * DAY_MS;
/** Longer than any polar night. */
const LONGEST_OPENING_MS = 200 * DAY_MS;

export interface WindowFields {
  readonly from: string;
  readonly until: string;
}

/** The starts of a window, each with its end. Those that the sun or a clock change leaves empty are left out. */
export async function openWindow(
  from: When,
  until: When,
  place: Place,
  fields: WindowFields,
): Promise<Parsed<Timetable>> {
  const starts = await openTimetable(from, place, fields.from);
  if (!starts.ok) return starts;
  const ends = await openTimetable(until, place, fields.until);
  if (!ends.ok) return ends;
  const endOf = pairEnds(from, until, ends.value, place.zone);
  let gap: { after: number; next: Occurrence } | null = null;
  const search: Timetable = (after) => {
    let start = starts.value(after);
    for (let tried = 0; start && tried < MOST_EMPTY_STARTS; tried++, start = starts.value(start.at)) {
      if (gap && gap.after < start.at && start.at <= gap.next.at) return gap.next;
      const endsAt = endOf(start);
      if (endsAt !== null && endsAt > start.at) return { ...start, endsAt };
    }
    return null;
  };
  return ok((after) => {
    if (gap && gap.after <= after && after < gap.next.at) return gap.next;
    const next = search(after);
    // Months of empty days are walked through once.
    if (next && next.at - after > LONG_GAP_MS) gap = { after, next };
    return next;
  });
}

/** The time of day, as if the sun rose at six and set at six. `null` for times that are not bound to a day. */
export function usualTime(when: When): number | null {
  if ('daily' in when) return Date.parse(`1970-01-01T${when.daily.time}Z`);
  return 'sun' in when ? USUAL_SUN[when.sun.event] + when.sun.offsetMinutes * MINUTE_MS : null;
}

/** How many days after its start's day the end belongs: 0 from sunset until 23:00, and 1 from sunset until 01:00. */
export function daysBetween(fromTime: number, untilTime: number, bySun: boolean): number {
  return Math.floor((fromTime - untilTime - (bySun ? SUN_SWING_MS : 0)) / DAY_MS) + 1;
}

function pairEnds(from: When, until: When, ends: Timetable, zone: TimeZone): (start: Occurrence) => number | null {
  const [fromTime, untilTime] = [usualTime(from), usualTime(until)];
  // A clock change that skips both ends puts them on one instant.
  if (fromTime === null || untilTime === null)
    return ({ at, putOffMs }) => ends(putOffMs > 0 ? at - 1 : at)?.at ?? null;
  const days = daysBetween(fromTime, untilTime, 'sun' in from || 'sun' in until);
  const isDailySun = 'sun' in until && !until.sun.weekdays;
  const isDayOrNight = isDailySun && 'sun' in from && from.sun.event !== until.sun.event;
  return ({ at }) => {
    const usualStart = zone.wallTime(at) - fromTime;
    const day = Math.round(usualStart / DAY_MS);
    const earliest = zone.instant((day + days - 0.5) * DAY_MS + untilTime);
    const end = ends(earliest)?.at ?? null;
    if (end === null || !isDailySun || end <= earliest + DAY_MS) return end;
    // The sun stays up or down for weeks. A polar night follows an early sunset, and a polar day an early sunrise.
    return isDayOrNight && usualStart < day * DAY_MS ? end : null;
  };
}

/** A window is open or shut from now until its next change. */
export interface Phase {
  readonly opening: Opening | null;
  readonly from: number;
  readonly until: number;
}

// Every command for a window's relay asks, and with the sun the answer is dear.
const knownPhases = new WeakMap<Timetable, Phase>();

export function phaseAt(window: Timetable, now: number): Phase {
  const known = knownPhases.get(window);
  if (known && known.from <= now && now < known.until) return known;
  const last = lastOccurrence(window, now - 2 * DAY_MS, now) ?? lastOccurrence(window, now - LONGEST_OPENING_MS, now);
  const opening = last?.endsAt !== undefined && last.endsAt > now ? { from: last.at, until: last.endsAt } : null;
  const phase = { opening, from: now, until: Math.min(opening?.until ?? NEVER, window(now)?.at ?? NEVER) };
  knownPhases.set(window, phase);
  return phase;
}

/** The opening of a window that this instant lies in. */
export function openingAt(window: Timetable, now: number): Opening | null {
  return phaseAt(window, now).opening;
}
