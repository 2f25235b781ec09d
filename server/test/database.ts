import { existsSync, readFileSync, statfsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { Database, openDatabase } from '../store/database.ts';
import { type OpenOptions, reopenFile } from '../store/open.ts';
import { Sqlite } from '../store/sqlite.ts';
import { packagePath } from '../system/package.ts';
import { testLog } from './log.ts';
import { scratchDirectory } from './scratch.ts';

export const migrationsDir = packagePath('prisma', 'migrations');

// Where a commit does not wait for a disk. A container's is often too small.
const MEMORY = '/dev/shm';
const hasRoom = ({ bavail, bsize }) => bavail * bsize > 2 ** 30;
const databasesDir = existsSync(MEMORY) && hasRoom(statfsSync(MEMORY)) ? MEMORY : undefined;

/** A path in a directory that is removed after the test. */
export function tempDatabasePath() {
  return join(scratchDirectory({}, databasesDir), 'relaydeck.db');
}

/** A real database, closed after the test. */
export async function testDatabase(options: Partial<OpenOptions> = {}) {
  const path = options.path ?? tempDatabasePath();
  const log = testLog();
  const database = await openDatabase({ migrationsDir, log, ...options, path });
  onTestFinished(() => database.close());
  return { database, path, log, failWrites: (failing: boolean) => failWrites(database, failing) };
}

let blank: Promise<Buffer> | undefined;

/** Writes the file that a first start leaves. The migrations run once for each process, and not for each test. */
export async function writeBlankDatabase(path: string) {
  blank ??= testDatabase().then((first) => first.database.close().then(() => readFileSync(first.path)));
  writeFileSync(path, await blank, { mode: 0o600 });
}

/** Quicker than `testDatabase`, for a test that is not about how a database is made, checked or locked. */
export async function blankDatabase() {
  const path = tempDatabasePath();
  await writeBlankDatabase(path);
  const database = new Database(await reopenFile({ path, migrationsDir, log: testLog() }, false), {});
  onTestFinished(() => database.close());
  return database;
}

/** While `true`, SQLite fails every write as on a read-only disk. */
export function failWrites(database: Database, failing: boolean) {
  const write = Database.prototype.write.bind(database);
  // Each of Prisma's transactions has a connection of its own.
  const readOnly = (job) => write((prisma) => prisma.$executeRaw`PRAGMA query_only = true`.then(() => job(prisma)));
  database.write = failing ? readOnly : write;
  return database.readSql((sqlite) => sqlite.exec(`PRAGMA query_only = ${failing}`));
}

/** Keeps every job waiting, until the function that it gives is called or the test ends. */
export async function stall(database: Database) {
  let release: () => void;
  const held = new Promise<void>((resolve) => (release = resolve));
  onTestFinished(release);
  await new Promise<void>((isHeld) => void database.readSql(() => Promise.all([isHeld(), held])));
  return release;
}

/** Overwrites the root page of a table or an index, in a database that nobody has open. */
export function damageTable(path: string, name: string) {
  const sqlite = new Sqlite(path, 'ro');
  const page = sqlite.value<number>('SELECT rootpage FROM sqlite_schema WHERE name = ?', name);
  const bytes = sqlite.value<number>('PRAGMA page_size');
  sqlite.close();
  writeFileSync(path, readFileSync(path).fill(0xab, (page - 1) * bytes, page * bytes));
}
