import { formatTime } from './format.ts';

/** A date such as `2027-06-07`. */
export type Day = string;

export const DAY_MS = 86_400_000;

/** Days and times in one time zone, written as the device's locale writes them. */
export interface Calendar {
  dayOf(at: number): Day;
  /** What a clock there shows, as `2027-06-07T18:30`. */
  wallTime(at: number): string;
  /** The reverse. A repeated time means its first occurrence, and a skipped one is moved on by the gap. */
  instant(wallTime: string): number;
  startOf(day: Day): number;
  time(at: number, options?: Intl.DateTimeFormatOptions): string;
  /** "Today", "Tomorrow", "Yesterday", or the weekday and the date. */
  dayName(day: Day, now: number): string;
  /** Such as "tomorrow at 6:30" or "Wed 9 Jun at 6:30". */
  moment(at: number, now: number): string;
  /** Such as "tomorrow 6:30" or "Wed 6:30", for tight places. It names the zone where the device's clock differs. */
  briefMoment(at: number, now: number): string;
  /** Whether the device's own clock shows another time at that moment. */
  differsFromDevice(at: number): boolean;
}

export function addDays(day: Day, days: number): Day {
  return new Date(Date.parse(day) + days * DAY_MS).toISOString().slice(0, 10);
}

export function formatDay(day: Day, options: Intl.DateTimeFormatOptions): string {
  return new Date(day).toLocaleDateString(undefined, { ...options, timeZone: 'UTC' });
}

export function isDay(text: string): boolean {
  return /^[1-8]\d{3}-\d\d-\d\d$/.test(text) && !Number.isNaN(Date.parse(text)) && addDays(text, 0) === text;
}

export function createCalendar(timeZone: string): Calendar {
  let offsets: Intl.DateTimeFormat | undefined;

  function offsetAt(at: number): number {
    // A page's first one loads the browser's time zones, which is a fifth of the script time of opening the app.
    offsets ??= new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
    const [, sign, hours = 0, minutes = 0] = /([+-])(\d\d):(\d\d)/.exec(offsets.format(at)) ?? [];
    return Number(`${sign ?? '+'}${Number(hours) * 60 + Number(minutes)}`) * 60_000;
  }

  function instant(wallTime: string): number {
    const asUtc = Date.parse(`${wallTime}Z`);
    const candidates = [asUtc - offsetAt(asUtc - DAY_MS), asUtc - offsetAt(asUtc + DAY_MS)] as const;
    return candidates.find((at) => at + offsetAt(at) === asUtc) ?? candidates[0];
  }

  function describeDay(day: Day, now: number, brief = false): string {
    const today = dayOf(now);
    const days = (Date.parse(day) - Date.parse(today)) / DAY_MS;
    if (Math.abs(days) <= 1) return new Intl.RelativeTimeFormat(undefined, { numeric: 'auto' }).format(days, 'day');
    const year = day.slice(0, 4) === today.slice(0, 4) ? undefined : 'numeric';
    const weekday = { weekday: 'short' } as const;
    const date = { day: 'numeric', month: 'short', year } as const;
    const briefly = days > 0 && days < 7 ? weekday : date;
    return formatDay(day, brief ? briefly : { ...weekday, ...date });
  }

  function briefMoment(at: number, now: number): string {
    const timeZoneName = differsFromDevice(at) ? 'short' : undefined;
    return `${describeDay(dayOf(at), now, true)} ${time(at, { timeZoneName })}`;
  }

  const wallTime = (at: number): string => new Date(at + offsetAt(at)).toISOString().slice(0, 16);
  const dayOf = (at: number): Day => wallTime(at).slice(0, 10);
  const differsFromDevice = (at: number): boolean => offsetAt(at) + new Date(at).getTimezoneOffset() * 60_000 !== 0;
  const time: Calendar['time'] = (at, options) => formatTime(at, { timeZone, ...options });
  return {
    dayOf,
    wallTime,
    instant,
    time,
    startOf: (day) => instant(`${day}T00:00`),
    dayName: (day, now) => describeDay(day, now).replace(/^./u, (first) => first.toLocaleUpperCase()),
    moment: (at, now) => `${describeDay(dayOf(at), now)} at ${time(at)}`,
    briefMoment,
    differsFromDevice,
  };
}
