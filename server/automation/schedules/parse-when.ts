import { type Days, type Times, WEEKDAYS, type Weekday, type When, type WhenInput } from '../../domain/automation.ts';
import { fail, invalidInput, ok } from '../../domain/failures.ts';
import { checkRange } from '../../domain/range.ts';
import { type Parsed, parseChoice } from '../parse.ts';
import { dayOfDate } from './calendar.ts';

const MAX_SUN_OFFSET_MINUTES = 720;
const MAX_CRON_LENGTH = 200;
const MAX_EVERY_DAYS = 365;

// Some browsers' time fields add the seconds.
const TIME = /^([01]?\d|2[0-3]):([0-5]\d)(?::00)?$/;
const LEAP_YEAR = 2028;

/** `field` is where the caller sent it, such as `when`. */
export function parseWhen({ everyDays, startingOn, season, ...choice }: WhenInput, field: string): Parsed<When> {
  const chosen = parseChoice<Times>(choice, field, 'daily, sun, cron and once');
  const times = chosen.ok ? parseTimes(chosen.value, field) : chosen;
  if (!times.ok) return times;
  const days = parseDays({ everyDays, startingOn, season }, times.value, field);
  return days.ok ? ok({ ...times.value, ...days.value }) : days;
}

/** The end of a window. The days are its start's to choose. */
export function parseUntil(input: WhenInput, field: string): Parsed<When> {
  const key = (['everyDays', 'startingOn', 'season'] as const).find((each) => input[each] != null);
  if (!key) return parseWhen(input, field);
  return fail(invalidInput(`${field}.${key}`, 'Give this for the start of the window, and not for its end.'));
}

function parseTimes(times: Times, field: string): Parsed<Times> {
  if ('once' in times) return ok(times);
  if ('cron' in times) return parseCron(times.cron, `${field}.cron`);
  if ('sun' in times) {
    const { event, offsetMinutes } = times.sun;
    if (Math.abs(offsetMinutes) > MAX_SUN_OFFSET_MINUTES) {
      const limit = `${MAX_SUN_OFFSET_MINUTES} minutes ${offsetMinutes < 0 ? 'before' : 'after'} ${event.toLowerCase()}`;
      return fail(invalidInput(`${field}.sun.offsetMinutes`, `It can run at most ${limit}.`));
    }
    const weekdays = parseWeekdays(times.sun.weekdays, `${field}.sun.weekdays`);
    return weekdays.ok ? ok({ sun: { event, offsetMinutes, weekdays: weekdays.value } }) : weekdays;
  }
  const [, hours, minutes] = TIME.exec(times.daily.time.trim()) ?? [];
  if (!hours) return fail(invalidInput(`${field}.daily.time`, 'A time is written HH:MM, from 00:00 to 23:59.'));
  const weekdays = parseWeekdays(times.daily.weekdays, `${field}.daily.weekdays`);
  const time = `${hours.padStart(2, '0')}:${minutes}`;
  return weekdays.ok ? ok({ daily: { time, weekdays: weekdays.value } }) : weekdays;
}

function parseCron(text: string, field: string): Parsed<Times> {
  const fields = text.length > MAX_CRON_LENGTH ? [] : text.trim().split(/\s+/);
  // croner would take text with a colon for a date.
  if ((fields.length === 5 || fields.length === 6) && !text.includes(':')) return ok({ cron: fields.join(' ') });
  const expected = `five fields, or six with seconds first, in at most ${MAX_CRON_LENGTH} characters`;
  return fail(invalidInput(field, `A cron expression has ${expected}, such as "30 6 * * MON-FRI".`));
}

function parseWeekdays(weekdays: readonly Weekday[] | null | undefined, field: string): Parsed<Weekday[] | null> {
  if (!weekdays) return ok(null);
  if (weekdays.length > 0) return ok(WEEKDAYS.filter((weekday) => weekdays.includes(weekday)));
  return fail(invalidInput(field, 'Choose at least one weekday, or leave the list out for every day.'));
}

/** What is not given is left out, as it is when it has been stored and loaded. */
function parseDays(
  { everyDays = null, startingOn = null, season = null }: Days,
  times: Times,
  field: string,
): Parsed<Days> {
  const refuse = (key: string, message: string): Parsed<Days> => fail(invalidInput(`${field}.${key}`, message));
  if (everyDays !== null) {
    if (!('daily' in times || 'sun' in times)) {
      return refuse('everyDays', 'Every so many days needs a time of day, sunrise or sunset.');
    }
    const mistake = checkRange(everyDays, `${field}.everyDays`, 1, MAX_EVERY_DAYS);
    if (mistake) return fail(mistake);
    if (everyDays > 1 && startingOn === null) {
      return refuse('startingOn', 'Give the day to count from, such as 2027-04-01.');
    }
  }
  if ('once' in times && (startingOn !== null || season)) {
    return refuse(season ? 'season' : 'startingOn', 'A single run takes no season and no first day.');
  }
  if (startingOn !== null && dayOfDate(startingOn) === null) {
    return refuse('startingOn', 'This is no date. Write the year, the month and the day, such as 2027-04-01.');
  }
  const odd = season && (['from', 'to'] as const).find((end) => dayOfDate(`${LEAP_YEAR}-${season[end]}`) === null);
  if (odd) return refuse(`season.${odd}`, 'This is no day of the year. Write the month and the day, such as 04-15.');
  return ok({
    ...(everyDays !== null && { everyDays }),
    ...(startingOn !== null && { startingOn }),
    ...(season && { season: { from: season.from, to: season.to } }),
  });
}
