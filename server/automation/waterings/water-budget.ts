import { isDeepStrictEqual } from 'node:util';
import { fail, invalidInput, ok, type Saved } from '../../domain/failures.ts';
import type { Caller } from '../../domain/relay.ts';
import type { TimeZone } from '../../domain/time-zone.ts';
import { MONTHS } from '../../domain/time-zone.ts';
import { FULL_BUDGET, MAX_BUDGET_PERCENT, type WaterBudget } from '../../domain/watering.ts';
import type { Parts } from '../parts.ts';

/** By how much each month scales every watering. */
export class Budget {
  private percentByMonth = FULL_BUDGET;

  constructor(
    private readonly zone: () => TimeZone,
    private readonly parts: Parts,
  ) {}

  async load(): Promise<void> {
    const stored = await this.parts.store.loadWaterBudget();
    if (stored.length === MONTHS.length) this.percentByMonth = stored;
  }

  get current(): WaterBudget {
    return { percentByMonth: this.percentByMonth };
  }

  percentAt(instant: number): number {
    // Reading a time zone costs memory, which a budget that is the same all year need not.
    const month = new Set(this.percentByMonth).size > 1 ? this.dateOf(instant).getUTCMonth() : 0;
    return this.percentByMonth[month] ?? 100;
  }

  whyDry(instant: number): string | null {
    if (this.percentAt(instant) > 0) return null;
    return `The water budget for ${MONTHS[this.dateOf(instant).getUTCMonth()]} is 0%.`;
  }

  startOfNextMonth(instant: number): number {
    const date = this.dateOf(instant);
    return this.zone().instant(Date.UTC(date.getUTCFullYear(), date.getUTCMonth() + 1));
  }

  async set(percentByMonth: readonly number[], { cause }: Caller): Saved<WaterBudget> {
    if (percentByMonth.length !== MONTHS.length) {
      const message = `The budget needs 12 values, January first, and has ${percentByMonth.length}.`;
      return fail(invalidInput('percentByMonth', message));
    }
    const wrong = percentByMonth.findIndex((each) => !Number.isInteger(each) || each < 0 || each > MAX_BUDGET_PERCENT);
    if (wrong >= 0) {
      const message = `The budget for ${MONTHS[wrong]} must be a whole number from 0 to ${MAX_BUDGET_PERCENT}.`;
      return fail(invalidInput(`percentByMonth[${wrong}]`, message));
    }
    if (isDeepStrictEqual(percentByMonth, this.percentByMonth)) return ok(this.current);
    const { store, history, clock } = this.parts;
    const stored = await store.saveWaterBudget(percentByMonth);
    if (!stored.ok) return stored;
    this.percentByMonth = [...percentByMonth];
    history.record({ at: clock.now(), kind: 'SETTINGS_CHANGED', cause, message: 'The water budget was changed.' });
    return ok(this.current);
  }

  private dateOf(instant: number): Date {
    return new Date(this.zone().wallTime(instant));
  }
}
