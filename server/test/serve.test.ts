import { spawn } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { describe, expect, onTestFinished, test } from 'vitest';
import { startSimulator } from '../simulator/simulator.ts';
import { packagePath } from '../system/package.ts';
import { tempDatabasePath } from './database.ts';
import { runRelaydeck, spawnRelaydeck, startRelaydeck } from './process.ts';
import { scratchDirectory } from './scratch.ts';

const SWITCH_ON = 'mutation { setRelay(id: 3, state: ON) { __typename } }';

async function simulated(options = {}) {
  const simulator = await startSimulator(options);
  onTestFinished(() => simulator.close());
  return { simulator, serve: ['serve', '--board', `127.0.0.1:${simulator.port}`, '--port', '0'] };
}

describe('serve', () => {
  test.each(['tcp', 'rtu'])('switches a %s board given only its address, and logs JSON', async (framing) => {
    const { simulator, serve } = await simulated({ framing });
    const server = await startRelaydeck(serve);
    await server.healthy();
    expect(await server.gql(SWITCH_ON)).toEqual({ setRelay: { __typename: 'Relay' } });
    expect(simulator.board.coils[2]).toBe(true);

    const { code, stdout, stderr } = await server.kill('SIGINT');
    expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
    const entries = stdout.trim().split('\n');
    expect(entries.map((line) => JSON.parse(line).message)).toContain('Stopping');
    expect(simulator.writes).toHaveLength(1);
  });

  test('SIGTERM lets the command in flight finish', async () => {
    const { simulator, serve } = await simulated();
    const server = await startRelaydeck(serve);
    await server.healthy();
    simulator.latencyMs = 200;
    simulator.onRequest((request) => request.isWrite && server.child.kill('SIGTERM'));
    expect(await server.gql(SWITCH_ON)).toEqual({ setRelay: { __typename: 'Relay' } });
    expect(await server.exited).toMatchObject({ code: 0 });
  });

  test('SIGTERM to npm start stops the server too, and cleanly', async () => {
    const [, ...args] = (await simulated()).serve;
    const env = { ...process.env, APP__DATABASE__PATH: tempDatabasePath() };
    const config = join(scratchDirectory({ 'empty.yaml': '' }), 'empty.yaml');
    const npm = spawn('npm', ['start', '--', ...args, '--config', config], { cwd: packagePath(), env, detached: true });
    onTestFinished(() => void (npm.stdout.readableEnded || process.kill(-npm.pid, 'SIGKILL')));
    const lines = [];
    for await (const line of createInterface(npm.stdout)) {
      if (line.includes('"Ready"')) npm.kill('SIGTERM');
      lines.push(line);
    }
    expect(lines.at(-1)).toContain('"Stopping"');
  });

  test('goes on when nobody reads its log any more', async () => {
    const server = await startRelaydeck((await simulated()).serve, { env: { APP__DEBUG: 'true' } });
    server.child.stdout.destroy();
    await server.healthy();
    expect(await server.gql(SWITCH_ON)).toEqual({ setRelay: { __typename: 'Relay' } });
    expect(await server.kill()).toMatchObject({ code: 0 });
  });

  test('shows the first sign-in link on the terminal, and not in the log', async () => {
    const server = await startRelaydeck((await simulated()).serve, { env: { APP__AUTH__MODE: 'token' } });
    await expect.poll(() => server.output.stderr).toContain('type this code');
    const [, code] = /into the app: (\S+)/.exec(server.output.stderr);
    expect((await server.kill()).stdout).not.toContain(code);
  });

  test('a port in use is one clear line', async () => {
    const { simulator } = await simulated();
    const outcome = await runRelaydeck(['serve', '--board', simulator.url, '--port', String(simulator.port)]);
    expect(outcome).toMatchObject({ code: 1, stderr: expect.stringMatching(/^Cannot listen .* already in use.*\n$/) });
  });

  test('a mistake in the settings exits with 2, and creates nothing', async () => {
    const cwd = scratchDirectory({ 'relaydeck.yaml': 'modbus:\n  hots: 127.0.0.1\n' });
    const { code, stderr } = await runRelaydeck(['serve'], { cwd });
    expect([code, stderr]).toEqual([2, 'relaydeck.yaml, line 2: modbus.hots is not a known key. Did you mean host?\n']);
    expect(readdirSync(cwd)).toEqual(['relaydeck.yaml']);
  });
});

describe('demo', () => {
  test("shows samples, ignores the machine's settings, and leaves nothing behind", async () => {
    const [cwd, TMPDIR] = [scratchDirectory({ 'relaydeck.yaml': 'nonsense' }), scratchDirectory()];
    const demo = await startRelaydeck(['demo', '--port', '0'], { cwd, env: { TMPDIR, APP__NONSENSE: '1' } });
    await demo.healthy();
    const seen = await demo.gql(`{ server { demo } relay(id: 4) { label state }
      pumps { zoneIds problem } scenes { watering { soakSeconds } problem }
      schedules { problem } rules { problem } covers { state problem } thermostats { problem } }`);
    const one = [{ problem: null }];
    expect(seen).toEqual({
      server: { demo: true },
      relay: { label: 'Porch light', state: 'ON' },
      pumps: [{ zoneIds: ['main:2', 'main:3'], problem: null }],
      scenes: [{ watering: { soakSeconds: 0 }, problem: null }],
      schedules: one,
      thermostats: one,
      rules: [...one, ...one, ...one, ...one],
      covers: [
        { state: 'CLOSED', problem: null },
        { state: 'OPEN', problem: null },
      ],
    });
    await demo.gql('mutation { pressDemoButton(id: "in3", press: SHORT) { __typename } }');
    await expect.poll(() => demo.gql('{ relay(id: 4) { state } }')).toEqual({ relay: { state: 'OFF' } });
    const allOn = await demo.gql('mutation { setAllRelays(state: ON) { __typename } }');
    expect(allOn.setAllRelays.__typename).toBe('SwitchedRelays');

    expect(await demo.kill()).toMatchObject({ code: 0, stderr: expect.stringContaining(`Open ${demo.url}`) });
    expect([readdirSync(cwd), readdirSync(TMPDIR)]).toEqual([['relaydeck.yaml'], []]);
  });

  test('leaves nothing behind when it is stopped while it starts', async () => {
    const TMPDIR = scratchDirectory();
    const demo = spawnRelaydeck(['demo', '--port', '0'], { env: { TMPDIR } });
    await expect.poll(() => readdirSync(TMPDIR)).toHaveLength(1);
    expect(await demo.kill('SIGHUP')).toMatchObject({ code: 0 });
    expect(readdirSync(TMPDIR)).toEqual([]);
  });
});
