import { startSimulator } from '../../server/simulator/simulator.ts';
import { type Owner, untilCoils } from './owner.ts';

/** docs/watering.md, and the steps of docs/pumps.md */
export async function waterGarden(owner: Owner): Promise<void> {
  const board = await startSimulator({ framing: 'rtu' });
  const zones = ['Front lawn', 'Back lawn', 'Vegetables'];
  try {
    await owner.setUp(board, 'Garden', [...zones, 'Pump']);
    await owner.tap('Settings', 'Pumps', 'New pump');
    await owner.choose('The pump’s relay', 'Pump');
    await owner.tap(...zones, 'Save');
    await owner.see(/follows Front lawn/);

    await owner.tap('Automation', 'Water zones in turn');
    await owner.type('Name', 'Morning watering');
    await owner.tap(...zones);
    await owner.see('Step by step');
    await owner.photograph('Each is on for');
    await owner.type('Longest cycle: amount', '5');
    await owner.see('Soak between cycles');
    await owner.type('Longest cycle: amount', '');
    await owner.tap('Save and choose times');
    await owner.see('Next runs');
    await owner.tap('Save');
    await owner.photograph('Rain delay');
    await owner.tap('Water budget');
    await owner.see('July');

    await owner.tap('Relays');
    await owner.page.getByRole('button', { name: 'Morning watering' }).click();
    await untilCoils(board, [1, 4]);
    await owner.see('On · follows its zones');
    // The card unfolds only once the screen has been left alone, so that no tile moves under a finger.
    await owner.page.getByRole('button', { name: 'Stop all' }).click({ trial: true });
    await owner.page.evaluate('scrollTo(0, 0)');
    await owner.photograph('Stop all');
    await owner.tap('Skip');
    await untilCoils(board, [2, 4]);
    await owner.tap('Stop all');
    await untilCoils(board, []);
  } finally {
    await board.close();
  }
}
