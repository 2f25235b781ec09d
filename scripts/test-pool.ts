import { readFileSync } from 'node:fs';
import { ForksPoolWorker, type PoolRunnerInitializer, type PoolTask, type WorkerRequest } from 'vitest/node';

const NAME = 'reused-forks';
/** libsql and Prisma keep about 55 MB of each file's databases for as long as the process lives. */
const FILES_PER_PROCESS = 10;
/** These take effect only on modules that are not loaded yet, or cannot be undone. */
const NEEDS_OWN_PROCESS = /\bvi\.(mock|hoisted)\(|setFlagsFromString/;

class ReusedFork extends ForksPoolWorker {
  override readonly name = NAME;
  private readonly files: string[] = [];

  override send(message: WorkerRequest): void {
    if (message.type === 'run') this.files.push(...message.context.files.map(({ filepath }) => filepath));
    super.send(message);
  }

  canReuse({ context }: PoolTask): boolean {
    const files = [...this.files, ...context.files.map(({ filepath }) => filepath)];
    return (
      files.length <= FILES_PER_PROCESS && !files.some((file) => NEEDS_OWN_PROCESS.test(readFileSync(file, 'utf8')))
    );
  }
}

/** Runs a few test files in each process, since loading and warming up the server costs more than most files do. */
export const reusedForks: PoolRunnerInitializer = {
  name: NAME,
  createPoolWorker: (options) => new ReusedFork(options),
};
