import type { CoverCommand } from '../../domain/cover.ts';
import { ok } from '../../domain/failures.ts';
import type { RelayId } from '../../domain/ids.ts';
import { type Caller, isPlainOff, type RelayChange } from '../../domain/relay.ts';
import { isUnknownOutcome } from '../../domain/unknown-outcome.ts';
import { onAbort } from '../../util/abort.ts';
import { type Cancel, NEVER, within } from '../../util/clock.ts';
import { sendCoverCommand, withCoverOutcomes } from '../cover-actions.ts';
import { sendOrAwaitBoard } from '../late-send.ts';
import type { Verdict } from '../outcomes.ts';
import { inBackground } from '../parts.ts';
import { STOPPING } from '../pending-commands.ts';
import type { RunParts } from '../run-parts.ts';
import { OFF_PATIENCE_MS, TOO_LATE_MS } from '../schedules/due-runs.ts';
import type { Switched, Switcher } from '../switcher.ts';
import { failureFor, mayHaveSwitched } from '../unsent.ts';
import { DONE, skipped } from '../verdicts.ts';
import type { OffSource, PendingOffs } from './pending-offs.ts';
import type { Run, RunPlan, RunProgress } from './run.ts';
import { endOffsetMs, isEndedLater, type Stage, timedRunMs } from './stages.ts';
import { StepResults } from './step-results.ts';

/** As long as a command may take. A step that is later still, as after a freeze, would switch on by surprise. */
const MOST_OVERDUE_MS = 15_000;
/** How long an ON waits for the OFF that will end it to be stored. */
const DISK_PATIENCE_MS = 5000;

interface ScenePlan extends RunPlan {
  readonly stages: readonly Stage[];
  readonly covers: readonly CoverCommand[];
}

/** One run of a scene. It lasts until its last step has gone out and its timed runs have ended. */
export class SceneRun implements Run {
  private readonly startedAt: number;
  private readonly timedIds = new Set<RelayId>();
  /** Switched on by this run, or perhaps so, and to be switched off by a step that is not confirmed yet. */
  private readonly leftOn = new Set<RelayId>();
  private readonly offSource: OffSource;
  private readonly results: StepResults;

  private toCome: Stage[];
  /** From when it is due until it has been answered, or has given up waiting for its board. */
  private current: Stage | null = null;
  private step = 1;
  /** The monotonic time from which the offsets of the stages to come count. It slips as confirmations take time. */
  private origin: number;
  private inFlight: { readonly changes: readonly RelayChange[]; readonly answer: Promise<Switched> } | null = null;
  private cancelWait: Cancel | null = null;
  private readonly stopListening: Cancel;
  private over = false;
  private stopped = false;
  private stopsUnderWay = 0;
  private areCoversUnderWay = false;
  private switched = false;
  private readonly keptOff = new Set<RelayId>();
  private readonly calledOff = new AbortController();
  private readonly caller: Caller;

  constructor(
    private readonly plan: ScenePlan,
    private readonly switcher: Switcher,
    private readonly offs: PendingOffs,
    private readonly parts: RunParts,
  ) {
    this.toCome = [...plan.stages];
    this.caller = { ...plan.caller, signal: this.calledOff.signal };
    this.offSource = { sceneName: plan.sceneName, cause: plan.caller.cause };
    this.results = new StepResults(parts);
    this.startedAt = parts.clock.now();
    this.origin = parts.clock.monotonic();
    this.stopListening = parts.control.relayChanged.listen((id) => {
      if (this.timedIds.has(id)) queueMicrotask(() => this.endIfDone());
    });
  }

  progress(): RunProgress {
    const ends = this.ownTimers().map(({ endsAt }) => endsAt);
    const endsAt = Math.max(this.parts.clock.now(), this.wallTime(endOffsetMs(this.unfinished())), ...ends);
    return {
      step: this.step,
      startedAt: this.startedAt,
      endsAt,
      stopping: this.stopped,
      toSwitchOn: this.toSwitchOn(),
      watering: null,
    };
  }

  upcoming(): { at: number; change: RelayChange }[] {
    return this.toCome.flatMap(({ changes, offsetMs }) => {
      const at = Math.round(this.wallTime(offsetMs) / 1000) * 1000;
      return this.wanted(changes).map((change) => ({ at, change }));
    });
  }

  get mayHaveSwitched(): boolean {
    return this.switched;
  }

  endsWithOffOf(isCovered: (id: RelayId) => boolean): boolean {
    if (this.toSwitchOn().some(isCovered)) return true;
    const rest = [...this.unfinishedChanges(), ...this.ownTimers()];
    return rest.length > 0 && rest.every(({ id }) => isCovered(id));
  }

  keepOff(ids: Iterable<RelayId>): void {
    for (const id of ids) this.keptOff.add(id);
  }

  noteFailure(id: RelayId, verdict: Verdict): void {
    const sent = this.plan.stages.filter(({ firstStep }) => firstStep < this.step);
    const steps = sent.flatMap(({ changes }) => changes.map((change) => change.id));
    this.results.noteTrouble(steps.lastIndexOf(id) + 1, verdict);
    this.plan.onVerdict(this.results.verdict());
  }

  /** Sends the first stage and answers for it. The later ones follow by themselves. */
  start(): Promise<Switched> {
    const { signal } = this.plan.caller;
    const stopListening = onAbort(signal, () => this.calledOff.abort(signal?.reason));
    return (this.plan.covers.length > 0 ? this.advanceWithCovers() : this.advance()).finally(stopListening);
  }

  /**
   * No ON leaves once this has been called. It answers for the first try of its OFFs. While one of its timed runs is
   * not ended the run goes on showing, so that it can be stopped again.
   */
  async stop(caller: Caller, how = 'It was stopped'): Promise<Switched> {
    const { control } = this.parts;
    const { inFlight } = this;
    const verdict = this.results.verdict();
    const isFirst = !this.stopped;
    this.stopped = true;
    this.stopsUnderWay++;
    this.skipRest();
    this.calledOff.abort('The scene was stopped.');
    // An OFF also cancels an ON that is still waiting out dead time or stagger.
    const starting = (inFlight?.changes ?? []).filter(
      (change) => timedRunMs(change) > 0 || (change.state === 'ON' && control.relay(change.id)?.state !== 'ON'),
    );
    const ids = new Set([...[...starting, ...this.ownTimers()].map(({ id }) => id), ...this.leftOn]);
    const result = await this.switchOff(ids, caller);
    await inFlight?.answer;
    if (isFirst) this.plan.onVerdict(verdict.result === 'FAILED' ? verdict : skipped(`${how} at step ${this.step}.`));
    this.current = null;
    this.stopsUnderWay--;
    if (!this.endIfDone()) this.plan.onProgress();
    return result;
  }

  /** For a server that stops. Control ends the timed runs, but nobody would be there for the OFF steps. */
  async abandon(): Promise<void> {
    if (this.over) return;
    this.letGo();
    await this.switchOff(this.leftOn, { cause: this.caller.cause });
  }

  private switchOff(ids: ReadonlySet<RelayId>, caller: Caller): Promise<Switched> {
    const answer = this.offs.sendNow(this.offSource, ids, caller);
    this.leftOn.clear();
    return answer;
  }

  private letGo(): void {
    this.over = true;
    this.skipRest();
    this.calledOff.abort(STOPPING);
    this.stopListening();
  }

  private skipRest(): void {
    this.toCome = [];
    this.cancelWait?.();
  }

  private unfinished(): Stage[] {
    return this.current && !this.stopped ? [this.current, ...this.toCome] : this.toCome;
  }

  private unfinishedChanges(): RelayChange[] {
    return this.unfinished().flatMap(({ changes }) => this.wanted(changes));
  }

  private toSwitchOn(): RelayId[] {
    return [...new Set(this.unfinishedChanges().flatMap((change) => (isPlainOff(change) ? [] : change.id)))];
  }

  private wanted(changes: readonly RelayChange[]): RelayChange[] {
    return changes.filter((change) => isPlainOff(change) || !this.keptOff.has(change.id));
  }

  /** The covers go out beside the first stage, and hold up no step. */
  private async advanceWithCovers(): Promise<Switched> {
    const { switcher, parts, plan } = this;
    this.areCoversUnderWay = true;
    const sent = plan.covers.map((each) => sendCoverCommand(each, this.caller, plan.tooLateAt, { switcher, parts }));
    const [steps, outcomes] = await Promise.all([this.advance(), Promise.all(sent)]).finally(() => {
      this.areCoversUnderWay = false;
    });
    this.switched ||= outcomes.some(({ result }) => mayHaveSwitched(result));
    this.results.noteCovers(outcomes.map(({ verdict }) => verdict));
    const verdict = this.results.verdict();
    if (verdict.result === 'FAILED' && !this.over && !this.stopped) this.plan.onVerdict(verdict);
    this.endIfDone();
    return withCoverOutcomes(steps, outcomes, parts);
  }

  private async advance(): Promise<Switched> {
    const stage = this.toCome.shift();
    if (!stage) return ok([]);
    const { clock, log } = this.parts;
    const { changes, firstStep, offsetMs } = stage;
    if (clock.monotonic() - this.origin - offsetMs > MOST_OVERDUE_MS && firstStep > 0) {
      this.calledOff.abort('The server was held up, and the time for this step had passed.');
    }
    for (const change of changes) if (timedRunMs(change) > 0) this.timedIds.add(change.id);
    this.step = firstStep + 1;
    this.current = stage;
    const result = await this.sendStage(stage).finally(() => {
      this.current = null;
    });
    if (this.over || this.stopped) return result;
    const neverBegan = !this.switched && firstStep === 0;
    const { aborted, reason } = this.calledOff.signal;
    if (neverBegan && (this.plan.attended || aborted)) this.skipRest();
    if (neverBegan && aborted) this.results.noteCalledOff(reason);
    const verdict = this.results.verdict();
    if (verdict.result === 'FAILED') this.plan.onVerdict(verdict);
    const [next] = this.toCome;
    if (next) {
      const waitMs = this.origin + next.offsetMs - clock.monotonic();
      this.cancelWait = clock.after(waitMs, () => inBackground(log, this.advance()));
    }
    if (!this.endIfDone()) this.plan.onProgress();
    return result;
  }

  private async sendStage(stage: Stage): Promise<Switched> {
    const { clock } = this.parts;
    const { changes, firstStep, offsetMs } = stage;
    const { tooLateAt } = this.plan;
    const lastChanceAt = firstStep === 0 ? tooLateAt : clock.monotonic() + TOO_LATE_MS;
    let result: Switched = ok([]);
    const first = async (): Promise<Switched> => {
      result = await this.send(stage, changes, this.caller);
      // A wait counts from the confirmation, so that a timed run of the same length is over when the next step is due.
      this.origin = clock.monotonic() - offsetMs;
      return result;
    };
    if (tooLateAt === undefined) return first();

    const again = async (ids: readonly RelayId[], caller: Caller): Promise<Switched> => {
      const wouldDelayOff = this.switched && this.toCome.some((later) => later.changes.some(isPlainOff));
      const late = changes.filter(({ id }) => ids.includes(id));
      const answer = await this.send(stage, late, caller);
      if (mayHaveSwitched(answer) && !wouldDelayOff) this.origin = clock.monotonic() - offsetMs;
      return answer;
    };
    const until = (): number => Math.min(lastChanceAt ?? NEVER, this.origin + (this.toCome[0]?.offsetMs ?? NEVER));
    const ids = changes.filter((change) => !isPlainOff(change)).map(({ id }) => id);
    await sendOrAwaitBoard({ ids, caller: this.caller, until, first, again }, this.switcher, this.parts);
    return result;
  }

  private async send(stage: Stage, planned: readonly RelayChange[], caller: Caller): Promise<Switched> {
    const endedLater = planned.filter((change) => isEndedLater(change, this.toCome)).map(({ id }) => id);
    const opening = endedLater.filter((id) => !this.leftOn.has(id));
    if (opening.length > 0) {
      const patienceMs = planned.some(isPlainOff) ? OFF_PATIENCE_MS : DISK_PATIENCE_MS;
      await within(this.parts.clock, patienceMs, this.offs.plan(this.offSource, [...this.leftOn, ...opening]));
    }
    const changes = this.wanted(planned);
    if (!caller.signal?.aborted) for (const { id } of changes) if (opening.includes(id)) this.leftOn.add(id);
    this.inFlight = { changes, answer: this.switcher.set(changes, caller) };
    const result = await this.inFlight.answer;
    this.inFlight = null;
    this.switched ||= mayHaveSwitched(result);
    if (this.over || this.stopped) return result;

    this.results.note(stage, changes, result);
    const failedOffs = changes.filter((change) => isPlainOff(change) && failureFor(result, change.id));
    const isAnswer = this.plan.attended && stage.firstStep === 0;
    const unconfirmed = isAnswer ? [] : failedOffs.map(({ id }) => id);
    this.offs.insist(this.offSource, unconfirmed);
    for (const { id } of changes) {
      const failure = failureFor(result, id);
      const neverCameOn = opening.includes(id) && failure && !isUnknownOutcome(failure);
      const isEnded = !failure && !endedLater.includes(id);
      if (neverCameOn || isEnded || unconfirmed.includes(id)) this.leftOn.delete(id);
    }
    this.offs.plan(this.offSource, this.leftOn);
    return result;
  }

  private endIfDone(): boolean {
    const isBusy = this.current !== null || this.stopsUnderWay > 0 || this.toCome.length > 0;
    if (this.over || isBusy || this.areCoversUnderWay || this.ownTimers().length > 0) return this.over;
    this.letGo();
    // Something is left on only if the timed step that was to end it has failed.
    inBackground(this.parts.log, this.switchOff(this.leftOn, { cause: this.caller.cause }));
    if (!this.stopped) this.plan.onVerdict(this.finalVerdict());
    this.plan.onEnd();
    return true;
  }

  private finalVerdict(): Verdict {
    const verdict = this.results.verdict();
    const isCut = verdict === DONE && this.keptOff.size > 0;
    return isCut ? skipped("Some steps were left out after a guest's All off.") : verdict;
  }

  private ownTimers(): { id: RelayId; endsAt: number }[] {
    return [...this.timedIds].flatMap((id) => {
      const timer = this.parts.control.relay(id)?.timer;
      return timer?.cause === this.plan.caller.cause && timer.endState === 'OFF' ? [{ id, endsAt: timer.endsAt }] : [];
    });
  }

  private wallTime(offsetMs: number): number {
    const { clock } = this.parts;
    return Math.round(clock.now() + this.origin + offsetMs - clock.monotonic());
  }
}
