import { isDeepStrictEqual } from 'node:util';
import type {
  Action,
  Opening,
  PreviewedRuns,
  Schedule,
  ScheduleDraft,
  ScheduleInput,
  WhenInput,
} from '../../domain/automation.ts';
import { MIN_SECONDS } from '../../domain/durations.ts';
import type { Cause } from '../../domain/events.ts';
import { fail, type InvalidInput, invalidInput, notFound, ok, type Saved } from '../../domain/failures.ts';
import { type Caller, mayReach } from '../../domain/relay.ts';
import { versionOf } from '../../domain/version.ts';
import type { Signal } from '../../util/signal.ts';
import { type Actions, isHiddenFrom, isPausable } from '../actions.ts';
import type { ConditionUser } from '../conditions/sensor-users.ts';
import type { Parsed } from '../parse.ts';
import type { AutomationAuth } from '../ports.ts';
import {
  checkReferences,
  conditionReferences,
  type Described,
  describeGone,
  isLimited,
  type Reach,
  type Reference,
  reachesAll,
} from '../references.ts';
import { Repository } from '../repository.ts';
import type { RunParts } from '../run-parts.ts';
import { StoredScheduleState } from '../stored-states.ts';
import { carryOver } from './carry-over.ts';
import { parseSchedule } from './parse-schedule.ts';
import { parseUntil, parseWhen } from './parse-when.ts';
import { inForce, type Pauses, pauseEnd, withPause, withRainDelay } from './pauses.ts';
import { runsToMake } from './plan.ts';
import { RunLister } from './run-lister.ts';
import type { ScheduleEntry, ScheduleState } from './schedule-state.ts';
import { openNewTimes, openTimes } from './schedule-times.ts';
import { Scheduler } from './scheduler.ts';
import { SunOrder } from './sun-order.ts';
import type { Place, Timetable } from './timetable.ts';
import { upgradeSchedules } from './upgrade.ts';
import { describeLimit, limitedTo, openingOf, timedOn, windowRelay } from './window-run.ts';
import { openingAt } from './window-times.ts';

export class Schedules {
  readonly changed: Signal<void>;
  readonly edited: Signal<void>;
  readonly scheduler: Scheduler;
  private readonly repository: Repository<'schedule', ScheduleState>;
  private readonly timetables = new WeakMap<ScheduleEntry, Parsed<Timetable>>();
  /** Whether a rain delay covered each when that was last looked at. An icon or a scene can change it. */
  private readonly wasCovered = new WeakMap<ScheduleEntry, boolean>();
  private readonly lister = new RunLister();
  private readonly sunOrder = new SunOrder();

  constructor(
    private readonly actions: Actions,
    private place: Place,
    private readonly parts: RunParts,
  ) {
    const blank = {
      settledUntil: parts.clock.now(),
      made: [],
      lastRunAt: null,
      pausedUntil: null,
      rainUntil: null,
      tokenPauses: [],
    };
    this.repository = new Repository<'schedule', ScheduleState>('schedule', StoredScheduleState, blank, parts);
    this.changed = this.repository.changed;
    this.edited = this.repository.edited;
    this.scheduler = new Scheduler(this.repository, actions, () => this.place.zone, parts);
  }

  get zone(): Place['zone'] {
    return this.place.zone;
  }

  async load(): Promise<void> {
    await this.repository.load();
    await upgradeSchedules(this.repository, this.parts);
    for (const entry of this.repository.all()) {
      this.timetables.set(entry, await openTimes(entry.draft, this.place));
      this.noteRainCover(entry);
      this.replan(entry);
    }
    await this.followSun();
  }

  /** Plans every schedule anew, for another time zone or location. */
  async move(place: Place): Promise<void> {
    const entries = this.repository.all();
    const opened = await Promise.all(
      entries.map(async (entry) => ({ entry, timetable: await openTimes(entry.draft, place) })),
    );
    const now = this.parts.clock.now();
    this.place = place;
    for (const { entry, timetable } of opened) {
      const plannedAt = this.scheduler.nextRunAt(entry.id);
      this.timetables.set(entry, timetable.ok ? ok(carryOver(entry, timetable.value, plannedAt, now)) : timetable);
      this.replan(entry);
    }
    await this.followSun();
    this.changed.emit();
    await this.repository.remember(entries);
  }

  conditions(): ConditionUser[] {
    return this.repository
      .all()
      .map(({ draft: { name, enabled, conditions } }) => ({ title: `the schedule "${name}"`, enabled, conditions }));
  }

  list(reach: Reach): Schedule[] {
    return this.repository.all().flatMap(({ id }) => this.get(id, reach) ?? []);
  }

  get(id: string, reach: Reach): Schedule | null {
    const entry = this.find(id, reach);
    return entry ? this.view(entry, reach) : null;
  }

  describe(id: string): Described | null {
    const draft = this.repository.get(id)?.draft;
    return draft ? { name: draft.name, references: this.references(draft) } : null;
  }

  has(id: string): boolean {
    return this.repository.get(id) !== undefined;
  }

  /** Each with the time of its next run, if it will have one. */
  planned(): { id: string; draft: ScheduleDraft; at: number | null }[] {
    return this.repository.all().map((entry) => {
      const at = this.scheduler.nextRunAt(entry.id);
      return {
        id: entry.id,
        draft: { ...entry.draft, action: this.nextAction(entry) },
        at: at === null || this.isBroken(entry) ? null : at,
      };
    });
  }

  timetableOfRuns(id: string): Timetable | null {
    const entry = this.repository.get(id);
    return entry ? this.runsToBeMade(entry) : null;
  }

  nextRuns(id: string, count: number, after: number | null, before: number | null): Promise<Parsed<number[]>> {
    return this.lister.list(this.timetableOfRuns(id), { count, after: after ?? this.parts.clock.now(), before });
  }

  /** As `nextRuns`, with the time at which the relay goes off. Empty unless it is a window. */
  async nextOpenings(id: string, count: number, before: number | null): Promise<Parsed<Opening[]>> {
    const entry = this.repository.get(id);
    const relayId = entry && windowRelay(entry.draft);
    const timetable = relayId ? this.runsToBeMade(entry) : null;
    const runs = await this.lister.occurrences(timetable, { count, after: this.parts.clock.now(), before });
    return runs.ok ? ok(runs.value.map((run) => limitedTo(this.parts.control, relayId ?? '', openingOf(run)))) : runs;
  }

  async preview(start: WhenInput, end: WhenInput | null, count: number): Promise<Parsed<PreviewedRuns>> {
    const when = parseWhen(start, 'when');
    if (!when.ok) return when;
    const until = end ? parseUntil(end, 'until') : ok(null);
    if (!until.ok) return until;
    const now = this.parts.clock.now();
    const timetable = await openNewTimes({ when: when.value, until: until.value }, this.place, now);
    if (!timetable.ok) return timetable;
    const isOpen = end !== null && openingAt(timetable.value, now) !== null;
    const runs = await this.lister.occurrences(timetable.value, { count, after: now, before: null });
    if (!runs.ok) return runs;
    return ok({ runs: runs.value.map(({ at }) => at), openings: end ? runs.value.map(openingOf) : [], isOpen });
  }

  async save(id: string | null, input: ScheduleInput, caller: Caller): Saved<Schedule> {
    const existing = this.repository.get(id);
    if (id !== null && !existing) return fail(notFound('schedule', id));
    const parsed = parseSchedule(input);
    if (!parsed.ok) return parsed;
    const { rainDelay = existing?.draft.rainDelay ?? null } = input;
    const draft = { ...parsed.value, rainDelay };
    const hasSameTimes =
      existing && isDeepStrictEqual([existing.draft.when, existing.draft.until ?? null], [draft.when, draft.until]);
    const kept = hasSameTimes && this.timetables.get(existing);
    const timetable = kept || (await openNewTimes(draft, this.place, this.parts.clock.now()));
    if (!kept && !timetable.ok) return timetable;
    const watched = conditionReferences(draft.conditions);
    const mistake =
      checkReferences(this.parts, watched, conditionReferences(existing?.draft.conditions ?? [])) ??
      this.actions.check(draft.action, existing?.draft.action) ??
      this.checkWindow(draft);
    if (mistake) return fail(mistake);
    const hold = this.scheduler.windows.holdOf(existing);
    const goesOn = draft.enabled && hold?.id === windowRelay(draft);
    const patch = {
      settledUntil: this.parts.clock.now(),
      rainUntil: this.rainDelayFor(draft, existing),
      ...(!kept && { made: [] }),
      // Saving switches nothing on, not even after a power cut in the window that it falls into.
      ...(draft.until && !goesOn && { leftAloneAt: this.parts.clock.now() }),
    };
    const doesTheSame = draft.enabled && isDeepStrictEqual(existing?.draft.action, draft.action);
    const saved = await this.repository.put(existing, draft, patch, caller.cause);
    if (!saved.ok) return saved;
    if (!doesTheSame) this.scheduler.callOff(saved.value.id, 'The schedule was changed.');
    this.timetables.set(saved.value, timetable);
    this.noteRainCover(saved.value);
    this.replan(saved.value);
    if (goesOn && hold.holdsTimer && !kept) this.scheduler.windows.retime(saved.value, hold.id);
    await this.followSun();
    this.changed.emit();
    return ok(this.view(saved.value, caller));
  }

  async pause(ids: readonly string[] | null, until: number | null, caller: Caller): Saved<Schedule[]> {
    const unknown = ids?.find((id) => !this.find(id, caller));
    if (unknown !== undefined) return fail(notFound('schedule', unknown));
    const entries = this.repository.all().filter(({ id }) => (ids ? ids.includes(id) : this.find(id, caller)));
    const paused = ({ state }: ScheduleEntry): Pauses => withPause(state, until, caller.limitedToken);
    const stored = await this.changePauses(entries, paused, until, caller);
    return stored.ok ? ok(entries.map((entry) => this.view(entry, caller))) : stored;
  }

  /** Answers those that it covers. */
  async setRainDelay(until: number | null, caller: Caller): Saved<Schedule[]> {
    const entries = this.repository.all().filter(({ id }) => this.find(id, caller));
    const covered = entries.filter(({ draft }) => this.isCoveredByRain(draft));
    const paused = (entry: ScheduleEntry): Pauses =>
      withRainDelay(entry.state, covered.includes(entry) ? until : null, caller.limitedToken);
    const stored = await this.changePauses(entries, paused, until, caller);
    return stored.ok ? ok(covered.map((entry) => this.view(entry, caller))) : stored;
  }

  /** It joins or leaves a rain delay that is in force. */
  async setRainDelayCover(id: string, rainDelay: boolean | null, caller: Caller): Saved<Schedule> {
    const entry = this.repository.get(id);
    if (!entry) return fail(notFound('schedule', id));
    const draft = { ...entry.draft, rainDelay };
    const rainUntil = this.rainDelayFor(draft, entry);
    const patch = { rainUntil, ...settledUpTo(entry, this.parts.clock.now()) };
    const saved = await this.repository.put(entry, draft, patch, caller.cause);
    if (!saved.ok) return saved;
    this.noteRainCover(entry);
    this.followPause(entry);
    await this.followSun();
    this.changed.emit();
    return ok(this.view(entry, caller));
  }

  /** A schedule that has become a watering joins a rain delay that is in force, and one that no longer is leaves it. */
  async followWaterings(): Promise<void> {
    const now = this.parts.clock.now();
    const changes = this.repository
      .all()
      .filter((entry) => this.wasCovered.get(entry) !== this.isCoveredByRain(entry.draft))
      .map((entry) => ({ entry, rainUntil: this.rainDelayFor(entry.draft, entry) }));
    for (const { entry } of changes) this.noteRainCover(entry);
    const moved = changes.filter(({ entry, rainUntil }) => inForce(entry.state, now).rainUntil !== rainUntil);
    for (const { entry, rainUntil } of moved) {
      Object.assign(entry.state, { rainUntil }, settledUpTo(entry, now));
      this.followPause(entry);
      this.recordPause(entry);
    }
    if (moved.length > 0) this.changed.emit();
    await this.repository.remember(moved.map(({ entry }) => entry));
  }

  /** Ends the pauses of revoked tokens. Should that not be stored, the next start finds them revoked again. */
  endRevokedPauses(tokens: AutomationAuth['tokens']): Promise<void> {
    const now = this.parts.clock.now();
    const ending = this.repository
      .all()
      .filter(({ state }) => state.tokenPauses.some(({ tokenId }) => !tokens.has(tokenId)));
    for (const entry of ending) {
      const { state } = entry;
      const before = this.pausedUntil(entry);
      const pausedUpTo = Math.min(now, (pauseEnd(state) ?? now) - 1);
      state.tokenPauses = state.tokenPauses.filter(({ tokenId }) => tokens.has(tokenId));
      Object.assign(state, settledUpTo(entry, Math.max(state.settledUntil, pausedUpTo)));
      this.replan(entry);
      if (this.pausedUntil(entry) !== before) this.recordPause(entry);
    }
    if (ending.length > 0) this.changed.emit();
    return this.repository.remember(ending);
  }

  async delete(id: string, caller: Caller): Saved<string> {
    const entry = this.repository.get(id);
    if (!entry) return fail(notFound('schedule', id));
    const deleted = await this.repository.remove(entry, caller.cause);
    if (!deleted.ok) return deleted;
    this.scheduler.plan(entry, null);
    this.scheduler.callOff(id, 'The schedule was deleted.');
    await this.followSun();
    this.changed.emit();
    return deleted;
  }

  private async changePauses(
    entries: readonly ScheduleEntry[],
    paused: (entry: ScheduleEntry) => Pauses,
    until: number | null,
    caller: Caller,
  ): Saved<void> {
    const now = this.parts.clock.now();
    if (until !== null && until <= now) return fail(invalidInput('until', 'A pause must end in the future.'));
    const changing = entries.filter(
      (entry) => !isDeepStrictEqual(inForce(entry.state, now), inForce(paused(entry), now)),
    );
    const stored = await this.repository.patch(changing, (entry) => ({ ...paused(entry), ...settledUpTo(entry, now) }));
    if (!stored.ok) return stored;
    for (const entry of changing) {
      this.followPause(entry);
      this.recordPause(entry, caller.cause);
    }
    if (changing.length > 0) this.changed.emit();
    return stored;
  }

  private followPause(entry: ScheduleEntry): void {
    this.replan(entry);
    if (this.pausedUntil(entry) !== null) this.scheduler.callOff(entry.id, 'The schedule was paused.');
  }

  private noteRainCover(entry: ScheduleEntry): void {
    this.wasCovered.set(entry, this.isCoveredByRain(entry.draft));
  }

  private isCoveredByRain({ action, rainDelay }: ScheduleDraft): boolean {
    return isPausable(action) && (rainDelay ?? this.actions.isWatering(action));
  }

  /** The end of the rain delay that a schedule like this falls under. One that is resumed by itself stays so. */
  private rainDelayFor(draft: ScheduleDraft, before?: ScheduleEntry): number | null {
    if (!this.isCoveredByRain(draft)) return null;
    if (before && this.wasCovered.get(before)) return before.state.rainUntil;
    const now = this.parts.clock.now();
    const ends = this.repository.all().flatMap(({ state }) => inForce(state, now).rainUntil ?? []);
    return ends.length > 0 ? Math.max(...ends) : null;
  }

  /** Its timetable without the runs that a pause leaves out, or that were made before the clock was set back. */
  private runsToBeMade(entry: ScheduleEntry): Timetable | null {
    const timetable = this.timetableOf(entry);
    if (!timetable || this.isBroken(entry)) return null;
    const now = this.parts.clock.now();
    const toMake = runsToMake(entry, timetable, now);
    return (after) => {
      const next = timetable(after);
      return next && next.at > now ? toMake(after) : next;
    };
  }

  /** Without a cause, a token's end has changed it. */
  private recordPause(entry: ScheduleEntry, cause?: Cause): void {
    const end = this.pausedUntil(entry);
    const what = end === null ? 'resumed' : `paused until ${this.place.zone.describe(end)}`;
    this.repository.recordChange(entry, cause ? what : `${what}, since a token that had paused it was revoked`, cause);
  }

  private followSun(): Promise<void> {
    const drafts = this.repository.all().map(({ draft }) => draft);
    return this.sunOrder.follow(drafts, this.place, this.parts.clock.now());
  }

  /** A push button takes no timed run, however short. */
  private checkWindow(draft: ScheduleDraft): InvalidInput | null {
    const id = draft.enabled && windowRelay(draft);
    const misfit = id && this.actions.check(timedOn(id, MIN_SECONDS), draft.action);
    return misfit ? invalidInput('until', misfit.message) : null;
  }

  /** If it is a window that will open again. */
  private nextOpening(entry: ScheduleEntry): Opening | null {
    const at = entry.draft.until ? this.scheduler.nextRunAt(entry.id) : null;
    const next = at === null ? null : this.timetableOf(entry)?.(at - 1);
    return next ? openingOf(next) : null;
  }

  /** A window's is a timed ON. */
  private nextAction(entry: ScheduleEntry): Action {
    const id = windowRelay(entry.draft);
    const opening = this.nextOpening(entry);
    if (!id || !opening) return entry.draft.action;
    const { from, until } = limitedTo(this.parts.control, id, opening);
    return timedOn(id, Math.max(MIN_SECONDS, (until - from) / 1000));
  }

  /** Why it cannot work as saved. */
  private faultOf(entry: ScheduleEntry, reach: Reach): string | null {
    const timetable = this.timetables.get(entry);
    if (timetable?.ok === false) return timetable.failure.message;
    const gone = describeGone(this.parts, conditionReferences(entry.draft.conditions));
    if (gone) return isLimited(reach) ? 'It cannot run while something that it depends on is gone.' : gone;
    return this.actions.problem(this.nextAction(entry));
  }

  private warningOf(entry: ScheduleEntry): string | null {
    const id = windowRelay(entry.draft);
    const opening = this.nextOpening(entry);
    if (id && opening) return describeLimit(this.parts.control, id, opening);
    return this.actions.warning(entry.draft.action) ?? this.sunOrder.warningFor(entry.draft);
  }

  private replan(entry: ScheduleEntry): void {
    this.scheduler.plan(entry, this.timetableOf(entry));
  }

  private timetableOf(entry: ScheduleEntry): Timetable | null {
    const timetable = this.timetables.get(entry);
    return entry.draft.enabled && timetable?.ok ? timetable.value : null;
  }

  private isBroken({ draft }: ScheduleEntry): boolean {
    return describeGone(this.parts, this.references(draft)) !== null;
  }

  private references({ conditions, action }: ScheduleDraft): Reference[] {
    return [...conditionReferences(conditions), ...this.actions.references(action)];
  }

  private pausedUntil({ state }: ScheduleEntry): number | null {
    return pauseEnd(inForce(state, this.parts.clock.now()));
  }

  private find(id: string, reach: Reach): ScheduleEntry | undefined {
    const entry = this.repository.get(id);
    if (!entry || !isLimited(reach)) return entry;
    const { action } = entry.draft;
    return reachesAll(reach, this.actions.references(action)) && !isHiddenFrom(reach, action) ? entry : undefined;
  }

  private view(entry: ScheduleEntry, reach: Reach): Schedule {
    const { id, draft, state } = entry;
    const { parts } = this;
    const fault = (): string | null => this.faultOf(entry, reach);
    const warning = (): string | null => this.warningOf(entry);
    const pausable = isPausable(draft.action);
    const pausedUntil = this.pausedUntil(entry);
    const isCovered = (): boolean => this.isCoveredByRain(draft);
    return {
      ...draft,
      // A guest still sees when a zone is watered, without learning of the rain sensor.
      conditions: draft.conditions.filter((condition) => mayReach(reach, condition.id)),
      id,
      get version(): string {
        return versionOf(draft);
      },
      pausable,
      pausedUntil,
      paused: draft.enabled && pausable && pausedUntil !== null,
      lastOutcome: parts.outcomes.of(id, reach),
      get coveredByRainDelay(): boolean {
        return isCovered();
      },
      lastRunAt: state.lastRunAt,
      get problem(): string | null {
        return fault() ?? warning();
      },
      get warning(): string | null {
        return fault() === null ? warning() : null;
      },
    };
  }
}

/** What fell into a pause is not made up for when it is lifted. */
function settledUpTo({ draft }: ScheduleEntry, settledUntil: number): Partial<ScheduleState> {
  return isPausable(draft.action) ? { settledUntil, ...(draft.until && { leftAloneAt: settledUntil }) } : {};
}
