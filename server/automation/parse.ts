import { MAX_NOTIFY_LENGTH } from '../domain/alerts.ts';
import type { Action, Choice, SceneDraft, Step } from '../domain/automation.ts';
import { type CoverCommand, MAX_COVERS, parseCoverCommand } from '../domain/cover.ts';
import { checkSeconds } from '../domain/durations.ts';
import { fail, type InvalidInput, invalidInput, ok, type Result } from '../domain/failures.ts';
import { parseInputId, parseRelayId } from '../domain/ids.ts';
import { NAME_MAX_LENGTH, parseLabel } from '../domain/labels.ts';
import { parseThermostatChange } from '../domain/thermostat.ts';
import { inStages } from './scenes/stages.ts';
import { checkWatering } from './waterings/cycles.ts';

// What can be judged without knowing the boards. Whether the relays exist is for references.ts.

const MAX_STEPS = 200;

export type Parsed<T> = Result<T, InvalidInput>;

export function parseName(name: string): Parsed<string> {
  return parseLabel(name, 'name', NAME_MAX_LENGTH);
}

/** Text that is no id stays as it is, and is then not found. */
export function fullId(text: string): string {
  return parseRelayId(text) ?? parseInputId(text) ?? text;
}

export function parseChoice<Shapes>(choice: Choice<Shapes>, field: string, options: string): Parsed<Shapes> {
  const given = Object.entries(choice).filter(([, value]) => value !== null && value !== undefined);
  return given.length === 1
    ? ok(Object.fromEntries(given) as Shapes)
    : fail(invalidInput(field, `${field} takes exactly one of ${options}.`));
}

/** `field` ends in what the list holds, such as `steps`. */
export function checkCount(list: readonly unknown[], field: string, min: number, max: number): InvalidInput | null {
  return list.length >= min && list.length <= max
    ? null
    : invalidInput(field, `There must be from ${min} to ${max} ${field.split('.').at(-1)}.`);
}

export function firstMistake<T>(
  list: readonly T[],
  check: (entry: T, index: number) => InvalidInput | null,
): InvalidInput | null {
  return list.map(check).find((mistake) => mistake !== null) ?? null;
}

export function parseAction(choice: Choice<Action>): Parsed<Action> {
  const parsed = parseChoice<Action>(choice, 'action', 'set, toggle, runScene, cover, thermostat and notify');
  if (!parsed.ok) return parsed;
  const action = parsed.value;
  if ('runScene' in action) return parsed;
  if ('cover' in action) {
    const cover = parseCoverCommand(action.cover, 'action.cover.');
    return cover.ok ? ok({ cover: cover.value }) : cover;
  }
  if ('thermostat' in action) {
    const change = parseThermostatChange(action.thermostat, 'action.thermostat.');
    return change.ok ? ok({ thermostat: change.value }) : change;
  }
  if ('notify' in action) {
    const text = parseLabel(action.notify, 'action.notify', MAX_NOTIFY_LENGTH);
    return text.ok ? ok({ notify: text.value }) : text;
  }
  if ('toggle' in action) return ok({ toggle: fullId(action.toggle) });
  const { id, state, forSeconds = null } = action.set;
  const mistake = forSeconds === null ? null : checkSeconds(forSeconds, 'action.set.forSeconds');
  return mistake ? fail(mistake) : ok({ set: { id: fullId(id), state, forSeconds } });
}

export function parseScene(input: SceneDraft): Parsed<SceneDraft> {
  const name = parseName(input.name);
  if (!name.ok) return name;
  const covers = parseCoverCommands(input.covers ?? []);
  if (!covers.ok) return covers;
  const parsed = covers.value.length > 0 && input.steps.length === 0 ? ok([]) : parseSteps(input.steps);
  if (!parsed.ok) return parsed;
  const steps = parsed.value;
  if (input.watering) {
    if (covers.value.length > 0) return fail(invalidInput('covers', 'A watering cannot move a blind or a door.'));
    const { maxCycleSeconds = null, soakSeconds } = input.watering;
    const misfit = checkWatering(steps, input.watering);
    return misfit ? fail(misfit) : ok({ name: name.value, steps, watering: { maxCycleSeconds, soakSeconds } });
  }
  const mistake = firstMistake(inStages(steps), ({ changes, firstStep }) => {
    const again = changes.findIndex(({ id }, index) => changes.findIndex((other) => other.id === id) < index);
    if (again < 0) return null;
    const index = firstStep + again;
    const message = `Step ${index + 1} switches a relay for the second time, with no wait since the first.`;
    return invalidInput(`steps[${index}].relayId`, message);
  });
  return mistake
    ? fail(mistake)
    : ok({ name: name.value, steps, ...(covers.value.length > 0 && { covers: covers.value }) });
}

function parseCoverCommands(input: readonly CoverCommand[]): Parsed<CoverCommand[]> {
  const tooMany = checkCount(input, 'covers', 0, MAX_COVERS);
  if (tooMany) return fail(tooMany);
  const commands: CoverCommand[] = [];
  for (const [index, typed] of input.entries()) {
    if (commands.some(({ id }) => id === typed.id)) {
      return fail(invalidInput(`covers[${index}].id`, 'A scene can tell each blind or door only one thing.'));
    }
    const command = parseCoverCommand(typed, `covers[${index}].`);
    if (!command.ok) return command;
    commands.push(command.value);
  }
  return ok(commands);
}

/** Each step by itself. */
export function parseSteps(input: readonly Step[]): Parsed<Step[]> {
  const mistake =
    checkCount(input, 'steps', 1, MAX_STEPS) ??
    firstMistake(
      input,
      ({ forSeconds = null, waitSeconds }, index) =>
        (forSeconds === null ? null : checkSeconds(forSeconds, `steps[${index}].forSeconds`)) ??
        checkSeconds(waitSeconds, `steps[${index}].waitSeconds`, 0),
    );
  if (mistake) return fail(mistake);
  return ok(
    input.map(({ relayId, state, forSeconds = null, waitSeconds }) => ({
      relayId: fullId(relayId),
      state,
      forSeconds,
      waitSeconds,
    })),
  );
}
