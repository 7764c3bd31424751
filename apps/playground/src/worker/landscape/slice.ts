import type { Cone, Problem, UnscaledLagrangian } from '@alm/core';
import type { Range } from '../../ranges.js';
import { SETTINGS } from './settings.js';

/** A function of the free variables. It is NaN where it has no value. */
export type Field = (point: readonly number[]) => number;

/** A problem as functions of its free variables, which are those that their bounds do not fix. */
export interface Slice {
  /** Where they stand in x. */
  readonly free: number[];
  readonly bounds: Range[];
  /** As minimised. */
  readonly objective: Field;
  readonly lagrangian: Field;
  /** At most 0 exactly where all inequalities and conic constraints hold, and the problem is defined. */
  readonly excess: Field;
  readonly hasInequalities: boolean;
  /** Each is 0 where its equality holds. */
  readonly equalities: Field[];
  /** -1 where f or a constraint has no value, and 1 elsewhere. */
  readonly definedness: Field;
}

export function sliceOf(problem: Problem, lagrangian: UnscaledLagrangian, lambda: Float64Array, c: number): Slice {
  const all = Array.from(problem.start, (_, j): Range => [
    problem.lower?.[j] ?? -Infinity,
    problem.upper?.[j] ?? Infinity,
  ]);
  const free = [...all.keys()].filter((j) => all[j][0] < all[j][1]);
  const x = Float64Array.from(all, ([lower]) => lower);
  const y = new Float64Array(lagrangian.problem.rows);
  const place = (point: readonly number[]): Float64Array => {
    free.forEach((j, k) => (x[j] = point[k]));
    return x;
  };
  const objective: Field = (point) => lagrangian.problem.evaluate(place(point), y);
  /** A field that is read from the rows. */
  const ofRows =
    (read: () => number): Field =>
    (point) =>
      Number.isNaN(objective(point)) || y.some(Number.isNaN) ? NaN : read();

  const equalities: Field[] = [];
  const excesses: (() => number)[] = [];
  for (const { cone, start, end } of lagrangian.terms) {
    const rows = y.subarray(start, end);
    if (cone.interval?.every((bound) => bound === 0)) rows.forEach((_, i) => equalities.push(ofRows(() => rows[i])));
    else excesses.push(() => excessOver(cone, rows));
  }
  const defined = ofRows(() => 1);
  return {
    free,
    bounds: free.map((j) => all[j]),
    objective,
    // A Φ may give a number for a row that has none.
    lagrangian: ofRows(() => lagrangian.value(x, lambda, c)),
    excess: ofRows(() => excesses.reduce((worst, excess) => Math.max(worst, excess()), -Infinity)),
    hasInequalities: excesses.length > 0,
    equalities,
    definedness: (point) => defined(point) || -1,
  };
}

/** At most 0 exactly if the rows lie in the cone. */
function excessOver(cone: Cone, rows: Float64Array): number {
  if (cone.interval) {
    const sign = cone.interval[1] === 0 ? 1 : -1;
    return rows.reduce((worst, row) => Math.max(worst, sign * row), -Infinity);
  }
  if (!rows.every(Number.isFinite)) return Infinity;
  if (cone.spectral) {
    const eigenvalues = new Float64Array(cone.spectral.rank);
    cone.spectral.eigenvalues(rows, eigenvalues);
    return Math.max(...eigenvalues);
  }
  const nearest = new Float64Array(rows.length);
  cone.project(rows, nearest);
  return Math.hypot(...nearest.map((entry, i) => entry - rows[i])) - SETTINGS.inCone * Math.hypot(...rows);
}
