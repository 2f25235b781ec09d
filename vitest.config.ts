import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { reusedForks } from './scripts/test-pool.ts';

const INSTALL = ['server/test/e2e/install.e2e.ts', 'server/test/e2e/debian.e2e.ts'];
const SOAK = ['scripts/soak/soak.e2e.ts'];
const E2E = {
  // Vitest leaves one core free, which on two cores means one file at a time. These tests mostly wait.
  maxWorkers: Math.max(2, availableParallelism() - 1),
  sequence: { groupOrder: 1 },
  testTimeout: 120_000,
  hookTimeout: 120_000,
  expect: { requireAssertions: true, poll: { timeout: 15_000, interval: 25 } },
};

// A process lives for a few files, which is too short for most of V8's optimising to pay.
const SHORT_LIFE = [
  '--no-wasm-tier-up',
  '--no-wasm-dynamic-tiering',
  '--min-semi-space-size=16',
  '--single-threaded-gc',
  // Later versions of Node refuse this flag.
  ...(process.versions.node.startsWith('20.') ? ['--interrupt-budget=500000'] : []),
];

export default defineConfig({
  // Pothos and Yoga load graphql's CommonJS build, and two copies of graphql refuse each other's types.
  resolve: { alias: [{ find: /^graphql$/, replacement: 'graphql/index.js' }] },
  test: {
    // Two to a core, since a test waits for sockets, the disk or a timeout nearly as long as it computes.
    maxWorkers: 2 * availableParallelism(),
    coverage: {
      include: ['server/**/*.ts'],
      exclude: ['**/generated/**', 'server/test/**', 'server/vite.config.ts'],
      reporter: ['text-summary', 'json-summary', 'html'],
      thresholds: { lines: 90, 'server/domain/**': { lines: 100 } },
    },
    projects: [
      {
        extends: true,
        test: {
          name: 'unit',
          include: ['{server,client,scripts}/**/*.test.ts'],
          pool: reusedForks,
          isolate: false,
          restoreMocks: true,
          unstubEnvs: true,
          execArgv: SHORT_LIFE,
          // Node would parse these at every start, and nothing here leaves loopback.
          env: { NODE_EXTRA_CA_CERTS: '' },
          testTimeout: 30_000,
          hookTimeout: 30_000,
          expect: { requireAssertions: true, poll: { timeout: 10_000, interval: 10 } },
        },
      },
      {
        extends: true,
        test: { ...E2E, name: 'e2e', include: ['{server,client,scripts}/**/*.e2e.ts'], exclude: [...INSTALL, ...SOAK] },
      },
      // Last and alone: their installs and builds would starve the browsers.
      { extends: true, test: { ...E2E, name: 'e2e-install', include: INSTALL, sequence: { groupOrder: 2 } } },
      // Alone too: it fills two cores by itself, and judges by the real clock.
      { extends: true, test: { ...E2E, name: 'e2e-soak', include: SOAK, sequence: { groupOrder: 3 } } },
    ],
  },
});
