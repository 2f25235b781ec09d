import { type InvalidInput, invalidInput } from './failures.ts';

export function checkRange(value: number, field: string, min: number, max: number): InvalidInput | null {
  return value >= min && value <= max ? null : invalidInput(field, `The number must be from ${min} to ${max}.`);
}
