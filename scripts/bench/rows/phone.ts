import { setTimeout as sleep } from 'node:timers/promises';
import type { Browser, BrowserContext } from 'playwright-core';
import { launchChromium } from '../../../client/test/chromium.ts';
import { startBoard } from '../board.ts';
import { nodeRedWithDashboard } from '../contenders/node-red.ts';
import { relaydeck } from '../contenders/relaydeck.ts';
import { atMost, type Line, ratio, under } from '../report.ts';
import { Server } from '../server.ts';
import { type SlowNetwork, startSlowNetwork } from '../slow-network.ts';
import { alternate, median } from '../statistics.ts';
import type { Row } from './row.ts';

const SPEED = { bitsPerSecond: 1_600_000, roundTripMs: 150 };
const CPU_SLOWDOWN = 4;
const VISITS = 5;
const PATIENCE_MS = 120_000;
const SHOWN_AT = 'shown at ';

interface App {
  readonly port: number;
  readonly path: string;
  /** Each draws such a switch only once its socket has told it the present state. */
  readonly liveSwitch: string;
}

interface Visit {
  readonly ms: number;
  readonly kiB: number;
}

/** Looks on every frame. Playwright's own waiting would first run 330 KB of its script on the slowed CPU. */
const watchFor = (selector: string): string => `(function look() {
  if (document.querySelector(${JSON.stringify(selector)})) console.debug('${SHOWN_AT}' + performance.now());
  else requestAnimationFrame(look);
})()`;

async function open(context: BrowserContext, network: SlowNetwork, { path, liveSwitch }: App): Promise<Visit> {
  const page = await context.newPage();
  await (await context.newCDPSession(page)).send('Emulation.setCPUThrottlingRate', { rate: CPU_SLOWDOWN });
  const before = network.bytesDown();
  await page.addInitScript(watchFor(liveSwitch));
  const [told] = await Promise.all([
    page.waitForEvent('console', { predicate: (message) => message.text().startsWith(SHOWN_AT), timeout: PATIENCE_MS }),
    page.goto(`http://127.0.0.1:${network.port}${path}`, { waitUntil: 'commit' }),
  ]);
  const ms = Number(told.text().slice(SHOWN_AT.length));
  return { ms, kiB: (network.bytesDown() - before) / 1024 };
}

/** In a browser that has never seen it, and then, if it can be installed, once more. */
async function visit(browser: Browser, app: App, installs: boolean): Promise<Visit[]> {
  const network = await startSlowNetwork(app.port, SPEED);
  const context = await browser.newContext({ viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true });
  try {
    const first = await open(context, network, app);
    if (!installs) return [first];
    for (const page of context.pages()) {
      await page.evaluate('navigator.serviceWorker.ready.then(() => {})');
      await page.close();
    }
    // As on a phone that was put away: no connection is left, and the service worker has to start again.
    const devTools = await context.newCDPSession(await context.newPage());
    await devTools.send('ServiceWorker.enable');
    await devTools.send('ServiceWorker.stopAllWorkers');
    network.cut();
    await sleep(500);
    return [first, await open(context, network, app)];
  } finally {
    await context.close();
    network.close();
  }
}

export const phone: Row = {
  title: 'From opening the app to a live switch, with a quarter of the CPU and 1.6 Mbit/s at 150 ms',
  async measure(stage, size): Promise<Line[]> {
    const servers = await Server.launchAll(stage, [relaydeck(), nodeRedWithDashboard], await startBoard(stage));
    const [ours, theirs] = servers as [Server, Server];
    const apps: App[] = [
      { port: ours.port, path: '/', liveSwitch: '[role=switch][aria-disabled=false]' },
      { port: theirs.port, path: '/dashboard/relays', liveSwitch: '.nrdb-ui-switch input:enabled' },
    ];
    const browser = await launchChromium();
    const visits = await alternate(apps, size(VISITS), (app) => visit(browser, app, app === apps[0])).finally(() =>
      browser.close(),
    );
    const figure = (name: string, app: number, which: number, unit: keyof Visit): Line => ({
      name,
      value: median(visits[app]?.flatMap((each) => each[which]?.[unit] ?? []) ?? []),
      unit: unit === 'ms' ? 'ms' : 'KiB',
    });
    const [first, other] = [figure('relaydeck, first visit', 0, 0, 'ms'), figure(theirs.contender.name, 1, 0, 'ms')];
    return [
      first,
      other,
      ratio(first, other, atMost(1 / 5)),
      { ...figure('relaydeck, installed', 0, 1, 'ms'), goal: under(1000) },
      figure('relaydeck, fetched by then', 0, 0, 'kiB'),
      figure(`${theirs.contender.name}, fetched by then`, 1, 0, 'kiB'),
    ];
  },
};
