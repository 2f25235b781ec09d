import { version } from '../system/package.ts';
import { didYouMean } from '../util/nearest.ts';
import { Refusal } from '../util/refusal.ts';
import { usageError } from './arguments.ts';
import { columns, print, printError } from './terminal.ts';

interface Entry {
  readonly summary: string;
  load(): Promise<{ run(args: string[]): Promise<number> }>;
}

// Each is loaded only when it is called, so that a script's command never pays for the server.
const GROUPS: Record<string, Record<string, Entry>> = {
  Run: {
    serve: { summary: 'Run the server and the app', load: () => import('./serve.ts') },
    demo: { summary: 'Try the app on a simulated board', load: () => import('./demo.ts') },
    simulate: { summary: 'Run a simulated board alone', load: () => import('./simulate.ts') },
  },
  'Set up': {
    probe: { summary: 'Find out how to talk to a board, by reading only', load: () => import('./probe.ts') },
    init: { summary: 'Probe a board and write a settings file', load: () => import('./init.ts') },
    check: { summary: 'Check the settings without starting', load: () => import('./check.ts') },
  },
  'Talk to a running server': {
    status: { summary: 'Show the problems, and the state of everything', load: () => import('./remote/status.ts') },
    on: { summary: 'Switch relays on', load: () => import('./remote/on.ts') },
    off: { summary: 'Switch relays off', load: () => import('./remote/off.ts') },
    toggle: { summary: 'Invert a relay', load: () => import('./remote/toggle.ts') },
    label: { summary: 'Rename a relay, an input or a sensor', load: () => import('./remote/label.ts') },
    scene: { summary: 'List, run or stop scenes', load: () => import('./remote/scene.ts') },
    cover: { summary: 'List or move blinds and doors', load: () => import('./remote/cover.ts') },
    thermostat: { summary: 'List or set thermostats', load: () => import('./remote/thermostat.ts') },
    watch: { summary: 'Print each change as it happens', load: () => import('./remote/watch.ts') },
    history: { summary: 'Show who switched what, and when', load: () => import('./remote/history.ts') },
    export: { summary: 'Print what is set up, as YAML', load: () => import('./remote/export.ts') },
    apply: { summary: 'Make the server match such a file', load: () => import('./remote/apply.ts') },
  },
  "Look after the server's database": {
    token: { summary: 'Make a token, also after a lock-out', load: () => import('./token.ts') },
    backup: { summary: 'Copy the database, also while the server runs', load: () => import('./backup.ts') },
    restore: { summary: 'Put a backup in place', load: () => import('./restore.ts') },
    'rename-board': {
      summary: 'Move what is stored about a board to a new id',
      load: () => import('./rename-board.ts'),
    },
  },
};
const COMMANDS = new Map(Object.values(GROUPS).flatMap((group) => Object.entries(group)));

/** Runs a command line, and gives its exit code. */
export async function runCommandLine(args: string[]): Promise<number> {
  try {
    return await dispatch(args);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    printError(error.message);
    return error.exitCode;
  }
}

async function dispatch([name, ...args]: string[]): Promise<number> {
  if (name === undefined) throw usageError(overview());
  if (name === 'help' && args[0]) return dispatch([args[0], '--help']);
  if (['help', '--help', '-h'].includes(name)) {
    print(overview());
    return 0;
  }
  if (['version', '--version', '-v'].includes(name)) {
    print(version);
    return 0;
  }
  const command = COMMANDS.get(name);
  if (!command) {
    const hint = name.startsWith('-')
      ? didYouMean(name, ['--help', '--version']) || ' The command comes before its options.'
      : didYouMean(name, COMMANDS.keys());
    throw usageError(`Unknown command "${name}".${hint}\nSee: relaydeck --help`);
  }
  return (await command.load()).run(args);
}

function overview(): string {
  const groups = Object.entries(GROUPS).map(([title, group]) => {
    const rows = Object.entries(group).map(([name, { summary }]) => [`  ${name.padEnd(12)}`, summary]);
    return `${title}:\n${columns(rows)}`;
  });
  return [
    `relaydeck ${version}: switch Modbus relays from a phone or a script`,
    'Usage: relaydeck COMMAND [options]',
    ...groups,
    'Each command has --help. To begin: relaydeck demo',
  ].join('\n\n');
}
