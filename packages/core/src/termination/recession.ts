import { projectRows } from '../form/layout.js';
import type { RunState } from '../method/state.js';
import { dot, largest, zeros } from '../vectors.js';
import type { Candidate, Ending } from './candidate.js';
import { foremost, retreat, rounding, steady, steepening } from './tuning/divergence.js';

/** Withdraws `optimal` from a point that meets the constraints only by being far out, as with a duality gap (Theorem 8). */
export function endIfEscaped({ start, settings }: RunState, { status, last }: Ending): Ending | undefined {
  if (status !== 'optimal' || !start || !isFeasibleAtInfinity(last, start, settings.tolerance)) return undefined;
  return { status: 'stalled', last, reason: 'the constraints are met only as the iterates keep growing' };
}

/**
 * Rounding may hide the violation far out, so the leading variables are drawn back in steps, which f must not notice.
 * If the violation then grows as a pure power, it tends to 0 as x runs off and never gets there. That is harmless where an
 * infimum is merely not attained: there, what the other variables must do to remove it tends to 0 as well.
 */
function isFeasibleAtInfinity(
  { formulation, x: scaled, assessment }: Candidate,
  start: Float64Array,
  tolerance: number,
): boolean {
  const { stated, backward } = formulation;
  const x = backward.point(scaled);
  const [size, home] = [largest(x), Math.max(1, largest(start))];
  if (stated.rows === 0 || size <= foremost * home) return false;
  const leads = (j: number): boolean => foremost * Math.abs(x[j]) > size;
  const [y, slope] = [zeros(stated.rows), zeros(x.length)];
  const changesObjective = (point: Float64Array): boolean => {
    stated.set.project(point, point);
    const change = stated.objectiveScale * stated.evaluate(point, y) - assessment.objective;
    return !(Math.abs(change) <= tolerance * Math.max(assessment.objectiveSize, Math.abs(assessment.objective)));
  };

  const seen: { violation: number; point: Float64Array; repair: Float64Array }[] = [];
  for (let share = retreat; share * size > home && seen.length < 3; share *= retreat) {
    const point = x.map((value, j) => (leads(j) ? share * value : value));
    if (changesObjective(point) && seen.length === 0) return false;
    const excess = projectRows(stated.layout, y).map((value, i) => y[i] - value);
    const violation = largest(excess);
    if (!(violation > rounding * largest(y)) || isCancellation(violation, share * size)) continue;
    // The shortest step that removes the excess to first order, in the variables that do not lead.
    stated.gradient(point, 0, excess, slope);
    const others = slope.map((value, j) => (leads(j) ? 0 : value));
    const length = dot(excess, excess) / dot(others, others);
    seen.push({ violation, point, repair: others.map((value) => -length * value) });
  }
  if (seen.length < 3) return false;
  const [far, middle, near] = seen;
  const [first, second] = [middle.violation / far.violation, near.violation / middle.violation];
  return (
    second > steepening &&
    Math.abs(first - second) < steady &&
    largest(near.repair) < steepening * largest(far.repair) &&
    changesObjective(far.point.map((value, j) => value + far.repair[j]))
  );
}

/** Whether a value is tiny beside terms of this size, and has as few digits as a difference of two such terms. */
function isCancellation(value: number, size: number): boolean {
  const term = size / foremost;
  return value <= rounding * size && value + term - term === value;
}
