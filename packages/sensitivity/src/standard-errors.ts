import { dot, largest, namedValues, type Box, type Problem, type Result, type UnscaledLagrangian } from '@alm/core';
import { findActiveSet, projectOut } from './active-set.js';
import { linearise } from './linearised.js';
import { SETTINGS } from './settings.js';
import { singularPairs } from './singular-values.js';

/** A message names so many entries. */
const MOST_NAMED = 8;

/** Why there are no standard errors. It never leaves this file. */
class Unavailable extends Error {}

/**
 * The result with the standard errors of its variables: the roots of the diagonal of s²(JᵀJ)⁻¹, over the directions that
 * the active constraints leave free, with s² = ‖r‖²/(residuals − those directions). Its warnings say why any is missing.
 */
export function withStandardErrors(
  result: Result,
  problem: Problem,
  lagrangian: UnscaledLagrangian,
  isLate: () => boolean,
): Result {
  const check = (): void => {
    if (isLate()) throw new Unavailable('the time limit was reached');
  };
  try {
    const { errors, onBound, undetermined } = estimate(result, problem, lagrangian, check);
    const warnings = [...result.warnings];
    if (onBound.length > 0) {
      warnings.push(
        `A variable on a bound has no standard error, and the others are for it held there: ${namesOf(problem, onBound)}.`,
      );
    }
    if (undetermined.length > 0) {
      warnings.push(
        `The data do not determine these variables, so they have no standard error: ${namesOf(problem, undetermined)}.`,
      );
    }
    return { ...result, standardErrors: namedValues(problem, errors), warnings };
  } catch (error) {
    if (!(error instanceof Unavailable)) throw error;
    return { ...result, warnings: [...result.warnings, `There are no standard errors, since ${error.message}.`] };
  }
}

function estimate(
  result: Result,
  stated: Problem,
  lagrangian: UnscaledLagrangian,
  check: () => void,
): { errors: Float64Array; onBound: number[]; undetermined: number[] } {
  const { problem, terms } = lagrangian;
  const squares = problem.squares?.();
  if (!squares) throw new Unavailable('the objective is not a sum of squares');
  if (result.status !== 'optimal') throw new Unavailable('no solution was found');
  if (!problem.set.box || terms.some(({ cone }) => !cone.interval))
    throw new Unavailable('they are defined only under bounds, equalities and inequalities');
  if (problem.size > SETTINGS.mostVariables)
    throw new Unavailable(`there are more than ${SETTINGS.mostVariables} variables`);

  check();
  const x = Float64Array.from(result.x);
  const exact = !(stated.approximate ?? !(stated.gradient ?? stated.jacobian));
  const { squaredLength, gradient, triangle } = linearise(squares, x, problem.set.box as Box, exact, check);
  const lengths = x.map((_, j) => Math.hypot(...triangle.map((row) => row[j])));
  if (!Number.isFinite(largest(lengths))) throw new Unavailable('a residual has no finite slope at the solution');
  const mu = lagrangian.fromResult(result.multipliers);
  const { units, onBound, normals } = findActiveSet(lagrangian, x, mu, gradient, lengths);

  // With the normals as further rows, the only directions without a singular value are those that nothing determines.
  const free = triangle.map((row) =>
    projectOut(
      normals,
      row.map((entry, j) => entry * units[j]),
    ),
  );
  const pairs = singularPairs([...free, ...normals], x.length, check);
  const tolerance = exact ? SETTINGS.rankTolerance : SETTINGS.differencedRankTolerance;
  const freedom = squares.count - (pairs.filter(({ value }) => value > tolerance).length - normals.length);
  if (freedom <= 0) throw new Unavailable('there are no more residuals than free variables');

  const undetermined: number[] = [];
  const errors = x.map((_, j) => {
    if (onBound.includes(j)) return NaN;
    const axis = projectOut(normals, new Float64Array(x.length).fill(1, j, j + 1));
    let [variance, unseen] = [0, 0];
    for (const { value, vector } of pairs) {
      if (value > tolerance) variance += (dot(vector, axis) / value) ** 2;
      else unseen += dot(vector, axis) ** 2;
    }
    if (unseen <= SETTINGS.undeterminedShare ** 2) return units[j] * Math.sqrt((variance * squaredLength) / freedom);
    undetermined.push(j);
    return NaN;
  });
  return { errors, onBound, undetermined };
}

/** Entries of x as a formula would write them. */
function namesOf(problem: Problem, entries: readonly number[]): string {
  const positions = namedValues(
    problem,
    problem.start.map((_, j) => j),
  );
  const names = new Map<number, string>();
  for (const [name, value] of Object.entries(positions)) {
    if (typeof value === 'number') names.set(value, name);
    else {
      value.forEach((row, i) => {
        if (typeof row === 'number') names.set(row, `${name}[${i}]`);
        else row.forEach((position, k) => names.set(position, `${name}[${i}, ${k}]`));
      });
    }
  }
  const more = entries.length > MOST_NAMED ? ` and ${entries.length - MOST_NAMED} more` : '';
  return (
    entries
      .slice(0, MOST_NAMED)
      .map((j) => names.get(j))
      .join(', ') + more
  );
}
