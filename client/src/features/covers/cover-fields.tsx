import { type JSX, Show } from 'solid-js';
import { DurationField } from '../../ui/duration-field.tsx';
import { ToggleField } from '../../ui/fields.tsx';
import { formatDuration } from '../../ui/format.ts';
import { Notice } from '../../ui/notice.tsx';
import { FreeRelayField } from '../relays/relay-fields.tsx';
import { ContactField } from './contact-field.tsx';
import type { CoverDraft } from './cover-draft.ts';
import type { Cover } from './describe.ts';

interface FieldsProps {
  saved: Cover | undefined;
  draft: CoverDraft;
  onChange: (changes: Partial<CoverDraft>) => void;
}

export function BlindFields(props: FieldsProps): JSX.Element {
  return (
    <>
      <FreeRelayField
        label="Relay that opens it"
        name="motor.openRelayId"
        ownerId={props.saved?.id}
        value={props.draft.openRelayId}
        onChange={(openRelayId) => props.onChange({ openRelayId })}
      />
      <FreeRelayField
        label="Relay that closes it"
        name="motor.closeRelayId"
        ownerId={props.saved?.id}
        value={props.draft.closeRelayId}
        onChange={(closeRelayId) => props.onChange({ closeRelayId })}
      />
      <Show when={!props.saved}>
        <ToggleField
          label="Measure its travel times next"
          hint="You watch it open and close once, and tap when it arrives."
          value={props.draft.measuresNext}
          onChange={(measuresNext) => props.onChange({ measuresNext })}
        />
      </Show>
      <Show when={!props.draft.measuresNext}>
        <DurationField
          label="Time to open"
          name="motor.openSeconds"
          unit="second"
          required
          value={props.draft.openSeconds}
          onChange={(openSeconds) => props.onChange({ openSeconds })}
        />
        <DurationField
          label="Time to close"
          name="motor.closeSeconds"
          unit="second"
          required
          value={props.draft.closeSeconds}
          onChange={(closeSeconds) => props.onChange({ closeSeconds })}
        />
      </Show>
      <DurationField
        label="Rest before it turns round"
        name="motor.reverseSeconds"
        unit="second"
        required
        value={props.draft.reverseSeconds}
        onChange={(reverseSeconds) => props.onChange({ reverseSeconds })}
      />
      <Notice>
        The motor must stop by itself at each end, since it is run a little past them. Wire it so that it cannot get
        both directions at once.
      </Notice>
    </>
  );
}

export function DoorFields(props: FieldsProps): JSX.Element {
  const lastRun = props.saved?.lastRunSeconds;
  return (
    <>
      <FreeRelayField
        label="Relay that presses its button"
        name="door.buttonRelayId"
        ownerId={props.saved?.id}
        value={props.draft.buttonRelayId}
        onChange={(buttonRelayId) => props.onChange({ buttonRelayId })}
      />
      <ContactField
        doorName={props.draft.name}
        value={props.draft.closedInputId}
        onChange={(closedInputId) => props.onChange({ closedInputId })}
      />
      <DurationField
        label="Longest time to open or close"
        name="door.travelSeconds"
        hint={`${lastRun ? `It last took ${formatDuration(lastRun)} to close. ` : ''}Add a few seconds. If it needs longer than this, you are told of a problem.`}
        unit="second"
        required
        value={props.draft.travelSeconds}
        onChange={(travelSeconds) => props.onChange({ travelSeconds })}
      />
      <Notice>The door may move with nobody watching, so it needs its own light barrier or safety edge.</Notice>
    </>
  );
}
