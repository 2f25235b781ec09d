import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseSettings } from '../../server/config/load.ts';
import { startSimulator } from '../../server/simulator/simulator.ts';
import { copyDatabase } from '../../server/store/copy.ts';
import { startService } from '../bench/service.ts';
import { clock } from './clock.ts';

const APPLICATION = { time_zone: 'Europe/Paris', location: { latitude: 48.85, longitude: 2.35 } };
const BOARD = { channels: 16, inputs: 2 };
const THERMOMETER = { simulator: { model: 'xy-md02' }, board: { profile: 'xy-md02' } } as const;
/** For the blind to reach its end, and the scene to finish. */
const RUNS_MS = 6000;

type Answers = Record<string, Record<string, string>>;

const read = (name: string): string => readFileSync(new URL(name, import.meta.url), 'utf8');

/** Writes `database.sqlite`, with what no export holds: timers, secrets and history. `contents.json` says what it held. */
export async function keepUsedDatabase(path: string, folder: string): Promise<void> {
  const [main, cellar] = [await startSimulator(BOARD), await startSimulator(THERMOMETER.simulator)];
  const service = await startService(
    parseSettings({
      application: { ...APPLICATION, port: 0 },
      boards: [
        { id: 'main', url: main.url, profile: 'waveshare', ...BOARD },
        { id: 'cellar', url: cellar.url, ...THERMOMETER.board },
      ],
      database: { path },
    }),
    clock,
  );
  const { url } = service.app;
  const [operations, query] = [read('operations.graphql'), read('everything.graphql')];
  const things = await ask(url, operations, 'Things');
  const ids = { scene: things.scene?.id, blind: things.blind?.id, short: things.short?.id };
  const { link } = await ask(url, operations, 'Automation', ids);
  await sleep(RUNS_MS);
  const answer = await ask(url, query);
  await service.stop();

  const contents = {
    now: clock.now(),
    application: APPLICATION,
    ...BOARD,
    others: { cellar: THERMOMETER },
    coils: main.board.coils,
    guestSecret: things.guest?.secret,
    linkPath: new URL(link?.url ?? '').pathname,
    query,
    answer,
  };
  copyDatabase(path, join(folder, 'database.sqlite'));
  writeFileSync(join(folder, 'contents.json'), `${JSON.stringify(contents, null, 2)}\n`);
  await Promise.all([main.close(), cellar.close()]);
}

async function ask(url: string, query: string, operationName?: string, variables?: object): Promise<Answers> {
  const body = JSON.stringify({ query, operationName, variables });
  const response = await fetch(`${url}/graphql`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body,
  });
  const text = await response.text();
  if (/"(errors|failure)":/.test(text)) throw new Error(text);
  return (JSON.parse(text) as { data: Answers }).data;
}
