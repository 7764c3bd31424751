// Estimates from the structure alone, in floating-point operations.
import type { Lagrangian, Term } from '@alm/core';
import { settings } from './settings.js';

/** What this solver's two operations cost on a problem. */
export interface Prices {
  readonly evaluation: number;
  readonly product: number;
}

const cubes = (terms: readonly Term[]): number => terms.reduce((sum, { cone }) => sum + (cone.order ?? 0) ** 3, 0);

export function pricesOf({ problem, terms }: Lagrangian): Prices {
  const { evaluation, product, entry, call } = settings.cost;
  const rest = entry * problem.jacobian().columns.length + call * terms.length;
  return { evaluation: evaluation * cubes(terms) + rest, product: product * cubes(terms) + rest };
}

/** The cost of a whole run on a problem that is well conditioned. */
export function ownCost({ evaluation, product }: Prices): number {
  return settings.cost.evaluations * evaluation + settings.cost.products * product;
}

/** The cost of an interior method that factorises a dense matrix of this order at each step. */
export function interiorCost({ terms }: Lagrangian, order: number): number {
  return settings.cost.interiorSteps * (order ** 3 / 3 + settings.cost.interiorMatrix * cubes(terms));
}

/**
 * The order of that matrix: the most variables that one matrix constraint touches. With a linear objective, a large matrix
 * that is itself a variable is eliminated, which leaves the other rows that touch it.
 */
export function denseOrder({ problem, terms }: Lagrangian): number {
  const { rowStart, columns } = problem.jacobian();
  const isLinear = problem.degree().objective < 2;
  const lastTerm = new Int32Array(problem.size).fill(-1);
  let most = 0;
  terms.forEach(({ cone, start, end }, t) => {
    if (cone.interval) return;
    let order = 0;
    for (let k = rowStart[start]; k < rowStart[end]; k++) {
      if (lastTerm[columns[k]] !== t) order++;
      lastTerm[columns[k]] = t;
    }
    const isVariable = order === end - start && order === rowStart[end] - rowStart[start];
    if (isVariable && isLinear && order >= Math.max(most, settings.cost.leastOrder)) {
      const touches = (i: number): boolean =>
        columns.subarray(rowStart[i], rowStart[i + 1]).some((j) => lastTerm[j] === t);
      order = 0;
      for (let i = 0; i < problem.rows; i++) if ((i < start || i >= end) && touches(i)) order++;
    }
    most = Math.max(most, order);
  });
  return most;
}
