/** Gives a function that asks for `work` on an item. However often it is asked, that is done once, in a microtask. */
export function batched<T>(work: (item: T) => void, onError: (error: unknown) => void): (item: T) => void {
  const due = new Set<T>();
  return (item) => {
    if (due.has(item)) return;
    due.add(item);
    queueMicrotask(() => {
      due.delete(item);
      try {
        work(item);
      } catch (error) {
        onError(error);
      }
    });
  };
}
