import { describe, expect, test } from 'vitest';
import { becomes, set } from './automation.ts';
import { stall } from './database.ts';
import { SENSOR, startWithThermostat } from './thermostats.ts';

const secondsLeft = (t, channel = 1) => t.rig.board.countdownLeft(channel) / 1000;
const configure = (t, settings: string) => t.command(`configureRelay(id: 1, input: { ${settings} })`);

describe('a thermostat', () => {
  test.each([
    ['RAISE', [21, 19.6, 19.5, 19.9, 20, 19.6]],
    ['LOWER', [19, 20.4, 20.5, 20.1, 20, 20.4]],
  ])('that is to %s comes on past its hysteresis, and goes off at its target', async (mode, values) => {
    const t = await startWithThermostat(null);
    await t.measure(values[0]);
    await t.saveThermostat({ mode });
    const states = [];
    for (const value of values) {
      await t.measure(value);
      await t.settle();
      states.push((await t.thermostat()).state);
    }
    expect(states).toEqual(['IDLE', 'IDLE', 'RUNNING', 'RUNNING', 'IDLE', 'IDLE']);
    expect(t.order()).toEqual(['1 on', '1 off']);
  });

  test('renews a short run without a blink or an event, and the board ends it when the server is gone', async () => {
    const t = await startWithThermostat();
    await t.heat();
    await t.run(600);
    expect(t.order()).toEqual(['1 on']);
    expect(secondsLeft(t)).toSatisfy((left) => left > 30 && left <= 120);
    expect(await t.events('RELAY_SWITCHED')).toMatchObject([{ cause: { kind: 'THERMOSTAT', name: 'Greenhouse' } }]);
    expect(await t.events('TIMER_CHANGED')).toEqual([]);
    await t.rig.stop();
    t.clock.skip(120_000);
    expect(t.channelsOn()).toEqual([]);
  });

  test('runs on through a quick restart', async () => {
    const t = await startWithThermostat();
    await t.heat();
    await t.measure(19.8);
    await t.run(300);
    await t.rig.restart();
    await t.shows({ value: 19.8 });
    await t.run(300);
    expect(t.order()).toEqual(['1 on']);
    expect(await t.problems()).toEqual([]);
  });

  test('goes off with its sensor, says so, and waits longer each time that it drops out', async () => {
    const t = await startWithThermostat();
    await t.heat();
    await t.measure(null);
    await t.shows({ state: 'SENSOR_LOST', value: null, problem: expect.stringContaining('cannot be read') });
    await expect.poll(t.problems).toMatchObject([{ kind: 'SENSOR_LOST' }]);
    await t.heat();
    await expect.poll(t.problems).toEqual([]);
    await t.measure(null);
    await t.shows({ state: 'SENSOR_LOST' });
    await t.measure(15);
    await t.shows({ state: 'WAITING', waitReason: expect.stringContaining('keeps dropping out') });
    await t.pass(10);
    await t.shows({ state: 'RUNNING' });
  });

  test('tells the history why it went off, and promises no length of run', async () => {
    const t = await startWithThermostat(null);
    await t.command('createPump(input: { name: "Boiler", relayId: 2, zoneIds: [1], startAfterSeconds: 0 })');
    await t.saveThermostat({});
    await t.heat();
    await t.until('main:2', 'ON');
    await t.run(200);
    await t.measure(null);
    await t.shows({ state: 'SENSOR_LOST' });
    const messages = async (kind, relayId?) => (await t.events(kind, relayId)).map(({ message }) => message);
    expect(await messages('RELAY_SWITCHED', 'main:1')).toEqual([
      'Relay 1 was switched on.',
      'Relay 1 was switched off.',
    ]);
    expect((await messages('RELAY_SWITCHED', 'main:2'))[0]).toBe('Relay 2 was switched on.');
    expect(await t.events('TIMER_CHANGED')).toEqual([]);
    expect(await t.events('RUN_SKIPPED')).toMatchObject([
      { relayId: null, message: 'The thermostat Greenhouse ended its run, because Temperature could not be read.' },
    ]);
  });

  test('takes over a relay that is on for good, and switches it off when it is deleted', async () => {
    const t = await startWithThermostat(null);
    await t.command('setRelay(id: 1, state: ON)');
    await t.measure(15);
    const { id } = await t.saveThermostat({});
    await expect.poll(() => secondsLeft(t)).toBeGreaterThan(100);
    await expect(t.command('setRelay(id: 1, state: ON)')).rejects.toThrow('belongs to a thermostat');
    await t.command(`deleteThermostat(id: "${id}")`);
    expect(t.order()).toEqual(['1 on', '1 off']);
    await t.command('setRelay(id: 1, state: ON)');
  });

  test('moves to another relay, and a shorter fail-safe time counts at once', async () => {
    const t = await startWithThermostat({ failSafeSeconds: 600 });
    await t.heat();
    await t.saveThermostat({ failSafeSeconds: 60 }, t.id);
    await expect.poll(() => secondsLeft(t)).toBeLessThanOrEqual(60);
    await t.saveThermostat({ relayId: '2' }, t.id);
    await expect.poll(t.order).toEqual(['1 on', '1 off', '2 on']);
    expect(t.rig.control.relay('main:1').owner).toBeNull();
  });

  test('says so on a board without timers, where the server ends the run as it stops, and heats again when it is back', async () => {
    const t = await startWithThermostat({}, { board: { profile: 'generic', channels: 8 } });
    expect((await t.thermostat()).problem).toContain('has no timers');
    await t.heat();
    await t.run(300);
    await t.rig.stop();
    expect(t.order()).toEqual(['1 on', '1 off']);
    await t.rig.start();
    await expect.poll(t.order).toEqual(['1 on', '1 off', '1 on']);
  });

  test.each([
    [{ sensorId: 'shed:nothing' }, 'NotFound', /no sensor/],
    [{ relayId: '99' }, 'NotFound', /no relay/],
    [{ relayId: '1' }, 'InvalidInput', /belongs to Greenhouse/],
    [{ failSafeSeconds: 4 }, 'InvalidInput', /5/],
    [{ hysteresis: -1 }, 'InvalidInput', /from 0/],
    [{ sensorId: 'shed:humidity', target: 101 }, 'InvalidInput', /0 to 100/],
    [{ target: 180 }, 'InvalidInput', /-40 to 125 °C/],
    [{ name: ' ' }, 'InvalidInput', /name/],
  ])('refuses %j', async (input, __typename, message) => {
    const t = await startWithThermostat();
    const answer = await t.saveThermostat({ relayId: '2', ...input });
    expect(answer).toMatchObject({ __typename, message: expect.stringMatching(message) });
  });
});

describe("its relay's limits", () => {
  test('it rests after its longest on-time, and then goes on', async () => {
    const t = await startWithThermostat();
    await configure(t, 'maxOnSeconds: 200, restSeconds: 100');
    await t.heat();
    await t.run(180);
    expect(t.order()).toEqual(['1 on']);
    await t.run(40);
    await t.shows({ state: 'WAITING', waitReason: 'Relay 1 is resting.' });
    await t.run(60);
    expect(t.order()).toEqual(['1 on', '1 off']);
    await t.run(40);
    await t.shows({ state: 'RUNNING' });
    expect(await t.events('COMMAND_FAILED')).toEqual([]);
  });

  test.each([200, 50])('without a rest, a longest on-time of %d s turns it off, and that is told', async (seconds) => {
    const t = await startWithThermostat();
    await configure(t, `maxOnSeconds: ${seconds}`);
    await t.heat();
    await t.run(seconds - 10);
    expect(t.order()).toEqual(['1 on']);
    await t.run(100);
    await t.shows({ state: 'OFF', enabled: false });
    expect(t.order()).toEqual(['1 on', '1 off']);
    await expect.poll(t.problems).toMatchObject([{ kind: 'THERMOSTAT_FAILED' }]);
    await t.setThermostat('enabled: true');
    await t.shows({ state: 'RUNNING' });
    await expect.poll(t.problems).toEqual([]);
  });
});

describe('a plain OFF for its relay', () => {
  test.each(['setRelay(id: 1, state: OFF)', 'setAllRelays(state: OFF)'])('by %s turns it off for good', async (off) => {
    const t = await startWithThermostat();
    await t.heat();
    await t.command(off);
    expect(await t.thermostat()).toMatchObject({ enabled: false, state: 'OFF' });
    expect((await t.events('RELAY_SWITCHED')).at(-1).cause.kind).toBe('USER');
    await t.rig.restart();
    await t.shows({ enabled: false, value: 15 });
    expect(await t.setThermostat('target: 25')).toMatchObject({ enabled: false, target: 25 });
    await t.run(60);
    expect(t.order()).toEqual(['1 on', '1 off']);
  });

  test('is answered only once the disk has the turning off', async () => {
    const { rig } = await startWithThermostat();
    const release = await stall(rig.database);
    const answered: string[] = [];
    const off = (id) =>
      rig.control.setRelay({ id, state: 'OFF' }, { cause: { kind: 'USER' } }).then(() => answered.push(id));
    const ofThermostat = off('main:1');
    await off('main:2');
    await off('main:3');
    release();
    await ofThermostat;
    expect(answered).toEqual(['main:2', 'main:3', 'main:1']);
  });

  test('is obeyed while the disk fails, and stored when it is back', async () => {
    const t = await startWithThermostat();
    await t.heat();
    await t.rig.failWrites(true);
    await t.command('setRelay(id: 1, state: OFF)');
    await t.shows({ enabled: false, state: 'OFF' });
    await t.rig.failWrites(false);
    await t.run(40);
    await expect.poll(() => t.rig.store.thermostats.load()).toMatchObject([{ enabled: false }]);
  });

  test('is the later word than a turning on that was still being saved', async () => {
    const t = await startWithThermostat({ enabled: false });
    await t.measure(15);
    const caller = { cause: { kind: 'USER' as const } };
    const on = t.rig.app.thermostats.set({ id: t.id, enabled: true }, caller);
    await Promise.all([on, t.rig.control.setRelay({ id: 'main:1', state: 'OFF' }, caller)]);
    await t.rig.restart();
    await t.shows({ enabled: false, value: 15 });
    expect(t.order()).toEqual([]);
  });

  test.each(['SWITCH_OVER', 'REFUSE'])('it waits quietly for the partner of a %s interlock', async (mode) => {
    const t = await startWithThermostat();
    await t.interlock([1, 2], `mode: ${mode}, deadTimeSeconds: 0`);
    if (mode === 'SWITCH_OVER') await t.heat();
    await t.command('setRelay(id: 2, state: ON)');
    await t.measure(15);
    await t.run(200);
    await t.shows({ enabled: true, state: 'WAITING', waitReason: expect.stringContaining('Relay 2 is on') });
    expect(t.channelsOn()).toEqual([2]);
    await t.command('setRelay(id: 2, state: OFF)');
    await t.shows({ state: 'RUNNING' });
    expect(await t.events('COMMAND_FAILED')).toEqual([]);
  });

  test('by a guard holds it off for as long as the guard does', async () => {
    const t = await startWithThermostat();
    await t.save('Rule', { name: 'Door open', trigger: becomes('in1', 'ON'), action: set('1', 'OFF') });
    await t.heat();
    await t.setInput(1, true);
    await t.shows({ enabled: true, state: 'WAITING', waitReason: 'The rule "Door open" holds Relay 1 off.' });
    await t.run(200);
    await t.setInput(1, false);
    await t.shows({ state: 'RUNNING' });
    expect(t.order()).toEqual(['1 on', '1 off', '1 on']);
  });

  test('by a rule against too long a run turns it off for good', async () => {
    const t = await startWithThermostat();
    await t.save('Rule', { trigger: becomes('1', 'ON', 100), action: set('1', 'OFF') });
    await t.heat();
    await t.run(200);
    await t.shows({ enabled: false, state: 'OFF' });
    expect(t.order()).toEqual(['1 on', '1 off']);
  });
});

describe('with other things', () => {
  test.each([
    [0, 2],
    [-1, 60],
    [5, -10],
  ])('its pump, with waits of %d and %d s, runs without a blink', async (startAfter, stopBefore) => {
    const t = await startWithThermostat();
    const waits = `startAfterSeconds: ${startAfter}, stopBeforeSeconds: ${stopBefore}`;
    await t.command(`createPump(input: { name: "Circulation", relayId: 2, zoneIds: [1], ${waits} })`);
    await t.heat();
    await t.run(400, 10);
    expect(t.order().sort()).toEqual(['1 on', '2 on']);
    await t.measure(21);
    await t.shows({ state: 'IDLE' });
    await t.run(20);
    expect(t.order().slice(2)).toEqual(stopBefore < 0 ? ['1 off', '2 off'] : ['2 off', '1 off']);
  });

  test('a lost board of its relay costs no events, and it goes on when that is back', async () => {
    const t = await startWithThermostat({ relayId: 'barn:1' }, { others: { barn: {} } });
    await t.heat();
    await t.rig.simulators.barn.goAway();
    await t.shows({ state: 'UNKNOWN' });
    await t.run(600, 60);
    await t.rig.simulators.barn.comeBack();
    await expect.poll(() => t.rig.simulators.barn.board.coils[0], { timeout: 8000 }).toBe(true);
    expect(await t.events('COMMAND_FAILED')).toEqual([]);
  });

  test('schedules, rules and links change it, and keep it from being deleted', async () => {
    const t = await startWithThermostat();
    const change = (rest) => ({ thermostat: { id: t.id, ...rest } });
    await t.save('Schedule', { name: 'Day', when: { daily: { time: '10:05' } }, action: change({ target: 24 }) });
    await t.save('Rule', { trigger: becomes('in1', 'ON'), action: change({ enabled: false }) });
    expect(await t.attempt('Rule', { trigger: becomes('in1', 'ON'), action: change({}) })).toMatchObject({
      field: 'action.thermostat.target',
    });
    await t.rig.restart();
    await t.passUntil('2027-06-07T10:05:00Z');
    await t.shows({ target: 24, state: 'RUNNING' });
    await t.setInput(1, true);
    await t.shows({ enabled: false, state: 'OFF' });
    const { url } = await t.ask(
      'mutation ($action: ActionInput!) { createActionLink(input: { name: "Away", action: $action }) { ... on CreatedActionLink { url } } }',
      { action: change({ enabled: true, target: 7 }) },
    );
    const path = t.rig.url + new URL(url).pathname;
    expect(await (await fetch(path, { headers: { accept: 'text/html' } })).text()).toContain(
      'Turn Greenhouse on, set to 7.0 °C',
    );
    expect(await (await fetch(path, { method: 'POST' })).text()).toContain('Greenhouse is on, and set to 7.0 °C.');
    expect((await t.deleteThermostat()).message).toMatch(
      /the schedule "Day", the rule "A rule", the action link "Away"/,
    );
  });

  test('a removed sensor or relay is a problem, and the thermostat can still be renamed', async () => {
    const t = await startWithThermostat({ relayId: 'barn:1' }, { others: { barn: {} } });
    await t.rig.restart({ boards: [{ id: 'main', url: t.rig.simulator.url, profile: 'waveshare' }] });
    await t.run(20);
    await expect.poll(t.problems).toMatchObject([{ kind: 'SENSOR_LOST' }, { kind: 'THERMOSTAT_FAILED' }]);
    expect(await t.saveThermostat({ name: 'Barn', relayId: 'barn:1' }, t.id)).toMatchObject({
      state: 'UNKNOWN',
      problem: expect.stringContaining(`${SENSOR} is gone`),
    });
    await t.rig.restart();
    await expect.poll(t.problems).toEqual([]);
  });
});
