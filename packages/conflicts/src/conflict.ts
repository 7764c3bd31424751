import type { Result } from '@alm/core';
import { proved, unreachableRow, type Found } from './farkas.js';
import { Filter } from './filter.js';
import { holdingBounds, neededBounds } from './kept-bounds.js';
import { entryOf, isUpper, type Member } from './limits.js';
import { purified } from './purify.js';
import { effort, search } from './settings.js';
import { trialOf, type Trial, type Trials } from './trials.js';

/** A conflict of an infeasible result, or `feasible` if all the constraints turn out to hold somewhere else. */
export function findConflict(trials: Trials, result: Result): Found | 'feasible' | undefined {
  const { limits, slopes } = trials;
  const whole = trialOf(result, limits.problem, limits.rows);
  limits.problem.blocks.forEach((block, b) => {
    if ('weights' in block) block.weights?.forEach((weight, i) => (whole.multipliers[limits.starts[b] + i] *= weight));
  });
  const fromCertificate = certificateReducer(trials);
  const single = slopes && unreachableRow(limits, slopes, whole.x);
  if (single && single.members.length <= 2) return single;
  const exact = fromCertificate(whole);
  if (single) return exact?.minimal && exact.members.length < single.members.length ? exact : single;
  if (exact) return exact;

  // What is infeasible near one point may hold near another, once the members that kept the search there are dropped.
  for (const thorough of [false, true]) {
    const filter = new Filter(trials, whole, fromCertificate, thorough).run();
    if (filter.exact) return filter.exact;
    if (!filter.informed && trials.spent) return undefined;
    trials.release();
    const checked = thorough && filter.trial !== whole;
    const x = checked ? undefined : trials.pointElsewhere([...filter.members, ...filter.kept], filter.trial);
    const found = x ? undefined : measured(trials, filter);
    if (found) return found;
    if (x && trials.solve(limits.members(0, limits.lower.length), x).verdict === 'feasible') return 'feasible';
    if (filter.trial === whole) break;
  }
  return undefined;
}

/** Turns a certificate of linear rows into a conflict, with no solve. All its calls share one allowance of work. */
function certificateReducer({ limits, slopes, ownWork, means }: Trials): (trial: Trial) => Found | undefined {
  let left = effort.eliminationMultiple * ownWork + effort.spareElimination;
  const goesOn = (work: number): boolean => (left -= work) > 0 && !means.stopped();
  return ({ certified, multipliers, x }) => {
    const scalar = (value: number, i: number): boolean => value === 0 || (slopes?.linear[i] === 1 && !limits.inCone(i));
    if (!slopes || !certified || !multipliers.every(scalar)) return undefined;
    const extreme = purified(limits, slopes, multipliers, goesOn);
    if (extreme) return proved(limits, slopes, x, extreme, true);
    return goesOn(0) ? undefined : proved(limits, slopes, x, multipliers, false);
  };
}

/** What a filter has left, with the shortfalls. Nothing, if the search for one of them meets all the members. */
function measured(trials: Trials, { members, kept, trial, witnesses }: Filter): Found | undefined {
  const { limits, sizes } = trials;
  const bounds = neededBounds(trials, members, kept, trial);
  const holding = new Set(bounds);
  const shortfalls = new Map<Member, number>();
  const convex = limits.problem.convex || trials.isLinear(limits.rowsOf(members));
  const isSolved = ({ verdict }: Trial): boolean => verdict === 'feasible';
  const scalars = members.filter((member) => !limits.inCone(entryOf(member))).sort((a, b) => a - b);
  for (const goal of scalars.slice(0, effort.shortfalls)) {
    const rest = [...members.filter((member) => member !== goal), ...kept];
    const sign = isUpper(goal) ? 1 : -1;
    const solved = [trials.solve(rest, trial.x, goal)].filter(isSolved);
    // Rows that are not convex may come nearer to the goal where the others were first found to hold.
    const witness = witnesses.get(goal);
    if (witness && !(convex && solved.length)) solved.push(...[trials.solve(rest, witness, goal)].filter(isSolved));
    if (solved.length === 0) continue;
    const [{ objective, x, multipliers }] = solved.sort((a, b) => sign * (a.objective - b.objective));
    const shortfall = sign * (objective - limits.boundOf(goal));
    if (!(shortfall > 0)) return undefined;
    witnesses.set(goal, x);
    // A bound outside the set must not be what stopped this solve.
    const reached = kept.filter((member) => {
      const j = entryOf(member) - limits.rows;
      return !holding.has(member) && Math.abs(x[j] - limits.boundOf(member)) <= search.onBound * sizes[j];
    });
    if (reached.length > 0) multipliers[entryOf(goal)] += sign;
    if (holdingBounds(trials, reached, x, multipliers).length === 0) shortfalls.set(goal, shortfall);
  }
  const minimal = bounds.length === 0 && members.every((member) => witnesses.has(member));
  return { members: [...members, ...bounds], minimal, shortfalls };
}
