import { type Cause, EVENT_KINDS, type EventKind } from '../domain/events.ts';
import { type HistoryReach, OUTAGE_KINDS, RESTART_KINDS } from '../domain/history.ts';
import { type Identity, ROLES, type Role } from '../domain/identity.ts';
import { type BoardId, boardIdOf, type RelayId } from '../domain/ids.ts';
import type { Problem } from '../domain/problem.ts';
import { type Caller, isPlainOff, mayReach, type RelayChange } from '../domain/relay.ts';

type Rights = Pick<Identity, 'role' | 'relayIds' | 'switchOnly'>;

/** A role, or the one part of an operator's that a switch-only token has too. */
export type Need = Role | 'SWITCHING';

const KINDS_BELOW_ADMIN = EVENT_KINDS.filter((kind) => kind !== 'ACCESS_CHANGED');
const SWITCH_ONLY_KINDS: readonly EventKind[] = [
  'RELAY_SWITCHED',
  'TIMER_CHANGED',
  'COMMAND_FAILED',
  ...OUTAGE_KINDS,
  ...RESTART_KINDS,
];

/** Why this identity may not do what needs that role, or `null` if it may. Nobody may do what names no role. */
export function refusalOf(rights: Rights, need: Need | undefined): string | null {
  const needed = need === 'SWITCHING' ? 'OPERATOR' : need;
  if (!needed || !ROLES.includes(needed)) return 'Nobody may do this.';
  if (ROLES.indexOf(rights.role) < ROLES.indexOf(needed)) {
    return `This needs the role ${needed}, and yours is ${rights.role}.`;
  }
  // An admin could hand out a token with no limit.
  if (needed === 'ADMIN' && rights.relayIds) return 'This needs access to every relay.';
  if (rights.switchOnly && need !== 'VIEWER' && need !== 'SWITCHING') {
    return 'Your access is only for switching relays on and off. Ask an admin for more.';
  }
  return null;
}

export function isAdmin(rights: Rights): boolean {
  return refusalOf(rights, 'ADMIN') === null;
}

/** A power cycle makes a relay come on later, with nobody at hand, so it is more than switching. */
export function needFor(changes: readonly Pick<RelayChange, 'state' | 'forSeconds'>[] = []): Need {
  return changes.some((change) => change.state === 'OFF' && !isPlainOff(change)) ? 'OPERATOR' : 'SWITCHING';
}

export function maySeeRelay(rights: Rights, id: RelayId): boolean {
  return mayReach(rights, id);
}

export function maySwitchRelay(rights: Rights, id: RelayId): boolean {
  return maySeeRelay(rights, id) && refusalOf(rights, 'SWITCHING') === null;
}

export function maySeeInputs(rights: Rights): boolean {
  return rights.relayIds === null && !rights.switchOnly;
}

/** A temperature or a meter's watts tell whether anyone is at home. */
export function maySeeSensors(rights: Rights): boolean {
  return rights.relayIds === null && !rights.switchOnly;
}

/** A proof of effect names an input or a sensor. */
export function maySeeProofs(rights: Rights): boolean {
  return maySeeInputs(rights) && maySeeSensors(rights);
}

/** Figures that add up what happened to all relays. */
export function maySeeTotals(rights: Rights): boolean {
  return rights.relayIds === null && !rights.switchOnly;
}

/** What a rule or a schedule sends is free text, which may tell of anything. */
export function maySeeMessages(rights: Rights): boolean {
  return rights.relayIds === null && !rights.switchOnly;
}

export function maySeeBoard(rights: Rights, id: BoardId): boolean {
  if (rights.relayIds === null) return true;
  for (const relayId of rights.relayIds) if (boardIdOf(relayId) === id) return true;
  return false;
}

/** A thing that names several relays is shown whole or not at all, since its name and its texts tell of all of them. */
export function maySeeAllOf(rights: Rights, ids: readonly string[]): boolean {
  return rights.relayIds === null || (ids.length > 0 && ids.every((id) => maySeeRelay(rights, id)));
}

/** Whoever may see what a problem is about, and all that its words tell of. */
export function maySeeProblem(rights: Rights, { kind, subject, concerns }: Problem): boolean {
  switch (kind) {
    case 'STORAGE':
      return true;
    case 'BOARD_LOST':
      return maySeeBoard(rights, subject);
    case 'STUCK_ON':
    case 'LEFT_OFF':
    case 'COVER_STUCK':
    case 'INTERLOCK_BREACHED':
      return maySeeAllOf(rights, concerns);
    case 'RUN_FAILED':
    case 'WATCHDOG_GAVE_UP':
      return !rights.switchOnly && maySeeAllOf(rights, concerns);
    case 'SENSOR_LOST':
    case 'THERMOSTAT_FAILED':
      return maySeeSensors(rights);
    case 'NO_EFFECT':
      return maySeeProofs(rights);
    case 'CHATTER':
      return maySeeInputs(rights);
    case 'BOARD_UNUSED':
    case 'BROKER_LOST':
    case 'ALERTS_UNDELIVERED':
    case 'BACKUP_FAILED':
    case 'HTTPS_FAILED':
      return isAdmin(rights);
  }
}

/** A dismissal is for everybody, so a guest must not be able to keep a failure from the owner. */
export function mayDismissProblems(rights: Rights): boolean {
  return rights.relayIds === null && refusalOf(rights, 'OPERATOR') === null;
}

/** For pages, pushes, the timeline and the CSV alike. */
export function historyReachOf(rights: Rights): HistoryReach {
  const { relayIds, switchOnly } = rights;
  if (switchOnly) return { relayIds, kinds: SWITCH_ONLY_KINDS, since: switchOnly.since };
  return { relayIds, kinds: isAdmin(rights) ? EVENT_KINDS : KINDS_BELOW_ADMIN, since: null };
}

/** Someone who may see no automation learns that a scene, a schedule or a rule acted, and not which. */
export function causeNameFor({ switchOnly }: Rights, { kind, name }: Cause): string | undefined {
  return switchOnly && kind !== 'USER' ? undefined : name;
}

export function callerOf(identity: Identity): Caller {
  return {
    cause: { kind: 'USER', name: identity.name },
    relayIds: identity.relayIds,
    limitedToken: identity.limitedToken,
    switchOnly: identity.switchOnly,
  };
}

/** Equal for two identities to which this policy gives the same answers. */
export function rightsKey({ role, relayIds, switchOnly }: Rights): string {
  const may = switchOnly ? `${role} switching since ${switchOnly.since}` : role;
  return relayIds ? `${may} only ${[...relayIds].sort()}` : may;
}
