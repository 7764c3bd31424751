// Reductions that one column shows: it is fixed, empty or dominated, or else a singleton.
import { NONE } from './matrix.js';
import type { Program } from './program.js';
import { reduceSingleton } from './singleton.js';
import { meetRow } from './step.js';
import { clamp } from './sums.js';

const DOWN = 1;
const UP = 2;

export function reduceColumn(program: Program, j: number): void {
  if (program.columnGone[j]) return;
  const { matrix, objective } = program;
  const lower = program.lower[j];
  const upper = program.upper[j];
  if (lower === upper) return program.fix(j);
  if (objective.ties[j] > 0) return;
  const cost = objective.cost[j];
  const curvature = objective.diagonal[j];
  const length = matrix.columnLength[j];
  if (curvature !== 0) {
    if (curvature > 0 && length === 0) program.fix(j, clamp(-cost / curvature + 0, lower, upper));
    return;
  }
  if (length === 0 && cost === 0) return program.fix(j);

  const open = openDirections(program, j, cost > 0 ? DOWN : cost < 0 ? UP : DOWN | UP);
  if (open) {
    const bound = open & DOWN ? lower : upper;
    if (Number.isFinite(bound)) program.fix(j, bound);
    else if (cost === 0) releaseRows(program, j);
    // Otherwise f falls for ever along this variable if there is a feasible point, which is for the solver to show.
  } else if (length === 1) reduceSingleton(program, matrix.alongColumn(matrix.first[j]));
}

/** Those of the directions in which variable j can move without any row's coming nearer to a bound. */
function openDirections({ matrix, rowLower, rowUpper }: Program, j: number, directions: number): number {
  const { first, next, row, value } = matrix;
  for (let e = first[j]; e !== NONE && directions; e = next[e]) {
    matrix.visits++;
    if (value[e] === 0) continue;
    if (rowLower[row[e]] > -Infinity) directions &= value[e] > 0 ? UP : DOWN;
    if (rowUpper[row[e]] < Infinity) directions &= value[e] > 0 ? DOWN : UP;
  }
  return directions;
}

/** Variable j costs nothing, and meets all its rows by going far enough, so they go with it. */
function releaseRows(program: Program, j: number): void {
  const { matrix } = program;
  for (let e = matrix.alongColumn(matrix.first[j]); e !== NONE; e = matrix.alongColumn(e)) {
    const row = program.pivotRow(e);
    program.steps.push({ primal: (x, ray) => meetRow(row, x, ray) });
    program.removeRow(matrix.row[e]);
  }
  program.fix(j);
}
