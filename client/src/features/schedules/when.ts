import type { SeasonInput, Weekday, WhenFragment, WhenInput } from '../../api/generated/graphql.ts';
import type { Calendar } from '../../ui/calendar.ts';
import { DAY_MS } from '../../ui/calendar.ts';
import { formatDuration, formatList, formatTime } from '../../ui/format.ts';
import { describeSeason } from './season.ts';

export const WEEKDAYS: readonly Weekday[] = [
  'MONDAY',
  'TUESDAY',
  'WEDNESDAY',
  'THURSDAY',
  'FRIDAY',
  'SATURDAY',
  'SUNDAY',
];

/** What the form holds. It keeps what the chosen kind has no use for, so that trying another kind loses nothing. */
export interface WhenDraft {
  kind: 'daily' | 'SUNRISE' | 'SUNSET' | 'once' | 'cron';
  time: string;
  side: 'before' | 'at' | 'after';
  minutes: string;
  /** Null is every day. */
  weekdays: Weekday[] | null;
  cron: string;
  /** On the server's clock, to the minute. */
  once: string;
  isEveryFewDays: boolean;
  everyDays: string;
  startingOn: string;
  isInSeason: boolean;
  season: SeasonInput;
}

/** Only a single moment needs the calendar. */
export function toWhenDraft(when: WhenInput | null | undefined, calendar?: Calendar): WhenDraft {
  const { daily, sun, cron, once, everyDays, startingOn, season } = when ?? {};
  const offset = sun?.offsetMinutes ?? 0;
  return {
    kind: sun?.event ?? (cron ? 'cron' : once ? 'once' : 'daily'),
    time: daily?.time ?? '07:00',
    side: offset === 0 ? 'at' : offset < 0 ? 'before' : 'after',
    minutes: String(Math.abs(offset) || 30),
    weekdays: (daily ?? sun)?.weekdays ?? null,
    cron: cron ?? '',
    once: once && calendar ? calendar.wallTime(Date.parse(once)) : '',
    isEveryFewDays: Boolean(startingOn),
    everyDays: String(everyDays ?? (startingOn ? 1 : 2)),
    startingOn: startingOn ?? '',
    isInSeason: Boolean(season),
    season: { from: season?.from ?? '04-01', to: season?.to ?? '10-31' },
  };
}

/** Undefined while a field is empty. `saved` supplies what a field cannot show, such as the seconds of a moment. */
export function toWhenInput(draft: WhenDraft, saved?: WhenFragment | null, calendar?: Calendar): WhenInput | undefined {
  const { kind, isEveryFewDays, everyDays, startingOn, isInSeason, season } = draft;
  const times = toTimes(draft, saved, calendar);
  if (!times || kind === 'once') return times;
  const when = isInSeason ? { ...times, season: { ...season } } : times;
  if (kind === 'cron') return saved?.cron && saved.startingOn ? { ...when, startingOn: saved.startingOn } : when;
  if (!isEveryFewDays) return when;
  return /^\d{1,6}$/.test(everyDays) && startingOn ? { ...when, everyDays: Number(everyDays), startingOn } : undefined;
}

function toTimes(draft: WhenDraft, saved?: WhenFragment | null, calendar?: Calendar): WhenInput | undefined {
  const { kind, time, side, minutes, cron, once } = draft;
  const weekdays = draft.weekdays && [...draft.weekdays];
  switch (kind) {
    case 'daily':
      return time ? { daily: { time, weekdays } } : undefined;
    case 'cron':
      return cron ? { cron } : undefined;
    case 'once':
      if (!calendar) return undefined;
      if (saved?.once && calendar.wallTime(Date.parse(saved.once)) === once) return { once: saved.once };
      return /^\d{4}-/.test(once) ? { once: new Date(calendar.instant(once)).toISOString() } : undefined;
    default: {
      if (side !== 'at' && !/^\d{1,6}$/.test(minutes)) return undefined;
      const offsetMinutes = { before: -Number(minutes), at: 0, after: Number(minutes) }[side];
      return { sun: { event: kind, offsetMinutes, weekdays } };
    }
  }
}

export function weekdayName(weekday: Weekday, length: 'short' | 'long'): string {
  // 2024 began on a Monday.
  return new Date(2024, 0, 1 + WEEKDAYS.indexOf(weekday)).toLocaleDateString(undefined, { weekday: length });
}

type Moment = (at: string) => string;

/** Such as "30 min before sunrise on Mon, Wed and Fri", or with an end "From sunset until 23:00 every day". */
export function describeWhen(when: WhenInput, moment: Moment, until?: WhenInput | null): string {
  const { sun, cron, once } = when;
  const days = describeDays(when);
  const time = describeTime(when, moment);
  if (until) {
    const endDays = describeWeekdays(until);
    const end = describeTime(until, moment);
    return (endDays ? ['From', time, days, 'until', end, endDays] : ['From', time, 'until', end, days])
      .filter(Boolean)
      .join(' ');
  }
  if (once) return `Once, ${time}`;
  return [cron ? `Cron: ${cron}` : sun?.offsetMinutes ? time : `At ${time}`, days].filter(Boolean).join(' ');
}

/** Such as "until 23:00". An end that is a day or more away has its date. */
export function describeEnd(from: string, until: string, calendar: Calendar, moment: Moment): string {
  const end = Date.parse(until);
  return `until ${end - Date.parse(from) < DAY_MS ? calendar.time(end) : moment(until)}`;
}

/** Such as "between sunset and sunrise". */
export function describeBetween(from: WhenInput, until: WhenInput): string {
  const days = describeDays(from).replace(/^every day ?/, '');
  return ['between', describeTime(from), 'and', describeTime(until), days].filter(Boolean).join(' ');
}

function describeTime({ daily, sun, cron, once }: WhenInput, moment: Moment = String): string {
  if (daily) return formatTime(`2024-01-01T${daily.time}Z`, { timeZone: 'UTC' });
  if (!sun) return once ? moment(once) : `cron ${cron}`;
  const { offsetMinutes: offset = 0, event } = sun;
  const lead = offset === 0 ? '' : `${formatDuration(Math.abs(offset) * 60)} ${offset < 0 ? 'before' : 'after'} `;
  return lead + event.toLowerCase();
}

function describeDays(when: WhenInput): string {
  const { daily, sun, everyDays, season } = when;
  const weekdays = describeWeekdays(when);
  const rhythm = (everyDays ?? 1) > 1 ? `every ${everyDays} days` : (daily || sun) && !weekdays && 'every day';
  return [rhythm, weekdays, season && describeSeason(season)].filter(Boolean).join(' ');
}

function describeWeekdays({ daily, sun }: WhenInput): string {
  const weekdays = (daily ?? sun)?.weekdays;
  if (!weekdays || weekdays.length === WEEKDAYS.length) return '';
  return `on ${formatList(weekdays.map((weekday) => weekdayName(weekday, 'short')))}`;
}
