import { describe, expect, test, vi } from 'vitest';
import { becomes, set, startAutomation, startWithShed, step } from './automation.ts';
import { stall } from './database.ts';

const daily = (time) => ({ daily: { time } });
const at = (time) => `2027-06-07T${time.padEnd(8, ':00')}.000Z`;
// Nothing listens on port 1.
const DEAD = { targets: ['tcp://127.0.0.1:1'], everySeconds: 1, failures: 1, graceSeconds: 5, maxAttempts: 2 };

describe('a scheduled ON that finds its board away', () => {
  async function missed(action = set('shed:1', 'ON', 600)) {
    const t = await startWithShed();
    const input = {
      when: daily('11:00'),
      action: action.steps ? { runScene: (await t.save('Scene', action)).id } : action,
    };
    const { id } = await t.save('Schedule', input);
    await t.leave();
    await t.passUntil(at('11:00'));
    await t.failed(1);
    return { ...t, id, input };
  }

  test.each([
    ['a timed run', set('shed:1', 'ON', 600)],
    ['a toggle', { toggle: 'shed:1' }],
    ['a scene', { steps: [step('shed:1', 'ON', 600)] }],
  ])('is made once if the board is back within a minute: %s', async (_, action) => {
    const t = await missed(action);
    await t.pass(20);
    await t.comeBack();
    await expect.poll(t.isOn).toBe(true);
    await t.crawl(1);
    expect(t.shed.transitions).toHaveLength(1);
    expect((await t.list('Schedule'))[0].lastRunAt).toContain('T11:00');
  });

  test('is made after a restart within that minute', async () => {
    const t = await missed();
    await t.rig.restart();
    await t.comeBack();
    await expect.poll(t.isOn).toBe(true);
  });

  test('is never made later, and does not count as a run', async () => {
    const t = await missed();
    await t.pass(60);
    await t.comeBack();
    expect(t.shed.transitions).toEqual([]);
    expect((await t.list('Schedule'))[0].lastRunAt).toBeNull();
  });

  test.each([
    ['an OFF that failed too', (t) => expect(t.command('setRelay(id: "shed:1", state: OFF)')).rejects.toThrow()],
    ['its deletion', (t) => t.remove('Schedule', t.id)],
    ['being disabled', (t) => t.save('Schedule', { ...t.input, enabled: false }, t.id)],
    ['a pause', (t) => t.pause(null, at('12:00'))],
  ])('is called off by %s', async (_, callOff) => {
    const t = await missed();
    await callOff(t);
    await t.comeBack();
    expect(t.shed.transitions).toEqual([]);
  });

  test('leaves a relay alone that was switched at the board meanwhile', async () => {
    const t = await missed();
    t.shed.board.setCoil(1, true);
    await t.comeBack();
    expect(t.shed.writes).toEqual([]);
  });

  test('follows an older OFF that is still owed', async () => {
    const t = await startWithShed();
    await t.save('Schedule', { when: daily('10:30'), action: set('shed:1', 'OFF') });
    await t.save('Schedule', { when: daily('11:00'), action: set('shed:1', 'ON') });
    await t.leave();
    for (const [index, time] of ['10:30', '11:00'].entries()) {
      await t.passUntil(at(time));
      await t.failed(index + 1);
    }
    await t.comeBack();
    await expect.poll(t.isOn).toBe(true);
  });

  test("puts off a scene's next zone, so that the two do not overlap", async () => {
    const t = await missed({ steps: [step('shed:1', 'ON', 600, 600), step('2', 'ON', 600)] });
    await t.pass(30);
    await t.comeBack();
    await expect.poll(t.isOn).toBe(true);
    await t.passUntil(at('11:10:10'));
    await t.settle();
    expect([t.isOn(), t.channelsOn()]).toEqual([true, []]);
    await t.pass(25);
    await expect.poll(() => [t.isOn(), t.channelsOn()]).toEqual([false, [2]]);
  });

  test("does not put off a scene's OFF on another board", async () => {
    const t = await missed({ steps: [step('2', 'ON'), step('shed:1', 'ON', null, 20), step('2', 'OFF')] });
    await t.until('main:2', 'ON');
    await t.pass(20);
    await expect.poll(t.channelsOn).toEqual([]);
    await t.comeBack();
    expect(t.shed.transitions).toEqual([]);
  });

  test('is not made once its scene has been stopped', async () => {
    const t = await missed({ steps: [step('shed:1', 'ON', 600)] });
    expect(await t.stop(t.input.action.runScene)).toMatchObject({ run: null });
    await t.comeBack();
    expect(t.shed.transitions).toEqual([]);
  });
});

test('a scheduled ON whose outcome is unknown is not sent again', async () => {
  const t = await startWithShed();
  await t.save('Schedule', { when: daily('11:00'), action: set('shed:1', 'ON') });
  t.shed.inject({ kind: 'reset', on: 'write', times: 2, takesEffect: false });
  await t.passUntil(at('11:00'));
  await t.failed(1);
  await t.crawl(2);
  expect(t.shed.transitions).toEqual([]);
});

describe('an OFF that has failed', () => {
  test("is still owed to a guard after another rule's OFF for that relay is called off", async () => {
    const t = await startWithShed();
    await t.command('setRelay(id: "shed:1", state: ON)');
    await t.save('Rule', { trigger: becomes('in1', 'ON'), action: set('shed:1', 'OFF') });
    const { id } = await t.save('Rule', { trigger: becomes('in2', 'ON'), action: set('shed:1', 'OFF') });
    await t.leave();
    for (const input of [1, 2]) {
      await t.setInput(input, true);
      await t.failed(input);
      await t.setInput(input, false);
    }
    await t.remove('Rule', id);
    await t.comeBack();
    await expect.poll(t.isOn).toBe(false);
  });

  test('is not called off by an ON that changes nothing, while the guard holds', async () => {
    const t = await startWithShed();
    await t.command('setRelay(id: "shed:1", state: ON)');
    await t.save('Rule', { trigger: becomes('in1', 'ON'), action: set('shed:1', 'OFF') });
    t.shed.inject({ kind: 'exception', on: 'write' });
    await t.setInput(1, true);
    await t.failed(1);
    await t.command('setRelay(id: "shed:1", state: ON)');
    await t.pass(1);
    await expect.poll(t.isOn).toBe(false);
  });
});

test("neither a schedule's OFF nor a guard's waits for the disk, and an ON that waited too long is skipped", async () => {
  const t = await startWithShed();
  await t.save('Schedule', { when: daily('11:00'), action: set('1', 'ON') });
  await t.save('Schedule', { when: daily('11:01'), action: set('2', 'OFF') });
  await t.save('Rule', { trigger: becomes('in1', 'ON'), action: set('3', 'OFF') });
  for (const id of [2, 3]) await t.command(`setRelay(id: ${id}, state: ON)`);
  await t.setInput(1, false);
  const { database } = t.rig;
  const write = database.writeSql.bind(database);
  let release;
  const held = new Promise((resolve) => (release = resolve));
  const stalled = vi.spyOn(database, 'writeSql').mockImplementation((work) => held.then(() => write(work)));
  try {
    t.clock.skip(Date.parse(at('11:00')) - t.clock.now());
    await expect.poll(() => stalled.mock.calls.length).toBeGreaterThan(0);
    t.clock.skip(61_000);
    await t.setInput(1, true);
    await expect.poll(t.channelsOn).toEqual([]);
  } finally {
    release();
  }
  await expect.poll(() => t.events('RUN_SKIPPED')).toMatchObject([{ message: expect.stringContaining('disk') }]);
  expect(t.channelsOn()).toEqual([]);
});

test('a scheduled OFF does not wait for an ON of its own relay that the disk holds up, and still has the last word', async () => {
  const t = await startWithShed();
  await t.save('Schedule', { when: { once: at('11:00') }, action: set('1', 'ON') });
  await t.save('Schedule', { when: { once: new Date(Date.parse(at('11:00')) + 5000) }, action: set('1', 'OFF') });
  await t.command('setRelay(id: 1, state: ON)');
  const release = await stall(t.rig.database);
  t.clock.skip(Date.parse(at('11:00')) - t.clock.now());
  t.clock.skip(5000);
  await expect.poll(t.channelsOn).toEqual([]);
  release();
  const states = async () => (await t.events('RELAY_SWITCHED')).map(({ state }) => state);
  await expect.poll(states).toHaveLength(4);
  expect(t.channelsOn()).toEqual([]);
});

test('a scheduled scene of nothing but OFFs does not wait for the disk', async () => {
  const t = await startAutomation();
  const scene = await t.save('Scene', { steps: [step('1', 'OFF'), step('2', 'OFF')] });
  await t.save('Schedule', { when: daily('11:00'), action: { runScene: scene.id } });
  await t.command('setRelay(id: 1, state: ON)');
  await stall(t.rig.database);
  t.clock.skip(Date.parse(at('11:00')) - t.clock.now());
  await expect.poll(t.channelsOn).toEqual([]);
});

test('a pause that is being stored as its schedule falls due holds, also after a restart', async () => {
  const t = await startAutomation();
  await t.save('Schedule', { when: daily('11:00'), action: set('1', 'ON') });
  const saving = vi.spyOn(t.rig.store.automation, 'saveStates');
  const release = await stall(t.rig.database);
  const pausing = t.pause(null, at('18:00'));
  await expect.poll(() => saving.mock.calls.length).toBe(1);
  t.clock.skip(Date.parse(at('11:00')) - t.clock.now());
  release();
  await pausing;
  await t.settle();
  await t.rig.restart();
  expect(await t.list('Schedule')).toMatchObject([{ pausedUntil: at('18:00'), lastRunAt: null }]);
  expect(t.channelsOn()).toEqual([]);
});

test('a missed OFF is made although the disk holds up the history that could excuse it', async () => {
  const t = await startWithShed();
  await t.save('Schedule', { when: daily('11:00'), action: set('1', 'OFF') });
  t.rig.board.setCoil(1, true);
  await t.until('main:1', 'ON');
  await t.rig.restart();
  await stall(t.rig.database);
  t.clock.skip(Date.parse(at('12:00')) - t.clock.now());
  await expect.poll(t.channelsOn).toEqual([]);
});

describe('a watchdog', () => {
  const cycle = set('shed:1', 'OFF', 15);
  const attemptsOf = async (t) => (await t.list('Rule'))[0].attempts;

  test.each(['the board is away', 'the board is away for its scene', 'the disk is full'])(
    'uses up nothing while %s',
    async (why) => {
      const t = await startWithShed();
      await t.command('setRelay(id: "shed:1", state: ON)');
      const scene = await t.save('Scene', { steps: [step('shed:1', 'OFF', null, 15), step('shed:1', 'ON')] });
      const isDisk = why.includes('disk');
      const setFull = (full) => t.rig.failWrites(full);
      if (!isDisk) await t.leave();
      const action = why.includes('scene') ? { runScene: scene.id } : cycle;
      await t.save('Rule', { trigger: { unreachable: { ...DEAD, failures: 2 } }, action });
      if (isDisk) await setFull(true);
      await expect
        .poll(
          () =>
            t
              .pass(1)
              .then(t.failures)
              .then(({ length }) => length),
          { timeout: 25_000 },
        )
        .toBeGreaterThan(2);
      expect(await t.list('Rule')).toMatchObject([{ attempts: 0, lastRunAt: null }]);
      expect(await t.events('RUN_SKIPPED')).toEqual([]);
      await (isDisk ? setFull(false) : t.shed.comeBack());
      await expect.poll(() => attemptsOf(t)).toBe(1);
      expect(t.isOn()).toBe(false);
    },
  );

  test.each([false, true])('gives the time to start up from power back (restart: %s)', async (restart) => {
    const t = await startWithShed();
    await t.command('setRelay(id: "shed:1", state: ON)');
    await t.save('Rule', {
      trigger: { unreachable: { ...DEAD, graceSeconds: 100 } },
      action: set('shed:1', 'OFF', 300),
    });
    await expect.poll(() => attemptsOf(t)).toBe(1);
    await t.pass(150);
    if (restart) await t.rig.restart();
    await t.crawl(1);
    expect(await attemptsOf(t)).toBe(1);
    await t.pass(150);
    await t.until('shed:1', 'ON');
    if (restart) await t.rig.restart();
    await t.pass(1);
    await t.pass(50);
    await t.crawl(1);
    expect([t.isOn(), await attemptsOf(t)]).toEqual([true, 1]);
    await t.pass(50);
    await expect.poll(() => attemptsOf(t)).toBe(2);
  });
});

describe('an ON that waits out a dead time', () => {
  async function startWaiting() {
    const t = await startAutomation();
    await t.interlock([1, 2], 'mode: SWITCH_OVER, deadTimeSeconds: 20');
    // A dead time also runs from the first reading.
    await t.pass(20);
    await t.command('setRelay(id: 2, state: ON)');
    return t;
  }

  async function expectDropped(t) {
    await t.pass(25);
    await expect.poll(() => t.events('COMMAND_FAILED', 'main:1')).toHaveLength(1);
    await t.settle();
    expect(t.channelsOn()).toEqual([]);
  }

  test('is dropped when its schedule is deleted', async () => {
    const t = await startWaiting();
    const { id } = await t.save('Schedule', { when: daily('11:00'), action: set('1', 'ON') });
    await t.passUntil(at('11:00'));
    await t.until('main:2', 'OFF');
    await t.remove('Schedule', id);
    await expectDropped(t);
  });

  test.each(['a relay', 'a scene'])('is dropped when its rule for %s is deleted', async (what) => {
    const t = await startWaiting();
    const scene = await t.save('Scene', { steps: [step('1', 'ON', null, 1), step('3', 'ON')] });
    const action = what === 'a scene' ? { runScene: scene.id } : set('1', 'ON');
    const { id } = await t.save('Rule', { trigger: becomes('in1', 'ON'), action });
    await t.setInput(1, true);
    await t.until('main:2', 'OFF');
    await t.remove('Rule', id);
    await expectDropped(t);
  });
});

test('a scene whose caller left before the answer makes its OFFs, and none of its later ONs', async () => {
  const t = await startAutomation();
  await t.command('setRelay(id: 2, state: ON)');
  const { id } = await t.save('Scene', { steps: [step('2', 'OFF', null, 10), step('1', 'ON')] });
  await t.rig.app.automation.runScene(id, { cause: { kind: 'USER' }, signal: AbortSignal.abort() });
  await t.pass(10);
  await expect.poll(() => t.events('COMMAND_FAILED', 'main:1')).toHaveLength(1);
  expect(t.channelsOn()).toEqual([]);
});
