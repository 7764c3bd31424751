// Reductions that one row shows: it is empty, redundant, forcing, beyond reach, a bound, or a doubleton equation.
import { activityOf } from './activity.js';
import { substituteDoubleton } from './doubleton.js';
import type { Program } from './program.js';
import { settings } from './settings.js';
import { denoised, isReliable } from './sums.js';
import { tighten } from './tighten.js';

export function reduceRow(program: Program, i: number): void {
  if (program.rowGone[i]) return;
  const { matrix, rowLower, rowUpper } = program;
  const { least, most, leastSize, mostSize } = activityOf(program, i);
  const roomAbove = denoised(rowUpper[i] - least, leastSize);
  const roomBelow = denoised(most - rowLower[i], mostSize);
  if (roomAbove < 0) return missed(program, i, -roomAbove / (leastSize + Math.abs(rowUpper[i])));
  if (roomBelow < 0) return missed(program, i, -roomBelow / (mostSize + Math.abs(rowLower[i])));
  const lowerHolds = rowLower[i] === -Infinity || denoised(least - rowLower[i], leastSize) >= 0;
  const upperHolds = rowUpper[i] === Infinity || denoised(rowUpper[i] - most, mostSize) >= 0;
  if (lowerHolds && upperHolds) return program.removeRow(i);
  if (roomAbove === 0) return force(program, i, 1);
  if (roomBelow === 0) return force(program, i, -1);
  if (matrix.rowLength[i] === 1) return makeBound(program, i);
  if (lowerHolds) rowLower[i] = -Infinity;
  if (upperHolds) rowUpper[i] = Infinity;
  if (matrix.rowLength[i] === 2 && rowLower[i] === rowUpper[i]) substituteDoubleton(program, i);
}

function missed(program: Program, i: number, share: number): void {
  if (share > settings.clearMiss * program.tolerance) program.violatedRow = i;
  else program.doubtful = true;
}

/**
 * The row meets its upper bound (`side` 1) or its lower one (−1) only with every variable at a bound. Its multiplier is
 * the least that presses them all onto those bounds.
 */
function force(program: Program, i: number, side: number): void {
  const { indices, values } = program.matrix.copyRow(i);
  program.removeRow(i);
  program.steps.push({
    dual({ lambda, reduced }) {
      let most = 0;
      for (let k = 0; k < indices.length; k++) most = Math.max(most, (-side * reduced[indices[k]]) / values[k]);
      if (most === 0) return;
      lambda[i] = side * most;
      for (let k = 0; k < indices.length; k++) {
        const j = indices[k];
        reduced[j] = denoised(reduced[j] + values[k] * lambda[i], Math.abs(reduced[j]));
      }
    },
  });
  for (let k = 0; k < indices.length; k++) {
    program.fix(indices[k], (side * values[k] > 0 ? program.lower : program.upper)[indices[k]]);
  }
}

/** A row with one entry becomes bounds, and takes over their multiplier. */
function makeBound(program: Program, i: number): void {
  const { matrix, rowLower, rowUpper, rowSize } = program;
  if (!isReliable(rowLower[i], rowSize[i]) || !isReliable(rowUpper[i], rowSize[i])) return;
  const e = matrix.alongRow(matrix.rowStart[i]);
  const j = matrix.column[e];
  const a = matrix.value[e];
  program.removeRow(i);
  const presses = tighten(program, j, a, rowLower[i], rowUpper[i], rowSize[i]);
  program.steps.push({
    dual({ lambda, reduced }) {
      if (!presses(reduced[j])) return;
      lambda[i] = -reduced[j] / a;
      reduced[j] = 0;
    },
  });
  if (program.lower[j] === program.upper[j]) program.fix(j);
}
