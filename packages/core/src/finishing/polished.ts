// Asks the polish for a cleaner solution, and decides whether that is as good as the one which passed the test.
import type { Polish, Proposal } from '../contracts/polish.js';
import type { Residuals } from '../contracts/result.js';
import { projectRows } from '../form/layout.js';
import type { RunState } from '../method/state.js';
import type { Assessment } from '../termination/assessment.js';
import { Iterate } from '../termination/iterate.js';
import { residualsOf } from '../termination/residuals.js';
import { StatedUnits } from '../termination/sizes.js';
import type { Formulation } from '../transform/formulation.js';
import { largest, zeros } from '../vectors.js';
import * as tuning from './tuning.js';

/** A solution that has been polished. `point` has its slopes, which are the old point's if they are differences. */
export interface Polished {
  readonly x: Float64Array;
  readonly mu: Float64Array;
  readonly point: Iterate;
  readonly residuals: Residuals;
  /** How much higher than before f may be and still count as no worse, in the problem's own units. */
  readonly allowance: number;
}

/** The first polished solution that is no worse. */
export function polished(
  { settings: { tolerance }, budget, inner }: RunState,
  polish: Polish,
  before: Iterate,
  assessment: Assessment,
  lifted: boolean,
): Polished | undefined {
  const { formulation, form, entries } = before;
  const { layout, evaluator } = formulation.stated;
  if (!entries) return undefined;
  const { approximate } = evaluator.derivatives;
  // The Hessian is used only where the solve has had to set it up anyway.
  const second = evaluator.problem.hessian && !inner?.matrixFree && !inner?.specialised;
  const proposals = polish({
    form,
    terms: layout.terms,
    x: before.x,
    mu: before.mu,
    y: before.y,
    slope: before.slope,
    entries,
    order: approximate ? 0 : second ? 2 : 1,
    steps: budget.innerIterations,
    matrixFree: Boolean(inner?.matrixFree),
    lifted,
  });
  for (const proposal of proposals) {
    const accepted = accept(proposal, before, assessment, tolerance);
    if (accepted) return accepted;
  }
  return undefined;
}

/** It refuses a point that is less feasible, has a higher f, or does not meet the first-order conditions. */
function accept({ x, mu }: Proposal, before: Iterate, assessment: Assessment, tolerance: number): Polished | undefined {
  const { formulation, form } = before;
  form.set.project(x, x);
  const floor = tuning.negligible * tolerance;
  const { f, scaled, violation } = valuesAt(formulation, x);
  const allowance = allowanceAt(before, floor * assessment.objectiveSize * Math.abs(form.objectiveScale), floor);
  const feasible =
    scaled <= Math.max(floor, largest(before.excess)) && violation <= Math.max(floor, assessment.violation);
  if (!(feasible && f <= before.f + allowance)) return undefined;

  const found = { x, mu, allowance: allowance / Math.abs(form.objectiveScale) };
  if (formulation.stated.evaluator.derivatives.approximate) {
    const { stationarity, complementarity } = assessment;
    const near = x.every((value, j) => Math.abs(value - before.x[j]) <= tuning.unassessedMove * tolerance);
    return near ? { ...found, point: before, residuals: { violation, stationarity, complementarity } } : undefined;
  }
  const point = new Iterate(formulation);
  point.mu.set(mu);
  point.update(x);
  const residuals = residualsOf(point, new StatedUnits(point), false);
  const holds = (name: keyof Residuals): boolean => residuals[name] <= Math.max(tolerance, assessment[name]);
  return holds('stationarity') && holds('complementarity') ? { ...found, point, residuals } : undefined;
}

/** f and the largest violation in the scaled problem, with the violation as a result reports it. */
export function valuesAt(
  { problem, stated: { layout }, scales }: Formulation,
  x: Float64Array,
): { f: number; scaled: number; violation: number } {
  const y = zeros(problem.rows);
  const f = problem.evaluate(x, y);
  const inside = projectRows(layout, y);
  let scaled = 0;
  let violation = 0;
  for (let i = 0; i < y.length; i++) {
    const excess = Math.abs(y[i] - inside[i]);
    scaled = Math.max(scaled, excess);
    violation = Math.max(violation, excess / scales.rows[i] / Math.max(1, Math.abs(layout.shift[i])));
  }
  return { f, scaled, violation };
}

/** What f has gained by violating the constraints, with its rounding errors and a negligible share of its size. */
function allowanceAt({ f, mu, excess, objectiveNoise }: Iterate, ofSize: number, share: number): number {
  let gained = 0;
  for (let i = 0; i < mu.length; i++) gained += Math.abs(mu[i] * excess[i]);
  return tuning.violationWorth * gained + objectiveNoise + Math.min(ofSize, share * Math.abs(f));
}
