import type { SwitchFailure } from '../../domain/failures.ts';
import { onAbort, sleepUnlessAborted } from '../../util/abort.ts';
import type { Cancel, Clock } from '../../util/clock.ts';

/** A command that may turn a relay on, from its arrival to its answer. The relay's partners count it as on. */
export class Claim {
  /** Set once it may no longer wait. What becomes of a command that is already in the board's queue is decided there. */
  withdrawn: SwitchFailure | null = null;
  /** Kept back by an interlock or a stagger, and so not in the board's queue. */
  waiting = false;
  /** While it waits out a dead time: when that ends, by the wall clock. */
  dueAt: number | null = null;
  /** How much longer than planned it has slept, as when the server was frozen. */
  oversleptMs = 0;
  private readonly withdrawal = new AbortController();

  constructor(
    /** Of two claims in one interlock, the lower rank came first. */
    readonly rank: number,
    readonly forMs: number | null,
    readonly release: Cancel,
  ) {}

  withdraw(reason: SwitchFailure): void {
    this.withdrawn ??= reason;
    this.withdrawal.abort(reason);
  }

  /** Waits for `work`, or until the claim is withdrawn. */
  until(work: Promise<unknown>): Promise<unknown> {
    if (this.withdrawn) return Promise.resolve();
    return new Promise((resolve, reject) => {
      const stopListening = onAbort(this.withdrawal.signal, () => resolve(undefined));
      work.then(resolve, reject).finally(stopListening);
    });
  }

  async sleep(clock: Clock, ms: number): Promise<void> {
    const wakesAt = clock.monotonic() + ms;
    await sleepUnlessAborted(clock, ms, this.withdrawal.signal);
    this.oversleptMs += Math.max(0, clock.monotonic() - wakesAt);
  }
}
