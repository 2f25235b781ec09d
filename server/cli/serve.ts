import { startThreadEarly } from '../store/worker/early-thread.ts';
import { createLog } from '../system/log.ts';
import { STORE_WORKER } from '../system/package.ts';
import { parseArguments } from './arguments.ts';
import { SETTINGS_OPTIONS } from './settings-options.ts';
import { stopRequested } from './signals.ts';

const COMMAND = {
  name: 'serve',
  summary: 'Run the server: the app at / and the API at /graphql. With no board, the app asks for one.',
  options: {
    ...SETTINGS_OPTIONS,
    'ready-file': {
      type: 'string',
      value: 'FILE',
      help: 'Once it listens, write its address and any sign-in code here',
    },
  },
  examples: [
    'relaydeck serve --host 0.0.0.0',
    'relaydeck serve --board 192.168.1.200',
    'relaydeck serve --board /dev/ttyUSB0 --host 0.0.0.0',
    'relaydeck serve --config relaydeck.yaml',
  ],
} as const;

export async function run(args: string[]): Promise<number> {
  const parsed = parseArguments(COMMAND, args);
  if (!parsed) return 0;
  const { 'ready-file': readyFile, ...flags } = parsed.flags;
  // Asked for first, so that a signal during the start also ends in a clean stop.
  const stop = stopRequested();
  // The store's thread loads beside the rest, so nothing is imported before it needs to be.
  const threads = startThreadEarly(STORE_WORKER);
  try {
    const [{ serverSettings }, { openServerStore }] = await Promise.all([
      import('./local-settings.ts'),
      import('./server-store.ts'),
    ]);
    const { settings, warnings } = serverSettings(flags);
    const log = createLog(settings.log);
    for (const warning of warnings) log.warn('Check the settings', { warning });
    const store = openServerStore(settings, log, threads.start);
    const { runApp } = await import('./run-app.ts');
    await runApp(settings, { store, log, readyFile }, stop);
    return 0;
  } finally {
    threads.dismiss();
  }
}
