// What an ending needs where the entries of a cone are in unlike units.
import type { RunState } from '../method/state.js';
import { sizedByEntries } from '../scaling/cone-entries.js';
import { formulate } from '../transform/formulation.js';
import { arrangeRows } from '../transform/rows.js';
import { same } from '../vectors.js';
import type { Candidate, Ending } from './candidate.js';
import { reassess } from './reassess.js';
import { endIfSlight } from './slight-objective.js';
import { endIfRayStrays } from './stray-ray.js';

/** The ending that an attempt at a problem with cones should have in place of `given`. */
export function recheckCones(run: RunState, given: Ending): Ending | undefined {
  if (given.last.formulation.stated.layout.terms.every(({ cone }) => cone.interval)) return undefined;
  const { tolerance } = run.settings;
  const last = withStatedResiduals(given.last, tolerance);
  run.best &&= run.best === given.last ? last : withStatedResiduals(run.best, tolerance);
  const violated = last !== given.last && given.status === 'optimal' && last.assessment.infeasibility > tolerance;
  const ending: Ending = violated ? { status: 'stalled', last, cause: 'no-progress' } : { ...given, last };
  return endIfSlight(run, ending) ?? endIfRayStrays(ending) ?? endIfEntriesDiffer(run, ending) ?? ending;
}

/** A distance from a cone can be put in the user's units only if its rows have one factor. */
function withStatedResiduals(point: Candidate, tolerance: number): Candidate {
  const { stated, scales } = point.formulation;
  const rows = scales.rows.slice();
  for (const { cone, start, end } of stated.layout.terms) {
    if (cone.interval) continue;
    let least = Infinity;
    for (let i = start; i < end; i++) least = Math.min(least, rows[i]);
    rows.fill(least, start, end);
  }
  if (same(rows, scales.rows)) return point;
  const even = formulate(arrangeRows(stated.evaluator, stated.layout), { ...scales, rows });
  const { violation, complementarity, ...others } = reassess(even, tolerance, point).assessment;
  const infeasibility = Math.max(others.infeasibility, point.assessment.infeasibility);
  return { ...point, assessment: { ...point.assessment, violation, complementarity, infeasibility } };
}

/**
 * An attempt that has failed with a cone scaled by its largest entry could hardly see the least. So its best point is
 * judged again, lest it outdo a true solution by a violation, and `infeasible` needs a certificate.
 */
function endIfEntriesDiffer(run: RunState, { status, last, ray }: Ending): Ending | undefined {
  if (ray || (status !== 'stalled' && status !== 'infeasible')) return undefined;
  const { tolerance } = run.settings;
  const rejudged = (point: Candidate): Candidate => {
    const finer = sizedByEntries(point.formulation, point.formulation.backward.point(point.x));
    return finer === point.formulation ? point : withStatedResiduals(reassess(finer, tolerance, point), tolerance);
  };
  run.best &&= rejudged(run.best);
  return status === 'infeasible' && rejudged(last) !== last
    ? { status: 'stalled', last, cause: 'no-progress' }
    : undefined;
}
