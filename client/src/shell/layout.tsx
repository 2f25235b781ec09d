import { useIsRouting, useLocation } from '@solidjs/router';
import { CloudOff } from 'lucide';
import { createEffect, ErrorBoundary, type JSX, on, type ParentProps, Show } from 'solid-js';
import { useConnection } from '../api/connection.ts';
import { useLiveStore } from '../api/live-store.ts';
import { UpdateOffer } from '../pwa/update-offer.tsx';
import { Button } from '../ui/button.tsx';
import { ConfirmProvider } from '../ui/confirm.tsx';
import { EmptyState, Loading } from '../ui/empty-state.tsx';
import { Screen } from '../ui/screen.tsx';
import { ConnectionBanner } from './connection-banner.tsx';
import { Navigation } from './navigation.tsx';
import './layout.css';

export function Layout(props: ParentProps): JSX.Element {
  const isRouting = useIsRouting();
  return (
    <ConfirmProvider>
      <Navigation />
      <div classList={{ 'loading-bar': isRouting() }} />
      <main class="main">
        <ErrorBoundary fallback={(error, reset) => <BrokenScreen error={error} onLeave={reset} />}>
          <Show when={useLiveStore().seenAt()} fallback={<FirstContact />}>
            {props.children}
          </Show>
        </ErrorBoundary>
      </main>
      <aside class="banners" aria-label="Status" aria-live="polite">
        <UpdateOffer />
        <ConnectionBanner />
      </aside>
    </ConfirmProvider>
  );
}

/** This device has never heard from the server, so there is not even an old state to show. */
function FirstContact(): JSX.Element {
  const connection = useConnection();
  return (
    <Show when={connection.hasFailed()} fallback={<Loading />}>
      <Screen title="relaydeck">
        <EmptyState icon={CloudOff} title="The server does not answer">
          Check that relaydeck is running and that this device is on its network. The app keeps trying.
        </EmptyState>
      </Screen>
    </Show>
  );
}

/** Mostly a screen whose script could not be fetched: the network is gone, or a new version has replaced it. */
function BrokenScreen(props: { error: unknown; onLeave: () => void }): JSX.Element {
  const place = useLocation();
  const connection = useConnection();
  console.error(props.error);
  createEffect(on(() => place.pathname, props.onLeave, { defer: true }));
  return (
    <Screen title="Not available">
      <EmptyState
        icon={CloudOff}
        title="This screen could not be opened"
        action={
          <Button disabled={!connection.socket()} onClick={() => location.reload()}>
            Reload
          </Button>
        }
      >
        Check your connection, then reload the app.
      </EmptyState>
    </Screen>
  );
}
