import { maySeeSensors } from '../../auth/policy.ts';
import { type BoardId, boardIdOf } from '../../domain/ids.ts';
import type { Sensor, SensorKind, SensorSettings } from '../../domain/sensor.ts';
import { versionOf } from '../../domain/version.ts';
import { anyOf, changedItems, changedList, type Items, type ListUpdate } from '../feeds.ts';
import type { Context } from '../runtime/context.ts';
import { builder, enumOf } from './builder.ts';
import { type FieldCost, lengthOf, ONE_VALUE } from './cost.ts';
import { BoardType, SensorType } from './refs.ts';
import { answer, FOR_ADMINS, resultUnion, SAVE_FAILURES } from './results.ts';
import { IF_VERSION, VERSION } from './version.ts';

const ALL_SENSORS: FieldCost = { items: ({ sensors }) => sensors.items };

const MEANINGS: Record<keyof SensorSettings, string> = {
  label: "Its name: the profile's, such as `Temperature`, until it is given one.",
  group: 'The heading that the app shows it under, such as `Garden`.',
  hidden: 'Whether the app leaves it out, as for a channel with no probe.',
};

const SensorKindType = enumOf<Uppercase<SensorKind>>('SensorKind', 'What a sensor measures.', {
  TEMPERATURE: 'Of air, soil or water.',
  HUMIDITY: 'Of the air.',
  MOISTURE: 'Of the soil.',
  PRESSURE: 'Of air or water.',
  FLOW: 'A volume in a time.',
  LEVEL: 'How full a tank is.',
  VOLTAGE: 'Electrical.',
  CURRENT: 'Electrical.',
  POWER: 'What a load draws now.',
  ENERGY: "A meter's total, which only rises.",
  FREQUENCY: 'Of the mains.',
  POWER_FACTOR: 'The part of the apparent power that is used.',
  OTHER: 'None of these.',
});

SensorType.implement({
  description: 'One number that a device measures.',
  fields: (t) => ({
    id: t.exposeID('id', { description: "The board and the profile's key, as in `shed:temperature`." }),
    board: t.field({
      type: BoardType,
      description: 'The device that it is on.',
      resolve: (sensor, _, { view }) => view.boardOf(sensor),
    }),
    label: t.exposeString('label', { description: MEANINGS.label }),
    kind: t.field({
      type: SensorKindType,
      description: 'What it measures.',
      resolve: ({ kind }) => kind.toUpperCase() as Uppercase<SensorKind>,
    }),
    unit: t.exposeString('unit', { description: 'Such as `°C`, `%` or `W`. Empty for a plain number.' }),
    decimals: t.exposeInt('decimals', { description: "The device's resolution, to which `value` is rounded." }),
    value: t.exposeFloat('value', {
      nullable: true,
      description: 'Null while it is unknown: not read yet, failed, out of date or impossible.',
    }),
    readAt: t.expose('readAt', {
      type: 'DateTime',
      nullable: true,
      description: 'When it last had a value. A reading that repeats the value is not pushed to subscribers.',
    }),
    group: t.string({ nullable: true, description: MEANINGS.group, resolve: ({ settings }) => settings.group }),
    hidden: t.boolean({ description: MEANINGS.hidden, resolve: ({ settings }) => settings.hidden }),
    version: t.string({
      description: `Of its label and settings. ${VERSION}`,
      resolve: ({ settings }) => versionOf(settings),
    }),
  }),
});

builder.objectField(BoardType, 'sensors', (t) =>
  t.field({
    type: [SensorType],
    cost: { items: lengthOf('sensors') },
    description: 'Its sensors, as its profile lists them.',
    resolve: ({ id }, _, { view }) => view.sensors(id),
  }),
);

builder.queryField('sensors', (t) =>
  t.field({
    type: [SensorType],
    authScopes: { role: 'VIEWER' },
    cost: ALL_SENSORS,
    description: 'The sensors, by board. A token that is limited to some relays, or to switching, sees none.',
    args: { boardId: t.arg.id({ description: 'Only those of this board.' }) },
    resolve: (_, { boardId }, { view }) => view.sensors(boardId),
  }),
);

const SensorSettingsInput = builder.inputType('SensorSettingsInput', {
  description: 'The settings to change. One that is left out is kept, and null resets it.',
  fields: (t) => ({
    label: t.string({ description: MEANINGS.label }),
    group: t.string({ description: MEANINGS.group }),
    hidden: t.boolean({ description: MEANINGS.hidden }),
  }),
});

const ConfigureSensorResult = resultUnion(
  'ConfigureSensorResult',
  SensorType,
  ['EditConflict', ...SAVE_FAILURES],
  'The sensor with its new settings, or why they were refused.',
);

builder.mutationField('configureSensor', (t) =>
  t.field({
    type: ConfigureSensorResult,
    ...FOR_ADMINS,
    description: 'Names a sensor, puts it in a group, or hides it.',
    args: {
      id: t.arg.id({ required: true, description: 'The sensor, such as `"shed:temperature"`.' }),
      input: t.arg({ type: SensorSettingsInput, required: true, description: 'What to change.' }),
      ifVersion: t.arg.string(IF_VERSION),
    },
    resolve: (_, { id, input, ifVersion }, { sensors, caller }) =>
      answer(sensors.configure(id, input, caller, ifVersion)),
  }),
);

const SensorListUpdateType = builder.objectRef<ListUpdate<Sensor>>('SensorListUpdate').implement({
  description: 'One message of `sensorListChanged`.',
  fields: (t) => ({
    complete: t.exposeBoolean('complete', {
      description: 'If true, these replace all that you hold. If false, they are the ones that changed.',
    }),
    sensors: t.expose('items', { type: [SensorType], cost: ALL_SENSORS, description: 'As they are now.' }),
  }),
});

function sensorsFor({ view }: Context, boardId?: BoardId | null): Items<Sensor> {
  return {
    all: () => view.sensors(boardId),
    one: (id) => view.sensor(id),
    includes: (id) => boardIdOf(id) === (boardId ?? boardIdOf(id)) && view.sensor(id) !== null,
  };
}

builder.subscriptionFields((t) => ({
  sensorsChanged: t.field({
    type: [SensorType],
    authScopes: { role: 'VIEWER' },
    cost: ALL_SENSORS,
    description:
      'All sensors at first, then the ones that are new or changed. A reader that falls behind skips to the present.',
    args: { boardId: t.arg.id({ description: 'Only those of this board.' }) },
    subscribe: (_, { boardId }, context) => changedItems(context.sensors.changed, sensorsFor(context, boardId)),
    resolve: (update) => update.read(),
  }),
  sensorListChanged: t.field({
    type: SensorListUpdateType,
    authScopes: { role: 'VIEWER' },
    cost: ONE_VALUE,
    description: 'As `sensorsChanged`, but it also tells of removals: all sensors come again when some come or go.',
    subscribe: (_, __, context) => {
      const { changed, listChanged } = context.sensors;
      return changedList(changed, maySeeSensors(context.identity) ? listChanged : anyOf(), sensorsFor(context));
    },
    resolve: (update) => update.read(),
  }),
}));
