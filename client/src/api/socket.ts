import { Client, subscriptionExchange } from '@urql/core';
import { createClient } from 'graphql-ws';
import { SOCKET_URL } from './endpoint.ts';

const CONNECT_MS = 6000;
/** The first state can be large and the network slow. Until it has come, nothing is shown as live. */
const FIRST_STATE_MS = 20_000;
const PING = '{"type":"ping","payload":{"tellTime":true}}';
const PING_EVERY_MS = 1000;
/** With the pause between pings, a socket that died silently is given up in under five seconds. */
const PONG_MS = 3000;
/** When the page itself was busy, the pong may be waiting right behind the timer. */
const LAST_CHANCE_MS = 250;
/** A command follows a pong. If the network then holds it up, the server drops it, but for a plain OFF. */
const EXTENSIONS = { withinMsOfPing: PONG_MS + LAST_CHANCE_MS };

/** One socket, from its opening to its end. It never reconnects, so nothing sent on it can be sent again. */
export interface Socket {
  readonly client: Client;
  readonly ended: Promise<void>;
  /** Whether the server answers right now. From the first call on it is asked every second, and silence ends it. */
  prove(): Promise<boolean>;
  /** True after a longer silence than the pings allow, which means that the device slept. */
  isOverdue(): boolean;
  heardAt(): number;
  end(): void;
}

interface SocketEvents {
  /** The sign-in is on its way. An operation that is started now is sent once the server has accepted it. */
  onSigningIn(): void;
  onOpen(): void;
  /** The server's time in ms, with each pong. */
  onTime(now: number): void;
  onEnd(): void;
}

export function openSocket(secret: string | null, events: SocketEvents): Socket {
  let webSocket: WebSocket | undefined;
  let heardAt = Date.now();
  let isEnded = false;
  let timer = setTimeout(end, CONNECT_MS);
  let awaitingPong: ((alive: boolean) => void)[] = [];
  let markEnded!: () => void;

  const protocol = createClient({
    url: SOCKET_URL,
    connectionParams: secret ? { authorization: `Bearer ${secret}` } : {},
    lazy: false,
    retryAttempts: 0,
    onNonLazyError: end,
    on: {
      // Deferred, since graphql-ws sends the sign-in only after this call.
      opened: () => setTimeout(() => isEnded || events.onSigningIn()),
      connected(opened): void {
        webSocket = opened as WebSocket;
        setTimer(end, FIRST_STATE_MS);
        events.onOpen();
      },
      message(): void {
        heardAt = Date.now();
      },
      pong(received, payload): void {
        if (!received) return;
        settlePing(true);
        if (typeof payload?.now === 'number') events.onTime(payload.now);
      },
      closed: end,
    },
  });

  function setTimer(action: () => void, ms: number): void {
    clearTimeout(timer);
    timer = setTimeout(action, ms);
  }

  function prove(): Promise<boolean> {
    if (isEnded) return Promise.resolve(false);
    if (awaitingPong.length === 0) {
      setTimer(() => setTimer(end, LAST_CHANCE_MS), PONG_MS);
      if (webSocket?.readyState === WebSocket.OPEN) webSocket.send(PING);
    }
    const askedAt = Date.now();
    // A phone that slept meanwhile finds the pong on waking, and its timers have stood still.
    const isPrompt = (): boolean => Date.now() - askedAt <= PONG_MS + LAST_CHANCE_MS;
    return new Promise((resolve) => awaitingPong.push((alive) => resolve(alive && isPrompt())));
  }

  function settlePing(alive: boolean): void {
    clearTimeout(timer);
    if (alive) setTimer(prove, PING_EVERY_MS);
    for (const resolve of awaitingPong) resolve(alive);
    awaitingPong = [];
  }

  function end(): void {
    if (isEnded) return;
    isEnded = true;
    settlePing(false);
    // A dead socket would never finish a polite close.
    protocol.terminate();
    void protocol.dispose();
    markEnded();
    events.onEnd();
  }

  const overSocket = subscriptionExchange({
    enableAllOperations: true,
    forwardSubscription: (request) => ({
      subscribe: (sink) => ({
        unsubscribe: protocol.subscribe({ ...request, query: request.query ?? '', extensions: EXTENSIONS }, sink),
      }),
    }),
  });

  return {
    client: new Client({ url: SOCKET_URL, exchanges: [overSocket] }),
    ended: new Promise((resolve) => {
      markEnded = resolve;
    }),
    prove,
    isOverdue: () => Date.now() - heardAt > PING_EVERY_MS + PONG_MS,
    heardAt: () => heardAt,
    end,
  };
}
