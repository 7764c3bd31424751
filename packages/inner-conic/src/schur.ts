import { multiply } from '@alm/linalg';
import { addColumn } from './packed.js';
import type { ReducedMatrix } from './reduced-matrix.js';
import { settings } from './settings.js';
import type { Sparse } from './sparse.js';

/** Square matrices as large as the largest block, which all blocks share. */
export type Scratch = readonly [Float64Array, Float64Array, Float64Array];

/** The cost of a dense product of k × k × `width`, as multiplications in a plain loop. */
function kernelCost(k: number, width: number): number {
  const { kernelSpeed, kernelCopy, kernelCall } = settings.cost;
  return k * k * (width / kernelSpeed + kernelCopy) + kernelCall;
}

/**
 * The sparse symmetric matrices Aⱼ by which the unknowns enter one block, and their Schur complement ⟨Aᵢ, L·Aⱼ·R⟩.
 * If Aⱼ has entries in the columns C, then L·Aⱼ·R = U·Vᵀ with U = (L·Aⱼ)[:, C] and V = R[:, C]. That product is formed
 * whole by the kernels, or only at the entries that the later Aᵢ have, whichever is cheaper. The densest Aⱼ come first,
 * so that their entries are visited least often (Fujisawa, Kojima and Nakata).
 */
export class Schur {
  private readonly unknowns: Int32Array;
  private readonly start: Int32Array;
  /** For each entry: its place when packed and its value there; its row and column. */
  private readonly packed: Int32Array;
  private readonly packedValues: Float64Array;
  private readonly rows: Int32Array;
  private readonly columns: Int32Array;
  /** Each entry's value, halved on the diagonal, so that A = Σ value·(eᵣeₛᵀ + eₛeᵣᵀ). */
  private readonly values: Float64Array;
  /** The set C, and each column's place in it or −1. */
  private readonly used: Int32Array;
  private readonly place: Int32Array;
  /** The diagonal entry of the column last added. */
  private diagonal = 0;

  /** Row j of `given` is the packed matrix of `unknowns[j]`. */
  constructor(
    private readonly order: number,
    unknowns: readonly number[],
    given: Sparse,
    private readonly scratch: Scratch,
    private readonly interrupted: () => boolean,
  ) {
    const length = (j: number): number => given.start[j + 1] - given.start[j];
    const sorted = unknowns.map((_, j) => j).sort((i, j) => length(j) - length(i));
    const count = given.index.length;
    this.unknowns = Int32Array.from(sorted, (j) => unknowns[j]);
    this.start = new Int32Array(sorted.length + 1);
    [this.packed, this.rows, this.columns] = [count, count, count].map((size) => new Int32Array(size));
    [this.packedValues, this.values] = [count, count].map((size) => new Float64Array(size));
    this.used = new Int32Array(order);
    this.place = new Int32Array(order).fill(-1);
    const columnOf = new Int32Array((order * (order + 1)) / 2);
    const diagonal = (j: number): number => j * order - (j * (j - 1)) / 2;
    for (let j = 0; j < order; j++) columnOf.fill(j, diagonal(j), diagonal(j + 1));
    let to = 0;
    sorted.forEach((j, rank) => {
      for (let from = given.start[j]; from < given.start[j + 1]; from++, to++) {
        const at = (this.packed[to] = given.index[from]);
        const column = (this.columns[to] = columnOf[at]);
        this.rows[to] = column + at - diagonal(column);
        this.packedValues[to] = given.values[from];
        this.values[to] = given.values[from] * (this.rows[to] === column ? 0.5 : Math.SQRT1_2);
      }
      this.start[rank + 1] = to;
    });
  }

  /** Adds sign·⟨Aᵢ, L·Aⱼ·R⟩ for symmetric L and R. */
  assemble(left: Float64Array, right: Float64Array, sign: number, matrix: ReducedMatrix): void {
    const { order: k, start, unknowns } = this;
    const { cancellation, cancellationError } = settings.linearSystem;
    for (let j = 0; j < unknowns.length && !this.isInterruptedAt(j); j++) {
      const width = this.factorise(j, left, right);
      const later = start[unknowns.length] - start[j];
      if (2 * later * (width - 1) > kernelCost(k, width)) this.addWhole(j, width, sign, matrix);
      else this.addEntrywise(j, width, sign, matrix);
      const terms = this.terms(j, left, right);
      if (this.diagonal < cancellation * terms) matrix.roundingError[unknowns[j]] += cancellationError * terms;
    }
  }

  /** An assembly that stops is left incomplete, and the system then sees the interruption too. */
  private isInterruptedAt(j: number): boolean {
    const { interruptibleOrder, interruptColumns } = settings.cost;
    return this.order >= interruptibleOrder && j % interruptColumns === 0 && this.interrupted();
  }

  /** What ⟨Aⱼ, L·Aⱼ·R⟩ would be with diagonal L and R. Its rounding error goes with this, however small it is itself. */
  private terms(j: number, left: Float64Array, right: Float64Array): number {
    const { order: k, start, rows, columns, values } = this;
    let sum = 0;
    for (let e = start[j]; e < start[j + 1]; e++) {
      const r = rows[e] * (k + 1);
      const c = columns[e] * (k + 1);
      sum += values[e] * values[e] * (left[r] * right[c] + left[c] * right[r]);
    }
    return sum;
  }

  /** Writes U and V to the first two scratch matrices, and returns their width. */
  private factorise(j: number, left: Float64Array, right: Float64Array): number {
    const { order: k, rows, columns, values, used, place } = this;
    const [u, v, dense] = this.scratch;
    const from = this.start[j];
    const to = this.start[j + 1];
    let width = 0;
    for (let e = from; e < to; e++) {
      if (place[rows[e]] < 0) used[(place[rows[e]] = width++)] = rows[e];
      if (place[columns[e]] < 0) used[(place[columns[e]] = width++)] = columns[e];
    }
    if (2 * (to - from) * k > kernelCost(k, width)) {
      dense.fill(0, 0, k * width);
      for (let e = from; e < to; e++) {
        dense[rows[e] + place[columns[e]] * k] += values[e];
        dense[columns[e] + place[rows[e]] * k] += values[e];
      }
      multiply(k, width, k, left, dense, u);
    } else {
      u.fill(0, 0, k * width);
      for (let e = from; e < to; e++) {
        const diagonal = rows[e] === columns[e];
        addColumn(k, diagonal ? 2 * values[e] : values[e], left, rows[e] * k, u, place[columns[e]] * k);
        if (!diagonal) addColumn(k, values[e], left, columns[e] * k, u, place[rows[e]] * k);
      }
    }
    for (let c = 0; c < width; c++) {
      for (let i = 0, at = used[c] * k; i < k; i++) v[i + c * k] = right[at + i];
      place[used[c]] = -1;
    }
    return width;
  }

  private addWhole(j: number, width: number, sign: number, matrix: ReducedMatrix): void {
    const { order: k, start, rows, columns, values, unknowns } = this;
    const [u, v, product] = this.scratch;
    multiply(k, k, width, u, v, product, false, true);
    for (let i = j, e = start[j]; i < unknowns.length; i++) {
      let sum = 0;
      for (const end = start[i + 1]; e < end; e++) {
        sum += values[e] * (product[rows[e] + columns[e] * k] + product[columns[e] + rows[e] * k]);
      }
      if (i === j) this.diagonal = sum;
      matrix.add(unknowns[i], unknowns[j], sign * sum);
    }
  }

  private addEntrywise(j: number, width: number, sign: number, matrix: ReducedMatrix): void {
    const { order: k, start, rows, columns, values, unknowns } = this;
    const [u, v] = this.scratch;
    const size = width * k;
    for (let i = j, e = start[j]; i < unknowns.length; i++) {
      let sum = 0;
      for (const end = start[i + 1]; e < end; e++) {
        let entry = 0;
        for (let p = rows[e], q = columns[e]; p < size; p += k, q += k) entry += u[p] * v[q] + u[q] * v[p];
        sum += values[e] * entry;
      }
      if (i === j) this.diagonal = sum;
      matrix.add(unknowns[i], unknowns[j], sign * sum);
    }
  }

  /** Adds sign·⟨Aᵢ, H(Aⱼ)⟩ for any symmetric H, which maps the packed `vector` in place. It is far slower. */
  assembleOperator(operator: () => void, vector: Float64Array, sign: number, matrix: ReducedMatrix): void {
    const { start, packed, packedValues, unknowns } = this;
    for (let j = 0; j < unknowns.length && !this.isInterruptedAt(j); j++) {
      vector.fill(0);
      for (let e = start[j]; e < start[j + 1]; e++) vector[packed[e]] = packedValues[e];
      operator();
      for (let i = j, e = start[j]; i < unknowns.length; i++) {
        let sum = 0;
        for (const end = start[i + 1]; e < end; e++) sum += packedValues[e] * vector[packed[e]];
        matrix.add(unknowns[i], unknowns[j], sign * sum);
      }
    }
  }
}
