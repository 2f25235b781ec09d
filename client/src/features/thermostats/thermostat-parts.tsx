import { type IconNode, Minus, Plus, Thermometer } from 'lucide';
import type { JSX } from 'solid-js';
import { useLiveStore } from '../../api/live-store.ts';
import { Icon } from '../../ui/icon.tsx';
import { EquipmentBadge } from '../equipment/equipment-badge.tsx';
import { formatSetting } from '../sensors/units.ts';
import { measureOf, type Thermostat } from './describe.ts';
import type { ThermostatControl } from './thermostat-control.ts';

import './thermostats.css';

/** Amber only while its relay is known to be on. */
export function lookOf(thermostat: Thermostat | undefined, isLive: boolean): string {
  if (!thermostat || !isLive || thermostat.state === 'UNKNOWN') return 'equipment thermostat stale';
  return thermostat.state === 'RUNNING' ? 'equipment thermostat on' : 'equipment thermostat';
}

export function ThermostatBadge(props: { relayId: string }): JSX.Element {
  return <EquipmentBadge relayId={props.relayId} usual={Thermometer} />;
}

export function TargetStepper(props: { thermostat: Thermostat; control: ThermostatControl }): JSX.Element {
  const store = useLiveStore();
  // The second half of a double tap on Turn on, in whose place these appear.
  const isStray = ({ detail }: MouseEvent): boolean => detail > 1 && props.control.pendingTarget() === undefined;
  // Not a Button, which counts a double tap once.
  const stepButton = (direction: 1 | -1, verb: string, icon: IconNode): JSX.Element =>
    store.may('OPERATOR') && (
      <button
        type="button"
        class="button icon-only"
        aria-label={`${verb} the target of ${props.thermostat.name}`}
        aria-disabled={!store.live()}
        onClick={(event) => isStray(event) || props.control.step(direction)}
      >
        <Icon of={icon} />
      </button>
    );
  return (
    <div class="thermostat-controls">
      {stepButton(-1, 'Lower', Minus)}
      <output class="thermostat-target" aria-busy={props.control.pendingTarget() !== undefined}>
        <small>{props.control.pendingTarget() === undefined ? 'Target' : 'Setting…'}</small>
        {formatSetting(measureOf(props.thermostat.sensor), props.control.pendingTarget() ?? props.thermostat.target)}
      </output>
      {stepButton(1, 'Raise', Plus)}
    </div>
  );
}
