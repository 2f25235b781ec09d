import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DAY_MS, HOUR_MS } from '../domain/durations.ts';
import { toEvent } from '../domain/history.ts';
import { opposite } from '../domain/states.ts';
import { toSpans } from '../domain/timeline.ts';
import { QUARTER_MS } from '../domain/usage.ts';
import { testDatabase } from '../test/database.ts';
import { createHistoryStore } from './history-store.ts';
import { MAX_CHECKPOINTS } from './usage-counting.ts';
import { createUsageStore } from './usage-store.ts';

const START = Date.parse('2027-06-07T00:00:00Z');
const switched = (at: number, state: string) => ({ at, kind: 'RELAY_SWITCHED', relayId: 'main:1', state });
const run = (at: number) => [switched(at, 'ON'), switched(at + HOUR_MS, 'OFF')];
const restart = (at: number, back: number) => [
  { at, kind: 'SERVER_STOPPED' },
  { at: back, kind: 'SERVER_STARTED' },
];

async function open() {
  const { database } = await testDatabase();
  const [history, store] = [createHistoryStore(database), createUsageStore(database)];
  let lastId = 0;
  const append = (events) => history.append(events.map((event) => toEvent(++lastId, { message: '', ...event })));
  async function count(...events) {
    await append(events);
    await store.countSome();
  }
  /** What lies between each time and the next. */
  async function between(times: number[]) {
    const request = { relayIds: ['main:1'], times, now: times.at(-1), unwritten: [], unsavedNotes: [] };
    const { onMs, knownMs } = (await store.findTotals(request)).get('main:1');
    return times.slice(1).map((_, n) => [onMs[n + 1] - onMs[n], knownMs[n + 1] - knownMs[n]]);
  }
  const hoursByDay = async (days: number) =>
    (await between(Array.from({ length: days + 1 }, (_, n) => START + n * DAY_MS))).map((both) =>
      both.map((ms) => ms / HOUR_MS),
    );
  return { database, store, append, count, between, hoursByDay };
}

test('the totals are those of the timeline, however the counting is cut up', async () => {
  const { database, store, append, between } = await open();
  const step = fc.tuple(fc.nat(3), fc.constantFrom(1000, 9999, 60_000, QUARTER_MS, 5_000_000), fc.boolean());
  await fc.assert(
    fc.asyncProperty(fc.array(step, { maxLength: 30, size: 'max' }), async (steps) => {
      const tables = ['Event', 'UsageCheckpoint', 'UsageRelay', 'UsageProgress'];
      await database.writeSql((sqlite) => tables.map((table) => sqlite.run(`DELETE FROM ${table}`)), 'eventually');
      let [at, state, isLost] = [START, 'ON', false];
      const marks = [{ at, what: state }];
      await append([switched(at, state)]);
      for (const [choice, ms, isCounted] of steps) {
        at += ms;
        if (choice === 0) {
          await append(restart(at, at + ms));
          marks.push({ at, what: 'LOST' }, { at: at + ms, what: 'STARTED' });
          [at, isLost] = [at + ms, false];
        } else if (choice === 1 || isLost) {
          isLost = !isLost;
          await append([{ at, kind: isLost ? 'BOARD_LOST' : 'BOARD_BACK', boardId: 'main' }]);
          marks.push({ at, what: isLost ? 'LOST' : 'BACK' });
        } else {
          state = opposite(state);
          await append([switched(at, state)]);
          marks.push({ at, what: state });
        }
        if (isCounted) await store.countSome();
      }
      const times = Array.from({ length: Math.ceil((at - START) / QUARTER_MS) + 2 }, (_, n) => START + n * QUARTER_MS);
      const spans = toSpans({ since: START, now: times.at(-1), marks, lastKnownState: state });
      const msIn = (start: number, states: string[]) =>
        spans
          .filter((span) => states.includes(span.state))
          .reduce(
            (sum, { from, to }) => sum + Math.max(0, Math.min(to, start + QUARTER_MS) - Math.max(from, start)),
            0,
          );
      const expected = times.slice(0, -1).map((start) => [msIn(start, ['ON']), msIn(start, ['ON', 'OFF'])]);
      expect(await between(times)).toEqual(expected);
    }),
  );
});

test('a run whose end is missing from the history does not count for days, though it had been stored so', async () => {
  const { count, hoursByDay } = await open();
  await count(switched(START, 'ON'), ...restart(START + HOUR_MS, START + 2 * HOUR_MS));
  await count(...restart(START + DAY_MS, START + DAY_MS + HOUR_MS));
  await count(...run(START + 2 * DAY_MS));
  expect(await hoursByDay(3)).toEqual([
    [1, 1],
    [0, 23],
    [1, 24],
  ]);
});

test('a clock that was years ahead for a while does not stop the counting', async () => {
  const { count, hoursByDay } = await open();
  await count(...run(START), ...run(START + 9000 * DAY_MS));
  await count(...run(START + DAY_MS));
  expect(await hoursByDay(2)).toEqual([
    [1, 1],
    [1, 24],
  ]);
});

test.each([0, START + DAY_MS])('a start with the old time %i erases nothing', async (stale) => {
  const { count, hoursByDay } = await open();
  await count(...[0, 1, 2, 3, 4].flatMap((day) => run(START + day * DAY_MS)));
  await count(...restart(START + 5 * DAY_MS, stale), ...run(stale));
  expect(await hoursByDay(5)).toEqual(Array(5).fill([1, 24]));
});

test('beyond the limit the oldest time becomes unknown, and its totals fall on no other day', async () => {
  const { database, count, hoursByDay } = await open();
  for (let day = 0; day < 44; day++) {
    await count(...Array.from({ length: 12 }, (_, n) => run(START + day * DAY_MS + 2 * n * HOUR_MS)).flat());
  }
  await database.writeSql((sqlite) => sqlite.run('UPDATE UsageRelay SET checkpoints = ?', MAX_CHECKPOINTS));
  await count(...run(START + 44 * DAY_MS));
  expect((await hoursByDay(44)).slice(40)).toEqual([
    [0, 0],
    [4, 8],
    [12, 24],
    [12, 24],
  ]);
});
