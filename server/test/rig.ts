import { existsSync } from 'node:fs';
import { createClient } from 'graphql-ws';
import { onTestFinished, vi } from 'vitest';
import { WebSocket } from 'ws';
import { parseSettings } from '../config/load.ts';
import { builder } from '../graphql/schema/builder.ts';
import { createSchema } from '../graphql/schema/schema.ts';
import { Service } from '../service/service.ts';
import { type Simulator, type SimulatorOptions, startSimulator } from '../simulator/simulator.ts';
import { createBackupJobs } from '../store/backup-jobs/jobs.ts';
import type { Database } from '../store/database.ts';
import type { Store } from '../store/store.ts';
import { systemClock } from '../system/clock.ts';
import type { Clock } from '../util/clock.ts';
import type { TestClock } from './clock.ts';
import { failWrites, migrationsDir, tempDatabasePath } from './database.ts';
import { freePort } from './free-port.ts';
import { postJson } from './http.ts';
import { testLog } from './log.ts';
import { openStoreInThread } from './store.ts';

// The schema holds nothing of a server, and building it is a fifth of a start. So a process's servers share one.
const schema = createSchema();

// In this thread, so that no build is needed, and loaded only by the tests that use it.
const certificateMaker = {
  makeAuthority: async (...from) => (await import('../https/certificates.ts')).makeAuthority(...from),
  makeServerKeys: async (...from) => (await import('../https/certificates.ts')).makeServerKeys(...from),
};

type Keys = Record<string, unknown>;

export interface RigOptions {
  /** Keys of the settings file, each section laid over the rig's own. */
  settings?: Record<string, unknown>;
  /** The board `main`: its simulator's options, and keys of its entry in `boards`. */
  simulator?: SimulatorOptions;
  board?: Keys;
  /** Further boards by id, each with a simulator of its own. */
  others?: Record<string, { simulator?: SimulatorOptions; board?: Keys }>;
  /** For the server and the boards' countdowns. The wire keeps real time, so a flowing TestClock may `skip`. */
  clock?: Clock;
  demo?: boolean;
}

interface As {
  token?: string;
  headers?: Record<string, string>;
}

/** The whole product in this process, on simulated boards and a real database. It is stopped after the test. */
export async function startRig(options: RigOptions = {}): Promise<Rig> {
  const rig = new Rig(options);
  onTestFinished(() => rig.close());
  await rig.open();
  return rig;
}

export class Rig {
  readonly log = testLog();
  readonly databasePath = tempDatabasePath();
  readonly simulators: Record<string, Simulator> = {};
  service: Service;
  /** Of the running server. See `openStoreInThread`. */
  store: Store;
  storeClock: TestClock;
  database: Database;
  private boards: Keys[] = [];
  private port = 0;
  private readonly sockets = [];

  constructor(private readonly options: RigOptions) {}

  get simulator() {
    return this.simulators.main;
  }

  /** The simulated board `main`. */
  get board() {
    return this.simulator.board;
  }

  get app() {
    return this.service?.app;
  }

  get url() {
    return this.app.url;
  }

  get control() {
    return this.app.control;
  }

  async open() {
    const { simulator, board, others, clock } = this.options;
    for (const [id, each] of Object.entries({ main: { simulator, board }, ...others })) {
      this.simulators[id] = await startSimulator({ clock, port: await freePort(), ...each.simulator });
      const { channels, inputs } = each.simulator ?? {};
      const size = { ...(channels && { channels }), ...(inputs && { inputs }) };
      this.boards.push({ id, url: this.simulators[id].url, profile: 'waveshare', poll_ms: 50, ...size, ...each.board });
    }
    this.port = await freePort();
    await this.start();
  }

  /** Starts the server again on the same port and database. `changes` apply to this start only. */
  async start(changes: Keys = {}, adapt = (store: Store) => store) {
    const keys: Keys = {
      application: { port: this.port, time_zone: 'UTC' },
      boards: this.boards,
      database: { path: this.databasePath },
      rate_limit: { enabled: false },
    };
    for (const [key, value] of [...Object.entries(this.options.settings ?? {}), ...Object.entries(changes)]) {
      keys[key] = value?.constructor === Object ? { ...(keys[key] as Keys), ...(value as Keys) } : value;
    }
    const { clock, demo } = this.options;
    const settings = parseSettings(keys);
    const { path } = settings.database;
    const reopenStore = async () => {
      ({
        store: this.store,
        clock: this.storeClock,
        database: this.database,
      } = await openStoreInThread(path, this.log, { blank: !existsSync(path) }));
      return adapt(this.store);
    };
    const loadBackupJobs = async () => createBackupJobs({ path, migrationsDir });
    const parts = { store: reopenStore(), reopenStore, loadBackupJobs, log: this.log };
    // Only for this start: Yoga wraps a schema's resolvers, which a test of the schema itself must not find.
    const shared = vi.spyOn(builder, 'toSchema').mockReturnValue(schema);
    const starting = Service.start(settings, { ...parts, clock, certificateMaker, wireClock: systemClock, demo });
    this.service = await starting.finally(() => shared.mockRestore());
    this.port = Number(new URL(this.app.url).port);
    await this.app.ready;
  }

  failWrites(failing: boolean) {
    return failWrites(this.database, failing);
  }

  /** Stops the server. The boards go on. */
  stop() {
    return this.service?.stop();
  }

  async restart(changes: Keys = {}) {
    await this.stop();
    await this.start(changes);
  }

  /** The response as it is. */
  post(query: string, variables?: Keys, { token, headers }: As = {}) {
    return fetch(`${this.url}/graphql`, {
      method: 'POST',
      // Without keep-alive, so that no connection of a stopped server is reused after a restart.
      headers: { 'content-type': 'application/json', connection: 'close', ...bearer(token), ...headers },
      body: JSON.stringify({ query, variables }),
    });
  }

  /** The operation's data. It throws on a GraphQL error. */
  async gql(query: string, variables?: Keys, { token, headers }: As = {}) {
    // Not by fetch, which takes more time over a request than the server does.
    const { status, json } = await postJson(
      this.url,
      '/graphql',
      { query, variables },
      { ...bearer(token), ...headers },
    );
    if (status !== 200 || json.errors) throw new Error(`HTTP ${status}: ${JSON.stringify(json?.errors ?? json)}`);
    return json.data;
  }

  /** Collects a subscription's data in `messages`, and whatever ended it in `errors`. */
  subscribe(query: string, variables?: Keys, { token }: As = {}) {
    const client = createClient({
      url: `${this.url.replace('http', 'ws')}/graphql`,
      webSocketImpl: WebSocket,
      connectionParams: bearer(token),
      retryAttempts: 0,
    });
    this.sockets.push(client);
    const feed = { messages: [], errors: [], ended: false, close: () => client.dispose() };
    client.subscribe(
      { query, variables },
      {
        next: ({ data, errors }) => (errors ? feed.errors.push(...errors) : feed.messages.push(data)),
        error: (error) => {
          feed.errors.push(error);
          feed.ended = true;
        },
        complete: () => {
          feed.ended = true;
        },
      },
    );
    return feed;
  }

  async close() {
    await Promise.allSettled(this.sockets.map((client) => client.dispose()));
    await this.stop();
    await Promise.all(Object.values(this.simulators).map((simulator) => simulator.close()));
  }
}

function bearer(token?: string) {
  return token ? { authorization: `Bearer ${token}` } : {};
}
