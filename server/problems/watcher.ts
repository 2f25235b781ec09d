import type { Automation } from '../automation/automation.ts';
import type { Control } from '../control/control.ts';
import type { RelayId } from '../domain/ids.ts';
import type { UnusedBoard } from '../domain/saved-board.ts';
import type { SwitchState } from '../domain/states.ts';
import type { Covers } from '../equipment/covers/covers.ts';
import type { Thermostats } from '../equipment/thermostats/thermostats.ts';
import type { Sensors } from '../sensors/sensors.ts';
import type { Cancel, Clock } from '../util/clock.ts';
import type { Log } from '../util/log.ts';
import type { Listenable } from '../util/signal.ts';
import type { ProblemList } from './problem-list.ts';

/** Long enough for a first retry to work, or for a board that has failed once to be found lost. */
export const SETTLE_MS = 3000;

export interface WatcherParts {
  readonly problems: ProblemList;
  readonly control: Control;
  readonly boards: { unused(): readonly UnusedBoard[] };
  readonly sensors: Sensors;
  readonly covers: Covers;
  readonly thermostats: Thermostats;
  readonly automation: Automation;
  readonly history: { lastState(id: RelayId): SwitchState | null };
  readonly storage: { trouble(): string | null; readonly troubleChanged: Listenable<void> };
  /** `null` unless MQTT is set up. */
  readonly broker: { readonly trouble: string | null; readonly changed: Listenable<void> } | null;
  readonly clock: Clock;
  readonly log: Log;
}

/** Runs the review of one kind of problem, which compares the list with the facts: at the start, and after news. */
export class Watcher {
  private readonly cancels: Cancel[] = [];
  /** A wait that is over is `null`. */
  private readonly waits = new Map<string, Cancel | null>();
  private cancelReview: Cancel | null = null;

  constructor(
    private readonly review: () => void,
    private readonly parts: Pick<WatcherParts, 'clock' | 'log'>,
  ) {
    this.reviewSoon();
  }

  on<T>(news: Listenable<T>, listener: (value: T) => void): this {
    this.cancels.push(news.listen(listener));
    return this;
  }

  reviewOn<T>(news: Listenable<T>, matters: (value: T) => boolean = () => true): this {
    return this.on(news, (value) => {
      if (matters(value)) this.reviewSoon();
    });
  }

  /** Never at once, since news comes on the way of a switch. */
  reviewSoon(): void {
    this.cancelReview ??= this.parts.clock.after(0, () => {
      this.cancelReview = null;
      try {
        this.review();
      } catch (error) {
        this.parts.log.error('A problem could not be checked', { error });
      }
    });
  }

  /** False until `ms` after it was first asked about this subject. A review follows then. */
  hasSettled(subject: string, ms = SETTLE_MS): boolean {
    if (this.waits.has(subject)) return this.waits.get(subject) === null;
    const cancel = this.parts.clock.after(ms, () => {
      this.waits.set(subject, null);
      this.reviewSoon();
    });
    this.waits.set(subject, cancel);
    return false;
  }

  /** The next question about this subject waits anew. */
  unsettle(subject: string): void {
    this.waits.get(subject)?.();
    this.waits.delete(subject);
  }

  unsettleUnlessWaiting(subject: string): void {
    if (this.waits.get(subject) === null) this.waits.delete(subject);
  }

  stop(): void {
    for (const cancel of [...this.cancels, ...this.waits.values(), this.cancelReview]) cancel?.();
  }
}
