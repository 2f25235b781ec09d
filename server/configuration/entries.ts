import { isDeepStrictEqual } from 'node:util';
import type { Section } from '../config/layer.ts';
import { type Shape, unwrap } from '../config/values.ts';
import type { Existing, Noun } from './noun.ts';
import type { Installation } from './ports.ts';

const camelCase = (key: string): string => key.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
export const snakeCase = (key: string): string => key.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);

/** Editors and pasting change how accents and spaces are encoded. Nobody can see that, so it makes no difference. */
export const asSeen = (text: string): string => text.normalize().replaceAll('\u00a0', ' ');

export function looksTheSame(one: unknown, other: unknown): boolean {
  return asSeen(JSON.stringify(one ?? null)) === asSeen(JSON.stringify(other ?? null));
}

/** From the checked values of the file to the server's terms. */
export function toItem(schema: Shape, value: unknown): unknown {
  const { entries, item, type } = unwrap(schema);
  if (value === undefined) return null;
  if (item) return (value as unknown[]).map((each) => toItem(item, each));
  if (!entries) return type === 'picklist' ? String(value).toUpperCase() : value;
  const fields = Object.entries(entries).map(([key, inner]) => [
    camelCase(key),
    toItem(inner, (value as Section)[key]),
  ]);
  return Object.fromEntries(fields);
}

/** The other way. It takes only the schema's keys, in their order, so nothing else can slip into the file. */
export function toWritten(schema: Shape & { readonly default?: unknown }, value: unknown): unknown {
  if (value === undefined || value === null) return undefined;
  const written = writtenValue(unwrap(schema), value);
  return isDeepStrictEqual(written, schema.default) ? undefined : written;
}

/** As it may leave the server. */
export function toShown(noun: Noun, item: unknown): unknown {
  return toWritten(noun.schema, item && noun.conceal ? noun.conceal(item) : item);
}

function writtenValue({ entries, item, type }: Shape, value: unknown): unknown {
  if (item) return (value as unknown[]).map((each) => toWritten(item, each));
  if (!entries) return type === 'picklist' ? String(value).toLowerCase() : value;
  const fields = Object.entries(entries).map(([key, inner]) => [
    key,
    toWritten(inner, (value as Section)[camelCase(key)]),
  ]);
  return Object.fromEntries(fields.filter(([, written]) => written !== undefined));
}

/** Counts those with one name, which is all that tells them apart in the file. */
function numbered<T extends { readonly name: string }>(items: readonly T[]): (T & { number: number })[] {
  const counts = new Map<string, number>();
  return items.map((item) => {
    const number = (counts.get(asSeen(item.name)) ?? 0) + 1;
    counts.set(asSeen(item.name), number);
    return { ...item, number };
  });
}

/** What an entry is called in a message, and what it is matched by: `scene "Water" (2)`, `relay main:3` or `site`. */
export function titleOf({ name: noun, knownBy }: Noun, item: unknown): string {
  const { id, name = '', number = 1 } = item as { id?: string; name?: string; number?: number };
  if (knownBy === 'name') return `${noun} "${asSeen(name)}"${number > 1 ? ` (${number})` : ''}`;
  return knownBy === 'id' ? `${noun} ${id}` : noun;
}

export function listOn(app: Installation, noun: Noun): Existing<unknown>[] {
  const all = noun.list(app);
  return noun.knownBy === 'name' ? numbered(all as Existing<{ name: string }>[]) : all;
}

/** Such as a relay that nobody has set up. It is neither written nor pruned. */
export function isBlank(written: unknown): boolean {
  return Object.keys(written ?? {}).every((key) => key === 'id');
}
