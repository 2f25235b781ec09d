import type { Control } from '../control/control.ts';
import type { NewEvent } from '../domain/events.ts';
import type { BoardId, RelayId } from '../domain/ids.ts';
import type { ProblemKind, ProblemReport } from '../domain/problem.ts';
import type { Caller } from '../domain/relay.ts';

/** What must be known of a backup before it replaces the database. */
export interface BackupOutline {
  readonly invertedRelayIds: readonly RelayId[];
  /** The boards that were added in the app, and that the backup lacks or has at another address. */
  readonly changedBoardIds: readonly BoardId[];
  /** Names of the tokens that only the backup has, and of those that only the present database has. */
  readonly tokensGained: readonly string[];
  readonly tokensLost: readonly string[];
}

export interface Swap {
  /** A backup that `prepare` has accepted. It becomes the database. */
  readonly file: string;
  /** The new name of the database that it replaces. */
  readonly keepAs: string;
  /** The relays whose timers and last states go on. */
  readonly relayIds: readonly RelayId[];
  /** The token of whoever restores, which goes on working. */
  readonly tokenId: string | null;
  /** Schedules take up their runs from here. */
  readonly stoppedAt: number;
}

/** Slow work on whole files. Each throws a Refusal, in words for an owner, if the file or the disk is at fault. */
export interface BackupJobs {
  /** Checks the database, and copies it to this file. It uses up an `outdated` backup, and so writes much less. */
  copy(job: { file: string; outdated?: string }): Promise<void>;
  /** Checks every page and row of this file, and migrates it. The token is left out of the outline. */
  prepare(job: { file: string; tokenId: string | null }): Promise<BackupOutline>;
  /** Only while the app is stopped. */
  swap(swap: Swap): Promise<void>;
  /** Takes a swap back, given its `keepAs`. */
  swapBack(kept: string): Promise<void>;
}

export interface Restart {
  /** Who the OFFs before the restart are sent for. */
  readonly caller: Caller;
  /** The relays that will be gone afterwards, or elsewhere, or inverted anew. */
  readonly changed?: ReadonlySet<RelayId>;
  /** If it throws, the app starts as it was. `stoppedAt` is when automation stopped. */
  whileStopped?(stoppedAt: number): Promise<void>;
  /** Takes `whileStopped` back, should the app not start after it. */
  undo?(): Promise<void>;
}

/** By name. */
export interface WoundDown {
  readonly stoppedScenes: readonly string[];
  readonly endedRuns: readonly string[];
  /** Runs of changed relays that only the server could end, and whose OFF was not confirmed. */
  readonly unendedRuns: readonly string[];
}

export interface RestartableApp {
  /** The one that runs now. */
  readonly app: {
    readonly control: Control;
    readonly history: { record(event: NewEvent): void };
    readonly problems: {
      ofKind(kind: ProblemKind): readonly unknown[];
      raise(report: ProblemReport): void;
      clear(kind: ProblemKind, subject: string): void;
    };
  };
  /** Stops the app and starts it again in this process. No OFF is late for it. */
  restart(restart: Restart): Promise<WoundDown>;
}
