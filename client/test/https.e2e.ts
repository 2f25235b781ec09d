import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { ADMIN_TOKEN, startGuardedRig } from '../../server/test/access.ts';
import { freePort } from '../../server/test/free-port.ts';
import { CONFIGURE_HTTPS, downloadAuthority, holdPort, serveForged } from '../../server/test/https.ts';
import { scratchDirectory } from '../../server/test/scratch.ts';
import { button, expectAccessible, expectSwitch, expectText, link, OUTAGE, openPage, relaySwitch } from './browser.ts';
import { INSECURE_HOST, IPHONE, launchTrusting } from './chromium.ts';

async function startSite() {
  const port = await freePort();
  const plain = `http://${INSECURE_HOST}:${port}`;
  return { ...(await startGuardedRig({ settings: { application: { port, base_url: plain } } })), plain };
}

test('an admin switches it on, past a taken port; a browser that has not trusted it refuses it', async () => {
  const { rig, admin, plain } = await startSite();
  const port = await freePort();
  await admin(CONFIGURE_HTTPS, { enabled: true, port });
  await admin(CONFIGURE_HTTPS, { enabled: false });
  await holdPort(port);

  const page = await openPage(`${plain}/settings/install#code=${ADMIN_TOKEN}`, { tolerate: OUTAGE });
  await link(page, 'Go to HTTPS').click();
  await relaySwitch(page, 'HTTPS').click();
  await expectText(page.getByRole('main'), 'the port is already in use');
  const free = await freePort();
  await page.getByLabel('Port').fill(`${free}`);
  expect(await page.getByRole('main').innerText()).not.toContain('already in use');
  await button(page, 'Switch on').click();
  await expectText(page.getByRole('main'), `https://${INSECURE_HOST}:${free}`);
  await expectAccessible(page);

  await link(page, 'Set up this device').click();
  const [download] = await Promise.all([page.waitForEvent('download'), link(page, 'Download certificate').click()]);
  expect(new X509Certificate(readFileSync(await download.path())).toString()).toBe(await downloadAuthority(rig.url));
  await expectAccessible(page);

  const [failed] = await Promise.all([
    page.waitForEvent('requestfailed', (request) => request.url().startsWith('https:')),
    button(page, 'Open the HTTPS address').click(),
  ]);
  expect(failed.failure().errorText).toBe('net::ERR_CERT_AUTHORITY_INVALID');
});

test('with the authority trusted, the service worker installs, the sign-in follows, and outside names fail', async () => {
  const { rig, admin, plain } = await startSite();
  const port = await freePort();
  const secure = `https://${INSECURE_HOST}:${port}`;
  await admin(CONFIGURE_HTTPS, { enabled: true, port });
  const browser = await launchTrusting(await downloadAuthority(rig.url), scratchDirectory());
  onTestFinished(() => browser.close());

  const page = await openPage(`${plain}/settings/install#code=${ADMIN_TOKEN}`, { browser, userAgent: IPHONE });
  await expectText(page.getByRole('main'), 'Certificate Trust Settings');
  expect(await page.evaluate(() => isSecureContext)).toBe(false);
  const visited = [];
  page.on('framenavigated', (frame) => visited.push(frame.url()));
  await button(page, 'Open the HTTPS address').click();
  await expectText(page.getByRole('main'), /type this:\s+\w{4}-\w{4}-\w{4}/);
  expect(page.url()).toBe(`${secure}/settings/install`);
  expect(visited[0]).toMatch(/#code=\w{4}-\w{4}-\w{4}$/);
  await expect.poll(() => page.evaluate(() => navigator.serviceWorker.controller?.scriptURL)).toBe(`${secure}/sw.js`);
  await expectAccessible(page);

  // As on an iPhone's home screen: standalone, with the browser's cookies and none of its storage.
  const app = await openPage(secure, {
    browser,
    storageState: { cookies: await page.context().cookies(), origins: [] },
    prepare: (blank) =>
      blank.addInitScript(() => {
        const real = matchMedia;
        window.matchMedia = (query) => real(query.replace('standalone', 'browser'));
      }),
  });
  await relaySwitch(app, 'Relay 1').click();
  await expectSwitch(app, 'Relay 1', 'on');
  expect(await app.context().cookies()).toEqual([]);

  // A guest's phone has not trusted the authority.
  await app.goto(`${secure}/settings/access/new`);
  await app.getByLabel('Who is it for?').fill('Tablet');
  await app.getByLabel('Admin').check();
  await button(app, 'Create link').click();
  expect(await app.getByLabel('Link', { exact: true }).inputValue()).toContain(`${plain}/#code=`);

  const stored = await rig.store.https.load();
  const visitor = await browser.newPage();
  await visitor.goto(`https://${INSECURE_HOST}:${await serveForged(stored, INSECURE_HOST)}`);
  await expectText(visitor.locator('body'), 'Reached');
  const outside = `https://bank.test:${await serveForged(stored, 'bank.test')}`;
  await expect(visitor.goto(outside)).rejects.toThrow(/ERR_CERT_(INVALID|NAME_CONSTRAINT_VIOLATION)/);
});
