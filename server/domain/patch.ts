/** A field left out stays as it is, and `null` resets it. */
export type Patch<Settings> = { readonly [Key in keyof Settings]?: Settings[Key] | null | undefined };

/** It takes only the keys of `defaults`, and checks no value. */
export function applyPatch<Settings extends object>(
  before: Settings,
  patch: Patch<NoInfer<Settings>>,
  defaults: Settings,
): Settings {
  const keys = Object.keys(defaults) as (keyof Settings)[];
  const entries = keys.map((key) => [key, patch[key] === undefined ? before[key] : (patch[key] ?? defaults[key])]);
  return Object.fromEntries(entries) as Settings;
}
