import { randomUUID } from 'node:crypto';
import { hashSecret, newSecret } from '../../auth/secrets.ts';
import {
  type ActionLink,
  type ActionLinkInput,
  type CreatedActionLink,
  MAX_ACTION_LINKS,
  type Performed,
} from '../../domain/action-link.ts';
import type { Cause } from '../../domain/events.ts';
import { fail, invalidInput, notFound, ok, type Result, type Saved } from '../../domain/failures.ts';
import type { Caller } from '../../domain/relay.ts';
import { onlyTurnsOff } from '../../domain/thermostat.ts';
import { hasExpired } from '../../domain/token.ts';
import { BusySet } from '../../util/busy-set.ts';
import type { SerialQueue } from '../../util/serial-queue.ts';
import { Signal } from '../../util/signal.ts';
import { type Actions, plainOffTarget } from '../actions.ts';
import { parseAction, parseName } from '../parse.ts';
import { inBackground, type Parts } from '../parts.ts';
import type { Scenes } from '../scenes/scenes.ts';
import { describeThermostatChange } from '../thermostat-actions.ts';
import { describeAction } from './describe-action.ts';
import type { LinkRunner } from './link-runner.ts';

/** How far a stored last use may lag, so that a busy button does not cost the SD card a write for each press. */
const USE_LAG_MS = 60_000;

interface Entry {
  link: ActionLink;
  readonly secretHash: string;
  storedUseAt: number | null;
}

/** The action links, held in memory so that no press waits for the database. */
export class ActionLinks {
  readonly changed: Signal<void>;
  private readonly entries = new Map<string, Entry>();
  /** These open nothing while the disk is waited for. If it refuses, they work again. */
  private readonly revoking = new BusySet<string>();

  constructor(
    private readonly actions: Actions,
    private readonly scenes: Scenes,
    private readonly runner: LinkRunner,
    /** Shared with the scenes, so that none is deleted under a link that is being made. */
    private readonly edits: SerialQueue,
    private readonly parts: Parts,
  ) {
    this.changed = new Signal(parts.log);
  }

  async load(): Promise<void> {
    for (const { secretHash, ...link } of await this.parts.store.loadLinks()) {
      this.entries.set(link.id, { link, secretHash, storedUseAt: link.lastUsedAt });
    }
  }

  /** Oldest first, expired ones too. */
  list(): ActionLink[] {
    return [...this.entries.values()].map(({ link }) => link);
  }

  /** The link that this secret opens now. Only hashes are compared, so the time that it takes tells nothing. */
  find(secret: string): ActionLink | null {
    const secretHash = hashSecret(secret);
    const link = [...this.entries.values()].find((entry) => entry.secretHash === secretHash)?.link;
    return link && !this.revoking.has(link.id) && !hasExpired(link, this.parts.clock.now()) ? link : null;
  }

  /** Why it cannot work as things are set up now, if so. */
  problem({ action }: ActionLink): string | null {
    return this.actions.problem(action);
  }

  describe({ action }: ActionLink): string {
    return describeAction(action, {
      relay: (id) => this.parts.control.nameOf(id),
      cover: (id) => this.parts.covers.saved(id)?.name ?? id,
      thermostatChange: (change) => describeThermostatChange(this.parts, change),
      scene: (id) => this.scenes.describe(id)?.name ?? id,
    });
  }

  /** For a plain OFF or a blind's stop: its relays with their states, by which OFFs past a rate limit are counted. */
  offTargets({ action }: ActionLink): string[] {
    if ('thermostat' in action && onlyTurnsOff(action.thermostat)) {
      const { id } = action.thermostat;
      return [`thermostat ${id} ${this.parts.thermostats.saved(id)?.enabled}`];
    }
    const isOff = plainOffTarget(action) !== null || ('cover' in action && action.cover.command === 'STOP');
    const references = isOff ? this.actions.references(action) : [];
    return references.map(({ id }) => `${id} ${this.parts.control.relay(id)?.state}`);
  }

  create(input: ActionLinkInput, { cause }: Caller): Saved<CreatedActionLink> {
    return this.edits.take<Awaited<Saved<CreatedActionLink>>>(async () => {
      const now = this.parts.clock.now();
      const name = parseName(input.name);
      if (!name.ok) return name;
      const action = parseAction(input.action);
      if (!action.ok) return action;
      const mistake = this.actions.check(action.value, undefined);
      if (mistake) return fail(mistake);
      if (hasExpired(input, now)) return fail(invalidInput('expiresAt', 'The expiry must lie in the future.'));
      if (this.entries.size >= MAX_ACTION_LINKS) {
        return fail(invalidInput('input', `There can be at most ${MAX_ACTION_LINKS} action links. Revoke one first.`));
      }
      const { expiresAt, actsOnGet } = input;
      const draft = { name: name.value, action: action.value, expiresAt, actsOnGet };
      const link = { ...draft, id: randomUUID(), createdAt: now, lastUsedAt: null };
      const secret = newSecret('link');
      const secretHash = hashSecret(secret);
      const stored = await this.parts.store.addLink({ ...link, secretHash });
      if (!stored.ok) return stored;
      this.entries.set(link.id, { link, secretHash, storedUseAt: null });
      this.announce(`The action link "${link.name}" was made: ${this.describe(link)}.`, cause);
      return ok({ link, secret });
    });
  }

  revoke(id: string, { cause }: Caller): Saved<string> {
    return this.revoking.during(id, () => this.edits.take(() => this.remove(id, cause)));
  }

  /** Carries its action out as a person's command, and answers once the board has been read back. */
  use(link: ActionLink, signal: AbortSignal): Promise<Result<Performed>> {
    const { id, name, action, expiresAt } = link;
    const cause: Cause = { kind: 'USER', name: `${name} (link)` };
    const caller = { cause, client: `link ${id}`, signal, limitedToken: { id, expiresAt } };
    const answer = this.runner.perform(action, caller, id);
    this.noteUse(id);
    return answer;
  }

  async stop(): Promise<void> {
    const unstored = [...this.entries.values()].filter(({ link, storedUseAt }) => link.lastUsedAt !== storedUseAt);
    await Promise.all(unstored.map((entry) => this.storeUse(entry)));
  }

  private async remove(id: string, cause: Cause): Saved<string> {
    const link = this.entries.get(id)?.link;
    if (!link) return fail(notFound('action link', id));
    const removed = await this.parts.store.removeLink(id);
    if (!removed.ok) return removed;
    this.entries.delete(id);
    this.announce(`The action link "${link.name}" was revoked.`, cause);
    return ok(id);
  }

  private noteUse(id: string): void {
    const entry = this.entries.get(id);
    if (!entry) return;
    const now = this.parts.clock.now();
    entry.link = { ...entry.link, lastUsedAt: now };
    if (entry.storedUseAt === null || Math.abs(now - entry.storedUseAt) >= USE_LAG_MS) {
      inBackground(this.parts.log, this.storeUse(entry));
    }
    this.changed.emit();
  }

  private async storeUse(entry: Entry): Promise<void> {
    const { id, lastUsedAt } = entry.link;
    entry.storedUseAt = lastUsedAt;
    const stored = await this.parts.store.saveLinkUse(id, lastUsedAt);
    if (!stored.ok) entry.storedUseAt = null;
  }

  private announce(message: string, cause: Cause): void {
    this.parts.history.record({ at: this.parts.clock.now(), kind: 'ACCESS_CHANGED', cause, message });
    this.changed.emit();
  }
}
