import { setImmediate } from 'node:timers/promises';
import {
  defaultFieldResolver,
  GraphQLError,
  type GraphQLFieldResolver,
  type GraphQLNamedType,
  type GraphQLResolveInfo,
  getNamedType,
  isObjectType,
} from 'graphql';
import { isPromise, type Plugin } from 'graphql-yoga';
import type { History } from '../../history/history.ts';
import { SerialQueue } from '../../util/serial-queue.ts';
import type { Arrival } from './context.ts';
import { jsonParts } from './json-parts.ts';
import { type Task, TimeSlices } from './time-slices.ts';

/** An answer with more values than this is large. */
export const MAX_SMALL_VALUES = 5000;
/** `JSON.stringify` is many times quicker than its pieces, and takes a few ms for this many values. */
export const MAX_VALUES_IN_ONE_GO = 20_000;
const JSON_PARTS_PER_PIECE = 200;
const DROPPED = new GraphQLError('The answer was dropped, because its caller left or its token ended.');

// A process has one event loop, and all its schemas share the types of introspection.
const slices = new TimeSlices();
const yieldingTypes = new WeakSet<object>();

type Resolver = GraphQLFieldResolver<unknown, { answerInProgress?: Answer } | undefined>;

export function giveWayToConnections(): void {
  slices.giveWayToConnections();
}

/** Makes every answer in pieces: once the time slice is used up, its next fields and list items wait for another. */
export function useYielding(): Plugin<Arrival & { answerInProgress: Answer }> {
  return {
    onSchemaChange({ schema }): void {
      for (const type of Object.values(schema.getTypeMap())) {
        if (!isObjectType(type) || yieldingTypes.has(type)) continue;
        yieldingTypes.add(type);
        for (const field of Object.values(type.getFields())) {
          const resolve = field.resolve ?? defaultFieldResolver;
          if (type === schema.getMutationType()) field.resolve = yieldingMutation(resolve);
          else if (isPlainRow(type)) field.resolve = countedField(resolve);
          else field.resolve = yieldingField(resolve, isPlainRow(getNamedType(field.type)));
        }
      }
    },
    onExecute: ({ context, extendContext }) => extendContext({ answerInProgress: new Answer(context.isAwaited) }),
  };
}

/** The JSON of a result that was made with this context, if it is too large to serialise in one go. */
export function jsonInPieces(result: object, context: object): Promise<string> | undefined {
  const { answerInProgress } = context as { answerInProgress?: Answer };
  return answerInProgress?.serialiseIfLarge(result);
}

/** Reads one page at a time, so that a document with many cannot keep the store from a timer's deadline. */
export function yieldBetweenPages(history: History): History {
  const reads = new SerialQueue();
  return { ...history, page: (...request) => reads.takeWhenIdle(() => history.page(...request)) };
}

/** A refusal is answered without a turn of the event loop, and one document may hold hundreds. The first never waits. */
function yieldingMutation(resolve: Resolver): Resolver {
  return (source, args, context, info) =>
    info.fieldNodes[0] === info.operation.selectionSet.selections[0]
      ? resolve(source, args, context, info)
      : setImmediate().then(() => resolve(source, args, context, info));
}

/**
 * A type says so in its extensions if it comes in long lists, and its fields are scalars that are at hand. Such a list
 * can pause between two rows. In any other, each item that is left needs a promise, which doubles the time.
 */
function isPlainRow(type: GraphQLNamedType): boolean {
  return type.extensions.isPlainRow === true;
}

/** It never waits: the executor would hear of a row's late failure only at the list's end, and Node would exit first. */
function countedField(resolve: Resolver): Resolver {
  return (source, args, context, info) => {
    context?.answerInProgress?.count();
    return resolve(source, args, context, info);
  };
}

function yieldingField(resolve: Resolver, givesPlainRows: boolean): Resolver {
  return (source, args, context, info) => {
    const answer = context?.answerInProgress;
    if (!answer) return resolve(source, args, context, info);
    const value = answer.mayGoOn()
      ? resolve(source, args, context, info)
      : answer.later(info, () => resolve(source, args, context, info));
    return isPromise(value)
      ? value.then((later) => answer.inPieces(later, info, givesPlainRows))
      : answer.inPieces(value, info, givesPlainRows);
  };
}

class Answer implements Task {
  readonly startedAt = performance.now();
  private values = 0;
  private isMutation = false;

  constructor(private readonly isAwaited: () => boolean) {}

  /** The next mutation of a document waits for the answer to the last, and it may be an OFF. */
  get isLarge(): boolean {
    return this.values > MAX_SMALL_VALUES && !this.isMutation;
  }

  count(): void {
    this.values += 1;
  }

  /** Counts a value. */
  mayGoOn(): boolean {
    this.count();
    return slices.hasTime();
  }

  later<T>({ operation }: GraphQLResolveInfo, piece: () => T): Promise<T> {
    this.isMutation = operation.operation === 'mutation';
    return slices.later(this, () => {
      if (!this.isMutation && !this.isAwaited()) throw DROPPED;
      return piece();
    });
  }

  inPieces(value: unknown, info: GraphQLResolveInfo, hasPlainRows: boolean): unknown {
    if (!Array.isArray(value)) return value;
    return hasPlainRows ? this.rowsOf(value, info) : this.itemsOf(value, info);
  }

  serialiseIfLarge(result: object): Promise<string> | undefined {
    return this.values > MAX_VALUES_IN_ONE_GO ? this.serialise(jsonParts(result)) : undefined;
  }

  /** The executor takes an item only when it is done with the one before. */
  private *itemsOf(list: readonly unknown[], info: GraphQLResolveInfo): Generator<unknown> {
    for (const item of list) yield this.mayGoOn() ? item : this.later(info, () => item);
  }

  private async *rowsOf(list: readonly unknown[], info: GraphQLResolveInfo): AsyncGenerator<unknown> {
    for (const row of list) yield this.mayGoOn() ? row : await this.later(info, () => row);
  }

  private async serialise(parts: Iterator<string>): Promise<string> {
    let json = '';
    const addPiece = (): boolean => {
      const piece = Array.from({ length: JSON_PARTS_PER_PIECE }, () => parts.next().value ?? '').join('');
      json += piece;
      return piece !== '';
    };
    while (slices.hasTime() ? addPiece() : await slices.later(this, addPiece));
    return json;
  }
}
