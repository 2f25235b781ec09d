import { expect, onTestFinished } from 'vitest';
import { createAutomation } from '../../automation/create-automation.ts';
import { Covers } from '../../equipment/covers/covers.ts';
import { Thermostats } from '../../equipment/thermostats/thermostats.ts';
import { Sensors } from '../../sensors/sensors.ts';
import { createAutomationStore } from '../../store/automation-store.ts';
import { createControlStore } from '../../store/control-store.ts';
import { createCoverStore } from '../../store/cover-store.ts';
import { createSensorStore } from '../../store/sensor-store.ts';
import { createThermostatStore } from '../../store/thermostat-store.ts';
import { Signal } from '../../util/signal.ts';
import { Site } from '../control/stories/site.ts';
import { blankDatabase } from '../database.ts';

export const USER = { cause: { kind: 'USER', name: 'tester' } };
export const PUMP = 9;

const id = (relay: number | string) => (typeof relay === 'number' ? `main:${relay}` : relay);

/**
 * Control and automation on simulated boards, under a clock that moves only when told, so that the coils can be timed.
 * A test file that uses it must put the memory network in the place of node:net.
 */
export async function openGarden({ boardSpeed = 1 } = {}) {
  const database = await blankDatabase();
  const boardClock = {
    monotonic: () => site.clock.monotonic() * boardSpeed,
    after: (ms, callback) => site.clock.after(ms / boardSpeed, callback),
  };
  const story = { framing: 'tcp', writeDuringCountdown: 'cancels', house: { clock: boardClock }, yard: {} };
  const site = new Site(story, createControlStore(database));
  const { clock } = site;
  const events = [];
  const standingStill = ([name, method]) => [
    name,
    (...args) => {
      const work = method(...args);
      clock.standStillFor(work);
      return work;
    },
  ];
  const store = Object.fromEntries(Object.entries(createAutomationStore(database)).map(standingStill));
  const stretches = [];
  for (const [line, simulator] of Object.entries(site.lines)) {
    simulator.onTransition(({ channel, on }) => {
      const relay = line === 'house' ? channel : `shed:${channel}`;
      if (on) stretches.push({ relay, from: clock.now(), to: Number.NaN });
      else stretches.findLast((each) => each.relay === relay).to = clock.now();
    });
  }

  async function done(work) {
    const result = await site.finish(work);
    if (!result.ok) throw new Error(result.failure.message);
    return result.value;
  }

  const garden = {
    site,
    clock,
    events,
    automation: null,
    /** Each time that a coil was on, on the wall clock. */
    stretches,
    done,
    async start() {
      await site.start(() => {});
      const { control, process, log } = site;
      const history = {
        record: (event) => events.push(event),
        lastSwitch: async () => null,
      };
      const shared = { control, history, log, clock: process };
      const covers = await Covers.load({ store: createCoverStore(database), ...shared });
      const sensors = await Sensors.load({ store: createSensorStore(database), ...site.settings.relay, ...shared });
      const thermostats = await Thermostats.load({ sensors, store: createThermostatStore(database), ...shared });
      garden.automation = await site.finish(
        createAutomation({
          ...shared,
          covers,
          sensors,
          thermostats,
          powerCuts: { hasDropped: () => false, onReturn: () => () => {} },
          store,
          site: { current: () => ({ timeZone: 'UTC', location: null }), onMoved: () => () => {} },
          auth: { tokens: new Set(), tokensChanged: new Signal(log) },
          notify: () => 'noChannel',
          checkTarget: async () => true,
        }),
      );
      await clock.advance(2000);
      garden.automation.start();
    },
    pass: (seconds) => clock.advance(seconds * 1000),
    /** `zones` are pairs of a relay and its seconds. */
    async watering(name, zones, watering = {}, sceneId = null) {
      const steps = zones.map(([relay, forSeconds]) => ({
        relayId: id(relay),
        state: 'ON',
        forSeconds,
        waitSeconds: 0,
      }));
      const draft = { name, steps, watering: { soakSeconds: 0, ...watering } };
      return (await done(garden.automation.saveScene(sceneId, draft, USER))).id;
    },
    /** Once, this many seconds after the next full ten. */
    async schedule(
      sceneId,
      seconds,
      when = { once: Math.ceil(clock.now() / 10_000) * 10_000 + seconds * 1000 },
      conditions = [],
    ) {
      const input = { name: 'Schedule', enabled: true, conditions, when, action: { runScene: sceneId } };
      return (await done(garden.automation.saveSchedule(null, input, USER))).id;
    },
    pump(zones, timing = {}) {
      const draft = { name: 'Well', relayId: id(PUMP), zoneIds: zones.map(id) };
      return done(
        site.control.savePump(null, { ...draft, startAfterSeconds: 1, stopBeforeSeconds: 1, ...timing }, USER),
      );
    },
    interlock(relays, deadTimeSeconds = 0) {
      const draft = { name: 'Zones', relayIds: relays.map(id), mode: 'REFUSE', deadTimeSeconds };
      return done(site.control.saveInterlock(null, draft, USER));
    },
    configure: (relay, patch) => done(site.control.configureRelay(id(relay), patch, USER)),
    budget: (percent) => done(garden.automation.setWaterBudget(Array(12).fill(percent), USER)),
    run: (sceneId, caller = USER) => done(garden.automation.runScene(sceneId, caller)),
    skip: (sceneId, relay) => done(garden.automation.skipZone(sceneId, id(relay), USER)),
    scene: (sceneId) => garden.automation.scene(sceneId, {}),
    outcome(sceneId) {
      const { result, message } = garden.scene(sceneId).lastOutcome ?? {};
      return message ? `${result} ${message}` : result;
    },
    /** Such as "1: 0-20", in whole seconds from when the first came on. */
    story() {
      const second = (at) => Math.round((at - stretches[0].from) / 1000);
      return stretches.map(({ relay, from, to }) => `${relay}: ${second(from)}-${to ? second(to) : ''}`);
    },
  };
  onTestFinished(() => expect(site.errors).toEqual([]));
  await garden.start();
  return garden;
}
