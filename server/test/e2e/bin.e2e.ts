import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { startSimulator } from '../../simulator/simulator.ts';
import { packagePath } from '../../system/package.ts';
import { runRelaydeck, spawnRelaydeck, startRelaydeck } from '../process.ts';
import { scratchDirectory } from '../scratch.ts';
import { serialLine } from './serial-line.ts';

test('init, serve and on reach a board on a serial line', async () => {
  const simulator = await startSimulator({ channels: 16 });
  onTestFinished(() => simulator.close());
  const line = serialLine(simulator);
  await line.plugIn();
  const cwd = scratchDirectory();

  expect(await runRelaydeck(['init', line.path, '--port', '0'], { cwd })).toMatchObject({ code: 0 });
  const server = await startRelaydeck(['serve'], { cwd });
  await server.healthy();
  expect(await runRelaydeck(['on', '16', '--url', server.url])).toMatchObject({ code: 0 });
  expect(simulator.board.coils[15]).toBe(true);
  expect(await server.kill()).toMatchObject({ code: 0 });
});

test('without serialport, a serial board says what is missing', async () => {
  const root = scratchDirectory({ 'package.json': '{ "type": "module" }' });
  for (const folder of ['dist/server', 'prisma']) cpSync(packagePath(folder), join(root, folder), { recursive: true });
  mkdirSync(join(root, 'node_modules'));
  symlinkSync(packagePath('node_modules', 'libsql'), join(root, 'node_modules', 'libsql'));

  const args = ['serve', '--board', join(root, 'ttyUSB0'), '--port', '0'];
  const server = await startRelaydeck(args, { bin: join(root, 'dist/server/main.js'), env: { NODE_PATH: '' } });
  await expect.poll(async () => (await server.gql('{ boards { reason } }')).boards[0].reason).toContain('serialport');
});

test('watch notices a server that has gone silent, and goes on when it is back', async () => {
  const demo = await startRelaydeck(['demo', '--port', '0']);
  const watch = spawnRelaydeck(['watch', 'fountain', '--url', demo.url]);
  await expect.poll(() => watch.output.stdout).toContain('OFF');

  demo.child.kill('SIGSTOP');
  await expect.poll(() => watch.output.stderr, { timeout: 60_000 }).toContain('Lost the server');
  demo.child.kill('SIGCONT');
  await runRelaydeck(['on', 'fountain', '--url', demo.url]);
  await expect.poll(() => watch.output.stdout).toMatch(/Fountain +ON/);
  await demo.kill();
});
