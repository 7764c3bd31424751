// The convergence theorems, each with its hypotheses, what it presupposes, and a test of its conclusion.
import { largest } from '@alm/core';
import type { Inquiry } from '../gap.js';
import { listed, shown } from '../hypotheses.js';
import { rungAt } from '../rung.js';
import type { Study } from '../study.js';
import type { Assumption } from './assumptions.js';
import type { Observation } from './observe.js';

/** What a conclusion is tested against. */
export interface Evidence {
  readonly study: Study;
  readonly inquiry: Inquiry;
  readonly run: Observation;
}

/** A way in which a conclusion is not met, or false if it is, or undefined if a figure for it is not known. */
type Fault = string | false | undefined;

export interface Conclusion {
  readonly theorem: string;
  readonly says: string;
  readonly assumes: readonly Assumption[];
  /** Why the theorem says nothing of this run, if it does not. */
  vacuous(evidence: Evidence): string | undefined;
  faults(evidence: Evidence): Fault[];
}

/** Theorem 5 is tested at these values of c, and Corollary 8 at a small one. A large c would hide any error in λ. */
const PENALTIES = [1, 10];
const SMALL_PENALTY = 0.1;
/** Φ₀(λ) is clearly no Lagrange multiplier if it leaves this share of the gradient's terms in the KKT conditions. */
const CLEAR_RESIDUAL = 0.1;

const CONVEX: Assumption[] = ['feasible', 'convex', 'continuous'];
const METHOD: Assumption[] = ['feasible', 'continuous', 'phi-bounded', 'B1', 'B3', 'B4'];
const PRIMAL: Assumption[] = [...METHOD, 'B2', 'objective-bounded'];

/** Θ*, as minimised. */
const dualValue = ({ study, inquiry }: Evidence): number => study.sense * inquiry.report.dual.estimate;

/** The fault, with the amount in place of #, if that is more than is allowed. */
const exceeds = (amount: number, allowed: number, fault: string): Fault =>
  Number.isNaN(amount + allowed) ? undefined : amount > allowed && fault.replace('#', shown(amount));

const infeasible = ({ run }: Evidence): Fault =>
  exceeds(run.last.violation, run.tolerance, 'xₙ violates the constraints by #');

const hasGap = (evidence: Evidence, epsilon: number): Fault =>
  exceeds(
    evidence.inquiry.primal.estimate - dualValue(evidence),
    epsilon + evidence.run.slack,
    'there is a duality gap of #',
  );

function notOptimal(evidence: Evidence, epsilon: number): Fault[] {
  const { run, inquiry } = evidence;
  const distance = Math.abs(run.last.objective - inquiry.primal.estimate);
  const gap = Math.max(0, inquiry.primal.estimate - dualValue(evidence));
  const allowed = Math.max(0, epsilon - gap) + run.slack;
  return [infeasible(evidence), hasGap(evidence, epsilon), exceeds(distance, allowed, 'f(xₙ) is # from f*')];
}

/** (36). At a feasible x the supremum of ℒ over λ is f(x). */
function notSaddle(evidence: Evidence, epsilon: number): Fault[] {
  const { last, slack } = evidence.run;
  return [
    infeasible(evidence),
    exceeds(last.objective - last.value, 2 * epsilon + slack, 'another λ raises ℒ by #'),
    exceeds(last.value - last.theta, epsilon + slack, 'another x lowers ℒ by #'),
  ];
}

const noLimitPoint = ({ run }: Evidence): string | undefined =>
  run.grows.x ? 'The iterates escape, so they have no limit point.' : undefined;

function noDualLimit({ run: { grows, last } }: Evidence): string | undefined {
  if (grows.c) return `c keeps growing, and has reached ${shown(last.c)}.`;
  return grows.lambda ? 'The multipliers keep growing, so they have no limit point.' : undefined;
}

const noMultiplier = ({ run }: Evidence): string | undefined =>
  run.result.status === 'optimal' && !run.grows.lambda && !run.grows.x
    ? undefined
    : 'The run has not found a Lagrange multiplier.';

/** Φ₀⁻¹ of the run's Lagrange multipliers. */
function lambdaOfResult({ study: { lagrangian }, run }: Evidence): Float64Array {
  const lambda = lagrangian.fromResult(run.result.multipliers);
  lagrangian.fromLagrange(lambda, lambda);
  return lambda;
}

function shortfall({ study, inquiry, run }: Evidence, lambda: Float64Array, c: number): Fault {
  const at = `Θ at λ = ${listed(study.lagrangian.toRows(lambda))} and c = ${shown(c)}`;
  return exceeds(rungAt(study, inquiry.primal, lambda, c).deficit, run.slack, `${at} is # short of f*`);
}

/** Whether the run's own λₙ is an optimal dual solution, although Φ₀(λₙ) is clearly no Lagrange multiplier. */
function isOtherSolution(evidence: Evidence): boolean {
  const { problem, terms } = evidence.study.lagrangian;
  const { x, lambda, c } = evidence.run.last;
  const mu = lambda.slice();
  for (const { phi, cone, start, end } of terms) {
    const part = mu.subarray(start, end);
    phi.toLagrange?.(part, part);
    cone.weights?.forEach((weight, i) => (part[i] *= weight));
  }
  const [slope, residual] = [x.slice(), x.slice()];
  problem.gradient(x, 1, new Float64Array(mu.length), slope);
  problem.gradient(x, 1, mu, residual);
  const size = Math.max(1, largest(slope));
  const moved = x.map((entry, j) => entry - residual[j] / size);
  problem.set.project(moved, moved);
  const clear = largest(moved.map((entry, j) => entry - x[j])) > CLEAR_RESIDUAL;
  return clear && shortfall(evidence, lambda, Math.min(c, Math.max(...PENALTIES))) === false;
}

const atMultiplier = (evidence: Evidence, penalties: number[]): Fault[] => [
  penalties.reduce<Fault>((fault, c) => fault || shortfall(evidence, lambdaOfResult(evidence), c), false),
];

export const CONCLUSIONS: readonly Conclusion[] = [
  {
    theorem: 'Theorem 5',
    says: 'a Lagrange multiplier gives an optimal dual solution, and there is no gap',
    assumes: CONVEX,
    vacuous: noMultiplier,
    faults: (evidence) => atMultiplier(evidence, PENALTIES),
  },
  {
    theorem: 'Corollary 7',
    says: 'λₙ is an optimal dual solution only if it stands for a Lagrange multiplier',
    assumes: CONVEX,
    vacuous: noMultiplier,
    faults: (evidence) => [
      isOtherSolution(evidence) && 'λₙ is an optimal dual solution, but Φ₀(λₙ) is no Lagrange multiplier',
    ],
  },
  {
    theorem: 'Corollary 8',
    says: 'an optimal dual solution stays one however small c is',
    assumes: CONVEX,
    vacuous: noMultiplier,
    faults: (evidence) =>
      isOtherSolution(evidence)
        ? [shortfall(evidence, evidence.run.last.lambda, SMALL_PENALTY)]
        : atMultiplier(evidence, [SMALL_PENALTY]),
  },
  {
    theorem: 'Theorem 7',
    says: 'the gap is at most ε*, and the limit of xₙ is optimal to within the rest of ε*',
    assumes: PRIMAL,
    vacuous: noLimitPoint,
    faults: (evidence) => notOptimal(evidence, finite(evidence.run.epsilon)),
  },
  {
    theorem: 'Corollary 11',
    says: 'there is no gap, and the limit of xₙ is a global solution',
    assumes: [...PRIMAL, 'epsilon'],
    vacuous: noLimitPoint,
    faults: (evidence) => notOptimal(evidence, 0),
  },
  {
    theorem: 'Corollary 12',
    says: 'the limit of (xₙ, λₙ, cₙ) is a 2ε*-saddle point',
    assumes: METHOD,
    vacuous: (evidence) => noDualLimit(evidence) ?? noLimitPoint(evidence),
    faults: (evidence) => notSaddle(evidence, finite(evidence.run.epsilon)),
  },
  {
    theorem: 'Theorem 10',
    says: 'the limit of (xₙ, λₙ) is a global saddle point at the limit of cₙ',
    assumes: [...METHOD, 'epsilon'],
    vacuous: (evidence) => noDualLimit(evidence) ?? noLimitPoint(evidence),
    faults: (evidence) => notSaddle(evidence, 0),
  },
  {
    theorem: 'Theorem 11',
    says: 'the limit of (λₙ, cₙ) is an ε*-optimal dual solution',
    assumes: METHOD.filter((assumption) => assumption !== 'continuous'),
    vacuous: noDualLimit,
    faults(evidence) {
      const { last, epsilon, slack } = evidence.run;
      return [exceeds(dualValue(evidence) - last.theta, finite(epsilon) + slack, 'Θ(λₙ, cₙ) is # short of Θ*')];
    },
  },
];

/** Where ℒ has no minimum there is no ε*, and an infinite one would excuse everything. */
const finite = (epsilon: number): number => (epsilon < Infinity ? epsilon : 0);
