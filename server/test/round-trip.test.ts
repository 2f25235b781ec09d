import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { packagePath } from '../system/package.ts';
import { backupsAt } from './backups.ts';
import { apply, exportOf, startFresh, wholeHouse } from './configuration.ts';
import { type Rig, startRig } from './rig.ts';

// Whatever is stored must survive `export` and `apply`, or stand in one of these lists: a table, a table's column, or
// a column of any table.

/** Never in the file, and never touched by `apply`. */
const SECRET = ['Token', 'TokenRelay', 'Https', 'AlertChannel', 'PushKeys', 'ActionLink', 'Action.linkId'];

/** What has happened, or is happening, and the numbers that a database gives out by itself. */
const RUN_TIME = [
  ...['Event', 'SeenRelay', 'SignOfLife', 'PendingEvent', 'RelayMemory', 'SceneOff', 'AlertMessage', 'Problem'],
  ...['Sample', 'SampleSeries'],
  ...['Scene.state', 'Schedule.state', 'Rule.state', '*.outcome', '*.createdAt', '*.serial'],
  'CoverMemory',
  ...['UsageCheckpoint', 'UsageRelay', 'UsageProgress', 'UsageNote'],
  ...['Site.id', 'When.id', 'Action.id'],
];

const TABLES = "SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT LIKE 'sqlite%'";
const UUID = /[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}/g;

/** Every column that is not listed, with its default and its values. A random id gives way to its thing's place. */
function configured(rig: Rig) {
  return rig.database.readSql((sqlite) => {
    const isListed = (...names: string[]) => [...SECRET, ...RUN_TIME].some((each) => names.includes(each));
    const places = new Map<string, string>();
    const tables = sqlite.rows(TABLES).flatMap(({ name: table }) => {
      if (isListed(table)) return [];
      const rows = sqlite.rows(`SELECT * FROM "${table}" ORDER BY rowid`);
      for (const [index, { id }] of rows.entries()) places.set(id, `${table} ${index}`);
      const columns = sqlite
        .rows('SELECT name, dflt_value AS fallback FROM pragma_table_info(?)', table)
        .filter(({ name }) => !isListed(`${table}.${name}`, `*.${name}`))
        .map(({ name, fallback }) => ({ name, fallback: sqlite.value(`SELECT ${fallback}`) }));
      return { table, columns, rows };
    });
    return tables.map(({ table, columns, rows }) => ({
      table,
      columns,
      rows: rows
        .map((row) => JSON.stringify(columns.map(({ name }) => row[name])).replace(UUID, (id) => places.get(id)))
        .sort()
        .map((row) => JSON.parse(row)),
    }));
  });
}

/** The columns in which the file has made no difference. */
async function unreached(rig: Rig) {
  return (await configured(rig)).flatMap(({ table, columns, rows }) =>
    columns.flatMap(({ name, fallback }, index) => {
      const values = new Set(rows.map((row) => row[index]));
      const isReached = values.size > 1 || (rows.length === 1 && !values.has(null) && !values.has(fallback));
      return isReached ? [] : `${table}.${name}`;
    }),
  );
}

it('carries every stored column that is neither secret nor run-time state', async () => {
  const text = await wholeHouse();
  const [first, second] = [await startFresh(), await startFresh()];
  expect(await apply(first, text)).toMatchObject({ code: 0, stderr: '' });
  const advice = 'Give it a key in server/configuration/nouns and two values in whole-house.yaml, or list it here';
  expect(await unreached(first), advice).toEqual([]);

  const exported = await exportOf(first);
  expect(exported).toBe(text);
  await apply(second, exported);
  expect(await configured(second)).toEqual(await configured(first));
  await second.restart();
  expect(await exportOf(second)).toBe(text);

  // The check itself notices a new noun, and a new column.
  await first.database.readSql((sqlite) =>
    sqlite.exec('CREATE TABLE NewNoun (name TEXT); ALTER TABLE Site ADD metric BOOLEAN NOT NULL DEFAULT true'),
  );
  expect(await unreached(first)).toEqual(['Site.metric', 'NewNoun.name']);
});

it('carries what the released version stored, without its secrets', async () => {
  const options = {
    simulator: { inputs: 8 },
    settings: { application: { location: { latitude: 52, longitude: 13 } } },
  };
  const [first, second] = [await startRig(options), await startRig(options)];
  await backupsAt(first).restore(readFileSync(packagePath('server', 'test', 'fixtures', '0.1.0', 'database.sqlite')));
  const exported = await exportOf(first);
  const tokens = await first.store.tokens.load();
  expect(tokens).not.toEqual([]);
  for (const { secretHash, id } of tokens) expect(exported).not.toMatch(new RegExp(`${secretHash}|${id}`));

  expect((await apply(first, exported, '--prune')).stdout).toBe('Nothing to change: the server matches the file.\n');
  expect(await apply(second, exported)).toMatchObject({ code: 0 });
  expect(await exportOf(second)).toBe(exported.replace(first.simulator.url, second.simulator.url));
});
