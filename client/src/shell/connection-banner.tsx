import { CloudOff } from 'lucide';
import { createSignal, type JSX, onCleanup, Show } from 'solid-js';
import { useConnection } from '../api/connection.ts';
import { useLiveStore } from '../api/live-store.ts';
import { Button } from '../ui/button.tsx';
import { Icon, Spinner } from '../ui/icon.tsx';

/** Until then the banner names no time, since writing the first one would hold up the connection that it waits for. */
const SLOW_START_MS = 1000;

export function ConnectionBanner(): JSX.Element {
  const connection = useConnection();
  const store = useLiveStore();
  const lost = (): boolean => connection.hasFailed() && !connection.socket();
  const [isSlow, setSlow] = createSignal(false);
  const timer = setTimeout(setSlow, SLOW_START_MS, true);
  onCleanup(() => clearTimeout(timer));
  return (
    <Show when={!store.live() && store.seenAt()}>
      {(seenAt) => (
        <div class="banner">
          {lost() ? <Icon of={CloudOff} /> : <Spinner />}
          <p>
            <strong>{lost() ? 'No connection to the server' : 'Connecting…'}</strong>
            Last known state
            {(connection.hasFailed() || isSlow()) && `: ${store.calendar().briefMoment(seenAt(), Date.now())}`}
          </p>
          <Button onClick={connection.retryNow}>Retry</Button>
        </div>
      )}
    </Show>
  );
}
