import {
  type Choice,
  MAX_TARGETS,
  type RuleDraft,
  type RuleInput,
  type Trigger,
  type Watchdog,
  type WhenInput,
  type Window,
} from '../../domain/automation.ts';
import { checkSeconds } from '../../domain/durations.ts';
import { fail, type InvalidInput, invalidInput, ok } from '../../domain/failures.ts';
import { checkRange } from '../../domain/range.ts';
import { hasUnescapedPassword, UNESCAPED_PASSWORD } from '../../util/url-password.ts';
import { parseCondition, parseConditions } from '../conditions/parse-condition.ts';
import { checkCount, firstMistake, fullId, type Parsed, parseAction, parseChoice, parseName } from '../parse.ts';
import { parseUntil, parseWhen } from '../schedules/parse-when.ts';

const MAX_TARGET_LENGTH = 500;
const MIN_CHECK_SECONDS = 1;
const MAX_FAILURES = 1000;
const MAX_ATTEMPTS = 1000;

export function parseRule(input: RuleInput): Parsed<RuleDraft> {
  const name = parseName(input.name);
  if (!name.ok) return name;
  const trigger = parseTrigger(input.trigger);
  if (!trigger.ok) return trigger;
  const { alsoOnFirstReading = false } = input;
  if (alsoOnFirstReading && !('becomes' in trigger.value)) {
    return fail(
      invalidInput('alsoOnFirstReading', 'Only a rule that waits for one state can find it at a first reading.'),
    );
  }
  const between = input.between ? parseBetween(input.between) : ok(null);
  if (!between.ok) return between;
  const conditions = parseConditions(input.conditions);
  if (!conditions.ok) return conditions;
  const action = parseAction(input.action);
  if (!action.ok) return action;
  return ok({
    name: name.value,
    trigger: trigger.value,
    alsoOnFirstReading,
    between: between.value,
    conditions: conditions.value,
    action: action.value,
    enabled: input.enabled,
  });
}

function parseBetween(input: Window<WhenInput>): Parsed<Window> {
  const odd = (['from', 'until'] as const).find((end) => input[end].cron != null || input[end].once != null);
  if (odd) return fail(invalidInput(`between.${odd}`, 'Give a time of day, sunrise or sunset.'));
  const from = parseWhen(input.from, 'between.from');
  if (!from.ok) return from;
  const until = parseUntil(input.until, 'between.until');
  return until.ok ? ok({ from: from.value, until: until.value }) : until;
}

function parseTrigger(choice: Choice<Trigger>): Parsed<Trigger> {
  const parsed = parseChoice<Trigger>(choice, 'trigger', 'becomes, changes, pressed, powerBack and unreachable');
  if (!parsed.ok) return parsed;
  const trigger = parsed.value;
  if ('powerBack' in trigger) return ok({ powerBack: trigger.powerBack.trim() });
  if ('changes' in trigger) return ok({ changes: fullId(trigger.changes) });
  if ('pressed' in trigger) return ok({ pressed: { id: fullId(trigger.pressed.id), press: trigger.pressed.press } });
  if ('becomes' in trigger) {
    const becomes = parseCondition(trigger.becomes, 'trigger.becomes');
    return becomes.ok ? ok({ becomes: becomes.value }) : becomes;
  }
  const watchdog = { ...trigger.unreachable, targets: trigger.unreachable.targets.map((target) => target.trim()) };
  const mistake = checkWatchdog(watchdog, 'trigger.unreachable');
  return mistake ? fail(mistake) : ok({ unreachable: watchdog });
}

function checkWatchdog(watchdog: Watchdog, field: string): InvalidInput | null {
  return (
    checkCount(watchdog.targets, `${field}.targets`, 1, MAX_TARGETS) ??
    firstMistake(watchdog.targets, (target, index) => checkTarget(target, `${field}.targets[${index}]`)) ??
    checkSeconds(watchdog.everySeconds, `${field}.everySeconds`, MIN_CHECK_SECONDS) ??
    checkRange(watchdog.failures, `${field}.failures`, 1, MAX_FAILURES) ??
    checkSeconds(watchdog.graceSeconds, `${field}.graceSeconds`, 0) ??
    checkRange(watchdog.maxAttempts, `${field}.maxAttempts`, 1, MAX_ATTEMPTS)
  );
}

function checkTarget(target: string, field: string): InvalidInput | null {
  if (target.length > MAX_TARGET_LENGTH) {
    return invalidInput(field, `An address can be at most ${MAX_TARGET_LENGTH} characters long.`);
  }
  if (hasUnescapedPassword(target)) {
    return invalidInput(
      field,
      `This address ${UNESCAPED_PASSWORD}. A watchdog takes neither; in a path, write @ as %40.`,
    );
  }
  const url = URL.canParse(target) && !/[\s\p{Cc}]/u.test(target) ? new URL(target) : null;
  const isWeb = url?.protocol === 'http:' || url?.protocol === 'https:';
  const isTcp = url?.protocol === 'tcp:' && url.port !== '' && url.pathname.length <= 1;
  if (!url || !(isWeb || isTcp) || url.port === '0') {
    return invalidInput(
      field,
      'This is not an address that can be checked. Give tcp://host:port, or one that begins with http:// or https://.',
    );
  }
  return url.username || url.password
    ? invalidInput(field, 'A watchdog takes no user name or password: any answer counts, also a refusal.')
    : null;
}
