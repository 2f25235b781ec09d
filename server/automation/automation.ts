import type {
  DescribedOwner,
  Opening,
  PlannedRun,
  PreviewedRuns,
  Rule,
  RuleInput,
  Scene,
  SceneDraft,
  ScenePreview,
  Schedule,
  ScheduleInput,
  Step,
  WhenInput,
} from '../domain/automation.ts';
import type { EditConflict, InvalidInput, Result, Saved } from '../domain/failures.ts';
import type { RelayId } from '../domain/ids.ts';
import type { ButtonPress } from '../domain/press.ts';
import type { Caller } from '../domain/relay.ts';
import type { SensorId } from '../domain/sensor.ts';
import type { IfVersion } from '../domain/version.ts';
import type { PlannedWatering, WaterBudget, Watering } from '../domain/watering.ts';
import type { Listenable } from '../util/signal.ts';
import type { ActionLinks } from './links/action-links.ts';
import type { OutcomeReport } from './outcomes.ts';
import type { Reach } from './references.ts';
import type { Ran, RunFailure } from './scenes/scenes.ts';

export type { ActionLinks, OutcomeReport };

/**
 * Scenes, schedules and rules. A caller who is limited to some relays finds only those that name no other.
 * Saving without an id makes a new one.
 */
export interface Automation {
  scenes(reach: Reach): Scene[];
  scene(id: string, reach: Reach): Scene | null;
  /** Of all scenes, oldest first, for a fraction of the cost of `scenes`. */
  sceneNames(): { id: string; name: string }[];
  saveScene(id: string | null, input: SceneDraft, caller: Caller, ifVersion?: IfVersion): Saved<Scene, EditConflict>;
  deleteScene(id: string, caller: Caller): Saved<string>;
  runScene(id: string, caller: Caller): Ran;
  stopScene(id: string, caller: Caller): Ran;
  /** For a scene with these steps, whose relays need not exist. */
  previewScene(steps: readonly Step[], watering: Watering | null, reach: Reach): Result<ScenePreview, InvalidInput>;
  skipZone(sceneId: string, relayId: RelayId, caller: Caller): Ran;
  /** Answers with the ids of their scenes. */
  stopWaterings(caller: Caller): Promise<Result<string[], RunFailure>>;
  waterBudget(): WaterBudget;
  setWaterBudget(
    percentByMonth: readonly number[],
    caller: Caller,
    ifVersion?: IfVersion,
  ): Saved<WaterBudget, EditConflict>;
  /** The runs of the schedules whose scenes are waterings, in the order in which they fall due. */
  plannedWaterings(before: number, reach: Reach): PlannedWatering[];
  nextWatering(scheduleId: string): PlannedWatering | null;
  /** A scene's OFF for this relay has failed, and is tried again. The name is null for a limited caller. */
  pendingOff(relayId: RelayId, reach: Reach): { sceneName: string | null } | null;

  schedules(reach: Reach): Schedule[];
  schedule(id: string, reach: Reach): Schedule | null;
  saveSchedule(
    id: string | null,
    input: ScheduleInput,
    caller: Caller,
    ifVersion?: IfVersion,
  ): Saved<Schedule, EditConflict>;
  pauseSchedules(ids: readonly string[] | null, until: number | null, caller: Caller): Saved<Schedule[]>;
  /** Pauses the schedules that a rain delay covers, and answers those. */
  setRainDelay(until: number | null, caller: Caller): Saved<Schedule[]>;
  setRainDelayCover(id: string, covered: boolean | null, caller: Caller): Saved<Schedule>;
  deleteSchedule(id: string, caller: Caller): Saved<string>;
  nextRuns(
    scheduleId: string,
    count: number,
    after: number | null,
    before: number | null,
  ): Promise<Result<number[], InvalidInput>>;
  nextOpenings(scheduleId: string, count: number, before: number | null): Promise<Result<Opening[], InvalidInput>>;
  previewRuns(when: WhenInput, until: WhenInput | null, count: number): Promise<Result<PreviewedRuns, InvalidInput>>;
  nextRun(relayId: RelayId, reach: Reach): PlannedRun | null;

  rules(reach: Reach): Rule[];
  rule(id: string, reach: Reach): Rule | null;
  saveRule(id: string | null, input: RuleInput, caller: Caller, ifVersion?: IfVersion): Saved<Rule, EditConflict>;
  deleteRule(id: string, caller: Caller): Saved<string>;
  /** The guard that would switch this relay off again as soon as it came on. */
  heldOffBy(relayId: RelayId, reach: Reach): { name: string | null } | null;

  readonly links: ActionLinks;

  /** The enabled rules and schedules that need each sensor, such as `the rule "Freezer alarm"`. */
  sensorUsers(): Map<SensorId, string[]>;
  /** The scene, schedule or rule with this id. */
  owner(id: string): DescribedOwner | null;
  /** Every new `lastOutcome`. A scene that a schedule or a rule has run is reported for both. */
  readonly outcomes: Listenable<OutcomeReport>;
  /** Anything but the progress of a run. */
  readonly scenesChanged: Listenable<void>;
  /** A run has begun, moved on or ended. */
  readonly scenesProgressed: Listenable<void>;
  readonly schedulesChanged: Listenable<void>;
  readonly rulesChanged: Listenable<void>;
  /** Every press of a button, whether or not a rule uses it. */
  readonly pressed: Listenable<ButtonPress>;

  /** Once control has read the boards, ended overdue timers and restored. */
  start(): void;
  /** Before control, history and the database stop. */
  stop(): Promise<void>;
}
