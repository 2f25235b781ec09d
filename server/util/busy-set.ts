/** The things that some work is under way for. */
export class BusySet<T> {
  private readonly items: T[] = [];

  has(item: T): boolean {
    return this.items.includes(item);
  }

  /** Holds the item from this call until the work has ended, however it ends. */
  async during<R>(item: T, work: () => Promise<R>): Promise<R> {
    this.items.push(item);
    try {
      return await work();
    } finally {
      this.items.splice(this.items.indexOf(item), 1);
    }
  }
}
