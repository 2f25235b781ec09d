import { readFile, stat } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { Document, isScalar, type Node, visit } from 'yaml';
import type { Layer, Section } from '../config/layer.ts';
import { cannotRead, decodeTextFile } from '../config/text-file.ts';
import { yamlLayer } from '../config/yaml-layer.ts';
import { usageError } from './arguments.ts';

export type { Applied, NotApplied } from '../configuration/configuration.ts';

const MAX_CONFIGURATION_FILE_BYTES = 8 * 1024 * 1024;

const HEADER = ' What relaydeck is set up to do. To make a server match it: relaydeck apply FILE';
const NO_BREAK_SPACE = '\u00a0';
/** These hold a few short values, and read best on one line. */
const ONE_LINE_LISTS = ['weekdays', 'only_in_settings'];
/** These hold the id of a relay or an input. */
const REFERENCES = ['id', 'relay_id', 'relay_ids', 'toggle', 'changes'];

/** Reads a file, or for `-` the standard input. */
export async function readConfigurationFile(path: string, warn: (warning: string) => void): Promise<Layer> {
  const name = path === '-' ? 'the standard input' : path;
  const refuseLarge = (size: number): void => {
    if (size <= MAX_CONFIGURATION_FILE_BYTES) return;
    throw usageError(`${name} is too large: the limit is ${MAX_CONFIGURATION_FILE_BYTES / 2 ** 20} MiB.`);
  };
  const unreadable = (error: unknown): never => {
    throw cannotRead(name, error);
  };
  if (path !== '-') refuseLarge((await stat(path).catch(unreadable)).size);
  const bytes = await (path === '-' ? buffer(process.stdin) : readFile(path)).catch(unreadable);
  refuseLarge(bytes.length);
  const layer = yamlLayer(decodeTextFile(bytes, name, warn), name, '.');
  try {
    JSON.stringify(layer.values);
  } catch {
    throw usageError(`${name}: an alias (*) stands inside the very value that it names.`);
  }
  return layer;
}

/** The same values always give the same text. */
export function toYaml(values: Section): string {
  // Older readers of YAML would take a bare on, or 06:30, for something else.
  const document = new Document(values, { compat: 'yaml-1.1' });
  const labels = labelsIn(values);
  document.commentBefore = HEADER;
  visit(document, {
    Pair(index, { key, value }, ancestors) {
      if (!isScalar(key)) return;
      if (ancestors.length === 2 && index !== 0) key.spaceBefore = true;
      if (ONE_LINE_LISTS.includes(String(key.value))) Object.assign(value as Node, { flow: true });
      const isDefinition = ancestors.length <= 5;
      if (!REFERENCES.includes(String(key.value)) || (isDefinition && key.value === 'id')) return;
      visit(value as Node, {
        Scalar(_, id) {
          const label = labels.get(id.value);
          if (label) id.comment = ` ${label.replaceAll(NO_BREAK_SPACE, ' ')}`;
        },
      });
    },
    Scalar(_, scalar) {
      if (String(scalar.value).includes(NO_BREAK_SPACE)) scalar.type = 'QUOTE_DOUBLE';
    },
  });
  // Written as itself, it would be taken for what pasting leaves behind.
  return document.toString({ lineWidth: 0, flowCollectionPadding: false }).replaceAll(NO_BREAK_SPACE, '\\_');
}

function labelsIn({ relays = [], inputs = [] }: Section): Map<unknown, string | undefined> {
  const entries = [relays, inputs].flat() as { id: string; label?: string }[];
  return new Map(entries.map(({ id, label }) => [id, label]));
}
