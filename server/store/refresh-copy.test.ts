import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { damageTable, migrationsDir, tempDatabasePath, testDatabase } from '../test/database.ts';
import { backUp } from './backup.ts';
import { copyDatabase } from './copy.ts';
import { refreshCopy } from './refresh-copy.ts';
import { Sqlite } from './sqlite.ts';

const numbers = (from: number, to: number) =>
  `WITH RECURSIVE n(i) AS (SELECT ${from} UNION ALL SELECT i + 1 FROM n WHERE i < ${to})`;
const history = (from: number, to: number) => `
  ${numbers(from, to)} INSERT INTO Event (at, stretch, kind, message) SELECT i, 0, 'RUN_SKIPPED', 'Event ' || i FROM n;
  ${numbers(from, to)} INSERT INTO Sample SELECT 1, i, 1, 0, i / 7.0, i, 60000 FROM n;`;

async function withCopy() {
  const { database, path } = await testDatabase();
  const change = (script: string) => database.writeSql((sqlite) => sqlite.exec(script));
  await change(`${history(1, 20_000)}
    INSERT INTO InputSetup (id, label) VALUES ('main:in1', 'Float'), ('main:in2', NULL), ('main:in3', 'Bell');
    INSERT INTO PushKeys VALUES (1, 'public', 'a secret that is deleted');
    INSERT INTO SampleSeries (sensorId, unit) VALUES ('shed:one', '°C'), ('shed:two', '°C')`);
  const copy = tempDatabasePath();
  copyDatabase(path, copy);
  return { path, copy, change };
}

function contentsOf(path: string) {
  const sqlite = new Sqlite(path, 'ro');
  const tables = sqlite.rows("SELECT name FROM sqlite_schema WHERE type = 'table' ORDER BY name");
  const contents = tables.map(({ name }) => JSON.stringify([name, sqlite.rows(`SELECT * FROM "${name}"`)]));
  sqlite.close();
  return contents;
}

test('an earlier copy ends with the rows of the database, and few of its pages change', async () => {
  const { path, copy, change } = await withCopy();
  await change(`${history(20_001, 20_200)}
    DELETE FROM Event WHERE id <= 200 OR id = 20200;
    DELETE FROM Sample WHERE minute <= 200;
    UPDATE Sample SET mean = mean + 1e-9 WHERE minute = 9000;
    UPDATE InputSetup SET label = iif(label IS NULL, 'Door', NULL) WHERE id <> 'main:in3';
    DELETE FROM PushKeys;
    UPDATE SampleSeries SET sensorId = 'spare' WHERE serial = 1;
    UPDATE SampleSeries SET sensorId = 'shed:one' WHERE serial = 2;
    UPDATE SampleSeries SET sensorId = 'shed:two' WHERE serial = 1`);
  const before = readFileSync(copy);

  expect(refreshCopy(path, copy)).toBe(true);
  expect(contentsOf(copy)).toEqual(contentsOf(path));
  const after = readFileSync(copy);
  expect([before, after].map((file) => file.includes('a secret that is deleted'))).toEqual([true, false]);
  expect(after.filter((byte, index) => byte !== before[index]).length).toBeLessThan(after.length / 20);
});

test.each([
  ['another version', 'PRAGMA user_version = 99'],
  ['another table', 'CREATE TABLE Later (id INTEGER PRIMARY KEY)'],
])('a copy is of no use for a database with %s', async (_, script) => {
  const { path, copy, change } = await withCopy();
  await change(script);
  expect(refreshCopy(path, copy)).toBe(false);
});

test.each(['Event', 'Event_kind_idx'])('nor is one in which %s is damaged', async (name) => {
  const { path, copy } = await withCopy();
  damageTable(copy, name);
  expect(refreshCopy(path, copy)).toBe(false);
});

test.each([
  ['is no longer valid text', '"RelayMemory" (\n    "id"', '"RelayMemory" (\n    "i\xff"'],
  ['misspells a table in a way that SQLite overlooks', 'tableRelayMemory', 'tableRelayMemorY'],
])('nor is one whose schema %s', async (_, sound, damaged) => {
  const { path, copy } = await withCopy();
  writeFileSync(copy, readFileSync(copy, 'latin1').replaceAll(sound, damaged), 'latin1');
  expect(refreshCopy(path, copy)).toBe(false);
});

test('a backup is made afresh if the outdated one cannot be opened', async () => {
  const { path } = await withCopy();
  const file = tempDatabasePath();
  backUp({ path, file, migrationsDir }, 'refuse', tempDatabasePath());
  expect(contentsOf(file)).toEqual(contentsOf(path));
});

test('a backup gives back the room of a history that is gone', async () => {
  const { path, copy, change } = await withCopy();
  const { size } = statSync(copy);
  await change('DELETE FROM Event WHERE id > 1000');
  const file = tempDatabasePath();
  backUp({ path, file, migrationsDir }, 'refuse', copy);
  expect(contentsOf(file)).toEqual(contentsOf(path));
  expect(statSync(file).size).toBeLessThan(size / 2);
});
