import { startSimulator } from '../../server/simulator/simulator.ts';
import { type Owner, untilCoils } from './owner.ts';

/** docs/thermostats.md, and the steps of docs/sensors.md */
export async function warmGreenhouse(owner: Owner): Promise<void> {
  const line = await startSimulator({ framing: 'rtu', units: [1, { unit: 2, model: 'xy-md02' }] });
  try {
    line.unit(2).setSensor('temperature', 9.4);
    await owner.setUp(line, 'Greenhouse', ['Heater']);
    await owner.tap('Settings', 'Sensors', 'Add a sensor device');
    await owner.type('Unit', '2');
    await owner.tap('Find the board', 'Add the board');
    await owner.see('Temperature');

    await owner.tap('Settings', 'Thermostats', 'New thermostat');
    await owner.type('Name', 'Greenhouse');
    await owner.choose('Sensor', 'Temperature (Sensor)');
    await owner.choose('Relay', 'Heater');
    await owner.type('Target (°C)', '12');
    await owner.photograph(/Heater comes on at 11.5\s°C or below, and goes off at 12\s°C/);
    await owner.tap('Save and turn on');
    await untilCoils(line, [1]);
    await owner.tap('Relays');
    await owner.see('Heating');
    await owner.photograph('Humidity');
    await owner.page.getByRole('link', { name: 'Greenhouse', exact: true }).first().click();
    await owner.photograph('comes on at');
    await owner.page.keyboard.press('Escape');
    line.unit(2).setSensor('temperature', 12.1);
    await untilCoils(line, []);

    await owner.tap('Automation', 'New schedule');
    await owner.type('Time', '22:00');
    await owner.choose('Action', 'Set a thermostat');
    await owner.choose('Thermostat', 'Greenhouse');
    await owner.choose('What it does', 'Set its target');
    await owner.type('Target (°C)', '6');
    await owner.tap('Save');
    await owner.see('The week ahead');
  } finally {
    await line.close();
  }
}
