import { toInputId } from '../../domain/ids.ts';
import { inputVersion } from '../../domain/input-settings.ts';
import type { ContactClass, InputKind, InputSettings } from '../../domain/relay.ts';
import { builder, enumOf } from './builder.ts';
import { InputType } from './refs.ts';
import { answer, FOR_ADMINS, resultUnion, SAVE_FAILURES } from './results.ts';
import { IF_VERSION, VERSION } from './version.ts';

const MEANINGS: Record<keyof InputSettings, string> = {
  kind: 'What is wired to it.',
  inverted:
    'Whether it is ON while the board reads it as inactive, as for a normally closed contact. Changing this fires no ' +
    'rule, and so is refused while it would make a guard hold for a relay that is on.',
  hidden: 'Whether the app and MQTT leave it out. Its rules go on working.',
  group: 'The heading that the app shows it under, such as `Garden`.',
  deviceClass: 'What a contact is on, for Home Assistant. Without it, that is an opening.',
};

const InputKindType = enumOf<InputKind>('InputKind', 'What is wired to an input.', {
  SWITCH: 'Something that stays on or off, such as a wall switch or a float switch.',
  BUTTON: 'A push button, which is ON while it is pressed. Its board is read up to 50 times a second.',
  CONTACT: 'On a door or a window. It is ON while that is closed.',
});

const ContactClassType = enumOf<ContactClass>(
  'ContactClass',
  "What a contact is on. These are Home Assistant's device classes.",
  {
    DOOR: 'A door.',
    GARAGE_DOOR: 'A garage door.',
    WINDOW: 'A window.',
  },
);

const InputSettingsType = builder.objectRef<InputSettings>('InputSettings').implement({
  description: 'How an input is read and how it is shown.',
  fields: (t) => ({
    kind: t.expose('kind', { type: InputKindType, description: MEANINGS.kind }),
    inverted: t.exposeBoolean('inverted', { description: MEANINGS.inverted }),
    hidden: t.exposeBoolean('hidden', { description: MEANINGS.hidden }),
    group: t.exposeString('group', { nullable: true, description: MEANINGS.group }),
    deviceClass: t.expose('deviceClass', { type: ContactClassType, nullable: true, description: MEANINGS.deviceClass }),
  }),
});

const InputSettingsInput = builder.inputType('InputSettingsInput', {
  description: 'The settings to change. One that is left out is kept, and null resets it.',
  fields: (t) => ({
    label: t.string({
      description: 'Its name, as for `setInputLabel`. It is stored with the settings, or not at all.',
    }),
    kind: t.field({ type: InputKindType, description: MEANINGS.kind }),
    inverted: t.boolean({ description: MEANINGS.inverted }),
    hidden: t.boolean({ description: MEANINGS.hidden }),
    group: t.string({ description: MEANINGS.group }),
    deviceClass: t.field({ type: ContactClassType, description: MEANINGS.deviceClass }),
  }),
});

builder.objectFields(InputType, (t) => ({
  settings: t.expose('settings', { type: InputSettingsType, description: 'How it is read and how it is shown.' }),
  version: t.string({ description: `Of its label and settings. ${VERSION}`, resolve: inputVersion }),
}));

const ConfigureInputResult = resultUnion(
  'ConfigureInputResult',
  InputType,
  ['EditConflict', ...SAVE_FAILURES],
  'The input with its new settings, or why they were refused.',
);

builder.mutationField('configureInput', (t) =>
  t.field({
    type: ConfigureInputResult,
    ...FOR_ADMINS,
    description: "Changes an input's settings.",
    args: {
      id: t.arg.id({ required: true, description: 'The input, such as `"garden:in2"`.' }),
      input: t.arg({ type: InputSettingsInput, required: true, description: 'What to change.' }),
      ifVersion: t.arg.string(IF_VERSION),
    },
    resolve: (_, { id, input, ifVersion }, { control, caller }) =>
      answer(control.configureInput(toInputId(id), input, caller, ifVersion)),
  }),
);
