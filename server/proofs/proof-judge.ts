import type { Proof } from '../domain/relay.ts';
import type { RelayState, SwitchState } from '../domain/states.ts';
import { NEVER } from '../util/clock.ts';

/** Nothing announces a reading of an input that has not changed, so one that is awaited is looked for this often. */
const LOOK_MS = 100;

/** The input or sensor as it is now. Moments are on the monotonic clock. */
export interface Evidence {
  /** `null` while it is unknown. */
  readonly shows: boolean | null;
  readonly readAt: number;
  /** How long it may be unknown before that counts against the relay. */
  readonly patienceMs: number;
}

export interface Facts extends Evidence {
  readonly now: number;
  readonly state: RelayState;
  /** Another relay that can cause the same proof may be on. */
  readonly isExplained: boolean;
  /** That other relay would cause it without this one, as a second zone would and a zone's own pump would not. */
  readonly hasRival: boolean;
  /** The longest that any of them takes to die away. */
  readonly fadeMs: number;
}

export type Failing = 'neverCame' | 'wentAway' | 'unreadable';

export interface Judgement {
  readonly verdict: Failing | 'proven' | 'showsWhileOff' | null;
  /** When time alone could change it. */
  readonly reviewAt: number;
}

const UNDECIDED: Judgement = { verdict: null, reviewAt: NEVER };

/** What has been seen since the relay took its state. */
class Stretch {
  /** Since when the proof has not agreed with the relay. */
  wrongSince: number | null;
  showsSince: number | null = null;
  unknownSince: number | null = null;
  /** When it last had a rival, or else its start. */
  aloneSince: number;
  /** It was absent with no rival on, so that its coming is this relay's doing. */
  wasAbsent = false;
  hadRival = false;
  hasShown = false;

  constructor(
    readonly state: SwitchState,
    public since: number,
  ) {
    this.wrongSince = since;
    this.aloneSince = since;
  }

  leaveOut(ms: number): void {
    this.since += ms;
    this.aloneSince += ms;
    for (const key of ['wrongSince', 'showsSince', 'unknownSince'] as const) if (this[key] !== null) this[key] += ms;
  }
}

/** Compares one relay with its proof over time. Only a reading from after the time was up counts against it. */
export class ProofJudge {
  private stretch: Stretch | null = null;
  private pausedAt: number | null = null;

  constructor(readonly proof: Proof) {}

  /** The relay has switched, and may be back where it was by the next judgement. */
  startAnew(): void {
    this.stretch = null;
  }

  judge(facts: Facts): Judgement {
    const { now, state } = facts;
    // The time stands still and does not start again, or a board that keeps dropping out would never be judged.
    if (state === 'UNKNOWN') {
      this.pausedAt ??= now;
      return UNDECIDED;
    }
    if (this.stretch?.state !== state) this.stretch = new Stretch(state, now);
    else if (this.pausedAt !== null) this.stretch.leaveOut(now - this.pausedAt);
    this.pausedAt = null;
    return state === 'ON' ? this.judgeRun(this.stretch, facts) : this.judgeRest(this.stretch, facts);
  }

  private judgeRun(run: Stretch, { now, shows, readAt, patienceMs, hasRival }: Facts): Judgement {
    const withinMs = this.proof.withinSeconds * 1000;
    run.unknownSince = shows === null ? (run.unknownSince ?? now) : null;
    if (hasRival || run.hadRival) run.aloneSince = now;
    run.hadRival = hasRival;
    run.wasAbsent = !hasRival && (run.wasAbsent || shows === false);
    if (shows === false) run.showsSince = null;
    else if (shows && readAt >= run.since) run.showsSince ??= now;
    const heldAt = (run.showsSince ?? NEVER) + this.proof.shows.heldForSeconds * 1000;

    if (shows && now >= heldAt) {
      run.wrongSince = null;
      run.hasShown = true;
      if (run.wasAbsent) return { verdict: 'proven', reviewAt: NEVER };
      // It was there before this run, and may be another relay's doing, or the last of an earlier run.
      return hasRival ? UNDECIDED : onReadingFrom(run.aloneSince + withinMs, 'proven', { now, readAt });
    }
    run.wrongSince ??= now;
    const dueAt = run.wrongSince + withinMs;
    if (run.unknownSince !== null) {
      const givesUpAt = Math.max(dueAt, run.unknownSince + patienceMs);
      return now >= givesUpAt ? { verdict: 'unreadable', reviewAt: NEVER } : { verdict: null, reviewAt: givesUpAt };
    }
    // A reading from before the run proves nothing.
    if (shows && run.showsSince === null) return { verdict: null, reviewAt: now + LOOK_MS };
    // It may have come at any time since the reading before, so it gets the time that it has to last.
    if (shows) return { verdict: null, reviewAt: heldAt };
    return onReadingFrom(dueAt, run.hasShown ? 'wentAway' : 'neverCame', { now, readAt });
  }

  private judgeRest(rest: Stretch, { now, shows, readAt, isExplained, fadeMs }: Facts): Judgement {
    if (shows === false || isExplained) rest.wrongSince = null;
    if (!shows || isExplained) return UNDECIDED;
    rest.wrongSince ??= now;
    return onReadingFrom(rest.wrongSince + fadeMs, 'showsWhileOff', { now, readAt });
  }
}

function onReadingFrom(
  dueAt: number,
  verdict: Judgement['verdict'],
  { now, readAt }: Pick<Facts, 'now' | 'readAt'>,
): Judgement {
  return readAt >= dueAt
    ? { verdict, reviewAt: NEVER }
    : { verdict: null, reviewAt: now < dueAt ? dueAt : now + LOOK_MS };
}
