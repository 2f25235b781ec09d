import { resolve } from 'node:path';
import { backUp } from '../store/backup.ts';
import { packagePath } from '../system/package.ts';
import { parseArguments } from './arguments.ts';
import { localSettings } from './local-settings.ts';
import { CONFIG_OPTION } from './settings-options.ts';
import { print } from './terminal.ts';

const COMMAND = {
  name: 'backup',
  summary: 'Check the database and copy it into one file. The server may be running.',
  positionals: ['FILE'],
  options: { force: { type: 'boolean', help: 'Replace FILE if it exists' }, config: CONFIG_OPTION },
  examples: ['relaydeck backup june.db', 'relaydeck backup /mnt/usb/nightly.db --force'],
} as const;

export async function run(args: string[]): Promise<number> {
  const parsed = parseArguments(COMMAND, args);
  if (!parsed) return 0;
  const { path } = localSettings(parsed.flags.config).database;
  const file = resolve(...parsed.positionals);
  backUp({ path, file, migrationsDir: packagePath('prisma', 'migrations') }, parsed.flags.force ? 'replace' : 'refuse');
  print(`Backed up ${path} to ${file}.`);
  return 0;
}
