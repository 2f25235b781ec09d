import type { Part } from '../util/part.ts';
import { watchAutomationSensors } from './kinds/automation-sensors.ts';
import { watchBreaches } from './kinds/breaches.ts';
import { watchChatter } from './kinds/chatter.ts';
import { watchFailedPumps } from './kinds/failed-pumps.ts';
import { watchFailedRuns } from './kinds/failed-runs.ts';
import { watchLostBoards } from './kinds/lost-boards.ts';
import { watchLostBroker } from './kinds/lost-broker.ts';
import { watchRelaysLeftOff } from './kinds/relays-left-off.ts';
import { watchStorage } from './kinds/storage.ts';
import { watchStuckCovers } from './kinds/stuck-covers.ts';
import { watchStuckRelays } from './kinds/stuck-relays.ts';
import { watchFailedThermostats, watchThermostatSensors } from './kinds/thermostats.ts';
import { watchUnusedBoards } from './kinds/unused-boards.ts';
import { watchWatchdogs } from './kinds/watchdogs.ts';
import type { WatcherParts } from './watcher.ts';

const KINDS = [
  watchLostBoards,
  watchUnusedBoards,
  watchStorage,
  watchStuckRelays,
  watchRelaysLeftOff,
  watchBreaches,
  watchStuckCovers,
  watchThermostatSensors,
  watchAutomationSensors,
  watchFailedThermostats,
  watchFailedRuns,
  watchFailedPumps,
  watchWatchdogs,
  watchChatter,
  watchLostBroker,
];

/** Raises and clears the problems of control, automation, the broker and the disk. It must listen before automation starts. */
export function watchProblems(parts: WatcherParts): Part {
  const watchers = KINDS.map((watch) => watch(parts));
  return {
    stop(): void {
      for (const watcher of watchers) watcher.stop();
    },
  };
}
