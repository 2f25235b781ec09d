import { MAX_LISTED_RUNS } from '../../domain/automation.ts';
import { fail, ok } from '../../domain/failures.ts';
import { checkRange } from '../../domain/range.ts';
import { SerialQueue } from '../../util/serial-queue.ts';
import type { Parsed } from '../parse.ts';
import { listOccurrences, type Occurrence, type Timetable } from './timetable.ts';

/** A switch can wait behind one piece, so pieces are small. */
const RUNS_PER_PIECE = 10;

export interface RunsAsked {
  readonly count: number;
  readonly after: number;
  readonly before: number | null;
}

/** Lists runs for calendars and previews, which may ask for thousands at once, without holding up a switch. */
export class RunLister {
  private readonly turns = new SerialQueue();

  async list(timetable: Timetable | null, asked: RunsAsked): Promise<Parsed<number[]>> {
    const runs = await this.occurrences(timetable, asked);
    return runs.ok ? ok(runs.value.map(({ at }) => at)) : runs;
  }

  async occurrences(timetable: Timetable | null, { count, after, before }: RunsAsked): Promise<Parsed<Occurrence[]>> {
    const mistake = checkRange(count, 'count', 0, MAX_LISTED_RUNS);
    if (mistake) return fail(mistake);
    const runs: Occurrence[] = [];
    for (let asked = 0; timetable && asked < count && runs.length === asked; asked += RUNS_PER_PIECE) {
      const size = Math.min(RUNS_PER_PIECE, count - asked);
      runs.push(
        ...(await this.turns.takeWhenIdle(() => listOccurrences(timetable, runs.at(-1)?.at ?? after, size, before))),
      );
    }
    return ok(runs);
  }
}
