import { statfsSync } from 'node:fs';
import type { Log } from '../util/log.ts';
import { type Migration, migrate, versionOf } from './migrations.ts';
import { Sqlite, type SqlValue } from './sqlite.ts';
import { upgrade } from './upgrade.ts';

const MAX_EVENTS = 5000;

/**
 * A server must start even if the disk has no room to back up and migrate an old database: it has timers to end.
 * It then reads a migrated copy in memory, which its threads share, and writes nothing until the file is migrated too.
 */
export class MemoryCopy {
  readonly sqlite = new Sqlite('copy', 'shared-memory');
  private tooFewBytes: number;

  private constructor(
    private readonly file: Sqlite,
    private readonly migrations: readonly Migration[],
    private readonly log: Log,
  ) {
    this.tooFewBytes = this.freeBytes();
  }

  static async of(file: Sqlite, migrations: readonly Migration[], log: Log): Promise<MemoryCopy> {
    const copy = new MemoryCopy(file, migrations, log);
    // An earlier thread may have filled it.
    if (versionOf(copy.sqlite) > 0) return copy;
    await migrate(copy.sqlite, migrations.slice(0, versionOf(file)));
    copyRows(file, copy.sqlite);
    await migrate(copy.sqlite, migrations);
    return copy;
  }

  /** Gives `true` once the file is up to date. A try writes until the disk is full, so it waits for more room. */
  async upgradeFile(): Promise<boolean> {
    if (versionOf(this.file) === this.migrations.length) return true;
    const free = this.freeBytes();
    if (free <= this.tooFewBytes * 1.25) return false;
    this.tooFewBytes = free;
    return upgrade(this.file, this.migrations, this.log);
  }

  private freeBytes(): number {
    const { bavail, bsize } = statfsSync(this.file.path);
    return bavail * bsize;
  }
}

function copyRows(file: Sqlite, copy: Sqlite): void {
  // The next migration turns them on again.
  copy.exec('PRAGMA foreign_keys = OFF');
  // SQLite's own sqlite_sequence comes last, since the other inserts write to it.
  const tables = "SELECT name FROM sqlite_schema WHERE type = 'table' ORDER BY name = 'sqlite_sequence'";
  for (const { name } of copy.rows<{ name: string }>(tables)) {
    // They would hold up the start, and a chart can wait until there is room.
    if (name === 'Sample') continue;
    const latest = name === 'Event' ? `ORDER BY id DESC LIMIT ${MAX_EVENTS}` : '';
    copy.exec(`DELETE FROM "${name}"`);
    for (const row of file.rows<Record<string, SqlValue>>(`SELECT * FROM "${name}" ${latest}`)) {
      const values = Object.values(row);
      copy.run(`INSERT INTO "${name}" VALUES (${values.map(() => '?').join()})`, ...values);
    }
  }
}
