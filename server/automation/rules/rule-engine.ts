import type { RuleDraft, Watchdog } from '../../domain/automation.ts';
import type { Reading } from '../../domain/events.ts';
import type { BoardId } from '../../domain/ids.ts';
import { type Cancel, NEVER } from '../../util/clock.ts';
import { type Actions, plainOffTarget } from '../actions.ts';
import { inBackground } from '../parts.ts';
import { PendingCommands } from '../pending-commands.ts';
import type { CheckTarget } from '../ports.ts';
import type { Entry, Repository } from '../repository.ts';
import type { RunParts } from '../run-parts.ts';
import { failed } from '../verdicts.ts';
import { Chains, type RuleFiring } from './chains.ts';
import { BOARDS_BACK_MS, PowerBackTrigger } from './power-back-trigger.ts';
import { Presses } from './presses.ts';
import type { RuleWindow } from './rule-window.ts';
import { changeTrigger, type ReadingTrigger, type SetOff, StateTrigger } from './trigger.ts';
import { startWatchdog } from './watchdog.ts';

// A wall switch should not cost the SD card a write for each press.
const REMEMBER_AFTER_MS = 10_000;

export interface RuleState {
  lastRunAt: number | null;
  /** A watchdog's firings since a target last answered. */
  attempts: number;
}

export type RuleEntry = Entry<RuleDraft, RuleState>;

/** Listens and watches for the enabled rules, and fires them. */
export class RuleEngine {
  readonly commands = new PendingCommands();
  readonly presses: Presses;
  /** By rule, for those that have one. */
  readonly windows = new Map<string, RuleWindow>();
  private readonly triggers = new Map<string, ReadingTrigger>();
  /** Watchdogs, and the windows of guards. */
  private readonly watches = new Map<string, Cancel>();
  private readonly unstored = new Set<RuleEntry>();
  private readonly chains: Chains;
  private stopListening: Cancel | null = null;
  private cancelRemembering: Cancel | null = null;

  constructor(
    private readonly repository: Repository<'rule', RuleState>,
    private readonly actions: Actions,
    private readonly checkTarget: CheckTarget,
    private readonly parts: RunParts,
  ) {
    this.chains = new Chains(parts.clock);
    this.presses = new Presses(parts);
  }

  start(): void {
    const cancels = [
      this.parts.control.readings.listen((reading) => this.hear(reading)),
      this.parts.conditions.thresholds.readings.listen((reading) => this.tellTriggers(reading, null)),
      this.parts.conditions.thresholds.knownChanged.listen(() => {
        for (const trigger of this.triggers.values()) trigger.sensorsChanged?.();
      }),
    ];
    this.stopListening = () => {
      for (const cancel of cancels) cancel();
    };
    for (const entry of this.repository.all()) this.arm(entry);
    // The boards have had their first readings by now.
    for (const trigger of this.triggers.values()) if (trigger instanceof StateTrigger) trigger.catchUp();
    cancels.push(this.parts.powerCuts.onReturn((boardId) => this.hearPowerBack(boardId)));
  }

  async stop(): Promise<void> {
    this.stopListening?.();
    this.stopListening = null;
    this.presses.stop();
    for (const { id } of this.repository.all()) this.disarm(id);
    await this.remember();
  }

  arm(entry: RuleEntry): void {
    const { id, draft } = entry;
    this.disarm(id);
    if (!this.stopListening || !draft.enabled) return;
    const setOff: SetOff = (firing, byChatter) => {
      if (byChatter && !this.hasOffToSend(entry)) return;
      queueMicrotask(() => inBackground(this.parts.log, this.fire(entry, firing)));
    };
    if ('changes' in draft.trigger) {
      this.triggers.set(id, changeTrigger(draft.trigger.changes, setOff));
    } else if ('pressed' in draft.trigger) {
      this.triggers.set(id, this.presses.trigger(draft.trigger.pressed, setOff));
    } else if ('powerBack' in draft.trigger) {
      this.triggers.set(
        id,
        new PowerBackTrigger(draft, () => setOff(null, false), this.parts.conditions, this.parts.clock),
      );
    } else if ('becomes' in draft.trigger) {
      const { becomes } = draft.trigger;
      const onlyOff = (): boolean => this.actions.onlySwitchesOff(draft.action);
      this.triggers.set(id, new StateTrigger(becomes, draft, onlyOff, setOff, this.parts.conditions, this.parts.clock));
      this.watchWindowOfGuard(entry);
    } else {
      this.watches.set(id, this.watch(entry, draft.trigger.unreachable));
    }
  }

  disarm(id: string): void {
    this.triggers.get(id)?.stop();
    this.triggers.delete(id);
    this.watches.get(id)?.();
    this.watches.delete(id);
  }

  isInWindow(id: string): boolean {
    return this.windows.get(id)?.isOpen ?? true;
  }

  /** A guard takes hold as its window opens, and the relay's tile follows both ends. */
  private watchWindowOfGuard(entry: RuleEntry): void {
    const window = plainOffTarget(entry.draft.action) && this.windows.get(entry.id);
    if (!window) return;
    const follow = (): void => {
      this.arm(entry);
      this.repository.changed.emit();
    };
    this.watches.set(entry.id, window.watch(follow));
  }

  private hearPowerBack(boardId: BoardId): void {
    for (const { id, draft } of this.repository.all()) {
      const trigger = 'powerBack' in draft.trigger && draft.trigger.powerBack === boardId && this.triggers.get(id);
      if (trigger instanceof PowerBackTrigger) trigger.powerReturned();
    }
  }

  private hear(reading: Reading): void {
    const firing = this.chains.trace(reading, this.parts.control.input(reading.id) !== null);
    this.presses.hear(reading, firing);
    this.tellTriggers(reading, firing);
  }

  private tellTriggers(reading: Reading, firing: RuleFiring | null): void {
    for (const trigger of this.triggers.values()) trigger.hear(reading, firing);
  }

  /** Each firing is stored and each failure recorded, so chatter only sends an OFF that is needed and not owed already. */
  private hasOffToSend({ id, draft: { action } }: RuleEntry): boolean {
    return this.actions.onlySwitchesOff(action) && this.actions.hasOffToSend(action, id);
  }

  /** Answers whether anything was carried out, or may have been. */
  private async fire(entry: RuleEntry, firing: RuleFiring | null): Promise<boolean> {
    const { id, draft } = entry;
    const { action, trigger, conditions } = draft;
    if (!this.stopListening || !this.parts.conditions.allHold(conditions) || !this.isInWindow(id)) return false;
    const cause = this.parts.outcomes.newCause('rule', entry);
    if (this.chains.extend(firing, id, cause) && !this.actions.onlySwitchesOff(action)) {
      this.actions.recordSkip(action, cause, 'was stopped, because rules were setting each other off in a loop.');
      return false;
    }
    const isPowerBack = 'powerBack' in trigger;
    // A second cut has undone the stages that the first one's run had started.
    if (isPowerBack) await this.actions.stopSceneOf(action, cause);
    if (!this.actions.admit(action, cause)) return false;
    const offTarget = plainOffTarget(action);
    if (offTarget) {
      const isWanted = (): boolean => this.repository.get(id)?.draft === draft;
      const overrules = (): boolean =>
        'becomes' in trigger && this.isInWindow(id) && this.parts.conditions.allHold([trigger.becomes, ...conditions]);
      const settled = this.actions.switchOff(offTarget, cause, { ownerId: id, isWanted, overrules });
      this.noteRun(entry);
      return settled;
    }
    // A watchdog's scene must begin with its first step, or it would cut the power at some other time.
    const attended = 'unreachable' in trigger;
    const tooLateAt = isPowerBack ? this.parts.clock.monotonic() + BOARDS_BACK_MS : undefined;
    const switched = await this.commands.run(id, (signal) =>
      this.actions.perform(
        action,
        { cause, signal },
        { attended, tooLateAt, conditions: () => entry.draft.conditions },
      ),
    );
    if (switched) this.noteRun(entry);
    return switched;
  }

  private noteRun(entry: RuleEntry): void {
    entry.state.lastRunAt = this.parts.clock.now();
    if (!this.stopListening) return;
    this.unstored.add(entry);
    this.cancelRemembering ??= this.parts.clock.after(REMEMBER_AFTER_MS, () =>
      inBackground(this.parts.log, this.remember()),
    );
    this.repository.changed.emit();
  }

  private watch(entry: RuleEntry, watchdog: Watchdog): Cancel {
    const { draft, state } = entry;
    const setAttempts = (attempts: number): void => {
      if (state.attempts === attempts) return;
      state.attempts = attempts;
      inBackground(this.parts.log, this.repository.remember([entry]));
      this.repository.changed.emit();
    };
    const rest = 'has used up its attempts, and rests until a target answers.';
    const gaveUp = { ...failed(`It ${rest}`), blame: { kind: 'WATCHDOG_GAVE_UP', subject: entry.id } } as const;
    return startWatchdog(
      watchdog,
      {
        attempts: () => state.attempts,
        msSincePowerBack:
          state.lastRunAt === null ? NEVER : this.parts.clock.now() - this.actions.endOf(draft.action, state.lastRunAt),
        isCycling: () => this.actions.isUnderWay(draft.action, this.parts.outcomes.newCause('rule', entry)),
        fire: async () => {
          const fired = await this.fire(entry, null);
          if (fired && entry.draft === draft) setAttempts(state.attempts + 1);
          return fired;
        },
        onAnswer: () => setAttempts(0),
        onRest: () => this.actions.recordSkip(draft.action, this.parts.outcomes.newCause('rule', entry), rest, gaveUp),
      },
      this.checkTarget,
      this.parts,
    );
  }

  private remember(): Promise<void> {
    this.cancelRemembering?.();
    this.cancelRemembering = null;
    const entries = [...this.unstored];
    this.unstored.clear();
    return this.repository.remember(entries);
  }
}
