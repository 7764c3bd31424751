import type { Evaluator } from '../form/evaluator.js';
import type { Layout } from '../form/layout.js';
import { seededRandom } from '../random.js';
import { mapped, zeros } from '../vectors.js';

/** When the data from which scales were found have moved too far for them to be kept. Changes are in octaves. */
const DRIFT = {
  /** The mean change of the figures that changed at all. Scales are powers of two, and good to about this much anyway. */
  typical: 2,
  /** One figure may change by more, as it does when it passes through 0. A change to or from 0 itself counts as this. */
  largest: 8,
  /** Without derivatives, slopes are sampled along one direction, over this share of each size. */
  length: 1e-3,
};

/**
 * The figures that scales are found from, as far as they are cheap: the point `x`, its distances from the bounds, each
 * row's distance from its bound, and the slopes.
 */
export function signatureOf(
  evaluator: Evaluator,
  { source, shift }: Layout,
  x: Float64Array,
  sizes: Float64Array,
): Float64Array[] {
  const { set, rows, problem, derivatives } = evaluator;
  const f = evaluator.evaluate(x);
  const figures = [x, mapped(shift, (bound, i) => rows[source[i]] - bound)];
  for (const bounds of set.box ? [set.box.lower, set.box.upper] : [])
    figures.push(mapped(bounds, (bound, j) => bound - x[j]));
  if (problem.typical) figures.push(problem.typical);
  if (!derivatives.approximate && evaluator.explicit) {
    const { gradient, values } = evaluator.slopes(x);
    return [...figures, gradient, values];
  }
  const changes = zeros(rows.length + 1);
  changes.set(rows);
  const random = seededRandom(1);
  const moved = mapped(x, (value, j) => {
    const length = DRIFT.length * sizes[j] * (1 + random());
    return value + length <= (set.box?.upper[j] ?? Infinity) ? value + length : value - length;
  });
  set.project(moved, moved);
  changes[rows.length] = f - evaluator.evaluate(moved);
  for (let i = 0; i < rows.length; i++) changes[i] -= rows[i];
  return [...figures, changes];
}

/** Whether scales that were found for one signature suit the other. */
export function resembles(before: readonly Float64Array[], now: readonly Float64Array[]): boolean {
  if (before.length !== now.length) return false;
  let excess = 0;
  for (let part = 0; part < now.length; part++) {
    const [old, fresh] = [before[part], now[part]];
    if (old.length !== fresh.length) return false;
    for (let k = 0; k < old.length; k++) {
      if (old[k] === fresh[k]) continue;
      const change = old[k] && fresh[k] ? Math.abs(Math.log2(Math.abs(fresh[k] / old[k]))) : DRIFT.largest;
      if (!(change <= DRIFT.largest)) return false;
      excess += change - DRIFT.typical;
    }
  }
  return excess <= 0;
}
