import { checkpoint } from '../checkpoint.js';
import type { Box, SimpleSet } from '../contracts/cone.js';
import type { StandardForm } from '../contracts/lagrangian.js';
import type { Problem, SparseJacobian } from '../contracts/problem.js';
import { completeDerivatives, type Derivatives } from '../derivatives/complete.js';
import type { Domain } from '../derivatives/differences.js';
import { AlmError } from '../errors.js';
import { same } from '../vectors.js';
import { boxSet } from './box.js';
import { admitsValue, badBounds } from './layout.js';

/** ∇f and J at one point. */
export interface Slopes extends Omit<SparseJacobian, 'evaluate'> {
  readonly gradient: Float64Array;
  readonly values: Float64Array;
}

/** The most entries that a Jacobian may have if it is formed only to scale and measure with. */
const DENSE_JACOBIAN_LIMIT = 1e4;

/** The problem in its own units. It remembers the last point at which it gave values, and likewise slopes. */
export class Evaluator {
  readonly size: number;
  readonly set: SimpleSet;
  readonly metric: StandardForm['metric'];
  readonly derivatives: Derivatives;
  /** The rows at the last point given to `evaluate`. */
  readonly rows: Float64Array;
  /** The steps of its finite differences, once they have been chosen. */
  readonly steps: Float64Array | undefined;
  #objective = NaN;
  readonly #valuesAt: Float64Array;
  #hasValues = false;
  #anyFixed?: boolean;
  private first: (Slopes & { jacobian: SparseJacobian; at: Float64Array; valid: boolean }) | undefined = undefined;

  constructor(
    readonly problem: Problem,
    rows: number,
    domain: Domain = problem,
  ) {
    problem.forget?.();
    this.size = problem.start.length;
    this.set = problem.set ?? boxOf(problem);
    this.metric = metricOf(problem, this.set);
    this.derivatives = completeDerivatives(problem, rows, domain);
    this.steps = domain.steps;
    this.rows = new Float64Array(rows);
    this.#valuesAt = new Float64Array(this.size);
  }

  /** The same problem, with these steps for its finite differences, which were found at `start`. */
  withSteps(steps: Float64Array, start: Float64Array): Evaluator {
    const { problem, set, rows } = this;
    return new Evaluator(problem.withSteps?.(steps, start) ?? problem, rows.length, { start, set, steps });
  }

  /** Makes the next `evaluate` call the problem, even at the same point. */
  forget(): void {
    this.problem.forget?.();
    this.#hasValues = false;
    this.problem.differences?.forget();
  }

  /** Makes the slopes at `x` as accurate as the problem can give them. */
  refine(x: Float64Array): void {
    if (this.problem.differences?.refine(x) && this.first) this.first.valid = false;
  }

  evaluate(x: Float64Array): number {
    if (!(this.#hasValues && same(x, this.#valuesAt))) {
      checkpoint(this.problem);
      this.#hasValues = false;
      this.#objective = this.problem.evaluate(x, this.rows);
      this.#valuesAt.set(x);
      this.#hasValues = true;
    }
    return this.#objective;
  }

  /** The Jacobian is at hand or cheap. Otherwise the problem is matrix-free, and only products are asked of it. */
  get explicit(): boolean {
    return Boolean(this.first ?? this.problem.jacobian) || this.size * this.rows.length <= DENSE_JACOBIAN_LIMIT;
  }

  /** The slopes at `x`, or only their pattern if there is none. */
  slopes(x?: Float64Array): Slopes {
    if (!this.first) {
      const jacobian = this.derivatives.jacobian();
      const { rowStart, columns } = jacobian;
      const [gradient, at, values] = [this.size, this.size, columns.length].map((n) => new Float64Array(n));
      this.first = { rowStart, columns, gradient, values, jacobian, at, valid: false };
    }
    const { first } = this;
    if (x && !(first.valid && same(x, first.at))) {
      checkpoint();
      first.valid = false;
      first.jacobian.evaluate(x, first.gradient, first.values);
      this.#excuseFixed(first);
      first.at.set(x);
      first.valid = true;
    }
    return first;
  }

  /** A fixed variable may sit where a slope is infinite, as √x does at 0. */
  #excuseFixed({ gradient, values, columns }: Slopes): void {
    const { box } = this.set;
    if (!box || !(this.#anyFixed ??= box.lower.some((low, j) => low === box.upper[j]))) return;
    const excused = (value: number, j: number): number =>
      Number.isFinite(value) || box.lower[j] < box.upper[j] ? value : 0;
    for (let j = 0; j < gradient.length; j++) gradient[j] = excused(gradient[j], j);
    for (let k = 0; k < values.length; k++) values[k] = excused(values[k], columns[k]);
  }
}

function boxOf({ start, lower, upper }: Problem): SimpleSet {
  const box: Box = {
    lower: lower ?? new Float64Array(start.length).fill(-Infinity),
    upper: upper ?? new Float64Array(start.length).fill(Infinity),
  };
  for (let j = 0; j < start.length; j++) {
    if (!admitsValue(box.lower[j], box.upper[j])) throw badBounds(box.lower[j], box.upper[j], `x[${j}]`);
  }
  return boxSet(box);
}

function metricOf({ metric }: Problem, { box }: SimpleSet): StandardForm['metric'] {
  if (metric?.weights) {
    const { weights } = metric;
    // P(x − M⁻¹g) = x says that x is stationary only if P is the projection for M too.
    if (!box && weights.some((weight) => weight !== weights[0])) {
      const reason =
        'unequal weights need Q to be a box, since a set projects in the dot product: state it as a constraint';
      throw new AlmError('unsupported', reason, { path: 'metric' });
    }
    return { weights, riesz: (g, out) => weights.forEach((weight, j) => (out[j] = g[j] / weight)) };
  }
  if (!metric?.riesz) return undefined;
  if (!box || box.lower.some(Number.isFinite) || box.upper.some(Number.isFinite)) {
    const reason = 'an inner product that is not diagonal needs free variables: state the bounds as constraints';
    throw new AlmError('unsupported', reason, { path: 'metric' });
  }
  return { riesz: metric.riesz.bind(metric) };
}
