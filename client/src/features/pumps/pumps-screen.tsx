import { Gauge } from 'lucide';
import { createEffect, createMemo, type JSX, on } from 'solid-js';
import { type PumpFragment, PumpsDocument, SettingsChangedDocument } from '../../api/generated/graphql.ts';
import { useLiveStore } from '../../api/live-store.ts';
import { Loaded } from '../../api/loaded.tsx';
import { createLive, createQuery } from '../../api/operations.ts';
import { ItemList } from '../../shell/item-list.tsx';
import { Row } from '../../ui/list.tsx';
import { Screen } from '../../ui/screen.tsx';
import { describeRelays, describeState } from '../relays/describe.ts';

const EMPTY = {
  icon: Gauge,
  title: 'No pumps yet',
  text: 'A pump, master valve or boiler runs by itself while one of its zones is open.',
};

export default function PumpsScreen(): JSX.Element {
  const store = useLiveStore();
  const remote = createQuery(PumpsDocument);
  const pumps = (): PumpFragment[] => remote.data()?.pumps ?? [];
  // Pumps have no subscription of their own. Why one is kept off changes with its relays, or with the problems.
  const news = createMemo(() => {
    const ids = pumps().flatMap(({ relayId, zoneIds }) => [relayId, ...zoneIds]);
    return [store.problems().length, ...ids.map((id) => store.relay(id)?.revision)].join();
  });
  createEffect(on(news, remote.refetch, { defer: true }));
  createLive(SettingsChangedDocument, undefined, remote.refetch);

  return (
    <Screen title="Pumps" back="/settings">
      <Loaded from={remote}>
        {() => (
          <ItemList each={pumps()} noun="pump" list="/settings/pumps" empty={EMPTY}>
            {(pump) => <PumpRow pump={pump} />}
          </ItemList>
        )}
      </Loaded>
    </Screen>
  );
}

function PumpRow(props: { pump: PumpFragment }): JSX.Element {
  const store = useLiveStore();
  const state = (): string => {
    const relay = store.relay(props.pump.relayId);
    return describeState(relay?.state ?? 'UNKNOWN', store.live() && !relay?.stale);
  };
  return (
    <Row
      title={props.pump.name}
      detail={`${state()} · follows ${describeRelays(store, props.pump.zoneIds)}`}
      problem={[props.pump.keptOffBecause, props.pump.problem].filter(Boolean).join(' ')}
      href={store.may('ADMIN') ? `/settings/pumps/${props.pump.id}` : undefined}
    />
  );
}
