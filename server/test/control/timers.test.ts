import Database from 'libsql';
import { describe, expect, test } from 'vitest';
import { GENERIC, kindOf, startControlRig } from './control-rig.ts';

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;

describe('on a board with timers', () => {
  test('the board ends a run with the server gone', async () => {
    const { on, rig, clock, simulator, moves } = await startControlRig();
    expect(await on(1, 5)).toMatchObject({ value: { state: 'ON', timer: { endState: 'OFF', heldByBoard: true } } });
    expect(simulator.writes).toMatchObject([{ address: 0x200, value: 50 }]);
    await rig.stop();
    clock.skip(5000);
    expect(moves(1)).toEqual(['on by write', 'off by countdown']);
  });

  test.each([
    ['OFF', false, 0x400],
    ['OFF', true, 0x200],
    ['ON', true, 0x400],
  ])('%s for a time (inverted: %s) goes to the right countdown', async (state, inverted, address) => {
    const { on, off, configure, clock, shows, simulator, relay, happenings } = await startControlRig();
    await configure(1, { inverted });
    expect(await (state === 'ON' ? on : off)(1, 60)).toMatchObject({ value: { state } });
    clock.skip(MINUTE);
    await shows(1, state === 'ON' ? 'OFF' : 'ON');
    expect(simulator.writes[0]).toMatchObject({ address, value: 600 });
    await expect.poll(() => relay(1).timer).toBeNull();
    expect(happenings.at(-1)).toMatchObject({ kind: 'RELAY_SWITCHED', cause: { kind: 'TIMER' } });
  });

  test('a restart in mid-run keeps the timer and writes nothing', async () => {
    const { on, rig, relay, simulator, polled } = await startControlRig();
    const { value } = await on(1, 600);
    await rig.restart();
    await polled();
    expect(relay(1).timer.heldByBoard).toBe(true);
    expect(Math.abs(relay(1).timer.endsAt - value.timer.endsAt)).toBeLessThan(5);
    expect(simulator.writes).toHaveLength(1);
  });

  test('a timer is stored again after 30 s, even if another has begun since', async () => {
    const { on, rig, clock } = await startControlRig();
    const stored = "SELECT memory ->> '$.timer.deadline.leftMs' FROM RelayMemory WHERE id = 'main:1'";
    await on(1, 600);
    clock.skip(20_000);
    await on(2, 600);
    clock.skip(11_000);
    await expect.poll(() => rig.database.readSql((sqlite) => sqlite.value(stored) ?? 600_000)).toBeLessThan(571_000);
  });

  test('a long run is renewed, and the board never holds more than is left', async () => {
    const { on, clock, board, relay, moves, simulator, shows } = await startControlRig();
    expect(await on(1, 2 * 3600)).toMatchObject({ value: { timer: { heldByBoard: true } } });
    for (let renewal = 1; renewal <= 3; renewal++) {
      clock.skip(28 * MINUTE);
      await expect.poll(() => simulator.writes.length).toBe(1 + renewal);
      expect(board.countdownLeft(1)).toBeLessThan(relay(1).timer.endsAt - clock.now() + 2000);
    }
    clock.skip(36 * MINUTE);
    await shows(1, 'OFF');
    expect(moves(1)).toHaveLength(2);
  });

  test('a long run that was switched off elsewhere is not renewed', async () => {
    const { on, clock, board, relay, simulator } = await startControlRig({ board: { poll_ms: 60_000 } });
    await on(1, 2 * 3600);
    board.setCoil(1, false);
    clock.skip(28 * MINUTE);
    await expect.poll(() => relay(1).timer).toBeNull();
    expect(simulator.writes).toHaveLength(1);
  });

  test('a long power cycle is handed to the board only once it fits', async () => {
    const { off, clock, board, relay } = await startControlRig();
    expect(await off(1, 2 * 3600)).toMatchObject({ value: { timer: { endState: 'ON', heldByBoard: false } } });
    expect(board.countdownLeft(1)).toBeNull();
    clock.skip(70 * MINUTE);
    await expect.poll(() => relay(1).timer.heldByBoard).toBe(true);
    expect(board.countdownLeft(1)).toBeGreaterThan(relay(1).timer.endsAt - clock.now() - 5);
  });

  describe('after a crash that follows the write of a power cycle', () => {
    async function crash() {
      const world = await startControlRig();
      const onDisk = (sql, ...values) => {
        const disk = new Database(world.rig.databasePath);
        const statement = disk.prepare(sql);
        const row = values.length > 0 ? statement.run(...values) : statement.get();
        disk.close();
        return row;
      };
      await world.configure(1, { restore: true });
      await world.on(1);
      let stored;
      const stop = world.simulator.onRequest(({ isWrite }) => {
        if (isWrite) stored = onDisk('SELECT memory FROM RelayMemory').memory;
      });
      await world.off(1, 600);
      stop();
      await world.rig.stop();
      onDisk('UPDATE RelayMemory SET memory = ?', stored);
      await world.rig.start();
      return { ...world, stored: JSON.parse(stored) };
    }

    test('its countdown is known', async () => {
      expect((await crash()).stored.countdowns).toMatchObject([{ endState: 'ON' }]);
    });

    test('the relay is not restored, and the cycle goes on', async () => {
      const { relay, moves } = await crash();
      expect(moves(1)).toEqual(['on by write', 'off by write']);
      expect(relay(1).timer).toMatchObject({ endState: 'ON' });
    });
  });

  test('a timed command whose acknowledgement is lost is sent once more', async () => {
    const { on, simulator } = await startControlRig();
    simulator.inject({ kind: 'reset', on: 'write' });
    expect(await on(1, 60)).toMatchObject({ value: { timer: { heldByBoard: true } } });
    expect(simulator.writes).toHaveLength(2);
    expect(simulator.writes[1].value).toBeLessThanOrEqual(600);
  });

  test('a refused timed command leaves the earlier timer as it was', async () => {
    const { on, simulator, relay } = await startControlRig();
    const { value } = await on(1, 60);
    simulator.inject({ kind: 'exception', on: 'write' });
    expect(kindOf(await on(1, 600))).toBe('ModbusException');
    expect(relay(1).timer).toEqual(value.timer);
  });
});

describe('a plain write during a countdown', () => {
  test.each(['cancels', 'keepsRunning', 'ignored'] as const)('leaves the relay as asked if it %s', async (answer) => {
    const { on, off, clock, board, relay, polled } = await startControlRig({
      simulator: { writeDuringCountdown: answer },
    });
    await on(1, 600);
    await off(2, 600);
    expect([await on(1), await off(2)]).toMatchObject([{ value: { timer: null } }, { value: { timer: null } }]);
    clock.skip(10 * MINUTE);
    await polled();
    await expect
      .poll(() => [relay(1).state, relay(2).state, ...board.coils.slice(0, 2)])
      .toEqual(['ON', 'OFF', true, false]);
  });

  test('that the board ignores is a mismatch, and the run still ends', async () => {
    const { on, off, relay } = await startControlRig({ simulator: { writeDuringCountdown: 'ignored' } });
    await on(1, 60);
    expect((await off(1)).failure).toMatchObject({ kind: 'StateMismatch', message: expect.stringContaining('timer') });
    expect(relay(1).timer).not.toBeNull();
  });

  test('is remembered across a restart', async () => {
    const { off, rig, clock, moves } = await startControlRig({ simulator: { writeDuringCountdown: 'keepsRunning' } });
    await off(1, 60);
    await off(1);
    await rig.stop();
    clock.skip(HOUR);
    await rig.start();
    expect(moves(1)).toEqual(['on by countdown', 'off by write']);
  });

  test('is corrected for good on a relay that has since got a longest on-time', async () => {
    const { off, configure, clock, moves, board } = await startControlRig({
      simulator: { writeDuringCountdown: 'keepsRunning' },
    });
    await off(1, 60);
    await off(1);
    await configure(1, { maxOnSeconds: 600 });
    clock.skip(MINUTE);
    await expect.poll(() => moves(1)).toEqual(['on by countdown', 'off by write']);
    expect(board.countdownLeft(1)).toBeNull();
  });

  test('is not fought for once the window has passed', async () => {
    const { on, clock, board, shows, polled, moves } = await startControlRig();
    await on(1, 60);
    await on(1);
    clock.skip(2 * MINUTE);
    await polled();
    board.setCoil(1, false);
    await shows(1, 'OFF');
    await polled();
    expect(moves(1)).toEqual(['on by write', 'off by outside']);
  });
});

describe('on a board without timers', () => {
  test('the server ends a run', async () => {
    const { on, clock, shows, moves } = await startControlRig(GENERIC);
    expect(await on(1, 60)).toMatchObject({ value: { timer: { heldByBoard: false } } });
    clock.skip(MINUTE);
    await shows(1, 'OFF');
    expect(moves(1)).toEqual(['on by write', 'off by write']);
  });

  test('a run that fell due during a restart is ended before the start is over', async () => {
    const { on, rig, clock, board } = await startControlRig(GENERIC);
    await on(1, 60);
    await rig.stop();
    clock.skip(HOUR);
    await rig.start();
    expect(board.coils[0]).toBe(false);
  });

  test.each([
    ['an overdue run is ended', { leapMs: HOUR, powerCut: false, afterStart: false }],
    ['nothing is restored', { leapMs: 0, powerCut: true, afterStart: true }],
  ])('while tokens and scenes still load, %s', async (_, { leapMs, powerCut, afterStart }) => {
    const { on, configure, rig, clock, board, polled } = await startControlRig(GENERIC);
    await configure(1, { restore: true });
    await on(1, 600);
    await rig.stop();
    clock.skip(leapMs);
    if (powerCut) rig.simulator.powerCut();
    let release;
    const held = new Promise((resolve) => (release = resolve));
    const slowly = (store) => ({ ...store, tokens: { ...store.tokens, loadIds: () => held.then(() => []) } });
    const starting = rig.start({}, slowly);
    await expect.poll(() => board.coils[0]).toBe(false);
    await polled(12);
    const whileLoading = board.coils[0];
    release();
    await starting;
    expect([whileLoading, board.coils[0]]).toEqual([false, afterStart]);
  });

  test('a run that fell due during an outage is ended when the board is back', async () => {
    const { on, simulator, clock, shows, relay, board } = await startControlRig(GENERIC);
    await on(1, 60);
    await simulator.goAway();
    await shows(1, 'UNKNOWN');
    clock.skip(HOUR);
    expect(relay(1).timer).not.toBeNull();
    await simulator.comeBack();
    await expect.poll(() => board.coils[0]).toBe(false);
  });

  test('an end that fails is tried until it is confirmed', async () => {
    const { on, simulator, clock, shows, happenings } = await startControlRig(GENERIC);
    await on(1, 60);
    simulator.inject({ kind: 'exception', on: 'write', code: 6, times: 2 });
    clock.skip(MINUTE);
    await shows(1, 'OFF');
    expect(happenings.filter(({ kind }) => kind === 'COMMAND_FAILED')).toHaveLength(1);
  });

  test('a run whose start was never confirmed is ended all the same', async () => {
    const { on, simulator, clock, board, shows } = await startControlRig(GENERIC);
    const stop = simulator.onRequest((request) => {
      if (!request.isWrite) return;
      stop();
      simulator.inject({ kind: 'exception', code: 11, on: 'read', times: Number.POSITIVE_INFINITY });
    });
    expect(kindOf(await on(1, 60))).toBe('DeviceTimeout');
    simulator.clearFaults();
    await shows(1, 'ON');
    clock.skip(MINUTE);
    await expect.poll(() => board.coils[0]).toBe(false);
  });

  test('a run outlives a power cycle that never reached the board', async () => {
    const { on, off, simulator, clock, board, relay } = await startControlRig(GENERIC);
    await on(1, 60);
    simulator.inject({ kind: 'reset', on: 'write', takesEffect: false, times: 2 });
    expect(kindOf(await off(1, 600))).toBe('DeviceTimeout');
    expect(relay(1).timer.endState).toBe('OFF');
    clock.skip(MINUTE);
    await expect.poll(() => board.coils[0]).toBe(false);
  });

  test('a run that shows only after its read-back still ends', async () => {
    const { on, simulator, clock, board, shows } = await startControlRig(GENERIC);
    simulator.inject({ kind: 'ignored', on: 'write' });
    expect(kindOf(await on(1, 60))).toBe('StateMismatch');
    board.setCoil(1, true);
    await shows(1, 'ON');
    clock.skip(MINUTE);
    await expect.poll(() => board.coils[0]).toBe(false);
  });

  test('a change from outside ends the timer', async () => {
    const { off, board, shows, relay } = await startControlRig(GENERIC);
    await off(1, 60);
    board.setCoil(1, true);
    await shows(1, 'ON');
    expect(relay(1).timer).toBeNull();
  });
});

describe('when the wall clock jumps', () => {
  test('forward, a run ends and a power cycle does not', async () => {
    const { on, off, clock, shows, relay } = await startControlRig(GENERIC);
    await Promise.all([on(1, 600), off(2, 600)]);
    clock.jump(5 * HOUR);
    await shows(1, 'OFF');
    await expect.poll(() => relay(2).timer.endsAt - clock.now()).toBeGreaterThan(9 * MINUTE);
    expect(relay(2).state).toBe('OFF');
  });

  test('back, a run ends on time', async () => {
    const { on, clock, shows, relay } = await startControlRig(GENERIC);
    await on(1, 600);
    clock.jump(-5 * HOUR);
    await expect.poll(() => relay(1).timer.endsAt - clock.now()).toBeLessThanOrEqual(10 * MINUTE);
    clock.skip(10 * MINUTE);
    await shows(1, 'OFF');
  });

  test('back across a restart, a run gets no more than it had left', async () => {
    const { on, rig, clock, relay } = await startControlRig(GENERIC);
    await on(1, 600);
    clock.skip(4 * MINUTE);
    await rig.stop();
    clock.jump(-5 * HOUR);
    await rig.start();
    expect(relay(1).timer.endsAt - clock.now()).toBeLessThanOrEqual(6 * MINUTE);
  });
});

describe('a clock that is earlier at the start than when a run was stored', () => {
  async function afterPowerCut() {
    const world = await startControlRig(GENERIC);
    await world.configure(1, { restore: true });
    await world.on(1, 600);
    await world.rig.stop();
    world.simulator.powerCut();
    world.clock.jump(-5 * HOUR);
    await world.rig.start();
    await world.polled();
    return world;
  }

  test('restores no run, and says why', async () => {
    const { clock, moves, relay, happenings } = await afterPowerCut();
    relay(1);
    clock.skip(2 * MINUTE);
    await expect.poll(() => relay(1).timer).toBeNull();
    expect(moves(1)).toEqual(['on by write', 'off by powerCut']);
    expect(happenings.at(-1).message).toContain('clock is wrong');
  });

  test('is not trusted at the next start either', async () => {
    const { rig, moves, polled } = await afterPowerCut();
    await rig.restart();
    await polled();
    expect(moves(1)).toEqual(['on by write', 'off by powerCut']);
  });

  test('does not use up the restore, if it is set while the run still lasts', async () => {
    const { clock, shows, relay } = await afterPowerCut();
    clock.jump(5 * HOUR + 4 * MINUTE);
    await shows(1, 'ON');
    expect(relay(1).timer.endsAt - clock.now()).toBeLessThanOrEqual(6 * MINUTE);
    expect(relay(1).timer.endsAt - clock.now()).toBeGreaterThan(5 * MINUTE);
  });

  test('restores nothing once it is set to a time after the run', async () => {
    const { clock, relay, moves } = await afterPowerCut();
    clock.jump(6 * HOUR);
    await expect.poll(() => relay(1).timer).toBeNull();
    expect(moves(1)).toEqual(['on by write', 'off by powerCut']);
  });
});

describe('with a failing database', () => {
  test('a timed command is not sent', async () => {
    const { on, failWrites, simulator, relay } = await startControlRig();
    await failWrites(true);
    expect(kindOf(await on(1, 60))).toBe('StorageFailure');
    expect(simulator.writes).toEqual([]);
    expect(relay(1).timer).toBeNull();
  });

  test('a plain OFF works, and the power cycle that it cancelled is forgotten later', async () => {
    const { off, failWrites, rig, clock, board, polled } = await startControlRig(GENERIC);
    await off(1, 60);
    await failWrites(true);
    expect(await off(1)).toMatchObject({ value: { timer: null } });
    await failWrites(false);
    await rig.stop();
    clock.skip(HOUR);
    await rig.start();
    await polled();
    expect(board.coils[0]).toBe(false);
  });
});

test.each([0, 0.09, -1, 604_801, Number.NaN])('%s seconds is invalid', async (seconds) => {
  const { on } = await startControlRig();
  expect((await on(1, seconds)).failure).toMatchObject({ kind: 'InvalidInput', field: 'forSeconds' });
});
