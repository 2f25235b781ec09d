import { resolve } from 'node:path';
import { restore } from '../store/backup.ts';
import { packagePath } from '../system/package.ts';
import { parseArguments } from './arguments.ts';
import { localSettings } from './local-settings.ts';
import { CONFIG_OPTION } from './settings-options.ts';
import { print } from './terminal.ts';

const COMMAND = {
  name: 'restore',
  summary: 'Check a backup and put it in place of the database, which is kept beside it. Stop the server first.',
  positionals: ['FILE'],
  options: { config: CONFIG_OPTION },
  examples: ['relaydeck restore june.db'],
} as const;

export async function run(args: string[]): Promise<number> {
  const parsed = parseArguments(COMMAND, args);
  if (!parsed) return 0;
  const { path } = localSettings(parsed.flags.config).database;
  const file = resolve(...parsed.positionals);
  const kept = restore({ path, file, migrationsDir: packagePath('prisma', 'migrations') }, Date.now());
  print(`Restored ${file} to ${path}.`);
  if (kept) print(`The database that was there is kept as ${kept}.`);
  else print('There was no database there. If the server keeps its own elsewhere, restore again with its --config.');
  print('Tokens are as they were at the time of the backup. To see them: relaydeck token list');
  return 0;
}
