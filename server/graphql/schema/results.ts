import type { ObjectRef, UnionRef } from '@pothos/core';
import type { Failure, Forbidden, Result } from '../../domain/failures.ts';
import { builder, type Types } from './builder.ts';
import { ONE_VALUE } from './cost.ts';
import type { FailureOf } from './errors.ts';

/** How any command to a board can fail. */
export const SWITCH_FAILURES = [
  'ModbusException',
  'DeviceUnreachable',
  'DeviceTimeout',
  'StateMismatch',
  'InterlockConflict',
  'Superseded',
  'Resting',
  'RelayInUse',
  'PumpNotStarted',
  'NotFound',
  'Forbidden',
  'StorageFailure',
] as const;

/** How storing anything can fail. */
export const SAVE_FAILURES = ['NotFound', 'InvalidInput', 'Forbidden', 'StorageFailure'] as const;

/** A union of one type for success and the error types of these failures. */
export function resultUnion<Value, Kind extends Failure['kind']>(
  name: string,
  success: ObjectRef<Types, Value>,
  failures: readonly Kind[],
  description: string,
): UnionRef<Types, Value | FailureOf<Kind>> {
  const kinds = new Set<unknown>(failures);
  return builder.unionType(name, {
    description,
    // Pothos finds a type by its name too.
    types: [success, ...(failures as readonly unknown[] as ObjectRef<Types, unknown>[])],
    resolveType: (value) => {
      const { kind } = value as { kind?: string };
      return kinds.has(kind) ? kind : success.name;
    },
  }) as UnionRef<Types, Value | FailureOf<Kind>>;
}

/** The `unauthorizedResolver` of a mutation, which is refused in its union and not with an error. */
export function forbidden(
  _parent: unknown,
  _args: unknown,
  _context: unknown,
  _info: unknown,
  error: Error,
): Forbidden {
  return { kind: 'Forbidden', message: error.message };
}

/** Spread into a mutation that is for admins, and costs nothing to work out. */
export const FOR_ADMINS = { authScopes: { role: 'ADMIN' }, unauthorizedResolver: forbidden, cost: ONE_VALUE } as const;

type Eventually<T> = T | Promise<T>;

/** The member of a result union that stands for this result. `shape` turns its value into that of the success type. */
export function answer<T, F extends Failure>(result: Eventually<Result<T, F>>): Promise<T | F>;
export function answer<T, F extends Failure, U>(
  result: Eventually<Result<T, F>>,
  shape: (value: T) => U,
): Promise<U | F>;
export async function answer(
  pending: Eventually<Result<unknown>>,
  shape?: (value: unknown) => unknown,
): Promise<unknown> {
  const result = await pending;
  if (!result.ok) return result.failure;
  return shape ? shape(result.value) : result.value;
}

const DeletedType = builder.objectRef<{ id: string }>('Deleted').implement({
  description: 'It is gone.',
  fields: (t) => ({ id: t.exposeID('id', { description: 'The id that it had.' }) }),
});

export const DeleteResult = resultUnion('DeleteResult', DeletedType, SAVE_FAILURES, 'The outcome of a deletion.');
