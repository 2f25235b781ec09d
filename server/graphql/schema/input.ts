import { maySeeInputs } from '../../auth/policy.ts';
import { type BoardId, boardIdOf, toInputId } from '../../domain/ids.ts';
import type { Input } from '../../domain/relay.ts';
import { additions, anyOf, changedItems, changedList, type Items, type ListUpdate } from '../feeds.ts';
import type { Context } from '../runtime/context.ts';
import { builder } from './builder.ts';
import { type FieldCost, ONE_VALUE } from './cost.ts';
import { BoardType, InputType } from './refs.ts';
import { answer, FOR_ADMINS, resultUnion, SAVE_FAILURES } from './results.ts';
import { RelayStateType } from './states.ts';

const ALL_INPUTS: FieldCost = { items: ({ inputs }) => inputs.items };

InputType.implement({
  description: 'A digital input of a board, as for a wall switch or a float switch.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'The board and the channel, as in `main:in2`.' }),
    board: t.field({
      type: BoardType,
      description: 'The board that it is on.',
      resolve: (input, _, { view }) => view.boardOf(input),
    }),
    channel: t.exposeInt('channel', { description: "Its number among the board's inputs, from 1." }),
    label: t.exposeString('label', { description: 'Its name: `Input 2` until it is given one.' }),
    state: t.expose('state', {
      type: RelayStateType,
      description: 'ON while the input is active, or if it is inverted, while it is not.',
    }),
    minPressSeconds: t.exposeFloat('minPressSeconds', {
      nullable: true,
      description:
        'Set for a button whose bus is too slow to catch every quick tap: how long a press must last to be seen. ' +
        'It is measured, and so appears some seconds after the input has become a button.',
    }),
    changedAt: t.expose('changedAt', {
      type: 'DateTime',
      nullable: true,
      description: 'When it was last seen to change, if it has been.',
    }),
  }),
});

builder.queryField('inputs', (t) =>
  t.field({
    type: [InputType],
    authScopes: { role: 'VIEWER' },
    cost: ALL_INPUTS,
    description: 'The inputs, by board and channel. A token that is limited to some relays sees none.',
    args: { boardId: t.arg.id({ description: 'Only those of this board.' }) },
    resolve: (_, { boardId }, { view }) => view.inputs(boardId),
  }),
);

const SetInputLabelResult = resultUnion(
  'SetInputLabelResult',
  InputType,
  SAVE_FAILURES,
  'The renamed input, or why not.',
);

builder.mutationField('setInputLabel', (t) =>
  t.field({
    type: SetInputLabelResult,
    ...FOR_ADMINS,
    description: 'Renames an input.',
    args: {
      id: t.arg.id({ required: true, description: 'The input, such as `"garden:in2"`. `"in2"` means `"main:in2"`.' }),
      label: t.arg.string({ description: "As a relay's label. Null removes it." }),
    },
    resolve: (_, { id, label }, { control, caller }) =>
      answer(control.setInputLabel(toInputId(id), label ?? null, caller)),
  }),
);

const InputListUpdateType = builder.objectRef<ListUpdate<Input>>('InputListUpdate').implement({
  description: 'One message of `inputListChanged`.',
  fields: (t) => ({
    complete: t.exposeBoolean('complete', {
      description: 'If true, these replace all that you hold. If false, they are the ones that changed.',
    }),
    inputs: t.expose('items', { type: [InputType], cost: ALL_INPUTS, description: 'As they are now.' }),
  }),
});

function inputsFor({ view, identity }: Context, boardId?: BoardId | null): Items<Input> {
  return {
    all: () => view.inputs(boardId),
    one: (id) => view.input(id),
    includes: (id) => maySeeInputs(identity) && boardIdOf(id) === (boardId ?? boardIdOf(id)),
  };
}

builder.subscriptionFields((t) => ({
  inputsChanged: t.field({
    type: [InputType],
    authScopes: { role: 'VIEWER' },
    cost: ALL_INPUTS,
    description:
      'All inputs at first, then the ones that are new or changed. A reader that falls behind skips to the present.',
    args: { boardId: t.arg.id({ description: 'Only those of this board.' }) },
    subscribe: (_, { boardId }, context) => {
      const { inputChanged, boardsChanged } = context.control;
      const inputs = inputsFor(context, boardId);
      return changedItems(anyOf(inputChanged, additions(boardsChanged, inputs)), inputs);
    },
    resolve: (update) => update.read(),
  }),
  inputListChanged: t.field({
    type: InputListUpdateType,
    authScopes: { role: 'VIEWER' },
    cost: ONE_VALUE,
    description:
      'As `inputsChanged`, but it also tells of removals: all inputs come again when a board is added, changed or removed.',
    subscribe: (_, __, context) =>
      changedList(context.control.inputChanged, context.control.boardsChanged, inputsFor(context)),
    resolve: (update) => update.read(),
  }),
}));
