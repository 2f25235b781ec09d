import type { Reading } from '../../domain/events.ts';
import type { SwitchFailure } from '../../domain/failures.ts';
import type { RelayId } from '../../domain/ids.ts';
import type { SavedPump } from '../../domain/pump.ts';
import type { Caller } from '../../domain/relay.ts';
import { NEVER } from '../../util/clock.ts';
import { isPlainOff, type RelayCommand, type RelayRequest } from '../commands/relay-command.ts';
import type { BoardPort } from '../ports.ts';
import type { BoardQueue } from '../queue/board-queue.ts';
import type { Outcome } from '../queue/command.ts';
import { unreachable } from '../queue/switch-failures.ts';
import type { Claim } from '../state/claim.ts';
import type { LiveRelay } from '../state/live-relay.ts';
import { type DriverParts, PumpDriver, type StartFailure } from './pump-driver.ts';
import { Zones } from './zones.ts';

/** A zone closes after this long even if its pump is not confirmed off. */
const PUMP_FIRST_MS = 1000;
const NOTHING_TO_DO = (): void => {};

export type OnAnswer = (outcome?: Outcome) => void;

interface Parts extends Omit<DriverParts, 'zones' | 'mayStart' | 'guardOf' | 'hadNoEffect'> {
  queueOf(board: BoardPort): BoardQueue;
}

/** The pumps in force. Commands and timers tell it what they are about to do to a zone, so that the pump can go first. */
export class Pumps {
  hadNoEffect: DriverParts['hadNoEffect'] = () => false;
  private readonly drivers = new Map<string, PumpDriver>();
  private byZone = new Map<RelayId, PumpDriver[]>();
  private readonly zones: Zones;
  private guardOf: DriverParts['guardOf'] | null = null;

  constructor(private readonly parts: Parts) {
    const { live } = parts;
    this.zones = new Zones(live);
    live.readings.listen((reading) => this.noteReading(reading));
    live.relayChanged.listen((id) => {
      this.driverOf(id)?.reviewSoon();
      for (const driver of this.byZone.get(id) ?? []) driver.reviewSoon();
    });
    live.offForOwned.listen(({ owner, cause }) => this.drivers.get(owner.id)?.toldToStop(cause));
    live.healthChanged.listen(() => this.reviewAll());
    live.boardsChanged.listen(() => this.reviewAll());
  }

  get all(): SavedPump[] {
    return [...this.drivers.values()].map(({ pump }) => pump);
  }

  keptOffBecause(id: string): string | null {
    return this.drivers.get(id)?.keptOffBecause ?? null;
  }

  /** Until then it stops pumps, and starts none. */
  start(guardOf: DriverParts['guardOf']): void {
    this.guardOf = guardOf;
    this.reviewAll();
  }

  stop(): void {
    for (const driver of this.drivers.values()) driver.stop();
  }

  put(pump: SavedPump): void {
    const old = this.drivers.get(pump.id);
    if (old?.pump.relayId === pump.relayId) old.pump = pump;
    else {
      if (old) this.letGo(old);
      const guardOf = (id: RelayId): string | null => this.guardOf?.(id) ?? null;
      const hadNoEffect = (id: RelayId): boolean => this.hadNoEffect(id);
      const parts = { ...this.parts, zones: this.zones, guardOf, hadNoEffect, mayStart: () => this.guardOf !== null };
      this.drivers.set(pump.id, new PumpDriver(pump, parts));
    }
    this.parts.live.setOwner(pump.relayId, { kind: 'PUMP', id: pump.id, name: pump.name, enabled: true });
    this.index();
  }

  remove(id: string): void {
    const driver = this.drivers.get(id);
    if (driver) this.letGo(driver);
    this.drivers.delete(id);
    this.index();
  }

  /** To be called before the commands of one request join their queues. Gives what to call with each one's answer. */
  announce(commands: readonly RelayCommand[]): OnAnswer[] {
    const onAnswers = commands.map((command) => {
      const driver = this.driverOf(command.relay.id);
      return driver ? (): void => driver.reviewSoon() : this.expect(command, command.claim);
    });
    for (const command of commands) this.letPumpsGoFirst(command);
    return onAnswers;
  }

  /** The same for the end of a timed run. Its pump has usually stopped by then. */
  announceEndOfRun(relay: LiveRelay): () => void {
    const request = { relay, want: 'OFF', forMs: null } as const;
    const onAnswer = this.expect(request, null);
    this.letPumpsGoFirst(request);
    return () => onAnswer();
  }

  /** Whether an ON for this relay has to wait for a pump that goes first. */
  waitsForPump({ relay, want, claim: own }: RelayCommand): boolean {
    const callsOffAnother = want === 'TOGGLE' && relay.claims.some((each) => each !== own && isWaiting(each));
    return want !== 'OFF' && !callsOffAnother && relay.state !== 'ON' && this.leadersOf(relay).length > 0;
  }

  /** Resolves when the zone's pumps have run for as long as they go first. If one fails, the claim is withdrawn. */
  async startAheadOf(command: RelayCommand, claim: Claim): Promise<void> {
    if (claim.withdrawn || !this.waitsForPump(command)) return;
    const { relay, caller } = command;
    const { clock } = this.parts.live;
    // Its pump would run for nothing.
    if (relay.board.health.status === 'UNHEALTHY') {
      return claim.withdraw(unreachable(relay.board, 'It is not answering.'));
    }
    const leaders = this.leadersOf(relay);
    const giveUp = (failure: StartFailure): void => claim.withdraw(notOpened(relay, failure, caller));
    const tooLate = (): void => giveUp({ message: 'Its pump did not start in time.', failure: null });
    const limitMs = Math.max(...leaders.map(({ longestStartMs }) => longestStartMs));
    const tooLateAt = clock.monotonic() + limitMs;
    const cancel = clock.after(limitMs, tooLate);
    await claim.until(Promise.all(leaders.map((driver) => driver.lead(claim, caller.cause, giveUp))));
    cancel();
    // After a freeze, the pump's answer may be handled before that timer.
    if (clock.monotonic() > tooLateAt) tooLate();
    const leftMs = Math.max(...leaders.map(({ leadEndsAt }) => leadEndsAt)) - clock.monotonic();
    if (leftMs > 0 && !claim.withdrawn) await relay.waitOutDeadTime(claim, leftMs);
  }

  private letPumpsGoFirst(request: RelayRequest): void {
    const { relay } = request;
    const drivers = this.byZone.get(relay.id);
    if (!drivers || closesInMs(request) === NEVER || relay.data.lastKnownState === 'OFF') return;
    const stopping = drivers.flatMap((driver) => driver.stopsInTime() ?? []);
    if (stopping.length > 0) this.parts.queueOf(relay.board).hold(relay, Promise.all(stopping), PUMP_FIRST_MS);
  }

  /** From now until its answer, the zone counts as the request may leave it. */
  private expect(request: RelayRequest, claim: Claim | null): OnAnswer {
    const { relay } = request;
    const drivers = this.byZone.get(relay.id);
    if (!drivers) return NOTHING_TO_DO;
    const closing = { relay, at: this.parts.live.clock.monotonic() + closesInMs(request) };
    this.zones.closings.add(closing);
    for (const driver of drivers) driver.reviewSoon();
    return (outcome) => {
      this.zones.closings.delete(closing);
      if (outcome?.ok === false && isPlainOff(request) && relay.state !== 'OFF') this.zones.noteFailedOff(relay.id);
      if (outcome?.ok && outcome.value.state === 'ON') this.zones.noteConfirmedOn(relay.id);
      for (const driver of drivers) {
        if (claim) driver.leadEnded(claim);
        driver.reviewSoon();
      }
    };
  }

  private noteReading(reading: Reading): void {
    const id = reading.id as RelayId;
    this.driverOf(id)?.pumpWasRead(reading);
    const drivers = this.byZone.get(id);
    if (drivers && this.zones.noteReading(reading)) for (const driver of drivers) driver.zoneOpened(reading.cause);
  }

  private driverOf(id: RelayId): PumpDriver | undefined {
    const owner = this.parts.live.ownerOf(id);
    return owner ? this.drivers.get(owner.id) : undefined;
  }

  private leadersOf({ id }: LiveRelay): PumpDriver[] {
    return this.byZone.get(id)?.filter(({ pump }) => pump.startAfterSeconds < 0) ?? [];
  }

  private letGo(driver: PumpDriver): void {
    this.parts.live.setOwner(driver.pump.relayId, null);
    driver.letGo();
  }

  private index(): void {
    this.byZone = new Map();
    for (const driver of this.drivers.values()) {
      for (const id of driver.pump.zoneIds) this.byZone.set(id, [...(this.byZone.get(id) ?? []), driver]);
    }
    this.zones.watchOnly(this.byZone.keys());
    this.reviewAll();
  }

  private reviewAll(): void {
    for (const driver of this.drivers.values()) driver.reviewSoon();
  }
}

/** A toggle finds its direction only at its turn, and a timed ON may cut a longer run short. */
function closesInMs({ want, forMs, addsTime }: RelayRequest): number {
  if (want !== 'ON') return 0;
  return addsTime ? NEVER : (forMs ?? NEVER);
}

function isWaiting({ waiting, withdrawn }: Claim): boolean {
  return waiting && !withdrawn;
}

/** A caller with a limited reach learns nothing of the pump, or of what is in its way. */
function notOpened(zone: LiveRelay, { message, failure }: StartFailure, caller: Caller): SwitchFailure {
  // The zone's own ON would have met the same, and a schedule then waits for the board.
  if (failure?.kind === 'DeviceUnreachable' && failure.boardId === zone.board.spec.id) return failure;
  return { kind: 'PumpNotStarted', message: caller.relayIds ? `The pump of ${zone.name} did not start.` : message };
}
