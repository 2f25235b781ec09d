import * as v from 'valibot';
import {
  CLOSED,
  type CoverCommand,
  type CoverState,
  type CoverStatus,
  type DoorDraft,
  OPEN,
  type SavedCover,
} from '../../domain/cover.ts';
import { loadDeadline, storeDeadline } from '../../domain/deadline.ts';
import { describeDuration } from '../../domain/durations.ts';
import { fail, invalidInput, ok, type Resting } from '../../domain/failures.ts';
import { boardIdOf } from '../../domain/ids.ts';
import type { Caller } from '../../domain/relay.ts';
import { isUnknownOutcome } from '../../domain/unknown-outcome.ts';
import type { Cancel } from '../../util/clock.ts';
import type { CoverDriver, DriverParts, MoveResult } from './driver.ts';
import { readContact } from './obstacles.ts';
import { StoredState } from './stored-state.ts';

/** For a relay that has no pulse of its own. */
export const PRESS_SECONDS = 0.5;

/** After a start, the contact's board gets this long to answer before a trip is judged without it. */
const FIRST_READING_MS = 10_000;

const End = v.picklist([CLOSED, OPEN]);
type End = v.InferOutput<typeof End>;

const StoredTrip = v.object({
  to: End,
  /** `unconfirmed` is a press that may or may not have been made. */
  press: v.picklist(['confirmed', 'unconfirmed', 'fromOutside']),
  /** Its contact has been read open since it began. */
  hasLeft: v.boolean(),
  deadline: v.object({ at: v.number(), leftMs: v.number() }),
});
const Remembered = v.object({ trip: v.nullable(StoredTrip), missed: v.nullable(End) });

/** The travel time after a press, in which another press would stop the door or turn it round. */
interface Trip extends v.InferOutput<typeof StoredTrip> {
  /** Monotonic. */
  readonly endsAt: number;
}

interface Pressing {
  readonly trip: Trip;
  readonly calledOff: AbortController;
  readonly answer: Promise<MoveResult>;
}

/** Presses a door's button only when its contact says that this will take it where it was told to go. */
export class DoorDriver implements CoverDriver {
  private readonly memory: StoredState<v.InferOutput<typeof Remembered>>;
  private trip: Trip | null = null;
  private pressing: Pressing | null = null;
  private missed: End | null;
  /** As it was last reviewed. */
  private seen: { readonly end: End | null; readonly isPressed: boolean } = { end: null, isPressed: true };
  private wasInverted: boolean | undefined;
  private lastRunSeconds: number | null = null;
  private cancelWait: Cancel | null = null;
  private isStopped = false;
  private readonly patientUntil: number;

  constructor(
    public cover: DoorDraft & SavedCover,
    stored: string | null,
    private readonly parts: DriverParts,
  ) {
    this.memory = new StoredState(cover.id, Remembered, stored, parts);
    const { trip = null, missed = null } = this.memory.loaded ?? {};
    this.missed = missed;
    this.patientUntil = parts.clock.monotonic() + FIRST_READING_MS;
    const endsAt = trip ? loadDeadline(parts.clock, trip.deadline).monotonic : 0;
    // A door that was to open may have done so, and have been closed again, while the server was down.
    if (trip) this.trip = { ...trip, endsAt, hasLeft: trip.hasLeft || endsAt <= parts.clock.monotonic() };
  }

  status(): CoverStatus {
    const { trip, lastRunSeconds } = this;
    const { control } = this.parts;
    const { buttonRelayId, closedInputId } = this.cover.door;
    const end = this.contact();
    const told = this.pressing?.trip ?? (trip?.press === 'fromOutside' ? null : trip);
    const answers = (id: string): boolean => control.board(boardIdOf(id))?.stale === false;
    return {
      state: stateOf(end, trip),
      position: trip && end === OPEN ? null : end,
      target: told?.to ?? null,
      reachable: end !== null && answers(closedInputId) && answers(buttonRelayId),
      lastRunSeconds,
      miss: this.describeMiss(end),
    };
  }

  async carryOut({ position }: CoverCommand, caller: Caller): Promise<MoveResult> {
    if (this.isStopped) return fail({ kind: 'Superseded', message: `${this.cover.name} was being changed just then.` });
    this.review();
    const { trip, pressing } = this;
    const end = this.contact();
    const to = (position ?? (end === CLOSED ? OPEN : CLOSED)) as End;
    // A step says "the other way", which is never where it is going already.
    const goesThere = (moving: Trip): boolean => moving.to === position;
    if (pressing) return goesThere(pressing.trip) ? pressing.answer : fail(this.stillMoving(pressing.trip));
    if (trip) return goesThere(trip) && trip.press !== 'unconfirmed' ? ok(null) : fail(this.stillMoving(trip));
    if (end === to) return ok(null);
    if (!this.seen.isPressed) return this.press(to, caller);
    const { name, door } = this.cover;
    const button = this.parts.control.nameOf(door.buttonRelayId);
    return fail(invalidInput('id', `${name} cannot be moved while ${button} is still on. Switch that off first.`));
  }

  review(): void {
    if (this.isStopped) return;
    const { control, clock, announce } = this.parts;
    const before = this.seen;
    const end = this.contact();
    const isPressed = control.relay(this.cover.door.buttonRelayId)?.state !== 'OFF';
    this.seen = { end, isPressed };
    // Inverting the contact changes what it says, although the door has not moved.
    const isInverted = control.input(this.cover.door.closedInputId)?.settings.inverted;
    const isTurned = isInverted !== this.wasInverted;
    this.wasInverted = isInverted;
    // Somebody else has moved it, so a press that still waits would undo that.
    if (end !== before.end) this.callOff();
    if (end !== null && !this.pressing && !isTurned) {
      const isPressFromOutside = control.relay(this.cover.door.buttonRelayId)?.state === 'ON' && !before.isPressed;
      if (before.end === CLOSED && end === OPEN) this.trip ??= this.newTrip(OPEN, 'fromOutside');
      else if (isPressFromOutside && end === OPEN) this.trip ??= this.newTrip(CLOSED, 'fromOutside');
    }
    if (end === this.missed) this.missed = null;
    if (this.trip) this.follow(this.trip, end);
    this.cancelWait?.();
    this.cancelWait = this.trip && clock.after(this.judgedAt(this.trip) - clock.monotonic(), () => this.review());
    void this.remember();
    announce();
  }

  callOff(): void {
    this.pressing?.calledOff.abort(`${this.cover.name} was dealt with by somebody else meanwhile.`);
  }

  forgetMiss(): void {
    this.missed = null;
    this.review();
  }

  edit(cover: SavedCover): void {
    if (cover.door) this.cover = cover;
  }

  stop(): Promise<void> {
    this.isStopped = true;
    this.cancelWait?.();
    this.callOff();
    return this.remember();
  }

  /** OPEN stands for anything but closed. */
  private contact(): End | null {
    const state = readContact(this.parts.control, this.cover.door.closedInputId);
    if (state === 'UNKNOWN') return null;
    return state === 'ON' ? CLOSED : OPEN;
  }

  private press(to: End, caller: Caller): Promise<MoveResult> {
    const { control } = this.parts;
    const { id: ownerId, door } = this.cover;
    const calledOff = new AbortController();
    const signal = AbortSignal.any([calledOff.signal, ...(caller.signal ? [caller.signal] : [])]);
    const trip = this.newTrip(to, 'unconfirmed');
    // Before the press, so that no request after a crash presses into this trip.
    void this.memory.keep({ trip: toStored(trip), missed: this.missed });
    const answer = control
      .setRelay({ id: door.buttonRelayId, state: 'ON' }, { ...caller, signal, ownerId })
      .then((result) => {
        if (result.ok || isUnknownOutcome(result.failure)) {
          this.trip = this.newTrip(to, result.ok ? 'confirmed' : 'unconfirmed');
        }
        return result;
      })
      .finally(() => {
        this.pressing = null;
        this.review();
      });
    this.pressing = { trip, calledOff, answer };
    this.parts.announce();
    return answer;
  }

  private newTrip(to: End, press: Trip['press']): Trip {
    const { clock } = this.parts;
    const endsAt = clock.monotonic() + this.cover.door.travelSeconds * 1000;
    return { to, press, endsAt, hasLeft: false, deadline: storeDeadline(clock, endsAt) };
  }

  private follow(trip: Trip, end: End | null): void {
    const now = this.parts.clock.monotonic();
    const isOurs = trip.press !== 'fromOutside';
    trip.hasLeft ||= end === OPEN;
    if (end === CLOSED && (trip.hasLeft || trip.to === CLOSED)) {
      const tookMs = now - trip.endsAt + trip.deadline.leftMs;
      if (trip.to === CLOSED && isOurs && now <= trip.endsAt) this.lastRunSeconds = Math.round(tookMs / 100) / 10;
      this.trip = null;
      return;
    }
    if (now < this.judgedAt(trip)) return;
    if (isOurs && (trip.to === CLOSED || !trip.hasLeft)) this.missed = trip.to;
    this.trip = null;
  }

  private judgedAt({ endsAt }: Trip): number {
    return this.contact() === null ? Math.max(endsAt, this.patientUntil) : endsAt;
  }

  private stillMoving({ to, press, endsAt }: Trip): Resting {
    const { clock } = this.parts;
    const leftMs = Math.max(1, endsAt - clock.monotonic());
    const moving = `${press === 'unconfirmed' ? 'may still be' : 'is still'} ${to === OPEN ? 'opening' : 'closing'}`;
    const left = describeDuration(Math.ceil(leftMs / 1000) * 1000);
    const message = `${this.cover.name} ${moving}, and a press now could stop it halfway. Try again in ${left}.`;
    return { kind: 'Resting', message, until: Math.ceil(clock.now() + leftMs) };
  }

  private describeMiss(end: End | null): CoverStatus['miss'] {
    const { name, door } = this.cover;
    if (this.missed === null) return null;
    const verb = this.missed === OPEN ? 'open' : 'close';
    if (end === null) {
      return {
        summary: `${name} may not have ${this.missed === OPEN ? 'opened' : 'closed'}.`,
        advice: `It was told to ${verb}, and its contact cannot be read. Go and look.`,
      };
    }
    const look = this.missed === OPEN ? 'Check its power and its contact' : 'Check whether something is in its way';
    return {
      summary: `${name} did not ${verb}.`,
      advice: `It was told to, and was ${this.missed === OPEN ? 'still' : 'not'} closed ${describeDuration(door.travelSeconds * 1000)} later. ${look}. Its button is not pressed again until somebody asks.`,
    };
  }

  private remember(): Promise<void> {
    const trip = this.pressing?.trip ?? this.trip;
    return this.memory.keep({ trip: trip && toStored(trip), missed: this.missed });
  }
}

function toStored({ to, press, hasLeft, deadline }: Trip): v.InferOutput<typeof StoredTrip> {
  return { to, press, hasLeft, deadline };
}

function stateOf(end: End | null, trip: Trip | null): CoverState {
  if (end === null) return 'UNKNOWN';
  // Only its contact can show that a press which was not confirmed has worked.
  const isMoving = trip && (trip.press !== 'unconfirmed' || (trip.to === OPEN && end === OPEN));
  if (isMoving) return trip.to === OPEN ? 'OPENING' : 'CLOSING';
  return end === OPEN ? 'OPEN' : 'CLOSED';
}
