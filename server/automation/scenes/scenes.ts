import { isDeepStrictEqual } from 'node:util';
import type { AllOff } from '../../domain/all-relays.ts';
import type { RunOwner, Scene, SceneDraft, ScenePreview, SceneProgress, Step } from '../../domain/automation.ts';
import { MIN_SECONDS } from '../../domain/durations.ts';
import type { Cause } from '../../domain/events.ts';
import type { InvalidInput, NotFound, PartialFailure, Result, SwitchFailure } from '../../domain/failures.ts';
import { fail, invalidInput, notFound, ok, type Saved } from '../../domain/failures.ts';
import type { RelayId } from '../../domain/ids.ts';
import type { PumpFailure } from '../../domain/pump.ts';
import { type Caller, isPlainOff, mayReach, type RelayChange } from '../../domain/relay.ts';
import { isCoveredByAll } from '../../domain/relay-settings.ts';
import { checkCycleEnd } from '../../domain/token.ts';
import { versionOf } from '../../domain/version.ts';
import type { Watering } from '../../domain/watering.ts';
import { Signal } from '../../util/signal.ts';
import { checkCover, coverReferences } from '../cover-actions.ts';
import type { Verdict } from '../outcomes.ts';
import { type Parsed, parseScene, parseSteps } from '../parse.ts';
import { inBackground } from '../parts.ts';
import { pumpVerdict } from '../pump-outcomes.ts';
import {
  checkReferences,
  type Described,
  describeClash,
  describeGone,
  describeProblem,
  isLimited,
  type Reach,
  type Reference,
  reachesAll,
  stepReferences,
} from '../references.ts';
import { type Entry, Repository } from '../repository.ts';
import type { RunParts } from '../run-parts.ts';
import { StoredSceneState } from '../stored-states.ts';
import type { Switcher } from '../switcher.ts';
import { failed } from '../verdicts.ts';
import { asCycleSteps, checkWatering } from '../waterings/cycles.ts';
import { isWatering } from '../waterings/is-watering.ts';
import type { Budget } from '../waterings/water-budget.ts';
import { WateringRun } from '../waterings/watering-run.ts';
import { Waterings } from '../waterings/waterings.ts';
import { distinctNames } from './distinct-names.ts';
import type { PendingOffs } from './pending-offs.ts';
import { describeRestClash } from './rest-clash.ts';
import type { Run, RunOptions } from './run.ts';
import { SceneRun } from './scene-run.ts';
import { durationSeconds, endOffsetMs, inStages, type Stage } from './stages.ts';

export type RunFailure = SwitchFailure | PartialFailure | NotFound | InvalidInput;
export type Ran = Promise<Result<Scene, RunFailure>>;

interface SceneState {
  /** Found at a start, it means that the run was cut short. */
  runningFor: Cause | null;
  /** The schedule or rule whose run that was. */
  startedBy: RunOwner | null;
}

type SceneEntry = Entry<SceneDraft, SceneState>;

interface Outline extends Pick<Scene, 'relayIds' | 'switchesOn' | 'durationSeconds'> {
  readonly references: readonly Reference[];
  readonly stages: readonly Stage[];
}

interface Running {
  readonly run: Run;
  readonly cause: Cause;
  /** As it was at the start. */
  readonly draft: SceneDraft;
}

export class Scenes {
  /** Anything but the progress of a run. */
  readonly changed: Signal<void>;
  readonly progressed: Signal<void>;
  readonly waterings: Waterings;
  private readonly repository: Repository<'scene', SceneState>;
  private readonly runs = new Map<string, Running>();
  /** By the cause of a run, also once it is over: a zone that it has left open may still lose its pump. */
  private readonly verdictsTo = new WeakMap<Cause, (verdict: Verdict) => void>();
  private names: Map<string, string> | null = null;
  private cutShort: { scene: RunOwner; startedBy: RunOwner | null }[] = [];
  private readonly outlines = new WeakMap<SceneDraft, Outline>();

  constructor(
    private readonly switcher: Switcher,
    private readonly offs: PendingOffs,
    budget: Budget,
    private readonly parts: RunParts,
  ) {
    this.repository = new Repository<'scene', SceneState>(
      'scene',
      StoredSceneState,
      { runningFor: null, startedBy: null },
      parts,
    );
    this.changed = this.repository.changed;
    this.progressed = new Signal(parts.log);
    this.waterings = new Waterings(budget, () => this.progressed.emit(), { ...parts, switcher, offs });
    parts.control.pumpFailed.listen((failure) => this.notePumpFailure(failure));
  }

  async load(): Promise<void> {
    await this.repository.load();
    const interrupted = this.repository.all().filter(({ state }) => state.runningFor);
    for (const { id, draft, state } of interrupted) {
      const message = `The scene "${draft.name}" was cut short by a restart. Its timed runs still end.`;
      const cause = state.runningFor ?? undefined;
      this.parts.history.record({ at: this.parts.clock.now(), kind: 'RUN_SKIPPED', cause, message });
      this.cutShort.push({ scene: { noun: 'scene', id, name: this.distinctName(id) }, startedBy: state.startedBy });
      Object.assign(state, { runningFor: null, startedBy: null });
    }
    this.waterings.queue.waitFor(
      interrupted.flatMap(({ draft }) => (draft.watering ? this.outline(draft).relayIds : [])),
    );
    await this.repository.remember(interrupted);
  }

  /** Only now, so that whoever listens for outcomes hears of the runs that the restart cut short. */
  start(): void {
    const verdict = failed('A restart of the server cut the scene short.');
    for (const { scene, startedBy } of this.cutShort.splice(0)) {
      this.parts.outcomes.report(scene, verdict);
      this.parts.outcomes.report(startedBy, { ...verdict, sceneId: scene.id });
    }
  }

  list(reach: Reach): Scene[] {
    return this.repository.all().flatMap(({ id }) => this.get(id, reach) ?? []);
  }

  get(id: string, reach: Reach): Scene | null {
    const entry = this.find(id, reach);
    return entry ? this.view(entry, reach) : null;
  }

  allNames(): { id: string; name: string }[] {
    return this.repository.all().map(({ id, draft }) => ({ id, name: draft.name }));
  }

  draft(id: string): SceneDraft | undefined {
    return this.repository.get(id)?.draft;
  }

  references(id: string): readonly Reference[] {
    const draft = this.draft(id);
    if (!draft) return [];
    const { references } = this.outline(draft);
    const ofCovers = draft.covers?.flatMap((each, index) => coverReferences(this.parts, each, `covers[${index}]`));
    return ofCovers ? [...references, ...ofCovers] : references;
  }

  stages(id: string): readonly Stage[] {
    const draft = this.draft(id);
    return draft ? this.outline(draft).stages : [];
  }

  describe(id: string): Described | null {
    return this.has(id) ? { name: this.distinctName(id), references: this.references(id) } : null;
  }

  has(id: string): boolean {
    return this.repository.get(id) !== undefined;
  }

  /** Why it cannot work as saved. It reads every step, so ask only on demand. */
  fault(id: string): string | null {
    const { control } = this.parts;
    if (this.draft(id)?.watering) return describeProblem(this.parts, this.references(id));
    const stages = this.stages(id);
    return (
      describeGone(this.parts, this.references(id)) ??
      describeProblem(this.parts, stepReferences(this.draft(id)?.steps ?? [])) ??
      describeClash(control, stages) ??
      describeRestClash(control, stages)
    );
  }

  /** Why a zone will not get all its water, although the scene runs. */
  warning(id: string): string | null {
    const draft = this.draft(id);
    return draft?.watering && this.fault(id) === null ? this.waterings.warning(draft.steps, draft.watering) : null;
  }

  isWatering(id: string): boolean {
    return Boolean(this.draft(id)?.watering) || isWatering(this.parts.control, this.stages(id));
  }

  isRunning(id: string): boolean {
    return this.runs.has(id);
  }

  /** Why a watering cannot join the queue now. */
  obstacle(id: string): Verdict | null {
    return this.draft(id)?.watering ? this.waterings.obstacle() : null;
  }

  /** The steps that running scenes have yet to send. */
  upcoming(): { at: number; change: RelayChange; cause: Cause }[] {
    return [...this.runs.values()].flatMap(({ run, cause }) => run.upcoming().map((step) => ({ ...step, cause })));
  }

  preview(input: readonly Step[], watering: Watering | null, reach: Reach): Parsed<ScenePreview> {
    const parsed = parseSteps(input);
    if (!parsed.ok) return parsed;
    const steps = parsed.value;
    if (!watering) return ok({ durationSeconds: durationSeconds(inStages(steps)), budgetPercent: null, problem: null });
    const mistake = checkWatering(steps, watering);
    if (mistake) return fail(mistake);
    // The answer tells of the relays' pumps and settings.
    const hidden = steps.findIndex(({ relayId }) => !mayReach(reach, relayId));
    if (hidden >= 0)
      return fail(invalidInput(`steps[${hidden}].relayId`, `Step ${hidden + 1} names no relay of yours.`));
    const { waterings } = this;
    return ok({
      durationSeconds: waterings.durationSeconds(steps, watering),
      budgetPercent: waterings.percent,
      problem: waterings.warning(steps, watering),
    });
  }

  async save(id: string | null, input: SceneDraft, caller: Caller): Saved<Scene> {
    const existing = this.repository.get(id);
    if (id !== null && !existing) return fail(notFound('scene', id));
    const { watering = existing?.draft.watering } = input;
    const draft = parseScene({ ...input, watering, covers: input.covers ?? existing?.draft.covers });
    if (!draft.ok) return draft;
    const before = existing ? this.references(existing.id) : [];
    const mistake = checkReferences(this.parts, this.outline(draft.value).references, before);
    const [wrongCover] =
      draft.value.covers?.flatMap((each, index) => checkCover(this.parts, each, `covers[${index}]`) ?? []) ?? [];
    if (mistake) return fail(mistake);
    if (wrongCover) return fail(wrongCover);
    const saved = await this.repository.put(existing, draft.value, {}, caller.cause);
    if (!saved.ok) return saved;
    this.names = null;
    this.changed.emit();
    return ok(this.view(saved.value, caller));
  }

  async delete(id: string, caller: Caller): Saved<string> {
    const entry = this.repository.get(id);
    if (!entry) return fail(notFound('scene', id));
    const deleted = await this.repository.remove(entry, caller.cause);
    if (!deleted.ok) return deleted;
    this.names = null;
    const running = this.runs.get(id);
    if (running) inBackground(this.parts.log, running.run.stop(caller, 'Its scene was deleted'));
    this.changed.emit();
    return deleted;
  }

  /** For a person or a script. */
  async run(id: string, caller: Caller): Ran {
    const entry = this.find(id, caller);
    if (!entry) return fail(notFound('scene', id));
    const gone = describeGone(this.parts, this.references(id));
    if (gone) return fail(invalidInput('id', gone));
    const outlasting = this.checkCycleEnds(id, caller);
    if (outlasting) return fail(invalidInput('id', outlasting.message));
    if (this.runs.has(id)) return ok(this.view(entry, caller));
    const obstacle = this.obstacle(id)?.message;
    if (obstacle) return fail(invalidInput('id', obstacle));
    const origin = caller.cause;
    const cause: Cause =
      origin.kind === 'USER' ? { kind: 'SCENE', name: this.distinctName(id), origin } : { ...origin };
    const result = await this.begin(entry, { ...caller, cause }, { attended: true }).start();
    return result.ok ? ok(this.view(entry, caller)) : result;
  }

  /** For a schedule or a rule, with a cause made for this one run. Answers whether it has begun. */
  async runAutomatically(id: string, caller: Caller, options: RunOptions): Promise<boolean> {
    const entry = this.repository.get(id);
    if (!entry || this.runs.has(id)) return false;
    const run = this.begin(entry, caller, options);
    await run.start();
    return run.mayHaveSwitched || this.runs.has(id);
  }

  async stop(id: string, caller: Caller): Ran {
    const entry = this.find(id, caller);
    if (!entry) return fail(notFound('scene', id));
    const result = await this.runs.get(id)?.run.stop(caller);
    return !result || result.ok ? ok(this.view(entry, caller)) : result;
  }

  /** A zone that the run is done with is no mistake: somebody else may have skipped it a moment ago. */
  async skipZone(id: string, relayId: RelayId, caller: Caller): Ran {
    const entry = this.find(id, caller);
    if (!entry) return fail(notFound('scene', id));
    const { run, draft = entry.draft } = this.runs.get(id) ?? {};
    if (!draft.watering) return fail(invalidInput('sceneId', 'Only a watering has zones to skip.'));
    if (!this.outline(draft).relayIds.includes(relayId)) {
      return fail(invalidInput('relayId', 'That relay is not a zone of this watering.'));
    }
    const result = run instanceof WateringRun ? await run.skip(relayId, caller) : null;
    return !result || result.ok ? ok(this.view(entry, caller)) : result;
  }

  /** Those that run or wait, as far as the caller may see them. Answers with their ids. */
  async stopWaterings(caller: Caller): Promise<Result<string[], RunFailure>> {
    const runs = [...this.runs].filter(([id, { draft }]) => draft.watering && this.find(id, caller));
    const results = await Promise.all(runs.map(([, { run }]) => run.stop(caller)));
    return results.find((result) => !result.ok) ?? ok(runs.map(([id]) => id));
  }

  /** Someone who may not stop a scene still has their own relays kept off. */
  stopForAllOff({ relayIds, caller }: AllOff): void {
    for (const [id, { run }] of [...this.runs]) {
      if (!run.endsWithOffOf((relayId) => relayIds.has(relayId))) continue;
      if (this.find(id, caller)) inBackground(this.parts.log, run.stop(caller, 'All off stopped it'));
      else run.keepOff(relayIds);
      this.progressed.emit();
    }
  }

  async abandonRuns(): Promise<void> {
    await Promise.all([...this.runs.values()].map(({ run }) => run.abandon()));
  }

  /** A scene of nothing but OFFs is the All off of a schedule, a rule or MQTT, for the runs that it wholly covers. */
  private stopRunsEndedBy(draft: SceneDraft, sceneName: string, { cause }: Caller): void {
    if (!draft.steps.every(isPlainOff)) return;
    const covered = new Set(this.outline(draft).relayIds);
    for (const { run, draft: other } of [...this.runs.values()]) {
      const { switchesOn } = this.outline(other);
      if (switchesOn.length === 0 || !switchesOn.every((id) => covered.has(id))) continue;
      inBackground(this.parts.log, run.stop({ cause }, `The scene "${sceneName}" stopped it`));
    }
  }

  private notePumpFailure(failure: PumpFailure): void {
    const verdict = pumpVerdict(failure);
    for (const { id, cause } of failure.zones) {
      const running = [...this.runs.values()].find((each) => each.cause === cause);
      if (running) running.run.noteFailure(id, verdict);
      else this.verdictsTo.get(cause)?.(verdict);
    }
  }

  private distinctName(id: string): string {
    this.names ??= distinctNames(this.allNames());
    return this.names.get(id) ?? '';
  }

  private checkCycleEnds(id: string, caller: Caller): InvalidInput | undefined {
    const now = this.parts.clock.now();
    return this.stages(id).flatMap(({ changes, offsetMs }) =>
      changes.flatMap((change) => checkCycleEnd(change, caller, now + offsetMs) ?? []),
    )[0];
  }

  private begin(entry: SceneEntry, caller: Caller, options: RunOptions): Run {
    const { outcomes } = this.parts;
    const { id, draft } = entry;
    const { stages } = this.outline(draft);
    const sceneName = this.distinctName(id);
    const startedBy = outcomes.ownerOf(caller.cause);
    this.stopRunsEndedBy(draft, sceneName, caller);
    const markRunning = (runningFor: Cause | null): void => {
      if (endOffsetMs(stages) === 0) return;
      Object.assign(entry.state, { runningFor, startedBy: runningFor && startedBy });
      inBackground(this.parts.log, this.repository.remember([entry]));
    };
    const onProgress = (): void => this.progressed.emit();
    const onVerdict = (verdict: Verdict): void => {
      outcomes.report({ noun: 'scene', id, name: sceneName }, verdict);
      outcomes.report(startedBy, { ...verdict, sceneId: id });
    };
    const onEnd = (): void => {
      this.runs.delete(entry.id);
      markRunning(null);
      onProgress();
      // The steps from before an edit may have hidden the scene from a guest.
      if (this.stages(entry.id) !== stages) this.changed.emit();
    };
    const plan = { ...options, sceneName, caller, onProgress, onVerdict: withoutRepeats(onVerdict), onEnd };
    const run = draft.watering
      ? this.waterings.newRun(id, draft, draft.watering, plan)
      : new SceneRun({ ...plan, stages, covers: draft.covers ?? [] }, this.switcher, this.offs, this.parts);
    this.verdictsTo.set(caller.cause, onVerdict);
    this.runs.set(entry.id, { run, cause: caller.cause, draft });
    markRunning(caller.cause);
    onProgress();
    return run;
  }

  // Worked out once, since any number of schedules and rules may ask about one long scene.
  private outline(draft: SceneDraft): Outline {
    const known = this.outlines.get(draft);
    if (known) return known;
    const steps = draft.watering ? asCycleSteps(draft.steps, draft.watering) : draft.steps;
    const stages = inStages(steps);
    const relayIds = [...new Set(draft.steps.map(({ relayId }) => relayId))];
    const outline = {
      // A watering cuts a time that is too long for its zone, so that is no mistake.
      references: stepReferences(draft.watering ? steps.map((step) => ({ ...step, forSeconds: MIN_SECONDS })) : steps),
      stages,
      relayIds,
      switchesOn: [...new Set(draft.steps.flatMap((step) => (isPlainOff(step) ? [] : step.relayId)))],
      durationSeconds: durationSeconds(stages),
    };
    this.outlines.set(draft, outline);
    return outline;
  }

  // A run keeps the steps that it began with, so those count too.
  private find(id: string, reach: Reach): SceneEntry | undefined {
    const entry = this.repository.get(id);
    if (!entry || !isLimited(reach)) return entry;
    const began = this.runs.get(id)?.draft;
    const running = began ? this.outline(began).relayIds : [];
    const isOwn = reachesAll(reach, this.references(id)) && running.every((each) => mayReach(reach, each));
    return isOwn ? entry : undefined;
  }

  private progressOf({ id, draft }: SceneEntry, reach: Reach): SceneProgress | null {
    const running = this.runs.get(id);
    if (!running) return null;
    const { run, draft: began } = running;
    const isCovered = (relayId: RelayId): boolean => {
      const relay = this.parts.control.relay(relayId);
      return relay !== null && mayReach(reach, relayId) && isCoveredByAll(relay.settings, 'OFF');
    };
    return {
      ...run.progress(),
      steps: began.steps,
      relayIds: this.outline(began).relayIds,
      edited: !isDeepStrictEqual([began.steps, began.watering], [draft.steps, draft.watering]),
      stoppedByAllOff: run.endsWithOffOf(isCovered),
    };
  }

  private view(entry: SceneEntry, reach: Reach): Scene {
    const { id, draft } = entry;
    const { references, stages, ...summary } = this.outline(draft);
    const fault = (): string | null => this.fault(id);
    const warning = (): string | null => this.warning(id);
    const waters = (): boolean => this.isWatering(id);
    return {
      ...draft,
      ...summary,
      ...(draft.watering && { durationSeconds: this.waterings.durationSeconds(draft.steps, draft.watering) }),
      id,
      get version(): string {
        return versionOf(draft);
      },
      distinctName: this.distinctName(id) || draft.name,
      run: this.progressOf(entry, reach),
      lastOutcome: this.parts.outcomes.of(id, reach),
      get isWatering(): boolean {
        return waters();
      },
      get problem(): string | null {
        return fault() ?? warning();
      },
      get warning(): string | null {
        return warning();
      },
    };
  }
}

function withoutRepeats(tell: (verdict: Verdict) => void): (verdict: Verdict) => void {
  let told: Verdict | undefined;
  return (verdict) => {
    if (told?.message === verdict.message) return;
    told = verdict;
    tell(verdict);
  };
}
