import type { Arithmetic, Term } from '@alm/core';
import { derivatives, interval, intervals, type Interval } from '@alm/interval';
import { isInside, isOutside, points, provedPoint } from './membership.js';

/** Rigorous bounds on one summand Φ of the function searched, at a fixed λ and c. Vectors hold only its own rows. */
export interface TermBounds {
  /** A lower bound on Φ(y) − ⟨μ, y⟩ over the box `y`. `near` is a point of the box where that is about least. */
  tilted(mu: Float64Array, y: readonly Interval[], near: Float64Array): number;
  /** Holds Φ's subgradients on the box. An entry that is not `defined` says nothing. */
  slopes(y: readonly Interval[]): readonly Interval[];
  /** An upper bound on Φ over a very small box. */
  upper(y: readonly Interval[]): number;
  /** Moves μ to where Φ(y) − ⟨μ, y⟩ is bounded below, if that place is known. */
  admit?(mu: Float64Array): Float64Array;
  /** A formula that is at least Φ, and equal to it if `exact`. */
  readonly above?: Formula;
  readonly exact?: boolean;
}

export type Formula = <T>(m: Arithmetic<T>, y: readonly T[]) => T;

/** The value of a formula on a box, with its slopes there. */
export function differentiate(formula: Formula, y: readonly Interval[]): { value: Interval; slopes: Interval[] } {
  const m = derivatives(intervals, y.length);
  const { value, slopes } = formula(
    m,
    y.map((entry, i) => m.variable(entry, i)),
  );
  return { value, slopes: y.map((_, i) => (value.defined ? (slopes[i] ?? interval(0)) : intervals.unknown)) };
}

/** What is common to every Φ that is a formula. */
export function exactly(formula: Formula): Omit<TermBounds, 'tilted'> {
  return {
    above: formula,
    exact: true,
    slopes: (y) => differentiate(formula, y).slopes,
    upper(y) {
      const { upper, defined } = formula(intervals, y);
      return defined ? upper : Infinity;
    },
  };
}

/** A Φ that states its formula. If it is convex (A8) it lies above its tangent planes; otherwise the mean-value form serves. */
export function formulaTerm({ phi }: Term, formula: Formula): TermBounds {
  const convex = phi.axioms.includes('A8');
  return {
    ...exactly(formula),
    tilted(mu, y, near) {
      const plain = intervals.sum([formula(intervals, y), intervals.sum(y, mu)], [1, -1]).lower;
      if (plain === Infinity) return plain;
      const at = points(near);
      const tangent = differentiate(formula, at);
      const slopes = convex ? tangent.slopes : differentiate(formula, y).slopes;
      if (!tangent.value.defined || !slopes.every((slope) => slope.defined)) return plain;
      const changes = slopes.map((slope, i) =>
        intervals.binary('multiply', intervals.sum([slope], [1], -mu[i]), intervals.sum([y[i]], [1], -near[i])),
      );
      const base = intervals.sum([tangent.value, intervals.sum(at, mu)], [1, -1]);
      return Math.max(plain, intervals.sum([base, ...changes]).lower);
    },
  };
}

/** The function that is 0 on K and +∞ outside. With it in place of Φ, the least value is f*. */
export function indicatorTerm({ cone }: Term): TermBounds {
  const [low, high] = cone.interval ?? [-Infinity, Infinity];
  return {
    admit: (mu) => provedPoint(cone, mu, true),
    tilted(mu, y) {
      if (isOutside(cone, y)) return Infinity;
      const within = y.map(({ lower, upper }) => interval(Math.max(lower, low), Math.min(upper, high)));
      // ⟨μ, y⟩ ≤ 0 on K, since μ ∈ K*.
      return Math.max(0, -intervals.sum(within, mu).upper);
    },
    slopes(y) {
      if (!cone.interval) return y.map(() => (isInside(cone, y) ? interval(0) : intervals.unknown));
      return y.map(({ lower, upper }) =>
        interval(low === 0 && lower <= 0 ? -Infinity : 0, high === 0 && upper >= 0 ? Infinity : 0),
      );
    },
    upper: (y) => (isInside(cone, y) ? 0 : Infinity),
  };
}
