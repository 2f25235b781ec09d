export const EXIT_FAILED = 1;
const EXIT_UNREACHABLE = 3;

/** Has the shape of the API's own errors, so that `--json` shows both alike. */
export interface Problem {
  readonly __typename: string;
  readonly message: string;
  readonly failures?: readonly { relay: { id: string; label: string }; error: { message: string } }[];
}

export class CommandFailure extends Error {
  constructor(
    readonly problem: Problem,
    readonly exitCode: number = EXIT_FAILED,
  ) {
    super(problem.message);
  }
}

export function failure(kind: string, message: string): CommandFailure {
  return new CommandFailure(
    { __typename: kind, message },
    kind === 'ServerUnreachable' ? EXIT_UNREACHABLE : EXIT_FAILED,
  );
}

/** A mutation's success. Any other member of its union is thrown, also one that a newer server has added. */
export function succeeded<Result extends { __typename: string }, Name extends Result['__typename']>(
  result: Result,
  name: Name,
): Extract<Result, { __typename: Name }> {
  if (result.__typename === name) return result as Extract<Result, { __typename: Name }>;
  throw new CommandFailure({ message: `The server answered ${result.__typename}.`, ...result });
}
