import { checkSeconds } from './durations.ts';
import { fail, type InvalidInput, invalidInput, ok, type Result } from './failures.ts';
import { type RelayId, toRelayId } from './ids.ts';
import { NAME_MAX_LENGTH, parseLabel } from './labels.ts';
import { checkRange } from './range.ts';
import { describeValue, roundTo, type Sensor, type SensorId } from './sensor.ts';
import { versionOf } from './version.ts';

export const MAX_THERMOSTATS = 50;
export const MIN_FAIL_SAFE_SECONDS = 5;
export const MAX_FAIL_SAFE_SECONDS = 3600;
export const DEFAULT_FAIL_SAFE_SECONDS = 120;
export const DEFAULT_HYSTERESIS = 0.5;
const LARGEST_TARGET = 1_000_000;
/** More than any sensor has, and few enough that 20.1 less 0.3 is 19.8. */
const EXACT_DECIMALS = 6;

export type ThermostatMode = 'RAISE' | 'LOWER';
export type ThermostatState = 'RUNNING' | 'IDLE' | 'WAITING' | 'SENSOR_LOST' | 'OFF' | 'UNKNOWN';

export interface ThermostatDraft {
  readonly name: string;
  readonly sensorId: SensorId;
  readonly relayId: RelayId;
  readonly mode: ThermostatMode;
  readonly target: number;
  readonly hysteresis: number;
  readonly failSafeSeconds: number;
  readonly enabled: boolean;
}

export interface SavedThermostat extends ThermostatDraft {
  readonly id: string;
}

export interface Thermostat extends SavedThermostat {
  readonly state: ThermostatState;
  /** `null` while the sensor is unknown. */
  readonly value: number | null;
  /** Why it is WAITING, as a sentence. */
  readonly waitReason: string | null;
  readonly problem: string | null;
}

/** What is left out stays as it is. */
export interface ThermostatChange {
  readonly id: string;
  readonly target?: number | null | undefined;
  readonly enabled?: boolean | null | undefined;
}

/** It has stopped holding its value, although its sensor works. */
export interface ThermostatFailure {
  readonly id: string;
  readonly summary: string;
  readonly advice: string;
}

export function thermostatVersion(thermostat: ThermostatDraft): string {
  const { name, sensorId, relayId, mode, target, hysteresis, failSafeSeconds, enabled } = thermostat;
  return versionOf({ name, sensorId, relayId, mode, target, hysteresis, failSafeSeconds, enabled });
}

/** The value at which it comes on. It goes off at its target. */
export function comesOnAt({ mode, target, hysteresis }: ThermostatDraft): number {
  return roundTo(EXACT_DECIMALS, mode === 'RAISE' ? target - hysteresis : target + hysteresis);
}

/** Between its two values it goes on as it was. */
export function isNeeded(thermostat: ThermostatDraft, value: number, wasNeeded: boolean): boolean {
  const sign = thermostat.mode === 'RAISE' ? 1 : -1;
  if (sign * value >= sign * thermostat.target) return false;
  return wasNeeded || sign * value <= sign * comesOnAt(thermostat);
}

/** It can only end a run, so it passes pauses and limits as a plain OFF does. */
export function onlyTurnsOff({ target = null, enabled }: Omit<ThermostatChange, 'id'>): boolean {
  return enabled === false && target === null;
}

/** In the sensor's unit, and never rounded: a target may be finer than the sensor. */
export function describeTarget(sensor: Pick<Sensor, 'unit' | 'decimals'> | null, target: number): string {
  if (!sensor) return String(target);
  return roundTo(sensor.decimals, target) === target
    ? describeValue(sensor, target)
    : `${target} ${sensor.unit}`.trim();
}

export function parseThermostat(typed: ThermostatDraft): Result<ThermostatDraft, InvalidInput> {
  const { sensorId, mode, target, hysteresis, failSafeSeconds, enabled } = typed;
  const name = parseLabel(typed.name, 'name', NAME_MAX_LENGTH);
  if (!name.ok) return name;
  const mistake =
    checkRange(target, 'target', -LARGEST_TARGET, LARGEST_TARGET) ??
    checkRange(hysteresis, 'hysteresis', 0, LARGEST_TARGET) ??
    checkSeconds(failSafeSeconds, 'failSafeSeconds', MIN_FAIL_SAFE_SECONDS, MAX_FAIL_SAFE_SECONDS);
  if (mistake) return fail(mistake);
  const relayId = toRelayId(typed.relayId);
  return ok({ name: name.value, sensorId, relayId, mode, target, hysteresis, failSafeSeconds, enabled });
}

/** What can be judged without its thermostat. `path` leads to it, such as `action.thermostat.`. */
export function parseThermostatChange(typed: ThermostatChange, path = ''): Result<ThermostatChange, InvalidInput> {
  const { id, target = null, enabled = null } = typed;
  if (target === null && enabled === null) {
    return fail(invalidInput(`${path}target`, 'Give a target, or say whether the thermostat is on, or both.'));
  }
  const mistake = target === null ? null : checkRange(target, `${path}target`, -LARGEST_TARGET, LARGEST_TARGET);
  return mistake ? fail(mistake) : ok({ id, target, enabled });
}

/** A target that the sensor can never show would keep the relay on for ever. */
export function checkTargetFits(sensor: Sensor | null, target: number, field: string): InvalidInput | null {
  const { min, max } = targetRange(sensor);
  if (!sensor || (target >= min && target <= max)) return null;
  return invalidInput(field, `The target must be from ${min} to ${`${max} ${sensor.unit}`.trim()}.`);
}

export function targetRange(sensor: Sensor | null): { min: number; max: number } {
  const [least, most] = sensor?.unit === '%' ? [0, 100] : [-LARGEST_TARGET, LARGEST_TARGET];
  return { min: Math.max(least, sensor?.min ?? least), max: Math.min(most, sensor?.max ?? most) };
}
