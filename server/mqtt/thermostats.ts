import { fail, type InvalidInput, invalidInput, ok, type Result } from '../domain/failures.ts';
import type { Sensor } from '../domain/sensor.ts';
import { onlyTurnsOff, type Thermostat, targetRange } from '../domain/thermostat.ts';
import type { Thermostats } from '../equipment/thermostats/thermostats.ts';
import type { Command } from './commands.ts';
import type { Entity } from './entities.ts';
import { wordIn } from './payload.ts';

/** Home Assistant's own range, 7 to 35 °C, suits neither a freezer nor a boiler. */
const CLIMATE_UNITS = new Map([
  ['°C', { unit: 'C', min: -40, max: 120, step: 0.5 }],
  ['°F', { unit: 'F', min: -40, max: 250, step: 1 }],
]);
/** The least that Home Assistant takes. */
const FINEST_STEP = 0.001;

interface OwnTopics {
  readonly state: string;
  readonly set: string;
}

export function thermostatCommand(
  thermostats: Thermostats,
  id: string,
  payload: Buffer,
): Result<Command, InvalidInput> {
  const text = wordIn(payload);
  const isTarget = /^-?\d+(\.\d+)?$/.test(text);
  if (!isTarget && text !== 'ON' && text !== 'OFF') {
    return fail(invalidInput('payload', 'Send ON, OFF, or a target such as 18.5.'));
  }
  const change = isTarget ? { id, target: Number(text) } : { id, enabled: text === 'ON' };
  return ok({ isPlainOff: onlyTurnsOff(change), run: (caller) => thermostats.set(change, caller) });
}

export function thermostatPayload({ state, enabled, target, value }: Thermostat): string {
  return JSON.stringify({ state, enabled, target, value });
}

/** A climate entity would call a tank's level a temperature, so any other sensor gets three plain ones. */
export function thermostatEntities(thermostat: Thermostat, sensor: Sensor | null, topics: OwnTopics): Entity[] {
  if (!sensor) return [];
  const { name, mode, target } = thermostat;
  const climate = CLIMATE_UNITS.get(sensor.unit);
  if (!climate) return plainEntities(name, sensor, topics);
  const [on, running] = mode === 'RAISE' ? ['heat', 'heating'] : ['cool', 'cooling'];
  const fields = {
    name,
    modes: ['off', on],
    mode_command_topic: topics.set,
    mode_command_template: "{{ 'OFF' if value == 'off' else 'ON' }}",
    mode_state_topic: topics.state,
    mode_state_template: `{{ '${on}' if value_json.enabled else 'off' }}`,
    temperature_command_topic: topics.set,
    // What it converts from °F has a dozen places.
    temperature_command_template: '{{ value | round(2) }}',
    temperature_state_topic: topics.state,
    temperature_state_template: '{{ value_json.target }}',
    current_temperature_topic: topics.state,
    // A null is written as "None", which makes the value unknown there. So it does for the action.
    current_temperature_template: '{{ value_json.value }}',
    action_topic: topics.state,
    action_template: `{{ {'RUNNING': '${running}', 'OFF': 'off', 'UNKNOWN': 'None'}.get(value_json.state, 'idle') }}`,
    temperature_unit: climate.unit,
    min_temp: Math.min(climate.min, target),
    max_temp: Math.max(climate.max, target),
    temp_step: climate.step,
  };
  return [{ component: 'climate', fields }];
}

function plainEntities(name: string, sensor: Sensor, topics: OwnTopics): Entity[] {
  const { unit, decimals } = sensor;
  const both = { state_topic: topics.state, command_topic: topics.set };
  return [
    { component: 'switch', fields: { name, ...both, value_template: "{{ 'ON' if value_json.enabled else 'OFF' }}" } },
    {
      component: 'number',
      suffix: '_target',
      fields: {
        name: `${name} target`,
        ...both,
        ...targetRange(sensor),
        value_template: '{{ value_json.target }}',
        unit_of_measurement: unit || undefined,
        step: Math.max(FINEST_STEP, 1 / 10 ** decimals),
        mode: 'box',
      },
    },
    {
      component: 'binary_sensor',
      suffix: '_running',
      fields: {
        name: `${name} running`,
        device_class: 'running',
        state_topic: topics.state,
        value_template: "{{ {'RUNNING': 'ON', 'UNKNOWN': 'None'}.get(value_json.state, 'OFF') }}",
      },
    },
  ];
}
