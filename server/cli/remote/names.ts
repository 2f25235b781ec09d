import { columns } from '../terminal.ts';
import { failure } from './failure.ts';

export interface Named {
  readonly id: string;
  readonly label: string;
}

const BARE_CHANNEL = /^(in)?\d+$/;

// Upper case first, so that ß matches SS.
const fold = (text: string): string => text.normalize('NFC').toUpperCase().toLowerCase().replace(/\s+/g, ' ').trim();

/** The one thing with this id or label, in any letter case. It never guesses, since a relay may open a gate. */
export function findNamed<T extends Named>(name: string, things: readonly T[], noun: string): T {
  const wanted = fold(name);
  const id = BARE_CHANNEL.test(wanted) ? `main:${wanted}` : wanted;
  const matches = things.filter((thing) => fold(thing.id) === id || fold(thing.label) === wanted);
  const found = matches.length === 1 ? matches[0] : matches.find((thing) => fold(thing.id) === wanted);
  if (found) return found;
  if (matches.length > 1) throw failure('Ambiguous', `"${name}" could be any of these. Use the id:\n${list(matches)}`);

  const similar = things.filter((thing) => fold(thing.label).includes(wanted) || thing.id.endsWith(`:${wanted}`));
  const hint = similar.length > 0 ? ` Did you mean:\n${list(similar)}` : '';
  throw failure('NotFound', `No ${noun} has the id or name "${name}".${hint}`);
}

/** The same for things that have a name instead of a label. */
export function findByName<T extends { id: string; name: string }>(
  name: string,
  things: readonly T[],
  noun: string,
): T {
  const named = things.map((thing) => ({ id: thing.id, label: thing.name, thing }));
  return findNamed(name, named, noun).thing;
}

/** A sensor comes with a name such as Power, which must not take that name from a relay or an input. */
export function findChannel<T extends Named>(name: string, channels: readonly T[], sensors: readonly T[]): T {
  const isTaken = channels.some(({ label }) => fold(label) === fold(name));
  const noun = sensors.length > 0 ? 'relay, input or sensor' : 'relay or input';
  return findNamed(name, isTaken ? channels : [...channels, ...sensors], noun);
}

function list(things: readonly Named[]): string {
  return columns(things.map(({ id, label }) => [`  ${id}`, label]));
}
