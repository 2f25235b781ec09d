import { Check, Download, Upload } from 'lucide';
import { createEffect, createSignal, For, type JSX, on, Show } from 'solid-js';
import { useLiveStore } from '../../api/live-store.ts';
import { useServerCalendar } from '../../api/server-calendar.ts';
import { useSession } from '../../api/session.ts';
import { AdminOnly } from '../../shell/admin-only.tsx';
import { Button } from '../../ui/button.tsx';
import { useConfirm } from '../../ui/confirm.tsx';
import { formatNumber } from '../../ui/format.ts';
import { List, Row } from '../../ui/list.tsx';
import { Notice } from '../../ui/notice.tsx';
import { Screen, Section } from '../../ui/screen.tsx';
import { download } from '../history/download.ts';
import { fetchOverview, type KeptBackup, type Overview } from './backups-api.ts';
import { createRestoring, type Restoring } from './restoring.ts';

const KINDS = { nightly: 'Nightly', 'before-restore': 'From before a restore' };
const WHAT_A_RESTORE_DOES =
  'It replaces the boards, names, automation, people, alerts and history. What is here now is kept, so you can go back. ' +
  'Running scenes stop, a timed run may end early, and nothing can be switched for a few seconds.';

export default function BackupsScreen(): JSX.Element {
  return (
    <Screen title="Backups" back="/settings">
      <AdminOnly>
        <Backups />
      </AdminOnly>
    </Screen>
  );
}

function Backups(): JSX.Element {
  const store = useLiveStore();
  const { secret } = useSession();
  const confirm = useConfirm();
  const restoring = createRestoring();
  const [overview, setOverview] = createSignal<Overview | 'failed'>();
  const load = (): void => void fetchOverview(secret()).then(setOverview, () => setOverview((old) => old ?? 'failed'));
  createEffect(on([store.live, restoring.outcome], ([live]) => live && load()));

  const cannotRestore = (): boolean => !store.live() || restoring.progress() !== undefined;
  const restore = async (backup: File | KeptBackup, name: string): Promise<void> => {
    const question = { title: `Restore ${name}?`, message: WHAT_A_RESTORE_DOES, action: 'Restore', danger: true };
    if (!(await confirm(question))) return;
    scrollTo(0, 0);
    await restoring.start(backup);
  };
  let picker!: HTMLInputElement;
  const picked = (): void => {
    const [file] = picker.files ?? [];
    // Or the same file could not be chosen twice.
    picker.value = '';
    if (file) void restore(file, `“${file.name}”`);
  };

  return (
    <>
      <RestoreNotice restoring={restoring} />
      <Section title="Keep a copy">
        <p class="hint">
          One file holds everything in the app. It also holds the keys for HTTPS, so keep it as you would a password. If
          the server has a settings file, copy that too: its boards and values are not in a backup.
        </p>
        <DownloadNew />
      </Section>
      <Section title="Restore from a file">
        <p class="hint">This also works on a new install, and with a backup from an earlier release.</p>
        <input ref={picker} type="file" hidden onChange={picked} />
        <div class="button-row">
          <Button icon={Upload} disabled={cannotRestore()} onClick={() => picker.click()}>
            Choose a backup…
          </Button>
        </div>
      </Section>
      <Section title="Kept on the server">
        <Show when={overview()} keyed>
          {(loaded) =>
            loaded === 'failed' ? (
              <Notice
                tone="danger"
                title="The list could not be loaded"
                action={<Button onClick={load}>Try again</Button>}
              />
            ) : (
              <KeptBackups overview={loaded} disabled={cannotRestore()} onRestore={restore} />
            )
          }
        </Show>
      </Section>
    </>
  );
}

function RestoreNotice(props: { restoring: Restoring }): JSX.Element {
  return (
    <div role="status">
      <Show when={props.restoring.progress()}>{(progress) => <Notice title={progress()} />}</Show>
      <Show when={props.restoring.outcome()} keyed>
        {({ title, failed, lines }) => (
          <Notice title={title} tone={failed ? 'danger' : undefined} icon={failed ? undefined : Check}>
            <For each={lines}>{(line) => <p>{line}</p>}</For>
          </Notice>
        )}
      </Show>
    </div>
  );
}

interface Downloading {
  busy(): boolean;
  problem(): string | undefined;
  save(path: string, fileName: string): Promise<void>;
}

function createDownload(): Downloading {
  const session = useSession();
  const [busy, setBusy] = createSignal(false);
  const [problem, setProblem] = createSignal<string>();
  const save = async (path: string, fileName: string): Promise<void> => {
    setBusy(true);
    setProblem(await download(session, path, fileName));
    setBusy(false);
  };
  return { busy, problem, save };
}

function DownloadNew(): JSX.Element {
  const { today } = useServerCalendar();
  const { busy, problem, save } = createDownload();
  return (
    <>
      <div class="button-row">
        <Button
          variant="primary"
          icon={Download}
          busy={busy()}
          onClick={() => save('/backups/download', `relaydeck-${today()}.db`)}
        >
          Download a backup
        </Button>
      </div>
      <Show when={problem()}>
        <Notice tone="danger">{problem()}</Notice>
      </Show>
    </>
  );
}

interface KeptBackupsProps {
  overview: Overview;
  disabled: boolean;
  onRestore: (backup: KeptBackup, name: string) => void;
}

function KeptBackups(props: KeptBackupsProps): JSX.Element {
  return (
    <>
      <p class="hint">
        relaydeck makes a backup every night if anything has changed, and keeps the last seven. They are on the server’s
        own disk, so they are lost with it.{' '}
        {props.overview.kept.length === 0 && 'The first one is made within an hour.'}
      </p>
      <Show when={props.overview.nightlyProblem}>
        <Notice tone="danger" title="The last nightly backup failed">
          {props.overview.nightlyProblem}
        </Notice>
      </Show>
      <Show when={props.overview.kept.length > 0}>
        <List>
          <For each={props.overview.kept}>
            {(backup) => <KeptRow backup={backup} disabled={props.disabled} onRestore={props.onRestore} />}
          </For>
        </List>
      </Show>
    </>
  );
}

function KeptRow(props: Omit<KeptBackupsProps, 'overview'> & { backup: KeptBackup }): JSX.Element {
  const { moment } = useServerCalendar();
  const when = (): string => moment(new Date(props.backup.madeAt).toISOString());
  const name = (): string => `the backup of ${when()}`;
  const { busy, problem, save } = createDownload();
  const saveKept = (): Promise<void> =>
    save(`/backups/download?name=${encodeURIComponent(props.backup.name)}`, `relaydeck-${props.backup.name}`);
  return (
    <Row
      title={when().replace(/^./, (first) => first.toUpperCase())}
      detail={`${KINDS[props.backup.kind]} · ${formatNumber(Math.max(0.1, props.backup.bytes / 1e6))} MB`}
      problem={problem()}
      trailing={
        <>
          <Button label={`Download ${name()}`} variant="quiet" icon={Download} busy={busy()} onClick={saveKept} />
          <Button
            label={`Restore ${name()}`}
            disabled={props.disabled}
            onClick={() => props.onRestore(props.backup, name())}
          >
            Restore
          </Button>
        </>
      }
    />
  );
}
