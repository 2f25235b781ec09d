import { checkSeconds } from './durations.ts';
import { fail, type InvalidInput, invalidInput, ok, type Result } from './failures.ts';
import { parseInputId } from './ids.ts';
import type { Proof } from './relay.ts';
import { boundsOf, checkBounds, isThreshold } from './threshold.ts';

const MAX_PROOF_SECONDS = 86_400;
/** A pump that has had no effect is not started for a zone again within this time, unless a person opens that zone. */
export const PUMP_HOLD_MS = 3_600_000;

export function parseProof({ shows, withinSeconds, switchOff }: Proof): Result<Proof, InvalidInput> {
  const { state, heldForSeconds } = shows;
  const inputId = parseInputId(shows.id);
  const parsed = { id: inputId ?? shows.id, state, heldForSeconds, ...boundsOf(shows) };
  const mistake =
    checkBounds(parsed, 'proof.shows') ??
    checkSeconds(withinSeconds, 'proof.withinSeconds', undefined, MAX_PROOF_SECONDS) ??
    checkSeconds(heldForSeconds, 'proof.shows.heldForSeconds', 0, MAX_PROOF_SECONDS);
  if (mistake) return fail(mistake);
  if (!inputId && !isThreshold(parsed)) {
    const message = 'Only an input, such as main:in1, or a sensor can show that a load runs.';
    return fail(invalidInput('proof.shows.id', message));
  }
  if (heldForSeconds >= withinSeconds) {
    const message = 'This must be longer than the proof has to last, or it could never come in time.';
    return fail(invalidInput('proof.withinSeconds', message));
  }
  return ok({ shows: parsed, withinSeconds, switchOff });
}
