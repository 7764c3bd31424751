import { expect } from 'vitest';
import { graphFunctions, type GraphFunctions } from '../src/derivatives/functions.js';
import { Graph } from '../src/graph/graph.js';

/** Compiles f and the rows, in that order, from a function of a new graph and its n variables. */
export function compile(n: number, build: (g: Graph, x: number[]) => number[]): GraphFunctions {
  const g = new Graph();
  const variables = Array.from({ length: n }, (_, j) => g.variable(j));
  const [objective, ...rows] = build(g, variables);
  return graphFunctions(g, { variables: n, objective, rows });
}

export interface Derivatives {
  value: number;
  /** Of σf + wᵀG, from `gradient` and from `jacobian`. */
  gradient: number[];
  fromJacobian: number[];
  /** Its Hessian times v, from `hessianProduct` and from `hessian`. */
  product: number[];
  fromHessian: number[];
}

export function derive(
  f: GraphFunctions,
  point: number[],
  w: number[] = [],
  v = point.map(() => 1),
  sigma = 1,
): Derivatives {
  const [x, weights, direction] = [point, w, v].map((list) => Float64Array.from(list));
  const stale = (length: number): Float64Array => new Float64Array(length).fill(NaN);
  const [rows, gradient, own, product] = [w.length, x.length, x.length, x.length].map(stale);
  const value = sigma * f.evaluate(x, rows) + w.reduce((sum, wi, i) => sum + wi * rows[i], 0);
  f.gradient(x, sigma, weights, gradient);
  f.hessianProduct(x, sigma, weights, direction, product);

  const jacobian = f.jacobian();
  const entries = stale(jacobian.columns.length);
  jacobian.evaluate(x, own, entries);
  const fromJacobian = Array.from(own, (entry) => sigma * entry);
  w.forEach((wi, i) => {
    for (let q = jacobian.rowStart[i]; q < jacobian.rowStart[i + 1]; q++) {
      if (q > jacobian.rowStart[i] && jacobian.columns[q] <= jacobian.columns[q - 1])
        throw new Error('column repeated');
      if (wi !== 0) fromJacobian[jacobian.columns[q]] += wi * entries[q];
    }
  });

  const hessian = f.hessian();
  const values = stale(hessian.rows.length);
  hessian.evaluate(x, sigma, weights, values);
  const fromHessian = point.map(() => 0);
  const places = new Set<number>();
  hessian.rows.forEach((i, q) => {
    const j = hessian.columns[q];
    if (i < j || places.size === places.add(i * x.length + j).size) throw new Error(`bad Hessian entry (${i}, ${j})`);
    fromHessian[i] += values[q] * v[j];
    if (i !== j) fromHessian[j] += values[q] * v[i];
  });
  return { value, gradient: [...gradient], fromJacobian, product: [...product], fromHessian };
}

export function expectClose(actual: number[], expected: number[], tolerance: number): void {
  expect(actual.length).toBe(expected.length);
  const size = expected.reduce((most, entry) => Math.max(most, Math.abs(entry)), 1);
  const error = actual.reduce((most, entry, k) => Math.max(most, Math.abs(entry - expected[k])), 0);
  expect(error / size).toBeLessThanOrEqual(tolerance);
}

/** Checks all four kinds of derivative against central differences along a direction with no special structure. */
export function expectDifferences(f: GraphFunctions, x: number[], m = 0): void {
  const step = 1e-6;
  const w = Array.from({ length: m }, (_, i) => Math.cos(3 * i + 1));
  const v = x.map((_, j) => Math.sin(5 * j + 2));
  const moved = (t: number): number[] => x.map((xj, j) => xj + t * v[j]);
  const [behind, here, ahead] = [-step, 0, step].map((t) => derive(f, moved(t), w, v, 0.7));
  const slope = here.gradient.reduce((sum, gj, j) => sum + gj * v[j], 0);
  const change = ahead.gradient.map((gj, j) => (gj - behind.gradient[j]) / (2 * step));
  expectClose([slope], [(ahead.value - behind.value) / (2 * step)], 1e-6);
  expectClose(here.product, change, 1e-6);
  expectClose(here.fromJacobian, here.gradient, 1e-11);
  expectClose(here.fromHessian, here.product, 1e-11);
}

/** Checks ∇ and ∇²·(1, …, 1), each by both of its routes. */
export function expectExact(found: Derivatives, gradient: number[], product: number[], tolerance = 1e-14): void {
  expectClose(found.gradient, gradient, tolerance);
  expectClose(found.fromJacobian, gradient, tolerance);
  expectClose(found.product, product, tolerance);
  expectClose(found.fromHessian, product, tolerance);
}
