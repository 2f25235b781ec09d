import { expect, it } from 'vitest';
import { ReadingConfirmer } from './reading-confirmer.ts';

const [ON, OFF] = [[true], [false]];
const verdicts = (confirmer: ReadingConfirmer, readings: boolean[][]) =>
  readings.map((reading) => confirmer.believes(reading, false, 0));

it('believes a numbered reply at once', () => {
  expect(new ReadingConfirmer().believes(ON, true, 3)).toBe(true);
});

it('wants news twice in a row, and the expected once', () => {
  expect(verdicts(new ReadingConfirmer(), [OFF, OFF, OFF, ON, OFF, ON, ON])).toEqual([
    false,
    true,
    true,
    false,
    false,
    false,
    true,
  ]);
});

it('does not wait for ever on a bank that keeps changing', () => {
  expect(verdicts(new ReadingConfirmer(), [ON, OFF, ON, OFF, ON]).at(-1)).toBe(true);
});

it('does not count what was claimed before a write', () => {
  const confirmer = new ReadingConfirmer();
  verdicts(confirmer, [OFF]);
  confirmer.wrote(0, ON);
  expect(verdicts(confirmer, [OFF])).toEqual([false]);
});

it('does not let a copy of what a poll claimed decide a command', () => {
  const confirmer = new ReadingConfirmer();
  verdicts(confirmer, [ON]);
  confirmer.beforeCommandRead();
  expect(verdicts(confirmer, [ON, OFF, OFF])).toEqual([false, false, true]);
});
