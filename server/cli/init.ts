import { existsSync, writeFileSync } from 'node:fs';
import { parseSettings } from '../config/load.ts';
import { DEFAULT_FILE } from '../config/sources.ts';
import { settingsEntry } from '../modbus/probe-entry.ts';
import { Refusal } from '../util/refusal.ts';
import { parseArguments } from './arguments.ts';
import { findBoard, PROBE_OPTIONS } from './find-board.ts';
import { LISTEN_OPTIONS } from './settings-options.ts';
import { starterFile } from './starter-file.ts';
import { print } from './terminal.ts';

const COMMAND = {
  name: 'init',
  summary: 'Probe a board by reading only, and write a commented settings file for it. It never replaces a file.',
  positionals: ['[ADDRESS]'],
  options: {
    config: { type: 'string', value: 'FILE', help: `The file to write (default: ./${DEFAULT_FILE})` },
    ...PROBE_OPTIONS,
    ...LISTEN_OPTIONS,
  },
  examples: ['relaydeck init 192.168.1.200 --host 0.0.0.0', 'relaydeck init /dev/ttyUSB0 --config shed.yaml'],
} as const;

export async function run(args: string[]): Promise<number> {
  const parsed = parseArguments(COMMAND, args);
  if (!parsed) return 0;
  const { config: file = DEFAULT_FILE, host, port } = parsed.flags;
  // Before the probe, which can take a while.
  if (existsSync(file)) throw new Refusal(`${file} exists already. For an entry to add to it: relaydeck probe ADDRESS`);
  const defaults = parseSettings({ application: { host, port } }).application;

  const result = await findBoard(COMMAND.name, parsed);
  if (!result.found) throw new Refusal(`${result.reason}\nNothing was written.`);

  const boards = settingsEntry(result.board);
  try {
    // Private, since passwords may be added to it.
    writeFileSync(file, starterFile(defaults, boards), { flag: 'wx', mode: 0o600 });
  } catch (error) {
    throw new Refusal(`Cannot write ${file}: ${(error as Error).message}`);
  }
  const start = file === DEFAULT_FILE ? 'relaydeck serve' : `relaydeck serve --config ${file}`;
  print(`Wrote ${file}, with:\n\n${boards}\n\nTo start: ${start}`);
  return 0;
}
