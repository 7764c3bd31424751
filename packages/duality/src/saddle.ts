import { addScaled, dot, same, type Result } from '@alm/core';
import { provedFeasible, provedInfeasible } from '@alm/inner-global';
import { hypothesesOf, isSmooth, lacking } from './hypotheses.js';
import type { Primal, Study } from './study.js';
import type { SaddleTest } from './types.js';

/** Points and multipliers this close, relative to their size, are the same. */
const SAME = 1e-3;
/** A gradient that keeps less than this share of its length outside the span of the others depends on them. */
const INDEPENDENT = 1e-4;
/** However coarse the tolerance, a larger violation than this is not taken for none. */
const LARGEST_VIOLATION = 1e-5;
/** An equality is rarely met in floating point, so x stands for an exact solution that is this close, relative to it. */
const ROUNDING = 1e-14;

/**
 * (16) to within ε. At a feasible x, (A1) and (A2) make the supremum of ℒ over λ equal to f(x). At any other it is
 * infinite by (A3), so ε allows no violation.
 */
export function testSaddle(study: Study, x: Float64Array, lambda: Float64Array, c: number, given?: number): SaddleTest {
  const { lagrangian } = study;
  const { problem, cone } = lagrangian;
  const y = new Float64Array(problem.rows);
  const [nearest, inside] = [y.slice(), x.slice()];
  const objective = problem.evaluate(x, y);
  cone.project(y, nearest);
  problem.set.project(x, inside);
  const inQ = same(x, inside);
  const exact = inQ ? provedFeasible(lagrangian, x, ROUNDING) : undefined;
  const slack = Math.min(10 * study.tolerance, LARGEST_VIOLATION);
  const nearly = inQ && Number.isFinite(objective) && y.every((entry, i) => Math.abs(entry - nearest[i]) <= slack);
  const theta = study.theta(lambda, c, 1, inside);
  const common = { theta: study.minimum(theta), hypotheses: hypothesesOf(lagrangian, 'Theorem 4') };
  // A faint constraint has a small violation even far from where it holds.
  if (!exact && (!nearly || provedInfeasible(lagrangian, x, Math.sqrt(slack)))) {
    const certified = provedInfeasible(lagrangian, x, 0);
    return { holds: false, certified, epsilon: Infinity, ...common, note: 'x is not feasible.' };
  }

  const allowed = given ?? 10 * study.accuracy(objective);
  const weak = hypothesesOf(lagrangian, 'Proposition 1');
  const top = Math.max(exact?.objective.upper ?? objective, lagrangian.value(x, lambda, c));
  const holds = top - theta.estimate <= allowed;
  const epsilon = Math.max(0, top - (theta.rigorous ? theta.lower : theta.estimate));
  const proved = holds ? weak.applies && epsilon <= allowed : (exact?.objective.lower ?? NaN) - theta.upper > allowed;
  if (exact && theta.rigorous && proved) return { holds, certified: true, epsilon, ...common };
  const note =
    theta.rigorous && !exact
      ? 'x meets the constraints to the tolerance, but is not proved to meet them exactly.'
      : (theta.note ?? (weak.applies ? 'The bounds on Θ are too wide to decide.' : lacking(weak)));
  return { holds, certified: false, epsilon, ...common, note };
}

/**
 * Two global solutions with no Lagrange multiplier in common (Remark 16): one has only its own, which fails at the other.
 * That matters with a smooth Φ, whose saddle points are KKT points, at each solution and with the same λ.
 */
export function disjointOptima(study: Study, { solutions, estimate }: Primal): [Result, Result] | undefined {
  const { lagrangian, sense } = study;
  if (!isSmooth(lagrangian)) return undefined;
  const optima = solutions.filter(({ objective }) => sense * objective <= estimate + 3 * study.accuracy(estimate));
  const [first] = optima;
  const apart = (a: ArrayLike<number>, b: ArrayLike<number>): boolean => {
    const size = Math.max(1, ...Array.from(a, Math.abs));
    return Array.from(a).some((entry, j) => Math.abs(entry - b[j]) > SAME * size);
  };
  const multipliersOf = (result: Result): Float64Array => lagrangian.fromResult(result.multipliers);
  const other = optima.find((result) => apart(first.x, result.x) && apart(multipliersOf(first), multipliersOf(result)));
  return other && isRegular(study, first) && isRegular(study, other) ? [first, other] : undefined;
}

/** Whether the gradients of the active constraints and bounds are independent, so that the multipliers are unique. */
function isRegular({ lagrangian: { problem, terms } }: Study, result: Result): boolean {
  const x = Float64Array.from(result.x);
  const y = new Float64Array(problem.rows);
  const { box } = problem.set;
  if (!box) return false;
  problem.evaluate(x, y);
  const gradients: Float64Array[] = [];
  for (const { cone, start, end } of terms) {
    for (let i = start; i < end; i++) {
      if (cone.interval && Math.abs(y[i]) > SAME) continue;
      const gradient = new Float64Array(x.length);
      problem.gradient(
        x,
        0,
        y.map((_, k) => +(k === i)),
        gradient,
      );
      gradients.push(gradient);
    }
  }
  x.forEach((entry, j) => {
    if (Math.min(entry - box.lower[j], box.upper[j] - entry) <= SAME) gradients.push(x.map((_, k) => +(k === j)));
  });
  return gradients.every((gradient, k) => {
    const length = dot(gradient, gradient);
    for (const earlier of gradients.slice(0, k)) {
      const along = dot(gradient, earlier) / dot(earlier, earlier);
      addScaled(gradient, -along, earlier);
    }
    return dot(gradient, gradient) > INDEPENDENT ** 2 * length;
  });
}
