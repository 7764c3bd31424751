import { checkLength } from './checks.js';
import { sharedHeap } from './heap.js';
import { STORE_FULL } from './kernels/multifrontal.js';
import { PERTURBED } from './kernels/record.js';
import { AnalysedPattern, type SymmetricPattern } from './pattern.js';

/** Factors and solves matrices that share one pattern. They may be indefinite, badly scaled or singular. */
export interface SymmetricSolver {
  /**
   * Factors the matrix with one value for each triplet, and keeps a copy. Returns its number of negative eigenvalues,
   * or −1 if a value is not finite or the elimination overflows. When there are more than the pattern's signs expect,
   * it may return any count above the expected one. A zero eigenvalue counts with its pivot's expected sign.
   */
  factor(values: Float64Array): number;
  /** The numerically zero pivots that the last `factor` replaced by a small value of the expected sign. */
  readonly perturbed: number;
  /**
   * Solves with the matrix last factored, refining until the backward error is within `tolerance` (1e-10) or falls no
   * further. Returns that error: the largest |b − Ax|ᵢ / (|A||x| + |b| + 10⁻⁵‖x‖∞)ᵢ in the equilibrated system.
   * A tolerance of Infinity skips the refinement and returns 0. After a `factor` that returned −1, `out` gets NaNs and
   * the error is Infinity. `out` may be `rhs`.
   */
  solve(rhs: Float64Array, out: Float64Array, tolerance?: number): number;
  /** The estimated floating-point operations of one `factor`. */
  readonly flops: number;
  /** Gives the solver's memory back for reuse at once, rather than after garbage collection. It cannot be used again. */
  dispose(): void;
}

/** Orders and analyses a pattern, once for all the matrices that have it. */
export function symmetricSolver(pattern: SymmetricPattern): SymmetricSolver {
  return new MultifrontalSolver(pattern);
}

/**
 * Limits on the entries of L. A lower one is more accurate, but delays more pivots and so adds fill. A solver moves
 * to the next when refinement fails.
 */
const GROWTH_LIMITS = [1e6, 1e4, 1e2];
/** Below this many operations delays cost next to nothing, so a solver starts at the last limit. */
const CHEAP_FLOPS = 1e5;
/** A backward error above this is the factors' fault, not the tolerance's. */
const POOR_ERROR = 1e-12;
/** Room for delayed pivots in L at first, and the factor by which it grows. */
const FIRST_ROOM = 1.2;
const MORE_ROOM = 1.6;

class MultifrontalSolver extends AnalysedPattern implements SymmetricSolver {
  perturbed = 0;
  private readonly expectedNegatives: number;
  private strictness: number;
  private state: 'new' | 'failed' | 'stopped' | 'factored' = 'new';

  constructor(pattern: SymmetricPattern) {
    super(pattern, sharedHeap().kernels.analyse);
    this.layOut(FIRST_ROOM * this.entries);
    let negatives = 0;
    for (let i = 0; i < pattern.size; i++) if (pattern.signs[i] < 0) negatives++;
    this.expectedNegatives = negatives;
    this.strictness = this.flops < CHEAP_FLOPS ? GROWTH_LIMITS.length - 1 : 0;
  }

  factor(values: Float64Array): number {
    const { heap, triplets } = this;
    this.checkLive();
    checkLength('values', values, triplets);
    const at = heap.scratch(triplets);
    heap.write(at, values, triplets);
    this.state = 'failed';
    this.perturbed = 0;
    if (!heap.kernels.equilibrate(this.record, at, at + triplets)) return -1;
    const negatives = this.eliminate(this.expectedNegatives);
    this.perturbed = heap.ints[this.record + PERTURBED];
    return negatives;
  }

  solve(rhs: Float64Array, out: Float64Array, tolerance = 1e-10): number {
    const { heap, size } = this;
    this.checkLive();
    checkLength('rhs', rhs, size);
    checkLength('out', out, size);
    if (!(tolerance >= 0)) throw new RangeError(`the tolerance must be a number from 0 up, not ${tolerance}`);
    if (this.state === 'new') throw new Error('solve() needs a factor() before it');
    if (this.state === 'stopped') this.eliminate(size);
    while (this.state === 'factored') {
      const at = heap.scratch(size);
      heap.write(at, rhs, size);
      const error = heap.kernels.solve(this.record, at, at, tolerance, at + size);
      const poor = error > Math.max(tolerance, POOR_ERROR) && error < Infinity;
      if (!poor || this.strictness === GROWTH_LIMITS.length - 1) {
        heap.read(at, out, size);
        return error;
      }
      this.strictness++;
      this.eliminate(size);
    }
    out.fill(NaN, 0, size);
    return Infinity;
  }

  private eliminate(mostNegatives: number): number {
    const { heap, blocks } = this;
    this.state = 'failed';
    for (;;) {
      const negatives = heap.kernels.factorise(this.record, GROWTH_LIMITS[this.strictness], mostNegatives, heap.top);
      if (negatives !== STORE_FULL) {
        if (negatives >= 0) this.state = negatives > mostNegatives ? 'stopped' : 'factored';
        return negatives;
      }
      const [full] = blocks.splice(-1);
      heap.release(full);
      try {
        this.allocateStore(MORE_ROOM * full.length);
      } catch (error) {
        this.allocateStore(0);
        throw error;
      }
    }
  }
}
