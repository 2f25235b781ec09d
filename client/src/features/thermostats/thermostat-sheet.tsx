import { useParams } from '@solidjs/router';
import { ChartLine, History, Settings2 } from 'lucide';
import { type JSX, Show } from 'solid-js';
import { ThermostatDetailsDocument } from '../../api/generated/graphql.ts';
import { useLiveStore } from '../../api/live-store.ts';
import { createLive } from '../../api/operations.ts';
import { LinkButton } from '../../ui/button.tsx';
import { Notice } from '../../ui/notice.tsx';
import { Switch } from '../../ui/switch.tsx';
import { EquipmentSheet } from '../equipment/equipment-sheet.tsx';
import { MakeLinkButton } from '../links/make-link-button.tsx';
import { describeBand, describeThermostat, LIST, measureOf, type Thermostat } from './describe.ts';
import { createThermostatControl } from './thermostat-control.ts';
import { lookOf, TargetStepper, ThermostatBadge } from './thermostat-parts.tsx';

export default function ThermostatSheet(): JSX.Element {
  const params = useParams<{ id: string }>();
  const store = useLiveStore();
  const remote = createLive(ThermostatDetailsDocument);
  const thermostat = (): Thermostat | undefined => remote.data()?.thermostatsChanged.find(({ id }) => id === params.id);
  const title = (): string => store.thermostats().find(({ id }) => id === params.id)?.name ?? 'Thermostat';
  return (
    <EquipmentSheet title={title()} from={remote} item={thermostat()}>
      {(found, isLive) => <Details thermostat={found()} isLive={isLive()} />}
    </EquipmentSheet>
  );
}

function Details(props: { thermostat: Thermostat; isLive: boolean }): JSX.Element {
  const store = useLiveStore();
  const control = createThermostatControl(() => props.thermostat);
  const relay = (): string => store.labelOf(props.thermostat.relayId);
  return (
    <>
      <div class={`tile ${lookOf(props.thermostat, props.isLive)}`}>
        <ThermostatBadge relayId={props.thermostat.relayId} />
        <p class="equipment-name">{describeThermostat(props.thermostat, props.isLive)}</p>
        <Show when={store.may('OPERATOR')}>
          <Switch
            label={`Thermostat ${props.thermostat.name}`}
            checked={props.thermostat.enabled}
            pending={control.isTurning()}
            disabled={!store.live()}
            onToggle={() => control.turn(!props.thermostat.enabled)}
          />
        </Show>
      </div>
      <div class="thermostat-dial">
        <TargetStepper thermostat={props.thermostat} control={control} />
      </div>
      <Show when={control.failure()}>{(message) => <Notice tone="danger">{message()}</Notice>}</Show>
      <Show when={props.thermostat.problem}>{(message) => <Notice tone="danger">{message()}</Notice>}</Show>
      <Show when={props.isLive && props.thermostat.waitReason}>{(reason) => <Notice>{reason()}</Notice>}</Show>
      <Show when={!store.live()}>
        <Notice title="No connection to the server">This is the last known target.</Notice>
      </Show>
      <p class="hint">
        <Show when={props.thermostat.enabled} fallback={`It is off, and keeps ${relay()} off until you turn it on.`}>
          {describeBand(relay(), measureOf(props.thermostat.sensor), props.thermostat)}
        </Show>
      </p>
      <div class="button-row">
        <Show when={props.thermostat.sensor}>
          <LinkButton href={`/sensors/${props.thermostat.sensorId}`} icon={ChartLine}>
            Chart
          </LinkButton>
        </Show>
        <LinkButton href={`/history?relay=${props.thermostat.relayId}`} icon={History}>
          History
        </LinkButton>
        <Show when={store.may('ADMIN')}>
          <LinkButton href={`${LIST}/${props.thermostat.id}`} icon={Settings2}>
            Settings
          </LinkButton>
          <MakeLinkButton for={{ thermostat: props.thermostat.id }} />
        </Show>
      </div>
    </>
  );
}
