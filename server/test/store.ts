import { MessageChannel } from 'node:worker_threads';
import type { Database } from '../store/database.ts';
import { openStore } from '../store/store.ts';
import { serveStores } from '../store/worker/serve.ts';
import { TestClock } from './clock.ts';
import { migrationsDir, writeBlankDatabase } from './database.ts';

/**
 * The server's store, with the other end of its messages in this thread: a real one takes long to start, is not
 * covered, and hides its `database`. Its own `clock` stands still, so it is not replaced or retried unless a test moves that.
 * With `blank` it gets a new file that is migrated already, and takes it unchecked as a successor would.
 */
export async function openStoreInThread(path: string, log, { blank = false } = {}) {
  if (blank) await writeBlankDatabase(path);
  const clock = new TestClock();
  let serving: Promise<Database>;
  const worker = (data) => {
    const { port1, port2 } = new MessageChannel();
    serving = serveStores(port2, blank ? { ...data, before: { methods: {}, isExclusive: false } } : data);
    return port1.on('close', () => port1.emit('exit'));
  };
  const store = await openStore({ path, migrationsDir, worker, clock, log });
  return { store, clock, database: await serving };
}
