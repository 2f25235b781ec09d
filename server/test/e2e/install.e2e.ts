import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { startSimulator } from '../../simulator/simulator.ts';
import { packagePath } from '../../system/package.ts';
import { runRelaydeck, startRelaydeck } from '../process.ts';
import { scratchDirectory } from '../scratch.ts';

// From a git URL, npm installs every build tool and builds twice, which on a busy machine takes minutes.
const INSTALL_TIMEOUT_MS = 20 * 60_000;

const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(NODE_ENV|VITEST.*|MODE|TEST)$/.test(name))),
  // Keeps Prisma from fetching its native engine, so that a build that needed it would fail here.
  PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
  // As variables, these also reach the npm that prepares a git URL.
  npm_config_prefer_offline: 'true',
  npm_config_fetch_retries: '5',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
};

async function call(cwd: string, program: string, ...args: string[]) {
  return (await promisify(execFile)(program, args, { cwd, env, maxBuffer: 2 ** 26, timeout: INSTALL_TIMEOUT_MS }))
    .stdout;
}

let workspace: string;
let repository: string;

// A repository of the files as they are now. Packing rebuilds dist, which must not happen under the other tests.
beforeAll(async () => {
  workspace = mkdtempSync(join(tmpdir(), 'relaydeck-install-'));
  repository = join(workspace, 'source');
  const files = await call(packagePath(), 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const file of files.split('\0').filter((name) => name && existsSync(packagePath(name)))) {
    cpSync(packagePath(file), join(repository, file));
  }
  await call(repository, 'git', 'init', '--quiet');
  await call(repository, 'git', 'add', '--all');
  const author = ['-c', 'user.name=test', '-c', 'user.email=test@localhost', '-c', 'commit.gpgsign=false'];
  await call(repository, 'git', ...author, 'commit', '--quiet', '--message', 'Snapshot');
});

afterAll(() => rmSync(workspace, { recursive: true, force: true, maxRetries: 5 }));

async function install(name: string, source: string) {
  const directory = join(workspace, name);
  mkdirSync(directory);
  await call(directory, 'npm', 'install', '--prefix', directory, source);
  return { directory, bin: join(directory, 'node_modules', '.bin', 'relaydeck') };
}

async function expectDemoAndServeToWork(bin: string) {
  expect(await call(workspace, bin, '--version')).toMatch(/^\d+\.\d+\.\d+/);

  const demo = await startRelaydeck(['demo', '--port', '0'], { bin });
  const page = await (await fetch(demo.url, { headers: { accept: 'text/html' } })).text();
  const script = await fetch(new URL(/<script[^>]* src="([^"]+)"/.exec(page)[1], demo.url));
  expect(script.headers.get('content-type')).toContain('javascript');
  expect(await runRelaydeck(['on', 'fountain', '--url', demo.url], { bin })).toMatchObject({ code: 0 });
  expect(await demo.kill()).toMatchObject({ code: 0 });

  const simulator = await startSimulator();
  onTestFinished(() => simulator.close());
  const cwd = scratchDirectory();
  const server = await startRelaydeck(['serve', '--board', simulator.url, '--port', '0'], { bin, cwd });
  expect(await runRelaydeck(['label', '2', 'Gate', '--url', server.url], { bin })).toMatchObject({ code: 0 });
  expect(await runRelaydeck(['on', 'gate', '--url', server.url], { bin })).toMatchObject({ code: 0 });
  expect(simulator.board.coils[1]).toBe(true);
  expect(readdirSync(cwd)).toContain('relaydeck.db');
}

describe('the tarball', { timeout: INSTALL_TIMEOUT_MS }, () => {
  let tarball: string;

  beforeAll(async () => {
    symlinkSync(packagePath('node_modules'), join(repository, 'node_modules'));
    await call(repository, 'npm', 'pack', '--pack-destination', workspace);
    tarball = join(
      workspace,
      readdirSync(workspace).find((name) => name.endsWith('.tgz')),
    );
  }, INSTALL_TIMEOUT_MS);

  test('holds only what runs', async () => {
    const files = (await call(workspace, 'tar', '-tzf', tarball)).trim().split('\n');
    const runs =
      /^package\/(dist\/(server|client)\/|prisma\/migrations\/|profiles\/|(package|settings\.schema)\.json$|README|LICENSE)/;
    expect(files.filter((file) => !runs.test(file) || /\.(map|tsx?)$/.test(file))).toEqual([]);
  });

  test('installs in an empty directory, and runs, also without serialport', async () => {
    const { directory, bin } = await install('from-tarball', tarball);
    // What npm does with an optional package that it cannot build.
    for (const name of ['serialport', '@serialport']) {
      rmSync(join(directory, 'node_modules', name), { recursive: true, force: true });
    }
    await expectDemoAndServeToWork(bin);
  });
});

test('a git URL installs in an empty directory, and runs', { timeout: INSTALL_TIMEOUT_MS }, async () => {
  const { bin } = await install('from-git', `git+file://${repository}`);
  await expectDemoAndServeToWork(bin);
});
