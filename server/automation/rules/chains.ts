import type { Cause, Reading } from '../../domain/events.ts';
import type { InputId } from '../../domain/ids.ts';
import type { Clock } from '../../util/clock.ts';

/** Leaves room below ten for the end of a timer and for a guard, which are never held back. */
const MAX_CHAIN_SWITCHINGS = 8;
/** Rules that take this long to set each other off are a cycle that somebody wants, such as a pump's. */
const SLOW_CYCLE_MS = 5000;
/** An input that changes this soon after a switching may be wired to that relay. */
const ECHO_MS = 1000;
/** An input that has moved by itself is taken for a hand, but not if it then answers this many switchings in a row. */
export const MAX_ECHOES = 50;

/** One firing of a rule, and how it came about. */
export interface RuleFiring {
  readonly at: number;
  /** The rules that led here, this one last. */
  readonly ruleIds: readonly string[];
  /** Shared by every branch of the chain. */
  readonly tally: { switchings: number };
  /** The input that began the chain by itself, and how often it has since seemed to answer a relay. */
  readonly hand: { readonly inputId: InputId; readonly echoes: number } | null;
}

interface Switching {
  readonly at: number;
  readonly firing: RuleFiring | null;
  readonly answeredBy: Set<InputId>;
}

/**
 * Follows what set each rule off, through scenes, timers, interlocks and wires, to find rules that feed each other.
 * A wired input only ever follows its relay, whereas a person's first press comes out of the blue.
 */
export class Chains {
  private readonly firings = new WeakMap<Cause, RuleFiring>();
  private lastSwitching: Switching | null = null;

  constructor(private readonly clock: Clock) {}

  /** To be called once for each reading. Answers the chain that led to it. */
  trace(reading: Reading, isInput: boolean): RuleFiring | null {
    if (reading.first) return null;
    return isInput ? this.traceInput(reading.id) : this.traceRelay(reading.cause);
  }

  /** Notes a firing, whose commands will carry `cause`. Answers whether it is part of a loop. */
  extend(previous: RuleFiring | null, ruleId: string, cause: Cause): boolean {
    const at = this.clock.monotonic();
    const isFresh = !previous || at - previous.at >= SLOW_CYCLE_MS;
    const { ruleIds, tally, hand } = isFresh ? newChain(at, null) : previous;
    this.firings.set(cause, { at, ruleIds: [...ruleIds, ruleId], tally, hand });
    // One switching may set off any number of different rules. Only a way back to the same rule makes them count.
    const length = ruleIds.includes(ruleId) ? tally.switchings : ruleIds.length + 1;
    return length >= MAX_CHAIN_SWITCHINGS || (hand?.echoes ?? 0) >= MAX_ECHOES;
  }

  private traceRelay(cause: Cause): RuleFiring | null {
    const firing = this.firingOf(cause);
    if (firing) firing.tally.switchings++;
    // Some other relay that happens to switch must not hide a rule's echo.
    const awaitsEcho = !firing && this.recentSwitching()?.firing;
    if (!awaitsEcho) this.lastSwitching = { firing, at: this.clock.monotonic(), answeredBy: new Set() };
    return firing;
  }

  // A wire answers a switching with one change. A push button makes two, and so begins a chain of its own.
  private traceInput(inputId: InputId): RuleFiring | null {
    const last = this.recentSwitching();
    if (!last || last.answeredBy.has(inputId)) return newChain(this.clock.monotonic(), { inputId, echoes: 0 });
    last.answeredBy.add(inputId);
    const { firing } = last;
    return firing?.hand?.inputId === inputId
      ? newChain(firing.at, { inputId, echoes: firing.hand.echoes + 1 })
      : firing;
  }

  private recentSwitching(): Switching | null {
    const last = this.lastSwitching;
    return last && this.clock.monotonic() - last.at <= ECHO_MS ? last : null;
  }

  private firingOf(cause: Cause | undefined): RuleFiring | null {
    return cause ? (this.firings.get(cause) ?? this.firingOf(cause.origin)) : null;
  }
}

function newChain(at: number, hand: RuleFiring['hand']): RuleFiring {
  return { at, ruleIds: [], tally: { switchings: 1 }, hand };
}
