import { readFileSync, statSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { App } from '../../../server/app.ts';
import type { Backups } from '../../../server/backups/backups.ts';
import { BackupFolder } from '../../../server/backups/folder.ts';
import { parseSettings } from '../../../server/config/load.ts';
import type { Settings } from '../../../server/config/settings.ts';
import { DAY_MS } from '../../../server/domain/durations.ts';
import type { Cause, NewEvent } from '../../../server/domain/events.ts';
import type { RelayId } from '../../../server/domain/ids.ts';
import type { Series } from '../../../server/sensors/ports.ts';
import { startBoard } from '../board.ts';
import { relayId } from '../contenders/relaydeck.ts';
import { HOUSE_CHANNELS, type House, startHouse } from '../house.ts';
import { createLeapingClock, type LeapingClock } from '../leaping-clock.ts';
import { fillPastYear, PAST_MS } from '../past-year.ts';
import { postJson } from '../post-json.ts';
import { type Line, under } from '../report.ts';
import { startService } from '../service.ts';
import { bytesHandedToKernel, bytesWrittenToDisk } from '../usage.ts';
import type { Row } from './row.ts';

const LEAP_MS = 10_000;
/** Real time between two leaps, for the boards. */
const PAUSE_MS = 8;
/** Linux lets a change wait this long before it writes the block, unless it is told to write it now. */
const WRITEBACK_MS = 30_000;
const BLOCK_BYTES = 4096;
const SWITCHINGS = 500;
/** The thermostats heat for this long, and then rest as long. */
const HEATING_MS = 20 * 60_000;
const OWNER = { kind: 'USER', name: 'Owner' } as const;

interface Written {
  readonly bytes: number;
  /** A disk is given whole blocks, so one to which several commits add is written several times. */
  readonly inBlocks: number;
}

export const dayOfWrites: Row = {
  title: `Written to the disk in a day: 32 relays, 20 sensors, 2 thermostats and ${SWITCHINGS} switchings`,
  async measure(stage, size): Promise<Line[]> {
    const board = await startBoard(stage, { channels: HOUSE_CHANNELS });
    const house = await startHouse(board, 'main');
    const main = { id: 'main', url: `tcp://127.0.0.1:${board.port}`, profile: 'waveshare', channels: HOUSE_CHANNELS };
    const path = join(stage.folder(), 'relaydeck.db');
    const settings = parseSettings({
      application: { port: 0 },
      // So that each minute has a reading, though it passes in a moment.
      boards: [main, ...house.devices.map((device) => ({ ...device, poll_ms: 50 }))],
      database: { path },
    });
    const today = Math.floor(Date.now() / DAY_MS) * DAY_MS;
    const sensors = await setUp(house, settings, today - PAST_MS);
    await fillPastYear(path, { until: today, sensors, eventsBetween });

    const clock = createLeapingClock(today);
    const service = await startService(settings, clock);
    try {
      const spanMs = size(DAY_MS);
      const day = await writtenBy(() => live(service.app, house, clock, spanMs, `${path}-wal`));
      const backup = await writtenByBackup(await service.backups(), await BackupFolder.of(path), clock.now());
      const lines = (name: string, how: keyof Written): Line[] => {
        const [ofDay, ofBackup] = [(day[how] * (DAY_MS / spanMs)) / 1e6, backup[how] / 1e6];
        return [
          { name, value: ofDay + ofBackup, unit: 'MB', goal: under(50) },
          { name: '  For the nightly backup', value: ofBackup, unit: 'MB' },
        ];
      };
      return [
        { name: 'The database, a year old', value: statSync(path).size / 1e6, unit: 'MB' },
        ...lines('Handed to the kernel', 'bytes'),
        ...lines('In whole blocks', 'inBlocks'),
      ];
    } finally {
      await service.stop();
    }
  },
};

/** Makes the thermostats, and gives the sensors. */
async function setUp(house: House, settings: Settings, at: number): Promise<Series[]> {
  const service = await startService(settings, createLeapingClock(at));
  try {
    const to = { port: Number(new URL(service.app.url).port), path: '/graphql', agent: false } as const;
    for (const field of house.setUp) await postJson(to, { query: `mutation { ${field} { __typename } }` });
    return service.app.sensors.list().map(({ id, unit }) => ({ sensorId: id, unit }));
  } finally {
    await service.stop();
  }
}

/** Linux counts no blocks for a folder in memory, so there the bytes stand for them. */
async function writtenBy(work: () => Promise<void>): Promise<Written> {
  const before = { bytes: bytesHandedToKernel(process.pid), inBlocks: bytesWrittenToDisk(process.pid) };
  await work();
  const bytes = bytesHandedToKernel(process.pid) - before.bytes;
  return { bytes, inBlocks: Math.max(bytes, bytesWrittenToDisk(process.pid) - before.inBlocks) };
}

/** It rewrites parts of the oldest. For a file that it has read ahead, Linux counts more blocks than it writes. */
async function writtenByBackup(backups: Backups, folder: BackupFolder, now: number): Promise<Written> {
  const read = async (index: number): Promise<Buffer> => {
    const madeAt = (await folder.list()).at(index)?.madeAt ?? Number.NaN;
    return readFileSync(folder.fileFor('nightly', madeAt));
  };
  const before = await read(-1);
  const { bytes } = await writtenBy(() => backups.keepNightly());
  const { kept, nightlyProblem } = await backups.overview();
  if (kept[0]?.madeAt !== now) throw new Error(`No nightly backup was made: ${nightlyProblem}`);
  const after = await read(0);
  let changed = 0;
  for (let at = 0; at < after.length; at += BLOCK_BYTES) {
    if (!after.subarray(at, at + BLOCK_BYTES).equals(before.subarray(at, at + BLOCK_BYTES))) changed += BLOCK_BYTES;
  }
  return { bytes, inBlocks: Math.max(bytes, changed) };
}

async function live(app: App, house: House, clock: LeapingClock, spanMs: number, logPath: string): Promise<void> {
  const databaseLog = await open(logPath);
  let [switchings, heatedMs] = [0, 0];
  for (let ms = 0; ms < spanMs; ms += LEAP_MS) {
    if (ms % HEATING_MS === 0) await house.setCold((ms / HEATING_MS) % 2 === 0);
    if (switchings < (SWITCHINGS * ms) / DAY_MS) await switchOne(app, switchings++);
    if (app.control.relay(relayId(HOUSE_CHANNELS))?.state === 'ON') heatedMs += LEAP_MS;
    clock.leap(LEAP_MS);
    await sleep(PAUSE_MS);
    // A read waits its turn, so no write is under way at the next leap, however busy the machine is.
    await app.store.history.lastId();
    if (ms % WRITEBACK_MS === 0) await databaseLog.datasync();
  }
  await databaseLog.close();
  if (heatedMs < 0.4 * spanMs) throw new Error(`A thermostat heated for only ${heatedMs / 60_000} minutes`);
}

/** A timed ON, which must be on the disk before it is sent, and then an OFF before its end. */
async function switchOne({ control }: App, count: number): Promise<void> {
  const id = switchedAt(count);
  const request = count % 2 ? ({ id, state: 'OFF' } as const) : ({ id, state: 'ON', forSeconds: 600 } as const);
  const result = await control.setRelay(request, { cause: OWNER });
  if (!result.ok) throw new Error(result.failure.message);
}

function switchedAt(count: number): RelayId {
  return relayId((Math.floor(count / 2) % (HOUSE_CHANNELS - 2)) + 1);
}

/** The events of days like the one that is measured. */
function eventsBetween(from: number, to: number): NewEvent[] {
  const every = (ms: number, cause: Cause, idOf: (count: number) => RelayId): NewEvent[] =>
    Array.from({ length: Math.ceil(to / ms) - Math.ceil(from / ms) }, (_, index) => {
      const count = Math.ceil(from / ms) + index;
      const message = `Garden pump was switched ${count % 2 ? 'off' : 'on for 10 minutes'}.`;
      return {
        at: count * ms,
        kind: 'RELAY_SWITCHED',
        relayId: idOf(count),
        state: count % 2 ? 'OFF' : 'ON',
        cause,
        message,
      };
    });
  const heating = (channel: number): NewEvent[] =>
    every(HEATING_MS, { kind: 'THERMOSTAT', name: 'Greenhouse' }, () => relayId(channel));
  const all = [every(DAY_MS / SWITCHINGS, OWNER, switchedAt), heating(HOUSE_CHANNELS), heating(HOUSE_CHANNELS - 1)];
  return all.flat().sort((a, b) => a.at - b.at);
}
