import type { AnyVariables } from '@urql/core';
import { untrack } from 'solid-js';
import type { Connection } from '../api/connection.ts';
import { type Failure, NOT_SENT, UNANSWERED } from '../api/mutations.ts';
import { type Document, describeError } from '../api/operations.ts';
import { copyOf, isSame } from './plain-values.ts';

export type Ending = { ok: true; leave?: () => void } | { ok: false; failure: Failure; conflict?: Conflict };

export type Side = 'mine' | 'theirs';

/** This form and another device have changed the same part in different ways. */
export interface Conflict {
  parts: { label: string; mine: string; theirs: string }[];
  /** Saves the other edits too, whichever side is kept. */
  settle(keep: Side): Promise<Ending>;
}

/** What the server has now, unless it has been deleted. */
export type Stored<Values> = { values: Values; version?: string } | null | undefined;

type Read<Data> = { ok: true; value: Data } | { ok: false; failure: Failure };

/** The parts that are merged one by one, each with its words on the screen. Values that only make sense together are one part. */
export type Parts<Values> = {
  [Key in keyof Values]-?: { label: string; describe: (value: Values[Key]) => string };
};

export interface Edit<Values> {
  noun: string;
  parts: Parts<Values>;
  /** What was stored when the form was opened. */
  opened: Values;
  /** What the form says now. */
  edited: () => Values;
  read: () => Promise<Read<Stored<Values>>>;
  /** One mutation, which takes either the whole `values` or only the `changes`. */
  write: (edit: { values: Values; changes: Partial<Values>; ifVersion: string | undefined }) => Promise<Ending>;
}

/** Each further try means that someone else saved between this one's read and its write. */
const MOST_TRIES = 3;

/** Gives the `onSave` of a form that edits something stored. It lays what was edited over what the server has by then. */
export function createSaving<Values extends object>(edit: Edit<Values>): () => Promise<Ending> {
  const keys = Object.keys(edit.parts) as (keyof Values)[];
  const opened = copyOf(edit.opened);
  // A form may show a value in another form than the stored one. That is no edit.
  const untouched = copyOf(untrack(edit.edited));
  const unanswered: Partial<Values>[] = [];

  /** A save whose answer was lost may be stored. Then it is no other device's change, and taking it back is an edit. */
  function adoptUnanswered(stored: Values): void {
    for (const key of keys) {
      const sent = unanswered.find((changes) => key in changes && isSame(changes[key], stored[key]));
      if (sent) opened[key] = untouched[key] = sent[key] as Values[keyof Values];
    }
  }

  async function save(settled?: { keep: Side; shown: Values }, tries = 1): Promise<Ending> {
    const mine = copyOf(edit.edited());
    const stored = await edit.read();
    if (!stored.ok) return stored;
    if (!stored.value)
      return { ok: false, failure: { message: `This ${edit.noun} has been removed on another device.` } };
    const { values: theirs, version } = stored.value;
    adoptUnanswered(theirs);

    const edited = keys.filter((key) => !isSame(mine[key], untouched[key]) && !isSame(mine[key], theirs[key]));
    const contested = edited.filter((key) => !isSame(theirs[key], opened[key]));
    if (contested.some((key) => !settled || !isSame(theirs[key], settled.shown[key]))) {
      const parts = contested.map((key) => {
        const { label, describe } = edit.parts[key];
        return { label, mine: describe(mine[key]), theirs: describe(theirs[key]) };
      });
      const failure = { message: `This ${edit.noun} was changed on another device` };
      return { ok: false, failure, conflict: { parts, settle: (keep) => save({ keep, shown: theirs }) } };
    }

    const kept = edited.filter((key) => settled?.keep !== 'theirs' || !contested.includes(key));
    if (kept.length === 0) return { ok: true };
    const changes = Object.fromEntries(kept.map((key) => [key, mine[key]])) as Partial<Values>;
    const ending = await edit.write({ values: { ...theirs, ...changes }, changes, ifVersion: version });
    if (!ending.ok && ending.failure.message === UNANSWERED.message) unanswered.push(changes);
    const wasOvertaken = !ending.ok && ending.failure.errorType === 'EditConflict';
    return wasOvertaken && tries < MOST_TRIES ? save(settled, tries + 1) : ending;
  }
  return () => save();
}

/** Asks the server once, for an edit's `read`. What was pushed may be a moment behind. */
export async function readStored<Data, Variables extends AnyVariables, Values>(
  connection: Connection,
  document: Document<Data, Variables>,
  variables: NoInfer<Variables>,
  pick: (data: Data) => Stored<Values>,
): Promise<Read<Stored<Values>>> {
  const socket = connection.socket();
  const asking = socket?.client.query<Data>(document.toString(), variables).toPromise();
  const result = await Promise.race([asking, socket?.ended]);
  if (result?.error && !result.error.networkError)
    return { ok: false, failure: { message: describeError(result.error) } };
  return result?.data ? { ok: true, value: pick(result.data) } : { ok: false, failure: NOT_SENT };
}

/** For `readStored`, where the answer lists all of a kind. */
export function findStored<Item extends { id: string; version?: string }, Values>(
  items: readonly Item[],
  id: string,
  toValues: (item: Item) => Values,
): Stored<Values> {
  const item = items.find((each) => each.id === id);
  return item && { values: toValues(item), version: item.version };
}
