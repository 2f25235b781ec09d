import { HOUR_MS } from '../domain/durations.ts';
import type { Problem, ProblemKind, Withdrawal } from '../domain/problem.ts';
import { type Cancel, type Clock, NEVER } from '../util/clock.ts';
import type { Alert, Announced } from './ports.ts';
import { clearedAlert, flappingAlert, raisedAlert } from './wording.ts';

/** The time from which on a problem counts as flapping, and its end is told only once it has lasted. */
const FLAPS_FROM = 3;
const FIRST_HOLD_MS = HOUR_MS / 2;
const LONGEST_HOLD_MS = 4 * HOUR_MS;
/** After this much calm, a problem's next time is its first. */
const FORGET_MS = 6 * HOUR_MS;
/** After a start, a board that was lost before gets this long to answer. */
const LEAST_WAIT_MS = 5000;

const WAITS_FIRST: readonly ProblemKind[] = ['BOARD_LOST', 'SENSOR_LOST'];

/** Compares the problems with what one channel has been told, and gives what it has yet to hear. */
export class Announcer {
  private readonly told: Map<string, Announced>;
  /** For problems that have not been told: when each began, and when it was first seen, by the monotonic clock. */
  private waiting = new Map<string, { readonly beganAt: number; readonly seenAt: number }>();
  private cancelTimer: Cancel | undefined;

  constructor(
    stored: readonly Announced[],
    private readonly clock: Clock,
    private readonly onDue: () => void,
  ) {
    this.told = new Map(stored.map((announced) => [announced.id, announced]));
  }

  announced(): Announced[] {
    return [...this.told.values()];
  }

  /** `onDue` is called when time alone has made another review necessary. */
  review(
    problems: readonly Problem[],
    wants: (problem: Problem) => boolean,
    afterMs: number,
  ): { alerts: Alert[]; hasChanged: boolean } {
    const before = this.announced();
    const alerts: Alert[] = [];
    const present = new Set(problems.map(({ id }) => id));
    const waits = before.map((told) => this.followUp(told, present.has(told.id), alerts));

    const untold = problems.filter((problem) => this.told.get(problem.id)?.isCleared !== false && wants(problem));
    const waitingBefore = this.waiting;
    this.waiting = new Map();
    for (const problem of untold.toSorted((one, other) => one.since - other.since)) {
      const now = this.clock.monotonic();
      const age = Math.max(0, this.clock.now() - problem.since);
      const times = waitingBefore.get(problem.id) ?? { beganAt: now - age, seenAt: now };
      const dueAt = Math.max(times.beganAt + afterMs, times.seenAt + Math.min(afterMs, LEAST_WAIT_MS));
      if (WAITS_FIRST.includes(problem.kind) && dueAt > now) {
        this.waiting.set(problem.id, times);
        waits.push(dueAt - now);
      } else alerts.push(this.raise(problem));
    }

    this.stop();
    const wait = Math.min(NEVER, ...waits);
    if (wait < NEVER) this.cancelTimer = this.clock.after(wait, this.onDue);
    const after = this.announced();
    return { alerts, hasChanged: after.length !== before.length || after.some((told, at) => told !== before[at]) };
  }

  /** The next review must not say of this problem that it is over. */
  noteWithdrawal(id: string, withdrawal: Withdrawal): void {
    const told = this.told.get(id);
    if (told && !told.isCleared) this.told.set(id, { ...told, withdrawal });
  }

  stop(): void {
    this.cancelTimer?.();
  }

  private raise(problem: Problem): Alert {
    const { id, kind, summary } = problem;
    const alert = raisedAlert(problem);
    const times = (this.told.get(id)?.times ?? 0) + 1;
    this.told.set(id, { id, kind, summary, times, goneAt: null, isCleared: false });
    return times < FLAPS_FROM ? alert : flappingAlert(alert, holdOf(times));
  }

  /** Gives how long it is until this one needs another look. */
  private followUp(told: Announced, isPresent: boolean, alerts: Alert[]): number {
    const { id, times, isCleared } = told;
    const now = this.clock.now();
    if (isPresent && !isCleared) {
      if (told.goneAt !== null || told.withdrawal) this.told.set(id, { ...told, goneAt: null, withdrawal: undefined });
      return NEVER;
    }
    // A time in the future was taken before the clock was set back.
    const goneAt = Math.min(told.goneAt ?? now, now);
    const left = goneAt + (isCleared ? FORGET_MS : holdOf(times)) - now;
    if (left > 0) {
      if (goneAt !== told.goneAt) this.told.set(id, { ...told, goneAt });
      return left;
    }
    if (isCleared) {
      this.told.delete(id);
      return NEVER;
    }
    alerts.push(clearedAlert(told, goneAt));
    this.told.set(id, { ...told, goneAt, isCleared: true });
    return Math.max(0, goneAt + FORGET_MS - now);
  }
}

function holdOf(times: number): number {
  return times < FLAPS_FROM ? 0 : Math.min(LONGEST_HOLD_MS, FIRST_HOLD_MS * 2 ** (times - FLAPS_FROM));
}
