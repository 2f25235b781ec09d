import type { NewEvent } from '../../domain/events.ts';
import type { RelayId } from '../../domain/ids.ts';
import { within } from '../../util/clock.ts';
import type { Parts } from '../parts.ts';

/** A run that is checked against the history is made if there is no answer by then. */
export const HISTORY_PATIENCE_MS = 1000;

export type LastSwitch = Pick<NewEvent, 'at' | 'state' | 'cause'> | null;

/** `undefined` if the history does not answer in time. */
export function findLastSwitch({ clock, history }: Parts, id: RelayId): Promise<LastSwitch | undefined> {
  return within(
    clock,
    HISTORY_PATIENCE_MS,
    history.lastSwitch(id).catch(() => null),
  );
}
