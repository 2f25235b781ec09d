import { MAX_ORDERED_GROUPS } from '../../domain/groups.ts';
import { builder } from './builder.ts';
import { ALL_RELAYS } from './cost.ts';
import { answer, FOR_ADMINS, resultUnion, SAVE_FAILURES } from './results.ts';

const OrderedGroupsType = builder.objectRef<{ groups: string[] }>('OrderedGroups').implement({
  description: 'The order was stored.',
  fields: (t) => ({
    groups: t.exposeStringList('groups', { cost: ALL_RELAYS, description: 'What the query `groups` now answers.' }),
  }),
});

const OrderGroupsResult = resultUnion(
  'OrderGroupsResult',
  OrderedGroupsType,
  SAVE_FAILURES,
  'The groups in their new order, or why it was refused.',
);

builder.queryField('groups', (t) =>
  t.stringList({
    authScopes: { role: 'VIEWER' },
    cost: ALL_RELAYS,
    description:
      'The groups of the relays, inputs and sensors that you may see, in the order in which the app shows them. ' +
      'Names that differ only in capitals are one group.',
    resolve: (_, __, { view }) => view.groups(),
  }),
);

builder.mutationField('orderGroups', (t) =>
  t.field({
    type: OrderGroupsResult,
    ...FOR_ADMINS,
    description: 'Puts the groups in order. Those that are left out follow, in the order of their relays.',
    args: {
      names: t.arg.stringList({
        required: true,
        description: `At most ${MAX_ORDERED_GROUPS}. A name that no relay has yet keeps its place until one does.`,
      }),
    },
    resolve: (_, { names }, { control, view, caller }) =>
      answer(control.orderGroups(names, caller), () => ({ groups: view.groups() })),
  }),
);
