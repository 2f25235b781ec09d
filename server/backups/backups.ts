import { randomUUID } from 'node:crypto';
import { copyFile, type FileHandle, open, rename } from 'node:fs/promises';
import type { ProblemReport } from '../domain/problem.ts';
import type { Log } from '../util/log.ts';
import { Refusal } from '../util/refusal.ts';
import { SerialQueue } from '../util/serial-queue.ts';
import { BackupFolder, type KeptBackup } from './folder.ts';
import { prepareRestore, type RestoreParts, type Restorer, type SideEffects } from './restore.ts';
import { MAX_BACKUP_BYTES, type UploadPart, Uploads } from './uploads.ts';

export type { Restorer };

/** The hour, in the machine's own time zone, from which a night's backup is due. */
const NIGHTLY_HOUR = 3;

const NIGHTLY_FAILED: ProblemReport = {
  kind: 'BACKUP_FAILED',
  subject: 'nightly',
  summary: 'The nightly backup could not be made.',
  advice: 'It is tried again each hour. Backups, in the settings, tells why it failed.',
};

export type RestoreStatus = { readonly id: string } & (
  | { readonly state: 'RUNNING' }
  | ({ readonly state: 'DONE' } & SideEffects)
  | { readonly state: 'FAILED'; readonly message: string }
);

export interface BackupsOverview {
  readonly kept: readonly KeptBackup[];
  readonly maxBytes: number;
  /** Why the last nightly backup was not made. */
  readonly nightlyProblem: string | null;
  /** The last one since the process began. */
  readonly restore: RestoreStatus | null;
}

export interface BackupsParts extends Omit<RestoreParts, 'folder'> {
  readonly databasePath: string;
  readonly log: Log;
}

/** Outlasts the app, which a restore starts anew. What cannot be done is a Refusal, and changes nothing. */
export class Backups {
  readonly maxBytes = MAX_BACKUP_BYTES;
  private readonly uploads: Uploads;
  /** One copy at a time, and none while the database is being replaced. */
  private readonly turns = new SerialQueue();
  private nightlyProblem: string | null = null;
  /** The last one that this process made, the database as it was then, and the last night for which it stands. */
  private lastNightly: { readonly madeAt: number; readonly stamp: string; night: string } | null = null;
  private lastRestore: RestoreStatus | null = null;
  private isRestoring = false;

  private constructor(private readonly parts: BackupsParts & RestoreParts) {
    this.uploads = new Uploads(parts.folder, parts.clock);
  }

  static async open(parts: BackupsParts): Promise<Backups> {
    return new Backups({ ...parts, folder: await BackupFolder.of(parts.databasePath) });
  }

  async overview(): Promise<BackupsOverview> {
    const { maxBytes, nightlyProblem, lastRestore: restore } = this;
    return { kept: await this.parts.folder.list(), maxBytes, nightlyProblem, restore };
  }

  /** A backup of this moment. It leaves the disk once it is closed. */
  openNew(): Promise<FileHandle> {
    return this.withCopy((file) => open(file));
  }

  async openKept(name: string): Promise<FileHandle | null> {
    const kept = await this.parts.folder.find(name);
    return kept && open(kept.file);
  }

  /** Makes last night's backup, unless it is there. A machine that was off at night makes it later. */
  async keepNightly(): Promise<void> {
    const { folder, clock, log } = this.parts;
    const now = clock.now();
    const stamp = await folder.databaseStamp();
    if (await this.hasNightly(nightOf(now), stamp)) return this.noteNightly(null);
    try {
      const file = folder.fileFor('nightly', now);
      await folder.withOutdated('nightly', (outdated) => this.withCopy((copy) => rename(copy, file), outdated));
      this.lastNightly = { madeAt: now, stamp, night: nightOf(now) };
      await folder.prune('nightly', file);
      this.noteNightly(null);
      log.info('Made the nightly backup', { file });
    } catch (error) {
      const reason = (error as Error).message;
      if (this.nightlyProblem === null)
        log.error('The nightly backup failed, and is tried again each hour', { reason });
      this.noteNightly(reason);
    }
  }

  /** Gives `null` while parts are missing. Once the file is accepted, the restore goes on in the background. */
  restoreUpload(part: UploadPart, restorer: Restorer): Promise<RestoreStatus | null> {
    return this.restore(() => this.uploads.take(part), restorer);
  }

  /** Gives `null` if none has that name. */
  restoreKept(name: string, restorer: Restorer): Promise<RestoreStatus | null> {
    const { folder } = this.parts;
    return this.restore(async () => {
      const kept = await folder.find(name);
      if (!kept) return null;
      const file = await folder.reserve(2 * kept.bytes);
      await copyFile(kept.file, file).catch((error: unknown) => folder.release(file).then(() => Promise.reject(error)));
      return file;
    }, restorer);
  }

  stop(): Promise<void> {
    return this.uploads.drop();
  }

  /** An earlier night's backup will do if nothing has been written since, so that an idle server spares the card. */
  private async hasNightly(night: string, stamp: string): Promise<boolean> {
    const last = this.lastNightly;
    if (last?.stamp === stamp) last.night = night;
    const standsFor = (madeAt: number): string => (madeAt === last?.madeAt ? last.night : nightOf(madeAt));
    return (await this.parts.folder.list()).some(
      ({ kind, madeAt }) => kind === 'nightly' && standsFor(madeAt) === night,
    );
  }

  /** Nobody looks at the backups until one is needed, so a failure goes on the list of problems. */
  private noteNightly(reason: string | null): void {
    this.nightlyProblem = reason;
    const { problems } = this.parts.service.app;
    if (reason === null) problems.clear(NIGHTLY_FAILED.kind, NIGHTLY_FAILED.subject);
    // A full disk is one cause, and has its own problem.
    else problems.raise({ ...NIGHTLY_FAILED, isHeldBack: problems.ofKind('STORAGE').length > 0 });
  }

  private async restore(fetchFile: () => Promise<string | null>, restorer: Restorer): Promise<RestoreStatus | null> {
    if (this.isRestoring) throw new Refusal('Another backup is being restored just now.');
    this.isRestoring = true;
    let file: string | null = null;
    const finish = async (): Promise<void> => {
      if (file) await this.parts.folder.release(file).catch(() => {});
      this.isRestoring = false;
    };
    try {
      file = await fetchFile();
      if (!file) return await finish().then(() => null);
      const putInPlace = await prepareRestore(file, restorer, this.parts);
      const id = randomUUID();
      this.lastRestore = { id, state: 'RUNNING' };
      void this.turns.takeWhenIdle(async () => {
        const status = await this.outcomeOf(id, putInPlace());
        await finish();
        this.lastRestore = status;
      });
      return this.lastRestore;
    } catch (error) {
      await finish();
      throw error;
    }
  }

  private async outcomeOf(id: string, restoring: Promise<SideEffects>): Promise<RestoreStatus> {
    const { log } = this.parts;
    try {
      const effects = await restoring;
      log.info('Restored a backup', { ...effects });
      return { id, state: 'DONE', ...effects };
    } catch (error) {
      log.error('A backup could not be restored', { error });
      return { id, state: 'FAILED', message: (error as Error).message };
    }
  }

  private withCopy<T>(use: (file: string) => Promise<T>, outdated?: string): Promise<T> {
    const { folder, jobs } = this.parts;
    return this.turns.take(async () => {
      const file = await folder.reserve('database');
      try {
        await jobs.copy({ file, outdated });
        return await use(file);
      } finally {
        await folder.release(file);
      }
    });
  }
}

function nightOf(instant: number): string {
  return new Date(instant - NIGHTLY_HOUR * 3_600_000).toDateString();
}
