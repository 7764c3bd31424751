import { addScaled, dot, vectors, type Subproblem, type Term } from '@alm/core';
import { addTransposed, timesA, timesP, type Program } from './program.js';
import { polarProjections, type PolarProjection } from './terms.js';

/**
 * ℒ = f + ‖μ‖²/2c less a constant, with μ = c·Π(G + λ/c) for the projection Π on the polar cone. Its gradient is
 * ∇f + Aᵀμ, and P + c·AᵀDA, with D the derivative of Π, serves as its Hessian. All members describe the last point.
 */
export class AugmentedLagrangian {
  objective = NaN;
  value = NaN;
  readonly gradient: Float64Array;
  readonly mu: Float64Array;
  /** About the diagonal of D, over the varying rows. */
  readonly weights: Float64Array;
  /** ‖μ − λ‖/c, which measures the violation and the lack of complementarity together. */
  residual = NaN;
  /** ⟨μ, G⟩. */
  product = NaN;
  /** How often Π has been evaluated, and the Hessian applied. */
  evaluations = 0;
  products = 0;
  private c = NaN;
  /** G + λ/c, the point of K nearest to it, and scratch over the varying rows. */
  private readonly z: Float64Array;
  private readonly slack: Float64Array;
  private readonly rows: Float64Array;
  private readonly projections: PolarProjection[];

  constructor(
    private readonly program: Program,
    terms: readonly Term[],
  ) {
    this.gradient = new Float64Array(program.q.length);
    [this.mu, this.z, this.slack] = vectors(3, program.b.length);
    [this.weights, this.rows] = vectors(2, program.varying.length);
    this.projections = polarProjections(terms, program);
  }

  evaluate(x: Float64Array, { lambda, c }: Subproblem): void {
    const { program, mu, z, slack, rows } = this;
    this.evaluations++;
    this.moveTo(x, lambda, c);
    for (const projection of this.projections) projection.project(z, mu);
    let [squares, changes, product] = [0, 0, 0];
    for (let i = 0; i < mu.length; i++) {
      slack[i] = z[i] - mu[i];
      const entry = (mu[i] *= c);
      squares += entry * entry;
      changes += (entry - lambda[i]) * (entry - lambda[i]);
      product += entry * (z[i] - lambda[i] / c);
    }
    this.value = this.objective + (0.5 * squares) / c;
    this.residual = Math.sqrt(changes) / c;
    this.product = product;
    for (let i = 0; i < rows.length; i++) rows[i] = mu[program.varying[i]];
    addTransposed(program, 1, rows, this.gradient);
  }

  /**
   * Goes on to a new λ and c without projecting. Π is linearised at slack + μ/c, whose eigenvectors are known, and where
   * D is nearer to that of the new minimiser than it is at x. `value` becomes an upper bound, and `gradient` an estimate.
   */
  predict({ x, lambda, c }: Subproblem): void {
    const { program, z, slack, rows } = this;
    for (const projection of this.projections) projection.rescale?.(this.c / c);
    this.moveTo(x, lambda, c);
    this.linearise();
    let squares = 0;
    for (let i = 0; i < z.length; i++) squares += (z[i] - slack[i]) * (z[i] - slack[i]);
    this.value = this.objective + 0.5 * c * squares;
    // Π is homogeneous, so its linearisation is z ↦ Dz.
    for (let i = 0; i < rows.length; i++) rows[i] = z[program.varying[i]];
    for (const projection of this.projections) projection.apply(rows, z);
    addTransposed(program, c, rows, this.gradient);
  }

  /** Makes ready for products with the Hessian, and sets `weights`. */
  linearise(): void {
    for (const projection of this.projections) projection.linearise(this.weights);
  }

  hessianTimes(v: Float64Array, out: Float64Array): void {
    const { program, rows } = this;
    this.products++;
    timesA(program, v, rows);
    for (const projection of this.projections) projection.apply(rows);
    timesP(program, v, out);
    addTransposed(program, this.c, rows, out);
  }

  /** Sets z and f, and the gradient to that of f. */
  private moveTo(x: Float64Array, lambda: Float64Array, c: number): void {
    const { program, gradient, z, rows } = this;
    const { b, q, varying } = program;
    this.c = c;
    timesA(program, x, rows);
    for (let i = 0; i < z.length; i++) z[i] = b[i] + lambda[i] / c;
    for (let i = 0; i < rows.length; i++) z[varying[i]] += rows[i];
    timesP(program, x, gradient);
    this.objective = program.constant + dot(q, x) + 0.5 * dot(gradient, x);
    addScaled(gradient, 1, q);
  }
}
