import { historyReachOf } from '../../auth/policy.ts';
import { toRelayId } from '../../domain/ids.ts';
import { type Span, unknownBefore } from '../../domain/timeline.ts';
import { MAX_TIMELINE_EVENTS, readTimeline, type Timeline } from '../../domain/timeline-reader.ts';
import { builder } from './builder.ts';
import { RelayStateType } from './states.ts';

const SpanType = builder.objectRef<Span>('Span').implement({
  description: 'A stretch of time that a relay spent in one state.',
  fields: (t) => ({
    from: t.expose('from', { type: 'DateTime', description: 'Its start.' }),
    to: t.expose('to', { type: 'DateTime', description: 'Its end, which is the start of the next.' }),
    state: t.expose('state', {
      type: RelayStateType,
      description: 'UNKNOWN while the board was lost or the server was down, and before the history begins.',
    }),
  }),
});

const TimelineType = builder.objectRef<Timeline>('Timeline').implement({
  description: 'When a relay was on.',
  fields: (t) => ({
    spans: t.expose('spans', {
      type: [SpanType],
      cost: { items: MAX_TIMELINE_EVENTS },
      description: 'Oldest first, without a gap, up to the present.',
    }),
    truncated: t.exposeBoolean('truncated', {
      description: `Whether it begins as UNKNOWN because only the latest ${MAX_TIMELINE_EVENTS} switchings are read.`,
    }),
  }),
});

builder.queryField('timeline', (t) =>
  t.field({
    type: TimelineType,
    authScopes: { role: 'VIEWER' },
    cost: { items: 1, work: MAX_TIMELINE_EVENTS },
    nullable: true,
    description: 'When a relay was on, as the history tells it. Null if there is no relay with that id.',
    args: {
      relayId: t.arg.id({ required: true, description: 'The relay.' }),
      since: t.arg({ type: 'DateTime', required: true, description: 'Where to begin.' }),
    },
    resolve: async (_, { relayId, since }, { view, history, clock, identity }) => {
      const relay = view.relay(toRelayId(relayId));
      if (!relay) return null;
      const lastKnownState = history.lastState(relay.id) ?? relay.lastKnownState;
      const from = Math.max(since, historyReachOf(identity).since ?? since);
      const timeline = await readTimeline(history.page, { ...relay, lastKnownState }, from, clock.now());
      return from > since ? { ...timeline, spans: unknownBefore(timeline.spans, since, from) } : timeline;
    },
  }),
);
