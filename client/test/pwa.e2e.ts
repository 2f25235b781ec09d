import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { packagePath } from '../../server/system/package.ts';
import { ADMIN_TOKEN, startGuardedRig } from '../../server/test/access.ts';
import { startRig } from '../../server/test/rig.ts';
import {
  button,
  expectAccessible,
  expectSwitch,
  expectText,
  link,
  OUTAGE,
  openPage,
  relayCard,
  relaySwitch,
} from './browser.ts';
import { INSECURE_HOST } from './chromium.ts';
import { startFront } from './front.ts';
import { given } from './set-up.ts';

const whenControlled = (page) =>
  expect.poll(() => page.evaluate(() => !!navigator.serviceWorker.controller)).toBe(true);
const entryScript = (page) => page.locator('script[type=module]').getAttribute('src');

/** The built app as a later release would be: every asset has another name, and the shell another revision. */
function buildNextVersion(prefix = 'next-') {
  const folder = mkdtempSync(join(tmpdir(), 'relaydeck-next-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  cpSync(packagePath('dist', 'client'), folder, { recursive: true, filter: (path) => !/\.(br|gz)$/.test(path) });
  const assets = readdirSync(join(folder, 'assets'));
  const renamed = (text) => assets.reduce((result, name) => result.replaceAll(name, prefix + name), text);
  for (const path of ['index.html', 'sw.js', ...assets.map((name) => `assets/${name}`)]) {
    const content = renamed(readFileSync(join(folder, path), 'utf8')).replaceAll(
      '"revision":"',
      `"revision":"${prefix}`,
    );
    rmSync(join(folder, path));
    writeFileSync(join(folder, renamed(path)), content);
  }
  return folder;
}

test('the manifest is sound, its icons have their sizes, and nothing comes from another host', async () => {
  const rig = await startRig();
  const origins = new Set();
  const prepare = async (blank) =>
    blank.context().on('request', (request) => origins.add(new URL(request.url()).origin));
  const page = await openPage(`${rig.url}/settings`, { prepare });
  await whenControlled(page);

  const { errors, data } = await (await page.context().newCDPSession(page)).send('Page.getAppManifest');
  const manifest = JSON.parse(data);
  const apple = { src: await page.locator('link[rel=apple-touch-icon]').getAttribute('href'), sizes: '180x180' };
  expect(errors).toEqual([]);
  expect(manifest).toMatchObject({ display: 'standalone', start_url: '/' });
  expect(manifest.icons).toContainEqual(expect.objectContaining({ purpose: 'maskable' }));
  for (const { src, sizes } of [...manifest.icons, apple]) {
    const png = Buffer.from(await (await fetch(rig.url + src)).arrayBuffer());
    expect(`${png.readUInt32BE(16)}x${png.readUInt32BE(20)}`).toBe(sizes);
  }
  expect(await page.locator('link[rel=manifest]').getAttribute('crossorigin')).toBe('use-credentials');
  expect([...origins]).toEqual([rig.url]);
});

test('without its server the app opens on the last known state, marked as such', async () => {
  const rig = await startRig();
  const page = await openPage(rig.url, { tolerate: OUTAGE });
  await given(rig, 'setRelay(id: 1, state: ON)');
  await expectSwitch(page, 'Relay 1', 'on');
  await whenControlled(page);
  await rig.stop();

  await page.goto(`${rig.url}/relays/main:1`);

  await expectText(page.getByRole('dialog'), /Was on[\s\S]*last known state/);
  await button(page, 'Close').click();
  await expectText(relayCard(page, 'Relay 1'), 'Was on');
  await expectSwitch(page, 'Relay 1', 'disabled');
  await expectText(page.getByRole('complementary'), 'Last known state: today');
  await link(page, 'Settings').click();
  await link(page, 'People and tokens').click();
  await expectText(page.getByRole('main'), 'This loads by itself');

  await page.evaluate(() => localStorage.clear());
  await page.goto(rig.url);
  await expectText(page.getByRole('main'), 'The server does not answer');
  await rig.start();
  await expectSwitch(page, 'Relay 1', 'on');
});

test('a new version is offered, and the old one works on until the offer is taken', async () => {
  const rig = await startRig();
  const front = await startFront(() => rig.url);
  const page = await openPage(front.url, { tolerate: OUTAGE });
  await whenControlled(page);
  await page.evaluate(() =>
    navigator.serviceWorker.addEventListener('controllerchange', () => (window.tookOver = true)),
  );

  front.folder = buildNextVersion();
  await rig.restart();

  await button(page, 'Update').waitFor();
  await expect.poll(() => page.evaluate(() => window.tookOver)).toBe(true);
  await link(page, 'Settings').click();
  await link(page, 'Boards').waitFor();
  await expectAccessible(page);
  expect(await entryScript(page)).not.toContain('next-');

  await Promise.all([page.waitForEvent('load'), button(page, 'Update').click()]);
  await link(page, 'Relays').click();
  await expectSwitch(page, 'Relay 1', 'off');
  expect(await entryScript(page)).toContain('next-');
  expect(await button(page, 'Update').count()).toBe(0);
});

test('opened after an upgrade, the stored version works and offers the new one, even if that cannot be stored', async () => {
  const rig = await startRig();
  const front = await startFront(() => rig.url);
  const page = await openPage(front.url, { tolerate: /status of 404|bad HTTP response code/ });
  await whenControlled(page);
  await page.goto('about:blank');
  front.folder = buildNextVersion();
  rmSync(join(front.folder, 'sw.js'));

  await page.goto(front.url);
  await expectSwitch(page, 'Relay 1', 'off');
  expect(await entryScript(page)).not.toContain('next-');
  await Promise.all([page.waitForEvent('load'), button(page, 'Update').click()]);
  expect(await entryScript(page)).toContain('next-');
  await page.goto(front.url);
  expect(await entryScript(page)).toContain('next-');
});

test('a version whose download broke off does not push out the one that is running', async () => {
  const rig = await startRig();
  const front = await startFront(() => rig.url);
  const page = await openPage(front.url, { tolerate: /status of 404|Request failed/ });
  await whenControlled(page);
  const update = () =>
    page.evaluate(async () => {
      const { installing } = await (await navigator.serviceWorker.ready).update();
      while (!['activated', 'redundant'].includes(installing.state)) {
        await new Promise((resolve) => installing.addEventListener('statechange', resolve));
      }
      return installing.state;
    });

  front.folder = buildNextVersion();
  rmSync(join(front.folder, 'icon.svg'));
  expect(await update()).toBe('redundant');
  front.folder = buildNextVersion('later-');
  expect(await update()).toBe('activated');

  // The browser's own cache may drop a file at any time.
  await (await page.context().newCDPSession(page)).send('Network.clearBrowserCache');
  await link(page, 'Settings').click();
  await link(page, 'Boards').waitFor();
});

test('without a service worker, a screen that an update took away asks for a reload', async () => {
  const rig = await startRig();
  const front = await startFront(() => rig.url);
  const prepare = (blank) => blank.addInitScript(() => delete Navigator.prototype.serviceWorker);
  const page = await openPage(front.url, { prepare, tolerate: /status of 404|dynamically imported|preload|MIME/ });
  await expectSwitch(page, 'Relay 1', 'off');

  front.folder = buildNextVersion();
  front.dropSockets();
  await button(page, 'Not now').click();
  await link(page, 'Settings').click();
  await button(page, 'Reload').click();

  await link(page, 'Boards').waitFor();
});

test('over plain HTTP everything but installing works, and the app says why', async () => {
  const { rig } = await startGuardedRig();
  const page = await openPage(`http://${INSECURE_HOST}:${new URL(rig.url).port}/#code=${ADMIN_TOKEN}`);
  expect(await page.evaluate(() => [isSecureContext, 'clipboard' in navigator])).toEqual([false, false]);

  await relaySwitch(page, 'Relay 1').click();
  await expectSwitch(page, 'Relay 1', 'on');
  await link(page, 'Settings').click();
  await link(page, 'Install the app').click();
  await expectText(page.getByRole('main'), 'only from an HTTPS address');
  await page.goBack();

  await link(page, 'People and tokens').click();
  await link(page, 'New link').click();
  await page.getByLabel('Who is it for?').fill('Tablet');
  await page.getByLabel('Admin').check();
  await button(page, 'Create link').click();
  await button(page, 'Copy link').click();
  await button(page, 'Done').click();
  await link(page, 'New link').click();
  await page.getByLabel('Who is it for?').press('ControlOrMeta+V');
  expect(await page.getByLabel('Who is it for?').inputValue()).toMatch(/^http:\/\/relaydeck\.test:\d+\/#code=\w+/);
});

test('the browser’s offer to install is kept for the settings screen', async () => {
  const rig = await startRig();
  const page = await openPage(rig.url);
  await expectSwitch(page, 'Relay 1', 'off');
  // A headless browser makes no offer of its own.
  await page.evaluate(() => {
    const prompt = () => dispatchEvent(new Event('appinstalled'));
    dispatchEvent(Object.assign(new Event('beforeinstallprompt'), { prompt }));
  });

  await link(page, 'Settings').click();
  await link(page, 'Install the app').click();
  await button(page, 'Install').click();

  await expectText(page.getByRole('main'), 'It is installed on this device');
});
