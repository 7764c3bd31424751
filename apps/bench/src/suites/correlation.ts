import { seededRandom } from '@alm/core';
import { compile, createModel, solve, type CompiledModel } from '@alm/solver';
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { measure } from '../check/measure.js';
import { verdictOf } from '../check/verdict.js';
import { duration, memory, residual, target, targets, type Cell } from '../output/table.js';
import { deadline, isolated } from '../process/child.js';
import type { Suite } from '../suite.js';
import { timed } from '../timing.js';

/** Symmetric with a unit diagonal and other entries uniform in [−1, 1], so that many eigenvalues are negative. */
function dataOf(order: number): number[][] {
  const [data, random] = [Matrix.eye(order).to2DArray(), seededRandom(order)];
  for (let i = 0; i < order; i++) for (let j = 0; j < i; j++) data[i][j] = data[j][i] = 2 * random() - 1;
  return data;
}

/** Two ways to state min ‖X − G‖² over correlation matrices. */
const FORMS = {
  'entries below the diagonal'(data: number[][]): CompiledModel {
    const model = createModel();
    const below = data.flatMap((row, i) => row.slice(0, i));
    const x = model.variable('x', { size: below.length });
    const entry = (i: number, j: number): ReturnType<typeof x.at> => x.at((i * (i - 1)) / 2 + j);
    model.minimize(model.call('sum', x.minus(below).pow(2)).times(2));
    const matrix = data.map((row, i) => row.map((_, j) => (i === j ? 1 : entry(Math.max(i, j), Math.min(i, j)))));
    model.constrain('cone', model.cone('psd', matrix));
    return model.compile();
  },
  'symmetric matrix': (data: number[][]): CompiledModel =>
    compile(
      {
        parameters: { G: data },
        variables: { X: { size: data.length, symmetric: true } },
        minimize: 'sum((X - G)^2)',
        constraints: { diagonal: 'diag(X) == 1', cone: 'psd(X)' },
      },
      { changeable: [] },
    ),
};

/** The optimal value by Higham's alternating projections with Dykstra's correction, on ml-matrix. */
export function alternatingProjections(data: number[][]): number {
  const shifted = new Matrix(data);
  for (;;) {
    const { eigenvectorMatrix: v, realEigenvalues } = new EigenvalueDecomposition(shifted, { assumeSymmetric: true });
    const nearest = v
      .clone()
      .mulRowVector(realEigenvalues.map((value) => Math.max(0, value)))
      .mmul(v.transpose());
    // The correction leaves only the diagonal of the next matrix to change.
    const misses = nearest.diag().map((entry) => 1 - entry);
    if (misses.every((miss) => Math.abs(miss) <= 1e-6)) return nearest.sub(data).norm('frobenius') ** 2;
    shifted.add(Matrix.diag(misses));
  }
}

const ours = {
  name: 'correlation',
  run({ order, form, timeLimit }: { order: number; form: keyof typeof FORMS; timeLimit: number }) {
    const data = dataOf(order);
    const [problem, compiling] = timed(() => FORMS[form](data));
    const [{ status, x }, solving] = timed(() => solve(problem, { timeLimit }));
    return { status, variables: x.length, measures: measure(problem, x), seconds: compiling + solving };
  },
};

const peer = { name: 'projections', run: (order: number) => timed(() => alternatingProjections(dataOf(order))) };

export const correlation: Suite = {
  name: 'correlation',
  summary: 'The nearest correlation matrix of order 100, beside alternating projections',
  jobs: [ours, peer],
  async run({ sizes = [100], timeLimit }) {
    const [goals, rows]: Cell[][][] = [[], []];
    for (const order of sizes.map((size) => Math.max(2, size))) {
      const known = await isolated(peer, order, deadline(timeLimit));
      const [objective, seconds] = 'output' in known ? known.output : [];
      for (const form of Object.keys(FORMS) as (keyof typeof FORMS)[]) {
        const outcome = await isolated(ours, { order, form, timeLimit }, deadline(timeLimit));
        const run = 'output' in outcome ? outcome.output : undefined;
        const status = 'output' in outcome ? outcome.output.status : `${outcome.failure}: ${outcome.message}`;
        const verdict = verdictOf(status, run?.measures, { objective }, { convex: true });
        const time = duration(run?.seconds);
        goals.push(target(`Order ${order}, ${form}`, time, 'at most', duration(5), verdict === 'solved'));
        const { objective: reached, violation } = run?.measures ?? {};
        rows.push([
          order,
          `ALM, ${form}`,
          run?.variables,
          reached,
          residual(violation),
          time,
          memory(outcome.peakMemory),
          status,
        ]);
      }
      const status = 'failure' in known ? known.message : 'converged';
      rows.push([
        order,
        'Alternating projections',
        undefined,
        objective,
        undefined,
        duration(seconds),
        memory(known.peakMemory),
        status,
      ]);
    }
    const header = ['Order', 'Solver', 'Variables', 'Objective', 'Violation', 'Time', 'Peak memory', 'Status'];
    return {
      tables: [targets(...goals), { name: 'runs', header, rows }],
      notes: [
        "Each is the first solve of a new process, compiling included. ALM must match the projections' objective.",
      ],
    };
  },
};
