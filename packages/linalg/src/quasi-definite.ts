import { checkLength } from './checks.js';
import { sharedHeap } from './heap.js';
import { TARGETS } from './kernels/record.js';
import { AnalysedPattern, type SymmetricPattern } from './pattern.js';

/** @internal */
export interface Regularisation {
  /** Added to the diagonal with each row's sign, in the factors only: one number, or one for each row. */
  shift?: number | Float64Array;
  /** A pivot d with sign·d no greater than this (1e-13) is replaced… */
  threshold?: number;
  /** …by its sign times this (1e-7). */
  replacement?: number;
}

/**
 * LDLᵀ without pivoting, for matrices K that share one pattern and whose pivots have known signs in any order:
 * positive definite ones, and [P, Aᵀ; A, −Q] with P and Q positive definite. An output may be the input's array.
 * @internal
 */
export interface QuasiDefiniteSolver {
  /** The floating-point operations of one `factor`. */
  readonly flops: number;
  /** The numbers that L takes. They are allocated by the first factorisation. */
  readonly entries: number;
  /** Factors K, with one value for each triplet. Returns the number of replaced pivots, or −1 if one is not finite. */
  factor(values: Float64Array, regularisation?: Regularisation): number;
  /** Factors K + diag(signs·shift), but stops and returns false at the first pivot that lacks its sign. */
  isDefinite(values: Float64Array, shift?: number | Float64Array): boolean;
  /** Solves with the factors. After a factorisation that failed, `out` gets NaNs. */
  solve(rhs: Float64Array, out: Float64Array): void;
  /**
   * Solves with K itself by at most `steps` (10) steps of refinement, until ‖rhs − Kx‖∞ is within `tolerance` or no
   * longer halves. Returns that norm, or Infinity if it is not finite.
   */
  solveRefined(rhs: Float64Array, out: Float64Array, tolerance: number, steps?: number): number;
  /** out ← Kx, for the values last given. */
  multiply(x: Float64Array, out: Float64Array): void;
  /** Gives the solver's memory back for reuse at once. It cannot be used again. */
  dispose(): void;
}

/**
 * Orders a pattern, with an effort that suits the expected number of factorisations.
 * @internal
 */
export function quasiDefiniteSolver(pattern: SymmetricPattern, factorisations = 20): QuasiDefiniteSolver {
  return new SupernodalSolver(pattern, (record, scratch) =>
    sharedHeap().kernels.analyseStatically(record, factorisations, scratch),
  );
}

class SupernodalSolver extends AnalysedPattern implements QuasiDefiniteSolver {
  private state: 'new' | 'failed' | 'factored' = 'new';

  factor(values: Float64Array, { shift = 0, threshold = 1e-13, replacement = 1e-7 }: Regularisation = {}): number {
    const { heap, record, size, triplets } = this;
    this.checkLive();
    checkLength('values', values, triplets);
    if (typeof shift !== 'number') checkLength('shift', shift, size);
    if (this.state === 'new') this.prepare();
    this.state = 'failed';
    const at = heap.scratch(Math.max(triplets, size));
    heap.write(at, values, triplets);
    heap.kernels.loadValues(record, at);
    if (typeof shift === 'number') heap.reals.fill(shift, at, at + size);
    else heap.write(at, shift, size);
    const replaced = heap.kernels.factoriseStatically(record, at, threshold, replacement, at + size);
    if (replaced >= 0) this.state = 'factored';
    return replaced;
  }

  isDefinite(values: Float64Array, shift: number | Float64Array = 0): boolean {
    return this.factor(values, { shift, threshold: 0, replacement: 0 }) === 0;
  }

  solve(rhs: Float64Array, out: Float64Array): void {
    const { heap, size } = this;
    const at = this.load(rhs, out);
    if (this.state === 'factored') heap.kernels.solveInPlace(this.record, at, at + size);
    else heap.reals.fill(NaN, at, at + size);
    heap.read(at, out, size);
  }

  solveRefined(rhs: Float64Array, out: Float64Array, tolerance: number, steps = 10): number {
    if (this.state !== 'factored') {
      this.solve(rhs, out);
      return Infinity;
    }
    const { heap, size } = this;
    const at = this.load(rhs, out);
    const error = heap.kernels.refineInPlace(this.record, at, tolerance, steps, at + size);
    heap.read(at, out, size);
    return error;
  }

  multiply(x: Float64Array, out: Float64Array): void {
    const { heap, size } = this;
    const at = this.load(x, out);
    heap.kernels.multiplyInPlace(this.record, at, at + size);
    heap.read(at, out, size);
  }

  private prepare(): void {
    const { heap, record } = this;
    this.layOut(this.entries);
    const targets = this.disposeOnError(() => this.allocate(heap.kernels.targetCount(record) / 2));
    heap.ints[record + TARGETS] = 2 * targets;
    heap.kernels.findTargets(record, heap.top);
  }

  /** Copies a vector to the scratch space, and returns its address. */
  private load(vector: Float64Array, out: Float64Array): number {
    const { heap, size } = this;
    this.checkLive();
    checkLength('the vector', vector, size);
    checkLength('out', out, size);
    if (this.state === 'new') throw new Error('the solver needs a factor() first');
    const at = heap.scratch(size);
    heap.write(at, vector, size);
    return at;
  }
}
