/** A reply is taken to be at most this many timeouts late. */
export const MOST_OVERDUE_REPLIES = 3;
/** Copies do not keep changing. So many asks beyond those needed show a bank that really does. */
const RESTLESS_ASKS = 3;

/**
 * Decides when a reading can be believed. An RTU reply does not say which read it answers, so a late or doubled one
 * passes for the next. One that says what we expect anyway changes nothing. News must be told twice in a row, and
 * once more for each further reply that may still be on its way.
 */
export class ReadingConfirmer<Value> {
  private expected: readonly Value[] | null = null;
  private claim: readonly Value[] | null = null;
  private repeats = 0;
  private asks = 0;
  private awaitsReadBack = false;

  believes(reading: readonly Value[], certain: boolean, unanswered: number): boolean {
    if (!certain && (this.claim || !same(reading, this.expected))) {
      this.repeats = same(reading, this.claim) ? this.repeats + 1 : 0;
      this.claim = reading;
      const needed = Math.min(Math.max(unanswered, 1), MOST_OVERDUE_REPLIES);
      if (this.repeats < needed && this.asks++ < needed + RESTLESS_ASKS) return false;
    }
    this.startOver(reading);
    return true;
  }

  /** The board has acknowledged these values, from this index on. */
  wrote(index: number, values: readonly Value[]): void {
    this.startOver(this.expected?.toSpliced(index, values.length, ...values) ?? null);
    this.awaitsReadBack = true;
  }

  /** A read that follows no write is one that a decision rests on, as for a toggle. An old copy must not pass for it. */
  beforeCommandRead(): void {
    if (!this.awaitsReadBack) this.startOver(null);
  }

  /** Anything may have happened, as across a new connection. */
  expectNothing(): void {
    this.expected = null;
  }

  /** An exchange failed, so what was claimed before it proves nothing about now. */
  forget(): void {
    this.startOver(null);
  }

  private startOver(expected: readonly Value[] | null): void {
    this.expected = expected;
    this.claim = null;
    this.asks = 0;
    this.awaitsReadBack = false;
  }
}

function same<Value>(reading: readonly Value[], other: readonly Value[] | null): boolean {
  return other !== null && reading.every((value, index) => value === other[index]);
}
