import { statSync } from 'node:fs';
import { parse, print } from 'graphql';
import { expect, onTestFinished, test, vi } from 'vitest';
import { run as renameBoard } from '../cli/rename-board.ts';
import { Sqlite } from '../store/sqlite.ts';
import { ADMIN_TOKEN } from './access.ts';
import { startAedes } from './aedes.ts';
import { backupsAt } from './backups.ts';
import { codeBlocks } from './code-blocks.ts';
import { watchBroker } from './mqtt-scenarios.ts';
import { setSensor } from './sensors.ts';
import { captureOutput, relaydeck } from './terminal.ts';
import { startWithThermostat } from './thermostats.ts';

async function startWithBroker(input) {
  const { url } = await startAedes();
  const broker = await watchBroker(url);
  const t = await startWithThermostat(input, { settings: { mqtt: { url } } });
  const topic = (leaf) => `relaydeck/thermostats/${t.id}/${leaf}`;
  const config = (component, suffix = '') => `homeassistant/${component}/relaydeck/thermostat_${t.id}${suffix}/config`;
  await expect.poll(() => broker.json(topic('state'))).not.toBeNull();
  return { t, broker, topic, config };
}

test('Home Assistant gets a climate entity in place of the switch, sets it, and loses it when it is deleted', async () => {
  const { t, broker, topic, config } = await startWithBroker({});
  const relaySwitch = 'homeassistant/switch/relaydeck/main_1/config';
  await expect
    .poll(() => broker.json(config('climate')))
    .toMatchObject({
      name: 'Greenhouse',
      modes: ['off', 'heat'],
      temperature_unit: 'C',
      temperature_command_topic: topic('set'),
      current_temperature_topic: topic('state'),
    });
  await broker.sees(relaySwitch, undefined);
  await broker.send(topic('set'), '22.5');
  await broker.sees(topic('state'), '{"state":"RUNNING","enabled":true,"target":22.5,"value":21}');
  await t.measure(null);
  await broker.sees(topic('state'), '{"state":"SENSOR_LOST","enabled":true,"target":22.5,"value":null}');
  await broker.send(topic('set'), 'off');
  await t.shows({ enabled: false });
  for (const payload of ['', '1e3', 'warm']) {
    broker.last.delete(topic('error'));
    await broker.send(topic('set'), payload);
    await expect.poll(() => broker.json(topic('error'))?.message).toContain('Send ON, OFF');
  }
  await t.deleteThermostat();
  for (const gone of [config('climate'), topic('state')]) await broker.sees(gone, undefined);
  await expect.poll(() => broker.json(relaySwitch)).not.toBeNull();
});

test('one that holds a humidity is a switch and a number there, and no climate', async () => {
  const { broker, topic, config } = await startWithBroker({ sensorId: 'shed:humidity', mode: 'LOWER', target: 60 });
  await expect.poll(() => broker.json(config('binary_sensor', '_running'))).toMatchObject({ device_class: 'running' });
  expect(broker.json(config('number', '_target'))).toMatchObject({
    min: 0,
    max: 100,
    step: 0.1,
    unit_of_measurement: '%',
  });
  expect(broker.json(config('switch'))).toMatchObject({ command_topic: topic('set') });
  expect(broker.json(config('climate'))).toBeNull();
});

test('the command line lists it, sets it and turns it off, and fails if that is not confirmed', async () => {
  const t = await startWithThermostat({ relayId: 'barn:1' }, { others: { barn: {} } });
  const cli = (...args) => relaydeck('thermostat', ...args, '--url', t.rig.url);
  expect((await cli()).stdout).toMatch(/Greenhouse +IDLE +21 °C +20 °C/);
  expect((await relaydeck('status', '--url', t.rig.url)).stdout).toContain((await cli()).stdout);
  expect((await cli('greenhouse', 'off', '--target=-18')).stdout).toBe('Greenhouse  OFF  21 °C  -18 °C\n');
  expect((await cli('greenhouse', 'on', '--target', '25')).code).toBe(0);
  await t.shows({ state: 'RUNNING' });
  expect([(await cli('greenhouse', '25')).code, (await cli('cellar', 'on')).code]).toEqual([2, 1]);
  await t.rig.simulators.barn.goAway();
  await t.shows({ state: 'UNKNOWN' });
  expect(await cli('greenhouse', 'off')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('not confirmed off'),
  });
});

test('an operator sets it, a viewer sees it, and a guest with its relay can only switch that off', async () => {
  const settings = { auth: { mode: 'token', admin_token: ADMIN_TOKEN } };
  const t = await startWithThermostat({}, { settings, token: ADMIN_TOKEN });
  const tokenFor = async (rest: string) => ({
    token: (await t.ask(`mutation { createToken(input: { ${rest} }) { ... on CreatedToken { secret } } }`)).secret,
  });
  const operator = await tokenFor('name: "Operator", role: OPERATOR');
  const viewer = await tokenFor('name: "Viewer", role: VIEWER');
  const guest = await tokenFor('name: "Guest", role: OPERATOR, relayIds: [1]');
  expect(await t.setThermostat('target: 5', operator)).toMatchObject({ target: 5 });
  expect(await t.setThermostat('target: 6', viewer)).toMatchObject({ __typename: 'Forbidden' });
  expect(await t.setThermostat('target: 7', guest)).toMatchObject({ __typename: 'NotFound' });
  await t.measure(0);
  await t.shows({ state: 'RUNNING' });
  await t.measure(null);
  const history = async (as) => JSON.stringify(await t.ask('{ history { edges { node { message } } } }', {}, as));
  await expect.poll(() => history(viewer)).toContain('Temperature could not be read');
  expect(await history(guest)).not.toContain('Temperature');
  await expect.poll(() => t.problems(viewer)).toHaveLength(1);
  expect([await t.thermostat(guest), await t.problems(guest)]).toEqual([undefined, []]);
  await t.ask('mutation { setRelay(id: 1, state: OFF) { __typename } }', {}, guest);
  expect(await t.thermostat(viewer)).toMatchObject({ target: 5, enabled: false });
});

test('a restore does not turn on one that has been turned off since the backup', async () => {
  const t = await startWithThermostat();
  const backups = backupsAt(t.rig);
  const backup = await backups.download();
  await t.setThermostat('enabled: false, target: 9');
  await backups.restore(backup);
  await t.shows({ enabled: false, target: 20 });
});

test('it follows its boards to new ids', async () => {
  const t = await startWithThermostat({ target: 25 });
  await t.rig.stop();
  vi.stubEnv('APP__DATABASE__PATH', t.rig.databasePath);
  onTestFinished(() => void vi.unstubAllEnvs());
  captureOutput();
  await renameBoard(['main', 'garden']);
  await renameBoard(['shed', 'air']);
  const { main, shed } = t.rig.simulators;
  const garden = { id: 'garden', url: main.url, profile: 'waveshare' };
  await t.rig.start({ boards: [garden, { id: 'air', url: shed.url, profile: 'xy-md02' }] });
  await t.shows({ state: 'RUNNING', value: 21, problem: null });
});

test("the guide's recipes keep a greenhouse warm, and cooler by night", async () => {
  const t = await startWithThermostat(null);
  const [add, night] = parse(codeBlocks('docs/thermostats.md', 'graphql').join('')).definitions.map(print);
  const { id, problem } = await t.ask(add);
  expect([problem, await t.ask(night, { thermostat: id })]).toEqual([null, { problem: null }]);
  await t.passUntil('2027-06-07T21:59:30Z');
  await t.measure(10);
  await t.shows({ state: 'RUNNING', target: 12 });
  await t.pass(30);
  await t.shows({ state: 'IDLE', target: 6 });
});

test('two thermostats and a pump that each start three times an hour write under 25 MB a day, and nothing to renew', async () => {
  const t = await startWithThermostat();
  await t.saveThermostat({ name: 'Mist', sensorId: 'shed:humidity', relayId: '2', target: 40 });
  await t.command('createPump(input: { name: "Circulation", relayId: 3, zoneIds: [1] })');
  await t.command('configureRelay(id: 2, input: { restSeconds: 60 })');
  await t.pass(3600);
  await t.settle();
  await t.rig.database.readSql((sqlite) => sqlite.exec('PRAGMA wal_checkpoint(TRUNCATE)'));
  const commits = vi.spyOn(Sqlite.prototype, 'transaction');
  const writes = vi.spyOn(Sqlite.prototype, 'run');
  onTestFinished(() => void vi.restoreAllMocks());
  const writesFor = (channels: readonly number[]) =>
    writes.mock.calls.filter(
      ([sql, id]) => sql.includes('RelayMemory') && channels.some((each) => id === `main:${each}`),
    ).length;

  // A third of an hour, in which each runs for ten minutes.
  for (const [key, low, high, on] of [
    ['temperature', 15, 21, [1, 3]],
    ['humidity', 30, 50, [2]],
  ] as const) {
    await setSensor(t.rig, `shed:${key}`, low);
    await t.run(20, 10);
    await expect.poll(t.channelsOn).toEqual(on);
    await t.run(20, 10);
    const before = writesFor(on);
    expect(before).toBeGreaterThan(0);
    await t.run(560);
    expect([t.channelsOn(), writesFor(on) - before]).toEqual([on, 0]);
    await setSensor(t.rig, `shed:${key}`, high);
    await expect.poll(t.channelsOn).toEqual([]);
  }
  await t.settle();
  // A card writes whole blocks, so each commit writes one more than it adds to the log.
  const bytes = statSync(`${t.rig.databasePath}-wal`).size + commits.mock.calls.length * 4096;
  expect(bytes * 72).toBeLessThan(25_000_000);
});
