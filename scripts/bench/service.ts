import { loadServerBackupJobs, openServerStore } from '../../server/cli/server-store.ts';
import type { Settings } from '../../server/config/settings.ts';
import { Service } from '../../server/service/service.ts';
import { systemClock } from '../../server/system/clock.ts';
import type { Clock } from '../../server/util/clock.ts';
import { log } from './database.ts';

/** The whole server in this process, on the given clock. The boards keep real time. */
export async function startService(settings: Settings, clock: Clock): Promise<Service> {
  const service = await Service.start(settings, {
    store: openServerStore(settings, log),
    reopenStore: () => openServerStore(settings, log),
    loadBackupJobs: () => loadServerBackupJobs(settings),
    log,
    clock,
    wireClock: systemClock,
  });
  await service.app.ready;
  return service;
}
