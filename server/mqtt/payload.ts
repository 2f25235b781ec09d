import { checkSeconds, MAX_SECONDS, MIN_SECONDS } from '../domain/durations.ts';
import { fail, type InvalidInput, invalidInput, ok, type Result } from '../domain/failures.ts';
import type { SwitchState } from '../domain/states.ts';

export const MAX_PAYLOAD_BYTES = 1024;

export type RelayCommand = { readonly state: SwitchState; readonly forSeconds?: number } | { readonly state: 'TOGGLE' };
type Parsed<T> = Result<T, InvalidInput>;

const RELAY_WORDS = ['ON', 'OFF', 'TOGGLE'] as const;
const SCENE_WORDS = ['RUN', 'STOP'] as const;
const EXPECTED = 'Send ON, OFF, TOGGLE, or JSON such as {"state": "ON", "forSeconds": 600}.';

export function parseRelayCommand(payload: Buffer): Parsed<RelayCommand> {
  if (payload.length > MAX_PAYLOAD_BYTES) return refuse('payload', `A command is at most ${MAX_PAYLOAD_BYTES} bytes.`);
  const text = payload.toString().trim();
  const fields = text.startsWith('{') ? parseObject(text) : { state: text };
  if (!fields) return refuse('payload', `This is not valid JSON. ${EXPECTED}`);

  const { state: word, forSeconds = null, ...rest } = fields;
  // Passing over a misspelt forSeconds would leave the relay on for good.
  const [stranger] = Object.keys(rest);
  if (stranger !== undefined) return refuse('payload', `Unknown key ${JSON.stringify(stranger)}. ${EXPECTED}`);
  const state = wordOf(word, RELAY_WORDS);
  if (!state) return refuse('state', EXPECTED);
  if (forSeconds === null) return ok({ state });
  if (state === 'TOGGLE') return refuse('forSeconds', 'forSeconds goes with ON or OFF, not with TOGGLE.');
  const seconds = numberOf(forSeconds);
  // The usual "from 0.1 s to 7 days" would not tell the sender of "5m" what is wrong.
  return checkSeconds(seconds, 'forSeconds')
    ? refuse('forSeconds', `forSeconds must be a number from ${MIN_SECONDS} to ${MAX_SECONDS}.`)
    : ok({ state, forSeconds: seconds });
}

/** A command of one word or number, in capitals. Empty if it is too long. */
export function wordIn(payload: Buffer): string {
  return payload.length <= MAX_PAYLOAD_BYTES ? payload.toString().trim().toUpperCase() : '';
}

export function parseSceneCommand(payload: Buffer): Parsed<(typeof SCENE_WORDS)[number]> {
  const word = payload.length <= MAX_PAYLOAD_BYTES && wordOf(payload.toString(), SCENE_WORDS);
  return word ? ok(word) : refuse('payload', 'Send RUN or STOP.');
}

function parseObject(text: string): Record<string, unknown> | null {
  try {
    return JSON.parse(text);
  } catch {
    return null;
  }
}

function wordOf<Word extends string>(value: unknown, words: readonly Word[]): Word | undefined {
  return words.find((word) => typeof value === 'string' && word.toLowerCase() === value.trim().toLowerCase());
}

/** Templates often put a number in quotes. */
function numberOf(value: unknown): number {
  if (typeof value === 'string' && /^\d+(\.\d+)?$/.test(value.trim())) return Number(value);
  return typeof value === 'number' ? value : Number.NaN;
}

function refuse(field: string, message: string): Parsed<never> {
  return fail(invalidInput(field, message));
}
