import { NONE } from './matrix.js';
import type { Program } from './program.js';
import { settings } from './settings.js';
import { meetRow } from './step.js';
import { denoised, isReliable, sumOf } from './sums.js';
import { tighten } from './tighten.js';

/** Row i is a·xⱼ + b·xₖ = r. So xⱼ = (r − b·xₖ)/a everywhere, and its bounds become bounds on xₖ. */
export function substituteDoubleton(program: Program, i: number): void {
  const { matrix, objective } = program;
  const e = pivotOf(program, i);
  if (e === NONE) return;
  const row = program.pivotRow(e);
  const { column: j, pivot: a, rowLower: r } = row;
  const k = row.others.indices[0];
  const b = row.others.values[0];
  const cost = objective.cost[j];
  const size = r === 0 ? 0 : program.rowSize[i] + Math.abs(r);
  const low = denoised(r - a * (a > 0 ? row.upper : row.lower), size);
  const high = denoised(r - a * (a > 0 ? row.lower : row.upper), size);
  const inherited = Math.abs(a) * Math.max(finiteSize(row.lower), finiteSize(row.upper));
  const endSize = size + inherited * (program.boundGrowth[j] - 1);
  const stretch = program.stretch[j] * Math.max(Math.abs(a / b), Math.abs(b / a));
  const reliable = isReliable(r, size) && isReliable(low, endSize) && isReliable(high, endSize);
  if (!reliable || !isReliable(cost, objective.costSize[j]) || stretch > settings.stretch) return;

  program.removeRow(i);
  program.columnGone[j] = 1;
  program.stretch[k] = Math.max(program.stretch[k], stretch);
  const entries = matrix.copyColumn(j);
  objective.constant += (cost * r) / a;
  program.addCost(k, -b / a, j);
  mergeColumns(program, j, k, -b / a, r / a, size / Math.abs(a));
  const presses = tighten(program, k, b, low, high, endSize);
  program.steps.push({
    primal: (x, ray) => meetRow(row, x, ray),
    // The merged variable's reduced cost is dₖ − (b/a)·dⱼ, and belongs to the one whose bound it presses on.
    dual({ sigma, lambda, reduced }) {
      if (presses(reduced[k])) {
        reduced[j] = (-a / b) * reduced[k];
        reduced[k] = 0;
      }
      lambda[i] = denoised(reduced[j] - sumOf(sigma * cost, entries, lambda), Math.abs(reduced[j])) / a + 0;
    },
  });
}

const finiteSize = (bound: number): number => (Number.isFinite(bound) ? Math.abs(bound) : 0);

/** The entry whose variable goes: one in which f is linear, and with the shorter column unless that loses digits. */
function pivotOf({ matrix, objective, rowLower }: Program, i: number): number {
  const { column, columnLength, value } = matrix;
  const e = matrix.alongRow(matrix.rowStart[i]);
  const f = matrix.alongRow(e + 1);
  const ratio = rowLower[i] === 0 ? 1 : Math.abs(value[e] / value[f]);
  const first = objective.isLinearIn(column[e]) && ratio * settings.pivotRatio >= 1;
  const second = objective.isLinearIn(column[f]) && ratio <= settings.pivotRatio;
  if (first && second) return columnLength[column[e]] <= columnLength[column[f]] ? e : f;
  return first ? e : second ? f : NONE;
}

/** Puts xⱼ = factor·xₖ + offset into every row. */
function mergeColumns(program: Program, j: number, k: number, factor: number, offset: number, size: number): void {
  const { matrix } = program;
  const { row, value, next } = matrix;
  for (let e = matrix.alongColumn(matrix.first[j]), after; e !== NONE; e = after) {
    after = matrix.alongColumn(next[e]);
    const i = row[e];
    const term = factor * value[e];
    if (size > 0) program.shiftRow(i, offset * value[e], size * Math.abs(value[e]));
    const f = matrix.find(i, k);
    if (f === NONE) {
      value[e] = term;
      matrix.move(e, k);
    } else {
      matrix.remove(e);
      const sum = program.coefficient(value[f] + term, Math.abs(value[f]) + Math.abs(term));
      if (sum === 0) matrix.remove(f);
      else value[f] = sum;
    }
    program.rowChanged(i);
  }
}
