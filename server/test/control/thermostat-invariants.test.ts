import { writeFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { playThermostats, thermostatStories } from './stories/thermostat-story.ts';

vi.mock('node:net', async (real) => ({
  ...(await real()),
  connect: (await import('./stories/memory-network.ts')).connect,
}));

// SEED, RUNS and TRACE work as in invariants.test.ts.
const SEED = Number(process.env.SEED ?? 4);
const RUNS = Number(process.env.RUNS ?? 4);

vi.setConfig({ testTimeout: 120_000 });

test.each(thermostatStories(SEED, RUNS))(
  'no thermostat outlasts its fail-safe time in story %# ($framing)',
  async (story) => {
    const { breaches, starts, trace } = await playThermostats(story);
    if (process.env.TRACE) writeFileSync(process.env.TRACE, trace.join('\n'));
    expect(breaches).toEqual([]);
    expect(starts).toBeGreaterThan(0);
  },
);

test('a crash and a clock that is set back do not start the longest on-time anew', async () => {
  const crash = { end: 'kill', afterMs: 12_000, downMs: 0, setBackMs: 3_600_000, pauseMs: 30_000 };
  const { breaches } = await playThermostats({ ...thermostatStories(SEED, 1)[0], failSafeSeconds: 5, steps: [crash] });
  expect(breaches).toEqual([]);
});

test('a thermostat that asks for a longer run is caught', async () => {
  const [story] = thermostatStories(SEED, 1);
  const { breaches } = await playThermostats({ ...story, steps: [{ pauseMs: 5000 }] }, story.failSafeSeconds + 2);
  expect(breaches).toEqual([expect.stringContaining('ms more')]);
});
