import { readdirSync } from 'node:fs';
import { availableParallelism, getPriority, setPriority } from 'node:os';

/** Node gives V8 this many threads, however few the cores. */
const HELPERS = 4;
/** Enough for the solve to keep a core to itself, while the helpers still get their turn on a busy machine. */
const NICER = 10;
const NICEST = 19;

/**
 * V8 compiles on helper threads, and in the first seconds of a process it keeps them all busy. With fewer cores than
 * threads they would take turns with the solve, so they are made to give way. Only Linux has a priority for each thread.
 */
export function lowerHelperThreads(): void {
  if (process.platform !== 'linux' || availableParallelism() > HELPERS) return;
  try {
    const priority = Math.min(NICEST, getPriority() + NICER);
    for (const thread of readdirSync('/proc/self/task').map(Number)) {
      if (thread !== process.pid) setPriority(thread, priority);
    }
  } catch {
    // A sandbox may forbid it, and the solve is then only a little slower.
  }
}
