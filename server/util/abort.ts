import type { Cancel, Clock } from './clock.ts';

/** Calls back at once if the signal has aborted already. */
export function onAbort(signal: AbortSignal | undefined, listener: () => void): Cancel {
  if (signal?.aborted) listener();
  else signal?.addEventListener('abort', listener, { once: true });
  return () => signal?.removeEventListener('abort', listener);
}

export async function sleepUnlessAborted(clock: Clock, ms: number, signal: AbortSignal): Promise<void> {
  const cancels: Cancel[] = [];
  await new Promise<void>((resolve) => cancels.push(clock.after(ms, resolve), onAbort(signal, resolve)));
  for (const cancel of cancels) cancel();
}
