import { randomUUID } from 'node:crypto';
import { DAY_MS, describeDuration } from '../domain/durations.ts';
import type { Cause, NewEvent } from '../domain/events.ts';
import {
  fail,
  type InvalidInput,
  invalidInput,
  type NotFound,
  notFound,
  ok,
  type Result,
  type StorageFailure,
} from '../domain/failures.ts';
import type { Identity } from '../domain/identity.ts';
import { type CreatedToken, hasExpired, MAX_TOKENS, parseToken, type Token, type TokenDraft } from '../domain/token.ts';
import { BusySet } from '../util/busy-set.ts';
import type { Clock } from '../util/clock.ts';
import { SerialQueue } from '../util/serial-queue.ts';
import type { StoredToken, TokenStore } from './ports.ts';
import { hashSecret, newSecret, type SecretKind } from './secrets.ts';

/** How far a token's stored last use may lag, to spare an SD card: for one that only reads, and one that changes things. */
export const READ_LAG_MS = 3_600_000;
export const CHANGE_LAG_MS = 60_000;

export interface TokenListener {
  changed?(): void;
  /** A token was made or revoked through this object. */
  record?(event: NewEvent): void;
  /** The last uses should be saved now. */
  useIsUnsaved?(): void;
}

interface Entry {
  readonly stored: StoredToken;
  readonly identity: Identity;
}

/** The stored tokens, held in memory so that no request waits for the database. */
export class Tokens {
  private byHash = new Map<string, Entry>();
  private byId = new Map<string, Entry>();
  private readonly unsavedUses = new Map<string, number>();
  private readonly saveAskedAt = new Map<string, number>();
  /** So that a slow reload cannot bring back a token that was revoked meanwhile. */
  private readonly turns = new SerialQueue();
  /** These open nothing while the disk is waited for. If it refuses, they work again. */
  private readonly revoking = new BusySet<string>();
  private waitingReload: Promise<void> | null = null;

  constructor(
    private readonly store: TokenStore,
    private readonly clock: Clock,
    private readonly listener: TokenListener = {},
  ) {}

  list(): Token[] {
    return [...this.byId.values()].map(({ stored: { secretHash, ...token } }) => ({
      ...token,
      lastUsedAt: this.unsavedUses.get(token.id) ?? token.lastUsedAt,
    }));
  }

  /** Who holds the secret with this hash. It counts as a use. */
  use(secretHash: string): Identity | null {
    const entry = this.byHash.get(secretHash);
    if (!entry || !this.isValid(entry.stored.id)) return null;
    this.noteUse(entry.stored.id, READ_LAG_MS);
    return entry.identity;
  }

  /** It is saved at once unless one within `lagMs` was, so that a crash loses no more than that. */
  noteUse(id: string, lagMs: number): void {
    const entry = this.byId.get(id);
    if (!entry) return;
    const now = this.clock.now();
    this.unsavedUses.set(id, now);
    const savedAt = this.saveAskedAt.get(id) ?? entry.stored.lastUsedAt;
    if (savedAt !== null && Math.abs(now - savedAt) < lagMs) return;
    this.saveAskedAt.set(id, now);
    this.listener.useIsUnsaved?.();
  }

  /** When the token with this hash expired. `null` if it has not, or there is none. */
  expiredAt(secretHash: string): number | null {
    const token = this.byHash.get(secretHash)?.stored;
    return token && hasExpired(token, this.clock.now()) ? token.expiresAt : null;
  }

  /** The name itself if no token has it, or else with the first free number, such as "Owner 2". */
  freeName(name: string): string {
    const taken = new Set(this.all().map((token) => token.name.toLowerCase()));
    let free = name;
    for (let number = 2; taken.has(free.toLowerCase()); number++) free = `${name} ${number}`;
    return free;
  }

  /** Whether it is still stored, even if it has expired. */
  has(id: string): boolean {
    return this.byId.has(id);
  }

  /** Who holds it, while it is valid. It counts as no use. */
  holder(id: string): Identity | null {
    return this.isValid(id) ? (this.byId.get(id)?.identity ?? null) : null;
  }

  isValid(id: string): boolean {
    const entry = this.byId.get(id);
    return entry !== undefined && !this.revoking.has(id) && !hasExpired(entry.stored, this.clock.now());
  }

  create(
    draft: TokenDraft,
    cause?: Cause,
    kind: SecretKind = 'token',
  ): Promise<Result<CreatedToken, InvalidInput | StorageFailure>> {
    return this.turns.take(async () => {
      const parsed = parseToken(draft, this.clock.now());
      if (!parsed.ok) return parsed;
      if (this.byId.size >= MAX_TOKENS) {
        return fail(invalidInput('input', `There can be at most ${MAX_TOKENS} tokens. Revoke one first.`));
      }
      const secret = newSecret(kind);
      const token = { ...parsed.value, id: randomUUID(), createdAt: this.clock.now(), lastUsedAt: null };
      const stored = { ...token, secretHash: hashSecret(secret) };
      const saved = await this.store.add(stored);
      if (!saved.ok) return saved;
      this.hold([...this.all(), stored]);
      this.record(`A token was made for ${token.name}: ${describeRights(token)}.`, cause);
      return ok({ token, secret });
    });
  }

  revoke(id: string, cause?: Cause): Promise<Result<string, NotFound | StorageFailure>> {
    return this.revoking.during(id, () => this.turns.take(() => this.remove(id, cause)));
  }

  /** Takes in what another process has changed. Calls that arrive while one waits share it. */
  reload(): Promise<void> {
    this.waitingReload ??= this.turns.take(async () => {
      this.waitingReload = null;
      // A token is made or revoked, and never edited, so only a new one has to be read.
      const ids = await this.store.loadIds();
      const known = ids.flatMap((id) => this.byId.get(id)?.stored ?? []);
      this.hold(known.length === ids.length ? known : await this.store.load());
    });
    return this.waitingReload;
  }

  /** What cannot be stored stays in memory for the next time. */
  saveUses(): Promise<void> {
    return this.turns.take(async () => {
      const uses = new Map(this.unsavedUses);
      if (uses.size === 0 || !(await this.store.saveLastUses(uses)).ok) return;
      for (const [id, at] of uses) if (this.unsavedUses.get(id) === at) this.unsavedUses.delete(id);
      this.hold(this.all().map((token) => ({ ...token, lastUsedAt: uses.get(token.id) ?? token.lastUsedAt })));
    });
  }

  private async remove(id: string, cause: Cause | undefined): Promise<Result<string, NotFound | StorageFailure>> {
    const name = this.byId.get(id)?.stored.name;
    if (name === undefined) return fail(notFound('token', id));
    const removed = await this.store.remove(id);
    if (!removed.ok) return removed;
    this.hold(this.all().filter((token) => token.id !== id));
    this.saveAskedAt.delete(id);
    this.record(`The token of ${name} was revoked.`, cause);
    return ok(id);
  }

  private record(message: string, cause: Cause | undefined): void {
    this.listener.record?.({ at: this.clock.now(), kind: 'ACCESS_CHANGED', cause, message });
  }

  private all(): StoredToken[] {
    return [...this.byId.values()].map((entry) => entry.stored);
  }

  private hold(tokens: readonly StoredToken[]): void {
    const entries = tokens.map((stored) => ({
      stored,
      identity: this.byId.get(stored.id)?.identity ?? identityOf(stored),
    }));
    this.byId = new Map(entries.map((entry) => [entry.stored.id, entry]));
    this.byHash = new Map(entries.map((entry) => [entry.stored.secretHash, entry]));
    this.listener.changed?.();
  }
}

export function identityOf({ id, name, role, relayIds, expiresAt, switchOnly, createdAt }: Token): Identity {
  const limits = { relayIds: relayIds && new Set(relayIds), ...(switchOnly && { switchOnly: { since: createdAt } }) };
  const identity = { name, role, tokenId: id, ...limits };
  const isLimited = role !== 'ADMIN' && (relayIds !== null || expiresAt !== null || switchOnly);
  return isLimited ? { ...identity, limitedToken: { id, expiresAt } } : identity;
}

function describeRights({ role, relayIds, switchOnly, expiresAt, createdAt }: Token): string {
  const relays = relayIds ? `${relayIds.length} ${relayIds.length === 1 ? 'relay' : 'relays'}` : 'all relays';
  const lifetime = expiresAt === null ? 'no expiry' : `for ${describeLifetime(expiresAt - createdAt)}`;
  return [role.toLowerCase(), relays, ...(switchOnly ? ['switching only'] : []), lifetime].join(', ');
}

function describeLifetime(ms: number): string {
  if (ms >= 2 * DAY_MS) return `${Math.round(ms / DAY_MS)} days`;
  return describeDuration(Math.max(1, Math.round(ms / 60_000)) * 60_000);
}
