import { ChevronLeft, ChevronRight } from 'lucide';
import { createMemo, createSignal, type JSX, Show } from 'solid-js';
import { type SensorOutline, useLiveStore } from '../../api/live-store.ts';
import { useServerCalendar } from '../../api/server-calendar.ts';
import { stored } from '../../api/storage.ts';
import { Button } from '../../ui/button.tsx';
import { ChoiceField } from '../../ui/choices.tsx';
import { type Option, SelectField } from '../../ui/fields.tsx';
import { createCsvDownload } from '../history/csv-download.tsx';
import { relayOptions } from '../relays/relay-fields.tsx';
import { describeRange, type Period, timeRange } from './periods.ts';
import { SensorChart } from './sensor-chart.tsx';

const PERIODS: Option<Period>[] = [
  { value: 'day', label: 'Day' },
  { value: 'week', label: 'Week' },
  { value: 'year', label: 'Year' },
];
const LATEST: Record<Period, string> = { day: 'Last 24 hours', week: 'Last 7 days', year: 'Last 12 months' };
const MINUTE_MS = 60_000;

/** By sensor. The empty string is the choice of none. */
const chosenRelays = stored<Record<string, string>>('chart-relays');

/** The chart, the choice of what it shows, and the same as CSV. `children` are further buttons. */
export function SensorHistory(props: { sensor: SensorOutline; children: JSX.Element }): JSX.Element {
  const store = useLiveStore();
  const { calendar, zoneNote } = useServerCalendar();
  const { id } = props.sensor;
  const [view, setView] = createSignal({ period: 'day' as Period, back: 0 });
  const [chosen, setChosen] = createSignal(chosenRelays.read()?.[id]);
  // The latest day or week moves on with the clock, and takes in the minute that is under way. All else stands still.
  const openedAt = store.minute();
  const range = createMemo(() => {
    const { period, back } = view();
    return timeRange(period, back, (back === 0 && period !== 'year' ? store.minute() : openedAt) + MINUTE_MS);
  });
  const thermostatRelayId = (): string | undefined =>
    store.thermostats().find(({ sensorId }) => sensorId === id)?.relayId;
  const relayId = (): string => store.relay(chosen() ?? thermostatRelayId() ?? '')?.id ?? '';
  const turn = (by: number): unknown => setView({ ...view(), back: view().back + by });

  function choose(relay: string): void {
    const others = Object.entries(chosenRelays.read() ?? {}).filter(([key]) =>
      store.sensors().some((each) => each.id === key),
    );
    chosenRelays.write({ ...Object.fromEntries(others), [id]: setChosen(relay) });
  }

  const csv = createCsvDownload(() => {
    const { period, since, until } = range();
    const query = { sensor: id, since: new Date(since).toISOString(), until: new Date(until).toISOString() };
    const name = `${id.replace(':', '-')}-${period}-to-${calendar().dayOf(until - 1)}.csv`;
    return { path: `/samples.csv?${new URLSearchParams(query)}`, name };
  });

  return (
    <>
      <ChoiceField
        label="Show"
        options={PERIODS}
        value={view().period}
        onChange={(period) => setView({ period, back: 0 })}
      />
      <div class="sensor-range">
        <Button variant="quiet" icon={ChevronLeft} label={`Previous ${view().period}`} onClick={() => turn(1)} />
        <div aria-live="polite">
          <h3>{view().back === 0 ? LATEST[view().period] : describeRange(range(), calendar())}</h3>
          <p class="hint">{zoneNote()}</p>
        </div>
        <Button
          variant="quiet"
          icon={ChevronRight}
          label={`Next ${view().period}`}
          disabled={view().back === 0}
          onClick={() => turn(-1)}
        />
      </div>
      <Show when={view()} keyed>
        {(_) => <SensorChart sensor={props.sensor} range={range()} relayId={relayId()} />}
      </Show>
      <Show when={store.relays().length > 0}>
        <SelectField
          label="Under it, the on-times of"
          options={[{ value: '', label: 'No relay' }, ...relayOptions(store, [relayId()])]}
          value={relayId()}
          onChange={choose}
        />
      </Show>
      <csv.Failure />
      <div class="button-row">
        <csv.Button />
        {props.children}
      </div>
    </>
  );
}
