import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startApp } from '../app.ts';
import { parseSettings } from '../config/load.ts';
import type { Settings } from '../config/settings.ts';
import { startSimulator } from '../simulator/simulator.ts';
import { createLog } from '../system/log.ts';
import { parseArguments } from './arguments.ts';
import { openInBrowser } from './browser.ts';
import { demoFinger } from './demo-buttons.ts';
import { simulateGarageDoor } from './demo-covers.ts';
import { GREENHOUSE_BOARD, simulateGreenhouse } from './demo-greenhouse.ts';
import { addSamples, SAMPLE_BOARD, SAMPLE_LOCATION } from './demo-samples.ts';
import { runApp } from './run-app.ts';
import { openServerStore } from './server-store.ts';
import { LISTEN_OPTIONS } from './settings-options.ts';
import { stopRequested } from './signals.ts';

const COMMAND = {
  name: 'demo',
  summary: 'Run the app on a simulated board. It reads no settings, and keeps nothing.',
  options: { ...LISTEN_OPTIONS, 'no-open': { type: 'boolean', help: 'Do not open the browser' } },
  examples: ['relaydeck demo', 'relaydeck demo --host 0.0.0.0 --port 8080'],
} as const;

export async function run(args: string[]): Promise<number> {
  const parsed = parseArguments(COMMAND, args);
  if (!parsed) return 0;
  const { 'no-open': noOpen, ...listen } = parsed.flags;
  // SIGHUP is the terminal closing, which must not leave the database behind.
  const stop = stopRequested('SIGHUP');
  const directory = mkdtempSync(join(tmpdir(), 'relaydeck-demo-'));
  const simulator = await startSimulator({ ...SAMPLE_BOARD, keep: 1 });
  simulateGarageDoor(simulator);
  const greenhouse = await simulateGreenhouse(simulator);
  const settingsFor = (application: object): Settings =>
    parseSettings(
      {
        application: { location: SAMPLE_LOCATION, ...application },
        boards: [
          { id: 'main', name: 'Demo board', url: simulator.url, profile: 'waveshare', ...SAMPLE_BOARD },
          { ...GREENHOUSE_BOARD, url: greenhouse.url },
        ],
        rate_limit: { burst_size: 1000 },
      },
      directory,
    );
  try {
    const settings = settingsFor(listen);
    await fillDatabase(settingsFor({ port: 0 }));
    const onOpen = noOpen ? undefined : openInBrowser;
    const log = createLog(settings.log);
    const pressDemoButton = demoFinger(simulator);
    await runApp(settings, { store: openServerStore(settings, log), log, demo: true, pressDemoButton, onOpen }, stop);
  } finally {
    await Promise.all([simulator.close(), greenhouse.close()]);
    rmSync(directory, { recursive: true, force: true });
  }
  return 0;
}

/** In a server of its own, so that no visitor finds the samples half made. */
async function fillDatabase(settings: Settings): Promise<void> {
  const log = createLog({ ...settings.log, level: 'error' });
  const app = await startApp(settings, { store: openServerStore(settings, log), log });
  try {
    await app.ready;
    await addSamples(app);
  } finally {
    await app.stop();
  }
}
