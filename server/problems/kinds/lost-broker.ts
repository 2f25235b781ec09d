import { Watcher, type WatcherParts } from '../watcher.ts';

/** Long enough for the broker's machine to restart. */
export const BROKER_GRACE_MS = 120_000;
/** Two servers with one prefix throw each other off every two seconds, and neither counts as connected. */
export const BROKER_STEADY_MS = 5000;

const SUBJECT = 'mqtt';

export function watchLostBroker(parts: WatcherParts): Watcher {
  const { problems, broker } = parts;

  function review(): void {
    if (!broker) problems.clear('BROKER_LOST', SUBJECT, 'unwatched');
    else if (broker.trouble === null) noteConnected();
    else noteAway(broker.trouble);
  }

  function noteConnected(): void {
    if (!watcher.hasSettled('connected', BROKER_STEADY_MS)) return;
    watcher.unsettle('away');
    problems.clear('BROKER_LOST', SUBJECT);
  }

  function noteAway(trouble: string): void {
    watcher.unsettle('connected');
    if (!watcher.hasSettled('away', BROKER_GRACE_MS)) return;
    problems.raise({
      kind: 'BROKER_LOST',
      subject: SUBJECT,
      summary: 'The connection to the MQTT broker is lost.',
      advice: `Home Assistant and other MQTT programs can neither see nor switch anything. Check the broker, and the mqtt section of the settings. The reason: ${trouble}`,
    });
  }

  const watcher: Watcher = new Watcher(review, parts);
  return broker ? watcher.reviewOn(broker.changed) : watcher;
}
