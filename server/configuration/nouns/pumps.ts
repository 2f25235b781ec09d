import { toRelayId } from '../../domain/ids.ts';
import type { PumpDraft } from '../../domain/pump.ts';
import { list, NAMED, number, optional, relayId, section } from '../fields.ts';
import type { Noun } from '../noun.ts';

export const pumps: Noun<PumpDraft> = {
  key: 'pumps',
  name: 'pump',
  knownBy: 'name',
  schema: section({
    ...NAMED,
    relay_id: relayId,
    zone_ids: list(relayId),
    start_after_seconds: optional(number, 1),
    stop_before_seconds: optional(number, 1),
  }),
  writes: ['control.savePump', 'control.deletePump'],
  list: ({ control }) => control.pumps(),
  save: ({ control }, item, existing, caller) => {
    const draft = { ...item, relayId: toRelayId(item.relayId), zoneIds: item.zoneIds.map(toRelayId) };
    return control.savePump(existing?.id ?? null, draft, caller);
  },
  remove: ({ control }, id, caller) => control.deletePump(id, caller),
  uses: (pump) => [pump.relayId, ...pump.zoneIds],
  obstacle: ({ control }, item) => {
    const relay = item && control.relay(toRelayId(item.relayId));
    return relay?.timer?.endState === 'ON' ? `${relay.label} is in a power cycle. Wait for its end.` : null;
  },
};
