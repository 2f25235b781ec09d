import { columns } from '../terminal.ts';
import { remoteCommand } from './command.ts';
import { coverTable, thermostatTable } from './equipment-rows.ts';
import { type Channel, channelRow, channelTable, localTime, withStaleness } from './format.ts';
import { StatusDocument } from './generated/graphql.ts';
import { findChannel } from './names.ts';
import { ask } from './server.ts';

export const run = remoteCommand(
  {
    name: 'status',
    summary:
      'Show the problems, boards, relays, inputs, sensors, blinds, doors and thermostats.\nWith a name, show only that relay, input or sensor.',
    positionals: ['[RELAY]'],
    options: {},
    examples: ['relaydeck status', 'relaydeck status pump --json'],
  },
  async ({ server, positionals: [name], show }) => {
    const status = await ask(server, StatusDocument, {});
    const inputs = status.inputs.map((input) => withStaleness(input, status.boards));
    const channels = [...status.relays, ...inputs];
    if (name !== undefined) {
      const channel = findChannel<Channel>(name, channels, status.sensors);
      return show(channel, channelTable([channel]));
    }
    const boards = status.boards.map((b) => [b.id, b.name, b.status, b.firmware ?? '', b.reason ?? '']);
    const problems = status.problems.map(({ kind, since, message }) => [kind, localTime(since), message]);
    const { status: overall, reason } = status.health;
    const tables = [
      ...(reason ? [`${overall}: ${reason}`] : []),
      ...(problems.length > 0 ? [columns([['PROBLEM', 'SINCE', 'WHAT TO KNOW'], ...problems])] : []),
      columns([['BOARD', 'NAME', 'HEALTH', 'FIRMWARE'], ...boards]),
      columns([['ID', 'LABEL', 'STATE', 'TIMER'], ...channels.map(channelRow)]),
      ...(status.sensors.length > 0
        ? [columns([['SENSOR', 'LABEL', 'VALUE'], ...status.sensors.map(channelRow)])]
        : []),
      ...(status.covers.length > 0 ? [coverTable(status.covers)] : []),
      ...(status.thermostats.length > 0 ? [thermostatTable(status.thermostats)] : []),
    ];
    show({ ...status, inputs }, tables.join('\n\n'));
  },
);
