import { unescape as percentDecode } from 'node:querystring';
import { connect, type MqttClient } from 'mqtt';
import type { MqttSettings } from '../config/settings.ts';
import type { Cancel, Clock } from '../util/clock.ts';
import type { Log } from '../util/log.ts';
import type { BrokerStatus } from './broker-status.ts';
import type { Topics } from './topics.ts';

export const RETRY_MS = 2000;
const CONNECT_TIMEOUT_MS = 10_000;
const KEEPALIVE_SECONDS = 15;
const GOODBYE_TIMEOUT_MS = 1000;
const MAX_PACKET_BYTES = 256 * 1024;
/** A wrong user name or password, or no permission, in MQTT 3.1.1 and in MQTT 5. */
const SIGN_IN_REFUSED: readonly unknown[] = [4, 5, 134, 135];

interface BrokerOptions {
  readonly settings: MqttSettings;
  readonly topics: Topics;
  readonly status: BrokerStatus;
  readonly clock: Clock;
  readonly log: Log;
  /** Called for each new connection. What it returns is called when that one ends. */
  onConnect(client: MqttClient): Cancel;
}

/** Connects for ever. Each try has a client of its own, so nothing that was meant for one connection reaches the next. */
export class BrokerClient {
  private client: MqttClient | undefined;
  private endSession: Cancel | undefined;
  private cancelRetry: Cancel | undefined;
  private stopped = false;
  /** The address without a password that it may hold. */
  private readonly broker: string;

  constructor(private readonly options: BrokerOptions) {
    this.broker = new URL(options.settings.url).host;
    this.open(5);
  }

  async stop(): Promise<void> {
    this.stopped = true;
    this.cancelRetry?.();
    this.endSession?.();
    if (this.client?.connected) await this.sayGoodbye(this.client);
    this.client?.end(true);
    this.client?.stream.destroy();
  }

  private open(protocolVersion: 4 | 5): void {
    const { settings, topics, status, clock, log } = this.options;
    const { address, username, password } = splitCredentials(settings);
    const client = connect(address, {
      protocolVersion,
      // The same id every time, so that the broker ends a dead connection, and sends its will, before we say `online`.
      clientId: `relaydeck-${topics.node}`,
      username,
      password,
      will: { topic: topics.status, payload: Buffer.from('offline'), qos: 1, retain: true },
      // With a lasting session, commands sent while we were away would be carried out late.
      clean: true,
      reconnectPeriod: 0,
      connectTimeout: CONNECT_TIMEOUT_MS,
      keepalive: KEEPALIVE_SECONDS,
      queueQoSZero: false,
      // By default the library fills a cache of 65,536 buffers.
      writeCache: false,
      properties: protocolVersion === 5 ? { maximumPacketSize: MAX_PACKET_BYTES } : undefined,
    });
    this.client = client;

    let failure: (Error & { code?: unknown }) | undefined;
    client.on('error', (error) => {
      failure ??= error;
    });
    client.once('connect', () => {
      if (this.stopped) return;
      status.set(null);
      log.info('Connected to the MQTT broker', {
        broker: this.broker,
        protocol: protocolVersion === 5 ? '5' : '3.1.1',
      });
      this.endSession = this.options.onConnect(client);
    });
    client.once('close', () => {
      const wasConnected = this.endSession !== undefined;
      this.endSession?.();
      this.endSession = undefined;
      client.end(true);
      if (this.stopped) return;
      // A broker that does not know MQTT 5 says so in many ways, or just hangs up.
      const refused = SIGN_IN_REFUSED.includes(failure?.code);
      if (protocolVersion === 5 && !wasConnected && !refused && failure?.code !== 'ECONNREFUSED') return this.open(4);
      this.report(refused ? 'It refuses mqtt.username and mqtt.password.' : describe(failure));
      this.cancelRetry = clock.after(RETRY_MS, () => this.open(5));
    });
  }

  private report(reason: string): void {
    const { status, log } = this.options;
    if (reason !== status.trouble) log.warn('No MQTT broker', { broker: this.broker, reason });
    status.set(reason);
  }

  private sayGoodbye(client: MqttClient): Promise<void> {
    return new Promise((resolve) => {
      const cancel = this.options.clock.after(GOODBYE_TIMEOUT_MS, resolve);
      client.once('close', () => {
        cancel();
        resolve();
      });
      client.publish(this.options.topics.status, 'offline', { qos: 1, retain: true }, () => client.end());
    });
  }
}

/** The library would throw on a lone % in the address, and hang up silently on a password without a name. */
function splitCredentials(settings: MqttSettings): { address: string; username?: string; password?: string } {
  const url = new URL(settings.url);
  const username = settings.username ?? percentDecode(url.username);
  const password = settings.password ?? percentDecode(url.password);
  url.username = '';
  url.password = '';
  return { address: url.href, username: username || password ? username : undefined, password: password || undefined };
}

function describe(failure: (Error & { code?: unknown }) | undefined): string {
  if (failure) return failure.message || String(failure.code);
  return 'It closed the connection. If this goes on, another relaydeck may be using the same mqtt.topic_prefix.';
}
