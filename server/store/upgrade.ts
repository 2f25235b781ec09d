import { rmSync } from 'node:fs';
import type { Log } from '../util/log.ts';
import { copyDatabase } from './copy.ts';
import { lacksRoom } from './errors.ts';
import { giveToOwnerOf } from './files.ts';
import { type Migration, migrate } from './migrations.ts';
import type { Sqlite } from './sqlite.ts';

/** Backs up and migrates the database of an earlier release. Gives `false`, with nothing changed, if there is no room. */
export async function upgrade(sqlite: Sqlite, migrations: readonly Migration[], log: Log): Promise<boolean> {
  const { path } = sqlite;
  const backup = `${path}.before-version-${migrations.length}`;
  let isBackedUp = false;
  try {
    copyDatabase(path, backup, (copy) => giveToOwnerOf(path, copy));
    isBackedUp = true;
    log.info('Backed up the database before migrating it', { backup });
    sqlite.useLog();
    await migrate(sqlite, migrations);
    return true;
  } catch (error) {
    if (!lacksRoom(error)) throw error;
    // The next try makes another, and would need room for both.
    if (isBackedUp) rmSync(backup);
    return false;
  }
}
