import { fail, type InvalidInput, invalidInput, ok, type Result } from './failures.ts';
import { NAME_MAX_LENGTH, parseLabel } from './labels.ts';

export const MAX_ORDERED_GROUPS = 500;

/** "Lights" and "lights" are one group. */
function keyOf(name: string): string {
  return name.normalize().toLowerCase();
}

export interface Grouped {
  readonly settings: { readonly group: string | null };
}

/** The groups of these relays, each once and spelled as its first relay has it. Those that `order` lacks come last. */
export function groupsOf(relays: readonly Grouped[], order: readonly string[]): string[] {
  const names = new Map<string, string | null>(order.map((name) => [keyOf(name), null]));
  for (const { group } of relays.map(({ settings }) => settings)) {
    if (group !== null) names.set(keyOf(group), names.get(keyOf(group)) ?? group);
  }
  return [...names.values()].filter((name) => name !== null);
}

export function parseGroup(typed: string | null): Result<string | null, InvalidInput> {
  return typed === null ? ok(null) : parseLabel(typed, 'group', NAME_MAX_LENGTH);
}

export function parseGroupOrder(typed: readonly string[]): Result<string[], InvalidInput> {
  if (typed.length > MAX_ORDERED_GROUPS) {
    return fail(invalidInput('names', `At most ${MAX_ORDERED_GROUPS} groups can be put in order.`));
  }
  const names = new Map<string, string>();
  for (const text of typed) {
    const name = parseLabel(text, 'names', NAME_MAX_LENGTH);
    if (!name.ok) return name;
    if (names.has(keyOf(name.value))) return fail(invalidInput('names', `The group ${name.value} is named twice.`));
    names.set(keyOf(name.value), name.value);
  }
  return ok([...names.values()]);
}
