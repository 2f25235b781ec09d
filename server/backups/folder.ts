import { lstat, mkdir, readdir, realpath, rm, stat, statfs } from 'node:fs/promises';
import { join } from 'node:path';
import { Refusal } from '../util/refusal.ts';

/** How many of each kind are kept. They are counted, so that a wrong clock cannot age them all at once. */
export const KEPT = { nightly: 7, 'before-restore': 3 } as const;
export type BackupKind = keyof typeof KEPT;

/** A backup never takes the last of the disk, which timers need. */
const SPARE_BYTES = 32 * 1024 * 1024;
const KEPT_NAME = /^(nightly|before-restore)-(\d{4}-\d\d-\d\dT\d\d)-(\d\d)-(\d\d\.\d{3}Z)\.db$/;
const SCRATCH = 'unfinished-';

export interface KeptBackup {
  readonly name: string;
  readonly kind: BackupKind;
  readonly madeAt: number;
  readonly bytes: number;
}

/** The folder beside the database, in which the server keeps backups. */
export class BackupFolder {
  private readonly inUse = new Set<string>();
  /** Kept backups that a download or a restore may still be reading. */
  private readonly handedOut = new Set<string>();
  private beingReused: string | null = null;
  private scratchCount = 0;

  private constructor(
    private readonly database: string,
    private readonly path: string,
  ) {}

  /** Beside the file itself if the path is a link, since a restore renames between the two. */
  static async of(databasePath: string): Promise<BackupFolder> {
    const database = await realpath(databasePath);
    return new BackupFolder(database, `${database}.backups`);
  }

  /** The newest first. */
  async list(): Promise<KeptBackup[]> {
    const kept: KeptBackup[] = [];
    for (const name of await this.names()) {
      const [, kind, ...time] = KEPT_NAME.exec(name) ?? [];
      const file = kind && (await stat(join(this.path, name)).catch(() => null));
      if (file) kept.push({ name, kind: kind as BackupKind, madeAt: Date.parse(time.join(':')), bytes: file.size });
    }
    return kept.sort((a, b) => b.madeAt - a.madeAt);
  }

  /** Only a name from the list leads to a file. */
  async find(name: string): Promise<(KeptBackup & { readonly file: string }) | null> {
    const kept = (await this.list()).find((each) => each.name === name);
    if (!kept || name === this.beingReused) return null;
    this.handedOut.add(name);
    return { ...kept, file: join(this.path, name) };
  }

  /** Offers the backup that the next of its kind would push out, if it can be rewritten without anyone noticing. */
  async withOutdated<T>(kind: BackupKind, reuse: (file: string | undefined) => Promise<T>): Promise<T> {
    const name = (await this.list()).filter((each) => each.kind === kind)[KEPT[kind] - 1]?.name;
    const file = name ? await lstat(join(this.path, name)) : null;
    // An owner may keep one for longer by a link to it.
    if (!name || !file?.isFile() || file.nlink > 1 || this.handedOut.has(name)) return reuse(undefined);
    this.beingReused = name;
    try {
      return await reuse(join(this.path, name));
    } finally {
      this.beingReused = null;
    }
  }

  /** Differs after every write to the database, whatever the clock says. */
  async databaseStamp(): Promise<string> {
    const files = await Promise.all(['', '-wal'].map((suffix) => stat(this.database + suffix).catch(() => null)));
    return files.map((file) => `${file?.mtimeMs} ${file?.size}`).join();
  }

  fileFor(kind: BackupKind, madeAt: number): string {
    return join(this.path, `${kind}-${new Date(madeAt).toISOString().replaceAll(':', '-')}.db`);
  }

  /** Deletes the oldest beyond the limit, but never the one just made, whose date may be wrong. */
  async prune(kind: BackupKind, justMade: string): Promise<void> {
    const others = (await this.list()).filter((each) => each.kind === kind && join(this.path, each.name) !== justMade);
    for (const { name } of others.slice(KEPT[kind] - 1)) {
      await this.removeAll((each) => each.startsWith(name));
      this.handedOut.delete(name);
    }
  }

  /** A name for a file that is on its way in or out. Throws a Refusal if the disk has no room for that many bytes. */
  async reserve(bytes: number | 'database'): Promise<string> {
    await mkdir(this.path, { recursive: true, mode: 0o700 });
    // What a crash has left.
    await this.removeAll((name) => name.startsWith(SCRATCH) && !this.isInUse(name));
    const { bavail, bsize } = await statfs(this.path);
    const needed = (bytes === 'database' ? (await stat(this.database)).size : bytes) + SPARE_BYTES;
    if (bavail * bsize < needed) {
      throw new Refusal(`The server's disk has too little room: this needs ${Math.ceil(needed / 2 ** 20)} MiB free.`);
    }
    const file = join(this.path, `${SCRATCH}${++this.scratchCount}.db`);
    this.inUse.add(file);
    return file;
  }

  async release(file: string): Promise<void> {
    await this.removeAll((name) => join(this.path, name).startsWith(file));
    this.inUse.delete(file);
  }

  private isInUse(name: string): boolean {
    return [...this.inUse].some((file) => join(this.path, name).startsWith(file));
  }

  /** SQLite's side files begin with the name of their database. */
  private async removeAll(isDue: (name: string) => boolean): Promise<void> {
    for (const name of await this.names()) if (isDue(name)) await rm(join(this.path, name), { force: true });
  }

  private names(): Promise<string[]> {
    return readdir(this.path).catch(() => []);
  }
}
