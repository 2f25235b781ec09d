import { type Day, formatDay, isDay } from '../../ui/calendar.ts';

/** A month such as `2027-06`, or a year such as `2027`. */
export type Range = string;

export const isYear = (range: Range): boolean => range.length === 4;

/** What an address holds wrongly, or of the future, means this month. */
export function parseRange(text: string | undefined, today: Day): Range {
  return text && /^\d{4}(-\d\d)?$/.test(text) && isDay(firstDay(text)) && text <= today ? text : today.slice(0, 7);
}

export function firstDay(range: Range): Day {
  return `${range}-01-01`.slice(0, 10);
}

export function shift(range: Range, by: number): Range {
  const date = new Date(firstDay(range));
  date.setUTCMonth(date.getUTCMonth() + (isYear(range) ? 12 * by : by));
  return date.toISOString().slice(0, range.length);
}

/** How many days a month has, or months a year. */
export function lengthOf(range: Range): number {
  return isYear(range) ? 12 : new Date(Date.parse(firstDay(shift(range, 1))) - 1).getUTCDate();
}

export function describeRange(range: Range): string {
  return formatDay(firstDay(range), { year: 'numeric', month: isYear(range) ? undefined : 'long' });
}
