import { toInputId } from '../../domain/ids.ts';
import type { InputSettings } from '../../domain/relay.ts';
import { flag, oneOf, optional, section, text } from '../fields.ts';
import type { Noun } from '../noun.ts';

interface InputItem extends InputSettings {
  readonly id: string;
  readonly label: string | null;
}

export const inputs: Noun<InputItem> = {
  key: 'inputs',
  name: 'input',
  knownBy: 'id',
  schema: section({
    id: text("an input's id, such as main:in1"),
    label: optional(text('a label')),
    kind: optional(oneOf('switch', 'button', 'contact'), 'switch'),
    group: optional(text("a group's name")),
    hidden: flag(false),
    inverted: flag(false),
    device_class: optional(oneOf('door', 'garage_door', 'window')),
  }),
  writes: ['control.saveInput'],
  fullId: toInputId,
  list: ({ control }) =>
    control.inputs().map(({ id, channel, label, settings }) => ({
      id,
      label: label === `Input ${channel}` ? null : label,
      ...settings,
    })),
  save: ({ control }, { id, ...edit }, _, caller) => control.configureInput(id, edit, caller),
  obstacle: ({ control }, item, id = '') =>
    Boolean(item?.inverted) === control.input(id)?.settings.inverted ? null : control.inversionObstacle(id),
};
