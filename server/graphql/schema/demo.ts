import {
  fail,
  type InvalidInput,
  invalidInput,
  type NotFound,
  notFound,
  ok,
  type Result,
} from '../../domain/failures.ts';
import { toInputId } from '../../domain/ids.ts';
import type { ButtonPress } from '../../domain/press.ts';
import type { Input } from '../../domain/relay.ts';
import type { Context } from '../runtime/context.ts';
import { builder } from './builder.ts';
import { ONE_VALUE } from './cost.ts';
import { PressType } from './press.ts';
import { InputType } from './refs.ts';
import { answer, forbidden, resultUnion } from './results.ts';

const PressDemoButtonResult = resultUnion(
  'PressDemoButtonResult',
  InputType,
  ['NotFound', 'InvalidInput', 'Forbidden'],
  'The button once it is released, or why it was not pressed.',
);

async function pressButton(
  { id, press }: ButtonPress,
  { view, pressDemoButton }: Context,
): Promise<Result<Input, NotFound | InvalidInput>> {
  const input = view.input(id);
  if (!input) return fail(notFound('input', id));
  if (!pressDemoButton || input.boardId !== 'main' || input.settings.kind !== 'BUTTON') {
    return fail(invalidInput('id', "Only a button on the demo's simulated board can be pressed from here."));
  }
  if (!(await pressDemoButton(input.channel, press))) return fail(invalidInput('id', 'It is still being pressed.'));
  return ok(view.input(id) ?? input);
}

builder.mutationField('pressDemoButton', (t) =>
  t.field({
    type: PressDemoButtonResult,
    authScopes: { role: 'OPERATOR' },
    unauthorizedResolver: forbidden,
    cost: ONE_VALUE,
    description: 'In the demo, presses a button on the simulated board, which the server then reads like any other.',
    args: {
      id: t.arg.id({ required: true, description: 'The button.' }),
      press: t.arg({ type: PressType, required: true, description: 'How to press it.' }),
    },
    resolve: (_, { id, press }, context) => answer(pressButton({ id: toInputId(id), press }, context)),
  }),
);
