// A cone has one size for all its entries, so it can give a variable a size far above its value: u in u ≥ exp(x) has that
// of the 1 beside it, whatever x is. If f is made of such variables, the tolerance then leaves it few correct digits.
import { roomAlong } from '../form/box.js';
import type { RunState } from '../method/state.js';
import { factorsByEntries, hasFaintEntry, hasLinearRows, mixesUnits } from '../scaling/cone-entries.js';
import { factorFor } from '../scaling/scales.js';
import { objectiveSlope } from '../scaling/tuning.js';
import { formulate, type Formulation } from '../transform/formulation.js';
import { arrangeRows } from '../transform/rows.js';
import { mapped } from '../vectors.js';
import type { Candidate, Ending } from './candidate.js';
import { iterateAt } from './iterate-at.js';
import type { Iterate } from './iterate.js';
import { reassess } from './reassess.js';
import * as OFFSETS from './tuning/offsets.js';

/** The solution that each run is having a closer look at. It `stands` if that fails, where f began as good as 0. */
const doubted = new WeakMap<RunState, { readonly last: Candidate; readonly stands: boolean }>();

const TOO_SMALL = 'the objective is too small beside the other entries of its cones to be found to the tolerance';

/** Asks for another attempt, with sizes that suit the value of f, if a conic program's solution has too few digits. */
export function endIfSlight(run: RunState, ending: Ending): Ending | undefined {
  const { status, last } = ending;
  const { tolerance } = run.settings;
  const earlier = doubted.get(run);
  if (status !== 'optimal') {
    if (!earlier) return undefined;
    run.best = earlier.last;
    if (earlier.stands) return { status: 'optimal', last: earlier.last };
    const failed = status === 'stalled' || status === 'infeasible' || status === 'unbounded';
    return failed ? { status: 'stalled', last: earlier.last, reason: TOO_SMALL } : undefined;
  }
  if (!isSlight(last) || !(earlier || run.mayRescale())) return undefined;
  const point = iterateAt(last);
  const [terms, error] = [termsOf(point), errorOf(point)];
  if (error <= OFFSETS.plain * tolerance * terms) return undefined;
  const closer = magnified(point, Math.max(terms, error));
  // No accuracy gives digits to an f of 0, so at most one look is taken to tell it from a small one.
  const vanishes = terms <= OFFSETS.vanishing * error;
  if (vanishes && (earlier?.stands ?? !mayHideValue(last.formulation, closer))) return undefined;
  doubted.set(run, { last, stands: earlier?.stands ?? vanishes });
  run.best = reassess(closer, tolerance, last);
  run.unconfirmed = undefined;
  return { status: 'stalled', last: run.best, cause: 'misfit' };
}

/** Whether the problem is linear, with an f far below what the test and the aims of refinement refer to. */
function isSlight({ formulation: { stated }, assessment: { objective, objectiveSize } }: Candidate): boolean {
  return (
    Math.abs(objective) < OFFSETS.slight * Math.min(1, objectiveSize) &&
    stated.set.box !== undefined &&
    !stated.metric &&
    hasLinearRows(stated) &&
    stated.degree().objective === 1
  );
}

/** Whether a cone has an entry that only the `closer` scales show. */
function mayHideValue({ stated, scales }: Formulation, closer: Formulation): boolean {
  return stated.layout.terms.some((term) => {
    const { cone } = term;
    const counts = cone.order ? cone.order <= OFFSETS.cheapOrder : mixesUnits(cone);
    return counts && hasFaintEntry(term, scales.rows, closer.scales.rows);
  });
}

/** Σ|∂f/∂xⱼ·xⱼ|, which is what f is made of. */
function termsOf({ gradient, x, formulation: { scales } }: Iterate): number {
  return x.reduce((sum, value, j) => sum + Math.abs(gradient[j] * (value + scales.origin[j] / scales.variables[j])), 0);
}

/** What f gains by violations and loses by slacks, beyond rounding. */
function errorOf({ formulation, form, cones, x, slope, y, excess, mu, rowNoise }: Iterate): number {
  let error = 0;
  for (const { product } of cones) error += product;
  for (const { cone, start, end } of formulation.stated.layout.terms) {
    for (let i = start; i < end; i++)
      error += Math.abs(mu[i]) * (Math.abs(cone.interval ? y[i] : excess[i]) - rowNoise[i]);
  }
  for (let j = 0; j < x.length; j++)
    error += Math.abs(slope[j]) * Math.min(roomAlong(form.set, x, j, -slope[j]), Math.max(1, Math.abs(x[j])));
  return error;
}

/** The problem around the point, where f has the size `level`, and no force on a variable does more over one size. */
function magnified({ formulation: { stated, scales, backward }, x, terms }: Iterate, level: number): Formulation {
  const origin = backward.point(x);
  const variables = mapped(
    scales.variables,
    (size, j) => size / factorFor(Math.min(Math.max(1, Math.abs(x[j])), level / terms[j]), 1),
  );
  return formulate(arrangeRows(stated.evaluator, stated.layout), {
    origin,
    variables,
    rows: factorsByEntries(stated, origin, variables),
    objective: scales.objective * factorFor(level, objectiveSlope),
    normalised: true,
    magnified: true,
  });
}
