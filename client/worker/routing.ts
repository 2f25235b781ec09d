const SERVER_PATHS =
  /^\/(graphql|session|sign-in|sign-out|login|(history|usage|samples)\.csv|backups|configuration|relaydeck\.crt|metrics|health|do)(\/|$)/;

export type Handling = 'start' | 'screen' | 'file' | 'untouched';

/** What the service worker does with a request. `files` are the paths of the app's own files. */
export function handlingOf(
  request: Pick<Request, 'cache' | 'method' | 'mode' | 'url'>,
  origin: string,
  files: ReadonlySet<string>,
): Handling {
  const url = new URL(request.url);
  if (request.method !== 'GET' || url.origin !== origin || SERVER_PATHS.test(url.pathname)) return 'untouched';
  // Any other address may be a step of a proxy's sign-in, and whoever reloads wants what the server has now.
  const isStart = request.url === `${origin}/` && request.cache === 'default';
  if (request.mode === 'navigate') return isStart ? 'start' : 'screen';
  // A page of the version before asks for assets that are not among the files. Looking for an update needs the network.
  const isFile = url.pathname.startsWith('/assets/') || (files.has(url.pathname) && url.pathname !== '/index.html');
  return isFile ? 'file' : 'untouched';
}
