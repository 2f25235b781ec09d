import { createAlerts } from './alerts/alerts.ts';
import { type Auth, createAuth } from './auth/auth.ts';
import type { Automation } from './automation/automation.ts';
import { createAutomation } from './automation/create-automation.ts';
import { BoardFinder } from './boards/board-finder.ts';
import { BoardRegistry } from './boards/board-registry.ts';
import { loadBoards } from './boards/load-boards.ts';
import type { Settings } from './config/settings.ts';
import type { Control } from './control/control.ts';
import { createControl, type RunningControl } from './control/create-control.ts';
import type { PressDemoButton } from './domain/press.ts';
import { Covers } from './equipment/covers/covers.ts';
import { Thermostats } from './equipment/thermostats/thermostats.ts';
import { prepareApi } from './graphql/runtime/api.ts';
import { createHistory, type History } from './history/history.ts';
import { PowerCuts } from './history/power-cuts.ts';
import { Recorder } from './history/recorder.ts';
import type { AdminRoutes } from './http/admin-routes.ts';
import { createHistoryCsv } from './http/history-csv.ts';
import { createSamplesCsv } from './http/samples-csv.ts';
import { type Http, startHttp } from './http/server.ts';
import { createUsageCsv } from './http/usage-csv.ts';
import { createHttps } from './https/https.ts';
import type { CertificateMaker } from './https/ports.ts';
import { createMetrics } from './metrics/metrics.ts';
import { ModbusBoards } from './modbus/boards.ts';
import { BrokerStatus } from './mqtt/broker-status.ts';
import { ProblemList } from './problems/problem-list.ts';
import { watchProblems } from './problems/watch-problems.ts';
import { Proofs } from './proofs/proofs.ts';
import { Samples } from './sensors/samples.ts';
import { Sensors } from './sensors/sensors.ts';
import { createSite, type Site } from './site/site.ts';
import type { Store } from './store/store.ts';
import { watchTokenChanges } from './store/token-changes.ts';
import { checkTarget } from './system/check-target.ts';
import { systemClock } from './system/clock.ts';
import { FreezeWatch } from './system/freeze-watch.ts';
import { describeLaunch } from './system/launch.ts';
import { packagePath, version } from './system/package.ts';
import { createUsage } from './usage/usage.ts';
import { type Clock, within } from './util/clock.ts';
import type { Log } from './util/log.ts';
import { lazyPart, type Part, PartList } from './util/part.ts';

/** How long the start waits for the boards, so that the first answers hold real states. */
const FIRST_READING_MS = 300;
/** How long a stop lets commands go on as usual, before it refuses those that still wait. */
const WAITING_COMMANDS_MS = 2000;

export interface AppOptions {
  /** Opened by the caller, so that its thread starts while this module loads. The app closes it. */
  readonly store: Promise<Store>;
  readonly log: Log;
  readonly clock?: Clock;
  /** Times the exchanges with the boards. A test that leaps through `clock` keeps this one real. */
  readonly wireClock?: Clock;
  /** For a test, in place of the built thread that makes certificates. */
  readonly certificateMaker?: CertificateMaker;
  readonly demo?: boolean;
  readonly pressDemoButton?: PressDemoButton;
  readonly adminRoutes?: AdminRoutes;
}

export interface App {
  /** Where this machine reaches the server. */
  readonly url: string;
  /** Where people do. */
  readonly publicUrl: string;
  /** The one-time code for the first admin, if one is needed. */
  readonly signInCode: string | null;
  /** Resolves when every board has been tried and automation has begun. */
  readonly ready: Promise<void>;
  readonly control: Control;
  readonly boards: BoardRegistry;
  readonly sensors: Sensors;
  readonly site: Site;
  readonly covers: Covers;
  readonly thermostats: Thermostats;
  readonly automation: Automation;
  readonly auth: Auth;
  readonly history: History;
  readonly store: Store;
  readonly problems: ProblemList;
  /** `lastCommands` runs when nobody else can switch any more, and control still can. */
  stop(lastCommands?: () => Promise<void>): Promise<void>;
}

/** Builds the parts and starts them. If one cannot start, those before it are stopped again. */
export async function startApp(settings: Settings, options: AppOptions): Promise<App> {
  const parts = new PartList(options.log);
  try {
    return await wire(settings, options, parts);
  } catch (error) {
    await parts.stop();
    throw error;
  }
}

async function wire(settings: Settings, options: AppOptions, parts: PartList): Promise<App> {
  const { log, clock = systemClock, wireClock = clock, demo = false } = options;
  const about = { version, demo, startedAt: clock.now(), launch: describeLaunch() };
  const store = await options.store;
  parts.start({ stop: store.close });
  const modbus = new ModbusBoards({ clock: wireClock, log });
  // The store's first answer takes longest, so the API is built meanwhile.
  const [boardList, createApi] = await Promise.all([
    loadBoards(settings.boards, { store: store.boards, driver: modbus, log }),
    prepareApi(log),
  ]);
  const ports = await modbus.open(boardList.running);

  const history = parts.start(await createHistory({ store: store.history, ...settings.history, clock, log }));

  const control = await createControl({
    boards: ports,
    store: store.control,
    storage: store,
    ...settings.relay,
    clock,
    log,
  });
  const powerCuts = new PowerCuts(history, control.readings);
  const recorder = parts.start(new Recorder(history, control, clock));
  const metrics = parts.start(
    createMetrics({ control, sensors: () => sensors.list(), problems: () => problems.all(), clock }),
  );
  // An overdue OFF does not wait for the rest to load.
  parts.start({ start: control.endRuns, stop: control.stop });
  const covers = parts.start(await Covers.load({ control, store: store.covers, history, clock, log }));
  const boards = new BoardRegistry(boardList, { store: store.boards, driver: modbus, control, history, clock, log });
  const sensors = await Sensors.load({ control, store: store.sensors, history, ...settings.relay, clock, log });
  const samples = parts.start(new Samples({ sensors, store: store.samples, clock, log }));
  const thermostats = parts.start(
    await Thermostats.load({ control, sensors, store: store.thermostats, history, clock, log }),
  );
  const site = await createSite({ settings, store: store.site, history, clock, log });
  const problems = parts.start(await ProblemList.load({ store: store.problems, clock, log }));

  const auth = await createAuth({
    settings: settings.auth,
    store: store.tokens,
    watchTokens: (onChange) => watchTokenChanges(settings.database.path, onChange),
    clock,
    log,
  });
  parts.start({ stop: () => auth.stop() });

  const alerts = await createAlerts({
    store: store.alerts,
    problems,
    auth,
    history,
    site,
    publicUrl: () => http.publicUrl,
    clock,
    wireClock,
    log,
  });

  const automation = await createAutomation({
    notify: alerts.notify,
    site,
    store: store.automation,
    control,
    covers,
    sensors,
    thermostats,
    history,
    powerCuts,
    checkTarget,
    auth,
    clock,
    log,
  });

  const finder = new BoardFinder(modbus, boards);
  const brokerStatus = new BrokerStatus(log);
  parts.start(
    watchProblems({
      problems,
      control,
      covers,
      thermostats,
      sensors,
      boards,
      automation,
      history,
      storage: store,
      broker: settings.mqtt && brokerStatus,
      clock,
      log,
    }),
  );

  const proofs = new Proofs({ control, sensors, problems, clock, log });
  const freezes = parts.start(new FreezeWatch(wireClock, log));

  const timeZone = (): string => site.current().timeZone;
  const usage = parts.start(await createUsage({ store: store.usage, history, control, timeZone, clock, log }));
  const https = await createHttps({
    settings: settings.application,
    store: store.https,
    maker: options.certificateMaker ?? packagePath('dist', 'server', 'certificate-worker.js'),
    webServer: () => http,
    problems,
    clock,
    log,
  });
  const http: Http = await startHttp({
    settings,
    timeZone,
    auth,
    api: createApi({
      control,
      boards,
      finder,
      sensors,
      samples,
      site,
      history,
      usage,
      problems,
      alerts,
      covers,
      thermostats,
      automation,
      auth,
      https,
      settings,
      publicUrl: () => http.publicUrl,
      about,
      pressDemoButton: options.pressDemoButton,
      clock,
      log,
    }),
    links: automation.links,
    health: control.health,
    downloads: {
      '/history.csv': createHistoryCsv({ history, control, timeZone }),
      '/samples.csv': createSamplesCsv({ sensors, samples, timeZone, clock }),
      '/usage.csv': createUsageCsv(usage, control),
      '/metrics': metrics.handle,
    },
    adminRoutes: options.adminRoutes,
    authorityCertificate: https.authorityCertificate,
    appFolder: packagePath('dist', 'client'),
    freezes,
    clock,
    log,
  });
  parts.start(https);
  parts.start(alerts);
  const { mqtt: broker } = settings;
  const mqtt =
    broker &&
    lazyPart('MQTT', log, async () => {
      const { startMqtt } = await import('./mqtt/mqtt.ts');
      return () =>
        startMqtt(broker, {
          control,
          covers,
          sensors,
          thermostats,
          automation,
          problems,
          status: brokerStatus,
          version,
          freezes,
          clock: wireClock,
          log,
        });
    });

  recorder.begin();
  usage.begin();
  auth.recordIn(history);
  // Only now: a server that cannot listen must not have switched anything on.
  const switching = parts.start(
    startSwitching(control, [http, proofs, automation, ...(mqtt ? [mqtt] : [])], wireClock),
  );
  const { ready } = switching;
  // Last, so that it stops first: a stop waits for the requests in flight.
  parts.start(finder);
  parts.start({ stop: store.limitWaiting });

  await store.boards.findMissing(boardList.running.map(({ id }) => id));
  await within(wireClock, FIRST_READING_MS, ready);
  const { url, publicUrl } = http;
  return {
    url,
    publicUrl,
    signInCode: auth.inviteFirstAdmin(),
    ready,
    control,
    boards,
    sensors,
    site,
    covers,
    thermostats,
    automation,
    auth,
    history,
    store,
    problems,
    stop: (lastCommands) => {
      switching.lastCommands = lastCommands;
      return parts.stop();
    },
  };
}

interface Switching extends Part, Pick<App, 'ready'> {
  lastCommands?: () => Promise<void>;
}

/** Control's callers start once it has read the boards. At a stop, their commands get a moment to finish. */
function startSwitching(control: RunningControl, callers: readonly Part[], clock: Clock): Switching {
  let stopped = false;
  return {
    ready: control.start().then(() => {
      if (!stopped) for (const caller of callers) caller.start?.();
    }),
    async stop(): Promise<void> {
      stopped = true;
      const answered = Promise.all(callers.map((caller) => caller.stop()));
      await within(clock, WAITING_COMMANDS_MS, answered);
      await this.lastCommands?.();
      await control.stop();
      await answered;
    },
  };
}
