import { expect, test } from 'vitest';
import { largest, SpectralGradient } from '../src/index.js';
import type { ProjectedProblem } from '../src/spectral/spectral-gradient.js';

/** ½ Σ dⱼ(xⱼ − aⱼ)². */
const quadratic = (d: number[], a: number[]): ProjectedProblem => ({
  value: (x) => x.reduce((sum, entry, j) => sum + 0.5 * d[j] * (entry - a[j]) ** 2, 0),
  gradient: (x, out) => x.forEach((entry, j) => (out[j] = d[j] * (entry - a[j]))),
  project: (x, out) => out.set(x),
});

function minimize(problem: ProjectedProblem, start: number[]): { x: number[]; steps: number } {
  const x = Float64Array.from(start);
  const method = new SpectralGradient(x.length);
  method.start(problem, x);
  let steps = 0;
  while (steps < 1000 && largest(method.projectedStep(1)) > 1e-10 && method.step(1e-14)) steps++;
  return { x: [...x], steps };
}

const near = (x: number[]) => x.map((entry) => expect.closeTo(entry, 8));

test('a separable quadratic on a box is least at its centre, clipped', () => {
  const project: ProjectedProblem['project'] = (x, out) => out.set(x.map((entry) => Math.min(1, Math.max(0, entry))));
  const problem = { ...quadratic([1, 10, 100, 1000], [0.5, -2, 3, 0.25]), project };
  expect(minimize(problem, [0, 1, 0, 1]).x).toEqual(near([0.5, 0, 1, 0.25]));
});

test('on the sphere, which is not convex, it finds the eigenvector of the least eigenvalue', () => {
  const project: ProjectedProblem['project'] = (x, out) => out.set(x.map((entry) => entry / Math.hypot(...x)));
  const problem = { ...quadratic([0.3, 0.1, 0.2], [0, 0, 0]), project };
  expect(minimize(problem, [2 / 3, 1 / 3, 2 / 3]).x.map(Math.abs)).toEqual(near([0, 1, 0]));
});

test('with the Hessian as its metric it takes one step', () => {
  const d = [1, 1e6];
  const metric = { riesz: (g: Float64Array, out: Float64Array) => out.set(g.map((entry, j) => entry / d[j])) };
  expect(minimize({ ...quadratic(d, [2, 3]), metric }, [0, 0])).toEqual({ x: near([2, 3]), steps: 1 });
});

test.each([NaN, Infinity])('it stays where it is if the function is %d everywhere else', (elsewhere) => {
  const problem = { ...quadratic([1], [2]), value: (x: Float64Array) => (x[0] === 0 ? 2 : elsewhere) };
  expect(minimize(problem, [0])).toEqual({ x: [0], steps: 0 });
});
