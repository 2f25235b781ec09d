import type { Action, PlannedRun } from '../../domain/automation.ts';
import { MINUTE_MS } from '../../domain/durations.ts';
import type { RelayId } from '../../domain/ids.ts';
import { isPlainOff, type RelayChange } from '../../domain/relay.ts';
import type { PlannedWatering } from '../../domain/watering.ts';
import type { Actions } from '../actions.ts';
import { isAlwaysRefused, type Reach } from '../references.ts';
import type { RunParts } from '../run-parts.ts';
import type { Scenes } from '../scenes/scenes.ts';
import type { Stage } from '../scenes/stages.ts';
import type { Forecast, ForeseenWatering } from '../waterings/forecast.ts';
import type { Schedules } from './schedules.ts';

type PlannedChange = Pick<RelayChange, 'id' | 'forSeconds'> & Pick<PlannedRun, 'state'>;

interface TimedChange {
  readonly offsetMs: number;
  readonly change: PlannedChange;
}

interface Item {
  readonly run: PlannedRun;
  readonly scheduleName: string;
  /** All that its schedule names. Only someone who may see them all is told of it. */
  readonly relayIds: ReadonlySet<RelayId>;
}

/** For each relay, the next thing that a schedule will do to it. Worked out at each change, so that asking is free. */
export class Agenda {
  /** Soonest first. */
  private items = new Map<RelayId, Item[]>();
  private firstWaterings = new Map<string, ForeseenWatering>();
  private isStale = false;

  constructor(
    private readonly schedules: Schedules,
    private readonly scenes: Scenes,
    private readonly actions: Actions,
    private readonly parts: RunParts,
  ) {}

  of(id: RelayId, reach: Reach): PlannedRun | null {
    this.update();
    const isVisible = ({ relayIds }: Item): boolean => !reach.relayIds || isWithin(relayIds, reach.relayIds);
    return this.items.get(id)?.find(isVisible)?.run ?? null;
  }

  /** The schedule's next run that waters, if its scene is a watering. */
  nextWatering(scheduleId: string): PlannedWatering | null {
    this.update();
    return this.firstWaterings.get(scheduleId) ?? null;
  }

  wateringsUntil(before: number): PlannedWatering[] {
    return this.forecast()?.until(before) ?? [];
  }

  /** The work is put off a little, so that it never stands in the way of a switch. */
  invalidate(): void {
    if (!this.isStale) this.parts.clock.after(0, () => this.update());
    this.isStale = true;
  }

  private update(): void {
    if (!this.isStale) return;
    this.isStale = false;
    const before = this.items;
    this.items = new Map();
    const startsBefore = this.wateringStarts();
    this.firstWaterings = this.forecast()?.firstRuns() ?? new Map();
    for (const [id, item] of this.everythingPlanned().sort(([, a], [, b]) => a.run.at - b.run.at)) {
      const sooner = this.items.get(id) ?? [];
      // A later run is next only for someone who can see none of the sooner ones.
      if (!sooner.some(({ relayIds }) => isWithin(relayIds, item.relayIds))) this.items.set(id, [...sooner, item]);
    }
    const ids = new Set([...before.keys(), ...this.items.keys()]);
    const changed = [...ids].filter((id) => JSON.stringify(before.get(id)) !== JSON.stringify(this.items.get(id)));
    if (changed.length > 0) this.parts.control.touch(changed);
    // The queue moves a schedule's next watering without the schedule's knowledge.
    if (this.wateringStarts() !== startsBefore) this.schedules.changed.emit();
  }

  /** To the minute, as they are shown. */
  private wateringStarts(): string {
    return [...this.firstWaterings.values()].map(({ startsAt }) => Math.floor((startsAt ?? 0) / MINUTE_MS)).join();
  }

  private forecast(): Forecast | null {
    const sources = this.schedules.planned().flatMap(({ id: scheduleId, draft: { action }, at: nextAt }) => {
      const sceneId = 'runScene' in action ? action.runScene : '';
      const draft = this.scenes.draft(sceneId);
      const timetable = draft?.watering && this.schedules.timetableOfRuns(scheduleId);
      return timetable && nextAt !== null ? { scheduleId, sceneId, draft, nextAt, timetable } : [];
    });
    return sources.length > 0 ? this.scenes.waterings.forecast(sources) : null;
  }

  private everythingPlanned(): [RelayId, Item][] {
    const running = this.scenes.upcoming();
    const changesOfScenes = new Map<string, TimedChange[]>();
    return this.schedules.planned().flatMap(({ id: scheduleId, draft, at }) => {
      const changes = this.changesOf(draft.action, changesOfScenes);
      const relayIds = new Set(this.actions.references(draft.action).map(({ id }) => id));
      return [
        ...(at === null ? [] : changes.map(({ offsetMs, change }) => ({ at: at + offsetMs, change }))),
        ...(this.firstWaterings.get(scheduleId)?.changes ?? []),
        ...running.filter(({ cause }) => this.parts.outcomes.ownerOf(cause)?.id === scheduleId),
      ].map(({ at, change: { id, state, forSeconds = null } }): [RelayId, Item] => [
        id,
        { run: { at, scheduleId, state, forSeconds }, scheduleName: draft.name, relayIds },
      ]);
    });
  }

  /** `ofScenes` keeps what has been worked out, since many schedules may run one long scene. */
  private changesOf(action: Action, ofScenes: Map<string, TimedChange[]>): TimedChange[] {
    if ('toggle' in action) return [{ offsetMs: 0, change: { id: action.toggle, state: null } }];
    if (!('runScene' in action)) return this.firstChanges(this.actions.stages(action));
    // Its times depend on the queue and the month.
    if (this.scenes.draft(action.runScene)?.watering) return [];
    const changes = ofScenes.get(action.runScene) ?? this.firstChanges(this.actions.stages(action));
    ofScenes.set(action.runScene, changes);
    return changes;
  }

  /** For each relay, the first that can work. */
  private firstChanges(stages: readonly Stage[]): TimedChange[] {
    const firsts = new Map<RelayId, TimedChange>();
    for (const stage of stages) {
      const changes = isAlwaysRefused(this.parts.control, stage) ? stage.changes.filter(isPlainOff) : stage.changes;
      for (const change of changes)
        if (!firsts.has(change.id)) firsts.set(change.id, { offsetMs: stage.offsetMs, change });
    }
    return [...firsts.values(), ...this.pumpStarts([...firsts.values()])];
  }

  /** Each pump starts with the first of its zones, for as long as they need it. */
  private pumpStarts(changes: readonly TimedChange[]): TimedChange[] {
    return this.parts.control.pumps().flatMap(({ relayId, zoneIds, startAfterSeconds }) => {
      const first = changes.find(({ change }) => change.state === 'ON' && zoneIds.includes(change.id));
      if (!first) return [];
      return { offsetMs: first.offsetMs + Math.max(0, startAfterSeconds * 1000), change: { id: relayId, state: 'ON' } };
    });
  }
}

function isWithin(some: ReadonlySet<RelayId>, relayIds: ReadonlySet<RelayId>): boolean {
  for (const id of some) if (!relayIds.has(id)) return false;
  return true;
}
