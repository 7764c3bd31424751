import type { Problem, SparseHessian, SparseJacobian, SumOfSquares } from '@alm/core';
import { stackDifferences } from './differences.js';
import { needsHessian, stackHessians } from './hessian.js';
import { stackJacobians } from './jacobian.js';
import { gather, PartView, type Part } from './part.js';

/** What `Problem.degree` says of a function that may be anything. */
const ANY_DEGREE = 3;

export type Methods = Partial<Problem> & Pick<Problem, 'evaluate'>;

/**
 * The methods of the `formulas`, with the parts' functions in the rows, or the objective, that those leave at 0. Only the
 * parts take finite differences, each in its own variables. Nothing can be enclosed, so nothing is certified.
 */
export function stack(formulas: Problem, parts: readonly Part[]): Methods {
  const views = parts.map((part) => new PartView(part));
  const goal = views.find(({ part }) => part.hasObjective);
  let jacobian: SparseJacobian | undefined;
  let hessian: SparseHessian | undefined;
  const squares = goal && squaresOf(goal);
  return {
    approximate: true,
    enclose: undefined,
    evaluate(x, rows) {
      let f = formulas.evaluate(x, rows);
      for (const view of views) {
        const value = view.evaluate(x, rows);
        if (view === goal) f = value;
      }
      return f;
    },
    gradient(x, sigma, w, out) {
      formulas.gradient?.(x, sigma, w, out);
      for (const view of views) {
        view.part.problem.gradient?.(view.point(x), view.sigma(sigma), view.weights(w), view.slope);
        view.addSlope(out);
      }
    },
    hessianProduct(x, sigma, w, v, out) {
      formulas.hessianProduct?.(x, sigma, w, v, out);
      for (const view of views) {
        view.part.problem.hessianProduct?.(
          view.point(x),
          view.sigma(sigma),
          view.weights(w),
          view.direction(v),
          view.slope,
        );
        view.addSlope(out);
      }
    },
    jacobian: () => (jacobian ??= stackJacobians(formulas.jacobian?.() as SparseJacobian, views)),
    hessian: needsHessian(formulas, parts)
      ? () => (hessian ??= stackHessians(formulas.hessian?.() as SparseHessian, views))
      : undefined,
    degree() {
      const { objective, rows } = formulas.degree?.() as { objective: number; rows: Uint8Array };
      for (const part of parts) for (const row of part.rows) rows[row] = ANY_DEGREE;
      return { objective: goal ? ANY_DEGREE : objective, rows };
    },
    squares: goal ? () => squares : formulas.squares,
    forget: () => views.forEach((view) => view.forget()),
    differences: stackDifferences(views),
    withSteps(steps, start) {
      const stepped = parts.map((part) => {
        const { problem, columns } = part;
        return { ...part, problem: problem.withSteps?.(gather(steps, columns), gather(start, columns)) ?? problem };
      });
      return { ...(this as Problem), ...stack(formulas, stepped) };
    },
  };
}

/** The residuals of a part's objective, in the model's variables. */
function squaresOf(view: PartView): SumOfSquares | undefined {
  const own = view.part.problem.squares?.();
  let pattern: ReturnType<SumOfSquares['pattern']> | undefined;
  return (
    own && {
      count: own.count,
      pattern() {
        const { rowStart, columns } = own.pattern();
        return (pattern ??= { rowStart, columns: columns.map((k) => view.part.columns[k]) });
      },
      evaluate: (x, residuals) => own.evaluate(view.point(x), residuals),
      differentiate: (x, values) => own.differentiate(view.point(x), values),
    }
  );
}
