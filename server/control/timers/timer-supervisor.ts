import type { SwitchFailure } from '../../domain/failures.ts';
import type { RelayId } from '../../domain/ids.ts';
import { type Cancel, NEVER } from '../../util/clock.ts';
import type { Interlocks } from '../interlocks/interlocks.ts';
import type { BoardPort } from '../ports.ts';
import type { BoardQueue } from '../queue/board-queue.ts';
import { forHistory } from '../queue/switch-failures.ts';
import type { LiveRelay } from '../state/live-relay.ts';
import type { LiveState } from '../state/live-state.ts';
import type { StateWriter } from '../state/state-writer.ts';
import { TimerPlanner } from './timer-planner.ts';
import type { TimerTask } from './timer-tasks.ts';

/** A jump of the wall clock is noticed within this time. */
const TICK_MS = 500;
const FIRST_RETRY_MS = 200;
const LAST_RETRY_MS = 2000;
/** Bounds what a run can gain if the clock is set back across a crash. */
const CHECKPOINT_MS = 30_000;
/** Higher exceptions say that the board is busy, or come from a gateway. */
const LAST_REFUSAL_CODE = 4;

interface Parts {
  readonly live: LiveState;
  readonly writer: StateWriter;
  readonly interlocks: Interlocks;
  queueOf(board: BoardPort): BoardQueue;
  /** Lets a zone's pump stop first. What it returns is to be called afterwards. */
  announceEndOfRun(relay: LiveRelay): () => void;
}

/** Runs one task at a time, with growing pauses after failures. */
class Retries {
  running: Promise<void> | null = null;
  failures = 0;
  retryAt = 0;
  /** A failure has been recorded, and repeats of it are not. */
  reported = false;
  /** The deadline of the power cycle whose failed end was announced. Once is enough, or a dismissal would not last. */
  announced: number | null = null;

  isFree(now: number): boolean {
    return !this.running && now >= this.retryAt;
  }
}

interface Watch {
  /** The end of a run must not wait for another task, nor for the pause after one that failed. */
  readonly ending: Retries;
  readonly other: Retries;
  cancelWake: Cancel | null;
}

/** Runs the tasks that the planner finds for each relay, and tries again those that fail. */
export class TimerSupervisor {
  private readonly watched = new Map<LiveRelay, Watch>();
  private readonly planner: TimerPlanner;
  private isOffDue: (id: RelayId) => boolean = () => false;
  private checkpointAt = 0;
  private hasStarted = false;
  private readonly released = new WeakSet<LiveRelay>();

  constructor(private readonly parts: Parts) {
    const { clock, comingOnFailed } = parts.live;
    this.planner = new TimerPlanner(
      parts.interlocks,
      clock,
      (id) => this.isOffDue(id),
      (id) => comingOnFailed.emit(id),
    );
  }

  forgoRestoresWhile(isOffDue: (id: RelayId) => boolean): void {
    this.isOffDue = isOffDue;
  }

  /** Until then it ends runs, and switches nothing on. */
  start(): void {
    this.hasStarted = true;
  }

  /** To be called whenever something has happened to the relay. `afresh` ends the pause after a failure. */
  review(relay: LiveRelay, afresh = false): void {
    if (this.released.has(relay)) return;
    const { clock } = this.parts.live;
    relay.checkTimer();
    const watch = this.watched.get(relay) ?? (relay.needsSupervision ? this.beginWatch(relay) : undefined);
    if (!watch) return;
    const { ending, other } = watch;
    if (afresh) ending.retryAt = other.retryAt = 0;

    const now = clock.monotonic();
    if (ending.isFree(now)) this.begin(this.planner.endOfRun(relay, now), ending);
    // All else on a lost board is left to the polls: its first reading brings us back here.
    const isIdle = !ending.running && !relay.isBusy && relay.data.firstReadAt !== null;
    if (this.hasStarted && other.isFree(now) && isIdle) {
      this.begin(this.planner.next(relay, now), other);
    }
    watch.cancelWake?.();
    if (relay.needsSupervision || ending.running || other.running) {
      const ahead = [ending.retryAt, other.retryAt, ...this.planner.moments(relay)].filter((moment) => moment > now);
      watch.cancelWake = clock.after(Math.min(now + TICK_MS, ...ahead) - now, () => this.review(relay));
    } else {
      this.watched.delete(relay);
    }
    this.checkpoint(now);
  }

  /** Resolves when the tasks that are under way on boards that answer have been done, or have failed. */
  async idle(): Promise<void> {
    const onLiveBoards = [...this.watched].filter(([relay]) => relay.data.firstReadAt !== null);
    await Promise.all(onLiveBoards.flatMap(([, { ending, other }]) => [ending.running, other.running]));
  }

  /** Lets go of a relay for good, and stores how much of its timer is left. */
  release(relay: LiveRelay): void {
    this.released.add(relay);
    relay.release();
    const watch = this.watched.get(relay);
    if (!watch) return;
    this.watched.delete(relay);
    watch.cancelWake?.();
    this.parts.writer.saveSoon(relay);
  }

  private beginWatch(relay: LiveRelay): Watch {
    // A new timer has just been stored, so the wait begins anew unless an older one is in it.
    const isWaiting = [...this.watched.keys()].some(({ timer }) => timer && !timer.isRenewable);
    if (!isWaiting) this.checkpointAt = this.parts.live.clock.monotonic() + CHECKPOINT_MS;
    const watch: Watch = { ending: new Retries(), other: new Retries(), cancelWake: null };
    this.watched.set(relay, watch);
    return watch;
  }

  private checkpoint(now: number): void {
    if (now < this.checkpointAt) return;
    this.checkpointAt = now + CHECKPOINT_MS;
    for (const relay of this.watched.keys()) if (relay.timer) this.parts.writer.saveSoon(relay);
  }

  private begin(task: TimerTask | null, retries: Retries): void {
    if (task) retries.running = this.run(task, retries);
  }

  private async run(task: TimerTask, retries: Retries): Promise<void> {
    const { live, queueOf, announceEndOfRun } = this.parts;
    const tellPumps = task.isPlainOff ? announceEndOfRun(task.relay) : null;
    try {
      const outcome = await queueOf(task.relay.board).addTask(task, task.priority);
      if (outcome.ok) Object.assign(retries, { failures: 0, reported: false });
      else if (outcome.failure.kind !== 'Superseded' && !this.released.has(task.relay))
        this.failed(task, retries, outcome.failure);
    } catch (error) {
      live.log.error("A timer's task failed unexpectedly", { relay: task.relay.id, error });
      retries.retryAt = live.clock.monotonic() + LAST_RETRY_MS;
    }
    retries.running = null;
    tellPumps?.();
    this.review(task.relay);
  }

  private failed({ relay, cause, isPlainOff }: TimerTask, retries: Retries, failure: SwitchFailure): void {
    const message = forHistory(relay, failure);
    const refused =
      failure.kind === 'StateMismatch' || (failure.kind === 'ModbusException' && failure.code <= LAST_REFUSAL_CODE);
    // BOARD_LOST has said it, and the board may well have ended the run by itself.
    const isNews = !retries.reported && relay.data.firstReadAt !== null;
    if (refused && relay.data.pendingRestore?.state === 'ON') {
      this.planner.giveUpComingOn(relay, message);
    } else if (isNews && (cause.kind === 'TIMER' || cause.kind === 'RESTORE')) {
      relay.record({ kind: 'COMMAND_FAILED', cause, message });
      retries.reported = true;
    }
    const endsByItself = relay.timer?.heldByBoard && !refused;
    if (isPlainOff && !endsByItself) this.parts.live.noteFailedOff(relay, failure);
    const cycleEnd = relay.timer?.endState === 'ON' ? relay.timer.deadline.monotonic : NEVER;
    if (cycleEnd <= this.parts.live.clock.monotonic() && retries.announced !== cycleEnd) {
      retries.announced = cycleEnd;
      this.parts.live.comingOnFailed.emit(relay.id);
    }
    const pauseMs = Math.min(LAST_RETRY_MS, FIRST_RETRY_MS * 2 ** retries.failures);
    retries.retryAt = this.parts.live.clock.monotonic() + pauseMs;
    retries.failures += 1;
  }
}
