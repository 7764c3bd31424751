// Estimates of time, in multiplications of this method.
import type { MatrixPattern } from '@alm/core';
import { eliminationTree } from '@alm/linalg';
import type { Program } from './program.js';
import { settings } from './settings.js';

/** A typical solve with this many columns. */
export function lowRankCost({ cost, constraints, kept }: Program, rank: number): number {
  const { passes, products, penalisedProducts } = settings.cost;
  const penalised = constraints.values.length > 0;
  return (
    (penalised ? penalisedProducts : products) *
    ((penalised ? 3 : 1) * cost.values.length + passes * kept.length) *
    rank
  );
}

/**
 * The cheaper of two methods that keep the dense blocks of X: an interior one, which also factorises a matrix with a row
 * for each constraint, and one that projects on the cone.
 */
export function denseCost({ order, rows, columns }: MatrixPattern, constraints: number): number {
  const { interiorSteps, interiorProducts, projections, slowness } = settings.cost;
  let cubes = 0;
  for (let e = 0, first = 0, last = 0; e < rows.length; e++) {
    if (columns[e] > last) first = columns[e];
    last = Math.max(last, rows[e]);
    if ((columns[e + 1] ?? order) > last) cubes += (last + 1 - first) ** 3;
  }
  return Math.min(interiorSteps * (constraints ** 3 / 6 + interiorProducts * cubes), projections * cubes) / slowness;
}

/** An interior method on the cliques of a chordal extension. */
function chordalCost({ order, rows, columns }: MatrixPattern): number {
  const { perClique, cliqueFactor } = settings.cost;
  const { counts } = eliminationTree({ size: order, rows, columns });
  return counts.reduce((sum, count) => sum + perClique + cliqueFactor * count ** 5, 0);
}

/** Tells whether so much work exceeds what another method needs. Only a solve that is `overdue` orders the matrix for that. */
export function budgetFor(pattern: MatrixPattern, constraints: number, overdue: number): (work: number) => boolean {
  const dense = denseCost(pattern, constraints);
  let chordal: number | undefined;
  return (work) => work > dense || (work > overdue && work > (chordal ??= chordalCost(pattern)));
}
