import type { Clock } from '../util/clock.ts';

/** A clock that moves only when told. With `flowing`, real time passes as well, which real sockets need. */
export class TestClock implements Clock {
  /** `advance` waits while this says so. */
  isBusy = () => false;
  private skipped = 0;
  private wallOffset: number;
  private readonly origin = performance.now();
  private readonly flowing: boolean;
  private readonly timers = new Set<{ at: number; fire: () => void; real?: NodeJS.Timeout }>();
  private readonly awaited: Promise<unknown>[] = [];

  constructor({ now = Date.parse('2027-06-07T10:00:00Z'), flowing = false } = {}) {
    this.wallOffset = now;
    this.flowing = flowing;
  }

  now = () => Math.round(this.wallOffset + this.monotonic());
  monotonic = () => this.skipped + (this.flowing ? performance.now() - this.origin : 0);

  after = (ms: number, callback: () => void) => {
    const cancel = () => {
      clearTimeout(timer.real);
      this.timers.delete(timer);
    };
    const fire = () => {
      cancel();
      callback();
    };
    const timer = { at: this.monotonic() + Math.max(0, ms), fire, real: undefined };
    this.timers.add(timer);
    this.follow(timer);
    return cancel;
  };

  /** Passes time timer by timer, and lets promises settle after each. For parts that use no socket. */
  async advance(ms: number) {
    const end = this.monotonic() + ms;
    for (;;) {
      do await new Promise(setImmediate);
      while (this.isBusy());
      if (this.awaited.length > 0) {
        await Promise.allSettled(this.awaited.splice(0));
        continue;
      }
      const next = this.earliest();
      if (!next || next.at > end) break;
      this.skipped += Math.max(0, next.at - this.monotonic());
      next.fire();
    }
    this.skip(Math.max(0, end - this.monotonic()));
  }

  /** Keeps `advance` from passing any time until this real work has ended, such as a write to a disk. */
  standStillFor(work: Promise<unknown>) {
    this.awaited.push(work);
  }

  /** Passes time in one leap, as if the process had been frozen. Exchanges in flight time out. */
  skip(ms: number) {
    this.skipped += ms;
    for (const timer of [...this.timers].sort((a, b) => a.at - b.at)) {
      if (!this.timers.has(timer)) continue;
      if (timer.at <= this.monotonic()) timer.fire();
      else this.follow(timer);
    }
  }

  isDueWithin(ms: number) {
    return this.earliest()?.at <= this.monotonic() + ms;
  }

  /** Sets the wall clock forward or back. No time passes. */
  jump(ms: number) {
    this.wallOffset += ms;
  }

  private earliest() {
    let first;
    for (const timer of this.timers) if (!first || timer.at < first.at) first = timer;
    return first;
  }

  private follow(timer) {
    if (!this.flowing) return;
    clearTimeout(timer.real);
    timer.real = setTimeout(timer.fire, Math.min(2 ** 31 - 1, Math.ceil(timer.at - this.monotonic())));
  }
}
