import { X509Certificate } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { CHECK_EVERY_MS } from '../https/service.ts';
import { CLOCK_SETTLES_MS } from '../https/validity.ts';
import { startSimulator } from '../simulator/simulator.ts';
import { backUp, restore } from '../store/backup.ts';
import { ADMIN_TOKEN, SWITCH_ON, startGuardedRig, VIEWER, WATCH } from './access.ts';
import { TestClock } from './clock.ts';
import { migrationsDir } from './database.ts';
import { freePort } from './free-port.ts';
import { bearer, openSocket, postJson, postQuery, send } from './http.ts';
import {
  CONFIGURE_HTTPS,
  downloadAuthority,
  HTTPS_STATUS,
  handshake,
  holdPort,
  REPLACE_AUTHORITY,
  serveForged,
} from './https.ts';
import { startRelaydeck } from './process.ts';
import { startRig } from './rig.ts';
import { scratchDirectory } from './scratch.ts';

// These addresses only go into certificates. Every connection is to loopback.
const machine = vi.hoisted(() => ({ name: '', address: '' }));
vi.mock('node:os', async (original) => ({
  ...(await original()),
  hostname: () => machine.name,
  networkInterfaces: () => (machine.address ? { eth0: [{ address: machine.address, family: 'IPv4' }] } : {}),
}));
beforeEach(() => void Object.assign(machine, { name: 'shed', address: '192.168.1.10' }));

const DAY_MS = 86_400_000;
const asAdmin = bearer(ADMIN_TOKEN);

async function startSite({ settings = {}, offBy = 0 } = {}) {
  const clock = new TestClock({ now: Date.now() + offBy, flowing: true });
  const { rig, admin, ...access } = await startGuardedRig({ clock, settings });
  const port = await freePort();
  const status = async () => (await admin(HTTPS_STATUS)).https;
  const configure = async (change) => (await admin(CONFIGURE_HTTPS, change)).result;
  const afterCheck = (ms = CHECK_EVERY_MS) => {
    clock.skip(ms);
    return status();
  };
  return { ...access, rig, admin, clock, port, url: `https://127.0.0.1:${port}`, status, configure, afterCheck };
}

async function startWithHttps(options?) {
  const site = await startSite(options);
  const { certificate } = await site.configure({ enabled: true, port: site.port });
  return { ...site, certificate, ca: await downloadAuthority(site.rig.url) };
}

describe('the switch', () => {
  test('opens a second port with the same routes, sockets and sign-in, which is there after a restart', async () => {
    const { rig, url, ca, status, certificate } = await startWithHttps();
    const { run, messages } = await openSocket(url, { ca, params: asAdmin });
    await run(WATCH);

    expect((await postQuery(url, SWITCH_ON, {}, { ca })).status).toBe(401);
    expect((await postQuery(url, SWITCH_ON, asAdmin, { ca })).json.data.setRelay.__typename).toBe('Relay');
    await expect.poll(() => JSON.stringify(messages)).toContain('"ON"');
    expect((await send(url, '/session', { ca })).json.ownHttps).toBe(true);
    expect((await send(rig.url, '/session')).json.ownHttps).toBeUndefined();

    await rig.restart();
    expect(await status()).toMatchObject({ enabled: true, problem: null, certificate });
    expect((await send(url, '/health/live', { ca })).status).toBe(200);
    expect(JSON.stringify(rig.log.lines)).not.toContain('PRIVATE KEY');
  });

  test('the two ports share the host checks and the rate limit', async () => {
    const rig = await startRig({ settings: { rate_limit: { enabled: true, burst_size: 3, per_seconds: 3600 } } });
    const port = await freePort();
    await rig.gql(CONFIGURE_HTTPS, { enabled: true, port });
    const tls = { ca: await downloadAuthority(rig.url), servername: 'localhost' };
    const ask = async (headers = {}) => (await postQuery(`https://127.0.0.1:${port}`, VIEWER, headers, tls)).status;

    expect(await ask({ host: 'other.test' })).toBe(403);
    expect(await ask({ origin: 'https://other.test' })).toBe(403);
    expect([await ask(), await ask(), await ask()]).toEqual([200, 200, 429]);
    expect((await rig.post(VIEWER)).status).toBe(429);
  });

  test('off, asked for over HTTPS, is answered and closes the port; a run goes on, and the authority stays', async () => {
    const { rig, url, ca, port, configure, status } = await startWithHttps();
    const { run, closed } = await openSocket(url, { ca, params: asAdmin });
    await run('mutation { setRelay(id: 1, state: ON, forSeconds: 600) { __typename } }');
    expect((await run(CONFIGURE_HTTPS, { variables: { enabled: false } })).data.result.certificate).toBeNull();
    await closed;
    await expect(handshake(port, ca)).rejects.toThrow('ECONNREFUSED');
    expect((await send(rig.url, '/relaydeck.crt')).status).toBe(404);
    expect(rig.control.relay('main:1')).toMatchObject({ state: 'ON', timer: expect.anything() });

    await rig.restart();
    expect(await status()).toEqual({ enabled: false, port, problem: null, certificate: null });
    await configure({ enabled: true });
    await handshake(port, ca);
  });

  test('a stop closes its sockets with a goodbye, and frees the port', async () => {
    const { rig, url, ca, port } = await startWithHttps();
    const { closed } = await openSocket(url, { ca, params: asAdmin });
    await rig.stop();
    expect(await closed).toBe(1001);
    await holdPort(port);
  });

  test('a port that is taken or impossible, or a full disk, is refused with nothing changed', async () => {
    const { rig, port, ca, configure, status, admin } = await startWithHttps();
    const before = await status();
    const taken = await holdPort();
    expect(await configure({ enabled: true, port: taken.port })).toMatchObject({
      field: 'port',
      message: `Cannot listen on 127.0.0.1:${taken.port}: the port is already in use. Stop what uses it, or choose another.`,
    });
    for (const bad of [0, -1, 65_536]) expect((await configure({ enabled: true, port: bad })).field).toBe('port');

    await taken.release();
    await rig.failWrites(true);
    expect((await configure({ enabled: true, port: taken.port })).__typename).toBe('StorageFailure');
    expect((await admin(REPLACE_AUTHORITY)).result.__typename).toBe('StorageFailure');
    await rig.failWrites(false);
    expect(await status()).toEqual(before);
    await handshake(port, ca);

    await configure({ enabled: true, port: taken.port });
    await handshake(taken.port, ca);
    await expect(handshake(port, ca)).rejects.toThrow('ECONNREFUSED');
  });

  test('a port that is taken at the start is a problem until it is free, and the rest works', async () => {
    const { rig, port, ca, status, afterCheck } = await startWithHttps();
    await rig.stop();
    const taken = await holdPort(port);
    await rig.start();
    expect(await status()).toMatchObject({ certificate: null, problem: expect.stringContaining('already in use') });
    await afterCheck();
    expect(rig.log.lines.filter(({ level }) => level === 'error')).toHaveLength(1);
    expect(rig.app.problems.all()).toMatchObject([{ kind: 'HTTPS_FAILED', summary: 'HTTPS is not working.' }]);

    await taken.release();
    expect((await afterCheck()).problem).toBeNull();
    expect(rig.app.problems.all()).toEqual([]);
    await handshake(port, ca);
  });

  test('switching it off ends its problem', async () => {
    const { rig, port, status, configure } = await startWithHttps();
    await rig.stop();
    await holdPort(port);
    await rig.start();
    await status();
    expect(rig.app.problems.all()).toHaveLength(1);
    await configure({ enabled: false });
    expect(rig.app.problems.all()).toEqual([]);
  });

  test('a guest can read the address, and change nothing', async () => {
    const { rig, makeToken, port } = await startWithHttps();
    const as = { token: (await makeToken({ relayIds: ['main:1'], switchOnly: true })).secret };
    expect((await rig.gql(HTTPS_STATUS, {}, as)).https.port).toBe(port);
    expect((await rig.gql(CONFIGURE_HTTPS, { enabled: false }, as)).result.__typename).toBe('Forbidden');
    expect((await rig.gql(REPLACE_AUTHORITY, {}, as)).result.__typename).toBe('Forbidden');
  });
});

describe('the certificates', () => {
  test('meet Apple’s rules', async () => {
    const { port, ca } = await startWithHttps();
    const shown = await handshake(port, ca, 'shed.local');
    expect(shown.subjectaltname).toMatch(/DNS:shed\.local.*IP Address:192\.168\.1\.10/);
    expect(shown.ext_key_usage).toEqual(['1.3.6.1.5.5.7.3.1']);
    expect(Date.parse(shown.valid_to) - Date.parse(shown.valid_from)).toBeLessThan(825 * DAY_MS);
    expect(new X509Certificate(ca).subject).toMatch(/^CN=relaydeck \w{6}$/);
  });

  test('the stored key cannot vouch for an outside name or address, and the authority’s own is not stored', async () => {
    const { rig, ca } = await startWithHttps();
    const stored = await rig.store.https.load();
    await handshake(await serveForged(stored, 'shed.local'), ca, 'shed.local');
    for (const host of ['bank.example', 'other.local', 'bank.shed', '203.0.113.5', '2001:db8::1']) {
      await expect(handshake(await serveForged(stored, host), ca), host).rejects.toThrow('permitted subtree violation');
    }
    expect(JSON.stringify(stored).match(/BEGIN PRIVATE KEY/g)).toHaveLength(2);
    expect(new X509Certificate(stored.issuerCertificate).verify(new X509Certificate(ca).publicKey)).toBe(true);
  });

  test('follow a new address, also on a full disk, and stay while the network is down', async () => {
    const { rig, port, ca, afterCheck } = await startWithHttps();
    const first = await handshake(port, ca);
    machine.address = '';
    await afterCheck();
    expect((await handshake(port, ca)).serialNumber).toBe(first.serialNumber);

    machine.address = '10.0.0.7';
    await rig.failWrites(true);
    expect((await afterCheck()).certificate.hosts).toContain('10.0.0.7');
    expect((await handshake(port, ca)).subjectaltname).toContain('10.0.0.7');
  });

  test('a backup restored on another machine keeps the trust; its name takes a new authority', async () => {
    const old = await startWithHttps();
    const file = join(scratchDirectory(), 'backup.db');
    await old.rig.stop();
    backUp({ path: old.rig.databasePath, file, migrationsDir }, 'refuse');

    Object.assign(machine, { name: 'barn', address: '172.16.0.9' });
    const { rig, status, admin } = await startSite();
    await rig.stop();
    restore({ path: rig.databasePath, file, migrationsDir }, Date.now());
    await rig.start();
    expect((await status()).certificate.missingNames).toEqual(['barn.local']);
    expect((await handshake(old.port, old.ca)).subjectaltname).toContain('172.16.0.9');

    expect((await admin(REPLACE_AUTHORITY)).result.certificate.missingNames).toEqual([]);
    await expect(handshake(old.port, old.ca)).rejects.toThrow('issuer certificate');
    await handshake(old.port, await downloadAuthority(rig.url), 'barn.local');
  });

  test('damaged ones are a problem that a new authority mends', async () => {
    const { rig, port, status, admin } = await startWithHttps();
    await rig.store.https.save({ ...(await rig.store.https.load()), serverKey: 'damaged' });
    await rig.restart();
    expect(await status()).toMatchObject({ certificate: null, problem: expect.stringContaining('Replace') });
    expect((await admin(REPLACE_AUTHORITY)).result.problem).toBeNull();
    await handshake(port, await downloadAuthority(rig.url));
  });
});

describe('the clock', () => {
  test('renews after 90 days, under open sockets', async () => {
    const { clock, url, ca, port, certificate, afterCheck, rig } = await startWithHttps({ offBy: -91 * DAY_MS });
    const { run } = await openSocket(url, { ca, params: asAdmin });
    clock.jump(89 * DAY_MS);
    expect((await afterCheck()).certificate).toEqual(certificate);

    clock.jump(2 * DAY_MS);
    const renewed = (await afterCheck()).certificate;
    expect(Date.parse(renewed.validUntil)).toBeGreaterThan(Date.now() + 789 * DAY_MS);
    expect(Date.parse((await handshake(port, ca)).valid_to)).toBe(Date.parse(renewed.validUntil));
    expect((await run(VIEWER)).data.viewer.role).toBe('ADMIN');
    expect(new X509Certificate((await rig.store.https.load()).serverCertificate).validTo).toBe(
      (await handshake(port, ca)).valid_to,
    );
  });

  test('a start in 1970 keeps the dates, even for a new address', async () => {
    const { rig, clock, ca, port, certificate, afterCheck } = await startWithHttps();
    await rig.stop();
    clock.jump(-clock.now());
    machine.address = '10.0.0.7';
    await rig.start();
    expect((await afterCheck(2 * CLOCK_SETTLES_MS)).certificate.validUntil).toBe(certificate.validUntil);
    expect((await handshake(port, ca)).subjectaltname).toContain('10.0.0.7');
  });

  test.each([-200, 200])('a start that is %d days out changes nothing while the time may still come', async (days) => {
    const { rig, clock, certificate, afterCheck } = await startWithHttps();
    await rig.stop();
    clock.jump(days * DAY_MS);
    await rig.start();
    expect((await afterCheck()).certificate).toEqual(certificate);
    expect((await afterCheck(CLOCK_SETTLES_MS)).certificate.validFrom).not.toBe(certificate.validFrom);
  });

  test('a certificate from a clock that was years ahead is replaced once that is corrected', async () => {
    const { clock, ca, port, afterCheck } = await startWithHttps({ offBy: 4000 * DAY_MS });
    await expect(handshake(port, ca)).rejects.toThrow('not yet valid');
    clock.jump(-4000 * DAY_MS);
    await afterCheck();
    await handshake(port, ca);
  });

  test('one that expired while the server was off is replaced at the start', async () => {
    const { rig, clock, certificate, status } = await startWithHttps();
    await rig.stop();
    clock.jump(1000 * DAY_MS);
    await rig.start();
    expect(Date.parse((await status()).certificate.validFrom)).toBeGreaterThan(Date.parse(certificate.validUntil));
  });

  test('the first switching on needs a possible date', async () => {
    const { configure, port, status } = await startSite({ offBy: DAY_MS / 2 - Date.now() });
    expect((await configure({ enabled: true, port })).message).toContain("The server's clock says 1970-01-01");
    expect((await status()).enabled).toBe(false);
  });
});

describe('a code that carries a sign-in over', () => {
  async function startWithGuest() {
    const site = await startSite();
    const guest = await site.makeToken({ relayIds: ['main:1'] });
    const ask = (headers = bearer(guest.secret)) => postJson(site.rig.url, '/sign-in/code', {}, headers);
    const newCode = async () => (await ask()).json.code;
    const use = (code: string) => postJson(site.rig.url, '/sign-in', { code });
    return { ...site, guest, ask, newCode, use };
  }

  test('gives the same sign-in once, however it is typed, and is not logged', async () => {
    const { rig, guest, ask, newCode, use } = await startWithGuest();
    expect((await ask({})).status).toBe(401);
    const code = await newCode();
    expect((await postQuery(rig.url, VIEWER, bearer(code))).status).toBe(401);
    expect((await use(` ${code.toLowerCase().replaceAll('-', ' ')}`)).json.secret).toBe(guest.secret);
    expect((await use(code)).status).toBe(401);
    expect(JSON.stringify(rig.log.lines)).not.toContain(code);
  });

  test('ends after 15 minutes, with five newer ones, and with its token', async () => {
    const { clock, guest, revoke, newCode, use } = await startWithGuest();
    const old = await newCode();
    clock.skip(15 * 60_000);
    expect((await use(old)).status).toBe(401);

    const codes = [];
    while (codes.length < 6) codes.push(await newCode());
    expect([(await use(codes[0])).status, (await use(codes[1])).status]).toEqual([401, 200]);
    await revoke(guest.token.id);
    expect((await use(codes[5])).status).toBe(401);
  });

  test('is refused where there is no token to carry', async () => {
    expect((await postJson((await startRig()).url, '/sign-in/code', {})).status).toBe(400);
  });
});

test('the built server loads this code only with HTTPS on, and the library only in a thread that makes a certificate', async () => {
  const simulator = await startSimulator();
  const cwd = scratchDirectory();
  async function loadedWhile(work) {
    const coverage = scratchDirectory();
    const args = ['serve', '--port', '0', '--board', simulator.url];
    const server = await startRelaydeck(args, { cwd, env: { NODE_V8_COVERAGE: coverage } });
    await work(server);
    await server.kill();
    // A file for each thread, whose name ends in its number.
    const threadsWith = (text: string) =>
      readdirSync(coverage)
        .filter((name) =>
          JSON.parse(readFileSync(join(coverage, name), 'utf8')).result.some(
            ({ url }) => url.startsWith('file:') && readFileSync(new URL(url), 'utf8').includes(text),
          ),
        )
        .map((name) => (name.endsWith('-0.json') ? 'main' : 'worker'));
    return { service: threadsWith('HTTPS is on'), library: threadsWith('X509CertificateGenerator') };
  }
  try {
    const port = await freePort();
    const look = ({ gql }) => gql(HTTPS_STATUS);
    const switchOn = async ({ gql, url }) => {
      await gql(CONFIGURE_HTTPS, { enabled: true, port });
      await handshake(port, await downloadAuthority(url));
    };
    expect(await loadedWhile(look)).toEqual({ service: [], library: [] });
    expect(await loadedWhile(switchOn)).toEqual({ service: ['main'], library: ['worker', 'worker'] });
    expect(await loadedWhile(look)).toEqual({ service: ['main'], library: [] });
  } finally {
    await simulator.close();
  }
});
