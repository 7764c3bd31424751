// Where the variables of a linear or quadratic program have large offsets, as timestamps have, its coefficients make
// their sizes as large as those offsets, and the tolerance then hides the differences that the problem is about.
import type { Box } from '../contracts/cone.js';
import { matricesOf } from '../matrices/matrices-of.js';
import type { RunState } from '../method/state.js';
import { magnifiedScales } from '../scaling/matrices.js';
import { formulate } from '../transform/formulation.js';
import { arrangeRows } from '../transform/rows.js';
import { largest } from '../vectors.js';
import type { Candidate, Ending } from './candidate.js';
import { iterateAt } from './iterate-at.js';
import { reassess } from './reassess.js';
import * as OFFSETS from './tuning/offsets.js';
import * as SIZES from './tuning/sizes.js';

/** The solution that each run is having a closer look at. */
const doubted = new WeakMap<RunState, Ending>();

/** Asks once for another attempt, with such a solution as the origin and with far smaller sizes. */
export function endIfOffset(run: RunState, ending: Ending): Ending | undefined {
  const { status, last, ray } = ending;
  const { tolerance } = run.settings;
  const { stated, scales } = last.formulation;
  const first = doubted.get(run);
  if (first) {
    // Rounding may defeat the closer look, which then says nothing against a solution that it finds feasible.
    const failed = !ray && (status === 'stalled' || status === 'infeasible' || status === 'unbounded');
    if (!failed || !scales.magnified) return undefined;
    if (reassess(last.formulation, tolerance, first.last).assessment.infeasibility > tolerance) return undefined;
    run.best = first.last;
    return first;
  }
  if (status !== 'optimal' || run.asWritten === 'running' || !run.mayRescale()) return undefined;
  const matrices = hasBlurredSide(last, tolerance) && matricesOf(stated.evaluator.problem);
  if (!matrices) return undefined;
  const x = last.formulation.backward.point(last.x);
  const closer = formulate(arrangeRows(stated.evaluator, stated.layout), magnifiedScales(stated, matrices, x));
  doubted.set(run, ending);
  run.best = reassess(closer, tolerance, last);
  run.feasible = run.best.assessment.infeasibility <= tolerance;
  run.unconfirmed = undefined;
  return { status: 'stalled', last: run.best, cause: 'misfit' };
}

/** Whether the distance from some bound is plain in the user's units, but lost beside the terms that it is made of. */
function hasBlurredSide(candidate: Candidate, tolerance: number): boolean {
  const { formulation, x } = candidate;
  const { stated, scales, backward } = formulation;
  const { box } = stated.set;
  const values = backward.point(x);
  if (!box || stated.metric || largest(values) < OFFSETS.least) return false;
  const degree = stated.degree();
  if (degree.rows > 1 || degree.objective > 2 || !stated.layout.terms.every(({ cone }) => cone.interval)) return false;
  const rounding = SIZES.ulps * Number.EPSILON;
  const isBlurred = (distance: number, terms: number): boolean =>
    distance > Math.max(OFFSETS.plain * tolerance, rounding * terms) && distance < OFFSETS.blurred * tolerance * terms;
  const isNear = (bounds: Box['lower']): boolean =>
    values.some((value, j) => isBlurred(Math.abs(value - bounds[j]), Math.abs(value)));
  if (isNear(box.lower) || isNear(box.upper)) return true;
  const point = iterateAt(candidate);
  return point.y.some((y, i) => isBlurred(Math.abs(y) / scales.rows[i], point.rowNoise[i] / rounding / scales.rows[i]));
}
