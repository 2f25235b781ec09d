import { type JSX, Show } from 'solid-js';
import { createStore } from 'solid-js/store';
import { useConnection } from '../../api/connection.ts';
import {
  type AlertChannelKind,
  AlertChannelsDocument,
  type ChannelFragment,
  CreateAlertChannelDocument,
  DeleteAlertChannelDocument,
  type ProblemKind,
  UpdateAlertChannelDocument,
} from '../../api/generated/graphql.ts';
import { mutate } from '../../api/mutations.ts';
import { createQuery } from '../../api/operations.ts';
import { EditorForm, EditorScreen, type Ending } from '../../shell/editor.tsx';
import { createSaving, findStored, type Parts, readStored } from '../../shell/saving.ts';
import { ChipsField, ChoiceField } from '../../ui/choices.tsx';
import { DurationField } from '../../ui/duration-field.tsx';
import { TextField, ToggleField } from '../../ui/fields.tsx';
import { formatCount, formatDuration, formatList } from '../../ui/format.ts';
import { ALERTS, CHANNEL_KINDS, PROBLEM_LABELS } from './kinds.ts';

const NEW_KINDS = (['NTFY', 'WEBHOOK', 'HEARTBEAT'] as const).map((value) => ({ value, ...CHANNEL_KINDS[value] }));
const PROBLEMS = Object.entries(PROBLEM_LABELS).map(([value, label]) => ({ value: value as ProblemKind, label }));
const AFTER_LABEL = 'Report a lost board or sensor after';

/**
 * They cannot be read back, so an empty one stands for what is stored, and any new `version` of the channel may have
 * changed them. They are one part, so that a token never goes to an address that its typist has not seen.
 */
interface Secrets {
  url: string;
  token: string | null;
  version: string | undefined;
}

interface Values extends Pick<ChannelFragment, 'name' | 'problems' | 'afterSeconds' | 'everySeconds'> {
  secrets: Secrets;
}

const PARTS: Parts<Values> = {
  name: { label: 'Name', describe: (name) => name },
  secrets: { label: 'Address and token', describe: describeSecrets },
  problems: {
    label: 'Problems',
    describe: (kinds) => (kinds ? formatList(kinds.map((kind) => PROBLEM_LABELS[kind])) || 'None' : 'All'),
  },
  afterSeconds: { label: AFTER_LABEL, describe: formatDuration },
  everySeconds: { label: 'Call every', describe: formatDuration },
};

function describeSecrets({ url, token }: Secrets): string {
  if (url === '' && token === '') return 'The stored ones, which the other device may have replaced';
  return `${url || 'The stored address'}, with ${token === null ? 'no' : token ? 'a new' : 'the stored'} token`;
}

function toValues({ name, version, problems, afterSeconds, everySeconds }: ChannelFragment): Values {
  const secrets = { url: '', token: '', version };
  return { name, secrets, problems: problems && [...problems], afterSeconds, everySeconds };
}

export default function ChannelScreen(): JSX.Element {
  const channels = createQuery(AlertChannelsDocument);
  return (
    <EditorScreen
      noun="channel"
      list={ALERTS}
      from={channels}
      items={channels.data()?.alertChannels.map((channel) => ({ ...channel, problem: null }))}
    >
      {(saved) => <ChannelForm saved={saved} />}
    </EditorScreen>
  );
}

function ChannelForm({ saved }: { saved: ChannelFragment | undefined }): JSX.Element {
  const connection = useConnection();
  const [draft, setDraft] = createStore({
    kind: (saved?.kind ?? 'NTFY') as AlertChannelKind,
    name: saved?.name ?? '',
    url: '',
    token: '',
    removesToken: false,
    allProblems: !saved?.problems,
    problems: [...(saved?.problems ?? PROBLEMS.map(({ value }) => value))],
    after: (saved?.afterSeconds ?? 60) as number | null,
    every: (saved?.everySeconds ?? 60) as number | null,
  });

  const edited = (): Values => ({
    name: draft.name.trim() || CHANNEL_KINDS[draft.kind].label,
    secrets: { url: draft.url.trim(), token: draft.removesToken ? null : draft.token.trim(), version: saved?.version },
    problems: draft.allProblems ? null : [...draft.problems],
    afterSeconds: draft.after ?? 0,
    everySeconds: draft.every ?? (draft.kind === 'HEARTBEAT' ? 0 : 60),
  });
  const save = saved
    ? createSaving<Values>({
        noun: 'channel',
        parts: PARTS,
        opened: toValues(saved),
        edited,
        read: () =>
          readStored(connection, AlertChannelsDocument, {}, ({ alertChannels }) =>
            findStored(alertChannels, saved.id, toValues),
          ),
        write: ({ changes: { secrets, ...others }, ifVersion }) => {
          const token = secrets?.token === '' ? undefined : secrets?.token;
          const input = { ...others, url: secrets?.url || undefined, token };
          return mutate(connection, UpdateAlertChannelDocument, { id: saved.id, input, ifVersion });
        },
      })
    : create;

  function create(): Promise<Ending> {
    const { secrets, ...others } = edited();
    const input = { ...others, url: secrets.url, token: secrets.token, kind: draft.kind };
    return mutate(connection, CreateAlertChannelDocument, { input });
  }

  return (
    <EditorForm
      list={ALERTS}
      draft={draft}
      deletion={
        saved && {
          name: saved.name,
          loss: describeLoss(saved),
          send: () => mutate(connection, DeleteAlertChannelDocument, { id: saved.id }),
        }
      }
      onSave={save}
    >
      <Show when={!saved}>
        <ChoiceField<AlertChannelKind>
          label="Kind"
          hint={CHANNEL_KINDS[draft.kind].hint}
          options={NEW_KINDS}
          value={draft.kind}
          onChange={(kind) => setDraft({ kind })}
        />
      </Show>
      <TextField
        label="Name"
        name="name"
        placeholder={CHANNEL_KINDS[draft.kind].label}
        value={draft.name}
        onChange={(name) => setDraft({ name })}
      />
      <Show when={draft.kind !== 'PUSH'}>
        <TextField
          label="Address"
          name="url"
          verbatim
          required={!saved}
          hint={
            saved
              ? `It is on ${saved.host}, and the rest is kept secret. Leave this empty to keep it.`
              : `${CHANNEL_KINDS[draft.kind].address} Once saved, it is not shown again.`
          }
          value={draft.url}
          onChange={(url) => setDraft({ url })}
        />
        <Show when={!draft.removesToken}>
          <TextField
            label="Token"
            name="token"
            verbatim
            hint={saved?.hasToken ? 'Leave this empty to keep the stored one.' : 'Only if the receiver asks for one.'}
            value={draft.token}
            onChange={(token) => setDraft({ token })}
          />
        </Show>
        <Show when={saved?.hasToken}>
          <ToggleField
            label="Remove the token"
            value={draft.removesToken}
            onChange={(removesToken) => setDraft({ removesToken })}
          />
        </Show>
      </Show>
      <Show when={draft.kind === 'HEARTBEAT'}>
        <DurationField
          label="Call every"
          name="everySeconds"
          required
          value={draft.every}
          onChange={(every) => setDraft({ every })}
        />
      </Show>
      <Show when={draft.kind !== 'HEARTBEAT'}>
        <ToggleField
          label="Send every kind of problem"
          value={draft.allProblems}
          onChange={(allProblems) => setDraft({ allProblems })}
        />
        <Show when={!draft.allProblems}>
          <ChipsField
            label="Send only these"
            hint="Messages from rules and schedules are always sent."
            options={PROBLEMS}
            value={draft.problems}
            onChange={(problems) => setDraft({ problems })}
          />
        </Show>
        <DurationField
          label={AFTER_LABEL}
          name="afterSeconds"
          hint="One that is back sooner sends nothing. Other problems go at once."
          placeholder="0"
          value={draft.after}
          onChange={(after) => setDraft({ after })}
        />
      </Show>
    </EditorForm>
  );
}

function describeLoss({ kind, waiting }: ChannelFragment): string {
  if (kind === 'HEARTBEAT') return 'Its monitor will soon report this server as down.';
  return `It gets no more alerts${waiting > 0 ? `, and loses ${formatCount(waiting, 'waiting message')}` : ''}.`;
}
