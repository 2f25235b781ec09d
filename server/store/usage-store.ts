import type { RelayId } from '../domain/ids.ts';
import { carriedTo, quarterOf } from '../domain/usage.ts';
import type { TotalsOverTime, TotalsRequest, UsageStore } from '../usage/ports.ts';
import type { Database } from './database.ts';
import type { Sqlite } from './sqlite.ts';
import {
  checkpointsBefore,
  countInOrder,
  countSome,
  eventsAfter,
  loadCounter,
  loadProgress,
  uncountedNotes,
} from './usage-counting.ts';

const INSERT_NOTE =
  'INSERT INTO UsageNote (afterEventId, at, relayId, state, "to", isCounted) VALUES (?, ?, ?, ?, ?, 0)';

export function createUsageStore(database: Database): UsageStore {
  return {
    loadPresent: () => database.readSql(loadPresent),
    saveNotes: (notes) =>
      database.writeSql((sqlite) => {
        for (const note of notes) {
          const details = note.relayId === null ? [null, note.to] : [note.state, null];
          sqlite.run(INSERT_NOTE, note.afterEventId, note.at, note.relayId, ...details);
        }
      }, 'eventually'),
    findUncounted: () =>
      database.readSql(
        (sqlite) => (sqlite.value<number>('SELECT max(id) FROM Event') ?? 0) - loadProgress(sqlite).eventId,
      ),
    countSome: () => database.writeSql((sqlite) => void countSome(sqlite), 'eventually'),
    findTotals: (request) => database.readSql((sqlite) => findTotals(sqlite, request)),
  };
}

function loadPresent(sqlite: Sqlite): Map<RelayId, boolean> {
  // An earlier release made no notes.
  const present = new Map(sqlite.rows<{ id: RelayId }>('SELECT id FROM SeenRelay').map(({ id }) => [id, false]));
  const noted = 'SELECT relayId, state FROM UsageNote WHERE relayId NOT NULL ORDER BY serial';
  for (const { relayId, state } of sqlite.rows<{ relayId: RelayId; state: string | null }>(noted)) {
    if (state === null) present.delete(relayId);
    else present.set(relayId, true);
  }
  return present;
}

/** What is not counted yet is counted in memory, so that a report writes nothing. */
function findTotals(sqlite: Sqlite, request: TotalsRequest): Map<RelayId, TotalsOverTime> {
  const { relayIds, times, now, unwritten, unsavedNotes } = request;
  const counter = loadCounter(sqlite);
  const stored = eventsAfter(sqlite, counter.progress.eventId);
  const lastId = stored.at(-1)?.id ?? counter.progress.eventId;
  const events = [...stored, ...unwritten.filter(({ id }) => id > lastId)];
  countInOrder(counter, events, [...uncountedNotes(sqlite), ...unsavedNotes]);

  const quarters = times.map((time) => quarterOf(time) + (time === now ? 1 : 0));
  const totalsOf = (id: RelayId): TotalsOverTime => {
    const totals = checkpointsBefore(sqlite, id, quarters).map((checkpoint, index) =>
      carriedTo(counter.addedBefore(id, quarters[index] ?? 0) ?? checkpoint, times[index] ?? 0),
    );
    return {
      onMs: totals.map(({ onMs }) => onMs),
      knownMs: totals.map(({ knownMs }) => knownMs),
      starts: totals.map(({ starts }) => starts),
    };
  };
  return new Map((relayIds ?? [...counter.relays.keys()]).map((id) => [id, totalsOf(id)]));
}
