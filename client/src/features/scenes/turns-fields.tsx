import { type JSX, Show } from 'solid-js';
import { useLiveStore } from '../../api/live-store.ts';
import { DurationField } from '../../ui/duration-field.tsx';
import { RUN_PRESETS } from '../automation/action-fields.tsx';
import { ownedRelays, RelaysField } from '../relays/relay-fields.tsx';
import type { Turns } from './scene-draft.ts';

export function TurnsFields(props: {
  value: Turns;
  isWatering: boolean;
  onChange: (changes: Partial<Turns>) => void;
}): JSX.Element {
  const store = useLiveStore();
  return (
    <>
      <RelaysField
        label="Relays"
        name="steps"
        without={ownedRelays(store, props.value.relayIds)}
        hint={props.value.relayIds.map(store.labelOf).join(' → ') || 'Tap them in the order in which they should run.'}
        value={props.value.relayIds}
        onChange={(relayIds) => props.onChange({ relayIds })}
      />
      <DurationField
        label="Each is on for"
        name="forSeconds"
        required
        presets={RUN_PRESETS}
        value={props.value.eachSeconds}
        onChange={(eachSeconds) => props.onChange({ eachSeconds })}
      />
      <Show when={!props.isWatering}>
        <DurationField
          label="Pause in between"
          name="waitSeconds"
          unit="second"
          placeholder="None"
          value={props.value.pauseSeconds}
          onChange={(pauseSeconds) => props.onChange({ pauseSeconds })}
        />
      </Show>
    </>
  );
}
