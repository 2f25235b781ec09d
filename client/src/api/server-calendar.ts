import { createMemo } from 'solid-js';
import { type Calendar, DAY_MS, type Day } from '../ui/calendar.ts';
import { useLiveStore } from './live-store.ts';

const HALF_YEAR_MS = 182 * DAY_MS;

/** For screens full of times, which name the zone once. */
export interface ServerCalendar {
  calendar(): Calendar;
  today(): Day;
  dayName(day: Day): string;
  moment(at: string): string;
  /** Names the zone, unless the device keeps the same time all year. */
  zoneNote(): string | undefined;
  /** For a screen of times: that note, or the warning that they are old. */
  subtitle(): string | undefined;
}

export function useServerCalendar(): ServerCalendar {
  const store = useLiveStore();
  const zone = (): string => store.server()?.timeZone ?? 'UTC';
  const { calendar } = store;
  const zoneNote = (): string | undefined =>
    [store.minute(), store.minute() + HALF_YEAR_MS].some(calendar().differsFromDevice)
      ? `Times are in ${zone().replaceAll('_', ' ')}`
      : undefined;
  return {
    calendar,
    today: createMemo(() => calendar().dayOf(store.minute())),
    dayName: (day) => calendar().dayName(day, store.minute()),
    moment: (at) => calendar().moment(Date.parse(at), store.minute()),
    zoneNote,
    subtitle: () => (store.live() ? zoneNote() : 'Not live'),
  };
}
