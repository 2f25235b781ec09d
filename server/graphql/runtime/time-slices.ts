/** A command needs about six turns of the event loop, and waits for one slice in each. */
const SLICE_MS = 2;
/** So that a stream of small answers cannot starve a large one. */
const OLDEST_FIRST_EVERY = 4;
/** So that a stream of connections cannot starve them all. */
export const MOST_TURNS_SKIPPED = 15;

/** Work that is done in pieces, such as one answer. */
export interface Task {
  /** Large tasks are done one after another, so that only one of them fills the memory. Small ones get ahead. */
  readonly isLarge: boolean;
  /** On the clock of `performance.now()`. */
  readonly startedAt: number;
}

/** Gives all tasks together a short slice of each turn of the event loop, so that timers and commands get the rest. */
export class TimeSlices {
  // A set, because taking the first item of a long array moves all the others.
  private readonly waiting = new Map<Task, Set<() => void>>();
  private endsAt: number | null = null;
  private turns = 0;
  private skipsNextTurn = false;
  private turnsSkipped = 0;

  /** Node accepts one connection in each turn. After one there may be more, and the last of them may carry an OFF. */
  giveWayToConnections(): void {
    this.skipsNextTurn = this.waiting.size > 0;
  }

  /** Whether a piece may be done at once. The first to ask in a turn begins its slice. */
  hasTime(): boolean {
    const now = performance.now();
    if (this.endsAt === null) {
      this.endsAt = now + SLICE_MS;
      setImmediate(() => this.nextTurn());
    }
    return now < this.endsAt;
  }

  /** For a piece that `hasTime` has just turned away. */
  later<T>(task: Task, piece: () => T | Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const pieces = this.waiting.get(task) ?? new Set();
      this.waiting.set(task, pieces);
      pieces.add(() => {
        try {
          resolve(piece());
        } catch (error) {
          reject(error);
        }
      });
    });
  }

  private async nextTurn(): Promise<void> {
    this.turnsSkipped = this.skipsNextTurn ? (this.turnsSkipped + 1) % (MOST_TURNS_SKIPPED + 1) : 0;
    this.skipsNextTurn = false;
    if (this.turnsSkipped > 0) {
      this.endsAt = 0;
      setImmediate(() => this.nextTurn());
      return;
    }
    this.endsAt = null;
    const smallFirst = ++this.turns % OLDEST_FIRST_EVERY > 0;
    for (let task = this.pick(smallFirst); task && this.hasTime(); task = this.pick(true)) {
      const pieces = this.waiting.get(task) ?? new Set();
      for (const piece of pieces) {
        pieces.delete(piece);
        piece();
        // What waited for the piece runs now, and counts against the slice.
        await Promise.resolve();
        if (pieces.size > 0 && !this.hasTime()) break;
      }
      if (pieces.size === 0) this.waiting.delete(task);
    }
  }

  private pick(smallFirst: boolean): Task | undefined {
    let best: Task | undefined;
    for (const task of this.waiting.keys()) {
      const bySize = smallFirst && best && task.isLarge !== best.isLarge;
      if (!best || (bySize ? best.isLarge : task.startedAt < best.startedAt)) best = task;
    }
    return best;
  }
}
