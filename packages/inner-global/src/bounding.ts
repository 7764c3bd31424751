import type { Arithmetic, Enclosure, Lagrangian } from '@alm/core';
import { convexity, derivatives, interval, intervals, type Interval, type Jet } from '@alm/interval';
import { centreOf, clamp, branchingPoint, isBounded, effectiveWidth } from './boxes.js';
import { isConvexAsDeclared } from './declared.js';
import { firstOrder, linearForm, quadraticBound } from './forms.js';
import { isInPolar, points } from './membership.js';
import type { Formula, TermBounds } from './term.js';

/** A slope μ of Φ, with the y at which Φ has it. */
export interface Tilt {
  readonly y: Float64Array;
  readonly mu: Float64Array;
}

/** The slope at a local minimiser, which makes bounds near it tight. */
export interface ReferencePoint extends Tilt {
  readonly x: Float64Array;
  /** f + ⟨μ, G⟩ is convex. */
  readonly convex: boolean;
}

/** What is known of one box. */
export interface BoxBound {
  /** The box, or a face of it on which the least value is the same. */
  readonly box: readonly Interval[];
  readonly lower: number;
  /** The side to cut next, or −1 if none is worth it. */
  readonly side: number;
  /** It may hold a jump, a pole or the edge of a formula's domain. */
  readonly singular?: boolean;
}

const magnitude = (a: Interval | undefined): number => (a ? Math.max(-a.lower, a.upper, 0) : 0);

const isRegular = ({ value, slopes }: Jet<Interval>): boolean =>
  value.defined && slopes.every((slope) => slope?.defined ?? true);

/**
 * Lower bounds on f(x) + Φ(G(x)) over boxes. For any μ that is [f + ⟨μ, G⟩](x) + [Φ − ⟨μ, ·⟩](G(x)), and the two parts
 * are bounded apart. The first holds no c, so the error of its mean-value form does not grow with the penalty, and near
 * a minimiser with that slope μ, the error of the whole falls as the square of the box's width.
 */
export class Bounding {
  private readonly zero: Float64Array;

  constructor(
    private readonly lagrangian: Lagrangian,
    private readonly enclose: Enclosure,
    private readonly domain: readonly Interval[],
    private readonly terms: readonly TermBounds[],
    /** Writes ∇Φ(y), if Φ has one away from K. */
    private readonly slopeAt?: (y: Float64Array, out: Float64Array) => void,
  ) {
    this.zero = new Float64Array(lagrangian.problem.rows);
  }

  /** An upper bound on the value at a point. */
  upper(x: Float64Array): number {
    const { objective, rows } = this.enclose(intervals, points(x));
    if (!objective.defined || !rows.every((row) => row.defined)) return Infinity;
    const values = this.each((term, start, end) => term.upper(rows.slice(start, end)));
    if (values.includes(-Infinity)) return -Infinity;
    return intervals.sum([objective, ...values.map((value) => interval(-Infinity, value))]).upper;
  }

  /** Whether it is proved that f or some row has no value at a point. */
  isUndefinedAt(x: Float64Array): boolean {
    const { objective, rows } = this.enclose(intervals, points(x));
    return [objective, ...rows].some(({ lower, upper }) => lower > upper);
  }

  /** The function as one formula, or failing that and unless `exact`, one that is at least as large. */
  formula(exact: boolean): Formula | undefined {
    if (!this.terms.every((term) => term.above && (term.exact || !exact))) return undefined;
    return <T>(m: Arithmetic<T>, x: readonly T[]) => {
      const { objective, rows } = this.enclose(m, x);
      return m.sum([objective, ...this.each((term, start, end) => term.above?.(m, rows.slice(start, end)) as T)]);
    };
  }

  referenceAt(x: Float64Array, multipliers?: Float64Array): ReferencePoint | undefined {
    const tilt = this.tiltAt(x, multipliers);
    if (!tilt) return undefined;
    const { terms } = this.lagrangian;
    const declared =
      isConvexAsDeclared(this.lagrangian) &&
      terms.every(({ cone, start, end }) => isInPolar(cone, tilt.mu.slice(start, end)));
    const convex = declared || this.tiltedFormula(tilt.mu)(convexity, this.domain.map(convexity.variable)).convex;
    return { ...tilt, x, convex };
  }

  /** Bounds a box. It stops improving the bound once that reaches `cutoff`. */
  bound(box: readonly Interval[], reference: ReferencePoint | undefined, cutoff: number): BoxBound {
    const m = derivatives(intervals, box.length);
    const { objective, rows } = this.enclose(
      m,
      box.map((side, j) => m.variable(side, j)),
    );
    const functions = [objective, ...rows];
    if (functions.some(({ value }) => value.lower > value.upper)) return { box, lower: Infinity, side: -1 };
    const centre = Float64Array.from(box, centreOf);
    const middle = this.enclose(intervals, points(centre));
    const values = [middle.objective, ...middle.rows];
    const [f, ...y] = functions.map(({ value, slopes }, i) => {
      const mean = value.defined ? linearForm(values[i], slopes, box, centre) : value;
      return interval(Math.max(value.lower, mean.lower), Math.min(value.upper, mean.upper), value.defined);
    });

    const total = (part: number, { mu, y: near }: Tilt): number => {
      const inside = clamp(near, y);
      const parts = this.each((term, a, b) => term.tilted(mu.subarray(a, b), y.slice(a, b), inside.subarray(a, b)));
      if (parts.includes(Infinity)) return Infinity;
      return intervals.sum([part, ...parts].map((value) => interval(value, Infinity))).lower;
    };
    const bounded = isBounded(box);
    const tilted = (tilt: Tilt & Partial<ReferencePoint>): number => {
      const weights = [1, ...tilt.mu];
      const { value, slopes } = m.sum(functions, weights);
      const formula = this.tiltedFormula(tilt.mu);
      let part = value.defined ? linearForm(intervals.sum(values, weights), slopes, box, centre).lower : value.lower;
      if (tilt.convex && tilt.x) part = Math.max(part, tangentBound(formula, box, clamp(tilt.x, box)));
      if (!bounded) part = Math.max(part, quadraticBound(formula, box, centre));
      return total(part, tilt);
    };

    let lower = reference ? tilted(reference) : -Infinity;
    if (lower < cutoff) lower = Math.max(lower, total(f.lower, { mu: this.zero, y: reference?.y ?? this.zero }));
    const local = lower < cutoff && this.slopeAt && this.tiltAt(centre);
    if (local) lower = Math.max(lower, tilted(local));
    const formula = lower < cutoff && !bounded && this.formula(true);
    if (formula) lower = Math.max(lower, quadraticBound(formula, box, centre));
    if (lower >= cutoff) return { box, lower, side: -1 };

    const face = this.lowestFace(box, functions, y);
    if (!face) return { box, lower, side: branchingVariable(box, functions), singular: !functions.every(isRegular) };
    const onFace = this.bound(face, reference, cutoff);
    return { ...onFace, lower: Math.max(lower, onFace.lower) };
  }

  /** The monotonicity test: where the function rises throughout in a variable, only one end of that side matters. */
  private lowestFace(
    box: readonly Interval[],
    functions: readonly Jet<Interval>[],
    y: Interval[],
  ): Interval[] | undefined {
    if (!functions.every(({ value }) => value.defined)) return undefined;
    const weights = [interval(1), ...this.each((term, start, end) => term.slopes(y.slice(start, end))).flat()];
    if (!weights.every((weight) => weight.defined)) return undefined;
    const face = box.map((side, j) => {
      const { lower, upper } = intervals.sum(
        functions.map(({ slopes }, i) => intervals.binary('multiply', weights[i], slopes[j] ?? interval(0))),
      );
      const end = lower > upper ? NaN : lower >= 0 ? side.lower : upper <= 0 ? side.upper : NaN;
      return Number.isFinite(end) && side.lower < side.upper ? interval(end) : side;
    });
    return face.some((side, j) => side !== box[j]) ? face : undefined;
  }

  private tiltAt(x: Float64Array, multipliers?: Float64Array): Tilt | undefined {
    const y = this.zero.slice();
    const mu = multipliers?.slice() ?? this.zero.slice();
    this.lagrangian.problem.evaluate(x, y);
    if (!y.every(Number.isFinite)) return undefined;
    if (!multipliers) this.slopeAt?.(y, mu);
    if (!mu.every(Number.isFinite)) return undefined;
    this.each((term, start, end) => term.admit && mu.set(term.admit(mu.slice(start, end)), start));
    return { y, mu };
  }

  /** f + ⟨μ, G⟩ */
  private tiltedFormula(mu: Float64Array): Formula {
    return (m, x) => {
      const { objective, rows } = this.enclose(m, x);
      return m.sum([objective, ...rows], [1, ...mu]);
    };
  }

  private each<Value>(map: (term: TermBounds, start: number, end: number) => Value): Value[] {
    return this.lagrangian.terms.map(({ start, end }, t) => map(this.terms[t], start, end));
  }
}

/** A convex function lies above its tangent plane. */
function tangentBound(formula: Formula, box: readonly Interval[], at: Float64Array): number {
  const tangent = firstOrder(formula, points(at));
  return isRegular(tangent) ? linearForm(tangent.value, tangent.slopes, box, at).lower : -Infinity;
}

/** The side with the largest share in the spread of f and of each row; where a spread is infinite, the widest. */
function branchingVariable(box: readonly Interval[], functions: readonly Jet<Interval>[]): number {
  const widths = box.map((side) => (Number.isNaN(branchingPoint(side)) ? 0 : effectiveWidth(side)));
  // A box that reaches beyond all bounds cannot be resolved by cutting its other sides.
  if (box.some((side, j) => widths[j] === 0 && !isBounded([side]))) return -1;
  const scores = widths.map(() => 0);
  for (const { slopes } of functions) {
    let spreads = widths.map((width, j) => width && width * magnitude(slopes[j]));
    if (!isBounded(box) || spreads.includes(Infinity)) spreads = widths.map((width, j) => (slopes[j] ? width : 0));
    const all = spreads.reduce((a, b) => a + b, 0);
    if (all > 0) spreads.forEach((spread, j) => (scores[j] += spread / all));
  }
  const side = scores.reduce((best, score, j) => (score > scores[best] ? j : best), 0);
  return scores[side] > 0 ? side : -1;
}
