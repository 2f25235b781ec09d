import { linkSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { KEPT } from '../backups/folder.ts';
import { DAY_MS } from '../domain/durations.ts';
import { toEvent } from '../domain/history.ts';
import { copyDatabase } from '../store/copy.ts';
import { createHistoryStore } from '../store/history-store.ts';
import { Sqlite } from '../store/sqlite.ts';
import { packagePath } from '../system/package.ts';
import { backupsAt } from './backups.ts';
import { TestClock } from './clock.ts';
import { tempDatabasePath, testDatabase } from './database.ts';
import { startRig } from './rig.ts';

const OWNER = { cause: { kind: 'USER', name: 'owner' } } as const;
const LEAP_MS = 120_000;

it('an event adds under 12 KB to the log, which is folded in before it outgrows its 4 MiB', async () => {
  const { database, path } = await testDatabase();
  const store = createHistoryStore(database);
  const append = (id: number) =>
    store.append([toEvent(id, { at: id, kind: 'RELAY_SWITCHED', relayId: 'main:1', state: 'ON', message: 'On.' })]);
  await database.readSql((sqlite) => sqlite.exec('PRAGMA wal_checkpoint(TRUNCATE)'));
  const sizes = [];
  for (let id = 1; id <= 600; id++) sizes.push(await append(id).then(() => statSync(`${path}-wal`).size));
  expect(sizes[199] / 200).toBeLessThan(12_000);
  expect(Math.max(...sizes) / 2 ** 20).toBeCloseTo(4, 1);
});

it('a database of the first release has small pages once its backup is restored', async () => {
  const copy = tempDatabasePath();
  copyDatabase(packagePath('server', 'test', 'fixtures', '0.1.0', 'database.sqlite'), copy);
  const { database } = await testDatabase({ path: copy });
  expect(await database.readSql((sqlite) => sqlite.value('PRAGMA page_size'))).toBe(1024);
});

it('with nothing on and no sensors, nothing is written for a day and a night', async () => {
  const clock = new TestClock({ flowing: true });
  const rig = await startRig({ clock });
  const keepNightly = vi.spyOn(await rig.service.backups(), 'keepNightly');
  const kept = () => readdirSync(`${rig.databasePath}.backups`);
  async function pass(ms: number) {
    for (let passed = 0; passed < ms; passed += LEAP_MS) {
      clock.skip(LEAP_MS);
      await Promise.all([rig.store.history.lastId(), keepNightly.mock.results.at(-1)?.value]);
    }
  }
  function files() {
    const folder = dirname(rig.databasePath);
    const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
    return names.map((name) => `${name} ${statSync(join(folder, name)).mtimeMs}`);
  }
  await rig.app.auth.tokens.create({ name: 'Phone', role: 'ADMIN', relayIds: null, expiresAt: null });
  await rig.control.setRelay({ id: 'main:1', state: 'ON' }, OWNER);
  await rig.control.setRelay({ id: 'main:1', state: 'OFF' }, OWNER);
  rig.service.startNightlyBackups();
  await pass(DAY_MS / 12);
  expect(kept()).toHaveLength(1);

  const before = files();
  await pass(DAY_MS);
  expect(files()).toEqual(before);
  expect(keepNightly.mock.calls.length).toBeGreaterThan(24);

  await rig.control.setRelayLabel('main:1', 'Pump', OWNER);
  await pass(DAY_MS);
  expect(kept()).toHaveLength(2);
});

describe('the nightly backup', () => {
  async function startWithAWeek() {
    const clock = new TestClock({ flowing: true });
    const rig = await startRig({ clock });
    const backups = await rig.service.backups();
    let nights = 0;
    /** Oldest first. */
    const files = () => readdirSync(`${rig.databasePath}.backups`).map((name) => `${rig.databasePath}.backups/${name}`);
    async function passNight() {
      await rig.control.setRelayLabel('main:1', `Night ${++nights}`, OWNER);
      clock.jump(DAY_MS);
      await backups.keepNightly();
    }
    while (nights < KEPT.nightly) await passNight();
    return { rig, clock, backups, files, passNight };
  }

  function labelIn(file: string) {
    const sqlite = new Sqlite(file, 'ro');
    const label = sqlite.value('SELECT label FROM RelaySetup');
    sqlite.close();
    return label;
  }

  const nights = (first: number) => Array.from({ length: KEPT.nightly }, (_, index) => `Night ${first + index}`);

  it('is made from the oldest one, or afresh if that is damaged', async () => {
    const { rig, files, passNight } = await startWithAWeek();
    const { ino, birthtimeMs } = statSync(files()[0]);
    await passNight();
    expect(statSync(files().at(-1))).toMatchObject({ ino, birthtimeMs });
    writeFileSync(files()[0], 'Lost to a failing card. '.repeat(100));
    await passNight();
    expect(files().map(labelIn)).toEqual(nights(3));
    await backupsAt(rig).restore(undefined, `?name=${basename(files().at(-2))}`);
    expect(rig.control.relay('main:1').label).toBe('Night 8');
  });

  it('does not change an old one that is being downloaded, or that has a second name', async () => {
    const { backups, files, passNight } = await startWithAWeek();
    const [downloaded, linked] = files().map((file) => readFileSync(file));
    const link = tempDatabasePath();
    linkSync(files()[1], link);
    const download = await backups.openKept((await backups.overview()).kept.at(-1).name);
    await passNight();
    await passNight();
    expect([downloaded.equals(await download.readFile()), linked.equals(readFileSync(link))]).toEqual([true, true]);
    await download.close();
    expect(files().map(labelIn)).toEqual(nights(3));
  });

  it('costs no old one when the database is damaged', async () => {
    const { rig, backups, files, passNight } = await startWithAWeek();
    await rig.database.writeSql((sqlite) => sqlite.exec("INSERT INTO RelayMemory VALUES ('main:8', '{ broken')"));
    await passNight();
    expect((await backups.overview()).nightlyProblem).toMatch(/damaged/);
    expect(files().map(labelIn)).toEqual(nights(1));
  });

  it('is made again if the last one is gone, though nothing has changed', async () => {
    const { clock, backups, files } = await startWithAWeek();
    rmSync(files().at(-1));
    clock.jump(DAY_MS);
    await backups.keepNightly();
    expect(files().map(labelIn)).toEqual(nights(1));
  });
});
