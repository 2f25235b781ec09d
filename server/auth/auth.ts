import type { AuthSettings } from '../config/settings.ts';
import type { NewEvent } from '../domain/events.ts';
import { fail, type InvalidInput, ok, type Result, type StorageFailure } from '../domain/failures.ts';
import { type Identity, ROLES } from '../domain/identity.ts';
import type { Cancel, Clock } from '../util/clock.ts';
import type { Log } from '../util/log.ts';
import { repeat } from '../util/repeat.ts';
import { SerialQueue } from '../util/serial-queue.ts';
import { Signal } from '../util/signal.ts';
import { Handovers } from './handovers.ts';
import type { TokenStore, WatchTokens } from './ports.ts';
import { credentialIn, hashCode, hashSecret, isWholeSecret, kindOfSecret, newCode } from './secrets.ts';
import { TokenWatch } from './token-watch.ts';
import { CHANGE_LAG_MS, identityOf, READ_LAG_MS, Tokens } from './tokens.ts';

export const CODE_LIFETIME_HOURS = 24;
/** For a file system that does not report changes. */
const RELOAD_EVERY_MS = 30_000;

/** The name of an admin's token for which nobody was asked. */
export const OWNER = 'Owner';

/** Everyone, in mode `none`. */
export const LOCAL_ADMIN: Identity = { name: 'local', role: 'ADMIN', relayIds: null, tokenId: null };
const SETTINGS_ADMIN: Identity = { name: 'admin_token', role: 'ADMIN', relayIds: null, tokenId: null };

export interface SignedIn {
  readonly identity: Identity;
  readonly secret: string;
}

export type SecretEnd =
  { readonly reason: 'expired'; readonly at: number } | { readonly reason: 'revoked' | 'signedOut' };

export interface AuthParts {
  readonly settings: AuthSettings;
  readonly store: TokenStore;
  readonly watchTokens: WatchTokens;
  readonly clock: Clock;
  readonly log: Log;
}

interface Recording {
  record(event: NewEvent): void;
}

export async function createAuth(parts: AuthParts): Promise<Auth> {
  const auth = new Auth(parts);
  await auth.start();
  return auth;
}

/** Tells who someone is. What they may do is the policy's matter. */
export class Auth {
  readonly tokens: Tokens;
  readonly handovers: Handovers;
  /** A token may have been made or revoked. */
  readonly tokensChanged: Signal<void>;
  private readonly watch: TokenWatch;
  private readonly adminTokenHash: string | null;
  private code: { readonly hash: string; readonly until: number } | null = null;
  private cancels: Cancel[] = [];
  private history: Recording | null = null;
  private readonly recording = new SerialQueue();
  private recordedSerial = 0;

  constructor(private readonly parts: AuthParts) {
    const { settings, store, clock } = parts;
    this.tokensChanged = new Signal(parts.log);
    this.tokensChanged.listen(() => this.watch.check());
    this.tokens = new Tokens(store, clock, {
      changed: () => this.tokensChanged.emit(),
      record: (event) => this.history?.record(event),
      useIsUnsaved: () => this.saveUses(),
    });
    this.handovers = new Handovers(clock);
    this.watch = new TokenWatch(clock, (id) => this.tokens.isValid(id));
    this.adminTokenHash = settings.adminToken === null ? null : hashSecret(settings.adminToken);
  }

  get mode(): AuthSettings['mode'] {
    return this.parts.settings.mode;
  }

  async start(): Promise<void> {
    const { watchTokens, clock } = this.parts;
    await this.tokens.reload();
    this.cancels = [
      watchTokens(() => this.reload()),
      repeat(clock, RELOAD_EVERY_MS, () => this.reload()),
      repeat(clock, READ_LAG_MS, () => this.saveUses()),
    ];
  }

  async stop(): Promise<void> {
    for (const cancel of this.cancels) cancel();
    await this.recording.take(() => {});
    await this.tokens.saveUses();
    this.watch.stop();
  }

  /** From now on, tokens that are made or revoked leave events, also those that the command line made before. */
  recordIn(history: Recording): void {
    this.history = history;
    this.recordPending();
  }

  /** For each operation, since a socket shows its secret only once. */
  noteUse({ tokenId }: Identity, changes: boolean): void {
    if (tokenId !== null) this.tokens.noteUse(tokenId, changes ? CHANGE_LAG_MS : READ_LAG_MS);
  }

  /** Why a secret, or a link with one, opens nothing. `null` for what never had the form of a secret. */
  endOf(pasted: string): SecretEnd | null {
    const secret = credentialIn(pasted);
    const expiredAt = this.tokens.expiredAt(hashSecret(secret));
    if (expiredAt !== null) return { reason: 'expired', at: expiredAt };
    if (!isWholeSecret(secret)) return null;
    return { reason: kindOfSecret(secret) === 'session' ? 'signedOut' : 'revoked' };
  }

  /** From memory. Only hashes are compared, so the time that it takes tells nothing about a secret. */
  holderOf(secret: string): Identity | null {
    const secretHash = hashSecret(secret);
    return secretHash === this.adminTokenHash ? SETTINGS_ADMIN : this.tokens.use(secretHash);
  }

  /** The highest role that the user's groups give. `null` if they give none. */
  proxyUser(name: string, groups: readonly string[]): Identity | null {
    const { admin, operator, viewer } = this.parts.settings.groups;
    const isIn = (names: readonly string[]): boolean => names.some((group) => groups.includes(group));
    const role = (isIn(admin) && 'ADMIN') || (isIn(operator) && 'OPERATOR') || (isIn(viewer) && 'VIEWER');
    return role ? { name, role, relayIds: null, tokenId: null } : null;
  }

  /** False once its token has been revoked or has expired. */
  stillHolds({ tokenId }: Identity): boolean {
    return tokenId === null || this.tokens.isValid(tokenId);
  }

  /** Names the credential behind an identity, for something that is stored and must end with it. It opens nothing. */
  grantOf(identity: Identity): string {
    const { tokenId, role, name } = identity;
    if (tokenId !== null) return `token ${tokenId}`;
    if (identity === SETTINGS_ADMIN) return `admin_token ${hashSecret(this.adminTokenHash ?? '')}`;
    return identity === LOCAL_ADMIN ? 'local' : `proxy ${role} ${name}`;
  }

  /** `null` once the token has ended, or the settings no longer let that credential in. */
  identityOf(grant: string): Identity | null {
    const [kind, detail = '', ...name] = grant.split(' ');
    if (kind === 'token') return this.tokens.holder(detail);
    if (kind === 'admin_token') return grant === this.grantOf(SETTINGS_ADMIN) ? SETTINGS_ADMIN : null;
    if (kind === 'local') return this.mode === 'none' ? LOCAL_ADMIN : null;
    const role = ROLES.find((each) => each === detail);
    return role && this.mode === 'proxy' ? { name: name.join(' '), role, relayIds: null, tokenId: null } : null;
  }

  onEnd({ tokenId }: Identity, listener: () => void): Cancel {
    return tokenId === null ? () => {} : this.watch.add(tokenId, listener);
  }

  /** A one-time code that makes its holder the first admin. `null` if none is needed. It ends with the process. */
  inviteFirstAdmin(): string | null {
    if (this.mode !== 'token' || this.hasAdmin()) return null;
    const code = newCode();
    this.code = { hash: hashCode(code), until: this.parts.clock.monotonic() + CODE_LIFETIME_HOURS * 3_600_000 };
    return code;
  }

  /** Takes a one-time code, a secret, or a link with either. Gives `null` if it opens nothing. */
  async signIn(pasted: string): Promise<Result<SignedIn | null, InvalidInput | StorageFailure>> {
    const given = credentialIn(pasted);
    const credential = this.handovers.take(given) ?? given;
    const holder = this.holderOf(credential);
    if (holder) return ok({ identity: holder, secret: credential });

    const { code } = this;
    if (code?.hash !== hashCode(credential) || this.parts.clock.monotonic() > code.until || this.hasAdmin()) {
      return ok(null);
    }
    this.code = null;
    const draft = { name: this.tokens.freeName(OWNER), role: 'ADMIN', relayIds: null, expiresAt: null } as const;
    const created = await this.tokens.create(draft, undefined, 'session');
    if (created.ok) return ok({ identity: identityOf(created.value.token), secret: created.value.secret });
    this.code = code;
    return created;
  }

  /** Revokes a secret that only this browser holds. A token that was handed out may be in use elsewhere, and stays. */
  async signOut(secret: string): Promise<Result<unknown, StorageFailure>> {
    const holder = kindOfSecret(secret) === 'session' ? this.holderOf(secret) : null;
    const revoked = holder?.tokenId
      ? await this.tokens.revoke(holder.tokenId, { kind: 'USER', name: holder.name })
      : null;
    return revoked?.ok === false && revoked.failure.kind === 'StorageFailure' ? fail(revoked.failure) : ok(null);
  }

  private hasAdmin(): boolean {
    const isAdmin = ({ id, role }: { id: string; role: string }): boolean =>
      role === 'ADMIN' && this.tokens.isValid(id);
    return this.adminTokenHash !== null || this.tokens.list().some(isAdmin);
  }

  private reload(): void {
    this.tokens.reload().catch((error) => this.parts.log.warn('The tokens could not be read again', { error }));
    this.recordPending();
  }

  private saveUses(): void {
    this.tokens.saveUses().catch((error) => this.parts.log.warn('The uses of tokens could not be stored', { error }));
  }

  private recordPending(): void {
    const { store, log } = this.parts;
    const record = async (history: Recording): Promise<void> => {
      const pending = await store.loadPendingEvents();
      // On a full disk they stay where they are, and must not be recorded again.
      for (const { serial, at, message } of pending.filter(({ serial }) => serial > this.recordedSerial)) {
        history.record({ at, kind: 'ACCESS_CHANGED', cause: { kind: 'USER', name: 'the command line' }, message });
        this.recordedSerial = serial;
      }
      if (pending.length > 0) await store.removePendingEvents(this.recordedSerial);
    };
    this.recording
      .take(() => (this.history ? record(this.history) : undefined))
      .catch((error) => log.warn('Changes to tokens could not be recorded', { error }));
  }
}
