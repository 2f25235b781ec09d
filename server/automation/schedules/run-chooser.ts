import type { Action } from '../../domain/automation.ts';
import type { Cause } from '../../domain/events.ts';
import type { RelayId } from '../../domain/ids.ts';
import type { TimeZone } from '../../domain/time-zone.ts';
import { within } from '../../util/clock.ts';
import type { Actions } from '../actions.ts';
import type { RunParts } from '../run-parts.ts';
import { needsOffAgain, owedOff, sortOutDueRuns, TOO_LATE_MS } from './due-runs.ts';
import { findLastSwitch, HISTORY_PATIENCE_MS } from './last-switch.ts';
import { spanOf, withRun } from './made-runs.ts';
import { nextOccurrence, type Plan, runsToMake } from './plan.ts';
import type { ScheduleEntry, ScheduleState } from './schedule-state.ts';
import type { Occurrence } from './timetable.ts';
import { lastOccurrence } from './timetable.ts';
import { limitedTo, openingOf, windowRelay } from './window-run.ts';

export interface DueRun {
  readonly entry: ScheduleEntry;
  readonly occurrence: Occurrence;
  readonly action: Action;
  readonly cause: Cause;
  /** The schedule's state without this run, for when nothing is sent. */
  readonly before: Pick<ScheduleState, 'made' | 'lastRunAt'>;
  readonly settledAt: number;
  /** Monotonic. */
  readonly tooLateAt: number;
}

/** Decides which run a schedule that has fallen due makes, records those that it missed, and moves its plan on. */
export class RunChooser {
  constructor(
    private readonly actions: Actions,
    private readonly zone: () => TimeZone,
    private readonly parts: RunParts,
  ) {}

  /** However many runs have fallen due, at most one is made and one is recorded as skipped. */
  choose(plan: Plan, now: number): DueRun | null {
    const { entry, timetable, next: oldest } = plan;
    if (!oldest) return null;
    const runs = runsToMake(entry, timetable, now);
    const { fresh, missed } = sortOutDueRuns(runs, oldest, now);
    const madeUp =
      !fresh && this.mayMakeUp(entry.draft.action) ? (lastOccurrence(runs, oldest.at, now) ?? oldest) : null;
    // A window that is still open is not missed: it is taken up for the time that is left.
    const id = windowRelay(entry.draft);
    const isStillOpen = id !== null && limitedTo(this.parts.control, id, openingOf(oldest)).until > now;
    if (!isStillOpen && !madeUp) this.recordMissed(entry, oldest, missed);
    const due = madeUp ? this.dueRun(entry, madeUp, now, now) : fresh && this.dueRun(entry, fresh, now);
    const run = due && this.admit(due) ? due : null;
    if (due && !run && entry.draft.until && this.parts.conditions.allKnown(entry.draft.conditions))
      entry.state.leftAloneAt = now;
    this.moveOn(plan, run?.occurrence ?? null, now);
    if (run) entry.state.lastRunAt = now;
    return run;
  }

  async chooseOff(plan: Plan, id: RelayId, now: number): Promise<DueRun | null> {
    const { entry, timetable, next: oldest } = plan;
    if (!oldest) return null;
    const { fresh, missed } = sortOutDueRuns(timetable, oldest, now);
    const wasMade = fresh !== null && spanOf(entry.state.made, fresh.at, now) !== undefined;
    this.moveOn(plan, fresh, now);

    let occurrence = fresh;
    if (!fresh) {
      const commandAt = await within(this.parts.clock, HISTORY_PATIENCE_MS, this.actions.lastCommandAt(id));
      occurrence = owedOff(timetable, oldest, now, commandAt ?? null);
    } else if (wasMade) {
      const last = await findLastSwitch(this.parts, id);
      if (last !== undefined && !needsOffAgain(last, fresh, now)) occurrence = null;
    }
    if (fresh || !occurrence) this.recordMissed(entry, oldest, missed);
    const run = occurrence && this.dueRun(entry, occurrence, now);
    return run && this.admit(run) ? run : null;
  }

  /** A thermostat's setting is meant to last. But after a jump of the clock, a person's may be the later one. */
  private mayMakeUp(action: Action): boolean {
    return 'thermostat' in action && !this.parts.thermostats.wasSetOutsideSchedules(action.thermostat.id);
  }

  private admit({ entry, action, cause }: DueRun): boolean {
    return this.actions.admitUnder(entry.draft.conditions, action, cause) && this.actions.admit(action, cause);
  }

  private moveOn(plan: Plan, fresh: Occurrence | null, now: number): void {
    const { entry, timetable } = plan;
    entry.state.settledUntil = now;
    if (fresh) entry.state.made = withRun(entry.state.made, fresh.at, timetable);
    plan.next = nextOccurrence(entry, timetable, now);
  }

  private recordMissed(entry: ScheduleEntry, oldest: Occurrence, missed: 'none' | 'one' | 'several'): void {
    if (missed === 'none') return;
    const which = `${this.zone().describe(oldest.at)}${missed === 'several' ? ', and later ones' : ''}`;
    const what = `missed its run of ${which}: the server was off, or its clock jumped.`;
    this.actions.recordSkip(entry.draft.action, this.parts.outcomes.newCause('schedule', entry), what);
  }

  private dueRun(entry: ScheduleEntry, occurrence: Occurrence, now: number, dueAt = occurrence.at): DueRun {
    const { made, lastRunAt } = entry.state;
    const tooLateAt = this.parts.clock.monotonic() + dueAt + TOO_LATE_MS - now;
    const cause = this.parts.outcomes.newCause('schedule', entry);
    return {
      entry,
      occurrence,
      action: entry.draft.action,
      cause,
      before: { made, lastRunAt },
      settledAt: now,
      tooLateAt,
    };
  }
}
