import { type InvalidInput, ok, type Result } from './failures.ts';
import { parseGroup } from './groups.ts';
import { applyPatch, type Patch } from './patch.ts';
import type { InputKind, InputSettings } from './relay.ts';
import type { SwitchState } from './states.ts';
import { versionOf } from './version.ts';

export type InputEdit = Patch<InputSettings & { readonly label: string }>;

export const DEFAULT_INPUT_SETTINGS: InputSettings = {
  kind: 'SWITCH',
  inverted: false,
  hidden: false,
  group: null,
  deviceClass: null,
};

export const STATE_WORDS: Record<InputKind, Record<SwitchState, string>> = {
  SWITCH: { ON: 'on', OFF: 'off' },
  BUTTON: { ON: 'pressed', OFF: 'released' },
  CONTACT: { ON: 'closed', OFF: 'open' },
};

export function inputVersion({ label, settings }: { label: string; settings: InputSettings }): string {
  return versionOf({ label, settings });
}

export function patchInputSettings(before: InputSettings, edit: InputEdit): Result<InputSettings, InvalidInput> {
  const settings = applyPatch(before, edit, DEFAULT_INPUT_SETTINGS);
  const group = parseGroup(settings.group);
  return group.ok ? ok({ ...settings, group: group.value }) : group;
}
