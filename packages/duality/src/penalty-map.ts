import { hypothesesOf } from './hypotheses.js';
import { climb, LEAST_PENALTY } from './ladder.js';
import { provesClosed, rungAt, type Rung } from './rung.js';
import { convexityOf } from './structure.js';
import type { Study } from './study.js';
import type { PenaltyMap } from './types.js';

/** c* is bracketed to this width, relative to a value above 1. A c* below it is given as 0. */
const WIDTH = LEAST_PENALTY;
/** A shortfall of this share of the tolerance is more than a local solve's error in λ causes. */
const DISCERNED = 0.01;

/** c*(λ) by bisection, which (A7) allows: Θ does not fall as c grows. */
export function penaltyMap(study: Study, lambda: Float64Array): PenaltyMap {
  const { lagrangian } = study;
  const primal = study.primal(0.4);
  const hypotheses = hypothesesOf(lagrangian, 'Corollary 6');
  const monotone =
    hypothesesOf(lagrangian, 'Proposition 3').applies && hypothesesOf(lagrangian, 'Proposition 4').applies;
  const provesOpen = ({ theta }: Rung): boolean => theta.rigorous && theta.upper < primal.lower;
  const { box } = study.figure(primal);
  const { rungs, exact } = Number.isFinite(primal.estimate)
    ? climb(study, primal, lambda)
    : { rungs: [], exact: false };
  const lowerOf = (among = rungs): number =>
    among.reduce((most, rung) => (monotone && provesOpen(rung) ? Math.max(most, rung.c) : most), 0);

  // Corollary 8: in a convex problem c* is 0 or infinite, so one c that falls short settles it.
  const twoValued = convexityOf(lagrangian) !== undefined && hypothesesOf(lagrangian, 'Corollary 8').applies;

  function infinite(): PenaltyMap {
    const lower = lowerOf();
    const certified = lower > 0 && twoValued;
    const last = rungs.at(-1);
    const note = !last
      ? 'No optimal value was found for Θ to reach.'
      : last.closes
        ? `Θ is within the tolerance of f* at c = ${last.c}, but appears only to tend to it.`
        : `No c up to ${last.c} makes Θ equal to f*.`;
    return {
      value: Infinity,
      lower: certified ? Infinity : lower,
      upper: Infinity,
      exact: false,
      certified,
      converged: certified,
      box,
      hypotheses,
      note: certified ? undefined : note,
    };
  }

  if (!exact) return infinite();

  if (twoValued && lowerOf() > 0) return infinite();
  // Just below c*, Θ is within the tolerance of f*, but may be proved to fall short. With a λ that is slightly off, it always does.
  const margin = DISCERNED * study.accuracy(primal.estimate);
  const nearMiss = ({ theta }: Rung): boolean => theta.rigorous && theta.upper < primal.lower - margin;
  const discerns = !nearMiss(rungs[rungs.length - 1]);
  const reaches = (rung: Rung): boolean => rung.closes && !(discerns && nearMiss(rung));
  const first = rungs.findIndex(reaches);
  let low = first > 0 ? rungs[first - 1].c : 0;
  let high = rungs[first];
  const narrow = (): boolean => high.c - low <= WIDTH * Math.max(1, low);
  while (!narrow() && study.secondsLeft > 0) {
    const rung = rungAt(study, primal, lambda, (low + high.c) / 2);
    rungs.push(rung);
    if (reaches(rung)) high = rung;
    else low = rung.c;
    if (twoValued && lowerOf() > 0) return infinite();
  }
  const lower = lowerOf(rungs.filter((rung) => !reaches(rung)));
  const closed = rungs.filter((rung) => reaches(rung) && provesClosed(study, primal, rung));
  const upper = Math.min(...closed.map(({ c }) => c)) * (1 + WIDTH);
  const certified = monotone && upper < Infinity;
  const converged = certified && upper - lower <= 100 * WIDTH * Math.max(1, lower);
  const note = converged
    ? undefined
    : (primal.note ?? high.theta.note ?? 'Θ changes too little near this c to bracket it closely.');
  return {
    value: low === 0 && narrow() ? 0 : high.c,
    lower: Math.min(lower, upper),
    upper,
    exact,
    certified,
    converged,
    box,
    hypotheses,
    note,
  };
}
