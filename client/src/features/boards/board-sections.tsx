import { For, type JSX } from 'solid-js';
import { type Board, useLiveStore } from '../../api/live-store.ts';
import { List } from '../../ui/list.tsx';
import { Section } from '../../ui/screen.tsx';

/** Relays, inputs or sensors as rows, under the names of their boards. */
export function BoardSections<Item extends { board: { id: string } }>(props: {
  each: readonly Item[];
  fallback: JSX.Element;
  children: (item: Item) => JSX.Element;
}): JSX.Element {
  const store = useLiveStore();
  const itemsOf = ({ id }: Board): Item[] => props.each.filter(({ board }) => board.id === id);
  return (
    <For each={store.boards().filter((board) => itemsOf(board).length > 0)} fallback={props.fallback}>
      {(board) => (
        <Section title={board.name}>
          <List>
            <For each={itemsOf(board)}>{props.children}</For>
          </List>
        </Section>
      )}
    </For>
  );
}
