import { HeapOwner } from './heap-owner.js';
import { BLOCK, MATRICES, OFFSET, ORDER, SCALING, UNKNOWN } from './kernels/block.js';

/**
 * A symmetric matrix within a vector: its lower triangle by columns, times √2 off the diagonal.
 * @internal
 */
export interface PackedBlock {
  readonly start: number;
  readonly end: number;
  readonly order: number;
}

/**
 * A map x ↦ Σ xⱼAⱼ in compressed rows, with a row for each entry of the blocks in turn.
 * @internal
 */
export interface BlockMap {
  readonly unknowns: number;
  readonly start: Int32Array;
  readonly index: Int32Array;
  readonly values: Float64Array;
}

/**
 * Where a Schur complement is summed.
 * @internal
 */
export interface SchurSum {
  /** The order of a dense corner, and its lower triangle in a square of zeros. */
  readonly corner: number;
  readonly dense: Float64Array;
  /** Adds to the entries (i, j) and (j, i), wherever they lie. */
  add(i: number, j: number, value: number): void;
}

/**
 * The scaling H of an interior method on semidefinite blocks, which stays in the kernels' memory: H(V) = sym(Z·V·S⁻¹),
 * or (W² + δ)⁻¹ in Nesterov and Todd's scaling if δ > 0. Only the blocks' parts of a vector are read and written.
 * @internal
 */
export class SemidefiniteScaling extends HeapOwner {
  /** The blocks' records. */
  private readonly first: number;
  private readonly end: number;
  /** The starts and ends of the runs of adjacent blocks, and the entries in all. */
  private readonly runs: number[] = [];
  private readonly length: number;
  /** The copies of S and Z. */
  private readonly s: number;
  private readonly z: number;
  private readonly unknowns: number;
  private delta = 0;

  constructor(
    private readonly matrices: readonly PackedBlock[],
    map: BlockMap,
  ) {
    super();
    const { heap, runs } = this;
    let length = 0;
    let scalings = 0;
    let data = 0;
    for (const { start, end, order } of matrices) {
      if (runs[runs.length - 1] === start) runs[runs.length - 1] = end;
      else runs.push(start, end);
      data += heap.kernels.matricesLength(order, map.start[length + end - start] - map.start[length], map.unknowns);
      length += end - start;
      scalings += scalingLength(order);
    }
    this.length = length;
    this.unknowns = map.unknowns;
    this.s = this.allocate(scalings + 2 * length + BLOCK * matrices.length + Math.ceil(data)) + scalings;
    this.z = this.s + length;
    this.first = 2 * (this.z + length);
    this.end = this.first + BLOCK * matrices.length;
    const { ints } = heap;
    for (let b = 0, offset = 0, scaling = this.s - scalings; b < matrices.length; b++) {
      const { start, end, order } = matrices[b];
      ints[this.first + BLOCK * b + ORDER] = order;
      ints[this.first + BLOCK * b + OFFSET] = offset;
      ints[this.first + BLOCK * b + SCALING] = scaling;
      offset += end - start;
      scaling += scalingLength(order);
    }
    this.disposeOnError(() => this.arrange(map));
  }

  /** Takes the scaling at S and Z. False if it finds that they are not positive definite. */
  update(s: Float64Array, z: Float64Array, delta: number): boolean {
    const { heap } = this;
    this.checkLive();
    this.delta = delta;
    this.write(this.s, s);
    this.write(this.z, z);
    return heap.kernels.takeScaling(this.first, this.end, this.s, this.z, delta, heap.top) === 1;
  }

  /** out ← H(V). */
  apply(v: Float64Array, out: Float64Array): void {
    const at = this.load(v, 1);
    this.heap.kernels.applyScaling(this.first, this.end, this.delta, at, at + this.length);
    this.read(at, out);
  }

  /** out ← the ΔZ that aims at SZ = τI if ΔS = R. A predicted step adds its second-order term, unless δ > 0. */
  aim(tau: number, r: Float64Array, out: Float64Array, ds?: Float64Array, dz?: Float64Array): void {
    const { first, end, length, delta } = this;
    const { kernels } = this.heap;
    const at = this.load(r, 3);
    if (delta > 0) kernels.aimRegularised(first, end, tau, delta, this.s, at, at + length);
    else if (ds && dz) {
      this.write(at + length, ds);
      this.write(at + 2 * length, dz);
      kernels.aimAtCentre(first, end, tau, at + length, at + 2 * length, this.z, at, at + 3 * length);
    } else kernels.aimAtCentre(first, end, tau, 0, 0, this.z, at, at + length);
    this.read(at, out);
  }

  /**
   * The largest α ≤ `limit` that keeps V + α·D definite, where V is the S or the Z of the scaling. It may fall short by
   * the share `tolerance`.
   */
  longestStep(side: 's' | 'z', v: Float64Array, d: Float64Array, limit: number, tolerance: number): number {
    const { heap, first, end, length } = this;
    const at = this.load(v, 2);
    this.write(at + length, d);
    return heap.kernels.longestStep(first, end, +(side === 'z'), at, at + length, limit, tolerance, at + 2 * length);
  }

  /** The least eigenvalue of each block of V. */
  leastEigenvalues(v: Float64Array): Float64Array {
    const { heap, length } = this;
    const at = this.load(v, 2);
    heap.kernels.leastEigenvalues(this.first, this.end, at, at + length, at + 2 * length);
    return heap.reals.slice(at + length, at + length + this.matrices.length);
  }

  /**
   * Adds sign·⟨Aᵢ, H(Aⱼ) + shift·Aⱼ⟩, at the same places and in the same order every time. For each unknown,
   * `cancelled` gets the size of the terms of its diagonal entry in the blocks where they cancel.
   */
  addSchurComplement(sign: number, shift: number, sum: SchurSum, cancelled: Float64Array): void {
    const { heap, first, end, unknowns } = this;
    this.checkLive();
    const corner = unknowns <= sum.corner ? sum.corner : 0;
    let length = corner ** 2;
    if (!corner) for (let block = first; block < end; block += BLOCK) length += heap.ints[block + MATRICES] ** 2;
    const at = heap.scratch(length + unknowns);
    if (corner) heap.write(at, sum.dense, length);
    heap.kernels.clear(unknowns, at + length);
    heap.kernels.addSchurComplement(
      first,
      end,
      this.delta,
      shift,
      sign,
      at,
      corner,
      at + length,
      at + length + unknowns,
    );
    heap.read(at + length, cancelled, unknowns);
    if (corner) heap.read(at, sum.dense, length);
    else this.addSquares(at, sum);
  }

  private addSquares(at: number, sum: SchurSum): void {
    const { reals, ints } = this.heap;
    for (let block = this.first; block < this.end; block += BLOCK) {
      const count = ints[block + MATRICES];
      const unknown = ints[block + UNKNOWN];
      for (let j = 0; j < count; j++, at += count) {
        for (let i = j; i < count; i++) sum.add(ints[unknown + i], ints[unknown + j], reals[at + i]);
      }
    }
  }

  private arrange({ unknowns, start, index, values }: BlockMap): void {
    const { heap, first, end } = this;
    const room = values.length + Math.ceil((index.length + start.length) / 2);
    const at = heap.scratch(room);
    const starts = 2 * (at + values.length);
    const indices = starts + start.length;
    heap.reals.set(values, at);
    heap.ints.set(start, starts);
    heap.ints.set(index, indices);
    heap.kernels.arrangeMatrices(first, end, unknowns, starts, indices, at, Math.ceil(end / 2), at + room);
  }

  /** Copies a vector's blocks to scratch space for `vectors` such, and returns its address. */
  private load(v: Float64Array, vectors: number): number {
    this.checkLive();
    const at = this.heap.scratch(vectors * this.length);
    this.write(at, v);
    return at;
  }

  private write(at: number, v: Float64Array): void {
    const { runs } = this;
    const { reals } = this.heap;
    for (let r = 0; r < runs.length; at += runs[r + 1] - runs[r], r += 2)
      reals.set(v.subarray(runs[r], runs[r + 1]), at);
  }

  private read(at: number, out: Float64Array): void {
    const { runs } = this;
    const { reals } = this.heap;
    for (let r = 0; r < runs.length; r += 2) out.set(reals.subarray(at, (at += runs[r + 1] - runs[r])), runs[r]);
  }
}

/** Four squares and a vector, and an even number so that the next block is aligned for SIMD. */
function scalingLength(order: number): number {
  return 4 * order * order + order + (order % 2);
}
