import { rmSync, writeFileSync } from 'node:fs';
import { LONG_TABLES } from './long-tables.ts';
import { Sqlite } from './sqlite.ts';

/** The history, the usage's totals and the sensors' samples are too large to copy, and no edit reads them. */
const LEFT_OUT = Object.keys(LONG_TABLES).map((name) => `'${name}'`);
const SCHEMA = `FROM main.sqlite_schema WHERE tbl_name NOT IN (${LEFT_OUT}) AND name NOT LIKE 'sqlite%'`;

/**
 * A copy of the database on which many edits are made, so that the database itself is locked only while their rows
 * are taken over. What others have written to it meanwhile stays.
 */
export class DraftFile {
  readonly path: string;
  private tables: readonly string[] = [];

  constructor(databasePath: string) {
    this.path = `${databasePath}-draft`;
  }

  async copyFrom(database: Sqlite): Promise<void> {
    this.tables = database.rows<{ name: string }>(`SELECT name ${SCHEMA} AND type = 'table'`).map(({ name }) => name);
    // A crash may have left one.
    this.remove();
    writeFileSync(this.path, '', { mode: 0o600 });
    const draft = new Sqlite(this.path, 'rw');
    try {
      const statements = database.rows<{ sql: string }>(`SELECT sql ${SCHEMA} ORDER BY rowid`).map(({ sql }) => sql);
      draft.exec(`PRAGMA synchronous = OFF; BEGIN; ${statements.join(';')}; COMMIT`);
    } finally {
      draft.close();
    }
    await this.whileAttached(database, () => {
      // First, or the inserts would number from what is left, and give out a deleted row's number again.
      database.exec('INSERT INTO draft.sqlite_sequence SELECT * FROM main.sqlite_sequence');
      for (const table of this.tables) {
        database.exec(`
          INSERT INTO draft."${table}" SELECT * FROM main."${table}";
          CREATE TABLE draft."${table} before" AS SELECT * FROM main."${table}"`);
      }
    });
  }

  /** Writes the rows that have changed since `copyFrom`, in one transaction. */
  writeTo(database: Sqlite): Promise<void> {
    return this.whileAttached(database, () => {
      for (const table of this.tables) {
        const [before, after] = [`SELECT * FROM draft."${table} before"`, `SELECT * FROM draft."${table}"`];
        // As text, since a NULL equals nothing.
        const row = database
          .rows<{ name: string }>("SELECT name FROM pragma_table_info(?, 'main')", table)
          .map(({ name }) => `quote("${name}")`)
          .join(" || ',' || ");
        database.exec(`
          DELETE FROM main."${table}" WHERE ${row} IN (SELECT ${row} FROM (${before} EXCEPT ${after}));
          INSERT OR REPLACE INTO main."${table}" ${after} EXCEPT ${before}`);
      }
    });
  }

  remove(): void {
    for (const file of [this.path, `${this.path}-journal`]) rmSync(file, { force: true });
  }

  /** Relations are checked on the draft. Here a changed row is deleted and inserted, which must not cascade. */
  private async whileAttached(database: Sqlite, work: () => void): Promise<void> {
    const checksRelations = database.value('PRAGMA foreign_keys');
    database.run('ATTACH ? AS draft', this.path);
    try {
      database.exec('PRAGMA draft.synchronous = OFF; PRAGMA foreign_keys = OFF');
      await database.transaction(work);
    } finally {
      database.exec(`PRAGMA foreign_keys = ${checksRelations}; DETACH draft`);
    }
  }
}
