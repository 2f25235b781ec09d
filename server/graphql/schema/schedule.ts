import { MAX_LISTED_RUNS, type PlannedRun, type Schedule } from '../../domain/automation.ts';
import type { InvalidInput, Result } from '../../domain/failures.ts';
import { wholeValue } from '../feeds.ts';
import { ActionInput, ActionType } from './action.ts';
import { badArgument } from './bad-argument.ts';
import { builder } from './builder.ts';
import { askedFor, type FieldCost, lengthOf, READS_A_SCENE, workOfOneScene } from './cost.ts';
import { LAST_OUTCOME } from './outcome.ts';
import { RelayType } from './refs.ts';
import { answer, DeleteResult, FOR_ADMINS, forbidden, resultUnion, SAVE_FAILURES } from './results.ts';
import { SwitchStateType } from './states.ts';
import { ConditionType, StateInput } from './trigger.ts';
import { IF_VERSION, VERSION } from './version.ts';
import { COUNT, OpeningType, WhenInput, WhenType } from './when.ts';

const NAME = 'Its name for people, which history gives as the cause.';
const WHEN = 'When it runs.';
const UNTIL =
  "Makes it a window: its action, which is a plain ON, holds the relay on until this. The board's timer ends it, and it comes back after a power cut unless somebody has switched the relay since it began. On a day when the sun puts the end first, it is left out.";
const CONDITIONS =
  'If one of these does not hold when a run is due, nothing is switched, and `lastOutcome` names it. Unknown does not hold.';
const ACTION = 'What it does then.';
const ENABLED = 'A disabled schedule is kept, and never runs.';
const RAIN_DELAY = 'Whether a rain delay is to cover it. With null, only if it is a watering.';
const SCHEDULE = 'The schedule.';

const ALL_SCHEDULES: FieldCost = {
  items: ({ schedules }) => schedules,
  work: (size) => workOfOneScene(size) * size.schedules,
  eachOnce: true,
};

function orBadArgument<T>(result: Result<T, InvalidInput>): T {
  if (result.ok) return result.value;
  // This error has no field of its own to say which argument is wrong.
  throw badArgument(result.failure.message.replace(/^The number/, result.failure.field));
}

export const ScheduleType = builder.objectRef<Schedule>('Schedule').implement({
  description: 'An action at set times.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Given when it is created.' }),
    version: t.exposeString('version', { description: VERSION }),
    name: t.exposeString('name', { description: NAME }),
    when: t.expose('when', { type: WhenType, description: WHEN }),
    until: t.expose('until', { type: WhenType, nullable: true, description: UNTIL }),
    conditions: t.expose('conditions', {
      type: [ConditionType],
      cost: { items: lengthOf('scheduleConditions') },
      description: `${CONDITIONS} Only those whose relay or input you may see are listed.`,
    }),
    action: t.expose('action', { type: ActionType, description: ACTION }),
    enabled: t.exposeBoolean('enabled', { description: ENABLED }),
    pausable: t.exposeBoolean('pausable', {
      description: 'Whether a pause holds it back. One that only switches a relay off runs through any pause.',
    }),
    pausedUntil: t.expose('pausedUntil', { type: 'DateTime', nullable: true, description: 'The end of its pause.' }),
    paused: t.exposeBoolean('paused', { description: 'Whether a pause is holding it back now.' }),
    rainDelay: t.exposeBoolean('rainDelay', { nullable: true, description: RAIN_DELAY }),
    coveredByRainDelay: t.exposeBoolean('coveredByRainDelay', {
      cost: READS_A_SCENE,
      description:
        'Whether `setRainDelay` pauses it. A watering runs a scene that `isWatering`, or opens a relay with the icon `water` or `plant`.',
    }),
    lastOutcome: t.expose('lastOutcome', LAST_OUTCOME),
    nextRuns: t.field({
      type: ['DateTime'],
      cost: { items: askedFor('count', { absent: 1, most: MAX_LISTED_RUNS }), work: workOfOneScene },
      description:
        'When it will run, leaving out a pause. Empty while it is disabled or its relay is gone. When the clocks go forward, a skipped time runs as the gap ends; when they go back, a repeated time runs only the first time.',
      args: {
        count: t.arg.int({ required: true, defaultValue: 1, description: COUNT }),
        after: t.arg({ type: 'DateTime', description: 'List the runs after this moment instead of after now.' }),
        before: t.arg({ type: 'DateTime', description: 'End the list at this moment, as for one week of a calendar.' }),
      },
      resolve: ({ id }, { count, after, before }, { automation }) =>
        automation.nextRuns(id, count, after ?? null, before ?? null).then(orBadArgument),
    }),
    nextOpenings: t.field({
      type: [OpeningType],
      cost: { items: askedFor('count', { absent: 1, most: MAX_LISTED_RUNS }) },
      description:
        "For a window: `nextRuns`, each with the time at which it ends. A relay's longest on-time may bring that forward.",
      args: {
        count: t.arg.int({ required: true, defaultValue: 1, description: COUNT }),
        before: t.arg({ type: 'DateTime', description: 'List only those that open before this moment.' }),
      },
      resolve: ({ id }, { count, before }, { automation }) =>
        automation.nextOpenings(id, count, before ?? null).then(orBadArgument),
    }),
    lastRunAt: t.expose('lastRunAt', { type: 'DateTime', nullable: true, description: 'When it last ran.' }),
    problem: t.exposeString('problem', {
      cost: READS_A_SCENE,
      nullable: true,
      description: 'Why it cannot work as saved, or will not always do what it seems to, if so.',
    }),
    warning: t.exposeString('warning', {
      cost: READS_A_SCENE,
      nullable: true,
      description:
        'The same as `problem` if the schedule runs all the same, as when the sun will swap it with another.',
    }),
  }),
});

const PlannedRunType = builder.objectRef<PlannedRun & { schedule: Schedule }>('PlannedRun').implement({
  description: 'What a schedule is going to do to one relay.',
  fields: (t) => ({
    at: t.expose('at', { type: 'DateTime', description: "When. In a scene, the time of this relay's step." }),
    schedule: t.expose('schedule', { type: ScheduleType, description: 'Which schedule.' }),
    state: t.expose('state', { type: SwitchStateType, nullable: true, description: 'To what. Null for a toggle.' }),
    forSeconds: t.exposeFloat('forSeconds', {
      nullable: true,
      description: 'For how long, if it is timed. Null for a pump, which follows its zones.',
    }),
  }),
});

builder.objectField(RelayType, 'nextRun', (t) =>
  t.field({
    type: PlannedRunType,
    cost: READS_A_SCENE,
    nullable: true,
    description:
      'The soonest switching that a schedule which you may see has in store for it, leaving out what is bound to be refused.',
    resolve: ({ id }, _, { automation, caller }) => {
      const run = automation.nextRun(id, caller);
      const schedule = run && automation.schedule(run.scheduleId, caller);
      return schedule && { ...run, schedule };
    },
  }),
);

const ScheduleInput = builder.inputType('ScheduleInput', {
  description: 'The whole of a schedule.',
  fields: (t) => ({
    name: t.string({ required: true, description: NAME }),
    when: t.field({ type: WhenInput, required: true, description: WHEN }),
    until: t.field({ type: WhenInput, description: UNTIL }),
    conditions: t.field({ type: [StateInput], required: true, defaultValue: [], description: CONDITIONS }),
    action: t.field({ type: ActionInput, required: true, description: ACTION }),
    enabled: t.boolean({ required: true, defaultValue: true, description: ENABLED }),
    rainDelay: t.boolean({ description: `${RAIN_DELAY} Leave it out to keep what is stored.` }),
  }),
});

const PausedSchedulesType = builder.objectRef<{ schedules: Schedule[] }>('PausedSchedules').implement({
  description: 'The pause was set or lifted.',
  fields: (t) => ({
    schedules: t.expose('schedules', {
      type: [ScheduleType],
      cost: { items: ALL_SCHEDULES.items },
      description: 'Those that it covers.',
    }),
  }),
});

const SaveResult = resultUnion(
  'SaveScheduleResult',
  ScheduleType,
  [...SAVE_FAILURES, 'EditConflict'],
  'The saved schedule, or why not.',
);
const PauseResult = resultUnion('PauseSchedulesResult', PausedSchedulesType, SAVE_FAILURES, 'The outcome of a pause.');

builder.queryField('schedules', (t) =>
  t.field({
    type: [ScheduleType],
    authScopes: { role: 'VIEWER' },
    cost: ALL_SCHEDULES,
    description: 'The schedules whose relays you may all see, oldest first.',
    resolve: (_, __, { automation, caller }) => automation.schedules(caller),
  }),
);

builder.subscriptionField('schedulesChanged', (t) =>
  t.field({
    type: [ScheduleType],
    authScopes: { role: 'VIEWER' },
    cost: ALL_SCHEDULES,
    description: 'All of `schedules`, at once and again whenever one is edited, paused or run.',
    subscribe: (_, __, { automation, caller }) =>
      wholeValue(automation.schedulesChanged, () => automation.schedules(caller)),
    resolve: (update) => update.read(),
  }),
);

builder.mutationFields((t) => ({
  createSchedule: t.field({
    type: SaveResult,
    ...FOR_ADMINS,
    description: 'Saves a new schedule.',
    args: { input: t.arg({ type: ScheduleInput, required: true, description: 'The new schedule.' }) },
    resolve: (_, { input }, { automation, caller }) => answer(automation.saveSchedule(null, input, caller)),
  }),
  updateSchedule: t.field({
    type: SaveResult,
    ...FOR_ADMINS,
    description: 'Replaces a schedule. A pause stays in force.',
    args: {
      id: t.arg.id({ required: true, description: SCHEDULE }),
      input: t.arg({ type: ScheduleInput, required: true, description: 'What it becomes.' }),
      ifVersion: t.arg.string(IF_VERSION),
    },
    resolve: (_, { id, input, ifVersion }, { automation, caller }) =>
      answer(automation.saveSchedule(id, input, caller, ifVersion)),
  }),
  pauseSchedules: t.field({
    type: PauseResult,
    authScopes: { role: 'OPERATOR' },
    unauthorizedResolver: forbidden,
    cost: { items: 1, work: ALL_SCHEDULES.work },
    description: 'Holds schedules back for a while. Those that only switch a relay off go on running.',
    args: {
      ids: t.arg.idList({ description: 'Which ones. Leave it out for all that you may see.' }),
      until: t.arg({ type: 'DateTime', description: 'When they resume. Leave it out to resume them now.' }),
    },
    resolve: (_, { ids, until }, { automation, caller }) =>
      answer(automation.pauseSchedules(ids ?? null, until ?? null, caller), (schedules) => ({ schedules })),
  }),
  setRainDelay: t.field({
    type: PauseResult,
    authScopes: { role: 'OPERATOR' },
    unauthorizedResolver: forbidden,
    cost: { items: 1, work: ALL_SCHEDULES.work },
    description:
      'Pauses the schedules that are `coveredByRainDelay`, in place of an earlier rain delay. What is running goes on.',
    args: { until: t.arg({ type: 'DateTime', description: 'When they resume. Leave it out to end the rain delay.' }) },
    resolve: (_, { until }, { automation, caller }) =>
      answer(automation.setRainDelay(until ?? null, caller), (schedules) => ({ schedules })),
  }),
  setRainDelayCover: t.field({
    type: SaveResult,
    authScopes: { role: 'ADMIN' },
    unauthorizedResolver: forbidden,
    cost: READS_A_SCENE,
    description: "Sets one schedule's `rainDelay`. It joins or leaves a rain delay that is in force.",
    args: {
      id: t.arg.id({ required: true, description: SCHEDULE }),
      covered: t.arg.boolean({ description: RAIN_DELAY }),
    },
    resolve: (_, { id, covered }, { automation, caller }) =>
      answer(automation.setRainDelayCover(id, covered ?? null, caller)),
  }),
  deleteSchedule: t.field({
    type: DeleteResult,
    ...FOR_ADMINS,
    description: 'Removes a schedule. What it has started runs to its end.',
    args: { id: t.arg.id({ required: true, description: SCHEDULE }) },
    resolve: (_, { id }, { automation, caller }) => answer(automation.deleteSchedule(id, caller), () => ({ id })),
  }),
}));
