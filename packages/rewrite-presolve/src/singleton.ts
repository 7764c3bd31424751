// A variable that stands in one row only, and in which f is linear.
import { activityOf } from './activity.js';
import type { Program } from './program.js';
import { meetRow } from './step.js';
import { denoised, isReliable } from './sums.js';

export function reduceSingleton(program: Program, e: number): void {
  const { matrix, objective, rowLower, rowUpper } = program;
  const i = matrix.row[e];
  const j = matrix.column[e];
  const a = matrix.value[e];
  const low = a * (a > 0 ? program.lower : program.upper)[j];
  const high = a * (a > 0 ? program.upper : program.lower)[j];
  if (objective.cost[j] === 0) {
    // A row with two different bounds costs the solver more than an equation with a slack.
    const ranged = rowLower[i] === rowUpper[i] && high - low < Infinity;
    if (!ranged) return absorb(program, e, low, high);
  }
  if (!isReliable(objective.cost[j], objective.costSize[j])) return;
  // The variable is as good as free if, with the row at the bound that its cost drives it to, the others keep it in bounds.
  const side = (objective.cost[j] * a > 0 ? rowLower : rowUpper)[i];
  const { least, most, leastSize, mostSize } = activityOf(program, i, e);
  const aboveLow = low === -Infinity || denoised(side - most - low, mostSize + Math.abs(side)) >= 0;
  const belowHigh = high === Infinity || denoised(high - side + least, leastSize + Math.abs(side)) >= 0;
  if (aboveLow && belowHigh) solveFor(program, e, side);
}

/** A slack, whose term lies between `low` and `high`, goes into the bounds of its row. */
function absorb(program: Program, e: number, low: number, high: number): void {
  const { matrix, rowLower, rowUpper, rowSize } = program;
  const i = matrix.row[e];
  const row = program.pivotRow(e);
  const { column: j, pivot } = row;
  const widened = (bound: number, term: number): number => {
    if (!Number.isFinite(bound - term)) return bound - term;
    rowSize[i] += Math.abs(term) * program.boundGrowth[j];
    return denoised(bound - term, rowSize[i]);
  };
  rowLower[i] = widened(rowLower[i], high);
  rowUpper[i] = widened(rowUpper[i], low);
  matrix.remove(e);
  program.rowChanged(i);
  for (const other of row.others.indices) program.columns.add(other);
  program.steps.push({
    primal: (x, ray) => meetRow(row, x, ray),
    dual({ lambda, reduced }) {
      reduced[j] = pivot * lambda[i];
    },
  });
  program.fix(j);
}

/** The row holds at `side`, and only says what the variable is. Both go, and the others take over the variable's cost. */
function solveFor(program: Program, e: number, side: number): void {
  const i = program.matrix.row[e];
  const row = { ...program.pivotRow(e), rowLower: side, rowUpper: side };
  const { column: j, pivot, others } = row;
  const price = program.objective.cost[j] / pivot;
  program.objective.constant += price * side;
  for (let k = 0; k < others.indices.length; k++) program.addCost(others.indices[k], -others.values[k] / pivot, j);
  program.removeRow(i);
  program.columnGone[j] = 1;
  program.steps.push({
    primal: (x, ray) => meetRow(row, x, ray),
    dual({ sigma, lambda }) {
      lambda[i] = 0 - sigma * price;
    },
  });
}
