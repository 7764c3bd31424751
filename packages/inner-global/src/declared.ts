import { largest, seededRandom, type Lagrangian } from '@alm/core';
import { settings } from './settings.js';

const verdicts = new WeakMap<Lagrangian, boolean>();

/**
 * Whether the problem is declared convex, and no sampled chord shows otherwise. Bounds need f and G themselves to be
 * convex, which is more than a convex feasible set such as xy ≥ 1 has.
 */
export function isConvexAsDeclared(lagrangian: Lagrangian): boolean {
  const verdict = verdicts.get(lagrangian) ?? (lagrangian.problem.convex && !risesAboveChord(lagrangian));
  verdicts.set(lagrangian, verdict);
  return verdict;
}

/** Whether f or G is seen not to be convex, at the midpoint of two sampled points. */
export function risesAboveChord({ problem, cone }: Lagrangian): boolean {
  const { chords, reaches, rounding } = settings.declaredConvexity;
  const { set, size, rows } = problem;
  const random = seededRandom(1);
  const origin = new Float64Array(size);
  set.project(origin, origin);
  const sample = (reach: number): Float64Array => {
    const x = origin.map((centre, j) => {
      const [lower, upper] = [set.box?.lower[j] ?? -Infinity, set.box?.upper[j] ?? Infinity];
      const [from, to] = [lower > -Infinity ? lower : centre - reach, upper < Infinity ? upper : centre + reach];
      return from + random() * (to - from);
    });
    set.project(x, x);
    return x;
  };
  for (let k = 0; k < chords; k++) {
    const [a, b] = [0, 1].map(() => sample(reaches[k % reaches.length]));
    const [ya, yb, ym, nearest] = [0, 1, 2, 3].map(() => new Float64Array(rows));
    const middle = a.map((entry, j) => (entry + b[j]) / 2);
    const [fa, fb, fm] = [problem.evaluate(a, ya), problem.evaluate(b, yb), problem.evaluate(middle, ym)];
    if (fm - (fa + fb) / 2 > rounding * Math.max(Math.abs(fa), Math.abs(fb))) return true;
    const excess = ym.map((entry, i) => entry - (ya[i] + yb[i]) / 2);
    if (!excess.every(Number.isFinite)) continue;
    cone.project(excess, nearest);
    if (largest(excess.map((entry, i) => entry - nearest[i])) > rounding * Math.max(largest(ya), largest(yb)))
      return true;
  }
  return false;
}
