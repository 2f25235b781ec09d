import { useConnection } from '../../api/connection.ts';
import {
  type RuleFragment,
  StoredRulesDocument,
  type TriggerInput,
  UpdateRuleDocument,
} from '../../api/generated/graphql.ts';
import { useLiveStore } from '../../api/live-store.ts';
import { mutate } from '../../api/mutations.ts';
import { createSaving, type Ending, findStored, readStored } from '../../shell/saving.ts';
import { formatCount, formatDuration } from '../../ui/format.ts';
import type { LabelOf } from '../automation/action.ts';
import { typedName, withName } from '../automation/made-up-name.ts';
import { sharedParts } from '../automation/shared-parts.ts';
import { describeBetween } from '../schedules/when.ts';
import { createRule } from './create-rule.ts';
import { describeConditions, describeEvent, type Watched, watchedIn } from './describe.ts';
import { type RuleDraft, type RuleValues, toRuleDraft, toRuleInput } from './rule-draft.ts';

export function createRuleSaving(saved: RuleFragment | undefined, draft: RuleDraft): () => Promise<Ending> {
  const connection = useConnection();
  const store = useLiveStore();
  const { labelOf } = store;
  const watched = watchedIn(store);
  const edited = (): RuleValues => toRuleInput(draft);
  if (!saved) return () => createRule(connection, draft, labelOf);
  const toValues = (rule: RuleFragment): RuleValues => toRuleInput(openRule(rule, labelOf));
  return createSaving<RuleValues>({
    noun: 'rule',
    parts: {
      trigger: { label: 'Trigger', describe: (trigger) => describeWholly(trigger, watched) },
      alsoOnFirstReading: { label: 'Also after an outage', describe: (also) => (also ? 'Yes' : 'No') },
      between: {
        label: 'Hours',
        describe: (between) => (between ? `Only ${describeBetween(between.from, between.until)}` : 'Any'),
      },
      conditions: {
        label: 'Only if',
        describe: (conditions) => describeConditions(conditions, watched) || 'No condition',
      },
      ...sharedParts(labelOf),
    },
    opened: toValues(saved),
    edited,
    read: () => readStored(connection, StoredRulesDocument, {}, ({ rules }) => findStored(rules, saved.id, toValues)),
    write: ({ values, ifVersion }) =>
      mutate(connection, UpdateRuleDocument, { id: saved.id, input: withName(values, labelOf), ifVersion }),
  });
}

/** A saved rule as its form starts out. */
export function openRule(rule: RuleFragment, labelOf: LabelOf): RuleDraft {
  return { ...toRuleDraft(rule), name: typedName(rule.name, rule.action, labelOf) };
}

/** With the numbers that a rule's row leaves out, in which two watchdogs may differ. */
function describeWholly(trigger: TriggerInput, watched: Watched): string {
  const event = describeEvent(trigger, watched);
  if (!trigger.unreachable) return event;
  const { everySeconds = 0, graceSeconds = 0, maxAttempts = 0 } = trigger.unreachable;
  const times = `one every ${formatDuration(everySeconds)}, with ${formatDuration(graceSeconds)} to start up`;
  return `${event}, ${times} and ${formatCount(maxAttempts, 'attempt')} at most`;
}
