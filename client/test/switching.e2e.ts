import { expect, test } from 'vitest';
import { startAutomation, step } from '../../server/test/automation.ts';
import { startRig } from '../../server/test/rig.ts';
import {
  button,
  expectAccessible,
  expectSwitch,
  expectText,
  link,
  openPage,
  relayCard,
  relaySwitch,
} from './browser.ts';
import { given } from './set-up.ts';

test('a tap switches the relay, and a second page follows', async () => {
  const rig = await startRig();
  const [phone, tablet] = [await openPage(rig.url), await openPage(rig.url)];
  await expectSwitch(tablet, 'Relay 3', 'off');

  await relaySwitch(phone, 'Relay 3').click();

  await expectSwitch(phone, 'Relay 3', 'on');
  await expectSwitch(tablet, 'Relay 3', 'on');
  expect(rig.board.coils).toEqual([false, false, true, false, false, false, false, false]);
  await expectText(link(phone, /Healthy/), /Firmware v2\.00/);
});

test('a tap is pending until the board confirms, and can be called off meanwhile', async () => {
  const rig = await startRig();
  await given(rig, 'createInterlock(input: { name: "Motor", relayIds: [1, 2], deadTimeSeconds: 60 })');
  const page = await openPage(rig.url);

  await relaySwitch(page, 'Relay 1').click();

  await expectSwitch(page, 'Relay 1', 'pending');
  await expectText(relayCard(page, 'Relay 1'), 'Comes on in');
  expect(await relaySwitch(page, 'Relay 1').getAttribute('aria-checked')).toBe('false');

  await link(page, 'Relay 1').click();
  await button(page, 'Keep it off').click();
  await expectSwitch(page.getByRole('dialog'), 'Relay 1', 'off');
  expect(await page.getByRole('alert').count()).toBe(0);
  expect(rig.simulator.transitions).toEqual([]);
});

test('a failure marks its tile and shows its reason, until the relay gets there after all', async () => {
  const rig = await startRig();
  const page = await openPage(rig.url);
  rig.simulator.inject({ kind: 'exception', on: 'write', code: 4 });

  await relaySwitch(page, 'Relay 2').click();

  await expectText(page.getByRole('alert'), /^Relay 2\s.*exception 4/i);
  await expectText(relayCard(page, 'Relay 2'), /exception 4/i);
  await expectSwitch(page, 'Relay 2', 'off');
  await expectAccessible(page);
  rig.board.setCoil(2, true);
  await expect.poll(() => page.getByRole('alert').count()).toBe(0);
});

test('All on asks first and spares a protected relay, which asks for itself', async () => {
  const rig = await startRig({ simulator: { channels: 3 } });
  await given(rig, 'configureRelay(id: 3, input: { protected: true })');
  const page = await openPage(rig.url);

  await button(page, 'All on').click();
  await expectText(page.getByRole('alertdialog'), /This switches on 2 relays.*\s+Relay 3: protected/);
  await button(page, 'Cancel').click();
  await relaySwitch(page, 'Relay 3').click();
  await expectText(page.getByRole('alertdialog'), 'Switch on Relay 3?');
  expect(rig.simulator.writes).toEqual([]);
  await button(page, 'Switch on').click();
  await expectSwitch(page, 'Relay 3', 'on');

  await button(page, 'All on').click();
  await button(page, 'Switch all on').waitFor();
  await expectAccessible(page);
  await button(page, 'Switch all on').click();
  await expectText(page.locator('header'), '3 of 3 on');
  await button(page, 'All off').click();
  await expectSwitch(page, 'Relay 1', 'off');
  expect(rig.board.coils).toEqual([false, false, true]);
});

test('when All off fails in part, it names the relays that it missed and says why', async () => {
  const rig = await startRig({ simulator: { channels: 1 }, others: { shed: { simulator: { channels: 1 } } } });
  await given(rig, 'setRelayLabel(id: "shed:1", label: "Heater")', 'setAllRelays(state: ON)');
  const page = await openPage(rig.url);
  rig.simulators.shed.inject({ kind: 'exception', on: 'write' });

  await button(page, 'All off').click();

  await expectText(page.getByRole('alert'), /Not confirmed for Heater\. .*exception/i);
  await expectSwitch(page, 'Relay 1', 'off');
  await button(page, 'Dismiss').click();
  expect(await page.getByRole('alert').count()).toBe(0);
});

test('a timed run counts down by the server’s clock, and a power cycle ends by itself', async () => {
  const rig = await startRig();
  const prepare = (page) => page.clock.setSystemTime(Date.now() + 3 * 3_600_000);
  const page = await openPage(rig.url, { prepare });
  const sheet = page.getByRole('dialog');

  await link(page, 'Relay 2').click();
  await sheet.getByLabel('30 mins').check();
  await button(sheet, 'Run for 30 mins').click();
  await expectText(sheet, /On · 29:\d\d left/);
  await expectText(sheet, 'even without the server');
  await expectAccessible(page);

  await sheet.getByLabel('Power-cycle').check();
  await sheet.getByLabel('Other').check();
  await sheet.getByRole('textbox').fill('1,5');
  await button(sheet, 'Off for 1.5 secs').click();
  await expect.poll(() => rig.simulator.transitions.map(({ on }) => on)).toEqual([true, false, true]);
  await page.goBack();
  await expectText(relayCard(page, 'Relay 2'), /On$/);
});

test('the time left stays true when the server’s clock, or the phone’s, is set while the app is open', async () => {
  const { rig, clock, command } = await startAutomation();
  const page = await openPage(rig.url);
  await expectSwitch(page, 'Relay 1', 'off');

  clock.jump(2 * 3_600_000);
  await command('setRelay(id: 1, state: ON, forSeconds: 600)');
  await expectText(relayCard(page, 'Relay 1'), /On · 9:\d\d left/);

  await page.clock.setSystemTime(Date.now() - 3_600_000);
  await command('setRelay(id: 2, state: ON, forSeconds: 300)');
  await expectText(relayCard(page, 'Relay 2'), /On · 4:\d\d left/);
});

test('with no board, the first screen says what is wrong and how to mend it', async () => {
  const rig = await startRig();
  await given(rig, 'setRelay(id: 1, state: ON)');
  const page = await openPage(rig.url);

  await rig.simulator.goAway();

  await expectText(page.getByRole('alert'), /is not answering[\s\S]*refused/);
  await expectText(relayCard(page, 'Relay 1'), 'Unknown · was on');
  const gapAbove = (element) =>
    element.getBoundingClientRect().top - element.previousElementSibling.getBoundingClientRect().bottom;
  expect(await link(page, 'How to mend it').evaluate(gapAbove)).toBeGreaterThan(0);
  await expectAccessible(page);
  await link(page, /Not answering/).click();
  await expectText(page.getByRole('main'), /Errors in a row\s+[1-9]/);
  await expectText(page.getByRole('main'), /How to mend it[\s\S]*correct it in the settings file/);
  await expectAccessible(page);

  await rig.simulator.comeBack();
  await page.goBack();
  await expectText(page.locator('header'), '1 of 8 on');
});

test('128 relays can be searched and narrowed to those that are on', async () => {
  const large = { simulator: { channels: 32 } };
  const rig = await startRig({ ...large, others: { barn: large, shed: large, yard: large } });
  await given(rig, 'setRelayLabel(id: "shed:9", label: "Éclairage")', 'setRelay(id: "shed:9", state: ON)');
  const page = await openPage(rig.url);
  const shown = () => page.getByRole('switch').count();
  await expect.poll(shown).toBe(128);

  await page.getByRole('searchbox').fill('ECLAIR shed');
  expect(await shown()).toBe(1);
  await page.getByRole('searchbox').fill('nowhere');
  await expectText(page.getByRole('main'), 'Nothing matches');
  await page.getByRole('searchbox').clear();

  await button(page, 'Only on').click();
  await relaySwitch(page, 'Éclairage').click();
  await expectSwitch(page, 'Éclairage', 'off');
  expect(await shown()).toBe(1);
  await expectAccessible(page);
});

test('the longest labels fit the narrowest phone, and markup in them stays text', async () => {
  const rig = await startRig({ simulator: { channels: 2, inputs: 1 }, demo: true });
  const markup = '<img src=x onerror=alert(1)>';
  await given(
    rig,
    `setRelayLabel(id: 1, label: "${'W'.repeat(50)}")`,
    `setRelayLabel(id: 2, label: "${markup}")`,
    `setInputLabel(id: "main:in1", label: "${'M'.repeat(50)}")`,
    'createSchedule(input: { name: "Dawn", when: { daily: { time: "06:30" } }, action: { set: { id: 2, state: ON } } })',
  );
  const page = await openPage(rig.url, { viewport: { width: 320, height: 640 }, hasTouch: true, locale: 'en-US' });

  await expectText(relayCard(page, markup), /Goes on (today|tomorrow) 6:30\sAM/);
  await expectText(page.getByRole('note'), 'This is a demo');
  await expectAccessible(page);
});

test('a card gives the time of its own step in the server’s zone, and is no taller for it', async () => {
  const { rig, save } = await startAutomation();
  const scene = await save('Scene', { name: 'Zones', steps: [step('1', 'ON', 600, 600), step('2', 'ON', 600)] });
  await save('Schedule', { when: { daily: { time: '06:30' } }, action: { runScene: scene.id } });
  const page = await openPage(rig.url, { timezoneId: 'America/Los_Angeles' });
  const heightOf = async (label) => (await relayCard(page, label).boundingBox()).height;

  await expectText(relayCard(page, 'Relay 1'), /Goes on tomorrow 0?6:30 UTC/);
  await expectText(relayCard(page, 'Relay 2'), /Goes on tomorrow 0?6:40 UTC/);
  expect(await heightOf('Relay 2')).toBe(await heightOf('Relay 3'));
});

test('a board that first answers while the app is open shows its firmware', async () => {
  const rig = await startRig();
  await rig.simulator.goAway();
  await rig.restart();
  const page = await openPage(rig.url);
  await expectText(relayCard(page, 'Relay 1'), 'Unknown');

  await rig.simulator.comeBack();

  await expectText(link(page, /Healthy/), 'Firmware v2.00');
});

test('a long press of a push button can be cut short', async () => {
  const rig = await startRig();
  await given(rig, 'configureRelay(id: 1, input: { pulseSeconds: 600 })');
  const page = await openPage(`${rig.url}/relays/main:1`);
  const sheet = page.getByRole('dialog');
  await relaySwitch(sheet, 'Relay 1').click();
  await expectText(sheet, 'Pressed');

  await button(sheet, 'Switch off').click();

  await expectSwitch(sheet, 'Relay 1', 'off');
  expect(rig.board.coils[0]).toBe(false);
});
