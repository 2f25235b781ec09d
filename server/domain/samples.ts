import { MINUTE_MS } from './durations.ts';

const DAY = 24 * 60;

/** What a sensor read from `at` to `until`. */
export interface Sample {
  readonly at: number;
  readonly until: number;
  readonly min: number;
  readonly mean: number;
  readonly max: number;
}

/** A sample as it is kept: `minute` counts from 1970, and `ms` is how long the value was known, by which means are weighted. */
export interface Bucket {
  readonly minute: number;
  readonly min: number;
  readonly mean: number;
  readonly max: number;
  readonly ms: number;
}

export interface Resolution {
  /** In minutes. Each is a multiple of those before it. */
  readonly step: number;
  /** How many steps are kept. */
  readonly kept: number;
}

const COARSEST: Resolution = { step: 360, kept: 5 * 366 * 4 };

/** Every reading goes into each of these, so that thinning is only deleting. They are few, since each backup copies them. */
export const RESOLUTIONS: readonly Resolution[] = [
  { step: 1, kept: 2 * DAY },
  { step: 10, kept: (10 * DAY) / 10 },
  { step: 60, kept: (100 * DAY) / 60 },
  COARSEST,
];

/** The buckets of one step from the minute `from` to before `to`, joined into samples of `width` minutes. */
export interface SampleRange {
  readonly step: number;
  readonly from: number;
  readonly to: number;
  readonly width: number;
}

export function floorTo(step: number, minute: number): number {
  return Math.floor(minute / step) * step;
}

export function minuteOf(ms: number): number {
  return Math.floor(ms / MINUTE_MS);
}

/** Samples begin at multiples of their width, so that a chart keeps its shape as time passes. */
export function planRange(since: number, until: number, atMost: number, now: number): SampleRange {
  const [first, end] = [minuteOf(since), Math.ceil(until / MINUTE_MS)];
  // One sample is set aside for the part of a width that lies before `since`.
  const wanted = (end - first) / Math.max(1, atMost - 1);
  const stillKept = RESOLUTIONS.filter(({ step, kept }) => minuteOf(now) - first < step * kept);
  const { step } = stillKept.findLast((each) => each.step <= wanted) ?? stillKept[0] ?? COARSEST;
  const inSteps = (minutes: number): number => Math.max(1, Math.ceil(minutes / step)) * step;
  const from = floorTo(atMost > 1 ? inSteps(wanted) : step, first);
  return { step, from, to: from + inSteps(end - from), width: inSteps(atMost > 1 ? wanted : end - from) };
}

/** Joins the bucket with the one that begins at `minute`, or puts it there. */
export function addBucket(buckets: Map<number, Bucket>, minute: number, bucket: Bucket): void {
  const other = buckets.get(minute) ?? { ...bucket, ms: 0 };
  const ms = other.ms + bucket.ms;
  const mean = other.mean + ((bucket.mean - other.mean) * bucket.ms) / ms;
  buckets.set(minute, { minute, min: Math.min(other.min, bucket.min), mean, max: Math.max(other.max, bucket.max), ms });
}
