import { useSearchParams } from '@solidjs/router';
import { EyeOff } from 'lucide';
import { createEffect, createMemo, createSignal, For, type JSX, on, Show } from 'solid-js';
import { TimelineDocument } from '../../api/generated/graphql.ts';
import { type Relay, useLiveStore } from '../../api/live-store.ts';
import { Loaded } from '../../api/loaded.tsx';
import { createQuery } from '../../api/operations.ts';
import { useServerCalendar } from '../../api/server-calendar.ts';
import { Button } from '../../ui/button.tsx';
import { addDays, type Day } from '../../ui/calendar.ts';
import { EmptyState } from '../../ui/empty-state.tsx';
import { SelectField } from '../../ui/fields.tsx';
import { List } from '../../ui/list.tsx';
import { Notice } from '../../ui/notice.tsx';
import { Screen } from '../../ui/screen.tsx';
import { relayOptions } from '../relays/relay-fields.tsx';
import { toSpans } from './day-spans.ts';
import type { Search } from './filter.ts';
import { HistoryTabs } from './history-tabs.tsx';
import { createRefresher } from './refresher.ts';
import { TimelineDay } from './timeline-day.tsx';

const DAYS_AT_A_TIME = 7;

export default function TimelineScreen(): JSX.Element {
  const store = useLiveStore();
  const { subtitle } = useServerCalendar();
  const [search, setSearch] = useSearchParams<Search>();
  const options = createMemo(() => relayOptions(store, [search.relay ?? '']));
  const relayId = (): string => search.relay ?? options()[0]?.value ?? '';
  return (
    <Screen title="History" subtitle={subtitle()}>
      <HistoryTabs />
      <SelectField
        label="Relay"
        options={options()}
        value={relayId()}
        onChange={(relay) => setSearch({ relay, input: '', board: '' }, { replace: true })}
      />
      <Show
        when={store.relay(relayId())}
        keyed
        fallback={
          <EmptyState icon={EyeOff} title="No such relay">
            Choose another. What a relay that is gone once did is still under Events.
          </EmptyState>
        }
      >
        {(relay) => <Timeline relay={relay} />}
      </Show>
    </Screen>
  );
}

function Timeline({ relay }: { relay: Relay }): JSX.Element {
  const store = useLiveStore();
  const { calendar, today } = useServerCalendar();
  const [dayCount, setDayCount] = createSignal(DAYS_AT_A_TIME);
  const remote = createQuery(TimelineDocument, () => ({
    relayId: relay.id,
    since: new Date(calendar().startOf(addDays(today(), 1 - dayCount()))).toISOString(),
  }));
  createEffect(on([store.minute, () => relay.revision], createRefresher(remote), { defer: true }));
  const spans = createMemo(() => toSpans(remote.data()?.timeline?.spans ?? []));
  // Only days that have been answered for, since an empty bar would read as off.
  const days = createMemo((): Day[] =>
    Array.from({ length: dayCount() }, (_, index) => addDays(today(), -index)).filter(
      (day) => calendar().startOf(day) >= (spans()[0]?.from ?? Number.POSITIVE_INFINITY),
    ),
  );
  return (
    <Loaded from={remote}>
      {(data) => (
        <>
          <p class="hint timeline-legend" aria-hidden="true">
            <span class="span ON" /> On <span class="span OFF" /> Off <span class="span UNKNOWN" /> Unknown
          </p>
          <List>
            <For each={days()}>{(day) => <TimelineDay relayId={relay.id} day={day} timeline={spans()} />}</For>
          </List>
          <Show when={remote.error()}>
            <Notice tone="danger">{remote.error()}</Notice>
          </Show>
          <Show
            when={!data().timeline?.truncated}
            fallback={<Notice>It switched too often to draw it all, so the oldest part is shown as unknown.</Notice>}
          >
            <div class="button-row">
              <Button
                disabled={!store.live()}
                busy={remote.loading() && days().length < dayCount()}
                onClick={() => setDayCount(dayCount() + DAYS_AT_A_TIME)}
              >
                Show a week more
              </Button>
            </div>
          </Show>
        </>
      )}
    </Loaded>
  );
}
