// Starts for the parameters that were given none: several random searches on a few rows, each followed by a solve.
import { seededRandom } from '@alm/core';
import { gather } from '../curve.js';
import type { Minimiser, Solution } from '../minimiser.js';
import type { Objective } from '../objective/objective.js';
import { spreadRows } from '../objective/sample.js';
import { SETTINGS } from '../settings.js';
import { Guesses } from './guesses.js';
import { findLinear, linearScorer } from './linear.js';

export interface Search {
  /** NaN for each parameter that is to be searched for. */
  readonly start: Float64Array;
  readonly predictors: readonly Float64Array[];
  readonly seed: number;
}

export interface Found {
  /** The best end of a solve, or else the last guess if the curve was defined at none. */
  readonly x: Float64Array;
  /** How many starts were tried, and how many of them ended as low. */
  readonly tried: number;
  readonly agreed: number;
}

export function searchStarts(whole: Objective, { start, predictors, seed }: Search, minimiser: Minimiser): Found {
  const { search, sample } = SETTINGS;
  const rows = spreadRows(whole.count, search.rows, seed);
  const few = whole.select(rows);
  const judged = whole.count > sample.rows ? whole.select(spreadRows(whole.count, sample.rows, seed)) : whole;
  const columns = predictors.map((column) => gather(column, rows));
  const guesses = new Guesses(columns, few, seededRandom(seed));
  const open = [...start.keys()].filter((j) => Number.isNaN(start[j]));
  const linear = findLinear(few, start, open, guesses);
  const guessed = open.filter((j) => !linear.includes(j));
  const score = linearScorer(few, linear);
  const rounding = search.exact ** 2 * sumOfSquares(judged);

  const ends: Solution[] = [];
  let best: Solution | undefined;
  let x = start;
  let agreed = 0;
  const chains = guessed.length === 0 ? 1 : Math.min(search.mostChains, search.chains * (guessed.length + 1));
  for (let chain = 0; chain < chains && agreed < search.agreements && !(best && minimiser.isLate); chain++) {
    // Long searches find narrow basins, and short ones end in a greater variety of wide ones. Where a curve has several
    // terms, every third search keeps the best fit so far but for two neighbouring parameters.
    const kept = chain % 3 === 2 && guessed.length > 2 ? best?.x : undefined;
    const first = Math.floor(chain / 3) % (guessed.length - 1);
    const drawn = kept ? guessed.slice(first, first + 2) : guessed;
    const trials = (chain % 3 === 1 ? search.shortTrials : search.trials) * drawn.length;
    x = descend((kept ?? start).slice(), drawn, trials, guesses, score, minimiser);
    if (!Number.isFinite(score(x))) continue;
    const end = minimiser.minimise(judged, x, search.steps);
    if (!best || minimiser.isBetter(end, best)) best = end;
    // Coming back to the fit that was kept does not confirm it.
    if (!kept || best === end) ends.push(end);
    const level = (1 + search.agreement) * best.result.objective + rounding;
    const equals = ends.filter(({ result }) => result.status === best?.result.status && result.objective <= level);
    best = equals.reduce((a, b) => (isPlainer(b.x, a.x) ? b : a), best);
    agreed = equals.length;
  }
  return { x: best ? withPlainSigns(best.x, guessed, judged, minimiser) : x, tried: ends.length, agreed };
}

/** Draws one parameter afresh at a time, or nudges it, and keeps the change if it lowers the score. */
function descend(
  first: Float64Array,
  guessed: readonly number[],
  trials: number,
  guesses: Guesses,
  score: (x: Float64Array) => number,
  minimiser: Minimiser,
): Float64Array {
  const { nudgeShare, freshShare } = SETTINGS.search;
  const { random } = guesses;
  let [best, trial]: Float64Array[] = [first, first.slice()];
  let least = Infinity;
  for (let k = 0; k < trials && !(least < Infinity && minimiser.isLate); k++) {
    trial.set(best);
    const at = Math.floor(random() * guessed.length);
    const j = guessed[at];
    if (least === Infinity || k < freshShare * trials) for (const each of guessed) trial[each] = guesses.draw(each);
    else if (random() < nudgeShare) trial[j] = guesses.nudge(j, trial[j]);
    // A peak's place and width, for one, must be about right together, and are written side by side.
    else for (const each of guessed.slice(at, random() < 0.5 ? at + 1 : at + 2)) trial[each] = guesses.draw(each);
    const cost = score(trial);
    if (cost < least || least === Infinity) [best, trial, least] = [trial, best, cost];
  }
  return best;
}

/** Of two points that fit equally, the one with fewer negative parameters, and then with clearly smaller ones. */
function isPlainer(a: Float64Array, b: Float64Array): boolean {
  const negatives = (x: Float64Array): number => x.filter((value) => value < 0).length;
  const size = (x: Float64Array): number => x.reduce((sum, value) => sum + Math.abs(value), 0);
  return negatives(a) < negatives(b) || (negatives(a) === negatives(b) && size(a) < size(b) / 2);
}

/** A width that is only ever squared may as well be positive. */
function withPlainSigns(
  x: Float64Array,
  guessed: readonly number[],
  objective: Objective,
  { constraints }: Minimiser,
): Float64Array {
  const residualsAt = (point: Float64Array): Float64Array =>
    objective.residuals(point, new Float64Array(objective.count));
  const residuals = residualsAt(x);
  for (const j of constraints ? [] : guessed) {
    if (x[j] >= 0 || -x[j] > objective.box.upper[j]) continue;
    x[j] = -x[j];
    if (residualsAt(x).some((residual, i) => residual !== residuals[i])) x[j] = -x[j];
  }
  return x;
}

const sumOfSquares = ({ observations: { observed, factors } }: Objective): number =>
  observed.reduce((sum, value, i) => sum + (value * (factors?.[i] ?? 1)) ** 2, 0);
