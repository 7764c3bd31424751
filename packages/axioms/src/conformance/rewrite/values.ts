// A problem's values and feasible set. No derivatives are used, since a stated problem may have none at its solution.
import cones from '@alm/cones';
import { createRegistry, largest, rowCount, type Block, type Problem, type Registry } from '@alm/core';
import { along, written, type Vector } from '../../vectors.js';

let registry: Registry | undefined;

/** Holds the built-in cones. */
export const coneRegistry = (): Registry => (registry ??= createRegistry().use(cones));

export const rowsOf = ({ blocks }: Problem): number => blocks.reduce((sum, block) => sum + rowCount(block), 0);

export function valuesAt(problem: Problem, x: Vector): { objective: number; rows: Vector } {
  const rows = new Float64Array(rowsOf(problem));
  return { objective: problem.evaluate(x, rows), rows };
}

export function isDefinedAt(problem: Problem, x: Vector): boolean {
  const { objective, rows } = valuesAt(problem, x);
  return Number.isFinite(objective + largest(rows));
}

/** The point of Q nearest to `x`. */
export function nearestPoint({ set, lower, upper }: Problem, x: Vector): Vector {
  if (set) return written(x.length, (out) => set.project(x, out));
  return x.map((entry, j) => Math.min(Math.max(entry, lower?.[j] ?? -Infinity), upper?.[j] ?? Infinity));
}

/** The rows nearest to `y` that meet the constraints. */
export const nearestRows = (problem: Problem, y: Vector): Vector =>
  byBlock(problem, y, (block, part) => {
    if ('cone' in block) {
      const { cone, shape } = block;
      const made = typeof cone === 'string' ? coneRegistry().get('cones', cone)(shape[0] ?? 1) : cone;
      return written(part.length, (out) => made.project(part, out));
    }
    const { lower = -Infinity, upper = Infinity } = block;
    const at = (bound: number | Vector, i: number): number => (typeof bound === 'number' ? bound : bound[i]);
    return part.map((entry, i) => Math.min(Math.max(entry, at(lower, i)), at(upper, i)));
  });

/** Multipliers times their rows' quadrature weights, so that the Lagrangian is a plain sum. */
export const weighted = (problem: Problem, multipliers: Vector): Vector =>
  byBlock(problem, multipliers, (block, part) => {
    const weights = 'cone' in block ? (typeof block.cone === 'string' ? undefined : block.cone.weights) : block.weights;
    return part.map((entry, i) => entry * (weights?.[i] ?? 1));
  });

/** The most by which `x` misses Q or a constraint, relative to the entry where that exceeds 1. Infinite if undefined. */
export function violationAt(problem: Problem, x: Vector): number {
  const { rows } = valuesAt(problem, x);
  const miss = (v: Vector, nearest: Vector): number =>
    largest(along(v, -1, nearest).map((gap, i) => gap / Math.max(1, Math.abs(nearest[i]))));
  const violation = Math.max(miss(x, nearestPoint(problem, x)), miss(rows, nearestRows(problem, rows)));
  return Number.isNaN(violation) ? Infinity : violation;
}

function byBlock({ blocks }: Problem, y: Vector, change: (block: Block, part: Vector) => Vector): Vector {
  const out = new Float64Array(y.length);
  let at = 0;
  for (const block of blocks) {
    const count = rowCount(block);
    out.set(change(block, y.subarray(at, at + count)), at);
    at += count;
  }
  return out;
}
