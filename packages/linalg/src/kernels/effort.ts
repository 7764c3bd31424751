// Long kernels count their work here, so that the solve they serve can break them off at its time limit.
import { checkpoint } from './host.js';
import type { f64 } from './types.js';

/** Operations between checkpoints: some milliseconds at most, beside which a look at the clock costs nothing. */
const INTERVAL: f64 = 1e6;

let unchecked: f64 = 0;

/** Notes about this many operations. It may throw, so the caller holds nothing but scratch space. */
export function spend(operations: f64): void {
  unchecked += operations;
  if (unchecked < INTERVAL) return;
  unchecked = 0;
  checkpoint();
}
