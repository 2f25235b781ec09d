import { statSync } from 'node:fs';
import { Refusal } from '../util/refusal.ts';
import { reasonOf, SQLITE_CORRUPT, SQLITE_NOTADB, sqliteCode } from './errors.ts';
import { LONG_TABLES } from './long-tables.ts';
import { APPLICATION_ID, type Migration, versionOf } from './migrations.ts';
import { refuseOtherThanFile } from './paths.ts';
import { Sqlite } from './sqlite.ts';

/** Up to this size a start checks every page. Above it, all but the middle of the long tables. */
export const WHOLE_CHECK_MAX_BYTES = 4 * 1024 * 1024;
const SMALLEST_PAGE_BYTES = 512;
const COLUMNS = 'SELECT t.name AS owner, c.name FROM sqlite_schema AS t LEFT JOIN pragma_table_info(t.name) AS c';
// Version 1 declared its JSON as text.
const JSON_COLUMNS = `${COLUMNS} WHERE c.type = 'JSONB'
  OR (? = 1 AND t.name <> 'Event' AND c.name IN ('memory', 'relayIds', 'definition', 'state'))`;
const NO_DATABASE = 'damaged, or not a database at all';

export class Damage extends Refusal {
  constructor(
    path: string,
    readonly how = 'damaged',
  ) {
    super(
      `The database ${path} is ${how}. It was left as it is. ` +
        'Bring back a good backup with "relaydeck restore FILE", or move the file away to start afresh.',
    );
  }
}

export class ForeignDatabase extends Refusal {}
export class NewerDatabase extends Refusal {}

/**
 * Refuses a file that this release must not use, and returns its version: 0 for one that is still empty.
 * Unless it is given a connection it opens a read-only one, which never folds a leftover write-ahead log into the file.
 */
export function inspect(
  path: string,
  migrations: readonly Migration[],
  depth: 'quick' | 'whole',
  through?: Sqlite,
): number {
  refuseOtherThanFile(path);
  const { size } = statSync(path);
  if (size === 0) return 0;
  // SQLite would take some such scraps for an empty database.
  if (size < SMALLEST_PAGE_BYTES) throw new Damage(path, NO_DATABASE);
  let sqlite: Sqlite | undefined;
  try {
    sqlite = through ?? new Sqlite(path, 'ro');
    const version = checkOrigin(sqlite, path, migrations.length);
    const check = depth === 'whole' || size <= WHOLE_CHECK_MAX_BYTES ? isSound : looksSound;
    if (!hasTablesOf(sqlite, migrations.slice(0, version)) || !check(sqlite)) throw new Damage(path);
    if (!holdsOnlyJson(sqlite, version)) throw new Damage(path);
    return version;
  } catch (error) {
    if (error instanceof Refusal) throw error;
    const code = sqliteCode(error);
    if (code === SQLITE_CORRUPT) throw new Damage(path);
    if (code === SQLITE_NOTADB) throw new Damage(path, NO_DATABASE);
    throw new Refusal(`The database ${path} cannot be read: ${reasonOf(error)}.`);
  } finally {
    if (!through) sqlite?.close();
  }
}

function checkOrigin(sqlite: Sqlite, path: string, newestVersion: number): number {
  const applicationId = sqlite.value('PRAGMA application_id');
  const version = versionOf(sqlite);
  const isBlank = applicationId === 0 && version === 0 && sqlite.value('SELECT count(*) FROM sqlite_schema') === 0;
  if (applicationId !== APPLICATION_ID && !isBlank) {
    throw new ForeignDatabase(`${path} is another program's database, not relaydeck's. It was left as it is.`);
  }
  if (version > newestVersion) {
    throw new NewerDatabase(
      `The database ${path} is from a newer release of relaydeck (its version is ${version}, and this release knows ` +
        `${newestVersion}). It was left as it is. Install the newer release, or restore a backup from before it.`,
    );
  }
  return version;
}

function hasTablesOf(sqlite: Sqlite, migrations: readonly Migration[]): boolean {
  const columnsOf = (database: Sqlite): string[] => database.rows(COLUMNS).map((column) => JSON.stringify(column));
  const model = new Sqlite('model', 'memory');
  try {
    for (const { sql } of migrations) model.exec(sql);
    const present = new Set(columnsOf(sqlite));
    return columnsOf(model).every((column) => present.has(column));
  } finally {
    model.close();
  }
}

function isSound(sqlite: Sqlite): boolean {
  return sqlite.value('PRAGMA quick_check(1)') === 'ok';
}

/** SQLite checks a page's structure, and not the text in it. */
function holdsOnlyJson(sqlite: Sqlite, version: number): boolean {
  return sqlite
    .rows<{ owner: string; name: string }>(JSON_COLUMNS, version)
    .every(({ owner, name }) => sqlite.value(`SELECT count(*) FROM "${owner}" WHERE NOT json_valid("${name}")`) === 0);
}

/** Takes the same time however long the history is. */
function looksSound(sqlite: Sqlite): boolean {
  const tables = sqlite.rows<{ name: string }>("SELECT name FROM sqlite_schema WHERE type = 'table'");
  return tables.every(({ name }) => {
    const orders = LONG_TABLES[name];
    if (!orders) return sqlite.value('SELECT * FROM pragma_quick_check(?)', name) === 'ok';
    // New events are written at the ends of the table and its indexes, and old ones deleted there. Damage throws.
    for (const order of orders) {
      for (const end of ['ASC', 'DESC']) sqlite.rows(`SELECT * FROM "${name}" ORDER BY ${order} ${end} LIMIT 10`);
    }
    return true;
  });
}
