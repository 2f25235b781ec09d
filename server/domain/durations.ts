import { type InvalidInput, invalidInput } from './failures.ts';

export const MIN_SECONDS = 0.1;
export const MAX_SECONDS = 604_800;
export const MINUTE_MS = 60_000;
export const HOUR_MS = 3_600_000;
export const DAY_MS = 86_400_000;

export function checkSeconds(
  seconds: number,
  field: string,
  min = MIN_SECONDS,
  max = MAX_SECONDS,
): InvalidInput | null {
  return seconds >= min && seconds <= max
    ? null
    : invalidInput(field, `The time must be from ${describeLimit(min)} to ${describeLimit(max)}.`);
}

function describeLimit(seconds: number): string {
  const days = (seconds * 1000) / DAY_MS;
  return days > 1 && Number.isInteger(days) ? `${days} days` : describeDuration(seconds * 1000);
}

/** Such as "1 h 30 min" or "0.5 s". */
export function describeDuration(ms: number): string {
  const tenths = Math.round(ms / 100);
  const parts = [
    [Math.floor(tenths / 36_000), 'h'],
    [Math.floor((tenths % 36_000) / 600), 'min'],
    [(tenths % 600) / 10, 's'],
  ] as const;
  const shown = parts.filter(([amount]) => amount > 0).map(([amount, unit]) => `${amount} ${unit}`);
  return shown.join(' ') || '0 s';
}
