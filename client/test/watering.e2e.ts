import { expect, test } from 'vitest';
import { startAutomation, step } from '../../server/test/automation.ts';
import { button, expectAccessible, expectText, link, openPage, PHONE, relaySwitch } from './browser.ts';
import { field, region, row } from './fields.ts';

test('the first screen shows the queue, skips a zone and stops all', async () => {
  const { rig, save, run, command, channelsOn } = await startAutomation();
  await command('setRelayLabel(id: 1, label: "Front lawn")');
  await command('setRelayLabel(id: 2, label: "Vegetable bed")');
  const watering = async (name, ...zones) =>
    (await save('Scene', { name, watering: {}, steps: zones.map((zone) => step(zone, 'ON', 600)) })).id;
  const ids = [await watering('Lawn', 1, 2), await watering('Beds', 3), await watering('Pots', 4)];
  await command('configureRelay(id: 4, input: { maxOnSeconds: 300 })');
  const page = await openPage(rig.url, PHONE);
  await expectText(region(page, 'Scenes'), /Pots\s+1 step · 5 mins/);
  await button(page, 'Run Lawn').click();
  const card = region(page, 'Watering');
  await expectText(card, /Front lawn · (9:\d\d|10:0\d) left\s+Next: Vegetable bed\s+Ends 10:2\d/);
  expect(await card.getByText(/Ends/).evaluate((line) => line.scrollWidth - line.clientWidth)).toBe(0);
  for (const id of ids.slice(1)) await run(id);
  await expectText(card, /Beds\s+Queued · 10:2\d to 10:3\d\s+Pots\s+Queued · 10:3\d/s);
  // The card gets its room only once the finger has left the tiles.
  await expect.poll(() => page.locator('.home-notices').getAttribute('style')).toBe('');
  await expectAccessible(page);

  await button(card, 'Skip Front lawn').click();
  await expect.poll(channelsOn).toEqual([2]);
  await expectText(card, /Vegetable bed · .* left\s+Last zone\s+Ends 10:1\d/);
  await button(card, 'Take Beds out of the queue').click();
  await expectText(card, /Pots\s+Queued · 10:1\d/);
  await button(card, 'Stop all').click();
  await card.waitFor({ state: 'detached' });
  expect(channelsOn()).toEqual([]);
});

test('a scene is made a watering with cycles, and the week follows the queue and the budget', async () => {
  const { rig, ask, save, command } = await startAutomation();
  const steps = [step(7, 'ON'), step(1, 'ON', null, 720), step(1, 'OFF'), step(2, 'ON', 180, 180), step(7, 'OFF')];
  const slope = await save('Scene', { name: 'Slope', steps });
  const beds = await save('Scene', { name: 'Beds', watering: {}, steps: [step(3, 'ON', 600)] });
  await command('createPump(input: { name: "Well", relayId: 7, zoneIds: [4] })');
  for (const { id, name } of [slope, beds]) {
    await save('Schedule', { name, when: { daily: { time: '06:00' } }, action: { runScene: id } });
  }
  const page = await openPage(`${rig.url}/scenes/${slope.id}`, PHONE);
  await relaySwitch(page, 'This is a watering').click();
  await field(page, 'Longest cycle: amount').fill('5');
  await field(page, 'Soak between cycles: amount').fill('10');
  await expectText(page.getByRole('main'), /were taken out.*The whole scene takes 32 mins/s);
  await expectAccessible(page);
  await button(page, 'Save').click();

  await link(page, 'Water budget').click();
  await field(page, 'June').fill('50');
  await field(page, 'July').fill('150');
  await expectAccessible(page);
  await button(page, 'Save').click();
  await expectText(row(page, 'Slope'), '2 steps · 16 mins');
  expect((await ask('{ waterBudget { percentByMonth } }')).percentByMonth.slice(4, 8)).toEqual([100, 50, 150, 100]);

  await link(page, 'Schedules').click();
  await expectText(row(page, 'Beds'), /Next: .*0?6:16/);
  await link(page, 'The week ahead').click();
  await expectText(
    region(page, 'Tomorrow'),
    /0?6:00\s+Slope.*Until 0?6:16 · 50% budget\s+0?6:16\s+Beds.*Until 0?6:21 · queued from 0?6:00/s,
  );
});
