// The store's thread begins here.
import { setFlagsFromString } from 'node:v8';
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import type { ThreadData } from './messages.ts';
import { serveStores } from './serve.ts';

// These hold for the whole server. They are set here because V8 resets the first whenever it makes a thread's heap,
// and because Node must compile its own modules afresh once a flag has changed, which would slow the start.
// Left to grow, V8's young generation keeps tens of MiB after a burst of requests.
setFlagsFromString('--semi-space-growth-factor=1');
// And the old one may grow fourfold between two collections.
setFlagsFromString('--heap-growing-percent=50');
// Optimising Prisma's query compiler costs up to 14 MiB, and it runs only when someone edits something.
setFlagsFromString('--no-wasm-tier-up --no-wasm-dynamic-tiering');

const port = parentPort as MessagePort;
if (workerData) void serveStores(port, workerData);
// See early-thread.ts.
else port.once('message', (data: ThreadData | null) => data && serveStores(port, data));
