/* eslint-disable */
/** Internal type. DO NOT USE DIRECTLY. */
type Exact<T extends { [key: string]: unknown }> = { [K in keyof T]: T[K] };
/** Internal type. DO NOT USE DIRECTLY. */
export type Incremental<T> = T | { [P in keyof T]?: P extends ' $fragmentName' | '__typename' ? T[P] : never };
import type { DocumentTypeDecoration } from '@graphql-typed-document-node/core';
/** What sort of thing began it. */
export type CauseKind =
  /** Something other than this server, such as another Modbus client or a power cut. */
  | 'EXTERNAL'
  /** Another relay of an interlock was to come on. */
  | 'INTERLOCK'
  /** A message from the broker. */
  | 'MQTT'
  /** The relay's proof of effect was missing. */
  | 'PROOF'
  /** A pump followed its zones. */
  | 'PUMP'
  /** The relay was put back after its board had lost power. */
  | 'RESTORE'
  /** A rule. */
  | 'RULE'
  /** A scene. */
  | 'SCENE'
  /** A schedule. */
  | 'SCHEDULE'
  /** A thermostat followed its sensor. */
  | 'THERMOSTAT'
  /** The end of a timed run, a power cycle, a pulse or the longest on-time. */
  | 'TIMER'
  /** A person or a script, through the API. */
  | 'USER';

/** What a blind or a door is doing. */
export type CoverState =
  /** A door's contact says so, or a blind's estimate. */
  | 'CLOSED'
  /** The same, the other way. */
  | 'CLOSING'
  /** It stands still, and is not closed. */
  | 'OPEN'
  /** A blind's relay is on, or a door is within its travel time. */
  | 'OPENING'
  /** Its board does not answer, or nobody knows where the blind stands. */
  | 'UNKNOWN';

/** What sort of thing happened. */
export type EventKind =
  /** A token was made or revoked, or an alert channel was changed. Only admins get these. */
  | 'ACCESS_CHANGED'
  /** A board answers again. */
  | 'BOARD_BACK'
  /** A board stopped answering. */
  | 'BOARD_LOST'
  /** A relay could not be switched. */
  | 'COMMAND_FAILED'
  /** An input was read in a new state. */
  | 'INPUT_CHANGED'
  /** Two relays of an interlock were found on together. */
  | 'INTERLOCK_BREACHED'
  /** A rule or a schedule handed its `notify` text to the alert channels. */
  | 'MESSAGE_SENT'
  /** A relay was read in a new state. */
  | 'RELAY_SWITCHED'
  /** A scene, schedule, rule or thermostat did not run, or not to its end. */
  | 'RUN_SKIPPED'
  /** The server ended without a stop. It is recorded at the next start, and dated at the last sign of life. */
  | 'SERVER_CRASHED'
  /** The server started. */
  | 'SERVER_STARTED'
  /** The server was stopped. A crash or a power cut leaves no such event. */
  | 'SERVER_STOPPED'
  /** Something was named, configured, created or deleted. */
  | 'SETTINGS_CHANGED'
  /** A command set, replaced or cancelled the timer of a relay, and did not switch it. */
  | 'TIMER_CHANGED';

/** How well one board answers, or all of them. */
export type HealthStatus =
  /** The board's latest one or two exchanges failed. For all boards: neither of the other two. */
  | 'DEGRADED'
  /** The board's latest exchange worked. For all boards: there is one, and each is healthy. */
  | 'HEALTHY'
  /** The board has failed three times running, or has never answered. For all boards: each is unhealthy. */
  | 'UNHEALTHY';

/** An event must match every field that is given. */
export type HistoryFilter = {
  /** Only events of this board, its relays and its inputs. */
  boardId?: string | null | undefined;
  /** Only events of this input. */
  inputId?: string | null | undefined;
  /** Only events of these kinds. An empty list matches none. */
  kinds?: Array<EventKind> | null | undefined;
  /** Only events of this relay. */
  relayId?: string | null | undefined;
  /** Only events at this moment or later. */
  since?: string | null | undefined;
  /** Only events before this moment. */
  until?: string | null | undefined;
  /** Beside the events of a relay, an input or a board, also that board's outages and the server's restarts. `kinds` and the times apply to them too. */
  withOutages?: boolean | null | undefined;
};

/** What is wired to an input. */
export type InputKind =
  /** A push button, which is ON while it is pressed. Its board is read up to 50 times a second. */
  | 'BUTTON'
  /** On a door or a window. It is ON while that is closed. */
  | 'CONTACT'
  /** Something that stays on or off, such as a wall switch or a float switch. */
  | 'SWITCH';

/** The meaning of a Modbus exception code. */
export type ModbusExceptionReason =
  /** Code 5: the board took the request and needs a long time for it. */
  | 'ACKNOWLEDGE'
  /** Code 10: the gateway has no way to that unit. */
  | 'GATEWAY_PATH_UNAVAILABLE'
  /** Code 11: the gateway got no answer from the board behind it. */
  | 'GATEWAY_TARGET_FAILED_TO_RESPOND'
  /** Code 2: the board has nothing at that address. Check `channels` and `first_coil`. */
  | 'ILLEGAL_DATA_ADDRESS'
  /** Code 3: the board does not accept a value in the request. */
  | 'ILLEGAL_DATA_VALUE'
  /** Code 1: the board does not know this kind of request. Check its profile. */
  | 'ILLEGAL_FUNCTION'
  /** Code 8: the board found an error in its memory. */
  | 'MEMORY_PARITY_ERROR'
  /** A code that the Modbus standard does not define. */
  | 'OTHER'
  /** Code 6: the board is busy. Try again. */
  | 'SERVER_DEVICE_BUSY'
  /** Code 4: the board failed while carrying out the request. */
  | 'SERVER_DEVICE_FAILURE';

/** What sort of thing is wrong. */
export type ProblemKind =
  /** Messages do not get through to an alert channel. */
  | 'ALERTS_UNDELIVERED'
  /** The nightly backup could not be made. */
  | 'BACKUP_FAILED'
  /** A board does not answer. */
  | 'BOARD_LOST'
  /** A board that was added in the app could not start, as when it clashes with one of the settings. */
  | 'BOARD_UNUSED'
  /** The MQTT broker has been out of reach for two minutes. */
  | 'BROKER_LOST'
  /** An input changes more often than a person would make it, and is damped. */
  | 'CHATTER'
  /** A door did not leave or reach closed in its travel time, or a blind was not sent on from an end. Ends when it moves as told, or is dismissed. */
  | 'COVER_STUCK'
  /** HTTPS is switched on, but its port cannot be opened or its certificate cannot be renewed. */
  | 'HTTPS_FAILED'
  /** Two relays of an interlock are on at once. */
  | 'INTERLOCK_BREACHED'
  /** A relay did not come back on after a power cycle or a power cut. Ends when it is on, or is dismissed. */
  | 'LEFT_OFF'
  /** A relay's proof of effect did not come, went away or could not be read: the subject is the relay, and it ends with the next proven run or is dismissed. Or the proof shows while its relays are off: the subject is the input or the sensor, and it ends when that is over. */
  | 'NO_EFFECT'
  /** A scene, schedule, rule or pump did not do all that it should. Ends when it next succeeds, or is dismissed. */
  | 'RUN_FAILED'
  /** A sensor that a thermostat, a rule or a schedule needs cannot be read. A thermostat keeps its relay off. */
  | 'SENSOR_LOST'
  /** Nothing can be stored, as when the disk is full. */
  | 'STORAGE'
  /** A relay should be off, and that is not confirmed. */
  | 'STUCK_ON'
  /** A thermostat's relay is gone, does not come on, or has had its longest on-time. Ends when it works again, or is dismissed. */
  | 'THERMOSTAT_FAILED'
  /** A watchdog has used up its attempts, and still no target answers. */
  | 'WATCHDOG_GAVE_UP';

/** What to do with one relay. */
export type RelayChange = {
  /** Switch back after this long, from 0.1 to 604800: a timed run with ON, a power cycle with OFF. */
  forSeconds?: number | null | undefined;
  /** The relay, such as `"garden:3"`. `3` and `"3"` mean `"main:3"`. */
  id: string;
  /** The state to switch to. */
  state: SwitchState;
};

/** What is known of a relay or an input. */
export type RelayState =
  /** Read from the board as off. */
  | 'OFF'
  /** Read from the board as on. */
  | 'ON'
  /** It could be either: the board does not answer, or has not been read since a command. */
  | 'UNKNOWN';

/** What came of a run. */
export type RunResult =
  /** Everything was confirmed. */
  | 'DONE'
  /** Something that it should have done was not confirmed. */
  | 'FAILED'
  /** Nothing went wrong with a command, but the run was left out, stopped, or undone by a guard. */
  | 'SKIPPED';

/** A state that a relay can be put in. */
export type SwitchState =
  /** The load has no power. */
  | 'OFF'
  /** The load has power. */
  | 'ON';

/** What a thermostat is doing. */
export type ThermostatState =
  /** Its relay is off, and need not come on. */
  | 'IDLE'
  /** It is disabled, and its relay is off. */
  | 'OFF'
  /** Its relay reads ON. */
  | 'RUNNING'
  /** Its relay is off, because its sensor is unknown. */
  | 'SENSOR_LOST'
  /** Its relay is unknown or gone, or the server has only just started. */
  | 'UNKNOWN'
  /** Its relay should come on, and may not yet. See `waitReason`. */
  | 'WAITING';

export type RelayFieldsFragment = { id: string, label: string, state: RelayState, changedAt: string | null, timer: { endsAt: string, endState: SwitchState, heldByBoard: boolean } | null };

export type HeldOffFragment = { heldOffBy: { name: string | null } | null };

export type InputFieldsFragment = { id: string, label: string, state: RelayState, changedAt: string | null, settings: { kind: InputKind } };

export type SensorFieldsFragment = { id: string, label: string, value: number | null, unit: string, decimals: number, readAt: string | null };

export type SceneFieldsFragment = { id: string, name: string, distinctName: string, problem: string | null, queuedAt: number | null, run: { step: number, endsAt: string } | null };

type ErrorFields_DeliveryFailed_Fragment = { message: string };

type ErrorFields_DeviceTimeout_Fragment = { message: string };

type ErrorFields_DeviceUnreachable_Fragment = { message: string };

type ErrorFields_EditConflict_Fragment = { message: string };

type ErrorFields_Forbidden_Fragment = { message: string };

type ErrorFields_InterlockConflict_Fragment = { message: string, blockedBy: Array<{ id: string, label: string }> };

type ErrorFields_InvalidInput_Fragment = { message: string };

type ErrorFields_ModbusException_Fragment = { code: number, reason: ModbusExceptionReason, message: string };

type ErrorFields_NoBoardFound_Fragment = { message: string };

type ErrorFields_NotFound_Fragment = { message: string };

type ErrorFields_PartialFailure_Fragment = { message: string, switched: Array<{ id: string, label: string, state: RelayState, changedAt: string | null, timer: { endsAt: string, endState: SwitchState, heldByBoard: boolean } | null }>, failures: Array<{ relay: { id: string, label: string, state: RelayState, changedAt: string | null, timer: { endsAt: string, endState: SwitchState, heldByBoard: boolean } | null }, error:
      | { __typename: 'DeliveryFailed', message: string }
      | { __typename: 'DeviceTimeout', message: string }
      | { __typename: 'DeviceUnreachable', message: string }
      | { __typename: 'EditConflict', message: string }
      | { __typename: 'Forbidden', message: string }
      | { __typename: 'InterlockConflict', message: string }
      | { __typename: 'InvalidInput', message: string }
      | { __typename: 'ModbusException', message: string }
      | { __typename: 'NoBoardFound', message: string }
      | { __typename: 'NotFound', message: string }
      | { __typename: 'PartialFailure', message: string }
      | { __typename: 'PumpNotStarted', message: string }
      | { __typename: 'RelayInUse', message: string }
      | { __typename: 'Resting', message: string }
      | { __typename: 'StateMismatch', message: string }
      | { __typename: 'StorageFailure', message: string }
      | { __typename: 'Superseded', message: string }
     }> };

type ErrorFields_PumpNotStarted_Fragment = { message: string };

type ErrorFields_RelayInUse_Fragment = { message: string };

type ErrorFields_Resting_Fragment = { until: string, message: string };

type ErrorFields_StateMismatch_Fragment = { message: string };

type ErrorFields_StorageFailure_Fragment = { message: string };

type ErrorFields_Superseded_Fragment = { message: string };

export type ErrorFieldsFragment =
  | ErrorFields_DeliveryFailed_Fragment
  | ErrorFields_DeviceTimeout_Fragment
  | ErrorFields_DeviceUnreachable_Fragment
  | ErrorFields_EditConflict_Fragment
  | ErrorFields_Forbidden_Fragment
  | ErrorFields_InterlockConflict_Fragment
  | ErrorFields_InvalidInput_Fragment
  | ErrorFields_ModbusException_Fragment
  | ErrorFields_NoBoardFound_Fragment
  | ErrorFields_NotFound_Fragment
  | ErrorFields_PartialFailure_Fragment
  | ErrorFields_PumpNotStarted_Fragment
  | ErrorFields_RelayInUse_Fragment
  | ErrorFields_Resting_Fragment
  | ErrorFields_StateMismatch_Fragment
  | ErrorFields_StorageFailure_Fragment
  | ErrorFields_Superseded_Fragment
;

export type NamesQueryVariables = Exact<{ [key: string]: never; }>;


export type NamesQuery = { relays: Array<{ id: string, label: string }>, inputs: Array<{ id: string, label: string }>, sensors: Array<{ id: string, label: string }> };

export type NamesForOffQueryVariables = Exact<{ [key: string]: never; }>;


export type NamesForOffQuery = { relays: Array<{ id: string, label: string }>, scenes: Array<{ id: string, name: string, distinctName: string }> };

export type StatusQueryVariables = Exact<{ [key: string]: never; }>;


export type StatusQuery = { health: { status: HealthStatus, reason: string | null }, problems: Array<{ id: string, kind: ProblemKind, since: string, message: string, boardId: string | null, relayId: string | null }>, boards: Array<{ id: string, name: string, status: HealthStatus, stale: boolean, reason: string | null, firmware: string | null }>, relays: Array<{ stale: boolean, id: string, label: string, state: RelayState, changedAt: string | null, timer: { endsAt: string, endState: SwitchState, heldByBoard: boolean } | null }>, inputs: Array<{ id: string, label: string, state: RelayState, changedAt: string | null, settings: { kind: InputKind } }>, sensors: Array<{ id: string, label: string, value: number | null, unit: string, decimals: number, readAt: string | null }>, covers: Array<{ id: string, name: string, state: CoverState, position: number | null, target: number | null, reachable: boolean, problem: string | null, motor: { openSeconds: number, closeSeconds: number } | null, door: { travelSeconds: number } | null }>, thermostats: Array<{ id: string, name: string, state: ThermostatState, enabled: boolean, value: number | null, target: number, waitReason: string | null, problem: string | null, sensor: { unit: string } | null }> };

export type SetRelayMutationVariables = Exact<{
  id: string;
  state: SwitchState;
  forSeconds?: number | null | undefined;
}>;


export type SetRelayMutation = { result:
    | { __typename: 'DeviceTimeout', message: string }
    | { __typename: 'DeviceUnreachable', message: string }
    | { __typename: 'Forbidden', message: string }
    | { __typename: 'InterlockConflict', message: string, blockedBy: Array<{ id: string, label: string }> }
    | { __typename: 'InvalidInput', message: string }
    | { __typename: 'ModbusException', code: number, reason: ModbusExceptionReason, message: string }
    | { __typename: 'NotFound', message: string }
    | { __typename: 'PumpNotStarted', message: string }
    | { __typename: 'Relay', id: string, label: string, state: RelayState, changedAt: string | null, timer: { endsAt: string, endState: SwitchState, heldByBoard: boolean } | null, heldOffBy: { name: string | null } | null }
    | { __typename: 'RelayInUse', message: string }
    | { __typename: 'Resting', until: string, message: string }
    | { __typename: 'StateMismatch', message: string }
    | { __typename: 'StorageFailure', message: string }
    | { __typename: 'Superseded', message: string }
   };

export type AddTimeMutationVariables = Exact<{
  id: string;
  seconds: number;
}>;


export type AddTimeMutation = { result:
    | { __typename: 'DeviceTimeout', message: string }
    | { __typename: 'DeviceUnreachable', message: string }
    | { __typename: 'Forbidden', message: string }
    | { __typename: 'InterlockConflict', message: string, blockedBy: Array<{ id: string, label: string }> }
    | { __typename: 'InvalidInput', message: string }
    | { __typename: 'ModbusException', code: number, reason: ModbusExceptionReason, message: string }
    | { __typename: 'NotFound', message: string }
    | { __typename: 'PumpNotStarted', message: string }
    | { __typename: 'Relay', id: string, label: string, state: RelayState, changedAt: string | null, timer: { endsAt: string, endState: SwitchState, heldByBoard: boolean } | null, heldOffBy: { name: string | null } | null }
    | { __typename: 'RelayInUse', message: string }
    | { __typename: 'Resting', until: string, message: string }
    | { __typename: 'StateMismatch', message: string }
    | { __typename: 'StorageFailure', message: string }
    | { __typename: 'Superseded', message: string }
   };

export type SetRelaysMutationVariables = Exact<{
  changes: Array<RelayChange>;
}>;


export type SetRelaysMutation = { result:
    | { __typename: 'DeviceTimeout', message: string }
    | { __typename: 'DeviceUnreachable', message: string }
    | { __typename: 'Forbidden', message: string }
    | { __typename: 'InterlockConflict', message: string, blockedBy: Array<{ id: string, label: string }> }
    | { __typename: 'InvalidInput', message: string }
    | { __typename: 'ModbusException', code: number, reason: ModbusExceptionReason, message: string }
    | { __typename: 'NotFound', message: string }
    | { __typename: 'PartialFailure', message: string, switched: Array<{ id: string, label: string, state: RelayState, changedAt: string | null, timer: { endsAt: string, endState: SwitchState, heldByBoard: boolean } | null }>, failures: Array<{ relay: { id: string, label: string, state: RelayState, changedAt: string | null, timer: { endsAt: string, endState: SwitchState, heldByBoard: boolean } | null }, error:
          | { __typename: 'DeliveryFailed', message: string }
          | { __typename: 'DeviceTimeout', message: string }
          | { __typename: 'DeviceUnreachable', message: string }
          | { __typename: 'EditConflict', message: string }
          | { __typename: 'Forbidden', message: string }
          | { __typename: 'InterlockConflict', message: string }
          | { __typename: 'InvalidInput', message: string }
          | { __typename: 'ModbusException', message: string }
          | { __typename: 'NoBoardFound', message: string }
          | { __typename: 'NotFound', message: string }
          | { __typename: 'PartialFailure', message: string }
          | { __typename: 'PumpNotStarted', message: string }
          | { __typename: 'RelayInUse', message: string }
          | { __typename: 'Resting', message: string }
          | { __typename: 'StateMismatch', message: string }
          | { __typename: 'StorageFailure', message: string }
          | { __typename: 'Superseded', message: string }
         }> }
    | { __typename: 'PumpNotStarted', message: string }
    | { __typename: 'RelayInUse', message: string }
    | { __typename: 'Resting', until: string, message: string }
    | { __typename: 'StateMismatch', message: string }
    | { __typename: 'StorageFailure', message: string }
    | { __typename: 'Superseded', message: string }
    | { __typename: 'SwitchedRelays', relays: Array<{ id: string, label: string, state: RelayState, changedAt: string | null, timer: { endsAt: string, endState: SwitchState, heldByBoard: boolean } | null, heldOffBy: { name: string | null } | null }> }
   };

export type SetAllRelaysMutationVariables = Exact<{
  state: SwitchState;
  boardId?: string | null | undefined;
  onlyIdle: boolean;
}>;


export type SetAllRelaysMutation = { result:
    | { __typename: 'DeviceTimeout', message: string }
    | { __typename: 'DeviceUnreachable', message: string }
    | { __typename: 'Forbidden', message: string }
    | { __typename: 'InterlockConflict', message: string, blockedBy: Array<{ id: string, label: string }> }
    | { __typename: 'ModbusException', code: number, reason: ModbusExceptionReason, message: string }
    | { __typename: 'NotFound', message: string }
    | { __typename: 'PartialFailure', message: string, switched: Array<{ id: string, label: string, state: RelayState, changedAt: string | null, timer: { endsAt: string, endState: SwitchState, heldByBoard: boolean } | null }>, failures: Array<{ relay: { id: string, label: string, state: RelayState, changedAt: string | null, timer: { endsAt: string, endState: SwitchState, heldByBoard: boolean } | null }, error:
          | { __typename: 'DeliveryFailed', message: string }
          | { __typename: 'DeviceTimeout', message: string }
          | { __typename: 'DeviceUnreachable', message: string }
          | { __typename: 'EditConflict', message: string }
          | { __typename: 'Forbidden', message: string }
          | { __typename: 'InterlockConflict', message: string }
          | { __typename: 'InvalidInput', message: string }
          | { __typename: 'ModbusException', message: string }
          | { __typename: 'NoBoardFound', message: string }
          | { __typename: 'NotFound', message: string }
          | { __typename: 'PartialFailure', message: string }
          | { __typename: 'PumpNotStarted', message: string }
          | { __typename: 'RelayInUse', message: string }
          | { __typename: 'Resting', message: string }
          | { __typename: 'StateMismatch', message: string }
          | { __typename: 'StorageFailure', message: string }
          | { __typename: 'Superseded', message: string }
         }> }
    | { __typename: 'PumpNotStarted', message: string }
    | { __typename: 'RelayInUse', message: string }
    | { __typename: 'Resting', until: string, message: string }
    | { __typename: 'StateMismatch', message: string }
    | { __typename: 'StorageFailure', message: string }
    | { __typename: 'Superseded', message: string }
    | { __typename: 'SwitchedRelays', relays: Array<{ id: string, label: string, state: RelayState, changedAt: string | null, timer: { endsAt: string, endState: SwitchState, heldByBoard: boolean } | null }> }
   };

export type ToggleRelayMutationVariables = Exact<{
  id: string;
}>;


export type ToggleRelayMutation = { result:
    | { __typename: 'DeviceTimeout', message: string }
    | { __typename: 'DeviceUnreachable', message: string }
    | { __typename: 'Forbidden', message: string }
    | { __typename: 'InterlockConflict', message: string, blockedBy: Array<{ id: string, label: string }> }
    | { __typename: 'ModbusException', code: number, reason: ModbusExceptionReason, message: string }
    | { __typename: 'NotFound', message: string }
    | { __typename: 'PumpNotStarted', message: string }
    | { __typename: 'Relay', id: string, label: string, state: RelayState, changedAt: string | null, timer: { endsAt: string, endState: SwitchState, heldByBoard: boolean } | null }
    | { __typename: 'RelayInUse', message: string }
    | { __typename: 'Resting', until: string, message: string }
    | { __typename: 'StateMismatch', message: string }
    | { __typename: 'StorageFailure', message: string }
    | { __typename: 'Superseded', message: string }
   };

export type SetRelayLabelMutationVariables = Exact<{
  id: string;
  label?: string | null | undefined;
}>;


export type SetRelayLabelMutation = { result:
    | { __typename: 'Forbidden', message: string }
    | { __typename: 'InvalidInput', message: string }
    | { __typename: 'NotFound', message: string }
    | { __typename: 'Relay', id: string, label: string, state: RelayState, changedAt: string | null, timer: { endsAt: string, endState: SwitchState, heldByBoard: boolean } | null }
    | { __typename: 'StorageFailure', message: string }
   };

export type SetInputLabelMutationVariables = Exact<{
  id: string;
  label?: string | null | undefined;
}>;


export type SetInputLabelMutation = { result:
    | { __typename: 'Forbidden', message: string }
    | { __typename: 'Input', id: string, label: string, state: RelayState, changedAt: string | null, settings: { kind: InputKind } }
    | { __typename: 'InvalidInput', message: string }
    | { __typename: 'NotFound', message: string }
    | { __typename: 'StorageFailure', message: string }
   };

export type SetSensorLabelMutationVariables = Exact<{
  id: string;
  label?: string | null | undefined;
}>;


export type SetSensorLabelMutation = { result:
    | { __typename: 'EditConflict', message: string }
    | { __typename: 'Forbidden', message: string }
    | { __typename: 'InvalidInput', message: string }
    | { __typename: 'NotFound', message: string }
    | { __typename: 'Sensor', id: string, label: string, value: number | null, unit: string, decimals: number, readAt: string | null }
    | { __typename: 'StorageFailure', message: string }
   };

export type ScenesQueryVariables = Exact<{ [key: string]: never; }>;


export type ScenesQuery = { scenes: Array<{ id: string, name: string, distinctName: string, problem: string | null, queuedAt: number | null, run: { step: number, endsAt: string } | null }> };

export type RunSceneMutationVariables = Exact<{
  id: string;
}>;


export type RunSceneMutation = { result:
    | { __typename: 'DeviceTimeout', message: string }
    | { __typename: 'DeviceUnreachable', message: string }
    | { __typename: 'Forbidden', message: string }
    | { __typename: 'InterlockConflict', message: string, blockedBy: Array<{ id: string, label: string }> }
    | { __typename: 'InvalidInput', message: string }
    | { __typename: 'ModbusException', code: number, reason: ModbusExceptionReason, message: string }
    | { __typename: 'NotFound', message: string }
    | { __typename: 'PartialFailure', message: string, switched: Array<{ id: string, label: string, state: RelayState, changedAt: string | null, timer: { endsAt: string, endState: SwitchState, heldByBoard: boolean } | null }>, failures: Array<{ relay: { id: string, label: string, state: RelayState, changedAt: string | null, timer: { endsAt: string, endState: SwitchState, heldByBoard: boolean } | null }, error:
          | { __typename: 'DeliveryFailed', message: string }
          | { __typename: 'DeviceTimeout', message: string }
          | { __typename: 'DeviceUnreachable', message: string }
          | { __typename: 'EditConflict', message: string }
          | { __typename: 'Forbidden', message: string }
          | { __typename: 'InterlockConflict', message: string }
          | { __typename: 'InvalidInput', message: string }
          | { __typename: 'ModbusException', message: string }
          | { __typename: 'NoBoardFound', message: string }
          | { __typename: 'NotFound', message: string }
          | { __typename: 'PartialFailure', message: string }
          | { __typename: 'PumpNotStarted', message: string }
          | { __typename: 'RelayInUse', message: string }
          | { __typename: 'Resting', message: string }
          | { __typename: 'StateMismatch', message: string }
          | { __typename: 'StorageFailure', message: string }
          | { __typename: 'Superseded', message: string }
         }> }
    | { __typename: 'PumpNotStarted', message: string }
    | { __typename: 'RelayInUse', message: string }
    | { __typename: 'Resting', until: string, message: string }
    | { __typename: 'Scene', id: string, name: string, distinctName: string, problem: string | null, queuedAt: number | null, run: { step: number, endsAt: string } | null }
    | { __typename: 'StateMismatch', message: string }
    | { __typename: 'StorageFailure', message: string }
    | { __typename: 'Superseded', message: string }
   };

export type StopSceneMutationVariables = Exact<{
  id: string;
}>;


export type StopSceneMutation = { result:
    | { __typename: 'DeviceTimeout', message: string }
    | { __typename: 'DeviceUnreachable', message: string }
    | { __typename: 'Forbidden', message: string }
    | { __typename: 'InterlockConflict', message: string, blockedBy: Array<{ id: string, label: string }> }
    | { __typename: 'InvalidInput', message: string }
    | { __typename: 'ModbusException', code: number, reason: ModbusExceptionReason, message: string }
    | { __typename: 'NotFound', message: string }
    | { __typename: 'PartialFailure', message: string, switched: Array<{ id: string, label: string, state: RelayState, changedAt: string | null, timer: { endsAt: string, endState: SwitchState, heldByBoard: boolean } | null }>, failures: Array<{ relay: { id: string, label: string, state: RelayState, changedAt: string | null, timer: { endsAt: string, endState: SwitchState, heldByBoard: boolean } | null }, error:
          | { __typename: 'DeliveryFailed', message: string }
          | { __typename: 'DeviceTimeout', message: string }
          | { __typename: 'DeviceUnreachable', message: string }
          | { __typename: 'EditConflict', message: string }
          | { __typename: 'Forbidden', message: string }
          | { __typename: 'InterlockConflict', message: string }
          | { __typename: 'InvalidInput', message: string }
          | { __typename: 'ModbusException', message: string }
          | { __typename: 'NoBoardFound', message: string }
          | { __typename: 'NotFound', message: string }
          | { __typename: 'PartialFailure', message: string }
          | { __typename: 'PumpNotStarted', message: string }
          | { __typename: 'RelayInUse', message: string }
          | { __typename: 'Resting', message: string }
          | { __typename: 'StateMismatch', message: string }
          | { __typename: 'StorageFailure', message: string }
          | { __typename: 'Superseded', message: string }
         }> }
    | { __typename: 'PumpNotStarted', message: string }
    | { __typename: 'RelayInUse', message: string }
    | { __typename: 'Resting', until: string, message: string }
    | { __typename: 'Scene', id: string, name: string, distinctName: string, problem: string | null, queuedAt: number | null, run: { step: number, endsAt: string } | null }
    | { __typename: 'StateMismatch', message: string }
    | { __typename: 'StorageFailure', message: string }
    | { __typename: 'Superseded', message: string }
   };

export type HistoryQueryVariables = Exact<{
  filter?: HistoryFilter | null | undefined;
  first: number;
  after?: string | null | undefined;
}>;


export type HistoryQuery = { history: { edges: Array<{ node: { id: string, at: string, kind: EventKind, relayId: string | null, inputId: string | null, state: SwitchState | null, message: string, board: { id: string } | null, cause: { kind: CauseKind, name: string | null } | null } }>, pageInfo: { hasNextPage: boolean, endCursor: string | null } } };

export type WatchRelaysSubscriptionVariables = Exact<{ [key: string]: never; }>;


export type WatchRelaysSubscription = { changed: Array<{ stale: boolean, id: string, label: string, state: RelayState, changedAt: string | null, timer: { endsAt: string, endState: SwitchState, heldByBoard: boolean } | null }> };

export type WatchBoardsSubscriptionVariables = Exact<{ [key: string]: never; }>;


export type WatchBoardsSubscription = { changed: { boards: Array<{ id: string, stale: boolean }> } };

export type WatchInputsSubscriptionVariables = Exact<{ [key: string]: never; }>;


export type WatchInputsSubscription = { changed: Array<{ id: string, label: string, state: RelayState, changedAt: string | null, settings: { kind: InputKind } }> };

export type WatchSensorsSubscriptionVariables = Exact<{ [key: string]: never; }>;


export type WatchSensorsSubscription = { changed: Array<{ id: string, label: string, value: number | null, unit: string, decimals: number, readAt: string | null }> };

export type CoverFieldsFragment = { id: string, name: string, state: CoverState, position: number | null, target: number | null, reachable: boolean, problem: string | null, motor: { openSeconds: number, closeSeconds: number } | null, door: { travelSeconds: number } | null };

export type CoversQueryVariables = Exact<{ [key: string]: never; }>;


export type CoversQuery = { covers: Array<{ id: string, name: string, state: CoverState, position: number | null, target: number | null, reachable: boolean, problem: string | null, motor: { openSeconds: number, closeSeconds: number } | null, door: { travelSeconds: number } | null }> };

export type CoverNamesQueryVariables = Exact<{ [key: string]: never; }>;


export type CoverNamesQuery = { covers: Array<{ id: string, name: string }> };

export type MoveCoverMutationVariables = Exact<{
  id: string;
  position: number;
}>;


export type MoveCoverMutation = { result:
    | { __typename: 'Cover', id: string, name: string, state: CoverState, position: number | null, target: number | null, reachable: boolean, problem: string | null, motor: { openSeconds: number, closeSeconds: number } | null, door: { travelSeconds: number } | null }
    | { __typename: 'DeviceTimeout', message: string }
    | { __typename: 'DeviceUnreachable', message: string }
    | { __typename: 'Forbidden', message: string }
    | { __typename: 'InterlockConflict', message: string, blockedBy: Array<{ id: string, label: string }> }
    | { __typename: 'InvalidInput', message: string }
    | { __typename: 'ModbusException', code: number, reason: ModbusExceptionReason, message: string }
    | { __typename: 'NotFound', message: string }
    | { __typename: 'PumpNotStarted', message: string }
    | { __typename: 'RelayInUse', message: string }
    | { __typename: 'Resting', until: string, message: string }
    | { __typename: 'StateMismatch', message: string }
    | { __typename: 'StorageFailure', message: string }
    | { __typename: 'Superseded', message: string }
   };

export type StopCoverMutationVariables = Exact<{
  id: string;
}>;


export type StopCoverMutation = { result:
    | { __typename: 'Cover', id: string, name: string, state: CoverState, position: number | null, target: number | null, reachable: boolean, problem: string | null, motor: { openSeconds: number, closeSeconds: number } | null, door: { travelSeconds: number } | null }
    | { __typename: 'DeviceTimeout', message: string }
    | { __typename: 'DeviceUnreachable', message: string }
    | { __typename: 'Forbidden', message: string }
    | { __typename: 'InterlockConflict', message: string, blockedBy: Array<{ id: string, label: string }> }
    | { __typename: 'InvalidInput', message: string }
    | { __typename: 'ModbusException', code: number, reason: ModbusExceptionReason, message: string }
    | { __typename: 'NotFound', message: string }
    | { __typename: 'PumpNotStarted', message: string }
    | { __typename: 'RelayInUse', message: string }
    | { __typename: 'Resting', until: string, message: string }
    | { __typename: 'StateMismatch', message: string }
    | { __typename: 'StorageFailure', message: string }
    | { __typename: 'Superseded', message: string }
   };

export type StepCoverMutationVariables = Exact<{
  id: string;
}>;


export type StepCoverMutation = { result:
    | { __typename: 'Cover', id: string, name: string, state: CoverState, position: number | null, target: number | null, reachable: boolean, problem: string | null, motor: { openSeconds: number, closeSeconds: number } | null, door: { travelSeconds: number } | null }
    | { __typename: 'DeviceTimeout', message: string }
    | { __typename: 'DeviceUnreachable', message: string }
    | { __typename: 'Forbidden', message: string }
    | { __typename: 'InterlockConflict', message: string, blockedBy: Array<{ id: string, label: string }> }
    | { __typename: 'InvalidInput', message: string }
    | { __typename: 'ModbusException', code: number, reason: ModbusExceptionReason, message: string }
    | { __typename: 'NotFound', message: string }
    | { __typename: 'PumpNotStarted', message: string }
    | { __typename: 'RelayInUse', message: string }
    | { __typename: 'Resting', until: string, message: string }
    | { __typename: 'StateMismatch', message: string }
    | { __typename: 'StorageFailure', message: string }
    | { __typename: 'Superseded', message: string }
   };

export type ServerNowQueryVariables = Exact<{ [key: string]: never; }>;


export type ServerNowQuery = { server: { now: string } };

export type RelaysQueryVariables = Exact<{ [key: string]: never; }>;


export type RelaysQuery = { relays: Array<{ id: string, label: string, state: RelayState, changedAt: string | null, timer: { endsAt: string, endState: SwitchState, heldByBoard: boolean } | null }> };

export type AwaitRelaysSubscriptionVariables = Exact<{ [key: string]: never; }>;


export type AwaitRelaysSubscription = { relays: Array<{ stale: boolean, comesOnAt: string | null, id: string, label: string, state: RelayState, changedAt: string | null, timer: { endsAt: string, endState: SwitchState, heldByBoard: boolean } | null }> };

export type AwaitCoversSubscriptionVariables = Exact<{ [key: string]: never; }>;


export type AwaitCoversSubscription = { covers: Array<{ id: string, name: string, state: CoverState, position: number | null, target: number | null, reachable: boolean, problem: string | null, motor: { openSeconds: number, closeSeconds: number } | null, door: { travelSeconds: number } | null }> };

export type AwaitScenesSubscriptionVariables = Exact<{ [key: string]: never; }>;


export type AwaitScenesSubscription = { scenes: Array<{ id: string, name: string, distinctName: string, problem: string | null, queuedAt: number | null, run: { startedAt: string, step: number, endsAt: string } | null, steps: Array<{ relayId: string, state: SwitchState, forSeconds: number | null }>, lastOutcome: { at: string, result: RunResult, message: string | null } | null }> };

export type ThermostatFieldsFragment = { id: string, name: string, state: ThermostatState, enabled: boolean, value: number | null, target: number, waitReason: string | null, problem: string | null, sensor: { unit: string } | null };

export type ThermostatsQueryVariables = Exact<{ [key: string]: never; }>;


export type ThermostatsQuery = { thermostats: Array<{ id: string, name: string, state: ThermostatState, enabled: boolean, value: number | null, target: number, waitReason: string | null, problem: string | null, sensor: { unit: string } | null }> };

export type ThermostatNamesQueryVariables = Exact<{ [key: string]: never; }>;


export type ThermostatNamesQuery = { thermostats: Array<{ id: string, name: string }> };

export type SetThermostatMutationVariables = Exact<{
  id: string;
  target?: number | null | undefined;
  enabled?: boolean | null | undefined;
}>;


export type SetThermostatMutation = { result:
    | { __typename: 'EditConflict', message: string }
    | { __typename: 'Forbidden', message: string }
    | { __typename: 'InvalidInput', message: string }
    | { __typename: 'NotFound', message: string }
    | { __typename: 'StorageFailure', message: string }
    | { __typename: 'Thermostat', id: string, name: string, state: ThermostatState, enabled: boolean, value: number | null, target: number, waitReason: string | null, problem: string | null, sensor: { unit: string } | null }
   };

export class TypedDocumentString<TResult, TVariables>
  extends String
  implements DocumentTypeDecoration<TResult, TVariables>
{
  __apiType?: NonNullable<DocumentTypeDecoration<TResult, TVariables>['__apiType']>;
  private value: string;
  public __meta__?: Record<string, any> | undefined;

  constructor(value: string, __meta__?: Record<string, any> | undefined) {
    super(value);
    this.value = value;
    this.__meta__ = __meta__;
  }

  override toString(): string & DocumentTypeDecoration<TResult, TVariables> {
    return this.value;
  }
}
export const HeldOffFragmentDoc = new TypedDocumentString(`
    fragment HeldOff on Relay {
  heldOffBy {
    name
  }
}
    `, {"fragmentName":"HeldOff"}) as unknown as TypedDocumentString<HeldOffFragment, unknown>;
export const InputFieldsFragmentDoc = new TypedDocumentString(`
    fragment InputFields on Input {
  id
  label
  state
  changedAt
  settings {
    kind
  }
}
    `, {"fragmentName":"InputFields"}) as unknown as TypedDocumentString<InputFieldsFragment, unknown>;
export const SensorFieldsFragmentDoc = new TypedDocumentString(`
    fragment SensorFields on Sensor {
  id
  label
  value
  unit
  decimals
  readAt
}
    `, {"fragmentName":"SensorFields"}) as unknown as TypedDocumentString<SensorFieldsFragment, unknown>;
export const SceneFieldsFragmentDoc = new TypedDocumentString(`
    fragment SceneFields on Scene {
  id
  name
  distinctName
  problem
  queuedAt
  run {
    step
    endsAt
  }
}
    `, {"fragmentName":"SceneFields"}) as unknown as TypedDocumentString<SceneFieldsFragment, unknown>;
export const RelayFieldsFragmentDoc = new TypedDocumentString(`
    fragment RelayFields on Relay {
  id
  label
  state
  changedAt
  timer {
    endsAt
    endState
    heldByBoard
  }
}
    `, {"fragmentName":"RelayFields"}) as unknown as TypedDocumentString<RelayFieldsFragment, unknown>;
export const ErrorFieldsFragmentDoc = new TypedDocumentString(`
    fragment ErrorFields on Error {
  message
  ... on ModbusException {
    code
    reason
  }
  ... on Resting {
    until
  }
  ... on InterlockConflict {
    blockedBy {
      id
      label
    }
  }
  ... on PartialFailure {
    switched {
      ...RelayFields
    }
    failures {
      relay {
        ...RelayFields
      }
      error {
        __typename
        message
      }
    }
  }
}
    fragment RelayFields on Relay {
  id
  label
  state
  changedAt
  timer {
    endsAt
    endState
    heldByBoard
  }
}`, {"fragmentName":"ErrorFields"}) as unknown as TypedDocumentString<ErrorFieldsFragment, unknown>;
export const CoverFieldsFragmentDoc = new TypedDocumentString(`
    fragment CoverFields on Cover {
  id
  name
  state
  position
  target
  reachable
  problem
  motor {
    openSeconds
    closeSeconds
  }
  door {
    travelSeconds
  }
}
    `, {"fragmentName":"CoverFields"}) as unknown as TypedDocumentString<CoverFieldsFragment, unknown>;
export const ThermostatFieldsFragmentDoc = new TypedDocumentString(`
    fragment ThermostatFields on Thermostat {
  id
  name
  state
  enabled
  value
  target
  waitReason
  problem
  sensor {
    unit
  }
}
    `, {"fragmentName":"ThermostatFields"}) as unknown as TypedDocumentString<ThermostatFieldsFragment, unknown>;
export const NamesDocument = new TypedDocumentString(`
    query Names {
  relays {
    id
    label
  }
  inputs {
    id
    label
  }
  sensors {
    id
    label
  }
}
    `) as unknown as TypedDocumentString<NamesQuery, NamesQueryVariables>;
export const NamesForOffDocument = new TypedDocumentString(`
    query NamesForOff {
  relays {
    id
    label
  }
  scenes {
    id
    name
    distinctName
  }
}
    `) as unknown as TypedDocumentString<NamesForOffQuery, NamesForOffQueryVariables>;
export const StatusDocument = new TypedDocumentString(`
    query Status {
  health {
    status
    reason
  }
  problems {
    id
    kind
    since
    message
    boardId
    relayId
  }
  boards {
    id
    name
    status
    stale
    reason
    firmware
  }
  relays {
    ...RelayFields
    stale
  }
  inputs {
    ...InputFields
  }
  sensors {
    ...SensorFields
  }
  covers {
    ...CoverFields
  }
  thermostats {
    ...ThermostatFields
  }
}
    fragment RelayFields on Relay {
  id
  label
  state
  changedAt
  timer {
    endsAt
    endState
    heldByBoard
  }
}
fragment InputFields on Input {
  id
  label
  state
  changedAt
  settings {
    kind
  }
}
fragment SensorFields on Sensor {
  id
  label
  value
  unit
  decimals
  readAt
}
fragment CoverFields on Cover {
  id
  name
  state
  position
  target
  reachable
  problem
  motor {
    openSeconds
    closeSeconds
  }
  door {
    travelSeconds
  }
}
fragment ThermostatFields on Thermostat {
  id
  name
  state
  enabled
  value
  target
  waitReason
  problem
  sensor {
    unit
  }
}`) as unknown as TypedDocumentString<StatusQuery, StatusQueryVariables>;
export const SetRelayDocument = new TypedDocumentString(`
    mutation SetRelay($id: ID!, $state: SwitchState!, $forSeconds: Float) {
  result: setRelay(id: $id, state: $state, forSeconds: $forSeconds) {
    __typename
    ...RelayFields
    ...HeldOff
    ...ErrorFields
  }
}
    fragment RelayFields on Relay {
  id
  label
  state
  changedAt
  timer {
    endsAt
    endState
    heldByBoard
  }
}
fragment HeldOff on Relay {
  heldOffBy {
    name
  }
}
fragment ErrorFields on Error {
  message
  ... on ModbusException {
    code
    reason
  }
  ... on Resting {
    until
  }
  ... on InterlockConflict {
    blockedBy {
      id
      label
    }
  }
  ... on PartialFailure {
    switched {
      ...RelayFields
    }
    failures {
      relay {
        ...RelayFields
      }
      error {
        __typename
        message
      }
    }
  }
}`) as unknown as TypedDocumentString<SetRelayMutation, SetRelayMutationVariables>;
export const AddTimeDocument = new TypedDocumentString(`
    mutation AddTime($id: ID!, $seconds: Float!) {
  result: addTime(id: $id, seconds: $seconds) {
    __typename
    ...RelayFields
    ...HeldOff
    ...ErrorFields
  }
}
    fragment RelayFields on Relay {
  id
  label
  state
  changedAt
  timer {
    endsAt
    endState
    heldByBoard
  }
}
fragment HeldOff on Relay {
  heldOffBy {
    name
  }
}
fragment ErrorFields on Error {
  message
  ... on ModbusException {
    code
    reason
  }
  ... on Resting {
    until
  }
  ... on InterlockConflict {
    blockedBy {
      id
      label
    }
  }
  ... on PartialFailure {
    switched {
      ...RelayFields
    }
    failures {
      relay {
        ...RelayFields
      }
      error {
        __typename
        message
      }
    }
  }
}`) as unknown as TypedDocumentString<AddTimeMutation, AddTimeMutationVariables>;
export const SetRelaysDocument = new TypedDocumentString(`
    mutation SetRelays($changes: [RelayChange!]!) {
  result: setRelays(changes: $changes) {
    __typename
    ... on SwitchedRelays {
      relays {
        ...RelayFields
        ...HeldOff
      }
    }
    ...ErrorFields
  }
}
    fragment RelayFields on Relay {
  id
  label
  state
  changedAt
  timer {
    endsAt
    endState
    heldByBoard
  }
}
fragment HeldOff on Relay {
  heldOffBy {
    name
  }
}
fragment ErrorFields on Error {
  message
  ... on ModbusException {
    code
    reason
  }
  ... on Resting {
    until
  }
  ... on InterlockConflict {
    blockedBy {
      id
      label
    }
  }
  ... on PartialFailure {
    switched {
      ...RelayFields
    }
    failures {
      relay {
        ...RelayFields
      }
      error {
        __typename
        message
      }
    }
  }
}`) as unknown as TypedDocumentString<SetRelaysMutation, SetRelaysMutationVariables>;
export const SetAllRelaysDocument = new TypedDocumentString(`
    mutation SetAllRelays($state: SwitchState!, $boardId: ID, $onlyIdle: Boolean!) {
  result: setAllRelays(state: $state, boardId: $boardId, onlyIdle: $onlyIdle) {
    __typename
    ... on SwitchedRelays {
      relays {
        ...RelayFields
      }
    }
    ...ErrorFields
  }
}
    fragment RelayFields on Relay {
  id
  label
  state
  changedAt
  timer {
    endsAt
    endState
    heldByBoard
  }
}
fragment ErrorFields on Error {
  message
  ... on ModbusException {
    code
    reason
  }
  ... on Resting {
    until
  }
  ... on InterlockConflict {
    blockedBy {
      id
      label
    }
  }
  ... on PartialFailure {
    switched {
      ...RelayFields
    }
    failures {
      relay {
        ...RelayFields
      }
      error {
        __typename
        message
      }
    }
  }
}`) as unknown as TypedDocumentString<SetAllRelaysMutation, SetAllRelaysMutationVariables>;
export const ToggleRelayDocument = new TypedDocumentString(`
    mutation ToggleRelay($id: ID!) {
  result: toggleRelay(id: $id) {
    __typename
    ...RelayFields
    ...ErrorFields
  }
}
    fragment RelayFields on Relay {
  id
  label
  state
  changedAt
  timer {
    endsAt
    endState
    heldByBoard
  }
}
fragment ErrorFields on Error {
  message
  ... on ModbusException {
    code
    reason
  }
  ... on Resting {
    until
  }
  ... on InterlockConflict {
    blockedBy {
      id
      label
    }
  }
  ... on PartialFailure {
    switched {
      ...RelayFields
    }
    failures {
      relay {
        ...RelayFields
      }
      error {
        __typename
        message
      }
    }
  }
}`) as unknown as TypedDocumentString<ToggleRelayMutation, ToggleRelayMutationVariables>;
export const SetRelayLabelDocument = new TypedDocumentString(`
    mutation SetRelayLabel($id: ID!, $label: String) {
  result: setRelayLabel(id: $id, label: $label) {
    __typename
    ...RelayFields
    ... on Error {
      message
    }
  }
}
    fragment RelayFields on Relay {
  id
  label
  state
  changedAt
  timer {
    endsAt
    endState
    heldByBoard
  }
}`) as unknown as TypedDocumentString<SetRelayLabelMutation, SetRelayLabelMutationVariables>;
export const SetInputLabelDocument = new TypedDocumentString(`
    mutation SetInputLabel($id: ID!, $label: String) {
  result: setInputLabel(id: $id, label: $label) {
    __typename
    ...InputFields
    ... on Error {
      message
    }
  }
}
    fragment InputFields on Input {
  id
  label
  state
  changedAt
  settings {
    kind
  }
}`) as unknown as TypedDocumentString<SetInputLabelMutation, SetInputLabelMutationVariables>;
export const SetSensorLabelDocument = new TypedDocumentString(`
    mutation SetSensorLabel($id: ID!, $label: String) {
  result: configureSensor(id: $id, input: {label: $label}) {
    __typename
    ...SensorFields
    ... on Error {
      message
    }
  }
}
    fragment SensorFields on Sensor {
  id
  label
  value
  unit
  decimals
  readAt
}`) as unknown as TypedDocumentString<SetSensorLabelMutation, SetSensorLabelMutationVariables>;
export const ScenesDocument = new TypedDocumentString(`
    query Scenes {
  scenes {
    ...SceneFields
  }
}
    fragment SceneFields on Scene {
  id
  name
  distinctName
  problem
  queuedAt
  run {
    step
    endsAt
  }
}`) as unknown as TypedDocumentString<ScenesQuery, ScenesQueryVariables>;
export const RunSceneDocument = new TypedDocumentString(`
    mutation RunScene($id: ID!) {
  result: runScene(id: $id) {
    __typename
    ...SceneFields
    ...ErrorFields
  }
}
    fragment RelayFields on Relay {
  id
  label
  state
  changedAt
  timer {
    endsAt
    endState
    heldByBoard
  }
}
fragment SceneFields on Scene {
  id
  name
  distinctName
  problem
  queuedAt
  run {
    step
    endsAt
  }
}
fragment ErrorFields on Error {
  message
  ... on ModbusException {
    code
    reason
  }
  ... on Resting {
    until
  }
  ... on InterlockConflict {
    blockedBy {
      id
      label
    }
  }
  ... on PartialFailure {
    switched {
      ...RelayFields
    }
    failures {
      relay {
        ...RelayFields
      }
      error {
        __typename
        message
      }
    }
  }
}`) as unknown as TypedDocumentString<RunSceneMutation, RunSceneMutationVariables>;
export const StopSceneDocument = new TypedDocumentString(`
    mutation StopScene($id: ID!) {
  result: stopScene(id: $id) {
    __typename
    ...SceneFields
    ...ErrorFields
  }
}
    fragment RelayFields on Relay {
  id
  label
  state
  changedAt
  timer {
    endsAt
    endState
    heldByBoard
  }
}
fragment SceneFields on Scene {
  id
  name
  distinctName
  problem
  queuedAt
  run {
    step
    endsAt
  }
}
fragment ErrorFields on Error {
  message
  ... on ModbusException {
    code
    reason
  }
  ... on Resting {
    until
  }
  ... on InterlockConflict {
    blockedBy {
      id
      label
    }
  }
  ... on PartialFailure {
    switched {
      ...RelayFields
    }
    failures {
      relay {
        ...RelayFields
      }
      error {
        __typename
        message
      }
    }
  }
}`) as unknown as TypedDocumentString<StopSceneMutation, StopSceneMutationVariables>;
export const HistoryDocument = new TypedDocumentString(`
    query History($filter: HistoryFilter, $first: Int!, $after: String) {
  history(filter: $filter, first: $first, after: $after) {
    edges {
      node {
        id
        at
        kind
        board {
          id
        }
        relayId
        inputId
        state
        message
        cause {
          kind
          name
        }
      }
    }
    pageInfo {
      hasNextPage
      endCursor
    }
  }
}
    `) as unknown as TypedDocumentString<HistoryQuery, HistoryQueryVariables>;
export const WatchRelaysDocument = new TypedDocumentString(`
    subscription WatchRelays {
  changed: relaysChanged {
    ...RelayFields
    stale
  }
}
    fragment RelayFields on Relay {
  id
  label
  state
  changedAt
  timer {
    endsAt
    endState
    heldByBoard
  }
}`) as unknown as TypedDocumentString<WatchRelaysSubscription, WatchRelaysSubscriptionVariables>;
export const WatchBoardsDocument = new TypedDocumentString(`
    subscription WatchBoards {
  changed: healthChanged {
    boards {
      id
      stale
    }
  }
}
    `) as unknown as TypedDocumentString<WatchBoardsSubscription, WatchBoardsSubscriptionVariables>;
export const WatchInputsDocument = new TypedDocumentString(`
    subscription WatchInputs {
  changed: inputsChanged {
    ...InputFields
  }
}
    fragment InputFields on Input {
  id
  label
  state
  changedAt
  settings {
    kind
  }
}`) as unknown as TypedDocumentString<WatchInputsSubscription, WatchInputsSubscriptionVariables>;
export const WatchSensorsDocument = new TypedDocumentString(`
    subscription WatchSensors {
  changed: sensorsChanged {
    ...SensorFields
  }
}
    fragment SensorFields on Sensor {
  id
  label
  value
  unit
  decimals
  readAt
}`) as unknown as TypedDocumentString<WatchSensorsSubscription, WatchSensorsSubscriptionVariables>;
export const CoversDocument = new TypedDocumentString(`
    query Covers {
  covers {
    ...CoverFields
  }
}
    fragment CoverFields on Cover {
  id
  name
  state
  position
  target
  reachable
  problem
  motor {
    openSeconds
    closeSeconds
  }
  door {
    travelSeconds
  }
}`) as unknown as TypedDocumentString<CoversQuery, CoversQueryVariables>;
export const CoverNamesDocument = new TypedDocumentString(`
    query CoverNames {
  covers {
    id
    name
  }
}
    `) as unknown as TypedDocumentString<CoverNamesQuery, CoverNamesQueryVariables>;
export const MoveCoverDocument = new TypedDocumentString(`
    mutation MoveCover($id: ID!, $position: Int!) {
  result: moveCover(id: $id, position: $position) {
    __typename
    ...CoverFields
    ...ErrorFields
  }
}
    fragment RelayFields on Relay {
  id
  label
  state
  changedAt
  timer {
    endsAt
    endState
    heldByBoard
  }
}
fragment ErrorFields on Error {
  message
  ... on ModbusException {
    code
    reason
  }
  ... on Resting {
    until
  }
  ... on InterlockConflict {
    blockedBy {
      id
      label
    }
  }
  ... on PartialFailure {
    switched {
      ...RelayFields
    }
    failures {
      relay {
        ...RelayFields
      }
      error {
        __typename
        message
      }
    }
  }
}
fragment CoverFields on Cover {
  id
  name
  state
  position
  target
  reachable
  problem
  motor {
    openSeconds
    closeSeconds
  }
  door {
    travelSeconds
  }
}`) as unknown as TypedDocumentString<MoveCoverMutation, MoveCoverMutationVariables>;
export const StopCoverDocument = new TypedDocumentString(`
    mutation StopCover($id: ID!) {
  result: stopCover(id: $id) {
    __typename
    ...CoverFields
    ...ErrorFields
  }
}
    fragment RelayFields on Relay {
  id
  label
  state
  changedAt
  timer {
    endsAt
    endState
    heldByBoard
  }
}
fragment ErrorFields on Error {
  message
  ... on ModbusException {
    code
    reason
  }
  ... on Resting {
    until
  }
  ... on InterlockConflict {
    blockedBy {
      id
      label
    }
  }
  ... on PartialFailure {
    switched {
      ...RelayFields
    }
    failures {
      relay {
        ...RelayFields
      }
      error {
        __typename
        message
      }
    }
  }
}
fragment CoverFields on Cover {
  id
  name
  state
  position
  target
  reachable
  problem
  motor {
    openSeconds
    closeSeconds
  }
  door {
    travelSeconds
  }
}`) as unknown as TypedDocumentString<StopCoverMutation, StopCoverMutationVariables>;
export const StepCoverDocument = new TypedDocumentString(`
    mutation StepCover($id: ID!) {
  result: stepCover(id: $id) {
    __typename
    ...CoverFields
    ...ErrorFields
  }
}
    fragment RelayFields on Relay {
  id
  label
  state
  changedAt
  timer {
    endsAt
    endState
    heldByBoard
  }
}
fragment ErrorFields on Error {
  message
  ... on ModbusException {
    code
    reason
  }
  ... on Resting {
    until
  }
  ... on InterlockConflict {
    blockedBy {
      id
      label
    }
  }
  ... on PartialFailure {
    switched {
      ...RelayFields
    }
    failures {
      relay {
        ...RelayFields
      }
      error {
        __typename
        message
      }
    }
  }
}
fragment CoverFields on Cover {
  id
  name
  state
  position
  target
  reachable
  problem
  motor {
    openSeconds
    closeSeconds
  }
  door {
    travelSeconds
  }
}`) as unknown as TypedDocumentString<StepCoverMutation, StepCoverMutationVariables>;
export const ServerNowDocument = new TypedDocumentString(`
    query ServerNow {
  server {
    now
  }
}
    `) as unknown as TypedDocumentString<ServerNowQuery, ServerNowQueryVariables>;
export const RelaysDocument = new TypedDocumentString(`
    query Relays {
  relays {
    ...RelayFields
  }
}
    fragment RelayFields on Relay {
  id
  label
  state
  changedAt
  timer {
    endsAt
    endState
    heldByBoard
  }
}`) as unknown as TypedDocumentString<RelaysQuery, RelaysQueryVariables>;
export const AwaitRelaysDocument = new TypedDocumentString(`
    subscription AwaitRelays {
  relays: relaysChanged {
    ...RelayFields
    stale
    comesOnAt
  }
}
    fragment RelayFields on Relay {
  id
  label
  state
  changedAt
  timer {
    endsAt
    endState
    heldByBoard
  }
}`) as unknown as TypedDocumentString<AwaitRelaysSubscription, AwaitRelaysSubscriptionVariables>;
export const AwaitCoversDocument = new TypedDocumentString(`
    subscription AwaitCovers {
  covers: coversChanged {
    ...CoverFields
  }
}
    fragment CoverFields on Cover {
  id
  name
  state
  position
  target
  reachable
  problem
  motor {
    openSeconds
    closeSeconds
  }
  door {
    travelSeconds
  }
}`) as unknown as TypedDocumentString<AwaitCoversSubscription, AwaitCoversSubscriptionVariables>;
export const AwaitScenesDocument = new TypedDocumentString(`
    subscription AwaitScenes {
  scenes: scenesChanged {
    ...SceneFields
    run {
      startedAt
    }
    steps {
      relayId
      state
      forSeconds
    }
    lastOutcome {
      at
      result
      message
    }
  }
}
    fragment SceneFields on Scene {
  id
  name
  distinctName
  problem
  queuedAt
  run {
    step
    endsAt
  }
}`) as unknown as TypedDocumentString<AwaitScenesSubscription, AwaitScenesSubscriptionVariables>;
export const ThermostatsDocument = new TypedDocumentString(`
    query Thermostats {
  thermostats {
    ...ThermostatFields
  }
}
    fragment ThermostatFields on Thermostat {
  id
  name
  state
  enabled
  value
  target
  waitReason
  problem
  sensor {
    unit
  }
}`) as unknown as TypedDocumentString<ThermostatsQuery, ThermostatsQueryVariables>;
export const ThermostatNamesDocument = new TypedDocumentString(`
    query ThermostatNames {
  thermostats {
    id
    name
  }
}
    `) as unknown as TypedDocumentString<ThermostatNamesQuery, ThermostatNamesQueryVariables>;
export const SetThermostatDocument = new TypedDocumentString(`
    mutation SetThermostat($id: ID!, $target: Float, $enabled: Boolean) {
  result: setThermostat(id: $id, target: $target, enabled: $enabled) {
    __typename
    ...ThermostatFields
    ...ErrorFields
  }
}
    fragment RelayFields on Relay {
  id
  label
  state
  changedAt
  timer {
    endsAt
    endState
    heldByBoard
  }
}
fragment ErrorFields on Error {
  message
  ... on ModbusException {
    code
    reason
  }
  ... on Resting {
    until
  }
  ... on InterlockConflict {
    blockedBy {
      id
      label
    }
  }
  ... on PartialFailure {
    switched {
      ...RelayFields
    }
    failures {
      relay {
        ...RelayFields
      }
      error {
        __typename
        message
      }
    }
  }
}
fragment ThermostatFields on Thermostat {
  id
  name
  state
  enabled
  value
  target
  waitReason
  problem
  sensor {
    unit
  }
}`) as unknown as TypedDocumentString<SetThermostatMutation, SetThermostatMutationVariables>;