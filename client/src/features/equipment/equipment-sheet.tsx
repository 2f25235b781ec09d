import { type Accessor, type JSX, Show } from 'solid-js';
import { useLiveStore } from '../../api/live-store.ts';
import { Loaded } from '../../api/loaded.tsx';
import type { Remote } from '../../api/operations.ts';
import { useBack } from '../../ui/back.ts';
import { Sheet } from '../../ui/sheet.tsx';

interface EquipmentSheetProps<Item> {
  title: string;
  /** The subscription that `item` comes from. */
  from: Remote<unknown>;
  item: Item | undefined;
  children: (item: Accessor<Item>, isLive: Accessor<boolean>) => JSX.Element;
}

/** The sheet of a blind, a door or a thermostat. */
export function EquipmentSheet<Item extends object>(props: EquipmentSheetProps<Item>): JSX.Element {
  const store = useLiveStore();
  const back = useBack();
  return (
    <Sheet title={props.title} onClose={() => back('/')}>
      <Loaded from={props.from}>
        {() => (
          <Show when={props.item} fallback={<p>It has been deleted, or it is not shared with you.</p>}>
            {(item) => props.children(item, () => store.live() && !props.from.loading())}
          </Show>
        )}
      </Loaded>
    </Sheet>
  );
}
