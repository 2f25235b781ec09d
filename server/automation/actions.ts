import type { Action, Condition } from '../domain/automation.ts';
import type { Cause } from '../domain/events.ts';
import type { InvalidInput, NotFound, Result } from '../domain/failures.ts';
import { boardIdOf, type RelayId } from '../domain/ids.ts';
import { type Caller, isPlainOff } from '../domain/relay.ts';
import { onlyTurnsOff } from '../domain/thermostat.ts';
import { checkCover, coverReferences, sendCoverCommand } from './cover-actions.ts';
import { sendOrAwaitBoard } from './late-send.ts';
import { sendMessage, UNSENT_BECAUSE } from './messages.ts';
import type { Verdict } from './outcomes.ts';
import { STOPPING } from './pending-commands.ts';
import type { PumpOutcomes } from './pump-outcomes.ts';
import {
  actionReferences,
  checkReferences,
  conditionReferences,
  describeGone,
  describeProblem,
  isLimited,
  notFoundIn,
  type Reach,
  type Reference,
} from './references.ts';
import type { RunParts } from './run-parts.ts';
import type { RunOptions } from './scenes/run.ts';
import type { Scenes } from './scenes/scenes.ts';
import type { Stage } from './scenes/stages.ts';
import type { OwedOff, Switcher } from './switcher.ts';
import { checkThermostatChange, judgeThermostatChange } from './thermostat-actions.ts';
import { mayHaveSwitched } from './unsent.ts';
import { calledOff, DONE, failed, skipped, verdictFor } from './verdicts.ts';
import { watersPlants } from './waterings/is-watering.ts';

// The other causes put back or merely notice a state, perhaps the very ON that a missed OFF was meant to end.
const COMMANDS: readonly Cause['kind'][] = ['USER', 'MQTT', 'SCENE', 'SCHEDULE', 'RULE'];

/** A message is free text that may tell of any relay, and a thermostat tells of a sensor. Neither is for a guest. */
export function isHiddenFrom(reach: Reach, action: Action): boolean {
  return ('notify' in action || 'thermostat' in action) && isLimited(reach);
}

/** The relay that this action switches off for good, if that is what it does. */
export function plainOffTarget(action: Action): RelayId | null {
  return 'set' in action && isPlainOff(action.set) ? action.set.id : null;
}

/** Whether a pause holds back a schedule with this action. */
export function isPausable(action: Action): boolean {
  return plainOffTarget(action) === null && !('thermostat' in action && onlyTurnsOff(action.thermostat));
}

export function movesCover(action: Action, coverId: string): boolean {
  return 'cover' in action && action.cover.id === coverId;
}

export function runsScene(action: Action, sceneId: string): boolean {
  return 'runScene' in action && action.runScene === sceneId;
}

interface PerformOptions extends RunOptions {
  /** A timed ON replaces a longer scheduled run, which it otherwise leaves alone. */
  readonly mayShorten?: boolean;
}

/** Checks and carries out what a schedule or a rule does. */
export class Actions {
  constructor(
    private readonly scenes: Scenes,
    private readonly switcher: Switcher,
    private readonly pumps: PumpOutcomes,
    private readonly parts: RunParts,
  ) {}

  /** Every relay that it switches, also through a scene. */
  references(action: Action): readonly Reference[] {
    if ('cover' in action) return coverReferences(this.parts, action.cover, 'action.cover');
    return 'runScene' in action ? this.scenes.references(action.runScene) : actionReferences(action);
  }

  /** Its steps. A toggle has none that could be told beforehand. */
  stages(action: Action): readonly Stage[] {
    if ('runScene' in action) return this.scenes.stages(action.runScene);
    return [{ firstStep: 0, offsetMs: 0, changes: 'set' in action ? [action.set] : [] }];
  }

  /** Why it cannot work as it is saved, if so. */
  problem(action: Action): string | null {
    if ('runScene' in action) return this.scenes.fault(action.runScene);
    if ('cover' in action) return describeGone(this.parts, this.references(action));
    return describeProblem(this.parts, actionReferences(action));
  }

  /** Why it will not do all that it seems to, although it runs. */
  warning(action: Action): string | null {
    return 'runScene' in action ? this.scenes.warning(action.runScene) : null;
  }

  isWatering(action: Action): boolean {
    if ('runScene' in action) return this.scenes.isWatering(action.runScene);
    return actionReferences(action).some(({ id }) => watersPlants(this.parts.control, id));
  }

  check(action: Action, before: Action | undefined): NotFound | InvalidInput | null {
    if ('thermostat' in action) return checkThermostatChange(this.parts, action.thermostat);
    if ('cover' in action) return checkCover(this.parts, action.cover, 'action.cover');
    if ('runScene' in action)
      return this.scenes.draft(action.runScene) ? null : notFoundIn('action.runScene', 'scene', action.runScene);
    return checkReferences(this.parts, actionReferences(action), before ? actionReferences(before) : []);
  }

  /** Whether it can be carried out now. If not, history says why. */
  admit(action: Action, cause: Cause): boolean {
    const isBusy = 'runScene' in action && this.scenes.isRunning(action.runScene);
    const obstacle = isBusy ? 'Its scene is still running.' : describeGone(this.parts, this.references(action));
    if (obstacle) {
      const verdict = isBusy ? skipped('Its scene was still running.') : failed(obstacle);
      this.recordSkip(action, cause, `was skipped. ${obstacle}`, verdict);
    }
    const other = !obstacle && 'runScene' in action ? this.scenes.obstacle(action.runScene) : null;
    if (other) this.recordSkip(action, cause, `was skipped. ${other.message}`, other);
    return !obstacle && !other;
  }

  /** Whether these conditions hold. If not, the outcome names the one that does not. */
  admitUnder(conditions: readonly Condition[], action: Action, cause: Cause): boolean {
    const unmet = this.parts.conditions.describeUnmet(conditions);
    if (unmet === null) return true;
    const gone = describeGone(this.parts, conditionReferences(conditions));
    // A guest may read the events of a relay, so those name no other.
    const reason = actionReferences(action).length > 0 ? 'one of its conditions did not hold' : unmet;
    const verdict = gone ? failed(gone) : skipped(`It was skipped, because ${unmet}.`);
    this.recordSkip(action, cause, `was skipped, because ${reason}.`, verdict);
    return false;
  }

  shareARelay(one: Action, other: Action): boolean {
    const ids = new Set(this.references(one).map(({ id }) => id));
    return this.references(other).some(({ id }) => ids.has(id));
  }

  /** Whether it only ever switches off for good, directly or through a scene. */
  onlySwitchesOff(action: Action): boolean {
    if (!('runScene' in action)) return plainOffTarget(action) !== null;
    if (this.scenes.draft(action.runScene)?.covers) return false;
    return this.scenes.stages(action.runScene).every(({ changes }) => changes.every(isPlainOff));
  }

  /** For an action that only switches off: whether a relay may be on, with no OFF of this rule or scene on its way. */
  hasOffToSend(action: Action, ruleId: string): boolean {
    const { control, outcomes } = this.parts;
    const isScene = 'runScene' in action;
    if (isScene && this.scenes.isRunning(action.runScene)) return false;
    const owed = this.switcher
      .unconfirmedOffs()
      .filter(({ cause }) => isScene || outcomes.ownerOf(cause)?.id === ruleId);
    return this.references(action).some(({ id }) => {
      const relay = control.relay(id);
      const mayBeOn = relay && (relay.state !== 'OFF' || relay.timer || relay.comesOnAt);
      return mayBeOn && !owed.some((off) => off.id === id);
    });
  }

  /** So that it can begin again. A watering goes on, since its zones would get their water twice. */
  async stopSceneOf(action: Action, cause: Cause): Promise<void> {
    if ('runScene' in action && !this.isWatering(action)) await this.scenes.stop(action.runScene, { cause });
  }

  hasOffUnderWay(id: RelayId): boolean {
    return this.switcher.unconfirmedOffs().some((off) => off.id === id);
  }

  /** A rule's timed ON is not to cut short a relay for which this answers true. */
  spareWindows(isOpenFor: (id: RelayId) => boolean): void {
    this.switcher.isInWindow = isOpenFor;
  }

  /** For an action that is a plain OFF. Answers false if the server stopped while it was owed. */
  switchOff(id: RelayId, cause: Cause, owed: OwedOff): Promise<boolean> {
    let hasFailed = false;
    const onAnswer = (result: Result<unknown>): void => {
      if (result.ok || !hasFailed) this.report(cause, verdictFor({ id, state: 'OFF' }, result, this.parts));
      hasFailed = true;
    };
    return this.switcher.insistOnOff(id, { cause }, { ...owed, onAnswer });
  }

  /** For any other action. Answers whether anything was carried out, or may have been. */
  async perform(action: Action, caller: Caller, options: PerformOptions = {}): Promise<boolean> {
    const { cause, signal } = caller;
    const { tooLateAt } = options;
    if (signal?.aborted) return false;
    if ('runScene' in action) {
      // Another schedule that fell due with this one may have begun the scene meanwhile.
      return this.admit(action, cause) && this.scenes.runAutomatically(action.runScene, caller, options);
    }
    if ('notify' in action) return this.notify(action.notify, cause);
    if ('thermostat' in action) {
      const result = await this.parts.thermostats.set(action.thermostat, caller);
      return this.conclude(caller, result.ok, judgeThermostatChange(this.parts, action.thermostat.id, result));
    }
    if ('cover' in action) {
      const { switcher, parts } = this;
      const { result, verdict } = await sendCoverCommand(action.cover, caller, tooLateAt, { switcher, parts });
      return this.conclude(caller, mayHaveSwitched(result), verdict);
    }
    const target = 'toggle' in action ? { id: action.toggle } : action.set;
    let verdict = calledOff(undefined);
    this.pumps.follow(cause);
    const send = async (as: Caller): Promise<Result<unknown>> => {
      const result = await ('toggle' in action
        ? this.parts.control.toggleRelay(action.toggle, as)
        : this.switcher.set([action.set], as, options.mayShorten));
      verdict = verdictFor(target, result, this.parts);
      return result;
    };
    const late = { ids: [target.id], caller, first: () => send(caller), again: (_: unknown, as: Caller) => send(as) };
    const switched =
      tooLateAt === undefined
        ? mayHaveSwitched(await send(caller))
        : await sendOrAwaitBoard({ ...late, until: () => tooLateAt }, this.switcher, this.parts);
    return this.conclude(caller, switched, verdict === DONE ? this.pumps.verdict(cause, target.id) : verdict);
  }

  /** Whether the power cycle or the timed run that a rule of this name began is still going on, also after a restart. */
  isUnderWay(action: Action, { kind, name }: Cause): boolean {
    if ('runScene' in action && this.scenes.isRunning(action.runScene)) return true;
    const isTimed = 'set' in action && Boolean(action.set.forSeconds);
    return this.references(action).some(({ id }) => {
      const relay = this.parts.control.relay(id);
      if (!relay?.timer) return false;
      const { endState, cause } = relay.timer;
      const isOwn = cause.kind === kind && cause.name === name;
      return endState === 'ON' || (isOwn && (isTimed || relay.settings.pulseSeconds !== null));
    });
  }

  /** When the action, begun at that time, was over: as planned, or when one of its relays last switched. */
  endOf(action: Action, begunAt: number): number {
    const planned = this.stages(action).flatMap(({ offsetMs, changes }) =>
      changes.map(({ forSeconds }) => begunAt + offsetMs + (forSeconds ?? 0) * 1000),
    );
    const switched = this.references(action).flatMap(({ id }) => this.parts.control.relay(id)?.changedAt ?? []);
    return Math.max(begunAt, ...planned, ...switched);
  }

  /** When a person, a script or an automation last set this relay. History knows only of commands that moved it. */
  async lastCommandAt(id: RelayId): Promise<number | null> {
    const sinceStart = this.switcher.lastCommandAt(id);
    if (sinceStart !== null) return sinceStart;
    const last = await this.parts.history.lastSwitch(id).catch(() => null);
    // One that seems to lie in the future was made under a wrong clock.
    const counts = last?.cause && COMMANDS.includes(last.cause.kind) && last.at <= this.parts.clock.now();
    return this.switcher.lastCommandAt(id) ?? (counts ? last.at : null);
  }

  /** `what` goes on from the name of the schedule or rule, as in "was skipped." */
  recordSkip(action: Action, cause: Cause, what: string, verdict = skipped(`It ${what}`)): void {
    this.report(cause, verdict);
    const relayId = actionReferences(action)[0]?.id;
    this.parts.history.record({
      at: this.parts.clock.now(),
      kind: 'RUN_SKIPPED',
      ...(relayId && { relayId, boardId: boardIdOf(relayId) }),
      cause,
      message: `The ${cause.kind.toLowerCase()} "${cause.name}" ${what}`,
    });
  }

  private conclude({ cause, signal }: Caller, switched: boolean, verdict: Verdict): boolean {
    if (switched || !signal?.aborted) this.report(cause, verdict);
    // After a quick restart the run is still due.
    else if (signal.reason !== STOPPING) this.report(cause, calledOff(signal.reason));
    return switched;
  }

  private notify(text: string, cause: Cause): boolean {
    const { outcomes } = this.parts;
    const id = outcomes.ownerOf(cause)?.id ?? '';
    const unsent = sendMessage(text, id, cause, this.parts);
    if (!unsent) {
      this.report(cause, DONE);
      return true;
    }
    const what = `sent no message, because ${UNSENT_BECAUSE[unsent]}.`;
    const verdict = unsent === 'noChannel' ? failed(`It ${what}`) : skipped(`It ${what}`);
    // A flood that is held back must not fill the history instead.
    if (outcomes.of(id, {})?.message === verdict.message) this.report(cause, verdict);
    else this.recordSkip({ notify: text }, cause, what, verdict);
    return false;
  }

  private report(cause: Cause, verdict: Verdict): void {
    const { outcomes } = this.parts;
    outcomes.report(outcomes.ownerOf(cause), verdict);
  }
}
