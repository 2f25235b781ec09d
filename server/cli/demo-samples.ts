import type { App } from '../app.ts';
import type { Failure, Result } from '../domain/failures.ts';
import type { Caller } from '../domain/relay.ts';
import type { RelaySettingsPatch } from '../domain/relay-settings.ts';
import { addSampleCovers } from './demo-covers.ts';
import { GREENHOUSE_BOARD, GREENHOUSE_THERMOSTAT, HEATER } from './demo-greenhouse.ts';

const [PUMP, LAWN, VEGETABLES, PORCH, FOUNTAIN, ROUTER, BLIND_UP, BLIND_DOWN, GARAGE] = [
  'main:1',
  'main:2',
  'main:3',
  'main:4',
  'main:5',
  'main:6',
  'main:7',
  'main:8',
  'main:9',
] as const;
const TANK_EMPTY = 'main:in1';
const WALL_BUTTON = 'main:in3';

const RELAYS: readonly [id: string, label: string, settings: RelaySettingsPatch][] = [
  [PUMP, 'Pump', { group: 'Garden', icon: 'pump' }],
  [LAWN, 'Lawn', { group: 'Garden', icon: 'water' }],
  [VEGETABLES, 'Vegetable bed', { group: 'Garden', icon: 'plant' }],
  [PORCH, 'Porch light', { group: 'House', icon: 'light' }],
  [FOUNTAIN, 'Fountain', { group: 'Garden', icon: 'pond' }],
  [ROUTER, 'Router', { group: 'House', icon: 'router', protected: true }],
  [BLIND_UP, 'Blind up', { group: 'House', icon: 'blinds' }],
  [BLIND_DOWN, 'Blind down', { group: 'House', icon: 'blinds' }],
  [GARAGE, 'Garage button', { group: 'House', icon: 'garage' }],
  [HEATER, 'Heater', { group: 'Garden', icon: 'heater' }],
];

export const SAMPLE_BOARD = { channels: RELAYS.length, inputs: 3 };
/** Greenwich, so that schedules can follow the sun. */
export const SAMPLE_LOCATION = { latitude: 51.48, longitude: 0 };

const caller: Caller = { cause: { kind: 'USER', name: 'Demo' } };

/** A house and a garden, with one of each thing that the app can show. */
export async function addSamples(app: App): Promise<void> {
  await nameRelays(app);
  await addSampleCovers(app, caller, done);
  await addGreenhouse(app);
  await addGarden(app);
  await addWallButton(app);
  for (const id of [PORCH, ROUTER]) await done(app.control.setRelay({ id, state: 'ON' }, caller));
}

async function nameRelays({ control }: App): Promise<void> {
  for (const [id, label, settings] of RELAYS) {
    await done(control.setRelayLabel(id, label, caller));
    await done(control.configureRelay(id, settings, caller));
  }
  await done(control.setInputLabel(TANK_EMPTY, 'Tank empty', caller));
}

async function addGarden({ control, automation }: App): Promise<void> {
  const pump = { name: 'Pump', relayId: PUMP, zoneIds: [LAWN, VEGETABLES], startAfterSeconds: 1, stopBeforeSeconds: 1 };
  await done(control.savePump(null, pump, caller));

  const steps = [
    { relayId: LAWN, state: 'ON', forSeconds: 15, waitSeconds: 15 },
    { relayId: VEGETABLES, state: 'ON', forSeconds: 15, waitSeconds: 0 },
  ] as const;
  const garden = { name: 'Water the garden', steps, watering: { soakSeconds: 0 } };
  const watering = await done(automation.saveScene(null, garden, caller));

  const mornings = {
    name: 'Morning watering',
    when: { daily: { time: '06:30', weekdays: ['MONDAY', 'WEDNESDAY', 'FRIDAY'] } },
    action: { runScene: watering.id },
    enabled: true,
  } as const;
  await done(automation.saveSchedule(null, mornings, caller));

  const dryRunGuard = {
    name: 'Stop the pump when the tank is empty',
    trigger: { becomes: { id: TANK_EMPTY, state: 'ON', heldForSeconds: 5 } },
    conditions: [],
    action: { set: { id: PUMP, state: 'OFF' } },
    enabled: true,
  } as const;
  await done(automation.saveRule(null, dryRunGuard, caller));
}

async function addGreenhouse({ sensors, thermostats }: App): Promise<void> {
  for (const { id, label } of sensors.list(GREENHOUSE_BOARD.id)) {
    await done(sensors.configure(id, { label: `Greenhouse ${label.toLowerCase()}`, group: 'Garden' }, caller));
  }
  await done(thermostats.save(null, GREENHOUSE_THERMOSTAT, caller));
}

async function addWallButton({ control, automation, covers }: App): Promise<void> {
  await done(control.configureInput(WALL_BUTTON, { label: 'Wall button', kind: 'BUTTON', group: 'House' }, caller));
  const blindId = covers.list({}).find(({ motor }) => motor)?.id ?? '';
  const rules = [
    ['Porch light by the wall button', 'SHORT', { toggle: PORCH }],
    ['Fountain by the wall button', 'LONG', { toggle: FOUNTAIN }],
    ['Kitchen blind by the wall button', 'DOUBLE', { cover: { id: blindId, command: 'STEP', position: null } }],
  ] as const;
  for (const [name, press, action] of rules) {
    const trigger = { pressed: { id: WALL_BUTTON, press } };
    await done(automation.saveRule(null, { name, trigger, conditions: [], action, enabled: true }, caller));
  }
}

async function done<T>(saving: Promise<Result<T, Failure>>): Promise<T> {
  const result = await saving;
  if (!result.ok) throw new Error(`The demo could not be set up: ${result.failure.message}`);
  return result.value;
}
