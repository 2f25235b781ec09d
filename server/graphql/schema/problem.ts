import { mayDismissProblems, maySeeProblem } from '../../auth/policy.ts';
import { isDismissible, type Problem, type ProblemKind, problemMessage } from '../../domain/problem.ts';
import { wholeValue } from '../feeds.ts';
import type { Context } from '../runtime/context.ts';
import { builder, enumOf } from './builder.ts';
import { type FieldCost, ONE_VALUE } from './cost.ts';
import { answer, DeleteResult, forbidden } from './results.ts';

export const ProblemKindType = enumOf<ProblemKind>('ProblemKind', 'What sort of thing is wrong.', {
  BOARD_LOST: 'A board does not answer.',
  BOARD_UNUSED: 'A board that was added in the app could not start, as when it clashes with one of the settings.',
  STORAGE: 'Nothing can be stored, as when the disk is full.',
  RUN_FAILED:
    'A scene, schedule, rule or pump did not do all that it should. Ends when it next succeeds, or is dismissed.',
  STUCK_ON: 'A relay should be off, and that is not confirmed.',
  LEFT_OFF: 'A relay did not come back on after a power cycle or a power cut. Ends when it is on, or is dismissed.',
  SENSOR_LOST:
    'A sensor that a thermostat, a rule or a schedule needs cannot be read. A thermostat keeps its relay off.',
  THERMOSTAT_FAILED:
    "A thermostat's relay is gone, does not come on, or has had its longest on-time. Ends when it works again, or is dismissed.",
  COVER_STUCK:
    'A door did not leave or reach closed in its travel time, or a blind was not sent on from an end. Ends when it moves as told, or is dismissed.',
  NO_EFFECT:
    "A relay's proof of effect did not come, went away or could not be read: the subject is the relay, and it ends with the next proven run or is dismissed. Or the proof shows while its relays are off: the subject is the input or the sensor, and it ends when that is over.",
  INTERLOCK_BREACHED: 'Two relays of an interlock are on at once.',
  WATCHDOG_GAVE_UP: 'A watchdog has used up its attempts, and still no target answers.',
  CHATTER: 'An input changes more often than a person would make it, and is damped.',
  BROKER_LOST: 'The MQTT broker has been out of reach for two minutes.',
  ALERTS_UNDELIVERED: 'Messages do not get through to an alert channel.',
  BACKUP_FAILED: 'The nightly backup could not be made.',
  HTTPS_FAILED: 'HTTPS is switched on, but its port cannot be opened or its certificate cannot be renewed.',
});

const ProblemType = builder.objectRef<Problem>('Problem').implement({
  description: 'Something that needs a person now. It ends by itself when its cause does.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'The same for the same cause, also after a restart and when it comes back.' }),
    kind: t.expose('kind', { type: ProblemKindType, description: 'What sort of thing is wrong.' }),
    since: t.expose('since', { type: 'DateTime', description: 'When it began.' }),
    message: t.string({ description: 'For people: `summary` and then `advice`.', resolve: problemMessage }),
    summary: t.exposeString('summary', { description: 'What is wrong, in one sentence.' }),
    advice: t.exposeString('advice', { description: 'What follows from it, and what to do.' }),
    subjectId: t.exposeID('subject', {
      description:
        'What has it, such as a board, an input or a rule. For runs that failed together, the problem that caused that.',
    }),
    boardId: t.exposeID('boardId', { nullable: true, description: 'The board, if it is about one.' }),
    relayId: t.exposeID('relayId', { nullable: true, description: 'The relay, if it is about one.' }),
    dismissible: t.boolean({
      description: 'Whether `dismissProblem` would take it from you.',
      resolve: (problem, _, { identity }) => isDismissible(problem) && mayDismissProblems(identity),
    }),
  }),
});

/** As if every board, cover, interlock, scene, schedule and rule had one, which leaves room for the rarer kinds. */
const ALL_PROBLEMS: FieldCost = {
  items: ({ relays, covers, interlocked, steps, schedules, conditions }) =>
    1 + relays.count + covers + interlocked.count + steps.count + schedules + conditions.count,
};

function visibleProblems({ problems, identity }: Context): Problem[] {
  return problems.all().filter((problem) => maySeeProblem(identity, problem));
}

builder.queryField('problems', (t) =>
  t.field({
    type: [ProblemType],
    authScopes: { role: 'VIEWER' },
    cost: ALL_PROBLEMS,
    description: 'The problems that you may see, the most urgent first.',
    resolve: (_, __, context) => visibleProblems(context),
  }),
);

builder.subscriptionField('problemsChanged', (t) =>
  t.field({
    type: [ProblemType],
    authScopes: { role: 'VIEWER' },
    cost: ALL_PROBLEMS,
    description: 'All the problems that you may see, at once and after each change.',
    subscribe: (_, __, context) =>
      wholeValue(
        context.problems.changed,
        () => visibleProblems(context),
        (problem) => maySeeProblem(context.identity, problem),
      ),
    resolve: (update) => update.read(),
  }),
);

builder.mutationField('dismissProblem', (t) =>
  t.field({
    type: DeleteResult,
    authScopes: { role: 'OPERATOR' },
    unauthorizedResolver: forbidden,
    cost: ONE_VALUE,
    description:
      'Takes a RUN_FAILED, a LEFT_OFF, a COVER_STUCK, a THERMOSTAT_FAILED or the NO_EFFECT of a missing proof off the list, for everybody, until it fails again. It needs access to every relay. Any other kind is still there, and answers InvalidInput.',
    args: { id: t.arg.id({ required: true, description: 'The problem.' }) },
    resolve: (_, { id }, { problems, identity }) =>
      mayDismissProblems(identity)
        ? answer(problems.dismiss(id), () => ({ id }))
        : ({ kind: 'Forbidden', message: 'This needs access to every relay.' } as const),
  }),
);
