import { isDeepStrictEqual } from 'node:util';
import type { Action } from '../../domain/automation.ts';
import type { RelayId } from '../../domain/ids.ts';
import { type Actions, plainOffTarget } from '../actions.ts';
import { inBackground, type Parts } from '../parts.ts';
import { PendingCommands, STOPPING } from '../pending-commands.ts';
import { pauseEnd } from './pauses.ts';
import type { DueRun } from './run-chooser.ts';
import type { ScheduleRepository } from './schedule-state.ts';
import { limitedTo, onForTheRest, openingOf, scheduledEnd } from './window-run.ts';

/** Carries out a run whose turn has come, and takes it back in the schedule's state if nothing was sent. */
export class RunSender {
  readonly commands = new PendingCommands();
  private readonly underWay = new Set<Promise<void>>();

  constructor(
    private readonly repository: ScheduleRepository,
    private readonly actions: Actions,
    private readonly parts: Parts,
  ) {}

  async stop(): Promise<void> {
    for (const { id } of this.repository.all()) this.commands.callOff(id, STOPPING);
    await Promise.allSettled(this.underWay);
  }

  /** `obstacle` is a sentence that says why it is not to be made after all. */
  begin(run: DueRun, obstacle: string | null): void {
    const sending = this.send(run, obstacle).finally(() => this.underWay.delete(sending));
    this.underWay.add(sending);
    inBackground(this.parts.log, sending);
  }

  /** It is stored last: after a crash it had better be repeated. */
  sendOff({ entry, action, cause }: DueRun): void {
    const isWanted = (): boolean => this.stillDoes(entry.id, action);
    const settled = this.actions.switchOff(plainOffTarget(action) as RelayId, cause, { ownerId: entry.id, isWanted });
    entry.state.lastRunAt = this.parts.clock.now();
    inBackground(
      this.parts.log,
      settled.then((isSettled) => this.repository.remember(isSettled ? [entry] : [])),
    );
    this.repository.changed.emit();
  }

  private async send(run: DueRun, obstacle: string | null): Promise<void> {
    const { entry, occurrence, action, cause, before, settledAt, tooLateAt } = run;
    const { switched, stopped } = await this.commands.run(entry.id, async (signal) => {
      const isPaused = (pauseEnd(entry.state) ?? 0) > occurrence.at;
      const isLate = this.parts.clock.monotonic() > tooLateAt;
      if (isLate) this.actions.recordSkip(action, cause, 'was skipped, because the disk held it up for too long.');
      else if (obstacle) this.actions.recordSkip(action, cause, `was skipped. ${obstacle}`);
      const isWanted = !isLate && !obstacle && !isPaused && this.stillDoes(entry.id, action);
      const switched = isWanted && (await this.perform(run, signal));
      return { switched, stopped: signal.reason === STOPPING };
    });
    if (switched || entry.state.lastRunAt !== settledAt) return;
    entry.state.lastRunAt = before.lastRunAt;
    // After an edit or a pause, the rest of the state is no longer this run's to take back.
    if (entry.state.settledUntil === settledAt) {
      entry.state.made = before.made;
      // A quick restart still finds it due.
      if (stopped) entry.state.settledUntil = occurrence.at - 1;
    }
    this.repository.changed.emit();
    await this.repository.remember([entry]);
  }

  private perform(run: DueRun, signal: AbortSignal): Promise<boolean> {
    const { entry, action, occurrence, cause, tooLateAt } = run;
    if (occurrence.endsAt !== undefined && 'set' in action) return this.openWindow(run, action.set.id, signal);
    return this.actions.perform(action, { cause, signal }, { tooLateAt, conditions: () => entry.draft.conditions });
  }

  /** It does not wait for its board, since a window is taken up whenever that is back. */
  private async openWindow(
    { entry, action, occurrence, cause }: DueRun,
    id: RelayId,
    signal: AbortSignal,
  ): Promise<boolean> {
    const { control, clock } = this.parts;
    const rest = onForTheRest(id, limitedTo(control, id, openingOf(occurrence)), clock);
    if (!rest) this.actions.recordSkip(action, cause, 'was skipped, because its window was already over.');
    if (!rest || !(await this.actions.perform(rest, { cause, signal }))) return false;
    // An OFF that was due at the same moment went first, and has not overruled it.
    if ((entry.state.leftAloneAt ?? 0) >= occurrence.at && scheduledEnd(control.relay(id)) !== null) {
      entry.state.leftAloneAt = null;
      await this.repository.remember([entry]);
    }
    return true;
  }

  // A new name or time does not call off a run that is due.
  private stillDoes(id: string, action: Action): boolean {
    const draft = this.repository.get(id)?.draft;
    return draft?.enabled === true && isDeepStrictEqual(draft.action, action);
  }
}
