import type { Automation } from '../../automation/automation.ts';
import type { Scene, ScenePreview, SceneProgress, Step } from '../../domain/automation.ts';
import type { Listenable } from '../../util/signal.ts';
import { anyOf, wholeValue } from '../feeds.ts';
import { builder } from './builder.ts';
import {
  type FieldCost,
  LOOKUP_WORK,
  lengthOf,
  ONE_VALUE,
  READS_A_SCENE,
  WORK_PER_STEP,
  workOfOneScene,
} from './cost.ts';
import { ALL_COVERS, CoverCommandInput, CoverCommandType } from './cover.ts';
import { LAST_OUTCOME } from './outcome.ts';
import { RelayType } from './refs.ts';
import { answer, DeleteResult, FOR_ADMINS, forbidden, resultUnion, SAVE_FAILURES, SWITCH_FAILURES } from './results.ts';
import { SwitchStateType } from './states.ts';
import { IF_VERSION, VERSION } from './version.ts';
import { WATERING, WateringInput, WateringProgressType, WateringType } from './watering-types.ts';

const NAME = 'What its button says.';
const STEPS = 'What it does, in order.';
const COVERS = 'What it tells blinds and doors as it starts. It does not wait for them to arrive.';
const RELAY = 'The relay to switch.';
const STATE = 'The state to put it in.';
const FOR_SECONDS = 'How long until the relay switches back, as in `setRelay`.';
const WAIT = "From this step's confirmation to the next step. At 0 the two go out together.";
const DURATION =
  'From its start until the last step has gone out and its timed runs have ended. For a watering, at this month’s budget.';
const SCENE = 'The scene.';

const WORK_PER_INTERLOCKED_RELAY = 0.05;
const ALL_SCENES: FieldCost = {
  items: ({ steps }) => steps.count,
  work: ({ steps }) => WORK_PER_STEP * steps.items,
  eachOnce: true,
};

const RELAYS_OF_A_RUN: FieldCost = { items: ({ steps, relays }) => Math.min(steps.longest, relays.items) };

const StepType = builder.objectRef<Step>('Step').implement({
  description: 'One switching in a scene.',
  fields: (t) => ({
    relayId: t.exposeID('relayId', { description: RELAY }),
    relay: t.field({
      type: RelayType,
      nullable: true,
      description: 'That relay, unless the settings no longer have it.',
      resolve: ({ relayId }, _, { view }) => view.relay(relayId),
    }),
    state: t.expose('state', { type: SwitchStateType, description: STATE }),
    forSeconds: t.exposeFloat('forSeconds', { nullable: true, description: FOR_SECONDS }),
    waitSeconds: t.exposeFloat('waitSeconds', { description: WAIT }),
  }),
});

const SceneRunType = builder.objectRef<SceneProgress>('SceneRun').implement({
  description: 'How far a scene has come. It runs until its last step is done and its timed runs have ended.',
  fields: (t) => ({
    step: t.exposeInt('step', { description: 'The latest step to go out, from 1. Of several at once, the first.' }),
    startedAt: t.expose('startedAt', {
      type: 'DateTime',
      description: 'When it began. For a watering in the queue, when it is expected to.',
    }),
    endsAt: t.expose('endsAt', { type: 'DateTime', description: 'When it is expected to be over.' }),
    steps: t.expose('steps', {
      type: [StepType],
      cost: { items: ({ steps }) => steps.longest },
      description: 'The steps that it began with, which an edit of the scene does not change.',
    }),
    stepCount: t.int({ description: 'How many those are.', resolve: ({ steps }) => steps.length }),
    relayIds: t.exposeIDList('relayIds', {
      cost: RELAYS_OF_A_RUN,
      description: 'The relays of those steps, each once.',
    }),
    toSwitchOn: t.exposeIDList('toSwitchOn', {
      cost: RELAYS_OF_A_RUN,
      description: 'Those that it is still going to switch on. An OFF from `setAllRelays` for one of them stops it.',
    }),
    edited: t.exposeBoolean('edited', { description: 'Whether the scene has been given other steps since it began.' }),
    stopping: t.exposeBoolean('stopping', {
      description: 'It has been stopped, and the end of one of its timed runs is not confirmed yet.',
    }),
    watering: t.expose('watering', {
      type: WateringProgressType,
      nullable: true,
      description: 'Its zones, if it began as a watering.',
    }),
    stoppedByAllOff: t.exposeBoolean('stoppedByAllOff', {
      description: 'Whether `setAllRelays(state: OFF)`, from you and for all boards, would stop it now.',
    }),
  }),
});

const PendingOffType = builder.objectRef<{ sceneName: string | null }>('PendingOff').implement({
  description: "A scene's OFF that is not confirmed. It is tried again until it is, also after a restart.",
  fields: (t) => ({
    sceneName: t.exposeString('sceneName', {
      nullable: true,
      description: 'The scene, which may have been deleted. Null for a token that is limited to some relays.',
    }),
  }),
});

builder.objectField(RelayType, 'pendingOff', (t) =>
  t.field({
    type: PendingOffType,
    nullable: true,
    description: 'Set while a scene is still trying to switch it off.',
    resolve: ({ id }, _, { automation, caller }) => automation.pendingOff(id, caller),
  }),
);

const FINDS_A_PROBLEM: FieldCost = {
  items: 1,
  work: (size) => workOfOneScene(size) + WORK_PER_INTERLOCKED_RELAY * size.interlocked.items,
};

export const SceneType = builder.objectRef<Scene>('Scene').implement({
  description: 'Switchings that are saved to be run with one tap, at once or one after another.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Given when it is created.' }),
    version: t.exposeString('version', { cost: READS_A_SCENE, description: VERSION }),
    name: t.exposeString('name', { description: NAME }),
    distinctName: t.exposeString('distinctName', {
      description: 'Its name, with a number such as "(2)" if another scene has the same. History uses it too.',
    }),
    isWatering: t.exposeBoolean('isWatering', {
      cost: READS_A_SCENE,
      description:
        'Whether it has `watering`, opens a relay with the icon `water` or `plant`, or runs plain relays in turn.',
    }),
    watering: t.expose('watering', { type: WateringType, nullable: true, description: 'Set if it is a watering.' }),
    queuedAt: t.int({
      nullable: true,
      description: 'Its place in the queue of waterings from 1, while it waits. It has a `run` meanwhile.',
      resolve: ({ run }) => run?.watering?.queuedAt,
    }),
    lastOutcome: t.expose('lastOutcome', LAST_OUTCOME),
    steps: t.expose('steps', { type: [StepType], cost: { items: lengthOf('steps') }, description: STEPS }),
    covers: t.field({
      type: [CoverCommandType],
      cost: ALL_COVERS,
      description: COVERS,
      resolve: ({ covers }) => covers ?? [],
    }),
    stepCount: t.int({ description: 'How many steps it has.', resolve: ({ steps }) => steps.length }),
    relayIds: t.exposeIDList('relayIds', {
      cost: { items: lengthOf('steps') },
      description: 'The relays that it switches, each once, in the order of their first steps.',
    }),
    switchesOn: t.exposeIDList('switchesOn', {
      cost: RELAYS_OF_A_RUN,
      description: 'Those of them that it switches on, also at the end of a power cycle.',
    }),
    durationSeconds: t.exposeFloat('durationSeconds', { description: DURATION }),
    run: t.expose('run', { type: SceneRunType, nullable: true, description: 'Its progress, while it runs.' }),
    problem: t.exposeString('problem', {
      cost: FINDS_A_PROBLEM,
      nullable: true,
      description: 'Why it cannot work as saved, or why a zone will not get all its water, if so.',
    }),
    warning: t.exposeString('warning', {
      cost: FINDS_A_PROBLEM,
      nullable: true,
      description: 'The same as `problem` if the scene runs all the same, as when a longest on-time cuts a zone short.',
    }),
  }),
});

const StepInput = builder.inputType('StepInput', {
  description: 'One switching in a scene.',
  fields: (t) => ({
    relayId: t.id({ required: true, description: RELAY }),
    state: t.field({ type: SwitchStateType, required: true, description: STATE }),
    forSeconds: t.float({ description: FOR_SECONDS }),
    waitSeconds: t.float({ required: true, defaultValue: 0, description: WAIT }),
  }),
});

const SceneInput = builder.inputType('SceneInput', {
  description: 'The whole of a scene.',
  fields: (t) => ({
    name: t.string({ required: true, description: NAME }),
    steps: t.field({ type: [StepInput], required: true, description: STEPS }),
    covers: t.field({
      type: [CoverCommandInput],
      description: `${COVERS} With any, it needs no step. An edit that leaves this out keeps them.`,
    }),
    watering: t.field({
      type: WateringInput,
      description: `${WATERING} Leave it out to keep what is stored, or give null for a plain scene.`,
    }),
  }),
});

const PreviewedSceneType = builder.objectRef<ScenePreview>('PreviewedScene').implement({
  description: 'What a scene with these steps would be like.',
  fields: (t) => ({
    durationSeconds: t.exposeFloat('durationSeconds', { description: DURATION }),
    budgetPercent: t.exposeInt('budgetPercent', {
      nullable: true,
      description: "For a watering, this month's water budget.",
    }),
    problem: t.exposeString('problem', {
      nullable: true,
      description: 'For a watering, why a zone would not get its water.',
    }),
  }),
});

const PreviewSceneResult = resultUnion(
  'PreviewSceneResult',
  PreviewedSceneType,
  ['InvalidInput'],
  'The preview, or what is wrong with the number of steps or with their times.',
);

const SaveSceneResult = resultUnion(
  'SaveSceneResult',
  SceneType,
  [...SAVE_FAILURES, 'EditConflict'],
  'The saved scene, or why not.',
);

export const RunSceneResult = resultUnion(
  'RunSceneResult',
  SceneType,
  [...SWITCH_FAILURES, 'PartialFailure', 'InvalidInput'],
  'The scene as it is now, or what went wrong with its relays.',
);

builder.queryFields((t) => ({
  scenes: t.field({
    type: [SceneType],
    authScopes: { role: 'VIEWER' },
    cost: ALL_SCENES,
    description: 'The scenes whose relays you may all see, oldest first.',
    resolve: (_, __, { automation, caller }) => automation.scenes(caller),
  }),
  scene: t.field({
    type: SceneType,
    nullable: true,
    authScopes: { role: 'VIEWER' },
    cost: READS_A_SCENE,
    description: 'One scene, or null if you may see none with that id.',
    args: { id: t.arg.id({ required: true, description: SCENE }) },
    resolve: (_, { id }, { automation, caller }) => automation.scene(id, caller),
  }),
  previewScene: t.field({
    type: PreviewSceneResult,
    authScopes: { role: 'VIEWER' },
    cost: { items: 1, work: LOOKUP_WORK },
    description: 'Tries out the times of a scene before it is saved. Only the relays of a watering are looked at.',
    args: {
      steps: t.arg({ type: [StepInput], required: true, description: STEPS }),
      watering: t.arg({ type: WateringInput, description: WATERING }),
    },
    resolve: (_, { steps, watering }, { automation, caller }) =>
      answer(automation.previewScene(steps, watering ?? null, caller)),
  }),
}));

builder.subscriptionFields((t) => ({
  scenesChanged: t.field({
    type: [SceneType],
    authScopes: { role: 'VIEWER' },
    cost: ALL_SCENES,
    description: 'All of `scenes`, at once and again whenever one is edited or makes progress.',
    args: {
      onProgress: t.arg.boolean({
        required: true,
        defaultValue: true,
        description:
          'With false, a run brings a message only if it or the one before it failed. Follow runs with `runningScenesChanged` then.',
      }),
    },
    subscribe: (_, { onProgress }, { automation, caller }) =>
      wholeValue(onProgress ? editsAndProgress(automation) : automation.scenesChanged, () => automation.scenes(caller)),
    resolve: (update) => update.read(),
  }),
  runningScenesChanged: t.field({
    type: [SceneType],
    authScopes: { role: 'VIEWER' },
    cost: ALL_SCENES,
    description: 'Those of `scenes` that are running, at once and again whenever a scene is edited or makes progress.',
    subscribe: (_, __, { automation, caller }) =>
      wholeValue(editsAndProgress(automation), () => automation.scenes(caller).filter(({ run }) => run)),
    resolve: (update) => update.read(),
  }),
}));

function editsAndProgress({ scenesChanged, scenesProgressed }: Automation): Listenable<void> {
  return anyOf(scenesChanged, scenesProgressed);
}

builder.mutationFields((t) => ({
  createScene: t.field({
    type: SaveSceneResult,
    ...FOR_ADMINS,
    description: 'Saves a new scene, without running it.',
    args: { input: t.arg({ type: SceneInput, required: true, description: 'The new scene.' }) },
    resolve: (_, { input }, { automation, caller }) => answer(automation.saveScene(null, input, caller)),
  }),
  updateScene: t.field({
    type: SaveSceneResult,
    ...FOR_ADMINS,
    description: 'Replaces a scene. A run that is under way keeps its old steps.',
    args: {
      id: t.arg.id({ required: true, description: SCENE }),
      input: t.arg({ type: SceneInput, required: true, description: 'What it becomes.' }),
      ifVersion: t.arg.string(IF_VERSION),
    },
    resolve: (_, { id, input, ifVersion }, { automation, caller }) =>
      answer(automation.saveScene(id, input, caller, ifVersion)),
  }),
  deleteScene: t.field({
    type: DeleteResult,
    ...FOR_ADMINS,
    description: 'Stops and removes a scene. If schedules or rules use it, InvalidInput says which.',
    args: { id: t.arg.id({ required: true, description: SCENE }) },
    resolve: (_, { id }, { automation, caller }) => answer(automation.deleteScene(id, caller), () => ({ id })),
  }),
  runScene: t.field({
    type: RunSceneResult,
    authScopes: { role: 'OPERATOR' },
    unauthorizedResolver: forbidden,
    cost: ONE_VALUE,
    description:
      'Starts a scene, unless it is running. The answer is for the steps up to the first wait. The rest follow, unless those certainly switched nothing. A watering that has to wait its turn is answered at once.',
    args: { id: t.arg.id({ required: true, description: SCENE }) },
    resolve: (_, { id }, { automation, caller }) => answer(automation.runScene(id, caller)),
  }),
  stopScene: t.field({
    type: RunSceneResult,
    authScopes: { role: 'OPERATOR' },
    unauthorizedResolver: forbidden,
    cost: ONE_VALUE,
    description:
      'Drops the remaining steps of a run, and switches off what it has switched on for a time or until a later step. The answer is for the first try: an OFF that fails is tried again, and shows as `Relay.pendingOff`.',
    args: { id: t.arg.id({ required: true, description: SCENE }) },
    resolve: (_, { id }, { automation, caller }) => answer(automation.stopScene(id, caller)),
  }),
}));
