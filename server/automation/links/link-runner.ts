import type { Performed } from '../../domain/action-link.ts';
import type { Action } from '../../domain/automation.ts';
import { fail, invalidInput, ok, type Result } from '../../domain/failures.ts';
import type { Caller } from '../../domain/relay.ts';
import { sendMessage, UNSENT_BECAUSE } from '../messages.ts';
import type { PumpOutcomes } from '../pump-outcomes.ts';
import type { RunParts } from '../run-parts.ts';
import type { Scenes } from '../scenes/scenes.ts';
import { describeThermostat } from '../thermostat-actions.ts';
import { DONE } from '../verdicts.ts';
import { describeMoved, describeSwitched } from './describe-action.ts';

/** Carries out a link's action. Its user waits for the answer, so it is tried once, as that person's own command would be. */
export class LinkRunner {
  constructor(
    private readonly scenes: Scenes,
    private readonly pumps: PumpOutcomes,
    private readonly parts: RunParts,
  ) {}

  async perform(action: Action, caller: Caller, linkId: string): Promise<Result<Performed>> {
    if ('runScene' in action) return this.runScene(action.runScene, caller);
    if ('notify' in action) return this.notify(action.notify, caller, linkId);
    const { control, covers, thermostats, guards, clock } = this.parts;
    if ('thermostat' in action) {
      const set = await thermostats.set(action.thermostat, caller);
      return set.ok ? ok({ message: describeThermostat(this.parts, set.value) }) : set;
    }
    if ('cover' in action) {
      const moved = await covers.command(action.cover, caller);
      return moved.ok ? ok({ message: describeMoved(moved.value) }) : moved;
    }
    const result = await ('toggle' in action
      ? control.toggleRelay(action.toggle, caller)
      : control.setRelay(action.set, caller));
    if (!result.ok) return result;
    const relay = result.value;
    const hindrances = {
      isHeldOff: Boolean(guards.holding(relay.id)),
      isPumpKeptOff: this.pumps.verdict(caller.cause, relay.id) !== DONE,
    };
    return ok({ message: describeSwitched(relay, clock.now(), hindrances) });
  }

  private async runScene(id: string, caller: Caller): Promise<Result<Performed>> {
    // A success would tell of a read-back that this request never had.
    if (this.scenes.isRunning(id)) return fail(invalidInput('id', 'The scene is running already.'));
    const result = await this.scenes.run(id, caller);
    if (!result.ok) return result;
    const { distinctName, run } = result.value;
    return ok({ message: `“${distinctName}” ${run ? 'has begun' : 'has run'}.` });
  }

  private notify(text: string, { cause }: Caller, linkId: string): Result<Performed> {
    const unsent = sendMessage(text, linkId, cause, this.parts);
    if (unsent) return fail(invalidInput('action', `It sent no message, because ${UNSENT_BECAUSE[unsent]}.`));
    return ok({ message: 'The message was handed to the alert channels.', isOnlyQueued: true });
  }
}
