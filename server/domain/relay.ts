import type { Cause } from './events.ts';
import type { Identity, LimitedToken } from './identity.ts';
import type { BoardId, InputId, RelayId } from './ids.ts';
import type { RelayState, SwitchState } from './states.ts';

/** A relay at one moment. Times are milliseconds since 1970. */
export interface Relay {
  readonly id: RelayId;
  readonly boardId: BoardId;
  readonly channel: number;
  readonly label: string;
  readonly state: RelayState;
  /** The board's reply is overdue or has failed, so `state` may be out of date. */
  readonly stale: boolean;
  readonly lastKnownState: SwitchState | null;
  readonly changedAt: number | null;
  readonly revision: number;
  readonly timer: RelayTimer | null;
  /** While it rests after going off. */
  readonly restsUntil: number | null;
  /** While an ON waits out a dead time, or a restore the relay's rest. */
  readonly comesOnAt: number | null;
  readonly settings: RelaySettings;
  readonly owner: RelayOwner | null;
}

/** Equipment that alone switches a relay on. Others may only switch it off. */
export interface RelayOwner {
  readonly kind: 'PUMP' | 'COVER' | 'THERMOSTAT';
  readonly id: string;
  readonly name: string;
  /** Only a thermostat can be disabled. It then keeps its relay, and leaves it off. */
  readonly enabled: boolean;
  /** A door only ever presses its relay: for the relay's own pulse, or else for this long. */
  readonly pressSeconds?: number;
  /** It stores what somebody else's plain OFF means to it, and the answer to that OFF waits for the disk. */
  readonly storesOffs?: boolean;
  /** What messages call the relay until somebody names it, such as "Kitchen’s opening relay". */
  readonly relayName?: string;
}

/** A plain OFF for an owned relay, from someone other than its owner. */
export interface OffForOwned {
  readonly relayId: RelayId;
  readonly owner: RelayOwner;
  readonly cause: Cause;
}

export interface RelaySettings {
  readonly maxOnSeconds: number | null;
  readonly pulseSeconds: number | null;
  readonly restSeconds: number | null;
  readonly restore: boolean;
  readonly protected: boolean;
  readonly inverted: boolean;
  readonly hidden: boolean;
  readonly favourite: boolean;
  /** A name such as `pump`. The app shows its plain icon for one that it does not know. */
  readonly icon: string | null;
  readonly group: string | null;
  /** Without it, a switch. A push button is a button there, whatever this says. */
  readonly homeAssistantType: 'LIGHT' | 'VALVE' | 'FAN' | null;
  /** What its load uses while it is on. Only reports read these. */
  readonly litresPerMinute: number | null;
  readonly watts: number | null;
  readonly proof: Proof | null;
}

/** What shows that a relay's load really runs, such as a flow switch or a meter's watts. */
export interface Proof {
  readonly shows: {
    /** An input's, or with a bound a sensor's. */
    readonly id: string;
    readonly above?: number | null | undefined;
    readonly below?: number | null | undefined;
    readonly state: SwitchState;
    readonly heldForSeconds: number;
  };
  /** How long it may take to come, be missing during a run, and take to die away. */
  readonly withinSeconds: number;
  readonly switchOff: boolean;
}

export interface RelayTimer {
  readonly endsAt: number;
  readonly endState: SwitchState;
  readonly heldByBoard: boolean;
  /** The board holds only a part of the run, and the server renews that. */
  readonly mayEndEarly: boolean;
  /** The end that no further ON can put off, for a relay with a rest and a longest on-time. */
  readonly latestEnd: number | null;
  readonly cause: Cause;
}

export interface Input {
  readonly id: InputId;
  readonly boardId: BoardId;
  readonly channel: number;
  readonly label: string;
  readonly state: RelayState;
  readonly changedAt: number | null;
  readonly settings: InputSettings;
  /** For a button on a bus that may miss a quick tap: how long a press must last. */
  readonly minPressSeconds: number | null;
}

export type InputKind = 'SWITCH' | 'BUTTON' | 'CONTACT';
export type ContactClass = 'DOOR' | 'GARAGE_DOOR' | 'WINDOW';

export interface InputSettings {
  readonly kind: InputKind;
  /** It is ON while the board reads it as inactive. */
  readonly inverted: boolean;
  readonly hidden: boolean;
  readonly group: string | null;
  /** What a contact is on, for Home Assistant. */
  readonly deviceClass: ContactClass | null;
}

export interface RelayChange {
  readonly id: RelayId;
  readonly state: SwitchState;
  readonly forSeconds?: number | null;
  /** A timed ON ends by then on the monotonic clock, however long it has to wait for its turn. */
  readonly endsBy?: number;
}

/** An OFF for good, and not the start of a power cycle. It passes queues and limits. */
export function isPlainOff({ state, forSeconds = null }: { state: string; forSeconds?: number | null }): boolean {
  return state === 'OFF' && forSeconds === null;
}

/** Who asks. */
export interface Caller {
  readonly cause: Cause;
  /** The only relays that the caller may switch or learn of. Without it, all. */
  readonly relayIds?: ReadonlySet<RelayId> | null;
  /** Tells apart callers with one cause, such as by their address, so that each gets its share of a board. */
  readonly client?: string;
  /** Aborts when nobody waits for the answer any more. What is not sent by then is dropped, but for a plain OFF. */
  readonly signal?: AbortSignal;
  /** The equipment that is calling, for a relay of its own. */
  readonly ownerId?: RelayOwner['id'];
  readonly limitedToken?: LimitedToken;
  /** No scene, schedule or rule exists for such a caller. */
  readonly switchOnly?: Identity['switchOnly'];
}

export function mayReach(caller: Pick<Caller, 'relayIds'>, id: RelayId): boolean {
  return caller.relayIds?.has(id) ?? true;
}
