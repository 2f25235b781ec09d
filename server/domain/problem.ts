import type { BoardId, InputId, RelayId } from './ids.ts';

/** The most urgent first. */
export const PROBLEM_KINDS = [
  'STUCK_ON',
  'INTERLOCK_BREACHED',
  'NO_EFFECT',
  'COVER_STUCK',
  'SENSOR_LOST',
  'THERMOSTAT_FAILED',
  'BOARD_LOST',
  'BOARD_UNUSED',
  'STORAGE',
  'LEFT_OFF',
  'WATCHDOG_GAVE_UP',
  'RUN_FAILED',
  'CHATTER',
  'BROKER_LOST',
  'ALERTS_UNDELIVERED',
  'BACKUP_FAILED',
  'HTTPS_FAILED',
] as const;

export type ProblemKind = (typeof PROBLEM_KINDS)[number];

/** The app's screen that lists them. */
export const PROBLEMS_PATH = '/problems';

/** There is only one disk. */
export const STORAGE_SUBJECT = 'database';

const MOST_LISTED_NAMES = 5;

/** The last failure of a scene, schedule or rule. */
export interface FailedRun {
  /** It alone, or a scene and then the schedule or rule that ran it. */
  readonly ownerIds: readonly string[];
  readonly message: string;
  /** The relays that the message may name. */
  readonly concerns: readonly RelayId[];
}

/** The problem that is the real cause of a failed run. */
export interface Blame {
  readonly kind: Extract<ProblemKind, 'BOARD_LOST' | 'STORAGE' | 'WATCHDOG_GAVE_UP' | 'RUN_FAILED' | 'NO_EFFECT'>;
  readonly subject: string;
}

/** What is wrong, as whoever has found it tells it. */
export interface ProblemReport {
  readonly kind: ProblemKind;
  /** The id of the board, relay, rule or whatever else has the problem. Each has at most one of a kind. */
  readonly subject: string;
  /** One short sentence, with the owner's names. */
  readonly summary: string;
  /** What follows from it, and what to do. */
  readonly advice: string;
  readonly boardId?: BoardId | null;
  readonly relayId?: RelayId | null;
  /** The relays and inputs that its words tell of, which decide whether a limited token sees it. */
  readonly concerns?: readonly (RelayId | InputId)[];
  readonly runs?: readonly FailedRun[];
  /** Kept, but not shown yet: it may mend itself in a moment, or another problem tells of it. Once shown, it stays so. */
  readonly isHeldBack?: boolean;
}

/** Something that needs a person now. */
export interface Problem extends Required<ProblemReport> {
  /** The same for the same cause, also after a restart and when it comes back. */
  readonly id: string;
  readonly since: number;
}

/** Why a problem has left the list although its cause may still be there. */
export type Withdrawal = 'dismissed' | 'unwatched';

export function problemId(kind: ProblemKind, subject: string): string {
  return `${kind}:${subject}`;
}

export function problemMessage({ summary, advice }: Pick<Problem, 'summary' | 'advice'>): string {
  return `${summary} ${advice}`;
}

/** A failed run, a missed ON or move, a run without effect or a thermostat's failure lies in the past. Every other kind is still so, and to hide it would say that it is over. */
export function isDismissible(problem: Pick<Problem, 'kind' | 'subject' | 'relayId'>): boolean {
  const { kind } = problem;
  if (kind === 'NO_EFFECT') return isAboutRelayItself(problem);
  return kind === 'RUN_FAILED' || kind === 'LEFT_OFF' || kind === 'COVER_STUCK' || kind === 'THERMOSTAT_FAILED';
}

/** Tells a relay's missing proof from a proof that shows while off, whose subject is the input or the sensor. */
export function isAboutRelayItself({ subject, relayId }: Pick<Problem, 'subject' | 'relayId'>): boolean {
  return subject === relayId;
}

/** Such as "Pump, Lawn and Beds". A long list ends in a count. */
export function listNames(names: readonly string[]): string {
  const shown = MOST_LISTED_NAMES - 1;
  const items = names.length > MOST_LISTED_NAMES ? [...names.slice(0, shown), `${names.length - shown} more`] : names;
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} and ${items.at(-1)}` : items.join('');
}

export function byUrgency(a: Problem, b: Problem): number {
  return PROBLEM_KINDS.indexOf(a.kind) - PROBLEM_KINDS.indexOf(b.kind) || a.since - b.since;
}
