import type { SimpleSet } from '../contracts/cone.js';
import type { StandardForm } from '../contracts/lagrangian.js';
import type { SparseHessian, SparseJacobian, SumOfSquares } from '../contracts/problem.js';
import { boxSet } from '../form/box.js';
import { copyOf, mapped, multiply, zeros } from '../vectors.js';
import type { Transform } from './transform.js';

/**
 * New units: x = origin + variables·z, and f and each row are multiplied by their factor. All but the origin are powers
 * of two, so that they round nothing. Where Q is no box, or there is a metric, the variables share one unit.
 */
export interface Scales {
  readonly origin: Float64Array;
  readonly variables: Float64Array;
  readonly rows: Float64Array;
  readonly objective: number;
  /** The factors give f and every row a standard slope at the start. */
  readonly normalised: boolean;
  /** They were chosen for a closer look at the origin, and an attempt from there keeps them. */
  readonly magnified?: boolean;
}

/** Restates a problem in other units. */
export function changeUnits(source: StandardForm, scales: Scales): Transform<ScaledForm> {
  const problem = new ScaledForm(source, scales);
  const { origin, variables, rows, objective } = scales;
  return {
    problem,
    forward: {
      point: (x) => mapped(x, (value, j) => (value - origin[j]) / variables[j]),
      direction: (d) => mapped(d, (value, j) => value / variables[j]),
      multipliers: (lambda) => mapped(lambda, (value, i) => (value * objective) / rows[i]),
      boundMultipliers: (z) => mapped(z, (value, j) => value * objective * variables[j]),
    },
    backward: {
      point: (z) => copyOf(problem.unscale(z)),
      direction: (d) => mapped(d, (value, j) => value * variables[j]),
      multipliers: (lambda) => mapped(lambda, (value, i) => (value * rows[i]) / objective),
      boundMultipliers: (z) => mapped(z, (value, j) => value / objective / variables[j]),
    },
  };
}

/** The problem that {@link changeUnits} makes. */
export class ScaledForm implements StandardForm {
  readonly size: number;
  readonly rows: number;
  readonly objectiveScale: number;
  readonly convex: boolean;
  readonly set: SimpleSet;
  readonly metric: StandardForm['metric'];
  readonly enclose: StandardForm['enclose'];
  /** Workspaces in the source's units. */
  private readonly x: Float64Array;
  readonly #w: Float64Array;
  #direction?: Float64Array;
  #first?: SparseJacobian;
  #second?: SparseHessian;

  constructor(
    private readonly source: StandardForm,
    private readonly scales: Scales,
  ) {
    const { size, rows, enclose } = source;
    this.size = size;
    this.rows = rows;
    this.objectiveScale = source.objectiveScale * scales.objective;
    this.convex = source.convex;
    this.set = scaleSet(source.set, scales);
    this.metric = source.metric;
    this.x = zeros(size);
    this.#w = zeros(rows);
    this.enclose =
      enclose &&
      ((m, z) => {
        const x = z.map((entry, j) => m.sum([entry], [scales.variables[j]], scales.origin[j]));
        const { objective, rows } = enclose(m, x);
        return {
          objective: m.sum([objective], [scales.objective]),
          rows: rows.map((row, i) => m.sum([row], [scales.rows[i]])),
        };
      });
  }

  /** The point in the source's units. The array is reused. */
  unscale(z: Float64Array): Float64Array {
    const { x } = this;
    const { origin, variables } = this.scales;
    for (let j = 0; j < x.length; j++) x[j] = origin[j] + variables[j] * z[j];
    return x;
  }

  degree(): { objective: number; rows: number } {
    return this.source.degree();
  }

  evaluate(z: Float64Array, y: Float64Array): number {
    const objective = this.source.evaluate(this.unscale(z), y);
    multiply(y, this.scales.rows, y);
    return this.scales.objective * objective;
  }

  gradient(z: Float64Array, sigma: number, w: Float64Array, out: Float64Array): void {
    const { objective, rows, variables } = this.scales;
    this.source.gradient(this.unscale(z), sigma * objective, multiply(w, rows, this.#w), out);
    multiply(out, variables, out);
  }

  hessianProduct(z: Float64Array, sigma: number, w: Float64Array, v: Float64Array, out: Float64Array): void {
    const { objective, rows, variables } = this.scales;
    const direction = multiply(v, variables, (this.#direction ??= zeros(this.size)));
    this.source.hessianProduct(this.unscale(z), sigma * objective, multiply(w, rows, this.#w), direction, out);
    multiply(out, variables, out);
  }

  jacobian(): SparseJacobian {
    if (this.#first) return this.#first;
    const { objective, rows, variables } = this.scales;
    const inner = this.source.jacobian();
    const { rowStart, columns } = inner;
    const evaluate: SparseJacobian['evaluate'] = (z, gradient, values) => {
      inner.evaluate(this.unscale(z), gradient, values);
      for (let j = 0; j < gradient.length; j++) gradient[j] *= objective * variables[j];
      for (let i = 0, k = 0; i < rows.length; i++) {
        for (const end = rowStart[i + 1]; k < end; k++) values[k] *= rows[i] * variables[columns[k]];
      }
    };
    return (this.#first = { rowStart, columns, evaluate });
  }

  hessian(): SparseHessian | undefined {
    const inner = this.#second ? undefined : this.source.hessian();
    if (!inner) return this.#second;
    const { scales } = this;
    const { variables } = scales;
    const { rows, columns } = inner;
    const evaluate: SparseHessian['evaluate'] = (z, sigma, w, values) => {
      inner.evaluate(this.unscale(z), sigma * scales.objective, multiply(w, scales.rows, this.#w), values);
      for (let k = 0; k < rows.length; k++) values[k] *= variables[rows[k]] * variables[columns[k]];
    };
    return (this.#second = { rows, columns, evaluate });
  }

  squares(): SumOfSquares | undefined {
    const inner = this.source.squares?.();
    const { objective, variables } = this.scales;
    const factor = Math.sqrt(objective);
    return (
      inner && {
        count: inner.count,
        pattern: () => inner.pattern(),
        evaluate: (z, residuals) => {
          inner.evaluate(this.unscale(z), residuals);
          for (let k = 0; k < residuals.length; k++) residuals[k] *= factor;
        },
        differentiate: (z, values) => {
          const { columns } = inner.pattern();
          inner.differentiate(this.unscale(z), values);
          for (let k = 0; k < columns.length; k++) values[k] *= factor * variables[columns[k]];
        },
      }
    );
  }
}

function scaleSet(set: SimpleSet, { origin, variables }: Scales): SimpleSet {
  const scale = (bounds: Float64Array, inwards: number): Float64Array => {
    const z = zeros(bounds.length);
    for (let j = 0; j < z.length; j++) {
      let shifted = bounds[j] - origin[j];
      // A bound far from the origin may round, and must not then let x out of the box.
      if (inwards * (origin[j] + shifted - bounds[j]) < 0) shifted += inwards * Number.EPSILON * Math.abs(shifted);
      z[j] = shifted / variables[j];
    }
    return z;
  };
  if (set.box) return boxSet({ lower: scale(set.box.lower, 1), upper: scale(set.box.upper, -1) });
  return {
    project(z, out) {
      set.project(multiply(z, variables, out), out);
      for (let j = 0; j < out.length; j++) out[j] /= variables[j];
    },
  };
}
