import type { IconNode } from 'lucide';
import type { JSX } from 'solid-js';
import { useLiveStore } from '../../api/live-store.ts';
import { Icon } from '../../ui/icon.tsx';
import { RELAY_ICONS } from '../relays/icons.ts';
import './equipment.css';

/** The icon that was chosen for its relay, or else the usual one of its kind. */
export function EquipmentBadge(props: { relayId: string | undefined; usual: IconNode }): JSX.Element {
  const store = useLiveStore();
  return (
    <span class="equipment-badge">
      <Icon of={RELAY_ICONS.get(store.relay(props.relayId ?? '')?.settings.icon ?? '') ?? props.usual} />
    </span>
  );
}
