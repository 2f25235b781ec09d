import { Blinds, Warehouse } from 'lucide';
import type { JSX } from 'solid-js';
import { CoverDetailsDocument } from '../../api/generated/graphql.ts';
import { useLiveStore } from '../../api/live-store.ts';
import { Loaded } from '../../api/loaded.tsx';
import { createLive } from '../../api/operations.ts';
import { AdminOnly } from '../../shell/admin-only.tsx';
import { ItemList } from '../../shell/item-list.tsx';
import { Row } from '../../ui/list.tsx';
import { Screen } from '../../ui/screen.tsx';
import { describeRelays } from '../relays/describe.ts';
import { LIST } from './describe.ts';

const EMPTY = {
  icon: Blinds,
  title: 'No blinds or doors yet',
  text: 'Make one tile of a blind’s two relays, or of a garage door’s button and its contact.',
};

export default function CoversScreen(): JSX.Element {
  const store = useLiveStore();
  const remote = createLive(CoverDetailsDocument);
  return (
    <Screen title="Blinds and doors" back="/settings">
      <AdminOnly>
        <Loaded from={remote}>
          {(data) => (
            <ItemList each={data().coversChanged} noun="blind or door" list={LIST} empty={EMPTY}>
              {(cover) => (
                <Row
                  icon={cover.door ? Warehouse : Blinds}
                  title={cover.name}
                  detail={describeRelays(store, [...cover.relayIds, ...(cover.door ? [cover.door.closedInputId] : [])])}
                  problem={cover.problem}
                  href={`${LIST}/${cover.id}`}
                />
              )}
            </ItemList>
          )}
        </Loaded>
      </AdminOnly>
    </Screen>
  );
}
