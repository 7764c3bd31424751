import type { StandardForm } from '../contracts/lagrangian.js';
import { split, type Split } from '../form/lagrangian.js';
import type { Formulation } from '../transform/formulation.js';
import { dot, largest, vectors, zeros } from '../vectors.js';
import * as RESIDUALS from './tuning/residuals.js';
import * as SIZES from './tuning/sizes.js';

/** What the first-order conditions need to know of a cone that is not scalar. */
export interface ConeFigures {
  /** The cone's first row with the largest factor, which stands for it. */
  readonly row: number;
  /** The distance of G from K, that of μ from K*, ‖μ‖ and |⟨μ, G⟩|. */
  readonly distance: number;
  readonly dualDistance: number;
  readonly length: number;
  readonly product: number;
}

/** A point and its multipliers, with the scaled problem evaluated there afresh. Nothing else is taken from a plugin. */
export class Iterate {
  readonly form: StandardForm;
  x: Float64Array;
  f = NaN;
  /** G, G − P_K(G) and μ. */
  readonly y: Float64Array;
  readonly excess: Float64Array;
  readonly mu: Float64Array;
  cones: ConeFigures[] = [];
  /**
   * The largest entry of G − P_K(G + μ) on those cones, relative to G and μ. ⟨μ, G⟩ sees a turn of μ against G only in
   * its square, and a multiplicative update undoes such a turn slowly.
   */
  misalignment = 0;
  /** ∇f, and the entries of J unless the problem is matrix-free. */
  readonly gradient: Float64Array;
  readonly entries: Float64Array | undefined = undefined;
  /** ∇f + Jᵀμ and the largest term in each of its entries, both as representatives in the problem's metric. */
  readonly slope: Float64Array;
  readonly terms: Float64Array;
  /** The rounding errors of x, of G, of `slope` and of f. The last two are lower bounds until they are measured. */
  readonly resolution: Float64Array;
  readonly rowNoise: Float64Array;
  readonly slopeNoise: Float64Array;
  objectiveNoise = 0;
  readonly #splits: Record<'y' | 'excess' | 'mu' | 'work', Split>;

  constructor(readonly formulation: Formulation) {
    const { problem, stated } = formulation;
    const { terms } = stated.layout;
    this.form = problem;
    this.#splits = { y: split(terms), excess: split(terms), mu: split(terms), work: split(terms) };
    this.y = this.#splits.y.all;
    this.excess = this.#splits.excess.all;
    this.mu = this.#splits.mu.all;
    this.rowNoise = zeros(problem.rows);
    [this.x, this.gradient, this.slope, this.terms, this.resolution, this.slopeNoise] = vectors(6, problem.size);
    if (stated.evaluator.explicit) this.entries = zeros(problem.jacobian().columns.length);
  }

  /** Moves to `x`, with the multipliers that `mu` holds. */
  update(x: Float64Array): void {
    const { form, y, excess, mu } = this;
    const splits = this.#splits;
    const { evaluator, layout } = this.formulation.stated;
    const { terms } = layout;
    this.x = x;
    this.f = form.evaluate(x, y);
    this.cones = [];
    this.misalignment = 0;
    for (let t = 0; t < terms.length; t++) {
      const { cone, start, end } = terms[t];
      cone.project(splits.y.parts[t], splits.excess.parts[t]);
      for (let i = start; i < end; i++) excess[i] = y[i] - excess[i];
      if (!cone.interval) this.#measureCone(t);
    }
    if (evaluator.problem.differences) evaluator.refine(this.formulation.backward.point(x));
    if (this.entries) form.jacobian().evaluate(x, this.gradient, this.entries);
    else form.gradient(x, 1, splits.work.all.fill(0), this.gradient);
    this.combine(1, mu, this.slope, this.terms);
    this.#boundNoise();
  }

  /** Writes σ∇f + Jᵀw and the largest term in each entry, as far as the terms are known, as representatives. */
  combine(sigma: number, w: Float64Array, slope: Float64Array, terms: Float64Array): void {
    const { form, gradient, entries } = this;
    for (let j = 0; j < slope.length; j++) terms[j] = Math.abs((slope[j] = sigma && sigma * gradient[j]));
    if (entries) {
      const { rowStart, columns } = form.jacobian();
      const share = form.metric ? RESIDUALS.meshTermShare : 1;
      for (let i = 0; i < w.length; i++) {
        // An idle row adds nothing, even where its derivative is infinite.
        if (w[i] === 0) continue;
        for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) {
          const term = w[i] * entries[k];
          const j = columns[k];
          slope[j] += term;
          terms[j] = Math.max(terms[j], share * Math.abs(term));
        }
      }
    } else form.gradient(this.x, sigma, w, slope);
    this.represent(slope);
    this.represent(terms);
  }

  /** Replaces a gradient by its representative M⁻¹g, so that a tolerance means the same on every mesh. */
  represent(gradient: Float64Array): void {
    this.form.metric?.riesz(gradient.slice(), gradient);
  }

  #measureCone(t: number): void {
    const { cone, phi, start, end } = this.formulation.stated.layout.terms[t];
    const { rows } = this.formulation.scales;
    const splits = this.#splits;
    const [y, excess, mu, work] = [splits.y.parts[t], splits.excess.parts[t], splits.mu.parts[t], splits.work.parts[t]];
    // μ lies in the polar cone exactly if its projection on K vanishes.
    cone.project(mu, work);
    this.cones.push({
      row: rows.indexOf(largest(rows, start, end), start),
      distance: Math.sqrt(dot(excess, excess)),
      dualDistance: Math.sqrt(dot(work, work)),
      length: Math.sqrt(dot(mu, mu)),
      product: Math.abs(dot(mu, y)),
    });
    if (phi.slack) return;
    for (let i = 0; i < y.length; i++) work[i] = y[i] + mu[i];
    const size = Math.max(1, largest(work));
    cone.project(work, work);
    for (let i = 0; i < y.length; i++) work[i] -= y[i];
    this.misalignment = Math.max(this.misalignment, largest(work) / size);
  }

  /** The rounding errors that follow from x being a floating-point number in the problem's own units. */
  #boundNoise(): void {
    const { form, x, resolution, rowNoise, entries, gradient } = this;
    const { scales, stated } = this.formulation;
    const unit = SIZES.ulps * Number.EPSILON;
    let noise = unit * Math.abs(this.f);
    for (let j = 0; j < x.length; j++) {
      resolution[j] = unit * Math.abs(x[j] + scales.origin[j] / scales.variables[j]);
      noise += Math.abs(gradient[j]) * resolution[j];
    }
    this.objectiveNoise = noise;
    this.slopeNoise.fill(0);
    const pattern = entries && form.jacobian();
    const fallback = pattern ? 0 : largest(resolution);
    for (let i = 0; i < rowNoise.length; i++) {
      let sum = fallback + unit * Math.abs(scales.rows[i] * stated.layout.shift[i]);
      if (pattern) {
        const { rowStart, columns } = pattern;
        for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++)
          sum += Math.abs(entries[k]) * resolution[columns[k]];
      }
      rowNoise[i] = sum;
    }
  }
}
