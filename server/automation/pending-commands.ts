export const STOPPING = 'The server is stopping.';

/** The commands of schedules or rules that are under way, so that an edit can call off those that still wait. */
export class PendingCommands {
  private readonly pending = new Map<AbortController, string>();

  async run<T>(ownerId: string, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    const controller = new AbortController();
    this.pending.set(controller, ownerId);
    try {
      return await work(controller.signal);
    } finally {
      this.pending.delete(controller);
    }
  }

  /** `reason` is a sentence for the history. */
  callOff(ownerId: string, reason: string): void {
    for (const [controller, id] of this.pending) if (id === ownerId) controller.abort(reason);
  }
}
