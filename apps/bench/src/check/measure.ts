import { dot, largest, type Problem } from '@alm/core';
import { boundsAt, rowCount, spansOf } from '../problems/rows.js';
import { coneName, outside } from './cones.js';
import { dualOf } from './three-dimensional.js';

/** What a point is worth, from the problem's functions alone. */
export interface Measures {
  readonly objective: number;
  /** The largest violation, relative to the bound, or to a cone's largest entry, where that exceeds 1. */
  readonly violation: number;
  /** The largest of the other first-order residuals. Missing without multipliers. */
  readonly optimality?: number;
}

const beyond = (excess: number, bound: number): number => (excess <= 0 ? 0 : excess / Math.max(1, Math.abs(bound)));

const outOfBounds = (value: number, [lower, upper]: [number, number]): number =>
  Math.max(beyond(lower - value, lower), beyond(value - upper, upper));

const outOfCone = (cone: string, y: Float64Array): number => beyond(outside(cone, y), largest(y));

/** A multiplier above 0 belongs to the upper bound, one below to the lower. It or the room to that bound must vanish. */
function idleness(multiplier: number, value: number, [lower, upper]: [number, number]): number {
  const room = multiplier > 0 ? upper - value : value - lower;
  return Math.abs(multiplier) * Math.min(1, beyond(room, value));
}

/** `multipliers` has one number for each row, with ∇f + Jᵀλ = 0 for the function minimised. */
export function measure(problem: Problem, point: ArrayLike<number>, multipliers?: ArrayLike<number>): Measures {
  const x = Float64Array.from(point);
  const rows = new Float64Array(rowCount(problem));
  const objective = x.length === problem.start.length ? problem.evaluate(x, rows) : NaN;
  if (!Number.isFinite(objective + largest(x) + largest(rows))) return { objective, violation: Infinity };

  let violation = x.reduce((most, value, j) => Math.max(most, outOfBounds(value, boundsAt(problem, j))), 0);
  for (const { block, start, end } of spansOf(problem)) {
    const y = rows.subarray(start, end);
    if ('cone' in block) violation = Math.max(violation, outOfCone(coneName(block), y));
    else violation = y.reduce((most, value, i) => Math.max(most, outOfBounds(value, boundsAt(block, i))), violation);
  }
  if (multipliers?.length !== rows.length) return { objective, violation };
  return { objective, violation, optimality: optimality(problem, x, objective, rows, Float64Array.from(multipliers)) };
}

function optimality(
  problem: Problem,
  x: Float64Array,
  objective: number,
  rows: Float64Array,
  lambda: Float64Array,
): number | undefined {
  if (!problem.gradient) return undefined;
  const [ofObjective, ofRows] = [x.slice(), x.slice()];
  problem.gradient(x, problem.maximize ? -1 : 1, new Float64Array(rows.length), ofObjective);
  problem.gradient(x, 0, lambda, ofRows);
  const scale = Math.max(1, largest(ofObjective));

  // What is left of the Lagrangian's gradient is minus the multiplier of the bounds on x.
  let worst = x.reduce(
    (most, value, j) => Math.max(most, idleness(-(ofObjective[j] + ofRows[j]) / scale, value, boundsAt(problem, j))),
    0,
  );
  for (const { block, start, end } of spansOf(problem)) {
    const [y, w] = [rows.subarray(start, end), lambda.subarray(start, end)];
    if ('cone' in block) {
      const gap = Math.abs(dot(y, w));
      worst = Math.max(
        worst,
        beyond(gap, objective),
        outOfCone(
          dualOf(coneName(block)),
          w.map((entry) => -entry),
        ),
      );
    } else {
      worst = y.reduce((most, value, i) => Math.max(most, idleness(w[i] / scale, value, boundsAt(block, i))), worst);
    }
  }
  return worst;
}
