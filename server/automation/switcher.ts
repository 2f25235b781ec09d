import type { Control } from '../control/control.ts';
import { type Deadline, deadlineIn, timeLeft } from '../domain/deadline.ts';
import type { Cause } from '../domain/events.ts';
import { ok } from '../domain/failures.ts';
import { boardIdOf, type RelayId } from '../domain/ids.ts';
import { type Caller, isPlainOff, type Relay, type RelayChange } from '../domain/relay.ts';
import type { Cancel } from '../util/clock.ts';
import type { Parts } from './parts.ts';

const FIRST_RETRY_MS = 1000;
export const LONGEST_RETRY_MS = 60_000;

export type Switched = Awaited<ReturnType<Control['setRelays']>>;

/** Who owes a plain OFF, and for how long. */
export interface OwedOff {
  /** One OFF for each owner and relay is enough, however many fail during an outage. */
  readonly ownerId: string;
  /** Asked before it is tried again. */
  readonly isWanted: () => boolean;
  /** While it answers true, somebody else's command for the relay does not call the OFF off. */
  readonly overrules?: () => boolean;
  /** Its first try has been made already. */
  readonly hasFailed?: boolean;
  /** Hears the answer to each try. */
  readonly onAnswer?: (result: Switched) => void;
}

interface Retry {
  readonly id: RelayId;
  readonly cause: Cause;
  readonly owed: OwedOff;
  readonly cancel: Cancel;
}

/** Sends automation's commands to control, and sees to it that no failure goes unnoticed. */
export class Switcher {
  isInWindow: (id: RelayId) => boolean = () => false;
  /** The causes of waterings, whose zones no schedule or rule cuts short, whoever started them. */
  readonly waterings = new WeakSet<Cause>();
  private readonly scheduledRuns = new Map<RelayId, Promise<Switched>>();
  private readonly inFlight = new Set<{ readonly changes: readonly RelayChange[]; readonly cause: Cause }>();
  private readonly retries = new Set<Retry>();
  private readonly commandedAt = new Map<RelayId, Deadline>();
  private stopped = false;

  constructor(private readonly parts: Parts) {
    parts.control.outcomes.listen(({ confirmed }) => {
      for (const relay of confirmed) this.noteCommand(relay);
    });
  }

  /** Each change that fails is in the history afterwards. A short run inside a longer scheduled one is not sent. */
  set(changes: readonly RelayChange[], caller: Caller, mayShorten = false): Promise<Switched> {
    if (mayShorten) return this.send(changes, caller);
    const [only] = changes;
    if (!only || changes.length > 1 || caller.cause.kind !== 'SCHEDULE' || !isTimedOn(only))
      return this.sendNeeded(changes, caller);
    // Of two runs that fall due together, the second can be weighed only once the first has its timer.
    const earlier = this.scheduledRuns.get(only.id);
    const sending = (
      earlier?.then((result) => this.sendAfter(result, only, caller)) ?? this.sendNeeded(changes, caller)
    ).finally(() => {
      if (this.scheduledRuns.get(only.id) === sending) this.scheduledRuns.delete(only.id);
    });
    this.scheduledRuns.set(only.id, sending);
    return sending;
  }

  /** An OFF that has overtaken the earlier run was meant for this one too. */
  private async sendAfter(earlier: Switched, change: RelayChange, caller: Caller): Promise<Switched> {
    const hasEnded = earlier.ok
      ? this.parts.control.relay(change.id)?.state !== 'ON'
      : earlier.failure.kind === 'Superseded';
    const isOvertaken = hasEnded || [...this.inFlight].some(({ cause }) => this.isSwitchingOff(change.id, cause));
    return isOvertaken ? earlier : this.sendNeeded([change], caller);
  }

  private async sendNeeded(changes: readonly RelayChange[], caller: Caller): Promise<Switched> {
    const needed = changes.filter((change) => !this.isInsideLongerRun(change, caller.cause));
    if (needed.length > 0 || changes.length === 0) return this.send(needed, caller);
    return ok(changes.flatMap(({ id }) => this.parts.control.relay(id) ?? []));
  }

  private isInsideLongerRun(change: RelayChange, cause: Cause): boolean {
    const relay = isTimedOn(change) ? this.parts.control.relay(change.id) : null;
    const run = relay?.state === 'ON' && !relay.stale ? relay.timer : null;
    if (run?.endState !== 'OFF' || run.cause === cause) return false;
    const isWatering = this.waterings.has(run.cause);
    if (run.cause.kind !== 'SCHEDULE' && !isWatering) return false;
    if (run.endsAt < this.parts.clock.now() + (change.forSeconds ?? 0) * 1000) return false;
    if ([...this.inFlight].some((request) => this.isSwitchingOff(change.id, request.cause))) return false;
    return cause.kind === 'SCHEDULE' || (cause.kind === 'RULE' && (isWatering || this.isInWindow(change.id)));
  }

  /** Of a request that it refuses, control records one change at most. */
  private async send(changes: readonly RelayChange[], caller: Caller): Promise<Switched> {
    const { clock, control, history } = this.parts;
    const { cause } = caller;
    const recorded = new Set<RelayId | undefined>();
    const stopListening = control.events.listen((event) => {
      if (event.kind === 'COMMAND_FAILED' && event.cause === cause) recorded.add(event.relayId);
    });
    const request = { changes, cause };
    this.inFlight.add(request);
    const result = await control.setRelays(changes, caller).finally(() => {
      this.inFlight.delete(request);
      stopListening();
    });
    if (result.ok || result.failure.kind === 'PartialFailure') return result;
    const message = changes.length > 1 ? 'It was to go out with a step that was refused.' : result.failure.message;
    for (const { id, state } of changes.filter((change) => !recorded.has(change.id))) {
      const about = { boardId: boardIdOf(id), relayId: id, state };
      history.record({ at: clock.now(), kind: 'COMMAND_FAILED', ...about, cause, message });
    }
    return result;
  }

  /** When anyone's command for this relay was last confirmed since the start, even one that changed nothing. */
  lastCommandAt(id: RelayId): number | null {
    const { clock } = this.parts;
    const at = this.commandedAt.get(id);
    // By the earlier of the two clocks, so that a command under a clock that was ahead overtakes no later OFF.
    return at ? Math.min(at.wall, Math.round(clock.now() + timeLeft(clock, at))) : null;
  }

  isSwitchingOff(id: RelayId, cause: Cause): boolean {
    const requests = [...this.inFlight].filter((request) => request.cause === cause);
    return requests.some(({ changes }) => changes.some((change) => change.id === id && isPlainOff(change)));
  }

  /** The OFFs that have failed and wait for their next try. */
  owedOffs(): { id: RelayId; cause: Cause }[] {
    return [...this.retries].map(({ id, cause }) => ({ id, cause }));
  }

  /** Those, and the ones that are on their way. */
  unconfirmedOffs(): { id: RelayId; cause: Cause }[] {
    const sent = [...this.inFlight].flatMap(({ changes, cause }) =>
      changes.filter(isPlainOff).map(({ id }) => ({ id, cause })),
    );
    return [...this.owedOffs(), ...sent];
  }

  /**
   * Switches off, and after a failure tries again until the relay is off, something else has switched or commanded it, or the OFF
   * is no longer wanted. Answers false if the server stopped first.
   */
  async insistOnOff(id: RelayId, caller: Caller, owed: OwedOff): Promise<boolean> {
    for (let waitMs = FIRST_RETRY_MS; !this.stopped; waitMs = Math.min(2 * waitMs, LONGEST_RETRY_MS)) {
      if (waitMs > FIRST_RETRY_MS || !owed.hasFailed) {
        const result = await this.set([{ id, state: 'OFF' }], caller);
        owed.onAnswer?.(result);
        if (result.ok || result.failure.kind === 'NotFound') return true;
      }
      const worthRetrying = !this.stopped && (await this.nextChance(id, caller.cause, owed, waitMs));
      if (!this.stopped && !(worthRetrying && owed.isWanted())) return true;
    }
    return false;
  }

  stop(): void {
    this.stopped = true;
    for (const { cancel } of this.retries) cancel();
  }

  private noteCommand({ id, state, timer }: Relay): void {
    this.commandedAt.set(id, deadlineIn(this.parts.clock, 0));
    const staysOff = state === 'OFF' && !timer;
    for (const retry of this.retries) if (retry.id === id && (staysOff || !retry.owed.overrules?.())) retry.cancel();
  }

  // While the board is away it waits for its first reading, so that history is not filled with the same failure.
  private nextChance(id: RelayId, cause: Cause, owed: OwedOff, waitMs: number): Promise<boolean> {
    const { clock, control } = this.parts;
    for (const retry of this.retries) if (retry.id === id && retry.owed.ownerId === owed.ownerId) retry.cancel();
    return new Promise((resolve) => {
      const settle = (worthRetrying: boolean): void => {
        stopListening();
        stopWaiting();
        this.retries.delete(retry);
        resolve(worthRetrying);
      };
      const stopListening = control.readings.listen((reading) => {
        // The very ON that it is to end may show late.
        if (reading.id === id) settle(reading.first || (reading.cause === cause && reading.state === 'ON'));
      });
      const wait = (): Cancel =>
        clock.after(waitMs, () => {
          if (control.board(boardIdOf(id))?.status === 'UNHEALTHY') stopWaiting = wait();
          else settle(true);
        });
      let stopWaiting = wait();
      const retry: Retry = { id, cause, owed, cancel: () => settle(false) };
      this.retries.add(retry);
    });
  }
}

function isTimedOn({ state, forSeconds }: RelayChange): boolean {
  return state === 'ON' && Boolean(forSeconds);
}
