import { createMemo, type JSX, mapArray, Show } from 'solid-js';
import { CoverTilesDocument } from '../../api/generated/graphql.ts';
import { type CoverOutline, useLiveStore } from '../../api/live-store.ts';
import { createLive } from '../../api/operations.ts';
import { matchesWords } from '../../ui/search.ts';
import { EquipmentCard } from '../equipment/equipment-card.tsx';
import type { Tile } from '../home/tiles.ts';
import type { TileSource } from '../home/tiles-on-demand.ts';
import { createRelayTiles } from '../relays/relay-tiles.tsx';
import { createCoverControl } from './cover-control.ts';
import { CoverBadge, CoverButtons, lookOf } from './cover-parts.tsx';
import { type Cover, describeCover, isMoving } from './describe.ts';

/** A cover stands where its first relay would: in that one's group, and among the favourites if it is one. */
export default function createCoverTiles(): TileSource {
  const store = useLiveStore();
  const remote = createLive(CoverTilesDocument);
  const relayTiles = createRelayTiles();
  // Until the server has answered, what this device remembers keeps the tiles in their places.
  const outlines = (): readonly CoverOutline[] => remote.data()?.coversChanged ?? store.covers();
  const ids = createMemo(() => outlines().map(({ id }) => id));
  return mapArray(ids, (id): Tile => {
    const outline = (): CoverOutline | undefined => outlines().find((each) => each.id === id);
    const cover = (): Cover | undefined => remote.data()?.coversChanged.find((each) => each.id === id);
    const relayTile = (): Tile | undefined => relayTiles().find(({ relay }) => relay?.id === outline()?.relayIds[0]);
    return {
      View: () => (
        <Show when={outline()}>
          {(known) => <CoverCard outline={known()} cover={cover()} isLive={store.live() && !remote.loading()} />}
        </Show>
      ),
      places: () => relayTile()?.places() ?? [],
      matches: (search) => matchesWords(outline()?.name ?? '', search) || (relayTile()?.matches(search) ?? false),
      isActive: () => {
        const known = cover();
        return known !== undefined && (isMoving(known) || (known.door !== null && known.state !== 'CLOSED'));
      },
      isHidden: () => false,
    };
  });
}

function CoverCard(props: { outline: CoverOutline; cover: Cover | undefined; isLive: boolean }): JSX.Element {
  const control = createCoverControl(() => props.cover);
  return (
    <EquipmentCard
      name={props.outline.name}
      href={`/covers/${props.outline.id}`}
      look={lookOf(props.cover, props.isLive)}
      badge={<CoverBadge cover={props.outline} />}
      status={describeCover(props.cover, props.isLive)}
      problem={props.cover?.problem}
      relayIds={props.outline.relayIds}
      control={control}
    >
      <Show when={props.cover}>{(cover) => <CoverButtons cover={cover()} control={control} />}</Show>
    </EquipmentCard>
  );
}
