import type { App } from '../app.ts';
import { createAutomation } from '../automation/create-automation.ts';
import { BoardRegistry } from '../boards/board-registry.ts';
import { loadBoards } from '../boards/load-boards.ts';
import type { BoardDriver } from '../boards/ports.ts';
import type { Settings } from '../config/settings.ts';
import type { Installation } from '../configuration/ports.ts';
import { createControl } from '../control/create-control.ts';
import type { BoardPort } from '../control/ports.ts';
import { ok } from '../domain/failures.ts';
import { Covers } from '../equipment/covers/covers.ts';
import { Thermostats } from '../equipment/thermostats/thermostats.ts';
import { ModbusBoards } from '../modbus/boards.ts';
import { Sensors } from '../sensors/sensors.ts';
import { createSite } from '../site/site.ts';
import type { Store } from '../store/store.ts';
import { isRead } from '../store/worker/messages.ts';
import type { Clock } from '../util/clock.ts';
import { SILENT_LOG as log } from '../util/log.ts';
import { Signal } from '../util/signal.ts';

interface Parts {
  readonly settings: Settings;
  readonly store: Store;
  readonly auth: App['auth'];
  readonly clock: Clock;
}

const nothing = (): void => {};

/** Builds the real modules once more from what is stored, so that edits can be tried by the real rules. */
export async function rehearse<T>(parts: Parts, work: (copy: Installation) => Promise<T>): Promise<T> {
  const { settings, store, auth } = parts;
  // No timer of the copy ever fires.
  const clock: Clock = { now: () => parts.clock.now(), monotonic: () => parts.clock.monotonic(), after: () => nothing };
  const shared = { history: { record: nothing, lastSwitch: async () => null }, clock, log };
  const driver = unpluggedDriver(clock);

  const boardList = await loadBoards(settings.boards, { store: readOnly(store.boards), driver, log });
  const stored = { ...(await store.control.load()), relayStates: [] };
  const control = await createControl({
    boards: await driver.open(boardList.running, []),
    store: { ...readOnly(store.control), load: async () => stored },
    ...settings.relay,
    ...shared,
  });
  const boards = new BoardRegistry(boardList, { store: readOnly(store.boards), driver, control, ...shared });
  const sensors = await Sensors.load({ control, store: readOnly(store.sensors), ...settings.relay, ...shared });
  const site = await createSite({ settings, store: readOnly(store.site), ...shared });
  const covers = await Covers.load({ control, store: readOnly(store.covers), ...shared });
  const thermostats = await Thermostats.load({ control, sensors, store: readOnly(store.thermostats), ...shared });
  const automation = await createAutomation({
    site,
    store: readOnly(store.automation),
    control,
    covers,
    sensors,
    thermostats,
    powerCuts: { hasDropped: () => false, onReturn: () => () => {} },
    checkTarget: async () => true,
    notify: () => 'noChannel',
    auth: { tokens: auth.tokens, tokensChanged: new Signal(log) },
    ...shared,
  });
  return work({ site, boards, control, sensors, covers, thermostats, automation });
}

/** Every write succeeds, and does nothing. */
function readOnly<Methods extends object>(store: Methods): Methods {
  const methods = Object.entries(store).map(([name, method]) => [
    name,
    isRead(name) ? method : async () => ok(undefined),
  ]);
  return Object.fromEntries(methods);
}

/** Its boards have their real sizes, and no way to a wire. */
function unpluggedDriver(clock: Clock): BoardDriver {
  const modbus = new ModbusBoards({ clock, log });
  const unplug = ({ spec, health }: BoardPort): BoardPort => ({
    spec,
    health,
    readLagMs: 0,
    pausesMs: 0,
    hasWrittenSeveral: false,
    readBackWasLate: nothing,
    setHasButtons: nothing,
    start: nothing,
    takeTurn: nothing,
    stop: async () => {},
  });
  return {
    layoutOf: (board) => modbus.layoutOf(board),
    open: async (boards, running) => (await modbus.open(boards, running)).map(unplug),
  };
}
