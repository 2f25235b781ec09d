import { createSignal, type JSX, onCleanup } from 'solid-js';
import type { ChannelFragment } from '../../api/generated/graphql.ts';
import type { Verdict } from '../../api/mutations.ts';
import type { Remote } from '../../api/operations.ts';
import { useServerCalendar } from '../../api/server-calendar.ts';
import { Button } from '../../ui/button.tsx';
import { formatCount } from '../../ui/format.ts';
import { Row } from '../../ui/list.tsx';
import { CHANNEL_KINDS } from './kinds.ts';

const REFRESH_MS = 5000;

/** Deliveries go on while the screen is open. */
export function keepFresh<Data>(remote: Remote<Data>): Remote<Data> {
  const timer = setInterval(() => document.hidden || remote.refetch(), REFRESH_MS);
  onCleanup(() => clearInterval(timer));
  return remote;
}

interface ChannelRowProps {
  channel: ChannelFragment;
  href?: string;
  onTest: () => Promise<Verdict>;
}

export function ChannelRow(props: ChannelRowProps): JSX.Element {
  const { moment } = useServerCalendar();
  const [testing, setTesting] = createSignal(false);
  // It is shown until the channel has newer news.
  const [tested, setTested] = createSignal<{ error: string | null; before: string | null }>();

  async function test(): Promise<void> {
    setTested(undefined);
    setTesting(true);
    const outcome = await props.onTest();
    setTesting(false);
    setTested({ error: outcome.ok ? null : outcome.failure.message, before: props.channel.lastDeliveredAt });
  }

  const error = (): string | null | undefined =>
    props.channel.lastError ?? (tested()?.before === props.channel.lastDeliveredAt ? tested()?.error : null);
  const status = (): string => {
    const { lastDeliveredAt, waiting } = props.channel;
    const last = lastDeliveredAt ? `Last delivered ${moment(lastDeliveredAt)}` : 'Nothing delivered yet';
    const sent = tested() && !tested()?.error && !error() ? 'Test sent' : null;
    return [sent, last, waiting > 0 && `${formatCount(waiting, 'message')} waiting`].filter(Boolean).join(' · ');
  };
  return (
    <Row
      icon={CHANNEL_KINDS[props.channel.kind].icon}
      title={props.channel.name}
      href={props.href}
      detail={
        <>
          <div>
            {CHANNEL_KINDS[props.channel.kind].label} · {props.channel.holder ?? props.channel.host}
          </div>
          <div aria-live={tested() || testing() ? 'polite' : 'off'}>{status()}</div>
        </>
      }
      problem={error()}
      trailing={
        <Button label={`Test ${props.channel.name}`} busy={testing()} onClick={test}>
          Test
        </Button>
      }
    />
  );
}
