import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import Libsql from 'libsql';
import { describe, expect, onTestFinished, test } from 'vitest';
import { damageTable, migrationsDir, tempDatabasePath, testDatabase } from '../test/database.ts';
import { Refusal } from '../util/refusal.ts';
import { WHOLE_CHECK_MAX_BYTES } from './inspect.ts';
import { Sqlite } from './sqlite.ts';

const label = (id, text) => (prisma) => prisma.inputSetup.create({ data: { id, label: text } });
const inputsOf = (database) => database.readSql((sqlite) => sqlite.rows('SELECT id, label FROM InputSetup'));
const insert = (id, text) => (sqlite) => sqlite.run('INSERT INTO InputSetup (id, label) VALUES (?, ?)', id, text);
const pragma = (name) => (sqlite) => sqlite.value(`PRAGMA ${name}`);

/** A stopped server's database, as a file that this process has never had open. */
async function filled({ large = false } = {}) {
  const { database, path } = await testDatabase();
  await database.writeSql((sqlite) => {
    sqlite.run("INSERT INTO InputSetup (id, label) VALUES ('main:in1', 'Float')");
    for (let row = 0; row < (large ? WHOLE_CHECK_MAX_BYTES / 2000 : 10); row++) {
      sqlite.run("INSERT INTO Event (at, stretch, kind, message) VALUES (1, 0, 'RUN_SKIPPED', ?)", 'x'.repeat(2000));
    }
  });
  await database.close();
  const copy = tempDatabasePath();
  fs.copyFileSync(path, copy);
  return copy;
}

function change(path, script) {
  const database = new Libsql(path);
  database.exec(script);
  database.close();
}

function withMigration(sql) {
  const directory = join(dirname(tempDatabasePath()), 'migrations');
  fs.cpSync(migrationsDir, directory, { recursive: true });
  fs.mkdirSync(join(directory, '9999_next'));
  fs.writeFileSync(join(directory, '9999_next', 'migration.sql'), sql);
  return directory;
}

/** Another process that has opened the database as a server, and had a label answered. */
async function startHolder(path, options = {}) {
  const script = `
    import { openDatabase } from ${JSON.stringify(new URL('./database.ts', import.meta.url).href)};
    globalThis.database = await openDatabase(${JSON.stringify({ path, migrationsDir, ...options })});
    console.log(await database.writeSql((sqlite) => sqlite.run("INSERT INTO InputSetup (id, label) VALUES ('a:in1', 'Kept')")));
    process.stdin.resume();`;
  const child = spawn(process.execPath, ['--import=tsx', '--input-type=module', '-e', script]);
  onTestFinished(() => void child.kill('SIGKILL'));
  await once(child.stdout, 'data');
  return () => child.kill('SIGKILL') && once(child, 'exit');
}

async function expectRefused(path, message, options = {}) {
  const before = fs.readFileSync(path);
  const refusal = await testDatabase({ path, ...options }).catch((error) => error);
  expect(refusal).toBeInstanceOf(Refusal);
  expect(refusal.message).toMatch(message);
  expect(refusal.message).toContain(path);
  expect(fs.readFileSync(path).equals(before)).toBe(true);
}

describe('writing', () => {
  test('every answered write is in WAL mode, durable, checks keys and is patient, whatever came before it', async () => {
    const { database } = await testDatabase();
    const names = ['journal_mode', 'synchronous', 'foreign_keys', 'busy_timeout'];
    const expected = { ok: true, value: ['wal', '2', '1', '1000'] };
    const bySql = (sqlite) => names.map((name) => String(pragma(name)(sqlite)));
    const byPrisma = (prisma) =>
      Promise.all(
        names.map(async (name) => String(Object.values((await prisma.$queryRawUnsafe(`PRAGMA ${name}`))[0]))),
      );
    for (let round = 0; round < 3; round++) {
      expect(await database.writeSql(bySql, 'eventually')).not.toEqual(expected);
      expect(await database.writeSql(bySql)).toEqual(expected);
      expect(await database.writeSql(bySql, 'urgent')).toEqual(expected);
      expect(await database.write(byPrisma)).toEqual(expected);
    }
  });

  test('an edit that begins by reading waits for the lock of another process', async () => {
    const { database, path } = await testDatabase();
    await database.loadPrisma();
    const script = `
      const database = new (require('libsql'))(${JSON.stringify(path)});
      database.exec("BEGIN IMMEDIATE; INSERT INTO InputSetup (id, label) VALUES ('other', NULL)");
      console.log('held');
      setTimeout(() => database.exec('COMMIT'), 150);`;
    await once(spawn(process.execPath, ['-e', script]).stdout, 'data');
    const edit = async (prisma) => label('mine', `After ${await prisma.inputSetup.count()}`)(prisma);
    expect(await database.write(edit)).toMatchObject({ ok: true, value: { label: 'After 1' } });
  });

  test('a job that throws writes nothing, and the others go on', async () => {
    const { database } = await testDatabase();
    const results = await Promise.allSettled([
      database.write((prisma) => label('a', 'A')(prisma).then(() => label('a', 'Twice')(prisma))),
      database.write(label('b', 'B')),
      database.writeSql(insert('c', 'C')),
      database.writeSql((sqlite) => [insert('d', 'D')(sqlite), insert('d', 'Twice')(sqlite)]),
      database.writeSql(insert('e', 'E')),
    ]);
    expect(results.map(({ status }) => status === 'fulfilled')).toEqual([false, true, true, false, true]);
    expect((await inputsOf(database)).map(({ id }) => id)).toEqual(['b', 'c', 'e']);
  });

  test('writes keep their order, and those that wait together share a commit, as durable as any asks for', async () => {
    const { database, path } = await testDatabase();
    const other = new Sqlite(path, 'ro');
    onTestFinished(() => other.close());
    const add = (id) => (sqlite) => {
      insert(id, null)(sqlite);
      return { committed: other.value('SELECT count(*) FROM InputSetup'), synchronous: pragma('synchronous')(sqlite) };
    };
    const [a, b, , d] = await Promise.all([
      database.writeSql(add('a'), 'eventually'),
      database.writeSql(add('b')),
      database.write(label('c', null)),
      database.writeSql(add('d'), 'eventually'),
    ]);
    expect([a.value, b.value, d.value]).toEqual([
      { committed: 0, synchronous: 2 },
      { committed: 0, synchronous: 2 },
      { committed: 3, synchronous: 1 },
    ]);
  });

  test('an urgent write goes ahead of searches that wait, and of an edit that is loading Prisma', async () => {
    const { database } = await testDatabase();
    const order = [];
    let urgent;
    await Promise.all([
      database.readSql(() => setImmediate(() => (urgent = database.writeSql(() => order.push('urgent'), 'urgent')))),
      database.write(async () => order.push('edit')),
      database.readSql(() => order.push('search')),
    ]);
    expect([(await urgent).ok, order]).toEqual([true, ['urgent', 'edit', 'search']]);
  });

  test('a full disk is a StorageFailure, and writing goes on when there is room', async () => {
    const { database } = await testDatabase();
    const big = 'x'.repeat(100_000);
    await database.readSql(pragma('max_page_count = 1'));
    const full = { ok: false, failure: { kind: 'StorageFailure', message: expect.stringContaining('disk is full') } };
    const cramped = (prisma) => prisma.$queryRaw`PRAGMA max_page_count = 1`.then(() => label('a', big)(prisma));
    expect(await database.write(cramped)).toEqual(full);
    expect(await database.writeSql(insert('b', big))).toEqual(full);
    expect(await inputsOf(database)).toEqual([]);

    await database.readSql(pragma('max_page_count = 100000'));
    expect((await database.writeSql(insert('b', big))).ok).toBe(true);
    expect((await database.write(label('a', big))).ok).toBe(true);
  });

  test('an edit makes no new database in place of one that has been removed', async () => {
    const { database, path } = await testDatabase();
    fs.rmSync(path);
    expect(await database.write(label('a', 'A'))).toMatchObject({ failure: { kind: 'StorageFailure' } });
    expect(fs.existsSync(path)).toBe(false);
  });

  test('a close finishes the writes that wait, refuses later ones, and leaves all in the one file', async () => {
    const { database, path } = await testDatabase();
    const waiting = database.write(label('a', 'A'));
    await database.close();
    expect((await waiting).ok).toBe(true);
    expect((await database.write(label('b', 'B'))).ok).toBe(false);
    await expect(inputsOf(database)).rejects.toThrow('closed');
    expect(fs.statSync(`${path}-wal`, { throwIfNoEntry: false })?.size ?? 0).toBe(0);
  });
});

describe('opening', () => {
  test('a server makes its database, for its own user only, at any path', async () => {
    const path = join(dirname(tempDatabasePath()), 'new dir', 'é?mode=ro#%20.db');
    const { database } = await testDatabase({ path });
    expect((await database.write(label('a', 'A'))).ok).toBe(true);
    expect(fs.statSync(path).mode & 0o777).toBe(0o600);
  });

  test('a file that has lost all its content is not passed over in silence', async () => {
    const path = await filled();
    fs.truncateSync(path);
    expect((await testDatabase({ path })).log.lines).toMatchObject([{ level: 'warn', path }]);
    expect((await testDatabase()).log.lines).toEqual([]);
  });

  test.each(['beside', 'alone'])('the mode %s creates nothing', async (mode) => {
    const path = tempDatabasePath();
    await expect(testDatabase({ path, mode })).rejects.toThrow('There is no database');
    expect(fs.readdirSync(dirname(path))).toEqual([]);
    fs.writeFileSync(path, '');
    await expectRefused(path, /relaydeck serve/, { mode });
  });

  test('a second server is refused under any name of the file, until the first is killed', async () => {
    const path = tempDatabasePath();
    const kill = await startHolder(path);
    const link = join(dirname(path), 'link.db');
    fs.symlinkSync(path, link);
    await expectRefused(path, /in use by another relaydeck server/);
    await expect(testDatabase({ path: link, mode: 'alone' })).rejects.toThrow('in use');
    const beside = await testDatabase({ path, mode: 'beside' });
    expect((await beside.database.write(label('b:in1', 'Beside'))).ok).toBe(true);

    await kill();
    const { database } = await testDatabase({ path });
    expect((await inputsOf(database)).map((row) => row.label)).toEqual(['Kept', 'Beside']);
  });

  test('a migration makes a backup first, and keeps the data', async () => {
    const path = await filled();
    const next = withMigration('ALTER TABLE InputSetup ADD COLUMN note TEXT;');
    await expectRefused(path, /not up to date/, { migrationsDir: next, mode: 'beside' });
    const { database, log } = await testDatabase({ path, migrationsDir: next });
    const migrated = await database.readSql((sqlite) => sqlite.rows('SELECT id, label, note FROM InputSetup'));
    expect(migrated).toEqual([{ id: 'main:in1', label: 'Float', note: null }]);
    const backup = await testDatabase({ path: log.lines[0].backup });
    expect(await inputsOf(backup.database)).toEqual([{ id: 'main:in1', label: 'Float' }]);
  });

  test('a migration that fails half way changes nothing', async () => {
    const path = await filled();
    await expectRefused(path, /no such table/, {
      migrationsDir: withMigration('DELETE FROM InputSetup; DROP TABLE X'),
    });
    expect(await inputsOf((await testDatabase({ path })).database)).toHaveLength(1);
  });
});

describe('a database is refused and left untouched when it is', () => {
  const cases = {
    'cut short': [(path) => fs.truncateSync(path, Math.floor(fs.statSync(path).size / 2)), /is damaged/],
    'overwritten in a table of settings': [(path) => damageTable(path, 'InputSetup'), /is damaged/],
    'overwritten at the root of its history': [(path) => damageTable(path, 'Event'), /is damaged/],
    'overwritten in an index of its history': [(path) => damageTable(path, 'Event_kind_idx'), /is damaged/],
    'overwritten at the root of its samples': [(path) => damageTable(path, 'Sample'), /is damaged/],
    'overwritten at the root of its usage': [(path) => damageTable(path, 'UsageCheckpoint'), /is damaged/],
    'missing a table': [(path) => change(path, 'DROP TABLE RelayMemory'), /is damaged/],
    'garbled in a timer': [(path) => change(path, "INSERT INTO RelayMemory VALUES ('a:1', '{')"), /is damaged/],
    'garbled in a scene': [
      (path) => change(path, "INSERT INTO Scene (id, name, createdAt, state) VALUES ('s', 'S', 0, '{a}')"),
      /is damaged/,
    ],
    text: [(path) => fs.writeFileSync(path, 'boards:\n  - id: garden\n'), /not a database/],
    'one byte': [(path) => fs.writeFileSync(path, '\n'), /not a database/],
    "another program's": [(path) => change(path, 'PRAGMA application_id = 0'), /another program's/],
    'from a newer release': [(path) => change(path, 'PRAGMA user_version = 9999'), /newer release/],
    'read-only': [(path) => fs.chmodSync(path, 0o444), /cannot be written/],
  };
  describe.each([false, true])('large: %s', (large) => {
    test.each(Object.keys(cases))('%s', async (name) => {
      const [spoil, message] = cases[name];
      const path = await filled({ large });
      spoil(path);
      await expectRefused(path, message);
    });
  });

  test('from a newer release that was killed with its log unfolded', async () => {
    const path = tempDatabasePath();
    await (await startHolder(path, { migrationsDir: withMigration('CREATE TABLE Later (id)') }))();
    const log = fs.readFileSync(`${path}-wal`);
    await expectRefused(path, /newer release/);
    expect(log.length > 0 && fs.readFileSync(`${path}-wal`).equals(log)).toBe(true);
  });

  test('in a read-only directory', async () => {
    const path = await filled();
    fs.chmodSync(dirname(path), 0o555);
    await expectRefused(path, /cannot be written/).finally(() => fs.chmodSync(dirname(path), 0o755));
  });

  test('a directory, or below a file', async () => {
    const path = await filled();
    await expect(testDatabase({ path: dirname(path) })).rejects.toThrow('is not a file');
    await expect(testDatabase({ path: join(path, 'a.db') })).rejects.toBeInstanceOf(Refusal);
    expect(fs.existsSync(`${dirname(path)}.lock`)).toBe(false);
  });
});
