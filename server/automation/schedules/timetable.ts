import type { ApplicationSettings } from '../../config/settings.ts';
import type { Daily, Sun, When } from '../../domain/automation.ts';
import { DAY_MS, MINUTE_MS } from '../../domain/durations.ts';
import { fail, type InvalidInput, invalidInput, ok, type Result } from '../../domain/failures.ts';
import type { TimeZone } from '../../domain/time-zone.ts';
import { type Calendar, calendarOf, dayOf, SEARCH_DAYS } from './calendar.ts';

export interface Occurrence {
  readonly at: number;
  /** By how much a clock change that skipped its time has put it off. */
  readonly putOffMs: number;
  /** If it opens a window. */
  readonly endsAt?: number;
}

/** The first occurrence after an instant. */
export type Timetable = (after: number) => Occurrence | null;

export interface Place {
  readonly zone: TimeZone;
  readonly location: ApplicationSettings['location'];
}

// Longer than any polar night.
const SUN_SEARCH_DAYS = 400;

/** `field` is where the caller sent it. */
export async function openTimetable(
  when: When,
  place: Place,
  field = 'when',
): Promise<Result<Timetable, InvalidInput>> {
  if ('once' in when) return ok((after) => (when.once > after ? { at: when.once, putOffMs: 0 } : null));
  const calendar = calendarOf(when);
  if ('daily' in when) return ok(onTheWall(place.zone, dailyWallTimes(when.daily, calendar)));
  if ('cron' in when) return openCron(when.cron, calendar, place.zone, `${field}.cron`);
  return openSun(when.sun, calendar, place, `${field}.sun`);
}

type NextWallTime = (after: number) => number | null;

function onTheWall(zone: TimeZone, next: NextWallTime): Timetable {
  return (after) => {
    let wallTime = next(zone.wallTime(after));
    while (wallTime !== null) {
      const at = zone.instant(wallTime);
      if (at > after) return { at, putOffMs: zone.wallTime(at) - wallTime };
      // The clocks show this minute for the second time, so all of its seconds are past.
      wallTime = next(Math.floor(wallTime / MINUTE_MS + 1) * MINUTE_MS - 1);
    }
    return null;
  };
}

function dailyWallTimes({ time }: Daily, calendar: Calendar): NextWallTime {
  const timeOfDay = Date.parse(`1970-01-01T${time}Z`);
  return (after) => {
    const day = calendar.firstFrom(dayOf(after - timeOfDay) + 1);
    return day === null ? null : day * DAY_MS + timeOfDay;
  };
}

function onDaysOf(calendar: Calendar, next: NextWallTime): NextWallTime {
  return (after) => {
    const lastDay = (calendar.firstFrom(dayOf(after)) ?? 0) + SEARCH_DAYS;
    let wallTime = next(after);
    while (wallTime !== null) {
      const day = calendar.firstFrom(dayOf(wallTime));
      if (day === dayOf(wallTime)) return wallTime;
      wallTime = day === null || day > lastDay ? null : next(day * DAY_MS - 1);
    }
    return null;
  };
}

/** The fields for the day of the month and the day of the week. croner takes a question mark for a star. */
export function dayFields(pattern: string): string[] {
  const [dayOfMonth = '*', , dayOfWeek = '*'] = pattern.replaceAll('?', '*').split(' ').slice(-3);
  return [dayOfMonth, dayOfWeek];
}

/** In a crontab either day will do, unless one of the two fields begins with a star. */
export function needsBothDays(pattern: string): boolean {
  return dayFields(pattern).some((field) => field.startsWith('*'));
}

async function openCron(
  pattern: string,
  calendar: Calendar,
  zone: TimeZone,
  field: string,
): Promise<Result<Timetable, InvalidInput>> {
  const { Cron } = await import('croner');
  try {
    // Given the zone, croner would drop `0,30 2 * * *` in spring and repeat it in autumn. So it only sees wall times.
    const cron = new Cron(pattern, {
      utcOffset: 0,
      mode: '5-or-6-parts',
      sloppyRanges: true,
      domAndDow: needsBothDays(pattern),
    });
    const next: NextWallTime = (after) => cron.nextRun(new Date(after))?.getTime() ?? null;
    return ok(onTheWall(zone, onDaysOf(calendar, next)));
  } catch (error) {
    const reason = (error as Error).message.replace(/^CronPattern: /, '');
    return fail(invalidInput(field, `This is not a cron expression: ${reason}`));
  }
}

async function openSun(
  sun: Sun,
  calendar: Calendar,
  { zone, location }: Place,
  field: string,
): Promise<Result<Timetable, InvalidInput>> {
  if (!location) {
    return fail(
      invalidInput(field, 'Sunrise and sunset need a location. An admin can set it in the app, under Settings.'),
    );
  }
  const { getTimes } = await import('suncalc');
  const { latitude, longitude } = location;
  return ok((after) => {
    // It walks from one solar noon to the next, so a sunset after midnight belongs to the day that it ends.
    const firstNoon = (Math.floor(after / DAY_MS) - 2 + 0.5 - longitude / 360) * DAY_MS;
    let noon = Math.round(firstNoon) - DAY_MS;
    for (let tried = 0; tried < SUN_SEARCH_DAYS; tried++) {
      const from = dayOf(zone.wallTime(noon + DAY_MS));
      const day = calendar.firstFrom(from);
      if (day === null) return null;
      noon += (1 + day - from) * DAY_MS;
      const event = getTimes(new Date(noon), latitude, longitude)[sun.event === 'SUNRISE' ? 'sunrise' : 'sunset'];
      if (!event) continue;
      const at = Math.round(event.getTime() / 1000) * 1000 + sun.offsetMinutes * MINUTE_MS;
      if (at > after) return { at, putOffMs: 0 };
    }
    return null;
  });
}

export function listOccurrences(
  timetable: Timetable,
  after: number,
  count: number,
  before: number | null = null,
): Occurrence[] {
  const runs: Occurrence[] = [];
  while (runs.length < count) {
    const next = timetable(runs.at(-1)?.at ?? after);
    if (!next || (before !== null && next.at >= before)) break;
    runs.push(next);
  }
  return runs;
}

/** The last after `after` and up to `now`. It halves the time that is left, since there may be one in every second. */
export function lastOccurrence(timetable: Timetable, after: number, now: number): Occurrence | null {
  let last: Occurrence | null = null;
  let noneAfter = now;
  for (let next = timetable(after); next && next.at <= now; next = timetable(last.at)) {
    const middle = Math.floor((next.at + noneAfter) / 2);
    const later = timetable(middle);
    last = later && later.at <= now ? later : next;
    if (last === next) noneAfter = middle;
  }
  return last;
}
