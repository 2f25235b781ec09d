import type { Log } from '../util/log.ts';
import { Refusal } from '../util/refusal.ts';
import type { Mode } from './claim.ts';
import { cannotOpen, SQLITE_IOERR, sqliteCode } from './errors.ts';
import { inspect } from './inspect.ts';
import { MemoryCopy } from './memory-copy.ts';
import { migrate, readMigrations, versionOf } from './migrations.ts';
import { Sqlite } from './sqlite.ts';
import { upgrade } from './upgrade.ts';

export interface OpenOptions {
  readonly path: string;
  readonly migrationsDir: string;
  readonly log: Log;
  /** The default is `serve`. */
  readonly mode?: Mode;
}

export interface OpenFile {
  readonly sqlite: Sqlite;
  /** What is read in place of a file that could not be migrated yet. */
  readonly copy?: MemoryCopy;
}

const NO_ROOM_TO_MIGRATE = 'The disk has no room to back up and migrate the database. Nothing is stored until it has.';
const NO_ROOM = 'The disk is full or failing. Backups and token commands must wait until the server is restarted.';

/** Checks and migrates a file that has been claimed, or throws a Refusal. */
export function openFile(options: OpenOptions): Promise<OpenFile> {
  return connect(options).catch((error: unknown) => {
    throw error instanceof Refusal ? error : cannotOpen(options.path, error);
  });
}

/** For a file that this process has opened before. `wasExclusive` is whether that connection was. */
export async function reopenFile({ path, migrationsDir, log }: OpenOptions, wasExclusive: boolean): Promise<OpenFile> {
  const sqlite = new Sqlite(path, wasExclusive || lacksRoomToShare(path) ? 'exclusive' : 'rw');
  if (sqlite.isExclusive && !wasExclusive) log.warn(NO_ROOM);
  const migrations = readMigrations(migrationsDir);
  if (versionOf(sqlite) < migrations.length) return { sqlite, copy: await MemoryCopy.of(sqlite, migrations, log) };
  sqlite.useLog();
  return { sqlite };
}

async function connect({ path, migrationsDir, log, mode = 'serve' }: OpenOptions): Promise<OpenFile> {
  const migrations = readMigrations(migrationsDir);
  const cramped = mode === 'serve' && lacksRoomToShare(path);
  const sqlite = new Sqlite(path, cramped ? 'exclusive' : 'rw');
  try {
    if (cramped) log.warn(NO_ROOM);
    const version = inspect(path, migrations, 'quick', cramped ? sqlite : undefined);
    const isBehind = version < migrations.length;
    if (isBehind && (mode === 'beside' || (mode === 'alone' && version === 0))) {
      throw new Refusal(`The database ${path} is not up to date. Start "relaydeck serve" once, then try again.`);
    }
    if (!isBehind || version === 0) {
      sqlite.useLog();
      if (isBehind) await migrate(sqlite, migrations);
    } else if (!(await upgrade(sqlite, migrations, log))) {
      if (mode !== 'serve')
        throw new Refusal(`The database ${path} must be migrated, and the disk has no room for that.`);
      log.warn(NO_ROOM_TO_MIGRATE, { path });
      return { sqlite, copy: await MemoryCopy.of(sqlite, migrations, log) };
    }
    return { sqlite };
  } catch (error) {
    sqlite.close();
    throw error;
  }
}

/** A server must start on a full disk, where even reading fails for want of an index file: it has timers to end. */
function lacksRoomToShare(path: string): boolean {
  const sqlite = new Sqlite(path, 'ro');
  try {
    sqlite.exec('PRAGMA user_version');
    return false;
  } catch (error) {
    return sqliteCode(error) === SQLITE_IOERR;
  } finally {
    sqlite.close();
  }
}
