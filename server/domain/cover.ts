import { checkSeconds } from './durations.ts';
import { fail, type InvalidInput, invalidInput, ok, type Result } from './failures.ts';
import { type InputId, type RelayId, toInputId, toRelayId } from './ids.ts';
import { NAME_MAX_LENGTH, parseLabel } from './labels.ts';
import { versionOf } from './version.ts';

export const MAX_COVERS = 100;
export const MIN_TRAVEL_SECONDS = 1;
export const MAX_TRAVEL_SECONDS = 300;
export const MIN_REVERSE_SECONDS = 0.1;
export const MAX_REVERSE_SECONDS = 10;

export const CLOSED = 0;
export const OPEN = 100;

export type Direction = 'OPEN' | 'CLOSE';
export type CoverState = 'OPEN' | 'CLOSED' | 'OPENING' | 'CLOSING' | 'UNKNOWN';

export interface Motor {
  readonly openRelayId: RelayId;
  readonly closeRelayId: RelayId;
  readonly openSeconds: number;
  readonly closeSeconds: number;
  readonly reverseSeconds: number;
}

export interface Door {
  readonly buttonRelayId: RelayId;
  /** ON while the door is closed. */
  readonly closedInputId: InputId;
  readonly travelSeconds: number;
}

/** As a caller sends it, before anyone has checked that it has a motor or a door. */
export interface CoverInput {
  readonly name: string;
  readonly motor?: Motor | null | undefined;
  readonly door?: Door | null | undefined;
}

export type BlindDraft = { readonly name: string; readonly motor: Motor; readonly door: null };
export type DoorDraft = { readonly name: string; readonly motor: null; readonly door: Door };
export type CoverDraft = BlindDraft | DoorDraft;
export type SavedCover = CoverDraft & { readonly id: string };

export interface CoverStatus {
  readonly state: CoverState;
  readonly position: number | null;
  /** Where it has been told to go, until it is there. */
  readonly target: number | null;
  /** Whether its boards answer. If not, its state is unknown or may be out of date. */
  readonly reachable: boolean;
  /** How long a motor last ran, or a door took to close. */
  readonly lastRunSeconds: number | null;
  /** It has not gone where it was told to. */
  readonly miss: { readonly summary: string; readonly advice: string } | null;
}

export type Cover = SavedCover &
  CoverStatus & { readonly relayIds: readonly RelayId[]; readonly problem: string | null };

export interface CoverCommand {
  readonly id: string;
  readonly command: 'MOVE' | 'STOP' | 'STEP';
  /** For MOVE. */
  readonly position?: number | null;
}

export function coverNoun({ motor }: CoverDraft): 'blind' | 'door' {
  return motor ? 'blind' : 'door';
}

export function coverRelayIds({ motor, door }: CoverDraft): RelayId[] {
  return motor ? [motor.openRelayId, motor.closeRelayId] : [door.buttonRelayId];
}

/** Its relays and its contact. */
export function coverChannelIds(cover: CoverDraft): (RelayId | InputId)[] {
  return [...coverRelayIds(cover), ...(cover.door ? [cover.door.closedInputId] : [])];
}

export function coverVersion({ name, motor, door }: CoverDraft): string {
  return versionOf({ name, motor, door });
}

export function parseCover({ name: typed, motor, door }: CoverInput): Result<CoverDraft, InvalidInput> {
  const name = parseLabel(typed, 'name', NAME_MAX_LENGTH);
  if (!name.ok) return name;
  if (motor && !door) return parseBlind(name.value, motor);
  if (door && !motor) return parseDoor(name.value, door);
  return fail(invalidInput('input', 'A cover takes exactly one of motor and door.'));
}

function parseBlind(name: string, typed: Motor): Result<BlindDraft, InvalidInput> {
  const { openSeconds, closeSeconds, reverseSeconds } = typed;
  const openRelayId = toRelayId(typed.openRelayId);
  const closeRelayId = toRelayId(typed.closeRelayId);
  if (openRelayId === closeRelayId) {
    return fail(invalidInput('motor.closeRelayId', 'A blind needs one relay to open it, and another to close it.'));
  }
  const mistake =
    checkTravel(openSeconds, 'motor.openSeconds') ??
    checkTravel(closeSeconds, 'motor.closeSeconds') ??
    checkSeconds(reverseSeconds, 'motor.reverseSeconds', MIN_REVERSE_SECONDS, MAX_REVERSE_SECONDS);
  const motor = { openRelayId, closeRelayId, openSeconds, closeSeconds, reverseSeconds };
  return mistake ? fail(mistake) : ok({ name, motor, door: null });
}

function parseDoor(name: string, typed: Door): Result<DoorDraft, InvalidInput> {
  const door = {
    buttonRelayId: toRelayId(typed.buttonRelayId),
    closedInputId: toInputId(typed.closedInputId),
    travelSeconds: typed.travelSeconds,
  };
  const mistake = checkTravel(door.travelSeconds, 'door.travelSeconds');
  return mistake ? fail(mistake) : ok({ name, motor: null, door });
}

function checkTravel(seconds: number, field: string): InvalidInput | null {
  return checkSeconds(seconds, field, MIN_TRAVEL_SECONDS, MAX_TRAVEL_SECONDS);
}

/** What can be judged without its cover. `path` leads to it, such as `action.cover.`. */
export function parseCoverCommand(typed: CoverCommand, path = ''): Result<CoverCommand, InvalidInput> {
  const { id, command, position = null } = typed;
  const refuse = (message: string): Result<never, InvalidInput> => fail(invalidInput(`${path}position`, message));
  if (command !== 'MOVE' && position !== null) return refuse('Only a move takes a position.');
  const isPosition = position !== null && Number.isInteger(position) && position >= CLOSED && position <= OPEN;
  if (command === 'MOVE' && !isPosition) {
    return refuse(`The position must be a whole number from ${CLOSED} (closed) to ${OPEN} (open).`);
  }
  return ok({ id, command, position });
}

/** A door has one button and one contact, so it knows nothing between its ends. */
export function checkCoverCommand(
  cover: CoverDraft,
  { command, position }: CoverCommand,
  path = '',
): InvalidInput | null {
  if (cover.motor) return null;
  if (command === 'STOP') {
    return invalidInput(`${path}command`, `${cover.name} cannot be stopped, since a press could as well start it.`);
  }
  return command === 'MOVE' && position !== OPEN && position !== CLOSED
    ? invalidInput(`${path}position`, `${cover.name} is a door, so it can only open (${OPEN}) or close (${CLOSED}).`)
    : null;
}
