import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import type { Control } from '../../control/control.ts';
import type { Cause, NewEvent } from '../../domain/events.ts';
import {
  type EditConflict,
  fail,
  type InvalidInput,
  invalidInput,
  type NotFound,
  notFound,
  ok,
  type Saved,
} from '../../domain/failures.ts';
import { checkUnused } from '../../domain/in-use.ts';
import type { Caller, OffForOwned } from '../../domain/relay.ts';
import {
  checkTargetFits,
  describeTarget,
  MAX_THERMOSTATS,
  onlyTurnsOff,
  parseThermostat,
  parseThermostatChange,
  type SavedThermostat,
  type Thermostat,
  type ThermostatChange,
  type ThermostatDraft,
  type ThermostatFailure,
  thermostatVersion,
} from '../../domain/thermostat.ts';
import { checkVersion, type IfVersion } from '../../domain/version.ts';
import type { Sensors } from '../../sensors/sensors.ts';
import { batched } from '../../util/batched.ts';
import type { Cancel, Clock } from '../../util/clock.ts';
import type { Log } from '../../util/log.ts';
import { Signal } from '../../util/signal.ts';
import { DisableWriter } from './disable-writer.ts';
import type { GuardRules, ThermostatStore } from './ports.ts';
import { type DriverParts, ThermostatDriver } from './thermostat-driver.ts';
import { listProblems } from './warnings.ts';

export interface ThermostatParts {
  readonly control: Control;
  readonly sensors: Sensors;
  readonly store: ThermostatStore;
  readonly history: { record(event: NewEvent): void };
  readonly clock: Clock;
  readonly log: Log;
}

/** Each holds a sensor's value with a relay that it owns. They show sensors, so they are not for a limited caller. */
export class Thermostats {
  /** The thermostat with that id has been saved or deleted, or anything else that is shown of it has changed. */
  readonly changed: Signal<string>;
  /** One has been saved or deleted. */
  readonly edited: Signal<void>;
  readonly failed: Signal<ThermostatFailure>;
  private readonly drivers = new Map<string, ThermostatDriver>();
  /** Once the whole reading has been applied. */
  private readonly reviewSoon = batched(
    (id: string) => this.review(id),
    (error) => this.parts.log.error('A thermostat could not be followed', { error }),
  );
  private readonly announced = new Map<string, unknown>();
  private readonly setOutsideSchedules = new Set<string>();
  private readonly disableWriter: DisableWriter;
  private findUsers: (id: string) => string[] = () => [];
  private guards: GuardRules | null = null;
  private readonly cancels: Cancel[];

  static async load(parts: ThermostatParts): Promise<Thermostats> {
    const thermostats = new Thermostats(parts);
    for (const each of await parts.store.load()) thermostats.put(each, { awaitsSensor: true });
    return thermostats;
  }

  private constructor(private readonly parts: ThermostatParts) {
    const { control, sensors, store, clock, log } = parts;
    this.changed = new Signal(log);
    this.edited = new Signal(log);
    this.failed = new Signal(log);
    this.disableWriter = new DisableWriter(store, clock);
    this.cancels = [
      control.relayChanged.listen((id) => {
        const owner = control.relay(id)?.owner;
        if (owner?.kind === 'THERMOSTAT') this.reviewSoon(owner.id);
      }),
      control.healthChanged.listen(() => this.reviewAll()),
      control.boardsChanged.listen(() => this.reviewAll()),
      // Names, pumps and interlocks.
      control.events.listen(({ kind }) => kind === 'SETTINGS_CHANGED' && this.reviewAll()),
      control.offForOwned.listen((off) => this.obey(off)),
      sensors.read.listen((sensorId) => this.noteSensor(sensorId, { wasRead: true })),
      sensors.changed.listen((sensorId) => this.noteSensor(sensorId, { wasRead: false })),
    ];
  }

  /** Once control has read the boards. Until then none switches. */
  begin(guards: GuardRules): void {
    this.guards = guards;
    this.reviewAll();
  }

  /** Oldest first. */
  list(): Thermostat[] {
    return [...this.drivers.values()].map((driver) => this.view(driver));
  }

  get(id: string): Thermostat | null {
    const driver = this.drivers.get(id);
    return driver ? this.view(driver) : null;
  }

  /** As it was saved, for a fraction of the cost of `get`. */
  saved(id: string): SavedThermostat | null {
    return this.drivers.get(id)?.thermostat ?? null;
  }

  allSaved(): SavedThermostat[] {
    return [...this.drivers.values()].map(({ thermostat }) => thermostat);
  }

  /** `null` while the server has only just started, and has yet to hear of the sensor. */
  isSensorLost(id: string): boolean | null {
    const driver = this.drivers.get(id);
    return driver?.awaitsSensor ? null : (driver?.isSensorLost ?? false);
  }

  /** Its relay is off, and the value is where it should be. */
  isSatisfied(id: string): boolean {
    const driver = this.drivers.get(id);
    return driver?.status().state === 'IDLE' && !driver.wantsToRun;
  }

  /** Since the server started. */
  wasSetOutsideSchedules(id: string): boolean {
    return this.setOutsideSchedules.has(id);
  }

  /** A value in the unit of its sensor, such as `18.5 °C`. */
  describeTarget(id: string, target: number): string {
    return describeTarget(this.parts.sensors.get(this.saved(id)?.sensorId ?? ''), target);
  }

  /** Why this change does not fit its thermostat. `path` leads to it, such as `action.thermostat.`. */
  checkChange({ id, target = null }: ThermostatChange, path = ''): NotFound | InvalidInput | null {
    const thermostat = this.saved(id);
    if (!thermostat) return notFound('thermostat', id);
    return target === null
      ? null
      : checkTargetFits(this.parts.sensors.get(thermostat.sensorId), target, `${path}target`);
  }

  /** No thermostat is deleted while this names something that uses it, such as `the schedule "Night"`. */
  keepWhileUsedBy(findUsers: (id: string) => string[]): void {
    this.findUsers = findUsers;
  }

  /** Turning it off waits for no other edit, and holds even if the disk fails. */
  async set(typed: ThermostatChange, caller: Caller): Saved<Thermostat> {
    const change = parseThermostatChange(typed);
    if (!change.ok) return change;
    const { id, target, enabled } = change.value;
    const driver = this.drivers.get(id);
    const mistake = this.checkChange(change.value);
    if (mistake || !driver) return fail(mistake ?? notFound('thermostat', id));
    if (enabled === false) {
      const [stored] = await Promise.all([this.disable(driver, caller.cause), driver.halt(caller.cause)]);
      if (!stored.ok) return stored;
    }
    if (onlyTurnsOff(change.value)) return ok(this.view(driver));
    const offsBefore = this.disableWriter.countFor(id);
    return this.parts.control.takeEditTurn(async (): Saved<Thermostat> => {
      const old = this.saved(id);
      if (!old) return fail(notFound('thermostat', id));
      const next = { ...old, target: target ?? old.target, enabled: enabled ?? old.enabled };
      const changes = [
        next.enabled !== old.enabled && `turned ${next.enabled ? 'on' : 'off'}`,
        next.target !== old.target && `set to ${this.describeTarget(id, next.target)}`,
      ].filter(Boolean);
      if (changes.length === 0) return ok(this.get(id) ?? this.view(driver));
      return this.commit(next, offsBefore, changes.join(' and '), caller);
    });
  }

  /** Without an id, it makes a new one. */
  save(
    id: string | null,
    input: ThermostatDraft,
    caller: Caller,
    ifVersion?: IfVersion,
  ): Saved<Thermostat, EditConflict> {
    const offsBefore = this.disableWriter.countFor(id ?? '');
    return this.parts.control.takeEditTurn(async (): Saved<Thermostat, EditConflict> => {
      const old = id === null ? null : this.saved(id);
      if (id !== null && !old) return fail(notFound('thermostat', id));
      const conflict = old && checkVersion('thermostat', thermostatVersion(old), ifVersion);
      if (conflict) return fail(conflict);
      if (!old && this.drivers.size >= MAX_THERMOSTATS) {
        return fail(invalidInput('input', `There can be at most ${MAX_THERMOSTATS} thermostats.`));
      }
      const draft = parseThermostat(input);
      if (!draft.ok) return draft;
      const thermostat = { id: id ?? randomUUID(), ...draft.value };
      const mistake = this.findMistake(thermostat, old);
      if (mistake) return fail(mistake);
      const saved = await this.commit(thermostat, offsBefore, old ? 'changed' : 'created', caller);
      if (saved.ok) this.edited.emit();
      return saved;
    });
  }

  /** Its relay is switched off, and is a plain one again. */
  delete(id: string, caller: Caller): Saved<string> {
    const { control, store } = this.parts;
    return control.takeEditTurn(async (): Saved<string> => {
      const driver = this.drivers.get(id);
      if (!driver) return fail(notFound('thermostat', id));
      const inUse = checkUnused('thermostat', this.findUsers(id));
      if (inUse) return fail(inUse);
      const stored = await store.delete(id);
      if (!stored.ok) return stored;
      await this.release(driver, caller);
      this.drivers.delete(id);
      this.announced.delete(id);
      this.disableWriter.forget(id);
      this.changed.emit(id);
      this.record(driver.thermostat, 'deleted', caller.cause);
      this.setOutsideSchedules.delete(id);
      this.edited.emit();
      return ok(id);
    });
  }

  /** Before control stops. A plain OFF that still comes is stored all the same. */
  halt(): void {
    this.guards = null;
    for (const driver of this.drivers.values()) driver.stop();
  }

  async stop(): Promise<void> {
    this.halt();
    for (const cancel of this.cancels) cancel();
    await this.disableWriter.stop();
  }

  /** What is gone from the settings may stay, so that such a thermostat can still be renamed. */
  private findMistake(thermostat: SavedThermostat, old: SavedThermostat | null): NotFound | InvalidInput | null {
    const { id, sensorId, relayId, target } = thermostat;
    const sensor = this.parts.sensors.get(sensorId);
    if (!sensor && sensorId !== old?.sensorId) return { ...notFound('sensor', sensorId), field: 'sensorId' };
    const unownable = relayId === old?.relayId ? null : this.parts.control.checkOwnable(relayId, id, 'relayId');
    return unownable ?? checkTargetFits(sensor, target, 'target');
  }

  private async commit(wanted: SavedThermostat, offsBefore: number, what: string, caller: Caller): Saved<Thermostat> {
    const { id, relayId } = wanted;
    const stored = await this.parts.store.save(wanted);
    if (!stored.ok) return stored;
    const old = this.drivers.get(id);
    if (old && old.thermostat.relayId !== relayId) await this.release(old, caller);
    // An OFF that came after this edit was asked for is the later word.
    const isOvertaken = this.disableWriter.countFor(id) !== offsBefore;
    const driver = this.put({ ...wanted, enabled: wanted.enabled && !isOvertaken }, { awaitsSensor: false });
    if (isOvertaken) void this.disableWriter.store(id);
    else this.disableWriter.callOff(id);
    this.record(wanted, what, caller.cause);
    if (!driver.thermostat.enabled) await driver.halt(caller.cause);
    driver.review();
    return ok(this.view(driver));
  }

  private put(thermostat: SavedThermostat, start: { awaitsSensor: boolean }): ThermostatDriver {
    const { id, name, relayId, enabled } = thermostat;
    const old = this.drivers.get(id);
    const kept = old?.thermostat.relayId === relayId ? old : null;
    const driver = kept ?? new ThermostatDriver(thermostat, this.partsFor(id), start);
    kept?.edit(thermostat);
    this.drivers.set(id, driver);
    this.parts.control.setOwner(relayId, { kind: 'THERMOSTAT', id, name, enabled, storesOffs: true });
    this.reviewSoon(id);
    return driver;
  }

  private partsFor(id: string): DriverParts {
    const { control, sensors, history, clock } = this.parts;
    const tell = (describe: (name: string, relay: string) => Omit<ThermostatFailure, 'id'>): void => {
      const thermostat = this.saved(id);
      if (thermostat) this.failed.emit({ id, ...describe(thermostat.name, control.nameOf(thermostat.relayId)) });
    };
    return {
      ...this.parts,
      guards: () => this.guards,
      reviewSoon: () => this.reviewSoon(id),
      onFailure: (message) =>
        tell((name, relay) => ({
          summary: `The thermostat "${name}" cannot switch ${relay} on.`,
          advice: `${message} It keeps trying.`,
        })),
      // The problem is gone by morning if the sensor is back. The relay's own event is for guests too, so it cannot say why.
      onSensorLost: () => {
        const { name = '', sensorId = '' } = this.saved(id) ?? {};
        const message = `The thermostat ${name} ended its run, because ${sensors.nameOf(sensorId)} could not be read.`;
        history.record({ at: clock.now(), kind: 'RUN_SKIPPED', cause: { kind: 'THERMOSTAT', name }, message });
      },
      onLimit: (length) => {
        const driver = this.drivers.get(id);
        if (driver) void this.disable(driver, { kind: 'TIMER' }, ', because its relay has had its longest on-time');
        tell((name, relay) => ({
          summary: `The thermostat "${name}" has turned itself off.`,
          advice: `${relay} was on for its longest on-time of ${length}, and the target was not reached. Look for the cause, and turn the thermostat on again. With a rest time for ${relay}, it would rest and go on.`,
        }));
      },
    };
  }

  private async release(driver: ThermostatDriver, { cause }: Caller): Promise<void> {
    driver.stop();
    await driver.halt(cause);
    this.parts.control.setOwner(driver.thermostat.relayId, null);
  }

  /** An interlock or a guard keeps the relay off only for as long as its reason lasts. Any other OFF is meant to stay. */
  private obey({ relayId, owner, cause }: OffForOwned): void {
    const driver = this.drivers.get(owner.id);
    if (!driver) return;
    const isByGuard = cause.kind === 'RULE' && this.guards?.isGuard(relayId, cause.name ?? '');
    if (!isByGuard && cause.kind !== 'INTERLOCK' && cause.kind !== 'TIMER') {
      void this.disable(driver, cause, ', because its relay was switched off');
    }
    driver.giveWay();
  }

  private disable(driver: ThermostatDriver, cause: Cause, because = ''): Saved<void> {
    const { thermostat } = driver;
    this.disableWriter.note(thermostat.id);
    if (!thermostat.enabled) return this.disableWriter.settled(thermostat.id);
    this.put({ ...thermostat, enabled: false }, { awaitsSensor: false });
    const stored = this.disableWriter.store(thermostat.id);
    this.record(thermostat, `turned off${because}`, cause);
    return stored;
  }

  private view(driver: ThermostatDriver): Thermostat {
    const { thermostat, value, isSensorLost } = driver;
    const problem = listProblems(this.parts, thermostat, isSensorLost).join(' ') || null;
    return { ...thermostat, ...driver.status(), value, problem };
  }

  private noteSensor(sensorId: string, { wasRead }: { wasRead: boolean }): void {
    for (const [id, driver] of this.drivers) {
      if (driver.thermostat.sensorId !== sensorId) continue;
      if (wasRead) driver.sensorWasRead();
      this.reviewSoon(id);
    }
  }

  private reviewAll(): void {
    for (const id of this.drivers.keys()) this.reviewSoon(id);
  }

  private review(id: string): void {
    this.drivers.get(id)?.review();
    this.announce(id);
  }

  private announce(id: string): void {
    const shown = [this.get(id), this.isSensorLost(id)];
    if (!this.drivers.has(id) || isDeepStrictEqual(shown, this.announced.get(id))) return;
    this.announced.set(id, shown);
    this.changed.emit(id);
  }

  private record({ id, name }: SavedThermostat, what: string, cause: Cause): void {
    if (cause.kind !== 'SCHEDULE') this.setOutsideSchedules.add(id);
    const message = `The thermostat ${name} was ${what}.`;
    this.parts.history.record({ at: this.parts.clock.now(), kind: 'SETTINGS_CHANGED', cause, message });
  }
}
