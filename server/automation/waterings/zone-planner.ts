import { mostDriftMs } from '../../domain/board-timer.ts';
import { MAX_SECONDS } from '../../domain/durations.ts';
import type { RelayId } from '../../domain/ids.ts';
import type { RelayChange } from '../../domain/relay.ts';
import { NEVER } from '../../util/clock.ts';
import type { Cycle } from './cycles.ts';
import { allowedMs, HANDOVER_MS, type Plumbing, type PumpFacts, type ZoneFacts } from './plumbing.ts';

/** What has to go off gets this long for it, before it is switched on again. */
const CLOSING_MS = 1000;
/** Overlaps make a round a little shorter than its cycles. A soak gives way by this much, rather than stop the pump. */
const SOAK_SHARE_SPARED = 0.1;
const MOST_SOAK_SPARED_MS = 60_000;

/** Moments are on the monotonic clock. */
export interface Opening {
  readonly cycle: Cycle;
  /** When its ON is asked for. A pump that goes first puts `opensAt` after that. */
  readonly sendAt: number;
  readonly opensAt: number;
  readonly closesAt: number;
  /** Which watering it is part of. */
  readonly owner: object | null;
  /** In a look ahead, the pumps that start for it. */
  readonly startsPumps?: readonly PumpFacts[];
}

/**
 * Decides which zone opens next, and when, from those that have opened so far. The queue tells it what really
 * happened. Every look ahead plays a copy forward, so that the two cannot differ. That takes thousands of steps on the
 * thread that switches, hence the plain loops.
 */
export class ZonePlanner {
  /** Each zone's last. */
  readonly openings = new Map<RelayId, Opening>();
  private readonly pumpStarts = new Map<RelayId, number>();
  private lastOpenedAt = -NEVER;

  copy(): ZonePlanner {
    const copy = new ZonePlanner();
    for (const [id, opening] of this.openings) copy.openings.set(id, opening);
    for (const [id, at] of this.pumpStarts) copy.pumpStarts.set(id, at);
    copy.lastOpenedAt = this.lastOpenedAt;
    return copy;
  }

  /** The first of these cycles that need not wait for its own zone, or else the one that waits least. */
  next(cycles: readonly Cycle[], owner: object, notBefore: number, plumbing: Plumbing): Opening | null {
    const from = Math.max(notBefore, this.lastOpenedAt);
    let freeAt = from;
    for (const { closesAt } of this.openings.values()) freeAt = Math.max(freeAt, closesAt);
    const waiting = new Set<RelayId>();
    let best: { cycle: Cycle; readyAt: number } | null = null;
    for (const cycle of cycles) {
      if (waiting.has(cycle.relayId)) continue;
      waiting.add(cycle.relayId);
      const zone = plumbing(cycle.relayId);
      const readyAt = this.mayStayOpen(zone, cycle, owner) ? -NEVER : this.readyAt(zone, owner, true);
      if (!best || readyAt < best.readyAt) best = { cycle, readyAt };
      if (readyAt <= freeAt) break;
    }
    return best && this.time(best.cycle, owner, from, plumbing(best.cycle.relayId));
  }

  /** Answers with the pumps that start for it. */
  note(opening: Opening, plumbing: Plumbing): PumpFacts[] {
    const { cycle, sendAt, opensAt } = opening;
    const starting = plumbing(cycle.relayId).pumps.filter((pump) => sendAt >= this.pumpStopsAt(pump));
    for (const pump of starting) this.pumpStarts.set(pump.relayId, opensAt + pump.startAfterMs);
    this.openings.set(cycle.relayId, opening);
    this.lastOpenedAt = opensAt;
    return starting;
  }

  /** For a zone that was given more time, or closed early. */
  moveEnd(id: RelayId, closesAt: number): void {
    const opening = this.openings.get(id);
    if (opening) this.openings.set(id, { ...opening, closesAt });
  }

  /** Notes all of these cycles as if each were confirmed at once, and gives them in their order. */
  playOut(cycles: readonly Cycle[], owner: object, notBefore: number, plumbing: Plumbing): Opening[] {
    const left = [...cycles];
    const openings: Opening[] = [];
    for (;;) {
      const opening = this.next(left, owner, notBefore, plumbing);
      if (!opening) return openings;
      left.splice(left.indexOf(opening.cycle), 1);
      const startsPumps = this.note(opening, plumbing);
      openings.push(startsPumps.length > 0 ? { ...opening, startsPumps } : opening);
    }
  }

  private time(cycle: Cycle, owner: object, from: number, zone: ZoneFacts): Opening {
    const ms = allowedMs(zone, cycle.ms);
    const own = this.openings.get(zone.relayId);
    const freeAt = this.freeAt(zone, ms, from);

    if (
      own &&
      this.mayStayOpen(zone, cycle, owner) &&
      freeAt < own.closesAt &&
      this.keepsPumpsOn(zone, freeAt, own.closesAt + ms)
    ) {
      const earlyMs = Math.max(HANDOVER_MS, ...zone.pumps.map(({ overlapMs }) => overlapMs)) + mayEndEarlyMs(own);
      const sendAt = Math.max(freeAt, own.closesAt - Math.min(earlyMs, own.cycle.ms / 2));
      return { cycle, owner, sendAt, opensAt: sendAt, closesAt: own.closesAt + ms };
    }

    const handOverAt = Math.max(freeAt, this.readyAt(zone, owner, true));
    if (zone.pumps.length > 0 && this.keepsPumpsOn(zone, handOverAt, handOverAt + ms)) {
      return { cycle, owner, sendAt: handOverAt, opensAt: handOverAt, closesAt: handOverAt + ms };
    }

    // With two pumps, one may run on while the other starts.
    const stopped = zone.pumps.filter((pump) => !this.runsOn(pump, handOverAt, handOverAt + ms));
    const sendAt = Math.max(freeAt, this.readyAt(zone, owner, false), ...stopped.map((pump) => this.restedAt(pump)));
    const opensAt = sendAt + Math.max(0, ...stopped.map(({ startAfterMs }) => -startAfterMs));
    return { cycle, owner, sendAt, opensAt, closesAt: opensAt + ms };
  }

  /** When the other zones let this one open. */
  private freeAt(zone: ZoneFacts, ms: number, from: number): number {
    let at = from;
    for (const [id, endsAt] of zone.partnerRuns) at = Math.max(at, endsAt + (zone.deadTimes.get(id) ?? 0));
    for (const before of this.openings.values()) {
      const mayMatter = before.closesAt + zone.longestDeadTimeMs > at && before.cycle.relayId !== zone.relayId;
      if (mayMatter) at = Math.max(at, followsAt(before, zone, ms));
    }
    return at;
  }

  /** When it follows itself. Its run is then written anew, for what is left of it and the next cycle together. */
  private mayStayOpen(zone: ZoneFacts, { ms }: Cycle, owner: object): boolean {
    return this.pauseMs(zone, owner) === 0 && zone.longestMs === NEVER && 2 * ms < MAX_SECONDS * 1000;
  }

  private pauseMs({ relayId, restMs }: ZoneFacts, owner: object): number {
    const own = this.openings.get(relayId);
    return Math.max(restMs, own?.owner === owner ? own.cycle.soakMs : 0);
  }

  /** When the zone has soaked and rested. */
  private readyAt(zone: ZoneFacts, owner: object, sparesPump: boolean): number {
    const closedAt = this.openings.get(zone.relayId)?.closesAt ?? -NEVER;
    const pauseMs = this.pauseMs(zone, owner);
    const sparedMs =
      sparesPump && zone.pumps.length > 0 ? Math.min(pauseMs * SOAK_SHARE_SPARED, MOST_SOAK_SPARED_MS) : 0;
    return Math.max(zone.restsUntil, closedAt + Math.max(pauseMs - sparedMs, zone.restMs, CLOSING_MS));
  }

  private keepsPumpsOn({ pumps }: ZoneFacts, at: number, closesAt: number): boolean {
    return pumps.every((pump) => this.runsOn(pump, at, closesAt));
  }

  /** A pump that would reach its longest on-time in the middle of a zone takes its break before that zone. */
  private runsOn(pump: PumpFacts, at: number, closesAt: number): boolean {
    const onMs = closesAt - pump.stopBeforeMs - (this.pumpStarts.get(pump.relayId) ?? at);
    return at < this.pumpStopsAt(pump) && at >= pump.restsUntil && onMs <= pump.longestMs;
  }

  private restedAt(pump: PumpFacts): number {
    const stopsAt = this.pumpStopsAt(pump);
    return Math.max(pump.restsUntil, stopsAt + pump.stopBeforeMs, stopsAt + Math.max(pump.restMs, CLOSING_MS));
  }

  private pumpStopsAt({ zoneIds, stopBeforeMs }: PumpFacts): number {
    let closesAt = -NEVER;
    for (const opening of this.openings.values()) {
      if (opening.closesAt > closesAt && zoneIds.has(opening.cycle.relayId)) closesAt = opening.closesAt;
    }
    return closesAt - stopBeforeMs;
  }
}

/** The earliest that a zone may open after another. No more than two are ever open together. */
function followsAt(before: Opening, zone: ZoneFacts, ms: number): number {
  const { cycle, closesAt } = before;
  const deadTimeMs = zone.deadTimes.get(cycle.relayId);
  if (deadTimeMs !== undefined) return closesAt + deadTimeMs;
  const sharedMs = overlapMs(zone, cycle.relayId);
  return closesAt - Math.min(sharedMs > 0 ? sharedMs + mayEndEarlyMs(before) : 0, cycle.ms / 2, ms / 2);
}

/** A board whose clock is fast ends the zone's run, and its pump's, this much before their time. */
function mayEndEarlyMs({ opensAt, closesAt }: Opening): number {
  return mostDriftMs(Math.max(0, closesAt - opensAt));
}

/** How long the two must be open together to keep the pumps that they share running. */
export function overlapMs({ pumps }: ZoneFacts, other: RelayId): number {
  return pumps.reduce((most, pump) => (pump.zoneIds.has(other) ? Math.max(most, pump.overlapMs) : most), 0);
}

/** The next run of each zone and pump. `toWall` turns a moment of the planner's into the time of day. */
export function firstChanges(openings: readonly Opening[], toWall: number): { at: number; change: RelayChange }[] {
  const firsts = new Map<RelayId, { at: number; change: RelayChange }>();
  const add = (id: RelayId, at: number, forSeconds: number | null): void => {
    if (!firsts.has(id))
      firsts.set(id, { at: Math.round((at + toWall) / 1000) * 1000, change: { id, state: 'ON', forSeconds } });
  };
  for (const { cycle, opensAt, closesAt, startsPumps = [] } of openings) {
    add(cycle.relayId, opensAt, Math.min(cycle.ms, Math.round(closesAt - opensAt)) / 1000);
    for (const { relayId, startAfterMs } of startsPumps) add(relayId, opensAt + startAfterMs, null);
  }
  return [...firsts.values()];
}
