// A bound at which the objective's slope is infinite and points inward, as that of x·log x does at 0, never holds. But the
// solution may be nearer to it than a solve can tell, and Newton's steps overshoot it.
import { boundOf, nearerSide } from './active-set.js';
import type { PrimalDual } from './contracts.js';
import type { Point, Program } from './program.js';
import { REFINEMENT } from './settings.js';

/** By variable: its bound of that kind. */
export type Poles = ReadonlyMap<number, number>;

/** Finds those among the nearer bounds, and takes them out of the program's. Only formulas are tried at their bounds. */
export function findPoles(program: Program, point: Point): Poles {
  const { size, lower, upper, problem } = program;
  const poles = new Map<number, number>();
  if (program.steps || (problem.degree?.().objective ?? Infinity) <= 2) return poles;
  const sides = Int8Array.from({ length: size }, (_, j) => nearerSide(program, j, point.values[j]));
  const x = point.values.slice(0, size).map((value, j) => {
    const bound = boundOf(program, j, sides[j]);
    return Number.isFinite(bound) ? bound : value;
  });
  const gradient = new Float64Array(size);
  problem.gradient?.(x, program.sense, new Float64Array(program.total - size), gradient);
  sides.forEach((side, j) => {
    if (side * gradient[j] !== Infinity || lower[j] === upper[j] || x[j] === point.values[j]) return;
    poles.set(j, x[j]);
    (side < 0 ? lower : upper)[j] = side * Infinity;
  });
  return poles;
}

/** Takes each step towards a pole in the logarithm of the distance, which for x·log x is exact. */
export function keepOffPoles(poles: Poles, from: PrimalDual, to: PrimalDual): void {
  for (const [j, pole] of poles) {
    const distance = from.values[j] - pole;
    const share = (to.values[j] - from.values[j]) / distance;
    if (share < 0) to.values[j] = pole + distance * Math.max(Math.exp(share), REFINEMENT.leastApproach);
  }
}
