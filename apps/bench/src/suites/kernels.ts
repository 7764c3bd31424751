import { spawnSync } from 'node:child_process';
import { seededRandom } from '@alm/core';
import { cholesky, multiply, rankUpdate, solveTriangular, symmetricEigen, symmetricSolver } from '@alm/linalg';
import { CholeskyDecomposition, EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { home, installedVersion } from '../home.js';
import { duration, ratio, residual, rough, target, targets, type Cell, type Table } from '../output/table.js';
import { KKT_SYSTEMS } from '../problems/kkt.js';
import { oneThread } from '../process/command.js';
import { choose, type Settings, type Suite } from '../suite.js';
import { race } from '../timing.js';

/** The order at which the targets hold. Above it ml-matrix takes seconds a call. */
const TARGET_ORDER = 200;

interface Kernel {
  readonly name: string;
  /** Operations, in units of n³. */
  readonly work?: number;
  /** The speed-up over ml-matrix to reach. */
  readonly goal?: number;
  readonly calls: [ours: () => unknown, mlMatrix?: () => unknown];
}

function kernelsOf(n: number): Kernel[] {
  const random = seededRandom(n);
  const [a, b] = [0, 1].map(() => Float64Array.from({ length: n * n }, () => random() - 0.5));
  const [s, out, values] = [n * n, n * n, n].map((length) => new Float64Array(length));
  rankUpdate(n, n, 1, a, 0, s);
  for (let i = 0; i < n; i++) s[i + i * n] += 1;
  const l = s.slice();
  cholesky(n, l);
  const [A, B, S] = [a, b, s].map((entries) => Matrix.from1DArray(n, n, entries));
  const fresh = (entries: Float64Array): Float64Array => (out.set(entries), out);
  return [
    { name: 'multiply', work: 2, goal: 15, calls: [() => multiply(n, n, n, a, b, out), () => A.mmul(B)] },
    { name: 'rank update', work: 1, calls: [() => rankUpdate(n, n, 1, a, 0, out), () => A.mmul(A.transpose())] },
    {
      name: 'Cholesky',
      work: 1 / 3,
      goal: 15,
      calls: [() => cholesky(n, fresh(s)), () => new CholeskyDecomposition(S)],
    },
    { name: 'triangular solve', work: 1, calls: [() => solveTriangular(n, n, l, fresh(b))] },
    { name: 'eigenvalues', calls: [() => symmetricEigen(n, s, values)] },
    {
      name: 'eigenvectors',
      goal: 5,
      calls: [() => symmetricEigen(n, s, values, out), () => new EigenvalueDecomposition(S, { assumeSymmetric: true })],
    },
  ];
}

/** NumPy's seconds by kernel and order, from the first interpreter that has it. */
function numpyTimes(orders: readonly number[]): { library: string } & Partial<Record<`${string} ${number}`, number>> {
  for (const python of process.env.PYTHON ? [process.env.PYTHON] : ['/usr/bin/python3', 'python3']) {
    const args = [home('native', 'openblas.py'), ...orders.map(String)];
    const { status, stdout } = spawnSync(python, args, { env: oneThread(), encoding: 'utf8', timeout: 600_000 });
    if (status === 0) return JSON.parse(stdout);
  }
  return { library: 'NumPy (not installed)' };
}

function dense({ sizes = [3, 10, 50, TARGET_ORDER, 500], repeatFor }: Settings): Table[] {
  const native = numpyTimes(sizes);
  const [goals, rows]: Cell[][][] = [[], []];
  for (const n of sizes) {
    for (const { name, work = NaN, goal, calls } of kernelsOf(n)) {
      const [call, peer] = calls;
      const [ours, theirs] = race(peer && n <= TARGET_ORDER ? [call, peer] : [call], repeatFor / 3);
      const speedUp = ratio(theirs / ours);
      rows.push([
        name,
        n,
        duration(ours),
        rough((work * n ** 3) / ours / 1e9),
        duration(theirs),
        speedUp,
        duration(native[`${name} ${n}`]),
      ]);
      if (goal && n === TARGET_ORDER)
        goals.push(target(`Speed over ml-matrix's: ${name} ${n}`, speedUp, 'at least', ratio(goal)));
    }
  }
  const header = ['Kernel', 'Order', '@alm/linalg', 'GFLOP/s', 'ml-matrix', 'Speed-up', native.library];
  return [...(goals.length > 0 ? [targets(...goals)] : []), { name: 'dense', header, rows }];
}

function sparse({ prefixes, repeatFor }: Settings): Table[] {
  const systems = Object.entries(KKT_SYSTEMS).filter(([name]) => prefixes.some((prefix) => name.startsWith(prefix)));
  const rows = systems.map(([name, make]): Cell[] => {
    const system = make();
    const solver = symmetricSolver(system);
    const b = Float64Array.from({ length: system.size }, (_, i) => Math.sin(i));
    const x = new Float64Array(system.size);
    const times = [
      () => symmetricSolver(system).dispose(),
      () => solver.factor(system.values),
      () => solver.solve(b, x, Infinity),
      () => solver.solve(b, x, 1e-10),
    ].map((action) => race([action], repeatFor / 4)[0]);
    const work = [solver.flops / 1e6, solver.flops / times[1] / 1e9].map(rough);
    const error = residual(solver.solve(b, x));
    solver.dispose();
    return [name, ...times.map(duration), ...work, error];
  });
  return [
    { name: 'sparse', header: ['System', 'Analyse', 'Factor', 'Solve', 'Refined', 'MFLOP', 'GFLOP/s', 'Error'], rows },
  ];
}

const PARTS = [
  { name: 'dense', run: dense },
  { name: 'sparse', run: sparse },
];

export const kernels: Suite = {
  name: 'kernels',
  summary: "Dense kernels beside ml-matrix and NumPy's BLAS, and the sparse solver on KKT matrices",
  run: async (settings) => ({
    tables: choose('part', PARTS, settings.only).flatMap((part) => part.run(settings)),
    notes: [`ml-matrix ${installedVersion('ml-matrix')}. Times are medians; NumPy's are its best, on one thread.`],
  }),
};
