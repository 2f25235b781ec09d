import type { RelayState } from '../../api/generated/graphql.ts';
import { formatDuration } from '../../ui/format.ts';

export interface Span {
  from: number;
  to: number;
  state: RelayState;
}

export interface DaySpans {
  /** With `from` and `to` as shares of the day, from 0 to 1. */
  spans: Span[];
  seconds: Record<RelayState, number>;
}

export function toSpans(sent: readonly { from: string; to: string; state: RelayState }[]): Span[] {
  return sent.map(({ from, to, state }) => ({ from: Date.parse(from), to: Date.parse(to), state }));
}

/** The part of a timeline that lies between two midnights, however far apart they are. */
export function spansOfDay(timeline: readonly Span[], start: number, end: number): DaySpans {
  const day: DaySpans = { spans: [], seconds: { ON: 0, OFF: 0, UNKNOWN: 0 } };
  const share = (at: number): number => (at - start) / (end - start);
  for (const span of timeline) {
    const [from, to] = [Math.max(span.from, start), Math.min(span.to, end)];
    if (to <= from) continue;
    day.spans.push({ from: share(from), to: share(to), state: span.state });
    day.seconds[span.state] += (to - from) / 1000;
  }
  return day;
}

/** How long the relay was on. A run that begins or ends out of sight may have been longer than what was seen of it. */
export function describeTotal({ spans, seconds: { ON, OFF, UNKNOWN } }: DaySpans): string {
  if (ON === 0) {
    if (OFF === 0) return 'Unknown';
    return UNKNOWN > 0 ? 'Not seen on' : 'Not on';
  }
  const isUnknown = (index: number): boolean => spans[index]?.state === 'UNKNOWN';
  const isCutOff = spans.some(({ state }, index) => state === 'ON' && (isUnknown(index - 1) || isUnknown(index + 1)));
  if (!isCutOff) return `On for ${describeSeconds(ON)}`;
  return ON < 1 ? 'On for an unknown time' : `On for at least ${describeSeconds(ON)}`;
}

/** Tenths of a second matter only for a pulse. */
export function describeSeconds(seconds: number): string {
  const step = seconds >= 3600 ? 60 : seconds >= 10 ? 1 : 0.1;
  return formatDuration(Math.max(1, Math.round(seconds / step)) * step);
}
