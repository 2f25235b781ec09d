import { type JSX, Show } from 'solid-js';
import { useLiveStore } from '../../api/live-store.ts';
import { formatList } from '../../ui/format.ts';
import { Notice } from '../../ui/notice.tsx';

/** Names the scenes that switch on relays which the equipment is about to own. `loss` ends the sentence. */
export function ScenesToChange(props: { relayIds: readonly string[]; loss: string }): JSX.Element {
  const store = useLiveStore();
  const names = (): string[] =>
    store
      .scenes()
      .flatMap(({ name, switchesOn }) => (switchesOn.some((id) => props.relayIds.includes(id)) ? name : []));
  return (
    <Show when={names().length > 0}>
      <Notice title="Change these scenes afterwards">
        {formatList(names())} can no longer {props.loss}. The same goes for schedules and rules.
      </Notice>
    </Show>
  );
}
