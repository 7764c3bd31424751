import type { SparseJacobian } from '@alm/core';
import { Gradients } from './gradients.js';
import type { Point } from './point.js';

/** The Jacobian, with the columns of each row in rising order. */
export function sparseJacobian(point: Point): SparseJacobian {
  const { tape } = point;
  const { objective, size } = tape;
  const m = size - objective - 1;
  const rowStart = tape.arena.ints(m + 1);
  if (m === 0) return { rowStart, columns: tape.arena.ints(0), evaluate: (x, out) => objectiveGradient(point, x, out) };

  const gradients = new Gradients(tape);
  for (let k = objective + 1; k < size; k++) gradients.choose(k);
  if (!gradients.plan(m * tape.edges)) return jacobianByRows(point);
  // The rows are the last slots, so their gradients are the last entries.
  const first = gradients.begin[objective + 1];
  for (let i = 1; i <= m; i++) rowStart[i] = gradients.end[objective + i] - first;
  const entries = gradients.values.subarray(first, gradients.count);
  return {
    rowStart,
    columns: gradients.columns.subarray(first, gradients.count),
    evaluate(x, gradient, values) {
      objectiveGradient(point, x, gradient);
      gradients.evaluate(point.partial);
      values.set(entries);
    },
  };
}

function objectiveGradient(point: Point, x: Float64Array, out: Float64Array): void {
  point.differentiate(x);
  point.seed(1);
  point.pullBack(point.tape.objective, 1);
  point.readGradient(out);
}

/** One reverse sweep for each row. That is the cheaper way when a few rows share the steps of a long recurrence. */
function jacobianByRows(point: Point): SparseJacobian {
  const { variables, objective, size, start, source, active } = point.tape;
  const m = size - objective - 1;
  const rowStart = new Int32Array(m + 1);
  const found: number[] = [];
  const reached = new Int32Array(size);
  for (let i = 1; i <= m; i++) {
    reached[objective + i] = i;
    for (let k = objective + i; k > variables; k--) {
      if (reached[k] === i && active[k] === 1) for (let e = start[k]; e < start[k + 1]; e++) reached[source[e]] = i;
    }
    for (let j = 0; j < variables; j++) if (reached[j] === i) found.push(j);
    rowStart[i] = found.length;
  }
  const columns = Int32Array.from(found);
  return {
    rowStart,
    columns,
    evaluate(x, gradient, values) {
      objectiveGradient(point, x, gradient);
      for (let i = 0; i < m; i++) {
        point.seed(0);
        point.adjoint[objective + 1 + i] = 1;
        point.pullBack(objective + 1 + i, 1);
        for (let q = rowStart[i]; q < rowStart[i + 1]; q++) values[q] = point.adjoint[columns[q]];
      }
    },
  };
}
