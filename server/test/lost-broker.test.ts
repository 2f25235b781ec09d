import { expect, test } from 'vitest';
import { BROKER_GRACE_MS, BROKER_STEADY_MS } from '../problems/kinds/lost-broker.ts';
import { startGuardedRig } from './access.ts';
import { startAedes } from './aedes.ts';
import { TestClock } from './clock.ts';
import { watchBroker } from './mqtt-scenarios.ts';

const CONNECTED = 'Connected to the MQTT broker';
const LOST = 'No MQTT broker';

async function setUp() {
  const broker = await startAedes();
  const clock = new TestClock({ flowing: true });
  const guarded = await startGuardedRig({ clock, settings: { mqtt: { url: broker.url } } });
  const { rig } = guarded;
  const count = (message) => rig.log.lines.filter((line) => line.message === message).length;
  const logs = async (message, act) => {
    const before = count(message);
    await act();
    await expect.poll(() => count(message), { timeout: 5000 }).toBeGreaterThan(before);
  };
  await expect.poll(() => count(CONNECTED)).toBe(1);
  /** The kinds of problem once that much time has passed. */
  const after = async (ms) => {
    await clock.advance(0);
    clock.skip(ms);
    await clock.advance(0);
    return rig.app.problems.all().map(({ kind }) => kind);
  };
  return { ...guarded, broker, logs, after };
}

test('a broker that restarts raises nothing, and one that stays away is shown to admins', async () => {
  const { rig, admin, makeToken, broker, logs, after } = await setUp();
  await logs(LOST, broker.stop);
  expect(await after(BROKER_GRACE_MS * 0.75)).toEqual([]);
  await logs(CONNECTED, broker.start);
  expect(await after(BROKER_STEADY_MS)).toEqual([]);

  await logs(LOST, broker.stop);
  expect(await after(BROKER_GRACE_MS * 0.75)).toEqual([]);
  expect(await after(BROKER_GRACE_MS * 0.25)).toEqual(['BROKER_LOST']);
  const query = '{ problems { message dismissible } }';
  const message = expect.stringMatching(/^The connection to the MQTT broker is lost\..* The reason: \w/);
  expect(await admin(query)).toEqual({ problems: [{ message, dismissible: false }] });
  expect(await rig.gql(query, {}, { token: (await makeToken()).secret })).toEqual({ problems: [] });

  const before = rig.app.problems.all();
  await rig.restart();
  await after(0);
  expect(rig.app.problems.all()).toEqual(before);
  await rig.restart({ mqtt: undefined });
  expect(await after(0)).toEqual([]);
});

test('a broker that keeps hanging up counts as lost, until a connection lasts', async () => {
  const { broker, logs, after } = await setUp();
  const throwOff = () => watchBroker(broker.url, { clientId: 'relaydeck-relaydeck' });
  await logs(LOST, throwOff);
  await logs(CONNECTED, () => after(BROKER_GRACE_MS / 2));
  await after(0);
  await logs(LOST, throwOff);
  expect(await after(BROKER_GRACE_MS / 2)).toEqual(['BROKER_LOST']);
  await logs(CONNECTED, () => {});
  expect(await after(0)).toEqual(['BROKER_LOST']);
  expect(await after(BROKER_STEADY_MS)).toEqual([]);
});
