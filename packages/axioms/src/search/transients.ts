// A Φ that changes slowly with c, as one with ln c in place of c does, may hold still along a whole path and change only
// beyond its end. Where that shows at the largest c there is, the path is no evidence against a limit.
import { scaled } from '../vectors.js';
import type { Point, Probe } from './probe.js';

const UTMOST = 1e300;
/** A value decays like a power of c if `LATER` times as large a c leaves less than `LEFT` of it. */
const LATER = 1e6;
const LEFT = 1e-3;

/** Whether Φ is below 0 here only because c has yet to outgrow λ, as it must for the sharp Lagrangian. */
export function recovers(probe: Probe, [y, lambda, c]: Point): boolean {
  const negative = (at: number): boolean => probe.range([[1, [y, lambda, at]]], 'none')[1] < 0;
  const now = probe.value([y, lambda, c]);
  if (!(now < 0) || negative(UTMOST)) return false;
  // What decays like a power is 0 at the utmost c by underflow alone.
  return !(negative(LATER * c) && probe.value([y, lambda, LATER * c]) > LEFT * now);
}

/** The edge of a zone is looked for in this many steps outward, each of this ratio, by which even 1/ln ln c moves. */
const STEPS = 35;
const RATIO = 1.25;

/** Whether Φ is the same here as at `first` only because the point lies in a zone that shrinks with c, as a barrier's does. */
export function zoneShrinks(probe: Probe, [y, lambda, c]: Point, first: number): boolean {
  for (let k = 0; k < STEPS; k++) {
    const [before, now, utmost] = [first, c, UTMOST].map((at) => probe.value([scaled(RATIO ** k, y), lambda, at]));
    if (now !== before) return false;
    if (utmost > now) return true;
  }
  return false;
}
