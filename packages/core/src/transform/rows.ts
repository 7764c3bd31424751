import { checkpoint } from '../checkpoint.js';
import type { SimpleSet } from '../contracts/cone.js';
import type { StandardForm } from '../contracts/lagrangian.js';
import type { SparseHessian, SparseJacobian, SumOfSquares } from '../contracts/problem.js';
import type { Evaluator } from '../form/evaluator.js';
import type { Layout } from '../form/layout.js';
import { copyOf, zeros } from '../vectors.js';
import { ofMultipliers, type Transform } from './transform.js';

/** Puts a problem in standard form, still in its own units: f is to be minimised, and the rows follow `layout`. */
export function arrangeRows(evaluator: Evaluator, layout: Layout): Transform<ArrangedForm> {
  const problem = new ArrangedForm(evaluator, layout);
  return {
    problem,
    forward: ofMultipliers((lambda) => distribute(layout, lambda)),
    backward: ofMultipliers((lambda) => copyOf(problem.gather(lambda))),
  };
}

/** A row with two bounds gives its multiplier to the side that its sign stands for. */
function distribute({ source, sourceRows, terms }: Layout, given: Float64Array): Float64Array {
  const uses = new Uint8Array(sourceRows);
  for (const row of source) uses[row]++;
  const out = zeros(source.length);
  for (const { cone, start, end } of terms) {
    const sign = cone.interval?.[1] === 0 ? 1 : -1;
    for (let i = start; i < end; i++)
      if (uses[source[i]] < 2 || sign * given[source[i]] >= 0) out[i] = given[source[i]];
  }
  return out;
}

/** The problem that {@link arrangeRows} makes. */
export class ArrangedForm implements StandardForm {
  readonly size: number;
  readonly rows: number;
  readonly objectiveScale: number;
  readonly convex: boolean;
  readonly set: SimpleSet;
  readonly metric: StandardForm['metric'];
  readonly enclose: StandardForm['enclose'];
  readonly #gathered: Float64Array;
  #first?: SparseJacobian;
  #second?: SparseHessian;
  #degrees?: { objective: number; rows: number };

  constructor(
    readonly evaluator: Evaluator,
    readonly layout: Layout,
  ) {
    const { maximize, convex = false, enclose } = evaluator.problem;
    this.size = evaluator.size;
    this.rows = layout.source.length;
    this.objectiveScale = maximize ? -1 : 1;
    this.convex = convex;
    this.set = evaluator.set;
    this.metric = evaluator.metric;
    this.#gathered = zeros(layout.sourceRows);
    this.enclose =
      enclose &&
      ((m, x) => {
        const { objective, rows } = enclose(m, x);
        return {
          objective: m.sum([objective], [this.objectiveScale]),
          rows: Array.from(layout.source, (row, i) => m.sum([rows[row]], [1], -layout.shift[i])),
        };
      });
  }

  degree(): { objective: number; rows: number } {
    if (this.#degrees) return this.#degrees;
    const { objective = 3, rows: each } = this.evaluator.problem.degree?.() ?? {};
    let rows = each ? 0 : 3;
    for (let i = 0; each && i < this.rows; i++) rows = Math.max(rows, each[this.layout.source[i]]);
    return (this.#degrees = { objective, rows });
  }

  evaluate(x: Float64Array, y: Float64Array): number {
    const objective = this.evaluator.evaluate(x);
    const { source, shift } = this.layout;
    const values = this.evaluator.rows;
    for (let i = 0; i < source.length; i++) y[i] = values[source[i]] - shift[i];
    return this.objectiveScale * objective;
  }

  gradient(x: Float64Array, sigma: number, w: Float64Array, out: Float64Array): void {
    checkpoint();
    this.evaluator.derivatives.gradient(x, sigma * this.objectiveScale, this.gather(w), out);
  }

  hessianProduct(x: Float64Array, sigma: number, w: Float64Array, v: Float64Array, out: Float64Array): void {
    checkpoint();
    this.evaluator.derivatives.hessianProduct(x, sigma * this.objectiveScale, this.gather(w), v, out);
  }

  jacobian(): SparseJacobian {
    return (this.#first ??= this.#arrangedJacobian());
  }

  hessian(): SparseHessian | undefined {
    const inner = this.#second ? undefined : this.evaluator.derivatives.hessian?.();
    if (inner) {
      this.#second = {
        rows: inner.rows,
        columns: inner.columns,
        evaluate: (x, sigma, w, values) => inner.evaluate(x, sigma * this.objectiveScale, this.gather(w), values),
      };
    }
    return this.#second;
  }

  /** The Hessian is the user's own code, and no solver has asked for it. */
  get sparesHessian(): boolean {
    const { hessian, enclose } = this.evaluator.problem;
    return hessian !== undefined && !enclose && !this.#second;
  }

  squares(): SumOfSquares | undefined {
    return this.evaluator.problem.squares?.();
  }

  /** The weights on the problem's own rows that give the same sum as `w` on those of G. The array is reused. */
  gather(w: Float64Array): Float64Array {
    const { source } = this.layout;
    const out = this.#gathered.fill(0);
    for (let i = 0; i < source.length; i++) out[source[i]] += w[i];
    return out;
  }

  #arrangedJacobian(): SparseJacobian {
    const { evaluator, objectiveScale } = this;
    const { source } = this.layout;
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
          for (let k = from[source[i]], end = rowStart[i + 1]; to < end; k++) values[to++] = entries[k];
        }
      },
    };
  }
}
