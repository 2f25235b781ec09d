import type { RouteDefinition } from '@solidjs/router';
import { createEffect, createResource, createSignal, type JSX, type ParentProps, Show } from 'solid-js';
import { useConnection } from '../api/connection.ts';
import { useLiveStore } from '../api/live-store.ts';
import { HomeScreen } from '../features/home/home-screen.tsx';
import { Loading } from '../ui/empty-state.tsx';

type RouteTable = typeof import('../routes.ts');

/** The first screen, and the other routes once a screen is up, so that it does not grow with each new one. */
export function createRoutes(): () => RouteDefinition[] {
  const [table, setTable] = createSignal<RouteTable>();
  const load = async (): Promise<RouteTable> => setTable(await import('../routes.ts'));
  const index = { path: '/' };
  // The router keeps a screen for as long as its route is the same object.
  const home: RouteDefinition = {
    path: '/',
    component: (props: ParentProps): JSX.Element => {
      const [store, connection] = [useLiveStore(), useConnection()];
      // The switches go first. They work without it, and whoever needs it asks again.
      createEffect(() => (store.live() || connection.hasFailed()) && load().catch(() => {}));
      return <HomeScreen>{props.children}</HomeScreen>;
    },
    get children(): RouteDefinition[] {
      return [index, ...(table()?.sheets ?? [])];
    },
  };
  const waiting: RouteDefinition = {
    path: '*',
    component: (): JSX.Element => {
      // Reading it throws a failure to the layout, which offers a reload.
      const [loaded] = createResource(load);
      return (
        <Show when={!loaded()}>
          <Loading />
        </Show>
      );
    },
  };
  return () => [home, ...(table()?.screens ?? [waiting])];
}
