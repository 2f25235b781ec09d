import type { BoardId } from './ids.ts';
import type { Patch } from './patch.ts';

/** `<board>:<key>`, such as `shed:temperature`. */
export type SensorId = string;

export const SENSOR_KINDS = [
  'temperature',
  'humidity',
  'moisture',
  'pressure',
  'flow',
  'level',
  'voltage',
  'current',
  'power',
  'energy',
  'frequency',
  'power_factor',
  'other',
] as const;

export type SensorKind = (typeof SENSOR_KINDS)[number];

/** No key looks like a channel or an input, so that an id names one thing. */
export const SENSOR_KEY = /^(?!in\d+$)[a-z][a-z0-9_]{0,31}$/;

/** What a profile says of a sensor, apart from where to read it. */
export interface SensorSpec {
  readonly key: string;
  readonly name: string;
  readonly kind: SensorKind;
  /** Empty for a plain number. */
  readonly unit: string;
  /** The device's resolution, to which values are rounded. */
  readonly decimals: number;
  /** A value beyond these is unknown. */
  readonly min?: number | undefined;
  readonly max?: number | undefined;
}

export interface SensorSettings {
  /** `null` leaves the profile's name. */
  readonly label: string | null;
  readonly group: string | null;
  readonly hidden: boolean;
}

export type SensorEdit = Patch<SensorSettings>;

export const DEFAULT_SENSOR_SETTINGS: SensorSettings = { label: null, group: null, hidden: false };

export interface Sensor extends Omit<SensorSpec, 'name'> {
  readonly id: SensorId;
  readonly boardId: BoardId;
  readonly label: string;
  readonly settings: SensorSettings;
  /** How often it is read. */
  readonly everyMs: number;
  /** `null` is unknown: not read yet, failed, stale or impossible. */
  readonly value: number | null;
  /** When it last had a value. */
  readonly readAt: number | null;
}

export function sensorId(boardId: BoardId, key: string): SensorId {
  return `${boardId}:${key}`;
}

export function roundTo(decimals: number, value: number): number {
  // Adding 0 turns -0 into 0.
  return Number(value.toFixed(decimals)) + 0;
}

/** Such as `21.5 °C`, or `unknown`. */
export function describeValue({ unit, decimals }: Pick<Sensor, 'unit' | 'decimals'>, value: number | null): string {
  return value === null ? 'unknown' : `${value.toFixed(decimals)} ${unit}`.trim();
}
