import { MINUTE_MS } from '../domain/durations.ts';
import { addBucket, type Bucket, floorTo, minuteOf, planRange, type Sample } from '../domain/samples.ts';
import { roundTo, type Sensor, type SensorId } from '../domain/sensor.ts';
import type { Cancel, Clock } from '../util/clock.ts';
import type { Log } from '../util/log.ts';
import type { Part } from '../util/part.ts';
import { SerialQueue } from '../util/serial-queue.ts';
import type { SampleStore, Series } from './ports.ts';
import type { Sensors } from './sensors.ts';

/** Each write costs an SD card some pages, however little it holds. A power cut loses at most this much. */
export const WRITE_EVERY_MS = 15 * MINUTE_MS;
const THIN_EVERY_MS = 60 * MINUTE_MS;
/** Of one sensor, while nothing can be stored. */
export const MOST_UNWRITTEN_MINUTES = 360;
/** A longer silence is the server's own, as when it was frozen, and nothing is known of it. */
const MOST_ROUNDS_HELD = 3;

interface Parts {
  readonly sensors: Pick<Sensors, 'get' | 'read'>;
  readonly store: SampleStore;
  readonly clock: Clock;
  readonly log: Log;
}

interface Unwritten extends Series {
  readonly buckets: Map<number, Bucket>;
}

/** Keeps what the sensors have read. Until one has a value, it sets no timer and writes nothing. */
export class Samples implements Part {
  /** Each sensor's last reading while it has a value, with its monotonic time. */
  private readonly held = new Map<SensorId, { readonly sensor: Sensor; readonly value: number; readonly at: number }>();
  private unwritten = new Map<string, Unwritten>();
  /** A chart waits for a write, so that it finds each minute once: on the disk, or here. */
  private readonly disk = new SerialQueue();
  private readonly stopListening: Cancel;
  private cancelWrite: Cancel | null = null;
  private thinnedAt = Number.NEGATIVE_INFINITY;
  private stopped = false;

  constructor(private readonly parts: Parts) {
    this.stopListening = parts.sensors.read.listen((id) => this.note(id));
  }

  /** Oldest first. A time in which nothing was known has none. */
  find(sensor: Sensor, since: number, until: number, atMost: number): Promise<Sample[]> {
    const { store, clock } = this.parts;
    const now = clock.now();
    // A reading of this very millisecond counts.
    const end = Math.min(until, now + 1);
    if (since >= end) return Promise.resolve([]);
    const range = planRange(since, end, atMost, now);
    const { from, to, width } = range;
    return this.disk.take(async () => {
      const series = seriesOf(sensor);
      const buckets = new Map((await store.find(series, range)).map((bucket) => [bucket.minute, bucket]));
      for (const [minute, bucket] of this.unwritten.get(keyOf(series))?.buckets ?? []) {
        if (minute >= from && minute < to) addBucket(buckets, from + floorTo(width, minute - from), bucket);
      }
      return [...buckets.values()]
        .sort((one, other) => one.minute - other.minute)
        .map(({ minute, min, mean, max }) => ({
          at: minute * MINUTE_MS,
          until: Math.min(Math.min(minute + width, to) * MINUTE_MS, now),
          min,
          mean: roundTo(sensor.decimals, mean),
          max,
        }));
    });
  }

  stop(): Promise<void> {
    this.stopped = true;
    this.stopListening();
    return this.write();
  }

  /** A value counts from its reading until the next, so that a slow poll leaves no gaps and a failed one does. */
  private note(id: SensorId): void {
    const { sensors, clock } = this.parts;
    const [now, at] = [clock.now(), clock.monotonic()];
    const before = this.held.get(id);
    if (before) {
      const from = now - Math.round(at - before.at);
      this.count(before.sensor, before.value, from, Math.min(now, from + MOST_ROUNDS_HELD * before.sensor.everyMs));
    }
    const sensor = sensors.get(id);
    if (!sensor || sensor.value === null) return void this.held.delete(id);
    this.held.set(id, { sensor, value: sensor.value, at });
    this.count(sensor, sensor.value, now, now + 1);
  }

  private count(sensor: Sensor, value: number, from: number, to: number): void {
    for (let minute = minuteOf(from); from < to && minute * MINUTE_MS < to; minute++) {
      const ms = Math.min(to, (minute + 1) * MINUTE_MS) - Math.max(from, minute * MINUTE_MS);
      this.keep(seriesOf(sensor), { minute, min: value, mean: value, max: value, ms });
    }
  }

  private keep(series: Series, bucket: Bucket): void {
    const unwritten = this.unwritten.get(keyOf(series)) ?? { ...series, buckets: new Map<number, Bucket>() };
    const { buckets } = unwritten;
    this.unwritten.set(keyOf(series), unwritten);
    addBucket(buckets, bucket.minute, bucket);
    if (buckets.size > MOST_UNWRITTEN_MINUTES) buckets.delete(Math.min(...buckets.keys()));
    if (!this.stopped) this.cancelWrite ??= this.parts.clock.after(WRITE_EVERY_MS, () => void this.write());
  }

  private write(): Promise<void> {
    this.cancelWrite?.();
    this.cancelWrite = null;
    return this.disk
      .take(() => this.storeUnwritten())
      .catch((error: unknown) => this.parts.log.error('The samples could not be stored', { error }));
  }

  private async storeUnwritten(): Promise<void> {
    const { store, clock } = this.parts;
    const all = [...this.unwritten.values()].map((each) => ({ ...each, buckets: [...each.buckets.values()] }));
    if (all.length === 0) return;
    this.unwritten = new Map();
    const thins = !this.stopped && clock.monotonic() - this.thinnedAt >= THIN_EVERY_MS;
    if (thins) this.thinnedAt = clock.monotonic();
    // Asked for together, they share one commit.
    const [added] = await Promise.all([store.add(all), thins && store.thin(minuteOf(clock.now()))]);
    if (added.ok) return;
    for (const { buckets, ...series } of all) for (const bucket of buckets) this.keep(series, bucket);
  }
}

function seriesOf({ id, unit }: Sensor): Series {
  return { sensorId: id, unit };
}

function keyOf({ sensorId, unit }: Series): string {
  return `${sensorId} ${unit}`;
}
