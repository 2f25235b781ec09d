import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { BackupFolder, KEPT } from '../../server/backups/folder.ts';
import { DAY_MS, MINUTE_MS } from '../../server/domain/durations.ts';
import type { NewEvent } from '../../server/domain/events.ts';
import { toEvent } from '../../server/domain/history.ts';
import { type Bucket, minuteOf, RESOLUTIONS } from '../../server/domain/samples.ts';
import { roundTo } from '../../server/domain/sensor.ts';
import type { Series } from '../../server/sensors/ports.ts';
import { copyDatabase } from '../../server/store/copy.ts';
import { createHistoryStore } from '../../server/store/history-store.ts';
import { createSampleStore } from '../../server/store/sample-store.ts';
import { createUsageStore } from '../../server/store/usage-store.ts';
import { EVENTS_WORTH_COUNTING } from '../../server/usage/ports.ts';
import { openBenchDatabase, stored } from './database.ts';

const KEPT_MS = 365 * DAY_MS;
/** Longer than the history is kept, so that events are already being deleted on the night of the oldest backup. */
export const PAST_MS = KEPT_MS + 10 * DAY_MS;
const BACKED_UP_MS = KEPT.nightly * DAY_MS;

export interface Past {
  readonly until: number;
  readonly sensors: readonly Series[];
  /** Oldest first. */
  eventsBetween(from: number, to: number): NewEvent[];
}

/** Leaves a database, and the nightly backups beside it, as they are after running for over a year. */
export async function fillPastYear(path: string, { until, sensors, eventsBetween }: Past): Promise<void> {
  const database = await openBenchDatabase(path);
  const [history, samples, usage] = [
    createHistoryStore(database),
    createSampleStore(database),
    createUsageStore(database),
  ];
  const backups = await BackupFolder.of(path);
  let id = await history.lastId();
  for (let from = until - PAST_MS; from < until; from += DAY_MS) {
    const to = from + DAY_MS;
    if (until - from <= BACKED_UP_MS) {
      const file = backups.fileFor('nightly', from);
      mkdirSync(dirname(file), { recursive: true });
      copyDatabase(path, file);
    }
    await stored(history.append(eventsBetween(from, to).map((event) => toEvent(++id, event))));
    await stored(samples.add(sensors.map((each) => ({ ...each, buckets: readingsOfDay(from, until - to) }))));
    await stored(samples.thin(minuteOf(to)));
    while ((await usage.findUncounted()) >= EVENTS_WORTH_COUNTING) await stored(usage.countSome());
    await stored(history.deleteBefore(to - KEPT_MS, Number.MAX_SAFE_INTEGER));
  }
  await database.close();
}

/** To save time, they are only as fine as the oldest backup still has them. */
function readingsOfDay(from: number, agoMs: number): Bucket[] {
  const { step = 1 } = RESOLUTIONS.find((each) => agoMs < BACKED_UP_MS + each.step * each.kept * MINUTE_MS) ?? {};
  return Array.from({ length: DAY_MS / MINUTE_MS / step }, (_, index) => {
    const mean = 20 + Math.random();
    const [min, max] = [roundTo(1, mean - 0.3), roundTo(1, mean + 0.3)];
    return { minute: minuteOf(from) + index * step, min, mean, max, ms: step * MINUTE_MS };
  });
}
