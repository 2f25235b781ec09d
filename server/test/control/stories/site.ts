import { parseSettings } from '../../../config/load.ts';
import { Simulator } from '../../../simulator/simulator.ts';
import { createControlStore } from '../../../store/control-store.ts';
import { TestClock } from '../../clock.ts';
import { blankDatabase } from '../../database.ts';
import { routes } from './memory-network.ts';
import { createServer, Disk, ProcessClock } from './server.ts';
import { INPUTS, INVERTED, LINE_OF } from './story.ts';

const LATENCY_MS = 23;
export const TIMEOUT_MS = 3000;
export const POLL_MS = 250;
const UNIT_OF = { main: 1, shed: 1, barn: 2 };

export const boardOf = (id: string) => (id.includes(':') ? id.slice(0, id.indexOf(':')) : id);
export const channelOf = (id: string) => Number(/\d+$/.exec(id)[0]);
export const lineOf = (id: string) => LINE_OF[boardOf(id)];
export const boardAt = (line: string, unit: number) =>
  Object.keys(LINE_OF).find((id) => LINE_OF[id] === line && UNIT_OF[id] === unit);

export async function openSite(story) {
  const database = await blankDatabase();
  return new Site(story, createControlStore(database));
}

/** The boards, the disk and the server, all on one clock that moves only when it is told to. */
export class Site {
  readonly clock = new TestClock();
  /** What the server logged as an error, but for its complaints about a disk that does fail. */
  readonly errors: string[] = [];
  readonly log = {
    debugEnabled: false,
    debug() {},
    info: (message, fields) => this.note(`log: ${message} ${JSON.stringify(fields)}`),
    warn: (message, fields) => this.log.info(message, fields),
    error: (message, fields) => {
      this.log.info(message, fields);
      if (!this.disk.fails || fields?.error instanceof Error) this.errors.push(`${message} ${fields?.error?.stack}`);
    },
  };
  readonly lines: Record<string, Simulator>;
  readonly disk: Disk;
  readonly settings;
  /** All that the boards saw and the callers heard, with its time. */
  readonly trace: string[] = [];
  /** When each frame last left the server. */
  readonly sentAt = new Map<string, number>();
  process: ProcessClock;
  control;
  /** Whether the server is neither down nor frozen. */
  isRunning = false;

  constructor({ framing, writeDuringCountdown, house, yard }, store) {
    const common = { framing, clock: this.clock, latencyMs: LATENCY_MS, keep: 0 };
    this.lines = {
      house: new Simulator({ ...common, ...house, port: 1, channels: 16, inputs: INPUTS, writeDuringCountdown }),
      yard: new Simulator({ ...common, ...yard, port: 2, model: 'generic', units: [1, 2] }),
    };
    const main = {
      profile: house.reversedCoilBytes ? 'waveshare-reversed' : 'waveshare',
      channels: 16,
      inputs: INPUTS,
    };
    const boards = Object.keys(LINE_OF).map((id) => ({
      id,
      url: this.lines[LINE_OF[id]].url,
      unit: UNIT_OF[id],
      poll_ms: POLL_MS,
      timeout_secs: TIMEOUT_MS / 1000,
      ...(id === 'main' ? main : { profile: 'generic' }),
    }));
    this.settings = parseSettings({ boards });
    this.disk = new Disk(store, this.clock);
    for (const [name, simulator] of Object.entries(this.lines)) {
      simulator.onRequest(({ bytes, connection, fault }) =>
        this.note(`${name} #${connection} got ${bytes.toString('hex')} ${fault ?? ''}`),
      );
      simulator.onTransition(({ unit, channel, on, by }) =>
        this.note(`${boardAt(name, unit)}:${channel} coil ${on ? 'on' : 'off'} by ${by}`),
      );
    }
  }

  get now() {
    return this.clock.monotonic();
  }

  note(text: string) {
    this.trace.push(`${this.now} ${text}`);
  }

  /** The simulated board of this relay, input or board. */
  board(id: string) {
    return this.lines[lineOf(id)].unit(UNIT_OF[boardOf(id)]);
  }

  /** What the relay really is. */
  truth(id: string) {
    return this.board(id).coils[channelOf(id) - 1] !== (id === INVERTED) ? 'ON' : 'OFF';
  }

  /** Passes time until the work has ended. */
  async finish(work: Promise<unknown>, withinMs = 60_000) {
    let ended = false;
    const done = work.finally(() => (ended = true));
    done.catch(() => {});
    for (const end = this.now + withinMs; !ended; await this.clock.advance(10)) {
      if (this.now >= end) throw new Error(`Still waiting at ${this.now} ms, after ${withinMs} ms`);
    }
    return done;
  }

  /** `listen` gets the new control before it connects. */
  async start(listen: (control) => void) {
    const { settings, log, clock } = this;
    this.process = new ProcessClock(clock);
    const onSend = (bytes) => this.sentAt.set(bytes.toString('hex'), this.now);
    for (const simulator of Object.values(this.lines)) {
      routes.set(simulator.port, { simulator, clock, clientClock: this.process, onSend });
    }
    const store = this.disk.storeFor(this.process);
    this.control = await this.finish(createServer({ settings, store, clock: this.process, log }));
    listen(this.control);
    this.isRunning = true;
    this.control.start().catch((error) => log.error('The start failed', { error }));
  }

  async end(how: 'stop' | 'kill') {
    this.isRunning = false;
    if (how === 'stop') await this.finish(this.control.stop());
    this.process.isKilled = true;
  }

  /** `beforeThaw` is called at the last moment of it. */
  async freeze(ms: number, beforeThaw: () => void) {
    this.isRunning = false;
    this.process.freeze();
    await this.clock.advance(ms);
    beforeThaw();
    this.process.thaw();
    await this.clock.advance(0);
    this.isRunning = true;
  }
}
