import { Droplets, SkipForward, Square, X } from 'lucide';
import { createMemo, createSignal, For, type JSX, Show } from 'solid-js';
import { useConnection } from '../../api/connection.ts';
import {
  SkipZoneDocument,
  StopSceneDocument,
  StopWateringsDocument,
  WateringQueueDocument,
  type WateringQueueSubscription,
} from '../../api/generated/graphql.ts';
import { type Scene, useLiveStore } from '../../api/live-store.ts';
import { type Failure, mutate, type Verdict } from '../../api/mutations.ts';
import { createLive } from '../../api/operations.ts';
import { untilPassed } from '../../api/passing-failure.ts';
import { Button } from '../../ui/button.tsx';
import { formatCountdown } from '../../ui/format.ts';
import { Icon } from '../../ui/icon.tsx';
import { List, Row } from '../../ui/list.tsx';
import { createSettling } from '../automation/settling.ts';
import './watering.css';

type Run = NonNullable<WateringQueueSubscription['runningScenesChanged'][number]['run']>;
type Progress = NonNullable<Run['watering']>;
type Zone = Progress['zones'][number];
type Send = () => Promise<Verdict>;

/** One button's request, whose failure the card shows. */
interface Press {
  busy(): boolean;
  send(request: Send): Promise<void>;
}

/** The waterings that run or wait, on the first screen. */
export default function WateringQueue(props: { onTouch: () => void }): JSX.Element {
  const connection = useConnection();
  const store = useLiveStore();
  const remote = createLive(WateringQueueDocument);
  const [latest, setLatest] = createSignal<Failure>();
  const failure = untilPassed(latest);
  const placeOf = (scene: Scene): number => store.runOf(scene)?.watering?.queuedAt ?? 0;
  const endOf = (scene: Scene): number => Date.parse(store.runOf(scene)?.endsAt ?? '');
  const scenes = createMemo(() =>
    store
      .scenes()
      .filter((scene) => store.runOf(scene)?.watering)
      .sort((a, b) => placeOf(a) - placeOf(b) || endOf(a) - endOf(b)),
  );
  const progressOf = ({ id }: Scene): Progress | undefined =>
    remote.data()?.runningScenesChanged.find((each) => each.id === id)?.run?.watering ?? undefined;

  function createPress(): Press {
    const [busy, setBusy] = createSignal(false);
    async function send(request: Send): Promise<void> {
      setLatest(undefined);
      setBusy(true);
      const outcome = await request();
      setBusy(false);
      if (!outcome.ok) setLatest(outcome.failure);
    }
    return { busy, send };
  }

  const stopAll = createPress();
  return (
    <section class="watering-queue" aria-label="Watering" onPointerDown={props.onTouch}>
      <header>
        <Icon of={Droplets} />
        <h2>Watering</h2>
        <Show when={store.may('OPERATOR')}>
          <Button
            icon={Square}
            busy={stopAll.busy()}
            disabled={!store.live()}
            onClick={() => stopAll.send(() => mutate(connection, StopWateringsDocument, {}))}
          >
            Stop all
          </Button>
        </Show>
      </header>
      <List>
        <For each={scenes()}>
          {(scene) => <WateringRow scene={scene} progress={progressOf(scene)} press={createPress()} />}
        </For>
      </List>
      <Show when={failure()}>
        <p class="problem" role="alert">
          {failure()}
        </p>
      </Show>
    </section>
  );
}

function WateringRow(props: { scene: Scene; progress: Progress | undefined; press: Press }): JSX.Element {
  const connection = useConnection();
  const store = useLiveStore();
  const { scene, press } = props;
  const run = createMemo(() => store.runOf(scene));
  const place = (): number | null => run()?.watering?.queuedAt ?? null;
  const zones = (): Zone[] => props.progress?.zones ?? [];
  // Of two that overlap for the pump, the first is all but over.
  const zone = (): Zone | undefined => zones().findLast(({ opened }) => opened) ?? zones()[0];
  const next = (): Zone | undefined => zones().find((each) => !each.opened && each !== zone());
  // A tap that was meant for the zone before must not skip this one.
  const settling = createSettling(() => `${place() === null} ${place() ?? zone()?.relayId}`);

  function describeZone({ relayId, opened, opensAt, closesAt, cyclesLeft }: Zone): string {
    const relay = store.relay(relayId);
    const name = store.labelOf(relayId);
    if (!relay || !store.isFresh(relay) || relay.state === 'UNKNOWN') return `${name} · no answer from its board`;
    if (!opened) return `${name} · opens in ${countdownTo(opensAt)}`;
    if (relay.state !== 'ON') return `${name} · off`;
    return `${name} · ${countdownTo(closesAt)} left${cyclesLeft > 1 ? `, then ${cyclesLeft - 1} more` : ''}`;
  }

  const when = (at: string): string => store.briefMoment(at).replace(/^today /, '');
  const countdownTo = (at: string): string => formatCountdown(Date.parse(at) - store.now());

  function status(): string {
    const [now, present] = [run(), zone()];
    if (!now || !store.live()) return place() ? 'Was queued' : 'Was running';
    if (now.stopping) return 'Stopping…';
    if (place()) return `Queued · ${when(now.startedAt)} to ${when(now.endsAt)}`;
    return present ? describeZone(present) : 'Running';
  }

  function outlook(): string {
    const after = next();
    if (after) return `Next: ${store.labelOf(after.relayId)}`;
    return zones().length === 1 ? 'Last zone' : '';
  }

  function ending(): string {
    const [endsAt, percent = 100] = [run()?.endsAt, props.progress?.budgetPercent];
    return [endsAt && `Ends ${when(endsAt)}`, percent !== 100 && `${percent}% budget`].filter(Boolean).join(' · ');
  }

  const disabled = (): boolean => !store.live() || settling() || Boolean(run()?.stopping);
  const skip = (relayId: string): Promise<void> =>
    press.send(() => mutate(connection, SkipZoneDocument, { sceneId: scene.id, relayId }));
  return (
    <Row
      title={scene.name}
      detail={
        <>
          <p>{status()}</p>
          <Show when={!place()}>
            <p>{store.live() ? outlook() : 'Not live'}</p>
            <p>{store.live() && ending()}</p>
          </Show>
        </>
      }
      trailing={
        <Show when={store.may('OPERATOR')}>
          <Show
            when={!place() && zone()}
            fallback={
              <Button
                icon={X}
                label={place() ? `Take ${scene.name} out of the queue` : `Stop ${scene.name} now`}
                busy={press.busy()}
                disabled={disabled()}
                onClick={() => press.send(() => mutate(connection, StopSceneDocument, { id: scene.id }))}
              />
            }
          >
            {(present) => (
              <Button
                icon={SkipForward}
                label={`Skip ${store.labelOf(present().relayId)}`}
                busy={press.busy()}
                disabled={disabled()}
                onClick={() => skip(present().relayId)}
              >
                Skip
              </Button>
            )}
          </Show>
        </Show>
      }
    />
  );
}
