import type { Control } from '../control/control.ts';
import { fail, type InvalidInput, invalidInput, ok, type Result } from '../domain/failures.ts';
import type { HistoryReach } from '../domain/history.ts';
import type { RelayId } from '../domain/ids.ts';
import { TimeZone } from '../domain/time-zone.ts';
import { QUARTER_MS } from '../domain/usage.ts';
import type { History } from '../history/history.ts';
import type { Clock } from '../util/clock.ts';
import type { Log } from '../util/log.ts';
import type { Part } from '../util/part.ts';
import { Notes } from './notes.ts';
import { type Period, periodBounds } from './periods.ts';
import { EVENTS_WORTH_COUNTING, type TotalsOverTime, type UsageStore } from './ports.ts';

export type { Period };

export const MAX_PERIODS = 750;
/** A year by day of sixteen relays. */
export const MAX_ROWS = 6000;
/** While the disk refuses writes, a report counts this many events by itself, and a timed command may wait for that. */
const MOST_UNCOUNTED = 20_000;

export interface UsageRequest {
  readonly since: number;
  readonly until?: number | null;
  readonly by: Period;
  readonly relayId?: RelayId | null;
}

/** One relay on one day, or in one month. */
export interface UsageRow {
  readonly relayId: RelayId;
  readonly from: number;
  readonly onSeconds: number;
  readonly unknownSeconds: number;
  readonly starts: number;
  readonly litres: number | null;
  readonly kilowattHours: number | null;
}

export interface Usage {
  /** By relay, and then oldest first. */
  report(request: UsageRequest, reach: HistoryReach): Promise<Result<UsageRow[], InvalidInput>>;
  /** The day that holds this moment, such as `2027-06-07`. */
  dayOf(at: number): string;
}

export interface UsageOptions {
  readonly store: UsageStore;
  readonly history: Pick<History, 'recorded' | 'unwritten' | 'lastId'>;
  readonly control: Pick<Control, 'relay' | 'relays' | 'readings' | 'boardsChanged'>;
  timeZone(): string;
  readonly clock: Clock;
  readonly log: Log;
}

export interface RunningUsage extends Usage, Part {
  /** Call it once the history has the server's start, or the time before that would pass for known. */
  begin(): void;
}

/** It has no timer, and writes only after the history has grown. */
export async function createUsage(options: UsageOptions): Promise<RunningUsage> {
  const { store, history, control, clock, log } = options;
  const exists = (id: RelayId): boolean => control.relay(id) !== null;
  const notes = new Notes(await store.loadPresent(), {
    store,
    exists,
    lastEventId: history.lastId,
    clock,
    log,
  });
  let zone = { name: 'UTC', rules: new TimeZone('UTC') };
  let counting: Promise<number> | null = null;
  let isStopped = false;

  function presentZone(): TimeZone {
    const name = options.timeZone();
    if (zone.name !== name) zone = { name, rules: new TimeZone(name) };
    return zone.rules;
  }

  async function countStored(): Promise<number> {
    await notes.save();
    for (;;) {
      const left = await store.findUncounted();
      if (isStopped || left < EVENTS_WORTH_COUNTING || !(await store.countSome()).ok) return left;
    }
  }

  /** Gives how many events are left. */
  function catchUp(): Promise<number> {
    counting ??= countStored().finally(() => {
      counting = null;
    });
    return counting;
  }

  function catchUpUnasked(): void {
    catchUp().catch((error: unknown) => isStopped || log.error('Counting the usage failed', { error }));
  }

  function begin(): void {
    notes.checkClock();
    notes.noteGone();
    // A board with a run to end has been read already.
    for (const { id, state } of control.relays()) if (state !== 'UNKNOWN') notes.follow({ id, state, first: true });
    control.readings.listen((reading) => notes.follow(reading));
    control.boardsChanged.listen(() => notes.noteGone());
    history.recorded.listen(({ id }) => {
      notes.checkClock(id - 1);
      if (id % EVENTS_WORTH_COUNTING === 0) catchUpUnasked();
    });
    catchUpUnasked();
  }

  function rowsOf(
    relayId: RelayId,
    bounds: readonly number[],
    totals: TotalsOverTime | undefined,
    now: number,
  ): UsageRow[] {
    const { litresPerMinute = null, watts = null } = control.relay(relayId)?.settings ?? {};
    return bounds.slice(0, -1).map((from, index) => {
      const gained = (running: readonly number[] = []): number => (running[index + 1] ?? 0) - (running[index] ?? 0);
      const lengthMs = Math.min(bounds[index + 1] ?? now, now) - from;
      const onSeconds = gained(totals?.onMs) / 1000;
      return {
        relayId,
        from,
        onSeconds,
        unknownSeconds: Math.max(0, lengthMs - gained(totals?.knownMs)) / 1000,
        starts: gained(totals?.starts),
        litres: litresPerMinute && (litresPerMinute * onSeconds) / 60,
        kilowattHours: watts && (watts * onSeconds) / 3_600_000,
      };
    });
  }

  const report: Usage['report'] = async ({ since, until = null, by, relayId = null }, reach) => {
    if (until !== null && until <= since) return fail(invalidInput('until', 'until must be later than since.'));
    notes.checkClock();
    if ((await catchUp()) > MOST_UNCOUNTED) {
      throw new Error('The usage cannot be counted while the database cannot be written.');
    }
    const now = clock.now();
    if (since > now) return ok([]);
    const bounds = periodBounds(presentZone(), by, since, Math.min(until ?? now + 1, now + 1), MAX_PERIODS);
    const unit = by === 'DAY' ? 'days' : 'months';
    if (!bounds) return fail(invalidInput('since', `A report covers at most ${MAX_PERIODS} ${unit}. Begin later.`));
    const mayRead = (id: RelayId): boolean => reach.relayIds?.has(id) ?? true;
    const listed = (relayId === null ? control.relays().map(({ id }) => id) : [relayId]).filter(mayRead);
    if (listed.length * (bounds.length - 1) > MAX_ROWS) return fail(tooManyRows(unit));

    // Totals are exact only on a quarter of an hour, and a guest must learn nothing from before their time.
    const earliest = Math.ceil((reach.since ?? QUARTER_MS) / QUARTER_MS) * QUARTER_MS;
    const totals = await store.findTotals({
      relayIds: relayId === null ? reach.relayIds && [...reach.relayIds] : listed,
      times: bounds.map((time) => Math.min(Math.max(time, earliest), now)),
      now,
      unwritten: history.unwritten(),
      unsavedNotes: notes.unsaved,
    });
    const ran = ({ onMs }: TotalsOverTime): boolean => onMs[0] !== onMs.at(-1);
    const gone = [...totals].flatMap(([id, each]) => (!exists(id) && ran(each) ? id : []));
    const relayIds = [...listed.filter(exists), ...gone];
    if (relayIds.length * (bounds.length - 1) > MAX_ROWS) return fail(tooManyRows(unit));
    return ok(relayIds.flatMap((id) => rowsOf(id, bounds, totals.get(id), now)));
  };

  return {
    report,
    begin,
    dayOf: (at) => presentZone().describe(at).slice(0, 10),
    stop(): Promise<void> {
      isStopped = true;
      notes.checkClock();
      return notes.save();
    },
  };
}

function tooManyRows(unit: string): InvalidInput {
  return invalidInput('since', `A report has at most ${MAX_ROWS} rows. Ask for one relay, or for fewer ${unit}.`);
}
