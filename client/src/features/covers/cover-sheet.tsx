import { useParams } from '@solidjs/router';
import { History, Settings2 } from 'lucide';
import { createSignal, For, type JSX, Show } from 'solid-js';
import { CoverDetailsDocument } from '../../api/generated/graphql.ts';
import { useLiveStore } from '../../api/live-store.ts';
import { createLive } from '../../api/operations.ts';
import { LinkButton } from '../../ui/button.tsx';
import { Field } from '../../ui/fields.tsx';
import { formatDuration } from '../../ui/format.ts';
import { Notice } from '../../ui/notice.tsx';
import { EquipmentSheet } from '../equipment/equipment-sheet.tsx';
import { MakeLinkButton } from '../links/make-link-button.tsx';
import { type CoverControl, createCoverControl } from './cover-control.ts';
import { CoverBadge, CoverButtons, lookOf } from './cover-parts.tsx';
import { CLOSED, type Cover, describeCover, LIST, OPEN } from './describe.ts';

export default function CoverSheet(): JSX.Element {
  const params = useParams<{ id: string }>();
  const store = useLiveStore();
  const remote = createLive(CoverDetailsDocument);
  const cover = (): Cover | undefined => remote.data()?.coversChanged.find(({ id }) => id === params.id);
  const title = (): string => (cover() ?? store.covers().find(({ id }) => id === params.id))?.name ?? 'Blind or door';
  return (
    <EquipmentSheet title={title()} from={remote} item={cover()}>
      {(found, isLive) => <CoverDetails cover={found()} isLive={isLive()} />}
    </EquipmentSheet>
  );
}

function CoverDetails(props: { cover: Cover; isLive: boolean }): JSX.Element {
  const store = useLiveStore();
  const control = createCoverControl(() => props.cover);
  return (
    <>
      <div class={`tile ${lookOf(props.cover, props.isLive)}`}>
        <CoverBadge cover={props.cover} />
        <p class="equipment-name">{describeCover(props.cover, props.isLive)}</p>
        <CoverButtons cover={props.cover} control={control} />
      </div>
      <Show when={props.cover.motor && store.may('OPERATOR')}>
        <PositionSlider cover={props.cover} control={control} />
      </Show>
      <Show when={control.failure() ?? props.cover.problem}>
        {(message) => <Notice tone="danger">{message()}</Notice>}
      </Show>
      <Show when={!store.live()}>
        <Notice title="No connection to the server">This is the last known state.</Notice>
      </Show>
      <p class="hint">{explain(props.cover)}</p>
      <div class="button-row">
        <For each={props.cover.motor ? ['Openings', 'Closings'] : ['History']}>
          {(word, index) => (
            <LinkButton href={`/history?relay=${props.cover.relayIds[index()]}`} icon={History}>
              {word}
            </LinkButton>
          )}
        </For>
        <Show when={store.may('ADMIN')}>
          <LinkButton href={`${LIST}/${props.cover.id}`} icon={Settings2}>
            Settings
          </LinkButton>
          <MakeLinkButton for={{ cover: props.cover.id }} />
        </Show>
      </div>
    </>
  );
}

function PositionSlider(props: { cover: Cover; control: CoverControl }): JSX.Element {
  const store = useLiveStore();
  // From the first touch until the server has answered, so that a moving blind does not pull it from the finger.
  const [held, setHeld] = createSignal<number>();
  const wanted = (): number | null => held() ?? props.cover.target;
  const shown = (): number | null => wanted() ?? props.cover.position;
  const release = async (position: number): Promise<void> => {
    await props.control.move(position);
    if (held() === position) setHeld(undefined);
  };
  return (
    <Field label={wanted() === null ? 'Position' : `Position: go to ${wanted()}% open`}>
      {(attributes) => (
        <div class="cover-slider" classList={{ unset: shown() === null }}>
          <span aria-hidden="true">Closed</span>
          <input
            {...attributes}
            type="range"
            min={CLOSED}
            max={OPEN}
            value={shown() ?? OPEN / 2}
            aria-valuetext={shown() === null ? 'Unknown' : `${shown()}% open`}
            disabled={!store.live()}
            onInput={(event) => setHeld(event.currentTarget.valueAsNumber)}
            onChange={(event) => release(event.currentTarget.valueAsNumber)}
          />
          <span aria-hidden="true">Open</span>
        </div>
      )}
    </Field>
  );
}

function explain({ motor, door, position, reachable }: Cover): string {
  if (!reachable) return 'A board that it needs does not answer, so it cannot be moved now.';
  if (door) {
    return `Its contact tells only whether it is closed. After a press it gets ${formatDuration(door.travelSeconds)} to travel, and is not pressed again meanwhile.`;
  }
  if (position === null || !motor) {
    return 'Its position is known again once it has opened or closed fully. If you choose a position now, it first goes to one end.';
  }
  return `The position is an estimate from its travel times: ${formatDuration(motor.openSeconds)} to open, ${formatDuration(motor.closeSeconds)} to close. Opening or closing it fully corrects the estimate.`;
}
