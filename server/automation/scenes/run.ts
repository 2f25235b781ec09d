import type { Condition, SceneProgress } from '../../domain/automation.ts';
import type { RelayId } from '../../domain/ids.ts';
import type { Caller, RelayChange } from '../../domain/relay.ts';
import type { Verdict } from '../outcomes.ts';
import type { Switched } from '../switcher.ts';

export interface RunOptions {
  /** A person or a watchdog waits for the answer. Told that nothing was switched, they must not find the rest running on. */
  readonly attended?: boolean;
  /** Monotonic. Given by a schedule, whose steps wait for a board that is away: the first ones until then. */
  readonly tooLateAt?: number;
  /** Those of its schedule or rule, as they are now. A watering that has had to wait looks at them again. */
  readonly conditions?: () => readonly Condition[];
}

export interface RunPlan extends RunOptions {
  readonly sceneName: string;
  /** Its cause is used by this run alone, which knows its timers by it. Its signal counts until the first answer. */
  readonly caller: Caller;
  readonly onProgress: () => void;
  /** A failure is told at once, anything else at the end. The same words twice in a row count once. */
  readonly onVerdict: (verdict: Verdict) => void;
  readonly onEnd: () => void;
}

export type RunProgress = Pick<SceneProgress, 'step' | 'startedAt' | 'endsAt' | 'stopping' | 'toSwitchOn' | 'watering'>;

/** One run of a scene, be it a plain one or a watering. */
export interface Run {
  /** Whether any step has been carried out, or may have been. */
  readonly mayHaveSwitched: boolean;
  start(): Promise<Switched>;
  progress(): RunProgress;
  /** What it has yet to send, with at least the first for each relay. */
  upcoming(): { at: number; change: RelayChange }[];
  /** Whether it would switch one of these relays on, or has nothing left to do once they are off. */
  endsWithOffOf(isCovered: (id: RelayId) => boolean): boolean;
  /** It goes on, but switches none of these on any more. */
  keepOff(ids: Iterable<RelayId>): void;
  /** Something has gone wrong for a relay that it has switched on. */
  noteFailure(id: RelayId, verdict: Verdict): void;
  stop(caller: Caller, how?: string): Promise<Switched>;
  /** For a server that stops. */
  abandon(): Promise<void>;
}
