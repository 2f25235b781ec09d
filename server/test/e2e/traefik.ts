import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { parse, stringify } from 'yaml';
import { packagePath } from '../../system/package.ts';
import { makeCertificate } from '../certificate.ts';
import { freePort } from '../free-port.ts';
import { send } from '../http.ts';
import { startRig } from '../rig.ts';
import { scratchDirectory } from '../scratch.ts';
import { startForwardAuth } from './forward-auth.ts';

/** The tests' browser takes every name under .test for 127.0.0.1. */
export const DOMAIN = 'relaydeck.test';

function shipped(name: string, ports: Record<number, number> = {}) {
  const text = readFileSync(packagePath('deploy', 'traefik', name), 'utf8').replaceAll('example.com', DOMAIN);
  return parse(text.replace(/(?<=127\.0\.0\.1:)\d+/g, (port) => ports[port]));
}

/** The shipped files in real Traefik. Only the domain, the ports and the source of the certificate differ. */
export async function startBehindTraefik(settings = {}) {
  const [plainPort, port] = [await freePort(), await freePort()];
  const host = `relays.${DOMAIN}:${port}`;
  const forwardAuth = await startForwardAuth(DOMAIN, `https://auth.${DOMAIN}:${port}`);
  const own = shipped('relaydeck.yaml');
  const { port: _fixed, ...application } = { ...own.application, base_url: `https://${host}` };
  const rig = await startRig({ settings: { ...own, application, ...settings } });

  const certificate = makeCertificate(`*.${DOMAIN}`);
  const directory = scratchDirectory({ 'cert.pem': certificate.cert, 'key.pem': certificate.key });
  const routes = shipped('dynamic.yaml', { 3100: Number(new URL(rig.url).port), 9091: forwardAuth.port });
  routes.tls = { certificates: [{ certFile: join(directory, 'cert.pem'), keyFile: join(directory, 'key.pem') }] };
  writeFileSync(join(directory, 'dynamic.yaml'), stringify(routes));

  const { certificatesResolvers: _noAcme, ...configuration } = shipped('traefik.yaml');
  expect(configuration.global).toEqual({ checkNewVersion: false, sendAnonymousUsage: false });
  configuration.entryPoints.web.address = `127.0.0.1:${plainPort}`;
  configuration.entryPoints.websecure.address = `127.0.0.1:${port}`;
  configuration.entryPoints.websecure.http.tls = {};
  configuration.providers.file.filename = join(directory, 'dynamic.yaml');
  writeFileSync(join(directory, 'traefik.yaml'), stringify(configuration));
  const output = await runTraefik(join(directory, 'traefik.yaml'));

  /** Node does not resolve those names, so a request goes to the address and carries the name. */
  const url = `https://127.0.0.1:${port}`;
  const tls = { ca: certificate.cert, servername: `relays.${DOMAIN}` };
  const probe = () => send(url, '/health', { ...tls, headers: { host } }).then(({ status }) => status, output);
  await expect.poll(probe, { timeout: 60_000, interval: 100 }).toBe(401);
  forwardAuth.asked.length = 0;
  return { rig, forwardAuth, url, tls, host, plainUrl: `http://127.0.0.1:${plainPort}`, output };
}

async function runTraefik(configFile: string) {
  const traefik = spawn('traefik', [`--configFile=${configFile}`]);
  let output = '';
  for (const stream of [traefik.stdout, traefik.stderr]) {
    stream.on('data', (text) => {
      output += text;
    });
  }
  await once(traefik, 'spawn').catch((cause) => {
    throw new Error('This test needs traefik 3 on the PATH (conda-forge has it)', { cause });
  });
  onTestFinished(async () => {
    if (traefik.kill('SIGKILL')) await once(traefik, 'exit');
  });
  return () => output;
}
