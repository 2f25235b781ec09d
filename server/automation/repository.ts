import { randomUUID } from 'node:crypto';
import * as v from 'valibot';
import type { Cause } from '../domain/events.ts';
import {
  fail,
  type InvalidInput,
  invalidInput,
  ok,
  type Result,
  type StorageFailure,
  type Stored,
} from '../domain/failures.ts';
import { Signal } from '../util/signal.ts';
import type { Drafts, Noun } from './ports.ts';
import type { RunParts } from './run-parts.ts';

/** Of scenes, of schedules and of rules, each. */
const MAX_SAVED = 200;

export interface Entry<Draft, State> {
  readonly id: string;
  readonly createdAt: number;
  draft: Draft;
  readonly state: State;
}

/** The saved things of one kind, in memory and on disk. */
export class Repository<N extends Noun, State extends object> {
  /** Anything that is shown of them has changed. */
  readonly changed: Signal<void>;
  /** One has been saved or deleted. It comes before `changed`. */
  readonly edited: Signal<void>;
  private readonly entries = new Map<string, Entry<Drafts[N], State>>();
  /** Edits that are on their way to the disk, and not in memory yet. */
  private readonly edits = new Set<Promise<unknown>>();

  constructor(
    private readonly noun: N,
    private readonly stateSchema: v.GenericSchema<unknown, State>,
    private readonly blankState: State,
    private readonly parts: RunParts,
  ) {
    this.changed = new Signal(parts.log);
    this.edited = new Signal(parts.log);
  }

  async load(): Promise<void> {
    for (const { state, ...entry } of await this.parts.store.load(this.noun)) {
      const parsed = v.safeParse(this.stateSchema, Object.assign({}, this.blankState, state));
      if (!parsed.success) {
        const fields = { name: entry.draft.name, reason: v.summarize(parsed.issues) };
        this.parts.log.error(`What a ${this.noun} stored of its runs cannot be read, and is forgotten`, fields);
      }
      this.entries.set(entry.id, { ...entry, state: parsed.success ? parsed.output : { ...this.blankState } });
    }
  }

  all(): Entry<Drafts[N], State>[] {
    return [...this.entries.values()];
  }

  get(id: string | null): Entry<Drafts[N], State> | undefined {
    return id === null ? undefined : this.entries.get(id);
  }

  /** Replaces the draft of `existing`, or makes a new entry. The caller announces it once it has caught up. */
  async put(
    existing: Entry<Drafts[N], State> | undefined,
    draft: Drafts[N],
    patch: Partial<State>,
    cause: Cause,
  ): Promise<Result<Entry<Drafts[N], State>, InvalidInput | StorageFailure>> {
    if (!existing && this.entries.size >= MAX_SAVED) {
      return fail(invalidInput('input', `There can be at most ${MAX_SAVED} ${this.noun}s. Delete one first.`));
    }
    const { clock, store } = this.parts;
    const entry = existing ?? { id: randomUUID(), createdAt: clock.now(), draft, state: { ...this.blankState } };
    const stored = await this.edit(
      store.save(this.noun, { ...entry, draft, state: { ...entry.state, ...patch } }),
      () => {
        entry.draft = draft;
        Object.assign(entry.state, patch);
        this.entries.set(entry.id, entry);
      },
    );
    if (!stored.ok) return stored;
    this.recordChange(entry, existing ? 'changed' : 'created', cause);
    this.edited.emit();
    return ok(entry);
  }

  async remove(entry: Entry<Drafts[N], State>, cause: Cause): Promise<Result<string, StorageFailure>> {
    const stored = await this.parts.store.delete(this.noun, entry.id);
    if (!stored.ok) return stored;
    this.entries.delete(entry.id);
    this.parts.outcomes.forget(entry.id);
    this.recordChange(entry, 'deleted', cause);
    this.edited.emit();
    return ok(entry.id);
  }

  /** Stores a change of state first, and makes it only if that worked. */
  patch(
    entries: readonly Entry<Drafts[N], State>[],
    patch: (entry: Entry<Drafts[N], State>) => Partial<State>,
  ): Promise<Result<void, StorageFailure>> {
    const rows = entries.map((entry) => ({ id: entry.id, state: { ...entry.state, ...patch(entry) } }));
    return this.edit(this.parts.store.saveStates(this.noun, rows), () => {
      for (const entry of entries) Object.assign(entry.state, patch(entry));
    });
  }

  /** Stores what runs have changed. A full disk must not stop the watering, so a failure is only logged. */
  async remember(entries: readonly Entry<Drafts[N], State>[]): Promise<void> {
    if (entries.length === 0) return;
    // A state that is taken before an edit has reached memory would be stored after that edit, and undo it.
    while (this.edits.size > 0) await Promise.allSettled(this.edits);
    const rows = entries.map(({ id, state }) => ({ id, state: { ...state } }));
    const stored = await this.parts.store.saveStates(this.noun, rows);
    if (!stored.ok) this.parts.log.warn('A run could not be stored', { of: this.noun, reason: stored.failure.message });
  }

  recordChange({ draft }: Entry<Drafts[N], State>, what: string, cause?: Cause): void {
    const message = `The ${this.noun} "${draft.name}" was ${what}.`;
    this.parts.history.record({ at: this.parts.clock.now(), kind: 'SETTINGS_CHANGED', cause, message });
  }

  private edit(storing: Stored, apply: () => void): Stored {
    const edit = storing
      .then((stored) => {
        if (stored.ok) apply();
        return stored;
      })
      .finally(() => this.edits.delete(edit));
    this.edits.add(edit);
    return edit;
  }
}
