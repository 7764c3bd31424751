// Random programs with real coefficients and a known status, built from the solution or the rays that they are to have.
import { seededRandom } from '@alm/core';
import type { Dense } from './presolve-programs.js';

/** `both` has a ray of each kind, and so is infeasible. */
export type Kind = 'optimal' | 'infeasible' | 'unbounded' | 'both';

const dot = (u: readonly number[], v: readonly number[]): number => u.reduce((sum, value, k) => sum + value * v[k], 0);
const listOf = <T>(length: number, make: (k: number) => T): T[] => Array.from({ length }, (_, k) => make(k));

/**
 * Many bounds hold with a multiplier of 0, and rays run along many rows, so the programs are degenerate. The numbers are
 * multiples of powers of two, so that what is planted is exact.
 */
export function randomProgram(seed: number, kind: Kind, quadratic: boolean): Dense {
  const random = seededRandom(seed);
  const pick = <T>(...choices: T[]): T => choices[Math.floor(random() * choices.length)];
  const number = (): number => Math.round(128 * (random() - 0.5)) / 32;
  const n = pick(3, 6, 12, 25);
  const m = Math.ceil(n * pick(0.3, 0.7, 1, 1.6)) + 1;
  const density = pick(1, 0.5, 3 / n);
  const sparse = (length: number): number[] => listOf(length, () => (random() < density ? number() : 0));
  const x = listOf(n, number);
  const d = kind === 'unbounded' || kind === 'both' ? [1, ...sparse(n - 1)] : listOf(n, () => 0);
  const y = kind === 'infeasible' || kind === 'both' ? [1, ...sparse(m - 1)] : listOf(m, () => 0);
  const along = (row: number[]): number[] => [row[0] - dot(row, d), ...row.slice(1)];
  const a = listOf(m, (i) => (y[i] !== 0 || random() < 0.5 ? along(sparse(n)) : sparse(n)));
  const z = d.map((way) => (y[0] !== 0 && way === 0 ? pick(0, number()) : 0));
  if (y[0] !== 0) a[0] = a[0].map((value, j) => value - z[j] - a.reduce((sum, row, i) => sum + y[i] * row[j], 0));

  /** Bounds that `values` meet, that let them go the `ways`, and that hold where there is a force. */
  const around = (values: number[], ways: number[], forces: number[]): number[][] => {
    const room = (k: number, sign: number): number =>
      sign * ways[k] > 0 ? Infinity : sign * forces[k] > 0 ? 0 : pick(0, 0, 1, 100, Infinity, Infinity);
    const lower = values.map((value, k) => value - room(k, -1));
    const upper = values.map((value, k) => value + room(k, 1));
    const pull = (bounds: number[], k: number): number => (bounds[k] === values[k] ? pick(0, Math.abs(number())) : 0);
    return [lower, upper, values.map((_, k) => pull(upper, k) - pull(lower, k))];
  };
  const image = (v: number[]): number[] => a.map((row) => dot(row, v));
  const [rowLower, rowUpper, lambda] = around(image(x), image(d), y);
  const [lower, upper, reduced] = around(x, d, z);
  if (y[0] !== 0) {
    const shortfall = pick(1, 1 / 32, 1 / 1024);
    rowLower[0] -= shortfall;
    rowUpper[0] -= shortfall;
  }
  const factors = listOf(quadratic ? pick(1, n >> 1, n) : 0, () => along(sparse(n)));
  const p = listOf(n, (i) => listOf(n, (j) => factors.reduce((sum, v) => sum + v[i] * v[j], 0)));
  const q = x.map((_, j) => -dot(p[j], x) - reduced[j] - a.reduce((sum, row, i) => sum + lambda[i] * row[j], 0));
  if (d[0] !== 0) q[0] -= dot(q, d) + pick(1, 1 / 32);
  return { p, q, a, rowLower, rowUpper, lower, upper };
}
