// An interior method ends a little inside each bound that holds its solution. This guesses which those are, solves the
// first-order conditions with them as equations, and corrects the guess where the outcome contradicts it.
import { zeros, type Box, type Proposal, type Term, type Unpolished } from '@alm/core';
import { ActiveSet } from './active-set.js';
import type { Curvature } from './kkt-system.js';
import { solveOn, type Reached } from './newton.js';
import { SETTINGS } from './settings.js';

/** Proposes Newton's solution on the active set. If that will not do, it proposes the nearest point on what is plainly active. */
export function* polish(solution: Unpolished): Generator<Proposal, void, void> {
  const set = new ActiveSet(solution, 1);
  if (!hasRoom(solution, set)) return;
  const { size } = set;
  const curvature = curvatureOf(solution);
  const first = settle(solution, set, curvature);
  if (first) yield first;
  const plain = new ActiveSet(solution, SETTINGS.plainly);
  if (!curvature && plain.size === size) return;
  const second = hasRoom(solution, plain) && settle(solution, plain);
  if (second) yield second;
}

function settle(solution: Unpolished, set: ActiveSet, curvature?: Curvature): Proposal | undefined {
  const corrections = Math.min(SETTINGS.corrections, Math.ceil(solution.steps / SETTINGS.stepsPerCorrection));
  for (let count = 0; count <= corrections; count++) {
    const reached = solveOn(solution, set, curvature);
    if (!reached) return undefined;
    const { x, mu } = reached;
    if (correct(solution, set, reached)) continue;
    if (x.some((value, j) => Math.abs(value - solution.x[j]) > SETTINGS.longestMove)) return undefined;
    for (let i = 0; i < mu.length; i++) if (set.signs[i] * mu[i] < 0) mu[i] = 0;
    return { x, mu };
  }
  return undefined;
}

/**
 * Whether anything active is not met exactly. A row that is in effect a bound, or may stand for a kink, shows in x when it
 * is met. Any other counts only if evaluations are cheap, no cone limits the accuracy, and more than rounding is left.
 */
function hasRoom(solution: Unpolished, { sides, active, signs }: ActiveSet): boolean {
  const { form, terms, x, y, entries, order, lifted } = solution;
  const { lower, upper } = form.set.box as Box;
  for (let j = 0; j < x.length; j++) if (sides[j] !== 0 && x[j] !== (sides[j] < 0 ? lower[j] : upper[j])) return true;
  const { rowStart } = form.jacobian();
  const least = order > 0 && lifted ? 0 : order > 0 && isPolyhedral(terms) ? SETTINGS.shortStep : Infinity;
  for (let i = 0; i < y.length; i++) {
    if (!active[i] || (signs[i] === 0 && least > 0) || y[i] === 0) continue;
    if (Math.abs(y[i]) > least || hasOneEntry(entries, rowStart[i], rowStart[i + 1])) return true;
  }
  return false;
}

function hasOneEntry(entries: Float64Array, start: number, end: number): boolean {
  let count = 0;
  for (let k = start; k < end && count < 2; k++) if (entries[k] !== 0) count++;
  return count === 1;
}

const isPolyhedral = (terms: readonly Term[]): boolean => terms.every(({ cone }) => cone.interval);

/** The Lagrangian's Hessian, if it may be had and is all the curvature that there is. A cone's boundary has its own. */
function curvatureOf({ form, terms, x, mu, order }: Unpolished): Curvature | undefined {
  const hessian = order === 2 && isPolyhedral(terms) ? form.hessian() : undefined;
  if (!hessian) return undefined;
  const values = zeros(hessian.rows.length);
  hessian.evaluate(x, 1, mu, values);
  return { rows: hessian.rows, columns: hessian.columns, values };
}

/** Adds what the point violates, or else drops what pulls the wrong way. Tells whether the set has changed. */
function correct({ form }: Unpolished, { sides, active, signs }: ActiveSet, { x, mu, y, slope }: Reached): boolean {
  const { lower, upper } = form.set.box as Box;
  const { shortStep: slight } = SETTINGS;
  let changed = false;
  for (let j = 0; j < x.length; j++) {
    if (x[j] >= lower[j] && x[j] <= upper[j]) continue;
    sides[j] = x[j] < lower[j] ? -1 : 1;
    changed = true;
  }
  if (changed) return true;
  for (let i = 0; i < y.length; i++) {
    if (!(signs[i] * (active[i] ? -mu[i] : y[i]) > slight)) continue;
    active[i] ^= 1;
    changed = true;
  }
  for (let j = 0; j < x.length; j++) {
    if (!(sides[j] * slope[j] > slight && lower[j] < upper[j])) continue;
    sides[j] = 0;
    changed = true;
  }
  return changed;
}
