import { expect, onTestFinished } from 'vitest';
import { parseEndpoint } from '../config/endpoint.ts';
import type { BoardSettings } from '../config/settings.ts';
import type { BoardPort, Wire } from '../control/ports.ts';
import type { Endpoint } from '../domain/endpoint.ts';
import { openBoards } from '../modbus/boards.ts';
import type { Request } from '../simulator/request.ts';
import { type Simulator, type SimulatorOptions, startSimulator } from '../simulator/simulator.ts';
import type { Clock } from '../util/clock.ts';
import { TestClock } from './clock.ts';
import { testLog } from './log.ts';

// Boards on real sockets, without control above them. Their clock stands still, so a test decides when time runs out.

export const TIMEOUT_MS = 3000;
export const POLL_MS = 250;
export const always = () => true;

export async function simulate(options: SimulatorOptions = {}) {
  const sim = await startSimulator(options);
  onTestFinished(() => sim.close());
  return sim;
}

export function boardAt(address: string, changes: Partial<BoardSettings> = {}): BoardSettings {
  const endpoint = parseEndpoint(address) as Endpoint;
  const layout = { unit: 1, profile: 'waveshare', channels: null, inputs: null, firstCoil: null };
  const times = { pollMs: POLL_MS, timeoutMs: TIMEOUT_MS, staggerMs: 0 };
  // Learning these two takes extra reads and a clock that moves.
  const linkQuirks = { gap_ms: 0, connect_delay_ms: 0 };
  return { id: 'main', name: 'Main', endpoint, source: 'boards[0]', ...layout, ...times, linkQuirks, ...changes };
}

/** The channels that are on, such as `[1, 3]`. */
export const channelsOn = (states: readonly boolean[]) => states.flatMap((on, index) => (on ? [index + 1] : []));

export type Watched = ReturnType<typeof watch>;

export function watch(port: BoardPort) {
  const heard = {
    readings: [] as number[][],
    gaps: [] as boolean[],
    inputs: [] as boolean[][],
    minPresses: [] as (number | null)[],
    /** Each report, by key. */
    numbers: [] as Record<string, number | null>[],
    statuses: [] as string[],
    /** Each change of `stale` that was announced. */
    staleness: [] as boolean[],
  };
  const timer = { inMs: () => Number.POSITIVE_INFINITY };
  const turn = <T>(job: (wire: Wire) => Promise<T>, priority: 'urgent' | 'command' = 'command') =>
    new Promise<T>((resolve) => port.takeTurn(priority, async (wire) => resolve(await job(wire))));
  return {
    port,
    ...heard,
    timer,
    turn,
    read: () => turn((wire) => wire.readCoils()),
    write: (channel: number, ...states: boolean[]) => turn((wire) => wire.writeCoils(channel, states, always)),
    healthy: () => expect.poll(() => port.health.status).toBe('HEALTHY'),
    start: () =>
      port.start({
        coilsRead(states, afterGap) {
          heard.readings.push(channelsOn(states));
          heard.gaps.push(afterGap);
        },
        inputsRead(states, minPressMs = null) {
          heard.inputs.push([...states]);
          heard.minPresses.push(minPressMs);
        },
        numbersRead: (readings) => void heard.numbers.push(Object.fromEntries(readings)),
        healthChanged() {
          heard.statuses.push(port.health.status);
          if (port.health.stale !== (heard.staleness.at(-1) ?? true)) heard.staleness.push(port.health.stale);
        },
        nextDeadlineInMs: () => timer.inMs(),
      }),
  };
}

export async function startBoards(settings: BoardSettings[], clock = new TestClock(), open = openBoards) {
  const log = testLog();
  const boards = (await open(settings, { clock, log })).map(watch);
  onTestFinished(async () => {
    const stopped = Promise.all(boards.map(({ port }) => port.stop()));
    clock.skip(TIMEOUT_MS);
    await stopped;
    expect(log.lines.filter((line) => line.level === 'error')).toEqual([]);
  });
  for (const board of boards) board.start();
  return { boards, board: boards[0], clock, log };
}

/** One simulated board that has been read, and asked for its firmware if it has one. */
export async function startWire(options: SimulatorOptions = {}, changes: Partial<BoardSettings> = {}) {
  const sim = await simulate(options);
  const started = await startBoards([boardAt(sim.url, { channels: options.channels ?? null, ...changes })]);
  await started.board.healthy();
  await started.board.turn(async () => {});
  return { sim, ...started };
}

/** Passes time in steps, each only when the bus is free, so that no exchange times out by accident. */
export async function pass(ms: number, { clock, board }: { clock: TestClock; board: Watched }, stepMs = 50) {
  const end = clock.monotonic() + ms;
  while (clock.monotonic() < end) {
    clock.skip(stepMs);
    await new Promise(setImmediate);
    await board.turn(async () => {});
  }
}

const STEP_MS = 5;
/** Loopback delivers at once, so a few turns of the event loop carry any request and its reply, on any machine. */
const TURNS_PER_STEP = 6;

/** Boards `unit1`, `unit2` and so on, on one simulated line whose latency runs on their own clock. */
export async function startLine(
  units: number[],
  options: SimulatorOptions = {},
  changes: Partial<BoardSettings> = {},
  open = openBoards,
) {
  const clock = new TestClock();
  const sim = await simulate({ units, latencyMs: 25, clock, ...options });
  const settings = units.map((unit) => boardAt(sim.url, { id: `unit${unit}`, unit, ...changes }));
  /** Passes time until `isDone`, and tells how long that took: Infinity if it was not done within `limitMs`. */
  const until = async (isDone: () => unknown, limitMs = 20_000) => {
    let turns = TURNS_PER_STEP;
    for (let ms = 0; ms <= limitMs; ms += STEP_MS) {
      for (let turn = 0; turn < turns; turn++) await new Promise(setImmediate);
      if (isDone()) return ms;
      // A step in which no timer is due has sent nothing new.
      turns = clock.isDueWithin(STEP_MS) ? TURNS_PER_STEP : 1;
      clock.skip(STEP_MS);
    }
    return Number.POSITIVE_INFINITY;
  };
  const timed = async <T>(work: Promise<T>) => {
    const ended: T[] = [];
    void work.then((result) => ended.push(result));
    return { ms: await until(() => ended.length > 0), result: ended[0] };
  };
  const run = (ms: number) => until(() => false, ms);
  return { sim, until, timed, run, ...(await startBoards(settings, clock, open)) };
}

/** Lets each request that `isLost` picks run into its timeout, once whatever the board sends for it has arrived. */
export function timeOutWhen(sim: Simulator, clock: TestClock, isLost: (request: Request) => boolean) {
  return sim.onRequest((request) => {
    if (isLost(request)) setTimeout(() => clock.skip(TIMEOUT_MS), 10);
  });
}

/** Real waits, each of which ends only after the sockets have had their turn, however loaded the machine is. */
export const patientClock: Clock = {
  now: Date.now,
  monotonic: () => 0,
  after(ms, callback) {
    let timer: NodeJS.Timeout;
    const wait = (left: number, spare: number) => {
      timer = setTimeout(() => (spare > 0 ? wait(1, spare - 1) : callback()), left);
    };
    wait(ms, 8);
    return () => clearTimeout(timer);
  },
};
