import type { LeftOutReason } from './all-relays.ts';
import { checkSeconds, describeDuration } from './durations.ts';
import { fail, type InvalidInput, invalidInput, ok, type Result } from './failures.ts';
import { parseGroup } from './groups.ts';
import { applyPatch, type Patch } from './patch.ts';
import { parseProof } from './proof.ts';
import type { RelaySettings } from './relay.ts';
import type { SwitchState } from './states.ts';
import { versionOf } from './version.ts';

export type RelaySettingsPatch = Patch<RelaySettings>;

/** What a relay's form saves in one go. */
export type RelayEdit = RelaySettingsPatch & { readonly label?: string | null | undefined };

export const DEFAULT_RELAY_SETTINGS: RelaySettings = {
  maxOnSeconds: null,
  pulseSeconds: null,
  restSeconds: null,
  restore: false,
  protected: false,
  inverted: false,
  hidden: false,
  favourite: false,
  icon: null,
  group: null,
  homeAssistantType: null,
  litresPerMinute: null,
  watts: null,
  proof: null,
};

const MAX_RATE = 1_000_000;
const RATE_NAMES = [
  ['litresPerMinute', 'The flow'],
  ['watts', 'The power'],
] as const;
const ICON_NAME = /^[a-z][a-z0-9-]{0,31}$/;

/** Whether All on or All off switches a relay with these settings. */
export function isCoveredByAll(settings: RelaySettings, state: SwitchState): boolean {
  return leftOutBySettings(settings, state) === null;
}

export function leftOutBySettings(settings: RelaySettings, state: SwitchState): LeftOutReason | null {
  if (state === 'ON' && settings.hidden) return 'HIDDEN';
  if (settings.protected) return 'PROTECTED';
  return state === 'ON' && settings.pulseSeconds !== null ? 'PUSH_BUTTON' : null;
}

export function relayVersion({ label, settings }: { label: string; settings: RelaySettings }): string {
  return versionOf({ label, settings });
}

export function patchSettings(before: RelaySettings, patch: RelaySettingsPatch): Result<RelaySettings, InvalidInput> {
  const typed = applyPatch(before, patch, DEFAULT_RELAY_SETTINGS);
  const group = parseGroup(typed.group);
  if (!group.ok) return group;
  const proof = typed.proof === null ? ok(null) : parseProof(typed.proof);
  if (!proof.ok) return proof;
  const settings: RelaySettings = {
    ...typed,
    group: group.value,
    // The same object while it is unchanged, so that another edit does not start its time again.
    proof: versionOf({ ...proof.value }) === versionOf({ ...before.proof }) ? before.proof : proof.value,
  };
  const problem = findProblem(settings, patch);
  return problem ? fail(problem) : ok(settings);
}

function findProblem(settings: RelaySettings, patch: RelaySettingsPatch): InvalidInput | null {
  for (const field of ['maxOnSeconds', 'pulseSeconds', 'restSeconds'] as const) {
    const seconds = settings[field];
    if (seconds === null) continue;
    const outOfRange = checkSeconds(seconds, field);
    if (outOfRange) return outOfRange;
    if (settings.inverted) {
      return invalidInput(
        patch.inverted ? 'inverted' : field,
        'An inverted relay comes on when the board loses power, so it cannot be a push button, or have a longest on-time or a rest.',
      );
    }
  }
  if ((settings.pulseSeconds ?? 0) > (settings.maxOnSeconds ?? Number.POSITIVE_INFINITY)) {
    const field = patch.pulseSeconds ? 'pulseSeconds' : 'maxOnSeconds';
    return invalidInput(field, 'A pulse cannot be longer than the longest on-time.');
  }
  if (settings.proof && settings.pulseSeconds !== null) {
    return invalidInput(
      patch.pulseSeconds ? 'pulseSeconds' : 'proof',
      'What a push button starts goes on after its pulse, so it cannot have a proof of effect.',
    );
  }
  for (const [field, name] of RATE_NAMES) {
    const rate = settings[field];
    if (rate !== null && !(rate > 0 && rate <= MAX_RATE)) {
      return invalidInput(field, `${name} must be more than 0 and at most ${MAX_RATE}, or else left empty.`);
    }
  }
  if (settings.icon !== null && !ICON_NAME.test(settings.icon)) {
    return invalidInput('icon', 'An icon is a name of at most 32 small letters, digits and dashes, such as "pump".');
  }
  return null;
}

/** Whether the relay of this name, with these settings, can be switched to `state` for this long. */
export function checkTimedChange(
  { name, settings }: { readonly name: string; readonly settings: RelaySettings },
  state: SwitchState,
  forSeconds: number,
): InvalidInput | null {
  const field = 'forSeconds';
  const { pulseSeconds, maxOnSeconds, restSeconds } = settings;
  const outOfRange = checkSeconds(forSeconds, field);
  if (outOfRange) return outOfRange;
  if (pulseSeconds !== null) {
    return invalidInput(field, `${name} is a push button: each press is one pulse, and takes no time of its own.`);
  }
  if (state === 'ON') {
    if (maxOnSeconds === null || forSeconds <= maxOnSeconds) return null;
    return invalidInput(field, `${name} may be on for at most ${describeDuration(maxOnSeconds * 1000)}.`);
  }
  if (maxOnSeconds !== null) return invalidInput(field, `${name} has a longest on-time, so it cannot be power-cycled.`);
  if (restSeconds === null || forSeconds >= restSeconds) return null;
  const rest = describeDuration(restSeconds * 1000);
  return invalidInput(field, `${name} rests for ${rest} after going off, so a power cycle cannot be shorter.`);
}
