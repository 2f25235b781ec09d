import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import type { Control } from '../../control/control.ts';
import {
  type Cover,
  type CoverCommand,
  type CoverInput,
  checkCoverCommand,
  coverChannelIds,
  coverNoun,
  coverRelayIds,
  coverVersion,
  type Direction,
  MAX_COVERS,
  parseCover,
  parseCoverCommand,
  type SavedCover,
} from '../../domain/cover.ts';
import type { NewEvent } from '../../domain/events.ts';
import { type EditConflict, fail, invalidInput, notFound, ok, type Result, type Saved } from '../../domain/failures.ts';
import { boardIdOf } from '../../domain/ids.ts';
import { checkUnused } from '../../domain/in-use.ts';
import { type Caller, mayReach } from '../../domain/relay.ts';
import { checkVersion, type IfVersion } from '../../domain/version.ts';
import { batched } from '../../util/batched.ts';
import type { Cancel, Clock } from '../../util/clock.ts';
import type { Log } from '../../util/log.ts';
import { Signal } from '../../util/signal.ts';
import { BlindDriver } from './blind-driver.ts';
import { DoorDriver, PRESS_SECONDS } from './door-driver.ts';
import type { CoverDriver, MoveFailure, MoveResult } from './driver.ts';
import { describeGone, describeShortRun, findMistake, findUnread } from './obstacles.ts';
import type { CoverStore } from './ports.ts';

export type Moved = Promise<Result<Cover, MoveFailure>>;

type Reach = Pick<Caller, 'relayIds'>;

export interface CoverParts {
  readonly control: Control;
  readonly store: CoverStore;
  readonly history: { record(event: NewEvent): void };
  readonly clock: Clock;
  readonly log: Log;
}

/** Blinds and doors. A caller who is limited to some relays finds those whose relays are all among them. */
export class Covers {
  /** The cover with that id has been saved or deleted, or anything else that is shown of it has changed. */
  readonly changed: Signal<string>;
  /** One has been saved or deleted. */
  readonly edited: Signal<void>;
  private readonly drivers = new Map<string, CoverDriver>();
  private readonly byChannel = new Map<string, CoverDriver>();
  /** Once the whole reading has been applied, and before the command that it confirms is answered. */
  private readonly reviewSoon = batched(
    (driver: CoverDriver) => driver.review(),
    (error) => this.parts.log.error('A cover could not be followed', { error }),
  );
  private readonly announced = new Map<string, Cover | null>();
  private findUsers: (id: string) => string[] = () => [];
  private readonly cancels: Cancel[];

  static async load(parts: CoverParts): Promise<Covers> {
    const covers = new Covers(parts);
    for (const { cover, memory } of await parts.store.load()) covers.put(cover, memory);
    return covers;
  }

  private constructor(private readonly parts: CoverParts) {
    const { control, log } = parts;
    this.changed = new Signal(log);
    this.edited = new Signal(log);
    const reviewOne = (id: string): void => {
      const driver = this.byChannel.get(id);
      if (driver) this.reviewSoon(driver);
    };
    const reviewAll = (): void => {
      for (const driver of this.drivers.values()) this.reviewSoon(driver);
    };
    this.cancels = [
      control.relayChanged.listen(reviewOne),
      control.inputChanged.listen(reviewOne),
      control.chatterChanged.listen(reviewOne),
      control.healthChanged.listen(reviewAll),
      control.boardsChanged.listen(reviewAll),
      control.offForOwned.listen(({ relayId }) => this.byChannel.get(relayId)?.callOff()),
    ];
  }

  /** Oldest first. */
  list(reach: Reach): Cover[] {
    return [...this.drivers.keys()].flatMap((id) => this.get(id, reach) ?? []);
  }

  get(id: string, reach: Reach): Cover | null {
    const driver = this.find(id, reach);
    return driver ? this.view(driver) : null;
  }

  /** As it was saved, for a fraction of the cost of `get`. */
  saved(id: string): SavedCover | null {
    return this.drivers.get(id)?.cover ?? null;
  }

  allSaved(): SavedCover[] {
    return [...this.drivers.values()].map(({ cover }) => cover);
  }

  /** Answers when the movement has begun, or a stop is confirmed. */
  async command(typed: CoverCommand, caller: Caller): Moved {
    const driver = this.find(typed.id, caller);
    if (!driver) return fail(notFound('cover', typed.id));
    const command = parseCoverCommand(typed);
    if (!command.ok) return command;
    const misfit = checkCoverCommand(driver.cover, command.value);
    if (misfit) return fail(misfit);
    if (driver instanceof BlindDriver && driver.wouldStop(command.value)) {
      // The relay that is left still gets its OFF, but the one that is gone may be running the motor.
      const stopped = await this.answer(driver, driver.halt(caller));
      const gone = describeGone(this.parts.control, driver.cover, 'be stopped for sure');
      return stopped.ok && gone ? fail(invalidInput('id', gone)) : stopped;
    }
    const obstacle = this.findObstacle(driver.cover, caller);
    return obstacle ? fail(obstacle) : this.answer(driver, driver.carryOut(command.value, caller));
  }

  /** Runs a blind's motor until it is stopped, or for as long as any blind may take. */
  async measure(id: string, direction: Direction, caller: Caller): Moved {
    const driver = this.find(id, caller);
    if (!driver) return fail(notFound('cover', id));
    if (!(driver instanceof BlindDriver)) return fail(invalidInput('id', `${driver.cover.name} has no motor to run.`));
    const obstacle = this.findObstacle(driver.cover, caller);
    return obstacle ? fail(obstacle) : this.answer(driver, driver.measure(direction, caller));
  }

  forgetMiss(id: string): void {
    this.drivers.get(id)?.forgetMiss();
  }

  /** No cover is deleted while this names something that uses it, such as `the scene "Night"`. */
  keepWhileUsedBy(findUsers: (id: string) => string[]): void {
    this.findUsers = findUsers;
  }

  /** Without an id, it makes a new one. */
  save(id: string | null, input: CoverInput, caller: Caller, ifVersion?: IfVersion): Saved<Cover, EditConflict> {
    const { control, store } = this.parts;
    return control.takeEditTurn(async (): Saved<Cover, EditConflict> => {
      const all = this.allSaved();
      const old = all.find((each) => each.id === id);
      if (id !== null && !old) return fail(notFound('cover', id));
      const conflict = old && checkVersion(coverNoun(old), coverVersion(old), ifVersion);
      if (conflict) return fail(conflict);
      if (!old && all.length >= MAX_COVERS) {
        return fail(invalidInput('input', `There can be at most ${MAX_COVERS} blinds and doors.`));
      }
      const draft = parseCover(input);
      if (!draft.ok) return draft;
      const cover = { id: id ?? randomUUID(), ...draft.value };
      const mistake = findMistake(control, cover, all);
      if (mistake) return fail(mistake);
      const stored = await store.save(cover);
      if (!stored.ok) return stored;
      if (old && !isDeepStrictEqual(coverChannelIds(old), coverChannelIds(cover))) await this.release(old, caller);
      const driver = this.put(cover, null);
      this.recordChange(cover, old ? 'changed' : 'created', caller);
      return ok(this.view(driver));
    });
  }

  /** A motor that runs is stopped. Its relays are plain ones again. */
  delete(id: string, caller: Caller): Saved<string> {
    const { control, store } = this.parts;
    return control.takeEditTurn(async (): Saved<string> => {
      const cover = this.saved(id);
      if (!cover) return fail(notFound('cover', id));
      const inUse = checkUnused(coverNoun(cover), this.findUsers(id));
      if (inUse) return fail(inUse);
      const stored = await store.delete(id);
      if (!stored.ok) return stored;
      await this.release(cover, caller);
      this.drivers.delete(id);
      this.announce(id);
      this.announced.delete(id);
      this.recordChange(cover, 'deleted', caller);
      return ok(id);
    });
  }

  /** After control, so that the end of a run that the stop has cut short is still seen. */
  async stop(): Promise<void> {
    for (const cancel of this.cancels) cancel();
    await Promise.all([...this.drivers.values()].map((driver) => driver.stop()));
  }

  private find(id: string, reach: Reach): CoverDriver | undefined {
    const driver = this.drivers.get(id);
    return driver && coverRelayIds(driver.cover).every((relayId) => mayReach(reach, relayId)) ? driver : undefined;
  }

  private findObstacle(cover: SavedCover, caller: Caller): MoveFailure | null {
    const { control, history, clock } = this.parts;
    const gone = describeGone(control, cover);
    if (gone) return invalidInput('id', gone);
    const unread = findUnread(control, cover, caller);
    const [relayId = ''] = coverRelayIds(cover);
    const about = { boardId: boardIdOf(relayId), relayId, state: 'ON', cause: caller.cause } as const;
    if (unread) history.record({ at: clock.now(), kind: 'COMMAND_FAILED', ...about, message: unread.message });
    return unread;
  }

  private async answer(driver: CoverDriver, begun: Promise<MoveResult>): Moved {
    const result = await begun;
    return result.ok ? ok(this.view(driver)) : result;
  }

  private view(driver: CoverDriver): Cover {
    const { control } = this.parts;
    const { cover } = driver;
    const status = driver.status();
    const problem = describeGone(control, cover) ?? status.miss?.summary ?? describeShortRun(control, cover);
    return { ...cover, ...status, relayIds: coverRelayIds(cover), problem };
  }

  private put(cover: SavedCover, memory: string | null): CoverDriver {
    const { control } = this.parts;
    const { id, name, motor } = cover;
    const relayIds = coverRelayIds(cover);
    const parts = { ...this.parts, announce: () => this.announce(id) };
    const kept = this.byChannel.get(relayIds[0] ?? '');
    const driver = kept ?? (cover.motor ? new BlindDriver(cover, memory, parts) : new DoorDriver(cover, memory, parts));
    this.drivers.set(id, driver);
    for (const channelId of coverChannelIds(cover)) this.byChannel.set(channelId, driver);
    const owner = { kind: 'COVER', id, name, enabled: true, ...(!motor && { pressSeconds: PRESS_SECONDS }) } as const;
    for (const relayId of relayIds) {
      const job = motor ? `${relayId === motor.openRelayId ? 'opening' : 'closing'} relay` : 'button';
      control.setOwner(relayId, { ...owner, relayName: `${name}’s ${job}` });
    }
    if (motor) control.keepApart(id, { name, relayIds, mode: 'REFUSE', deadTimeSeconds: motor.reverseSeconds });
    kept?.edit(cover);
    driver.review();
    return driver;
  }

  /** Its relays stay apart until its motor has been told to stop. */
  private async release(cover: SavedCover, caller: Caller): Promise<void> {
    const { control, store } = this.parts;
    const driver = this.drivers.get(cover.id);
    const halted = driver instanceof BlindDriver && driver.isActive ? driver.halt(caller) : null;
    await Promise.all([halted, driver?.stop()]);
    await store.saveMemory(cover.id, null);
    for (const id of coverChannelIds(cover)) this.byChannel.delete(id);
    for (const id of coverRelayIds(cover)) control.setOwner(id, null);
    control.keepApart(cover.id, null);
  }

  private announce(id: string): void {
    const cover = this.get(id, {});
    if (isDeepStrictEqual(cover, this.announced.get(id) ?? null)) return;
    this.announced.set(id, cover);
    this.changed.emit(id);
  }

  private recordChange(cover: SavedCover, what: string, { cause }: Caller): void {
    const message = `The ${coverNoun(cover)} ${cover.name} was ${what}.`;
    this.parts.history.record({ at: this.parts.clock.now(), kind: 'SETTINGS_CHANGED', cause, message });
    this.edited.emit();
  }
}
