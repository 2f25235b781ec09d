import { createServer } from 'node:net';

// Below the ports that the system hands out, and a range for each of Vitest's workers.
const SIZE = 1000;
const FIRST = 11_000 + (Number(process.env.VITEST_POOL_ID ?? 0) % 21) * SIZE;
let taken = Math.floor(Math.random() * SIZE);

/** A free port that no other test takes while its server is stopped, as it could one that the system chose. */
export async function freePort() {
  for (let tries = 0; tries < SIZE; tries++) {
    const port = FIRST + (taken++ % SIZE);
    if (await isFree(port)) return port;
  }
  throw new Error(`No port from ${FIRST} on is free.`);
}

function isFree(port: number) {
  return new Promise((resolve) => {
    const server = createServer().on('error', () => resolve(false));
    server.listen(port, '127.0.0.1', () => server.close(() => resolve(true)));
  });
}
