import { toRelayId } from '../../domain/ids.ts';
import { DEFAULT_FAIL_SAFE_SECONDS, DEFAULT_HYSTERESIS, type ThermostatDraft } from '../../domain/thermostat.ts';
import { flag, NAMED, number, oneOf, optional, relayId, section, text } from '../fields.ts';
import type { Noun } from '../noun.ts';

export const thermostats: Noun<ThermostatDraft> = {
  key: 'thermostats',
  name: 'thermostat',
  knownBy: 'name',
  schema: section({
    ...NAMED,
    sensor_id: text("a sensor's id, such as shed:temperature"),
    relay_id: relayId,
    mode: optional(oneOf('raise', 'lower'), 'raise'),
    target: number,
    hysteresis: optional(number, DEFAULT_HYSTERESIS),
    fail_safe_seconds: optional(number, DEFAULT_FAIL_SAFE_SECONDS),
    enabled: flag(true),
  }),
  writes: ['thermostats.save', 'thermostats.delete'],
  list: (app) => app.thermostats.allSaved(),
  save: (app, item, existing, caller) => app.thermostats.save(existing?.id ?? null, item, caller),
  remove: (app, id, caller) => app.thermostats.delete(id, caller),
  uses: (item) => [toRelayId(item.relayId), item.sensorId],
  note: (_, item, existing) =>
    item.enabled && existing?.enabled === false
      ? { text: `The thermostat "${item.name}" is off now, and this turns it on.` }
      : null,
  obstacle: ({ control }, item) =>
    item && control.relay(toRelayId(item.relayId))?.timer?.endState === 'ON'
      ? `The relay of ${item.name} is in a power cycle. Wait for its end.`
      : null,
};
