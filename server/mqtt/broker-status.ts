import type { Log } from '../util/log.ts';
import { Signal } from '../util/signal.ts';

/** Whether the broker is reached. It is made before MQTT's code loads, so a failure to load it shows too. */
export class BrokerStatus {
  readonly changed: Signal<void>;
  /** `null` while connected. */
  trouble: string | null = 'No connection has been made since the start.';

  constructor(log: Log) {
    this.changed = new Signal(log);
  }

  set(trouble: string | null): void {
    if (trouble === this.trouble) return;
    this.trouble = trouble;
    this.changed.emit();
  }
}
