import { execFileSync } from 'node:child_process';
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { MAX_WAITING_COMMANDS } from '../../server/control/queue/waiting-commands.ts';
import { packagePath } from '../../server/system/package.ts';
import type { Board } from './board.ts';
import type { Contender } from './contenders/contender.ts';
import { relaydeck, relayId, type Site } from './contenders/relaydeck.ts';
import type { Loads } from './helpers/loads.ts';
import { startHelper } from './helpers/remote.ts';
import { fillHistory, YEAR_MS } from './rows/history.ts';
import { Server } from './server.ts';
import type { Stage } from './stage.ts';

/** The relays that a load may use. */
export const BUSY_CHANNELS = 8;
const HISTORY_EVENTS = 200_000;

/** A server, and what makes life hard for it between `begin` and `end`. */
export interface Loaded {
  readonly server: Server;
  begin(): Promise<unknown>;
  end(): Promise<unknown>;
}

export type Load = (stage: Stage, board: Board) => Promise<Loaded>;

/** Its board has no timers, so the server has to end each run itself. */
const ours = (site: Site = {}): Contender => relaydeck('relaydeck', { profile: 'generic', ...site });

export async function fullQueue(stage: Stage, board: Board, contender = ours()): Promise<Loaded> {
  const server = await Server.launch(stage, contender, board);
  const loads = startHelper<Loads>(stage, 'loads.ts');
  // Every other channel, so that no two can share a write.
  const ons = Array.from({ length: MAX_WAITING_COMMANDS }, (_, index) =>
    contender.command(((2 * index) % BUSY_CHANNELS) + 1, true),
  );
  return { server, begin: () => loads('post', server.port, contender.path, ons), end: () => loads('stop') };
}

export const stalledDisk: Load = async (stage, board) => {
  const folder = stage.folder();
  const [library, stall, count] = ['slow.so', 'stall', 'count'].map((name) => join(folder, name)) as [
    string,
    string,
    string,
  ];
  execFileSync('cc', ['-shared', '-fPIC', '-w', '-o', library, packagePath('server', 'test', 'e2e', 'slow-fsync.c')]);
  const server = await Server.launch(stage, { ...ours(), env: { LD_PRELOAD: library, SLOW_DISK: folder } }, board);
  const rename = (): Promise<unknown> => server.mutate(`setRelayLabel(id: "${relayId(1)}", label: "${Date.now()}")`);
  let stuckEdit: Promise<unknown> | undefined;
  return {
    server,
    async begin(): Promise<void> {
      writeFileSync(stall, '');
      rmSync(count);
      stuckEdit = rename().catch(() => {});
      while (!existsSync(count)) await sleep(10);
    },
    async end(): Promise<void> {
      rmSync(stall);
      await stuckEdit;
      await rename();
    },
  };
};

export const scenesAndApps: Load = async (stage, board) => {
  const server = await Server.launch(stage, ours(), board);
  const steps = Array.from({ length: 200 }, (_, index) => {
    const state = Math.floor(index / BUSY_CHANNELS) % 2 ? 'OFF' : 'ON';
    return { relayId: relayId((index % BUSY_CHANNELS) + 1), state, waitSeconds: 1 };
  });
  const query = 'mutation ($input: SceneInput!) { createScene(input: $input) { __typename } }';
  for (let index = 0; index < 200; index++) {
    const answer = JSON.stringify(
      await server.post({ query, variables: { input: { name: `Scene ${index}`, steps } } }),
    );
    if (!answer.includes('"Scene"')) throw new Error(`A scene was refused: ${answer}`);
  }
  const loads = startHelper<Loads>(stage, 'loads.ts');
  return { server, begin: () => loads('connectApps', server.port, 20), end: () => loads('stop') };
};

export const stalledDownloads: Load = async (stage, board) => {
  const server = await launchWithHistory(stage, board);
  const loads = startHelper<Loads>(stage, 'loads.ts');
  return { server, begin: () => loads('stallDownloads', server.port, '/history.csv', 50), end: () => loads('stop') };
};

export const reportAndBackup: Load = async (stage, board) => {
  const server = await launchWithHistory(stage, board);
  const loads = startHelper<Loads>(stage, 'loads.ts');
  const since = new Date(Date.now() - YEAR_MS).toISOString();
  const query = `{ usage(since: "${since}", by: MONTH) { relayId from onSeconds unknownSeconds starts } }`;
  return {
    server,
    async begin(): Promise<void> {
      await loads('post', server.port, '/graphql', [{ query }]);
      await loads('download', server.port, '/backups/download');
    },
    end: () => loads('stop'),
  };
};

export const deadUnits: Load = async (stage, board) => {
  const nothing = async (): Promise<void> => {};
  return { server: await Server.launch(stage, ours({ deadUnits: [2, 3, 4] }), board), begin: nothing, end: nothing };
};

function launchWithHistory(stage: Stage, board: Board): Promise<Server> {
  return Server.launch(stage, ours({ fill: (path) => fillHistory(path, HISTORY_EVENTS) }), board);
}
