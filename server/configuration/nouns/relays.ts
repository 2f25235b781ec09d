import { toRelayId } from '../../domain/ids.ts';
import type { RelaySettings } from '../../domain/relay.ts';
import { flag, number, oneOf, optional, relayId, section, state, text } from '../fields.ts';
import type { Noun } from '../noun.ts';

interface RelayItem extends RelaySettings {
  readonly id: string;
  readonly label: string | null;
}

export const relays: Noun<RelayItem> = {
  key: 'relays',
  name: 'relay',
  knownBy: 'id',
  schema: section({
    id: relayId,
    label: optional(text('a label')),
    icon: optional(text("an icon's name, such as pump")),
    group: optional(text("a group's name")),
    favourite: flag(false),
    hidden: flag(false),
    protected: flag(false),
    inverted: flag(false),
    restore: flag(false),
    max_on_seconds: optional(number),
    rest_seconds: optional(number),
    pulse_seconds: optional(number),
    home_assistant_type: optional(oneOf('light', 'valve', 'fan')),
    litres_per_minute: optional(number),
    watts: optional(number),
    proof: optional(
      section({
        shows: section({
          id: text("an input's or a sensor's id, such as main:in1"),
          above: optional(number),
          below: optional(number),
          state: optional(state, 'on'),
          held_for_seconds: optional(number, 0),
        }),
        within_seconds: number,
        switch_off: flag(true),
      }),
    ),
  }),
  writes: ['control.saveRelay'],
  fullId: toRelayId,
  list: ({ control }) =>
    control.relays().map(({ id, channel, label, settings }) => ({
      id,
      label: label === `Relay ${channel}` ? null : label,
      ...settings,
    })),
  save: ({ control }, { id, ...edit }, _, caller) => control.configureRelay(id, edit, caller),
  uses: ({ proof }) => (proof ? [proof.shows.id] : []),
  obstacle: ({ control }, item, id = '') => {
    const { timer, settings } = control.relay(id) ?? {};
    if (timer && Boolean(item?.inverted) !== settings?.inverted) {
      return 'It cannot be inverted, or put back, while its timer runs.';
    }
    return timer?.endState === 'ON' && item?.pulseSeconds
      ? 'It cannot become a push button during a power cycle.'
      : null;
  },
};
