import { expect, test } from 'vitest';
import { startAedes } from './aedes.ts';
import { DOOR, MOTOR, startWithCover } from './covers.ts';
import { watchBroker } from './mqtt-scenarios.ts';
import { relaydeck } from './terminal.ts';

async function startWithBroker(parts) {
  const { url } = await startAedes();
  const broker = await watchBroker(url);
  const t = await startWithCover(parts, { settings: { mqtt: { url } } });
  const topic = (leaf) => `relaydeck/covers/${t.id}/${leaf}`;
  const config = `homeassistant/cover/relaydeck/cover_${t.id}/config`;
  await expect.poll(() => broker.json(config)).not.toBeNull();
  return { t, broker, topic, config };
}

test('Home Assistant gets a blind in place of its two switches, moves it, and loses it when it is deleted', async () => {
  const { t, broker, topic, config } = await startWithBroker({ motor: MOTOR });
  const relaySwitch = 'homeassistant/switch/relaydeck/main_1/config';
  expect(broker.json(config)).toMatchObject({
    name: 'Kitchen',
    command_topic: topic('set'),
    set_position_topic: topic('set'),
    state_topic: topic('state'),
    availability: [{ topic: 'relaydeck/status' }, { topic: 'relaydeck/main/availability' }],
  });
  await broker.sees(relaySwitch, undefined);
  await broker.sees(topic('state'), '{"state":"UNKNOWN","position":null}');
  await broker.send(topic('set'), 'close');
  await t.shows({ state: 'CLOSING' });
  await t.pass(110);
  await broker.sees(topic('state'), '{"state":"CLOSED","position":0}');
  await broker.send(topic('set'), '40');
  await t.shows({ state: 'OPENING', target: 40 });
  await broker.send(topic('set'), 'STOP');
  await expect.poll(t.channelsOn).toEqual([]);
  for (const [payload, words] of [
    ['101', 'whole number'],
    ['up', 'Send OPEN'],
    ['', 'Send OPEN'],
  ]) {
    broker.last.delete(topic('error'));
    await broker.send(topic('set'), payload);
    await expect.poll(() => broker.json(topic('error'))?.message).toContain(words);
  }

  await t.deleteCover();
  for (const gone of [config, topic('state')]) await broker.sees(gone, undefined);
  await expect.poll(() => broker.json(relaySwitch)).not.toBeNull();
});

test('a door there has no stop and no position', async () => {
  const { t, broker, topic, config } = await startWithBroker({ door: DOOR });
  expect(broker.json(config)).toMatchObject({ device_class: 'garage', payload_stop: null });
  expect(broker.json(config)).not.toHaveProperty('position_topic');
  await t.command('configureRelay(id: 3, input: { icon: "gate" })');
  await expect.poll(() => broker.json(config).device_class).toBe('gate');
  await broker.send(topic('set'), 'OPEN');
  await broker.sees(topic('state'), '{"state":"OPENING","position":0}');
});

test('the command line moves a blind by its name, and --wait fails if it is stopped on its way', async () => {
  const t = await startWithCover({ motor: MOTOR });
  const cli = (...args) => relaydeck('cover', ...args, '--url', t.rig.url);
  await t.close();
  expect((await cli()).stdout).toMatch(/Kitchen +CLOSED +about 0% open/);
  const status = (...args) => relaydeck('status', ...args, '--url', t.rig.url);
  const [, relays, covers] = (await status()).stdout.split('\n\n');
  expect([relays, covers]).toEqual([expect.stringMatching(/^ID +LABEL/), (await cli()).stdout]);
  expect(JSON.parse((await status('--json')).stdout).covers).toMatchObject([{ name: 'Kitchen', state: 'CLOSED' }]);
  const arriving = cli('kitchen', '40', '--wait');
  await t.shows({ state: 'OPENING' });
  await t.pass(80);
  expect(await arriving).toMatchObject({ code: 0, stdout: 'Kitchen  OPEN  about 40% open\n' });

  const stopped = cli('kitchen', 'open', '--wait');
  await t.shows({ state: 'OPENING' });
  await t.halt();
  expect(await stopped).toMatchObject({ code: 1, stderr: expect.stringContaining('did not get there') });
  expect(await cli('kitchen', 'step')).toMatchObject({ code: 0, stdout: expect.stringContaining('CLOSING') });
  expect([(await cli('kitchen', 'stop')).code, t.channelsOn()]).toEqual([0, []]);
  expect([(await cli('kitchen', '101')).code, (await cli('cellar', 'open')).code]).toEqual([2, 1]);
});

test('--wait fails for a door that does not move', async () => {
  const t = await startWithCover({ door: DOOR });
  const waiting = relaydeck('cover', 'garage', 'open', '--wait', '--url', t.rig.url);
  await t.shows({ state: 'OPENING' });
  await t.pass(60);
  expect(await waiting).toMatchObject({ code: 1, stderr: 'Garage did not open.\n' });
});

test('--wait follows a door through a restart, without asking again and again', async () => {
  const t = await startWithCover({ door: DOOR });
  await t.setInput(1, false);
  await t.pass(60);
  await t.shows({ state: 'OPEN' });
  t.rig.log.debugEnabled = true;
  const waiting = relaydeck('cover', 'garage', 'close', '--wait', '--url', t.rig.url);
  await t.shows({ state: 'CLOSING' });
  await expect.poll(() => t.rig.log.lines.some(({ type }) => type === 'subscription')).toBe(true);
  await t.rig.restart();
  await t.setInput(1, true);
  expect(await waiting).toMatchObject({ code: 0, stdout: 'Garage  CLOSED\n' });
});

test('the command line says what the state of a contact means', async () => {
  const t = await startWithCover({ door: DOOR });
  const status = async () => (await relaydeck('status', 'in1', '--url', t.rig.url)).stdout;
  expect(await status()).toBe('main:in1  Input 1  ON\n');
  await t.command('configureInput(id: "in1", input: { kind: CONTACT })');
  expect(await status()).toBe('main:in1  Input 1  ON  (closed)\n');
  await t.setInput(1, false);
  expect(await status()).toBe('main:in1  Input 1  OFF  (open)\n');
});

test('the history calls a relay after its blind, until the relay is named or set free', async () => {
  const t = await startWithCover({ motor: MOTOR });
  const latest = async () =>
    (await t.ask('{ history(first: 1, filter: { kinds: [RELAY_SWITCHED] }) { edges { node { message } } } }')).edges[0]
      ?.node.message;
  await t.move(0);
  await expect.poll(latest).toMatch(/^Kitchen’s closing relay was switched on/);
  await t.command('setRelayLabel(id: 2, label: "Down")');
  await t.halt();
  await expect.poll(latest).toBe('Down was switched off.');
  await t.deleteCover();
  await t.command('setRelay(id: 1, state: ON)');
  await expect.poll(latest).toBe('Relay 1 was switched on.');
});
