import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../../../server/system/package.ts';
import type { Board } from '../board.ts';
import type { Device } from '../house.ts';
import type { Contender } from './contender.ts';

const SET_RELAY = `mutation ($id: ID!, $state: SwitchState!) {
  setRelay(id: $id, state: $state) { __typename ... on Relay { id state } ... on Error { message } }
}`;

export const relayId = (channel: number): string => `main:${channel}`;

export interface Site {
  readonly moreBoards?: readonly Board[];
  readonly devices?: readonly Device[];
  /** Default: waveshare. */
  readonly profile?: string;
  /** Unit addresses on the first board's bus that never answer. */
  readonly deadUnits?: readonly number[];
  readonly timeZone?: string;
  /** Makes the database that it starts with. */
  fill?(databasePath: string): Promise<void>;
}

/** The built bin with its default settings, but for the rate limit. */
export function relaydeck(name = 'relaydeck', site: Site = {}): Contender {
  const { moreBoards = [], devices = [], profile = 'waveshare', deadUnits = [], timeZone, fill } = site;
  return {
    name,
    async prepare(folder, port, board): Promise<string[]> {
      const boards = [board, ...moreBoards].map(({ port, channels, inputs }, index) => ({
        id: index === 0 ? 'main' : `board${index}`,
        url: `tcp://127.0.0.1:${port}`,
        profile,
        channels,
        ...(inputs > 0 && { inputs }),
      }));
      const dead = deadUnits.map((unit) => ({ ...boards[0], id: `dead${unit}`, unit }));
      const settings = {
        application: { port, time_zone: timeZone },
        boards: [...boards, ...dead, ...devices],
        rate_limit: { enabled: false },
      };
      writeFileSync(join(folder, 'relaydeck.yaml'), JSON.stringify(settings));
      await fill?.(join(folder, 'relaydeck.db'));
      return [packagePath('dist', 'server', 'main.js'), 'serve'];
    },
    path: '/graphql',
    command: (channel, on) => ({ query: SET_RELAY, variables: { id: relayId(channel), state: on ? 'ON' : 'OFF' } }),
    confirmed(answer): boolean | undefined {
      const state = (answer as { data?: { setRelay: { state?: string } } }).data?.setRelay.state;
      return state === 'ON' || state === 'OFF' ? state === 'ON' : undefined;
    },
  };
}
