import type { Log } from '../../util/log.ts';
import { followInstallationSize, type InstallationSize } from '../installation-size.ts';
import { createSchema } from '../schema/schema.ts';
import { createContext, type Services } from './context.ts';
import { type RequestHandler, requestHandler } from './over-http.ts';
import { type SocketArrivalOf, type SocketOptions, socketOptions } from './over-socket.ts';
import { PlainOffs } from './plain-offs.ts';
import { giveWayToConnections, yieldBetweenPages } from './yielding.ts';
import { buildYoga } from './yoga.ts';

/** GraphQL for callers whose identity has been established. */
export interface Api {
  readonly handleRequest: RequestHandler;
  /** The part of graphql-ws's server options that runs operations. */
  socketOptions<Extra>(arrivalOf: SocketArrivalOf<Extra>): SocketOptions<Extra>;
  readonly plainOffs: Pick<PlainOffs, 'targetsOf'>;
  /** For each new connection, so that long answers do not hold up those behind it. */
  giveWayToConnections(): void;
  /** GraphiQL as one page of several megabytes, which is loaded only now. */
  explorer(): Promise<string>;
}

/** Builds the schema and Yoga, which takes a while and needs no service, so that the store can load meanwhile. */
export function prepareApi(log: Log): (services: Services) => Api {
  const schema = createSchema();
  let connected: { readonly services: Services; readonly size: () => InstallationSize };
  const yoga = withoutLoadingFetch(() =>
    buildYoga({
      schema,
      size: () => connected.size(),
      context: ({ identity, sender }) => createContext(connected.services, identity, sender),
      noteUse: (identity, changes) => connected.services.auth.noteUse(identity, changes),
      log,
    }),
  );
  return (services) => {
    const size = followInstallationSize(services);
    connected = { services: { ...services, history: yieldBetweenPages(services.history) }, size };
    return {
      handleRequest: requestHandler(yoga),
      socketOptions: (arrivalOf) => socketOptions(yoga, arrivalOf),
      plainOffs: new PlainOffs(schema, size, services),
      giveWayToConnections,
      explorer: async () => (await import('./explorer.ts')).renderExplorer(),
    };
  };
}

/** Yoga compares its own Request with Node's once, and that look alone would load all of Node's fetch: 4 MiB and 40 ms. */
function withoutLoadingFetch<T>(build: () => T): T {
  const lazy = Object.getOwnPropertyDescriptor(globalThis, 'Request');
  Reflect.deleteProperty(globalThis, 'Request');
  try {
    return build();
  } finally {
    if (lazy) Object.defineProperty(globalThis, 'Request', lazy);
  }
}
