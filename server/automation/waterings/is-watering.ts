import type { Control } from '../../control/control.ts';
import type { RelayId } from '../../domain/ids.ts';
import { isPlainOff } from '../../domain/relay.ts';
import { type Stage, timedRunMs } from '../scenes/stages.ts';

const WATERING_ICONS: readonly unknown[] = ['water', 'plant'];
/** These leave open what a relay does. */
const NEUTRAL_ICONS: readonly unknown[] = [null, 'power', 'socket', 'pump'];

export function watersPlants(control: Control, id: RelayId): boolean {
  return WATERING_ICONS.includes(control.relay(id)?.settings.icon);
}

/** It opens a relay whose icon says so, or runs zones in turn, unless an icon says that those are something else. */
export function isWatering(control: Control, stages: readonly Stage[]): boolean {
  const opened = stages.flatMap(({ changes }) => changes.flatMap(({ id, state }) => (state === 'ON' ? id : [])));
  if (opened.some((id) => watersPlants(control, id))) return true;
  return opened.every((id) => NEUTRAL_ICONS.includes(control.relay(id)?.settings.icon)) && runsZonesInTurn(stages);
}

/** It leaves nothing on, and some relay opens once another has closed. A pump may run throughout. */
function runsZonesInTurn(stages: readonly Stage[]): boolean {
  const closesAt = new Map<RelayId, number | null>();
  let takesTurns = false;
  for (const { changes, offsetMs } of stages) {
    for (const { id } of changes.filter(isPlainOff)) if (closesAt.has(id)) closesAt.set(id, offsetMs);
    for (const change of changes.filter(({ state }) => state === 'ON')) {
      takesTurns ||= [...closesAt].some(([id, at]) => id !== change.id && at !== null && at <= offsetMs);
      closesAt.set(change.id, timedRunMs(change) > 0 ? offsetMs + timedRunMs(change) : null);
    }
  }
  return takesTurns && ![...closesAt.values()].includes(null);
}
