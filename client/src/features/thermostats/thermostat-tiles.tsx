import { createMemo, type JSX, mapArray, Show } from 'solid-js';
import { ThermostatTilesDocument } from '../../api/generated/graphql.ts';
import { type ThermostatOutline, useLiveStore } from '../../api/live-store.ts';
import { createLive } from '../../api/operations.ts';
import { Button } from '../../ui/button.tsx';
import { matchesWords } from '../../ui/search.ts';
import { EquipmentCard } from '../equipment/equipment-card.tsx';
import type { Tile } from '../home/tiles.ts';
import type { TileSource } from '../home/tiles-on-demand.ts';
import { createRelayTiles } from '../relays/relay-tiles.tsx';
import { describeThermostat, type Thermostat } from './describe.ts';
import { createThermostatControl } from './thermostat-control.ts';
import { lookOf, TargetStepper, ThermostatBadge } from './thermostat-parts.tsx';

/** A thermostat stands where its relay would: in that one's group, and among the favourites if it is one. */
export default function createThermostatTiles(): TileSource {
  const store = useLiveStore();
  const remote = createLive(ThermostatTilesDocument);
  const relayTiles = createRelayTiles();
  const ids = createMemo(() => store.thermostats().map(({ id }) => id));
  return mapArray(ids, (id): Tile => {
    const outline = (): ThermostatOutline | undefined => store.thermostats().find((each) => each.id === id);
    const thermostat = (): Thermostat | undefined => remote.data()?.thermostatsChanged.find((each) => each.id === id);
    const relayTile = (): Tile | undefined => relayTiles().find(({ relay }) => relay?.id === outline()?.relayId);
    const isLive = (): boolean => store.live() && !remote.loading();
    return {
      View: () => (
        <Show when={outline()}>
          {(known) => <ThermostatCard outline={known()} thermostat={thermostat()} isLive={isLive()} />}
        </Show>
      ),
      places: () => relayTile()?.places() ?? [],
      matches: (search) => matchesWords(outline()?.name ?? '', search) || (relayTile()?.matches(search) ?? false),
      isActive: () => relayTile()?.isActive() ?? false,
      isHidden: () => relayTile()?.relay?.settings.hidden ?? false,
    };
  });
}

function ThermostatCard(props: {
  outline: ThermostatOutline;
  thermostat: Thermostat | undefined;
  isLive: boolean;
}): JSX.Element {
  const store = useLiveStore();
  const control = createThermostatControl(() => props.thermostat);
  const turnOn = (): JSX.Element => (
    <Show when={store.may('OPERATOR')}>
      <div class="thermostat-controls">
        <Button
          label={`Turn on ${props.outline.name}`}
          busy={control.isTurning()}
          disabled={!store.live()}
          onClick={() => control.turn(true)}
        >
          Turn on
        </Button>
      </div>
    </Show>
  );
  return (
    <EquipmentCard
      name={props.outline.name}
      href={`/thermostats/${props.outline.id}`}
      look={lookOf(props.thermostat, props.isLive)}
      badge={<ThermostatBadge relayId={props.outline.relayId} />}
      status={describeThermostat(props.thermostat, props.isLive)}
      problem={props.thermostat?.problem}
      relayIds={[props.outline.relayId]}
      control={control}
    >
      <Show when={props.thermostat}>
        {(thermostat) => (
          <Show when={thermostat().enabled} fallback={turnOn()}>
            <TargetStepper thermostat={thermostat()} control={control} />
          </Show>
        )}
      </Show>
    </EquipmentCard>
  );
}
