import type { Cause, EventKind } from '../domain/events.ts';
import type { RecordedEvent } from '../domain/history.ts';
import { parseInputId } from '../domain/ids.ts';
import type { SwitchState } from '../domain/states.ts';
import type { HistoryStore, SignOfLife } from '../history/ports.ts';
import type { Database, Row } from './database.ts';
import { searchEvents } from './event-search.ts';
import type { Sqlite } from './sqlite.ts';
import { countSome, loadProgress } from './usage-counting.ts';

// Events are written again if the store's thread died between their commit and its answer.
const INSERT = `
  INSERT INTO Event (id, at, stretch, kind, boardId, subjectId, state, causeKind, causeName, message)
  VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT (id) DO NOTHING`;
const LAST_DUE = 'SELECT max(id) FROM (SELECT id FROM Event WHERE at < ? ORDER BY at LIMIT ?)';
const DELETE = 'DELETE FROM Event WHERE id IN (SELECT id FROM Event WHERE at < ? AND +id <= ? ORDER BY at LIMIT ?)';
const SET_STATE = 'INSERT INTO SeenRelay (id, state) VALUES (?, ?) ON CONFLICT (id) DO UPDATE SET state = ?2';
const SET_FIRST_STATE = 'INSERT INTO SeenRelay (id, state) VALUES (?, ?) ON CONFLICT (id) DO NOTHING';
const SET_SIGN = 'INSERT OR REPLACE INTO SignOfLife (id, at, lastEventId) VALUES (1, ?, ?)';

export function createHistoryStore(database: Database): HistoryStore {
  return {
    lastId: () => database.readSql(lastId),
    append: (events) => database.writeSql((sqlite) => insert(sqlite, events), 'eventually'),
    find: (selection, beforeId, limit) =>
      database.readSql((sqlite) => searchEvents(sqlite, selection, beforeId, limit).map(eventOf)),
    latestTimeUpTo: (time) =>
      database.readSql((sqlite) => sqlite.value<number>('SELECT max(at) FROM Event WHERE at <= ?', time)),
    deleteBefore: (time, limit) => database.writeSql((sqlite) => deleteCounted(sqlite, time, limit), 'eventually'),
    loadStates: () =>
      database.readSql(
        (sqlite) =>
          new Map(sqlite.rows<Row<'SeenRelay'>>('SELECT * FROM SeenRelay').map(({ id, state }) => [id, state])),
      ),
    saveFirstStates: (states) =>
      database.writeSql((sqlite) => {
        for (const [id, state] of states) sqlite.run(SET_FIRST_STATE, id, state);
      }, 'eventually'),
    loadSignOfLife: () =>
      database.readSql((sqlite) => sqlite.rows<SignOfLife>('SELECT at, lastEventId FROM SignOfLife')[0] ?? null),
    saveSignOfLife: ({ at, lastEventId }) =>
      database.writeSql((sqlite) => void sqlite.run(SET_SIGN, at, lastEventId), 'eventually'),
  };
}

/** A backup of a running server has no stop in its history, which the next start would take for a crash. */
export function endHistory(backup: Sqlite): void {
  const last = lastEvent(backup);
  if (!last || last.kind === 'SERVER_STOPPED') return;
  // A backup of an earlier release may not be migrated yet.
  const hasSigns = backup.value("SELECT count(*) FROM sqlite_schema WHERE name = 'SignOfLife'") === 1;
  const aliveAt = hasSigns ? backup.value<number>('SELECT at FROM SignOfLife WHERE lastEventId >= ?', last.id) : null;
  const message = 'The history of a backup ends here. What happened until it was restored is not known.';
  insert(backup, [{ id: lastId(backup) + 1, at: aliveAt ?? last.at, kind: 'SERVER_STOPPED', message }]);
}

/** An event goes only once the usage has counted it. It usually has long ago, and counting the newest would cost writes. */
function deleteCounted(sqlite: Sqlite, time: number, limit: number): number {
  const counted = loadProgress(sqlite).eventId;
  const lastDue = sqlite.value<number>(LAST_DUE, time, limit) ?? 0;
  return sqlite.run(DELETE, time, lastDue > counted ? countSome(sqlite).eventId : counted, limit);
}

function lastId(sqlite: Sqlite): number {
  return sqlite.value<number>("SELECT seq FROM sqlite_sequence WHERE name = 'Event'") ?? 0;
}

function lastEvent(sqlite: Sqlite): Row<'Event'> | undefined {
  return sqlite.rows<Row<'Event'>>('SELECT * FROM Event ORDER BY id DESC LIMIT 1')[0];
}

function insert(sqlite: Sqlite, events: readonly RecordedEvent[]): void {
  const last = lastEvent(sqlite);
  let stretch = last?.stretch ?? 0;
  let previousAt = last?.at ?? Number.NEGATIVE_INFINITY;
  for (const { id, at, kind, boardId, relayId, inputId, state, cause, message } of events) {
    if (at < previousAt) stretch++;
    previousAt = at;
    const optional = [boardId, relayId ?? inputId, state, cause?.kind, cause?.name].map((value) => value ?? null);
    sqlite.run(INSERT, id, at, stretch, kind, ...optional, message);
    if (kind === 'RELAY_SWITCHED' && relayId && state) sqlite.run(SET_STATE, relayId, state);
  }
}

function eventOf({
  id,
  at,
  kind,
  boardId,
  subjectId,
  state,
  causeKind,
  causeName,
  message,
}: Row<'Event'>): RecordedEvent {
  const inputId = subjectId && parseInputId(subjectId);
  return {
    id,
    at,
    kind: kind as EventKind,
    boardId: boardId ?? undefined,
    relayId: inputId ? undefined : (subjectId ?? undefined),
    inputId: inputId ?? undefined,
    state: (state ?? undefined) as SwitchState | undefined,
    cause: causeKind ? { kind: causeKind as Cause['kind'], name: causeName ?? undefined } : undefined,
    message,
  };
}
