import { setImmediate } from 'node:timers/promises';
import type { ScheduleDraft, Sun, When } from '../../domain/automation.ts';
import { DAY_MS, MINUTE_MS } from '../../domain/durations.ts';
import type { RelayId } from '../../domain/ids.ts';
import { MONTHS } from '../../domain/time-zone.ts';
import { calendarOf, dayOf } from './calendar.ts';
import { openTimetable, type Place } from './timetable.ts';
import { daysBetween, usualTime } from './window-times.ts';

const DAYS = 366;
/** A switch can wait behind one piece, so pieces are small. */
const DAYS_PER_PIECE = 30;

/** The wall time of an event on each day of the coming year, counted from that day's midnight. NaN if there is none. */
type SunTable = readonly number[];

/** Finds a plain ON and a plain OFF for one relay that the sun puts in one order in summer, and in the other in winter. */
export class SunOrder {
  private tables: { place: Place; firstDay: number; byEvent: Record<Sun['event'], SunTable> } | null = null;
  private drafts: readonly ScheduleDraft[] = [];
  private warnings = new Map<ScheduleDraft, string | null>();

  /** After each change of the schedules or of the place. The sun is worked out only if some pair depends on it. */
  async follow(drafts: readonly ScheduleDraft[], place: Place, now: number): Promise<void> {
    const plain = drafts.filter(plainRelay);
    const isNeeded = plain.some((draft) => 'sun' in draft.when && partnersOf(draft, plain).length > 0);
    if (isNeeded && this.tables?.place !== place) {
      const firstDay = dayOf(place.zone.wallTime(now));
      const [SUNRISE, SUNSET] = await Promise.all([
        tableOf('SUNRISE', place, firstDay),
        tableOf('SUNSET', place, firstDay),
      ]);
      this.tables = { place, firstDay, byEvent: { SUNRISE, SUNSET } };
    }
    this.drafts = isNeeded ? plain : [];
    this.warnings = new Map();
  }

  warningFor(draft: ScheduleDraft): string | null {
    if (!this.warnings.has(draft)) this.warnings.set(draft, this.findSwap(draft));
    return this.warnings.get(draft) ?? null;
  }

  private findSwap(draft: ScheduleDraft): string | null {
    for (const other of partnersOf(draft, this.drafts)) {
      const [on, off] = switchesOn(draft) ? [draft, other] : [other, draft];
      const day = this.firstSwappedDay(on.when, off.when);
      if (day === null) continue;
      const date = new Date(day * DAY_MS);
      const example = `${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]}`;
      return `On some days, such as ${example}, the sun puts "${off.name}" before "${on.name}", so the relay stays on. One schedule that is on until a time avoids that.`;
    }
    return null;
  }

  private firstSwappedDay(on: When, off: When): number | null {
    if (!this.tables || !('sun' in on || 'sun' in off)) return null;
    const { firstDay, byEvent } = this.tables;
    const [onTime, offTime] = [usualTime(on) ?? 0, usualTime(off) ?? 0];
    const days = daysBetween(onTime, offTime, true);
    const timeOn = (when: When, usual: number, index: number): number =>
      'sun' in when ? (byEvent[when.sun.event][index] ?? Number.NaN) + when.sun.offsetMinutes * MINUTE_MS : usual;
    const swapped: number[] = [];
    let isEverInOrder = false;
    for (let index = 0; index < DAYS; index++) {
      const length = days * DAY_MS + timeOn(off, offTime, index + days) - timeOn(on, onTime, index);
      if (length <= 0) swapped.push(firstDay + index);
      isEverInOrder ||= length > 0;
    }
    const [onDays, offDays] = [calendarOf(on), calendarOf(off)];
    const bothRun = (day: number): boolean => onDays.has(day) && offDays.has(day + days);
    return isEverInOrder ? (swapped.find(bothRun) ?? null) : null;
  }
}

function plainRelay({ enabled, when, until, action }: ScheduleDraft): RelayId | null {
  const isPlain = enabled && !until && ('daily' in when || 'sun' in when) && 'set' in action && !action.set.forSeconds;
  return isPlain ? action.set.id : null;
}

function switchesOn({ action }: ScheduleDraft): boolean {
  return 'set' in action && action.set.state === 'ON';
}

function partnersOf(draft: ScheduleDraft, all: readonly ScheduleDraft[]): ScheduleDraft[] {
  const id = plainRelay(draft);
  return id ? all.filter((other) => plainRelay(other) === id && switchesOn(other) !== switchesOn(draft)) : [];
}

async function tableOf(event: Sun['event'], place: Place, firstDay: number): Promise<SunTable> {
  const when = { sun: { event, offsetMinutes: 0 } };
  const timetable = await openTimetable(when, place);
  const table = Array<number>(DAYS).fill(Number.NaN);
  let next = timetable.ok ? timetable.value((firstDay - 1) * DAY_MS) : null;
  for (; timetable.ok && next && next.at < (firstDay + DAYS) * DAY_MS; next = timetable.value(next.at)) {
    const wallTime = place.zone.wallTime(next.at);
    const day = Math.round((wallTime - (usualTime(when) ?? 0)) / DAY_MS);
    if (day % DAYS_PER_PIECE === 0) await setImmediate();
    if (day >= firstDay) table[day - firstDay] = wallTime - day * DAY_MS;
  }
  return table;
}
