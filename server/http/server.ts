import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import { isIPv6 } from 'node:net';
import type { Duplex } from 'node:stream';
import type { Auth } from '../auth/auth.ts';
import type { ActionLinks } from '../automation/automation.ts';
import type { Settings } from '../config/settings.ts';
import type { Health } from '../domain/board.ts';
import type { Api } from '../graphql/runtime/api.ts';
import type { WebServer } from '../https/ports.ts';
import type { Clock } from '../util/clock.ts';
import type { Freezes } from '../util/freezes.ts';
import type { Log } from '../util/log.ts';
import { localUrl, publicUrl } from './addresses.ts';
import { type AdminRoutes, guardAdminRoutes } from './admin-routes.ts';
import { graphqlRoute, guardedRoute } from './api-routes.ts';
import { certificateRoute } from './certificate-route.ts';
import { setSafeHeaders } from './headers.ts';
import { healthRoutes } from './health-routes.ts';
import { InFlight } from './in-flight.ts';
import { createListener } from './listen.ts';
import { Listeners } from './listeners.ts';
import { Rejection, reject, STOPPING } from './rejection.ts';
import { RequestGuard } from './request-guard.ts';
import { type Answer, type Handler, loggablePath } from './route.ts';
import { createRouter } from './router.ts';
import { sessionRoutes } from './session-routes.ts';
import type { Sockets } from './sockets.ts';
import { Watchers } from './watchers.ts';

/** Enough for a command with the default timeout to be answered. */
export const STOP_GRACE_MS = 20_000;

export interface HttpParts {
  readonly settings: Settings;
  readonly timeZone: () => string;
  readonly auth: Auth;
  readonly api: Api;
  readonly links: ActionLinks;
  readonly health: () => Health;
  /** By path, such as `/metrics`. Each takes GET, and needs an identity. */
  readonly downloads: Readonly<Record<string, Handler>>;
  readonly adminRoutes?: AdminRoutes;
  /** Of the server's own HTTPS, while that is on. */
  readonly authorityCertificate: () => string | null;
  readonly appFolder: string;
  readonly freezes: Freezes;
  readonly clock: Clock;
  readonly log: Log;
}

export interface Http extends WebServer {
  /** Where this machine reaches the server. */
  readonly url: string;
  /** Where people do. */
  readonly publicUrl: string;
  /** Takes no new work, lets the commands in flight be answered, and then closes every connection. */
  stop(): Promise<void>;
}

export async function startHttp(parts: HttpParts): Promise<Http> {
  const { settings, api, freezes, clock, log } = parts;
  const guard = new RequestGuard(settings, parts.auth, clock, parts.timeZone);
  const inFlight = new InFlight();
  const watchers = new Watchers(clock, freezes);
  const apiParts = { guard, api, inFlight, watchers, freezes, clock, log };
  const linkParts = { ...apiParts, links: parts.links, timeZone: parts.timeZone };
  const downloads = Object.entries(parts.downloads).map(([path, handle]) => [path, guardedRoute(guard, handle)]);
  const route = createRouter(guard.origins, {
    open: healthRoutes(guard, parts.health),
    links: async (request, response) =>
      (await import('./links/link-route.ts')).answerLink(linkParts, request, response),
    checked: {
      '/graphql': graphqlRoute(apiParts),
      '/relaydeck.crt': certificateRoute(parts.authorityCertificate),
      ...sessionRoutes(guard, () => ({ baseUrl, port }), log),
      ...Object.fromEntries(downloads),
      ...guardAdminRoutes(guard, parts.adminRoutes ?? {}),
    },
    appFolder: parts.appFolder,
  });

  let sockets: Promise<Sockets> | undefined;
  const attach = (server: Server): void => {
    server.on('connection', parts.api.giveWayToConnections);
    server.on('request', (request, response) => respond(route, inFlight, log, request, response));
    server.on('upgrade', async (request: IncomingMessage, socket: Duplex, head: Buffer) => {
      socket.on('error', () => socket.destroy());
      // Scripts never need it, and the first command need not wait for it.
      sockets ??= import('./sockets.ts').then(({ Sockets }) => new Sockets(apiParts));
      (await sockets).accept(request, socket, head);
    });
  };
  const listeners = new Listeners(settings.application.host, attach, log);
  const port = await listeners.open(await createListener(settings.tls), settings.application.port, ' with --port');
  const baseUrl = publicUrl(settings, port);

  return {
    url: localUrl(settings, port),
    publicUrl: baseUrl,
    answersTo: (host) => guard.origins.answersTo(isIPv6(host) ? `[${host}]` : host),
    openSecurePort: async (securePort, keys) =>
      (await import('./secure-port.ts')).openSecurePort(listeners, securePort, keys),
    stop: () =>
      listeners.stop(async () => {
        await inFlight.drain(clock, STOP_GRACE_MS);
        watchers.stop();
      }),
  };
}

async function respond(
  route: Answer,
  inFlight: InFlight,
  log: Log,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  setSafeHeaders(response);
  if (inFlight.stopping) return reject(response.setHeader('Connection', 'close'), STOPPING);
  try {
    const rejection = await route(request, response);
    if (!rejection) return;
    log.debug('A request was refused', {
      path: loggablePath(request),
      status: rejection.status,
      reason: rejection.message,
    });
    reject(response, rejection);
  } catch (error) {
    log.error('A request failed', { path: loggablePath(request), error });
    if (response.headersSent) response.destroy();
    else reject(response, new Rejection('INTERNAL_SERVER_ERROR', "Something went wrong. The server's log says what."));
  }
}
