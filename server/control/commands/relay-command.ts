import { deadlineIn, timeLeft } from '../../domain/deadline.ts';
import type { Cause } from '../../domain/events.ts';
import type { SwitchFailure } from '../../domain/failures.ts';
import type { Caller } from '../../domain/relay.ts';
import type { SwitchState } from '../../domain/states.ts';
import { type Clock, NEVER } from '../../util/clock.ts';
import type { Interlocks } from '../interlocks/interlocks.ts';
import type { Command, Write } from '../queue/command.ts';
import { inUse, resting, runIsOver, superseded } from '../queue/switch-failures.ts';
import type { Claim } from '../state/claim.ts';
import type { LiveRelay } from '../state/live-relay.ts';
import { latestEnd } from '../state/rest.ts';
import { BOARD_GRACE_MS, newTimer, runOrNull } from '../state/timer.ts';

/** What a caller asks of one relay. */
export interface RelayRequest {
  readonly relay: LiveRelay;
  readonly want: SwitchState | 'TOGGLE';
  readonly forMs: number | null;
  /** `forMs` is added to the run that is under way, and never starts one. */
  readonly addsTime?: boolean;
  /** The run ends by then on the monotonic clock, however late it is sent. */
  readonly endsBy?: number;
  /** See `Timer.isRenewable`. A thermostat's runs always are. */
  readonly isRenewable?: boolean;
}

export function isPlainOff({ want, forMs }: RelayRequest): boolean {
  return want === 'OFF' && forMs === null;
}

/** What is left of the relay's timed run, if it is in one. */
export function runLeftMs(relay: LiveRelay, clock: Clock): number | null {
  const run = runOrNull(relay.timer);
  const leftMs = run && relay.state !== 'OFF' && !relay.isWritten('OFF') ? timeLeft(clock, run.deadline) : 0;
  return leftMs > 0 ? leftMs : null;
}

function pulseSecondsOf({ settings, owner }: LiveRelay): number | null {
  const pressSeconds = owner?.pressSeconds && Math.min(owner.pressSeconds, settings.maxOnSeconds ?? NEVER);
  return settings.pulseSeconds ?? pressSeconds ?? null;
}

/** A caller's request, read in the light of its relay's settings and interlocks. */
export class RelayCommand implements Command, RelayRequest {
  readonly relay: LiveRelay;
  readonly cause: Cause;
  readonly signal: AbortSignal | undefined;
  readonly forMs: number | null;
  readonly addsTime: boolean;
  readonly endsBy: number;
  readonly isRenewable: boolean;
  /** A toggle turns into the state that it decides on, so that it takes effect once. */
  want: RelayRequest['want'];

  constructor(
    request: RelayRequest,
    readonly caller: Caller,
    /** Only a plain OFF has none. */
    readonly claim: Claim | null,
    private readonly interlocks: Interlocks,
    private readonly clock: Clock,
  ) {
    this.relay = request.relay;
    this.want = request.want;
    this.forMs = request.forMs;
    this.addsTime = request.addsTime ?? false;
    this.endsBy = request.endsBy ?? NEVER;
    this.isRenewable = request.isRenewable ?? request.relay.owner?.kind === 'THERMOSTAT';
    this.cause = caller.cause;
    this.signal = caller.signal;
  }

  get isPlainOff(): boolean {
    return this.claim === null;
  }

  readsFirst(): boolean {
    const { relay } = this;
    if (this.isPlainOff) return false;
    // A press cannot be taken back, so it is never written into a line that may have just gone dead.
    const isPress = pulseSecondsOf(relay) !== null || relay.timer?.isPulse === true;
    // An ON that is meant for a relay that is on must not restart one that has just gone off.
    if (this.addsTime || relay.settings.restSeconds !== null || (relay.owner && relay.state === 'ON')) return true;
    // A partner may have been switched elsewhere since the last poll.
    return this.want === 'TOGGLE' || isPress || this.interlocks.covers(relay);
  }

  decide(): Write | null {
    const { relay } = this;
    if (this.want === 'TOGGLE') this.want = this.direction();
    if (this.want === 'OFF') return this.timed('OFF', this.forMs);

    const { maxOnSeconds } = relay.settings;
    const pulseSeconds = pulseSecondsOf(relay);
    if (pulseSeconds !== null) {
      const { timer } = relay;
      // A board that lags, or the copy of an old reply, still shows a pulse that the board has ended itself.
      const isOver = timer?.heldByBoard && timeLeft(this.clock, timer.deadline) <= 0;
      const joinsPulse = relay.state === 'ON' && timer?.isPulse && !isOver;
      return joinsPulse ? null : this.timed('ON', pulseSeconds * 1000, true);
    }
    const { timer } = relay;
    const askedMs = Math.min(this.forMs ?? NEVER, (maxOnSeconds ?? NEVER) * 1000);
    if (askedMs === NEVER) return this.timed('ON', null);
    const now = this.clock.monotonic();
    const runEndsAt = runOrNull(timer)?.deadline.monotonic ?? now;
    if (this.endsBy !== NEVER) {
      const endsBy = Math.min(this.endsBy, latestEnd(relay.data));
      const cutsRunShort = endsBy < (runOrNull(timer)?.deadline.monotonic ?? NEVER);
      return { ...this.timed('ON', Math.max(0, Math.min(askedMs, endsBy - now))), endsBy, cutsRunShort };
    }
    const limit = Math.min(now + (maxOnSeconds ?? NEVER) * 1000, latestEnd(relay.data));
    const endsBy = this.addsTime ? Math.min(runEndsAt + askedMs, limit) : latestEnd(relay.data);
    if (!this.addsTime && now + askedMs <= endsBy) return { ...this.timed('ON', askedMs), endsBy };
    // It has all the time that it may have, and a write could only land after the board has ended the run.
    const isAtLimit = timer !== null && endsBy === latestEnd(relay.data) && endsBy - runEndsAt < BOARD_GRACE_MS;
    return isAtLimit && !this.ownObjection() ? null : { ...this.timed('ON', Math.max(0, endsBy - now)), endsBy };
  }

  objection(): SwitchFailure | null {
    if (!this.claim || isPlainOff(this)) return null;
    const own = this.ownObjection();
    const objection = own ? null : this.interlocks.objection(this.relay, this.caller, this.claim.rank);
    this.claim.waiting = objection !== null;
    return own ?? objection;
  }

  /** Why the relay itself, whatever its partners do, does not take this ON now. */
  ownObjection(): SwitchFailure | null {
    const { relay, clock } = this;
    if (relay.owner && relay.owner.id !== this.caller.ownerId && !isPlainOff(this)) return inUse(relay, relay.owner);
    if (this.want !== 'ON') return null;
    if (clock.monotonic() >= this.endsBy) return superseded(relay);
    if (this.addsTime && relay.state !== 'UNKNOWN' && runLeftMs(relay, clock) === null) return runIsOver(relay);
    return resting(relay, clock);
  }

  private direction(): SwitchState {
    const { relay, claim: own } = this;
    // An earlier ON that still waits counts as done, so that two toggles cancel out.
    const earlier = relay.claims.filter((claim) => own && claim.rank < own.rank);
    // So does an acknowledged write that the board has not had time to show.
    const written = relay.data.pendingWrites.at(-1);
    const isUnshown = written?.acknowledged && written.seen !== 'shown' && this.clock.monotonic() < written.showsBy;
    const state = isUnshown ? written.state : relay.state;
    if (state !== 'ON' && !earlier.some((claim) => claim.waiting && !claim.withdrawn)) return 'ON';
    for (const claim of earlier) claim.withdraw(superseded(relay));
    own?.release();
    return 'OFF';
  }

  private timed(state: SwitchState, ms: number | null, isPulse = false): Write {
    if (ms === null) return { state, timer: null };
    // With more time it is still the same run, which the scene that began it must be able to stop.
    const cause = (this.addsTime && this.relay.timer?.cause) || this.cause;
    const timer = newTimer(state === 'ON' ? 'OFF' : 'ON', deadlineIn(this.clock, ms), cause, isPulse);
    return { state, timer: this.isRenewable ? { ...timer, isRenewable: true } : timer, startsForMs: ms };
  }
}
