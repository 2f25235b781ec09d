import type { RunOutcome, RunOwner } from '../domain/automation.ts';
import type { Cause } from '../domain/events.ts';
import type { RelayId } from '../domain/ids.ts';
import type { Blame } from '../domain/problem.ts';
import type { Cancel } from '../util/clock.ts';
import { Signal } from '../util/signal.ts';
import { inBackground, type Parts } from './parts.ts';
import { isLimited, type Reach } from './references.ts';

// A wall switch should not cost the SD card a write for each press.
const STORE_REPEAT_AFTER_MS = 10_000;

/** What is told with an outcome, and not kept. */
interface Circumstances {
  readonly blame?: Blame;
  /** The relays that the message may name. */
  readonly concerns?: readonly RelayId[];
  /** For a schedule or a rule: the scene whose outcome this repeats. */
  readonly sceneId?: string;
}

/** How a run went, before it is dated. */
export type Verdict = Omit<RunOutcome, 'at'> & Circumstances;

export interface OutcomeReport extends Circumstances {
  readonly owner: RunOwner;
  readonly outcome: RunOutcome;
  readonly previous: RunOutcome | null;
}

/** The last outcome of each scene, schedule and rule. */
export class Outcomes {
  readonly reported: Signal<OutcomeReport>;
  private readonly last = new Map<string, RunOutcome>();
  private readonly owners = new WeakMap<Cause, RunOwner>();
  private readonly unstored = new Map<string, RunOwner & { outcome: RunOutcome }>();
  private cancelStoring: Cancel | null = null;
  private stopped = false;

  constructor(
    private readonly exists: (owner: RunOwner) => boolean,
    private readonly parts: Pick<Parts, 'store' | 'clock' | 'log'>,
  ) {
    this.reported = new Signal(parts.log);
  }

  async load(): Promise<void> {
    for (const { id, outcome } of await this.parts.store.loadOutcomes()) this.last.set(id, outcome);
  }

  /** The message may name relays of earlier steps, and rules, so it is not for someone who may see only some. */
  of(id: string, reach: Reach): RunOutcome | null {
    const outcome = this.last.get(id) ?? null;
    return outcome && isLimited(reach) ? { ...outcome, message: null } : outcome;
  }

  /** A cause for one run of a schedule or a rule, by which its outcome finds the way back. */
  newCause(noun: 'schedule' | 'rule', { id, draft: { name } }: { id: string; draft: { name: string } }): Cause {
    const cause: Cause = { kind: noun === 'rule' ? 'RULE' : 'SCHEDULE', name };
    this.owners.set(cause, { noun, id, name });
    return cause;
  }

  ownerOf(cause: Cause): RunOwner | null {
    return this.owners.get(cause) ?? null;
  }

  report(owner: RunOwner | null, { result, message, ...circumstances }: Verdict): void {
    if (!owner || this.stopped || !this.exists(owner)) return;
    const { clock, log } = this.parts;
    const previous = this.last.get(owner.id) ?? null;
    const outcome = { at: clock.now(), result, message };
    this.last.set(owner.id, outcome);
    this.unstored.set(owner.id, { ...owner, outcome });
    const store = (): void => inBackground(log, this.store());
    if (previous?.result !== outcome.result || previous.message !== outcome.message) store();
    else this.cancelStoring ??= clock.after(STORE_REPEAT_AFTER_MS, store);
    this.reported.emit({ owner, outcome, previous, ...circumstances });
  }

  forget(id: string): void {
    this.last.delete(id);
  }

  stop(): Promise<void> {
    this.stopped = true;
    return this.store();
  }

  private async store(): Promise<void> {
    this.cancelStoring?.();
    this.cancelStoring = null;
    const rows = [...this.unstored.values()];
    if (rows.length === 0) return;
    const stored = await this.parts.store.saveOutcomes(rows);
    if (!stored.ok) return this.parts.log.warn('An outcome could not be stored', { reason: stored.failure.message });
    for (const row of rows) if (this.unstored.get(row.id) === row) this.unstored.delete(row.id);
  }
}
