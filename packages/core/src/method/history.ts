import type { InnerSession } from '../contracts/inner.js';
import type { Lagrangian } from '../contracts/lagrangian.js';
import type { Iteration } from '../contracts/result.js';
import type { Step } from '../contracts/rules.js';
import type { Assessment } from '../termination/assessment.js';
import type { Formulation } from '../transform/formulation.js';
import { largest } from '../vectors.js';
import type { RunState } from './state.js';

/** Adds an iteration to the run's history, and tells the user of it. */
export function record(
  run: RunState,
  { problem, backward }: Formulation,
  lagrangian: Lagrangian,
  { x, lambda, c, epsilon, outcome }: Step,
  { objective, violation, stationarity, complementarity }: Assessment,
  stepsBefore: number,
  { lowerBound, upperBound }: InnerSession,
): Iteration {
  const { budget, settings, history, restarts } = run;
  const stated = backward.point(x);
  const iteration: { -readonly [Key in keyof Iteration]: Iteration[Key] } = {
    index: budget.iterations++,
    restarts,
    objective,
    violation,
    stationarity,
    complementarity,
    c,
    epsilon,
    lambdaNorm: largest(lambda),
    xNorm: largest(stated),
    innerIterations: budget.innerIterations - stepsBefore,
    outcome,
    seconds: budget.seconds,
  };
  if (lowerBound !== undefined) {
    const unit = Math.abs(problem.objectiveScale);
    iteration.bound = lowerBound / problem.objectiveScale;
    iteration.accuracy = (lagrangian.value(x, lambda, c) - lowerBound) / unit;
    // Weak duality (Proposition 1).
    const valid = lagrangian.terms.every(({ phi }) => phi.axioms.includes('A1'));
    run.bound = Math.max(run.bound ?? -Infinity, valid ? lowerBound / unit : -Infinity);
    upperBound ??= violation ? Infinity : objective * problem.objectiveScale;
    run.upperBound = Math.min(run.upperBound, upperBound / unit);
  }
  if (settings.trace) {
    iteration.x = Array.from(stated);
    iteration.lambda = Array.from(backward.multipliers(lambda));
  }
  run.restate?.(iteration, stated);
  history.push(iteration);
  settings.onIteration?.(iteration);
  return iteration;
}
