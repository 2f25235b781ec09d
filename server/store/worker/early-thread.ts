import { Worker } from 'node:worker_threads';
import type { ThreadData } from './messages.ts';

export interface ThreadStarter {
  start(data: ThreadData): Worker;
  /** Ends the first thread, if it was never given a database. */
  dismiss(): void;
}

/**
 * Starts the first of the store's threads at once, before its database is known. A start waits longest for that thread,
 * and this lets it load while the settings are read.
 */
export function startThreadEarly(bundle: string): ThreadStarter {
  let early: Worker | null = new Worker(bundle);
  // One that has failed is started again by `start`, where the failure has a listener.
  const forget = (): void => {
    early = null;
  };
  early.on('error', forget);
  const take = (data: ThreadData | null): Worker | null => {
    const worker = early;
    forget();
    worker?.postMessage(data);
    return worker;
  };
  return {
    start: (workerData) => take(workerData) ?? new Worker(bundle, { workerData }),
    dismiss: () => void take(null),
  };
}
