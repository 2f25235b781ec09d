import { writeFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { playPumps, pumpStories } from './stories/pump-story.ts';

vi.mock('node:net', async (real) => ({
  ...(await real()),
  connect: (await import('./stories/memory-network.ts')).connect,
}));

// SEED, RUNS and TRACE work as in invariants.test.ts.
const SEED = Number(process.env.SEED ?? 4);
const RUNS = Number(process.env.RUNS ?? 8);

vi.setConfig({ testTimeout: 120_000 });

test.each(pumpStories(SEED, RUNS))('no pump runs against closed zones in story %# ($framing)', async (story) => {
  const { breaches, starts, trace } = await playPumps(story);
  if (process.env.TRACE) writeFileSync(process.env.TRACE, trace.join('\n'));
  expect(breaches).toEqual([]);
  expect(starts).toBeGreaterThan(0);
});

test('a pump that is set to run on is caught', async () => {
  const { breaches } = await playPumps(pumpStories(SEED, 1)[0], { startAfterSeconds: 1, stopBeforeSeconds: -1 });
  expect(breaches).toEqual([expect.stringContaining('is on with its zones closed')]);
});
