import { setImmediate } from 'node:timers/promises';
import type * as v from 'valibot';
import { isSection, type KeyPath, keyName, type Remark } from '../config/layer.ts';
import { tidy } from '../config/tidy.ts';
import { validateAs } from '../config/validate.ts';
import { didYouMean } from '../util/nearest.ts';
import { titleOf, toItem } from './entries.ts';
import type { Noun } from './noun.ts';

/** Of the file's form. */
export const VERSION = 1;
const MAX_ENTRIES = 10_000;
/** Of one entry, as JSON. It is checked in one go, on the thread that switches. */
const MAX_ENTRY_LENGTH = 100_000;

/** An entry of the file, whose form is right. */
export interface Entry {
  readonly noun: Noun;
  readonly title: string;
  readonly item: unknown;
  readonly path: KeyPath;
}

/** Its text is whole, where a Remark's goes on from the key. */
export interface Message {
  readonly path: KeyPath;
  readonly message: string;
}

type Report = (remark: Remark) => void;

/** Checks the form of a file's values, and names every mistake. The entries come in the order of the nouns. */
export async function readEntries(
  values: unknown,
  nouns: readonly Noun[],
): Promise<{ entries: Entry[]; mistakes: Message[] }> {
  const mistakes: Message[] = [];
  const report: Report = ({ path, text }) => mistakes.push({ path, message: `${keyName(path) || 'The file'} ${text}` });
  const keys = ['version', ...nouns.map(({ key }) => key)];
  if (!isSection(values) || Object.keys(values).length === 0) {
    const what = values === null ? 'is empty. It must' : 'must';
    report({ path: [], text: `${what} hold sections, as "relaydeck export" prints them: ${keys.join(', ')}.` });
    return { entries: [], mistakes };
  }
  if (String(values.version ?? VERSION) !== String(VERSION)) {
    report({ path: ['version'], text: `must be ${VERSION}. This file may be from a newer release of relaydeck.` });
    return { entries: [], mistakes };
  }
  for (const key of Object.keys(values).filter((each) => !keys.includes(each))) {
    const hint = didYouMean(key.slice(0, 100), keys) || ` The sections are ${keys.join(', ')}.`;
    report({ path: [key], text: `is not a known section.${hint}` });
  }
  const entries: Entry[] = [];
  for (const noun of nouns) entries.push(...(await readSection(noun, values[noun.key], report)));
  return { entries, mistakes };
}

async function readSection(noun: Noun, value: unknown, report: Report): Promise<Entry[]> {
  if (value === undefined || value === null) return [];
  const isSingle = noun.knownBy === 'nothing';
  if (!isSingle && !(Array.isArray(value) && value.length <= MAX_ENTRIES)) {
    report({ path: [noun.key], text: `must be a list of at most ${MAX_ENTRIES} entries, each beginning with "- ".` });
    return [];
  }
  const entries = new Map<string, Entry>();
  let isWhole = true;
  for (const [index, each] of (isSingle ? [value] : (value as unknown[])).entries()) {
    await setImmediate();
    const entry = readEntry(noun, each, isSingle ? [noun.key] : [noun.key, index], report);
    const first = entry && entries.get(entry.title);
    if (first) {
      const advice = noun.knownBy === 'name' ? ' Rename it, or tell it apart with "number: 2".' : '';
      report({ path: entry.path, text: `is the ${entry.title} again, after ${keyName(first.path)}.${advice}` });
    } else if (entry) entries.set(entry.title, entry);
    else isWhole = false;
  }
  if (isWhole && noun.knownBy === 'name') checkNumbers(entries, report);
  return [...entries.values()];
}

function readEntry(noun: Noun, value: unknown, path: KeyPath, report: Report): Entry | null {
  let isRight = true;
  const refuse: Report = (remark) => {
    isRight = false;
    report({ ...remark, path: [...path, ...remark.path] });
  };
  if (JSON.stringify(value).length > MAX_ENTRY_LENGTH) refuse({ path: [], text: 'is too long.' });
  const tidied = isRight && (tidy(value, refuse, noun.schema) ?? {});
  const checked = isRight && validateAs(noun.schema as v.GenericSchema<unknown, object>, tidied, refuse);
  if (!checked) return null;
  const read = toItem(noun.schema, checked) as { id: string };
  const item = noun.fullId ? { ...read, id: noun.fullId(read.id) } : read;
  return { noun, title: titleOf(noun, item), item, path };
}

/** The server numbers those with one name by itself, so a gap would close, and never match. */
function checkNumbers(entries: ReadonlyMap<string, Entry>, report: Report): void {
  for (const { noun, item, path } of entries.values()) {
    const { name, number } = item as { name: string; number: number };
    if (number === 1 || entries.has(titleOf(noun, { name, number: number - 1 }))) continue;
    report({ path: [...path, 'number'], text: `is ${number}, but no ${noun.name} of this name has ${number - 1}.` });
  }
}
