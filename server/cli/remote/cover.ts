import { usageError } from '../arguments.ts';
import { columns } from '../terminal.ts';
import { remoteCommand } from './command.ts';
import { coverRow, coverTable, describePosition } from './equipment-rows.ts';
import { failure, succeeded } from './failure.ts';
import {
  AwaitCoversDocument,
  type CoverFieldsFragment as Cover,
  CoverNamesDocument,
  CoversDocument,
  MoveCoverDocument,
  StepCoverDocument,
  StopCoverDocument,
} from './generated/graphql.ts';
import { findByName } from './names.ts';
import { ask, promptly, type Server } from './server.ts';
import { Waiter } from './waiter.ts';

/** A move too short for the motor is not made, and a blind's estimate is no better than this. */
const NEAR_PERCENT = 3;
const NOUN = 'blind or door';

type Move = number | 'stop' | 'step';

export const run = remoteCommand(
  {
    name: 'cover',
    summary: 'Open, close, stop or step a blind or a door, or send a blind to a percentage. With less, show them.',
    positionals: ['[COVER]', '[open|close|stop|step|PERCENT]'],
    options: { wait: { type: 'boolean', help: 'Wait until it stands still, and fail unless it has arrived' } },
    examples: ['relaydeck cover', 'relaydeck cover Kitchen 40', 'relaydeck cover Garage close --wait'],
  },
  async ({ server, flags, positionals: [name, word], show }) => {
    if (word === undefined) {
      if (flags.wait) throw usageError('--wait goes with a move, such as: relaydeck cover Garage close --wait');
      const { covers } = await ask(server, CoversDocument, {});
      const one = name === undefined ? null : findByName(name, covers, NOUN);
      if (one) return show(one, columns([coverRow(one)]));
      return show(covers, covers.length > 0 ? coverTable(covers) : 'There are no blinds or doors yet.');
    }
    const move = parseMove(word);
    const { covers } = await (move === 'stop'
      ? ask(server, CoverNamesDocument, {})
      : ask(promptly(server), CoversDocument, {}));
    const waiter = flags.wait && move !== 'stop' ? await Waiter.prepare(server) : null;
    const begun = await send(server, findByName(name ?? '', covers, NOUN).id, move);
    const cover = waiter ? await awaitArrival(waiter, begun, typeof move === 'number' ? move : begun.target) : begun;
    show(cover, columns([coverRow(cover)]));
  },
);

function parseMove(word: string): Move {
  const lower = word.toLowerCase();
  if (lower === 'stop' || lower === 'step') return lower;
  if (lower === 'open' || lower === 'close') return lower === 'open' ? 100 : 0;
  const percent = /^\d{1,3}%?$/.test(word) ? Number.parseInt(word, 10) : Number.NaN;
  if (percent <= 100) return percent;
  throw usageError(`"${word}" is none of open, close, stop, step, or a percentage from 0 to 100.`);
}

async function send(server: Server, id: string, move: Move): Promise<Cover> {
  const { result } = await (typeof move === 'number'
    ? ask(server, MoveCoverDocument, { id, position: move })
    : ask(server, move === 'stop' ? StopCoverDocument : StepCoverDocument, { id }));
  return succeeded(result, 'Cover');
}

function isUnderWay({ target, state }: Cover): boolean {
  return target !== null || state === 'OPENING' || state === 'CLOSING';
}

/** A blind whose position is unknown goes to one end first, and runs a little past it. */
function longestMoveSeconds({ motor, door }: Cover): number {
  return motor ? (motor.openSeconds + motor.closeSeconds) * 1.1 : (door?.travelSeconds ?? 0);
}

async function awaitArrival(waiter: Waiter, begun: Cover, target: number | null): Promise<Cover> {
  // It was there already, or it was a step that stopped it.
  if (target === null || !isUnderWay(begun)) return begun;
  const endsAt = waiter.now() + longestMoveSeconds(begun) * 1000;
  let isReachable = true;
  const cover = await waiter.until(AwaitCoversDocument, {
    judge({ covers }) {
      const seen = covers.find(({ id }) => id === begun.id);
      if (!seen) throw failure('NotFound', `${begun.name} was deleted on its way.`);
      isReachable = seen.reachable;
      // A board that is back in time may yet show that it has arrived.
      return isUnderWay(seen) || (seen.state === 'UNKNOWN' && !isReachable) ? undefined : seen;
    },
    endsAt: () => endsAt,
    overdue: () =>
      `${begun.name} should be there by now, but ${isReachable ? 'is still moving' : 'a board that it needs does not answer'}.`,
  });
  const slack = target === 0 || target === 100 ? 0 : NEAR_PERCENT;
  if (cover.position !== null && Math.abs(cover.position - target) <= slack) return cover;
  if (cover.problem) throw failure('NotArrived', cover.problem);
  if (cover.position === null) throw failure('Unconfirmed', `${cover.name} was not seen to get there.`);
  throw failure('NotArrived', `${cover.name} did not get there: ${describePosition(cover) || cover.state}.`);
}
