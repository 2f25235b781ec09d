import { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import https from 'node:https';
import { createServer } from 'node:net';
import { connect, type DetailedPeerCertificate } from 'node:tls';
import { onTestFinished } from 'vitest';
import { makeServerKeys } from '../https/certificates.ts';
import { tlsKeysOf } from '../https/keyring.ts';
import { validityFrom } from '../https/validity.ts';

const FIELDS = `enabled port problem
  certificate { authorityName authorityFingerprint validFrom validUntil hosts suggestedHosts missingNames }`;
const RESULT = `__typename ... on Https { ${FIELDS} } ... on Error { message } ... on InvalidInput { field }`;

export const HTTPS_STATUS = `{ https { ${FIELDS} } }`;
export const CONFIGURE_HTTPS = `mutation ($enabled: Boolean!, $port: Int) {
  result: configureHttps(enabled: $enabled, port: $port) { ${RESULT} }
}`;
export const REPLACE_AUTHORITY = `mutation { result: replaceHttpsAuthority { ${RESULT} } }`;

/** Holds a port on loopback until `release`, or the end of the test. */
export async function holdPort(wanted = 0) {
  const server = createServer().listen(wanted, '127.0.0.1');
  await once(server, 'listening');
  const release = () => new Promise((resolve) => server.close(resolve));
  onTestFinished(async () => void (await release()));
  return { port: server.address().port as number, release };
}

/** As PEM. */
export async function downloadAuthority(url: string) {
  const response = await fetch(`${url}/relaydeck.crt`, { headers: { connection: 'close' } });
  return new X509Certificate(Buffer.from(await response.arrayBuffer())).toString();
}

/** The certificate that a port on loopback shows. Rejects unless `ca` vouches for it under that name. */
export async function handshake(port: number, ca: string, servername?: string): Promise<DetailedPeerCertificate> {
  const socket = connect({ host: '127.0.0.1', port, ca, servername });
  try {
    await once(socket, 'secureConnect');
    return socket.getPeerCertificate(true);
  } finally {
    socket.destroy();
  }
}

/** Serves what a thief of the database could: a certificate for any host, signed with the stored key. */
export async function serveForged(stored, host: string) {
  const keys = tlsKeysOf({ ...stored, ...(await makeServerKeys(stored, [host], validityFrom(Date.now()))) });
  const server = https.createServer(keys, (_, response) => response.end('Reached')).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return server.address().port as number;
}
