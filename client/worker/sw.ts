import { openNotification, showPush } from './notifications.ts';
import { handlingOf } from './routing.ts';

declare const self: ServiceWorkerGlobalScope & { __WB_MANIFEST: { url: string; revision: string | null }[] };

const SHELL = '/index.html';
/** Holds a copy of the shell, unless the network's last answer at this address was something else. */
const START = '/';
const CACHE_PREFIX = 'relaydeck-';
/** On weak Wi-Fi, the stored shell is better than a blank page. */
const NETWORK_PATIENCE_MS = 3000;

const revisions = new Map(self.__WB_MANIFEST.map(({ url, revision }) => [`/${url}`, revision]));
const files = new Set(revisions.keys());
// The shell names the hashed files, so its revision is the whole app's.
const cacheName = CACHE_PREFIX + revisions.get(SHELL);

self.addEventListener('install', (event) => event.waitUntil(storeFiles()));
self.addEventListener('activate', (event) => event.waitUntil(takeOver()));
self.addEventListener('fetch', (event) => {
  const handling = handlingOf(event.request, location.origin, files);
  if (handling === 'start') event.respondWith(startAtOnce(event));
  if (handling === 'screen') event.respondWith(networkOrShell(fetch(event.request)));
  if (handling === 'file') event.respondWith(storedOrNetwork(event.request));
});
self.addEventListener('push', (event) => event.waitUntil(showPush(event.data)));
self.addEventListener('notificationclick', (event) => event.waitUntil(openNotification(event.notification)));

async function storeFiles(): Promise<void> {
  const cache = await caches.open(cacheName);
  // A proxy's sign-in page must never be stored in a file's place.
  await cache.addAll([...files].map((path) => new Request(path, { redirect: 'error' })));
  const shell = await stored(SHELL);
  if (shell) await cache.put(START, shell);
  await self.skipWaiting();
}

/** Reloads nothing. The version before is kept for the pages that still run it. */
async function takeOver(): Promise<void> {
  const older = (await caches.keys()).filter((name) => name.startsWith(CACHE_PREFIX) && name !== cacheName);
  // A download that broke off leaves an empty cache, which no page runs.
  const shells = await Promise.all(older.map((name) => caches.match(SHELL, { cacheName: name, ignoreVary: true })));
  const before = older.findLast((_name, index) => shells[index]);
  await Promise.all(older.filter((name) => name !== before).map((name) => caches.delete(name)));
  await self.clients.claim();
}

/** Saves the two round trips of a new connection. The app itself notices an ended session or a new version. */
async function startAtOnce(event: FetchEvent): Promise<Response> {
  const shell = await stored(START);
  const fromNetwork = fetch(event.request);
  event.waitUntil(fromNetwork.then((answer) => reviewStart(answer.clone())).catch(() => {}));
  return shell ?? networkOrShell(fromNetwork);
}

/** So that the stored shell hides a proxy's page, or a new version, for one opening at most. */
async function reviewStart(answer: Response): Promise<void> {
  if (answer.status >= 500) return;
  const [cache, shell] = await Promise.all([caches.open(cacheName), stored(SHELL)]);
  if (!shell || (await answer.text()) !== (await shell.clone().text())) await cache.delete(START);
  else if (!(await stored(START))) await cache.put(START, shell);
}

/** The network goes first, so that a proxy can send an expired session to its sign-in page. */
async function networkOrShell(fromNetwork: Promise<Response>): Promise<Response> {
  const patience = new Promise<null>((resolve) => setTimeout(resolve, NETWORK_PATIENCE_MS, null));
  const response = await Promise.race([fromNetwork.catch(() => null), patience]);
  if (response && response.status < 500) return response;
  return (await stored(SHELL)) ?? fromNetwork;
}

async function storedOrNetwork(request: Request): Promise<Response> {
  return (await stored(request)) ?? (await caches.match(request, { ignoreVary: true })) ?? fetch(request);
}

function stored(request: RequestInfo): Promise<Response | undefined> {
  return caches.match(request, { cacheName, ignoreVary: true });
}
