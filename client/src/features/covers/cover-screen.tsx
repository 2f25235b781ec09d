import { useNavigate } from '@solidjs/router';
import { Timer } from 'lucide';
import { type JSX, Show } from 'solid-js';
import { createStore } from 'solid-js/store';
import { useConnection } from '../../api/connection.ts';
import {
  CreateCoverDocument,
  DeleteCoverDocument,
  StoredCoversDocument,
  UpdateCoverDocument,
} from '../../api/generated/graphql.ts';
import { useLiveStore } from '../../api/live-store.ts';
import { mutate } from '../../api/mutations.ts';
import { createQuery } from '../../api/operations.ts';
import { EditorForm, EditorScreen, type Ending } from '../../shell/editor.tsx';
import { createSaving, findStored, readStored } from '../../shell/saving.ts';
import { LinkButton } from '../../ui/button.tsx';
import { ChoiceField } from '../../ui/choices.tsx';
import { TextField } from '../../ui/fields.tsx';
import { formatDuration } from '../../ui/format.ts';
import { createRenameFollower } from '../automation/follow-rename.ts';
import { ScenesToChange } from '../equipment/scenes-to-change.tsx';
import { type CoverValues, toCoverDraft, toCoverValues } from './cover-draft.ts';
import { BlindFields, DoorFields } from './cover-fields.tsx';
import { type Cover, LIST } from './describe.ts';

const KINDS = [
  { value: 'blind', label: 'Blind', hint: 'A blind, shutter or awning, with one relay for each direction.' },
  { value: 'door', label: 'Door or gate', hint: 'It has one button, and a contact that tells when it is closed.' },
] as const;

export default function CoverScreen(): JSX.Element {
  const remote = createQuery(StoredCoversDocument);
  return (
    <EditorScreen noun="blind or door" list={LIST} from={remote} items={remote.data()?.covers}>
      {(saved) => <CoverForm saved={saved} />}
    </EditorScreen>
  );
}

function CoverForm({ saved }: { saved: Cover | undefined }): JSX.Element {
  const connection = useConnection();
  const store = useLiveStore();
  const navigate = useNavigate();
  const follow = createRenameFollower();
  const [draft, setDraft] = createStore(toCoverDraft(saved));
  const edited = (): CoverValues => toCoverValues(draft);
  const measuresNext = (): boolean => draft.kind === 'blind' && draft.measuresNext;
  const relayIds = (): string[] =>
    (draft.kind === 'door' ? [draft.buttonRelayId] : [draft.openRelayId, draft.closeRelayId]).filter(Boolean);

  async function create(): Promise<Ending> {
    const outcome = await mutate(connection, CreateCoverDocument, { input: edited() });
    if (!outcome.ok || !measuresNext()) return outcome;
    const next = `${LIST}/${outcome.value.id}/measure`;
    return { ok: true, leave: () => navigate(next, { replace: true, state: history.state }) };
  }

  const describePart = (part: CoverValues['motor' | 'door']): string =>
    Object.values(part ?? {})
      .map((value) => (typeof value === 'number' ? formatDuration(value) : store.labelOf(String(value))))
      .join(', ');
  const save = saved
    ? createSaving<CoverValues>({
        noun: draft.kind,
        parts: {
          name: { label: 'Name', describe: (name) => name },
          motor: { label: 'Relays and times', describe: describePart },
          door: { label: 'Button, contact and time', describe: describePart },
        },
        opened: saved,
        edited,
        read: () =>
          readStored(connection, StoredCoversDocument, {}, ({ covers }) =>
            findStored(covers, saved.id, (cover) => cover),
          ),
        write: async ({ values: { name, motor, door }, ifVersion }) => {
          const { id } = saved;
          const outcome = await mutate(connection, UpdateCoverDocument, {
            id,
            input: { name, motor, door },
            ifVersion,
          });
          if (outcome.ok) void follow({ id, from: saved.name, to: name });
          return outcome;
        },
      })
    : create;

  return (
    <EditorForm
      list={LIST}
      draft={draft}
      submitLabel={measuresNext() ? 'Save and measure' : 'Save'}
      deletion={
        saved && {
          name: saved.name,
          loss: saved.motor
            ? 'Its two relays become plain switches, which can be on together and stay on, also by a guest who has them. If the motor is still wired, give them an interlock.'
            : 'Its button becomes a plain relay, which can be switched on whatever the door is doing.',
          send: () => mutate(connection, DeleteCoverDocument, { id: saved.id }),
        }
      }
      onSave={save}
    >
      <Show when={!saved}>
        <ChoiceField
          label="What is it?"
          hint={KINDS.find(({ value }) => value === draft.kind)?.hint}
          options={KINDS}
          value={draft.kind}
          onChange={(kind) => setDraft({ kind })}
        />
      </Show>
      <TextField label="Name" name="name" required value={draft.name} onChange={(name) => setDraft({ name })} />
      <Show when={draft.kind === 'blind'} fallback={<DoorFields saved={saved} draft={draft} onChange={setDraft} />}>
        <BlindFields saved={saved} draft={draft} onChange={setDraft} />
      </Show>
      <ScenesToChange relayIds={relayIds()} loss={`switch these relays on, and must move the ${draft.kind} instead`} />
      <Show when={saved?.relayIds[0]}>
        {(id) => (
          <div class="button-row">
            <LinkButton href={`/settings/relays/${id()}`}>Icon and group</LinkButton>
            <Show when={saved?.motor}>
              <LinkButton href={`${LIST}/${saved?.id}/measure`} icon={Timer}>
                Measure the times
              </LinkButton>
            </Show>
          </div>
        )}
      </Show>
    </EditorForm>
  );
}
