import { toRelayId } from '../../domain/ids.ts';
import { versionOf } from '../../domain/version.ts';
import {
  MAX_BUDGET_PERCENT,
  MAX_PLANNED_WATERINGS,
  type PlannedWatering,
  type WaterBudget,
} from '../../domain/watering.ts';
import { anyOf, wholeValue } from '../feeds.ts';
import { builder } from './builder.ts';
import { type FieldCost, LOOKUP_WORK, ONE_VALUE } from './cost.ts';
import { answer, FOR_ADMINS, forbidden, resultUnion, SAVE_FAILURES, SWITCH_FAILURES } from './results.ts';
import { RunSceneResult } from './scene.ts';
import { ScheduleType } from './schedule.ts';
import { IF_VERSION, VERSION } from './version.ts';

const PERCENTS = `Twelve values from 0 to ${MAX_BUDGET_PERCENT}, January first.`;
const BEFORE = 'End the list at this moment, as for one week of a calendar.';
const LOOK_AHEAD: FieldCost = { items: MAX_PLANNED_WATERINGS, work: 10 * LOOKUP_WORK };

const WaterBudgetType = builder.objectRef<WaterBudget>('WaterBudget').implement({
  description: 'By how much each month scales the times of every watering. At 0, none runs.',
  fields: (t) => ({
    percentByMonth: t.exposeIntList('percentByMonth', { cost: { items: 12 }, description: PERCENTS }),
    version: t.string({ description: VERSION, resolve: versionOf }),
  }),
});

const PlannedWateringType = builder.objectRef<PlannedWatering>('PlannedWatering').implement({
  description:
    "A schedule's run of a watering, with the queue, the budget, cycles and pumps. It is taken that conditions hold.",
  fields: (t) => ({
    scheduleId: t.exposeID('scheduleId', { description: 'Which schedule.' }),
    dueAt: t.expose('dueAt', { type: 'DateTime', description: 'When it joins the queue, as in `nextRuns`.' }),
    startsAt: t.expose('startsAt', { type: 'DateTime', nullable: true, description: 'When its first zone opens.' }),
    endsAt: t.expose('endsAt', { type: 'DateTime', nullable: true, description: 'When its last zone closes.' }),
    budgetPercent: t.exposeInt('budgetPercent', { description: 'The water budget for the month of `dueAt`.' }),
    leftOutBecause: t.exposeString('leftOutBecause', {
      nullable: true,
      description: 'Why it will not run, if so. It has no start or end then.',
    }),
  }),
});

const StoppedWateringsType = builder.objectRef<{ sceneIds: string[] }>('StoppedWaterings').implement({
  description: 'Their zones are confirmed closed.',
  fields: (t) => ({
    sceneIds: t.exposeIDList('sceneIds', {
      cost: { items: ({ steps }) => steps.count },
      description: 'The scenes that were running or waiting.',
    }),
  }),
});

const SetWaterBudgetResult = resultUnion(
  'SetWaterBudgetResult',
  WaterBudgetType,
  [...SAVE_FAILURES, 'EditConflict'],
  'The budget as it was saved, or why it was not.',
);

const StopWateringsResult = resultUnion(
  'StopWateringsResult',
  StoppedWateringsType,
  [...SWITCH_FAILURES, 'PartialFailure', 'InvalidInput'],
  'What was stopped, or why a zone is not confirmed closed. They are all stopped either way.',
);

builder.objectField(ScheduleType, 'nextWatering', (t) =>
  t.field({
    type: PlannedWateringType,
    nullable: true,
    description: 'If its scene is a watering: its next run that is not left out.',
    resolve: ({ id }, _, { automation }) => automation.nextWatering(id),
  }),
);

builder.queryFields((t) => ({
  waterBudget: t.field({
    type: WaterBudgetType,
    authScopes: { role: 'VIEWER' },
    cost: ONE_VALUE,
    description: 'The water budget. It is 100 in every month until it is set.',
    resolve: (_, __, { automation }) => automation.waterBudget(),
  }),
  plannedWaterings: t.field({
    type: [PlannedWateringType],
    authScopes: { role: 'VIEWER' },
    cost: LOOK_AHEAD,
    description: `The coming runs of the waterings that you may see, as they fall due. It ends after ${MAX_PLANNED_WATERINGS}, or sooner if they have many cycles.`,
    args: { before: t.arg({ type: 'DateTime', required: true, description: BEFORE }) },
    resolve: (_, { before }, { automation, caller }) => automation.plannedWaterings(before, caller),
  }),
}));

builder.subscriptionField('plannedWateringsChanged', (t) =>
  t.field({
    type: [PlannedWateringType],
    authScopes: { role: 'VIEWER' },
    cost: LOOK_AHEAD,
    description: 'All of `plannedWaterings`, at once and again whenever a schedule changes or the queue moves.',
    args: { before: t.arg({ type: 'DateTime', required: true, description: BEFORE }) },
    subscribe: (_, { before }, { automation, caller }) =>
      wholeValue(anyOf(automation.schedulesChanged, automation.scenesProgressed), () =>
        automation.plannedWaterings(before, caller),
      ),
    resolve: (update) => update.read(),
  }),
);

builder.mutationFields((t) => ({
  setWaterBudget: t.field({
    type: SetWaterBudgetResult,
    ...FOR_ADMINS,
    description: 'Replaces the water budget. A watering that runs or waits already keeps its times.',
    args: {
      percentByMonth: t.arg.intList({ required: true, description: PERCENTS }),
      ifVersion: t.arg.string(IF_VERSION),
    },
    resolve: (_, { percentByMonth, ifVersion }, { automation, caller }) =>
      answer(automation.setWaterBudget(percentByMonth, caller, ifVersion)),
  }),
  skipZone: t.field({
    type: RunSceneResult,
    authScopes: { role: 'OPERATOR' },
    unauthorizedResolver: forbidden,
    cost: ONE_VALUE,
    description:
      'Leaves a zone out of the rest of a watering that runs or waits. If it is open it closes, and the next zone follows at once.',
    args: {
      sceneId: t.arg.id({ required: true, description: 'The watering.' }),
      relayId: t.arg.id({ required: true, description: 'The zone.' }),
    },
    resolve: (_, { sceneId, relayId }, { automation, caller }) =>
      answer(automation.skipZone(sceneId, toRelayId(relayId), caller)),
  }),
  stopWaterings: t.field({
    type: StopWateringsResult,
    authScopes: { role: 'OPERATOR' },
    unauthorizedResolver: forbidden,
    cost: ONE_VALUE,
    description: 'Stops every watering that you may see, running or waiting, as `stopScene` does.',
    resolve: (_, __, { automation, caller }) => answer(automation.stopWaterings(caller), (sceneIds) => ({ sceneIds })),
  }),
}));
