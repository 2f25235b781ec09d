import type { Cause } from './events.ts';
import { fail, type InvalidInput, invalidInput, ok, type Result, type SwitchFailure } from './failures.ts';
import type { RelayId } from './ids.ts';
import { NAME_MAX_LENGTH, parseLabel } from './labels.ts';
import { versionOf } from './version.ts';

export const MAX_PUMPS = 50;
export const MAX_ZONES = 128;
/** Whoever opens a zone waits this long for the answer, at most. */
const MAX_PUMP_LEAD_SECONDS = 60;
const MAX_PUMP_DELAY_SECONDS = 3600;

export interface PumpDraft {
  readonly name: string;
  readonly relayId: RelayId;
  readonly zoneIds: readonly RelayId[];
  /** Negative: the pump goes first. */
  readonly startAfterSeconds: number;
  /** Negative: the pump runs on. */
  readonly stopBeforeSeconds: number;
}

export type PumpPreview = Pick<PumpDraft, 'relayId' | 'zoneIds' | 'stopBeforeSeconds'>;

export interface SavedPump extends PumpDraft {
  readonly id: string;
}

export interface Pump extends SavedPump {
  /** What is wrong with how it is set up. */
  readonly problem: string | null;
  /** Why it stays off although one of its zones is open. */
  readonly keptOffBecause: string | null;
  /** The relays that words about it may name: its own, its zones and its interlock partners. */
  readonly concerns: readonly RelayId[];
}

/** A pump does not run for zones that are open. */
export interface PumpFailure {
  readonly pump: SavedPump;
  /** Each with the cause of the command that opened it. */
  readonly zones: readonly { readonly id: RelayId; readonly cause: Cause }[];
  readonly message: string;
  readonly concerns: Pump['concerns'];
  /** If a command for the pump failed. */
  readonly failure: SwitchFailure | null;
  /** Its proof of effect is the reason, which is a problem of its own. */
  readonly hadNoEffect?: boolean;
}

export function pumpVersion({ name, relayId, zoneIds, startAfterSeconds, stopBeforeSeconds }: PumpDraft): string {
  return versionOf({ name, relayId, zoneIds, startAfterSeconds, stopBeforeSeconds });
}

export function parsePump(draft: PumpDraft): Result<PumpDraft, InvalidInput> {
  const name = parseLabel(draft.name, 'name', NAME_MAX_LENGTH);
  if (!name.ok) return name;
  const { relayId, startAfterSeconds, stopBeforeSeconds } = draft;
  const zoneIds = [...new Set(draft.zoneIds)];
  if (zoneIds.length < 1 || zoneIds.length > MAX_ZONES) {
    return fail(invalidInput('zoneIds', `A pump serves from 1 to ${MAX_ZONES} zones.`));
  }
  if (zoneIds.includes(relayId))
    return fail(invalidInput('zoneIds', "The pump's own relay cannot be one of its zones."));
  const outOfRange =
    checkDelay(startAfterSeconds, 'startAfterSeconds', MAX_PUMP_LEAD_SECONDS) ??
    checkDelay(stopBeforeSeconds, 'stopBeforeSeconds', MAX_PUMP_DELAY_SECONDS);
  return outOfRange
    ? fail(outOfRange)
    : ok({ name: name.value, relayId, zoneIds, startAfterSeconds, stopBeforeSeconds });
}

function checkDelay(seconds: number, field: string, mostAhead: number): InvalidInput | null {
  if (seconds >= -mostAhead && seconds <= MAX_PUMP_DELAY_SECONDS) return null;
  const most = seconds < 0 ? mostAhead : MAX_PUMP_DELAY_SECONDS;
  return invalidInput(field, `In this order, the wait between pump and zone can be at most ${most} seconds.`);
}
