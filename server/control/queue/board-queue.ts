import { type Cancel, type Clock, NEVER } from '../../util/clock.ts';
import type { BoardPort, Priority, Wire } from '../ports.ts';
import type { LiveRelay } from '../state/live-relay.ts';
import type { LiveBoard } from '../state/live-state.ts';
import type { StateWriter } from '../state/state-writer.ts';
import type { Command, Outcome } from './command.ts';
import { QueuedCommand } from './queued-command.ts';
import { mayShareWrite, sendWrite, withNeighbours } from './send-write.ts';
import { superseded, unreachable } from './switch-failures.ts';
import { WaitingCommands } from './waiting-commands.ts';

/** A little under five, so that the answer is with the caller within five. */
const TIMEOUTS_PER_COMMAND = 4.7;
const MAX_REQUESTS_PER_READ_BACK = 16;
/** A board that has not been read for this long, or is stale, must answer a read before an ON. It gets as long. */
const SIGN_OF_LIFE_MS = 1000;
/** The one in progress, and two reads that must agree. */
const EXCHANGES_UNTIL_READ = 3;
/** What a command that has waited a second already still gets, when its board turns stale. */
const STALE_GRACE_MS = 400;
/** An OFF for a relay that was switched off this recently, and still is, may be one of a flood. */
const REPEATED_OFF_MS = 1000;

/** One exchange: a write for these commands, or a read for them and for all that await a read-back. */
type Step = { readonly kind: 'write' | 'read'; readonly commands: readonly QueuedCommand[] };

/** One board's commands. Each turn on the bus is one exchange, chosen anew, so that an OFF is always next. */
export class BoardQueue {
  private readonly port: BoardPort;
  private readonly waiting = new WaitingCommands();
  private underWay: QueuedCommand[] = [];
  private readonly turnAsked: Record<Priority, boolean> = { urgent: false, command: false };
  private readonly holds = new Map<LiveRelay, number>();
  private serving = false;
  /** Its last exchange was a reading, and it has not paused since. */
  private justRead = false;
  private readsBegun = 0;
  private lastReadAt = -NEVER;
  private staleSince = -NEVER;
  private requestsSinceRead = 0;
  private cancelAlarm: Cancel | null = null;
  private stopping: { readonly reason: string; readonly drained: () => void } | null = null;

  constructor(
    private readonly board: LiveBoard,
    private readonly writer: StateWriter,
    private readonly clock: Clock,
  ) {
    this.port = board.port;
  }

  get depth(): number {
    return this.waiting.size;
  }

  /** One of control's own. It never expires, and never meets the limit. */
  addTask(command: Command, priority: Priority): Promise<Outcome> {
    const batch = { queuedAt: this.clock.monotonic(), readsBefore: this.readsBegun, deadline: NEVER };
    const task = new QueuedCommand(command, batch, this.clock);
    this.waiting.addTask(task, priority === 'urgent');
    this.review();
    return task.outcome;
  }

  /** The commands of one request. `spentMs` is how much of its deadline it has used elsewhere. */
  add(commands: readonly Command[], caller: string, spentMs = 0): QueuedCommand[] {
    const queuedAt = this.clock.monotonic();
    const freeAt = Math.max(queuedAt, ...commands.map(({ relay }) => this.holds.get(relay) ?? queuedAt));
    const deadline = freeAt + this.port.spec.timeoutMs * TIMEOUTS_PER_COMMAND - spentMs;
    const batch = { queuedAt, readsBefore: this.readsBegun, deadline };
    const earlier = commands.some(({ isPlainOff }) => isPlainOff) ? this.waiting.all() : [];
    const queued = commands.map((command) => {
      const each = new QueuedCommand(command, batch, this.clock);
      if (!command.isPlainOff) return each;
      return this.waiting.addOff(
        each,
        this.underWayFor(each),
        earlier.filter(({ relay }) => relay === command.relay),
      );
    });
    const others = queued.filter(({ command }) => !command.isPlainOff);
    if (others.length > 0) this.waiting.addRequest(caller, others);
    this.review();
    return queued;
  }

  /** Starts no command for the relay until `work` is done, or for `atMostMs`. They keep their order, and none renews the hold. */
  hold(relay: LiveRelay, work: Promise<unknown>, atMostMs: number): void {
    if (this.holds.has(relay)) return;
    const until = this.clock.monotonic() + atMostMs;
    const release = (): void => {
      cancel();
      if (this.holds.get(relay) === until && this.holds.delete(relay)) this.review();
    };
    const cancel = this.clock.after(atMostMs, release);
    this.holds.set(relay, until);
    void work.then(release);
  }

  /** To be called after every reading, asked for or polled. */
  boardWasRead(): void {
    this.lastReadAt = this.clock.monotonic();
    this.requestsSinceRead = 0;
    if (this.underWay.length === 0) return;
    for (const each of this.underWay) if (each.stage === 'confirming') each.boardWasRead(!this.stopping);
    this.review();
  }

  staleChanged(): void {
    this.staleSince = this.clock.monotonic();
    this.review();
  }

  /** Refuses what waits. Resolves when what was written has had its read-back. */
  stop(reason: string): Promise<void> {
    return new Promise((drained) => {
      this.stopping = { reason, drained };
      this.review();
    });
  }

  /** Answers what may wait no longer, asks for the bus if there is work, and sets the alarm for the next change. */
  private review(): void {
    const now = this.clock.monotonic();
    const { stale, roundTripMs } = this.port.health;
    // A round trip beyond the timeout measured a freeze of the server, and not the line.
    const tripMs = roundTripMs !== null && roundTripMs <= this.port.spec.timeoutMs ? roundTripMs : 0;
    const silenceMs = Math.max(SIGN_OF_LIFE_MS, 2 * tripMs) + EXCHANGES_UNTIL_READ * this.port.pausesMs;
    let alarmAt = NEVER;
    for (const each of [...this.underWay, ...this.waiting.all()]) {
      if (each.stage === 'done') continue;
      const silentAt =
        stale && each.isUnsentOn ? Math.max(each.batch.queuedAt + silenceMs, this.staleSince + STALE_GRACE_MS) : NEVER;
      this.dropIfLapsed(each, now, silentAt);
      if ((each.stage as string) === 'done') continue;
      const graceEndsAt = each.stage === 'storing' ? each.goesBeforeOffUntil : NEVER;
      for (const at of [each.batch.deadline, silentAt, each.readAt, graceEndsAt])
        if (at > now) alarmAt = Math.min(alarmAt, at);
    }
    this.underWay = this.underWay.filter(({ stage }) => stage !== 'done');
    this.waiting.forgetStarted();
    this.cancelAlarm?.();
    this.cancelAlarm = alarmAt === NEVER ? null : this.clock.after(alarmAt - now, () => this.review());
    if (!this.serving && this.underWay.length === 0) this.stopping?.drained();
    const priority = this.serving ? this.interruption(now) : this.priorityOfWork(now);
    if (priority) this.askForTurn(priority);
    else if (!this.serving) this.justRead = false;
  }

  private dropIfLapsed(each: QueuedCommand, now: number, silentAt: number): void {
    const { port } = this;
    if (each.sends > 0) {
      if (now >= each.batch.deadline) each.expire();
      return;
    }
    const lapse = each.lapse();
    if (lapse) each.refuse(lapse);
    else if (each.overtaken && now >= each.goesBeforeOffUntil) each.refuse(superseded(each.relay));
    else if (now >= silentAt) each.refuse(unreachable(port, port.health.reason ?? 'It does not answer.'));
    else if (this.stopping && (each.stage === 'waiting' || !each.command.isPlainOff))
      each.refuse(unreachable(port, this.stopping.reason));
  }

  private priorityOfWork(now: number): Priority | null {
    const pressing = this.pressing(now);
    const ready = this.ready();
    const readIsDue = this.readBacksDue(now).length > 0;
    if (pressing.some((each) => readIsDue || this.mayStart(each, now))) return 'urgent';
    if (ready.some((each) => isAheadOf(each, pressing))) return 'urgent';
    return readIsDue || ready.length > 0 || this.waiting.next((each) => this.mayStart(each, now)) ? 'command' : null;
  }

  /** The bus gives up a read that is overdue, if it knows that an OFF waits. */
  private interruption(now: number): Priority | null {
    const couldLeave = (each: QueuedCommand): boolean => !each.command.readsFirst() && this.mayStart(each, now);
    return this.pressing(now).some((each) => each.command.isPlainOff && couldLeave(each)) ? 'urgent' : null;
  }

  private askForTurn(priority: Priority): void {
    if (this.turnAsked[priority]) return;
    this.turnAsked[priority] = true;
    this.port.takeTurn(priority, (wire) => {
      this.turnAsked[priority] = false;
      return this.serve(wire);
    });
  }

  private async serve(wire: Wire): Promise<void> {
    this.serving = true;
    try {
      const step = this.nextStep(wire);
      if (step?.kind === 'read') await this.read(wire, step.commands);
      else if (step) {
        this.justRead = false;
        await sendWrite(step.commands, wire);
      }
    } catch (error) {
      for (const each of [...this.underWay, ...this.waiting.all()]) each.abort(error);
    }
    this.serving = false;
    this.review();
  }

  /** Starts commands, in their order, until one of them needs the wire. */
  private nextStep(wire: Wire): Step | null {
    const now = this.clock.monotonic();
    const needsRead = (each: QueuedCommand): boolean => this.needsRead(each, wire, now);
    for (;;) {
      const pressing = this.pressing(now);
      const startable = pressing.filter((each) => this.mayStart(each, now));
      for (const each of startable) if (!needsRead(each)) this.start(each);
      const ready = this.ready();
      const first = ready.find(({ command }) => command.isPlainOff) ?? ready.find((each) => isAheadOf(each, pressing));
      if (first)
        return {
          kind: 'write',
          commands: withNeighbours(
            first,
            ready.filter((each) => isAheadOf(each, pressing)),
          ),
        };

      const unread = startable.filter(({ stage }) => stage === 'waiting');
      if (unread.length < startable.length) continue;
      const due = this.readBacksDue(now);
      const isFull = this.requestsSinceRead >= MAX_REQUESTS_PER_READ_BACK && ready.length === 0;
      const cannotWait = due.some((each) => each.readsBackAtOnce || pressing.length > 0 || isFull);
      if (unread.length > 0 || cannotWait) return { kind: 'read', commands: unread };

      const [oldest] = ready;
      if (oldest?.isUnsentOn && this.port.health.stale && !this.justRead) return { kind: 'read', commands: [oldest] };
      const next = this.waiting.next((each) => this.mayStart(each, now));
      const run = oldest && withNeighbours(oldest, ready);
      if (run && !(next && this.extendsRun(next.commands, run, needsRead))) return { kind: 'write', commands: run };
      if (!next) return due.length > 0 ? { kind: 'read', commands: [] } : null;
      if (next.commands.some(needsRead)) return { kind: 'read', commands: next.commands.filter(needsRead) };
      next.taken();
      this.requestsSinceRead += 1;
      for (const each of next.commands) this.start(each);
    }
  }

  /** Only the request whose turn is next may join a write, so that callers keep their order. */
  private extendsRun(
    [next, ...others]: readonly QueuedCommand[],
    run: readonly QueuedCommand[],
    needsRead: (each: QueuedCommand) => boolean,
  ): boolean {
    if (!next || others.length > 0 || next.command.readsFirst() || needsRead(next)) return false;
    const isBeside = run.some(({ relay }) => Math.abs(relay.channel - next.relay.channel) === 1);
    const hasRoom = this.requestsSinceRead < MAX_REQUESTS_PER_READ_BACK;
    return isBeside && hasRoom && run.every((each) => mayShareWrite(each, next));
  }

  private start(command: QueuedCommand): void {
    const lapse = command.lapse();
    if (lapse) command.refuse(lapse);
    else command.start();
    if (command.stage === 'done') return;
    this.underWay.push(command);
    if (command.stage !== 'storing') return;
    void this.writer.save(command.relay).then((failure) => {
      command.stored(failure);
      this.review();
    });
  }

  private async read(wire: Wire, waitingForIt: readonly QueuedCommand[]): Promise<void> {
    this.readsBegun += 1;
    const exchange = await wire.readCoils();
    this.justRead = exchange.outcome === 'done';
    if (exchange.outcome === 'done' || (exchange.outcome === 'notSent' && exchange.interrupted)) return;
    const confirming = this.underWay.filter(({ stage }) => stage === 'confirming');
    for (const each of [...waitingForIt, ...confirming]) each.readFailed(exchange, !this.stopping);
  }

  private needsRead(each: QueuedCommand, wire: Wire, now: number): boolean {
    // A reading that was asked for before the command came may show a state that its caller has seen end.
    if (each.command.readsFirst()) return !this.justRead || each.batch.readsBefore === this.readsBegun;
    if (this.justRead || each.command.isPlainOff) return false;
    // A write before the first reading would hide a power cut from the relays that are to be restored.
    const mayHaveLostPower = wire.inDoubt && this.board.relays.some(({ settings, timer }) => settings.restore || timer);
    // An ON that is written into a dead line comes out when the cable goes back in.
    return mayHaveLostPower || this.port.health.stale || now - this.lastReadAt > SIGN_OF_LIFE_MS;
  }

  /** The urgent commands that go before all else. */
  private pressing(now: number): QueuedCommand[] {
    return this.waiting.firstUrgent().filter(({ relay, isTask, isUnsentOn }) => {
      const isSafelyOff = relay.shows('OFF') && !relay.isOrWillBeOn && !relay.isBusy && !relay.data.pendingRestore;
      const isGoingOff = relay.isBusy && this.underWay.every((each) => each.relay !== relay || each.command.isPlainOff);
      const repeats = now - relay.data.lastOffAt < REPEATED_OFF_MS && (isSafelyOff || isGoingOff);
      // While the ON before an OFF has not gone, nothing is on that could be off sooner.
      return isTask || !(repeats || (isUnsentOn && isSafelyOff));
    });
  }

  private mayStart(each: QueuedCommand, now: number): boolean {
    if (this.holds.has(each.relay)) return false;
    if (!each.relay.isBusy) return true;
    return each.command.isPlainOff && this.underWayFor(each).every((other) => now >= other.goesBeforeOffUntil);
  }

  /** An ON that the end of a timer has passed waits for that end's read-back. */
  private ready(): QueuedCommand[] {
    return this.underWay.filter(
      (each) =>
        each.stage === 'ready' &&
        (each.command.isPlainOff ||
          each.sends > 0 ||
          !this.underWayFor(each).some(({ command }) => command.isPlainOff)),
    );
  }

  private readBacksDue(now: number): QueuedCommand[] {
    return this.underWay.filter(({ stage, readAt }) => stage === 'confirming' && now >= readAt);
  }

  private underWayFor(command: QueuedCommand): QueuedCommand[] {
    return this.underWay.filter((each) => each !== command && each.relay === command.relay && each.stage !== 'done');
  }
}

/** Whether its write is an OFF, or is itself pressing, or must leave before one that is. */
function isAheadOf(each: QueuedCommand, pressing: readonly QueuedCommand[]): boolean {
  return each.command.isPlainOff || pressing.some(({ relay }) => relay === each.relay);
}
