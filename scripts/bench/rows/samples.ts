import { statSync } from 'node:fs';
import { join } from 'node:path';
import { DAY_MS, MINUTE_MS } from '../../../server/domain/durations.ts';
import { DEFAULT_SENSOR_SETTINGS, roundTo, type Sensor, type SensorId } from '../../../server/domain/sensor.ts';
import { Samples } from '../../../server/sensors/samples.ts';
import { createSampleStore } from '../../../server/store/sample-store.ts';
import { Signal } from '../../../server/util/signal.ts';
import { log, openBenchDatabase } from '../database.ts';
import { createLeapingClock } from '../leaping-clock.ts';
import { type Line, under } from '../report.ts';
import { median } from '../statistics.ts';
import { bytesHandedToKernel } from '../usage.ts';
import type { Row } from './row.ts';

const START = Date.parse('2027-01-01T00:00:00Z');
const SENSORS = 20;
const POINTS = 300;
const REPEATS = 5;
/** What is stored does not depend on how often a sensor is read, so most of the year is read seldom to save time. */
const EVERY_MS = { atFirst: 15 * MINUTE_MS, lately: MINUTE_MS };
const LATELY_DAYS = 3;

export const sampleCharts: Row = {
  title: 'A year of 20 sensors',
  measure: (stage, size) => measureSamples(join(stage.folder(), 'relaydeck.db'), size(365)),
};

async function measureSamples(path: string, days: number): Promise<Line[]> {
  const database = await openBenchDatabase(path);
  const clock = createLeapingClock(START);
  const ids = Array.from({ length: SENSORS }, (_, index) => `greenhouse:temperature_${index + 1}`);
  const get = (id: SensorId): Sensor => sensorAt(id, clock.now());
  const read = new Signal<SensorId>(log);
  const samples = new Samples({ sensors: { get, read }, store: createSampleStore(database), clock, log });
  const chart = (spanDays: number): Promise<unknown[]> =>
    samples.find(get(ids[7] ?? ''), clock.now() - spanDays * DAY_MS, clock.now(), POINTS);

  async function runUntil(day: number, everyMs: number): Promise<void> {
    while (clock.now() < START + day * DAY_MS) {
      for (const id of ids) read.emit(id);
      clock.leap(everyMs);
      // A chart waits for the write that may have begun.
      await chart(1 / 1440);
    }
  }

  await runUntil(days - LATELY_DAYS, EVERY_MS.atFirst);
  const before = bytesHandedToKernel(process.pid);
  await runUntil(days, EVERY_MS.lately);
  const writtenPerDay = (bytesHandedToKernel(process.pid) - before) / LATELY_DAYS;

  const charts: Line[] = [];
  for (const [name, spanDays] of Object.entries({ day: 1, week: 7, month: 31, year: 365 })) {
    const times: number[] = [];
    while (times.length < REPEATS) {
      const began = performance.now();
      if ((await chart(spanDays)).length < 20) throw new Error(`The chart of a ${name} is nearly empty`);
      times.push(performance.now() - began);
    }
    charts.push({ name: `The chart of a ${name}`, value: median(times), unit: 'ms', goal: under(50) });
  }
  await samples.stop();
  await database.close();
  return [
    { name: `File after ${days} days`, value: statSync(path).size / 1e6, unit: 'MB', goal: under(50) },
    { name: 'Written in a day', value: writtenPerDay / 1e6, unit: 'MB', goal: under(25) },
    ...charts,
  ];
}

function sensorAt(id: SensorId, now: number): Sensor {
  const value = roundTo(1, 15 + 10 * Math.sin((2 * Math.PI * now) / DAY_MS) + Math.random());
  const spec = { key: 'temperature', kind: 'temperature', unit: '°C', decimals: 1, everyMs: EVERY_MS.atFirst } as const;
  return { ...spec, id, boardId: 'greenhouse', label: id, settings: DEFAULT_SENSOR_SETTINGS, value, readAt: now };
}
