import { setImmediate } from 'node:timers/promises';
import type { Section } from '../config/layer.ts';
import type { Caller } from '../domain/relay.ts';
import type { Clock } from '../util/clock.ts';
import { SerialQueue } from '../util/serial-queue.ts';
import { isBlank, listOn, toShown } from './entries.ts';
import { Inventory } from './inventory.ts';
import { NOUNS } from './nouns/all.ts';
import { type Change, mistakeOf, type Plan, plan, type Step } from './plan.ts';
import type { ConfigurationHost, Transaction } from './ports.ts';
import { type Entry, type Message, readEntries, VERSION } from './read.ts';

const MAX_MISTAKES = 100;

export interface ApplyOptions {
  readonly dryRun: boolean;
  readonly prune: boolean;
}

export interface Applied {
  /** Each thing as it is written. One that is added has no `before`, and one that is deleted no `after`. */
  readonly changes: readonly Pick<Change, 'title' | 'before' | 'after'>[];
  readonly notes: readonly Message[];
  readonly extras: readonly string[];
}

/** Nothing was changed: the file has a `mistake`, or the relays or the disk are an `obstacle` just now. */
export interface NotApplied {
  readonly because: 'mistake' | 'obstacle';
  readonly mistakes: readonly Message[];
}

/** What people configure, as the values of a file. The command line turns them into YAML, and back. */
export class Configuration {
  private readonly turns = new SerialQueue();

  constructor(
    private readonly host: ConfigurationHost,
    private readonly clock: Clock,
  ) {}

  export(): Promise<Section> {
    return this.turns.take(async () => {
      const { app } = this.host;
      // Listed at one moment, and written bit by bit.
      const lists = NOUNS.map((noun) => ({ noun, items: listOn(app, noun) }));
      const values: Section = { version: VERSION };
      for (const { noun, items } of lists) {
        const written: unknown[] = [];
        for (const item of items) written.push(toShown(noun, await setImmediate(item)));
        const entries = written.filter((entry) => !isBlank(entry));
        if (entries.length > 0) values[noun.key] = noun.knownBy === 'nothing' ? entries[0] : entries;
      }
      return values;
    });
  }

  apply(values: unknown, { dryRun, prune }: ApplyOptions, caller: Caller): Promise<Applied | NotApplied> {
    return this.turns.take(async () => {
      const { entries, mistakes } = await readEntries(values, NOUNS);
      if (mistakes.length > 0) return notApplied('mistake', mistakes);
      if (dryRun) return answerOf(await this.rehearse(entries, prune, caller));
      // The transaction is on this app's store, even if a restore should start another meanwhile.
      const live = new Inventory(this.host.app);
      let needsReload = false;
      try {
        const writes = NOUNS.flatMap((noun) => noun.writes);
        return await this.host.transact(writes, async (transaction) => {
          const planned = await this.rehearse(entries, prune, caller);
          if ('because' in planned || planned.changes.length === 0) return answerOf(planned);
          needsReload = true;
          const undo: Step[] = [];
          const mistake = await this.carryOut(live, planned.changes, transaction, undo, caller);
          needsReload = mistake !== null && !(await this.takeBack(live, undo, caller));
          return mistake ? notApplied('obstacle', [mistake]) : answerOf(planned);
        });
      } finally {
        // The disk still has everything as it was. The answer leaves first.
        if (needsReload) void this.turns.takeWhenIdle(() => this.host.reload(caller));
      }
    });
  }

  private async rehearse(entries: readonly Entry[], prune: boolean, caller: Caller): Promise<Plan | NotApplied> {
    const options = { nouns: NOUNS, prune, caller, now: this.clock.now() };
    const planned = await this.host.rehearse((copy) => plan(copy, entries, options));
    if (planned.mistakes.length > 0) return notApplied('mistake', planned.mistakes);
    const live = new Inventory(this.host.app);
    const obstacles: Message[] = [];
    for (const change of planned.changes.filter(({ noun }) => noun.obstacle)) {
      await setImmediate();
      const obstacle = change.noun.obstacle?.(live.app, change.item, live.find(change)?.id);
      if (obstacle) obstacles.push({ path: change.path, message: `${change.title}: ${obstacle}` });
    }
    return obstacles.length > 0 ? notApplied('obstacle', obstacles) : planned;
  }

  /** Notes in `undo` how to take back each change that it has made. */
  private async carryOut(
    live: Inventory,
    changes: readonly Change[],
    transaction: Transaction,
    undo: Step[],
    caller: Caller,
  ): Promise<Message | null> {
    // With nothing in it yet, this finds a disk that is known to be failing before anything changes.
    const ready = await transaction.commit();
    if (!ready.ok) return { path: [], message: ready.failure.message };
    for (const change of changes) {
      await setImmediate();
      const before = live.find(change) ?? null;
      const result = await live.perform(change, caller);
      if (!result.ok) return mistakeOf(change, result.failure);
      undo.unshift({ ...change, item: before });
    }
    const stored = await transaction.commit();
    return stored.ok ? null : { path: [], message: stored.failure.message };
  }

  /** Gives whether the app is as it was. What was deleted would come back under a new id, so that needs a reload. */
  private async takeBack(live: Inventory, undo: readonly Step[], caller: Caller): Promise<boolean> {
    let isWhole = true;
    for (const step of undo) {
      await setImmediate();
      if (!live.find(step) || !(await live.perform(step, caller)).ok) isWhole = false;
    }
    return isWhole;
  }
}

function notApplied(because: NotApplied['because'], mistakes: readonly Message[]): NotApplied {
  return { because, mistakes: mistakes.slice(0, MAX_MISTAKES) };
}

function answerOf(planned: Plan | NotApplied): Applied | NotApplied {
  if ('because' in planned) return planned;
  const { changes, notes, extras } = planned;
  return { changes: changes.map(({ title, before, after }) => ({ title, before, after })), notes, extras };
}
