import { zeros } from '@alm/core';
import { EQUALITY, SLACK, type Merit, type Point } from './merit.js';
import type { System } from './system.js';
import { settings } from './settings.js';

/** Sets `point` to `x`, moved inside its bounds by `reach(k)` for each bound k of the barrier, and evaluates it. If it is `sloped`, the derivatives at `x` stand for those there. */
function placeInside(merit: Merit, point: Point, x: Float64Array, reach: (k: number) => number, sloped = false): void {
  const { n, m, kind, barrier, lower, upper } = merit;
  const { v } = point;
  const push = (from: number, to: number, share: number): void => {
    for (let k = 0; k < barrier.count; k++) {
      const j = barrier.index[k];
      if (j < from || j >= to) continue;
      const wanted = share * Math.min(reach(k), settings.start.push * (upper[j] - lower[j]));
      if (barrier.gap(v, k) < wanted) v[j] = barrier.bound[k] + barrier.sign[k] * wanted;
    }
  };
  // The functions are defined at x, so they are at a point near enough to it.
  for (let share = 1; ; share *= 0.01) {
    v.set(x);
    push(0, n, share);
    barrier.keepInside(v);
    if ((merit.evaluate(point) && (sloped || merit.differentiate(point))) || share < 1e-20) break;
  }
  for (let i = 0; i < m; i++) v[n + i] = kind[i] === SLACK ? point.y[i] : 0;
  push(n, n + m, 1);
}

/** The step is nearly Newton's on the whole problem if c·σ² ≫ 1 for J's least singular value σ. */
export function firstPenalty({ smooth, m }: Merit, warm: boolean): number {
  const { penalty } = settings;
  if (smooth.length) return penalty.smooth;
  return Math.min(penalty.slack * (warm ? penalty.warm : 1) * Math.max(1, m / penalty.rows) ** 2, penalty.largest);
}

/** A start well inside the bounds. Returns a barrier parameter that does not drown f. */
export function startCold(merit: Merit, system: System, point: Point, x: Float64Array): number {
  const { n, barrier, gradient } = merit;
  placeInside(merit, point, x, (k) => settings.start.push * Math.max(1, Math.abs(barrier.bound[k])));
  barrier.z.set(barrier.weight);
  guessMultipliers(merit, system, point);
  let [range, bounds] = [0, 0];
  for (let j = 0; j < n; j++) range += Math.abs(gradient[j]) * Math.max(1, Math.abs(point.x[j]));
  for (let k = 0; k < barrier.count; k++) bounds += barrier.weight[k];
  const share = bounds ? Math.min(1, Math.max(settings.start.leastTauShare, range / bounds)) : 1;
  for (let k = 0; k < barrier.count; k++) barrier.z[k] *= share;
  return share * settings.start.coldTau;
}

/** The multipliers that come nearest to making the point stationary. */
function guessMultipliers(merit: Merit, system: System, point: Point): void {
  const { n, m, kind, barrier, weights } = merit;
  point.mu.fill(0);
  if (!kind.includes(EQUALITY) && !kind.includes(SLACK)) return;
  const rhs = zeros(n + m);
  rhs.set(merit.gradient);
  barrier.addForces(point.v, rhs);
  for (let j = 0; j < n + m; j++) rhs[j] = j < n ? -rhs[j] : -rhs[j] / weights[j];
  system.loadLeastSquares();
  if (!system.factor(0, settings.start.guessPenalty)) return;
  system.solveFactored(rhs, rhs, Infinity);
  for (let j = n; j < n + m; j++) if (!(Math.abs(rhs[j]) <= settings.start.largestGuess * weights[j])) return;
  for (let i = 0; i < m; i++) point.mu[i] = rhs[n + i];
}

/** A start that keeps the active set of a nearby solution. Returns the barrier parameter, which is the final one. */
export function startWarm(
  merit: Merit,
  point: Point,
  x: Float64Array,
  mu: Float64Array,
  tolerance: number,
  exact: boolean,
): number {
  const { n, m, barrier } = merit;
  const tau = settings.start.warmTau * tolerance;
  point.v.set(x);
  point.mu.set(mu);
  // Without second derivatives the first may well be finite differences, which are too dear to repeat for so short a move.
  const sloped = merit.differentiate(point) && !exact;
  // What the bounds must balance.
  const force = zeros(n + m);
  force.set(merit.gradient);
  merit.addTransposed(mu, force);
  for (let i = 0; i < m; i++) force[n + i] = -mu[i];
  const dual = (k: number): number => (barrier.sign[k] * force[barrier.index[k]]) / barrier.weight[k];
  placeInside(merit, point, x, (k) => (settings.start.warmGap * tau) / Math.max(dual(k), Math.sqrt(tau)), sloped);
  for (let k = 0; k < barrier.count; k++) {
    const gap = barrier.gap(point.v, k);
    barrier.z[k] = barrier.weight[k] * Math.max(tau / gap, gap * gap < settings.start.activeGap * tau ? dual(k) : 0);
  }
  return tau;
}
