import { formatEndpoint } from '../domain/endpoint.ts';
import { createListener } from '../http/listen.ts';
import { openBoards } from '../modbus/boards.ts';
import { systemClock } from '../system/clock.ts';
import { createLog } from '../system/log.ts';
import { parseArguments, usageError } from './arguments.ts';
import { serverSettings } from './local-settings.ts';
import { SETTINGS_OPTIONS } from './settings-options.ts';
import { columns, print, printError } from './terminal.ts';

const COMMAND = {
  name: 'check',
  summary: 'Check the settings, the profiles and the TLS files as serve would. It connects to nothing.',
  positionals: ['[FILE]'],
  options: SETTINGS_OPTIONS,
  examples: ['relaydeck check', 'relaydeck check /var/lib/relaydeck/relaydeck.yaml'],
} as const;

export async function run(args: string[]): Promise<number> {
  const parsed = parseArguments(COMMAND, args);
  if (!parsed) return 0;
  const [file] = parsed.positionals;
  if (file && parsed.flags.config) throw usageError('Name the file once: with --config or without.');
  const { settings, warnings, files } = serverSettings({ config: file, ...parsed.flags });
  for (const warning of warnings) printError(`Warning: ${warning}`);
  await openBoards(settings.boards, { clock: systemClock, log: createLog(settings.log, process.stderr) });
  await createListener(settings.tls);

  const { application, auth, boards, database, tls } = settings;
  print(`The settings${files.length > 0 ? ` in ${files.join(' and ')}` : ''} are valid.\n`);
  print(
    columns([
      ['Listens on', `${application.host}, port ${application.port}, ${tls ? 'HTTPS' : 'HTTP'}`],
      ['Sign-in', auth.mode],
      ['Time zone', application.timeZone],
      ['Database', database.path],
      ...boards.map((b) => [`Board ${b.id}`, `${formatEndpoint(b.endpoint)}, unit ${b.unit}, ${b.profile}`]),
      ...(boards.length === 0 ? [['Boards', 'None in the settings. They can be added in the app.']] : []),
    ]),
  );
  return 0;
}
