import { eachSide } from './by-multipliers.js';
import { eachBounded, eachEntry, type LinearProblem } from './linear.js';
import { packedProduct, StandardProgram, type Restatement } from './standard.js';
import { triangle } from './stored-rows.js';

/** The problem itself in standard form, if every entry of its matrices is a variable of its own, as in psd(X). */
export function byVariables(linear: LinearProblem): Restatement | undefined {
  const { problem, matrices, blocks } = linear;
  const { a, b, q } = matrices;
  const inMatrix = matrixVariables(linear);
  if (!inMatrix) return undefined;
  const sense = problem.maximize ? -1 : 1;
  const lowerOf = (j: number): number => problem.lower?.[j] ?? -Infinity;
  const upperOf = (j: number): number => problem.upper?.[j] ?? Infinity;
  const used = Uint8Array.from(q, (cost, j) => +(cost !== 0 || lowerOf(j) > -Infinity || upperOf(j) < Infinity));
  eachBounded(blocks, (row) => a.columns.subarray(a.rowStart[row], a.rowStart[row + 1]).forEach((j) => (used[j] = 1)));

  // xⱼ = origin + slope·X[entry], less the next entry if xⱼ is free.
  const standard = new StandardProgram();
  const [origin, slope] = [new Float64Array(q.length), new Float64Array(q.length)];
  const entryOf = new Int32Array(q.length).fill(-1);
  const free = new Uint8Array(q.length);
  const corners = blocks.map((block) => {
    if (!block.matrix) return -1;
    const { order, sign } = block.matrix;
    const corner = standard.addMatrix(order);
    eachEntry(block, (row, i, k) => {
      const [j, value] = [a.columns[a.rowStart[row]], a.values[a.rowStart[row]]];
      origin[j] = -b[row] / value;
      slope[j] = sign / value;
      if (used[j] || i === k) entryOf[j] = standard.addEntry(corner + i, corner + k, sense * q[j] * slope[j]);
    });
    return corner;
  });
  for (let j = 0; j < q.length; j++) {
    if (inMatrix[j]) continue;
    origin[j] = [lowerOf(j), upperOf(j), 0].find(Number.isFinite) ?? 0;
    slope[j] = lowerOf(j) === -Infinity && upperOf(j) < Infinity ? -1 : 1;
    entryOf[j] = standard.addScalar(sense * q[j] * slope[j]);
    free[j] = +(lowerOf(j) === -Infinity && upperOf(j) === Infinity);
    if (free[j]) standard.addScalar(-sense * q[j]);
  }

  /** The problem's row for each constraint, or −1 for a bound. */
  const sources: number[] = [];
  function constrain(
    row: number,
    columns: Iterable<number>,
    values: ArrayLike<number>,
    low: number,
    high: number,
  ): void {
    const add = (bound: number, sign: number): void => {
      const constraint = sources.push(row) - 1;
      let k = 0;
      for (const j of columns) {
        const value = values[k++];
        bound -= value * origin[j];
        standard.addCoefficient(constraint, entryOf[j], value * slope[j]);
        if (free[j]) standard.addCoefficient(constraint, entryOf[j] + 1, -value);
      }
      standard.targets.push(bound);
      if (sign) standard.addCoefficient(constraint, standard.addScalar(0), -sign);
    };
    if (low === high) add(low, 0);
    else eachSide(low, high, add);
  }
  eachBounded(blocks, (row, lower, upper) => {
    const [from, to] = [a.rowStart[row], a.rowStart[row + 1]];
    constrain(row, a.columns.subarray(from, to), a.values.subarray(from, to), lower - b[row], upper - b[row]);
  });
  for (let j = 0; j < q.length; j++) {
    if (inMatrix[j] && used[j]) constrain(-1, [j], [1], lowerOf(j), upperOf(j));
    else if (lowerOf(j) > -Infinity) constrain(-1, [j], [1], -Infinity, upperOf(j));
  }

  const variableAt = (row: number): number => a.columns[a.rowStart[row]];
  return {
    standard,
    dual: false,
    constant: sense * q.reduce((sum, cost, j) => sum + cost * origin[j], matrices.constant),
    corners,
    point({ factor, entries }) {
      const x = origin.map((value, j) =>
        inMatrix[j] ? value : value + slope[j] * entries[entryOf[j]] - (free[j] && entries[entryOf[j] + 1]),
      );
      blocks.forEach((block, k) =>
        eachEntry(block, (row, i, j) => {
          x[variableAt(row)] += slope[variableAt(row)] * packedProduct(factor, corners[k] + i, corners[k] + j);
        }),
      );
      return x;
    },
    multipliers({ multipliers, slack }) {
      const out = new Float64Array(b.length);
      sources.forEach((row, k) => row >= 0 && (out[row] += multipliers[k]));
      for (const block of blocks) {
        const sign = block.matrix?.sign ?? 0;
        eachEntry(
          block,
          (row) => entryOf[variableAt(row)] >= 0 && (out[row] = -sign * slack[entryOf[variableAt(row)]]),
        );
      }
      return out;
    },
  };
}

/** Marks the variables that are the entries of the matrices, if each entry is one and no two share it. */
function matrixVariables({ matrices: { a, q }, blocks }: LinearProblem): Uint8Array | undefined {
  const inMatrix = new Uint8Array(q.length);
  for (const { start, end, matrix } of blocks) {
    if (!matrix) continue;
    if (end - start !== triangle(matrix.order)) return undefined;
    for (let row = start; row < end; row++) {
      const k = a.rowStart[row];
      if (a.rowStart[row + 1] !== k + 1 || a.values[k] === 0 || inMatrix[a.columns[k]]++) return undefined;
    }
  }
  return inMatrix;
}
