import type { Press } from '../../domain/press.ts';
import { type ButtonPress, DOUBLE_PRESS_GAP_MS, LONG_PRESS_MS } from '../../domain/press.ts';
import { builder, enumOf } from './builder.ts';

const BUTTON_PRESS = 'One way of pressing one button.';
const ID = 'An input of the kind BUTTON.';
const PRESS = 'How it is pressed.';

export const PressType = enumOf<Press>(
  'Press',
  'How a button is pressed. A button waits no longer than its enabled rules need to tell these apart.',
  {
    SHORT:
      'A tap. It fires as the button goes down; on release, if a rule uses LONG; and once no second press has ' +
      'come, if a rule uses DOUBLE. Unless a rule uses LONG, a long press counts as one too.',
    LONG: `Held for ${LONG_PRESS_MS / 1000} s. It fires then, without waiting for the release.`,
    DOUBLE: `Pressed again within ${DOUBLE_PRESS_GAP_MS / 1000} s of a tap.`,
  },
);

export const ButtonPressType = builder.objectRef<ButtonPress>('ButtonPress').implement({
  description: BUTTON_PRESS,
  fields: (t) => ({
    id: t.exposeID('id', { description: ID }),
    press: t.expose('press', { type: PressType, description: PRESS }),
  }),
});

export const PressInput = builder.inputType('PressInput', {
  description: BUTTON_PRESS,
  fields: (t) => ({
    id: t.id({ required: true, description: ID }),
    press: t.field({ type: PressType, required: true, description: PRESS }),
  }),
});
