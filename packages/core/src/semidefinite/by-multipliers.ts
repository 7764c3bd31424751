import { eachBounded, eachEntry, type LinearProblem } from './linear.js';
import { packedProduct, StandardProgram, type Restatement } from './standard.js';

/** The dual of a problem. X holds the multipliers, and each variable gives the constraint that its slope vanish. */
export function byMultipliers({ problem, matrices, blocks }: LinearProblem): Restatement {
  const { a, b, q } = matrices;
  const sense = problem.maximize ? -1 : 1;
  const standard = new StandardProgram();
  for (const cost of q) standard.targets.push(sense * cost);
  const addRow = (entry: number, row: number, sign: number): void => {
    for (let k = a.rowStart[row]; k < a.rowStart[row + 1]; k++)
      standard.addCoefficient(a.columns[k], entry, sign * a.values[k]);
  };

  const corners = blocks.map((block) => {
    if (!block.matrix) return -1;
    const { order, sign } = block.matrix;
    const corner = standard.addMatrix(order);
    eachEntry(block, (row, i, j) => {
      if (i === j || b[row] !== 0 || a.rowStart[row] < a.rowStart[row + 1])
        addRow(standard.addEntry(corner + i, corner + j, sign * b[row]), row, sign);
    });
    return corner;
  });
  const sides: { row: number; entry: number; sign: number }[] = [];
  eachBounded(blocks, (row, lower, upper) =>
    eachSide(lower, upper, (bound, sign) => {
      const entry = standard.addScalar(sign * (b[row] - bound));
      addRow(entry, row, sign);
      sides.push({ row, entry, sign });
    }),
  );
  for (let j = 0; j < q.length; j++) {
    eachSide(problem.lower?.[j], problem.upper?.[j], (bound, sign) =>
      standard.addCoefficient(j, standard.addScalar(-sign * bound), sign),
    );
  }

  return {
    standard,
    dual: true,
    constant: sense * matrices.constant,
    corners,
    point: ({ multipliers }) => multipliers,
    multipliers({ factor, entries }) {
      const out = new Float64Array(b.length);
      blocks.forEach((block, k) => {
        const sign = block.matrix?.sign ?? 0;
        eachEntry(block, (row, i, j) => (out[row] = -sign * packedProduct(factor, corners[k] + i, corners[k] + j)));
      });
      for (const { row, entry, sign } of sides) out[row] -= sign * entries[entry];
      return out;
    },
  };
}

/** Visits the finite bounds. `sign`·(value − bound) must be at least 0. */
export function eachSide(lower = -Infinity, upper = Infinity, visit: (bound: number, sign: number) => void): void {
  if (lower > -Infinity) visit(lower, 1);
  if (upper < Infinity) visit(upper, -1);
}
