import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { MOST_TURNS_SKIPPED, TimeSlices } from './time-slices.ts';

/** In which turn of the event loop a waiting piece is done, if a connection comes in each of the first ones. */
async function turnOfPiece(connections: number) {
  const slices = new TimeSlices();
  while (slices.hasTime());
  let isDone = false;
  void slices.later({ isLarge: false, startedAt: 0 }, () => (isDone = true));
  let turns = 0;
  while (!isDone) {
    if (turns++ < connections) slices.giveWayToConnections();
    await nextTurn();
  }
  return turns;
}

test('long answers pause while connections come in, though not for ever', async () => {
  expect([await turnOfPiece(0), await turnOfPiece(5), await turnOfPiece(1000)]).toEqual([1, 6, MOST_TURNS_SKIPPED + 1]);
});
