import { ok, type Stored } from '../../domain/failures.ts';
import type { Cancel, Clock } from '../../util/clock.ts';
import type { ThermostatStore } from './ports.ts';

const RETRY_MS = 2000;

/** Gets each turning off onto the disk, however long that fails: a restart must not turn a thermostat on again. */
export class DisableWriter {
  private readonly counts = new Map<string, number>();
  private readonly unstored = new Map<string, { readonly writing: Stored; cancelRetry?: Cancel }>();
  private stopped = false;

  constructor(
    private readonly thermostats: Pick<ThermostatStore, 'disable'>,
    private readonly clock: Clock,
  ) {}

  /** An edit that finds another count than it began with has been overtaken by an OFF. */
  countFor(id: string): number {
    return this.counts.get(id) ?? 0;
  }

  note(id: string): void {
    this.counts.set(id, this.countFor(id) + 1);
  }

  async store(id: string): Stored {
    this.callOff(id);
    const write: { writing: Stored; cancelRetry?: Cancel } = { writing: this.thermostats.disable(id) };
    this.unstored.set(id, write);
    const result = await write.writing;
    if (this.unstored.get(id) !== write) return result;
    if (result.ok) this.unstored.delete(id);
    else if (!this.stopped) write.cancelRetry = this.clock.after(RETRY_MS, () => void this.store(id));
    return result;
  }

  async settled(id: string): Stored {
    return this.unstored.get(id)?.writing ?? ok(undefined);
  }

  /** A later edit has been stored. */
  callOff(id: string): void {
    this.unstored.get(id)?.cancelRetry?.();
    this.unstored.delete(id);
  }

  forget(id: string): void {
    this.callOff(id);
    this.counts.delete(id);
  }

  async stop(): Promise<void> {
    this.stopped = true;
    await Promise.all([...this.unstored.keys()].map((id) => this.store(id)));
  }
}
