import { maySeeProofs } from '../../auth/policy.ts';
import { toRelayId } from '../../domain/ids.ts';
import type { RelaySettings } from '../../domain/relay.ts';
import { relayVersion } from '../../domain/relay-settings.ts';
import { builder, enumOf } from './builder.ts';
import { ProofInput, ProofType } from './proof.ts';
import { RelayType } from './refs.ts';
import { answer, FOR_ADMINS, resultUnion, SAVE_FAILURES } from './results.ts';
import { IF_VERSION, VERSION } from './version.ts';

const MEANINGS: Record<keyof RelaySettings, string> = {
  maxOnSeconds:
    'The longest that it stays on, whoever switched it. A timed run cannot ask for more. Each ON starts this time ' +
    'again, unless `restSeconds` is set.',
  pulseSeconds: 'With this it is a push button: each ON is a single pulse of this length, never repeated or restored.',
  restSeconds:
    'After going off it stays off this long, and an ON answers Resting. With this, `maxOnSeconds` counts from when ' +
    'it came on, and no further ON stretches that.',
  restore: 'Whether it returns to its last confirmed state after its board lost power. A timed run gets what was left.',
  protected: 'Whether the app asks before switching it. `setAllRelays` never touches it.',
  inverted:
    'Whether the load is on the normally closed contact, and so runs while the board has no power. That rules out ' +
    'interlocks, `pulseSeconds`, `maxOnSeconds` and `restSeconds`. It cannot be changed during a timer.',
  hidden: 'Whether the app leaves it out, as for a relay with nothing connected.',
  favourite: 'Whether the app shows it first on the first screen.',
  icon: 'The name of its icon in the app, such as `pump`.',
  group: 'The heading that the app shows it under, such as `Garden`.',
  homeAssistantType: 'What Home Assistant shows it as, in place of a switch. A push button stays a button there.',
  litresPerMinute: 'The flow while it is on, from which `usage` works out litres.',
  watts: 'The power while it is on, from which `usage` works out kWh.',
  proof: 'What shows that its load really runs. A push button and the relay of a cover cannot have one.',
};

const HomeAssistantType = enumOf<NonNullable<RelaySettings['homeAssistantType']>>(
  'HomeAssistantType',
  'A kind of entity in Home Assistant. The MQTT topics are the same for all.',
  {
    LIGHT: 'A light.',
    VALVE: 'A valve, which is open while the relay is on.',
    FAN: 'A fan.',
  },
);

export const RelaySettingsType = builder.objectRef<RelaySettings>('RelaySettings').implement({
  description: 'How a relay behaves and how it is shown.',
  fields: (t) => ({
    maxOnSeconds: t.exposeFloat('maxOnSeconds', { nullable: true, description: MEANINGS.maxOnSeconds }),
    pulseSeconds: t.exposeFloat('pulseSeconds', { nullable: true, description: MEANINGS.pulseSeconds }),
    restSeconds: t.exposeFloat('restSeconds', { nullable: true, description: MEANINGS.restSeconds }),
    restore: t.exposeBoolean('restore', { description: MEANINGS.restore }),
    protected: t.exposeBoolean('protected', { description: MEANINGS.protected }),
    inverted: t.exposeBoolean('inverted', { description: MEANINGS.inverted }),
    hidden: t.exposeBoolean('hidden', { description: MEANINGS.hidden }),
    favourite: t.exposeBoolean('favourite', { description: MEANINGS.favourite }),
    icon: t.exposeString('icon', { nullable: true, description: MEANINGS.icon }),
    litresPerMinute: t.exposeFloat('litresPerMinute', { nullable: true, description: MEANINGS.litresPerMinute }),
    watts: t.exposeFloat('watts', { nullable: true, description: MEANINGS.watts }),
    proof: t.field({
      type: ProofType,
      nullable: true,
      description: `${MEANINGS.proof} Null unless you may see inputs and sensors.`,
      resolve: ({ proof }, _, { identity }) => (maySeeProofs(identity) ? proof : null),
    }),
    group: t.exposeString('group', { nullable: true, description: MEANINGS.group }),
    homeAssistantType: t.expose('homeAssistantType', {
      type: HomeAssistantType,
      nullable: true,
      description: MEANINGS.homeAssistantType,
    }),
  }),
});

const RelaySettingsInput = builder.inputType('RelaySettingsInput', {
  description: 'The settings to change. One that is left out is kept, and null resets it.',
  fields: (t) => ({
    label: t.string({
      description: 'Its name, as for `setRelayLabel`. It is stored with the settings, or not at all.',
    }),
    maxOnSeconds: t.float({ description: MEANINGS.maxOnSeconds }),
    pulseSeconds: t.float({ description: MEANINGS.pulseSeconds }),
    restSeconds: t.float({ description: MEANINGS.restSeconds }),
    restore: t.boolean({ description: MEANINGS.restore }),
    protected: t.boolean({ description: MEANINGS.protected }),
    inverted: t.boolean({ description: MEANINGS.inverted }),
    hidden: t.boolean({ description: MEANINGS.hidden }),
    favourite: t.boolean({ description: MEANINGS.favourite }),
    icon: t.string({ description: MEANINGS.icon }),
    litresPerMinute: t.float({ description: MEANINGS.litresPerMinute }),
    watts: t.float({ description: MEANINGS.watts }),
    proof: t.field({ type: ProofInput, description: MEANINGS.proof }),
    group: t.string({ description: MEANINGS.group }),
    homeAssistantType: t.field({ type: HomeAssistantType, description: MEANINGS.homeAssistantType }),
  }),
});

builder.objectField(RelayType, 'version', (t) =>
  t.string({
    description: `Of its label and settings. ${VERSION}`,
    // A fingerprint could give a proof away.
    resolve: ({ label, settings }, _, { identity }) =>
      relayVersion({ label, settings: maySeeProofs(identity) ? settings : { ...settings, proof: null } }),
  }),
);

const ConfigureRelayResult = resultUnion(
  'ConfigureRelayResult',
  RelayType,
  ['InterlockConflict', 'EditConflict', ...SAVE_FAILURES],
  'The relay with its new settings, or why they were refused.',
);

builder.mutationField('configureRelay', (t) =>
  t.field({
    type: ConfigureRelayResult,
    ...FOR_ADMINS,
    description: "Changes a relay's settings. A new `maxOnSeconds` applies at once, and a new push button is released.",
    args: {
      id: t.arg.id({ required: true, description: 'The relay.' }),
      input: t.arg({ type: RelaySettingsInput, required: true, description: 'What to change.' }),
      ifVersion: t.arg.string(IF_VERSION),
    },
    resolve: (_, { id, input, ifVersion }, { control, caller }) =>
      answer(control.configureRelay(toRelayId(id), input, caller, ifVersion)),
  }),
);
