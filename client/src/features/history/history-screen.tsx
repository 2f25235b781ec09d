import { useSearchParams } from '@solidjs/router';
import { createMemo, type JSX, Show } from 'solid-js';
import { useLiveStore } from '../../api/live-store.ts';
import { useServerCalendar } from '../../api/server-calendar.ts';
import { Button } from '../../ui/button.tsx';
import { type Option, SelectField } from '../../ui/fields.tsx';
import { Notice } from '../../ui/notice.tsx';
import { Screen } from '../../ui/screen.tsx';
import { inputOptions, relayOptions } from '../relays/relay-fields.tsx';
import { createCsvDownload } from './csv-download.tsx';
import { DayField } from './day-field.tsx';
import { EventList } from './event-list.tsx';
import { csvPath, isBackwards, type Search, SORTS, toFilter } from './filter.ts';
import { HistoryTabs } from './history-tabs.tsx';

const SUBJECTS = ['relay', 'input', 'board'] as const;

export default function HistoryScreen(): JSX.Element {
  const { calendar, today, subtitle } = useServerCalendar();
  const [search, setSearch] = useSearchParams<Search>();
  const filter = createMemo(() => toFilter(search, calendar()), undefined, {
    equals: (a, b) => csvPath(a) === csvPath(b),
  });

  const csv = createCsvDownload(() => ({ path: csvPath(filter()), name: `history-${today()}.csv` }));

  return (
    <Screen title="History" subtitle={subtitle()} actions={<csv.Button disabled={isBackwards(search)} />}>
      <HistoryTabs />
      <csv.Failure />
      <Filters search={search} onChange={(changes) => setSearch(changes, { replace: true })} />
      <Show
        when={isBackwards(search)}
        fallback={
          <Show when={filter()} keyed>
            {(each) => <EventList filter={each} />}
          </Show>
        }
      >
        <Notice
          action={
            <Button onClick={() => setSearch({ from: search.to, to: search.from }, { replace: true })}>
              Swap them
            </Button>
          }
        >
          “From” is later than “To”.
        </Notice>
      </Show>
    </Screen>
  );
}

function Filters(props: { search: Search; onChange: (changes: Search) => void }): JSX.Element {
  const store = useLiveStore();
  const subject = (): string =>
    SUBJECTS.flatMap((sort) => (props.search[sort] ? [`${sort} ${props.search[sort]}`] : []))[0] ?? '';
  const subjects = createMemo(() => {
    const as = (sort: string, options: Option<string>[]): Option<string>[] =>
      options.map(({ value, label }) => ({ value: `${sort} ${value}`, label }));
    const boards = store.boards().map(({ id, name }) => ({ value: id, label: `Board: ${name}` }));
    return [
      { value: '', label: 'Everything' },
      ...as('relay', relayOptions(store, [props.search.relay ?? ''])),
      ...as('input', inputOptions(store)),
      ...as('board', boards),
    ];
  });

  function setSubject(chosen: string): void {
    const [sort, id] = chosen.split(' ');
    props.onChange(Object.fromEntries(SUBJECTS.map((each) => [each, each === sort ? id : ''])));
  }

  const dayField = (label: string, name: 'from' | 'to'): JSX.Element => (
    <DayField label={label} value={props.search[name] ?? ''} onChange={(day) => props.onChange({ [name]: day })} />
  );

  return (
    <div class="history-filters">
      <SelectField label="About" options={subjects()} value={subject()} onChange={setSubject} />
      <SelectField
        label="Show"
        options={SORTS}
        value={props.search.show ?? ''}
        onChange={(show) => props.onChange({ show })}
      />
      {dayField('From', 'from')}
      {dayField('To', 'to')}
    </div>
  );
}
