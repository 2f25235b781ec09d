import { createPrivateFile, moveDurably, removeWithSideFiles } from './files.ts';
import { PAGE_PRAGMA, Sqlite } from './sqlite.ts';

/**
 * Writes the database as it is at one moment into a single file, while others may go on writing to it.
 * The target appears whole or not at all, and only if `accept` does not throw.
 */
export function copyDatabase(source: string, target: string, accept?: (copy: string) => void): void {
  const partial = `${target}.partial`;
  const sqlite = new Sqlite(source, 'ro');
  try {
    removeWithSideFiles(partial);
    createPrivateFile(partial);
    sqlite.exec(PAGE_PRAGMA);
    sqlite.run('VACUUM INTO ?', partial);
    accept?.(partial);
    moveDurably(partial, target);
  } finally {
    sqlite.close();
    removeWithSideFiles(partial);
  }
}
