import { quasiDefiniteSolver, type QuasiDefiniteSolver } from '@alm/linalg';
import type { Program } from './program.js';
import { settings } from './settings.js';

/**
 * M = diag(P) + shift·I + c·AᵀWA, with the diagonal W in place of the projection's derivative. Rows of one entry add to
 * the diagonal of M. The others, B, are kept apart in [diag, Bᵀ; B, −I], so that a dense row or column fills nothing in.
 * Where even that costs too much to factorise, M is replaced by its diagonal.
 */
export class Preconditioner {
  private readonly diagonal: Float64Array;
  private readonly solver?: QuasiDefiniteSolver;
  /** The diagonal of the larger matrix, then the entries of B. */
  private readonly values: Float64Array;
  private readonly work: Float64Array;
  private isFactored = false;

  constructor(
    private readonly program: Program,
    affordable: number,
  ) {
    const { rowStart, columns: aColumns } = program.a;
    const n = program.q.length;
    const [rows, columns]: number[][] = [[], []];
    let size = n;
    for (let i = 0; i + 1 < rowStart.length; i++) {
      if (rowStart[i + 1] - rowStart[i] < 2) continue;
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        rows.push(size);
        columns.push(aColumns[k]);
      }
      size++;
    }
    this.diagonal = new Float64Array(n);
    this.work = new Float64Array(size);
    this.values = new Float64Array(size + rows.length).fill(-1);
    if (size === n) return;
    const withDiagonal = (rest: number[]): Int32Array =>
      new Int32Array(size + rest.length).map((_, k) => (k < size ? k : rest[k - size]));
    const signs = new Int8Array(size).fill(1).fill(-1, n);
    const solver = quasiDefiniteSolver({ size, rows: withDiagonal(rows), columns: withDiagonal(columns), signs });
    if (solver.flops <= affordable) this.solver = solver;
    else solver.dispose();
  }

  /** Variables that are not `free` are left out. */
  update(weights: Float64Array, c: number, shift: number, free: Uint8Array): void {
    const { diagonal, values } = this;
    const { a, p } = this.program;
    const n = diagonal.length;
    diagonal.fill(shift);
    for (let k = 0; k < p.values.length; k++) if (p.rows[k] === p.columns[k]) diagonal[p.rows[k]] += p.values[k];
    values.set(diagonal);
    for (let i = 0, at = this.work.length; i < weights.length; i++) {
      const root = Math.sqrt(c * weights[i]);
      const isLong = a.rowStart[i + 1] - a.rowStart[i] > 1;
      for (let k = a.rowStart[i]; k < a.rowStart[i + 1]; k++) {
        const j = a.columns[k];
        const entry = free[j] * root * a.values[k];
        diagonal[j] += entry * entry;
        if (isLong) values[at++] = entry;
        else values[j] += entry * entry;
      }
    }
    for (let j = 0; j < n; j++) values[j] += settings.cg.diagonalShare * diagonal[j];
    this.isFactored = this.solver?.isDefinite(values) ?? false;
  }

  /** out ← M⁻¹v. */
  solve(v: Float64Array, out: Float64Array): void {
    const { diagonal, work } = this;
    if (this.isFactored) {
      work.fill(0).set(v);
      this.solver?.solve(work, work);
      out.set(work.subarray(0, v.length));
    } else for (let j = 0; j < v.length; j++) out[j] = v[j] / diagonal[j];
  }

  dispose(): void {
    this.solver?.dispose();
  }
}
