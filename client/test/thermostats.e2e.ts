import { expect, test } from 'vitest';
import { startWithThermostat } from '../../server/test/thermostats.ts';
import { button, expectAccessible, expectText, link, openPage, PHONE, relayCard } from './browser.ts';

test('an owner keeps a greenhouse warm as the guide says, and cooler by night', async () => {
  const t = await startWithThermostat(null, { simulator: { channels: 2 } });
  await t.command('setRelayLabel(id: 1, label: "Heater")');
  const page = await openPage(`${t.rig.url}/settings`, PHONE);
  await link(page, /^Thermostats/).click();
  await link(page, 'New thermostat').click();
  await page.getByLabel('Name', { exact: true }).fill('<b>Greenhouse</b>');
  await page.getByLabel('Sensor', { exact: true }).selectOption({ label: 'Temperature (shed)' });
  await page.getByLabel('Relay', { exact: true }).selectOption('main:1');
  await page.getByRole('textbox', { name: /^Target/ }).fill('12');
  await page.getByText('Heater comes on at 11.5 °C or below, and goes off at 12 °C.').waitFor();
  await expectAccessible(page);
  await button(page, 'Save and turn on').click();
  await page.getByText('Holds 12 °C').waitFor();

  await page.goto(t.rig.url);
  const tile = relayCard(page, '<b>Greenhouse</b>');
  await t.measure(11);
  await expectText(tile, /11\.0\s°C · Heating/);
  expect(await link(page, /^Heater$/).count()).toBe(0);
  await button(tile, /^Raise/).dblclick();
  await t.shows({ target: 13 });
  await expectAccessible(page);
  await page.setViewportSize({ width: 1280, height: 720 });
  expect((await tile.boundingBox()).width, 'no narrower than on a phone').toBeGreaterThan(350);
  await page.setViewportSize(PHONE.viewport);
  await t.measure(null);
  await expectText(tile, 'Sensor lost');

  await button(page, 'All off').click();
  await expectText(page.getByRole('alertdialog'), 'This turns off the thermostat <b>Greenhouse</b>');
  await button(page.getByRole('alertdialog'), /off/).click();
  await button(tile, /^Turn on/).click();
  await t.shows({ enabled: true });
  await link(tile, '<b>Greenhouse</b>').click();
  await page.getByRole('dialog').getByRole('switch').click();
  await t.shows({ enabled: false });
  await expectAccessible(page);

  await page.goto(`${t.rig.url}/schedules/new`);
  await page.getByLabel('Action', { exact: true }).selectOption({ label: 'Set a thermostat' });
  await page.getByLabel('Thermostat', { exact: true }).selectOption({ label: '<b>Greenhouse</b>' });
  await page.getByRole('textbox', { name: /^Target/ }).fill('6');
  await button(page, 'Save').click();
  await page.getByText('Set <b>Greenhouse</b> to 6 °C').waitFor();
});
