import type { Clock } from '../util/clock.ts';
import { hashCode, newCode } from './secrets.ts';

const HANDOVER_SECONDS = 15 * 60;
const MAX_HANDOVERS_PER_SECRET = 5;

/**
 * One-time codes that carry a sign-in to where a browser keeps other storage: the HTTPS address, or an installed app.
 * A code gives the same secret, and not a new token, so that revoking a guest leaves them no second way in.
 */
export class Handovers {
  /** By the code's hash, oldest first. */
  private readonly waiting = new Map<string, { readonly secret: string; readonly until: number }>();

  constructor(private readonly clock: Clock) {}

  /** Past the limit, the secret's oldest code ends. */
  offer(secret: string): { code: string; seconds: number } {
    this.dropExpired();
    const own = [...this.waiting].filter(([, each]) => each.secret === secret);
    for (const [hash] of own.slice(0, 1 - MAX_HANDOVERS_PER_SECRET)) this.waiting.delete(hash);
    const code = newCode();
    this.waiting.set(hashCode(code), { secret, until: this.clock.monotonic() + HANDOVER_SECONDS * 1000 });
    return { code, seconds: HANDOVER_SECONDS };
  }

  /** The secret behind a code, once. */
  take(code: string): string | null {
    this.dropExpired();
    const hash = hashCode(code);
    const secret = this.waiting.get(hash)?.secret ?? null;
    this.waiting.delete(hash);
    return secret;
  }

  private dropExpired(): void {
    for (const [hash, { until }] of this.waiting) if (until <= this.clock.monotonic()) this.waiting.delete(hash);
  }
}
