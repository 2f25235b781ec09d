import { NO_BOARD_TIMER } from '../../domain/board-timer.ts';
import { deadlineIn, timeLeft } from '../../domain/deadline.ts';
import { fail, ok, type SwitchFailure } from '../../domain/failures.ts';
import { ACCEPTED } from '../../domain/modbus-exceptions.ts';
import { type Clock, NEVER } from '../../util/clock.ts';
import type { Exchange, FailedExchange, Wire } from '../ports.ts';
import { type LiveRelay, patienceMs } from '../state/live-relay.ts';
import type { RelayData } from '../state/relay-data.ts';
import type { Command, Outcome, Write } from './command.ts';
import {
  callerGone,
  mismatch,
  notCarriedOut,
  notReadBack,
  superseded,
  timeout,
  unconfirmed,
  unreachable,
} from './switch-failures.ts';
import { recordTimerChange } from './timer-event.ts';

/** The pauses between read-backs grow from the first to the last of these. */
const FIRST_PAUSE_MS = 25;
const LAST_PAUSE_MS = 100;
/** A timer's end that the board does not show by now is written once more: it may have been ignored. */
const REPEAT_OFF_MS = 200;
/** A lost ON is sent again only if the board answers this soon afterwards. A longer silence was an outage. */
const RESEND_WITHIN_MS = 1000;
/** An OFF lets the command before it wait for the disk this long, so that a quick ON and OFF both reach the relay. */
const DISK_GRACE_MS = 40;

type Stage = 'waiting' | 'storing' | 'ready' | 'sending' | 'confirming' | 'done';

/** The commands that arrived together. Control's own have no deadline. */
export interface Batch {
  readonly queuedAt: number;
  /** How many reads its queue had begun by then. */
  readonly readsBefore: number;
  readonly deadline: number;
}

/** A command on its way through a board's queue: decided, stored, written and read back. It is answered once. */
export class QueuedCommand {
  readonly relay: LiveRelay;
  readonly outcome: Promise<Outcome>;
  stage: Stage = 'waiting';
  write: Write | null = null;
  plan = NO_BOARD_TIMER;
  /** A later OFF waits for it. */
  overtaken = false;
  /** It must not share a write with its neighbours. */
  writesAlone = false;
  sends = 0;
  /** When the next read-back is due. */
  readAt = NEVER;

  private answered = false;
  private startedAt = 0;
  private sentAt = 0;
  private repliedAt = 0;
  private readings = 0;
  private failedReads = 0;
  /** Why we cannot tell whether the board took the write. */
  private doubt: FailedExchange | null = null;
  private sharedAWrite = false;
  private wasMissedInTime = false;
  private relayBefore: RelayData | null = null;
  private wire: Wire | null = null;
  private resolve: (outcome: Outcome) => void = () => {};
  private reject: (error: unknown) => void = () => {};

  constructor(
    readonly command: Command,
    readonly batch: Batch,
    private readonly clock: Clock,
  ) {
    this.relay = command.relay;
    this.outcome = new Promise((resolve, reject) => {
      this.resolve = resolve;
      this.reject = reject;
    });
  }

  get isTask(): boolean {
    return this.batch.deadline === NEVER;
  }

  /** A caller's command that could switch something on, and of which nothing has left yet. */
  get isUnsentOn(): boolean {
    return this.sends === 0 && !this.isTask && !this.command.isPlainOff;
  }

  /** A pulse is soon over, a lost write may have to be repeated, and someone waits to hear of an OFF. */
  get readsBackAtOnce(): boolean {
    return this.readings === 0 && (this.command.isPlainOff || this.write?.timer != null || this.doubt !== null);
  }

  /** Until when an OFF for its relay lets it go first: for one write and one read-back, while all goes well. */
  get goesBeforeOffUntil(): number {
    const goesWell = this.failedReads === 0 && !this.doubt && !this.relay.board.health.stale;
    if (!goesWell || this.readings > 0) return 0;
    return this.stage === 'storing' ? this.startedAt + DISK_GRACE_MS : NEVER;
  }

  /** Decides on the write, if one is needed and allowed. */
  start(): void {
    const { command, relay } = this;
    const write = command.decide();
    const objection = write && command.objection(write);
    if (!write || objection) {
      this.finish(objection ? fail(objection) : ok(relay.view()));
      return;
    }
    // Handing a run that is under way to the board can only end it sooner, so that need not wait for the disk.
    const renewsRun =
      write.state === 'ON' && relay.state === 'ON' && (write.startsForMs === undefined || write.cutsRunShort);
    this.stage = write.timer && !renewsRun ? 'storing' : 'ready';
    this.write = write;
    this.startedAt = this.clock.monotonic();
    this.failedReads = 0;
    relay.commandStarted(write.timer);
  }

  stored(failure: SwitchFailure | null): void {
    if (this.stage !== 'storing') return;
    if (failure) this.finish(fail(failure));
    else this.stage = 'ready';
  }

  /** Works out the board's countdown for the time that is left now. */
  prepare(wire: Wire): void {
    const { relay } = this;
    const { timer } = this.decided;
    this.stage = 'sending';
    this.wire = wire;
    if (!timer) return;
    const latest = relay.timer?.id === timer.id ? relay.timer : timer;
    this.plan = relay.planFor(latest, this.sends === 0 ? this.lengthFromNow : undefined);
  }

  /** Why its bytes may not leave at this very moment. */
  objection(): SwitchFailure | null {
    const isRepeat = this.sends > 0 && !this.command.isPlainOff;
    if (this.answered || (this.overtaken && isRepeat)) return superseded(this.relay);
    return this.lapse() ?? this.command.objection(this.decided);
  }

  /** The bytes leave in this tick. */
  leave(sharesWrite: boolean): void {
    const { state, timer } = this.decided;
    const startsForMs = this.lengthFromNow;
    if (timer && startsForMs !== undefined && this.sends === 0) {
      this.write = { state, startsForMs, timer: { ...timer, deadline: deadlineIn(this.clock, startsForMs) } };
    }
    this.relayBefore ??= this.relay.data;
    this.sends += 1;
    this.sentAt = this.clock.monotonic();
    this.sharedAWrite = sharesWrite;
    this.relay.writeLeft(state);
  }

  /** Nothing left, or the board refused it. */
  notWritten(failure: SwitchFailure): void {
    if (this.sends === 0) this.finish(fail(failure));
    else if (this.relay.shows(this.decided.state)) this.succeed();
    else if (this.doubt) this.giveUp(unconfirmed(this.relay.board, this.doubt));
    else this.awaitReading(0);
  }

  /** The board's reply to bytes that left. */
  replied(exchange: Exchange): void {
    const { relay, plan, sentAt } = this;
    const { state, timer, startsForMs } = this.decided;
    this.writesAlone = true;
    if (exchange.outcome === 'refused' || exchange.outcome === 'notSent') {
      relay.writeRefused();
      this.sends -= 1;
      // Many boards lack the function that writes several coils.
      if (this.sharedAWrite && exchange.outcome === 'refused') this.stage = 'ready';
      else if (this.sends > 0 && !this.doubt) this.giveUp(notCarriedOut(relay.board, exchange));
      else this.notWritten(notCarriedOut(relay.board, exchange));
      return;
    }
    this.doubt = exchange.outcome === 'done' ? null : exchange;
    this.repliedAt = this.clock.monotonic();
    const reply = !this.doubt ? 'acknowledged' : this.isLost ? 'lost' : 'accepted';
    relay.writeMayHaveWorked({ state, timer, plan, reply, sentAt, cause: this.command.cause, forMs: startsForMs });
    this.awaitReading(0);
  }

  /** After any reading that followed its write: answers, writes once more, or waits for a later reading. */
  boardWasRead(mayGoOn: boolean): void {
    const { relay, clock } = this;
    const { state, timer } = this.decided;
    const now = clock.monotonic();
    const isOver = timer !== null && timeLeft(clock, timer.deadline) <= 0;
    const goesOn = mayGoOn && !this.answered;
    this.readings += 1;
    if (goesOn && !isOver && this.needsResend(now)) this.stage = 'ready';
    else if (relay.shows(state)) this.succeed();
    else {
      this.wasMissedInTime ||= !isOver;
      const mayBeLate = !this.isLost && this.wasMissedInTime;
      const leftMs = this.sentAt + (mayBeLate ? patienceMs(relay.board) : relay.board.readLagMs) - now;
      const pauseMs = Math.min(FIRST_PAUSE_MS * 2 ** (this.readings - 1), LAST_PAUSE_MS, leftMs);
      if (goesOn && leftMs > 0) this.awaitReading(pauseMs);
      else this.giveUp(this.notShown(isOver));
    }
    this.failedReads = 0;
  }

  /** A read that it needed has failed. One that went unanswered is tried once more. */
  readFailed(exchange: FailedExchange, mayGoOn: boolean): void {
    const { relay } = this;
    if (this.stage === 'done') return;
    this.failedReads += 1;
    if (exchange.outcome === 'unknown' && this.failedReads === 1 && mayGoOn && !this.answered) return;
    if (this.sends === 0) {
      const { status, reason } = relay.board.health;
      const isAway = status === 'UNHEALTHY' && exchange.outcome === 'unknown' && reason;
      this.finish(fail(isAway ? unreachable(relay.board, reason) : notCarriedOut(relay.board, exchange)));
      return;
    }
    relay.becameUnknown();
    this.giveUp(this.doubt ? unconfirmed(relay.board, this.doubt) : notReadBack(relay.board, exchange));
  }

  /** Why it may no longer be sent: its deadline has passed, or its caller has gone. */
  lapse(): SwitchFailure | null {
    const { board } = this.relay;
    if (this.clock.monotonic() >= this.batch.deadline) {
      return unreachable(board, board.health.reason ?? 'Its bus was too busy.');
    }
    const { signal, isPlainOff } = this.command;
    return signal?.aborted && !isPlainOff ? callerGone(board, signal) : null;
  }

  /** Answers a command of which nothing has left. */
  refuse(failure: SwitchFailure): void {
    if (this.stage === 'sending') this.answer(fail(failure));
    else this.finish(fail(failure));
  }

  /** Answers a command that was sent, at its deadline. */
  expire(): void {
    const { relay } = this;
    if (this.answered) return;
    if (this.stage !== 'sending' && this.readings > 0 && this.failedReads === 0) {
      this.giveUp(this.notShown(false));
      return;
    }
    relay.becameUnknown();
    this.answer(fail(timeout(relay.board, relay.board.health.reason ?? 'Its bus was too busy.')));
  }

  /** For a bug: the caller gets the error instead of waiting for ever. */
  abort(error: unknown): void {
    this.reject(error);
    this.finish(fail(superseded(this.relay)));
  }

  private get decided(): Write {
    if (!this.write) throw new Error('The command has not been decided');
    return this.write;
  }

  private get lengthFromNow(): number | undefined {
    const { startsForMs, endsBy = NEVER } = this.decided;
    return startsForMs && Math.max(0, Math.min(startsForMs, endsBy - this.clock.monotonic()));
  }

  private get isLost(): boolean {
    return this.doubt?.outcome === 'unknown' && this.doubt.code !== ACCEPTED;
  }

  private needsResend(now: number): boolean {
    const { relay, command } = this;
    const { state, timer } = this.decided;
    if (this.sends > 1 || timer?.isPulse) return false;
    if (this.isLost) {
      const wasOutage = this.failedReads > 0 || now - this.repliedAt > RESEND_WITHIN_MS;
      // Reading the right state does not prove that the board's countdown runs.
      return (relay.state !== state || this.plan.steps > 0) && (state === 'OFF' || !wasOutage);
    }
    // The board has turned out to acknowledge writes of several coils, and to ignore them.
    if (this.sharedAWrite && !relay.board.spec.writesSeveral) return relay.state !== state;
    const isOverdue = now - this.sentAt >= Math.max(REPEAT_OFF_MS, relay.board.readLagMs);
    return command.isPlainOff && (this.isTask || this.sharedAWrite) && relay.state === 'ON' && isOverdue;
  }

  private notShown(isOver: boolean): SwitchFailure {
    const { relay, doubt } = this;
    if (doubt) return unconfirmed(relay.board, doubt);
    const mayBeHidden = isOver && (!this.wasMissedInTime || relay.board.readLagMs > 0);
    if (mayBeHidden) return timeout(relay.board, 'Its time was over before it could be read back.');
    if (this.overtaken || relay.state === this.decided.state) {
      return timeout(relay.board, 'Another command for the relay came before it could be read back.');
    }
    const duringCountdown = !this.decided.timer && relay.data.countdowns.length > 0;
    const hint = duringCountdown ? 'This board may ignore commands while its own timer runs.' : '';
    const caveat = isOver ? ' A gateway that answers from a cache could have hidden so short a run.' : '';
    return mismatch(relay, (hint || (this.wire?.mismatchHint(relay.channel) ?? '')) + caveat);
  }

  private awaitReading(inMs: number): void {
    this.stage = 'confirming';
    this.readAt = this.clock.monotonic() + inMs;
  }

  private succeed(): void {
    if (!this.decided.timer && !this.answered) this.relay.plainWriteConfirmed();
    // An owner's renewals would fill the history.
    if (this.relayBefore && !this.isTask && !this.relay.owner)
      recordTimerChange(this.relay, this.relayBefore, this.command.cause, this.clock);
    this.finish(ok(this.relay.view()));
  }

  private giveUp(failure: SwitchFailure): void {
    const { timer, startsForMs } = this.decided;
    if (timer) this.relay.timerNotConfirmed(timer, startsForMs === undefined || !this.isLost);
    this.finish(fail(failure));
  }

  private finish(outcome: Outcome): void {
    if (this.stage === 'done') return;
    this.stage = 'done';
    if (this.write) this.relay.commandEnded(this.write.timer);
    this.answer(outcome);
  }

  private answer(outcome: Outcome): void {
    this.answered = true;
    this.resolve(outcome);
  }
}
