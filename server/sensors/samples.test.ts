import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../domain/durations.ts';
import { planRange, RESOLUTIONS } from '../domain/samples.ts';
import { openDatabase } from '../store/database.ts';
import { renameBoard } from '../store/rename-board.ts';
import { createSampleStore } from '../store/sample-store.ts';
import { TestClock } from '../test/clock.ts';
import { failWrites, migrationsDir, tempDatabasePath } from '../test/database.ts';
import { testLog } from '../test/log.ts';
import { NEVER } from '../util/clock.ts';
import { Signal } from '../util/signal.ts';
import { MOST_UNWRITTEN_MINUTES, Samples, WRITE_EVERY_MS } from './samples.ts';

const START = Date.parse('2027-06-07T00:00:00Z');

async function start(everyMs = 5000) {
  const [log, clock] = [testLog(), new TestClock({ now: START })];
  const database = await openDatabase({ path: tempDatabasePath(), migrationsDir, log });
  onTestFinished(() => database.close());
  const sensor = { id: 'shed:temperature', unit: '°C', decimals: 1, everyMs, value: null };
  const read = new Signal<string>(log);
  const store = createSampleStore(database);
  const counts = { writes: 0 };
  const counted = {
    ...store,
    add: (all) => {
      counts.writes++;
      return store.add(all);
    },
  };
  const samples = new Samples({ sensors: { get: () => ({ ...sensor }), read }, store: counted, clock, log });
  const find = (since = START, atMost = 1000, until = NEVER) => samples.find(sensor, since, until, atMost);
  /** The sensor is read as this for so long. */
  async function hold(value: number | null, ms: number) {
    sensor.value = value;
    for (let left = ms; left > 0; left -= everyMs) {
      read.emit(sensor.id);
      const before = counts.writes;
      clock.skip(everyMs);
      await null;
      if (counts.writes > before) await find(clock.now(), 1);
    }
  }
  const stored = () => database.readSql((sqlite) => sqlite.rows('SELECT count(*) AS n FROM Sample GROUP BY step'));
  return { clock, database, sensor, samples, counts, find, hold, stored, log };
}

const brief = (samples) =>
  samples.map(({ at, until, min, mean, max }) => [(at - START) / MINUTE_MS, (until - at) / MINUTE_MS, min, mean, max]);

test('a mean goes by time, a spike shows, and a gap stays a gap, before and after they are written', async () => {
  const { hold, find, samples, counts } = await start();
  await hold(10, 45_000);
  await hold(-30, 15_000);
  await hold(null, 2 * MINUTE_MS);
  await hold(20, MINUTE_MS);
  const expected = [
    [0, 1, -30, 0, 10],
    [3, 1, 20, 20, 20],
  ];
  expect([brief(await find()), counts.writes]).toEqual([expected, 0]);
  await samples.stop();
  expect([brief(await find()), counts.writes]).toEqual([expected, 1]);
  expect(brief(await find(START, 1))).toEqual([[0, 4, -30, 9.6, 20]]);
});

test('it writes every quarter of an hour, and never while nothing is known', async () => {
  const { hold, counts } = await start();
  await hold(null, HOUR_MS);
  expect(counts.writes).toBe(0);
  await hold(1, 2 * HOUR_MS);
  expect(counts.writes).toBe((2 * HOUR_MS) / WRITE_EVERY_MS);
});

test('a slow poll leaves no gaps, and a frozen server does', async () => {
  const { hold, find, clock } = await start(10 * MINUTE_MS);
  await hold(5, 40 * MINUTE_MS);
  expect(await find()).toHaveLength(31);
  clock.skip(5 * HOUR_MS);
  await hold(5, 10 * MINUTE_MS);
  expect(await find(START + 61 * MINUTE_MS)).toMatchObject([{ at: START + 340 * MINUTE_MS }]);
});

test('samples are thinned with age and keep their extremes, and a clock that is years ahead wipes none', async () => {
  const { hold, find, stored, clock, log } = await start(HOUR_MS);
  await hold(-18, 3 * HOUR_MS);
  await hold(6, HOUR_MS);
  await hold(-18, 11 * DAY_MS);
  const [minutes, tens] = await stored();
  expect([minutes.n, tens.n]).toEqual(RESOLUTIONS.slice(0, 2).map(({ kept }) => expect.closeTo(kept, -2.4)));
  expect(brief(await find(START, 1000, START + 4 * HOUR_MS)).at(-1)).toEqual([180, 60, 6, 6, 6]);
  const year = await find(START, 12);
  expect(year[0]).toMatchObject({ min: -18, max: 6 });

  clock.jump(3650 * DAY_MS);
  await hold(-18, 3 * HOUR_MS);
  clock.jump(-3650 * DAY_MS);
  expect((await find(START, 1000, START + 11 * DAY_MS)).length).toBe(11 * 24);
  expect((await find(clock.now() - DAY_MS)).length).toBeGreaterThan(590);
  expect(log.lines.filter(({ level }) => level === 'error')).toEqual([]);
});

test('a full disk loses only what is more than six hours old', async () => {
  const { hold, find, database, samples } = await start(MINUTE_MS);
  await failWrites(database, true);
  await hold(1, 8 * HOUR_MS);
  await failWrites(database, false);
  await samples.stop();
  const found = await find();
  expect([found.length, found[0].at]).toEqual([MOST_UNWRITTEN_MINUTES, START + 2 * HOUR_MS]);
});

test('a renamed board takes its samples along, also if the server has run with the new id; a new unit does not', async () => {
  const { hold, find, sensor, samples, database } = await start();
  await hold(1, MINUTE_MS);
  await hold(null, MINUTE_MS);
  sensor.id = 'barn:temperature';
  await hold(2, MINUTE_MS);
  await samples.stop();
  await renameBoard(database, 'shed', 'barn');
  expect((await find()).map(({ mean }) => mean)).toEqual([1, 2]);
  sensor.unit = '°F';
  expect(await find()).toEqual([]);
});

test('a change of the whole configuration neither copies the samples, which would lock the file, nor loses them', async () => {
  const { hold, find, samples, database } = await start();
  await hold(1, MINUTE_MS);
  await samples.stop();
  let copied: string[];
  const written = await database.writeMany([
    async (prisma) => {
      copied = (await prisma.$queryRaw`SELECT name FROM sqlite_schema`).map(({ name }) => name);
    },
  ]);
  expect([written.ok, copied.includes('SensorSetup'), copied.includes('Sample')]).toEqual([true, true, false]);
  expect(copied).not.toContain('UsageCheckpoint');
  expect(await find()).toHaveLength(1);
});

test('any range is covered whole, by no more samples than were asked for', () => {
  const age = fc.oneof(fc.nat(3 * DAY_MS), fc.nat(120 * DAY_MS), fc.nat(2000 * DAY_MS));
  const property = fc.property(
    age,
    age,
    fc.oneof(fc.integer({ min: 1, max: 3 }), fc.integer({ min: 1, max: 1000 })),
    (one, other, atMost) => {
      const [since, until] = [START - Math.max(one, other) - 1, START - Math.min(one, other)];
      const { step, from, to, width } = planRange(since, until, atMost, START);
      expect([from * MINUTE_MS <= since, to * MINUTE_MS >= until]).toEqual([true, true]);
      expect([from % step, to % step, width % step]).toEqual([0, 0, 0]);
      expect(Math.ceil((to - from) / width)).toBeLessThanOrEqual(atMost);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
