import { createMemo, type JSX, Show } from 'solid-js';
import { createStore } from 'solid-js/store';
import { useConnection } from '../../api/connection.ts';
import {
  CreatePumpDocument,
  DeletePumpDocument,
  type PumpFragment,
  PumpProblemDocument,
  PumpsDocument,
  UpdatePumpDocument,
} from '../../api/generated/graphql.ts';
import { useLiveStore } from '../../api/live-store.ts';
import { mutate } from '../../api/mutations.ts';
import { createQuery } from '../../api/operations.ts';
import { EditorForm, EditorScreen, type Ending } from '../../shell/editor.tsx';
import { createSaving, findStored, readStored } from '../../shell/saving.ts';
import { TextField } from '../../ui/fields.tsx';
import { formatList } from '../../ui/format.ts';
import { Notice } from '../../ui/notice.tsx';
import { FreeRelayField, RelaysField } from '../relays/relay-fields.tsx';
import { describeWait, START, STOP, WaitField } from './wait-field.tsx';

const LIST = '/settings/pumps';
const NEW_PUMP = { name: '', relayId: '', zoneIds: [], startAfterSeconds: 1, stopBeforeSeconds: 1 };

type Values = Pick<PumpFragment, keyof typeof NEW_PUMP>;

function toValues({ name, relayId, zoneIds, startAfterSeconds, stopBeforeSeconds }: Values): Values {
  return { name, relayId, zoneIds: [...zoneIds], startAfterSeconds, stopBeforeSeconds };
}

export default function PumpScreen(): JSX.Element {
  const remote = createQuery(PumpsDocument);
  // The form tells of a problem as it is edited, and a board without timers does not make a pump broken.
  const items = (): PumpFragment[] | undefined => remote.data()?.pumps.map((pump) => ({ ...pump, problem: null }));
  return (
    <EditorScreen noun="pump" list={LIST} from={remote} items={items()}>
      {(saved) => <PumpForm saved={saved} />}
    </EditorScreen>
  );
}

function PumpForm({ saved }: { saved: PumpFragment | undefined }): JSX.Element {
  const connection = useConnection();
  const store = useLiveStore();
  const [draft, setDraft] = createStore(toValues(saved ?? NEW_PUMP));
  const madeUpName = (): string => (draft.relayId ? store.labelOf(draft.relayId) : '');

  const edited = (): Values => toValues({ ...draft, name: draft.name.trim() || madeUpName() });
  const save = saved
    ? createSaving<Values>({
        noun: 'pump',
        parts: {
          name: { label: 'Name', describe: (name) => name },
          relayId: { label: 'The pump’s relay', describe: store.labelOf },
          zoneIds: { label: 'Its zones', describe: (ids) => formatList(ids.map(store.labelOf)) },
          startAfterSeconds: { label: START.label, describe: (seconds) => describeWait(START, seconds) },
          stopBeforeSeconds: { label: STOP.label, describe: (seconds) => describeWait(STOP, seconds) },
        },
        opened: toValues(saved),
        edited,
        read: () => readStored(connection, PumpsDocument, {}, ({ pumps }) => findStored(pumps, saved.id, toValues)),
        write: ({ values: input, ifVersion }) =>
          mutate(connection, UpdatePumpDocument, { id: saved.id, input, ifVersion }),
      })
    : (): Promise<Ending> => mutate(connection, CreatePumpDocument, { input: edited() });

  return (
    <EditorForm
      list={LIST}
      draft={draft}
      deletion={
        saved && {
          name: saved.name,
          loss: 'Its relay is switched off, and no longer follows the zones.',
          send: () => mutate(connection, DeletePumpDocument, { id: saved.id }),
        }
      }
      onSave={save}
    >
      <FreeRelayField
        ownerId={saved?.id}
        label="The pump’s relay"
        name="relayId"
        value={draft.relayId}
        onChange={(relayId) => setDraft({ relayId, zoneIds: draft.zoneIds.filter((id) => id !== relayId) })}
      />
      <RelaysField
        label="Its zones"
        name="zoneIds"
        hint="It runs while one of them is open, whoever opened it."
        without={[draft.relayId]}
        value={draft.zoneIds}
        onChange={(zoneIds) => setDraft({ zoneIds })}
      />
      <Show when={draft.relayId}>
        <Warnings pump={draft} />
      </Show>
      <WaitField
        wait={START}
        value={draft.startAfterSeconds}
        onChange={(startAfterSeconds) => setDraft({ startAfterSeconds })}
      />
      <WaitField
        wait={STOP}
        value={draft.stopBeforeSeconds}
        onChange={(stopBeforeSeconds) => setDraft({ stopBeforeSeconds })}
      />
      <TextField
        label="Name"
        name="name"
        placeholder={madeUpName()}
        value={draft.name}
        onChange={(name) => setDraft({ name })}
      />
      <Show when={draft.relayId && draft.relayId !== saved?.relayId}>
        <Notice title="When you save">
          {store.labelOf(draft.relayId)} follows these zones at once: it starts if one is open, and stops if none is.
          Nobody can then switch it on by hand.
          {saved && ` ${store.labelOf(saved.relayId)} is switched off.`}
        </Notice>
      </Show>
    </EditorForm>
  );
}

/** What these relays' boards cannot do for the order of pump and zones. */
function Warnings(props: { pump: Values }): JSX.Element {
  const store = useLiveStore();
  const preview = createQuery(PumpProblemDocument, () => ({
    relayId: props.pump.relayId,
    zoneIds: [...props.pump.zoneIds],
    stopBeforeSeconds: props.pump.stopBeforeSeconds,
  }));
  const boardOf = (id: string): string | undefined => store.relay(id)?.board.id;
  const elsewhere = createMemo(() =>
    props.pump.zoneIds.filter((id) => boardOf(id) && boardOf(id) !== boardOf(props.pump.relayId)),
  );
  return (
    <>
      <Show when={preview.data()?.previewPumpProblem}>{(problem) => <Notice tone="danger">{problem()}</Notice>}</Show>
      <Show when={elsewhere().length > 0 && props.pump.stopBeforeSeconds >= 0}>
        <Notice title="Not all on one board">
          Two boards’ clocks may drift 12 s apart in a run of 10 min, so {formatList(elsewhere().map(store.labelOf))}{' '}
          may close before the pump stops. A longer wait at the end allows for that.
        </Notice>
      </Show>
    </>
  );
}
