import { type InvalidInput, ok, type Result } from '../../domain/failures.ts';
import type { ThermostatChange } from '../../domain/thermostat.ts';
import { number, optional, section, text, twinNumber, yesOrNo } from '../fields.ts';
import type { Installation } from '../ports.ts';
import { type ByName, idOf, nameOf } from './by-name.ts';

/** With its thermostat by name. */
export type NamedThermostatChange = Omit<ThermostatChange, 'id'> & ByName;

export const thermostatChange = section({
  name: text("a thermostat's name"),
  number: twinNumber,
  target: optional(number),
  enabled: optional(yesOrNo()),
});

export function withThermostatName(app: Installation, { id, ...change }: ThermostatChange): NamedThermostatChange {
  return { ...nameOf(app.thermostats.allSaved(), id), ...change };
}

export function withThermostatId(
  app: Installation,
  { name, number, ...change }: NamedThermostatChange,
): Result<ThermostatChange, InvalidInput> {
  const id = idOf(app.thermostats.allSaved(), { name, number }, 'thermostat', 'action.thermostat.name');
  return id.ok ? ok({ id: id.value, ...change }) : id;
}
