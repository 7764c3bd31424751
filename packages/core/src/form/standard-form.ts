import type { SimpleSet } from '../contracts/cone.js';
import type { StandardForm } from '../contracts/lagrangian.js';
import type { SparseHessian, SparseJacobian, SumOfSquares } from '../contracts/problem.js';
import type { Evaluator } from './evaluator.js';
import type { Layout } from './layout.js';
import type { Scales } from './scales.js';

/** The problem with its rows laid out and scaled, and the way back to its own units. */
export class ScaledForm implements StandardForm {
  readonly size: number;
  readonly rows: number;
  readonly objectiveScale: number;
  readonly convex: boolean;
  readonly set: SimpleSet;
  readonly metric: StandardForm['metric'];
  readonly enclose: StandardForm['enclose'];
  private readonly gathered: Float64Array;
  private first?: SparseJacobian;
  private second?: SparseHessian;

  constructor(
    readonly evaluator: Evaluator,
    readonly layout: Layout,
    readonly scales: Scales,
  ) {
    this.size = evaluator.size;
    this.rows = layout.source.length;
    this.objectiveScale = scales.objective;
    this.convex = evaluator.problem.convex ?? false;
    this.set = evaluator.set;
    this.metric = evaluator.metric;
    this.gathered = new Float64Array(layout.sourceRows);
    const { enclose } = evaluator.problem;
    this.enclose =
      enclose &&
      ((m, x) => {
        const { objective, rows } = enclose(m, x);
        return {
          objective: m.sum([objective], [scales.objective]),
          rows: Array.from(layout.source, (row, i) =>
            m.sum([m.sum([rows[row]], [1], -layout.shift[i])], [scales.rows[i]]),
          ),
        };
      });
  }

  degree(): { objective: number; rows: number } {
    const degree = this.evaluator.problem.degree?.();
    if (!degree) return { objective: 3, rows: 3 };
    return {
      objective: degree.objective,
      rows: this.layout.source.reduce((most, i) => Math.max(most, degree.rows[i]), 0),
    };
  }

  evaluate(x: Float64Array, y: Float64Array): number {
    const objective = this.evaluator.evaluate(x);
    const { source, shift } = this.layout;
    const values = this.evaluator.rows;
    const scale = this.scales.rows;
    for (let i = 0; i < source.length; i++) y[i] = scale[i] * (values[source[i]] - shift[i]);
    return this.objectiveScale * objective;
  }

  gradient(x: Float64Array, sigma: number, w: Float64Array, out: Float64Array): void {
    this.evaluator.derivatives.gradient(x, sigma * this.objectiveScale, this.gather(w), out);
  }

  hessianProduct(x: Float64Array, sigma: number, w: Float64Array, v: Float64Array, out: Float64Array): void {
    this.evaluator.derivatives.hessianProduct(x, sigma * this.objectiveScale, this.gather(w), v, out);
  }

  jacobian(): SparseJacobian {
    return (this.first ??= this.scaledJacobian());
  }

  hessian(): SparseHessian | undefined {
    const inner = this.second ? undefined : this.evaluator.derivatives.hessian?.();
    if (inner) {
      this.second = {
        rows: inner.rows,
        columns: inner.columns,
        evaluate: (x, sigma, w, values) => inner.evaluate(x, sigma * this.objectiveScale, this.gather(w), values),
      };
    }
    return this.second;
  }

  squares(): SumOfSquares | undefined {
    const given = this.evaluator.problem.squares?.();
    const factor = Math.sqrt(Math.abs(this.objectiveScale));
    const scaled =
      (write: SumOfSquares['evaluate']): SumOfSquares['evaluate'] =>
      (x, out) => {
        write.call(given, x, out);
        for (let k = 0; k < out.length; k++) out[k] *= factor;
      };
    return given && { ...given, evaluate: scaled(given.evaluate), differentiate: scaled(given.differentiate) };
  }

  /** The weights on the problem's own rows that give the same sum as `w` on those of G. The array is reused. */
  gather(w: Float64Array): Float64Array {
    const { source } = this.layout;
    const scale = this.scales.rows;
    const out = this.gathered.fill(0);
    for (let i = 0; i < source.length; i++) out[source[i]] += scale[i] * w[i];
    return out;
  }

  /** Multipliers of G as the problem's own. Those of rows with quadrature weights are densities if `density`. */
  toSource(mu: Float64Array, density: boolean): Float64Array {
    const { source, weights, sourceRows } = this.layout;
    const out = new Float64Array(sourceRows);
    const unit = Math.abs(this.objectiveScale);
    for (let i = 0; i < source.length; i++) {
      out[source[i]] += (this.scales.rows[i] * mu[i]) / (density && weights ? unit * weights[i] : unit);
    }
    return out;
  }

  /** Undoes `toSource`. A row with two bounds gives its multiplier to the side that its sign stands for. */
  fromSource(given: ArrayLike<number>, density: boolean): Float64Array {
    const { source, weights, sourceRows, terms } = this.layout;
    const uses = new Uint8Array(sourceRows);
    for (const row of source) uses[row]++;
    const out = new Float64Array(this.rows);
    const unit = Math.abs(this.objectiveScale);
    for (const { cone, start, end } of terms) {
      const sign = cone.interval?.[1] === 0 ? 1 : -1;
      for (let i = start; i < end; i++) {
        const value = given[source[i]];
        if (uses[source[i]] > 1 && sign * value < 0) continue;
        out[i] = (value * (density && weights ? unit * weights[i] : unit)) / this.scales.rows[i];
      }
    }
    return out;
  }

  private scaledJacobian(): SparseJacobian {
    const { evaluator, objectiveScale } = this;
    const { source } = this.layout;
    const scale = this.scales.rows;
    const { rowStart: from, columns: fromColumns } = evaluator.slopes();
    const rowStart = new Int32Array(source.length + 1);
    for (let i = 0; i < source.length; i++) rowStart[i + 1] = rowStart[i] + from[source[i] + 1] - from[source[i]];
    const columns = new Int32Array(rowStart[source.length]);
    for (let i = 0, to = 0; i < source.length; i++) {
      for (let k = from[source[i]]; to < rowStart[i + 1]; k++) columns[to++] = fromColumns[k];
    }
    return {
      rowStart,
      columns,
      evaluate(x, gradient, values) {
        const { gradient: slope, values: entries } = evaluator.slopes(x);
        for (let j = 0; j < slope.length; j++) gradient[j] = objectiveScale * slope[j];
        for (let i = 0, to = 0; i < source.length; i++) {
          const factor = scale[i];
          for (let k = from[source[i]], end = rowStart[i + 1]; to < end; k++) values[to++] = factor * entries[k];
        }
      },
    };
  }
}
