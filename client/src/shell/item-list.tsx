import { type IconNode, Plus } from 'lucide';
import { For, type JSX, Show } from 'solid-js';
import { useLiveStore } from '../api/live-store.ts';
import { LinkButton } from '../ui/button.tsx';
import { EmptyState } from '../ui/empty-state.tsx';
import { List } from '../ui/list.tsx';

interface ItemListProps<Item> {
  each: readonly Item[];
  noun: string;
  /** Its own address. The editor for a new one is at `<list>/new`. */
  list: string;
  /** Shown while there is none. `text` says what one is for. */
  empty: { icon: IconNode; title: string; text: string };
  /** Draws a `Row`. */
  children: (item: Item) => JSX.Element;
}

/** What has been set up of one kind, and for an admin the way to make another. */
export function ItemList<Item>(props: ItemListProps<Item>): JSX.Element {
  const store = useLiveStore();
  const create = (): JSX.Element => (
    <Show when={store.may('ADMIN')}>
      <LinkButton href={`${props.list}/new`} variant="primary" icon={Plus}>
        New {props.noun}
      </LinkButton>
    </Show>
  );
  return (
    <Show
      when={props.each.length > 0}
      fallback={
        <EmptyState icon={props.empty.icon} title={props.empty.title} action={create()}>
          {props.empty.text}
        </EmptyState>
      }
    >
      <List>
        <For each={props.each}>{props.children}</For>
      </List>
      <div class="button-row">{create()}</div>
    </Show>
  );
}
