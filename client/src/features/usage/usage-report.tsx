import { EyeOff } from 'lucide';
import { createEffect, createMemo, type JSX, on, Show } from 'solid-js';
import { type Period, UsageDocument } from '../../api/generated/graphql.ts';
import { useLiveStore } from '../../api/live-store.ts';
import { Loaded } from '../../api/loaded.tsx';
import { createQuery } from '../../api/operations.ts';
import { useServerCalendar } from '../../api/server-calendar.ts';
import { LinkButton } from '../../ui/button.tsx';
import { addDays, type Day, formatDay } from '../../ui/calendar.ts';
import { EmptyState } from '../../ui/empty-state.tsx';
import { Notice } from '../../ui/notice.tsx';
import { createRefresher } from '../history/refresher.ts';
import { firstDay, isYear, type Range, shift } from './range.ts';
import { describeAmounts, describeGap, describeOnTime, sum, type Totals, type UsageRow } from './totals.ts';
import { UsageChart } from './usage-chart.tsx';
import { type TableRow, UsageTable } from './usage-table.tsx';

export interface Question {
  range: Range;
  /** Empty for all. */
  relayId: string;
  since: string;
  until: string;
  by: Period;
}

type DatedRow = UsageRow & Totals & { day: Day };

/** It is made anew for each question, so that no answer is shown under the heading of another. */
export function UsageReport({ range, relayId, since, until, by }: Question): JSX.Element {
  const store = useLiveStore();
  const { calendar } = useServerCalendar();
  const period = relayId ? by : 'MONTH';
  const remote = createQuery(UsageDocument, () => ({ since, until, by: period, relayId: relayId || null }));
  const revisions = createMemo(() =>
    store.relays().reduce((all, { id, revision }) => all + (!relayId || id === relayId ? revision : 0), 0),
  );
  createEffect(on([store.minute, revisions], createRefresher(remote), { defer: true }));

  const rows = createMemo(() =>
    (remote.data()?.usage ?? []).map((row): DatedRow => {
      const day = calendar().dayOf(Date.parse(row.from));
      const next = period === 'DAY' ? addDays(day, 1) : firstDay(shift(day.slice(0, 7), 1));
      const end = Math.min(calendar().startOf(next), store.minute());
      const isUnknown = row.onSeconds === 0 && row.unknownSeconds >= Math.max(1, (end - Date.parse(row.from)) / 1000);
      return { ...row, day, isUnknown };
    }),
  );
  return (
    <Loaded from={remote}>
      {() => (
        <>
          <Show when={remote.error()}>
            <Notice tone="danger">{remote.error()}</Notice>
          </Show>
          <Show
            when={rows().length > 0}
            fallback={
              <EmptyState icon={EyeOff} title="Nothing to show">
                Choose another relay or another time.
              </EmptyState>
            }
          >
            {relayId ? (
              <OneRelay range={range} relayId={relayId} rows={rows()} />
            ) : (
              <EachRelay range={range} rows={rows()} />
            )}
          </Show>
        </>
      )}
    </Loaded>
  );
}

function EachRelay(props: { range: Range; rows: readonly DatedRow[] }): JSX.Element {
  const store = useLiveStore();
  const rows = createMemo(() =>
    [...new Set(props.rows.map(({ relayId }) => relayId))].flatMap((id): TableRow[] => {
      const totals = sum(props.rows.filter(({ relayId }) => relayId === id));
      if (store.relay(id)?.settings.hidden && totals.onSeconds === 0) return [];
      const name = store.labelOf(id) + (store.relay(id) ? '' : ', gone');
      return [{ ...totals, name, href: usagePath(id, props.range) }];
    }),
  );
  return (
    <>
      <UsageTable heading="Relay" rows={rows()} />
      <p class="hint">Tap a relay to see its chart.</p>
    </>
  );
}

function OneRelay(props: { range: Range; relayId: string; rows: readonly DatedRow[] }): JSX.Element {
  const store = useLiveStore();
  const { range, relayId } = props;
  const total = createMemo(() => sum(props.rows));
  const hasRate = (): boolean => total().litres !== null || total().kilowattHours !== null;
  const toTableRow = ({ day, ...totals }: DatedRow): TableRow =>
    isYear(range)
      ? { ...totals, name: formatDay(day, { month: 'long' }), href: usagePath(relayId, day.slice(0, 7)) }
      : {
          ...totals,
          name: formatDay(day, { weekday: 'short', day: 'numeric' }),
          href: `/history?${new URLSearchParams({ relay: relayId, from: day, to: day })}`,
        };
  return (
    <>
      <div class="card stack">
        <div>
          <p class="usage-total">{[describeOnTime(total()), ...describeAmounts(total())].join(' · ')}</p>
          <p class="hint">{describeGap(total())}</p>
        </div>
        <UsageChart range={range} rows={props.rows} />
        <p class="hint usage-legend" aria-hidden="true">
          <span class="usage-on" /> On <span class="usage-unknown" /> Unknown, wholly or in part
        </p>
      </div>
      <Show when={store.may('ADMIN') && store.relay(relayId)}>
        <div class="button-row">
          <LinkButton href={`/settings/relays/${relayId}`}>
            {hasRate() ? 'Change flow or power' : 'Enter flow or power'}
          </LinkButton>
        </div>
      </Show>
      <UsageTable heading={isYear(range) ? 'Month' : 'Day'} rows={props.rows.map(toTableRow).reverse()} />
    </>
  );
}

function usagePath(relay: string, range: Range): string {
  return `/history/usage?${new URLSearchParams({ relay, range })}`;
}
