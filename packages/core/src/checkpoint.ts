// One step of a solve can take seconds: a gradient by finite differences, an ordering, a factorisation. Such work cannot
// yield, and may lie in a library that knows of no solve, so it calls `checkpoint` now and then.

/** The check of the solve that is at work. A solve inside a user's function puts its own in place meanwhile. */
export let current: Check | undefined;

type Check = (callee?: object) => void;

/**
 * Throws if the solve at work is past a limit or cancelled, and does nothing outside a solve. The caller must let the
 * exception pass, and leave nothing half done that a later solve could meet. No callback of the user's runs. `callee` is
 * a function or a problem that is about to be called, and counts against `maxEvaluations`.
 */
export function checkpoint(callee?: object): void {
  current?.(callee);
}

/** Puts `check` behind every {@link checkpoint} for as long as `steps` is at work. */
export function checkedBy<Steps extends Generator<unknown, unknown, void>>(check: Check, steps: Steps): Steps {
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

/** Does `work` with `check` behind its checkpoints. */
export function during<Output>(check: Check, work: () => Output): Output {
  const outer = current;
  current = check;
  try {
    return work();
  } finally {
    current = outer;
  }
}
