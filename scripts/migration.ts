import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readMigrations } from '../server/store/migrations.ts';
import { schemaDrift } from './schema-drift.ts';

const DIRECTORY = 'prisma/migrations';
/** Large tables that are only ever searched by their key. Prisma cannot say that SQLite should store them in its order. */
const STORED_BY_KEY = /(CREATE TABLE "(?:new_)?(?:Sample|UsageCheckpoint)" \([^;]*\));/g;

const name = process.argv[2] ?? '';
if (!/^[a-z0-9_]+$/.test(name)) {
  console.error('Name the migration in small letters, digits and _, as in: npm run migration -- relay_notes');
  process.exit(2);
}

const migrations = readMigrations(DIRECTORY);
const sql = await schemaDrift(migrations, readFileSync('prisma/schema.prisma', 'utf8'));
if (sql === null) {
  console.log('The migrations already match prisma/schema.prisma.');
} else {
  const folder = join(DIRECTORY, `${String(migrations.length + 1).padStart(4, '0')}_${name}`);
  mkdirSync(folder);
  writeFileSync(join(folder, 'migration.sql'), `${sql.trimEnd().replace(STORED_BY_KEY, '$1 WITHOUT ROWID;')}\n`);
  console.log(`Wrote ${folder}/migration.sql`);
}
