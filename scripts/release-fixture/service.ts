import { loadServerBackupJobs, openServerStore } from '../../server/cli/server-store.ts';
import type { Settings } from '../../server/config/settings.ts';
import { Service } from '../../server/service/service.ts';
import type { Store } from '../../server/store/store.ts';
import { systemClock } from '../../server/system/clock.ts';
import { createLog } from '../../server/system/log.ts';
import type { Clock } from '../../server/util/clock.ts';

const START = Date.parse('2027-06-07T10:00:00Z');
const monotonic = (): number => Math.floor(systemClock.monotonic());

/** It runs from a date at which the operations make sense, in whole ms, so that a stored deadline is not rounded. */
export const clock: Clock = { ...systemClock, monotonic, now: () => START + monotonic() };

export async function startService(settings: Settings): Promise<Service> {
  const log = createLog({ level: 'error', format: 'pretty' });
  const reopenStore = (): Promise<Store> => openServerStore(settings, log);
  const service = await Service.start(settings, {
    store: reopenStore(),
    reopenStore,
    loadBackupJobs: () => loadServerBackupJobs(settings),
    log,
    clock,
    wireClock: systemClock,
  });
  await service.app.ready;
  return service;
}
