import type { Member } from './limits.js';
import { combine } from './linearisation.js';
import { search } from './settings.js';
import type { Trial, Trials } from './trials.js';

/** The constraints that the multipliers of an infeasible solve point to, the weakest first. */
export function strongRows({ limits }: Trials, { x, multipliers, certified }: Trial): Member[] {
  const { problem, rows, lower, upper } = limits;
  const y = new Float64Array(rows);
  problem.evaluate(x, y);
  // A multiplier times its row's violation has no units. A certificate may have rows that the point meets.
  const shares = multipliers.map((multiplier, i) => {
    const excess = limits.inCone(i) ? y[i] : Math.max(lower[i] - y[i], y[i] - upper[i], 0);
    return Math.abs(multiplier * (certified ? 1 : excess));
  });
  const weights = new Map<Member, number>();
  shares.forEach((share, i) => {
    const member = share > 0 ? limits.memberFor(i, multipliers[i]) : undefined;
    if (member !== undefined) weights.set(member, Math.max(weights.get(member) ?? 0, share));
  });
  const sorted = [...weights].sort((a, b) => a[1] - b[1]);
  const least = search.weakRow * (sorted.at(-1)?.[1] ?? 0);
  return sorted.filter(([, weight]) => weight >= least).map(([member]) => member);
}

/** The bounds on the variables of these members' rows. */
export function boundsOf(trials: Trials, members: readonly Member[]): Member[] {
  const { limits } = trials;
  return trials.columnsOf(limits.rowsOf(members)).flatMap((j) => limits.members(limits.rows + j, limits.rows + j + 1));
}

/** The bounds against which the multipliers of these members push their variables, by the slopes at the result. */
export function pushedBounds({ limits, slopes }: Trials, members: readonly Member[], trial: Trial): Member[] {
  if (!slopes) return [];
  const y = new Float64Array(limits.rows);
  for (const i of limits.rowsOf(members)) y[i] = trial.multipliers[i];
  const [sums, sizes] = combine(slopes, y, limits.variables);
  const pushed = [...sums.keys()].filter((j) => Math.abs(sums[j]) >= search.weakBound * sizes[j] && sums[j] !== 0);
  return pushed.flatMap((j) => limits.memberFor(limits.rows + j, -sums[j]) ?? []);
}
