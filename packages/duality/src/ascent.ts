// Problem (23): the maximum of Θ(·, c) over Λ, by a proximal bundle method. Θ is the least of the functions ℒ(x, ·, c), so
// each minimiser x gives one that touches Θ from above. Under (A9) its tangent plane, a cut, does so too.
import { dot, largest, same, type Lagrangian } from '@alm/core';
import { propose, type Proposal } from './bundle.js';
import { firstMultiplier, rungAt, type Rung } from './rung.js';
import type { Primal, Study } from './study.js';

/** The best λ found at one c. */
export interface Summit extends Rung {
  /** Θ has reached f*, or the cuts leave no room for a rise of one tolerance nearby. */
  readonly solved: boolean;
}

/** The plane that touches ℒ(x, ·, c) at a λ for which x is a minimiser. */
interface Tangent {
  readonly lambda: Float64Array;
  readonly value: number;
  readonly slope: Float64Array;
}

/** The most values of Θ at one c. A few multipliers need about twenty. */
const MOST_STEPS = 80;
/** The step size grows by this factor after a step that gains this share of what the cuts promised. */
const GROWTH = 4;
const GOOD_GAIN = 0.7;
/** No step size is above this, which is far beyond any ratio of a multiplier to a violation. */
const LARGEST_SIZE = 1e30;
/** Within this many tolerances of f*, the search is as many times more accurate, so that it does not stop just short. */
const NEARLY = 10;
/** The master problem is solved to this share of the tolerance. */
const MASTER_SHARE = 0.01;
/** A trial λ needs a good minimiser and no proof, so its search cuts only this many boxes. The last gets a whole one. */
const TRIAL_BOXES = 200;
/** The relative step of the differences in λ. Φ is usually quadratic or linear in λ, so it may be long. */
const DIFFERENCE = 1e-5;
/** Differences cost the square of a term's rows. Above this, the first-order update gives the direction. */
const MOST_ROWS = 1000;

/** Maximises Θ(·, c) from `start`, or from Φ's first λ or 0 if Θ is −∞ there. It ends early once it is `late`. */
export function ascend(study: Study, primal: Primal, start: Float64Array, c: number, late: () => boolean): Summit {
  const { lagrangian } = study;
  const trialAt = (lambda: Float64Array): Rung => rungAt(study, primal, lambda, c, true, TRIAL_BOXES);
  let best = trialAt(start);
  for (const other of [firstMultiplier(study), new Float64Array(start.length)])
    if (best.theta.estimate === -Infinity && !same(other, best.lambda) && !late()) best = trialAt(other);
  const tangents = [tangentAt(lagrangian, best)].filter((tangent) => tangent !== undefined);
  for (let step = 0, size = c; ; step++) {
    const over = step === MOST_STEPS || tangents.length === 0 || late();
    const trial = over || best.closes ? undefined : nextTrial(study, tangents, best, size);
    const rung = trial ? trialAt(trial.lambda) : best.theta.note ? rungAt(study, primal, best.lambda, c, true) : best;
    const gain = rung.theta.estimate - best.theta.estimate;
    const tangent = tangentAt(lagrangian, rung);
    if (tangent) tangents.push(tangent);
    if (trial) {
      size =
        trial.size * (gain >= GOOD_GAIN * trial.promise ? GROWTH : !tangent || gain < -trial.promise ? 1 / GROWTH : 1);
      if (gain > 0) best = rung;
    } else if (over || !tangent || gain >= -study.accuracy(best.theta.estimate)) {
      // With no time left, the whole search may know less than the short one.
      const last = gain > 0 ? best : rung;
      const lower = Math.max(best.theta.lower, rung.theta.lower);
      const theta = { ...last.theta, lower, note: rung.theta.note };
      return { ...last, theta, solved: last.closes || (!over && tangent !== undefined) };
    } else best = rung;
  }
}

/** The next λ to try, with a step size of at least `size`, or none if the cuts leave no room for a rise. */
function nextTrial(
  study: Study,
  tangents: readonly Tangent[],
  { lambda: centre, theta, deficit }: Rung,
  size: number,
): (Proposal & { size: number }) | undefined {
  const tolerance = study.accuracy(theta.estimate);
  const accuracy = deficit < NEARLY * tolerance ? tolerance / NEARLY : tolerance;
  const cuts = tangents.map(({ lambda, value, slope }) => {
    const error =
      value +
      dot(
        slope,
        centre.map((entry, i) => entry - lambda[i]),
      ) -
      theta.estimate;
    // Without (A9) a cut may pass well below Θ, and is then trusted as little as one that passes as far above.
    return { slope, error: Math.max(error, -error - tolerance, 0) };
  });
  // A short step promises little anywhere, so the cuts must be level over a distance that suits λ and f.
  const reach = Math.max(largest(centre), tolerance / study.tolerance);
  for (; size < LARGEST_SIZE; size *= GROWTH) {
    const proposal = propose(cuts, centre, size, study.lagrangian.admit, MASTER_SHARE * accuracy);
    if (proposal.promise > accuracy) return { ...proposal, size };
    const roundedAway = (Number.EPSILON * largest(centre)) / size;
    if (!((proposal.steepness + roundedAway) * reach > accuracy)) break;
  }
  return undefined;
}

function tangentAt(lagrangian: Lagrangian, { lambda, c, theta }: Rung): Tangent | undefined {
  if (!theta.best || !Number.isFinite(theta.estimate)) return undefined;
  const y = new Float64Array(lambda.length);
  lagrangian.problem.evaluate(theta.best.x, y);
  const slope =
    lambda.length > MOST_ROWS ? firstOrderSlope(lagrangian, y, lambda, c) : slopeOf(lagrangian, y, lambda, c);
  return slope.every(Number.isFinite) ? { lambda, value: theta.estimate, slope } : undefined;
}

/** ∇Φ in λ, which no Φ supplies, by differences that stay where Φ is defined. */
function slopeOf({ terms }: Lagrangian, y: Float64Array, lambda: Float64Array, c: number): Float64Array {
  const slope = new Float64Array(y.length);
  for (const { phi, cone, start, end } of terms) {
    const [rows, moved] = [y.slice(start, end), lambda.slice(start, end)];
    const [low, high] = phi.admissible === 'polar' && cone.interval ? cone.interval : [0, 0];
    const here = phi.value(rows, moved, c);
    moved.forEach((entry, i) => {
      const [left, right] = [-1, 1].map((sign) => {
        const to = (moved[i] = entry + sign * DIFFERENCE * Math.max(1, Math.abs(entry)));
        const value = (to < 0 && low < 0) || (to > 0 && high > 0) ? NaN : phi.value(rows, moved, c);
        return Number.isFinite(value) ? { to, value } : { to: entry, value: here };
      });
      moved[i] = entry;
      slope[start + i] = right.to > left.to ? (right.value - left.value) / (right.to - left.to) : 0;
    });
  }
  return slope;
}

/** (λ⁺ − λ)/c, which is that gradient for `hpr`. */
function firstOrderSlope(lagrangian: Lagrangian, y: Float64Array, lambda: Float64Array, c: number): Float64Array {
  const next = y.slice();
  lagrangian.phiGradient(y, lambda, c, next);
  lagrangian.fromLagrange(next, next);
  return next.map((entry, i) => (entry - lambda[i]) / c);
}
