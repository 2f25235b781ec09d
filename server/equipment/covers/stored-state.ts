import * as v from 'valibot';
import type { Log } from '../../util/log.ts';
import type { CoverStore } from './ports.ts';

interface Parts {
  readonly store: CoverStore;
  readonly log: Log;
}

/** What one cover must remember across a restart. It is written only when it differs from what the disk has. */
export class StoredState<T> {
  /** `null` for a new cover, and for what cannot be read. */
  readonly loaded: T | null;

  constructor(
    private readonly coverId: string,
    schema: v.GenericSchema<unknown, T>,
    private stored: string | null,
    private readonly parts: Parts,
  ) {
    const parsed = v.safeParse(v.pipe(v.string(), v.parseJson(), schema), stored);
    this.loaded = parsed.success ? parsed.output : null;
  }

  /** A write that fails is made again by the next call. */
  async keep(value: T): Promise<void> {
    const text = JSON.stringify(value);
    if (text === this.stored) return;
    this.stored = text;
    const written = await this.parts.store.saveMemory(this.coverId, text);
    if (written.ok) return;
    if (this.stored === text) this.stored = null;
    this.parts.log.debug("A cover's state could not be stored", { reason: written.failure.message });
  }
}
