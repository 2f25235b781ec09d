import type { AnyVariables } from '@urql/core';
import { createSignal } from 'solid-js';
import { type Connection, useConnection } from './connection.ts';
import { type Document, describeError } from './operations.ts';

export interface Failure {
  message: string;
  /** The input that it is about. */
  field?: string;
  /** The member of the result union, if the server refused. */
  errorType?: string;
}

/** What `...Failure` selects. */
interface Refusal extends Failure {
  errorType: string;
  noun?: string;
  namedIn?: string | null;
}

/** The result union of an operation's one root field. */
type Answer<Data> = Data[Exclude<keyof Data, '__typename'>];

export type Outcome<Data> =
  | { ok: true; value: Exclude<Answer<Data>, Refusal> }
  | { ok: false; failure: Failure | Extract<Answer<Data>, Refusal> };

/** An outcome whose value is of no interest. */
export type Verdict = { ok: true } | { ok: false; failure: Failure };

export const NOT_SENT: Failure = { message: 'Not sent: there was no connection to the server.' };
export const UNANSWERED: Failure = {
  message: 'The connection was lost before the answer came. This may have taken effect.',
};

/** Sends a mutation at most once. It must have one root field, and select `...Failure` on it. */
export async function mutate<Data, Variables extends AnyVariables>(
  connection: Connection,
  document: Document<Data, Variables>,
  variables: NoInfer<Variables>,
): Promise<Outcome<Data>> {
  const socket = connection.socket();
  // Written to a socket that is dead but not yet known to be, it could arrive much later, when the network returns.
  if (!(await socket?.prove()) || !socket) return { ok: false, failure: NOT_SENT };
  const result = await Promise.race([socket.client.mutation(document.toString(), variables).toPromise(), socket.ended]);
  if (!result || result.error?.networkError) return { ok: false, failure: UNANSWERED };
  if (result.error) return { ok: false, failure: { message: describeError(result.error) } };
  const [answer] = Object.values<object>(result.data) as [object];
  return (
    isRefusal(answer) ? { ok: false, failure: inOwnWords(answer) } : { ok: true, value: answer }
  ) as Outcome<Data>;
}

// Not by its `message`, which a success may have too.
function isRefusal(answer: object): answer is Refusal {
  return 'errorType' in answer;
}

/** The server names what it did not find by its id, which no screen shows. */
function inOwnWords(refusal: Refusal): Failure {
  if (refusal.errorType !== 'NotFound') return refusal;
  const message = `This ${refusal.noun} is gone. It may have been removed on another device.`;
  return { ...refusal, message, field: refusal.namedIn ?? undefined };
}

export interface Mutation<Data, Variables> {
  run(variables: Variables): Promise<Outcome<Data>>;
  pending(): boolean;
  /** Why the latest run failed. */
  failure(): Failure | undefined;
}

export function createMutation<Data, Variables extends AnyVariables>(
  document: Document<Data, Variables>,
): Mutation<Data, Variables> {
  const connection = useConnection();
  const [running, setRunning] = createSignal(0);
  const [failure, setFailure] = createSignal<Failure>();
  return {
    pending: () => running() > 0,
    failure,
    async run(variables): Promise<Outcome<Data>> {
      setFailure(undefined);
      setRunning((count) => count + 1);
      const outcome = await mutate(connection, document, variables);
      setRunning((count) => count - 1);
      if (!outcome.ok) setFailure(() => outcome.failure as Failure);
      return outcome;
    },
  };
}
