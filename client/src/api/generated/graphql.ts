/* eslint-disable */
/** Internal type. DO NOT USE DIRECTLY. */
type Exact<T extends { [key: string]: unknown }> = { [K in keyof T]: T[K] };
/** Internal type. DO NOT USE DIRECTLY. */
export type Incremental<T> = T | { [P in keyof T]?: P extends ' $fragmentName' | '__typename' ? T[P] : never };
import type { DocumentTypeDecoration } from '@graphql-typed-document-node/core';
/** What a schedule, a rule or an action link does. Exactly one of `set`, `toggle`, `runScene`, `cover`, `thermostat` and `notify` is given. */
export type ActionInput = {
  /** Move, stop or step a blind or a door. */
  cover?: CoverCommandInput | null | undefined;
  /** Send this text to every alert channel but a heartbeat. */
  notify?: string | null | undefined;
  /** Run the scene with this id. */
  runScene?: string | null | undefined;
  /** Switch a relay, as `setRelay` does. */
  set?: RelayChange | null | undefined;
  /** Change a thermostat, as `setThermostat` does. */
  thermostat?: ThermostatChangeInput | null | undefined;
  /** Toggle the relay with this id. */
  toggle?: string | null | undefined;
};

/** What a new action link does. */
export type ActionLinkInput = {
  /** The one thing that it does. */
  action: ActionInput;
  /** For a doorbell that can only GET. Otherwise a GET shows a page with one button, since chat apps open every link. */
  actsOnGet?: boolean;
  /** When it stops working. Null means never. */
  expiresAt?: string | null | undefined;
  /** What uses it, such as `Doorbell`. The history shows this name, with `(link)` after it. */
  name: string;
};

/** A new webhook, ntfy topic or heartbeat. */
export type AlertChannelInput = {
  /** A lost board or sensor that is back sooner is not reported. Other problems go at once. */
  afterSeconds?: number;
  /** The time between two heartbeats. At least 1. */
  everySeconds?: number;
  /** How it delivers. */
  kind: AlertChannelKind;
  /** Its name for people. */
  name: string;
  /** The kinds of problem that it is told of. Null means all. */
  problems?: Array<ProblemKind> | null | undefined;
  /** A secret that is sent as `Authorization: Bearer`. */
  token?: string | null | undefined;
  /** A secret: it is stored, and never shown or logged beyond its host. */
  url: string;
};

/** How it delivers. */
export type AlertChannelKind =
  /** A GET every `everySeconds`, so that a monitor elsewhere notices a dead server. */
  | 'HEARTBEAT'
  /** A message to an ntfy topic, given by the topic's URL. */
  | 'NTFY'
  /** Web push to one device. `subscribePush` makes it. */
  | 'PUSH'
  /** A POST of JSON: `event` (raised, cleared, message or test), `id`, `kind`, `message`, `at` and `site`. */
  | 'WEBHOOK';

/** Changes to a channel. What is left out is kept. */
export type AlertChannelPatch = {
  /** A lost board or sensor that is back sooner is not reported. Other problems go at once. */
  afterSeconds?: number | null | undefined;
  /** The time between two heartbeats. At least 1. */
  everySeconds?: number | null | undefined;
  /** Its name for people. */
  name?: string | null | undefined;
  /** The kinds of problem that it is told of. Null means all. */
  problems?: Array<ProblemKind> | null | undefined;
  /** A secret that is sent as `Authorization: Bearer`. Null removes it. It is not kept for a `url` on another server. */
  token?: string | null | undefined;
  /** A secret: it is stored, and never shown or logged beyond its host. */
  url?: string | null | undefined;
};

/** Where a board is, and what kind it is. */
export type BoardInput = {
  /** The number of relays. By default the profile's. */
  channels?: number | null | undefined;
  /** The address of the first relay. By default the profile's. */
  firstCoil?: number | null | undefined;
  /** The number of digital inputs. By default the profile's. */
  inputs?: number | null | undefined;
  /** For people. By default the id. */
  name?: string | null | undefined;
  /** The name of a shipped profile. A path is refused. */
  profile: string;
  /** The unit address, from 0 to 255. */
  unit?: number;
  /** `HOST[:PORT]`, `tcp://HOST:502`, `rtu+tcp://HOST:4196` or `rtu:///dev/ttyUSB0?baud=9600`. */
  url: string;
};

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

/** What a contact is on. These are Home Assistant's device classes. */
export type ContactClass =
  /** A door. */
  | 'DOOR'
  /** A garage door. */
  | 'GARAGE_DOOR'
  /** A window. */
  | 'WINDOW';

/** What to do with a blind or a door. */
export type CoverCommandInput = {
  /** What it is told. */
  command?: CoverVerb;
  /** The blind or door. */
  id: string;
  /** For MOVE. 0 is closed and 100 open. A door takes nothing between. */
  position?: number | null | undefined;
};

/** One of the two ways that a motor runs. */
export type CoverDirection =
  /** Towards 0. */
  | 'CLOSE'
  /** Towards 100. */
  | 'OPEN';

/** The whole of a cover. Exactly one of `motor` and `door` is given. */
export type CoverInput = {
  /** For a door. */
  door?: DoorInput | null | undefined;
  /** For a blind. */
  motor?: MotorInput | null | undefined;
  /** Its name for people. */
  name: string;
};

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

/** What it is told. */
export type CoverVerb =
  /** As `moveCover`. */
  | 'MOVE'
  /** As `stepCover`. */
  | 'STEP'
  /** As `stopCover`. */
  | 'STOP';

/** At a time of day. */
export type DailyInput = {
  /** From `00:00` to `23:59`, in `Server.timeZone`. */
  time: string;
  /** The days on which it runs. Without a list, all seven. */
  weekdays?: Array<Weekday> | null | undefined;
};

/** A door or gate with one push button, and a contact that tells when it is closed. */
export type DoorInput = {
  /** The relay that presses its button: for its `pulseSeconds`, or else for half a second. */
  buttonRelayId: string;
  /** The input that is ON while it is closed. */
  closedInputId: string;
  /** The longest that it takes to open or to close. From 1 to 300. */
  travelSeconds: number;
};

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

/** A kind of entity in Home Assistant. The MQTT topics are the same for all. */
export type HomeAssistantType =
  /** A fan. */
  | 'FAN'
  /** A light. */
  | 'LIGHT'
  /** A valve, which is open while the relay is on. */
  | 'VALVE';

/** What is wired to an input. */
export type InputKind =
  /** A push button, which is ON while it is pressed. Its board is read up to 50 times a second. */
  | 'BUTTON'
  /** On a door or a window. It is ON while that is closed. */
  | 'CONTACT'
  /** Something that stays on or off, such as a wall switch or a float switch. */
  | 'SWITCH';

/** The settings to change. One that is left out is kept, and null resets it. */
export type InputSettingsInput = {
  /** What a contact is on, for Home Assistant. Without it, that is an opening. */
  deviceClass?: ContactClass | null | undefined;
  /** The heading that the app shows it under, such as `Garden`. */
  group?: string | null | undefined;
  /** Whether the app and MQTT leave it out. Its rules go on working. */
  hidden?: boolean | null | undefined;
  /** Whether it is ON while the board reads it as inactive, as for a normally closed contact. Changing this fires no rule, and so is refused while it would make a guard hold for a relay that is on. */
  inverted?: boolean | null | undefined;
  /** What is wired to it. */
  kind?: InputKind | null | undefined;
  /** Its name, as for `setInputLabel`. It is stored with the settings, or not at all. */
  label?: string | null | undefined;
};

/** The whole of an interlock. */
export type InterlockInput = {
  /** How long the others must have been confirmed off before one comes on. */
  deadTimeSeconds?: number;
  /** What an ON does while another of its relays is on. */
  mode?: InterlockMode;
  /** Its name for people. */
  name: string;
  /** Two relays or more, none of them inverted. */
  relayIds: Array<string>;
};

/** What an ON does while another of its relays is on. */
export type InterlockMode =
  /** It fails with InterlockConflict. */
  | 'REFUSE'
  /** It switches the other off, and goes ahead once that is confirmed. */
  | 'SWITCH_OVER';

/** Why `setAllRelays` passes over a relay. */
export type LeftOutReason =
  /** With `onlyIdle`: it is on already. */
  | 'ALREADY_ON'
  /** With `onlyIdle`: a rule would switch it off again at once. */
  | 'HELD_OFF'
  /** It is hidden, which ON passes over. */
  | 'HIDDEN'
  /** With `onlyIdle`: it shares an interlock. */
  | 'INTERLOCK'
  /** It has an `owner`, which alone switches it on. */
  | 'IN_USE'
  /** It is protected. */
  | 'PROTECTED'
  /** It is a push button, which ON passes over. */
  | 'PUSH_BUTTON'
  /** With `onlyIdle`: its `restSeconds` are not over. */
  | 'RESTING'
  /** With `onlyIdle`: it has a timed run or a power cycle, which goes on as planned. */
  | 'TIMER';

/** A motor with a relay for each direction, and limit switches of its own. */
export type MotorInput = {
  /** The relay that closes it. */
  closeRelayId: string;
  /** How long it takes from open to closed. From 1 to 300. */
  closeSeconds: number;
  /** The relay that opens it. It may be neither inverted nor a push button. */
  openRelayId: string;
  /** How long it takes from closed to open. From 1 to 300. */
  openSeconds: number;
  /** How long it rests before it turns round. From 0.1 to 10. */
  reverseSeconds?: number;
};

/** What a row of usage covers, in the time zone of the server. */
export type Period =
  /** From midnight to midnight, which is not 24 hours where the clocks change. */
  | 'DAY'
  /** A calendar month. */
  | 'MONTH';

/** How a button is pressed. A button waits no longer than its enabled rules need to tell these apart. */
export type Press =
  /** Pressed again within 0.4 s of a tap. */
  | 'DOUBLE'
  /** Held for 0.6 s. It fires then, without waiting for the release. */
  | 'LONG'
  /** A tap. It fires as the button goes down; on release, if a rule uses LONG; and once no second press has come, if a rule uses DOUBLE. Unless a rule uses LONG, a long press counts as one too. */
  | 'SHORT';

/** One way of pressing one button. */
export type PressInput = {
  /** An input of the kind BUTTON. */
  id: string;
  /** How it is pressed. */
  press: Press;
};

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

/** What shows that a relay's load really runs, such as a flow switch or a meter's watts. */
export type ProofInput = {
  /** An input, or a sensor with `above` or `below`, as it is while the load runs. Relays that can cause it should all name it. */
  shows: StateInput;
  /** Whether the relay is switched off when the proof is missing. NO_EFFECT is raised either way. */
  switchOff?: boolean;
  /** How long it may take to come, be missing during a run, and take to die away. The first reading after that decides. */
  withinSeconds: number;
};

/** The whole of a pump. */
export type PumpInput = {
  /** Its name for people. */
  name: string;
  /** The relay that feeds it. It may be neither inverted nor a push button. */
  relayId: string;
  /** How long after its first zone is confirmed open it starts. If negative, it starts that long before the zone opens. */
  startAfterSeconds?: number;
  /** How long before its last zone's run ends it stops. If negative, it runs on for that long. */
  stopBeforeSeconds?: number;
  /** The relays that it runs for, on any boards. */
  zoneIds: Array<string>;
};

/** A browser's PushSubscription. */
export type PushSubscriptionInput = {
  /** The browser's secret, in base64url. */
  auth: string;
  /** A secret: it is stored, and never shown or logged beyond its host. */
  endpoint: string;
  /** The device's name for people. */
  name: string;
  /** The browser's public key, in base64url. */
  p256dh: string;
};

/** What to do with one relay. */
export type RelayChange = {
  /** Switch back after this long, from 0.1 to 604800: a timed run with ON, a power cycle with OFF. */
  forSeconds?: number | null | undefined;
  /** The relay, such as `"garden:3"`. `3` and `"3"` mean `"main:3"`. */
  id: string;
  /** The state to switch to. */
  state: SwitchState;
};

/** What sort of equipment it is. */
export type RelayOwnerKind =
  /** A blind whose motor it drives, or a door whose button it presses. */
  | 'COVER'
  /** A pump, which follows its zones. */
  | 'PUMP'
  /** A thermostat, which holds a value with it. */
  | 'THERMOSTAT';

/** The settings to change. One that is left out is kept, and null resets it. */
export type RelaySettingsInput = {
  /** Whether the app shows it first on the first screen. */
  favourite?: boolean | null | undefined;
  /** The heading that the app shows it under, such as `Garden`. */
  group?: string | null | undefined;
  /** Whether the app leaves it out, as for a relay with nothing connected. */
  hidden?: boolean | null | undefined;
  /** What Home Assistant shows it as, in place of a switch. A push button stays a button there. */
  homeAssistantType?: HomeAssistantType | null | undefined;
  /** The name of its icon in the app, such as `pump`. */
  icon?: string | null | undefined;
  /** Whether the load is on the normally closed contact, and so runs while the board has no power. That rules out interlocks, `pulseSeconds`, `maxOnSeconds` and `restSeconds`. It cannot be changed during a timer. */
  inverted?: boolean | null | undefined;
  /** Its name, as for `setRelayLabel`. It is stored with the settings, or not at all. */
  label?: string | null | undefined;
  /** The flow while it is on, from which `usage` works out litres. */
  litresPerMinute?: number | null | undefined;
  /** The longest that it stays on, whoever switched it. A timed run cannot ask for more. Each ON starts this time again, unless `restSeconds` is set. */
  maxOnSeconds?: number | null | undefined;
  /** What shows that its load really runs. A push button and the relay of a cover cannot have one. */
  proof?: ProofInput | null | undefined;
  /** Whether the app asks before switching it. `setAllRelays` never touches it. */
  protected?: boolean | null | undefined;
  /** With this it is a push button: each ON is a single pulse of this length, never repeated or restored. */
  pulseSeconds?: number | null | undefined;
  /** After going off it stays off this long, and an ON answers Resting. With this, `maxOnSeconds` counts from when it came on, and no further ON stretches that. */
  restSeconds?: number | null | undefined;
  /** Whether it returns to its last confirmed state after its board lost power. A timed run gets what was left. */
  restore?: boolean | null | undefined;
  /** The power while it is on, from which `usage` works out kWh. */
  watts?: number | null | undefined;
};

/** What is known of a relay or an input. */
export type RelayState =
  /** Read from the board as off. */
  | 'OFF'
  /** Read from the board as on. */
  | 'ON'
  /** It could be either: the board does not answer, or has not been read since a command. */
  | 'UNKNOWN';

/** What someone may do. Each role includes the ones before it. */
export type Role =
  /** May change names, settings and automation, and make tokens. */
  | 'ADMIN'
  /** May switch relays, run scenes and pause schedules. */
  | 'OPERATOR'
  /** May look, and change nothing. */
  | 'VIEWER';

/** The whole of a rule. */
export type RuleInput = {
  /** What it does then. */
  action: ActionInput;
  /** With `becomes`: it also fires when a first reading, after a start or an outage, finds its trigger holding. Saving it fires nothing. */
  alsoOnFirstReading?: boolean;
  /** It fires only within this daily window. */
  between?: WindowInput | null | undefined;
  /** It fires only if each of these is known to be so at that moment. */
  conditions?: Array<StateInput>;
  /** A disabled rule is kept, and never fires. */
  enabled?: boolean;
  /** Its name for people, which history gives as the cause. */
  name: string;
  /** What sets it off. */
  trigger: TriggerInput;
};

/** What came of a run. */
export type RunResult =
  /** Everything was confirmed. */
  | 'DONE'
  /** Something that it should have done was not confirmed. */
  | 'FAILED'
  /** Nothing went wrong with a command, but the run was left out, stopped, or undone by a guard. */
  | 'SKIPPED';

/** How the server was started. */
export type RunsIn =
  /** In a Docker or Podman container. */
  | 'CONTAINER'
  /** By systemd. */
  | 'SERVICE'
  /** In any other way. */
  | 'TERMINAL';

/** The whole of a scene. */
export type SceneInput = {
  /** What it tells blinds and doors as it starts. It does not wait for them to arrive. With any, it needs no step. An edit that leaves this out keeps them. */
  covers?: Array<CoverCommandInput> | null | undefined;
  /** What its button says. */
  name: string;
  /** What it does, in order. */
  steps: Array<StepInput>;
  /** Makes a scene a watering: its steps are timed ONs that run one after another, and their waits are ignored. Waterings queue behind one another, and follow the water budget. Leave it out to keep what is stored, or give null for a plain scene. */
  watering?: WateringInput | null | undefined;
};

/** The whole of a schedule. */
export type ScheduleInput = {
  /** What it does then. */
  action: ActionInput;
  /** If one of these does not hold when a run is due, nothing is switched, and `lastOutcome` names it. Unknown does not hold. */
  conditions?: Array<StateInput>;
  /** A disabled schedule is kept, and never runs. */
  enabled?: boolean;
  /** Its name for people, which history gives as the cause. */
  name: string;
  /** Whether a rain delay is to cover it. With null, only if it is a watering. Leave it out to keep what is stored. */
  rainDelay?: boolean | null | undefined;
  /** Makes it a window: its action, which is a plain ON, holds the relay on until this. The board's timer ends it, and it comes back after a power cut unless somebody has switched the relay since it began. On a day when the sun puts the end first, it is left out. */
  until?: WhenInput | null | undefined;
  /** When it runs. */
  when: WhenInput;
};

/** A part of every year. */
export type SeasonInput = {
  /** Its first day, as a month and a day, such as `04-15`. */
  from: string;
  /** Its last day. It may be in the next year. */
  to: string;
};

/** What a sensor measures. */
export type SensorKind =
  /** Electrical. */
  | 'CURRENT'
  /** A meter's total, which only rises. */
  | 'ENERGY'
  /** A volume in a time. */
  | 'FLOW'
  /** Of the mains. */
  | 'FREQUENCY'
  /** Of the air. */
  | 'HUMIDITY'
  /** How full a tank is. */
  | 'LEVEL'
  /** Of the soil. */
  | 'MOISTURE'
  /** None of these. */
  | 'OTHER'
  /** What a load draws now. */
  | 'POWER'
  /** The part of the apparent power that is used. */
  | 'POWER_FACTOR'
  /** Of air or water. */
  | 'PRESSURE'
  /** Of air, soil or water. */
  | 'TEMPERATURE'
  /** Electrical. */
  | 'VOLTAGE';

/** The settings to change. One that is left out is kept, and null resets it. */
export type SensorSettingsInput = {
  /** The heading that the app shows it under, such as `Garden`. */
  group?: string | null | undefined;
  /** Whether the app leaves it out, as for a channel with no probe. */
  hidden?: boolean | null | undefined;
  /** Its name: the profile's, such as `Temperature`, until it is given one. */
  label?: string | null | undefined;
};

/** The values to change. One that is left out is kept, and null resets it. */
export type SiteInput = {
  /** Degrees north, from -90 to 90. */
  latitude?: number | null | undefined;
  /** Degrees east, from -180 to 180. */
  longitude?: number | null | undefined;
  /** Shown in the app. At most 100 characters. */
  name?: string | null | undefined;
  /** Such as `Europe/Paris`. By default the machine's. */
  timeZone?: string | null | undefined;
};

/** A relay or an input being in a state, or a sensor's value being above or below a number. */
export type StateInput = {
  /** The sensor's value must be greater than this, in its own unit. With `below` too, it must be between them. */
  above?: number | null | undefined;
  /** The sensor's value must be less than this, in its own unit. */
  below?: number | null | undefined;
  /** How long it must have been in that state without a break. A sensor may be unknown for up to a minute meanwhile. */
  heldForSeconds?: number;
  /** The id of the relay or the input, or with `above` or `below` of the sensor. */
  id: string;
  /** The state to look for. For a sensor, ON means that the comparison holds and OFF that it does not. */
  state?: SwitchState;
};

/** One switching in a scene. */
export type StepInput = {
  /** How long until the relay switches back, as in `setRelay`. */
  forSeconds?: number | null | undefined;
  /** The relay to switch. */
  relayId: string;
  /** The state to put it in. */
  state: SwitchState;
  /** From this step's confirmation to the next step. At 0 the two go out together. */
  waitSeconds?: number;
};

/** The sun crosses the horizon. Polar days and nights have none. */
export type SunEvent =
  /** Its upper edge appears. */
  | 'SUNRISE'
  /** Its upper edge disappears. */
  | 'SUNSET';

/** At sunrise or sunset, or some minutes from it. Needs `Server.location`. */
export type SunInput = {
  /** Which end of the day. */
  event: SunEvent;
  /** Minutes after the event, or before it if negative. */
  offsetMinutes?: number;
  /** The days on which it runs. Without a list, all seven. */
  weekdays?: Array<Weekday> | null | undefined;
};

/** A state that a relay can be put in. */
export type SwitchState =
  /** The load has no power. */
  | 'OFF'
  /** The load has power. */
  | 'ON';

/** A change to a thermostat. What is left out stays as it is. */
export type ThermostatChangeInput = {
  /** Turns it on or off. */
  enabled?: boolean | null | undefined;
  /** The thermostat. */
  id: string;
  /** The value at which the relay goes off, in the sensor's unit. */
  target?: number | null | undefined;
};

/** The whole of a thermostat. */
export type ThermostatInput = {
  /** While false, the relay is kept off. A plain OFF for the relay makes it false, but for an interlock's or a guard's. */
  enabled?: boolean;
  /** The relay is only ever on for this long ahead, so that a board with timers ends it if the server dies. From 5 to 3600. */
  failSafeSeconds?: number;
  /** With RAISE the relay comes on at `target` less this, and with LOWER at `target` plus this. */
  hysteresis?: number;
  /** Which way the relay moves the value. */
  mode?: ThermostatMode;
  /** Its name for people. */
  name: string;
  /** The relay that it switches. It may be neither inverted nor a push button. */
  relayId: string;
  /** The sensor whose value it holds. */
  sensorId: string;
  /** The value at which the relay goes off, in the sensor's unit. */
  target: number;
};

/** Which way the relay moves the value. */
export type ThermostatMode =
  /** On above the target: cooling, draining, drying. */
  | 'LOWER'
  /** On below the target: heating, filling, humidifying. */
  | 'RAISE';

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

/** What a new token allows. */
export type TokenInput = {
  /** When it stops working. Null means never. */
  expiresAt?: string | null | undefined;
  /** Who or what holds it. The history shows this name. */
  name: string;
  /** Limits it to these relays. An ADMIN token cannot be limited. */
  relayIds?: Array<string> | null | undefined;
  /** What its holder may do. */
  role: Role;
  /** It can see and switch its relays, and nothing else: no automation, no power cycle, no history from before it was made. */
  switchOnly?: boolean;
};

/** What sets a rule off. Exactly one field is given. */
export type TriggerInput = {
  /** A change to this state. Finding it so after a start or an outage is no change, except for a guard: a rule whose action is a plain OFF. A guard also fires if its relay comes on while this holds. A rule that sends a message about a sensor also fires for what it finds. */
  becomes?: StateInput | null | undefined;
  /** The relay or input with this id changes either way, as a wall switch does. What is found after a start or an outage is no change, and such a rule is never a guard. */
  changes?: string | null | undefined;
  /** The board with this id has its power back: once for each return, and not for a mere restart of the server or a lost connection. A cut shows only in relays that were energised and are all found released, so a board must have had one on. */
  powerBack?: string | null | undefined;
  /** A button is pressed. One that is found held after a start or an outage was not. */
  pressed?: PressInput | null | undefined;
  /** No target answers any more. */
  unreachable?: WatchdogInput | null | undefined;
};

/** Checks over the network that some equipment is alive. */
export type WatchdogInput = {
  /** The time from one check to the next, at least 1. */
  everySeconds?: number;
  /** How many checks in a row must go unanswered. */
  failures?: number;
  /** How long the equipment gets to start once its power is back, before it is checked again. */
  graceSeconds?: number;
  /** How often to fire in vain. After that it only checks, until a target answers. */
  maxAttempts?: number;
  /** Each is `tcp://host:port`, or an `http://` or `https://` URL. One that answers is enough. */
  targets: Array<string>;
};

/** Makes a scene a watering: its steps are timed ONs that run one after another, and their waits are ignored. Waterings queue behind one another, and follow the water budget. */
export type WateringInput = {
  /** A longer run is cut into equal cycles, and other zones run while one soaks. */
  maxCycleSeconds?: number | null | undefined;
  /** How long a zone stays closed between two of its cycles. */
  soakSeconds?: number;
};

/** A day of the week, in `Server.timeZone`. */
export type Weekday =
  /** Friday. */
  | 'FRIDAY'
  /** Monday. */
  | 'MONDAY'
  /** Saturday. */
  | 'SATURDAY'
  /** Sunday. */
  | 'SUNDAY'
  /** Thursday. */
  | 'THURSDAY'
  /** Tuesday. */
  | 'TUESDAY'
  /** Wednesday. */
  | 'WEDNESDAY';

/** The times of a schedule. Exactly one of `daily`, `sun`, `cron` and `once` is given. */
export type WhenInput = {
  /** A cron expression in `Server.timeZone`: minute, hour, day, month and weekday, with optional seconds in front. */
  cron?: string | null | undefined;
  /** At a time of day. */
  daily?: DailyInput | null | undefined;
  /** With `daily` or `sun`: only every so many calendar days, up to 365, counted from `startingOn`. */
  everyDays?: number | null | undefined;
  /** At this one moment. */
  once?: string | null | undefined;
  /** It runs only in this part of the year. The count of `everyDays` goes on outside it. */
  season?: SeasonInput | null | undefined;
  /** The first day on which it may run, such as `2027-04-01`. */
  startingOn?: string | null | undefined;
  /** At sunrise or sunset, or some minutes from it. Needs `Server.location`. */
  sun?: SunInput | null | undefined;
};

/** A part of the day. On a day when the sun puts its end before its start, it stays shut. */
export type WindowInput = {
  /** When it opens, by `daily` or `sun`. This also chooses the days. */
  from: WhenInput;
  /** When it closes, by `daily` or `sun`. That may be on the next day. */
  until: WhenInput;
};

type Failure_DeliveryFailed_Fragment = { message: string, errorType: 'DeliveryFailed' };

type Failure_DeviceTimeout_Fragment = { message: string, errorType: 'DeviceTimeout' };

type Failure_DeviceUnreachable_Fragment = { message: string, errorType: 'DeviceUnreachable' };

type Failure_EditConflict_Fragment = { message: string, errorType: 'EditConflict' };

type Failure_Forbidden_Fragment = { message: string, errorType: 'Forbidden' };

type Failure_InterlockConflict_Fragment = { message: string, errorType: 'InterlockConflict' };

type Failure_InvalidInput_Fragment = { field: string, message: string, errorType: 'InvalidInput' };

type Failure_ModbusException_Fragment = { message: string, errorType: 'ModbusException' };

type Failure_NoBoardFound_Fragment = { message: string, errorType: 'NoBoardFound' };

type Failure_NotFound_Fragment = { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' };

type Failure_PartialFailure_Fragment = { message: string, errorType: 'PartialFailure' };

type Failure_PumpNotStarted_Fragment = { message: string, errorType: 'PumpNotStarted' };

type Failure_RelayInUse_Fragment = { message: string, errorType: 'RelayInUse' };

type Failure_Resting_Fragment = { message: string, errorType: 'Resting' };

type Failure_StateMismatch_Fragment = { message: string, errorType: 'StateMismatch' };

type Failure_StorageFailure_Fragment = { message: string, errorType: 'StorageFailure' };

type Failure_Superseded_Fragment = { message: string, errorType: 'Superseded' };

export type FailureFragment =
  | Failure_DeliveryFailed_Fragment
  | Failure_DeviceTimeout_Fragment
  | Failure_DeviceUnreachable_Fragment
  | Failure_EditConflict_Fragment
  | Failure_Forbidden_Fragment
  | Failure_InterlockConflict_Fragment
  | Failure_InvalidInput_Fragment
  | Failure_ModbusException_Fragment
  | Failure_NoBoardFound_Fragment
  | Failure_NotFound_Fragment
  | Failure_PartialFailure_Fragment
  | Failure_PumpNotStarted_Fragment
  | Failure_RelayInUse_Fragment
  | Failure_Resting_Fragment
  | Failure_StateMismatch_Fragment
  | Failure_StorageFailure_Fragment
  | Failure_Superseded_Fragment
;

export type RelayFragment = { id: string, channel: number, label: string, state: RelayState, stale: boolean, lastKnownState: SwitchState | null, changedAt: string | null, revision: number, canSwitch: boolean, restsUntil: string | null, comesOnAt: string | null, coveredByAllOn: boolean, coveredByAllOff: boolean, board: { id: string }, timer: { endsAt: string, endState: SwitchState, heldByBoard: boolean, mayEndEarly: boolean, latestEnd: string | null } | null, owner: { kind: RelayOwnerKind, id: string, name: string, enabled: boolean } | null, heldOffBy: { name: string | null } | null, pendingOff: { sceneName: string | null } | null, nextRun: { at: string, state: SwitchState | null, forSeconds: number | null, schedule: { name: string } } | null, settings: { maxOnSeconds: number | null, pulseSeconds: number | null, restSeconds: number | null, restore: boolean, protected: boolean, inverted: boolean, hidden: boolean, favourite: boolean, litresPerMinute: number | null, watts: number | null, icon: string | null, group: string | null, homeAssistantType: HomeAssistantType | null, proof: { withinSeconds: number, switchOff: boolean, shows: { id: string, state: SwitchState, above: number | null, below: number | null, heldForSeconds: number } } | null } };

export type InputFragment = { id: string, channel: number, label: string, state: RelayState, minPressSeconds: number | null, board: { id: string }, settings: { kind: InputKind, inverted: boolean, hidden: boolean, group: string | null, deviceClass: ContactClass | null } };

export type SensorOutlineFragment = { id: string, label: string, kind: SensorKind, unit: string, decimals: number, group: string | null, hidden: boolean, board: { id: string } };

export type BoardFragment = { id: string, name: string, status: HealthStatus, stale: boolean, reason: string | null, firmware: string | null };

export type OutcomeFragment = { at: string, result: RunResult, message: string | null };

export type SceneFragment = { id: string, problem: string | null, warning: string | null, stepCount: number, relayIds: Array<string>, switchesOn: Array<string>, durationSeconds: number, name: string, lastOutcome: { at: string, result: RunResult, message: string | null } | null, covers: Array<{ id: string, position: number | null }>, watering: { soakSeconds: number } | null };

export type RunningSceneFragment = { id: string, run: { step: number, stepCount: number, relayIds: Array<string>, toSwitchOn: Array<string>, edited: boolean, stopping: boolean, stoppedByAllOff: boolean, startedAt: string, endsAt: string, watering: { queuedAt: number | null } | null } | null };

export type AboutQueryVariables = Exact<{ [key: string]: never; }>;


export type AboutQuery = { groups: Array<string>, server: { name: string, version: string, now: string, timeZone: string, demo: boolean, location: { latitude: number } | null }, viewer: { name: string, role: Role, switchOnly: boolean, expiresAt: string | null }, covers: Array<{ id: string, name: string, relayIds: Array<string>, door: { closedInputId: string } | null }>, thermostats: Array<{ id: string, name: string, relayId: string, sensorId: string }>, sensors: Array<{ id: string, label: string, kind: SensorKind, unit: string, decimals: number, group: string | null, hidden: boolean, board: { id: string } }>, interlocks: Array<{ id: string, name: string, relayIds: Array<string>, mode: InterlockMode, deadTimeSeconds: number, problem: string | null }> };

export type RelayListChangedSubscriptionVariables = Exact<{ [key: string]: never; }>;


export type RelayListChangedSubscription = { relayListChanged: { complete: boolean, relays: Array<{ id: string, channel: number, label: string, state: RelayState, stale: boolean, lastKnownState: SwitchState | null, changedAt: string | null, revision: number, canSwitch: boolean, restsUntil: string | null, comesOnAt: string | null, coveredByAllOn: boolean, coveredByAllOff: boolean, board: { id: string }, timer: { endsAt: string, endState: SwitchState, heldByBoard: boolean, mayEndEarly: boolean, latestEnd: string | null } | null, owner: { kind: RelayOwnerKind, id: string, name: string, enabled: boolean } | null, heldOffBy: { name: string | null } | null, pendingOff: { sceneName: string | null } | null, nextRun: { at: string, state: SwitchState | null, forSeconds: number | null, schedule: { name: string } } | null, settings: { maxOnSeconds: number | null, pulseSeconds: number | null, restSeconds: number | null, restore: boolean, protected: boolean, inverted: boolean, hidden: boolean, favourite: boolean, litresPerMinute: number | null, watts: number | null, icon: string | null, group: string | null, homeAssistantType: HomeAssistantType | null, proof: { withinSeconds: number, switchOff: boolean, shows: { id: string, state: SwitchState, above: number | null, below: number | null, heldForSeconds: number } } | null } }> } };

export type InputListChangedSubscriptionVariables = Exact<{ [key: string]: never; }>;


export type InputListChangedSubscription = { inputListChanged: { complete: boolean, inputs: Array<{ id: string, channel: number, label: string, state: RelayState, minPressSeconds: number | null, board: { id: string }, settings: { kind: InputKind, inverted: boolean, hidden: boolean, group: string | null, deviceClass: ContactClass | null } }> } };

export type ScenesChangedSubscriptionVariables = Exact<{ [key: string]: never; }>;


export type ScenesChangedSubscription = { scenesChanged: Array<{ id: string, problem: string | null, warning: string | null, stepCount: number, relayIds: Array<string>, switchesOn: Array<string>, durationSeconds: number, name: string, lastOutcome: { at: string, result: RunResult, message: string | null } | null, covers: Array<{ id: string, position: number | null }>, watering: { soakSeconds: number } | null }> };

export type RunningScenesChangedSubscriptionVariables = Exact<{ [key: string]: never; }>;


export type RunningScenesChangedSubscription = { runningScenesChanged: Array<{ id: string, run: { step: number, stepCount: number, relayIds: Array<string>, toSwitchOn: Array<string>, edited: boolean, stopping: boolean, stoppedByAllOff: boolean, startedAt: string, endsAt: string, watering: { queuedAt: number | null } | null } | null }> };

export type HealthChangedSubscriptionVariables = Exact<{ [key: string]: never; }>;


export type HealthChangedSubscription = { healthChanged: { boards: Array<{ id: string, name: string, status: HealthStatus, stale: boolean, reason: string | null, firmware: string | null }> } };

export type SettingsChangedSubscriptionVariables = Exact<{ [key: string]: never; }>;


export type SettingsChangedSubscription = { eventRecorded: { relayId: string | null, input: { id: string } | null } };

export type ProblemsChangedSubscriptionVariables = Exact<{ [key: string]: never; }>;


export type ProblemsChangedSubscription = { problemsChanged: Array<{ kind: ProblemKind, since: string, summary: string }> };

export type TokensSubscriptionVariables = Exact<{ [key: string]: never; }>;


export type TokensSubscription = { tokens: Array<{ id: string, name: string, role: Role, relayIds: Array<string> | null, switchOnly: boolean, createdAt: string, expiresAt: string | null, lastUsedAt: string | null }> };

export type CreateTokenMutationVariables = Exact<{
  input: TokenInput;
}>;


export type CreateTokenMutation = { createToken:
    | { secret: string }
    | { message: string, errorType: 'Forbidden' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { message: string, errorType: 'StorageFailure' }
   };

export type RevokeTokenMutationVariables = Exact<{
  id: string;
}>;


export type RevokeTokenMutation = { revokeToken:
    | { id: string }
    | { message: string, errorType: 'Forbidden' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { message: string, errorType: 'StorageFailure' }
   };

export type ChannelFragment = { id: string, version: string, name: string, kind: AlertChannelKind, host: string, hasToken: boolean, holder: string | null, problems: Array<ProblemKind> | null, afterSeconds: number, everySeconds: number, waiting: number, lastDeliveredAt: string | null, lastError: string | null };

export type AlertChannelsQueryVariables = Exact<{ [key: string]: never; }>;


export type AlertChannelsQuery = { alertChannels: Array<{ id: string, version: string, name: string, kind: AlertChannelKind, host: string, hasToken: boolean, holder: string | null, problems: Array<ProblemKind> | null, afterSeconds: number, everySeconds: number, waiting: number, lastDeliveredAt: string | null, lastError: string | null }> };

export type PushSubscriptionsQueryVariables = Exact<{ [key: string]: never; }>;


export type PushSubscriptionsQuery = { pushSubscriptions: Array<{ id: string, version: string, name: string, kind: AlertChannelKind, host: string, hasToken: boolean, holder: string | null, problems: Array<ProblemKind> | null, afterSeconds: number, everySeconds: number, waiting: number, lastDeliveredAt: string | null, lastError: string | null }> };

export type CreateAlertChannelMutationVariables = Exact<{
  input: AlertChannelInput;
}>;


export type CreateAlertChannelMutation = { createAlertChannel:
    | { id: string }
    | { message: string, errorType: 'EditConflict' }
    | { message: string, errorType: 'Forbidden' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { message: string, errorType: 'StorageFailure' }
   };

export type UpdateAlertChannelMutationVariables = Exact<{
  id: string;
  input: AlertChannelPatch;
  ifVersion?: string | null | undefined;
}>;


export type UpdateAlertChannelMutation = { updateAlertChannel:
    | { id: string }
    | { message: string, errorType: 'EditConflict' }
    | { message: string, errorType: 'Forbidden' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { message: string, errorType: 'StorageFailure' }
   };

export type DeleteAlertChannelMutationVariables = Exact<{
  id: string;
}>;


export type DeleteAlertChannelMutation = { deleteAlertChannel:
    | { id: string }
    | { message: string, errorType: 'Forbidden' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { message: string, errorType: 'StorageFailure' }
   };

export type TestAlertChannelMutationVariables = Exact<{
  id: string;
}>;


export type TestAlertChannelMutation = { testAlertChannel:
    | { id: string }
    | { message: string, errorType: 'DeliveryFailed' }
    | { message: string, errorType: 'Forbidden' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { message: string, errorType: 'StorageFailure' }
   };

export type PreparePushMutationVariables = Exact<{ [key: string]: never; }>;


export type PreparePushMutation = { preparePush:
    | { message: string, errorType: 'Forbidden' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { publicKey: string }
    | { message: string, errorType: 'StorageFailure' }
   };

export type SubscribePushMutationVariables = Exact<{
  input: PushSubscriptionInput;
}>;


export type SubscribePushMutation = { subscribePush:
    | { id: string }
    | { message: string, errorType: 'EditConflict' }
    | { message: string, errorType: 'Forbidden' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { message: string, errorType: 'StorageFailure' }
   };

export type UnsubscribePushMutationVariables = Exact<{
  id: string;
}>;


export type UnsubscribePushMutation = { unsubscribePush:
    | { id: string }
    | { message: string, errorType: 'Forbidden' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { message: string, errorType: 'StorageFailure' }
   };

export type TestPushMutationVariables = Exact<{
  id: string;
}>;


export type TestPushMutation = { testPush:
    | { id: string }
    | { message: string, errorType: 'DeliveryFailed' }
    | { message: string, errorType: 'Forbidden' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { message: string, errorType: 'StorageFailure' }
   };

export type ActionFragment = { toggle: string | null, runScene: string | null, notify: string | null, set: { id: string, state: SwitchState, forSeconds: number | null } | null, cover: { id: string, command: CoverVerb, position: number | null } | null, thermostat: { id: string, target: number | null, enabled: boolean | null, thermostat: { sensor: { unit: string, decimals: number } | null } | null } | null, scene: { name: string } | null };

export type BoardSetupFragment = { id: string, name: string, editable: boolean, source: string | null, url: string | null, unit: number | null, profile: string | null, channelCount: number | null, inputCount: number | null, firstCoil: number | null };

export type BoardSetupsQueryVariables = Exact<{ [key: string]: never; }>;


export type BoardSetupsQuery = { boards: Array<{ version: string | null, id: string, name: string, editable: boolean, source: string | null, url: string | null, unit: number | null, profile: string | null, channelCount: number | null, inputCount: number | null, firstCoil: number | null }> };

export type BoardChoicesQueryVariables = Exact<{ [key: string]: never; }>;


export type BoardChoicesQuery = { formerBoardIds: Array<string>, boards: Array<{ id: string, name: string, editable: boolean, source: string | null, url: string | null, unit: number | null, profile: string | null, channelCount: number | null, inputCount: number | null, firstCoil: number | null }>, boardProfiles: Array<{ name: string, title: string, channels: number, inputs: number, maxChannels: number, readsInputs: boolean, hasTimers: boolean, sensorKeys: Array<string> }>, server: { unusedBoards: Array<{ id: string }>, site: { timeZoneChosen: boolean } | null } };

export type SerialPortsQueryVariables = Exact<{ [key: string]: never; }>;


export type SerialPortsQuery = { serialPorts: Array<string> };

export type BoardUsersQueryVariables = Exact<{ [key: string]: never; }>;


export type BoardUsersQuery = { pumps: Array<{ name: string, relayId: string, zoneIds: Array<string> }>, actionLinks: Array<{ name: string, action: { toggle: string | null, runScene: string | null, notify: string | null, set: { id: string, state: SwitchState, forSeconds: number | null } | null, cover: { id: string, command: CoverVerb, position: number | null } | null, thermostat: { id: string, target: number | null, enabled: boolean | null, thermostat: { sensor: { unit: string, decimals: number } | null } | null } | null, scene: { name: string } | null } }>, schedules: Array<{ name: string, conditions: Array<{ id: string }>, action: { toggle: string | null, runScene: string | null, notify: string | null, set: { id: string, state: SwitchState, forSeconds: number | null } | null, cover: { id: string, command: CoverVerb, position: number | null } | null, thermostat: { id: string, target: number | null, enabled: boolean | null, thermostat: { sensor: { unit: string, decimals: number } | null } | null } | null, scene: { name: string } | null } }>, rules: Array<{ id: string, version: string, name: string, enabled: boolean, problem: string | null, attempts: number, lastRunAt: string | null, alsoOnFirstReading: boolean, lastOutcome: { at: string, result: RunResult, message: string | null } | null, trigger: { changes: string | null, powerBack: string | null, becomes: { id: string, state: SwitchState, above: number | null, below: number | null, heldForSeconds: number } | null, pressed: { id: string, press: Press } | null, unreachable: { targets: Array<string>, everySeconds: number, failures: number, graceSeconds: number, maxAttempts: number } | null }, between: { from: { cron: string | null, once: string | null, everyDays: number | null, startingOn: string | null, daily: { time: string, weekdays: Array<Weekday> | null } | null, sun: { event: SunEvent, offsetMinutes: number, weekdays: Array<Weekday> | null } | null, season: { from: string, to: string } | null }, until: { cron: string | null, once: string | null, everyDays: number | null, startingOn: string | null, daily: { time: string, weekdays: Array<Weekday> | null } | null, sun: { event: SunEvent, offsetMinutes: number, weekdays: Array<Weekday> | null } | null, season: { from: string, to: string } | null } } | null, conditions: Array<{ id: string, state: SwitchState, above: number | null, below: number | null, heldForSeconds: number }>, action: { toggle: string | null, runScene: string | null, notify: string | null, set: { id: string, state: SwitchState, forSeconds: number | null } | null, cover: { id: string, command: CoverVerb, position: number | null } | null, thermostat: { id: string, target: number | null, enabled: boolean | null, thermostat: { sensor: { unit: string, decimals: number } | null } | null } | null, scene: { name: string } | null } }> };

export type FoundBoardFragment = { url: string, unit: number, profile: string, channels: number, inputs: number, firmware: string | null, sizeMeasured: boolean, alsoFits: Array<string>, boardId: string | null, sensors: Array<{ label: string, unit: string, decimals: number, value: number | null }> };

export type ProbeBoardMutationVariables = Exact<{
  address: string;
  unit?: number | null | undefined;
  profile?: string | null | undefined;
}>;


export type ProbeBoardMutation = { probeBoard:
    | { message: string, errorType: 'Forbidden' }
    | { url: string, unit: number, profile: string, channels: number, inputs: number, firmware: string | null, sizeMeasured: boolean, alsoFits: Array<string>, boardId: string | null, sensors: Array<{ label: string, unit: string, decimals: number, value: number | null }> }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { message: string, errorType: 'NoBoardFound' }
   };

export type AddBoardMutationVariables = Exact<{
  id: string;
  input: BoardInput;
}>;


export type AddBoardMutation = { addBoard:
    | { id: string }
    | { message: string, errorType: 'EditConflict' }
    | { message: string, errorType: 'Forbidden' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { message: string, errorType: 'StorageFailure' }
   };

export type UpdateBoardMutationVariables = Exact<{
  id: string;
  input: BoardInput;
  ifVersion?: string | null | undefined;
}>;


export type UpdateBoardMutation = { updateBoard:
    | { id: string }
    | { message: string, errorType: 'EditConflict' }
    | { message: string, errorType: 'Forbidden' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { message: string, errorType: 'StorageFailure' }
   };

export type RemoveBoardMutationVariables = Exact<{
  id: string;
}>;


export type RemoveBoardMutation = { removeBoard:
    | { id: string }
    | { message: string, errorType: 'Forbidden' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { message: string, errorType: 'StorageFailure' }
   };

export type BoardDetailsQueryVariables = Exact<{ [key: string]: never; }>;


export type BoardDetailsQuery = { boards: Array<{ lastSeenAt: string | null, roundTripMs: number | null, consecutiveErrors: number, id: string, name: string, editable: boolean, source: string | null, url: string | null, unit: number | null, profile: string | null, channelCount: number | null, inputCount: number | null, firstCoil: number | null, quirks: Array<{ description: string, setting: string, pinned: boolean }> }>, server: { unusedBoards: Array<{ id: string, name: string, url: string, reason: string }>, site: { runsIn: RunsIn, workingDirectory: string } | null } };

export type CoverFragment = { id: string, name: string, relayIds: Array<string>, state: CoverState, position: number | null, target: number | null, reachable: boolean, lastRunSeconds: number | null, problem: string | null, version: string, motor: { openRelayId: string, closeRelayId: string, openSeconds: number, closeSeconds: number, reverseSeconds: number } | null, door: { buttonRelayId: string, closedInputId: string, travelSeconds: number } | null };

export type CoverTilesSubscriptionVariables = Exact<{ [key: string]: never; }>;


export type CoverTilesSubscription = { coversChanged: Array<{ id: string, name: string, relayIds: Array<string>, state: CoverState, position: number | null, target: number | null, reachable: boolean, lastRunSeconds: number | null, problem: string | null, version: string, motor: { openRelayId: string, closeRelayId: string, openSeconds: number, closeSeconds: number, reverseSeconds: number } | null, door: { buttonRelayId: string, closedInputId: string, travelSeconds: number } | null }> };

export type CoverDetailsSubscriptionVariables = Exact<{ [key: string]: never; }>;


export type CoverDetailsSubscription = { coversChanged: Array<{ id: string, name: string, relayIds: Array<string>, state: CoverState, position: number | null, target: number | null, reachable: boolean, lastRunSeconds: number | null, problem: string | null, version: string, motor: { openRelayId: string, closeRelayId: string, openSeconds: number, closeSeconds: number, reverseSeconds: number } | null, door: { buttonRelayId: string, closedInputId: string, travelSeconds: number } | null }> };

export type StoredCoversQueryVariables = Exact<{ [key: string]: never; }>;


export type StoredCoversQuery = { covers: Array<{ id: string, name: string, relayIds: Array<string>, state: CoverState, position: number | null, target: number | null, reachable: boolean, lastRunSeconds: number | null, problem: string | null, version: string, motor: { openRelayId: string, closeRelayId: string, openSeconds: number, closeSeconds: number, reverseSeconds: number } | null, door: { buttonRelayId: string, closedInputId: string, travelSeconds: number } | null }> };

export type MoveCoverMutationVariables = Exact<{
  id: string;
  position: number;
}>;


export type MoveCoverMutation = { moveCover:
    | { id: string }
    | { message: string, errorType: 'DeviceTimeout' }
    | { message: string, errorType: 'DeviceUnreachable' }
    | { message: string, errorType: 'Forbidden' }
    | { message: string, errorType: 'InterlockConflict' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { message: string, errorType: 'ModbusException' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { message: string, errorType: 'PumpNotStarted' }
    | { message: string, errorType: 'RelayInUse' }
    | { message: string, errorType: 'Resting' }
    | { message: string, errorType: 'StateMismatch' }
    | { message: string, errorType: 'StorageFailure' }
    | { message: string, errorType: 'Superseded' }
   };

export type StopCoverMutationVariables = Exact<{
  id: string;
}>;


export type StopCoverMutation = { stopCover:
    | { lastRunSeconds: number | null }
    | { message: string, errorType: 'DeviceTimeout' }
    | { message: string, errorType: 'DeviceUnreachable' }
    | { message: string, errorType: 'Forbidden' }
    | { message: string, errorType: 'InterlockConflict' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { message: string, errorType: 'ModbusException' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { message: string, errorType: 'PumpNotStarted' }
    | { message: string, errorType: 'RelayInUse' }
    | { message: string, errorType: 'Resting' }
    | { message: string, errorType: 'StateMismatch' }
    | { message: string, errorType: 'StorageFailure' }
    | { message: string, errorType: 'Superseded' }
   };

export type MeasureCoverMutationVariables = Exact<{
  id: string;
  direction: CoverDirection;
}>;


export type MeasureCoverMutation = { measureCover:
    | { id: string }
    | { message: string, errorType: 'DeviceTimeout' }
    | { message: string, errorType: 'DeviceUnreachable' }
    | { message: string, errorType: 'Forbidden' }
    | { message: string, errorType: 'InterlockConflict' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { message: string, errorType: 'ModbusException' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { message: string, errorType: 'PumpNotStarted' }
    | { message: string, errorType: 'RelayInUse' }
    | { message: string, errorType: 'Resting' }
    | { message: string, errorType: 'StateMismatch' }
    | { message: string, errorType: 'StorageFailure' }
    | { message: string, errorType: 'Superseded' }
   };

export type CreateCoverMutationVariables = Exact<{
  input: CoverInput;
}>;


export type CreateCoverMutation = { createCover:
    | { id: string }
    | { message: string, errorType: 'EditConflict' }
    | { message: string, errorType: 'Forbidden' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { message: string, errorType: 'StorageFailure' }
   };

export type UpdateCoverMutationVariables = Exact<{
  id: string;
  input: CoverInput;
  ifVersion?: string | null | undefined;
}>;


export type UpdateCoverMutation = { updateCover:
    | { id: string }
    | { message: string, errorType: 'EditConflict' }
    | { message: string, errorType: 'Forbidden' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { message: string, errorType: 'StorageFailure' }
   };

export type DeleteCoverMutationVariables = Exact<{
  id: string;
}>;


export type DeleteCoverMutation = { deleteCover:
    | { id: string }
    | { message: string, errorType: 'Forbidden' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { message: string, errorType: 'StorageFailure' }
   };

export type HistoryPageQueryVariables = Exact<{
  filter: HistoryFilter;
  after?: string | null | undefined;
}>;


export type HistoryPageQuery = { history: { edges: Array<{ cursor: string, node: { id: string, at: string, kind: EventKind, state: SwitchState | null, message: string, relayId: string | null, inputId: string | null, cause: { kind: CauseKind, name: string | null } | null } }>, pageInfo: { hasNextPage: boolean } } };

export type EventRecordedSubscriptionVariables = Exact<{
  filter: HistoryFilter;
}>;


export type EventRecordedSubscription = { eventRecorded: { id: string } };

export type TimelineQueryVariables = Exact<{
  relayId: string;
  since: string;
}>;


export type TimelineQuery = { timeline: { truncated: boolean, spans: Array<{ from: string, to: string, state: RelayState }> } | null };

export type PreviewAllOnQueryVariables = Exact<{
  relayIds?: Array<string> | null | undefined;
}>;


export type PreviewAllOnQuery = { previewAllRelays: { covered: Array<{ id: string }>, leftOut: Array<{ reason: LeftOutReason, relay: { id: string } }> } };

export type SetAllRelaysMutationVariables = Exact<{
  state: SwitchState;
  relayIds?: Array<string> | null | undefined;
}>;


export type SetAllRelaysMutation = { setAllRelays:
    | { message: string, errorType: 'DeviceTimeout' }
    | { message: string, errorType: 'DeviceUnreachable' }
    | { message: string, errorType: 'Forbidden' }
    | { message: string, errorType: 'InterlockConflict' }
    | { message: string, errorType: 'ModbusException' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { message: string, errorType: 'PartialFailure', failures: Array<{ relay: { id: string }, error:
          | { message: string }
          | { message: string }
          | { message: string }
          | { message: string }
          | { message: string }
          | { message: string }
          | { message: string }
          | { message: string }
          | { message: string }
          | { message: string }
          | { message: string }
          | { message: string }
          | { message: string }
          | { message: string }
          | { message: string }
          | { message: string }
          | { message: string }
         }> }
    | { message: string, errorType: 'PumpNotStarted' }
    | { message: string, errorType: 'RelayInUse' }
    | { message: string, errorType: 'Resting' }
    | { message: string, errorType: 'StateMismatch' }
    | { message: string, errorType: 'StorageFailure' }
    | { message: string, errorType: 'Superseded' }
    | { relays: Array<{ id: string, channel: number, label: string, state: RelayState, stale: boolean, lastKnownState: SwitchState | null, changedAt: string | null, revision: number, canSwitch: boolean, restsUntil: string | null, comesOnAt: string | null, coveredByAllOn: boolean, coveredByAllOff: boolean, board: { id: string }, timer: { endsAt: string, endState: SwitchState, heldByBoard: boolean, mayEndEarly: boolean, latestEnd: string | null } | null, owner: { kind: RelayOwnerKind, id: string, name: string, enabled: boolean } | null, heldOffBy: { name: string | null } | null, pendingOff: { sceneName: string | null } | null, nextRun: { at: string, state: SwitchState | null, forSeconds: number | null, schedule: { name: string } } | null, settings: { maxOnSeconds: number | null, pulseSeconds: number | null, restSeconds: number | null, restore: boolean, protected: boolean, inverted: boolean, hidden: boolean, favourite: boolean, litresPerMinute: number | null, watts: number | null, icon: string | null, group: string | null, homeAssistantType: HomeAssistantType | null, proof: { withinSeconds: number, switchOff: boolean, shows: { id: string, state: SwitchState, above: number | null, below: number | null, heldForSeconds: number } } | null } }> }
   };

export type StoredGroupsQueryVariables = Exact<{ [key: string]: never; }>;


export type StoredGroupsQuery = { groups: Array<string> };

export type OrderGroupsMutationVariables = Exact<{
  names: Array<string>;
}>;


export type OrderGroupsMutation = { orderGroups:
    | { message: string, errorType: 'Forbidden' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { groups: Array<string> }
    | { message: string, errorType: 'StorageFailure' }
   };

export type HttpsFragment = { enabled: boolean, port: number, problem: string | null, certificate: { authorityName: string, authorityFingerprint: string, validFrom: string, validUntil: string, hosts: Array<string>, suggestedHosts: Array<string>, missingNames: Array<string> } | null };

export type HttpsStatusQueryVariables = Exact<{ [key: string]: never; }>;


export type HttpsStatusQuery = { https: { enabled: boolean, port: number, problem: string | null, certificate: { authorityName: string, authorityFingerprint: string, validFrom: string, validUntil: string, hosts: Array<string>, suggestedHosts: Array<string>, missingNames: Array<string> } | null } };

export type ConfigureHttpsMutationVariables = Exact<{
  enabled: boolean;
  port?: number | null | undefined;
}>;


export type ConfigureHttpsMutation = { configureHttps:
    | { message: string, errorType: 'Forbidden' }
    | { enabled: boolean, port: number, problem: string | null, certificate: { authorityName: string, authorityFingerprint: string, validFrom: string, validUntil: string, hosts: Array<string>, suggestedHosts: Array<string>, missingNames: Array<string> } | null }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { message: string, errorType: 'StorageFailure' }
   };

export type ReplaceHttpsAuthorityMutationVariables = Exact<{ [key: string]: never; }>;


export type ReplaceHttpsAuthorityMutation = { replaceHttpsAuthority:
    | { message: string, errorType: 'Forbidden' }
    | { enabled: boolean, port: number, problem: string | null, certificate: { authorityName: string, authorityFingerprint: string, validFrom: string, validUntil: string, hosts: Array<string>, suggestedHosts: Array<string>, missingNames: Array<string> } | null }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { message: string, errorType: 'StorageFailure' }
   };

export type SetInputLabelMutationVariables = Exact<{
  id: string;
  label?: string | null | undefined;
}>;


export type SetInputLabelMutation = { setInputLabel:
    | { message: string, errorType: 'Forbidden' }
    | { id: string }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { message: string, errorType: 'StorageFailure' }
   };

export type StoredInputsQueryVariables = Exact<{ [key: string]: never; }>;


export type StoredInputsQuery = { inputs: Array<{ version: string, id: string, channel: number, label: string, state: RelayState, minPressSeconds: number | null, board: { id: string }, settings: { kind: InputKind, inverted: boolean, hidden: boolean, group: string | null, deviceClass: ContactClass | null } }> };

export type ConfigureInputMutationVariables = Exact<{
  id: string;
  input: InputSettingsInput;
  ifVersion?: string | null | undefined;
}>;


export type ConfigureInputMutation = { configureInput:
    | { message: string, errorType: 'EditConflict' }
    | { message: string, errorType: 'Forbidden' }
    | { id: string }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { message: string, errorType: 'StorageFailure' }
   };

export type PressDemoButtonMutationVariables = Exact<{
  id: string;
  press: Press;
}>;


export type PressDemoButtonMutation = { pressDemoButton:
    | { message: string, errorType: 'Forbidden' }
    | { id: string }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
   };

export type CreateInterlockMutationVariables = Exact<{
  input: InterlockInput;
}>;


export type CreateInterlockMutation = { createInterlock:
    | { message: string, errorType: 'EditConflict' }
    | { message: string, errorType: 'Forbidden' }
    | { id: string }
    | { message: string, errorType: 'InterlockConflict' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { message: string, errorType: 'StorageFailure' }
   };

export type UpdateInterlockMutationVariables = Exact<{
  id: string;
  input: InterlockInput;
  ifVersion?: string | null | undefined;
}>;


export type UpdateInterlockMutation = { updateInterlock:
    | { message: string, errorType: 'EditConflict' }
    | { message: string, errorType: 'Forbidden' }
    | { id: string }
    | { message: string, errorType: 'InterlockConflict' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { message: string, errorType: 'StorageFailure' }
   };

export type DeleteInterlockMutationVariables = Exact<{
  id: string;
}>;


export type DeleteInterlockMutation = { deleteInterlock:
    | { id: string }
    | { message: string, errorType: 'Forbidden' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { message: string, errorType: 'StorageFailure' }
   };

export type StoredInterlocksQueryVariables = Exact<{ [key: string]: never; }>;


export type StoredInterlocksQuery = { interlocks: Array<{ id: string, version: string, name: string, relayIds: Array<string>, mode: InterlockMode, deadTimeSeconds: number }> };

export type ActionLinksSubscriptionVariables = Exact<{ [key: string]: never; }>;


export type ActionLinksSubscription = { links: Array<{ id: string, name: string, actsOnGet: boolean, createdAt: string, expiresAt: string | null, lastUsedAt: string | null, problem: string | null, action: { toggle: string | null, runScene: string | null, notify: string | null, set: { id: string, state: SwitchState, forSeconds: number | null } | null, cover: { id: string, command: CoverVerb, position: number | null } | null, thermostat: { id: string, target: number | null, enabled: boolean | null, thermostat: { sensor: { unit: string, decimals: number } | null } | null } | null, scene: { name: string } | null } }> };

export type CreateActionLinkMutationVariables = Exact<{
  input: ActionLinkInput;
}>;


export type CreateActionLinkMutation = { createActionLink:
    | { url: string, link: { name: string, actsOnGet: boolean, expiresAt: string | null, problem: string | null, action: { toggle: string | null, runScene: string | null, notify: string | null, set: { id: string, state: SwitchState, forSeconds: number | null } | null, cover: { id: string, command: CoverVerb, position: number | null } | null, thermostat: { id: string, target: number | null, enabled: boolean | null, thermostat: { sensor: { unit: string, decimals: number } | null } | null } | null, scene: { name: string } | null } } }
    | { message: string, errorType: 'Forbidden' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { message: string, errorType: 'StorageFailure' }
   };

export type RevokeActionLinkMutationVariables = Exact<{
  id: string;
}>;


export type RevokeActionLinkMutation = { revokeActionLink:
    | { id: string }
    | { message: string, errorType: 'Forbidden' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { message: string, errorType: 'StorageFailure' }
   };

export type ProblemDetailsSubscriptionVariables = Exact<{ [key: string]: never; }>;


export type ProblemDetailsSubscription = { problemsChanged: Array<{ id: string, kind: ProblemKind, since: string, summary: string, advice: string, subjectId: string, relayId: string | null, dismissible: boolean }> };

export type DismissProblemMutationVariables = Exact<{
  id: string;
}>;


export type DismissProblemMutation = { dismissProblem:
    | { id: string }
    | { message: string, errorType: 'Forbidden' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { message: string, errorType: 'StorageFailure' }
   };

export type PumpFragment = { id: string, version: string, name: string, relayId: string, zoneIds: Array<string>, startAfterSeconds: number, stopBeforeSeconds: number, problem: string | null, keptOffBecause: string | null };

export type PumpsQueryVariables = Exact<{ [key: string]: never; }>;


export type PumpsQuery = { pumps: Array<{ id: string, version: string, name: string, relayId: string, zoneIds: Array<string>, startAfterSeconds: number, stopBeforeSeconds: number, problem: string | null, keptOffBecause: string | null }> };

export type PumpProblemQueryVariables = Exact<{
  relayId: string;
  zoneIds: Array<string>;
  stopBeforeSeconds: number;
}>;


export type PumpProblemQuery = { previewPumpProblem: string | null };

export type CreatePumpMutationVariables = Exact<{
  input: PumpInput;
}>;


export type CreatePumpMutation = { createPump:
    | { message: string, errorType: 'EditConflict' }
    | { message: string, errorType: 'Forbidden' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { id: string }
    | { message: string, errorType: 'StorageFailure' }
   };

export type UpdatePumpMutationVariables = Exact<{
  id: string;
  input: PumpInput;
  ifVersion?: string | null | undefined;
}>;


export type UpdatePumpMutation = { updatePump:
    | { message: string, errorType: 'EditConflict' }
    | { message: string, errorType: 'Forbidden' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { id: string }
    | { message: string, errorType: 'StorageFailure' }
   };

export type DeletePumpMutationVariables = Exact<{
  id: string;
}>;


export type DeletePumpMutation = { deletePump:
    | { id: string }
    | { message: string, errorType: 'Forbidden' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { message: string, errorType: 'StorageFailure' }
   };

export type ConfigureRelayMutationVariables = Exact<{
  id: string;
  input: RelaySettingsInput;
  ifVersion?: string | null | undefined;
}>;


export type ConfigureRelayMutation = { configureRelay:
    | { message: string, errorType: 'EditConflict' }
    | { message: string, errorType: 'Forbidden' }
    | { message: string, errorType: 'InterlockConflict' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { id: string, channel: number, label: string, state: RelayState, stale: boolean, lastKnownState: SwitchState | null, changedAt: string | null, revision: number, canSwitch: boolean, restsUntil: string | null, comesOnAt: string | null, coveredByAllOn: boolean, coveredByAllOff: boolean, board: { id: string }, timer: { endsAt: string, endState: SwitchState, heldByBoard: boolean, mayEndEarly: boolean, latestEnd: string | null } | null, owner: { kind: RelayOwnerKind, id: string, name: string, enabled: boolean } | null, heldOffBy: { name: string | null } | null, pendingOff: { sceneName: string | null } | null, nextRun: { at: string, state: SwitchState | null, forSeconds: number | null, schedule: { name: string } } | null, settings: { maxOnSeconds: number | null, pulseSeconds: number | null, restSeconds: number | null, restore: boolean, protected: boolean, inverted: boolean, hidden: boolean, favourite: boolean, litresPerMinute: number | null, watts: number | null, icon: string | null, group: string | null, homeAssistantType: HomeAssistantType | null, proof: { withinSeconds: number, switchOff: boolean, shows: { id: string, state: SwitchState, above: number | null, below: number | null, heldForSeconds: number } } | null } }
    | { message: string, errorType: 'StorageFailure' }
   };

export type StoredRelayQueryVariables = Exact<{
  id: string;
}>;


export type StoredRelayQuery = { relay: { version: string, id: string, channel: number, label: string, state: RelayState, stale: boolean, lastKnownState: SwitchState | null, changedAt: string | null, revision: number, canSwitch: boolean, restsUntil: string | null, comesOnAt: string | null, coveredByAllOn: boolean, coveredByAllOff: boolean, board: { id: string }, timer: { endsAt: string, endState: SwitchState, heldByBoard: boolean, mayEndEarly: boolean, latestEnd: string | null } | null, owner: { kind: RelayOwnerKind, id: string, name: string, enabled: boolean } | null, heldOffBy: { name: string | null } | null, pendingOff: { sceneName: string | null } | null, nextRun: { at: string, state: SwitchState | null, forSeconds: number | null, schedule: { name: string } } | null, settings: { maxOnSeconds: number | null, pulseSeconds: number | null, restSeconds: number | null, restore: boolean, protected: boolean, inverted: boolean, hidden: boolean, favourite: boolean, litresPerMinute: number | null, watts: number | null, icon: string | null, group: string | null, homeAssistantType: HomeAssistantType | null, proof: { withinSeconds: number, switchOff: boolean, shows: { id: string, state: SwitchState, above: number | null, below: number | null, heldForSeconds: number } } | null } } | null };

export type UsesMqttQueryVariables = Exact<{ [key: string]: never; }>;


export type UsesMqttQuery = { server: { mqtt: boolean } };

export type SetRelayMutationVariables = Exact<{
  id: string;
  state: SwitchState;
  forSeconds?: number | null | undefined;
}>;


export type SetRelayMutation = { setRelay:
    | { message: string, errorType: 'DeviceTimeout' }
    | { message: string, errorType: 'DeviceUnreachable' }
    | { message: string, errorType: 'Forbidden' }
    | { message: string, errorType: 'InterlockConflict' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { message: string, errorType: 'ModbusException' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { message: string, errorType: 'PumpNotStarted' }
    | { id: string, channel: number, label: string, state: RelayState, stale: boolean, lastKnownState: SwitchState | null, changedAt: string | null, revision: number, canSwitch: boolean, restsUntil: string | null, comesOnAt: string | null, coveredByAllOn: boolean, coveredByAllOff: boolean, board: { id: string }, timer: { endsAt: string, endState: SwitchState, heldByBoard: boolean, mayEndEarly: boolean, latestEnd: string | null } | null, owner: { kind: RelayOwnerKind, id: string, name: string, enabled: boolean } | null, heldOffBy: { name: string | null } | null, pendingOff: { sceneName: string | null } | null, nextRun: { at: string, state: SwitchState | null, forSeconds: number | null, schedule: { name: string } } | null, settings: { maxOnSeconds: number | null, pulseSeconds: number | null, restSeconds: number | null, restore: boolean, protected: boolean, inverted: boolean, hidden: boolean, favourite: boolean, litresPerMinute: number | null, watts: number | null, icon: string | null, group: string | null, homeAssistantType: HomeAssistantType | null, proof: { withinSeconds: number, switchOff: boolean, shows: { id: string, state: SwitchState, above: number | null, below: number | null, heldForSeconds: number } } | null } }
    | { message: string, errorType: 'RelayInUse' }
    | { message: string, errorType: 'Resting' }
    | { message: string, errorType: 'StateMismatch' }
    | { message: string, errorType: 'StorageFailure' }
    | { message: string, errorType: 'Superseded' }
   };

export type SetRelayLabelMutationVariables = Exact<{
  id: string;
  label?: string | null | undefined;
}>;


export type SetRelayLabelMutation = { setRelayLabel:
    | { message: string, errorType: 'Forbidden' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { id: string, channel: number, label: string, state: RelayState, stale: boolean, lastKnownState: SwitchState | null, changedAt: string | null, revision: number, canSwitch: boolean, restsUntil: string | null, comesOnAt: string | null, coveredByAllOn: boolean, coveredByAllOff: boolean, board: { id: string }, timer: { endsAt: string, endState: SwitchState, heldByBoard: boolean, mayEndEarly: boolean, latestEnd: string | null } | null, owner: { kind: RelayOwnerKind, id: string, name: string, enabled: boolean } | null, heldOffBy: { name: string | null } | null, pendingOff: { sceneName: string | null } | null, nextRun: { at: string, state: SwitchState | null, forSeconds: number | null, schedule: { name: string } } | null, settings: { maxOnSeconds: number | null, pulseSeconds: number | null, restSeconds: number | null, restore: boolean, protected: boolean, inverted: boolean, hidden: boolean, favourite: boolean, litresPerMinute: number | null, watts: number | null, icon: string | null, group: string | null, homeAssistantType: HomeAssistantType | null, proof: { withinSeconds: number, switchOff: boolean, shows: { id: string, state: SwitchState, above: number | null, below: number | null, heldForSeconds: number } } | null } }
    | { message: string, errorType: 'StorageFailure' }
   };

export type AddTimeMutationVariables = Exact<{
  id: string;
  seconds: number;
}>;


export type AddTimeMutation = { addTime:
    | { message: string, errorType: 'DeviceTimeout' }
    | { message: string, errorType: 'DeviceUnreachable' }
    | { message: string, errorType: 'Forbidden' }
    | { message: string, errorType: 'InterlockConflict' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { message: string, errorType: 'ModbusException' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { message: string, errorType: 'PumpNotStarted' }
    | { id: string, channel: number, label: string, state: RelayState, stale: boolean, lastKnownState: SwitchState | null, changedAt: string | null, revision: number, canSwitch: boolean, restsUntil: string | null, comesOnAt: string | null, coveredByAllOn: boolean, coveredByAllOff: boolean, board: { id: string }, timer: { endsAt: string, endState: SwitchState, heldByBoard: boolean, mayEndEarly: boolean, latestEnd: string | null } | null, owner: { kind: RelayOwnerKind, id: string, name: string, enabled: boolean } | null, heldOffBy: { name: string | null } | null, pendingOff: { sceneName: string | null } | null, nextRun: { at: string, state: SwitchState | null, forSeconds: number | null, schedule: { name: string } } | null, settings: { maxOnSeconds: number | null, pulseSeconds: number | null, restSeconds: number | null, restore: boolean, protected: boolean, inverted: boolean, hidden: boolean, favourite: boolean, litresPerMinute: number | null, watts: number | null, icon: string | null, group: string | null, homeAssistantType: HomeAssistantType | null, proof: { withinSeconds: number, switchOff: boolean, shows: { id: string, state: SwitchState, above: number | null, below: number | null, heldForSeconds: number } } | null } }
    | { message: string, errorType: 'RelayInUse' }
    | { message: string, errorType: 'Resting' }
    | { message: string, errorType: 'StateMismatch' }
    | { message: string, errorType: 'StorageFailure' }
    | { message: string, errorType: 'Superseded' }
   };

export type ConditionFragment = { id: string, state: SwitchState, above: number | null, below: number | null, heldForSeconds: number };

export type RuleFragment = { id: string, version: string, name: string, enabled: boolean, problem: string | null, attempts: number, lastRunAt: string | null, alsoOnFirstReading: boolean, lastOutcome: { at: string, result: RunResult, message: string | null } | null, trigger: { changes: string | null, powerBack: string | null, becomes: { id: string, state: SwitchState, above: number | null, below: number | null, heldForSeconds: number } | null, pressed: { id: string, press: Press } | null, unreachable: { targets: Array<string>, everySeconds: number, failures: number, graceSeconds: number, maxAttempts: number } | null }, between: { from: { cron: string | null, once: string | null, everyDays: number | null, startingOn: string | null, daily: { time: string, weekdays: Array<Weekday> | null } | null, sun: { event: SunEvent, offsetMinutes: number, weekdays: Array<Weekday> | null } | null, season: { from: string, to: string } | null }, until: { cron: string | null, once: string | null, everyDays: number | null, startingOn: string | null, daily: { time: string, weekdays: Array<Weekday> | null } | null, sun: { event: SunEvent, offsetMinutes: number, weekdays: Array<Weekday> | null } | null, season: { from: string, to: string } | null } } | null, conditions: Array<{ id: string, state: SwitchState, above: number | null, below: number | null, heldForSeconds: number }>, action: { toggle: string | null, runScene: string | null, notify: string | null, set: { id: string, state: SwitchState, forSeconds: number | null } | null, cover: { id: string, command: CoverVerb, position: number | null } | null, thermostat: { id: string, target: number | null, enabled: boolean | null, thermostat: { sensor: { unit: string, decimals: number } | null } | null } | null, scene: { name: string } | null } };

export type RulesChangedSubscriptionVariables = Exact<{ [key: string]: never; }>;


export type RulesChangedSubscription = { rulesChanged: Array<{ id: string, version: string, name: string, enabled: boolean, problem: string | null, attempts: number, lastRunAt: string | null, alsoOnFirstReading: boolean, lastOutcome: { at: string, result: RunResult, message: string | null } | null, trigger: { changes: string | null, powerBack: string | null, becomes: { id: string, state: SwitchState, above: number | null, below: number | null, heldForSeconds: number } | null, pressed: { id: string, press: Press } | null, unreachable: { targets: Array<string>, everySeconds: number, failures: number, graceSeconds: number, maxAttempts: number } | null }, between: { from: { cron: string | null, once: string | null, everyDays: number | null, startingOn: string | null, daily: { time: string, weekdays: Array<Weekday> | null } | null, sun: { event: SunEvent, offsetMinutes: number, weekdays: Array<Weekday> | null } | null, season: { from: string, to: string } | null }, until: { cron: string | null, once: string | null, everyDays: number | null, startingOn: string | null, daily: { time: string, weekdays: Array<Weekday> | null } | null, sun: { event: SunEvent, offsetMinutes: number, weekdays: Array<Weekday> | null } | null, season: { from: string, to: string } | null } } | null, conditions: Array<{ id: string, state: SwitchState, above: number | null, below: number | null, heldForSeconds: number }>, action: { toggle: string | null, runScene: string | null, notify: string | null, set: { id: string, state: SwitchState, forSeconds: number | null } | null, cover: { id: string, command: CoverVerb, position: number | null } | null, thermostat: { id: string, target: number | null, enabled: boolean | null, thermostat: { sensor: { unit: string, decimals: number } | null } | null } | null, scene: { name: string } | null } }> };

export type StoredRulesQueryVariables = Exact<{ [key: string]: never; }>;


export type StoredRulesQuery = { rules: Array<{ id: string, version: string, name: string, enabled: boolean, problem: string | null, attempts: number, lastRunAt: string | null, alsoOnFirstReading: boolean, lastOutcome: { at: string, result: RunResult, message: string | null } | null, trigger: { changes: string | null, powerBack: string | null, becomes: { id: string, state: SwitchState, above: number | null, below: number | null, heldForSeconds: number } | null, pressed: { id: string, press: Press } | null, unreachable: { targets: Array<string>, everySeconds: number, failures: number, graceSeconds: number, maxAttempts: number } | null }, between: { from: { cron: string | null, once: string | null, everyDays: number | null, startingOn: string | null, daily: { time: string, weekdays: Array<Weekday> | null } | null, sun: { event: SunEvent, offsetMinutes: number, weekdays: Array<Weekday> | null } | null, season: { from: string, to: string } | null }, until: { cron: string | null, once: string | null, everyDays: number | null, startingOn: string | null, daily: { time: string, weekdays: Array<Weekday> | null } | null, sun: { event: SunEvent, offsetMinutes: number, weekdays: Array<Weekday> | null } | null, season: { from: string, to: string } | null } } | null, conditions: Array<{ id: string, state: SwitchState, above: number | null, below: number | null, heldForSeconds: number }>, action: { toggle: string | null, runScene: string | null, notify: string | null, set: { id: string, state: SwitchState, forSeconds: number | null } | null, cover: { id: string, command: CoverVerb, position: number | null } | null, thermostat: { id: string, target: number | null, enabled: boolean | null, thermostat: { sensor: { unit: string, decimals: number } | null } | null } | null, scene: { name: string } | null } }> };

export type CreateRuleMutationVariables = Exact<{
  input: RuleInput;
}>;


export type CreateRuleMutation = { createRule:
    | { message: string, errorType: 'EditConflict' }
    | { message: string, errorType: 'Forbidden' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { id: string }
    | { message: string, errorType: 'StorageFailure' }
   };

export type UpdateRuleMutationVariables = Exact<{
  id: string;
  input: RuleInput;
  ifVersion?: string | null | undefined;
}>;


export type UpdateRuleMutation = { updateRule:
    | { message: string, errorType: 'EditConflict' }
    | { message: string, errorType: 'Forbidden' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { id: string }
    | { message: string, errorType: 'StorageFailure' }
   };

export type DeleteRuleMutationVariables = Exact<{
  id: string;
}>;


export type DeleteRuleMutation = { deleteRule:
    | { id: string }
    | { message: string, errorType: 'Forbidden' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { message: string, errorType: 'StorageFailure' }
   };

export type SavedSceneFragment = { id: string, version: string, name: string, problem: string | null, warning: string | null, watering: { maxCycleSeconds: number | null, soakSeconds: number } | null, steps: Array<{ relayId: string, state: SwitchState, forSeconds: number | null, waitSeconds: number }>, covers: Array<{ id: string, command: CoverVerb, position: number | null }> };

export type SavedSceneQueryVariables = Exact<{
  id: string;
}>;


export type SavedSceneQuery = { scene: { id: string, version: string, name: string, problem: string | null, warning: string | null, watering: { maxCycleSeconds: number | null, soakSeconds: number } | null, steps: Array<{ relayId: string, state: SwitchState, forSeconds: number | null, waitSeconds: number }>, covers: Array<{ id: string, command: CoverVerb, position: number | null }> } | null };

export type SceneOutcomesSubscriptionVariables = Exact<{ [key: string]: never; }>;


export type SceneOutcomesSubscription = { scenesChanged: Array<{ id: string, lastOutcome: { at: string, result: RunResult, message: string | null } | null }> };

export type PreviewSceneQueryVariables = Exact<{
  steps: Array<StepInput>;
  watering?: WateringInput | null | undefined;
}>;


export type PreviewSceneQuery = { previewScene:
    | { durationSeconds: number, budgetPercent: number | null, problem: string | null }
    | Record<PropertyKey, never>
   };

export type RunSceneMutationVariables = Exact<{
  id: string;
}>;


export type RunSceneMutation = { runScene:
    | { message: string, errorType: 'DeviceTimeout' }
    | { message: string, errorType: 'DeviceUnreachable' }
    | { message: string, errorType: 'Forbidden' }
    | { message: string, errorType: 'InterlockConflict' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { message: string, errorType: 'ModbusException' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { message: string, errorType: 'PartialFailure' }
    | { message: string, errorType: 'PumpNotStarted' }
    | { message: string, errorType: 'RelayInUse' }
    | { message: string, errorType: 'Resting' }
    | { id: string, lastOutcome: { at: string, result: RunResult, message: string | null } | null }
    | { message: string, errorType: 'StateMismatch' }
    | { message: string, errorType: 'StorageFailure' }
    | { message: string, errorType: 'Superseded' }
   };

export type StopSceneMutationVariables = Exact<{
  id: string;
}>;


export type StopSceneMutation = { stopScene:
    | { message: string, errorType: 'DeviceTimeout' }
    | { message: string, errorType: 'DeviceUnreachable' }
    | { message: string, errorType: 'Forbidden' }
    | { message: string, errorType: 'InterlockConflict' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { message: string, errorType: 'ModbusException' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { message: string, errorType: 'PartialFailure' }
    | { message: string, errorType: 'PumpNotStarted' }
    | { message: string, errorType: 'RelayInUse' }
    | { message: string, errorType: 'Resting' }
    | { id: string, lastOutcome: { at: string, result: RunResult, message: string | null } | null }
    | { message: string, errorType: 'StateMismatch' }
    | { message: string, errorType: 'StorageFailure' }
    | { message: string, errorType: 'Superseded' }
   };

export type CreateSceneMutationVariables = Exact<{
  input: SceneInput;
}>;


export type CreateSceneMutation = { createScene:
    | { message: string, errorType: 'EditConflict' }
    | { message: string, errorType: 'Forbidden' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { id: string }
    | { message: string, errorType: 'StorageFailure' }
   };

export type UpdateSceneMutationVariables = Exact<{
  id: string;
  input: SceneInput;
  ifVersion?: string | null | undefined;
}>;


export type UpdateSceneMutation = { updateScene:
    | { message: string, errorType: 'EditConflict' }
    | { message: string, errorType: 'Forbidden' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { id: string }
    | { message: string, errorType: 'StorageFailure' }
   };

export type DeleteSceneMutationVariables = Exact<{
  id: string;
}>;


export type DeleteSceneMutation = { deleteScene:
    | { id: string }
    | { message: string, errorType: 'Forbidden' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { message: string, errorType: 'StorageFailure' }
   };

export type WhenFragment = { cron: string | null, once: string | null, everyDays: number | null, startingOn: string | null, daily: { time: string, weekdays: Array<Weekday> | null } | null, sun: { event: SunEvent, offsetMinutes: number, weekdays: Array<Weekday> | null } | null, season: { from: string, to: string } | null };

export type ScheduleFragment = { id: string, version: string, name: string, enabled: boolean, problem: string | null, warning: string | null, pausable: boolean, paused: boolean, pausedUntil: string | null, coveredByRainDelay: boolean, nextRuns: Array<string>, lastOutcome: { at: string, result: RunResult, message: string | null } | null, nextWatering: { startsAt: string | null } | null, when: { cron: string | null, once: string | null, everyDays: number | null, startingOn: string | null, daily: { time: string, weekdays: Array<Weekday> | null } | null, sun: { event: SunEvent, offsetMinutes: number, weekdays: Array<Weekday> | null } | null, season: { from: string, to: string } | null }, until: { cron: string | null, once: string | null, everyDays: number | null, startingOn: string | null, daily: { time: string, weekdays: Array<Weekday> | null } | null, sun: { event: SunEvent, offsetMinutes: number, weekdays: Array<Weekday> | null } | null, season: { from: string, to: string } | null } | null, conditions: Array<{ id: string, state: SwitchState, above: number | null, below: number | null, heldForSeconds: number }>, action: { toggle: string | null, runScene: string | null, notify: string | null, set: { id: string, state: SwitchState, forSeconds: number | null } | null, cover: { id: string, command: CoverVerb, position: number | null } | null, thermostat: { id: string, target: number | null, enabled: boolean | null, thermostat: { sensor: { unit: string, decimals: number } | null } | null } | null, scene: { name: string } | null } };

export type SchedulesChangedSubscriptionVariables = Exact<{ [key: string]: never; }>;


export type SchedulesChangedSubscription = { schedulesChanged: Array<{ id: string, version: string, name: string, enabled: boolean, problem: string | null, warning: string | null, pausable: boolean, paused: boolean, pausedUntil: string | null, coveredByRainDelay: boolean, nextRuns: Array<string>, lastOutcome: { at: string, result: RunResult, message: string | null } | null, nextWatering: { startsAt: string | null } | null, when: { cron: string | null, once: string | null, everyDays: number | null, startingOn: string | null, daily: { time: string, weekdays: Array<Weekday> | null } | null, sun: { event: SunEvent, offsetMinutes: number, weekdays: Array<Weekday> | null } | null, season: { from: string, to: string } | null }, until: { cron: string | null, once: string | null, everyDays: number | null, startingOn: string | null, daily: { time: string, weekdays: Array<Weekday> | null } | null, sun: { event: SunEvent, offsetMinutes: number, weekdays: Array<Weekday> | null } | null, season: { from: string, to: string } | null } | null, conditions: Array<{ id: string, state: SwitchState, above: number | null, below: number | null, heldForSeconds: number }>, action: { toggle: string | null, runScene: string | null, notify: string | null, set: { id: string, state: SwitchState, forSeconds: number | null } | null, cover: { id: string, command: CoverVerb, position: number | null } | null, thermostat: { id: string, target: number | null, enabled: boolean | null, thermostat: { sensor: { unit: string, decimals: number } | null } | null } | null, scene: { name: string } | null } }> };

export type WeekSubscriptionVariables = Exact<{
  before: string;
  count: number;
}>;


export type WeekSubscription = { schedulesChanged: Array<{ id: string, version: string, name: string, enabled: boolean, problem: string | null, warning: string | null, pausable: boolean, paused: boolean, pausedUntil: string | null, coveredByRainDelay: boolean, nextRuns: Array<string>, runs: Array<string>, openings: Array<{ from: string, until: string }>, lastOutcome: { at: string, result: RunResult, message: string | null } | null, nextWatering: { startsAt: string | null } | null, when: { cron: string | null, once: string | null, everyDays: number | null, startingOn: string | null, daily: { time: string, weekdays: Array<Weekday> | null } | null, sun: { event: SunEvent, offsetMinutes: number, weekdays: Array<Weekday> | null } | null, season: { from: string, to: string } | null }, until: { cron: string | null, once: string | null, everyDays: number | null, startingOn: string | null, daily: { time: string, weekdays: Array<Weekday> | null } | null, sun: { event: SunEvent, offsetMinutes: number, weekdays: Array<Weekday> | null } | null, season: { from: string, to: string } | null } | null, conditions: Array<{ id: string, state: SwitchState, above: number | null, below: number | null, heldForSeconds: number }>, action: { toggle: string | null, runScene: string | null, notify: string | null, set: { id: string, state: SwitchState, forSeconds: number | null } | null, cover: { id: string, command: CoverVerb, position: number | null } | null, thermostat: { id: string, target: number | null, enabled: boolean | null, thermostat: { sensor: { unit: string, decimals: number } | null } | null } | null, scene: { name: string } | null } }> };

export type StoredSchedulesQueryVariables = Exact<{ [key: string]: never; }>;


export type StoredSchedulesQuery = { schedules: Array<{ id: string, version: string, name: string, enabled: boolean, problem: string | null, warning: string | null, pausable: boolean, paused: boolean, pausedUntil: string | null, coveredByRainDelay: boolean, nextRuns: Array<string>, lastOutcome: { at: string, result: RunResult, message: string | null } | null, nextWatering: { startsAt: string | null } | null, when: { cron: string | null, once: string | null, everyDays: number | null, startingOn: string | null, daily: { time: string, weekdays: Array<Weekday> | null } | null, sun: { event: SunEvent, offsetMinutes: number, weekdays: Array<Weekday> | null } | null, season: { from: string, to: string } | null }, until: { cron: string | null, once: string | null, everyDays: number | null, startingOn: string | null, daily: { time: string, weekdays: Array<Weekday> | null } | null, sun: { event: SunEvent, offsetMinutes: number, weekdays: Array<Weekday> | null } | null, season: { from: string, to: string } | null } | null, conditions: Array<{ id: string, state: SwitchState, above: number | null, below: number | null, heldForSeconds: number }>, action: { toggle: string | null, runScene: string | null, notify: string | null, set: { id: string, state: SwitchState, forSeconds: number | null } | null, cover: { id: string, command: CoverVerb, position: number | null } | null, thermostat: { id: string, target: number | null, enabled: boolean | null, thermostat: { sensor: { unit: string, decimals: number } | null } | null } | null, scene: { name: string } | null } }> };

export type PreviewRunsQueryVariables = Exact<{
  when: WhenInput;
  until?: WhenInput | null | undefined;
}>;


export type PreviewRunsQuery = { previewRuns:
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { runs: Array<string>, isOpen: boolean, openings: Array<{ until: string }> }
   };

export type SetRainDelayMutationVariables = Exact<{
  until: string;
}>;


export type SetRainDelayMutation = { setRainDelay:
    | { message: string, errorType: 'Forbidden' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { schedules: Array<{ id: string }> }
    | { message: string, errorType: 'StorageFailure' }
   };

export type SetRainDelayCoverMutationVariables = Exact<{
  id: string;
  covered: boolean;
}>;


export type SetRainDelayCoverMutation = { setRainDelayCover:
    | { message: string, errorType: 'EditConflict' }
    | { message: string, errorType: 'Forbidden' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { id: string }
    | { message: string, errorType: 'StorageFailure' }
   };

export type ResumeSchedulesMutationVariables = Exact<{
  ids: Array<string>;
}>;


export type ResumeSchedulesMutation = { pauseSchedules:
    | { message: string, errorType: 'Forbidden' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { schedules: Array<{ id: string, paused: boolean }> }
    | { message: string, errorType: 'StorageFailure' }
   };

export type CreateScheduleMutationVariables = Exact<{
  input: ScheduleInput;
}>;


export type CreateScheduleMutation = { createSchedule:
    | { message: string, errorType: 'EditConflict' }
    | { message: string, errorType: 'Forbidden' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { id: string }
    | { message: string, errorType: 'StorageFailure' }
   };

export type UpdateScheduleMutationVariables = Exact<{
  id: string;
  input: ScheduleInput;
  ifVersion?: string | null | undefined;
}>;


export type UpdateScheduleMutation = { updateSchedule:
    | { message: string, errorType: 'EditConflict' }
    | { message: string, errorType: 'Forbidden' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { id: string }
    | { message: string, errorType: 'StorageFailure' }
   };

export type DeleteScheduleMutationVariables = Exact<{
  id: string;
}>;


export type DeleteScheduleMutation = { deleteSchedule:
    | { id: string }
    | { message: string, errorType: 'Forbidden' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { message: string, errorType: 'StorageFailure' }
   };

export type SensorFragment = { value: number | null, readAt: string | null, version: string, id: string, label: string, kind: SensorKind, unit: string, decimals: number, group: string | null, hidden: boolean, board: { id: string } };

export type SampleFragment = { at: string, until: string, min: number, mean: number, max: number };

export type SensorListChangedSubscriptionVariables = Exact<{ [key: string]: never; }>;


export type SensorListChangedSubscription = { sensorListChanged: { complete: boolean, sensors: Array<{ value: number | null, readAt: string | null, version: string, id: string, label: string, kind: SensorKind, unit: string, decimals: number, group: string | null, hidden: boolean, board: { id: string } }> } };

export type StoredSensorsQueryVariables = Exact<{ [key: string]: never; }>;


export type StoredSensorsQuery = { sensors: Array<{ value: number | null, readAt: string | null, version: string, id: string, label: string, kind: SensorKind, unit: string, decimals: number, group: string | null, hidden: boolean, board: { id: string } }> };

export type SamplesQueryVariables = Exact<{
  sensorId: string;
  since: string;
  until?: string | null | undefined;
  atMost: number;
}>;


export type SamplesQuery = { samples: Array<{ at: string, until: string, min: number, mean: number, max: number }> };

export type TrendsQueryVariables = Exact<{
  sensorIds: Array<string>;
}>;


export type TrendsQuery = { trends: Array<{ sensorId: string, samples: Array<{ at: string, until: string, min: number, mean: number, max: number }> }> };

export type ConfigureSensorMutationVariables = Exact<{
  id: string;
  input: SensorSettingsInput;
  ifVersion?: string | null | undefined;
}>;


export type ConfigureSensorMutation = { configureSensor:
    | { message: string, errorType: 'EditConflict' }
    | { message: string, errorType: 'Forbidden' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { id: string }
    | { message: string, errorType: 'StorageFailure' }
   };

export type SiteFragment = { name: string, timeZone: string, site: { latitude: number | null, longitude: number | null, timeZoneChosen: boolean, nameSource: string | null, timeZoneSource: string | null, locationSource: string | null } | null };

export type SiteQueryVariables = Exact<{ [key: string]: never; }>;


export type SiteQuery = { server: { name: string, timeZone: string, site: { latitude: number | null, longitude: number | null, timeZoneChosen: boolean, nameSource: string | null, timeZoneSource: string | null, locationSource: string | null } | null } };

export type ConfigureSiteMutationVariables = Exact<{
  input: SiteInput;
}>;


export type ConfigureSiteMutation = { configureSite:
    | { message: string, errorType: 'Forbidden' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { name: string }
    | { message: string, errorType: 'StorageFailure' }
   };

export type ThermostatFragment = { id: string, version: string, name: string, sensorId: string, relayId: string, mode: ThermostatMode, target: number, hysteresis: number, failSafeSeconds: number, enabled: boolean, state: ThermostatState, value: number | null, waitReason: string | null, problem: string | null, sensor: { kind: SensorKind, unit: string, decimals: number } | null };

export type ThermostatTilesSubscriptionVariables = Exact<{ [key: string]: never; }>;


export type ThermostatTilesSubscription = { thermostatsChanged: Array<{ id: string, version: string, name: string, sensorId: string, relayId: string, mode: ThermostatMode, target: number, hysteresis: number, failSafeSeconds: number, enabled: boolean, state: ThermostatState, value: number | null, waitReason: string | null, problem: string | null, sensor: { kind: SensorKind, unit: string, decimals: number } | null }> };

export type ThermostatDetailsSubscriptionVariables = Exact<{ [key: string]: never; }>;


export type ThermostatDetailsSubscription = { thermostatsChanged: Array<{ id: string, version: string, name: string, sensorId: string, relayId: string, mode: ThermostatMode, target: number, hysteresis: number, failSafeSeconds: number, enabled: boolean, state: ThermostatState, value: number | null, waitReason: string | null, problem: string | null, sensor: { kind: SensorKind, unit: string, decimals: number } | null }> };

export type StoredThermostatsQueryVariables = Exact<{ [key: string]: never; }>;


export type StoredThermostatsQuery = { thermostats: Array<{ id: string, version: string, name: string, sensorId: string, relayId: string, mode: ThermostatMode, target: number, hysteresis: number, failSafeSeconds: number, enabled: boolean, state: ThermostatState, value: number | null, waitReason: string | null, problem: string | null, sensor: { kind: SensorKind, unit: string, decimals: number } | null }> };

export type SetThermostatMutationVariables = Exact<{
  id: string;
  target?: number | null | undefined;
  enabled?: boolean | null | undefined;
}>;


export type SetThermostatMutation = { setThermostat:
    | { message: string, errorType: 'EditConflict' }
    | { message: string, errorType: 'Forbidden' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { message: string, errorType: 'StorageFailure' }
    | { state: ThermostatState }
   };

export type CreateThermostatMutationVariables = Exact<{
  input: ThermostatInput;
}>;


export type CreateThermostatMutation = { createThermostat:
    | { message: string, errorType: 'EditConflict' }
    | { message: string, errorType: 'Forbidden' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { message: string, errorType: 'StorageFailure' }
    | { id: string }
   };

export type UpdateThermostatMutationVariables = Exact<{
  id: string;
  input: ThermostatInput;
  ifVersion?: string | null | undefined;
}>;


export type UpdateThermostatMutation = { updateThermostat:
    | { message: string, errorType: 'EditConflict' }
    | { message: string, errorType: 'Forbidden' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { message: string, errorType: 'StorageFailure' }
    | { id: string }
   };

export type DeleteThermostatMutationVariables = Exact<{
  id: string;
}>;


export type DeleteThermostatMutation = { deleteThermostat:
    | { id: string }
    | { message: string, errorType: 'Forbidden' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { message: string, errorType: 'StorageFailure' }
   };

export type UsageQueryVariables = Exact<{
  since: string;
  until: string;
  by: Period;
  relayId?: string | null | undefined;
}>;


export type UsageQuery = { usage: Array<{ relayId: string, from: string, onSeconds: number, unknownSeconds: number, starts: number, litres: number | null, kilowattHours: number | null }> };

export type WateringQueueSubscriptionVariables = Exact<{ [key: string]: never; }>;


export type WateringQueueSubscription = { runningScenesChanged: Array<{ id: string, run: { watering: { budgetPercent: number, zones: Array<{ relayId: string, opened: boolean, opensAt: string, closesAt: string, cyclesLeft: number }> } | null } | null }> };

export type PlannedWateringsSubscriptionVariables = Exact<{
  before: string;
}>;


export type PlannedWateringsSubscription = { plannedWateringsChanged: Array<{ scheduleId: string, dueAt: string, startsAt: string | null, endsAt: string | null, budgetPercent: number, leftOutBecause: string | null }> };

export type WaterBudgetQueryVariables = Exact<{ [key: string]: never; }>;


export type WaterBudgetQuery = { waterBudget: { percentByMonth: Array<number>, version: string } };

export type SetWaterBudgetMutationVariables = Exact<{
  percentByMonth: Array<number>;
  ifVersion?: string | null | undefined;
}>;


export type SetWaterBudgetMutation = { setWaterBudget:
    | { message: string, errorType: 'EditConflict' }
    | { message: string, errorType: 'Forbidden' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { message: string, errorType: 'StorageFailure' }
    | { version: string }
   };

export type SkipZoneMutationVariables = Exact<{
  sceneId: string;
  relayId: string;
}>;


export type SkipZoneMutation = { skipZone:
    | { message: string, errorType: 'DeviceTimeout' }
    | { message: string, errorType: 'DeviceUnreachable' }
    | { message: string, errorType: 'Forbidden' }
    | { message: string, errorType: 'InterlockConflict' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { message: string, errorType: 'ModbusException' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { message: string, errorType: 'PartialFailure' }
    | { message: string, errorType: 'PumpNotStarted' }
    | { message: string, errorType: 'RelayInUse' }
    | { message: string, errorType: 'Resting' }
    | { id: string }
    | { message: string, errorType: 'StateMismatch' }
    | { message: string, errorType: 'StorageFailure' }
    | { message: string, errorType: 'Superseded' }
   };

export type StopWateringsMutationVariables = Exact<{ [key: string]: never; }>;


export type StopWateringsMutation = { stopWaterings:
    | { message: string, errorType: 'DeviceTimeout' }
    | { message: string, errorType: 'DeviceUnreachable' }
    | { message: string, errorType: 'Forbidden' }
    | { message: string, errorType: 'InterlockConflict' }
    | { field: string, message: string, errorType: 'InvalidInput' }
    | { message: string, errorType: 'ModbusException' }
    | { noun: string, message: string, namedIn: string | null, errorType: 'NotFound' }
    | { message: string, errorType: 'PartialFailure' }
    | { message: string, errorType: 'PumpNotStarted' }
    | { message: string, errorType: 'RelayInUse' }
    | { message: string, errorType: 'Resting' }
    | { message: string, errorType: 'StateMismatch' }
    | { sceneIds: Array<string> }
    | { message: string, errorType: 'StorageFailure' }
    | { message: string, errorType: 'Superseded' }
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
export const FailureFragmentDoc = new TypedDocumentString(`
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}
    `, {"fragmentName":"Failure"}) as unknown as TypedDocumentString<FailureFragment, unknown>;
export const RelayFragmentDoc = new TypedDocumentString(`
    fragment Relay on Relay {
  id
  channel
  label
  state
  stale
  lastKnownState
  changedAt
  revision
  canSwitch
  coveredByAllOn: coveredByAll(state: ON)
  coveredByAllOff: coveredByAll(state: OFF)
  board {
    id
  }
  timer {
    endsAt
    endState
    heldByBoard
    mayEndEarly
    latestEnd
  }
  owner {
    kind
    id
    name
    enabled
  }
  restsUntil
  comesOnAt
  heldOffBy {
    name
  }
  pendingOff {
    sceneName
  }
  nextRun {
    at
    state
    forSeconds
    schedule {
      name
    }
  }
  settings {
    maxOnSeconds
    pulseSeconds
    restSeconds
    restore
    protected
    inverted
    hidden
    favourite
    proof {
      shows {
        id
        state
        above
        below
        heldForSeconds
      }
      withinSeconds
      switchOff
    }
    litresPerMinute
    watts
    icon
    group
    homeAssistantType
  }
}
    `, {"fragmentName":"Relay"}) as unknown as TypedDocumentString<RelayFragment, unknown>;
export const InputFragmentDoc = new TypedDocumentString(`
    fragment Input on Input {
  id
  channel
  label
  state
  minPressSeconds
  board {
    id
  }
  settings {
    kind
    inverted
    hidden
    group
    deviceClass
  }
}
    `, {"fragmentName":"Input"}) as unknown as TypedDocumentString<InputFragment, unknown>;
export const BoardFragmentDoc = new TypedDocumentString(`
    fragment Board on Board {
  id
  name
  status
  stale
  reason
  firmware
}
    `, {"fragmentName":"Board"}) as unknown as TypedDocumentString<BoardFragment, unknown>;
export const OutcomeFragmentDoc = new TypedDocumentString(`
    fragment Outcome on RunOutcome {
  at
  result
  message
}
    `, {"fragmentName":"Outcome"}) as unknown as TypedDocumentString<OutcomeFragment, unknown>;
export const SceneFragmentDoc = new TypedDocumentString(`
    fragment Scene on Scene {
  id
  name: distinctName
  lastOutcome {
    ...Outcome
  }
  problem
  warning
  stepCount
  relayIds
  switchesOn
  durationSeconds
  covers {
    id
    position
  }
  watering {
    soakSeconds
  }
}
    fragment Outcome on RunOutcome {
  at
  result
  message
}`, {"fragmentName":"Scene"}) as unknown as TypedDocumentString<SceneFragment, unknown>;
export const RunningSceneFragmentDoc = new TypedDocumentString(`
    fragment RunningScene on Scene {
  id
  run {
    step
    stepCount
    relayIds
    toSwitchOn
    edited
    stopping
    stoppedByAllOff
    startedAt
    endsAt
    watering {
      queuedAt
    }
  }
}
    `, {"fragmentName":"RunningScene"}) as unknown as TypedDocumentString<RunningSceneFragment, unknown>;
export const ChannelFragmentDoc = new TypedDocumentString(`
    fragment Channel on AlertChannel {
  id
  version
  name
  kind
  host
  hasToken
  holder
  problems
  afterSeconds
  everySeconds
  waiting
  lastDeliveredAt
  lastError
}
    `, {"fragmentName":"Channel"}) as unknown as TypedDocumentString<ChannelFragment, unknown>;
export const BoardSetupFragmentDoc = new TypedDocumentString(`
    fragment BoardSetup on Board {
  id
  name
  editable
  source
  url
  unit
  profile
  channelCount
  inputCount
  firstCoil
}
    `, {"fragmentName":"BoardSetup"}) as unknown as TypedDocumentString<BoardSetupFragment, unknown>;
export const FoundBoardFragmentDoc = new TypedDocumentString(`
    fragment FoundBoard on FoundBoard {
  url
  unit
  profile
  channels
  inputs
  firmware
  sizeMeasured
  alsoFits
  sensors {
    label
    unit
    decimals
    value
  }
  boardId
}
    `, {"fragmentName":"FoundBoard"}) as unknown as TypedDocumentString<FoundBoardFragment, unknown>;
export const CoverFragmentDoc = new TypedDocumentString(`
    fragment Cover on Cover {
  id
  name
  relayIds
  state
  position
  target
  reachable
  lastRunSeconds
  problem
  version
  motor {
    openRelayId
    closeRelayId
    openSeconds
    closeSeconds
    reverseSeconds
  }
  door {
    buttonRelayId
    closedInputId
    travelSeconds
  }
}
    `, {"fragmentName":"Cover"}) as unknown as TypedDocumentString<CoverFragment, unknown>;
export const HttpsFragmentDoc = new TypedDocumentString(`
    fragment Https on Https {
  enabled
  port
  problem
  certificate {
    authorityName
    authorityFingerprint
    validFrom
    validUntil
    hosts
    suggestedHosts
    missingNames
  }
}
    `, {"fragmentName":"Https"}) as unknown as TypedDocumentString<HttpsFragment, unknown>;
export const PumpFragmentDoc = new TypedDocumentString(`
    fragment Pump on Pump {
  id
  version
  name
  relayId
  zoneIds
  startAfterSeconds
  stopBeforeSeconds
  problem
  keptOffBecause
}
    `, {"fragmentName":"Pump"}) as unknown as TypedDocumentString<PumpFragment, unknown>;
export const ConditionFragmentDoc = new TypedDocumentString(`
    fragment Condition on Condition {
  id
  state
  above
  below
  heldForSeconds
}
    `, {"fragmentName":"Condition"}) as unknown as TypedDocumentString<ConditionFragment, unknown>;
export const WhenFragmentDoc = new TypedDocumentString(`
    fragment When on When {
  daily {
    time
    weekdays
  }
  sun {
    event
    offsetMinutes
    weekdays
  }
  cron
  once
  everyDays
  startingOn
  season {
    from
    to
  }
}
    `, {"fragmentName":"When"}) as unknown as TypedDocumentString<WhenFragment, unknown>;
export const ActionFragmentDoc = new TypedDocumentString(`
    fragment Action on Action {
  set {
    id
    state
    forSeconds
  }
  toggle
  runScene
  cover {
    id
    command
    position
  }
  thermostat {
    id
    target
    enabled
    thermostat {
      sensor {
        unit
        decimals
      }
    }
  }
  notify
  scene {
    name: distinctName
  }
}
    `, {"fragmentName":"Action"}) as unknown as TypedDocumentString<ActionFragment, unknown>;
export const RuleFragmentDoc = new TypedDocumentString(`
    fragment Rule on Rule {
  id
  version
  name
  enabled
  problem
  attempts
  lastRunAt
  lastOutcome {
    ...Outcome
  }
  trigger {
    becomes {
      ...Condition
    }
    changes
    pressed {
      id
      press
    }
    powerBack
    unreachable {
      targets
      everySeconds
      failures
      graceSeconds
      maxAttempts
    }
  }
  alsoOnFirstReading
  between {
    from {
      ...When
    }
    until {
      ...When
    }
  }
  conditions {
    ...Condition
  }
  action {
    ...Action
  }
}
    fragment Outcome on RunOutcome {
  at
  result
  message
}
fragment Action on Action {
  set {
    id
    state
    forSeconds
  }
  toggle
  runScene
  cover {
    id
    command
    position
  }
  thermostat {
    id
    target
    enabled
    thermostat {
      sensor {
        unit
        decimals
      }
    }
  }
  notify
  scene {
    name: distinctName
  }
}
fragment Condition on Condition {
  id
  state
  above
  below
  heldForSeconds
}
fragment When on When {
  daily {
    time
    weekdays
  }
  sun {
    event
    offsetMinutes
    weekdays
  }
  cron
  once
  everyDays
  startingOn
  season {
    from
    to
  }
}`, {"fragmentName":"Rule"}) as unknown as TypedDocumentString<RuleFragment, unknown>;
export const SavedSceneFragmentDoc = new TypedDocumentString(`
    fragment SavedScene on Scene {
  id
  version
  name
  problem
  warning
  watering {
    maxCycleSeconds
    soakSeconds
  }
  steps {
    relayId
    state
    forSeconds
    waitSeconds
  }
  covers {
    id
    command
    position
  }
}
    `, {"fragmentName":"SavedScene"}) as unknown as TypedDocumentString<SavedSceneFragment, unknown>;
export const ScheduleFragmentDoc = new TypedDocumentString(`
    fragment Schedule on Schedule {
  id
  version
  name
  enabled
  problem
  warning
  pausable
  paused
  pausedUntil
  coveredByRainDelay
  lastOutcome {
    ...Outcome
  }
  nextRuns
  nextWatering {
    startsAt
  }
  when {
    ...When
  }
  until {
    ...When
  }
  conditions {
    ...Condition
  }
  action {
    ...Action
  }
}
    fragment Outcome on RunOutcome {
  at
  result
  message
}
fragment Action on Action {
  set {
    id
    state
    forSeconds
  }
  toggle
  runScene
  cover {
    id
    command
    position
  }
  thermostat {
    id
    target
    enabled
    thermostat {
      sensor {
        unit
        decimals
      }
    }
  }
  notify
  scene {
    name: distinctName
  }
}
fragment Condition on Condition {
  id
  state
  above
  below
  heldForSeconds
}
fragment When on When {
  daily {
    time
    weekdays
  }
  sun {
    event
    offsetMinutes
    weekdays
  }
  cron
  once
  everyDays
  startingOn
  season {
    from
    to
  }
}`, {"fragmentName":"Schedule"}) as unknown as TypedDocumentString<ScheduleFragment, unknown>;
export const SensorOutlineFragmentDoc = new TypedDocumentString(`
    fragment SensorOutline on Sensor {
  id
  label
  kind
  unit
  decimals
  group
  hidden
  board {
    id
  }
}
    `, {"fragmentName":"SensorOutline"}) as unknown as TypedDocumentString<SensorOutlineFragment, unknown>;
export const SensorFragmentDoc = new TypedDocumentString(`
    fragment Sensor on Sensor {
  ...SensorOutline
  value
  readAt
  version
}
    fragment SensorOutline on Sensor {
  id
  label
  kind
  unit
  decimals
  group
  hidden
  board {
    id
  }
}`, {"fragmentName":"Sensor"}) as unknown as TypedDocumentString<SensorFragment, unknown>;
export const SampleFragmentDoc = new TypedDocumentString(`
    fragment Sample on Sample {
  at
  until
  min
  mean
  max
}
    `, {"fragmentName":"Sample"}) as unknown as TypedDocumentString<SampleFragment, unknown>;
export const SiteFragmentDoc = new TypedDocumentString(`
    fragment Site on Server {
  name
  timeZone
  site {
    latitude
    longitude
    timeZoneChosen
    nameSource
    timeZoneSource
    locationSource
  }
}
    `, {"fragmentName":"Site"}) as unknown as TypedDocumentString<SiteFragment, unknown>;
export const ThermostatFragmentDoc = new TypedDocumentString(`
    fragment Thermostat on Thermostat {
  id
  version
  name
  sensorId
  relayId
  mode
  target
  hysteresis
  failSafeSeconds
  enabled
  state
  value
  waitReason
  problem
  sensor {
    kind
    unit
    decimals
  }
}
    `, {"fragmentName":"Thermostat"}) as unknown as TypedDocumentString<ThermostatFragment, unknown>;
export const AboutDocument = new TypedDocumentString(`
    query About {
  server {
    name
    version
    now
    timeZone
    demo
    location {
      latitude
    }
  }
  viewer {
    name
    role
    switchOnly
    expiresAt
  }
  groups
  covers {
    id
    name
    relayIds
    door {
      closedInputId
    }
  }
  thermostats {
    id
    name
    relayId
    sensorId
  }
  sensors {
    ...SensorOutline
  }
  interlocks {
    id
    name
    relayIds
    mode
    deadTimeSeconds
    problem
  }
}
    fragment SensorOutline on Sensor {
  id
  label
  kind
  unit
  decimals
  group
  hidden
  board {
    id
  }
}`) as unknown as TypedDocumentString<AboutQuery, AboutQueryVariables>;
export const RelayListChangedDocument = new TypedDocumentString(`
    subscription RelayListChanged {
  relayListChanged {
    complete
    relays {
      ...Relay
    }
  }
}
    fragment Relay on Relay {
  id
  channel
  label
  state
  stale
  lastKnownState
  changedAt
  revision
  canSwitch
  coveredByAllOn: coveredByAll(state: ON)
  coveredByAllOff: coveredByAll(state: OFF)
  board {
    id
  }
  timer {
    endsAt
    endState
    heldByBoard
    mayEndEarly
    latestEnd
  }
  owner {
    kind
    id
    name
    enabled
  }
  restsUntil
  comesOnAt
  heldOffBy {
    name
  }
  pendingOff {
    sceneName
  }
  nextRun {
    at
    state
    forSeconds
    schedule {
      name
    }
  }
  settings {
    maxOnSeconds
    pulseSeconds
    restSeconds
    restore
    protected
    inverted
    hidden
    favourite
    proof {
      shows {
        id
        state
        above
        below
        heldForSeconds
      }
      withinSeconds
      switchOff
    }
    litresPerMinute
    watts
    icon
    group
    homeAssistantType
  }
}`) as unknown as TypedDocumentString<RelayListChangedSubscription, RelayListChangedSubscriptionVariables>;
export const InputListChangedDocument = new TypedDocumentString(`
    subscription InputListChanged {
  inputListChanged {
    complete
    inputs {
      ...Input
    }
  }
}
    fragment Input on Input {
  id
  channel
  label
  state
  minPressSeconds
  board {
    id
  }
  settings {
    kind
    inverted
    hidden
    group
    deviceClass
  }
}`) as unknown as TypedDocumentString<InputListChangedSubscription, InputListChangedSubscriptionVariables>;
export const ScenesChangedDocument = new TypedDocumentString(`
    subscription ScenesChanged {
  scenesChanged(onProgress: false) {
    ...Scene
  }
}
    fragment Outcome on RunOutcome {
  at
  result
  message
}
fragment Scene on Scene {
  id
  name: distinctName
  lastOutcome {
    ...Outcome
  }
  problem
  warning
  stepCount
  relayIds
  switchesOn
  durationSeconds
  covers {
    id
    position
  }
  watering {
    soakSeconds
  }
}`) as unknown as TypedDocumentString<ScenesChangedSubscription, ScenesChangedSubscriptionVariables>;
export const RunningScenesChangedDocument = new TypedDocumentString(`
    subscription RunningScenesChanged {
  runningScenesChanged {
    ...RunningScene
  }
}
    fragment RunningScene on Scene {
  id
  run {
    step
    stepCount
    relayIds
    toSwitchOn
    edited
    stopping
    stoppedByAllOff
    startedAt
    endsAt
    watering {
      queuedAt
    }
  }
}`) as unknown as TypedDocumentString<RunningScenesChangedSubscription, RunningScenesChangedSubscriptionVariables>;
export const HealthChangedDocument = new TypedDocumentString(`
    subscription HealthChanged {
  healthChanged {
    boards {
      ...Board
    }
  }
}
    fragment Board on Board {
  id
  name
  status
  stale
  reason
  firmware
}`) as unknown as TypedDocumentString<HealthChangedSubscription, HealthChangedSubscriptionVariables>;
export const SettingsChangedDocument = new TypedDocumentString(`
    subscription SettingsChanged {
  eventRecorded(filter: {kinds: [SETTINGS_CHANGED]}) {
    relayId
    input {
      id
    }
  }
}
    `) as unknown as TypedDocumentString<SettingsChangedSubscription, SettingsChangedSubscriptionVariables>;
export const ProblemsChangedDocument = new TypedDocumentString(`
    subscription ProblemsChanged {
  problemsChanged {
    kind
    since
    summary
  }
}
    `) as unknown as TypedDocumentString<ProblemsChangedSubscription, ProblemsChangedSubscriptionVariables>;
export const TokensDocument = new TypedDocumentString(`
    subscription Tokens {
  tokens: tokensChanged {
    id
    name
    role
    relayIds
    switchOnly
    createdAt
    expiresAt
    lastUsedAt
  }
}
    `) as unknown as TypedDocumentString<TokensSubscription, TokensSubscriptionVariables>;
export const CreateTokenDocument = new TypedDocumentString(`
    mutation CreateToken($input: TokenInput!) {
  createToken(input: $input) {
    ... on CreatedToken {
      secret
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}`) as unknown as TypedDocumentString<CreateTokenMutation, CreateTokenMutationVariables>;
export const RevokeTokenDocument = new TypedDocumentString(`
    mutation RevokeToken($id: ID!) {
  revokeToken(id: $id) {
    ... on Deleted {
      id
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}`) as unknown as TypedDocumentString<RevokeTokenMutation, RevokeTokenMutationVariables>;
export const AlertChannelsDocument = new TypedDocumentString(`
    query AlertChannels {
  alertChannels {
    ...Channel
  }
}
    fragment Channel on AlertChannel {
  id
  version
  name
  kind
  host
  hasToken
  holder
  problems
  afterSeconds
  everySeconds
  waiting
  lastDeliveredAt
  lastError
}`) as unknown as TypedDocumentString<AlertChannelsQuery, AlertChannelsQueryVariables>;
export const PushSubscriptionsDocument = new TypedDocumentString(`
    query PushSubscriptions {
  pushSubscriptions {
    ...Channel
  }
}
    fragment Channel on AlertChannel {
  id
  version
  name
  kind
  host
  hasToken
  holder
  problems
  afterSeconds
  everySeconds
  waiting
  lastDeliveredAt
  lastError
}`) as unknown as TypedDocumentString<PushSubscriptionsQuery, PushSubscriptionsQueryVariables>;
export const CreateAlertChannelDocument = new TypedDocumentString(`
    mutation CreateAlertChannel($input: AlertChannelInput!) {
  createAlertChannel(input: $input) {
    ... on AlertChannel {
      id
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}`) as unknown as TypedDocumentString<CreateAlertChannelMutation, CreateAlertChannelMutationVariables>;
export const UpdateAlertChannelDocument = new TypedDocumentString(`
    mutation UpdateAlertChannel($id: ID!, $input: AlertChannelPatch!, $ifVersion: String) {
  updateAlertChannel(id: $id, input: $input, ifVersion: $ifVersion) {
    ... on AlertChannel {
      id
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}`) as unknown as TypedDocumentString<UpdateAlertChannelMutation, UpdateAlertChannelMutationVariables>;
export const DeleteAlertChannelDocument = new TypedDocumentString(`
    mutation DeleteAlertChannel($id: ID!) {
  deleteAlertChannel(id: $id) {
    ... on Deleted {
      id
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}`) as unknown as TypedDocumentString<DeleteAlertChannelMutation, DeleteAlertChannelMutationVariables>;
export const TestAlertChannelDocument = new TypedDocumentString(`
    mutation TestAlertChannel($id: ID!) {
  testAlertChannel(id: $id) {
    ... on AlertChannel {
      id
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}`) as unknown as TypedDocumentString<TestAlertChannelMutation, TestAlertChannelMutationVariables>;
export const PreparePushDocument = new TypedDocumentString(`
    mutation PreparePush {
  preparePush {
    ... on PushKey {
      publicKey
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}`) as unknown as TypedDocumentString<PreparePushMutation, PreparePushMutationVariables>;
export const SubscribePushDocument = new TypedDocumentString(`
    mutation SubscribePush($input: PushSubscriptionInput!) {
  subscribePush(input: $input) {
    ... on AlertChannel {
      id
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}`) as unknown as TypedDocumentString<SubscribePushMutation, SubscribePushMutationVariables>;
export const UnsubscribePushDocument = new TypedDocumentString(`
    mutation UnsubscribePush($id: ID!) {
  unsubscribePush(id: $id) {
    ... on Deleted {
      id
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}`) as unknown as TypedDocumentString<UnsubscribePushMutation, UnsubscribePushMutationVariables>;
export const TestPushDocument = new TypedDocumentString(`
    mutation TestPush($id: ID!) {
  testPush(id: $id) {
    ... on AlertChannel {
      id
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}`) as unknown as TypedDocumentString<TestPushMutation, TestPushMutationVariables>;
export const BoardSetupsDocument = new TypedDocumentString(`
    query BoardSetups {
  boards {
    ...BoardSetup
    version
  }
}
    fragment BoardSetup on Board {
  id
  name
  editable
  source
  url
  unit
  profile
  channelCount
  inputCount
  firstCoil
}`) as unknown as TypedDocumentString<BoardSetupsQuery, BoardSetupsQueryVariables>;
export const BoardChoicesDocument = new TypedDocumentString(`
    query BoardChoices {
  boards {
    ...BoardSetup
  }
  boardProfiles {
    name
    title
    channels
    inputs
    maxChannels
    readsInputs
    hasTimers
    sensorKeys
  }
  formerBoardIds
  server {
    unusedBoards {
      id
    }
    site {
      timeZoneChosen
    }
  }
}
    fragment BoardSetup on Board {
  id
  name
  editable
  source
  url
  unit
  profile
  channelCount
  inputCount
  firstCoil
}`) as unknown as TypedDocumentString<BoardChoicesQuery, BoardChoicesQueryVariables>;
export const SerialPortsDocument = new TypedDocumentString(`
    query SerialPorts {
  serialPorts
}
    `) as unknown as TypedDocumentString<SerialPortsQuery, SerialPortsQueryVariables>;
export const BoardUsersDocument = new TypedDocumentString(`
    query BoardUsers {
  pumps {
    name
    relayId
    zoneIds
  }
  actionLinks {
    name
    action {
      ...Action
    }
  }
  schedules {
    name
    conditions {
      id
    }
    action {
      ...Action
    }
  }
  rules {
    ...Rule
  }
}
    fragment Outcome on RunOutcome {
  at
  result
  message
}
fragment Action on Action {
  set {
    id
    state
    forSeconds
  }
  toggle
  runScene
  cover {
    id
    command
    position
  }
  thermostat {
    id
    target
    enabled
    thermostat {
      sensor {
        unit
        decimals
      }
    }
  }
  notify
  scene {
    name: distinctName
  }
}
fragment Condition on Condition {
  id
  state
  above
  below
  heldForSeconds
}
fragment Rule on Rule {
  id
  version
  name
  enabled
  problem
  attempts
  lastRunAt
  lastOutcome {
    ...Outcome
  }
  trigger {
    becomes {
      ...Condition
    }
    changes
    pressed {
      id
      press
    }
    powerBack
    unreachable {
      targets
      everySeconds
      failures
      graceSeconds
      maxAttempts
    }
  }
  alsoOnFirstReading
  between {
    from {
      ...When
    }
    until {
      ...When
    }
  }
  conditions {
    ...Condition
  }
  action {
    ...Action
  }
}
fragment When on When {
  daily {
    time
    weekdays
  }
  sun {
    event
    offsetMinutes
    weekdays
  }
  cron
  once
  everyDays
  startingOn
  season {
    from
    to
  }
}`) as unknown as TypedDocumentString<BoardUsersQuery, BoardUsersQueryVariables>;
export const ProbeBoardDocument = new TypedDocumentString(`
    mutation ProbeBoard($address: String!, $unit: Int, $profile: String) {
  probeBoard(address: $address, unit: $unit, profile: $profile) {
    ...FoundBoard
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}
fragment FoundBoard on FoundBoard {
  url
  unit
  profile
  channels
  inputs
  firmware
  sizeMeasured
  alsoFits
  sensors {
    label
    unit
    decimals
    value
  }
  boardId
}`) as unknown as TypedDocumentString<ProbeBoardMutation, ProbeBoardMutationVariables>;
export const AddBoardDocument = new TypedDocumentString(`
    mutation AddBoard($id: ID!, $input: BoardInput!) {
  addBoard(id: $id, input: $input) {
    ... on Board {
      id
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}`) as unknown as TypedDocumentString<AddBoardMutation, AddBoardMutationVariables>;
export const UpdateBoardDocument = new TypedDocumentString(`
    mutation UpdateBoard($id: ID!, $input: BoardInput!, $ifVersion: String) {
  updateBoard(id: $id, input: $input, ifVersion: $ifVersion) {
    ... on Board {
      id
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}`) as unknown as TypedDocumentString<UpdateBoardMutation, UpdateBoardMutationVariables>;
export const RemoveBoardDocument = new TypedDocumentString(`
    mutation RemoveBoard($id: ID!) {
  removeBoard(id: $id) {
    ... on Deleted {
      id
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}`) as unknown as TypedDocumentString<RemoveBoardMutation, RemoveBoardMutationVariables>;
export const BoardDetailsDocument = new TypedDocumentString(`
    query BoardDetails {
  boards {
    ...BoardSetup
    lastSeenAt
    roundTripMs
    consecutiveErrors
    quirks {
      description
      setting
      pinned
    }
  }
  server {
    unusedBoards {
      id
      name
      url
      reason
    }
    site {
      runsIn
      workingDirectory
    }
  }
}
    fragment BoardSetup on Board {
  id
  name
  editable
  source
  url
  unit
  profile
  channelCount
  inputCount
  firstCoil
}`) as unknown as TypedDocumentString<BoardDetailsQuery, BoardDetailsQueryVariables>;
export const CoverTilesDocument = new TypedDocumentString(`
    subscription CoverTiles {
  coversChanged {
    ...Cover
  }
}
    fragment Cover on Cover {
  id
  name
  relayIds
  state
  position
  target
  reachable
  lastRunSeconds
  problem
  version
  motor {
    openRelayId
    closeRelayId
    openSeconds
    closeSeconds
    reverseSeconds
  }
  door {
    buttonRelayId
    closedInputId
    travelSeconds
  }
}`) as unknown as TypedDocumentString<CoverTilesSubscription, CoverTilesSubscriptionVariables>;
export const CoverDetailsDocument = new TypedDocumentString(`
    subscription CoverDetails {
  coversChanged {
    ...Cover
  }
}
    fragment Cover on Cover {
  id
  name
  relayIds
  state
  position
  target
  reachable
  lastRunSeconds
  problem
  version
  motor {
    openRelayId
    closeRelayId
    openSeconds
    closeSeconds
    reverseSeconds
  }
  door {
    buttonRelayId
    closedInputId
    travelSeconds
  }
}`) as unknown as TypedDocumentString<CoverDetailsSubscription, CoverDetailsSubscriptionVariables>;
export const StoredCoversDocument = new TypedDocumentString(`
    query StoredCovers {
  covers {
    ...Cover
  }
}
    fragment Cover on Cover {
  id
  name
  relayIds
  state
  position
  target
  reachable
  lastRunSeconds
  problem
  version
  motor {
    openRelayId
    closeRelayId
    openSeconds
    closeSeconds
    reverseSeconds
  }
  door {
    buttonRelayId
    closedInputId
    travelSeconds
  }
}`) as unknown as TypedDocumentString<StoredCoversQuery, StoredCoversQueryVariables>;
export const MoveCoverDocument = new TypedDocumentString(`
    mutation MoveCover($id: ID!, $position: Int!) {
  moveCover(id: $id, position: $position) {
    ... on Cover {
      id
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}`) as unknown as TypedDocumentString<MoveCoverMutation, MoveCoverMutationVariables>;
export const StopCoverDocument = new TypedDocumentString(`
    mutation StopCover($id: ID!) {
  stopCover(id: $id) {
    ... on Cover {
      lastRunSeconds
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}`) as unknown as TypedDocumentString<StopCoverMutation, StopCoverMutationVariables>;
export const MeasureCoverDocument = new TypedDocumentString(`
    mutation MeasureCover($id: ID!, $direction: CoverDirection!) {
  measureCover(id: $id, direction: $direction) {
    ... on Cover {
      id
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}`) as unknown as TypedDocumentString<MeasureCoverMutation, MeasureCoverMutationVariables>;
export const CreateCoverDocument = new TypedDocumentString(`
    mutation CreateCover($input: CoverInput!) {
  createCover(input: $input) {
    ... on Cover {
      id
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}`) as unknown as TypedDocumentString<CreateCoverMutation, CreateCoverMutationVariables>;
export const UpdateCoverDocument = new TypedDocumentString(`
    mutation UpdateCover($id: ID!, $input: CoverInput!, $ifVersion: String) {
  updateCover(id: $id, input: $input, ifVersion: $ifVersion) {
    ... on Cover {
      id
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}`) as unknown as TypedDocumentString<UpdateCoverMutation, UpdateCoverMutationVariables>;
export const DeleteCoverDocument = new TypedDocumentString(`
    mutation DeleteCover($id: ID!) {
  deleteCover(id: $id) {
    ... on Deleted {
      id
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}`) as unknown as TypedDocumentString<DeleteCoverMutation, DeleteCoverMutationVariables>;
export const HistoryPageDocument = new TypedDocumentString(`
    query HistoryPage($filter: HistoryFilter!, $after: String) {
  history(filter: $filter, after: $after) {
    edges {
      cursor
      node {
        id
        at
        kind
        state
        message
        relayId
        inputId
        cause {
          kind
          name
        }
      }
    }
    pageInfo {
      hasNextPage
    }
  }
}
    `) as unknown as TypedDocumentString<HistoryPageQuery, HistoryPageQueryVariables>;
export const EventRecordedDocument = new TypedDocumentString(`
    subscription EventRecorded($filter: HistoryFilter!) {
  eventRecorded(filter: $filter) {
    id
  }
}
    `) as unknown as TypedDocumentString<EventRecordedSubscription, EventRecordedSubscriptionVariables>;
export const TimelineDocument = new TypedDocumentString(`
    query Timeline($relayId: ID!, $since: DateTime!) {
  timeline(relayId: $relayId, since: $since) {
    truncated
    spans {
      from
      to
      state
    }
  }
}
    `) as unknown as TypedDocumentString<TimelineQuery, TimelineQueryVariables>;
export const PreviewAllOnDocument = new TypedDocumentString(`
    query PreviewAllOn($relayIds: [ID!]) {
  previewAllRelays(state: ON, relayIds: $relayIds, onlyIdle: true) {
    covered {
      id
    }
    leftOut {
      relay {
        id
      }
      reason
    }
  }
}
    `) as unknown as TypedDocumentString<PreviewAllOnQuery, PreviewAllOnQueryVariables>;
export const SetAllRelaysDocument = new TypedDocumentString(`
    mutation SetAllRelays($state: SwitchState!, $relayIds: [ID!]) {
  setAllRelays(state: $state, relayIds: $relayIds, onlyIdle: true) {
    ... on SwitchedRelays {
      relays {
        ...Relay
      }
    }
    ... on PartialFailure {
      failures {
        relay {
          id
        }
        error {
          message
        }
      }
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}
fragment Relay on Relay {
  id
  channel
  label
  state
  stale
  lastKnownState
  changedAt
  revision
  canSwitch
  coveredByAllOn: coveredByAll(state: ON)
  coveredByAllOff: coveredByAll(state: OFF)
  board {
    id
  }
  timer {
    endsAt
    endState
    heldByBoard
    mayEndEarly
    latestEnd
  }
  owner {
    kind
    id
    name
    enabled
  }
  restsUntil
  comesOnAt
  heldOffBy {
    name
  }
  pendingOff {
    sceneName
  }
  nextRun {
    at
    state
    forSeconds
    schedule {
      name
    }
  }
  settings {
    maxOnSeconds
    pulseSeconds
    restSeconds
    restore
    protected
    inverted
    hidden
    favourite
    proof {
      shows {
        id
        state
        above
        below
        heldForSeconds
      }
      withinSeconds
      switchOff
    }
    litresPerMinute
    watts
    icon
    group
    homeAssistantType
  }
}`) as unknown as TypedDocumentString<SetAllRelaysMutation, SetAllRelaysMutationVariables>;
export const StoredGroupsDocument = new TypedDocumentString(`
    query StoredGroups {
  groups
}
    `) as unknown as TypedDocumentString<StoredGroupsQuery, StoredGroupsQueryVariables>;
export const OrderGroupsDocument = new TypedDocumentString(`
    mutation OrderGroups($names: [String!]!) {
  orderGroups(names: $names) {
    ... on OrderedGroups {
      groups
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}`) as unknown as TypedDocumentString<OrderGroupsMutation, OrderGroupsMutationVariables>;
export const HttpsStatusDocument = new TypedDocumentString(`
    query HttpsStatus {
  https {
    ...Https
  }
}
    fragment Https on Https {
  enabled
  port
  problem
  certificate {
    authorityName
    authorityFingerprint
    validFrom
    validUntil
    hosts
    suggestedHosts
    missingNames
  }
}`) as unknown as TypedDocumentString<HttpsStatusQuery, HttpsStatusQueryVariables>;
export const ConfigureHttpsDocument = new TypedDocumentString(`
    mutation ConfigureHttps($enabled: Boolean!, $port: Int) {
  configureHttps(enabled: $enabled, port: $port) {
    ...Https
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}
fragment Https on Https {
  enabled
  port
  problem
  certificate {
    authorityName
    authorityFingerprint
    validFrom
    validUntil
    hosts
    suggestedHosts
    missingNames
  }
}`) as unknown as TypedDocumentString<ConfigureHttpsMutation, ConfigureHttpsMutationVariables>;
export const ReplaceHttpsAuthorityDocument = new TypedDocumentString(`
    mutation ReplaceHttpsAuthority {
  replaceHttpsAuthority {
    ...Https
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}
fragment Https on Https {
  enabled
  port
  problem
  certificate {
    authorityName
    authorityFingerprint
    validFrom
    validUntil
    hosts
    suggestedHosts
    missingNames
  }
}`) as unknown as TypedDocumentString<ReplaceHttpsAuthorityMutation, ReplaceHttpsAuthorityMutationVariables>;
export const SetInputLabelDocument = new TypedDocumentString(`
    mutation SetInputLabel($id: ID!, $label: String) {
  setInputLabel(id: $id, label: $label) {
    ... on Input {
      id
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}`) as unknown as TypedDocumentString<SetInputLabelMutation, SetInputLabelMutationVariables>;
export const StoredInputsDocument = new TypedDocumentString(`
    query StoredInputs {
  inputs {
    ...Input
    version
  }
}
    fragment Input on Input {
  id
  channel
  label
  state
  minPressSeconds
  board {
    id
  }
  settings {
    kind
    inverted
    hidden
    group
    deviceClass
  }
}`) as unknown as TypedDocumentString<StoredInputsQuery, StoredInputsQueryVariables>;
export const ConfigureInputDocument = new TypedDocumentString(`
    mutation ConfigureInput($id: ID!, $input: InputSettingsInput!, $ifVersion: String) {
  configureInput(id: $id, input: $input, ifVersion: $ifVersion) {
    ... on Input {
      id
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}`) as unknown as TypedDocumentString<ConfigureInputMutation, ConfigureInputMutationVariables>;
export const PressDemoButtonDocument = new TypedDocumentString(`
    mutation PressDemoButton($id: ID!, $press: Press!) {
  pressDemoButton(id: $id, press: $press) {
    ... on Input {
      id
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}`) as unknown as TypedDocumentString<PressDemoButtonMutation, PressDemoButtonMutationVariables>;
export const CreateInterlockDocument = new TypedDocumentString(`
    mutation CreateInterlock($input: InterlockInput!) {
  createInterlock(input: $input) {
    ... on Interlock {
      id
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}`) as unknown as TypedDocumentString<CreateInterlockMutation, CreateInterlockMutationVariables>;
export const UpdateInterlockDocument = new TypedDocumentString(`
    mutation UpdateInterlock($id: ID!, $input: InterlockInput!, $ifVersion: String) {
  updateInterlock(id: $id, input: $input, ifVersion: $ifVersion) {
    ... on Interlock {
      id
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}`) as unknown as TypedDocumentString<UpdateInterlockMutation, UpdateInterlockMutationVariables>;
export const DeleteInterlockDocument = new TypedDocumentString(`
    mutation DeleteInterlock($id: ID!) {
  deleteInterlock(id: $id) {
    ... on Deleted {
      id
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}`) as unknown as TypedDocumentString<DeleteInterlockMutation, DeleteInterlockMutationVariables>;
export const StoredInterlocksDocument = new TypedDocumentString(`
    query StoredInterlocks {
  interlocks {
    id
    version
    name
    relayIds
    mode
    deadTimeSeconds
  }
}
    `) as unknown as TypedDocumentString<StoredInterlocksQuery, StoredInterlocksQueryVariables>;
export const ActionLinksDocument = new TypedDocumentString(`
    subscription ActionLinks {
  links: actionLinksChanged {
    id
    name
    actsOnGet
    createdAt
    expiresAt
    lastUsedAt
    problem
    action {
      ...Action
    }
  }
}
    fragment Action on Action {
  set {
    id
    state
    forSeconds
  }
  toggle
  runScene
  cover {
    id
    command
    position
  }
  thermostat {
    id
    target
    enabled
    thermostat {
      sensor {
        unit
        decimals
      }
    }
  }
  notify
  scene {
    name: distinctName
  }
}`) as unknown as TypedDocumentString<ActionLinksSubscription, ActionLinksSubscriptionVariables>;
export const CreateActionLinkDocument = new TypedDocumentString(`
    mutation CreateActionLink($input: ActionLinkInput!) {
  createActionLink(input: $input) {
    ... on CreatedActionLink {
      url
      link {
        name
        actsOnGet
        expiresAt
        problem
        action {
          ...Action
        }
      }
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}
fragment Action on Action {
  set {
    id
    state
    forSeconds
  }
  toggle
  runScene
  cover {
    id
    command
    position
  }
  thermostat {
    id
    target
    enabled
    thermostat {
      sensor {
        unit
        decimals
      }
    }
  }
  notify
  scene {
    name: distinctName
  }
}`) as unknown as TypedDocumentString<CreateActionLinkMutation, CreateActionLinkMutationVariables>;
export const RevokeActionLinkDocument = new TypedDocumentString(`
    mutation RevokeActionLink($id: ID!) {
  revokeActionLink(id: $id) {
    ... on Deleted {
      id
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}`) as unknown as TypedDocumentString<RevokeActionLinkMutation, RevokeActionLinkMutationVariables>;
export const ProblemDetailsDocument = new TypedDocumentString(`
    subscription ProblemDetails {
  problemsChanged {
    id
    kind
    since
    summary
    advice
    subjectId
    relayId
    dismissible
  }
}
    `) as unknown as TypedDocumentString<ProblemDetailsSubscription, ProblemDetailsSubscriptionVariables>;
export const DismissProblemDocument = new TypedDocumentString(`
    mutation DismissProblem($id: ID!) {
  dismissProblem(id: $id) {
    ... on Deleted {
      id
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}`) as unknown as TypedDocumentString<DismissProblemMutation, DismissProblemMutationVariables>;
export const PumpsDocument = new TypedDocumentString(`
    query Pumps {
  pumps {
    ...Pump
  }
}
    fragment Pump on Pump {
  id
  version
  name
  relayId
  zoneIds
  startAfterSeconds
  stopBeforeSeconds
  problem
  keptOffBecause
}`) as unknown as TypedDocumentString<PumpsQuery, PumpsQueryVariables>;
export const PumpProblemDocument = new TypedDocumentString(`
    query PumpProblem($relayId: ID!, $zoneIds: [ID!]!, $stopBeforeSeconds: Float!) {
  previewPumpProblem(
    relayId: $relayId
    zoneIds: $zoneIds
    stopBeforeSeconds: $stopBeforeSeconds
  )
}
    `) as unknown as TypedDocumentString<PumpProblemQuery, PumpProblemQueryVariables>;
export const CreatePumpDocument = new TypedDocumentString(`
    mutation CreatePump($input: PumpInput!) {
  createPump(input: $input) {
    ... on Pump {
      id
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}`) as unknown as TypedDocumentString<CreatePumpMutation, CreatePumpMutationVariables>;
export const UpdatePumpDocument = new TypedDocumentString(`
    mutation UpdatePump($id: ID!, $input: PumpInput!, $ifVersion: String) {
  updatePump(id: $id, input: $input, ifVersion: $ifVersion) {
    ... on Pump {
      id
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}`) as unknown as TypedDocumentString<UpdatePumpMutation, UpdatePumpMutationVariables>;
export const DeletePumpDocument = new TypedDocumentString(`
    mutation DeletePump($id: ID!) {
  deletePump(id: $id) {
    ... on Deleted {
      id
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}`) as unknown as TypedDocumentString<DeletePumpMutation, DeletePumpMutationVariables>;
export const ConfigureRelayDocument = new TypedDocumentString(`
    mutation ConfigureRelay($id: ID!, $input: RelaySettingsInput!, $ifVersion: String) {
  configureRelay(id: $id, input: $input, ifVersion: $ifVersion) {
    ...Relay
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}
fragment Relay on Relay {
  id
  channel
  label
  state
  stale
  lastKnownState
  changedAt
  revision
  canSwitch
  coveredByAllOn: coveredByAll(state: ON)
  coveredByAllOff: coveredByAll(state: OFF)
  board {
    id
  }
  timer {
    endsAt
    endState
    heldByBoard
    mayEndEarly
    latestEnd
  }
  owner {
    kind
    id
    name
    enabled
  }
  restsUntil
  comesOnAt
  heldOffBy {
    name
  }
  pendingOff {
    sceneName
  }
  nextRun {
    at
    state
    forSeconds
    schedule {
      name
    }
  }
  settings {
    maxOnSeconds
    pulseSeconds
    restSeconds
    restore
    protected
    inverted
    hidden
    favourite
    proof {
      shows {
        id
        state
        above
        below
        heldForSeconds
      }
      withinSeconds
      switchOff
    }
    litresPerMinute
    watts
    icon
    group
    homeAssistantType
  }
}`) as unknown as TypedDocumentString<ConfigureRelayMutation, ConfigureRelayMutationVariables>;
export const StoredRelayDocument = new TypedDocumentString(`
    query StoredRelay($id: ID!) {
  relay(id: $id) {
    ...Relay
    version
  }
}
    fragment Relay on Relay {
  id
  channel
  label
  state
  stale
  lastKnownState
  changedAt
  revision
  canSwitch
  coveredByAllOn: coveredByAll(state: ON)
  coveredByAllOff: coveredByAll(state: OFF)
  board {
    id
  }
  timer {
    endsAt
    endState
    heldByBoard
    mayEndEarly
    latestEnd
  }
  owner {
    kind
    id
    name
    enabled
  }
  restsUntil
  comesOnAt
  heldOffBy {
    name
  }
  pendingOff {
    sceneName
  }
  nextRun {
    at
    state
    forSeconds
    schedule {
      name
    }
  }
  settings {
    maxOnSeconds
    pulseSeconds
    restSeconds
    restore
    protected
    inverted
    hidden
    favourite
    proof {
      shows {
        id
        state
        above
        below
        heldForSeconds
      }
      withinSeconds
      switchOff
    }
    litresPerMinute
    watts
    icon
    group
    homeAssistantType
  }
}`) as unknown as TypedDocumentString<StoredRelayQuery, StoredRelayQueryVariables>;
export const UsesMqttDocument = new TypedDocumentString(`
    query UsesMqtt {
  server {
    mqtt
  }
}
    `) as unknown as TypedDocumentString<UsesMqttQuery, UsesMqttQueryVariables>;
export const SetRelayDocument = new TypedDocumentString(`
    mutation SetRelay($id: ID!, $state: SwitchState!, $forSeconds: Float) {
  setRelay(id: $id, state: $state, forSeconds: $forSeconds) {
    ...Relay
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}
fragment Relay on Relay {
  id
  channel
  label
  state
  stale
  lastKnownState
  changedAt
  revision
  canSwitch
  coveredByAllOn: coveredByAll(state: ON)
  coveredByAllOff: coveredByAll(state: OFF)
  board {
    id
  }
  timer {
    endsAt
    endState
    heldByBoard
    mayEndEarly
    latestEnd
  }
  owner {
    kind
    id
    name
    enabled
  }
  restsUntil
  comesOnAt
  heldOffBy {
    name
  }
  pendingOff {
    sceneName
  }
  nextRun {
    at
    state
    forSeconds
    schedule {
      name
    }
  }
  settings {
    maxOnSeconds
    pulseSeconds
    restSeconds
    restore
    protected
    inverted
    hidden
    favourite
    proof {
      shows {
        id
        state
        above
        below
        heldForSeconds
      }
      withinSeconds
      switchOff
    }
    litresPerMinute
    watts
    icon
    group
    homeAssistantType
  }
}`) as unknown as TypedDocumentString<SetRelayMutation, SetRelayMutationVariables>;
export const SetRelayLabelDocument = new TypedDocumentString(`
    mutation SetRelayLabel($id: ID!, $label: String) {
  setRelayLabel(id: $id, label: $label) {
    ...Relay
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}
fragment Relay on Relay {
  id
  channel
  label
  state
  stale
  lastKnownState
  changedAt
  revision
  canSwitch
  coveredByAllOn: coveredByAll(state: ON)
  coveredByAllOff: coveredByAll(state: OFF)
  board {
    id
  }
  timer {
    endsAt
    endState
    heldByBoard
    mayEndEarly
    latestEnd
  }
  owner {
    kind
    id
    name
    enabled
  }
  restsUntil
  comesOnAt
  heldOffBy {
    name
  }
  pendingOff {
    sceneName
  }
  nextRun {
    at
    state
    forSeconds
    schedule {
      name
    }
  }
  settings {
    maxOnSeconds
    pulseSeconds
    restSeconds
    restore
    protected
    inverted
    hidden
    favourite
    proof {
      shows {
        id
        state
        above
        below
        heldForSeconds
      }
      withinSeconds
      switchOff
    }
    litresPerMinute
    watts
    icon
    group
    homeAssistantType
  }
}`) as unknown as TypedDocumentString<SetRelayLabelMutation, SetRelayLabelMutationVariables>;
export const AddTimeDocument = new TypedDocumentString(`
    mutation AddTime($id: ID!, $seconds: Float!) {
  addTime(id: $id, seconds: $seconds) {
    ...Relay
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}
fragment Relay on Relay {
  id
  channel
  label
  state
  stale
  lastKnownState
  changedAt
  revision
  canSwitch
  coveredByAllOn: coveredByAll(state: ON)
  coveredByAllOff: coveredByAll(state: OFF)
  board {
    id
  }
  timer {
    endsAt
    endState
    heldByBoard
    mayEndEarly
    latestEnd
  }
  owner {
    kind
    id
    name
    enabled
  }
  restsUntil
  comesOnAt
  heldOffBy {
    name
  }
  pendingOff {
    sceneName
  }
  nextRun {
    at
    state
    forSeconds
    schedule {
      name
    }
  }
  settings {
    maxOnSeconds
    pulseSeconds
    restSeconds
    restore
    protected
    inverted
    hidden
    favourite
    proof {
      shows {
        id
        state
        above
        below
        heldForSeconds
      }
      withinSeconds
      switchOff
    }
    litresPerMinute
    watts
    icon
    group
    homeAssistantType
  }
}`) as unknown as TypedDocumentString<AddTimeMutation, AddTimeMutationVariables>;
export const RulesChangedDocument = new TypedDocumentString(`
    subscription RulesChanged {
  rulesChanged {
    ...Rule
  }
}
    fragment Outcome on RunOutcome {
  at
  result
  message
}
fragment Action on Action {
  set {
    id
    state
    forSeconds
  }
  toggle
  runScene
  cover {
    id
    command
    position
  }
  thermostat {
    id
    target
    enabled
    thermostat {
      sensor {
        unit
        decimals
      }
    }
  }
  notify
  scene {
    name: distinctName
  }
}
fragment Condition on Condition {
  id
  state
  above
  below
  heldForSeconds
}
fragment Rule on Rule {
  id
  version
  name
  enabled
  problem
  attempts
  lastRunAt
  lastOutcome {
    ...Outcome
  }
  trigger {
    becomes {
      ...Condition
    }
    changes
    pressed {
      id
      press
    }
    powerBack
    unreachable {
      targets
      everySeconds
      failures
      graceSeconds
      maxAttempts
    }
  }
  alsoOnFirstReading
  between {
    from {
      ...When
    }
    until {
      ...When
    }
  }
  conditions {
    ...Condition
  }
  action {
    ...Action
  }
}
fragment When on When {
  daily {
    time
    weekdays
  }
  sun {
    event
    offsetMinutes
    weekdays
  }
  cron
  once
  everyDays
  startingOn
  season {
    from
    to
  }
}`) as unknown as TypedDocumentString<RulesChangedSubscription, RulesChangedSubscriptionVariables>;
export const StoredRulesDocument = new TypedDocumentString(`
    query StoredRules {
  rules {
    ...Rule
  }
}
    fragment Outcome on RunOutcome {
  at
  result
  message
}
fragment Action on Action {
  set {
    id
    state
    forSeconds
  }
  toggle
  runScene
  cover {
    id
    command
    position
  }
  thermostat {
    id
    target
    enabled
    thermostat {
      sensor {
        unit
        decimals
      }
    }
  }
  notify
  scene {
    name: distinctName
  }
}
fragment Condition on Condition {
  id
  state
  above
  below
  heldForSeconds
}
fragment Rule on Rule {
  id
  version
  name
  enabled
  problem
  attempts
  lastRunAt
  lastOutcome {
    ...Outcome
  }
  trigger {
    becomes {
      ...Condition
    }
    changes
    pressed {
      id
      press
    }
    powerBack
    unreachable {
      targets
      everySeconds
      failures
      graceSeconds
      maxAttempts
    }
  }
  alsoOnFirstReading
  between {
    from {
      ...When
    }
    until {
      ...When
    }
  }
  conditions {
    ...Condition
  }
  action {
    ...Action
  }
}
fragment When on When {
  daily {
    time
    weekdays
  }
  sun {
    event
    offsetMinutes
    weekdays
  }
  cron
  once
  everyDays
  startingOn
  season {
    from
    to
  }
}`) as unknown as TypedDocumentString<StoredRulesQuery, StoredRulesQueryVariables>;
export const CreateRuleDocument = new TypedDocumentString(`
    mutation CreateRule($input: RuleInput!) {
  createRule(input: $input) {
    ... on Rule {
      id
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}`) as unknown as TypedDocumentString<CreateRuleMutation, CreateRuleMutationVariables>;
export const UpdateRuleDocument = new TypedDocumentString(`
    mutation UpdateRule($id: ID!, $input: RuleInput!, $ifVersion: String) {
  updateRule(id: $id, input: $input, ifVersion: $ifVersion) {
    ... on Rule {
      id
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}`) as unknown as TypedDocumentString<UpdateRuleMutation, UpdateRuleMutationVariables>;
export const DeleteRuleDocument = new TypedDocumentString(`
    mutation DeleteRule($id: ID!) {
  deleteRule(id: $id) {
    ... on Deleted {
      id
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}`) as unknown as TypedDocumentString<DeleteRuleMutation, DeleteRuleMutationVariables>;
export const SavedSceneDocument = new TypedDocumentString(`
    query SavedScene($id: ID!) {
  scene(id: $id) {
    ...SavedScene
  }
}
    fragment SavedScene on Scene {
  id
  version
  name
  problem
  warning
  watering {
    maxCycleSeconds
    soakSeconds
  }
  steps {
    relayId
    state
    forSeconds
    waitSeconds
  }
  covers {
    id
    command
    position
  }
}`) as unknown as TypedDocumentString<SavedSceneQuery, SavedSceneQueryVariables>;
export const SceneOutcomesDocument = new TypedDocumentString(`
    subscription SceneOutcomes {
  scenesChanged {
    id
    lastOutcome {
      ...Outcome
    }
  }
}
    fragment Outcome on RunOutcome {
  at
  result
  message
}`) as unknown as TypedDocumentString<SceneOutcomesSubscription, SceneOutcomesSubscriptionVariables>;
export const PreviewSceneDocument = new TypedDocumentString(`
    query PreviewScene($steps: [StepInput!]!, $watering: WateringInput) {
  previewScene(steps: $steps, watering: $watering) {
    ... on PreviewedScene {
      durationSeconds
      budgetPercent
      problem
    }
  }
}
    `) as unknown as TypedDocumentString<PreviewSceneQuery, PreviewSceneQueryVariables>;
export const RunSceneDocument = new TypedDocumentString(`
    mutation RunScene($id: ID!) {
  runScene(id: $id) {
    ... on Scene {
      id
      lastOutcome {
        ...Outcome
      }
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}
fragment Outcome on RunOutcome {
  at
  result
  message
}`) as unknown as TypedDocumentString<RunSceneMutation, RunSceneMutationVariables>;
export const StopSceneDocument = new TypedDocumentString(`
    mutation StopScene($id: ID!) {
  stopScene(id: $id) {
    ... on Scene {
      id
      lastOutcome {
        ...Outcome
      }
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}
fragment Outcome on RunOutcome {
  at
  result
  message
}`) as unknown as TypedDocumentString<StopSceneMutation, StopSceneMutationVariables>;
export const CreateSceneDocument = new TypedDocumentString(`
    mutation CreateScene($input: SceneInput!) {
  createScene(input: $input) {
    ... on Scene {
      id
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}`) as unknown as TypedDocumentString<CreateSceneMutation, CreateSceneMutationVariables>;
export const UpdateSceneDocument = new TypedDocumentString(`
    mutation UpdateScene($id: ID!, $input: SceneInput!, $ifVersion: String) {
  updateScene(id: $id, input: $input, ifVersion: $ifVersion) {
    ... on Scene {
      id
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}`) as unknown as TypedDocumentString<UpdateSceneMutation, UpdateSceneMutationVariables>;
export const DeleteSceneDocument = new TypedDocumentString(`
    mutation DeleteScene($id: ID!) {
  deleteScene(id: $id) {
    ... on Deleted {
      id
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}`) as unknown as TypedDocumentString<DeleteSceneMutation, DeleteSceneMutationVariables>;
export const SchedulesChangedDocument = new TypedDocumentString(`
    subscription SchedulesChanged {
  schedulesChanged {
    ...Schedule
  }
}
    fragment Outcome on RunOutcome {
  at
  result
  message
}
fragment Action on Action {
  set {
    id
    state
    forSeconds
  }
  toggle
  runScene
  cover {
    id
    command
    position
  }
  thermostat {
    id
    target
    enabled
    thermostat {
      sensor {
        unit
        decimals
      }
    }
  }
  notify
  scene {
    name: distinctName
  }
}
fragment Condition on Condition {
  id
  state
  above
  below
  heldForSeconds
}
fragment When on When {
  daily {
    time
    weekdays
  }
  sun {
    event
    offsetMinutes
    weekdays
  }
  cron
  once
  everyDays
  startingOn
  season {
    from
    to
  }
}
fragment Schedule on Schedule {
  id
  version
  name
  enabled
  problem
  warning
  pausable
  paused
  pausedUntil
  coveredByRainDelay
  lastOutcome {
    ...Outcome
  }
  nextRuns
  nextWatering {
    startsAt
  }
  when {
    ...When
  }
  until {
    ...When
  }
  conditions {
    ...Condition
  }
  action {
    ...Action
  }
}`) as unknown as TypedDocumentString<SchedulesChangedSubscription, SchedulesChangedSubscriptionVariables>;
export const WeekDocument = new TypedDocumentString(`
    subscription Week($before: DateTime!, $count: Int!) {
  schedulesChanged {
    ...Schedule
    runs: nextRuns(before: $before, count: $count)
    openings: nextOpenings(before: $before, count: 28) {
      from
      until
    }
  }
}
    fragment Outcome on RunOutcome {
  at
  result
  message
}
fragment Action on Action {
  set {
    id
    state
    forSeconds
  }
  toggle
  runScene
  cover {
    id
    command
    position
  }
  thermostat {
    id
    target
    enabled
    thermostat {
      sensor {
        unit
        decimals
      }
    }
  }
  notify
  scene {
    name: distinctName
  }
}
fragment Condition on Condition {
  id
  state
  above
  below
  heldForSeconds
}
fragment When on When {
  daily {
    time
    weekdays
  }
  sun {
    event
    offsetMinutes
    weekdays
  }
  cron
  once
  everyDays
  startingOn
  season {
    from
    to
  }
}
fragment Schedule on Schedule {
  id
  version
  name
  enabled
  problem
  warning
  pausable
  paused
  pausedUntil
  coveredByRainDelay
  lastOutcome {
    ...Outcome
  }
  nextRuns
  nextWatering {
    startsAt
  }
  when {
    ...When
  }
  until {
    ...When
  }
  conditions {
    ...Condition
  }
  action {
    ...Action
  }
}`) as unknown as TypedDocumentString<WeekSubscription, WeekSubscriptionVariables>;
export const StoredSchedulesDocument = new TypedDocumentString(`
    query StoredSchedules {
  schedules {
    ...Schedule
  }
}
    fragment Outcome on RunOutcome {
  at
  result
  message
}
fragment Action on Action {
  set {
    id
    state
    forSeconds
  }
  toggle
  runScene
  cover {
    id
    command
    position
  }
  thermostat {
    id
    target
    enabled
    thermostat {
      sensor {
        unit
        decimals
      }
    }
  }
  notify
  scene {
    name: distinctName
  }
}
fragment Condition on Condition {
  id
  state
  above
  below
  heldForSeconds
}
fragment When on When {
  daily {
    time
    weekdays
  }
  sun {
    event
    offsetMinutes
    weekdays
  }
  cron
  once
  everyDays
  startingOn
  season {
    from
    to
  }
}
fragment Schedule on Schedule {
  id
  version
  name
  enabled
  problem
  warning
  pausable
  paused
  pausedUntil
  coveredByRainDelay
  lastOutcome {
    ...Outcome
  }
  nextRuns
  nextWatering {
    startsAt
  }
  when {
    ...When
  }
  until {
    ...When
  }
  conditions {
    ...Condition
  }
  action {
    ...Action
  }
}`) as unknown as TypedDocumentString<StoredSchedulesQuery, StoredSchedulesQueryVariables>;
export const PreviewRunsDocument = new TypedDocumentString(`
    query PreviewRuns($when: WhenInput!, $until: WhenInput) {
  previewRuns(when: $when, until: $until, count: 3) {
    ... on PreviewedRuns {
      runs
      openings {
        until
      }
      isOpen
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}`) as unknown as TypedDocumentString<PreviewRunsQuery, PreviewRunsQueryVariables>;
export const SetRainDelayDocument = new TypedDocumentString(`
    mutation SetRainDelay($until: DateTime!) {
  setRainDelay(until: $until) {
    ... on PausedSchedules {
      schedules {
        id
      }
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}`) as unknown as TypedDocumentString<SetRainDelayMutation, SetRainDelayMutationVariables>;
export const SetRainDelayCoverDocument = new TypedDocumentString(`
    mutation SetRainDelayCover($id: ID!, $covered: Boolean!) {
  setRainDelayCover(id: $id, covered: $covered) {
    ... on Schedule {
      id
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}`) as unknown as TypedDocumentString<SetRainDelayCoverMutation, SetRainDelayCoverMutationVariables>;
export const ResumeSchedulesDocument = new TypedDocumentString(`
    mutation ResumeSchedules($ids: [ID!]!) {
  pauseSchedules(ids: $ids) {
    ... on PausedSchedules {
      schedules {
        id
        paused
      }
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}`) as unknown as TypedDocumentString<ResumeSchedulesMutation, ResumeSchedulesMutationVariables>;
export const CreateScheduleDocument = new TypedDocumentString(`
    mutation CreateSchedule($input: ScheduleInput!) {
  createSchedule(input: $input) {
    ... on Schedule {
      id
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}`) as unknown as TypedDocumentString<CreateScheduleMutation, CreateScheduleMutationVariables>;
export const UpdateScheduleDocument = new TypedDocumentString(`
    mutation UpdateSchedule($id: ID!, $input: ScheduleInput!, $ifVersion: String) {
  updateSchedule(id: $id, input: $input, ifVersion: $ifVersion) {
    ... on Schedule {
      id
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}`) as unknown as TypedDocumentString<UpdateScheduleMutation, UpdateScheduleMutationVariables>;
export const DeleteScheduleDocument = new TypedDocumentString(`
    mutation DeleteSchedule($id: ID!) {
  deleteSchedule(id: $id) {
    ... on Deleted {
      id
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}`) as unknown as TypedDocumentString<DeleteScheduleMutation, DeleteScheduleMutationVariables>;
export const SensorListChangedDocument = new TypedDocumentString(`
    subscription SensorListChanged {
  sensorListChanged {
    complete
    sensors {
      ...Sensor
    }
  }
}
    fragment SensorOutline on Sensor {
  id
  label
  kind
  unit
  decimals
  group
  hidden
  board {
    id
  }
}
fragment Sensor on Sensor {
  ...SensorOutline
  value
  readAt
  version
}`) as unknown as TypedDocumentString<SensorListChangedSubscription, SensorListChangedSubscriptionVariables>;
export const StoredSensorsDocument = new TypedDocumentString(`
    query StoredSensors {
  sensors {
    ...Sensor
  }
}
    fragment SensorOutline on Sensor {
  id
  label
  kind
  unit
  decimals
  group
  hidden
  board {
    id
  }
}
fragment Sensor on Sensor {
  ...SensorOutline
  value
  readAt
  version
}`) as unknown as TypedDocumentString<StoredSensorsQuery, StoredSensorsQueryVariables>;
export const SamplesDocument = new TypedDocumentString(`
    query Samples($sensorId: ID!, $since: DateTime!, $until: DateTime, $atMost: Int!) {
  samples(sensorId: $sensorId, since: $since, until: $until, atMost: $atMost) {
    ...Sample
  }
}
    fragment Sample on Sample {
  at
  until
  min
  mean
  max
}`) as unknown as TypedDocumentString<SamplesQuery, SamplesQueryVariables>;
export const TrendsDocument = new TypedDocumentString(`
    query Trends($sensorIds: [ID!]!) {
  trends(sensorIds: $sensorIds) {
    sensorId
    samples {
      ...Sample
    }
  }
}
    fragment Sample on Sample {
  at
  until
  min
  mean
  max
}`) as unknown as TypedDocumentString<TrendsQuery, TrendsQueryVariables>;
export const ConfigureSensorDocument = new TypedDocumentString(`
    mutation ConfigureSensor($id: ID!, $input: SensorSettingsInput!, $ifVersion: String) {
  configureSensor(id: $id, input: $input, ifVersion: $ifVersion) {
    ... on Sensor {
      id
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}`) as unknown as TypedDocumentString<ConfigureSensorMutation, ConfigureSensorMutationVariables>;
export const SiteDocument = new TypedDocumentString(`
    query Site {
  server {
    ...Site
  }
}
    fragment Site on Server {
  name
  timeZone
  site {
    latitude
    longitude
    timeZoneChosen
    nameSource
    timeZoneSource
    locationSource
  }
}`) as unknown as TypedDocumentString<SiteQuery, SiteQueryVariables>;
export const ConfigureSiteDocument = new TypedDocumentString(`
    mutation ConfigureSite($input: SiteInput!) {
  configureSite(input: $input) {
    ... on Server {
      name
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}`) as unknown as TypedDocumentString<ConfigureSiteMutation, ConfigureSiteMutationVariables>;
export const ThermostatTilesDocument = new TypedDocumentString(`
    subscription ThermostatTiles {
  thermostatsChanged {
    ...Thermostat
  }
}
    fragment Thermostat on Thermostat {
  id
  version
  name
  sensorId
  relayId
  mode
  target
  hysteresis
  failSafeSeconds
  enabled
  state
  value
  waitReason
  problem
  sensor {
    kind
    unit
    decimals
  }
}`) as unknown as TypedDocumentString<ThermostatTilesSubscription, ThermostatTilesSubscriptionVariables>;
export const ThermostatDetailsDocument = new TypedDocumentString(`
    subscription ThermostatDetails {
  thermostatsChanged {
    ...Thermostat
  }
}
    fragment Thermostat on Thermostat {
  id
  version
  name
  sensorId
  relayId
  mode
  target
  hysteresis
  failSafeSeconds
  enabled
  state
  value
  waitReason
  problem
  sensor {
    kind
    unit
    decimals
  }
}`) as unknown as TypedDocumentString<ThermostatDetailsSubscription, ThermostatDetailsSubscriptionVariables>;
export const StoredThermostatsDocument = new TypedDocumentString(`
    query StoredThermostats {
  thermostats {
    ...Thermostat
  }
}
    fragment Thermostat on Thermostat {
  id
  version
  name
  sensorId
  relayId
  mode
  target
  hysteresis
  failSafeSeconds
  enabled
  state
  value
  waitReason
  problem
  sensor {
    kind
    unit
    decimals
  }
}`) as unknown as TypedDocumentString<StoredThermostatsQuery, StoredThermostatsQueryVariables>;
export const SetThermostatDocument = new TypedDocumentString(`
    mutation SetThermostat($id: ID!, $target: Float, $enabled: Boolean) {
  setThermostat(id: $id, target: $target, enabled: $enabled) {
    ... on Thermostat {
      state
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}`) as unknown as TypedDocumentString<SetThermostatMutation, SetThermostatMutationVariables>;
export const CreateThermostatDocument = new TypedDocumentString(`
    mutation CreateThermostat($input: ThermostatInput!) {
  createThermostat(input: $input) {
    ... on Thermostat {
      id
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}`) as unknown as TypedDocumentString<CreateThermostatMutation, CreateThermostatMutationVariables>;
export const UpdateThermostatDocument = new TypedDocumentString(`
    mutation UpdateThermostat($id: ID!, $input: ThermostatInput!, $ifVersion: String) {
  updateThermostat(id: $id, input: $input, ifVersion: $ifVersion) {
    ... on Thermostat {
      id
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}`) as unknown as TypedDocumentString<UpdateThermostatMutation, UpdateThermostatMutationVariables>;
export const DeleteThermostatDocument = new TypedDocumentString(`
    mutation DeleteThermostat($id: ID!) {
  deleteThermostat(id: $id) {
    ... on Deleted {
      id
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}`) as unknown as TypedDocumentString<DeleteThermostatMutation, DeleteThermostatMutationVariables>;
export const UsageDocument = new TypedDocumentString(`
    query Usage($since: DateTime!, $until: DateTime!, $by: Period!, $relayId: ID) {
  usage(since: $since, until: $until, by: $by, relayId: $relayId) {
    relayId
    from
    onSeconds
    unknownSeconds
    starts
    litres
    kilowattHours
  }
}
    `) as unknown as TypedDocumentString<UsageQuery, UsageQueryVariables>;
export const WateringQueueDocument = new TypedDocumentString(`
    subscription WateringQueue {
  runningScenesChanged {
    id
    run {
      watering {
        budgetPercent
        zones {
          relayId
          opened
          opensAt
          closesAt
          cyclesLeft
        }
      }
    }
  }
}
    `) as unknown as TypedDocumentString<WateringQueueSubscription, WateringQueueSubscriptionVariables>;
export const PlannedWateringsDocument = new TypedDocumentString(`
    subscription PlannedWaterings($before: DateTime!) {
  plannedWateringsChanged(before: $before) {
    scheduleId
    dueAt
    startsAt
    endsAt
    budgetPercent
    leftOutBecause
  }
}
    `) as unknown as TypedDocumentString<PlannedWateringsSubscription, PlannedWateringsSubscriptionVariables>;
export const WaterBudgetDocument = new TypedDocumentString(`
    query WaterBudget {
  waterBudget {
    percentByMonth
    version
  }
}
    `) as unknown as TypedDocumentString<WaterBudgetQuery, WaterBudgetQueryVariables>;
export const SetWaterBudgetDocument = new TypedDocumentString(`
    mutation SetWaterBudget($percentByMonth: [Int!]!, $ifVersion: String) {
  setWaterBudget(percentByMonth: $percentByMonth, ifVersion: $ifVersion) {
    ... on WaterBudget {
      version
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}`) as unknown as TypedDocumentString<SetWaterBudgetMutation, SetWaterBudgetMutationVariables>;
export const SkipZoneDocument = new TypedDocumentString(`
    mutation SkipZone($sceneId: ID!, $relayId: ID!) {
  skipZone(sceneId: $sceneId, relayId: $relayId) {
    ... on Scene {
      id
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}`) as unknown as TypedDocumentString<SkipZoneMutation, SkipZoneMutationVariables>;
export const StopWateringsDocument = new TypedDocumentString(`
    mutation StopWaterings {
  stopWaterings {
    ... on StoppedWaterings {
      sceneIds
    }
    ...Failure
  }
}
    fragment Failure on Error {
  errorType: __typename
  message
  ... on NotFound {
    noun
    namedIn: field
  }
  ... on InvalidInput {
    field
  }
}`) as unknown as TypedDocumentString<StopWateringsMutation, StopWateringsMutationVariables>;