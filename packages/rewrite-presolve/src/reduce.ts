import { checkpoint } from '@alm/core';
import { reduceColumn } from './columns.js';
import { NONE } from './matrix.js';
import type { Program } from './program.js';
import { reduceRow } from './rows.js';
import { settings } from './settings.js';
import { clamp } from './sums.js';

/** Applies the reductions until none is left, or one finds a reason to stop. */
export function reduce(program: Program): void {
  const { matrix, rows, columns, shortRows } = program;
  const budget = settings.visits * (matrix.value.length + program.start.length);
  const goesOn = (): boolean => program.violatedRow === NONE && !program.doubtful && matrix.visits <= budget;
  const visitor =
    (reduction: typeof reduceRow) =>
    (index: number): void => {
      if (goesOn()) reduction(program, index);
      while (shortRows.length > 0 && goesOn()) reduceRow(program, shortRows.pop() as number);
    };
  const visitRow = visitor(reduceRow);
  const visitColumn = visitor(reduceColumn);
  while (goesOn() && !(rows.empty && columns.empty)) {
    checkpoint();
    rows.round(visitRow);
    columns.round(visitColumn);
  }
  if (program.violatedRow !== NONE) keepOnly(program, program.violatedRow);
}

/** Leaves one row with its variables, and no objective: all that the solver needs to find a certificate. */
function keepOnly({ matrix, objective, rowGone, columnGone, start, lower, upper, steps }: Program, kept: number): void {
  const goneBefore = columnGone.slice();
  rowGone.fill(1)[kept] = 0;
  columnGone.fill(1);
  for (const j of matrix.copyRow(kept).indices) columnGone[j] = 0;
  objective.cost.fill(0);
  steps.push({
    primal(x) {
      for (let j = 0; j < x.length; j++) if (columnGone[j] > goneBefore[j]) x[j] = clamp(start[j], lower[j], upper[j]);
    },
  });
}
