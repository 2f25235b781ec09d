import { usageError } from '../arguments.ts';
import { columns } from '../terminal.ts';
import { remoteCommand } from './command.ts';
import { thermostatRow, thermostatTable } from './equipment-rows.ts';
import { failure, succeeded } from './failure.ts';
import { SetThermostatDocument, ThermostatNamesDocument, ThermostatsDocument } from './generated/graphql.ts';
import { findByName } from './names.ts';
import { ask } from './server.ts';

export const run = remoteCommand(
  {
    name: 'thermostat',
    summary: "Turn a thermostat on or off, or set its target in its sensor's unit. With less, show them.",
    positionals: ['[THERMOSTAT]', '[on|off]'],
    options: { target: { type: 'string', value: 'NUMBER', help: 'The new target. Alone, it does not turn it on' } },
    examples: [
      'relaydeck thermostat',
      'relaydeck thermostat Greenhouse on --target 8',
      'relaydeck thermostat Freezer --target=-18',
    ],
  },
  async ({ server, flags, positionals: [name, word], show }) => {
    const change = { enabled: parseWord(word), target: parseTarget(flags.target) };
    if (change.enabled === null && change.target === null) {
      const { thermostats } = await ask(server, ThermostatsDocument, {});
      const one = name === undefined ? null : findByName(name, thermostats, 'thermostat');
      if (one) return show(one, columns([thermostatRow(one)]));
      return show(thermostats, thermostats.length > 0 ? thermostatTable(thermostats) : 'There are no thermostats yet.');
    }
    if (name === undefined)
      throw usageError('Name the thermostat, such as: relaydeck thermostat Greenhouse --target 8');
    const { thermostats } = await ask(server, ThermostatNamesDocument, {});
    const { id } = findByName(name, thermostats, 'thermostat');
    const { result } = await ask(server, SetThermostatDocument, { id, ...change });
    const thermostat = succeeded(result, 'Thermostat');
    if (change.enabled === false && thermostat.state !== 'OFF') {
      throw failure('DeviceTimeout', `${thermostat.name} is turned off, but its relay is not confirmed off.`);
    }
    show(thermostat, columns([thermostatRow(thermostat)]));
  },
);

function parseWord(word: string | undefined): boolean | null {
  if (word === undefined) return null;
  if (/^(on|off)$/i.test(word)) return word.toLowerCase() === 'on';
  throw usageError(`"${word}" is neither on nor off. A target is given as --target 18.5.`);
}

function parseTarget(text: string | undefined): number | null {
  if (text === undefined) return null;
  if (/^-?\d+(\.\d+)?$/.test(text)) return Number(text);
  throw usageError(`--target takes a number such as 18.5, and "${text}" is none.`);
}
