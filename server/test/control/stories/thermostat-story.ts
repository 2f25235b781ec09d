import fc from 'fast-check';
import { Thermostats } from '../../../equipment/thermostats/thermostats.ts';
import { Sensors } from '../../../sensors/sensors.ts';
import { FAULT_KINDS } from '../../../simulator/fault-kinds.ts';
import { createThermostatStore } from '../../../store/thermostat-store.ts';
import { Signal } from '../../../util/signal.ts';
import { blankDatabase } from '../../database.ts';
import { Disk } from './server.ts';
import { channelOf, openSite } from './site.ts';

/** Both on the board with timers. The first has a pump and an interlock, and the second a rest and a longest on-time. */
const RELAYS = ['main:1', 'main:2'];
const PUMP = 'main:9';
const PARTNER = 'main:3';
const LONGEST_ON_SECONDS = 25;
const REST_SECONDS = 4;
const USER = { cause: { kind: 'USER', name: 'tester' } } as const;
const CALM_MS = 15_000;
const LOOK_MS = 500;
/** For a command on a sound line, which may wait for a poll and for its pump. */
const AT_ONCE_MS = 1500;

const of = fc.constantFrom;
const which = of(0, 1);
const act = fc.oneof(
  { weight: 6, arbitrary: fc.record({ which, value: of(10, 10, 10, 19.8, 25, null) }) },
  { weight: 4, arbitrary: fc.record({ which, enabled: of(true, true, true, false) }) },
  fc.record({ which, state: of('ON', 'OFF') }),
  fc.record({ partner: of('ON', 'OFF', 'OFF') }),
);
const acts = fc.array(act, { minLength: 1, maxLength: 3 });
const kinds: [weight: number, fields: Record<string, fc.Arbitrary<unknown>>][] = [
  [10, { acts }],
  [
    3,
    {
      acts,
      end: of('kill', 'kill', 'stop'),
      afterMs: of(3, 40, 90, 1100, 9000),
      downMs: of(0, 3000, 40_000),
      setBackMs: of(0, 0, 3_600_000),
    },
  ],
  [1, { acts, freezeMs: of(1900, 70_000) }],
  [1, { acts, diskFails: of(true) }],
  [1, { powerCut: of(true), isRough: of(true) }],
  [1, { acts, fault: fc.record({ kind: of(...FAULT_KINDS), on: of('read', 'write') }), isRough: of(true) }],
  [1, { acts, pullMs: of(500, 4500, 16_000), isRough: of(true) }],
];
const pauseMs = of(0, 30, 300, 2000, 2000, 8000, 30_000);
const step = fc.oneof(...kinds.map(([weight, fields]) => ({ weight, arbitrary: fc.record({ ...fields, pauseMs }) })));
const story = fc.record({
  framing: of('tcp', 'rtu'),
  writeDuringCountdown: of('cancels', 'keepsRunning'),
  failSafeSeconds: of(5, 12, 30),
  steps: fc.array(step, { minLength: 30, maxLength: 30 }),
});

export function thermostatStories(seed: number, count: number) {
  return fc.sample(story, { seed, numRuns: count, unbiased: true });
}

/**
 * Watches the coils themselves. One that is on always has a countdown of at most the fail-safe time, whatever has become
 * of the server. On a sound line it is off at once when its sensor is unknown, and after a confirmed OFF it stays off.
 */
export async function playThermostats(story, failSafeSeconds = story.failSafeSeconds) {
  const site = await openSite({ ...story, house: {}, yard: {} });
  const disk = new Disk(createThermostatStore(await blankDatabase()), site.clock);
  const breaches: string[] = [];
  const breach = (text: string) => breaches.push(`${text} at ${site.now} ms`);
  const values = [10, 10];
  const unknownSince = [null, null];
  const cameOnAt = [0, 0];
  let restsUntil = 0;
  /** `asked` counts the requests to turn it on, so that an OFF that one has followed promises nothing. */
  const promises = RELAYS.map(() => ({ asked: 0, staysOff: false }));
  const ids: string[] = [];
  let starts = 0;
  let soundFrom = 0;
  let thermostats: Thermostats;
  let publish = () => {};

  const look = () => {
    for (const [index, id] of RELAYS.entries()) {
      if (site.truth(id) === 'OFF') continue;
      const leftMs = site.board(id).countdownLeft(channelOf(id));
      if (!(leftMs !== null && leftMs <= story.failSafeSeconds * 1000)) breach(`${id} is on for ${leftMs} ms more`);
      if (promises[index].staysOff) breach(`${id} is on after an OFF`);
      const isLate = site.now > Math.max(unknownSince[index] ?? Infinity, soundFrom) + AT_ONCE_MS;
      if (site.isRunning && isLate) breach(`${id} is on without its sensor`);
      if (index === 1 && site.now - cameOnAt[1] > LONGEST_ON_SECONDS * 1000 + AT_ONCE_MS)
        breach(`${id} is on too long`);
    }
    if (site.truth(RELAYS[0]) === 'ON' && site.truth(PARTNER) === 'ON') breach('The interlock is breached');
  };
  site.lines.house.onTransition(({ channel, on }) => {
    if (on && channel <= RELAYS.length) {
      starts += 1;
      cameOnAt[channel - 1] = site.now;
    }
    if (channel === 2 && on && site.now < restsUntil) breach(`${RELAYS[1]} has not had its rest`);
    if (channel === 2 && !on) restsUntil = site.now + REST_SECONDS * 1000;
    site.clock.after(0, look);
  });
  const run = async (ms: number) => {
    for (let left = ms; left > 0; left -= LOOK_MS) {
      await site.clock.advance(Math.min(left, LOOK_MS));
      look();
    }
  };

  async function start() {
    await site.start(() => {});
    const { control, log, process: clock } = site;
    const numbersRead = new Signal(log);
    const specs = RELAYS.map((_, index) => ({ key: `t${index}`, name: 'Air', unit: '°C', decimals: 1 }));
    const parts = { history: { record: ({ message }) => site.note(message) }, clock, log };
    const sensors = await Sensors.load({
      control: { ...control, numbersRead, sensorsOf: (id) => (id === 'shed' ? specs : []) },
      store: { load: async () => [] },
      ...parts,
    });
    thermostats = await site.finish(Thermostats.load({ control, sensors, store: disk.storeFor(clock), ...parts }));
    publish = () =>
      numbersRead.emit({ boardId: 'shed', readings: new Map(specs.map(({ key }, at) => [key, values[at]])) });
    publish();
    control.startPumps(() => null);
    thermostats.begin({ holding: () => null, isGuard: () => false });
    soundFrom = Math.max(soundFrom, site.now);
  }

  async function give({ which, value, enabled, state, partner }) {
    if (partner) return site.control.setRelay({ id: PARTNER, state: partner }, USER);
    if (value !== undefined) {
      values[which] = value;
      unknownSince[which] = value === null ? (unknownSince[which] ?? site.now) : null;
      return publish();
    }
    const promise = promises[which];
    if (enabled) Object.assign(promise, { asked: promise.asked + 1, staysOff: false });
    const { asked } = promise;
    const isSound = !disk.fails && site.now >= soundFrom;
    const result = await (state
      ? site.control.setRelay({ id: RELAYS[which], state }, USER)
      : thermostats.set({ id: ids[which], enabled }, USER));
    if (state === 'ON' && result.ok) breach(`${RELAYS[which]} took an ON from a person`);
    const isOff = result.ok && result.value.state === 'OFF' && !enabled;
    if (isOff && isSound && !disk.fails && promise.asked === asked) promise.staysOff = true;
  }

  await start();
  await run(CALM_MS);
  const { control } = site;
  const pump = { name: 'Pump', relayId: PUMP, zoneIds: [RELAYS[0]], startAfterSeconds: 0, stopBeforeSeconds: 1 };
  const swap = { name: 'Swap', relayIds: [RELAYS[0], PARTNER], mode: 'SWITCH_OVER', deadTimeSeconds: 1 };
  await site.finish(control.savePump(null, pump, USER));
  await site.finish(control.saveInterlock(null, swap, USER));
  await site.finish(control.configureRelay(RELAYS[0], { restore: true }, USER));
  await site.finish(
    control.configureRelay(RELAYS[1], { maxOnSeconds: LONGEST_ON_SECONDS, restSeconds: REST_SECONDS }, USER),
  );
  for (const [index, relayId] of RELAYS.entries()) {
    const draft = {
      name: `Heater ${index}`,
      sensorId: `shed:t${index}`,
      relayId,
      mode: 'RAISE',
      enabled: true,
    } as const;
    const saving = thermostats.save(null, { ...draft, target: 20, hysteresis: 0.5, failSafeSeconds }, USER);
    ids.push((await site.finish(saving)).value.id);
  }

  const line = site.lines.house;
  for (const step of story.steps) {
    site.note(`step ${JSON.stringify(step)}`);
    if (step.isRough) soundFrom = Math.max(soundFrom, site.now + CALM_MS + (step.pullMs ?? 0) + step.pauseMs);
    disk.fails = site.disk.fails = step.diskFails === true;
    if (step.fault) line.inject(step.fault);
    if (step.powerCut) line.powerCut();
    if (step.pullMs) line.pullCable();
    for (const each of step.acts ?? []) void give(each);
    if (step.pullMs) {
      await run(step.pullMs);
      line.plugCable();
    }
    if (step.freezeMs) {
      await site.freeze(step.freezeMs, look);
      soundFrom = Math.max(soundFrom, site.now + CALM_MS);
    }
    if (step.end) {
      await run(step.afterMs);
      if (step.end === 'stop') thermostats.halt();
      await site.end(step.end);
      await run(step.downMs);
      site.clock.jump(-step.setBackMs);
      await start();
    }
    await run(step.pauseMs);
    line.clearFaults();
  }
  thermostats.halt();
  await site.end('stop');
  await run(story.failSafeSeconds * 1000);
  if ([...RELAYS, PUMP].some((id) => site.truth(id) === 'ON')) breach('Something has outlasted the server');
  return { breaches: [...breaches.slice(0, 1), ...site.errors], starts, trace: site.trace };
}
