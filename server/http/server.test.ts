import { once } from 'node:events';
import { get } from 'node:http';
import { expect, onTestFinished, test, vi } from 'vitest';
import { createAuth } from '../auth/auth.ts';
import { parseSettings } from '../config/load.ts';
import { createTokenStore } from '../store/token-store.ts';
import { TestClock } from '../test/clock.ts';
import { testDatabase } from '../test/database.ts';
import { bearer, postQuery, send } from '../test/http.ts';
import { STOP_GRACE_MS, startHttp } from './server.ts';

// Handlers that misbehave, which the real ones cannot be made to do.

async function serve(handler) {
  const { database, log } = await testDatabase();
  const clock = new TestClock();
  const settings = parseSettings({ application: { port: 0 } });
  const auth = await createAuth({
    settings: settings.auth,
    store: createTokenStore(database),
    watchTokens: () => () => {},
    clock,
    log,
  });
  const api = { handleRequest: handler, giveWayToConnections: () => {} };
  const handlers = { api, downloads: { '/download': handler } };
  const http = await startHttp({ settings, auth, freezes: { isCatchingUp: () => false }, clock, log, ...handlers });
  onTestFinished(async () => {
    const stopped = http.stop();
    clock.skip(STOP_GRACE_MS);
    await stopped;
    await auth.stop();
  });
  return { http, auth, clock, log };
}

test('a bug is logged, and its text reaches nobody', async () => {
  const error = new Error('internal detail');
  const { http, log } = await serve(() => Promise.reject(error));
  const { status, text } = await send(http.url, '/download?private');
  expect([status, text.includes('internal detail')]).toEqual([500, false]);
  expect(log.lines).toContainEqual({ level: 'error', message: 'A request failed', path: '/download', error });
});

test('a bug in the middle of a download cuts it, so that half is not taken for all', async () => {
  const { http } = await serve((_, response) => {
    response.write('half');
    throw new Error('bug');
  });
  await expect(send(http.url, '/download')).rejects.toMatchObject({ code: 'ECONNRESET' });
});

test('revoking a token cuts its download', async () => {
  const { http, auth } = await serve((_, response) => response.write('without end'));
  const { token, secret } = (await auth.tokens.create({ name: 'x', role: 'VIEWER', relayIds: null, expiresAt: null }))
    .value;
  const [response] = await once(get(`${http.url}/download`, { headers: bearer(secret) }), 'response');
  const cut = once(response.resume(), 'error');
  await auth.tokens.revoke(token.id);
  expect(await cut).toMatchObject([{ code: 'ECONNRESET' }]);
});

test('a stop gives up on a command that is never answered', async () => {
  const handler = vi.fn(() => new Promise(() => {}));
  const { http, clock } = await serve(handler);
  const cut = expect(postQuery(http.url, '{}')).rejects.toMatchObject({ code: 'ECONNRESET' });
  await expect.poll(() => handler).toHaveBeenCalled();
  const stopped = http.stop();
  clock.skip(STOP_GRACE_MS);
  await Promise.all([stopped, cut]);
});
