import { createSignal } from 'solid-js';
import { useConnection } from '../../api/connection.ts';
import { MoveCoverDocument, StopCoverDocument } from '../../api/generated/graphql.ts';
import { useLiveStore } from '../../api/live-store.ts';
import { mutate, type Verdict } from '../../api/mutations.ts';
import { type Question, useConfirm } from '../../ui/confirm.tsx';
import { CLOSED, type Cover, OPEN } from './describe.ts';

type Command = number | 'stop';

/** The latest command for one cover, and why it failed. It never touches the cover's state: only the server does. */
export interface CoverControl {
  pending(): Command | undefined;
  failure(): string | undefined;
  dismiss(): void;
  move(position: number): Promise<void>;
  stop(): Promise<void>;
}

export function createCoverControl(cover: () => Cover | undefined): CoverControl {
  const connection = useConnection();
  const store = useLiveStore();
  const confirm = useConfirm();
  const [latest, setLatest] = createSignal<{ command: Command }>();
  const [failure, setFailure] = createSignal<string>();

  async function send(command: Command, request: () => Promise<Verdict>): Promise<void> {
    const own = setLatest({ command });
    setFailure(undefined);
    const outcome = await request();
    if (latest() !== own) return;
    setLatest(undefined);
    if (!outcome.ok) setFailure(outcome.failure.message);
  }

  function questionBefore({ name, door, relayIds }: Cover, position: number): Question | null {
    const action = position === OPEN ? 'Open' : position === CLOSED ? 'Close' : 'Move';
    const title = `${action} ${name}?`;
    if (door && position === OPEN) return { title, action, message: 'It stays open until somebody closes it.' };
    const isProtected = relayIds.some((id) => store.relay(id)?.settings.protected);
    return isProtected ? { title, action, message: 'It is protected.' } : null;
  }

  return {
    pending: () => latest()?.command,
    failure,
    dismiss: () => setFailure(undefined),
    async move(position): Promise<void> {
      const asked = cover();
      const question = asked && questionBefore(asked, position);
      if (!asked || (question && !(await confirm(question)))) return;
      await send(position, () => mutate(connection, MoveCoverDocument, { id: asked.id, position }));
    },
    async stop(): Promise<void> {
      const id = cover()?.id;
      if (id) await send('stop', () => mutate(connection, StopCoverDocument, { id }));
    },
  };
}
