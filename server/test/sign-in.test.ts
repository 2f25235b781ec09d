import { once } from 'node:events';
import { request } from 'node:http';
import { describe, expect, test } from 'vitest';
import { PROXY_SOCKET_LIFETIME_MS } from '../http/watchers.ts';
import { ADMIN_TOKEN, SWITCH_ON, startGuardedRig, VIEWER, WATCH } from './access.ts';
import { TestClock } from './clock.ts';
import { stall } from './database.ts';
import { bearer, openSocket, postJson, postQuery, send } from './http.ts';
import { startRig } from './rig.ts';

const LAST_CAUSE =
  '{ history(first: 1, filter: { kinds: RELAY_SWITCHED }) { edges { node { cause { kind name } } } } }';

describe('mode token', () => {
  test.each([{}, bearer('wrong'), { 'remote-user': 'owner', 'remote-groups': 'admin' }])(
    'turns away %j',
    async (headers) => {
      const { rig } = await startGuardedRig({ settings: { application: { trusted_proxies: ['127.0.0.1'] } } });
      expect(await postQuery(rig.url, SWITCH_ON, headers)).toMatchObject({
        status: 401,
        headers: { 'www-authenticate': 'Bearer realm="relaydeck"' },
        json: { errors: [{ extensions: { code: 'UNAUTHENTICATED', mode: 'token' } }] },
      });
      for (const path of ['/graphql?query={__typename}', '/history.csv', '/metrics', `/metrics?token=${ADMIN_TOKEN}`]) {
        expect((await send(rig.url, path, { headers })).status, path).toBe(401);
      }
      const { closed, messages } = await openSocket(rig.url, { params: headers });
      expect([await closed, messages, rig.board.coils[0]]).toEqual([4403, [], false]);
    },
  );

  test('the first admin signs in once with the code, stays so over a restart, and signs out', async () => {
    const rig = await startRig({ settings: { auth: { mode: 'token' }, log: { level: 'debug' } } });
    const code = rig.app.signInCode;
    const session = async (headers) => (await send(rig.url, '/session', { headers })).json;
    expect(await session({})).toEqual({ mode: 'token', viewer: null, via: null, tokenId: null, baseUrl: null });

    const { secret } = (await postJson(rig.url, '/sign-in', { code })).json;
    expect((await postJson(rig.url, '/sign-in', { code })).status).toBe(401);
    await rig.restart();
    expect(rig.app.signInCode).toBeNull();
    expect(await session(bearer(secret))).toMatchObject({ viewer: { name: 'Owner', role: 'ADMIN' }, via: 'token' });

    const { closed } = await openSocket(rig.url, { params: bearer(secret) });
    expect((await postJson(rig.url, '/sign-out', {}, bearer(secret))).status).toBe(204);
    expect([await closed, (await session(bearer(secret))).viewer]).toEqual([4403, null]);
    expect(JSON.stringify(rig.log.lines)).not.toMatch(new RegExp(`${code}|${secret}`));
  });

  test('a token opens nothing while its revocation waits for the disk, and works again if that is refused', async () => {
    const { rig, makeToken, revoke } = await startGuardedRig();
    const { secret, token } = await makeToken({ expiresAt: new Date(Date.now() + 3_600_000) });
    await rig.failWrites(true);
    expect((await revoke(token.id)).revokeToken.__typename).toBe('StorageFailure');
    await rig.failWrites(false);
    expect((await postQuery(rig.url, VIEWER, bearer(secret))).status).toBe(200);

    const { closed } = await openSocket(rig.url, { params: bearer(secret) });
    const release = await stall(rig.database);
    const revoking = revoke(token.id);
    await expect.poll(async () => (await postQuery(rig.url, VIEWER, bearer(secret))).status).toBe(401);
    const { status, json } = await postQuery(rig.url, SWITCH_ON, bearer(secret));
    expect([status, await closed, rig.board.coils[0]]).toEqual([401, 4403, false]);
    expect(json.errors[0].message).toContain('revoked');
    release();
    expect((await revoking).revokeToken.__typename).toBe('Deleted');
  });

  test.each([null, {}, { code: 7 }, 'text'])('a sign-in with the body %j is told what to send', async (body) => {
    const { rig } = await startGuardedRig();
    expect(await postJson(rig.url, '/sign-in', body)).toMatchObject({
      status: 400,
      text: expect.stringContaining('such as'),
    });
  });

  test('a socket takes its secret from the parameters or the header, and the history names the token', async () => {
    const { rig, makeToken, admin } = await startGuardedRig();
    const { secret } = await makeToken();
    for (const how of [
      { params: bearer(secret) },
      { params: { authorization: secret } },
      { params: { Authorization: `bearer ${secret}` } },
      { headers: bearer(secret) },
    ]) {
      const { run } = await openSocket(rig.url, how);
      expect((await run(SWITCH_ON)).data.setRelay.__typename).toBe('Relay');
    }
    expect((await admin(LAST_CAUSE)).history.edges[0].node.cause).toEqual({ kind: 'USER', name: 'Neighbour' });
    expect((await admin('{ tokens { lastUsedAt } }')).tokens).toEqual([{ lastUsedAt: expect.any(String) }]);
  });

  test('a socket that has not introduced itself runs nothing', async () => {
    const { rig } = await startGuardedRig();
    const { say, closed } = await openSocket(rig.url, { params: null });
    say({ type: 'connection_init', payload: bearer('wrong') });
    say({ id: '1', type: 'subscribe', payload: { query: SWITCH_ON } });
    expect([4401, 4403]).toContain(await closed);
    expect(rig.board.coils[0]).toBe(false);
  });

  test('only an admin handles tokens, and only for relays that exist', async () => {
    const { rig, makeToken, admin } = await startGuardedRig();
    const {
      secret: token,
      token: { id },
    } = await makeToken();
    const create = (more = '') => `mutation { createToken(input: { name: "x", role: VIEWER ${more} }) { __typename } }`;
    expect(await rig.gql(create(), {}, { token })).toEqual({ createToken: { __typename: 'Forbidden' } });
    expect(await rig.gql(`mutation { revokeToken(id: "${id}") { __typename } }`, {}, { token })).toEqual({
      revokeToken: { __typename: 'Forbidden' },
    });
    await expect(rig.gql('{ tokens { id } }', {}, { token })).rejects.toThrow('FORBIDDEN');
    expect(await admin(create('relayIds: [1, 9]'))).toEqual({ createToken: { __typename: 'NotFound' } });
    expect((await admin('{ tokens { id } }')).tokens).toEqual([{ id }]);
  });
});

describe('the end of a token', () => {
  test('by revoking closes its sockets, and no others', async () => {
    const { rig, makeToken, revoke, admin } = await startGuardedRig();
    const { secret, token } = await makeToken();
    const guest = await openSocket(rig.url, { params: bearer(secret) });
    const owner = await openSocket(rig.url, { params: bearer(ADMIN_TOKEN) });
    await Promise.all([guest.run(WATCH), owner.run(WATCH)]);
    await revoke(token.id);
    await admin(SWITCH_ON);
    expect(await guest.closed).toBe(4403);
    await expect.poll(() => owner.messages.length).toBe(3);
    expect(guest.messages).toHaveLength(2);
  });

  test('by expiry closes its sockets', async () => {
    const clock = new TestClock({ flowing: true });
    const { rig, makeToken } = await startGuardedRig({ clock });
    const { secret } = await makeToken({ expiresAt: new Date(clock.now() + 3_600_000).toISOString() });
    const { run, closed } = await openSocket(rig.url, { params: bearer(secret) });
    await run(WATCH);
    clock.jump(3_600_000);
    expect((await postQuery(rig.url, VIEWER, bearer(secret))).status).toBe(401);
    expect(await closed).toBe(4403);
  });

  test('stops a command whose body was held back until afterwards', async () => {
    const { rig, makeToken, revoke } = await startGuardedRig();
    const { secret, token } = await makeToken();
    const headers = { ...bearer(secret), 'content-type': 'application/json', expect: '100-continue' };
    const held = request(`${rig.url}/graphql`, { method: 'POST', headers, agent: false });
    await once(held, 'continue');
    await revoke(token.id);
    const [response] = await once(held.end(JSON.stringify({ query: SWITCH_ON })), 'response');
    expect([response.resume().statusCode, rig.board.coils[0]]).toEqual([401, false]);
  });

  test('does not make its holder an admin in mode none', async () => {
    const { rig, makeToken, revoke } = await startGuardedRig({ settings: { auth: { mode: 'none' } } });
    const { secret, token } = await makeToken({ role: 'VIEWER' });
    expect((await rig.gql(VIEWER, {}, { token: secret })).viewer.role).toBe('VIEWER');
    await revoke(token.id);
    expect((await postQuery(rig.url, VIEWER, bearer(secret))).status).toBe(401);
  });
});

describe('mode proxy', () => {
  const user = { 'remote-user': Buffer.from('zoë').toString('latin1'), 'remote-groups': 'other, family' };
  const behindProxy = (application = {}, options = {}) => {
    const auth = { mode: 'proxy', groups: { operator: ['family'] } };
    const cors = { allowed_origins: ['*'] };
    const settings = { auth, cors, application: { trusted_proxies: ['127.0.0.0/8'], ...application } };
    return startGuardedRig({ settings, ...options });
  };

  test('takes the user from a trusted proxy, and the history names them', async () => {
    const { rig, admin } = await behindProxy();
    const { run } = await openSocket(rig.url, { headers: user });
    expect((await run(VIEWER)).data.viewer).toEqual({ name: 'zoë', role: 'OPERATOR' });
    await rig.gql(SWITCH_ON, {}, { headers: user });
    expect((await admin(LAST_CAUSE)).history.edges[0].node.cause.name).toBe('zoë');
  });

  test('believes nobody else, whatever they say they were forwarded for', async () => {
    const { rig } = await behindProxy({ trusted_proxies: ['192.0.2.1'] });
    const headers = { ...user, 'x-forwarded-for': '192.0.2.1' };
    expect((await postQuery(rig.url, VIEWER, headers)).json.errors[0].extensions.mode).toBe('proxy');
    expect(await (await openSocket(rig.url, { headers })).closed).toBe(4403);
    expect((await postQuery(rig.url, VIEWER, bearer(ADMIN_TOKEN))).status).toBe(200);
  });

  test.each([
    ['no user', { 'remote-user': '' }, 401],
    ['a user in no group', { 'remote-groups': 'other' }, 403],
    ['a wrong token beside a user', bearer('wrong'), 401],
    ['a site that only * allows', { origin: 'https://evil.example' }, 401],
    ['a name that another site points here', { host: 'evil.example' }, 403],
  ])('refuses %s', async (_, headers, status) => {
    const { rig } = await behindProxy({ base_url: 'https://relays.example' });
    expect((await postQuery(rig.url, SWITCH_ON, { ...user, ...headers })).status).toBe(status);
    const session = await send(rig.url, '/session', { headers: { ...user, ...headers } });
    expect([session.status, session.json.viewer ?? null]).toEqual([status === 401 ? 200 : 403, null]);
  });

  test('closes a socket after a while, so that the proxy is asked again, but not before its answer', async () => {
    const clock = new TestClock({ flowing: true });
    const { rig } = await behindProxy({}, { clock });
    const { run, closed } = await openSocket(rig.url, { headers: user });
    const { control } = rig;
    const setRelay = control.setRelay.bind(control);
    control.setRelay = async (...args) => {
      const result = await setRelay(...args);
      clock.skip(PROXY_SOCKET_LIFETIME_MS);
      return result;
    };
    expect((await run(SWITCH_ON)).data.setRelay.__typename).toBe('Relay');
    expect(await closed).toBe(1012);
  });
});
