import { pathToFileURL } from 'node:url';
import { Sqlite } from './sqlite.ts';

/** Holds what changes in a week, so that no page is written twice. */
const CACHE_KIB = 32 * 1024;
/** A file never shrinks by itself, so an owner who keeps less history would get no room back. */
const MAX_FREE_SHARE = 0.25;
// SQLite's own sqlite_sequence comes last, since the other inserts write to it.
const TABLES = `
  SELECT name, NOT wr AS hasRowid FROM pragma_table_list WHERE schema = 'main' AND name <> 'sqlite_schema'
  ORDER BY name = 'sqlite_sequence'`;

interface Table {
  readonly name: string;
  readonly hasRowid: number;
}

/**
 * Makes an earlier copy equal to the database as it is at one moment, and writes only the rows that differ. Most of a
 * database is old history, which a new copy would write to the card again.
 *
 * Gives `false` for a copy that is damaged, of another version or by now much too large. It is then of no more use.
 */
export function refreshCopy(source: string, copy: string): boolean {
  let sqlite: Sqlite | undefined;
  try {
    sqlite = new Sqlite(copy, 'rw');
    // A journal would double the writes. What an owner has deleted, such as a secret, must not stay in the file.
    sqlite.exec(`PRAGMA journal_mode = OFF; PRAGMA secure_delete = ON; PRAGMA cache_size = -${CACHE_KIB}`);
    sqlite.exec('PRAGMA foreign_keys = OFF; PRAGMA synchronous = FULL');
    sqlite.run('ATTACH ? AS present', `${pathToFileURL(source)}?mode=ro`);
    return takeOverRows(sqlite) && isCompact(sqlite) && sqlite.value('PRAGMA main.integrity_check(1)') === 'ok';
  } catch {
    return false;
  } finally {
    sqlite?.close();
  }
}

function takeOverRows(sqlite: Sqlite): boolean {
  sqlite.exec('BEGIN');
  try {
    if (formOf(sqlite, 'main') !== formOf(sqlite, 'present')) return false;
    for (const table of sqlite.rows<Table>(TABLES)) takeOverTable(sqlite, table);
    return true;
  } finally {
    // Also after a failure: libsql closes late, and until then the database's log could not be folded in.
    sqlite.exec('COMMIT');
  }
}

function takeOverTable(sqlite: Sqlite, { name, hasRowid }: Table): void {
  const named = (condition: string): string[] =>
    sqlite
      .rows<{ name: string }>(`SELECT name FROM pragma_table_info(?, 'main') WHERE ${condition}`, name)
      .map((column) => `"${column.name}"`);
  const key = hasRowid ? ['rowid'] : named('pk > 0');
  const all = [...new Set([...key, ...named('true')])];
  const lackedBy = (database: string, columns: readonly string[]): string =>
    `NOT EXISTS (SELECT 1 FROM ${database}."${name}" AS other
     WHERE ${columns.map((column) => `other.${column} IS one.${column}`).join(' AND ')})`;
  sqlite.exec(`
    DELETE FROM main."${name}" AS one WHERE ${lackedBy('present', all)};
    INSERT INTO main."${name}" (${all}) SELECT ${all} FROM present."${name}" AS one WHERE ${lackedBy('main', key)}`);
}

function isCompact(sqlite: Sqlite): boolean {
  const pages = (pragma: string): number => Number(sqlite.value(`PRAGMA main.${pragma}`));
  return pages('freelist_count') <= MAX_FREE_SHARE * pages('page_count');
}

function formOf(sqlite: Sqlite, database: 'main' | 'present'): string {
  return JSON.stringify([
    sqlite.value(`PRAGMA ${database}.application_id`),
    sqlite.value(`PRAGMA ${database}.user_version`),
    // libsql ends the process when it reads text that damage has left invalid.
    sqlite.rows(
      `SELECT hex(type || name || tbl_name || ifnull(sql, '')) AS entry FROM ${database}.sqlite_schema ORDER BY name`,
    ),
  ]);
}
