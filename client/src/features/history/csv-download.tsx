import { Download } from 'lucide';
import { createSignal, type JSX, Show } from 'solid-js';
import { useLiveStore } from '../../api/live-store.ts';
import { useSession } from '../../api/session.ts';
import { Button } from '../../ui/button.tsx';
import { Notice } from '../../ui/notice.tsx';
import { download } from './download.ts';

/** Two parts, since a screen has the button in its header and the reason for a failure further down. */
interface CsvDownload {
  Button(props: { disabled?: boolean }): JSX.Element;
  Failure(): JSX.Element;
}

export function createCsvDownload(file: () => { path: string; name: string }): CsvDownload {
  const store = useLiveStore();
  const session = useSession();
  const [busy, setBusy] = createSignal(false);
  const [failure, setFailure] = createSignal<string>();
  async function save(): Promise<void> {
    const { path, name } = file();
    setBusy(true);
    setFailure(await download(session, path, name));
    setBusy(false);
  }
  return {
    Button: (props) => (
      <Button
        icon={Download}
        label="Download CSV"
        busy={busy()}
        disabled={!store.live() || props.disabled}
        onClick={save}
      >
        CSV
      </Button>
    ),
    Failure: () => (
      <Show when={failure()}>
        <Notice tone="danger">{failure()}</Notice>
      </Show>
    ),
  };
}
