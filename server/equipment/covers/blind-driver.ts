import * as v from 'valibot';
import {
  type BlindDraft,
  CLOSED,
  type CoverCommand,
  type CoverState,
  type CoverStatus,
  coverRelayIds,
  type Direction,
  MAX_TRAVEL_SECONDS,
  OPEN,
  type SavedCover,
} from '../../domain/cover.ts';
import type { Cause } from '../../domain/events.ts';
import { fail, ok } from '../../domain/failures.ts';
import type { RelayId } from '../../domain/ids.ts';
import type { Caller } from '../../domain/relay.ts';
import { isUnknownOutcome } from '../../domain/unknown-outcome.ts';
import { type Cancel, NEVER } from '../../util/clock.ts';
import { SerialQueue } from '../../util/serial-queue.ts';
import type { CoverDriver, DriverParts, MoveResult } from './driver.ts';
import { MotorTracker, type Run, type SentRun } from './motor-tracker.ts';
import { StoredState } from './stored-state.ts';
import { endOf, type Leg, longestRunSeconds, planLeg } from './travel.ts';

/** How often the position is announced while the motor runs. */
const TICK_MS = 1000;
/** A run that ends earlier than this before its time was ended by somebody. */
const EARLY_MS = 500;
/** After an outage or a freeze, the way back from a detour would come as a surprise. */
const LATE_MS = 15_000;

const Position = v.nullable(v.pipe(v.number(), v.minValue(CLOSED), v.maxValue(OPEN)));
const Remembered = v.object({ position: Position, wentUp: v.boolean(), missed: Position });

/** What somebody has asked for, until it is done or called off. */
interface Goal {
  readonly target: number;
  readonly cause: Cause;
  readonly plan: () => Leg | null;
  readonly calledOff: AbortController;
  /** Once its ON is confirmed. */
  leg: (Leg & { readonly endsAt: number }) | null;
}

/** Runs a blind's motor for limited times. That its relays are never on together is control's work. */
export class BlindDriver implements CoverDriver {
  private readonly tracker: MotorTracker;
  private readonly memory: StoredState<v.InferOutput<typeof Remembered>>;
  /** A move is planned once the commands before it have been answered. An OFF does not wait here. */
  private readonly moves = new SerialQueue();
  private goal: Goal | null = null;
  private sending: SentRun | null = null;
  /** The run that has a timer of ours, or has been sent its OFF. */
  private limited: Run | null = null;
  private stopsUnderWay = 0;
  private wentUp: boolean;
  private missed: number | null;
  private cancelTick: Cancel | null = null;
  private isStopped = false;

  constructor(
    public cover: BlindDraft & SavedCover,
    stored: string | null,
    private readonly parts: DriverParts,
  ) {
    this.memory = new StoredState(cover.id, Remembered, stored, parts);
    const { position = null, wentUp = false, missed = null } = this.memory.loaded ?? {};
    this.tracker = new MotorTracker(cover.motor, position, parts.clock);
    this.wentUp = wentUp;
    this.missed = missed;
  }

  /** Whether its motor runs, or may be about to. */
  get isActive(): boolean {
    return this.tracker.run !== null || this.sending !== null || this.goal !== null;
  }

  status(): CoverStatus {
    const { tracker, missed } = this;
    const isKnown = coverRelayIds(this.cover).every(
      (id) => (this.parts.control.relay(id)?.state ?? 'UNKNOWN') !== 'UNKNOWN',
    );
    const position = isKnown ? tracker.position() : null;
    const miss = {
      summary: `${this.cover.name} did not get to ${missed}%.`,
      advice: 'It went to one end to find out where it is, and could not be sent on from there. Move it again.',
    };
    return {
      state: isKnown ? stateOf(tracker.run, position) : 'UNKNOWN',
      position,
      target: this.goal?.target ?? null,
      reachable: tracker.isSeen,
      lastRunSeconds: tracker.lastRun && Math.floor(tracker.lastRun.ms / 100) / 10,
      miss: missed === null ? null : miss,
    };
  }

  carryOut({ command, position }: CoverCommand, caller: Caller): Promise<MoveResult> {
    const target = command === 'STEP' ? this.nextStep() : (position ?? null);
    return target === null ? this.halt(caller) : this.move(target, caller);
  }

  wouldStop({ command }: CoverCommand): boolean {
    return command === 'STOP' || (command === 'STEP' && this.nextStep() === null);
  }

  /** Runs the motor for as long as any blind may take, for someone who stops it to find its travel time. */
  measure(direction: Direction, caller: Caller): Promise<MoveResult> {
    return this.pursue(endOf(direction), () => ({ direction, seconds: MAX_TRAVEL_SECONDS, isDetour: false }), caller);
  }

  async halt(caller: Caller): Promise<MoveResult> {
    this.callOff();
    this.stopsUnderWay++;
    const answer = this.switchOff(caller);
    void this.moves.take(() => Promise.allSettled([answer]));
    return answer.finally(() => this.stopsUnderWay--);
  }

  callOff(): void {
    if (!this.goal) return;
    this.goal.calledOff.abort();
    this.goal = null;
    this.parts.announce();
  }

  review(): void {
    if (this.isStopped) return;
    const { tracker, parts } = this;
    const { run: before, areBothOn } = tracker;
    tracker.observe(
      parts.control.relay(this.relayFor('OPEN')),
      parts.control.relay(this.relayFor('CLOSE')),
      this.sending,
    );
    const { run } = tracker;
    if (run && run !== before) {
      this.wentUp = run.direction === 'OPEN';
      this.missed = null;
    }
    if (run && run.direction === this.sending?.direction) this.limited = run;
    if (tracker.areBothOn && !areBothOn) void this.halt({ cause: { kind: 'INTERLOCK', name: this.cover.name } });
    if (this.goal?.leg && this.goal.leg.direction !== run?.direction) this.endLeg(this.goal, this.goal.leg);
    this.watchRun();
    void this.remember();
    parts.announce();
  }

  forgetMiss(): void {
    this.missed = null;
    this.review();
  }

  edit(cover: SavedCover): void {
    if (!cover.motor) return;
    this.cover = cover;
    this.tracker.retime(cover.motor);
    this.review();
  }

  stop(): Promise<void> {
    this.isStopped = true;
    this.cancelTick?.();
    this.callOff();
    return this.remember();
  }

  private move(target: number, caller: Caller): Promise<MoveResult> {
    if (this.goal?.target === target && this.goal.leg) return Promise.resolve(ok(null));
    return this.pursue(target, () => planLeg(this.tracker.range(), this.cover.motor, target), caller);
  }

  /** The end that one press of a single button goes to, or `null` if it stops the blind. */
  private nextStep(): number | null {
    const { tracker, goal } = this;
    const { run } = tracker;
    const position = tracker.position();
    // A blind that has arrived stands still while its relay runs past the end, so a stop would seem to do nothing.
    const hasArrived = run && position === endOf(run.direction) && tracker.hasTravelled;
    const isStarting = goal !== null && goal.leg === null;
    if (isStarting || (run && !hasArrived && this.stopsUnderWay === 0)) return null;
    if (position === OPEN || position === CLOSED) return OPEN - position;
    return this.wentUp ? CLOSED : OPEN;
  }

  private pursue(target: number, plan: Goal['plan'], caller: Caller): Promise<MoveResult> {
    this.callOff();
    const goal: Goal = { target, plan, cause: caller.cause, calledOff: new AbortController(), leg: null };
    const { signal: calledOff } = goal.calledOff;
    this.goal = goal;
    this.parts.announce();
    const signal = AbortSignal.any([calledOff, ...(caller.signal ? [caller.signal] : [])]);
    return this.moves.take(async () => {
      const result = calledOff.aborted || this.isStopped ? null : await this.beginLeg(goal, { ...caller, signal });
      if (this.goal === goal && !goal.leg) this.goal = null;
      this.review();
      if (result && (result.ok || !calledOff.aborted || isUnknownOutcome(result.failure))) return result;
      const message = `A later command for ${this.cover.name} came while this one was still waiting.`;
      return fail({ kind: 'Superseded', message } as const);
    });
  }

  private async beginLeg(goal: Goal, caller: Caller): Promise<MoveResult> {
    const { tracker } = this;
    const { control, clock } = this.parts;
    if (tracker.run && tracker.run.direction !== goal.plan()?.direction) {
      const off = await this.switchOff(caller);
      if (!off.ok) return off;
    }
    const leg = goal.plan();
    if (!leg) return ok(null);
    const id = this.relayFor(leg.direction);
    const seconds = Math.min(leg.seconds, control.relay(id)?.settings.maxOnSeconds ?? NEVER);
    this.sending = { direction: leg.direction, ms: seconds * 1000 };
    // A crash from here on must not find the old position.
    void this.remember();
    const result = await control
      .setRelay({ id, state: 'ON', forSeconds: seconds }, { ...caller, ownerId: this.cover.id })
      .finally(() => {
        this.sending = null;
      });
    if (result.ok) {
      const leftMs = (result.value.timer?.endsAt ?? clock.now()) - clock.now();
      goal.leg = { ...leg, endsAt: clock.monotonic() + leftMs };
      this.limited = tracker.run;
    } else if (isUnknownOutcome(result.failure) && !tracker.run) tracker.mayHaveRun(leg.direction, seconds * 1000);
    return result;
  }

  private endLeg({ target, cause }: Goal, leg: NonNullable<Goal['leg']>): void {
    const { tracker } = this;
    const lateMs = this.parts.clock.monotonic() - leg.endsAt;
    this.goal = null;
    if (lateMs < -EARLY_MS || tracker.run) return;
    if (!leg.isDetour) tracker.arrivedAt(target);
    else if (lateMs > LATE_MS || tracker.position() === null) this.missed = target;
    else void this.returnFromDetour(target, cause);
  }

  private async returnFromDetour(target: number, cause: Cause): Promise<void> {
    const result = await this.move(target, { cause });
    if (result.ok || result.failure.kind === 'Superseded' || this.isStopped) return;
    this.missed = target;
    this.review();
  }

  /** While the motor runs: announces its progress, and ends a run from outside once it has had all the time it needs. */
  private watchRun(): void {
    const { run, isSeen } = this.tracker;
    if (!run || !isSeen || this.cancelTick) return;
    this.cancelTick = this.parts.clock.after(TICK_MS, () => {
      this.cancelTick = null;
      this.review();
    });
    const isOverdue =
      this.parts.clock.monotonic() - run.since > longestRunSeconds(this.cover.motor, run.direction) * 1000;
    if (!isOverdue || this.limited === run) return;
    this.limited = run;
    void this.switchOff({ cause: { kind: 'TIMER' } }).then((off) => {
      // One that the board has refused or ignored is a problem by now, and would be so at each further try.
      if (!off.ok && !this.tracker.isSeen) this.limited = null;
    });
  }

  private async switchOff(caller: Caller): Promise<MoveResult> {
    const { control } = this.parts;
    const ids = coverRelayIds(this.cover).filter((id) => control.relay(id));
    const changes = ids.map((id) => ({ id, state: 'OFF' }) as const);
    const result = await control.setRelays(changes, { ...caller, ownerId: this.cover.id });
    if (result.ok) return result;
    const { failure } = result;
    if (failure.kind !== 'PartialFailure') return fail(failure);
    const [first] = failure.failures;
    return first ? fail(first.error) : ok(null);
  }

  private remember(): Promise<void> {
    const { tracker, wentUp, missed } = this;
    const position = tracker.run || this.sending ? null : tracker.position();
    return this.memory.keep({ position, wentUp: this.sending ? this.sending.direction === 'OPEN' : wentUp, missed });
  }

  private relayFor(direction: Direction): RelayId {
    const { openRelayId, closeRelayId } = this.cover.motor;
    return direction === 'OPEN' ? openRelayId : closeRelayId;
  }
}

function stateOf(run: Run | null, position: number | null): CoverState {
  if (run) return run.direction === 'OPEN' ? 'OPENING' : 'CLOSING';
  if (position === null) return 'UNKNOWN';
  return position === CLOSED ? 'CLOSED' : 'OPEN';
}
