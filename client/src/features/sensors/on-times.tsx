import { createEffect, createMemo, type JSX, on } from 'solid-js';
import { TimelineDocument, UsageDocument } from '../../api/generated/graphql.ts';
import { useLiveStore } from '../../api/live-store.ts';
import { createQuery } from '../../api/operations.ts';
import { addDays } from '../../ui/calendar.ts';
import { type DaySpans, describeSeconds, describeTotal, type Span, spansOfDay, toSpans } from '../history/day-spans.ts';
import { createRefresher } from '../history/refresher.ts';
import type { Period, TimeRange } from './periods.ts';

/** `from` and `to` are shares of the chart's width, and `height` is one of the strip's. */
interface Bar extends Span {
  height: number;
}

export interface OnTimes {
  bars(): readonly Bar[];
  summary(): string | undefined;
}

const HEIGHTS = { ON: 1, UNKNOWN: 0.5, OFF: 0.1 };

/** Each run of a relay. In a year they would be too many to see, so there it is each day's time on. */
export function createOnTimes(relayId: string, period: Period, range: () => TimeRange): OnTimes {
  return period === 'year' ? createDailyTotals(relayId, range) : createRuns(relayId, range);
}

function createRuns(relayId: string, range: () => TimeRange): OnTimes {
  const store = useLiveStore();
  const remote = createQuery(TimelineDocument, () => ({ relayId, since: new Date(range().since).toISOString() }));
  createEffect(on(() => store.relay(relayId)?.revision, createRefresher(remote), { defer: true }));
  const part = createMemo((): DaySpans | undefined => {
    const spans = remote.data()?.timeline?.spans;
    return spans && spansOfDay(toSpans(spans), range().since, range().until);
  });
  return {
    bars: () => part()?.spans.map((span) => ({ ...span, height: HEIGHTS[span.state] })) ?? [],
    summary: () => {
      const known = part();
      return remote.error() ?? (known && `${describeTotal(known)}.`);
    },
  };
}

function createDailyTotals(relayId: string, range: () => TimeRange): OnTimes {
  const { calendar } = useLiveStore();
  const remote = createQuery(UsageDocument, () => ({
    relayId,
    by: 'DAY' as const,
    since: new Date(range().since).toISOString(),
    until: new Date(range().until).toISOString(),
  }));
  const share = (at: number): number =>
    Math.min(1, Math.max(0, (at - range().since) / (range().until - range().since)));
  const most = createMemo(() => Math.max(0, ...(remote.data()?.usage.map(({ onSeconds }) => onSeconds) ?? [])));
  const bars = createMemo(() =>
    (remote.data()?.usage ?? []).map(({ from, onSeconds, unknownSeconds }): Bar => {
      const start = Date.parse(from);
      const end = calendar().startOf(addDays(calendar().dayOf(start), 1));
      const state = onSeconds > 0 ? 'ON' : unknownSeconds > 0 ? 'UNKNOWN' : 'OFF';
      const height = state === 'ON' ? Math.max(HEIGHTS.OFF, onSeconds / most()) : HEIGHTS[state];
      return { from: share(start), to: share(end), state, height };
    }),
  );
  const total = (): string =>
    most() > 0 ? `A bar for each day. The tallest is ${describeSeconds(most())}.` : 'Not seen on.';
  return { bars, summary: () => remote.error() ?? (remote.data() && total()) };
}

export function OnTimesStrip(props: { times: OnTimes }): JSX.Element {
  const path = (wanted: Span['state']): string =>
    props.times
      .bars()
      .filter(({ state }) => state === wanted)
      .map(({ from, to, height }) => `M${from * 100},100V${100 - height * 100}H${to * 100}V100Z`)
      .join('');
  return (
    <svg class="on-times" viewBox="0 0 100 100" preserveAspectRatio="none" aria-hidden="true">
      <path class="on-times-off" d={path('OFF')} />
      <path class="on-times-unknown" d={path('UNKNOWN')} />
      <path class="on-times-on" d={path('ON')} />
    </svg>
  );
}
