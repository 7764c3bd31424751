import type { SparseHessian } from '@alm/core';
import { grown } from '../graph/columns.js';
import { OuterProducts, Stroke } from './outer-products.js';
import type { Point } from './point.js';
import { hessianByColumns, weigh } from './products.js';
import type { Tape } from './tape.js';
import { Term, Terms } from './terms.js';

/** What an edge costs in a Hessian product, in multiplications of an outer product. */
const PRODUCT_COST = 4;

/** The Hessian of the Lagrangian. No place stands twice. */
export function sparseHessian(point: Point): SparseHessian {
  const hessian = hessianByTerms(point) ?? hessianByColumns(point);
  return isQuadraticProgram(point.tape) ? keptHessian(point, hessian) : hessian;
}

function hessianByTerms(point: Point): SparseHessian | undefined {
  const { tape } = point;
  const terms = new Terms(tape);
  const outer = terms.whole.length > 0 ? new OuterProducts(tape, terms.pairs, terms.whole) : undefined;
  if (outer && !outer.plan(PRODUCT_COST * tape.variables * tape.edges)) return undefined;

  const entryStart = tape.arena.ints(tape.variables + 1);
  const columns = findEntries(tape, terms, outer, entryStart);
  const rows = tape.arena.ints(columns.length);
  for (let i = 0; i < tape.variables; i++) for (let q = entryStart[i]; q < entryStart[i + 1]; q++) rows[q] = i;
  const weights = tape.arena.floats(terms.pairs.length / 2);
  return {
    rows,
    columns,
    evaluate(x, sigma, w, values) {
      weigh(point, x, sigma, w);
      values.fill(0, 0, rows.length);
      weights.fill(0);
      terms.evaluate(point, values, weights);
      outer?.gradients.evaluate(point.partial);
      outer?.evaluate(weights, entryStart, columns, values);
    },
  };
}

/** Lays out the entries row by row, aims the terms in two variables at theirs, and returns their columns. */
function findEntries(tape: Tape, terms: Terms, outer: OuterProducts | undefined, entryStart: Int32Array): Int32Array {
  const { arena, variables } = tape;
  const { data, firstOf } = terms;
  // One more than the latest entry in this column.
  const latest = arena.ints(variables);
  let columns = arena.ints(variables + terms.length / Term.Size + (outer ? outer.strokes.length / 2 : 0));
  let count = 0;
  for (let i = 0; i < variables; i++) {
    const first = count;
    if (count + i >= columns.length) columns = grown(columns, 2 * (count + i + 1));
    for (let t = firstOf[i]; t !== 0; t = data[t + Term.Next]) {
      const j = data[t + Term.Other];
      if (latest[j] <= first) {
        columns[count++] = j;
        latest[j] = count;
      }
      data[t + Term.Target] = latest[j] - 1;
    }
    if (outer) {
      const { rowStart, strokes } = outer;
      const touched = outer.gradients.columns;
      for (let s = rowStart[i]; s < rowStart[i + 1] && count - first <= i; s += Stroke.Size) {
        for (let q = strokes[s + Stroke.Begin], end = strokes[s + Stroke.End]; q < end; q++) {
          const j = touched[q];
          if (latest[j] > first) continue;
          columns[count++] = j;
          latest[j] = count;
        }
      }
    }
    entryStart[i + 1] = count;
  }
  return columns.subarray(0, count);
}

function isQuadraticProgram({ degree, objective, size }: Tape): boolean {
  for (let k = objective + 1; k < size; k++) if (degree[k] > 1) return false;
  return degree[objective] <= 2;
}

/** The Hessian of a quadratic program is σ∇²f, and ∇²f changes only with the parameters. */
function keptHessian(point: Point, hessian: SparseHessian): SparseHessian {
  const { rows, columns } = hessian;
  const kept = point.tape.arena.floats(rows.length);
  let revision = -1;
  return {
    rows,
    columns,
    evaluate(x, sigma, w, values) {
      if (revision !== point.revision) hessian.evaluate(x, 1, w, kept);
      revision = point.revision;
      if (sigma === 0) values.fill(0, 0, kept.length);
      else for (let q = 0; q < kept.length; q++) values[q] = sigma * kept[q];
    },
  };
}
