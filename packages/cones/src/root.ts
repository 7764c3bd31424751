/** More than bisection needs on the widest interval that the projections search. */
const MAX_STEPS = 100;
/** Newton's method converges quadratically, so a step this short leaves an error at the level of rounding. */
const LAST_STEP = 1e-9;

/** A function that is negative below its root and positive above it. `evaluate` also sets `slope`. */
export interface Equation {
  slope: number;
  evaluate(at: number): number;
}

/** The root between `low` and `high`, or the end nearest to it, by Newton's method with bisection as a safeguard. */
export function findRoot(equation: Equation, guess: number, low: number, high: number): number {
  let at = Math.min(Math.max(guess, low), high);
  let [last, beforeLast] = [Infinity, Infinity];
  for (let k = 0; k < MAX_STEPS; k++) {
    const value = equation.evaluate(at);
    if (value === 0) break;
    if (value < 0) low = at;
    else high = at;
    let next = at - value / equation.slope;
    const step = Math.abs(next - at);
    if (step <= LAST_STEP && equation.slope > 0) return Math.min(Math.max(next, low), high);
    if (!(next > low && next < high && step < 0.5 * beforeLast)) next = 0.5 * (low + high);
    if (next === at) break;
    beforeLast = last;
    last = Math.abs(next - at);
    at = next;
  }
  return at;
}
