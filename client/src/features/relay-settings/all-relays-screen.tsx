import { ArrowUpDown, EyeOff, Pencil } from 'lucide';
import { createMemo, createSignal, type JSX, Show } from 'solid-js';
import { type Relay, useLiveStore } from '../../api/live-store.ts';
import { AdminOnly } from '../../shell/admin-only.tsx';
import { LinkButton } from '../../ui/button.tsx';
import { Row } from '../../ui/list.tsx';
import { Screen } from '../../ui/screen.tsx';
import { SearchBox } from '../../ui/search-box.tsx';
import { BoardSections } from '../boards/board-sections.tsx';
import { matchesSearch, SEARCH_ABOVE } from '../relays/arrange.ts';
import { relayIcon } from '../relays/icons.ts';

/** Every relay as it is wired, hidden ones too. */
export default function AllRelaysScreen(): JSX.Element {
  const store = useLiveStore();
  const [search, setSearch] = createSignal('');
  const found = createMemo(() => store.relays().filter((relay) => matchesSearch(relay, store, search())));
  return (
    <Screen title="Relay settings" back="/settings">
      <AdminOnly>
        <div class="button-row">
          <LinkButton href="/settings/relays/names" icon={Pencil}>
            Names
          </LinkButton>
          <LinkButton href="/settings/groups" icon={ArrowUpDown}>
            Order groups
          </LinkButton>
        </div>
        <Show when={store.relays().length > SEARCH_ABOVE}>
          <SearchBox label="Search relays" value={search()} onChange={setSearch} />
        </Show>
        <BoardSections each={found()} fallback={<p>No relay matches.</p>}>
          {(relay) => (
            <Row
              title={relay.label}
              icon={relay.settings.hidden ? EyeOff : relayIcon(relay.settings.icon)}
              detail={summarise(relay)}
              href={`/settings/relays/${relay.id}`}
            />
          )}
        </BoardSections>
      </AdminOnly>
    </Screen>
  );
}

function summarise({ channel, settings }: Relay): string {
  return [
    `Channel ${channel}`,
    settings.favourite && 'favourite',
    settings.hidden && 'hidden',
    settings.pulseSeconds && 'push button',
    settings.maxOnSeconds && 'time limit',
    settings.protected && 'protected',
    settings.restore && 'restored',
    settings.inverted && 'inverted',
  ]
    .filter(Boolean)
    .join(' · ');
}
