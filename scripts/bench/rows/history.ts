import { statSync } from 'node:fs';
import { join } from 'node:path';
import { DAY_MS } from '../../../server/domain/durations.ts';
import { EVENT_KINDS, type NewEvent } from '../../../server/domain/events.ts';
import { type HistoryFilter, type Selection, select, toEvent } from '../../../server/domain/history.ts';
import { createHistory, type History, MAX_PAGE_SIZE } from '../../../server/history/history.ts';
import { createHistoryStore } from '../../../server/store/history-store.ts';
import { systemClock } from '../../../server/system/clock.ts';
import { log, openBenchDatabase, stored } from '../database.ts';
import { type Line, under } from '../report.ts';
import { median } from '../statistics.ts';
import type { Row } from './row.ts';

export const YEAR_MS = 365 * DAY_MS;
const START = Date.now() - YEAR_MS;
const CLOCK_SETBACKS = 100;
const RELAY_IDS = Array.from({ length: 128 }, (_, index) => `board${index >> 5}:${(index % 32) + 1}`);
const REPEATS = 3;

export const historyPages: Row = {
  title: 'A page of a long history',
  measure: (stage, size) => measurePages(join(stage.folder(), 'relaydeck.db'), size(1_000_000)),
};

/** Times the largest page of every combination of filters, at the start, middle and end of a long history. */
async function measurePages(path: string, events: number): Promise<Line[]> {
  await fillHistory(path, events);
  const began = performance.now();
  const database = await openBenchDatabase(path);
  const openMs = performance.now() - began;
  const history = await createHistory({
    store: createHistoryStore(database),
    keepDays: 36_500,
    clock: systemClock,
    log,
  });
  const times: number[] = [];
  for (const selection of selections()) {
    for (const afterId of [null, Math.round(events / 2), 1000]) times.push(await timePage(history, selection, afterId));
  }
  await history.stop();
  await database.close();
  return [
    { name: 'Stored', value: events, unit: 'events' },
    { name: 'File', value: statSync(path).size / 2 ** 20, unit: 'MiB' },
    { name: 'Opening it', value: openMs, unit: 'ms' },
    { name: `Median of ${times.length} pages`, value: median(times), unit: 'ms' },
    { name: 'Slowest page', value: Math.max(...times), unit: 'ms', goal: under(20) },
  ];
}

export async function fillHistory(path: string, events: number): Promise<void> {
  const database = await openBenchDatabase(path);
  const store = createHistoryStore(database);
  for (let first = 1; first <= events; first += 10_000) {
    const ids = Array.from({ length: Math.min(10_000, events - first + 1) }, (_, index) => first + index);
    await stored(store.append(ids.map((id) => toEvent(id, event(id, events)))));
  }
  await database.close();
}

/** A year in which one relay makes half of all events, some things are rare, and the clock is often set back a day. */
function event(id: number, events: number): NewEvent {
  const setBack = id % Math.ceil(events / CLOCK_SETBACKS) < 20 ? DAY_MS : 0;
  const common = { at: START + Math.round((id / events) * YEAR_MS) - setBack, message: 'Garden pump was switched on.' };
  if (id % 50_021 === 0) return { ...common, kind: 'BOARD_LOST', boardId: 'board0' };
  if (id % 11 === 0) return { ...common, kind: 'INPUT_CHANGED', inputId: 'board0:in1', state: 'ON' };
  return {
    ...common,
    kind: id % 1009 === 0 ? 'COMMAND_FAILED' : 'RELAY_SWITCHED',
    relayId: RELAY_IDS[id % 2 === 0 ? 0 : (id >> 1) % RELAY_IDS.length],
    state: 'ON',
    cause: { kind: 'USER', name: 'Owner' },
  };
}

function* selections(): Generator<Selection> {
  const middle = START + YEAR_MS / 2;
  const subjects: [HistoryFilter, guestRelays?: number][] = [
    [{}],
    [{ relayId: 'board0:1' }],
    [{ relayId: 'board3:32' }],
    [{ relayId: 'board0:1', boardId: 'board1' }],
    [{ inputId: 'board0:in1' }],
    [{ boardId: 'board0' }],
    [{ boardId: 'gone' }],
    [{}, 2],
    [{}, RELAY_IDS.length],
  ];
  const kinds: HistoryFilter['kinds'][] = [null, ['RELAY_SWITCHED'], ['BOARD_LOST', 'COMMAND_FAILED'], ['RUN_SKIPPED']];
  const times: HistoryFilter[] = [
    {},
    { since: START + DAY_MS },
    { since: START + YEAR_MS - DAY_MS },
    { until: START + 2 * DAY_MS },
    { since: middle, until: middle + 7 * DAY_MS },
  ];
  for (const [subject, guestRelays] of subjects) {
    const reach = guestRelays ? new Set(RELAY_IDS.slice(0, guestRelays)) : null;
    for (const filter of kinds.flatMap((kinds) => times.map((time) => ({ ...subject, kinds, ...time })))) {
      yield select(filter, { relayIds: reach, kinds: EVENT_KINDS, since: null });
    }
  }
}

async function timePage(history: History, selection: Selection, afterId: number | null): Promise<number> {
  const times: number[] = [];
  while (times.length < REPEATS) {
    const began = performance.now();
    await history.page(selection, MAX_PAGE_SIZE, afterId);
    times.push(performance.now() - began);
  }
  return median(times);
}
