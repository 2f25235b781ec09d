import { DAY_MS } from '../domain/durations.ts';

/** Fixed, so that no wrong clock can spoil what every device has been told to trust. */
export const AUTHORITY_VALIDITY: Validity = { from: Date.UTC(2025, 0, 1), until: Date.UTC(2099, 11, 31) };
/** Lets the server's clock be that far ahead of a device's. */
const BACKDATED_MS = 30 * DAY_MS;
/** Apple refuses a server's certificate that lasts longer than 825 days, whoever signed it. */
const LIFETIME_MS = 820 * DAY_MS;
/** Early, so that a certificate always has nearly two years left for a server that is off, or whose clock is behind. */
const RENEW_AFTER_MS = 90 * DAY_MS;
/** How long after the start a machine with no clock battery may still be waiting for the time. */
export const CLOCK_SETTLES_MS = 10 * 60_000;

export interface Validity {
  readonly from: number;
  readonly until: number;
}

export function validityFrom(now: number): Validity {
  return { from: now - BACKDATED_MS, until: now - BACKDATED_MS + LIFETIME_MS };
}

export function isPossibleTime(now: number): boolean {
  return now >= AUTHORITY_VALIDITY.from && now < AUTHORITY_VALIDITY.until;
}

/** Whether the clock alone is a reason to replace a certificate. One that is in doubt replaces only an expired one. */
export function isDue({ from, until }: Validity, now: number, clockInDoubt: boolean): boolean {
  if (!isPossibleTime(now)) return false;
  if (clockInDoubt) return now >= until;
  return now < from || now >= from + BACKDATED_MS + RENEW_AFTER_MS;
}
