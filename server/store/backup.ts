import { existsSync, linkSync, realpathSync, renameSync, rmSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { SceneOff } from '../automation/ports.ts';
import type { StoredRelayState } from '../control/ports.ts';
import { Refusal } from '../util/refusal.ts';
import { copyDatabase } from './copy.ts';
import { reasonOf } from './errors.ts';
import { fileStamp, giveToOwnerOf, moveDurably, SIDE_FILES } from './files.ts';
import { endHistory } from './history-store.ts';
import { Damage, inspect } from './inspect.ts';
import { lockDatabase } from './lock.ts';
import { readMigrations } from './migrations.ts';
import { followLinks, refuseMissing } from './paths.ts';
import { refreshCopy } from './refresh-copy.ts';
import { adoptSceneOffs, loadSceneOffs } from './scene-offs.ts';
import { Sqlite } from './sqlite.ts';

export interface BackupOptions {
  /** The server's database. */
  readonly path: string;
  /** The backup. */
  readonly file: string;
  readonly migrationsDir: string;
}

interface Memories {
  readonly relayStates: StoredRelayState[];
  readonly sceneOffs: SceneOff[];
}

/**
 * Works beside a running server. `outdated` is a backup that is no longer wanted, from which the new one is made with
 * far fewer writes. It is left alone if the database is damaged.
 */
export function backUp(options: BackupOptions, ifTaken: 'refuse' | 'replace', outdated?: string): void {
  const { path, file, migrationsDir } = options;
  refuseMissing(path);
  refuseUnfitFile(path, file);
  if (existsSync(file) && ifTaken === 'refuse') {
    throw new Refusal(`${file} exists already. Choose another name, or replace it with --force.`);
  }
  const migrations = readMigrations(migrationsDir);
  refuseEmpty(path, inspect(path, migrations, 'whole'));
  try {
    if (!outdated || !reuse(outdated, options)) copyDatabase(path, file);
    moveSideFiles(file, null);
  } catch (error) {
    throw new Refusal(`The backup could not be written to ${file}: ${reasonOf(error)}.`);
  }
}

/** Whatever is wrong with an old backup, such as that it belongs to root, must not prevent a new one. */
function reuse(outdated: string, { path, file }: BackupOptions): boolean {
  try {
    // Under its old name, a power cut would leave it looking like a sound backup.
    moveDurably(outdated, file);
  } catch {
    return false;
  }
  return refreshCopy(path, file);
}

/** Returns the new name of the database that was replaced, if there was one. */
export function restore(options: BackupOptions, now: number): string | null {
  const { file } = options;
  if (!existsSync(file)) throw new Refusal(`There is no backup at ${file}.`);
  refuseMissingDirectory(options.path);
  const path = followLinks(options.path);
  refuseUnfitFile(path, file);
  refuseUnsoundBackup(options);

  const unlock = lockDatabase(path);
  const kept = existsSync(path) ? freeName(`${path}.replaced-${fileStamp(now)}`) : null;
  try {
    copyDatabase(file, path, (copy) => {
      giveToOwnerOf(kept ? path : dirname(path), copy);
      bringUpToDate(copy, kept ? readMemories(path) : null);
      setAside(path, kept);
    });
    return kept;
  } catch (error) {
    throw new Refusal(`The backup could not be put in place at ${path}: ${reasonOf(error)}.`);
  } finally {
    unlock();
  }
}

/** Renames a sound database to `path`. The one that is there is kept under the name `kept`, or else lost. */
export function putInPlace(file: string, path: string, kept: string | null): void {
  setAside(path, kept);
  moveSideFiles(file, path);
  moveDurably(file, path);
}

function setAside(path: string, kept: string | null): void {
  if (kept) {
    try {
      // A second name, so that a power cut never finds the path empty.
      linkSync(path, kept);
    } catch {
      renameSync(path, kept);
    }
  }
  moveSideFiles(path, kept);
}

function refuseUnsoundBackup({ file, migrationsDir }: BackupOptions): void {
  try {
    refuseEmpty(file, inspect(file, readMigrations(migrationsDir), 'whole'));
  } catch (error) {
    if (!(error instanceof Damage)) throw error;
    throw new Refusal(`The backup ${file} is ${error.how}. Nothing was changed. Try another backup.`);
  }
}

function bringUpToDate(copy: string, memories: Memories | null): void {
  const sqlite = new Sqlite(copy, 'rw');
  try {
    sqlite.exec('BEGIN');
    if (memories) adoptMemories(sqlite, memories);
    // Blinds have moved since the day of the backup.
    if (hasTable(sqlite, 'CoverMemory')) sqlite.exec('DELETE FROM CoverMemory');
    endHistory(sqlite);
    sqlite.exec('COMMIT');
  } finally {
    sqlite.close();
  }
}

/** Timers belong to the relays as they are now: a run that is going on must still end, and an old one not come back. */
function adoptMemories(sqlite: Sqlite, { relayStates, sceneOffs }: Memories): void {
  sqlite.exec('DELETE FROM RelayMemory');
  for (const { id, memory } of relayStates)
    sqlite.run('INSERT INTO RelayMemory (id, memory) VALUES (?, ?)', id, memory);
  if (hasTable(sqlite, 'SceneOff')) adoptSceneOffs(sqlite, sceneOffs);
}

/** Null if the database is too damaged to tell, which may be the very reason for the restore. */
function readMemories(path: string): Memories | null {
  let sqlite: Sqlite | undefined;
  try {
    sqlite = new Sqlite(path, 'ro');
    return {
      relayStates: sqlite.rows('SELECT id, memory FROM RelayMemory WHERE json_valid(memory)'),
      sceneOffs: hasTable(sqlite, 'SceneOff') ? loadSceneOffs(sqlite) : [],
    };
  } catch {
    return null;
  } finally {
    sqlite?.close();
  }
}

/** A database of an earlier release is migrated only at the next start. */
function hasTable(sqlite: Sqlite, name: string): boolean {
  return sqlite.value('SELECT count(*) FROM sqlite_schema WHERE name = ?', name) === 1;
}

/** A log left under the name of another database would be played into that one. */
export function moveSideFiles(from: string, to: string | null): void {
  for (const suffix of SIDE_FILES.filter((each) => existsSync(from + each))) {
    if (to === null) rmSync(from + suffix);
    else renameSync(from + suffix, to + suffix);
  }
}

function freeName(name: string): string {
  return existsSync(name) ? freeName(`${name}x`) : name;
}

function refuseUnfitFile(path: string, file: string): void {
  refuseMissingDirectory(file);
  if (statSync(file, { throwIfNoEntry: false })?.isFile() === false) {
    throw new Refusal(`${file} is not a plain file. Name one, such as backup.db.`);
  }
  const real = (name: string): string => followLinks(join(realpathSync(dirname(name)), basename(name)));
  if (['', '.lock', ...SIDE_FILES].some((suffix) => real(path) + suffix === real(file))) {
    throw new Refusal(`${file} is part of the server's own database. Name another file.`);
  }
}

function refuseMissingDirectory(file: string): void {
  const directory = dirname(file);
  if (!existsSync(directory) || !statSync(directory).isDirectory()) {
    throw new Refusal(`There is no directory ${directory}.`);
  }
}

function refuseEmpty(file: string, version: number): void {
  if (version === 0) throw new Refusal(`${file} is empty: it holds no relaydeck database.`);
}
