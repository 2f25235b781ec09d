import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { describe, expect, test, vi } from 'vitest';
import { run as renameBoard } from '../cli/rename-board.ts';
import { MAX_ACTION_LINKS } from '../domain/action-link.ts';
import { ADMIN_TOKEN, startGuardedRig, VIEWER } from './access.ts';
import { startReceiver } from './alerts.ts';
import { backupsAt } from './backups.ts';
import { TestClock } from './clock.ts';
import { apply, exportOf } from './configuration.ts';
import { MOTOR } from './covers.ts';
import { stall } from './database.ts';
import { bearer, postJson, postQuery, send } from './http.ts';
import type { RigOptions } from './rig.ts';
import { startSpareBoard } from './spare-board.ts';
import { captureOutput } from './terminal.ts';

const ON = { set: { id: '1', state: 'ON' } };
const OFF = { set: { id: '1', state: 'OFF' } };
const BROWSER = { accept: 'text/html' };
const ERROR = '__typename ... on Error { message } ... on InvalidInput { field }';

async function setUp(options: RigOptions = {}) {
  const clock = new TestClock({ flowing: true });
  const { rig, admin } = await startGuardedRig({ clock, ...options });
  const ask = async (query, variables?) => Object.values(await admin(query, variables))[0];
  const create = (input) =>
    ask(
      `mutation ($input: ActionLinkInput!) {
        createActionLink(input: $input) { ${ERROR} ... on CreatedActionLink { url link { id } } } }`,
      { input: { name: 'Doorbell', ...input } },
    );
  async function make(action, more = {}) {
    const { url, link, message } = await create({ action, ...more });
    expect(message).toBeUndefined();
    const path = new URL(url).pathname;
    const request = (method, headers = {}, body?) => send(rig.url, path, { method, headers, body });
    const revoke = () => ask(`mutation { revokeActionLink(id: "${link.id}") { ${ERROR} } }`);
    return { url, path, secret: path.slice(4), request, post: () => request('POST'), revoke };
  }
  const makeScene = async (steps) =>
    (
      await ask('mutation ($input: SceneInput!) { createScene(input: $input) { ... on Scene { id } } }', {
        input: { name: 'Water', steps },
      })
    ).id;
  const list = () => ask('{ actionLinks { name lastUsedAt problem action { toggle set { id } } } }');
  const events = async (kind) =>
    (
      await ask(`{ history(filter: { kinds: [${kind}] }) { edges { node { message cause { kind name } } } } }`)
    ).edges.map(({ node }) => node);
  return { rig, clock, ask, create, make, makeScene, list, events };
}

const refusal = ({ status, json }) => [status, json.errors[0].extensions.code];

describe('using a link', () => {
  test('a POST needs no sign-in, answers after the read-back, and is in the history under its name', async () => {
    const { rig, make, events } = await setUp();
    const link = await make({ set: { id: 1, state: 'ON', forSeconds: 600 } });
    expect(link.url).toMatch(new RegExp(`^${rig.url}/do/rdl_[0-9a-f]{40}$`));
    const { status, json } = await link.request('POST', {}, '{"id": "main:2", "state": "ON"}');
    expect([status, json]).toEqual([200, { message: 'Relay 1 is on, and goes off in 10 min.' }]);
    expect(rig.board.coils.slice(0, 2)).toEqual([true, false]);
    expect((await events('RELAY_SWITCHED'))[0].cause).toEqual({ kind: 'USER', name: 'Doorbell (link)' });
    expect((await events('ACCESS_CHANGED'))[0].message).toContain('was made: Switch Relay 1 on for 10 min.');
  });

  test('only a POST acts, and a GET where that was chosen', async () => {
    const { rig, make } = await setUp();
    const [plain, onGet] = [await make(ON), await make(ON, { actsOnGet: true })];
    const statuses = [
      await plain.request('GET', BROWSER),
      await plain.request('GET'),
      await plain.request('HEAD'),
      await onGet.request('HEAD'),
      await onGet.request('PUT'),
      await onGet.request('OPTIONS'),
      await onGet.request('GET', { ...BROWSER, 'sec-purpose': 'prefetch;prerender' }),
    ].map(({ status }) => status);
    expect([statuses, rig.simulator.writes]).toEqual([[200, 405, 204, 204, 405, 204, 200], []]);
    expect((await send(rig.url, `${onGet.path}/?from=doorbell`)).status).toBe(200);
    expect(rig.board.coils[0]).toBe(true);
  });

  test('its page shows names as text, and passes the address on to nobody', async () => {
    const { make } = await setUp();
    const link = await make(ON, { name: '<b>Gate' });
    const { text, headers } = await link.request('GET', BROWSER);
    expect(text).toContain('<h1>&#60;b&#62;Gate</h1>');
    expect(text).toContain('<button>Switch Relay 1 on</button>');
    expect(text).not.toContain(link.secret);
    expect(headers).toMatchObject({ 'referrer-policy': 'no-referrer', 'cache-control': 'no-store' });
    expect((await link.request('POST', { ...BROWSER, origin: 'null' })).text).toContain('Relay 1 is on.');
  });

  test('a refusal is 409, and names no other relay', async () => {
    const { rig, ask, make } = await setUp();
    await ask('mutation { createInterlock(input: { name: "Motor", relayIds: [1, 2] }) { __typename } }');
    await ask('mutation { setRelay(id: 2, state: ON) { __typename } }');
    const answer = await (await make(ON)).post();
    expect([refusal(answer), rig.board.coils[0]]).toEqual([[409, 'INTERLOCK_CONFLICT'], false]);
    expect(answer.text).not.toMatch(/Relay 2|Motor/);
  });

  test.each([
    [{ kind: 'exception', on: 'write', times: Infinity }, 502, 'MODBUS_EXCEPTION'],
    [{ kind: 'ignored', on: 'write', times: Infinity }, 502, 'STATE_MISMATCH'],
    [{ kind: 'silence', times: Infinity }, 504, 'DEVICE_TIMEOUT'],
  ])('a board with the fault %j gives %i', async (fault, status, code) => {
    const { rig, make, events } = await setUp({ board: { timeout_secs: 0.5, poll_ms: 60_000 } });
    const link = await make(ON);
    rig.simulator.inject(fault);
    expect(refusal(await link.post())).toEqual([status, code]);
    expect((await events('COMMAND_FAILED'))[0].cause.name).toBe('Doorbell (link)');
  });

  test('a board that is away gives 502, without its address', async () => {
    const { rig, make } = await setUp();
    const link = await make(ON);
    await rig.simulator.close();
    await expect.poll(() => rig.control.relay('main:1').state).toBe('UNKNOWN');
    const answer = await link.post();
    expect(refusal(answer)).toEqual([502, 'DEVICE_UNREACHABLE']);
    expect(answer.text).not.toContain('127.0.0.1');
  });

  test('an ON whose caller has hung up is dropped', async () => {
    const { rig, make, events } = await setUp();
    const { path } = await make(ON);
    connect(Number(new URL(rig.url).port), '127.0.0.1')
      .end(`POST ${path} HTTP/1.1\r\nHost: localhost\r\n\r\n`)
      .resume();
    await expect.poll(() => events('COMMAND_FAILED')).toHaveLength(1);
    expect(rig.simulator.writes).toEqual([]);
  });

  test('a scene begins once, and All off stops it', async () => {
    const { rig, ask, make, makeScene } = await setUp();
    const id = await makeScene([
      { relayId: 1, state: 'ON', forSeconds: 60, waitSeconds: 60 },
      { relayId: 2, state: 'ON', forSeconds: 60 },
    ]);
    const link = await make({ runScene: id });
    expect((await link.post()).json).toEqual({ message: '“Water” has begun.' });
    expect([(await link.post()).status, rig.board.coils[0]]).toEqual([409, true]);
    await ask('mutation { setAllRelays(state: OFF) { __typename } }');
    await expect.poll(() => rig.app.automation.scene(id, {}).run).toBeNull();
  });

  test('a blind is moved and stopped, and is not deleted under its links', async () => {
    const { rig, ask, create, make } = await setUp();
    const { id } = await ask('mutation ($input: CoverInput!) { createCover(input: $input) { ... on Cover { id } } }', {
      input: { name: 'Kitchen', motor: MOTOR },
    });
    const open = await make({ cover: { id, command: 'MOVE', position: 100 } });
    const stop = await make({ cover: { id, command: 'STOP' } });
    await rig.restart();
    expect((await open.request('GET', BROWSER)).text).toContain('<button>Open Kitchen</button>');
    expect([(await open.post()).json.message, rig.board.coils[0]]).toEqual(['Kitchen is opening.', true]);
    expect([(await stop.post()).status, rig.board.coils[0]]).toEqual([200, false]);
    expect((await create({ action: ON })).message).toContain('belongs to "Kitchen"');
    expect((await ask(`mutation { deleteCover(id: "${id}") { ${ERROR} } }`)).message).toContain('action link');
  });

  test('an ON that will be of no use says so', async () => {
    const { rig, ask, make } = await setUp();
    await ask('mutation { createPump(input: { name: "Well", relayId: 8, zoneIds: [1] }) { __typename } }');
    const zone = await make(ON);
    await zone.post();
    await ask('mutation { setRelay(id: 8, state: OFF) { __typename } }');
    expect((await zone.post()).json.message).toBe('Relay 1 is on, but its pump is kept off.');
    await ask(`mutation { createRule(input: { name: "Tank is empty", trigger: { becomes: { id: 4, state: OFF } },
      action: { set: { id: 3, state: OFF } } }) { __typename } }`);
    expect((await (await make({ toggle: 3 })).post()).json.message).toContain('a rule switches it off again');
    await expect.poll(() => rig.board.coils[2]).toBe(false);
  });

  test('a message is only accepted, and refused with no channel', async () => {
    const { ask, make } = await setUp();
    const link = await make({ notify: 'Somebody rang' });
    expect((await link.post()).status).toBe(409);
    const receiver = await startReceiver();
    await ask(
      `mutation { createAlertChannel(input: { name: "Hook", kind: WEBHOOK, url: "${receiver.url}" }) { __typename } }`,
    );
    expect((await link.post()).status).toBe(202);
    await expect.poll(() => JSON.stringify(receiver.taken())).toContain('Somebody rang');
  });

  test('each link has a rate of its own, which an OFF passes and wrong secrets do not use up', async () => {
    const { rig, make } = await setUp({
      settings: { rate_limit: { enabled: true, burst_size: 1, per_seconds: 3600 } },
    });
    const [on, off] = [await make(ON), await make(OFF)];
    const wrong = async () => (await send(rig.url, '/do/wrong', { method: 'POST' })).status;
    expect([await wrong(), await wrong()]).toEqual([404, 429]);
    for (let press = 0; press < 10; press++) for (const link of [off, on]) expect((await link.post()).status).toBe(200);
    expect([(await on.post()).status, (await off.post()).status, rig.board.coils[0]]).toEqual([429, 200, false]);
  });

  test('with no sign-in, the secret still decides, under any host name', async () => {
    const { rig, make } = await setUp({ settings: { auth: { mode: 'none' } } });
    const link = await make(ON);
    expect((await send(rig.url, link.path.slice(0, -1), { method: 'POST' })).status).toBe(404);
    expect((await link.request('POST', { host: 'relays.local', origin: 'null' })).status).toBe(200);
  });
});

describe('its secret', () => {
  test('opens nothing else, and no token opens a link', async () => {
    const { rig, make } = await setUp();
    const { secret } = await make(ON);
    expect((await postQuery(rig.url, VIEWER, bearer(secret))).status).toBe(401);
    expect((await postJson(rig.url, '/sign-in', { code: secret })).status).toBe(401);
    expect((await send(rig.url, `/do/${ADMIN_TOKEN}`, { method: 'POST' })).status).toBe(404);
  });

  test('is in no log, metric, export, history or database', async () => {
    const { rig, make } = await setUp();
    const link = await make(ON);
    await link.post();
    await link.request('PUT');
    for (const path of [`/${link.path}`, `/DO/${link.secret}`, `${link.path}x`]) {
      await send(rig.url, path, { method: 'POST' });
    }
    expect(rig.log.lines.filter(({ message }) => message === 'A request was refused')).toHaveLength(4);
    const texts = [JSON.stringify(rig.log.lines), await exportOf(rig, '--token', ADMIN_TOKEN)];
    for (const path of ['/metrics', '/history.csv']) {
      texts.push((await send(rig.url, path, { headers: bearer(ADMIN_TOKEN) })).text);
    }
    await rig.stop();
    const database = readFileSync(rig.databasePath, 'latin1');
    expect(database).toContain('Doorbell');
    expect([...texts, database].filter((text) => text.includes(link.secret.slice(4)))).toEqual([]);
  });
});

describe('its life', () => {
  test('it outlasts a restart with its last use, and is 404 once revoked', async () => {
    const { rig, clock, make, list } = await setUp();
    const link = await make({ toggle: 1 });
    const feed = rig.subscribe('subscription { actionLinksChanged { lastUsedAt } }', {}, { token: ADMIN_TOKEN });
    await link.post();
    await expect.poll(() => feed.messages.at(-1)?.actionLinksChanged[0].lastUsedAt).toBeTruthy();
    await clock.skip(5000);
    await link.post();
    const before = await list();
    await rig.restart();
    expect(await list()).toEqual(before);
    expect((await link.post()).status).toBe(200);

    await rig.failWrites(true);
    expect((await link.revoke()).__typename).toBe('StorageFailure');
    await rig.failWrites(false);
    expect((await link.request('GET', BROWSER)).status).toBe(200);
    const release = await stall(rig.database);
    const revoking = link.revoke();
    await expect.poll(async () => (await link.request('GET', BROWSER)).status).toBe(404);
    expect((await link.post()).status).toBe(404);
    release();
    expect((await revoking).__typename).toBe('Deleted');
    expect((await link.post()).status).toBe(404);
    await rig.restart();
    for (const method of ['POST', 'GET', 'HEAD']) expect((await link.request(method, BROWSER)).status).toBe(404);
    expect([await list(), rig.board.coils[0]]).toEqual([[], true]);
  });

  test('it expires, and starts no power cycle that would end afterwards', async () => {
    const { clock, make } = await setUp();
    const expiresAt = new Date(clock.now() + 60_000).toISOString();
    const [on, cycle] = [
      await make(ON, { expiresAt }),
      await make({ set: { ...OFF.set, forSeconds: 90 } }, { expiresAt }),
    ];
    expect([(await on.post()).status, (await cycle.post()).status]).toEqual([200, 409]);
    await clock.skip(60_000);
    expect((await on.post()).status).toBe(404);
  });

  test('bad input is refused by its field, and there is a limit', async () => {
    const { rig, create } = await setUp();
    for (const [input, field] of [
      [{ action: ON, name: ' ' }, 'name'],
      [{ action: { ...ON, toggle: 1 } }, 'action'],
      [{ action: { set: { ...ON.set, forSeconds: 0 } } }, 'action.set.forSeconds'],
      [{ action: ON, expiresAt: '2020-01-01T00:00:00Z' }, 'expiresAt'],
    ]) {
      expect(await create(input)).toMatchObject({ __typename: 'InvalidInput', field });
    }
    for (const action of [{ toggle: 99 }, { runScene: 'none' }]) {
      expect((await create({ action })).__typename).toBe('NotFound');
    }
    const input = { name: 'Key', action: ON, expiresAt: null, actsOnGet: false };
    const made = await Promise.all(
      Array.from({ length: MAX_ACTION_LINKS + 1 }, () => rig.app.automation.links.create(input, {})),
    );
    expect(made.filter(({ ok }) => ok)).toHaveLength(MAX_ACTION_LINKS);
  });

  test('its scene can be neither deleted nor pruned until it is revoked, and apply leaves it alone', async () => {
    const { rig, ask, make, makeScene } = await setUp();
    const withoutScene = await exportOf(rig, '--token', ADMIN_TOKEN);
    const id = await makeScene([{ relayId: 1, state: 'ON' }]);
    const link = await make({ runScene: id });
    const remove = () => ask(`mutation { deleteScene(id: "${id}") { ${ERROR} } }`);
    const prune = (text) => apply(rig, text, '--prune', '--token', ADMIN_TOKEN);
    expect((await remove()).message).toContain('the action link "Doorbell"');
    expect((await prune(withoutScene)).stderr).toContain('the action link "Doorbell"');
    const edited = (await exportOf(rig, '--token', ADMIN_TOKEN)).replace('main:1', 'main:2');
    expect((await prune(edited)).code).toBe(0);
    expect([(await link.post()).status, rig.board.coils[1]]).toEqual([200, true]);
    await link.revoke();
    expect((await remove()).__typename).toBe('Deleted');
  });

  test('it is 409 while its board is removed', async () => {
    const { ask, make, list } = await setUp();
    const input = (await startSpareBoard()).input();
    await ask('mutation ($input: BoardInput!) { addBoard(id: "shed", input: $input) { __typename } }', { input });
    const link = await make({ toggle: 'shed:1' });
    await ask('mutation { removeBoard(id: "shed") { __typename } }');
    expect(refusal(await link.post())).toEqual([409, 'NOT_FOUND']);
    expect((await list())[0].problem).toContain('gone');
  });

  test('it follows its board to a new id', async () => {
    const { rig, make, list } = await setUp();
    const link = await make(ON);
    await rig.stop();
    vi.stubEnv('APP__DATABASE__PATH', rig.databasePath);
    captureOutput();
    await renameBoard(['main', 'garden']).finally(() => vi.unstubAllEnvs());
    await rig.start({ boards: [{ id: 'garden', url: rig.simulator.url, profile: 'waveshare' }] });
    expect([(await link.post()).status, (await list())[0].action.set.id]).toEqual([200, 'garden:1']);
  });

  test('a restore names the links that come back and those that go', async () => {
    const { rig, make } = await setUp();
    const backups = backupsAt(rig, ADMIN_TOKEN);
    const former = await make(ON, { name: 'Former' });
    const backup = await backups.download();
    await former.revoke();
    const later = await make(ON, { name: 'Later' });
    expect(await backups.restore(backup)).toMatchObject({
      tokensGained: ['Former (link)'],
      tokensLost: ['Later (link)'],
    });
    expect([(await former.post()).status, (await later.post()).status]).toEqual([200, 404]);
  });
});
