import { DAY_MS, MINUTE_MS } from './durations.ts';

export const MONTHS = 'January February March April May June July August September October November December'.split(
  ' ',
);

const OFFSET = /GMT([+-])(\d\d):(\d\d)/;

/** Converts between instants and wall times. A wall time is what a clock on the wall shows, counted as if in UTC. */
export class TimeZone {
  // The first formatter costs about 9 MiB, so it waits until a schedule needs it.
  private formatter: Intl.DateTimeFormat | undefined;

  constructor(private readonly name: string) {}

  wallTime(instant: number): number {
    return instant + this.offsetAt(instant);
  }

  /**
   * The first instant at which the clocks show this time or a later one. So a time that a clock change repeats means
   * its first occurrence, one that it skips means the end of the gap, and no two times ever swap their order.
   */
  instant(wallTime: number): number {
    const byOldOffset = wallTime - this.offsetAt(wallTime - DAY_MS);
    if (this.wallTime(byOldOffset) === wallTime) return byOldOffset;
    let instant = wallTime - this.offsetAt(wallTime + DAY_MS);
    if (this.wallTime(instant) === wallTime) return instant;
    instant = Math.floor(instant / MINUTE_MS) * MINUTE_MS;
    while (this.wallTime(instant) < wallTime) instant += MINUTE_MS;
    return instant;
  }

  /** Such as "2027-06-07 05:17". */
  describe(instant: number): string {
    return new Date(this.wallTime(instant)).toISOString().replace(/T(\d\d:\d\d).*/, ' $1');
  }

  private offsetAt(instant: number): number {
    if (this.name === 'UTC') return 0;
    this.formatter ??= new Intl.DateTimeFormat('en-US', { timeZone: this.name, timeZoneName: 'longOffset' });
    const [, sign, hours = 0, minutes = 0] = OFFSET.exec(this.formatter.format(instant)) ?? [];
    return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) * MINUTE_MS;
  }
}
