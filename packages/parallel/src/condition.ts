/** A condition variable: it lets asynchronous loops wait for a change in the state that they share. */
export interface Condition {
  /** Resolves once `holds` is true. It is tested now, and after each `notify`. */
  until(holds: () => boolean): Promise<void>;
  notify(): void;
}

export function createCondition(): Condition {
  const waiting: (() => void)[] = [];
  return {
    async until(holds) {
      while (!holds()) await new Promise<void>((resolve) => waiting.push(resolve));
    },
    notify() {
      for (const wake of waiting.splice(0)) wake();
    },
  };
}
