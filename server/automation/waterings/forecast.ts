import type { SceneDraft } from '../../domain/automation.ts';
import { DAY_MS } from '../../domain/durations.ts';
import type { RelayChange } from '../../domain/relay.ts';
import { MAX_PLANNED_WATERINGS, MAX_QUEUED, type PlannedWatering } from '../../domain/watering.ts';
import { NEVER } from '../../util/clock.ts';
import type { Parts } from '../parts.ts';
import type { Timetable } from '../schedules/timetable.ts';
import { cutIntoCycles } from './cycles.ts';
import { type Plumbing, readPlumbing } from './plumbing.ts';
import type { Budget } from './water-budget.ts';
import { QUEUE_IS_FULL, type WateringQueue } from './watering-queue.ts';
import { firstChanges, type ZonePlanner } from './zone-planner.ts';

/** A switch may wait behind a look ahead, so that ends after this many cycles and runs. */
const MOST_WORK = 3000;
const WORK_OF_A_RUN = 5;
/** Enough for a schedule that falls due once a year to meet a month that has a budget. */
const MOST_DRY_MONTHS = 13;

/** A schedule whose scene is a watering. */
export interface Source {
  readonly scheduleId: string;
  readonly sceneId: string;
  readonly draft: SceneDraft;
  readonly nextAt: number;
  readonly timetable: Timetable;
}

export interface ForeseenWatering extends PlannedWatering {
  readonly changes: readonly { at: number; change: RelayChange }[];
}

/** Plays the schedules' waterings through the queue's own planner. Each serves one question. */
export class Forecast {
  private readonly dueAt: Map<Source, number>;
  private readonly planner: ZonePlanner;
  private readonly plumbing: Plumbing;
  /** What to add to a moment of the planner's to get the time of day. */
  private readonly toWall: number;
  private inQueue: { sceneId: string; startsAt: number; endsAt: number }[];
  private work = 0;

  constructor(
    sources: readonly Source[],
    queue: WateringQueue,
    private readonly budget: Budget,
    parts: Parts,
  ) {
    this.dueAt = new Map(sources.map((source) => [source, source.nextAt]));
    this.planner = queue.outlook().planner.copy();
    this.plumbing = readPlumbing(parts);
    this.toWall = parts.clock.now() - parts.clock.monotonic();
    this.inQueue = queue.all.map((run) => {
      const { startedAt, endsAt } = run.progress();
      return { sceneId: run.sceneId, startsAt: startedAt, endsAt };
    });
  }

  /** In the order in which they fall due. */
  until(before: number): ForeseenWatering[] {
    const runs: ForeseenWatering[] = [];
    while (runs.length < MAX_PLANNED_WATERINGS && this.work < MOST_WORK) {
      const run = this.playNext(before);
      if (!run) break;
      runs.push(run);
    }
    return runs;
  }

  /** By schedule, its first run that waters. One that is far ahead is played with the day before it. */
  firstRuns(): Map<string, ForeseenWatering> {
    const firsts = new Map<string, ForeseenWatering>();
    const wanted = new Map([...this.dueAt].map(([source, at]) => [source, this.firstWithBudget(source, at)]));
    while (this.work < 2 * MOST_WORK) {
      const [source, at] = soonest(wanted);
      if (!source) break;
      this.skipTo(this.work < MOST_WORK ? at - DAY_MS : at);
      const run = this.playNext(NEVER);
      if (!run) break;
      if (run.scheduleId !== source.scheduleId || run.dueAt < at) continue;
      if (run.startsAt !== null) firsts.set(source.scheduleId, run);
      // Those that fall due while its scene still runs are all left out.
      const busyUntil = this.inQueue.find(({ sceneId }) => sceneId === source.sceneId)?.endsAt ?? run.dueAt;
      const again = run.startsAt === null ? source.timetable(Math.max(run.dueAt, busyUntil))?.at : NEVER;
      wanted.set(source, this.firstWithBudget(source, again ?? NEVER));
    }
    return firsts;
  }

  private firstWithBudget({ timetable }: Source, from: number): number {
    let at = from;
    for (let months = 0; at !== NEVER && months < MOST_DRY_MONTHS; months++) {
      if (this.budget.percentAt(at) > 0) return at;
      at = timetable(this.budget.startOfNextMonth(at) - 1)?.at ?? NEVER;
    }
    return NEVER;
  }

  private skipTo(instant: number): void {
    for (const [source, at] of this.dueAt) {
      if (at >= instant) continue;
      this.dueAt.set(source, source.timetable(instant - 1)?.at ?? NEVER);
      this.work++;
    }
  }

  private playNext(before: number): ForeseenWatering | null {
    const [source, dueAt] = soonest(this.dueAt);
    if (!source || dueAt >= before) return null;
    const { scheduleId, sceneId, draft, timetable } = source;
    this.dueAt.set(source, timetable(dueAt)?.at ?? NEVER);
    this.inQueue = this.inQueue.filter(({ endsAt }) => endsAt > dueAt);
    this.work += WORK_OF_A_RUN;
    const budgetPercent = this.budget.percentAt(dueAt);
    const leftOutBecause = this.obstacle(sceneId, dueAt);
    const run = { scheduleId, dueAt, budgetPercent, leftOutBecause };
    if (leftOutBecause || !draft.watering) return { ...run, startsAt: null, endsAt: null, changes: [] };

    const cycles = cutIntoCycles(draft.steps, draft.watering, budgetPercent);
    const openings = this.planner.playOut(cycles, run, dueAt - this.toWall, this.plumbing);
    const changes = firstChanges(openings, this.toWall);
    const startsAt = changes[0]?.at ?? dueAt;
    const endsAt = Math.round(Math.max(...openings.map(({ closesAt }) => closesAt)) + this.toWall);
    this.inQueue.push({ sceneId, startsAt, endsAt });
    this.work += cycles.length;
    return { ...run, startsAt, endsAt, changes };
  }

  private obstacle(sceneId: string, dueAt: number): string | null {
    if (this.inQueue.some((run) => run.sceneId === sceneId)) return 'Its scene is still running or queued then.';
    const isFull = this.inQueue.filter(({ startsAt }) => startsAt > dueAt).length >= MAX_QUEUED;
    return this.budget.whyDry(dueAt) ?? (isFull ? QUEUE_IS_FULL : null);
  }
}

/** Of two at one moment the older schedule, as in the scheduler. */
function soonest(times: ReadonlyMap<Source, number>): [Source | null, number] {
  let first: [Source | null, number] = [null, NEVER];
  for (const entry of times) if (entry[1] < first[1]) first = entry;
  return first;
}
