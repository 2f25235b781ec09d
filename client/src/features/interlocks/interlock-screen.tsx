import type { JSX } from 'solid-js';
import { createStore } from 'solid-js/store';
import { useConnection } from '../../api/connection.ts';
import {
  CreateInterlockDocument,
  DeleteInterlockDocument,
  type InterlockMode,
  StoredInterlocksDocument,
  UpdateInterlockDocument,
} from '../../api/generated/graphql.ts';
import { type Interlock, useLiveStore } from '../../api/live-store.ts';
import { mutate } from '../../api/mutations.ts';
import { EditorForm, EditorScreen, type Ending } from '../../shell/editor.tsx';
import { createSaving, findStored, readStored } from '../../shell/saving.ts';
import { ChoiceField } from '../../ui/choices.tsx';
import { DurationField } from '../../ui/duration-field.tsx';
import { TextField } from '../../ui/fields.tsx';
import { formatDuration, formatList } from '../../ui/format.ts';
import { Notice } from '../../ui/notice.tsx';
import { RelaysField } from '../relays/relay-fields.tsx';

const LIST = '/settings/interlocks';
const MODE_LABEL = 'When one is on and another is asked for';
const MODES = [
  { value: 'REFUSE', label: 'Refuse', hint: 'The second relay stays off, and the app says why.' },
  { value: 'SWITCH_OVER', label: 'Switch over', hint: 'The first relay goes off, then the second comes on.' },
] as const;

type Values = Pick<Interlock, 'name' | 'relayIds' | 'mode' | 'deadTimeSeconds'>;

function toValues({ name, relayIds, mode, deadTimeSeconds }: Values): Values {
  return { name, relayIds: [...relayIds], mode, deadTimeSeconds };
}

export default function InterlockScreen(): JSX.Element {
  const store = useLiveStore();
  return (
    <EditorScreen noun="interlock" list={LIST} items={store.interlocks()}>
      {(saved) => <InterlockForm saved={saved} />}
    </EditorScreen>
  );
}

function InterlockForm({ saved }: { saved: Interlock | undefined }): JSX.Element {
  const connection = useConnection();
  const store = useLiveStore();
  const [draft, setDraft] = createStore({
    name: saved?.name ?? '',
    relayIds: [...(saved?.relayIds ?? [])],
    mode: (saved?.mode ?? 'REFUSE') as InterlockMode,
    deadTime: saved?.deadTimeSeconds || null,
  });

  const edited = (): Values => toValues({ ...draft, deadTimeSeconds: draft.deadTime ?? 0 });
  const save = saved
    ? createSaving<Values>({
        noun: 'interlock',
        parts: {
          name: { label: 'Name', describe: (name) => name },
          relayIds: { label: 'Relays', describe: (ids) => formatList(ids.map(store.labelOf)) },
          mode: { label: MODE_LABEL, describe: (mode) => MODES.find(({ value }) => value === mode)?.label ?? mode },
          deadTimeSeconds: { label: 'Pause in between', describe: formatDuration },
        },
        opened: toValues(saved),
        edited,
        read: () =>
          readStored(connection, StoredInterlocksDocument, {}, ({ interlocks }) =>
            findStored(interlocks, saved.id, toValues),
          ),
        write: ({ values: input, ifVersion }) =>
          mutate(connection, UpdateInterlockDocument, { id: saved.id, input, ifVersion }),
      })
    : (): Promise<Ending> => mutate(connection, CreateInterlockDocument, { input: edited() });

  return (
    <EditorForm
      list={LIST}
      draft={draft}
      deletion={
        saved && {
          name: saved.name,
          loss: 'Its relays can then be on at the same time.',
          send: () => mutate(connection, DeleteInterlockDocument, { id: saved.id }).finally(store.refresh),
        }
      }
      onSave={() => save().finally(store.refresh)}
    >
      <TextField label="Name" name="name" required value={draft.name} onChange={(name) => setDraft({ name })} />
      <RelaysField
        label="Relays that must never be on together"
        name="relayIds"
        value={draft.relayIds}
        onChange={(relayIds) => setDraft({ relayIds })}
      />
      <ChoiceField
        label={MODE_LABEL}
        hint={MODES.find(({ value }) => value === draft.mode)?.hint}
        options={MODES}
        value={draft.mode}
        onChange={(mode) => setDraft({ mode })}
      />
      <DurationField
        label="Pause in between"
        name="deadTimeSeconds"
        hint="Lets a motor stop before it reverses."
        unit="second"
        placeholder="None"
        value={draft.deadTime}
        onChange={(deadTime) => setDraft({ deadTime })}
      />
      <Notice>Where two relays on together could hurt someone or break something, wire an interlock too.</Notice>
    </EditorForm>
  );
}
