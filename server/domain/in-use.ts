import { type InvalidInput, invalidInput } from './failures.ts';

/** Why it cannot be deleted, if it cannot. Each user reads like `the scene "Night"`. */
export function checkUnused(noun: string, users: readonly string[]): InvalidInput | null {
  if (users.length === 0) return null;
  return invalidInput('id', `This ${noun} is used by ${users.join(', ')}. Change or delete those first.`);
}
