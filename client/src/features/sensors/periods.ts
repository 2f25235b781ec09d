import { addDays, type Calendar, DAY_MS, type Day, formatDay } from '../../ui/calendar.ts';
import type { Axis, Tick } from '../../ui/chart-axis.ts';

export type Period = 'day' | 'week' | 'year';

export interface TimeRange {
  period: Period;
  since: number;
  until: number;
}

const DAYS: Record<Period, number> = { day: 1, week: 7, year: 365 };
/** A label nearer to the end than this share of the axis would stick out. */
const MARGIN = 0.04;

/** The period that ends now, or that many periods earlier. */
export function timeRange(period: Period, back: number, now: number): TimeRange {
  const until = now - back * DAYS[period] * DAY_MS;
  return { period, since: until - DAYS[period] * DAY_MS, until };
}

export function timeAxis({ period, since, until }: TimeRange, calendar: Calendar): Axis {
  const days = Array.from({ length: DAYS[period] + 2 }, (_, index) => addDays(calendar.dayOf(since), index));
  const dayTick = (day: Day, format: Intl.DateTimeFormatOptions): Tick => ({
    value: calendar.startOf(day),
    label: formatDay(day, format),
  });
  const hourTicks = (day: Day): Tick[] =>
    ['00', '06', '12', '18']
      .map((hour) => calendar.instant(`${day}T${hour}:00`))
      .map((value) => ({ value, label: calendar.time(value) }));
  const ticksOf: Record<Period, (day: Day) => Tick[]> = {
    day: hourTicks,
    week: (day) => [dayTick(day, { weekday: 'short' })],
    year: (day) => (/[13579]-01$/.test(day) ? [dayTick(day, { month: 'short' })] : []),
  };
  const last = until - MARGIN * (until - since);
  const ticks = days.flatMap(ticksOf[period]).filter(({ value }) => value >= since && value <= last);
  return { min: since, max: until, ticks };
}

/** Such as "7 Jun to 14 Jun". */
export function describeRange({ period, since, until }: TimeRange, calendar: Calendar): string {
  const format = { day: period === 'year' ? undefined : 'numeric', month: 'short' } as const;
  const year = period === 'year' ? 'numeric' : undefined;
  return [since, until].map((at) => formatDay(calendar.dayOf(at), { ...format, year })).join(' to ');
}
