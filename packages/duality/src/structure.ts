// What the formulas show about a problem, without a search.
import type { Arithmetic, Lagrangian } from '@alm/core';
import { isConvexAsDeclared } from '@alm/inner-global';
import { convexity, interval, intervals, type Interval } from '@alm/interval';

/** Functions that may jump. */
const STEPS = /^(sign|floor|ceil|trunc|round|not|atan2|remainder|less|lessEqual|equal|notEqual|and|or)$/;
/** Beyond these distances, the formulas are asked to rule out nearly feasible points with a low f. */
const RADII = [1e2, 1e4, 1e8];
/** With more variables, one evaluation for each is too dear. */
const MOST_VARIABLES = 100;
/** Points within this many of its sizes are near the start. */
const NEAR = 10;

function boxOf({ problem }: Lagrangian): Interval[] | undefined {
  const { box } = problem.set;
  return box && Array.from(box.lower, (end, j) => interval(end, box.upper[j]));
}

const isBounded = ({ lower, upper }: Interval): boolean => upper - lower < Infinity;

/** Whether the problem is convex, by the rules of composition, or by its own word if no sample refutes that. */
export function convexityOf(lagrangian: Lagrangian): 'declared' | 'proved' | undefined {
  const { problem, terms } = lagrangian;
  const box = boxOf(lagrangian);
  const shapes = box && problem.enclose?.(convexity, box.map(convexity.variable));
  const proved =
    shapes?.objective.convex &&
    terms.every(({ cone, start, end }) => {
      const [lower, upper] = cone.interval ?? [0, 0];
      return shapes.rows.slice(start, end).every((row) => (upper > 0 || row.convex) && (lower < 0 || row.concave));
    });
  return proved ? 'proved' : isConvexAsDeclared(lagrangian) ? 'declared' : undefined;
}

/** Whether the projection of G(Q) onto K is bounded, as Remark 9 asks. */
export function projectsBounded(lagrangian: Lagrangian): boolean {
  const box = boxOf(lagrangian);
  const rows = box && lagrangian.problem.enclose?.(intervals, box).rows;
  return lagrangian.terms.every(({ cone, start, end }) => {
    const [low, high] = cone.interval ?? [-Infinity, Infinity];
    return rows
      ?.slice(start, end)
      .every(({ lower, upper }) => Math.max(lower, low) > -Infinity && Math.min(upper, high) < Infinity);
  });
}

/** The range of f on the part of Q near the start, or the whole line if that is not known. */
export function rangeNear({ problem }: Lagrangian, start: Float64Array): Interval {
  const { box } = problem.set;
  const sides =
    box &&
    Array.from(start, (entry, j) => {
      const centre = Math.min(Math.max(entry, box.lower[j]), box.upper[j]);
      const reach = NEAR * Math.max(1, Math.abs(centre));
      return interval(Math.max(box.lower[j], centre - reach), Math.min(box.upper[j], centre + reach));
    });
  const range = sides && problem.enclose?.(intervals, sides).objective;
  return range && range.lower <= range.upper ? range : interval(-Infinity, Infinity);
}

/** Whether Φ(G(·), λ, c) is proved to be bounded below on Q, at this c or at a larger one. */
export function isPhiBoundedBelow(lagrangian: Lagrangian, lambda: Float64Array, c: number): boolean {
  const box = boxOf(lagrangian);
  const rows = box && lagrangian.problem.enclose?.(intervals, box).rows;
  return lagrangian.terms.every(({ phi, start, end }) => {
    // ⟨λ, p⟩ + c·σ(p) is, once c ≥ ‖λ‖.
    if (phi.slack) return true;
    const range = rows && phi.enclose?.(intervals, rows.slice(start, end), lambda.slice(start, end), c);
    return range !== undefined && range.lower > -Infinity;
  });
}

/** Whether f and G are proved to be continuous on Q. */
export function isContinuous(lagrangian: Lagrangian): boolean {
  const box = boxOf(lagrangian);
  const ranges = box && lagrangian.problem.enclose?.(continuous(), box);
  return ranges !== undefined && [ranges.objective, ...ranges.rows].every((range) => range.defined);
}

/**
 * Why β is lower semicontinuous at 0. With continuous functions it is enough that Q be bounded (Corollary 3), or that no
 * sequence can escape with a vanishing violation and f below `optimal` (Corollary 2), as when f or the violation is coercive.
 */
export function semicontinuity(lagrangian: Lagrangian, optimal: number): 'bounded-box' | 'no-escape' | undefined {
  const { problem, terms } = lagrangian;
  const { enclose } = problem;
  const box = boxOf(lagrangian);
  if (!box || !isContinuous(lagrangian)) return undefined;
  if (box.every(isBounded)) return 'bounded-box';
  if (box.length > MOST_VARIABLES) return undefined;

  function barren(region: Interval[]): boolean {
    const ranges = enclose?.(intervals, region);
    if (!ranges) return false;
    const violated = terms.some(({ cone, start, end }) => {
      const y = ranges.rows.slice(start, end);
      const { interval: ends, spectral } = cone;
      if (ends) return y.some(({ lower, upper }) => lower > ends[1] || upper < ends[0]);
      return spectral?.enclose?.(intervals, y).some(({ lower }) => lower > 0);
    });
    return violated || ranges.objective.lower >= optimal;
  }
  const closed = box.every(({ lower, upper }, j) =>
    [1, -1].every(
      (sign) =>
        Number.isFinite(sign > 0 ? upper : lower) ||
        RADII.some((radius) =>
          barren(
            box.with(
              j,
              sign > 0 ? interval(Math.max(lower, radius), upper) : interval(lower, Math.min(upper, -radius)),
            ),
          ),
        ),
    ),
  );
  return closed ? 'no-escape' : undefined;
}

/** Intervals in which only what is continuous counts as defined. */
const continuous = (): Arithmetic<Interval> => ({
  ...intervals,
  unary: (name, a) => (STEPS.test(name) ? intervals.unknown : intervals.unary(name, a)),
  binary: (name, a, b) => (STEPS.test(name) ? intervals.unknown : intervals.binary(name, a, b)),
  conditional: () => intervals.unknown,
});
