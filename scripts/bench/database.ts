import type { Stored } from '../../server/domain/failures.ts';
import { type Database, openDatabase } from '../../server/store/database.ts';
import { createLog } from '../../server/system/log.ts';
import { packagePath } from '../../server/system/package.ts';

export const log = createLog({ level: 'error', format: 'pretty' });

/** In this process, and migrated as a server would. */
export function openBenchDatabase(path: string): Promise<Database> {
  return openDatabase({ path, migrationsDir: packagePath('prisma', 'migrations'), log });
}

/** Waits for a write, and ends the row if it fails. */
export async function stored(writing: Stored<unknown>): Promise<void> {
  const written = await writing;
  if (!written.ok) throw new Error(written.failure.message);
}
