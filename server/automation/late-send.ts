import type { NewEvent } from '../domain/events.ts';
import type { Result } from '../domain/failures.ts';
import type { RelayId } from '../domain/ids.ts';
import type { Caller } from '../domain/relay.ts';
import { onAbort, sleepUnlessAborted } from '../util/abort.ts';
import type { Parts } from './parts.ts';
import type { Switcher } from './switcher.ts';
import { foundAway, mayHaveSwitched } from './unsent.ts';

/** A board must be back at two looks in a row, so that a command which is already on its way to it is heard of first. */
const LOOK_MS = 200;

export interface LateSend {
  /** The relays that are worth a second try. A plain OFF is none of them: it is insisted on. */
  readonly ids: readonly RelayId[];
  readonly caller: Caller;
  /** Monotonic. No second try leaves after it. */
  readonly until: () => number;
  /** For what needs more than its relay's board. */
  readonly isBack?: () => boolean;
  readonly first: () => Promise<Result<unknown>>;
  readonly again: (ids: readonly RelayId[], caller: Caller) => Promise<Result<unknown>>;
}

/**
 * Sends a command. What was not sent, because its board was away, is sent once the board is back, unless somebody
 * has dealt with that relay meanwhile. Answers whether anything was carried out, or may have been.
 */
export async function sendOrAwaitBoard(
  { ids, caller, until, first, again, isBack: isAllBack }: LateSend,
  switcher: Switcher,
  parts: Parts,
): Promise<boolean> {
  const { clock, control } = parts;
  const waiting = new Set(ids);
  const end = new AbortController();
  let isWaiting = false;
  const drop = (id: RelayId): void => {
    if (waiting.delete(id) && waiting.size === 0 && isWaiting) end.abort();
  };
  // An OFF that was owed before this command goes first, and does not call it off. A guard's does.
  const older = new Set(switcher.owedOffs().filter(({ cause }) => cause.kind !== 'RULE'));
  const noteConfirmed = (id: RelayId): void => {
    const off = [...older].find((each) => each.id === id && switcher.isSwitchingOff(id, each.cause));
    if (off) older.delete(off);
    else drop(id);
  };
  const overtakes = ({ kind, cause, state }: NewEvent): boolean => {
    if (cause === caller.cause || [...older].some((off) => off.cause === cause)) return false;
    if (kind === 'RELAY_SWITCHED') return cause?.kind === 'EXTERNAL';
    // An OFF that failed still says what is wanted, and a schedule's newer run takes the place of this one.
    return kind === 'COMMAND_FAILED' && (state !== 'ON' || (isWaiting && cause?.kind === 'SCHEDULE'));
  };
  const cancels = [
    onAbort(caller.signal, () => end.abort()),
    control.outcomes.listen(({ confirmed }) => {
      for (const { id } of confirmed) noteConfirmed(id);
    }),
    control.events.listen((event) => {
      if (event.relayId && overtakes(event)) drop(event.relayId);
    }),
  ];
  const isBack = (id: RelayId): boolean => {
    const relay = control.relay(id);
    return relay !== null && relay.state !== 'UNKNOWN' && !relay.stale && (isAllBack?.() ?? true);
  };
  let switched = false;
  const note = (result: Result<unknown>, sent: readonly RelayId[]): void => {
    switched ||= mayHaveSwitched(result);
    const away = foundAway(result, sent);
    for (const id of sent) if (!away.includes(id)) drop(id);
  };

  try {
    note(await first(), ids);
    isWaiting = true;
    const deadline = until();
    cancels.push(clock.after(deadline - clock.monotonic(), () => end.abort()));
    const isOpen = (): boolean => waiting.size > 0 && !end.signal.aborted && clock.monotonic() < deadline;
    while (isOpen()) {
      const wereBack = [...waiting].filter(isBack);
      await sleepUnlessAborted(clock, LOOK_MS, end.signal);
      const back = wereBack.filter((id) => waiting.has(id) && isBack(id));
      if (back.length > 0 && isOpen()) note(await again(back, { ...caller, signal: end.signal }), back);
    }
    return switched;
  } finally {
    for (const cancel of cancels) cancel();
  }
}
