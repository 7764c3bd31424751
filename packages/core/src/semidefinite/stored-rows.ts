// A large matrix inequality is stored by the rows that have data. Its k(k + 1)/2 dense rows are made when first needed.
import type { Block, Problem, ProblemMatrices } from '../contracts/problem.js';
import type { MatrixPattern } from '../contracts/semidefinite.js';
import { once } from '../derivatives/complete.js';
import { AlmError } from '../errors.js';
import { rowCount } from '../form/layout.js';
import { fromMatrices, type MatrixFunctions } from '../matrices/from-matrices.js';
import { largestDenseOrder, mostDenseRows } from './tuning.js';

type Patterns = readonly (MatrixPattern | undefined)[];

/** The rows of a block: those of a symmetric matrix of this order, or else so many. */
interface Span {
  readonly size: number;
  readonly matrix: boolean;
}

export const triangle = (order: number): number => (order * (order + 1)) / 2;

/** Where entry (i, j) or (j, i) stands in a lower triangle that is stored column by column. */
export function packedIndex(order: number, i: number, j: number): number {
  const column = Math.min(i, j);
  return column * order - triangle(column) + Math.max(i, j);
}

const isLarge = ({ size, matrix }: Span): boolean => matrix && size > largestDenseOrder;
const denseRows = ({ size, matrix }: Span): number => (matrix ? triangle(size) : size);

/** How many rows a block stores whatever its data are. */
export const storedRows = (span: Span): number => (isLarge(span) ? span.size : denseRows(span));

/** Renumbers `rows` in place, from the dense rows to the stored ones. Negative numbers stay. */
export function storeRows(spans: readonly Span[], rows: number[]): { patterns: Patterns; counts: number[] } {
  if (!spans.some(isLarge)) return { patterns: [], counts: spans.map(denseRows) };
  const wanted = rows.filter((row) => row >= 0);
  let first = 0;
  for (const span of spans) {
    for (let i = 0, count = storedRows(span); i < count; i++)
      wanted.push(first + (isLarge(span) ? packedIndex(span.size, i, i) : i));
    first += denseRows(span);
  }
  const kept = Float64Array.from(wanted)
    .sort()
    .filter((row, k, all) => row !== all[k - 1]);
  for (let k = 0; k < rows.length; k++) if (rows[k] >= 0) rows[k] = countBelow(kept, rows[k]);

  const counts: number[] = [];
  first = 0;
  const patterns = spans.map((span) => {
    const begin = first;
    const own = kept.subarray(countBelow(kept, begin), countBelow(kept, (first += denseRows(span))));
    counts.push(own.length);
    return isLarge(span) ? patternAt(span.size, own, begin) : undefined;
  });
  return { patterns, counts };
}

function countBelow(sorted: Float64Array, value: number): number {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The pattern with these places, in rising order, of a packed matrix that begins at `first`. */
function patternAt(order: number, places: Float64Array, first: number): MatrixPattern {
  const [rows, columns] = [new Int32Array(places.length), new Int32Array(places.length)];
  for (let k = 0, j = 0, diagonal = first; k < places.length; k++) {
    while (places[k] >= diagonal + order - j) diagonal += order - j++;
    rows[k] = j + places[k] - diagonal;
    columns[k] = j;
  }
  return { order, rows, columns };
}

/** The functions of the problem with these blocks, of which `matrices` holds the stored rows. */
export function fromStoredRows(
  matrices: ProblemMatrices,
  blocks: readonly Block[],
  patterns: Patterns,
): MatrixFunctions & Pick<Problem, 'sparse' | 'requireDense'> {
  if (!patterns.some(Boolean)) return fromMatrices(matrices);
  const count = blocks.reduce((sum, block) => sum + rowCount(block), 0);
  function requireDense(): void {
    if (count <= mostDenseRows) return;
    const { name, shape } = blocks.reduce((a, b) => (rowCount(b) > rowCount(a) ? b : a));
    const reason = `this needs every entry of a matrix of order ${shape[0]}, and at most ${mostDenseRows} rows can be stored. Only the inner solver low-rank and the rewrite chordal do without them`;
    throw new AlmError('limit-exceeded', reason, { path: `constraints.${name}` });
  }
  const dense = once(() => {
    requireDense();
    return fromMatrices(spread(matrices, blocks, patterns, count));
  });
  const evaluate: Problem['evaluate'] = (x, rows) => dense().evaluate(x, rows);
  return {
    evaluate,
    gradient: (x, sigma, w, out) => dense().gradient(x, sigma, w, out),
    jacobian: () => dense().jacobian(),
    hessian: () => dense().hessian(),
    hessianProduct: (x, sigma, w, v, out) => dense().hessianProduct(x, sigma, w, v, out),
    degree: () => dense().degree(),
    enclose: (arithmetic, x) => dense().enclose(arithmetic, x),
    matrices: () => dense().matrices(),
    sparse: () => ({ evaluate, matrices, patterns }),
    requireDense,
  };
}

/** The same matrices with all `count` rows. */
function spread(stored: ProblemMatrices, blocks: readonly Block[], patterns: Patterns, count: number): ProblemMatrices {
  const rowStart = new Int32Array(count + 1);
  const b = new Float64Array(count);
  let [first, from, filled] = [0, 0, 0];
  blocks.forEach((block, k) => {
    const pattern = patterns[k];
    for (let e = 0, own = pattern?.rows.length ?? rowCount(block); e < own; e++, from++) {
      const row = first + (pattern ? packedIndex(pattern.order, pattern.rows[e], pattern.columns[e]) : e);
      rowStart.fill(stored.a.rowStart[from], filled, (filled = row + 1));
      b[row] = stored.b[from];
    }
    first += rowCount(block);
  });
  rowStart.fill(stored.a.rowStart[from], filled);
  return { ...stored, a: { ...stored.a, rowStart }, b };
}
