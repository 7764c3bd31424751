import { addScaled, same, zeros } from '@alm/core';
import { quasiDefiniteSolver, symmetricSolver, type SymmetricPattern, type SymmetricSolver } from '@alm/linalg';
import type { Program } from './program.js';
import { settings } from './settings.js';

/** An ordered pattern, as it is kept for the next warm solve. */
interface Ordered {
  readonly n: number;
  readonly pattern: SymmetricPattern;
  readonly solver: ReturnType<typeof quasiDefiniteSolver>;
}

/**
 * Newton's equations K·(dx, dy) = r, with K = [P + D, Aᵀ; A, −E] and diagonal D and E. What is factorised is K with a
 * little more on both diagonals, which makes any order of pivots possible. Refinement takes that out when it matters.
 */
export class System {
  /** K's entries. The diagonal comes first. */
  readonly values: Float64Array;
  /** What a solve costs, as a share of a factorisation. */
  readonly solveCost: number;
  /** After `refine`: the errors that the shifts of x and of y had caused, and those that rounding had. */
  primalShiftError = 0;
  dualShiftError = 0;
  roundingError = 0;
  private readonly n: number;
  private readonly pattern: SymmetricPattern;
  private readonly solver: ReturnType<typeof quasiDefiniteSolver>;
  private pivoting: SymmetricSolver | undefined = undefined;
  private readonly shift: Float64Array;
  private readonly residual: Float64Array;
  /** The corrections of a refinement, and their images under K, in turns. */
  private readonly basis: Float64Array[] = [];

  constructor(
    private readonly program: Program,
    private readonly kept?: Map<unknown, unknown>,
  ) {
    const { n, m, a, offDiagonal } = program;
    const size = n + m;
    const first = size + offDiagonal.values.length;
    const rows = new Int32Array(first + a.index.length);
    const columns = new Int32Array(rows.length);
    this.values = zeros(rows.length);
    for (let i = 0; i < size; i++) rows[i] = columns[i] = i;
    rows.set(offDiagonal.rows, size);
    columns.set(offDiagonal.columns, size);
    this.values.set(offDiagonal.values, size);
    for (let i = 0, k = 0; i < m; i++) for (const end = a.start[i + 1]; k < end; k++) rows[first + k] = n + i;
    columns.set(a.index, first);
    this.values.set(a.values, first);
    this.n = n;
    this.pattern = { size, rows, columns, signs: new Int8Array(size).fill(1).fill(-1, n) };
    const earlier = kept?.get(System) as Ordered | undefined;
    kept?.delete(System);
    const fits =
      earlier && earlier.n === n && same(earlier.pattern.rows, rows) && same(earlier.pattern.columns, columns);
    if (!fits) earlier?.solver.dispose();
    this.solver = fits ? earlier.solver : quasiDefiniteSolver(this.pattern);
    this.shift = zeros(size);
    this.residual = zeros(size);
    const { perRow, perEntry } = settings.cost;
    const solve = perEntry * this.solver.entries + perRow * size;
    this.solveCost = solve / (this.solver.flops + 2 * solve);
  }

  get roundingPrevails(): boolean {
    return !(this.roundingError < Math.max(this.primalShiftError, this.dualShiftError));
  }

  get pivots(): boolean {
    return this.pivoting !== undefined;
  }

  /** From now on the pivots are chosen by their size, which is slower and allows far smaller shifts. */
  startPivoting(): void {
    this.pivoting ??= symmetricSolver(this.pattern);
  }

  /** Returns whether the factors are finite. */
  factor(primalShift: number, dualShift: number): boolean {
    const { shift, n, values, pivoting } = this;
    shift.fill(primalShift, 0, n).fill(dualShift, n);
    const kappa = settings.regularisation.relative;
    if (kappa && !pivoting) {
      const { start, index, values: entries } = this.program.a;
      const inverse = this.residual;
      for (let j = 0; j < n; j++) inverse[j] = kappa / (values[j] + primalShift);
      for (let i = n, k = 0; i < shift.length; i++) {
        let sum = dualShift;
        for (const end = start[i - n + 1]; k < end; k++) sum += entries[k] * entries[k] * inverse[index[k]];
        shift[i] = sum;
      }
    }
    const options = {
      shift,
      threshold: 0.1 * Math.min(primalShift, dualShift),
      replacement: settings.regularisation.replacement,
    };
    const replaced = this.solver.factor(values, options);
    if (!pivoting) return replaced >= 0;
    const shifted = values.slice();
    for (let i = 0; i < shift.length; i++) shifted[i] += i < n ? primalShift : -dualShift;
    return pivoting.factor(shifted) >= 0;
  }

  solve(rhs: Float64Array, out: Float64Array): void {
    if (this.pivoting) this.pivoting.solve(rhs, out, Infinity);
    else this.solver.solve(rhs, out);
  }

  /** The largest entry of weights·(rhs − K·solution). */
  check(rhs: Float64Array, solution: Float64Array, weights: Float64Array): number {
    const { residual } = this;
    this.solver.multiply(solution, residual);
    let most = 0;
    for (let i = 0; i < residual.length; i++) {
      const error = Math.abs((residual[i] = rhs[i] - residual[i])) * weights[i];
      if (!(error <= most)) most = error;
    }
    return most;
  }

  /**
   * Improves the solution that was last checked until its error is `allowed`, by the generalised conjugate residual
   * method, which never makes it worse. Returns the error that is left.
   */
  refine(solution: Float64Array, weights: Float64Array, allowed: number): number {
    const { residual, basis } = this;
    this.attributeError(solution, weights);
    let error = Infinity;
    for (let round = 0, last = Infinity; round < settings.refinement.rounds && error > allowed; round++) {
      const move = (basis[2 * round] ??= zeros(residual.length));
      const image = (basis[2 * round + 1] ??= zeros(residual.length));
      this.solve(residual, move);
      this.solver.multiply(move, image);
      for (let before = 0; before < round; before++) {
        const other = basis[2 * before + 1];
        const share = weightedDot(image, other, weights) / weightedDot(other, other, weights);
        addScaled(image, -share, other);
        addScaled(move, -share, basis[2 * before]);
      }
      const length = weightedDot(residual, image, weights) / weightedDot(image, image, weights);
      if (!Number.isFinite(length)) break;
      addScaled(solution, length, move);
      addScaled(residual, -length, image);
      error = 0;
      for (let i = 0; i < residual.length; i++) error = Math.max(error, Math.abs(residual[i]) * weights[i]);
      if (error > settings.refinement.stall * last) break;
      last = error;
    }
    return error;
  }

  /** With exact factors the residual would be the shifts times the solution. */
  private attributeError(solution: Float64Array, weights: Float64Array): void {
    const { residual, shift, n } = this;
    let [primal, dual, rounding] = [0, 0, 0];
    for (let i = 0; i < residual.length; i++) {
      const expected = (i < n ? shift[i] : -shift[i]) * solution[i];
      if (i < n) primal = Math.max(primal, Math.abs(expected) * weights[i]);
      else dual = Math.max(dual, Math.abs(expected) * weights[i]);
      rounding = Math.max(rounding, Math.abs(residual[i] - expected) * weights[i]);
    }
    this.primalShiftError = primal;
    this.dualShiftError = dual;
    this.roundingError = rounding;
  }

  dispose(): void {
    const { n, pattern, solver, kept } = this;
    if (kept) kept.set(System, { n, pattern, solver } satisfies Ordered);
    else solver.dispose();
    this.pivoting?.dispose();
  }
}

function weightedDot(a: Float64Array, b: Float64Array, weights: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * weights[i] * (b[i] * weights[i]);
  return sum;
}
