import type { Opening } from '../../domain/automation.ts';
import type { NewEvent } from '../../domain/events.ts';
import type { RelayId } from '../../domain/ids.ts';
import type { Cancel } from '../../util/clock.ts';
import type { Actions } from '../actions.ts';
import { inBackground } from '../parts.ts';
import type { PendingCommands } from '../pending-commands.ts';
import type { RunParts } from '../run-parts.ts';
import { findLastSwitch } from './last-switch.ts';
import { pauseEnd } from './pauses.ts';
import type { Plan } from './plan.ts';
import type { ScheduleEntry, ScheduleRepository } from './schedule-state.ts';
import { limitedTo, onForTheRest, scheduledEnd, windowRelay } from './window-run.ts';
import { openingAt } from './window-times.ts';

/** A timer that ends this close to a window's end is that window's. */
const SAME_END_MS = 2000;

/** A window that is open, and that nobody has overruled. */
interface Standing extends Opening {
  readonly entry: ScheduleEntry;
  readonly id: RelayId;
}

interface Scheduling {
  readonly plans: ReadonlyMap<string, Plan>;
  readonly commands: PendingCommands;
  /** Resolves when the runs that are due have left. */
  drained(): Promise<void>;
}

/** Switches a relay on for the rest of its window after a power cut, an outage or a restart, unless somebody has switched it. */
export class WindowKeeper {
  private cancels: Cancel[] = [];
  private nextReview: { at: number; cancel: Cancel } | null = null;
  private readonly resuming = new Set<ScheduleEntry>();
  private reviewAgain = false;
  private atStart = { now: 0, lastStored: 0 };

  constructor(
    private readonly scheduling: Scheduling,
    private readonly repository: ScheduleRepository,
    private readonly actions: Actions,
    private readonly parts: RunParts,
  ) {}

  start(): void {
    const { clock, control } = this.parts;
    const windows = this.repository.all().filter(({ draft }) => draft.until);
    const stored = windows.map(({ state }) => Math.max(state.lastRunAt ?? 0, state.settledUntil));
    this.atStart = { now: clock.now(), lastStored: Math.max(0, ...stored) };
    this.cancels = [
      control.readings.listen(({ first, released }) => {
        if (first || released) this.review();
      }),
      this.parts.conditions.thresholds.knownChanged.listen(() => this.review()),
      control.outcomes.listen(({ confirmed }) => {
        for (const relay of confirmed) if (!scheduledEnd(relay)) this.leaveAlone(relay.id);
      }),
      control.events.listen((event) => {
        if (event.relayId && isFailedOff(event)) this.leaveAlone(event.relayId);
      }),
    ];
    this.review();
  }

  stop(): void {
    for (const cancel of this.cancels.splice(0)) cancel();
    this.nextReview?.cancel();
  }

  /** Never at once, so that the rest of a board's reading and an OFF that is due come first. */
  review(inMs = 0): void {
    const { clock, log } = this.parts;
    const at = clock.monotonic() + inMs;
    if (this.cancels.length === 0 || (this.nextReview && this.nextReview.at <= at)) return;
    if (!this.repository.all().some(({ draft }) => draft.until)) return;
    this.nextReview?.cancel();
    const cancel = clock.after(inMs, () => {
      this.nextReview = null;
      for (const { entry } of this.standing()) inBackground(log, this.resumeOnce(entry));
    });
    this.nextReview = { at, cancel };
  }

  isOpenFor(id: RelayId): boolean {
    return this.standing(id).length > 0;
  }

  /** To be asked before an edit. If the schedule's window is standing, its relay and whether it holds that on. */
  holdOf(entry: ScheduleEntry | undefined): { id: RelayId; holdsTimer: boolean } | null {
    const window = entry && this.standingOf(entry);
    if (!window) return null;
    const endsAt = scheduledEnd(this.parts.control.relay(window.id));
    return { id: window.id, holdsTimer: endsAt !== null && Math.abs(endsAt - window.until) < SAME_END_MS };
  }

  /** A window that holds its relay on has been given other times, which count at once. */
  retime(entry: ScheduleEntry, id: RelayId): void {
    const { clock, control, log } = this.parts;
    if (!scheduledEnd(control.relay(id))) return;
    const cause = this.parts.outcomes.newCause('schedule', entry);
    const until = Math.max(0, ...this.standing(id).map((window) => window.until));
    const action = onForTheRest(id, { from: 0, until }, clock);
    const { draft } = entry;
    const retimed = action
      ? this.scheduling.commands.run(entry.id, (signal) =>
          this.actions.perform(action, { cause, signal }, { mayShorten: true }),
        )
      : this.actions.switchOff(id, cause, { ownerId: entry.id, isWanted: () => entry.draft === draft });
    inBackground(log, retimed);
  }

  private standing(id?: RelayId): Standing[] {
    return [...this.scheduling.plans.values()].flatMap(({ entry }) =>
      id === undefined || windowRelay(entry.draft) === id ? (this.standingOf(entry) ?? []) : [],
    );
  }

  private standingOf(entry: ScheduleEntry): Standing | null {
    const { clock, control } = this.parts;
    const id = windowRelay(entry.draft);
    const plan = this.scheduling.plans.get(entry.id);
    const opening = id && plan && openingAt(plan.timetable, clock.now());
    if (!id || !opening) return null;
    const { leftAloneAt = null } = entry.state;
    const isLeftAlone = leftAloneAt !== null && opening.from <= leftAloneAt && leftAloneAt < opening.until;
    if (isLeftAlone || (pauseEnd(entry.state) ?? 0) > opening.from) return null;
    const { from, until } = limitedTo(control, id, opening);
    return until > clock.now() ? { entry, id, from, until } : null;
  }

  private leaveAlone(id: RelayId): void {
    this.close(this.standing(id).map(({ entry }) => entry));
  }

  private close(entries: readonly ScheduleEntry[]): void {
    for (const { state } of entries) state.leftAloneAt = this.parts.clock.now();
    inBackground(this.parts.log, this.repository.remember(entries));
  }

  private async resumeOnce(entry: ScheduleEntry): Promise<void> {
    this.reviewAgain ||= this.resuming.has(entry);
    if (this.resuming.has(entry)) return;
    this.resuming.add(entry);
    await this.resume(entry).finally(() => this.resuming.delete(entry));
    if (!this.reviewAgain || this.resuming.size > 0) return;
    this.reviewAgain = false;
    this.review();
  }

  private async resume(entry: ScheduleEntry): Promise<void> {
    const { clock, control, conditions, guards } = this.parts;
    await this.scheduling.drained();
    const candidate = this.needsResuming(entry);
    if (!candidate) return;
    const last = await findLastSwitch(this.parts, candidate.id);
    const window = this.needsResuming(entry);
    if (window?.id !== candidate.id || this.cancels.length === 0) return;
    const { id, from } = window;
    if (last && last.at >= from && this.wasSwitchedOff(id, last)) return this.close([entry]);

    // As for a run that nothing interrupts, the conditions count only until it has begun.
    const unjudged = (entry.state.lastRunAt ?? 0) >= from ? [] : entry.draft.conditions;
    if (!conditions.allKnown(unjudged) || guards.holding(id)) return;
    const restMs = (control.relay(id)?.restsUntil ?? 0) - clock.now();
    if (restMs > 0) return this.review(restMs + 1);
    const cause = this.parts.outcomes.newCause('schedule', entry);
    if (!this.actions.admitUnder(unjudged, entry.draft.action, cause)) return this.close([entry]);
    const action = onForTheRest(id, window, clock);
    const { commands } = this.scheduling;
    if (!action || !(await commands.run(entry.id, (signal) => this.actions.perform(action, { cause, signal })))) return;
    entry.state.lastRunAt = clock.now();
    this.repository.changed.emit();
    await this.repository.remember([entry]);
  }

  private needsResuming(entry: ScheduleEntry): Standing | null {
    const window = this.standingOf(entry);
    const relay = window && this.parts.control.relay(window.id);
    if (!window || !relay || relay.state === 'UNKNOWN' || this.actions.hasOffUnderWay(relay.id)) return null;
    // A clock that started before the last stored time is wrong, and nothing is put back by it.
    const { now, lastStored } = this.atStart;
    if (window.from <= now && this.parts.clock.now() < lastStored - SAME_END_MS) return null;
    // With a timer and not on, it is in a power cycle, or control is about to restore it.
    if (relay.timer && (relay.state !== 'ON' || relay.timer.endsAt > window.until - SAME_END_MS)) return null;
    return window;
  }

  /** Also at the board itself or by another client, which no command of ours shows. */
  private wasSwitchedOff(id: RelayId, { state, cause }: Pick<NewEvent, 'state' | 'cause'>): boolean {
    return state === 'OFF' && cause?.kind !== 'TIMER' && !this.parts.powerCuts.hasDropped(id);
  }
}

/** An OFF that did not get through still says what is wanted. */
function isFailedOff({ kind, state, cause }: NewEvent): boolean {
  return kind === 'COMMAND_FAILED' && state !== 'ON' && cause?.kind !== 'TIMER' && cause?.kind !== 'RESTORE';
}
