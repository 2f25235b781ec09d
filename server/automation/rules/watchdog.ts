import type { Watchdog } from '../../domain/automation.ts';
import type { Cancel } from '../../util/clock.ts';
import { inBackground, type Parts } from '../parts.ts';
import type { CheckTarget } from '../ports.ts';

/** Or the time between two checks, if that is shorter. */
const CHECK_TIMEOUT_MS = 5000;
const POWER_LOOK_MS = 250;

/** The rule that a watchdog works for. It keeps the count of attempts, which must outlast a restart. */
export interface WatchdogRule {
  readonly attempts: () => number;
  /** Since the end of its last firing's power cycle. */
  readonly msSincePowerBack: number;
  /** Answers false if no cycle began, as when a condition does not hold or the command was not sent. */
  readonly fire: () => Promise<boolean>;
  readonly isCycling: () => boolean;
  readonly onAnswer: () => void;
  readonly onRest: () => void;
}

export function startWatchdog(watchdog: Watchdog, rule: WatchdogRule, check: CheckTarget, parts: Parts): Cancel {
  const { clock, log } = parts;
  const everyMs = watchdog.everySeconds * 1000;
  const graceMs = watchdog.graceSeconds * 1000;
  let failures = 0;
  let stopped = false;
  let cancel: Cancel;

  const checkIn = (ms: number): void => {
    cancel = clock.after(ms, () => inBackground(log, checkNow()));
  };

  async function checkNow(): Promise<void> {
    const startedAt = clock.monotonic();
    const abort = new AbortController();
    const cancelTimeout = clock.after(Math.min(CHECK_TIMEOUT_MS, everyMs), () => abort.abort());
    cancel = () => abort.abort();
    const answers = await Promise.all(watchdog.targets.map((target) => check(target, abort.signal)));
    cancelTimeout();
    if (stopped) return;
    const fired = await judge(answers.includes(true));
    if (stopped) return;
    if (fired) awaitPower(startedAt + everyMs);
    else checkIn(startedAt + everyMs - clock.monotonic());
  }

  /** The time to start up counts from the moment when the equipment has power again. */
  function awaitPower(nextCheckAt: number): void {
    if (rule.isCycling()) cancel = clock.after(POWER_LOOK_MS, () => awaitPower(nextCheckAt));
    else checkIn(Math.max(graceMs, nextCheckAt - clock.monotonic()));
  }

  async function judge(answered: boolean): Promise<boolean> {
    failures = answered ? 0 : failures + 1;
    if (answered) rule.onAnswer();
    if (failures < watchdog.failures) return false;
    if (rule.attempts() >= watchdog.maxAttempts) {
      if (failures === watchdog.failures) rule.onRest();
      return false;
    }
    failures = 0;
    return rule.fire();
  }

  if (rule.isCycling()) awaitPower(0);
  else checkIn(Math.max(0, graceMs - Math.max(0, rule.msSincePowerBack)));
  return () => {
    stopped = true;
    cancel();
  };
}
