import { createEffect, createSignal, on, onCleanup } from 'solid-js';
import { useConnection } from '../../api/connection.ts';
import { MeasureCoverDocument, StopCoverDocument, UpdateCoverDocument } from '../../api/generated/graphql.ts';
import { useLiveStore } from '../../api/live-store.ts';
import { type Failure, mutate, type Verdict } from '../../api/mutations.ts';
import { type Cover, isMoving } from './describe.ts';

/** The first run only brings the blind to an end. The other two are timed. */
export const RUNS = ['CLOSE', 'OPEN', 'CLOSE'] as const;

const INTERRUPTED = 'It stopped before you tapped, so its time is not known. Start again.';

type Motor = NonNullable<Cover['motor']>;

/** The server times each run by its relay, so a slow connection adds only the way of the last tap. */
export interface Measuring {
  /** How long each finished run took. */
  seconds(): readonly number[];
  /** By the server's clock, while a run is under way. */
  startedAt(): number | undefined;
  busy(): boolean;
  failure(): string | undefined;
  start(): Promise<boolean>;
  arrive(): Promise<boolean>;
  startOver(): Promise<boolean>;
  swapRelays(): Promise<boolean>;
  save(): Promise<boolean>;
}

export function createMeasuring(cover: Cover, motor: () => Motor): Measuring {
  const connection = useConnection();
  const store = useLiveStore();
  const { id } = cover;
  const [seconds, setSeconds] = createSignal<readonly number[]>([]);
  const [startedAt, setStartedAt] = createSignal<number>();
  const [busy, setBusy] = createSignal(false);
  const [failure, setFailure] = createSignal<string>();
  let mayRun = false;

  async function attempt(task: () => Promise<Verdict>): Promise<boolean> {
    if (busy()) return false;
    setBusy(true);
    setFailure(undefined);
    const answer = await task();
    setBusy(false);
    if (!answer.ok) setFailure(answer.failure.message);
    return answer.ok;
  }

  function forget(): void {
    setStartedAt(undefined);
    setSeconds([]);
  }

  async function stop(): Promise<{ ok: true; seconds: number | null } | { ok: false; failure: Failure }> {
    const outcome = await mutate(connection, StopCoverDocument, { id });
    // The motor runs on while the owner tries again, so a later tap would give a wrong time.
    if (!outcome.ok) setSeconds([]);
    if (!outcome.ok) return outcome;
    mayRun = false;
    setStartedAt(undefined);
    return { ok: true, seconds: outcome.value.lastRunSeconds };
  }

  const update = (changes: Partial<Motor>): Promise<Verdict> =>
    mutate(connection, UpdateCoverDocument, {
      id,
      input: { name: cover.name, motor: { ...motor(), ...changes } },
      ifVersion: cover.version,
    });

  createEffect(
    on(
      () => isMoving(cover),
      (moving) => {
        if (moving || busy() || startedAt() === undefined) return;
        forget();
        setFailure(INTERRUPTED);
      },
    ),
  );
  onCleanup(() => {
    if (mayRun) void mutate(connection, StopCoverDocument, { id });
  });

  return {
    seconds,
    startedAt,
    busy,
    failure,
    start: () =>
      attempt(async () => {
        mayRun = true;
        const direction = RUNS[seconds().length] ?? 'CLOSE';
        const outcome = await mutate(connection, MeasureCoverDocument, { id, direction });
        if (outcome.ok) setStartedAt(store.now());
        return outcome;
      }),
    arrive: () =>
      attempt(async () => {
        const before = seconds();
        const stopped = await stop();
        if (!stopped.ok) return stopped;
        if (stopped.seconds === null && before.length > 0) {
          forget();
          return { ok: false, failure: { message: 'Its board did not answer for a moment. Start again.' } };
        }
        setSeconds([...before, stopped.seconds ?? 0]);
        return stopped;
      }),
    startOver: () =>
      attempt(async () => {
        setSeconds([]);
        return mayRun ? stop() : { ok: true };
      }),
    swapRelays: () =>
      attempt(async () => {
        const stopped = await stop();
        setSeconds([]);
        const { openRelayId, closeRelayId } = motor();
        return stopped.ok ? update({ openRelayId: closeRelayId, closeRelayId: openRelayId }) : stopped;
      }),
    save: () =>
      attempt(() => {
        const [, openSeconds = 0, closeSeconds = 0] = seconds();
        return update({ openSeconds, closeSeconds });
      }),
  };
}
