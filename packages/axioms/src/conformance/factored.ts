import cones from '@alm/cones';
import { createRegistry, createRewritingSolver, semidefiniteProgram, type InnerSolver } from '@alm/core';
import { hpr } from '@alm/phi-hpr';
import { onProgress, safeguarded } from '@alm/updates';
import type { Faults } from './faults.js';

const ORDER = 5;
/** Lovász's number of the pentagon. */
const THETA = Math.sqrt(5);
const ACCURACY = 1e-4;

/** Runs an inner solver with `factored` on a program whose optimum is known. */
export function checkFactored(inner: InnerSolver, faults: Faults): void {
  const nodes = Array.from({ length: ORDER }, (_, i) => i);
  const constant = nodes.flatMap((i) => nodes.slice(0, i + 1).map((j) => [i, j, -1]));
  const terms = [nodes.map((i) => [i, i, 1]), ...nodes.map((i) => [[i, (i + 1) % ORDER, 1]])];
  const problem = semidefiniteProgram({
    minimize: terms.map((_, k) => +(k === 0)),
    constraints: { theta: { order: ORDER, constant, terms } },
  });
  const registry = createRegistry().use(cones);
  const parts = { phi: hpr(), inner, multipliers: safeguarded(), penalty: onProgress(), registry, rewrites: [] };
  const solver = createRewritingSolver(parts);
  faults.place = "Lovász's number of the pentagon";
  const { status, objective, x } = solver.solve(problem);
  faults.require('solution', status === 'optimal', `the run ended as ${status}`);
  faults.equal('solution', 'the objective', objective, THETA, ACCURACY);
  solver.solve(problem, { maxInnerIterations: 1 });
  faults.equal('state', 'x of a second solve', Float64Array.from(solver.solve(problem).x), Float64Array.from(x));
}
