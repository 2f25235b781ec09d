import type { Stored } from '../domain/failures.ts';
import type { RecordedEvent } from '../domain/history.ts';
import type { RelayId } from '../domain/ids.ts';
import type { Totals, UsageNote } from '../domain/usage.ts';

/** Fewer events than this are not worth a write: a report counts them as it reads. */
export const EVENTS_WORTH_COUNTING = 200;

export interface TotalsRequest {
  /** Without them, every relay that was ever counted. */
  readonly relayIds: readonly RelayId[] | null;
  /** Rising, and each on a quarter of an hour or else `now`. */
  readonly times: readonly number[];
  readonly now: number;
  /** What the store may not have yet. */
  readonly unwritten: readonly RecordedEvent[];
  readonly unsavedNotes: readonly UsageNote[];
}

/** One number of each kind for each time. As many objects would take several times as long to pass between threads. */
export type TotalsOverTime = { readonly [Kind in keyof Totals]: readonly number[] };

export interface UsageStore {
  /** Each relay that has not been noted as gone, and whether its presence has been noted. */
  loadPresent(): Promise<Map<RelayId, boolean>>;
  saveNotes(notes: readonly UsageNote[]): Stored;
  /** How many stored events have yet to be counted. */
  findUncounted(): Promise<number>;
  /** Counts some of them, few enough not to hold up a timed command. */
  countSome(): Stored;
  /** Each relay's running totals at those times. */
  findTotals(request: TotalsRequest): Promise<Map<RelayId, TotalsOverTime>>;
}
