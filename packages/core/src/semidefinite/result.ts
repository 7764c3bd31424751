import type { Problem } from '../contracts/problem.js';
import type { Factors, Result } from '../contracts/result.js';
import type { Layout } from '../form/layout.js';
import { fromMatrices } from '../matrices/from-matrices.js';
import type { RunState } from '../method/state.js';
import { countOf, namedRows, namedValues, variablesOf } from '../result/names.js';
import { assemble, describe } from '../result/report.js';
import type { Ending } from '../termination/candidate.js';
import { largest } from '../vectors.js';
import { eachEntry, orderOf, type LinearProblem, type StoredBlock } from './linear.js';
import { defineMultiplier, defineSparse, fitsInJson, rowsOf } from './matrices.js';
import type { Restatement, StandardSolution } from './standard.js';

/** The problem's x, within its bounds. */
export function pointOf({ lower, upper }: Problem, restatement: Restatement, solution: StandardSolution): Float64Array {
  return restatement
    .point(solution)
    .map((value, j) => Math.min(Math.max(value, lower?.[j] ?? -Infinity), upper?.[j] ?? Infinity));
}

/** The result of a run on the standard form, in the terms of the problem as stated. */
export function reportFactored(
  run: RunState,
  linear: LinearProblem,
  restatement: Restatement,
  layout: Layout,
  ending: Ending,
  solution: StandardSolution,
): Result {
  const { problem, matrices, blocks } = linear;
  const x = pointOf(problem, restatement, solution);
  const multipliers = restatement.multipliers(solution);
  const { evaluate, gradient } = fromMatrices(matrices);
  const rows = new Float64Array(multipliers.length);
  const assessment = { ...ending.last.assessment, objective: evaluate(x, rows) };

  const lazy = ({ matrix }: StoredBlock): boolean => restatement.dual && matrix?.pattern !== undefined;
  const stored = {
    ...problem,
    convex: true,
    blocks: blocks.map((each) => (lazy(each) ? { name: each.block.name, shape: [each.end - each.start] } : each.block)),
  };
  const message = describe(ending, assessment, run, stored);
  const result = assemble(run, stored, layout, ending.status, message, x, multipliers, assessment);
  const constraintValues = namedRows(stored, rows);
  const factors = factorsOf(linear, restatement, solution);
  const patterns = blocks.map(({ matrix }) => matrix?.pattern);
  const enumerable = fitsInJson(patterns, 1);
  for (const { block, matrix } of blocks) {
    if (!matrix?.pattern || !factors.multipliers) continue;
    defineMultiplier(result.multipliers, block.name, factors.multipliers[block.name], enumerable);
    defineSparse(constraintValues, block.name, matrix.pattern);
  }

  // A bound holds a variable if the force against it exceeds the room that is left, each beside its own kind.
  const slope = new Float64Array(x.length);
  gradient(x, problem.maximize ? -1 : 1, multipliers, slope);
  const exchange = largest(x) / (largest(matrices.q) || 1);
  const forces = slope.map((force, j) => {
    const room = force > 0 ? x[j] - (problem.lower?.[j] ?? -Infinity) : (problem.upper?.[j] ?? Infinity) - x[j];
    return force !== 0 && room <= exchange * Math.abs(force) ? -force : 0;
  });
  const boundMultipliers = namedValues(problem, forces);
  return { ...result, factors, constraintValues, boundMultipliers, rewrites: [], seconds: run.budget.seconds };
}

function factorsOf(linear: LinearProblem, { dual, corners }: Restatement, { factor }: StandardSolution): Factors {
  const named = factorNames(linear, dual).flatMap((name, k) =>
    name === undefined ? [] : [[name, rowsOf(factor, corners[k], orderOf(linear.blocks[k].block))] as const],
  );
  return { [dual ? 'multipliers' : 'values']: Object.fromEntries(named) };
}

/** For each block, the name under which a result has its factor, if it has one. */
export const factorNames = (linear: LinearProblem, dual: boolean): (string | undefined)[] =>
  linear.blocks.map((each) => each.matrix && (dual ? each.block.name : variableOf(linear, each)));

/** The name of the symmetric variable that a block asks to be positive semidefinite, if it says just that. */
function variableOf({ problem, matrices: { a, b } }: LinearProblem, block: StoredBlock): string | undefined {
  const first = a.columns[a.rowStart[block.start]];
  let plain = block.matrix?.sign === 1;
  eachEntry(block, (row, i, j) => {
    const k = a.rowStart[row];
    plain &&= a.columns[k] === first + row - block.start && a.values[k] === (i === j ? 1 : Math.SQRT2) && b[row] === 0;
  });
  let at = 0;
  const group = variablesOf(problem).find((each) => (at += countOf(each)) - countOf(each) === first);
  return plain && group?.symmetric && group.shape[0] === block.matrix?.order ? group.name : undefined;
}
