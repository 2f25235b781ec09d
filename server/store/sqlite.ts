import { pathToFileURL } from 'node:url';
import Libsql from 'libsql';

export type SqlValue = string | number | null;

/**
 * When a commit is safe from a power cut. `eventually` does not wait for the disk, which on an SD card can take longer
 * than a switch. It is still whole or absent, and safe from the death of the process.
 */
export type Durability = 'now' | 'eventually';

/** How long a statement waits for another process, such as `relaydeck token create`. */
export const BUSY_TIMEOUT_MS = 1000;

/**
 * A commit writes each page that it touches in full, however little of it changes, and one event touches eight. So
 * small pages spare an SD card most of its writes. A file keeps the size that it was made with.
 */
const PAGE_BYTES = 1024;
export const PAGE_PRAGMA = `PRAGMA page_size = ${PAGE_BYTES}`;

const LOG_BYTES = 4 * 1024 * 1024;
const LOG_HEADER_BYTES_PER_PAGE = 24;

/** One database for the whole process, and the only kind in memory that Prisma's connections can share. */
export const SHARED_MEMORY_URL = 'file::memory:?cache=shared';

const ACCESS = {
  ro: 'mode=ro',
  rw: 'mode=rw',
  memory: 'mode=memory',
  // Shuts out other processes, and so can keep the log's index in memory, where this one's other connections find it.
  exclusive: 'mode=rw&vfs=unix-excl',
} as const;

/** One connection, to a file that exists or to memory. Every call blocks until it is done. */
export class Sqlite {
  readonly isExclusive: boolean;
  private readonly native: Libsql.Database;
  // libsql frees a statement only when it is collected, so each is prepared once. Values never go into SQL text.
  private readonly statements = new Map<string, Libsql.Statement<[SqlValue[]]>>();

  constructor(
    readonly path: string,
    access: keyof typeof ACCESS | 'shared-memory',
  ) {
    this.isExclusive = access === 'exclusive';
    const url = access === 'shared-memory' ? SHARED_MEMORY_URL : `${pathToFileURL(path)}?${ACCESS[access]}`;
    this.native = new Libsql(url, { timeout: BUSY_TIMEOUT_MS });
  }

  exec(script: string): void {
    this.native.exec(script);
  }

  rows<Row>(sql: string, ...values: SqlValue[]): Row[] {
    return this.prepared(sql).all(values) as Row[];
  }

  /** The first column of the first row. */
  value<Value extends SqlValue>(sql: string, ...values: SqlValue[]): Value | null {
    const [row = {}] = this.rows<Record<string, Value>>(sql, ...values);
    return Object.values(row)[0] ?? null;
  }

  /** Returns the number of rows changed. */
  run(sql: string, ...values: SqlValue[]): number {
    try {
      return this.prepared(sql).run(values).changes;
    } catch (error) {
      this.statements.delete(sql);
      throw error;
    }
  }

  /** Turns on the write-ahead log, which is folded into the file whenever it is full. */
  useLog(): void {
    this.exec(`${PAGE_PRAGMA}; PRAGMA journal_mode = WAL; PRAGMA journal_size_limit = ${LOG_BYTES}`);
    const bytesPerPage = Number(this.value('PRAGMA page_size')) + LOG_HEADER_BYTES_PER_PAGE;
    this.exec(`PRAGMA wal_autocheckpoint = ${Math.floor(LOG_BYTES / bytesPerPage)}`);
  }

  async transaction<T>(work: () => T | Promise<T>, durability: Durability = 'now'): Promise<T> {
    // In WAL mode only FULL makes a commit survive a power cut.
    this.exec(`PRAGMA synchronous = ${durability === 'now' ? 'FULL' : 'NORMAL'}; BEGIN IMMEDIATE`);
    try {
      const result = await work();
      this.exec('COMMIT');
      return result;
    } finally {
      // After some errors, a full disk among them, SQLite has rolled back by itself.
      if (this.native.inTransaction) this.exec('ROLLBACK');
    }
  }

  close(): void {
    this.statements.clear();
    this.native.close();
  }

  private prepared(sql: string): Libsql.Statement<[SqlValue[]]> {
    const statement = this.statements.get(sql) ?? this.native.prepare<[SqlValue[]]>(sql);
    this.statements.set(sql, statement);
    return statement;
  }
}
