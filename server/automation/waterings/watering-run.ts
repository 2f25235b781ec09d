import type { Reading } from '../../domain/events.ts';
import { ok } from '../../domain/failures.ts';
import type { RelayId } from '../../domain/ids.ts';
import type { Caller, RelayChange } from '../../domain/relay.ts';
import type { ZoneProgress } from '../../domain/watering.ts';
import { onAbort } from '../../util/abort.ts';
import { type Cancel, NEVER, within } from '../../util/clock.ts';
import { sendOrAwaitBoard } from '../late-send.ts';
import type { Verdict } from '../outcomes.ts';
import { STOPPING } from '../pending-commands.ts';
import type { RunParts } from '../run-parts.ts';
import type { PendingOffs } from '../scenes/pending-offs.ts';
import type { Run, RunPlan, RunProgress } from '../scenes/run.ts';
import { StepResults } from '../scenes/step-results.ts';
import { TOO_LATE_MS } from '../schedules/due-runs.ts';
import type { Switched, Switcher } from '../switcher.ts';
import { mayHaveSwitched } from '../unsent.ts';
import { failed, skipped, verdictFor } from '../verdicts.ts';
import type { Cycle } from './cycles.ts';
import { HANDOVER_MS, readPlumbing } from './plumbing.ts';
import type { QueuedWatering, WateringQueue } from './watering-queue.ts';
import { firstChanges, type Opening, overlapMs } from './zone-planner.ts';

/** A zone that is not confirmed closed this long after its time no longer holds its watering. Control goes on trying. */
const CLOSING_PATIENCE_MS = 5000;
/** A board counts down in steps of up to a second, so its own end of a run may seem this early. */
const EARLY_MS = 2000;

export interface WateringPlan extends RunPlan {
  readonly sceneId: string;
  readonly cycles: readonly Cycle[];
  readonly budgetPercent: number;
}

export interface WateringParts extends RunParts {
  readonly queue: WateringQueue;
  readonly switcher: Switcher;
  readonly offs: PendingOffs;
}

/** One run of a watering, from when it joins the queue until its last zone has closed. */
export class WateringRun implements Run, QueuedWatering {
  cycles: readonly Cycle[];
  /** Whether any zone has been opened, or may have been. */
  mayHaveSwitched = false;
  private startedAt: number | null = null;
  private hasWaited = false;
  private step = 1;
  /** With the end of each one's timer as it was last seen, on the wall clock. */
  private readonly openZones = new Map<RelayId, number | null>();
  private sending: { readonly id: RelayId; readonly abort: AbortController; isOnItsWay: boolean } | null = null;
  private readonly results: StepResults;

  private answerStart: ((result: Switched) => void) | null = null;
  private firstResult: Switched = ok([]);
  private stopHearingCaller: Cancel | null = null;
  private closingsUnderWay = 0;
  private stoppedHow: string | null = null;
  private over = false;

  constructor(
    private readonly plan: WateringPlan,
    private readonly parts: WateringParts,
  ) {
    this.cycles = plan.cycles;
    this.results = new StepResults(parts);
    parts.switcher.waterings.add(plan.caller.cause);
  }

  get sceneId(): string {
    return this.plan.sceneId;
  }

  get hasBegun(): boolean {
    return this.startedAt !== null;
  }

  get reviewAt(): number {
    return Math.min(...this.ownOpenings().map(({ closesAt }) => closesAt + CLOSING_PATIENCE_MS));
  }

  /** A person who has to queue is answered at once. A schedule or a rule waits, and so can still call it off. */
  start(): Promise<Switched> {
    const { attended, caller } = this.plan;
    return new Promise((resolve) => {
      this.answerStart = resolve;
      this.parts.queue.add(this);
      this.hasWaited = !this.hasBegun;
      if (attended && !this.hasBegun) this.answer();
      else if (this.answerStart !== null)
        this.stopHearingCaller = onAbort(caller.signal, () => this.callOff(caller.signal?.reason));
    });
  }

  progress(): RunProgress {
    const { clock, queue } = this.parts;
    const open = this.ownOpenings();
    const all = [...open, ...this.planned()];
    const toWall = this.wallTime(0);
    const byZone = new Map<RelayId, { first: Opening; count: number }>();
    for (const opening of all) {
      const known = byZone.get(opening.cycle.relayId);
      if (known) known.count++;
      else byZone.set(opening.cycle.relayId, { first: opening, count: 1 });
    }
    const zones = [...byZone].map(
      ([relayId, { first, count }]): ZoneProgress => ({
        relayId,
        opened: open.includes(first),
        opensAt: Math.round(first.opensAt + toWall),
        closesAt: Math.round(first.closesAt + toWall),
        cyclesLeft: count,
      }),
    );
    return {
      step: this.step,
      startedAt: this.startedAt ?? this.wallTime(all[0]?.opensAt ?? clock.monotonic()),
      endsAt: Math.max(clock.now(), ...all.map(({ closesAt }) => Math.round(closesAt + toWall))),
      stopping: this.stoppedHow !== null,
      toSwitchOn: [...new Set(this.cycles.map(({ relayId }) => relayId))],
      watering: { queuedAt: queue.placeOf(this), budgetPercent: this.plan.budgetPercent, zones },
    };
  }

  upcoming(): { at: number; change: RelayChange }[] {
    return firstChanges(this.planned(), this.wallTime(0));
  }

  endsWithOffOf(isCovered: (id: RelayId) => boolean): boolean {
    if (this.cycles.some(({ relayId }) => isCovered(relayId))) return true;
    return this.cycles.length === 0 && this.openZones.size > 0 && [...this.openZones.keys()].every(isCovered);
  }

  keepOff(ids: Iterable<RelayId>): void {
    for (const id of ids) this.leaveOut(id, "was left out after a guest's All off");
  }

  noteFailure(id: RelayId, verdict: Verdict): void {
    const opening = this.parts.queue.planner.openings.get(id);
    this.note(opening?.owner === this ? opening.cycle.step : this.step, verdict);
  }

  async stop(caller: Caller, how = 'It was stopped'): Promise<Switched> {
    this.stoppedHow ??= `${how} ${this.hasBegun ? `at step ${this.step}` : 'while it waited in the queue'}.`;
    this.dropRest('The watering was stopped.');
    return this.close([...this.openZones.keys(), ...(this.sending ? [this.sending.id] : [])], caller);
  }

  /** Closes the zone if it is open, and leaves out its cycles to come. The next one follows at once. */
  async skip(id: RelayId, caller: Caller): Promise<Switched> {
    const { clock, queue } = this.parts;
    this.leaveOut(id, 'was skipped');
    const opening = queue.planner.openings.get(id);
    if (opening?.owner !== this) return this.close([id], caller);
    if (this.openZones.has(id) && this.hasOwnTimer(id)) {
      // The next zone of the same pump opens first, so that the pump runs on. It gets a second for that.
      const plumbing = readPlumbing(this.parts);
      const now = clock.monotonic();
      const trial = queue.planner.copy();
      const closesAt = Math.min(opening.closesAt, now + overlapMs(plumbing(id), id));
      trial.moveEnd(id, closesAt);
      const follower = queue.all.find(({ cycles }) => cycles.length > 0);
      const next = follower && trial.next(follower.cycles, follower, now, plumbing);
      if (next && next.sendAt <= now + 1 && closesAt > now && next.cycle.relayId !== id) {
        queue.planner.moveEnd(id, closesAt);
        await within(clock, HANDOVER_MS, queue.review());
      }
    }
    return this.close([id], caller);
  }

  /** For a server that stops. The boards, or the next start, close what is open. */
  async abandon(): Promise<void> {
    this.dropRest(STOPPING);
    this.letGo();
  }

  async open({ cycle, sendAt, opensAt, closesAt }: Opening): Promise<void> {
    if (this.hasWaited && !this.hasBegun && this.dropIfUnmet()) return;
    const { clock, guards, queue, switcher } = this.parts;
    const { relayId: id, step } = cycle;
    const sending = { id, abort: new AbortController(), isOnItsWay: false };
    const isAwaited = this.plan.attended && this.answerStart !== null;
    const isFirst = !this.hasBegun;
    this.startedAt ??= clock.now();
    this.step = step;
    this.sending = sending;

    const change = { id, state: 'ON', forSeconds: Math.round(closesAt - opensAt) / 1000 } as const;
    const caller = { ...this.plan.caller, signal: sending.abort.signal };
    let result: Switched = ok([]);
    const send = async (as: Caller): Promise<Switched> => {
      sending.isOnItsWay = true;
      result = await switcher.set([change], as);
      sending.isOnItsWay = false;
      return result;
    };
    const isHeldOff = guards.holding(id) !== null;
    const lastChanceAt = isAwaited ? -NEVER : sendAt + TOO_LATE_MS;
    const late = { ids: [id], caller, until: () => lastChanceAt, first: () => send(caller) };
    try {
      if (!isHeldOff) await sendOrAwaitBoard({ ...late, again: (_, as) => send(as) }, switcher, this.parts);
    } finally {
      this.sending = null;
      this.cycles = this.cycles.filter((each) => each !== cycle);
    }
    if (this.over) return;

    const hasOpened = !isHeldOff && mayHaveSwitched(result);
    const { aborted, reason } = sending.abort.signal;
    this.mayHaveSwitched ||= hasOpened;
    if (hasOpened && (!aborted || this.hasOwnTimer(id))) {
      const now = clock.monotonic();
      const opening = { cycle, owner: this, sendAt, opensAt: now, closesAt: now + closesAt - opensAt };
      queue.planner.note(opening, readPlumbing(this.parts));
      this.openZones.set(id, null);
      this.follow(id);
    }
    if (!aborted) this.note(step, verdictFor(change, result, this.parts));
    if (isFirst && !hasOpened && this.plan.caller.signal?.aborted && this.answerStart) this.dropUnbegun(reason);
    // Told that nothing was switched, a person must not find the rest running.
    else if (isAwaited && !hasOpened && !isHeldOff && !aborted) this.cycles = [];
    if (isFirst) this.firstResult = result;
    queue.reviewSoon();
    this.endIfDone();
    this.answer();
  }

  follow(id: RelayId): boolean {
    if (!this.openZones.has(id)) return false;
    const { control, clock, queue } = this.parts;
    const timer = control.relay(id)?.timer;
    if (timer && this.hasOwnTimer(id) && timer.endsAt !== this.openZones.get(id)) {
      this.openZones.set(id, timer.endsAt);
      queue.planner.moveEnd(id, clock.monotonic() + timer.endsAt - clock.now());
    }
    return true;
  }

  noteReading({ id, state, cause }: Reading): void {
    const { control, clock, queue } = this.parts;
    const opening = queue.planner.openings.get(id);
    if (state !== 'OFF' || opening?.owner !== this || !this.openZones.has(id) || this.closingsUnderWay > 0) return;
    // One that still has its timer is going to be restored.
    if (clock.monotonic() > opening.closesAt - EARLY_MS || this.hasOwnTimer(id)) return;
    if ((cause.origin ?? cause).kind === 'PROOF') {
      const verdict = failed(`${control.nameOf(id)} was closed, because nothing showed that it was working.`);
      this.note(opening.cycle.step, { ...verdict, blame: { kind: 'NO_EFFECT', subject: id } });
      return;
    }
    if (cause.kind === 'TIMER') {
      // Its board's clock is fast, and the next zone need not wait for ours.
      queue.planner.moveEnd(id, clock.monotonic());
      queue.reviewSoon();
      return;
    }
    const name = control.nameOf(id);
    const verdict =
      cause.kind === 'EXTERNAL'
        ? failed(`${name} went off before its time, and not by relaydeck. Its board may have lost power.`)
        : skipped(`${name} was switched off before its time.`);
    this.note(opening.cycle.step, verdict);
  }

  giveUp(message: string): void {
    const [next] = this.cycles;
    if (next) this.note(next.step, failed(message));
    this.dropRest(message);
  }

  endIfDone(): void {
    if (this.over) return;
    for (const id of this.openZones.keys()) if (!this.isStillOpen(id)) this.openZones.delete(id);
    if (this.cycles.length > 0 || this.sending || this.closingsUnderWay > 0 || this.openZones.size > 0) return;
    const verdict = this.results.verdict();
    this.plan.onVerdict(this.stoppedHow && verdict.result !== 'FAILED' ? skipped(this.stoppedHow) : verdict);
    this.letGo();
    this.plan.onEnd();
  }

  private isStillOpen(id: RelayId): boolean {
    const { control, clock, queue } = this.parts;
    const opening = queue.planner.openings.get(id);
    if (opening?.owner !== this) return false;
    const isTimed = this.hasOwnTimer(id);
    const relay = control.relay(id);
    if (clock.monotonic() < opening.closesAt + CLOSING_PATIENCE_MS) return isTimed || relay?.state === 'UNKNOWN';
    if (relay?.state === 'UNKNOWN' || (isTimed && relay?.state === 'ON' && relay.stale)) {
      const verdict = failed(`${control.nameOf(id)} may not have had all of its time. Its board did not answer.`);
      this.note(opening.cycle.step, { ...verdict, blame: { kind: 'BOARD_LOST', subject: relay.boardId } });
    }
    return false;
  }

  /** Whatever comes of the OFFs, which are tried until they are confirmed, the queue moves on. */
  private async close(ids: readonly RelayId[], caller: Caller): Promise<Switched> {
    const { clock, offs, queue } = this.parts;
    const isOpening = (id: RelayId): boolean => this.sending?.id === id && this.sending.isOnItsWay;
    const open = new Set(ids.filter((id) => isOpening(id) || this.hasOwnTimer(id)));
    const source = { sceneName: this.plan.sceneName, cause: this.plan.caller.cause };
    this.closingsUnderWay++;
    queue.reviewSoon();
    const result = await offs.sendNow(source, open, caller).finally(() => this.closingsUnderWay--);
    for (const [id, { owner, closesAt }] of queue.planner.openings) {
      if (owner !== this || !(this.stoppedHow || ids.includes(id))) continue;
      queue.planner.moveEnd(id, Math.min(closesAt, clock.monotonic()));
      this.openZones.delete(id);
    }
    this.endIfDone();
    queue.reviewSoon();
    return result;
  }

  private leaveOut(id: RelayId, what: string): void {
    const open = this.ownOpenings().map(({ cycle }) => cycle);
    const cycle = [...open, ...this.cycles].find(({ relayId }) => relayId === id);
    if (cycle) this.note(cycle.step, skipped(`${this.parts.control.nameOf(id)} ${what}.`));
    this.cycles = this.cycles.filter(({ relayId }) => relayId !== id);
    if (this.sending?.id === id) this.sending.abort.abort('The zone was skipped.');
    this.parts.queue.reviewSoon();
  }

  private callOff(reason: unknown): void {
    if (reason === STOPPING) void this.abandon();
    else if (this.sending) this.sending.abort.abort(reason);
    else {
      this.dropUnbegun(reason);
      this.endIfDone();
    }
  }

  /** It may have begun to rain while it waited. Answers whether it was dropped. */
  private dropIfUnmet(): boolean {
    const { clock, conditions, history } = this.parts;
    const { sceneName, caller } = this.plan;
    const unmet = conditions.describeUnmet(this.plan.conditions?.() ?? []);
    if (unmet === null) return false;
    const message = `"${sceneName}" was skipped when its turn came, because ${unmet}.`;
    history.record({ at: clock.now(), kind: 'RUN_SKIPPED', cause: caller.cause, message });
    this.dropUnbegun(`When its turn came, ${unmet}.`);
    this.endIfDone();
    return true;
  }

  private dropUnbegun(reason: unknown): void {
    this.cycles = [];
    this.results.noteCalledOff(reason);
  }

  private dropRest(reason: string): void {
    this.cycles = [];
    this.sending?.abort.abort(reason);
  }

  private letGo(): void {
    this.over = true;
    this.parts.queue.remove(this);
    this.answer();
  }

  private answer(): void {
    this.stopHearingCaller?.();
    this.answerStart?.(this.firstResult);
    this.answerStart = null;
  }

  private note(step: number, verdict: Verdict): void {
    this.results.noteTrouble(step, verdict);
    if (verdict.result === 'FAILED') this.plan.onVerdict(this.results.verdict());
  }

  private hasOwnTimer(id: RelayId): boolean {
    return this.parts.control.relay(id)?.timer?.cause === this.plan.caller.cause;
  }

  private ownOpenings(): Opening[] {
    const { openings } = this.parts.queue.planner;
    return [...this.openZones.keys()].flatMap((id) => openings.get(id) ?? []).filter(({ owner }) => owner === this);
  }

  private planned(): readonly Opening[] {
    return this.parts.queue.outlook().openings.get(this) ?? [];
  }

  private wallTime(monotonic: number): number {
    const { clock } = this.parts;
    return Math.round(clock.now() + monotonic - clock.monotonic());
  }
}
