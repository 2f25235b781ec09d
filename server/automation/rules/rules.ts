import { isDeepStrictEqual } from 'node:util';
import type { Rule, RuleDraft, RuleInput } from '../../domain/automation.ts';
import { fail, invalidInput, notFound, ok, type Saved } from '../../domain/failures.ts';
import type { BoardId, RelayId } from '../../domain/ids.ts';
import type { Caller } from '../../domain/relay.ts';
import { versionOf } from '../../domain/version.ts';
import type { Signal } from '../../util/signal.ts';
import { type Actions, isHiddenFrom, plainOffTarget } from '../actions.ts';
import type { ConditionUser } from '../conditions/sensor-users.ts';
import type { CheckTarget } from '../ports.ts';
import {
  checkReferences,
  type Described,
  describeGone,
  isLimited,
  notFoundIn,
  type Reach,
  type Reference,
  reachesAll,
  watchedReferences,
} from '../references.ts';
import { Repository } from '../repository.ts';
import type { RunParts } from '../run-parts.ts';
import type { Place } from '../schedules/timetable.ts';
import { StoredRuleState } from '../stored-states.ts';
import { parseRule } from './parse-rule.ts';
import { RuleEngine, type RuleEntry, type RuleState } from './rule-engine.ts';
import { RuleWindow } from './rule-window.ts';

export class Rules {
  readonly changed: Signal<void>;
  readonly edited: Signal<void>;
  readonly engine: RuleEngine;
  private readonly repository: Repository<'rule', RuleState>;

  constructor(
    private readonly actions: Actions,
    checkTarget: CheckTarget,
    private place: Place,
    private readonly parts: RunParts,
  ) {
    this.repository = new Repository<'rule', RuleState>(
      'rule',
      StoredRuleState,
      { lastRunAt: null, attempts: 0 },
      parts,
    );
    this.changed = this.repository.changed;
    this.edited = this.repository.edited;
    this.engine = new RuleEngine(this.repository, actions, checkTarget, parts);
  }

  async load(): Promise<void> {
    await this.repository.load();
    await this.move(this.place);
  }

  /** Works the windows out anew, for another time zone or location. */
  async move(place: Place): Promise<void> {
    this.place = place;
    for (const entry of this.repository.all().filter(({ draft }) => draft.between)) {
      this.setWindow(entry.id, await this.openWindow(entry.draft));
      if ('becomes' in entry.draft.trigger && plainOffTarget(entry.draft.action)) this.engine.arm(entry);
    }
    this.changed.emit();
  }

  /** Of each rule, its trigger too. */
  conditions(): ConditionUser[] {
    return this.repository.all().map(({ draft: { name, enabled, trigger, conditions } }) => ({
      title: `the rule "${name}"`,
      enabled,
      conditions: 'becomes' in trigger ? [trigger.becomes, ...conditions] : conditions,
    }));
  }

  list(reach: Reach): Rule[] {
    return this.repository.all().flatMap(({ id }) => this.get(id, reach) ?? []);
  }

  get(id: string, reach: Reach): Rule | null {
    const entry = this.repository.get(id);
    if (!entry || !reachesAll(reach, this.references(entry.draft))) return null;
    // A board's power tells of all its relays.
    const isHidden =
      isHiddenFrom(reach, entry.draft.action) || ('powerBack' in entry.draft.trigger && isLimited(reach));
    return isHidden ? null : this.view(entry, reach);
  }

  describe(id: string): Described | null {
    const draft = this.repository.get(id)?.draft;
    return draft ? { name: draft.name, references: this.references(draft) } : null;
  }

  has(id: string): boolean {
    return this.repository.get(id) !== undefined;
  }

  /** The name of the guard that holds this relay off, which is null for someone who may not see that rule. */
  guardOf(relayId: RelayId, reach: Reach): { name: string | null } | null {
    const draft = this.repository.get(this.parts.guards.holding(relayId)?.id ?? null)?.draft;
    return draft ? { name: reachesAll(reach, this.references(draft)) ? draft.name : null } : null;
  }

  async save(id: string | null, input: RuleInput, caller: Caller): Saved<Rule> {
    const existing = this.repository.get(id);
    if (id !== null && !existing) return fail(notFound('rule', id));
    const parsed = parseRule(input);
    if (!parsed.ok) return parsed;
    const draft = parsed.value;
    const mistake =
      checkReferences(this.parts, watchedReferences(draft), existing ? watchedReferences(existing.draft) : []) ??
      this.actions.check(draft.action, existing?.draft.action);
    if (mistake) return fail(mistake);
    // A rule whose button was made something else can still be renamed or disabled.
    const noButton = !isDeepStrictEqual(existing?.draft.trigger, draft.trigger) && this.describeNoButton(draft);
    if (noButton) return fail(invalidInput('trigger.pressed', noButton));
    const goneBoard = !isDeepStrictEqual(existing?.draft.trigger, draft.trigger) && this.goneBoardOf(draft);
    if (typeof goneBoard === 'string') return fail(notFoundIn('trigger.powerBack', 'board', goneBoard));
    const window = await this.openWindow(draft);
    const neverOpens = !isDeepStrictEqual(existing?.draft.between, draft.between) && window?.mistake;
    if (neverOpens) return fail(neverOpens);
    const doesTheSame = draft.enabled && isDeepStrictEqual(existing?.draft.action, draft.action);
    const saved = await this.repository.put(existing, draft, { attempts: 0 }, caller.cause);
    if (!saved.ok) return saved;
    if (!doesTheSame) this.engine.commands.callOff(saved.value.id, 'The rule was changed.');
    this.setWindow(saved.value.id, window);
    this.engine.arm(saved.value);
    this.changed.emit();
    return ok(this.view(saved.value, caller));
  }

  async delete(id: string, caller: Caller): Saved<string> {
    const entry = this.repository.get(id);
    if (!entry) return fail(notFound('rule', id));
    const deleted = await this.repository.remove(entry, caller.cause);
    if (!deleted.ok) return deleted;
    this.engine.commands.callOff(id, 'The rule was deleted.');
    this.engine.disarm(id);
    this.setWindow(id, null);
    this.changed.emit();
    return deleted;
  }

  private async openWindow({ between }: RuleDraft): Promise<RuleWindow | null> {
    return between ? RuleWindow.open(between, this.place, this.parts.clock) : null;
  }

  private setWindow(id: string, window: RuleWindow | null): void {
    if (window) this.engine.windows.set(id, window);
    else this.engine.windows.delete(id);
  }

  private goneBoardOf({ trigger }: RuleDraft): BoardId | null {
    return 'powerBack' in trigger && !this.parts.control.board(trigger.powerBack) ? trigger.powerBack : null;
  }

  private describeNoPowerSign(draft: RuleDraft): string | null {
    if (!('powerBack' in draft.trigger)) return null;
    const { control } = this.parts;
    const id = draft.trigger.powerBack;
    if (this.goneBoardOf(draft)) return `It cannot run while the board ${id} is gone from the settings.`;
    return control.relays(id).length > 0 ? null : 'A power cut shows only in relays, and that board has none.';
  }

  private describeNoButton({ trigger }: RuleDraft): string | null {
    if (!('pressed' in trigger)) return null;
    const { control } = this.parts;
    const { id } = trigger.pressed;
    if (control.input(id)?.settings.kind === 'BUTTON') return null;
    return `Only an input of the kind Button can be pressed, and ${control.nameOf(id)} is not one.`;
  }

  private references(draft: RuleDraft): Reference[] {
    return [...watchedReferences(draft), ...this.actions.references(draft.action)];
  }

  private view({ id, draft, state }: RuleEntry, reach: Reach): Rule {
    const describe = (): string | null =>
      describeGone(this.parts, this.references(draft)) ??
      this.describeNoButton(draft) ??
      this.describeNoPowerSign(draft) ??
      this.engine.windows.get(id)?.mistake?.message ??
      this.actions.problem(draft.action);
    return {
      ...draft,
      ...state,
      id,
      get version(): string {
        return versionOf(draft);
      },
      lastOutcome: this.parts.outcomes.of(id, reach),
      get problem(): string | null {
        return describe();
      },
    };
  }
}
