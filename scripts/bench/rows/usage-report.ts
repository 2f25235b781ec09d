import { DAY_MS, HOUR_MS } from '../../../server/domain/durations.ts';
import { toEvent } from '../../../server/domain/history.ts';
import { createHistoryStore } from '../../../server/store/history-store.ts';
import { startBoard } from '../board.ts';
import { relaydeck, relayId } from '../contenders/relaydeck.ts';
import { openBenchDatabase, stored } from '../database.ts';
import { type Line, under } from '../report.ts';
import { Server } from '../server.ts';
import { median } from '../statistics.ts';
import { cpuMs } from '../usage.ts';
import type { Row } from './row.ts';

const RELAYS = 8;
const DAYS = 365;
const RUN_MS = 1_200_000;
const FIELDS = '{ relayId from onSeconds unknownSeconds starts }';

export const usageReport: Row = {
  title: "A year's report of usage",
  async measure(stage, size): Promise<Line[]> {
    const since = Date.now() - (DAYS - 1) * DAY_MS;
    // In a zone with daylight saving.
    const site = { timeZone: 'Europe/Paris', fill: (path: string) => fill(path, since) };
    const server = await Server.launch(stage, relaydeck('relaydeck', site), await startBoard(stage));
    const time = (rest: string): Promise<number> =>
      timeReport(server, `since: "${new Date(since).toISOString()}", ${rest}`);
    const lines: Line[] = [
      { name: 'The first, which waits for the counting', value: await time('by: MONTH'), unit: 'ms' },
    ];
    for (const [name, rest] of [
      [`${RELAYS} relays by month`, 'by: MONTH'],
      ['One relay by day', 'by: DAY, relayId: 1'],
      [`${RELAYS} relays by day`, 'by: DAY'],
    ] as const) {
      const times: number[] = [];
      const cpuBefore = cpuMs(server.pid);
      while (times.length < size(30)) times.push(await time(rest));
      lines.push({ name, value: median(times), unit: 'ms', goal: under(50) });
      lines.push({ name: '  Its CPU time', value: (cpuMs(server.pid) - cpuBefore) / times.length, unit: 'ms' });
    }
    return lines;
  },
};

async function timeReport(server: Server, args: string): Promise<number> {
  const began = performance.now();
  const answer = (await server.post({ query: `{ usage(${args}) ${FIELDS} }` })) as {
    data?: { usage: { starts: number }[] };
  };
  const ms = performance.now() - began;
  const starts = answer.data?.usage.reduce((sum, row) => sum + row.starts, 0) ?? 0;
  if (starts < 24 * (DAYS - 2)) throw new Error(`The report has only ${starts} starts`);
  return ms;
}

/** A history in which each relay ran once an hour. */
async function fill(path: string, since: number): Promise<void> {
  const database = await openBenchDatabase(path);
  const events = Array.from({ length: (DAYS - 1) * 24 * 2 * RELAYS }, (_, index) => {
    const step = Math.floor(index / RELAYS);
    return toEvent(index + 1, {
      at: since + (step >> 1) * HOUR_MS + (step % 2) * RUN_MS,
      kind: 'RELAY_SWITCHED',
      relayId: relayId((index % RELAYS) + 1),
      state: step % 2 ? 'OFF' : 'ON',
      message: 'Garden pump was switched.',
    });
  });
  await stored(createHistoryStore(database).append(events));
  await database.close();
}
