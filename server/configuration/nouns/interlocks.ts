import { toRelayId } from '../../domain/ids.ts';
import type { InterlockDraft } from '../../domain/interlock.ts';
import { list, NAMED, number, oneOf, optional, relayId, section } from '../fields.ts';
import type { Noun } from '../noun.ts';

export const interlocks: Noun<InterlockDraft> = {
  key: 'interlocks',
  name: 'interlock',
  knownBy: 'name',
  schema: section({
    ...NAMED,
    relay_ids: list(relayId),
    mode: optional(oneOf('refuse', 'switch_over'), 'refuse'),
    dead_time_seconds: optional(number, 0),
  }),
  writes: ['control.saveInterlock', 'control.deleteInterlock'],
  list: ({ control }) => control.interlocks(),
  save: ({ control }, item, existing, caller) =>
    control.saveInterlock(existing?.id ?? null, { ...item, relayIds: item.relayIds.map(toRelayId) }, caller),
  remove: ({ control }, id, caller) => control.deleteInterlock(id, caller),
  uses: ({ relayIds }) => relayIds,
  obstacle: ({ control }, item) => {
    const relays = [...new Set(item?.relayIds.map(toRelayId))].flatMap((id) => control.relay(id) ?? []);
    // One that is inverted now will not be by then, and so will read the other way round.
    const on = relays.filter(({ state, timer, settings }) => timer || state === (settings.inverted ? 'OFF' : 'ON'));
    if (on.length < 2) return null;
    return `${on.map(({ label }) => label).join(' and ')} are on. Switch all but one of them off first.`;
  },
};
