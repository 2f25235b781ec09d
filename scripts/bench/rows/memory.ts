import { setTimeout as sleep } from 'node:timers/promises';
import { startBoard } from '../board.ts';
import { comparison } from '../contenders/all.ts';
import type { Contender } from '../contenders/contender.ts';
import { floor } from '../contenders/floor.ts';
import { nodeRedWithDashboard } from '../contenders/node-red.ts';
import { relaydeck, relayId } from '../contenders/relaydeck.ts';
import { burst } from '../load.ts';
import { type Line, under } from '../report.ts';
import { Server } from '../server.ts';
import { alternate } from '../statistics.ts';
import { residentMiB } from '../usage.ts';
import type { Row } from './row.ts';

/** Long enough for V8 to give back what a start left behind. */
const SETTLE_MS = 20_000;
const BY_HAND = [relaydeck(), nodeRedWithDashboard, floor];
/** What the systemd unit and the Docker image set. The others get it too, since it could help them as much. */
const SERVICE_ENV = { MALLOC_MMAP_THRESHOLD_: '131072' };
const AS_SERVICE = BY_HAND.map((each) => ({ ...each, env: { ...each.env, ...SERVICE_ENV } }));

export const memory = memoryOf('Resident memory, started by hand', BY_HAND);
export const serviceMemory = memoryOf('Resident memory, as a service', AS_SERVICE);

function memoryOf(title: string, contenders: readonly Contender[]): Row {
  return {
    title,
    async measure(stage, size): Promise<Line[]> {
      const servers = await Server.launchAll(stage, contenders, await startBoard(stage));
      const compare = (when: string, values: number[]): Line[] =>
        comparison(values, 'MiB', { nodeRed: under(1) }, contenders).map((line) => ({
          ...line,
          name: `${when}: ${line.name}`,
        }));

      await sleep(size(SETTLE_MS));
      const idle = servers.map(({ pid }) => residentMiB(pid));
      const afterEachRound = await alternate(servers, size(10), async (server) => {
        await burst(server, 8, 64);
        return residentMiB(server.pid);
      });
      const loaded = afterEachRound.map((values) => values.at(-1) ?? Number.NaN);

      // relaydeck loads Prisma for an edit, and must give that memory back.
      const [ours] = servers as [Server];
      const began = performance.now();
      await ours.mutate(`setRelayLabel(id: "${relayId(1)}", label: "Pump")`);
      const firstEdit = { name: "relaydeck's first edit", value: performance.now() - began, unit: 'ms' };
      await sleep(size(SETTLE_MS));
      const edited = servers.map(({ pid }) => residentMiB(pid));
      return [
        ...compare('Idle', idle),
        ...compare('After load', loaded),
        ...compare('At rest after an edit', edited),
        firstEdit,
      ];
    },
  };
}
