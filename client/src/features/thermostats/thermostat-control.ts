import { createSignal, onCleanup } from 'solid-js';
import { useConnection } from '../../api/connection.ts';
import { SetThermostatDocument } from '../../api/generated/graphql.ts';
import { useLiveStore } from '../../api/live-store.ts';
import { mutate } from '../../api/mutations.ts';
import { useConfirm } from '../../ui/confirm.tsx';
import { listen } from '../../ui/listen.ts';
import { measureOf, steppedTarget, type Thermostat } from './describe.ts';

/** Several taps make one change, so that the relay and the history see only the last. */
const TAPS_PAUSE_MS = 600;

/** The commands for one thermostat, and why the latest failed. It never touches its state: only the server does. */
export interface ThermostatControl {
  /** A target that the server has not confirmed yet. */
  pendingTarget(): number | undefined;
  isTurning(): boolean;
  failure(): string | undefined;
  dismiss(): void;
  step(direction: 1 | -1): void;
  turn(enabled: boolean): Promise<void>;
}

export function createThermostatControl(thermostat: () => Thermostat | undefined): ThermostatControl {
  const connection = useConnection();
  const store = useLiveStore();
  const confirm = useConfirm();
  const [pending, setPending] = createSignal<{ id: string; target: number }>();
  const [isTurning, setTurning] = createSignal(false);
  const [failure, setFailure] = createSignal<string>();
  let timer: ReturnType<typeof setTimeout> | undefined;

  async function sendTarget(): Promise<void> {
    const change = pending();
    if (timer === undefined || !change) return;
    clearTimeout(timer);
    timer = undefined;
    const outcome = await mutate(connection, SetThermostatDocument, change);
    if (pending() === change) setPending(undefined);
    if (!outcome.ok) setFailure(outcome.failure.message);
  }
  // A sheet that is closed, or a phone that is locked, right after a tap must not lose it.
  listen(document, 'visibilitychange', sendTarget);
  onCleanup(sendTarget);

  return {
    pendingTarget: () => pending()?.target,
    isTurning,
    failure,
    dismiss: () => setFailure(undefined),
    step(direction): void {
      const known = thermostat();
      if (!known || !store.live()) return;
      const target = steppedTarget(measureOf(known.sensor), pending()?.target ?? known.target, direction);
      setFailure(undefined);
      setPending({ id: known.id, target });
      clearTimeout(timer);
      timer = setTimeout(sendTarget, TAPS_PAUSE_MS);
    },
    async turn(enabled): Promise<void> {
      const known = thermostat();
      if (!known) return;
      const word = enabled ? 'on' : 'off';
      const question = {
        title: `Turn ${known.name} ${word}?`,
        action: `Turn ${word}`,
        message: 'Its relay is protected.',
      };
      if (store.relay(known.relayId)?.settings.protected && !(await confirm(question))) return;
      setFailure(undefined);
      setTurning(true);
      // It must not start for the old target.
      if (enabled) await sendTarget();
      const outcome = await mutate(connection, SetThermostatDocument, { id: known.id, enabled });
      setTurning(false);
      if (!outcome.ok) setFailure(outcome.failure.message);
      else if (!enabled && outcome.value.state !== 'OFF')
        setFailure(`It is turned off, but ${store.labelOf(known.relayId)} is not confirmed off.`);
    },
  };
}
