// Solves with a symmetric matrix K that may be singular. What is factored is K + E, with a small diagonal E. The operator
// P = (K + E)⁻¹E leaves a null vector of K as it is and all but removes the rest, so its powers project on the null space.
import { addScaled, largest } from '@alm/core';
import { symmetricSolver, type SymmetricPattern, type SymmetricSolver } from '@alm/linalg';
import { signs } from './cones.js';
import { SYSTEM, type Precision } from './settings.js';

/** An equilibrated matrix. Its first triplets are its diagonal, and E is a multiple of `shifts`. */
export interface Matrix extends SymmetricPattern {
  readonly entries: Float64Array;
  readonly shifts: Float64Array;
}

export class SingularSolver {
  /** A random vector of the null space, if there is one. */
  readonly nullVector: Float64Array | undefined;
  /** The matrix has just the negative eigenvalues that its signs expect. */
  hasInertia = true;
  private readonly solver: SymmetricSolver | undefined;
  private shift = 0;

  constructor(
    private readonly matrix: Matrix,
    { shift, leastShift }: Precision,
  ) {
    if (matrix.size === 0) return;
    this.solver = symmetricSolver(matrix);
    let found = this.#factor(shift);
    if (found && leastShift && largest(this.#times(found)) > SYSTEM.nullResidual * largest(found)) {
      found = this.#factor(leastShift) && this.#factor(shift);
    }
    this.nullVector = found;
  }

  /** The solution that has no part in the null space, and what is left of the right side if no solution meets it. */
  solve(rhs: Float64Array, corrections: number = SYSTEM.corrections): { solution: Float64Array; rest: Float64Array } {
    const solution = new Float64Array(rhs.length);
    let rest = rhs;
    for (let k = 0, before = Infinity; k < corrections; k++) {
      const correction = this.shifted(rest);
      for (let pass = 0; this.nullVector && pass < SYSTEM.projections; pass++) {
        addScaled(correction, -1, this.#project(correction));
      }
      addScaled(solution, 1, correction);
      rest = this.#times(solution).map((value, i) => rhs[i] - value);
      const size = largest(correction);
      if (!(size > SYSTEM.corrected * largest(solution) && size < before / 2)) break;
      before = size;
    }
    return { solution, rest };
  }

  /** (K + E)⁻¹·rhs. Of what {@link solve} has left, this is a null vector. */
  shifted(rhs: Float64Array): Float64Array {
    const out = new Float64Array(rhs.length);
    if (largest(rhs) !== 0) this.solver?.solve(rhs, out, SYSTEM.corrected);
    return out;
  }

  dispose(): void {
    this.solver?.dispose();
  }

  /** Returns a null vector, if there is one. */
  #factor(shift: number): Float64Array | undefined {
    const { size, entries, shifts } = this.matrix;
    const values = entries.slice();
    addScaled(values, (this.shift = shift), shifts);
    this.hasInertia = this.solver?.factor(values) === this.matrix.signs.reduce((sum, sign) => sum + +(sign < 0), 0);
    let v = signs(size, 1);
    for (let k = 0; k < SYSTEM.nullSolves; k++) {
      const before = v;
      v = this.#project(v);
      if (largest(v) <= SYSTEM.nullEntry) return undefined;
      if (v.every((entry, i) => Math.abs(entry - before[i]) <= Math.max(SYSTEM.nullEntry, Math.abs(entry) / 2))) break;
    }
    return v;
  }

  #project(v: Float64Array): Float64Array {
    return this.shifted(v.map((entry, i) => this.shift * this.matrix.shifts[i] * entry));
  }

  #times(v: Float64Array): Float64Array {
    const { rows, columns, entries } = this.matrix;
    const out = new Float64Array(v.length);
    for (let k = 0; k < entries.length; k++) {
      out[rows[k]] += entries[k] * v[columns[k]];
      if (rows[k] !== columns[k]) out[columns[k]] += entries[k] * v[rows[k]];
    }
    return out;
  }
}
