import { expect, test } from 'vitest';
import { startProofs } from '../../server/test/proofs.ts';
import { button, expectAccessible, expectText, link, openPage, PHONE, relaySwitch } from './browser.ts';
import { choose, field } from './fields.ts';

test('a proof is set up, shows on the sheet, stops its pump, and is changed and removed', async () => {
  const t = await startProofs();
  const stored = () => t.rig.control.relay('main:7').settings.proof;
  const page = await openPage(`${t.rig.url}/relays/main:7`, PHONE);
  const sheet = page.getByRole('dialog');
  await link(sheet, 'Settings').click();
  await relaySwitch(page, 'Proof of effect').click();
  expect(await field(page, 'Sensor or input').textContent()).not.toContain('Pump');
  await choose(page, 'Sensor or input', 'Power (meter)');
  await field(page, 'Value (W)').fill('500');
  await field(page, 'For at least: amount').fill('30');
  await button(page, 'Save').click();
  await expectText(page.getByRole('alert'), 'could never come in time');
  await expectAccessible(page);
  await field(page, 'For at least: amount').fill('');
  await button(page, 'Save').click();
  await expectText(sheet, /Proof of effect: Power is above 500\sW\. After 20\ssecs without that, it is switched off/);

  await link(sheet, 'Settings').click();
  await choose(page, 'Sensor or input', 'Flow');
  await button(page, 'Save').click();
  await expectText(sheet, 'Flow is on');
  expect(stored().shows).toEqual({ id: 'main:in1', state: 'ON', heldForSeconds: 0 });

  await t.on();
  await t.wait(20);
  await page.goto(`${t.rig.url}/problems`);
  await expectText(page.getByRole('main'), 'Pump had no effect');
  await link(page, 'Open Pump').click();
  await link(sheet, 'Settings').click();
  await relaySwitch(page, 'Proof of effect').click();
  await button(page, 'Save').click();
  await expect.poll(stored).toBeNull();
});
