import { type LoadedSettings, loadSettings } from '../config/load.ts';
import type { Settings } from '../config/settings.ts';
import type { Flags } from './arguments.ts';
import type { SETTINGS_OPTIONS } from './settings-options.ts';

export function serverSettings({ config, ...flags }: Flags<typeof SETTINGS_OPTIONS>): LoadedSettings {
  return loadSettings({ configPath: config, flags, env: process.env, cwd: process.cwd() });
}

/** The settings of the server on this machine, for a command that needs its database but not its boards. */
export function localSettings(configPath: string | undefined): Settings {
  return loadSettings({ configPath, env: process.env, cwd: process.cwd() }).settings;
}
