import { addScaled, dot, type Result } from '@alm/core';
import { hypothesesOf } from './hypotheses.js';
import type { Primal, Study } from './study.js';
import type { SaddleTest } from './types.js';

/** Points and multipliers this close, relative to their size, are the same. */
const SAME = 1e-3;
/** A gradient that keeps less than this share of its length outside the span of the others depends on them. */
const INDEPENDENT = 1e-4;

/** (16) to within ε. At a feasible x, (A1) and (A2) make the supremum of ℒ over λ equal to f(x). */
export function testSaddle(study: Study, x: Float64Array, lambda: Float64Array, c: number, given?: number): SaddleTest {
  const { lagrangian } = study;
  const y = new Float64Array(lagrangian.problem.rows);
  const [nearest, inside] = [y.slice(), x.slice()];
  const objective = lagrangian.problem.evaluate(x, y);
  lagrangian.cone.project(y, nearest);
  lagrangian.problem.set.project(x, inside);
  const allowed = given ?? 10 * study.accuracy(objective);
  const slack = Math.max(allowed, 10 * study.tolerance);
  const feasible =
    y.every((entry, i) => Math.abs(entry - nearest[i]) <= slack) && x.every((entry, j) => entry === inside[j]);
  const theta = study.theta(lambda, c, 1, inside);
  const top = feasible ? Math.max(objective, lagrangian.value(x, lambda, c)) : Infinity;
  const holds = top - theta.estimate <= allowed;
  const epsilon = Math.max(0, top - (theta.rigorous ? theta.lower : theta.estimate));
  const certified = theta.rigorous && (holds ? epsilon <= allowed : top - theta.upper > allowed);
  return { holds, certified, epsilon, theta: study.minimum(theta), hypotheses: hypothesesOf(lagrangian, 'Theorem 4') };
}

/** Two global solutions with no Lagrange multiplier in common (Remark 16): one has only its own, which fails at the other. */
export function disjointOptima(study: Study, { solutions, estimate }: Primal): [Result, Result] | undefined {
  const { lagrangian, sense } = study;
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
