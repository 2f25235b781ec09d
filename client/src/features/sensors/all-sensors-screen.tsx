import { EyeOff, Plus } from 'lucide';
import { type JSX, Show } from 'solid-js';
import { type SensorOutline, useLiveStore } from '../../api/live-store.ts';
import { LinkButton } from '../../ui/button.tsx';
import { ChoiceField } from '../../ui/choices.tsx';
import { Row } from '../../ui/list.tsx';
import { Screen } from '../../ui/screen.tsx';
import { BoardSections } from '../boards/board-sections.tsx';
import { ADD_BOARD_PATH } from '../boards/paths.ts';
import { SENSOR_ICONS } from './icons.ts';
import { useSensors } from './sensor-list.ts';
import { formatValue, prefersFahrenheit, setPrefersFahrenheit } from './units.ts';

const SCALES = [
  { value: 'celsius', label: '°C' },
  { value: 'fahrenheit', label: '°F' },
];

/** Every sensor by its device, hidden ones too. */
export default function AllSensorsScreen(): JSX.Element {
  const store = useLiveStore();
  const sensors = useSensors();
  const summarise = (sensor: SensorOutline): string =>
    [formatValue(sensor, sensors.presentValue(sensor.id)), sensor.group, sensor.hidden && 'hidden']
      .filter(Boolean)
      .join(' · ');
  return (
    <Screen title="Sensors" back="/settings">
      <Show when={sensors.all().some(({ unit }) => unit === '°C')}>
        <ChoiceField
          label="Temperatures on this device"
          hint={prefersFahrenheit() && 'Alerts, the history’s events and CSV files stay in °C.'}
          options={SCALES}
          value={prefersFahrenheit() ? 'fahrenheit' : 'celsius'}
          onChange={(scale) => setPrefersFahrenheit(scale === 'fahrenheit')}
        />
      </Show>
      <BoardSections
        each={sensors.all()}
        fallback={<p>A thermometer, a soil probe or a meter that speaks Modbus can share the line of a relay board.</p>}
      >
        {(sensor) => (
          <Row
            title={sensor.label}
            icon={sensor.hidden ? EyeOff : SENSOR_ICONS[sensor.kind]}
            detail={summarise(sensor)}
            href={`${store.may('ADMIN') ? '/settings' : ''}/sensors/${sensor.id}`}
          />
        )}
      </BoardSections>
      <Show when={store.may('ADMIN')}>
        <LinkButton icon={Plus} href={`${ADD_BOARD_PATH}?for=sensors`}>
          Add a sensor device
        </LinkButton>
      </Show>
    </Screen>
  );
}
