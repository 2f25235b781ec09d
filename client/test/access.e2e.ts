import { expect, test } from 'vitest';
import { ADMIN_TOKEN, startGuardedRig } from '../../server/test/access.ts';
import { TestClock } from '../../server/test/clock.ts';
import { startRig } from '../../server/test/rig.ts';
import { button, expectAccessible, expectSwitch, expectText, link, OUTAGE, openPage, relaySwitch } from './browser.ts';
import { startFront } from './front.ts';

const UNAUTHORISED = /status of 40[13]|WebSocket connection to .* failed/;
const stored = (page) => page.evaluate(() => JSON.stringify(localStorage));

test('the first admin pastes the code, stays signed in, and leaves nothing behind at sign-out', async () => {
  const rig = await startRig({ settings: { auth: { mode: 'token' } } });
  const page = await openPage(rig.url, { tolerate: UNAUTHORISED });

  await page.getByLabel('Sign-in code').fill('AAAA-BBBB-CCCC');
  await button(page, 'Sign in').click();
  await expectText(page.getByRole('alert'), 'This code is wrong');
  await expectAccessible(page);
  await page.getByLabel('Sign-in code').fill(` ${rig.app.signInCode.toLowerCase()} `);
  expect(await page.getByRole('alert').count()).toBe(0);
  await button(page, 'Sign in').click();
  await expectSwitch(page, 'Relay 1', 'off');

  const otherTab = await page.context().newPage();
  await otherTab.goto(rig.url);
  await expectSwitch(otherTab, 'Relay 1', 'off');
  expect(await stored(page)).toContain('Relay 1');

  await link(page, 'Settings').click();
  await button(page, 'Sign out').click();
  await button(page.getByRole('alertdialog'), 'Sign out').click();
  await page.getByLabel('Sign-in code').waitFor();
  await otherTab.getByLabel('Sign-in code').waitFor();
  expect(await stored(page)).toBe('{}');
});

test('signing out with no network says that the token still works, and offers to remove it here', async () => {
  const rig = await startRig({ settings: { auth: { mode: 'token' } } });
  const page = await openPage(`${rig.url}/settings#code=${rig.app.signInCode}`, { tolerate: OUTAGE });
  await page.route('**/sign-out', (route) => route.abort());
  async function signOut(answer: string) {
    await button(page, 'Sign out').click();
    await button(page.getByRole('alertdialog'), 'Sign out').click();
    await expectText(page.getByRole('alertdialog'), /not signed out.*still works/s);
    await button(page, answer).click();
  }

  await signOut('Stay signed in');
  expect(await stored(page)).toContain('rds_');
  await signOut('Remove from this device');
  await page.getByLabel('Sign-in code').waitFor();
  expect(await stored(page)).toBe('{}');
});

test('People and tokens follows changes, advises after a lost device, and gives an admin no expiry', async () => {
  const { rig, admin, makeToken } = await startGuardedRig();
  await makeToken({ name: 'Owner', role: 'ADMIN' });
  const page = await openPage(`${rig.url}/settings/access#code=${ADMIN_TOKEN}`);
  await button(page, 'Revoke Owner').waitFor();
  await makeToken({ name: 'Owner 2', role: 'ADMIN' });
  await expectText(page.getByRole('main'), /Lost a device.*Owner 2/s);

  await link(page, 'New link').click();
  await page.getByLabel('Who is it for?').fill('owner');
  await expectText(page.getByRole('main'), 'Another link has this name');
  await page.getByLabel('Who is it for?').fill('Partner');
  await button(page, 'Back').click();
  await button(page, 'Keep editing').click();
  await page.getByRole('radio', { name: 'Admin' }).check();
  await button(page, 'Create link').click();
  await expectText(page.getByRole('main'), 'works until you revoke it');
  expect((await admin('{ tokens { expiresAt switchOnly } }')).tokens[2]).toEqual({
    expiresAt: null,
    switchOnly: false,
  });
});

test('an admin is warned before revoking the token of the very device in their hand', async () => {
  const { rig, makeToken } = await startGuardedRig();
  await makeToken({ name: 'Tablet', role: 'ADMIN' });
  const { secret } = await makeToken({ name: 'Phone', role: 'ADMIN' });
  const page = await openPage(`${rig.url}/settings/access#code=${secret}`);

  await expectText(page.getByRole('listitem').filter({ hasText: 'this device' }), /^Phone/);
  await button(page, 'Revoke Phone').click();

  await expectText(page.getByRole('alertdialog'), 'you will be signed out');
});

test('a guest link gives one relay for a week, and revoking it signs the guest out at once', async () => {
  const { rig, admin } = await startGuardedRig();
  const owner = await openPage(`${rig.url}/settings/access#code=${ADMIN_TOKEN}`);
  await link(owner, 'New link').click();
  await owner.getByLabel('Who is it for?').fill('Neighbour');
  await button(owner, 'Create link').click();
  const relays = owner.getByRole('group', { name: 'Only these relays' });
  await expectText(relays, 'Choose at least one relay, or allow all relays.');
  await owner.getByLabel('Relay 4').check();
  expect(await relays.getByRole('alert').count()).toBe(0);
  await expectAccessible(owner);
  await button(owner, 'Create link').click();
  await owner.getByRole('img', { name: 'QR code of the link' }).waitFor();
  await expectAccessible(owner);
  const [token] = (await admin('{ tokens { relayIds expiresAt switchOnly } }')).tokens;
  expect(token).toMatchObject({ relayIds: ['main:4'], switchOnly: true });
  await expectText(owner.getByRole('main'), 'and expires');
  expect((Date.parse(token.expiresAt) - Date.now()) / 86_400_000).toBeCloseTo(7, 1);

  const guest = await openPage(await owner.getByLabel('Link', { exact: true }).inputValue());
  await relaySwitch(guest, 'Relay 4').click();
  await expectSwitch(guest, 'Relay 4', 'on');
  expect(guest.url()).toBe(`${rig.url}/`);
  expect(await guest.getByRole('switch').count()).toBe(1);
  expect(await guest.getByRole('button').count()).toBe(0);

  await expectText(guest.getByRole('main'), 'Your access ends');
  expect(await link(guest, 'Automation').count()).toBe(0);
  await guest.goto(`${rig.url}/relays/main:4`);
  await button(guest, /^Run for/).waitFor();
  expect(await guest.getByRole('radio', { name: 'Power-cycle' }).count()).toBe(0);
  await button(guest, 'Close').click();

  await button(owner, 'Done').click();
  await button(owner, 'Revoke Neighbour').waitFor();
  await expectAccessible(owner);
  await button(owner, 'Revoke Neighbour').click();
  await button(owner, 'Revoke').click();
  await expectText(guest.getByRole('main'), 'has been revoked');
  await guest.reload();
  await expectText(guest.getByRole('main'), 'has been revoked');
  expect(await guest.evaluate(() => Object.keys(localStorage))).toEqual([`relaydeck:ended:${rig.url}`]);
  await expectText(owner.getByRole('main'), 'No links yet');
});

test('a guest whose link runs out is told that it expired, in the open app and on opening the link again', async () => {
  const clock = new TestClock({ flowing: true });
  const { rig, makeToken } = await startGuardedRig({ clock });
  const { secret } = await makeToken({ relayIds: ['main:4'], expiresAt: '2027-06-07T11:00:00.000Z' });
  const guest = await openPage(`${rig.url}/#code=${secret}`);
  await expectText(guest.getByRole('main'), /Your access ends .*11:00/);

  clock.skip(3_600_000);
  await expectText(guest.getByRole('main'), /expired on 7 June 2027/);

  const later = await openPage(`${rig.url}/#code=${secret}`, { tolerate: /status of 401/ });
  await expectText(later.getByRole('main'), /expired on 7 June 2027/);
});

test('a viewer sees states and no controls, until an admin’s link is opened in the same tab', async () => {
  const { rig, makeToken } = await startGuardedRig();
  const { secret } = await makeToken({ role: 'VIEWER' });
  const page = await openPage(`${rig.url}/#code=${secret}`);

  await link(page, 'Relay 1').click();
  await link(page.getByRole('dialog'), 'History').waitFor();
  expect(await page.getByRole('switch').count()).toBe(0);
  expect(await page.getByRole('button').evaluateAll((all) => all.map(({ ariaLabel }) => ariaLabel))).toEqual(['Close']);
  await page.goto(`${rig.url}/settings/access`);
  await expectText(page.getByRole('main'), 'Only for admins');

  await page.goto(`${rig.url}/settings/access#code=${ADMIN_TOKEN}`);
  await button(page, 'Use the link').click();
  await button(page, 'Revoke Neighbour').waitFor();
  expect(page.url()).toBe(`${rig.url}/settings/access`);
});

test('an admin who opens a guest’s link is asked before losing their own sign-in', async () => {
  const { rig, makeToken } = await startGuardedRig();
  const { secret } = await makeToken({ relayIds: ['main:4'] });
  const page = await openPage(`${rig.url}/#code=${ADMIN_TOKEN}`);
  await expectSwitch(page, 'Relay 1', 'off');

  await page.goto(`${rig.url}/settings#code=${secret}`);
  await button(page, 'Stay signed in').waitFor();
  await expectAccessible(page);
  await button(page, 'Stay signed in').click();

  await link(page, 'People and tokens').waitFor();
});

test('a link that the network swallowed can be tried again', async () => {
  const { rig } = await startGuardedRig();
  const prepare = (blank) => blank.route('**/sign-in', (route) => route.abort(), { times: 1 });
  const page = await openPage(`${rig.url}/#code=${ADMIN_TOKEN}`, { prepare, tolerate: OUTAGE });

  await expectText(page.getByRole('alert'), 'cannot be reached');
  await button(page, 'Try again').click();

  await expectSwitch(page, 'Relay 1', 'off');
});

async function startBehindProxy() {
  let rig;
  const front = await startFront(() => rig.url);
  const application = { base_url: front.url, trusted_proxies: ['127.0.0.1'] };
  rig = await startRig({ settings: { application, auth: { mode: 'proxy', groups: { operator: ['garden'] } } } });
  return front;
}

test('when a proxy’s session expires, the app goes to its sign-in page, but not in a loop', async () => {
  const front = await startBehindProxy();
  front.identity = { 'remote-user': 'gardener', 'remote-groups': 'garden' };
  const page = await openPage(front.url, { tolerate: UNAUTHORISED });
  await expectSwitch(page, 'Relay 1', 'off');
  await page.evaluate(() => navigator.serviceWorker.ready);

  front.identity = null;
  front.dropSockets();
  await page.waitForURL(`${front.url}/portal`);
  await page.goto(`${front.url}/history`);
  expect(page.url()).toBe(`${front.url}/portal`);

  // A proxy that lets the app through without saying who this is.
  front.identity = {};
  await page.goto(front.url);
  await expectText(page.getByRole('main'), 'Your session has ended');
});

test('the installed app opens without the network’s answer, and still finds a proxy’s sign-in', async () => {
  const front = await startBehindProxy();
  const gardener = { 'remote-user': 'gardener', 'remote-groups': 'garden' };
  front.identity = gardener;
  const page = await openPage(front.url, { tolerate: UNAUTHORISED });
  await page.evaluate(() => navigator.serviceWorker.ready);
  const opensFromStore = () => page.evaluate(async () => Boolean(await caches.match('/')));

  front.identity = null;
  expect((await page.goto(front.url, { waitUntil: 'commit' })).url()).toBe(`${front.url}/`);
  await page.waitForURL(`${front.url}/portal`);
  // From now on the proxy has the first word, in case that the app cannot tell what it wants.
  await expect.poll(opensFromStore).toBe(false);
  expect((await page.goto(front.url)).url()).toBe(`${front.url}/portal`);

  front.identity = gardener;
  await page.goto(front.url);
  await expectSwitch(page, 'Relay 1', 'off');
  await expect.poll(opensFromStore).toBe(true);
});

test('a proxy’s user who is in no group is told so', async () => {
  const front = await startBehindProxy();
  front.identity = { 'remote-user': 'lodger', 'remote-groups': 'staff' };
  const page = await openPage(front.url, { tolerate: UNAUTHORISED });
  await expectText(page.getByRole('alert'), /does not let you in[\s\S]*group/);

  front.identity['remote-groups'] = 'garden';
  await button(page, 'Try again').click();

  await expectSwitch(page, 'Relay 1', 'off');
});
