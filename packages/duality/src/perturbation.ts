import { largest, type Block, type Problem } from '@alm/core';
import type { Bounds, Primal, Study } from './study.js';

/** The relaxations whose solutions are followed to see whether they escape. */
const RELAXATIONS = [1e-1, 1e-2, 1e-3, 1e-4];
/** They escape if the last is this many times the size of the first. Where f is flat, the steps between are erratic. */
const ESCAPE = 30;
/** f must stay below f* by this much, relative to a value above 1, and by half as much as at first. */
const CLEAR_GAP = 1e-3;

/** The problem with G(x) − p in place of G(x). `p` has a number for each of its rows. */
export function perturbed(problem: Problem, p: readonly number[]): Problem {
  const { enclose } = problem;
  return {
    ...problem,
    evaluate(x, rows) {
      const objective = problem.evaluate(x, rows);
      for (let i = 0; i < p.length; i++) rows[i] -= p[i];
      return objective;
    },
    enclose:
      enclose &&
      ((m, x) => {
        const { objective, rows } = enclose(m, x);
        return { objective, rows: rows.map((row, i) => m.sum([row], [1], -p[i])) };
      }),
  };
}

/**
 * The problem with every constraint eased by δ. It admits each point that any small enough p does, so its optimal value
 * is at most the lower limit of β. Undefined if a cone has no known inner direction.
 */
function relaxed({ problem, lagrangian }: Study, delta: number): Problem | undefined {
  const shift = new Float64Array(lagrangian.problem.rows);
  for (const { cone, start, end } of lagrangian.terms) {
    if (!cone.interval && !cone.spectral) return undefined;
    if (!cone.interval) cone.spectral?.identity(shift.subarray(start, end));
  }
  const ease = (bound: number | Float64Array | undefined, sign: number): typeof bound => {
    const move = (value: number): number =>
      Number.isFinite(value) ? value + sign * Math.max(delta, 1e-15 * Math.abs(value)) : value;
    return typeof bound === 'number' ? move(bound) : bound?.map(move);
  };
  const blocks = problem.blocks.map((block): Block =>
    'cone' in block ? block : { ...block, lower: ease(block.lower, -1), upper: ease(block.upper, 1) },
  );
  // A scalar cone stated as a cone has no bounds to ease.
  const conic = new Set(problem.blocks.filter((block) => 'cone' in block).map(({ name }) => name));
  if (lagrangian.terms.some(({ cone, start }) => cone.interval && conic.has(lagrangian.nameOf(start))))
    return undefined;
  return { ...perturbed(problem, lagrangian.toRows(shift.map((entry) => delta * entry))), blocks };
}

/** Solutions of ever less relaxed problems that run off, with f clearly below f*: the sequence of Corollary 2. */
export interface Escape {
  readonly relaxation: number[];
  readonly xNorm: number[];
  /** Of the problem as minimised. */
  readonly objective: number[];
}

export function findEscape(study: Study, primal: Primal, share: number): Escape | undefined {
  if (!Number.isFinite(primal.estimate)) return undefined;
  const xNorm: number[] = [];
  const objective: number[] = [];
  for (const delta of RELAXATIONS) {
    const problem = relaxed(study, delta);
    const result = problem && study.solve(problem, share / RELAXATIONS.length);
    if (!result || !(result.residuals.violation <= delta) || result.status === 'unbounded') return undefined;
    const size = largest(Float64Array.from(result.x));
    const value = study.sense * result.objective;
    const least = Math.max(
      CLEAR_GAP * Math.max(1, Math.abs(primal.estimate)),
      (primal.estimate - (objective[0] ?? value)) / 2,
    );
    if (!(primal.estimate - value >= least)) return undefined;
    xNorm.push(size);
    objective.push(value);
  }
  const escapes = xNorm[xNorm.length - 1] >= ESCAPE * Math.max(1, xNorm[0]);
  return escapes ? { relaxation: RELAXATIONS, xNorm, objective } : undefined;
}

/** min(f*, liminf β), from below by a slightly relaxed problem. */
export function lowerLimit(study: Study, primal: Primal, escape: Escape | undefined, share: number): Bounds {
  const problem = relaxed(study, 0.01 * study.tolerance);
  const below = problem && primal.rigorous ? study.primal(share, problem) : undefined;
  return {
    lower: below?.lower ?? -Infinity,
    upper: primal.upper,
    estimate: escape?.objective.at(-1) ?? primal.estimate,
    rigorous: primal.rigorous,
    note: primal.note ?? below?.note ?? 'Slightly infeasible points are clearly better than feasible ones.',
  };
}
