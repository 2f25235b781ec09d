import { BOARD_ID } from '../config/schema.ts';
import { openDatabase } from '../store/database.ts';
import { renameBoard } from '../store/rename-board.ts';
import { createLog } from '../system/log.ts';
import { packagePath } from '../system/package.ts';
import { parseArguments, usageError } from './arguments.ts';
import { localSettings } from './local-settings.ts';
import { CONFIG_OPTION } from './settings-options.ts';
import { print } from './terminal.ts';

const COMMAND = {
  name: 'rename-board',
  summary: "Move a board's labels, settings, timers, automation and history to its new id. Stop the server first.",
  positionals: ['OLD', 'NEW'],
  options: { config: CONFIG_OPTION },
  examples: ['relaydeck rename-board main garden'],
} as const;

export async function run(args: string[]): Promise<number> {
  const parsed = parseArguments(COMMAND, args);
  if (!parsed) return 0;
  const [from = '', to = ''] = parsed.positionals;
  const malformed = [from, to].find((id) => !BOARD_ID.test(id));
  if (malformed !== undefined) throw usageError(`"${malformed}" is no board's id: up to 64 letters, digits, - and _.`);
  if (from === to) throw usageError('OLD and NEW are the same.');

  const settings = localSettings(parsed.flags.config);
  const database = await openDatabase({
    path: settings.database.path,
    migrationsDir: packagePath('prisma', 'migrations'),
    log: createLog(settings.log, process.stderr),
    mode: 'alone',
  });
  try {
    const { mentions, events, isSaved } = await renameBoard(database, from, to);
    print(`Moved "${from}" to "${to}". Stored settings: ${mentions}. Events: ${events}.`);
    if (!isSaved && !settings.boards.some(({ id }) => id === to))
      print(`Now give the board the id "${to}" in the settings.`);
  } finally {
    await database.close();
  }
  return 0;
}
