import { copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSchema, findBreakingChanges } from 'graphql';
import { describe, expect, test } from 'vitest';
import { createSchema } from '../graphql/schema/schema.ts';
import { packagePath } from '../system/package.ts';
import { TestClock } from './clock.ts';
import { apply, exportOf, startFresh } from './configuration.ts';
import { tempDatabasePath } from './database.ts';
import { ODD_FOLDER, oldDatabase } from './old-database.ts';
import { startRig } from './rig.ts';

const fixture = (...parts: string[]) => packagePath('server', 'test', 'fixtures', ...parts);
const RELEASES = readdirSync(fixture());
const folders = { ...Object.fromEntries(RELEASES.map((name) => [name, fixture(name)])), '0.1.0-odd': ODD_FOLDER };

/** A `problem` is worded when it is asked for. Release 0.1.0 gave the id of what is gone, where it now has a name. */
function inPresentWords(key: string, value: unknown) {
  if (key !== 'problem' || typeof value !== 'string') return value;
  return value.replace(
    /([\w-]+):(in)?(\d+)/g,
    (_, board, input, channel) => `${input ? 'Input' : 'Relay'} ${channel} (${board})`,
  );
}

function copyOf(database: string) {
  const path = tempDatabasePath();
  copyFileSync(database, path);
  return path;
}

/** The server on a copy of the database in this folder, with the clock and the board as they were when it was closed. */
async function startOn(folder: string) {
  const contents = JSON.parse(readFileSync(join(folder, 'contents.json'), 'utf8'), inPresentWords);
  const { now, application, channels, inputs, others, coils } = contents;
  const path = copyOf(join(folder, 'database.sqlite'));
  const clock = new TestClock({ now });
  const rig = await startRig({ clock, simulator: { channels, inputs }, others, settings: { application } });
  await rig.stop();
  for (const [index, on] of coils.entries()) rig.board.setCoil(index + 1, on);
  await rig.start({ database: { path } });
  return { rig, ...contents };
}

test.each(RELEASES)('no program written for %s is broken by the present schema', (release) => {
  const released = buildSchema(readFileSync(fixture(release, 'schema.graphql'), 'utf8'));
  expect(findBreakingChanges(released, createSchema())).toEqual([]);
});

test.each(Object.keys(folders))('the database %s opens whole', async (name) => {
  const { rig, guestSecret, query, answer } = await startOn(folders[name]);
  const found = await rig.gql(query);
  // Stopping and starting have added events since.
  const edges = found.history.edges.filter(({ node }) => Number(node.id) <= Number(answer.history.edges[0].node.id));
  expect({ ...found, history: { ...found.history, edges } }).toEqual(answer);
  const asGuest = await rig.gql('{ relays { id } }', {}, { token: guestSecret });
  expect(asGuest.relays.map(({ id }) => id)).toEqual(answer.tokens[0].relayIds);
});

// The first release had neither exports nor action links.
describe.each(RELEASES.filter((name) => name !== '0.1.0'))('of release %s', (release) => {
  const exported = readFileSync(fixture(release, 'house.yaml'), 'utf8');
  const startEmpty = (settings = {}) => startFresh({ clock: new TestClock({ now: Date.UTC(2027, 5, 8) }), settings });

  test('a database that uses every key opens whole, and its export sets up another like it', async () => {
    const opened = await startEmpty({ database: { path: copyOf(fixture(release, 'house.sqlite')) } });
    expect((await apply(opened, exported, '--prune')).stdout).toBe('Nothing to change: the server matches the file.\n');
    const fresh = await startEmpty();
    expect(await apply(fresh, exported)).toMatchObject({ code: 0 });
    expect(await exportOf(fresh)).toBe(await exportOf(opened));
  });

  test('an action link still works', async () => {
    const { rig, linkPath } = await startOn(fixture(release));
    expect((await fetch(`${rig.url}${linkPath}`, { method: 'POST' })).status).toBe(200);
    expect(rig.board.coils[11]).toBe(true);
  });
});

test('after an upgrade a token whose relays are all gone sees none, and a scene that was running is told of', async () => {
  const { rig, strandedSecret, query } = await startOn(ODD_FOLDER);
  expect(await rig.gql('{ relays { id } }', {}, { token: strandedSecret })).toEqual({ relays: [] });
  const messages = (await rig.gql(query)).history.edges.map(({ node }) => node.message);
  expect(messages).toContain('The scene "Cut short" was cut short by a restart. Its timed runs still end.');
});

test('a stored timer or state of an unknown form is forgotten with an error, and the rest is kept', async () => {
  const { now } = JSON.parse(readFileSync(join(ODD_FOLDER, 'contents.json'), 'utf8'));
  const path = oldDatabase(`UPDATE RelayMemory SET memory = '{"timer":7}' WHERE id = 'main:5';
    UPDATE Rule SET state = '{"attempts":"many"}' WHERE name = 'Has fired'`);
  const rig = await startRig({ clock: new TestClock({ now }) });
  await rig.stop();
  for (const channel of [1, 5]) rig.board.setCoil(channel, true);
  await rig.start({ database: { path } });

  expect(rig.log.lines.filter(({ level }) => level === 'error')).toMatchObject([
    { id: 'main:5' },
    { name: 'Has fired' },
  ]);
  const { relays, rules } = await rig.gql('{ relays { id timer { endState } } rules { name attempts } }');
  expect(relays.flatMap(({ id, timer }) => (timer ? id : []))).toEqual(['main:1', 'main:4']);
  expect(rules.slice(-2)).toEqual([
    { name: 'Has fired', attempts: 0 },
    { name: 'Has tried', attempts: 1 },
  ]);
});
