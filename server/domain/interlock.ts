import { checkSeconds } from './durations.ts';
import { fail, type InvalidInput, invalidInput, ok, type Result } from './failures.ts';
import type { RelayId } from './ids.ts';
import { NAME_MAX_LENGTH, parseLabel } from './labels.ts';
import { versionOf } from './version.ts';

export const MAX_INTERLOCKS = 200;
const MAX_INTERLOCKED_RELAYS = 128;
const MAX_DEAD_TIME_SECONDS = 3600;

export type InterlockMode = 'REFUSE' | 'SWITCH_OVER';

export interface InterlockDraft {
  readonly name: string;
  readonly relayIds: readonly RelayId[];
  readonly mode: InterlockMode;
  readonly deadTimeSeconds: number;
}

export interface SavedInterlock extends InterlockDraft {
  readonly id: string;
}

export interface Interlock extends SavedInterlock {
  readonly problem: string | null;
}

export function interlockVersion({ name, relayIds, mode, deadTimeSeconds }: InterlockDraft): string {
  return versionOf({ name, relayIds, mode, deadTimeSeconds });
}

export function parseInterlock(draft: InterlockDraft): Result<InterlockDraft, InvalidInput> {
  const name = parseLabel(draft.name, 'name', NAME_MAX_LENGTH);
  if (!name.ok) return name;
  const relayIds = [...new Set(draft.relayIds)];
  if (relayIds.length < 2 || relayIds.length > MAX_INTERLOCKED_RELAYS) {
    return fail(invalidInput('relayIds', `An interlock holds from 2 to ${MAX_INTERLOCKED_RELAYS} different relays.`));
  }
  const { mode, deadTimeSeconds } = draft;
  const outOfRange = checkSeconds(deadTimeSeconds, 'deadTimeSeconds', 0, MAX_DEAD_TIME_SECONDS);
  return outOfRange ? fail(outOfRange) : ok({ name: name.value, relayIds, mode, deadTimeSeconds });
}
