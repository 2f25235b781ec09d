import { maySeeSensors } from '../../auth/policy.ts';
import { fail, notFound } from '../../domain/failures.ts';
import {
  DEFAULT_FAIL_SAFE_SECONDS,
  DEFAULT_HYSTERESIS,
  MAX_FAIL_SAFE_SECONDS,
  MIN_FAIL_SAFE_SECONDS,
  type Thermostat,
  type ThermostatChange,
  type ThermostatMode,
  type ThermostatState,
  thermostatVersion,
} from '../../domain/thermostat.ts';
import { wholeValue } from '../feeds.ts';
import { builder, enumOf } from './builder.ts';
import { type FieldCost, ONE_VALUE } from './cost.ts';
import { RelayType, SensorType } from './refs.ts';
import { answer, DeleteResult, FOR_ADMINS, forbidden, resultUnion, SAVE_FAILURES } from './results.ts';
import { IF_VERSION, VERSION } from './version.ts';

const THERMOSTAT = 'The thermostat.';
const NAME = 'Its name for people.';
const SENSOR = 'The sensor whose value it holds.';
const RELAY = 'The relay that it switches. It may be neither inverted nor a push button.';
const MODE = 'Which way the relay moves the value.';
const TARGET = "The value at which the relay goes off, in the sensor's unit.";
const HYSTERESIS = 'With RAISE the relay comes on at `target` less this, and with LOWER at `target` plus this.';
const FAIL_SAFE = `The relay is only ever on for this long ahead, so that a board with timers ends it if the server dies. From ${MIN_FAIL_SAFE_SECONDS} to ${MAX_FAIL_SAFE_SECONDS}.`;
const ENABLED =
  "While false, the relay is kept off. A plain OFF for the relay makes it false, but for an interlock's or a guard's.";
const CHANGE = 'A change to a thermostat. What is left out stays as it is.';

const ALL_THERMOSTATS: FieldCost = { items: ({ thermostats }) => thermostats };

const ModeType = enumOf<ThermostatMode>('ThermostatMode', MODE, {
  RAISE: 'On below the target: heating, filling, humidifying.',
  LOWER: 'On above the target: cooling, draining, drying.',
});

const StateType = enumOf<ThermostatState>('ThermostatState', 'What a thermostat is doing.', {
  RUNNING: 'Its relay reads ON.',
  IDLE: 'Its relay is off, and need not come on.',
  WAITING: 'Its relay should come on, and may not yet. See `waitReason`.',
  SENSOR_LOST: 'Its relay is off, because its sensor is unknown.',
  OFF: 'It is disabled, and its relay is off.',
  UNKNOWN: 'Its relay is unknown or gone, or the server has only just started.',
});

const ThermostatType = builder.objectRef<Thermostat>('Thermostat').implement({
  description: "Holds a sensor's value with a relay, by renewing a short run for as long as it is needed.",
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Given when it is created.' }),
    version: t.string({ description: VERSION, resolve: thermostatVersion }),
    name: t.exposeString('name', { description: NAME }),
    sensorId: t.exposeID('sensorId', { description: SENSOR }),
    relayId: t.exposeID('relayId', { description: RELAY }),
    sensor: t.field({
      type: SensorType,
      nullable: true,
      description: 'Its sensor, unless the settings no longer have it.',
      resolve: ({ sensorId }, _, { view }) => view.sensor(sensorId),
    }),
    relay: t.field({
      type: RelayType,
      nullable: true,
      description: 'Its relay, unless the settings no longer have it.',
      resolve: ({ relayId }, _, { view }) => view.relay(relayId),
    }),
    mode: t.expose('mode', { type: ModeType, description: MODE }),
    target: t.exposeFloat('target', { description: TARGET }),
    hysteresis: t.exposeFloat('hysteresis', { description: HYSTERESIS }),
    failSafeSeconds: t.exposeFloat('failSafeSeconds', { description: FAIL_SAFE }),
    enabled: t.exposeBoolean('enabled', { description: ENABLED }),
    state: t.expose('state', { type: StateType, description: 'What it is doing.' }),
    value: t.exposeFloat('value', { nullable: true, description: "Its sensor's value, unless that is unknown." }),
    waitReason: t.exposeString('waitReason', { nullable: true, description: 'Why it is WAITING.' }),
    problem: t.exposeString('problem', {
      nullable: true,
      description: 'What is wrong with it, such as a lost sensor or a board without timers.',
    }),
  }),
});

export const ThermostatChangeType = builder.objectRef<ThermostatChange>('ThermostatChange').implement({
  description: CHANGE,
  fields: (t) => ({
    id: t.exposeID('id', { description: THERMOSTAT }),
    thermostat: t.field({
      type: ThermostatType,
      nullable: true,
      description: 'As it is now.',
      resolve: ({ id }, _, { thermostats, identity }) => (maySeeSensors(identity) ? thermostats.get(id) : null),
    }),
    target: t.exposeFloat('target', { nullable: true, description: TARGET }),
    enabled: t.exposeBoolean('enabled', { nullable: true, description: 'Turns it on or off.' }),
  }),
});

export const ThermostatChangeInput = builder.inputType('ThermostatChangeInput', {
  description: CHANGE,
  fields: (t) => ({
    id: t.id({ required: true, description: THERMOSTAT }),
    target: t.float({ description: TARGET }),
    enabled: t.boolean({ description: 'Turns it on or off.' }),
  }),
});

const ThermostatInput = builder.inputType('ThermostatInput', {
  description: 'The whole of a thermostat.',
  fields: (t) => ({
    name: t.string({ required: true, description: NAME }),
    sensorId: t.id({ required: true, description: SENSOR }),
    relayId: t.id({ required: true, description: RELAY }),
    mode: t.field({ type: ModeType, required: true, defaultValue: 'RAISE', description: MODE }),
    target: t.float({ required: true, description: TARGET }),
    hysteresis: t.float({ required: true, defaultValue: DEFAULT_HYSTERESIS, description: HYSTERESIS }),
    failSafeSeconds: t.float({ required: true, defaultValue: DEFAULT_FAIL_SAFE_SECONDS, description: FAIL_SAFE }),
    enabled: t.boolean({ required: true, defaultValue: true, description: ENABLED }),
  }),
});

const SaveThermostatResult = resultUnion(
  'SaveThermostatResult',
  ThermostatType,
  ['EditConflict', ...SAVE_FAILURES],
  'The thermostat as it was saved, or why it was not. Its `state` tells what its relay does.',
);

builder.queryField('thermostats', (t) =>
  t.field({
    type: [ThermostatType],
    authScopes: { role: 'VIEWER' },
    cost: ALL_THERMOSTATS,
    description: 'Oldest first. Whoever may see no sensors sees none.',
    resolve: (_, __, { thermostats, identity }) => (maySeeSensors(identity) ? thermostats.list() : []),
  }),
);

builder.subscriptionField('thermostatsChanged', (t) =>
  t.field({
    type: [ThermostatType],
    authScopes: { role: 'VIEWER' },
    cost: ALL_THERMOSTATS,
    description: 'All of `thermostats`, at once and after each change, also of a value.',
    subscribe(_, __, { thermostats, identity }) {
      const maySee = maySeeSensors(identity);
      return wholeValue(
        thermostats.changed,
        () => (maySee ? thermostats.list() : []),
        () => maySee,
      );
    },
    resolve: (update) => update.read(),
  }),
);

builder.mutationFields((t) => ({
  createThermostat: t.field({
    type: SaveThermostatResult,
    ...FOR_ADMINS,
    description: 'Adds a thermostat. From now on nothing else switches its relay on.',
    args: { input: t.arg({ type: ThermostatInput, required: true, description: 'The new thermostat.' }) },
    resolve: (_, { input }, { thermostats, caller }) => answer(thermostats.save(null, input, caller)),
  }),
  updateThermostat: t.field({
    type: SaveThermostatResult,
    ...FOR_ADMINS,
    description: 'Replaces a thermostat. A relay that it gives up is switched off.',
    args: {
      id: t.arg.id({ required: true, description: THERMOSTAT }),
      input: t.arg({ type: ThermostatInput, required: true, description: 'What it becomes.' }),
      ifVersion: t.arg.string(IF_VERSION),
    },
    resolve: (_, { id, input, ifVersion }, { thermostats, caller }) =>
      answer(thermostats.save(id, input, caller, ifVersion)),
  }),
  deleteThermostat: t.field({
    type: DeleteResult,
    ...FOR_ADMINS,
    description: 'Removes a thermostat, and switches its relay off. If it is in use, InvalidInput says by what.',
    args: { id: t.arg.id({ required: true, description: THERMOSTAT }) },
    resolve: (_, { id }, { thermostats, caller }) => answer(thermostats.delete(id, caller), () => ({ id })),
  }),
  setThermostat: t.field({
    type: SaveThermostatResult,
    authScopes: { role: 'OPERATOR' },
    unauthorizedResolver: forbidden,
    cost: ONE_VALUE,
    description:
      'Changes the target, or turns it on or off. A new target alone does not turn it on. Turning it off answers once its relay has been read back, and holds even with StorageFailure.',
    args: {
      id: t.arg.id({ required: true, description: THERMOSTAT }),
      target: t.arg.float({ description: TARGET }),
      enabled: t.arg.boolean({ description: 'Turns it on or off.' }),
    },
    resolve: (_, change, { thermostats, identity, caller }) =>
      answer(
        maySeeSensors(identity)
          ? thermostats.set(change, caller)
          : Promise.resolve(fail(notFound('thermostat', change.id))),
      ),
  }),
}));
