import { same, zeros } from '@alm/core';
import { quasiDefiniteSolver, symmetricSolver, type SymmetricPattern, type SymmetricSolver } from '@alm/linalg';
import type { Program } from './program.js';
import { settings } from './settings.js';

const { regularisation: SHIFT, cost: COST } = settings;

/** An ordered pattern, as it is kept for the next warm solve. */
interface Ordered {
  readonly n: number;
  readonly pattern: SymmetricPattern;
  readonly solver: ReturnType<typeof quasiDefiniteSolver>;
}

/**
 * Newton's equations K·(dx, dy) = r, with K = [P + D, Aᵀ; A, −E] and diagonal D and E. What is factorised is K with a
 * shift on both diagonals, which makes any order of pivots possible. So the ordering can leave dense columns to the end.
 */
export class System {
  readonly n: number;
  /** K's entries. The diagonal comes first. */
  readonly values: Float64Array;
  /** What the factors have more on the diagonal, in size. */
  readonly shift: Float64Array;
  /** What a solve costs, as a share of a factorisation and two solves. */
  readonly solveCost: number;
  private readonly ordered: Ordered;
  private pivoting: SymmetricSolver | undefined = undefined;

  constructor(
    private readonly program: Program,
    private readonly kept?: Map<unknown, unknown>,
  ) {
    const { n, a, offDiagonal } = program;
    const pattern = patternOf(program);
    this.n = n;
    this.values = zeros(pattern.rows.length);
    this.values.set(offDiagonal.values, pattern.size);
    this.values.set(a.values, pattern.size + offDiagonal.values.length);
    this.shift = zeros(pattern.size);

    const earlier = kept?.get(System) as Ordered | undefined;
    kept?.delete(System);
    const fits =
      earlier?.n === n && same(earlier.pattern.rows, pattern.rows) && same(earlier.pattern.columns, pattern.columns);
    if (!fits) earlier?.solver.dispose();
    this.ordered = fits
      ? earlier
      : { n, pattern, solver: quasiDefiniteSolver(pattern, program.at.length > 0 ? COST.steps : 1) };
    const { entries, flops } = this.ordered.solver;
    const solve = COST.perEntry * entries + COST.perRow * pattern.size;
    this.solveCost = solve / (flops + 2 * solve);
  }

  get pivots(): boolean {
    return this.pivoting !== undefined;
  }

  /** From now on the pivots are chosen by their size, which is slower and allows far smaller shifts. */
  startPivoting(): void {
    this.pivoting ??= symmetricSolver(this.ordered.pattern);
  }

  /** Returns whether the factors are finite. */
  factor(primalShift: number, dualShift: number): boolean {
    const { shift, n, values, pivoting } = this;
    if (pivoting) shift.fill(dualShift, n);
    else this.shiftRows(primalShift, dualShift);
    shift.fill(primalShift, 0, n);
    // This also gives `multiply` the values.
    const threshold = SHIFT.cancelled * Math.min(primalShift, dualShift);
    const replaced = this.ordered.solver.factor(values, { shift, threshold, replacement: SHIFT.replacement });
    if (!pivoting) return replaced >= 0;
    return (
      pivoting.factor(values.map((value, i) => value + (i < n ? shift[i] : i < shift.length ? -shift[i] : 0))) >= 0
    );
  }

  /** A row's pivot is a sum of terms aᵢⱼ²/Kⱼⱼ that cancel later, so its shift has to grow with them. */
  private shiftRows(primalShift: number, dualShift: number): void {
    const { shift, n, values } = this;
    const { start, index, values: entries } = this.program.a;
    const { relative } = SHIFT;
    for (let j = 0; j < n; j++) shift[j] = relative / (values[j] + primalShift);
    for (let i = n, k = 0; i < shift.length; i++) {
      let sum = dualShift;
      for (const end = start[i - n + 1]; k < end; k++) sum += entries[k] * entries[k] * shift[index[k]];
      shift[i] = sum;
    }
  }

  solve(rhs: Float64Array, out: Float64Array): void {
    if (this.pivoting) this.pivoting.solve(rhs, out, Infinity);
    else this.ordered.solver.solve(rhs, out);
  }

  /** out ← Kv, without the shifts. */
  multiply(v: Float64Array, out: Float64Array): void {
    this.ordered.solver.multiply(v, out);
  }

  dispose(): void {
    if (this.kept) this.kept.set(System, this.ordered);
    else this.ordered.solver.dispose();
    this.pivoting?.dispose();
  }
}

function patternOf({ n, m, a, offDiagonal }: Program): SymmetricPattern {
  const size = n + m;
  const first = size + offDiagonal.values.length;
  const rows = new Int32Array(first + a.index.length);
  const columns = new Int32Array(rows.length);
  numberRows(rows, size, a.start, n, first);
  columns.set(rows.subarray(0, size));
  rows.set(offDiagonal.rows, size);
  columns.set(offDiagonal.columns, size);
  columns.set(a.index, first);
  return { size, rows, columns, signs: new Int8Array(size).fill(1).fill(-1, n) };
}

/** Writes the rows of the diagonal, and from `first` on those of A, which stands below the n rows of x. */
function numberRows(rows: Int32Array, size: number, start: Int32Array, n: number, first: number): void {
  for (let i = 0, k = 0; i < size; i++) {
    rows[i] = i;
    for (const end = i < n ? 0 : start[i - n + 1]; k < end; k++) rows[first + k] = i;
  }
}
