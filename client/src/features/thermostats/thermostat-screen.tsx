import { type JSX, Show } from 'solid-js';
import { createStore } from 'solid-js/store';
import { useConnection } from '../../api/connection.ts';
import {
  CreateThermostatDocument,
  DeleteThermostatDocument,
  StoredThermostatsDocument,
  UpdateThermostatDocument,
} from '../../api/generated/graphql.ts';
import { type SensorOutline, useLiveStore } from '../../api/live-store.ts';
import { mutate } from '../../api/mutations.ts';
import { createQuery } from '../../api/operations.ts';
import { EditorForm, EditorScreen, type Ending } from '../../shell/editor.tsx';
import { createSaving, findStored, readStored } from '../../shell/saving.ts';
import { LinkButton } from '../../ui/button.tsx';
import { ChoiceField } from '../../ui/choices.tsx';
import { DurationField } from '../../ui/duration-field.tsx';
import { TextField } from '../../ui/fields.tsx';
import { formatDuration } from '../../ui/format.ts';
import { Notice } from '../../ui/notice.tsx';
import { createRenameFollower } from '../automation/follow-rename.ts';
import { ScenesToChange } from '../equipment/scenes-to-change.tsx';
import { FreeRelayField } from '../relays/relay-fields.tsx';
import { SensorField } from '../sensors/sensor-field.tsx';
import { sensorLabel } from '../sensors/sensor-list.ts';
import { formatSetting } from '../sensors/units.ts';
import { ValueField } from '../sensors/value-field.tsx';
import { describeBand, LIST, measureOf, type Thermostat, wordsFor } from './describe.ts';

const MODES = ['RAISE', 'LOWER'] as const;

type Values = Pick<
  Thermostat,
  'name' | 'sensorId' | 'relayId' | 'mode' | 'target' | 'hysteresis' | 'failSafeSeconds' | 'enabled'
>;
type Numbers = 'target' | 'hysteresis' | 'failSafeSeconds';
type Draft = Omit<Values, Numbers> & Record<Numbers, number | null>;

const BLANK: Draft = {
  name: '',
  sensorId: '',
  relayId: '',
  mode: 'RAISE',
  target: null,
  hysteresis: 0.5,
  failSafeSeconds: 120,
  enabled: true,
};

function toValues({ name, sensorId, relayId, mode, target, hysteresis, failSafeSeconds, enabled }: Draft): Values {
  // The form sends nothing while a number is missing.
  const numbers = { target: target ?? 0, hysteresis: hysteresis ?? 0, failSafeSeconds: failSafeSeconds ?? 0 };
  return { name: name.trim(), sensorId, relayId, mode, enabled, ...numbers };
}

export default function ThermostatScreen(): JSX.Element {
  const remote = createQuery(StoredThermostatsDocument);
  return (
    <EditorScreen noun="thermostat" list={LIST} from={remote} items={remote.data()?.thermostats}>
      {(saved) => <ThermostatForm saved={saved} />}
    </EditorScreen>
  );
}

function ThermostatForm({ saved }: { saved: Thermostat | undefined }): JSX.Element {
  const connection = useConnection();
  const store = useLiveStore();
  const follow = createRenameFollower();
  const [draft, setDraft] = createStore<Draft>(saved ? toValues(saved) : { ...BLANK });
  const edited = (): Values => toValues(draft);
  const sensor = (): SensorOutline | undefined => store.sensors().find(({ id }) => id === draft.sensorId);
  const relayName = (): string => (draft.relayId ? store.labelOf(draft.relayId) : 'The relay');

  const create = (): Promise<Ending> => mutate(connection, CreateThermostatDocument, { input: edited() });
  const save = saved
    ? createSaving<Values>({
        noun: 'thermostat',
        parts: {
          name: { label: 'Name', describe: (name) => name },
          sensorId: { label: 'Sensor', describe: (id) => sensorLabel(store, id) },
          relayId: { label: 'Relay', describe: store.labelOf },
          mode: { label: 'What the relay does', describe: (mode) => wordsFor(sensor()?.kind, mode)[0] },
          target: { label: 'Target', describe: (value) => formatSetting(measureOf(sensor()), value) },
          hysteresis: { label: 'Margin', describe: (value) => formatSetting(measureOf(sensor()), value, true) },
          failSafeSeconds: { label: 'Fail-safe time', describe: formatDuration },
          // It is not in the form, so a save keeps what the server has by then.
          enabled: { label: 'Thermostat', describe: (enabled) => (enabled ? 'On' : 'Off') },
        },
        opened: toValues(saved),
        edited,
        read: () =>
          readStored(connection, StoredThermostatsDocument, {}, ({ thermostats }) =>
            findStored(thermostats, saved.id, toValues),
          ),
        write: async ({ values: input, ifVersion }) => {
          const outcome = await mutate(connection, UpdateThermostatDocument, { id: saved.id, input, ifVersion });
          if (outcome.ok) void follow({ id: saved.id, from: saved.name, to: input.name });
          return outcome;
        },
      })
    : create;

  return (
    <EditorForm
      list={LIST}
      draft={draft}
      submitLabel={saved ? 'Save' : 'Save and turn on'}
      deletion={
        saved && {
          name: saved.name,
          loss: `${store.labelOf(saved.relayId)} is switched off, and becomes a plain switch that can stay on.`,
          send: () => mutate(connection, DeleteThermostatDocument, { id: saved.id }),
        }
      }
      onSave={save}
    >
      <TextField label="Name" name="name" required value={draft.name} onChange={(name) => setDraft({ name })} />
      <SensorField
        label="Sensor"
        name="sensorId"
        value={draft.sensorId}
        onChange={(sensorId) => setDraft({ sensorId })}
      />
      <FreeRelayField
        label="Relay"
        name="relayId"
        ownerId={saved?.id}
        value={draft.relayId}
        onChange={(relayId) => setDraft({ relayId })}
      />
      <ChoiceField
        label="What the relay does"
        name="mode"
        options={MODES.map((value) => ({ value, label: wordsFor(sensor()?.kind ?? 'TEMPERATURE', value)[0] }))}
        value={draft.mode}
        onChange={(mode) => setDraft({ mode })}
      />
      <ValueField
        label="Target"
        name="target"
        required
        sensor={sensor()}
        value={draft.target}
        onChange={(target) => setDraft({ target })}
      />
      <ValueField
        label="Margin"
        name="hysteresis"
        hint={`${draft.target === null ? '' : `${describeBand(relayName(), measureOf(sensor()), edited())} `}A wider margin switches less often.`}
        required
        isDifference
        sensor={sensor()}
        value={draft.hysteresis}
        onChange={(hysteresis) => setDraft({ hysteresis })}
      />
      <DurationField
        label="Fail-safe time"
        name="failSafeSeconds"
        hint="If the server stops, a board with timers switches the relay off within this time."
        required
        value={draft.failSafeSeconds}
        onChange={(failSafeSeconds) => setDraft({ failSafeSeconds })}
      />
      <ScenesToChange relayIds={[draft.relayId]} loss={`switch ${relayName()} on`} />
      <Notice>A relay can stick, so a heater needs a cut-out of its own, and a tank an overflow.</Notice>
      <Show when={saved}>
        <div class="button-row">
          <LinkButton href={`/settings/relays/${saved?.relayId}`}>Rest time, icon and group</LinkButton>
        </div>
      </Show>
    </EditorForm>
  );
}
