import { fail, type InvalidInput, invalidInput, ok, type Result } from '../../domain/failures.ts';
import { didYouMean } from '../../util/nearest.ts';
import { asSeen } from '../entries.ts';

/** How the file refers to a scene, a cover or a thermostat. The number tells apart those with one name. */
export interface ByName {
  readonly name: string;
  readonly number: number;
}

/** Oldest first. */
type Things = readonly { readonly id: string; readonly name: string }[];

export function nameOf(all: Things, id: string): ByName {
  const thing = all.find((each) => each.id === id);
  return thing ? { name: thing.name, number: withName(all, thing.name).indexOf(thing) + 1 } : { name: id, number: 1 };
}

export function idOf(all: Things, { name, number }: ByName, noun: string, field: string): Result<string, InvalidInput> {
  const found = withName(all, name)[number - 1];
  if (found) return ok(found.id);
  const names = all.map((each) => each.name);
  const rest = number > 1 ? ` with the number ${number}.` : `.${didYouMean(name, names)}`;
  return fail(invalidInput(field, `There is no ${noun} "${name}"${rest}`));
}

function withName(all: Things, name: string): Things {
  const wanted = asSeen(name);
  return all.filter((each) => asSeen(each.name) === wanted);
}
