import { Kind } from 'graphql';
import { historyReachOf } from '../../auth/policy.ts';
import { toRelayId } from '../../domain/ids.ts';
import { MAX_PERIODS, MAX_ROWS, type Period, type UsageRow } from '../../usage/usage.ts';
import { badArgument } from './bad-argument.ts';
import { builder, enumOf } from './builder.ts';
import { LOOKUP_WORK } from './cost.ts';

const PeriodType = enumOf<Period>('Period', 'What a row of usage covers, in the time zone of the server.', {
  DAY: 'From midnight to midnight, which is not 24 hours where the clocks change.',
  MONTH: 'A calendar month.',
});

const UsageType = builder.objectRef<UsageRow>('Usage').implement({
  description: 'How long one relay was on during one day or month. The present one counts until now.',
  extensions: { isPlainRow: true },
  fields: (t) => ({
    relayId: t.exposeID('relayId', { description: 'The relay, which may have been removed since.' }),
    from: t.expose('from', { type: 'DateTime', description: 'The start of the day or month.' }),
    onSeconds: t.exposeFloat('onSeconds', { description: 'How long it is known to have been on.' }),
    unknownSeconds: t.exposeFloat('unknownSeconds', {
      description: 'How long it may have been on or off: its board was lost or not set up, or the server was down.',
    }),
    starts: t.exposeInt('starts', { description: 'How often it came on. A run across midnight starts only once.' }),
    litres: t.exposeFloat('litres', {
      nullable: true,
      description: "`onSeconds` at the relay's present `litresPerMinute`. Null without one.",
    }),
    kilowattHours: t.exposeFloat('kilowattHours', {
      nullable: true,
      description: "`onSeconds` at the relay's present `watts`. Null without them.",
    }),
  }),
});

builder.queryField('usage', (t) =>
  t.field({
    type: [UsageType],
    authScopes: { role: 'VIEWER' },
    cost: {
      // A variable may turn out to be null.
      items: (_, { node }) =>
        node.arguments?.some(
          ({ name, value }) => name.value === 'relayId' && [Kind.STRING, Kind.INT].includes(value.kind),
        )
          ? MAX_PERIODS
          : MAX_ROWS,
      work: LOOKUP_WORK,
    },
    description:
      'A row for each relay and each day or month, by relay and then oldest first. A relay that is gone is listed if it ' +
      `was on in that time. At most ${MAX_PERIODS} days or months, and ${MAX_ROWS} rows.`,
    args: {
      since: t.arg({ type: 'DateTime', required: true, description: 'A moment in the first day or month.' }),
      until: t.arg({ type: 'DateTime', description: 'Days or months that begin then or later are left out.' }),
      by: t.arg({ type: PeriodType, required: true, description: 'What one row covers.' }),
      relayId: t.arg.id({ description: 'Only this relay.' }),
    },
    resolve: async (_, { relayId = null, ...request }, { usage, identity }) => {
      const only = relayId === null ? null : toRelayId(relayId);
      const report = await usage.report({ ...request, relayId: only }, historyReachOf(identity));
      if (!report.ok) throw badArgument(report.failure.message);
      return report.value;
    },
  }),
);
