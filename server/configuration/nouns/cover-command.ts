import type { CoverCommand } from '../../domain/cover.ts';
import { type InvalidInput, ok, type Result } from '../../domain/failures.ts';
import { oneOf, optional, section, text, twinNumber, wholeNumber } from '../fields.ts';
import type { Installation } from '../ports.ts';
import { type ByName, idOf, nameOf } from './by-name.ts';

/** With its cover by name. */
export type NamedCoverCommand = Omit<CoverCommand, 'id'> & ByName;

export const coverCommand = section({
  name: text('the name of a blind or a door'),
  number: twinNumber,
  command: optional(oneOf('move', 'stop', 'step'), 'move'),
  position: optional(wholeNumber),
});

export function withCoverName({ covers }: Installation, { id, ...command }: CoverCommand): NamedCoverCommand {
  return { ...nameOf(covers.allSaved(), id), ...command };
}

export function withCoverId(
  { covers }: Installation,
  { name, number, ...command }: NamedCoverCommand,
  field: string,
): Result<CoverCommand, InvalidInput> {
  const id = idOf(covers.allSaved(), { name, number }, 'cover', `${field}.name`);
  return id.ok ? ok({ id: id.value, ...command }) : id;
}
