// What a result gets once its status is settled: a polished point, the bounds' multipliers and the constraints' values.
import { during } from '../checkpoint.js';
import type { Polish } from '../contracts/polish.js';
import type { Result } from '../contracts/result.js';
import type { RunState } from '../method/state.js';
import { listOf, namedRows, namedValues } from '../result/names.js';
import type { Chain } from '../rewriting/chain.js';
import type { Candidate } from '../termination/candidate.js';
import { Iterate } from '../termination/iterate.js';
import { formulate, toDensities, type Formulation } from '../transform/formulation.js';
import { arrangeRows } from '../transform/rows.js';
import { copyOf, largest, zeros } from '../vectors.js';
import { boundMultipliersOf } from './bounds.js';
import { polished, valuesAt, type Polished } from './polished.js';
import { negligible } from './tuning.js';

/** Where a result's point comes from. */
export interface Source {
  /** The problem as stated. After a rewrite, it is in its own units. */
  readonly stated: Formulation;
  /** The point in the problem that was solved, unless that solve was broken off. */
  readonly solution?: Candidate;
  /** The way back from there, if that problem is a rewritten one. */
  readonly chain?: Chain;
}

type Draft = { -readonly [Key in keyof Result]: Result[Key] };

/** Completes a result that nobody has seen yet. Whatever a limit leaves no room for is left out. */
export function finish(run: RunState, draft: Draft, source: Source, polish?: Polish): Result {
  const { budget } = run;
  const { evaluator } = source.stated.stated;
  if (draft.status === 'evaluation-error') return draft;
  const attempt = (check: (callee?: object) => void, work: () => void): void => {
    try {
      during(check, work);
    } catch (error) {
      budget.recover(error, () => undefined);
    }
  };
  if (draft.status === 'optimal' || draft.status === 'stalled')
    attempt(budget.check, () => settleBounds(run, draft, source, polish));
  attempt(budget.count, () => {
    if (evaluator.rows.length > 0) evaluator.evaluate(Float64Array.from(draft.x));
    draft.constraintValues = namedRows(evaluator.problem, evaluator.rows);
  });
  draft.seconds = budget.seconds;
  return draft;
}

function settleBounds(run: RunState, draft: Draft, source: Source, polish?: Polish): void {
  const { stated, solution, chain } = source;
  if (!solution) return;
  const { problem } = stated.stated.evaluator;
  const { assessment, formulation } = solution;
  const { box } = formulation.problem.set;
  if (!box || problem.set) return;
  // A rigorous gap has been worked out for the point as it is.
  const stands = draft.status === 'optimal' && draft.bound === undefined;
  const tried = problem.matrices && run.inner?.triesActiveSet?.(formulation.stated.layout.terms);
  const polishes = polish && stands && !tried;
  const bounded = box.lower.some(Number.isFinite) || box.upper.some(Number.isFinite);
  if (!bounded && !chain) draft.boundMultipliers = namedValues(problem, zeros(problem.start.length));
  const worthPolishing = polishes && (bounded || hasInequality(formulation));
  if (!bounded && !chain && !worthPolishing) return;

  let point = exactIterate(solution);
  const better = worthPolishing && polished(run, polish, point, assessment, Boolean(chain?.liftsKinks));
  if (better && adopt(run, draft, source, better)) point = better.point;
  const own = boundMultipliersOf(point);
  const { backward, stated: solved } = point.formulation;
  const z = chain
    ? chain.boundMultipliers(own, backward.multipliers(toDensities(solved.layout, point.mu)), backward.point(point.x))
    : own;
  if (z) draft.boundMultipliers = namedValues(problem, z);
}

const hasInequality = ({ stated }: Formulation): boolean =>
  stated.layout.terms.some(({ cone }) => cone.interval?.[0] !== cone.interval?.[1]);

/** The solution in units without an origin. Those are powers of two, so what is exact in them is exact as stated. */
function exactIterate({ formulation: own, x, mu }: Candidate): Iterate {
  const { scales, stated } = own;
  const formulation =
    largest(scales.origin) === 0
      ? own
      : formulate(arrangeRows(stated.evaluator, stated.layout), { ...scales, origin: zeros(x.length) });
  const point = new Iterate(formulation);
  point.mu.set(mu);
  point.update(formulation === own ? copyOf(x) : formulation.forward.point(own.backward.point(x)));
  return point;
}

/** Puts the polished solution into the result, if it is no worse as stated either. */
function adopt(run: RunState, draft: Draft, { stated, chain }: Source, better: Polished): boolean {
  const { evaluator } = stated.stated;
  const { problem } = evaluator;
  const { formulation } = better.point;
  const { stationarity, complementarity } = better.residuals;
  let { violation } = better.residuals;
  let x = formulation.backward.point(better.x);
  let multipliers = formulation.backward.multipliers(toDensities(formulation.stated.layout, better.mu));
  if (chain) {
    multipliers = chain.backward.multipliers(multipliers, x);
    x = chain.backward.point(x);
    const values = valuesAt(stated, x);
    const loss = values.f - stated.problem.objectiveScale * draft.objective;
    const most = Math.max(negligible * run.settings.tolerance, draft.residuals.violation);
    if (!(loss <= better.allowance && values.violation <= most)) return false;
    violation = values.violation;
  }
  draft.objective = evaluator.evaluate(x);
  draft.x = listOf(x, 0, x.length);
  draft.values = namedValues(problem, x);
  draft.multipliers = namedRows(problem, multipliers);
  draft.residuals = { violation, stationarity, complementarity };
  return true;
}
