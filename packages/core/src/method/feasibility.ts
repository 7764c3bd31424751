import type { Problem } from '../contracts/problem.js';
import { once } from '../derivatives/complete.js';
import { Evaluator } from '../form/evaluator.js';
import { isBetter, type Ending } from '../termination/candidate.js';
import { assessAt } from '../termination/reassess.js';
import { formulate, type Formulation } from '../transform/formulation.js';
import { arrangeRows } from '../transform/rows.js';
import { modelMethod } from './model-method.js';
import { RunState } from './state.js';

/** The iterates may leave a feasible start and never return. It then stands as the best point, against `infeasible`. */
export function recallFeasibleStart(run: RunState, formulation: Formulation, start: Float64Array): void {
  const { tolerance } = run.settings;
  const candidate = assessAt(formulation, tolerance, start);
  if (candidate.assessment.infeasibility <= tolerance && isBetter(candidate, run.best, tolerance)) run.best = candidate;
}

/**
 * Far out, rounding hides any violation, so f falling without bound there shows nothing until some point is known to be
 * feasible. This looks for one from `x`, and returns the ending that the run should have in place of `claim`.
 */
export function* confirmUnbounded(run: RunState, claim: Ending, x: Float64Array): Generator<void, Ending, void> {
  const { stated, scales } = claim.last.formulation;
  const { evaluator, layout } = stated;
  const arranged = arrangeRows(new Evaluator(withoutObjective(evaluator), layout.sourceRows), layout);
  const { budget } = run;
  const { iterations } = budget;
  const aside = new RunState(run.parts, { ...run.settings, onIteration: undefined, restarts: 0 }, budget);
  const steps = modelMethod(aside, formulate(arranged, { ...scales, objective: 1 }), { x }, x);
  let state = steps.next();
  try {
    for (; !state.done; state = steps.next()) yield;
  } finally {
    steps.return(claim);
  }
  budget.iterations = iterations;
  if (aside.feasible || state.value.status === 'optimal') return claim;
  const { last } = state.value;
  const objective = evaluator.evaluate(last.formulation.backward.point(last.x));
  run.best = { ...last, assessment: { ...last.assessment, objective } };
  return { ...state.value, last: run.best };
}

function withoutObjective({ problem, derivatives, explicit }: Evaluator): Problem {
  const jacobian = once(() => {
    const given = derivatives.jacobian();
    const evaluate: typeof given.evaluate = (x, gradient, values) => {
      given.evaluate(x, gradient, values);
      gradient.fill(0);
    };
    return { rowStart: given.rowStart, columns: given.columns, evaluate };
  });
  const second = derivatives.hessian?.();
  const degree = problem.degree?.();
  return {
    ...problem,
    enclose: undefined,
    squares: undefined,
    evaluate(x, rows) {
      problem.evaluate(x, rows);
      return 0;
    },
    gradient: (x, _, w, out) => derivatives.gradient(x, 0, w, out),
    hessianProduct: (x, _, w, v, out) => derivatives.hessianProduct(x, 0, w, v, out),
    jacobian: explicit ? jacobian : undefined,
    hessian:
      second &&
      (() => ({
        rows: second.rows,
        columns: second.columns,
        evaluate: (x, _, w, values) => second.evaluate(x, 0, w, values),
      })),
    degree: degree && (() => ({ ...degree, objective: 0 })),
  };
}
