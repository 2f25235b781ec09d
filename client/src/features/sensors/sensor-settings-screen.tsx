import { useParams } from '@solidjs/router';
import { EyeOff } from 'lucide';
import { type JSX, Show } from 'solid-js';
import { createStore } from 'solid-js/store';
import { useConnection } from '../../api/connection.ts';
import { ConfigureSensorDocument, StoredSensorsDocument, UsesMqttDocument } from '../../api/generated/graphql.ts';
import { type SensorOutline, useLiveStore } from '../../api/live-store.ts';
import { mutate } from '../../api/mutations.ts';
import { createQuery } from '../../api/operations.ts';
import { AdminOnly } from '../../shell/admin-only.tsx';
import { EditorForm } from '../../shell/editor.tsx';
import { createSaving, findStored, type Parts, readStored } from '../../shell/saving.ts';
import { LinkButton } from '../../ui/button.tsx';
import { EmptyState } from '../../ui/empty-state.tsx';
import { TextField, ToggleField } from '../../ui/fields.tsx';
import { Screen } from '../../ui/screen.tsx';
import { meterDetails } from './meters.ts';
import { describeNow } from './sensor-field.tsx';
import { NO_SUCH_SENSOR, useSensors } from './sensor-list.ts';

interface SensorValues {
  label: string | null;
  group: string | null;
  hidden: boolean;
}

const LIST = '/settings/sensors';

const PARTS: Parts<SensorValues> = {
  label: { label: 'Name', describe: (label) => label ?? 'None' },
  group: { label: 'Group', describe: (group) => group ?? 'None' },
  hidden: { label: 'Hidden', describe: (hidden) => (hidden ? 'Yes' : 'No') },
};

const valuesOf = ({ label, group, hidden }: SensorOutline): SensorValues => ({ label, group, hidden });

export default function SensorSettingsScreen(): JSX.Element {
  const params = useParams<{ id: string }>();
  const store = useLiveStore();
  const sensors = useSensors();
  return (
    <Show when={decodeURIComponent(params.id)} keyed>
      {(id) => (
        <Show when={sensors.get(id)} fallback={<NoSuchSensor />}>
          {(sensor) => (
            <Screen title={sensor().label} subtitle={`${store.boardName(sensor().board.id)}, ${id}`} back={LIST}>
              <AdminOnly>
                <SettingsForm sensor={sensor()} />
              </AdminOnly>
            </Screen>
          )}
        </Show>
      )}
    </Show>
  );
}

function NoSuchSensor(): JSX.Element {
  return (
    <Screen title="Not found" back={LIST}>
      <EmptyState icon={EyeOff} title="No such sensor" action={<LinkButton href={LIST}>See all</LinkButton>}>
        {NO_SUCH_SENSOR}
      </EmptyState>
    </Screen>
  );
}

function SettingsForm({ sensor }: { sensor: SensorOutline }): JSX.Element {
  const store = useLiveStore();
  const sensors = useSensors();
  const connection = useConnection();
  const about = createQuery(UsesMqttDocument);
  const { id } = sensor;
  const [draft, setDraft] = createStore({ label: sensor.label, group: sensor.group ?? '', hidden: sensor.hidden });

  const save = createSaving<SensorValues>({
    noun: 'sensor',
    parts: PARTS,
    opened: valuesOf(sensor),
    edited: () => ({ label: draft.label.trim() || null, group: draft.group.trim() || null, hidden: draft.hidden }),
    read: () => readStored(connection, StoredSensorsDocument, {}, (data) => findStored(data.sensors, id, valuesOf)),
    write: ({ changes, ifVersion }) => mutate(connection, ConfigureSensorDocument, { id, input: changes, ifVersion }),
  });

  return (
    <EditorForm list={LIST} draft={draft} onSave={save}>
      <TextField
        label="Name"
        name="label"
        hint={describeNow(sensors, id)}
        value={draft.label}
        onChange={(label) => setDraft({ label })}
      />
      <TextField
        label="Group"
        name="group"
        placeholder="None"
        hint={
          meterDetails(sensors.all()).has(id)
            ? 'It is listed behind its meter’s tile. In a group it gets a tile of its own.'
            : 'It is shown with the relays of that group.'
        }
        suggestions={store.groupOrder()}
        value={draft.group}
        onChange={(group) => setDraft({ group })}
      />
      <ToggleField
        label="Hidden"
        hint={`It leaves the first screen${about.data()?.server.mqtt ? ' and Home Assistant' : ''}. It is still read, and what uses it goes on working.`}
        value={draft.hidden}
        onChange={(hidden) => setDraft({ hidden })}
      />
    </EditorForm>
  );
}
