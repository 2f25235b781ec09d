import { Link2 } from 'lucide';
import type { JSX } from 'solid-js';
import { useLiveStore } from '../../api/live-store.ts';
import { ItemList } from '../../shell/item-list.tsx';
import { Row } from '../../ui/list.tsx';
import { Screen } from '../../ui/screen.tsx';
import { describeRelays } from '../relays/describe.ts';
import { InterlockBreaches } from './interlock-breaches.tsx';

const EMPTY = {
  icon: Link2,
  title: 'No interlocks yet',
  text: 'An interlock keeps relays from being on together, such as a motor’s up and down.',
};

export default function InterlocksScreen(): JSX.Element {
  const store = useLiveStore();
  return (
    <Screen title="Interlocks" back="/settings">
      <InterlockBreaches />
      <ItemList each={store.interlocks()} noun="interlock" list="/settings/interlocks" empty={EMPTY}>
        {(interlock) => (
          <Row
            title={interlock.name}
            detail={`Only one of ${describeRelays(store, interlock.relayIds)}`}
            problem={interlock.problem}
            href={store.may('ADMIN') ? `/settings/interlocks/${interlock.id}` : undefined}
          />
        )}
      </ItemList>
    </Screen>
  );
}
