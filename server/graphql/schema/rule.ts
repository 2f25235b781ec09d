import type { Rule } from '../../domain/automation.ts';
import { wholeValue } from '../feeds.ts';
import { ActionInput, ActionType } from './action.ts';
import { builder } from './builder.ts';
import { type FieldCost, lengthOf, READS_A_SCENE, workOfOneScene } from './cost.ts';
import { LAST_OUTCOME } from './outcome.ts';
import { RelayType } from './refs.ts';
import { answer, DeleteResult, FOR_ADMINS, resultUnion, SAVE_FAILURES } from './results.ts';
import { ConditionType, StateInput, TriggerInput, TriggerType } from './trigger.ts';
import { IF_VERSION, VERSION } from './version.ts';
import { WindowInput, WindowType } from './when.ts';

const NAME = 'Its name for people, which history gives as the cause.';
const TRIGGER = 'What sets it off.';
const FIRST_READING =
  'With `becomes`: it also fires when a first reading, after a start or an outage, finds its trigger holding. Saving it fires nothing.';
const BETWEEN = 'It fires only within this daily window.';
const CONDITIONS = 'It fires only if each of these is known to be so at that moment.';
const ACTION = 'What it does then.';
const ENABLED = 'A disabled rule is kept, and never fires.';
const RULE = 'The rule.';

const ALL_RULES: FieldCost = {
  items: ({ conditions }) => conditions.count,
  work: (size) => workOfOneScene(size) * size.conditions.count,
  eachOnce: true,
};

const RuleType = builder.objectRef<Rule>('Rule').implement({
  description: 'An action that follows when something happens.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Given when it is created.' }),
    version: t.exposeString('version', {
      // It could be used to guess a watchdog's targets.
      authScopes: { role: 'ADMIN' },
      unauthorizedResolver: () => '',
      description: `${VERSION} Empty unless you may edit rules.`,
    }),
    name: t.exposeString('name', { description: NAME }),
    trigger: t.expose('trigger', { type: TriggerType, description: TRIGGER }),
    alsoOnFirstReading: t.exposeBoolean('alsoOnFirstReading', { description: FIRST_READING }),
    between: t.expose('between', { type: WindowType, nullable: true, description: BETWEEN }),
    conditions: t.expose('conditions', {
      type: [ConditionType],
      cost: { items: lengthOf('conditions') },
      description: CONDITIONS,
    }),
    action: t.expose('action', { type: ActionType, description: ACTION }),
    enabled: t.exposeBoolean('enabled', { description: ENABLED }),
    lastRunAt: t.expose('lastRunAt', { type: 'DateTime', nullable: true, description: 'When it last fired.' }),
    lastOutcome: t.expose('lastOutcome', LAST_OUTCOME),
    attempts: t.exposeInt('attempts', {
      description: 'How often a watchdog has fired since a target last answered. 0 for any other rule.',
    }),
    problem: t.exposeString('problem', {
      cost: READS_A_SCENE,
      nullable: true,
      description: 'Why it cannot work as saved, if so.',
    }),
  }),
});

const GuardType = builder.objectRef<{ name: string | null }>('Guard').implement({
  description: 'A rule that switches a relay off for as long as its trigger and its conditions hold.',
  fields: (t) => ({
    name: t.exposeString('name', { nullable: true, description: 'Null if you may not see the rule.' }),
  }),
});

builder.objectField(RelayType, 'heldOffBy', (t) =>
  t.field({
    type: GuardType,
    nullable: true,
    description: 'The guard that would switch it off again as soon as it came on. An ON is still carried out.',
    resolve: ({ id }, _, { automation, caller }) => automation.heldOffBy(id, caller),
  }),
);

const RuleInput = builder.inputType('RuleInput', {
  description: 'The whole of a rule.',
  fields: (t) => ({
    name: t.string({ required: true, description: NAME }),
    trigger: t.field({ type: TriggerInput, required: true, description: TRIGGER }),
    alsoOnFirstReading: t.boolean({ required: true, defaultValue: false, description: FIRST_READING }),
    between: t.field({ type: WindowInput, description: BETWEEN }),
    conditions: t.field({ type: [StateInput], required: true, defaultValue: [], description: CONDITIONS }),
    action: t.field({ type: ActionInput, required: true, description: ACTION }),
    enabled: t.boolean({ required: true, defaultValue: true, description: ENABLED }),
  }),
});

const SaveRuleResult = resultUnion(
  'SaveRuleResult',
  RuleType,
  [...SAVE_FAILURES, 'EditConflict'],
  'The saved rule, or why not.',
);

builder.queryField('rules', (t) =>
  t.field({
    type: [RuleType],
    authScopes: { role: 'VIEWER' },
    cost: ALL_RULES,
    description: 'The rules whose relays and inputs you may all see, oldest first.',
    resolve: (_, __, { automation, caller }) => automation.rules(caller),
  }),
);

builder.subscriptionField('rulesChanged', (t) =>
  t.field({
    type: [RuleType],
    authScopes: { role: 'VIEWER' },
    cost: ALL_RULES,
    description: 'All of `rules`, at once and again whenever one is edited or fires.',
    subscribe: (_, __, { automation, caller }) => wholeValue(automation.rulesChanged, () => automation.rules(caller)),
    resolve: (update) => update.read(),
  }),
);

builder.mutationFields((t) => ({
  createRule: t.field({
    type: SaveRuleResult,
    ...FOR_ADMINS,
    description: 'Saves a new rule. A guard whose trigger holds already fires at once.',
    args: { input: t.arg({ type: RuleInput, required: true, description: 'The new rule.' }) },
    resolve: (_, { input }, { automation, caller }) => answer(automation.saveRule(null, input, caller)),
  }),
  updateRule: t.field({
    type: SaveRuleResult,
    ...FOR_ADMINS,
    description: 'Replaces a rule. A watchdog starts to count anew.',
    args: {
      id: t.arg.id({ required: true, description: RULE }),
      input: t.arg({ type: RuleInput, required: true, description: 'What it becomes.' }),
      ifVersion: t.arg.string(IF_VERSION),
    },
    resolve: (_, { id, input, ifVersion }, { automation, caller }) =>
      answer(automation.saveRule(id, input, caller, ifVersion)),
  }),
  deleteRule: t.field({
    type: DeleteResult,
    ...FOR_ADMINS,
    description: 'Removes a rule.',
    args: { id: t.arg.id({ required: true, description: RULE }) },
    resolve: (_, { id }, { automation, caller }) => answer(automation.deleteRule(id, caller), () => ({ id })),
  }),
}));
