// Keeps this release's schema, and databases that it filled, for the tests of every later release.
import { copyFileSync, cpSync, existsSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packagePath, version } from '../../server/system/package.ts';
import { keepHouse } from './house.ts';
import { keepUsedDatabase } from './used-database.ts';

const target = packagePath('server', 'test', 'fixtures', version);
if (existsSync(target))
  throw new Error(`${version} has its fixture, which must never change. Raise the version first.`);

const scratch = mkdtempSync(join(tmpdir(), 'relaydeck-'));
try {
  const folder = join(scratch, 'fixture');
  mkdirSync(folder);
  copyFileSync(packagePath('schema.graphql'), join(folder, 'schema.graphql'));
  await keepUsedDatabase(join(scratch, 'used.db'), folder);
  await keepHouse(join(scratch, 'house.db'), folder);
  cpSync(folder, target, { recursive: true });
} finally {
  rmSync(scratch, { recursive: true });
}
console.log(`Wrote server/test/fixtures/${version}`);
