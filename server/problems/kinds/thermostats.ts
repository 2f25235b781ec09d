import { boardIdOf } from '../../domain/ids.ts';
import type { SavedThermostat, ThermostatFailure } from '../../domain/thermostat.ts';
import { Watcher, type WatcherParts } from '../watcher.ts';

/** A thermostat that is on, and cannot read its sensor. It is shown at once, and alerts wait to see whether it lasts. */
export function watchThermostatSensors(parts: WatcherParts): Watcher {
  const { problems, control, sensors, thermostats } = parts;

  function raise({ id, name, sensorId, relayId }: SavedThermostat): void {
    const sensor = sensors.nameOf(sensorId);
    const relay = control.nameOf(relayId);
    problems.raise({
      kind: 'SENSOR_LOST',
      subject: id,
      boardId: boardIdOf(sensorId),
      relayId,
      summary: `The thermostat "${name}" cannot read ${sensor}.`,
      advice: sensors.get(sensorId)
        ? `It keeps ${relay} off until the sensor is back. Check the probe and its wires.`
        : `That sensor is gone from the settings, so ${relay} is kept off. Give the thermostat another.`,
    });
  }

  function review(): void {
    for (const { subject } of problems.ofKind('SENSOR_LOST').filter(({ relayId }) => relayId)) {
      if (!thermostats.saved(subject)?.enabled) problems.clear('SENSOR_LOST', subject, 'unwatched');
      else if (thermostats.isSensorLost(subject) === false) problems.clear('SENSOR_LOST', subject);
    }
    for (const each of thermostats.allSaved()) if (thermostats.isSensorLost(each.id)) raise(each);
  }

  return new Watcher(review, parts).reviewOn(thermostats.changed);
}

/** A thermostat whose relay does not come on or is gone, or that has turned itself off. It ends once that runs, or need not. */
export function watchFailedThermostats(parts: WatcherParts): Watcher {
  const { problems, control, thermostats } = parts;
  const toldAsGone = new Set<string>();

  function raise({ id, summary, advice }: ThermostatFailure): void {
    problems.raise({
      kind: 'THERMOSTAT_FAILED',
      subject: id,
      relayId: thermostats.saved(id)?.relayId,
      summary,
      advice,
    });
  }

  function review(): void {
    for (const { subject } of problems.ofKind('THERMOSTAT_FAILED')) {
      const thermostat = thermostats.get(subject);
      if (!thermostat) problems.clear('THERMOSTAT_FAILED', subject, 'unwatched');
      else if (thermostat.enabled && (thermostat.state === 'RUNNING' || thermostats.isSatisfied(subject))) {
        problems.clear('THERMOSTAT_FAILED', subject);
      }
    }
    for (const { id, name, relayId, enabled } of thermostats.allSaved()) {
      if (!enabled || control.relay(relayId)) toldAsGone.delete(id);
      else if (!toldAsGone.has(id)) {
        toldAsGone.add(id);
        const advice = `${control.nameOf(relayId)} is gone from the settings. Give the thermostat another relay.`;
        raise({ id, summary: `The thermostat "${name}" has no relay.`, advice });
      }
    }
  }

  return new Watcher(review, parts).on(thermostats.failed, raise).reviewOn(thermostats.changed);
}
