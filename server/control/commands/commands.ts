import type { Cause } from '../../domain/events.ts';
import {
  type Failure,
  fail,
  type InterlockConflict,
  type InvalidInput,
  type NotFound,
  notFound,
  ok,
  type Result,
  type SwitchFailure,
} from '../../domain/failures.ts';
import type { RelayId } from '../../domain/ids.ts';
import { type Caller, mayReach, type Relay, type RelayChange } from '../../domain/relay.ts';
import { checkTimedChange } from '../../domain/relay-settings.ts';
import { checkCycleEnd } from '../../domain/token.ts';
import { InterlockGate } from '../interlocks/interlock-gate.ts';
import type { OnAnswer } from '../pumps/pumps.ts';
import type { Outcome } from '../queue/command.ts';
import { forHistory, superseded } from '../queue/switch-failures.ts';
import type { LiveRelay } from '../state/live-relay.ts';
import type { StateWriter } from '../state/state-writer.ts';
import type { TimerSupervisor } from '../timers/timer-supervisor.ts';
import { checkAddedTime } from './added-time.ts';
import { type DispatchParts, dispatch } from './dispatch.ts';
import { isPlainOff, RelayCommand, type RelayRequest } from './relay-command.ts';

type One<Also extends Failure = never> = Promise<Result<Relay, SwitchFailure | NotFound | Also>>;

interface Parts extends Omit<DispatchParts, 'gate'> {
  readonly writer: StateWriter;
  readonly timers: TimerSupervisor;
}

/** From a caller's request to its answer: checks it, reserves its relays, sends it, and stores what came of it. */
export class Commands {
  private readonly gate: InterlockGate;
  private readonly offsUnderWay = new Map<LiveRelay, Promise<Outcome>>();
  private lastRank = 0;

  constructor(private readonly parts: Parts) {
    this.gate = new InterlockGate(parts.interlocks, parts.live.clock, {
      switchOff: (relay, cause) => this.run([{ relay, want: 'OFF', forMs: null }], { cause }),
      offUnderWay: (relay) => this.offsUnderWay.get(relay),
    });
  }

  async setRelay(change: RelayChange, caller: Caller): One<InvalidInput> {
    const request = this.parse(change, caller);
    return request.ok ? this.switchOne(request.value, caller) : request;
  }

  async insistOnOff(id: RelayId, cause: Cause): One<InvalidInput> {
    const outcome = await this.setRelay({ id, state: 'OFF' }, { cause });
    const relay = this.find(id, { cause });
    if (!outcome.ok && relay?.data.lastKnownState === 'ON') {
      relay.endNow(cause);
      this.parts.timers.review(relay);
    }
    return outcome;
  }

  async toggleRelay(id: RelayId, caller: Caller): One {
    const relay = this.find(id, caller);
    return relay ? this.switchOne({ relay, want: 'TOGGLE', forMs: null }, caller) : fail(notFound('relay', id));
  }

  async addTime(id: RelayId, seconds: number, caller: Caller): One<InvalidInput> {
    const relay = this.find(id, caller);
    if (!relay) return fail(notFound('relay', id));
    const problem = checkAddedTime(relay, seconds, this.parts.live.clock);
    if (problem) return fail(problem);
    return this.switchOne({ relay, want: 'ON', forMs: Math.round(seconds * 1000), addsTime: true }, caller);
  }

  parse(change: RelayChange, caller: Caller): Result<RelayRequest, NotFound | InvalidInput> {
    const { id, state, forSeconds = null, endsBy } = change;
    const relay = this.find(id, caller);
    if (!relay) return fail(notFound('relay', id));
    if (forSeconds === null) return ok({ relay, want: state, forMs: null });
    const problem =
      checkTimedChange(relay, state, forSeconds) ?? checkCycleEnd(change, caller, this.parts.live.clock.now());
    return problem ? fail(problem) : ok({ relay, want: state, forMs: Math.round(forSeconds * 1000), endsBy });
  }

  /** Why the requests are refused together, before anything is sent. */
  refusal(requests: readonly RelayRequest[], caller: Caller): InterlockConflict | null {
    const refusal = this.gate.refusal(requests, caller);
    if (refusal) recordFailure(refusal.request, caller, refusal.failure);
    return refusal?.failure ?? null;
  }

  /** An outcome for each request, in their order. */
  run(requests: readonly RelayRequest[], caller: Caller): Promise<Outcome[]> {
    const { interlocks, live, pumps } = this.parts;
    const commands = requests.map((request) => {
      // A request that will be refused must not stop the owner's own.
      if (!request.relay.owner || caller.ownerId || isPlainOff(request)) withdrawOvertaken(request);
      const claim = isPlainOff(request) ? null : request.relay.claim(++this.lastRank, request.forMs);
      return new RelayCommand(request, caller, claim, interlocks, live.clock);
    });
    // After the withdrawals, so that a zone's ON which the same request overtakes is not blamed on its pump.
    for (const command of commands) this.tellOwner(command);
    const tellPumps = pumps.announce(commands);
    const outcomeOf = dispatch(commands, caller, { ...this.parts, gate: this.gate });
    return Promise.all(commands.map((command, index) => this.conclude(command, outcomeOf(command), tellPumps[index])));
  }

  isOffUnderWay(relay: LiveRelay): boolean {
    return this.offsUnderWay.has(relay);
  }

  private tellOwner({ relay: { id: relayId, owner }, caller, isPlainOff }: RelayCommand): void {
    if (!owner || owner.id === caller.ownerId || !isPlainOff) return;
    this.parts.live.offForOwned.emit({ relayId, owner, cause: caller.cause });
  }

  private find(id: RelayId, caller: Caller): LiveRelay | undefined {
    return mayReach(caller, id) ? this.parts.live.relays.get(id) : undefined;
  }

  private async switchOne(request: RelayRequest, caller: Caller): Promise<Outcome> {
    const refusal = this.refusal([request], caller);
    if (refusal) return fail(refusal);
    const [outcome] = await this.run([request], caller);
    return outcome as Outcome;
  }

  private async conclude(command: RelayCommand, pending: Promise<Outcome>, tellPumps?: OnAnswer): Promise<Outcome> {
    const { writer, timers } = this.parts;
    const { relay } = command;
    // An answered change must outlive a crash: a cancelled power cycle must not come back, nor an old state be restored.
    const mayComeBackOn = relay.settings.restore || relay.timer?.endState === 'ON' || relay.claims.length > 0;
    // Nobody waits for an owner's answer, and the owner works its relay's state out anew after a crash.
    const isOwners = command.caller.ownerId !== undefined;
    const waitsForDisk = !isOwners && (!command.isPlainOff || mayComeBackOn || relay.owner !== null);
    if (command.isPlainOff) this.offsUnderWay.set(relay, pending);
    let outcome: Outcome | undefined;
    try {
      outcome = await pending;
    } finally {
      command.claim?.release();
      if (this.offsUnderWay.get(relay) === pending) this.offsUnderWay.delete(relay);
      timers.review(relay);
      tellPumps?.(outcome);
    }
    const ownerChangedItsMind =
      isOwners && !outcome.ok && (command.signal?.aborted || outcome.failure.kind === 'Superseded');
    if (!outcome.ok && !ownerChangedItsMind) recordFailure(command, command.caller, outcome.failure);
    if (!outcome.ok && command.isPlainOff) this.parts.live.noteFailedOff(relay, outcome.failure);
    // A commit behind the owner's own write shows when that is on the disk.
    if (waitsForDisk && command.isPlainOff && relay.owner?.storesOffs) await writer.save(relay);
    const storing = outcome.ok && waitsForDisk && writer.settled(relay);
    if (storing) await storing;
    return outcome;
  }
}

function recordFailure({ relay, want }: RelayRequest, { cause }: Caller, failure: SwitchFailure): void {
  const state = want === 'TOGGLE' ? undefined : want;
  relay.record({ kind: 'COMMAND_FAILED', state, cause, message: forHistory(relay, failure) });
}

/** An ON that is not in the board's queue yet must not undo a later command: an OFF, or an ON of another length. */
function withdrawOvertaken({ relay, want, forMs }: RelayRequest): void {
  if (want === 'TOGGLE') return;
  for (const claim of relay.claims) if (want === 'OFF' || claim.forMs !== forMs) claim.withdraw(superseded(relay));
}
