import type { StandardForm } from '../contracts/lagrangian.js';
import { differenceProduct } from '../derivatives/differences.js';
import { roomAlong } from '../form/box.js';
import { projectRows } from '../form/layout.js';
import type { Budget } from '../method/budget.js';
import * as SCALING from '../scaling/tuning.js';
import { addScaled, copyOf, dot, largest, mapped, vectors, zeros } from '../vectors.js';
import type { Iterate } from './iterate.js';
import type { Units } from './residuals.js';
import * as tuning from './tuning/newton-step.js';

/** The step to the minimiser of a quadratic model, and the decrease that the model predicts. */
export interface NewtonStep {
  readonly direction: Float64Array;
  readonly decrease: number;
}

/** The merit function of the whole problem near a solution, with a penalty that keeps steps along the active constraints. */
export function stiffMerit(point: Iterate, sizes: Units): Merit {
  return new Merit(point, 1, point.mu, (tuning.stiffness * sizes.objective) / SCALING.rowSlope);
}

/**
 * M(x) = σf(x) + ‖π(x)‖²/2c with π = P_K*(μ + c·G(x)), which is hpr's augmented Lagrangian up to a constant. It lets the
 * test look for a better point whatever Φ and the inner solver are. With σ = 0 and μ = 0 it is the squared violation.
 */
export class Merit {
  private readonly pi: Float64Array;
  readonly #hessianProduct: StandardForm['hessianProduct'];

  constructor(
    private readonly point: Iterate,
    private readonly sigma: number,
    private readonly mu: Float64Array,
    private readonly c: number,
  ) {
    const { form, x, formulation } = point;
    const { sparesHessian, evaluator } = formulation.stated;
    this.pi = zeros(mu.length);
    this.#hessianProduct = sparesHessian
      ? differenceProduct(
          { start: x, set: form.set },
          form.rows,
          form.gradient.bind(form),
          evaluator.derivatives.approximate,
        )
      : form.hessianProduct.bind(form);
  }

  /** M at `x`, which is first brought into Q. */
  value(x: Float64Array): number {
    const { pi, mu, sigma } = this;
    const { form } = this.point;
    form.set.project(x, x);
    const f = form.evaluate(x, pi);
    this.#force(pi);
    let sum = 0;
    for (let i = 0; i < pi.length; i++) sum += (pi[i] - mu[i]) * (pi[i] + mu[i]);
    return Number.isFinite(f) ? sigma * f + sum / (2 * this.c) : NaN;
  }

  /** Newton's step by conjugate gradients, if M bears its prediction out. `lengths` are the sizes of the variables. */
  newtonStep(lengths: Float64Array, budget: Budget): NewtonStep | undefined {
    const { x } = this.point;
    const { direction, decrease } = this.#solveModel(lengths, budget);
    if (!(decrease > 0)) return undefined;
    const here = this.value(copyOf(x));
    for (let trial = 0, share = 1; trial < tuning.trials; trial++, share *= tuning.cut) {
      const moved = mapped(x, (value, j) => value + share * direction[j]);
      if (this.value(moved) < here - tuning.realised * share * decrease) {
        return { direction: mapped(moved, (value, j) => value - x[j]), decrease };
      }
    }
    return undefined;
  }

  #solveModel(lengths: Float64Array, budget: Budget): NewtonStep {
    const { point, sigma } = this;
    const { form, x } = point;
    const [direction, residual, free, scaled, p, product] = vectors(6, x.length);
    const pi = this.#force(copyOf(point.y));
    form.gradient(x, sigma, pi, residual);
    for (let j = 0; j < x.length; j++) {
      free[j] = +(roomAlong(form.set, x, j, -residual[j]) > tuning.difference * lengths[j]);
      residual[j] = free[j] ? -residual[j] : 0;
    }
    const { approximate } = point.formulation.stated.evaluator.derivatives;
    const accuracy = approximate ? tuning.approximateAccuracy : tuning.accuracy;
    const most = Math.min(
      tuning.mostProducts,
      tuning.productsPerVariable * x.length,
      Math.max(tuning.leastProducts, budget.innerIterations),
    );
    let decrease = 0;
    for (let k = 0, first = 0, last = Infinity; k < most && !budget.spent(); k++) {
      for (let j = 0; j < x.length; j++) scaled[j] = residual[j] * lengths[j];
      point.represent(scaled);
      for (let j = 0; j < x.length; j++) scaled[j] *= free[j] * lengths[j];
      const rho = dot(residual, scaled);
      first ||= rho;
      if (!(rho > accuracy ** 2 * first)) break;
      for (let j = 0; j < x.length; j++) p[j] = scaled[j] + (rho / last) * p[j];
      last = rho;
      let terms = 0;
      for (let j = 0; j < x.length; j++) terms += Math.abs(p[j]) * point.terms[j];
      // Along p, M falls by no more than the rounding errors of its gradient.
      if (rho < sigma * tuning.cancellation * terms) break;
      this.#multiply(pi, p, product);
      for (let j = 0; j < x.length; j++) if (!free[j]) product[j] = 0;
      const curvature = dot(p, product);
      if (Number.isNaN(curvature)) break;
      // Where the model has no minimum within one size, the step ends at that distance.
      const limit = 1 / largest(mapped(p, (value, j) => value / lengths[j]));
      const alpha = curvature * limit > rho ? rho / curvature : limit;
      addScaled(direction, alpha, p);
      decrease += alpha * (rho - 0.5 * alpha * Math.max(0, curvature));
      if (alpha === limit) break;
      addScaled(residual, -alpha, product);
    }
    return { direction, decrease };
  }

  /** Writes ∇²M·v = (σ∇²f + Σ πᵢ∇²Gᵢ)·v + Jᵀπ′J·v. */
  #multiply(pi: Float64Array, v: Float64Array, out: Float64Array): void {
    const { form, x, y, entries } = this.point;
    this.#hessianProduct(x, this.sigma, pi, v, out);
    if (form.rows === 0) return;
    const h = (tuning.difference * Math.max(1, largest(x))) / largest(v);
    const change = copyOf(y);
    if (entries) {
      const { rowStart, columns } = form.jacobian();
      for (let i = 0; i < y.length; i++) {
        for (let k = rowStart[i]; k < rowStart[i + 1]; k++) change[i] += h * entries[k] * v[columns[k]];
      }
    } else {
      const moved = mapped(x, (value, j) => value + h * v[j]);
      form.set.project(moved, moved);
      form.evaluate(moved, change);
    }
    this.#force(change);
    addScaled(change, -1, pi);
    const part = zeros(x.length);
    form.gradient(x, 0, change, part);
    addScaled(out, 1 / h, part);
  }

  /** Replaces G by π, and returns it. */
  #force(y: Float64Array): Float64Array {
    for (let i = 0; i < y.length; i++) y[i] = this.mu[i] + this.c * y[i];
    addScaled(y, -1, projectRows(this.point.formulation.stated.layout, y));
    return y;
  }
}
