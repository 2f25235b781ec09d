import { createMemo, type JSX } from 'solid-js';
import { type LiveStore, type SensorOutline, useLiveStore } from '../../api/live-store.ts';
import { type FieldProps, type Option, SelectField } from '../../ui/fields.tsx';
import { type SensorList, sensorLabel, useSensors } from './sensor-list.ts';
import { formatValue } from './units.ts';

/** What is `chosen` is always among them, even when it is hidden or gone, so that saving never drops it unseen. */
export function sensorOptions(store: LiveStore, chosen: string): Option<string>[] {
  const sensors = store.sensors().filter(({ id, hidden }) => !hidden || id === chosen);
  const isGone = chosen !== '' && !sensors.some(({ id }) => id === chosen);
  return [
    ...sensors.map((sensor) => ({ value: sensor.id, label: labelWithDevice(store, sensor) })),
    ...(isGone ? [{ value: chosen, label: `${chosen}, gone` }] : []),
  ];
}

/** Such as "Temperature 1 (Cellar)". A picker has no heading to say whose value it is. */
function labelWithDevice(store: LiveStore, { id, label, board }: SensorOutline): string {
  const [distinct, device] = [sensorLabel(store, id), store.boardName(board.id)];
  return distinct !== label || label.toLowerCase().includes(device.toLowerCase()) ? distinct : `${label} (${device})`;
}

/** Such as "It reads 21.5 °C now." */
export function describeNow(sensors: SensorList, id: string): string | undefined {
  const sensor = sensors.get(id);
  const value = sensors.presentValue(id);
  return sensor && (value === null ? 'Its value is unknown now.' : `It reads ${formatValue(sensor, value)} now.`);
}

/** Picks one sensor, and says what it reads. The empty string is none yet. */
export function SensorField(props: FieldProps & { value: string; onChange: (id: string) => void }): JSX.Element {
  const store = useLiveStore();
  const sensors = useSensors();
  const options = createMemo(() => [{ value: '', label: 'Choose a sensor' }, ...sensorOptions(store, props.value)]);
  const hint = (
    <>
      {describeNow(sensors, props.value)} {props.hint}
    </>
  );
  return <SelectField {...props} required options={options()} hint={hint} />;
}
