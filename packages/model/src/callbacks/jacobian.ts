import type { SparseJacobian } from '@alm/core';
import type { PartView } from './part.js';

/** One Jacobian from that of the formulas, whose rows are empty where a part's belong, and those of the parts. */
export function stackJacobians(formulas: SparseJacobian, views: readonly PartView[]): SparseJacobian {
  const own = views.map(({ part }) => part.problem.jacobian?.() as SparseJacobian);
  const rowStart = formulas.rowStart.map((end, i, starts) => (i === 0 ? 0 : end - starts[i - 1]));
  views.forEach(({ part }, p) =>
    part.rows.forEach((row, i) => (rowStart[row + 1] = own[p].rowStart[i + 1] - own[p].rowStart[i])),
  );
  for (let i = 1; i < rowStart.length; i++) rowStart[i] += rowStart[i - 1];
  const columns = new Int32Array(rowStart[rowStart.length - 1]);

  /** Enters a Jacobian's pattern, and returns what evaluates it into its places. */
  function place(
    source: SparseJacobian,
    rowOf: (i: number) => number,
    columnOf: (j: number) => number,
  ): SparseJacobian['evaluate'] {
    const slots = new Int32Array(source.columns.length);
    const entries = new Float64Array(slots.length);
    for (let i = 0; i + 1 < source.rowStart.length; i++) {
      for (let k = source.rowStart[i], slot = rowStart[rowOf(i)]; k < source.rowStart[i + 1]; k++, slot++) {
        slots[k] = slot;
        columns[slot] = columnOf(source.columns[k]);
      }
    }
    return (x, gradient, values) => {
      source.evaluate(x, gradient, entries);
      for (let k = 0; k < slots.length; k++) values[slots[k]] = entries[k];
    };
  }

  const same = (index: number): number => index;
  const evaluateFormulas = place(formulas, same, same);
  const evaluateParts = views.map(({ part }, p) =>
    place(
      own[p],
      (i) => part.rows[i],
      (j) => part.columns[j],
    ),
  );
  return {
    rowStart,
    columns,
    evaluate(x, gradient, values) {
      evaluateFormulas(x, gradient, values);
      views.forEach((view, p) => {
        evaluateParts[p](view.point(x), view.slope, values);
        view.addSlope(gradient);
      });
    },
  };
}
