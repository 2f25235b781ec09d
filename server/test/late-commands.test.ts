import { once } from 'node:events';
import { request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { FREEZE_MS } from '../system/freeze-watch.ts';
import { startAedes } from './aedes.ts';
import { TestClock } from './clock.ts';
import { openSocket, postQuery } from './http.ts';
import { watchBroker } from './mqtt-scenarios.ts';
import { runRelaydeck, startRelaydeck } from './process.ts';
import { startRig } from './rig.ts';
import { twoBoardSite } from './two-board-site.ts';

const OWNER = { cause: { kind: 'USER' } } as const;
const mutation = (field) => `mutation { result: ${field} { __typename ... on Error { message } } }`;
const set = (id, state) => mutation(`setRelay(id: ${id}, state: ${state})`);
const subscribe = (query) => ({ id: 'a', type: 'subscribe', payload: { query } });
const switchedOn = (simulator) => simulator.transitions.flatMap(({ on, channel }) => (on ? channel : []));

/** Sends a request, and gives the function that hangs up. */
async function postAndWait(url, query) {
  const outgoing = request(`${url}/graphql`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    agent: false,
  });
  await once(outgoing.on('error', () => {}).end(JSON.stringify({ query })), 'finish');
  return () => outgoing.destroy();
}

/** Each prepares a caller, whose `send` gives the function with which it gives up. */
const CALLERS = {
  'closes its connection': async (url) => (query) => postAndWait(url, query),
  'completes the operation': overSocket(({ say }) => say({ id: 'a', type: 'complete' })),
  'closes its socket': overSocket(({ socket }) => socket.close()),
  'drops its socket': overSocket(({ socket }) => socket.terminate()),
};

function overSocket(giveUp) {
  return async (url) => {
    const peer = await openSocket(url);
    return async (query) => {
      await new Promise((resolve) => peer.socket.send(JSON.stringify(subscribe(query)), resolve));
      return () => giveUp(peer);
    };
  };
}

describe('a frozen server', () => {
  async function startServer(settings = {}) {
    const { main, args } = await twoBoardSite(undefined, settings);
    const server = await startRelaydeck(args);
    await server.healthy();
    await server.gql(
      mutation(
        'setRelays(changes: [{ id: 5, state: ON }, { id: 6, state: ON }, { id: 7, state: ON }, { id: 8, state: ON }])',
      ),
    );
    async function frozen(meanwhile, ms = 0) {
      server.child.kill('SIGSTOP');
      await sleep(100);
      const [result] = await Promise.all([meanwhile(), sleep(ms)]);
      await sleep(100);
      server.child.kill('SIGCONT');
      return result;
    }
    const worksAgain = () => expect.poll(async () => (await server.gql(set(8, 'ON'))).result.__typename).toBe('Relay');
    const newlyOn = () => switchedOn(main).slice(4);
    return { main, server, frozen, worksAgain, newlyOn };
  }

  test('sees a hang-up before the ON that it follows, however short the freeze, and still carries out an OFF', async () => {
    const { main, server, frozen, worksAgain, newlyOn } = await startServer();
    // One at a time, since a board that is busy would give the hang-up time to be read.
    for (const [index, prepare] of Object.values(CALLERS).entries()) {
      for (const query of [set(index + 1, 'ON'), set(index + 5, 'OFF')]) {
        const send = await prepare(server.url);
        await frozen(async () => (await send(query))());
        await server.healthy();
      }
    }

    await expect.poll(() => main.board.coils).not.toContain(true);
    await worksAgain();
    expect(newlyOn()).toEqual([8]);
  });

  test('drops whatever could switch on, though its caller still waits, and says why', async () => {
    const broker = await startAedes();
    const mqtt = await watchBroker(broker.url);
    const { main, server, frozen, worksAgain, newlyOn } = await startServer({ mqtt: { url: broker.url } });
    await mqtt.sees('relaydeck/status', 'online');
    const { run } = await openSocket(server.url);
    const overHttp = async (query) => (await postQuery(server.url, query)).json;
    const late = [
      set(1, 'ON'),
      mutation('toggleRelay(id: 2)'),
      mutation('setRelay(id: 3, state: OFF, forSeconds: 0.1)'),
    ];

    const answers = await frozen(async () => {
      await mqtt.send('relaydeck/main/4/set', 'ON');
      await mqtt.send('relaydeck/main/8/set', 'OFF');
      const offs = [overHttp(set(5, 'OFF')), run(set(6, 'OFF'))];
      // Many connections, which the server takes up one after the other.
      return { offs, ons: [...late.map((query) => run(query)), ...Array(30).fill(late).flat().map(overHttp)] };
    }, FREEZE_MS + 200);

    for (const { data } of await Promise.all(answers.ons)) {
      expect(data.result).toEqual({ __typename: 'DeviceUnreachable', message: expect.stringContaining('frozen') });
    }
    for (const { data } of await Promise.all(answers.offs)) expect(data.result.__typename).toBe('Relay');
    await expect.poll(() => mqtt.json('relaydeck/main/4/error')?.message).toContain('frozen');
    await expect.poll(() => main.board.coils[7]).toBe(false);
    expect(server.output.stdout + server.output.stderr).toContain('The server was frozen');
    await worksAgain();
    await mqtt.send('relaydeck/main/5/set', 'ON');
    await expect.poll(newlyOn).toEqual([8, 5]);
  });

  test('gets no ON from a command line that has waited for it to name its relays', async () => {
    const { server, frozen, worksAgain, newlyOn } = await startServer();
    const outcome = await frozen(() => runRelaydeck(['on', '1', '--url', server.url]));
    expect(outcome).toMatchObject({ code: 3, stderr: expect.stringContaining('no answer within 5 s.\n') });
    await worksAgain();
    expect(newlyOn()).toEqual([]);
  });
});

test.each(Object.entries(CALLERS))(
  'an ON that waits out dead time is dropped when its caller %s',
  async (_, prepare) => {
    const clock = new TestClock({ flowing: true });
    const rig = await startRig({ clock });
    await rig.control.saveInterlock(
      null,
      { name: 'Motor', relayIds: ['main:1', 'main:2'], mode: 'SWITCH_OVER', deadTimeSeconds: 5 },
      OWNER,
    );
    // A dead time also runs from the first reading.
    clock.skip(5000);
    await rig.control.setRelay({ id: 'main:1', state: 'ON' }, OWNER);
    const outcomes = [];
    rig.control.outcomes.listen(({ outcome }) => outcomes.push(outcome));

    const giveUp = await (await prepare(rig.url))(set(2, 'ON'));
    await expect.poll(() => rig.board.coils[0]).toBe(false);
    giveUp();

    await expect.poll(() => outcomes, { timeout: 15_000 }).toEqual(['DeviceUnreachable']);
    expect(switchedOn(rig.simulator)).toEqual([1]);
  },
);

test('a scene runs on after its caller has had the answer and left', async () => {
  const rig = await startRig();
  const steps = [1, 2].map((channel) => ({ relayId: `main:${channel}`, state: 'ON', waitSeconds: 0.3 }));
  const { value } = await rig.app.automation.saveScene(null, { name: 'Both', steps }, OWNER);
  await postQuery(rig.url, mutation(`runScene(id: "${value.id}")`));
  await expect.poll(() => switchedOn(rig.simulator)).toEqual([1, 2]);
});

test('a command that must follow its ping closely is dropped when it does not, but for an OFF', async () => {
  const clock = new TestClock();
  const rig = await startRig({ clock });
  const { run, say } = await openSocket(rig.url);
  const kindOf = async (query) => (await run(query, { extensions: { withinMsOfPing: 3000 } })).data.result.__typename;
  say({ type: 'ping' });
  expect(await kindOf(set(1, 'ON'))).toBe('Relay');
  clock.skip(3001);
  expect([await kindOf(set(2, 'ON')), await kindOf(set(1, 'OFF'))]).toEqual(['DeviceUnreachable', 'Relay']);
  expect(rig.board.coils).not.toContain(true);
});

test('a pong tells the time when a signed-in caller asks for it, and otherwise echoes its ping', async () => {
  const clock = new TestClock();
  const rig = await startRig({ clock });
  const [known, stranger] = [await openSocket(rig.url), await openSocket(rig.url, { params: null })];
  const asking = { tellTime: true };
  for (const payload of [asking, { mine: 1 }, undefined]) known.say({ type: 'ping', payload });
  stranger.say({ type: 'ping', payload: asking });
  await expect
    .poll(() => known.messages.slice(1))
    .toEqual([
      { type: 'pong', payload: { now: clock.now() } },
      { type: 'pong', payload: { mine: 1 } },
      { type: 'pong' },
    ]);
  await expect.poll(() => stranger.messages).toEqual([{ type: 'pong', payload: asking }]);
});

test('a script that floods a board leaves room for another that looks the same, and for a socket', async () => {
  const rig = await startRig({ simulator: { latencyMs: 25 } });
  const { run } = await openSocket(rig.url);
  const hangUps = await Promise.all(
    Array.from({ length: 200 }, () => postAndWait(rig.url, mutation('toggleRelay(id: 2)'))),
  );
  await expect.poll(() => rig.control.board('main').queueDepth).toBeGreaterThan(10);

  const answers = await Promise.all([postQuery(rig.url, set(1, 'ON')).then(({ json }) => json), run(set(3, 'ON'))]);

  expect(answers.map(({ data }) => data.result.__typename)).toEqual(['Relay', 'Relay']);
  expect(rig.control.board('main').queueDepth).toBeGreaterThan(0);
  for (const hangUp of hangUps) hangUp();
});
