import type { MqttSettings } from '../config/settings.ts';
import type { Clock } from '../util/clock.ts';
import type { Part } from '../util/part.ts';
import { BrokerClient } from './broker-client.ts';
import type { BrokerStatus } from './broker-status.ts';
import { type SessionParts, startSession } from './session.ts';
import { Topics } from './topics.ts';

interface MqttParts extends SessionParts {
  readonly status: BrokerStatus;
  readonly clock: Clock;
}

/** Returns at once: it connects in the background, and again whenever the broker has been away. */
export function startMqtt(settings: MqttSettings, parts: MqttParts): Part {
  const topics = new Topics(settings);
  const { status, clock, log } = parts;
  return new BrokerClient({
    settings,
    topics,
    status,
    clock,
    log,
    onConnect: (client) => startSession(client, topics, parts),
  });
}
