import type { Control } from '../../control/control.ts';
import type { CoverCommand, CoverStatus, SavedCover } from '../../domain/cover.ts';
import type { InvalidInput, NotFound, Result, SwitchFailure } from '../../domain/failures.ts';
import type { Caller } from '../../domain/relay.ts';
import type { Clock } from '../../util/clock.ts';
import type { Log } from '../../util/log.ts';
import type { CoverStore } from './ports.ts';

export type MoveFailure = SwitchFailure | NotFound | InvalidInput;
export type MoveResult = Result<unknown, MoveFailure>;

export interface DriverParts {
  readonly control: Control;
  readonly store: CoverStore;
  readonly clock: Clock;
  readonly log: Log;
  /** Its status may have changed. */
  announce(): void;
}

/** Moves one cover, and knows where it is. */
export interface CoverDriver {
  readonly cover: SavedCover;
  status(): CoverStatus;
  /** For a command that suits this kind of cover, while its boards answer. A stop is tried anyway. */
  carryOut(command: CoverCommand, caller: Caller): Promise<MoveResult>;
  /** One of its relays, or its contact, may have changed. */
  review(): void;
  /** Gives up what it was still going to switch on. */
  callOff(): void;
  forgetMiss(): void;
  /** Takes a new name or new times. Its relays and its contact are the same. */
  edit(cover: SavedCover): void;
  /** Stores what it knows, and does nothing from now on. */
  stop(): Promise<void>;
}
