import { Blinds, ChevronDown, ChevronUp, Square, Warehouse } from 'lucide';
import { type JSX, Show } from 'solid-js';
import { useLiveStore } from '../../api/live-store.ts';
import { Button } from '../../ui/button.tsx';
import { EquipmentBadge } from '../equipment/equipment-badge.tsx';
import type { CoverControl } from './cover-control.ts';
import { CLOSED, type Cover, isMoving, OPEN } from './describe.ts';

import './covers.css';

interface ButtonsProps {
  cover: Cover;
  control: CoverControl;
}

/** Amber only while a motor is known to run. */
export function lookOf(cover: Cover | undefined, isLive: boolean): string {
  if (!cover?.reachable || !isLive) return 'equipment stale';
  return cover.motor && isMoving(cover) ? 'equipment on' : 'equipment';
}

export function CoverBadge(props: { cover: Pick<Cover, 'relayIds'> & { door: unknown } }): JSX.Element {
  return <EquipmentBadge relayId={props.cover.relayIds[0]} usual={props.cover.door ? Warehouse : Blinds} />;
}

export function CoverButtons(props: ButtonsProps): JSX.Element {
  const store = useLiveStore();
  return (
    <Show when={store.may('OPERATOR')}>
      <div class="cover-buttons">
        <Show when={props.cover.motor} fallback={<DoorButton {...props} />}>
          <Button
            icon={ChevronUp}
            label={`Open ${props.cover.name}`}
            busy={props.control.pending() === OPEN}
            disabled={!store.live()}
            onClick={() => props.control.move(OPEN)}
          />
          <Button
            icon={Square}
            label={`Stop ${props.cover.name}`}
            variant={isMoving(props.cover) && store.live() ? 'primary' : undefined}
            busy={props.control.pending() === 'stop'}
            disabled={!store.live()}
            onClick={props.control.stop}
          />
          <Button
            icon={ChevronDown}
            label={`Close ${props.cover.name}`}
            busy={props.control.pending() === CLOSED}
            disabled={!store.live()}
            onClick={() => props.control.move(CLOSED)}
          />
        </Show>
      </div>
    </Show>
  );
}

/** It names where the door will go, so a tap on a state that was out of date cannot send it the other way. */
function DoorButton(props: ButtonsProps): JSX.Element {
  const store = useLiveStore();
  const closes = (): boolean => props.cover.state === 'OPEN' || props.cover.state === 'OPENING';
  const verb = (): string => (closes() ? 'Close' : 'Open');
  return (
    <Button
      label={`${verb()} ${props.cover.name}`}
      busy={props.control.pending() !== undefined}
      disabled={!store.live() || props.cover.state === 'UNKNOWN' || isMoving(props.cover)}
      onClick={() => props.control.move(closes() ? CLOSED : OPEN)}
    >
      {verb()}
    </Button>
  );
}
