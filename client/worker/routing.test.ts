import { expect, test } from 'vitest';
import { handlingOf } from './routing.ts';

const ORIGIN = 'https://relays.test';
const FILES = new Set(['/index.html', '/icon.svg']);
const handling = (path, mode, method = 'GET', cache = 'default') =>
  handlingOf({ url: new URL(path, ORIGIN).href, mode, method, cache }, ORIGIN, FILES);

test.each([
  '/graphql',
  '/graphql/explorer.js',
  '/history.csv?relayId=main:1',
  '/samples.csv?sensor=shed:temperature',
  '/login?next=/',
  '/session',
  '/metrics',
  '/do/rdl_0123',
  '/health/live',
  'https://auth.relays.test/',
])('the service worker keeps out of %s', (path) => {
  expect([handling(path, 'navigate'), handling(path, 'cors')]).toEqual(['untouched', 'untouched']);
});

test.each([
  ['/history?relay=main:1', 'navigate', 'GET', 'screen'],
  ['/', 'navigate', 'GET', 'start'],
  ['/?code=from-a-proxy', 'navigate', 'GET', 'screen'],
  ['/#code=7K2M', 'navigate', 'GET', 'screen'],
  ['/oauth2/callback', 'navigate', 'GET', 'screen'],
  ['/', 'navigate', 'POST', 'untouched'],
  ['/icon.svg', 'no-cors', 'GET', 'file'],
  ['/assets/of-the-version-before.js', 'cors', 'GET', 'file'],
  ['/index.html', 'cors', 'GET', 'untouched'],
])('%s as %s by %s is handled as: %s', (path, mode, method, expected) => {
  expect(handling(path, mode, method)).toBe(expected);
});

test.each(['no-cache', 'reload'])('a reload (%s) asks the network first', (cache) => {
  expect(handling('/', 'navigate', 'GET', cache)).toBe('screen');
});
