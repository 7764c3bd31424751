import { loadOptional } from '../home.js';
import { timed } from '../timing.js';
import { fromPackage, repeat, type Answer, type Claim, type Task } from './contender.js';
import { matrixForm, programDegree } from './matrix-form.js';

/** The part of the package highs that is used here. */
interface Highs {
  createModel(data: object): {
    readonly options: { set(options: object): void };
    run(): { modelStatus: number };
    getSolution(): { colValue: Float64Array; rowDual: Float64Array };
    dispose(): void;
  };
}

const STATUSES = new Map([
  [7, 'optimal'],
  [8, 'infeasible'],
  [10, 'unbounded'],
  [13, 'time-limit'],
]);

async function run({ path, timeLimit, repeatFor }: Task): Promise<Answer> {
  const highs = await (loadOptional('highs') as () => Promise<Highs>)();
  const { p, q, a, variables, rows } = matrixForm(path);
  const size = { numCols: q.length, numRows: rows.length };
  const entries = p.flatMap((column) => [...column].sort(([i], [j]) => i - j));
  let count = 0;
  const hessian = {
    format: 'triangular',
    dimension: q.length,
    starts: Int32Array.from([0, ...p.map((column) => (count += column.size))]),
    indices: Int32Array.from(entries, ([i]) => i),
    values: Float64Array.from(entries, ([, value]) => value),
  };
  const data = {
    ...size,
    colCost: Float64Array.from(q),
    colLower: Float64Array.from(variables, ({ lower }) => lower),
    colUpper: Float64Array.from(variables, ({ upper }) => upper),
    rowLower: Float64Array.from(rows, ({ lower }) => lower),
    rowUpper: Float64Array.from(rows, ({ upper }) => upper),
    matrix: { format: 'csr', ...size, starts: a.rowStart, indices: a.columns, values: a.values },
    hessian: count > 0 ? hessian : undefined,
  };
  const solve = (): Claim => {
    const model = highs.createModel(data);
    try {
      model.options.set({ output_flag: false, time_limit: timeLimit });
      const status = STATUSES.get(model.run().modelStatus) ?? 'failed';
      const { colValue, rowDual } = model.getSolution();
      return { status, x: colValue, multipliers: rowDual.map((dual) => -dual) };
    } finally {
      model.dispose();
    }
  };
  return repeat(repeatFor, async () => timed(solve));
}

export const highs = fromPackage('highs', 'highs', run, (problem) => programDegree(problem) !== undefined);
