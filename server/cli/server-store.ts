import type { BackupJobs } from '../backups/ports.ts';
import type { Settings } from '../config/settings.ts';
import { openStore, type Store, type StoreOptions } from '../store/store.ts';
import { systemClock } from '../system/clock.ts';
import { packagePath, STORE_WORKER } from '../system/package.ts';
import type { Log } from '../util/log.ts';

/** Starts the store's thread, for `startApp`. */
export function openServerStore(
  { database }: Settings,
  log: Log,
  worker: StoreOptions['worker'] = STORE_WORKER,
): Promise<Store> {
  const store = openStore({
    path: database.path,
    migrationsDir: packagePath('prisma', 'migrations'),
    worker,
    clock: systemClock,
    log,
  });
  // A refusal may come before the app is there to await it.
  store.catch(() => {});
  return store;
}

export async function loadServerBackupJobs({ database }: Settings): Promise<BackupJobs> {
  const { backupJobsInProcess } = await import('../store/backup-jobs/process.ts');
  const file = { path: database.path, migrationsDir: packagePath('prisma', 'migrations') };
  return backupJobsInProcess(packagePath('dist', 'server', 'backup-job.js'), file);
}
