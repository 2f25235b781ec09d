import { A } from '@solidjs/router';
import { TriangleAlert } from 'lucide';
import { type JSX, Show } from 'solid-js';
import { FailureBanner } from '../../shell/failure-banner.tsx';
import { Icon } from '../../ui/icon.tsx';
import { dismissOnceCausePassed } from '../relays/cause-passed.ts';
import './equipment.css';

interface EquipmentCardProps {
  name: string;
  /** The address of its sheet. */
  href: string;
  /** Its classes, from `lookOf`. */
  look: string;
  badge: JSX.Element;
  status: string;
  problem: string | null | undefined;
  relayIds: readonly string[];
  control: { failure(): string | undefined; dismiss(): void };
  /** Its buttons. */
  children: JSX.Element;
}

/** The tile of a blind, a door or a thermostat. */
export function EquipmentCard(props: EquipmentCardProps): JSX.Element {
  return (
    <li class={`tile ${props.look} ${props.control.failure() ? 'failed' : ''}`}>
      {props.badge}
      <div>
        <A class="equipment-name stretched" href={props.href} title={props.name} noScroll>
          {props.name}
        </A>
        <p class="equipment-status">
          <span>{props.status}</span>
          <Show when={props.problem}>
            <Icon of={TriangleAlert} class="problem" />
            <span class="visually-hidden">. {props.problem}</span>
          </Show>
        </p>
      </div>
      {props.children}
      <Show when={props.control.failure()} keyed>
        {(message) => {
          dismissOnceCausePassed(() => props.relayIds, props.control.dismiss);
          return <FailureBanner title={props.name} message={message} onDismiss={props.control.dismiss} />;
        }}
      </Show>
    </li>
  );
}
