import type { Cancel, Clock } from '../util/clock.ts';

const SHORTEST_BEAT_MS = 10_000;
const LONGEST_BEAT_MS = 300_000;
/** The most of a run that a crash turns unknown, between those two. */
const SHARE_OF_RUN = 0.1;

/**
 * Beats while a relay is on, ever more slowly after the last one came on. So a short run is known closely, and a relay
 * that is on for good costs an SD card few writes.
 */
export class Heartbeat {
  private cancel: Cancel | null = null;
  private dueAt = 0;
  private cameOnAt = 0;

  constructor(
    private readonly clock: Clock,
    private readonly isAnyOn: () => boolean,
    private readonly beat: () => void,
  ) {}

  relayCameOn(): void {
    this.cameOnAt = this.clock.monotonic();
    if (!this.cancel || this.dueAt > this.cameOnAt + SHORTEST_BEAT_MS) this.schedule();
  }

  /** For a relay that comes on many times a day, for which closer beats would be most of what the card is given. */
  keepBeating(): void {
    if (!this.cancel) this.schedule();
  }

  stop(): void {
    this.cancel?.();
    this.cancel = null;
  }

  private schedule(): void {
    this.stop();
    const now = this.clock.monotonic();
    const ms = Math.min(Math.max((now - this.cameOnAt) * SHARE_OF_RUN, SHORTEST_BEAT_MS), LONGEST_BEAT_MS);
    this.dueAt = now + ms;
    this.cancel = this.clock.after(ms, () => {
      this.cancel = null;
      if (!this.isAnyOn()) return;
      this.beat();
      this.schedule();
    });
  }
}
