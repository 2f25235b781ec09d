import type { BackupJobs } from '../../backups/ports.ts';
import { Refusal } from '../../util/refusal.ts';
import { backUp, moveSideFiles, putInPlace } from '../backup.ts';
import { reasonOf } from '../errors.ts';
import { lockDatabase } from '../lock.ts';
import { followLinks } from '../paths.ts';
import { carryOver } from './carry-over.ts';
import { prepareBackup } from './prepare.ts';

export interface DatabaseFile {
  readonly path: string;
  readonly migrationsDir: string;
}

/** They block their thread for as long as they take, so the server runs them in a process of their own. */
export function createBackupJobs({ path, migrationsDir }: DatabaseFile): BackupJobs {
  const whileLocked = (work: (path: string) => void): void => {
    const real = followLinks(path);
    const unlock = lockDatabase(real);
    try {
      work(real);
    } catch (error) {
      throw new Refusal(`The backup could not be put in place: ${reasonOf(error)}.`);
    } finally {
      unlock();
    }
  };
  return {
    copy: async ({ file, outdated }) => backUp({ path, file, migrationsDir }, 'replace', outdated),
    prepare: ({ file, tokenId }) => prepareBackup({ path, file, migrationsDir }, tokenId),
    swap: async (swap) =>
      whileLocked((database) => {
        carryOver(database, swap);
        putInPlace(swap.file, database, swap.keepAs);
        moveSideFiles(swap.keepAs, null);
      }),
    swapBack: async (kept) => whileLocked((database) => putInPlace(kept, database, null)),
  };
}
