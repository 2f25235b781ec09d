import { columns } from '../terminal.ts';
import type { CoverFieldsFragment as Cover, ThermostatFieldsFragment as Thermostat } from './generated/graphql.ts';

export function describePosition({ motor, position }: Cover): string {
  return motor && position !== null ? `about ${position}% open` : '';
}

export function coverRow(cover: Cover): string[] {
  const doubt = !cover.reachable && cover.state !== 'UNKNOWN' ? '(stale)' : '';
  return [cover.name, cover.state, describePosition(cover), cover.problem ?? doubt];
}

export function coverTable(covers: readonly Cover[]): string {
  return columns([['ID', 'COVER', 'STATE', 'POSITION'], ...covers.map((cover) => [cover.id, ...coverRow(cover)])]);
}

export function thermostatRow({ name, state, value, target, sensor, waitReason, problem }: Thermostat): string[] {
  const inUnit = (number: number | null): string =>
    number === null ? 'unknown' : `${number} ${sensor?.unit ?? ''}`.trim();
  return [name, state, inUnit(value), inUnit(target), waitReason ?? problem ?? ''];
}

export function thermostatTable(thermostats: readonly Thermostat[]): string {
  const rows = thermostats.map((thermostat) => [thermostat.id, ...thermostatRow(thermostat)]);
  return columns([['ID', 'THERMOSTAT', 'STATE', 'VALUE', 'TARGET'], ...rows]);
}
