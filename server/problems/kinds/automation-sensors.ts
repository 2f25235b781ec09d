import { boardIdOf } from '../../domain/ids.ts';
import { listNames } from '../../domain/problem.ts';
import type { SensorId } from '../../domain/sensor.ts';
import { BRIEF_GAP_MS } from '../../domain/threshold.ts';
import { Watcher, type WatcherParts } from '../watcher.ts';

/** A sensor that rules or schedules need, and that stays unknown: a freezer's alarm would be silent for ever. */
export function watchAutomationSensors(parts: WatcherParts): Watcher {
  const { problems, control, sensors, automation } = parts;
  let unknown = new Set<SensorId>();
  const isUnknown = (id: SensorId): boolean => (sensors.get(id)?.value ?? null) === null;

  function raise(id: SensorId, users: readonly string[]): void {
    const remedy = sensors.get(id)
      ? 'Check the probe and its wires.'
      : 'It is gone from the settings, so choose another sensor there.';
    problems.raise({
      kind: 'SENSOR_LOST',
      subject: id,
      boardId: boardIdOf(id),
      summary: `${sensors.nameOf(id)} cannot be read.`,
      advice: `Without it, ${listNames(users)} will do nothing. ${remedy}`,
    });
  }

  function review(): void {
    const users = automation.sensorUsers();
    const before = unknown;
    unknown = new Set([...users.keys()].filter(isUnknown));
    for (const id of before) if (!unknown.has(id)) watcher.unsettle(id);
    // One with a relay is a thermostat's.
    for (const { subject, relayId } of problems.ofKind('SENSOR_LOST')) {
      if (relayId || unknown.has(subject)) continue;
      problems.clear('SENSOR_LOST', subject, isUnknown(subject) ? 'unwatched' : undefined);
    }
    for (const id of unknown) {
      // A device that does not answer is a problem of its own.
      if (control.board(boardIdOf(id))?.status === 'UNHEALTHY') watcher.unsettle(id);
      else if (problems.find('SENSOR_LOST', id) || watcher.hasSettled(id, BRIEF_GAP_MS)) raise(id, users.get(id) ?? []);
    }
  }

  const watcher = new Watcher(review, parts);
  return watcher
    .reviewOn(sensors.changed, (id) => unknown.has(id) || isUnknown(id))
    .reviewOn(control.healthChanged, () => unknown.size > 0)
    .reviewOn(automation.rulesChanged)
    .reviewOn(automation.schedulesChanged);
}
