// Plain functions are never called beyond a bound, so no solve can go without one. Calls within the bounds tell which of
// them belong to a conflict.
import { seededRandom } from '@alm/core';
import { entryOf, isUpper, type Member } from './limits.js';
import { effort, farkas, search } from './settings.js';
import type { Trial, Trials } from './trials.js';

/** Those of the `kept` bounds without which `members` might hold. */
export function neededBounds(
  trials: Trials,
  members: readonly Member[],
  kept: readonly Member[],
  trial: Trial,
): readonly Member[] {
  if (kept.length === 0 || kept.length > effort.probedBounds) return kept;
  const sample = sampler(trials, trial.x);
  // Where the rows are convex, a bound that holds nothing back at the least violation holds nothing back anywhere.
  if (trials.limits.problem.convex || seemConvex(trials, members, sample))
    return holdingBounds(trials, kept, trial.x, trial.multipliers);
  const { limits, means } = trials;
  const rows = limits.rowsOf(members);
  const bases = [trial.x.slice(), sample()].map((x) => ({ x, y: rowsAt(trials, x) }));
  const other = sample();
  const matters = (j: number): boolean =>
    bases.some(({ x, y }) => {
      const before = x[j];
      x[j] = other[j];
      const moved = rowsAt(trials, x);
      x[j] = before;
      return before === other[j] || rows.some((i) => moved[i] !== y[i]);
    });
  const variables = new Set(kept.map((member) => entryOf(member) - limits.rows));
  for (const j of variables) if (!means.stopped() && !matters(j)) variables.delete(j);
  return kept.filter((member) => variables.has(entryOf(member) - limits.rows));
}

/** The bounds at which the weighted rows would go on falling, and where that is in doubt, those that `x` lies on. */
export function holdingBounds(
  trials: Trials,
  bounds: readonly Member[],
  x: Float64Array,
  weights: Float64Array,
): Member[] {
  const { limits, sizes, means } = trials;
  const { problem, rows, lower, upper } = limits;
  const [there, inside, point] = [new Float64Array(rows), new Float64Array(rows), x.slice()];
  return bounds.filter((member) => {
    const [entry, bound] = [entryOf(member), limits.boundOf(member)];
    const j = entry - rows;
    const step = Math.min(search.onBound * sizes[j], upper[entry] - lower[entry]);
    if (step === 0 || means.stopped()) return true;
    point[j] = bound;
    problem.evaluate(point, there);
    point[j] = bound === lower[entry] ? Math.min(bound + step, upper[entry]) : Math.max(bound - step, lower[entry]);
    problem.evaluate(point, inside);
    point[j] = x[j];
    let [fall, terms] = [0, 0];
    weights.forEach((weight, i) => {
      const term = weight === 0 ? 0 : weight * (inside[i] - there[i]);
      fall += term;
      terms += Math.abs(term);
    });
    return !(fall <= (Math.abs(x[j] - bound) <= step ? -1 : 1) * search.force * terms);
  });
}

/** Whether no row bends the wrong way for its side between any two of some points. Those of a cone must not bend at all. */
function seemConvex(trials: Trials, members: readonly Member[], sample: () => Float64Array): boolean {
  const { limits, means } = trials;
  for (let pair = 0; pair < search.convexityPairs; pair++) {
    if (means.stopped()) return false;
    const [a, b] = [sample(), sample()];
    const [first, second, middle] = [a, b, a.map((value, j) => (value + b[j]) / 2)].map((x) => rowsAt(trials, x));
    const bendsRightly = (member: Member): boolean =>
      limits.rowsOf([member]).every((i) => {
        const bulge = middle[i] - (first[i] + second[i]) / 2;
        const wrong = limits.inCone(i) ? Math.abs(bulge) : isUpper(member) ? bulge : -bulge;
        return wrong <= farkas.negligible * (Math.abs(first[i]) + Math.abs(second[i]));
      });
    if (!members.every(bendsRightly)) return false;
  }
  return true;
}

/** Seeded points within the bounds, and within reach of `x`. */
function sampler({ limits, sizes }: Trials, x: Float64Array): () => Float64Array {
  const random = seededRandom(1);
  const [low, high] = [-1, 1].map((sign) =>
    limits.clamped(x.map((value, j) => value + sign * search.reach * sizes[j])),
  );
  return () => low.map((least, j) => least + random() * (high[j] - least));
}

function rowsAt({ limits }: Trials, x: Float64Array): Float64Array {
  const rows = new Float64Array(limits.rows);
  limits.problem.evaluate(x, rows);
  return rows;
}
