// One step of a solve can take seconds: a gradient by finite differences, an ordering, a factorisation. Such work cannot
// yield, and may lie in a library that knows of no solve, so it calls `checkpoint` now and then.

/** The check of the solve that is at work. A solve inside a user's function puts its own in place meanwhile. */
let current: (() => void) | undefined;

/**
 * Throws if the solve at work is past its time limit or cancelled, and does nothing outside a solve. The caller must
 * let the exception pass, and leave nothing half done that a later solve could meet. No callback of the user's runs.
 */
export function checkpoint(): void {
  current?.();
}

/** Puts `check` behind every {@link checkpoint} for as long as `steps` is at work. */
export function checkedBy<Steps extends Generator<unknown, unknown, void>>(check: () => void, steps: Steps): Steps {
  const resume = steps.next.bind(steps);
  steps.next = () => {
    const outer = current;
    current = check;
    try {
      return resume();
    } finally {
      current = outer;
    }
  };
  return steps;
}
