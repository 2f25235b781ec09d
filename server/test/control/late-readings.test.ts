import { describe, expect, test } from 'vitest';
import { kindOf, startControlRig } from './control-rig.ts';

// A gateway that answers reads from a cache, and boards that bend the answer to a write.

const lagging = (readLagMs: number, model = 'generic', board = {}) =>
  startControlRig({ simulator: { model, readLagMs }, board: { profile: model, ...board } });

describe('a reading that was asked for before a command came', () => {
  /** A second press of relay 2 reads the board and writes nothing. Its reading is still on its way at the end. */
  async function withReadingOnItsWay(prepare = async (_world) => {}) {
    const world = await startControlRig({ board: { poll_ms: 60_000 } });
    await prepare(world);
    await world.configure(2, { pulseSeconds: 30 });
    await world.on(2);
    void world.on(2);
    await new Promise((resolve) => world.simulator.onRequest(resolve));
    return world;
  }

  test('does not decide a toggle', async () => {
    const { board, toggle } = await withReadingOnItsWay();
    board.setCoil(1, true);
    expect((await toggle(1)).value.state).toBe('OFF');
  });

  test('does not make a press join a pulse that has ended since', async () => {
    const { board, on } = await withReadingOnItsWay(async ({ configure, on }) => {
      await configure(1, { pulseSeconds: 30 });
      await on(1);
    });
    board.setCoil(1, false);
    expect(kindOf(await on(1))).toBe('ok');
    expect(board.coils[0]).toBe(true);
  });

  test('does not let an ON past an interlock whose partner has come on since', async () => {
    const { board, on, moves } = await withReadingOnItsWay(({ interlock }) => interlock([1, 3]));
    board.setCoil(3, true);
    expect(kindOf(await on(1))).toBe('InterlockConflict');
    expect(moves(1)).toEqual([]);
  });
});

describe('on a board whose reads lag', () => {
  test('a toggle reverses a write that was acknowledged and does not show yet', async () => {
    const { on, toggle, simulator, moves } = await lagging(1000, 'generic', { poll_ms: 60_000 });
    simulator.inject({ kind: 'exception', on: ({ isWrite }) => !isWrite && simulator.writes.length > 0 });
    expect(kindOf(await on(1))).not.toBe('ok');
    await toggle(1);
    expect(moves(1)).toEqual(['on by write', 'off by write']);
  });

  test('a press does not join a pulse that the board has ended and still shows', async () => {
    const { on, configure, moves } = await lagging(500, 'waveshare');
    await configure(1, { pulseSeconds: 1 });
    await on(1);
    await expect.poll(() => moves(1), { interval: 5 }).toHaveLength(2);
    await on(1);
    expect(moves(1).slice(0, 3)).toEqual(['on by write', 'off by countdown', 'on by write']);
  });

  test('an ON is confirmed once it shows, and its partner is refused before and after', async () => {
    const { on, interlock, board, simulator, rig } = await lagging(400);
    await interlock([1, 2]);
    const first = on(1);
    await expect.poll(() => simulator.writes.length).toBe(1);
    expect([await on(2), await first, await on(2)].map(kindOf)).toEqual([
      'InterlockConflict',
      'ok',
      'InterlockConflict',
    ]);
    expect(board.coils.slice(0, 2)).toEqual([true, false]);
    expect(rig.control.board('main').quirks).toMatchObject([{ setting: expect.stringContaining('read_lag_ms') }]);
  });

  test('an ON that shows only after its answer holds its partner back, and its run still ends', async () => {
    const { on, interlock, board, relay, clock, shows } = await lagging(8000, 'generic', { timeout_secs: 1 });
    await interlock([1, 2]);
    expect(kindOf(await on(1, 60))).toBe('StateMismatch');
    expect(relay(1)).toMatchObject({ state: 'OFF', timer: null });
    expect((await on(2)).failure.message).toContain('may not show that yet');
    clock.skip(7500);
    await shows(1, 'ON');
    expect(relay(1).timer).toMatchObject({ endState: 'OFF' });
    clock.skip(60_000);
    await expect.poll(() => board.coils.slice(0, 2)).toEqual([false, false]);
  });

  test('a pulse ends before it has shown, and is confirmed all the same', async () => {
    const { on, configure, moves, clock, relay, shows, polled } = await lagging(45_000, 'generic', {
      timeout_secs: 60,
    });
    await configure(1, { pulseSeconds: 20 });
    const press = on(1);
    await expect.poll(() => moves(1)).toEqual(['on by write']);
    await polled();
    expect(relay(1).timer).toBeNull();
    clock.skip(20_000);
    await expect.poll(() => moves(1)).toEqual(['on by write', 'off by write']);
    clock.skip(25_000);
    expect(kindOf(await press)).toBe('ok');
    clock.skip(20_000);
    await shows(1, 'OFF');
  });

  test('an OFF goes out at once, and is not confirmed by a reading from before the ON', async () => {
    const { on, off, moves, relay, polled, happenings } = await lagging(500);
    const first = on(1);
    await expect.poll(() => moves(1)).toEqual(['on by write']);
    await polled();
    expect([await off(1), await first].map(kindOf)[0]).toBe('ok');
    await polled(12);
    expect(relay(1).state).toBe('OFF');
    expect(moves(1)).toEqual(['on by write', 'off by write']);
    expect(happenings.filter(({ cause }) => cause?.kind === 'EXTERNAL')).toEqual([]);
  });

  test('a switch-over waits until the OFF shows', async () => {
    const { on, interlock, simulator } = await lagging(200);
    await interlock([1, 2], { mode: 'SWITCH_OVER' });
    expect([await on(1), await on(2)].map(kindOf)).toEqual(['ok', 'ok']);
    expect(simulator.transitions.map(({ channel, on }) => [channel, on])).toEqual([
      [1, true],
      [1, false],
      [2, true],
    ]);
  });

  test('a run keeps its timer through an old reading that follows its confirmation', async () => {
    const { on, board, shows, relay, clock } = await lagging(30_000, 'generic', {
      read_lag_ms: 60_000,
      timeout_secs: 60,
    });
    board.setCoil(1, true);
    clock.skip(30_000);
    await shows(1, 'ON');
    board.setCoil(1, false);
    clock.skip(10_000);
    expect(kindOf(await on(1, 600))).toBe('ok');
    clock.skip(20_000);
    await shows(1, 'OFF');
    clock.skip(10_000);
    await shows(1, 'ON');
    expect(relay(1).timer).toMatchObject({ endState: 'OFF' });
  });

  test('an ON that an old reading confirmed keeps its timer and its hold, before the lag is known', async () => {
    const { on, interlock, board, shows, clock } = await lagging(20_000, 'generic', { timeout_secs: 60 });
    await interlock([1, 2]);
    board.setCoil(1, true);
    clock.skip(20_000);
    await shows(1, 'ON');
    board.setCoil(1, false);
    clock.skip(10_000);
    expect(kindOf(await on(1, 25))).toBe('ok');
    clock.skip(10_000);
    await shows(1, 'OFF');
    expect(kindOf(await on(2))).toBe('InterlockConflict');
    clock.skip(15_000);
    await expect.poll(() => board.coils.slice(0, 2)).toEqual([false, false]);
  });

  test('a pulse that no reading caught is not said to have done nothing', async () => {
    const { on, configure } = await lagging(60_000, 'generic', { read_lag_ms: 600, timeout_secs: 0.6 });
    await configure(1, { pulseSeconds: 0.3 });
    expect(kindOf(await on(1))).toBe('DeviceTimeout');
  });

  test('an ON that has not shown holds its partner back across a restart', async () => {
    const { on, interlock, rig, board } = await lagging(8000, 'generic', { timeout_secs: 0.5 });
    await interlock([1, 2]);
    await on(1);
    await rig.restart();
    expect(kindOf(await on(2))).toBe('InterlockConflict');
    expect(board.coils.slice(0, 2)).toEqual([true, false]);
  });

  test('an OFF is not undone for an ON that was made elsewhere just before it', async () => {
    const { off, configure, board, moves, clock, shows, polled } = await lagging(20_000, 'waveshare', {
      timeout_secs: 60,
    });
    await configure(1, { maxOnSeconds: 600 });
    board.setCoil(1, true);
    clock.skip(10_000);
    expect(kindOf(await off(1))).toBe('ok');
    clock.skip(10_000);
    await shows(1, 'ON');
    await polled(6);
    expect(moves(1)).toEqual(['on by outside', 'off by write']);
  });

  test('an ON made elsewhere gets its longest on-time without a write that could undo an OFF', async () => {
    const { configure, board, moves, clock, shows, polled } = await lagging(30_000, 'waveshare', {
      read_lag_ms: 40_000,
    });
    await configure(1, { maxOnSeconds: 600 });
    board.setCoil(1, true);
    clock.skip(20_000);
    board.setCoil(1, false);
    clock.skip(10_000);
    await shows(1, 'ON');
    await polled(6);
    expect(moves(1)).toEqual(['on by outside', 'off by outside']);
  });

  test('an ON that shows after its OFF is not taken for one that needs a countdown', async () => {
    const { on, off, configure, moves, clock, shows, polled } = await lagging(5000, 'waveshare', { timeout_secs: 0.5 });
    await configure(1, { maxOnSeconds: 600 });
    expect([await on(1), await off(1)].map(kindOf)).toEqual(['StateMismatch', 'ok']);
    while (moves(1).length === 2 && clock.monotonic() < 20_000) {
      clock.skip(200);
      await polled(2);
    }
    await shows(1, 'OFF');
    expect(moves(1)).toEqual(['on by write', 'off by write']);
  });
});

test('an ON that the board ignored frees its partner after ample time, or after an OFF', async () => {
  const { on, off, interlock, simulator, clock } = await startControlRig({ board: { timeout_secs: 0.5 } });
  await interlock([1, 2]);
  await interlock([3, 4]);
  simulator.inject({ kind: 'ignored', on: 'write', times: 2 });
  expect((await Promise.all([on(1), on(3)])).map(kindOf)).toEqual(['StateMismatch', 'StateMismatch']);
  expect([await on(2), await off(1), await on(2), await on(4)].map(kindOf)).toEqual([
    'InterlockConflict',
    'ok',
    'ok',
    'InterlockConflict',
  ]);
  clock.skip(10_000);
  await expect.poll(async () => kindOf(await on(4))).toBe('ok');
});

test('a run that is answered with exception 5 is read back, sent once, and keeps its timer', async () => {
  const { on, simulator, polled } = await startControlRig({ simulator: { acknowledgesWrites: 'timed' } });
  expect(await on(1, 60)).toMatchObject({ value: { state: 'ON', timer: { endState: 'OFF', heldByBoard: false } } });
  await polled();
  expect(simulator.writes).toHaveLength(1);
});

test.each([
  ['refuses', { refusedFunctions: [15] }],
  ['does not answer', { ignoredFunctions: [15] }],
])('on a board that %s function 15, several relays are written singly from then on', async (_, quirk) => {
  const { set, simulator, board, shows } = await startControlRig({
    simulator: { model: 'generic', ...quirk },
    board: { profile: 'generic', timeout_secs: 0.5 },
  });
  for (const channel of [1, 2, 3]) board.setCoil(channel, true);
  await shows(3, 'ON');
  expect(kindOf(await set({ 1: 'OFF', 2: 'OFF', 3: 'OFF' }))).toBe('ok');
  expect(board.coils).not.toContain(true);
  expect(kindOf(await set({ 1: 'ON', 2: 'ON' }))).toBe('ok');
  expect(simulator.requests.filter(({ functionCode }) => functionCode === 15)).toHaveLength(1);
});
