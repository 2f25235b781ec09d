import { batch, createContext, createMemo, createSignal, onCleanup } from 'solid-js';
import { useProvided } from '../ui/context.ts';
import { listen } from '../ui/listen.ts';
import { openSocket, type Socket } from './socket.ts';

const RETRY_AFTER_MS = [0, 500, 1000, 2000];
const LONGEST_RETRY_MS = 3000;
/** A socket that ends sooner than this does not earn an immediate retry. */
const STEADY_MS = 5000;

export interface Connection {
  /** The open socket, or null. Whatever reads it starts afresh on each new one. */
  socket(): Socket | null;
  /** The same a round trip sooner, so that the first state can be asked for without delay. Never for a command. */
  earlySocket(): Socket | null;
  /** False during the first attempt, when there is nothing to complain of yet. */
  hasFailed(): boolean;
  /** The server's time in ms, as its latest pong told it. */
  toldTime(): number | undefined;
  retryNow(): void;
}

export const ConnectionContext = createContext<Connection>();

export function useConnection(): Connection {
  return useProvided(ConnectionContext);
}

/** Keeps a socket open for ever. */
export function createConnection(session: { secret(): string | null; check(): Promise<unknown> }): Connection {
  const [socket, setSocket] = createSignal<Socket | null>(null);
  const [signingIn, setSigningIn] = createSignal<Socket | null>(null);
  const earlySocket = createMemo(() => socket() ?? signingIn());
  const [hasFailed, setHasFailed] = createSignal(false);
  const [toldTime, onTime] = createSignal<number>();
  let attempt: Socket | null = null;
  let retry: ReturnType<typeof setTimeout> | undefined;
  let failures = 0;

  function connect(): void {
    abandon();
    let openedAt = Number.POSITIVE_INFINITY;
    const mine = openSocket(session.secret(), {
      onSigningIn: () => setSigningIn(mine),
      onOpen(): void {
        openedAt = performance.now();
        setSocket(mine);
      },
      onTime,
      onEnd(): void {
        if (attempt !== mine) return;
        if (performance.now() - openedAt > STEADY_MS) failures = 0;
        retry = setTimeout(connect, RETRY_AFTER_MS[failures++] ?? LONGEST_RETRY_MS);
        batch(() => {
          setSocket(null);
          setSigningIn(null);
          setHasFailed(true);
        });
        // A socket cannot tell an outage from a sign-in that has ended.
        void session.check();
      },
    });
    attempt = mine;
  }

  function abandon(): void {
    clearTimeout(retry);
    const abandoned = attempt;
    attempt = null;
    abandoned?.end();
  }

  function retryNow(): void {
    const open = socket();
    if (!open) connect();
    else if (open.isOverdue()) open.end();
    else void open.prove();
  }

  listen(window, 'online', retryNow);
  listen(window, 'offline', () => socket()?.end());
  listen(window, 'pageshow', ({ persisted }: PageTransitionEvent) => persisted && retryNow());
  listen(document, 'visibilitychange', () => document.hidden || retryNow());
  onCleanup(abandon);
  connect();
  return { socket, earlySocket, hasFailed, toldTime, retryNow };
}
