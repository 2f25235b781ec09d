import { useSearchParams } from '@solidjs/router';
import { ChevronLeft, ChevronRight } from 'lucide';
import { createMemo, type JSX, Show } from 'solid-js';
import { useLiveStore } from '../../api/live-store.ts';
import { useServerCalendar } from '../../api/server-calendar.ts';
import { Button } from '../../ui/button.tsx';
import { SelectField } from '../../ui/fields.tsx';
import { Screen } from '../../ui/screen.tsx';
import { createCsvDownload } from '../history/csv-download.tsx';
import { HistoryTabs } from '../history/history-tabs.tsx';
import { relayOptions } from '../relays/relay-fields.tsx';
import { describeRange, firstDay, isYear, parseRange, type Range, shift } from './range.ts';
import { type Question, UsageReport } from './usage-report.tsx';
import './usage.css';

const LENGTHS = [
  { value: 'month', label: 'A month' },
  { value: 'year', label: 'A year' },
];

export default function UsageScreen(): JSX.Element {
  const store = useLiveStore();
  const { calendar, subtitle, today } = useServerCalendar();
  const [search, setSearch] = useSearchParams<{ relay: string; range: string }>();
  const relayId = (): string => String(search.relay ?? '');
  const range = createMemo(() => parseRange(search.range, today()));
  const length = (): string => (isYear(range()) ? 'year' : 'month');
  const startOf = (each: Range): string => new Date(calendar().startOf(firstDay(each))).toISOString();
  const question = createMemo(
    (): Question => ({
      range: range(),
      relayId: relayId(),
      since: startOf(range()),
      until: startOf(shift(range(), 1)),
      by: isYear(range()) ? 'MONTH' : 'DAY',
    }),
    undefined,
    { equals: (a, b) => JSON.stringify(a) === JSON.stringify(b) },
  );
  const show = (next: Range): void => setSearch({ range: next }, { replace: true });

  const csv = createCsvDownload(() => {
    const { range, ...parameters } = question();
    return { path: `/usage.csv?${new URLSearchParams(parameters)}`, name: `usage-${range}.csv` };
  });

  return (
    <Screen title="History" subtitle={subtitle()} actions={<csv.Button />}>
      <HistoryTabs />
      <csv.Failure />
      <div class="history-filters">
        <SelectField
          label="Relay"
          options={[{ value: '', label: 'All relays' }, ...relayOptions(store, [relayId()])]}
          value={relayId()}
          onChange={(relay) => setSearch({ relay, input: '', board: '' }, { replace: true })}
        />
        <SelectField
          label="Show"
          options={LENGTHS}
          value={length()}
          onChange={(chosen) => show(range().slice(0, 4) + (chosen === 'year' ? '' : today().slice(4, 7)))}
        />
      </div>
      <div class="usage-range">
        <Button icon={ChevronLeft} label={`Previous ${length()}`} onClick={() => show(shift(range(), -1))} />
        <h2 aria-live="polite">{describeRange(range())}</h2>
        <Button
          icon={ChevronRight}
          label={`Next ${length()}`}
          disabled={today().startsWith(range())}
          onClick={() => show(shift(range(), 1))}
        />
      </div>
      <Show when={question()} keyed>
        {(each) => <UsageReport {...each} />}
      </Show>
    </Screen>
  );
}
