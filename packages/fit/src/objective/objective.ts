import { vectors, type Box } from '@alm/core';
import { gather, type Block, type Curve } from '../curve.js';
import { multiply, sumOfProducts } from '../kernels.js';
import { SETTINGS } from '../settings.js';
import type { Loss } from './losses.js';
import { addRows, addToGram, factorGram } from './triangle.js';

/** The rows that are fitted. Row i has the residual eᵢ = factorᵢ·(prediction − observed), and J is the Jacobian of e. */
export interface Observations {
  readonly curve: Curve;
  readonly observed: Float64Array;
  /** The roots of the weights, if there are any. */
  readonly factors: Float64Array | undefined;
}

/** A loss, and the size of residual at which it departs from the square. */
export interface ScaledLoss {
  readonly loss: Loss;
  readonly scale: number;
}

/**
 * How a robust loss changes a row of [J e]. With `root` the residual is ±√ρ, so that the cost is again a sum of squares.
 * With `reweighted` the row is that of iteratively reweighted least squares. With `influence` it is [J ψ].
 */
export type RowForm = 'root' | 'reweighted' | 'influence';

/** The cost Σ ρ(eᵢ) and its derivatives, each by one pass over the rows that keeps nothing the size of the data. */
export class Objective {
  readonly size: number;
  readonly count: number;
  /** A block of the columns of [J e]. */
  private readonly columns: Float64Array[];
  private usesGram: boolean;
  private knownSpread: number | undefined = undefined;

  constructor(
    readonly observations: Observations,
    readonly box: Box,
    readonly robust?: ScaledLoss,
  ) {
    this.size = box.lower.length;
    this.count = observations.curve.count;
    this.usesGram = this.count >= SETTINGS.gram.rows;
    this.columns = vectors(this.size + 1, Math.min(this.count, SETTINGS.blockRows));
  }

  /** The weighted sum of the squared distances of the observations from the first. */
  get spread(): number {
    return (this.knownSpread ??= spreadOf(this.observations));
  }

  select(rows: Int32Array): Objective {
    const { curve, observed, factors } = this.observations;
    const part = {
      curve: curve.select(rows),
      observed: gather(observed, rows),
      factors: factors && gather(factors, rows),
    };
    return new Objective(part, this.box, this.robust);
  }

  withLoss(robust: ScaledLoss | undefined): Objective {
    return new Objective(this.observations, this.box, robust);
  }

  /** Writes every residual, in the form `root`. */
  residuals(x: Float64Array, out: Float64Array): Float64Array {
    this.pass(x, 0, (block, begin, length) => {
      this.load(block, begin, length, 'root');
      out.set(this.columns[this.size].subarray(0, length), begin);
    });
    return out;
  }

  /** Writes their Jacobian, row by row. */
  jacobian(x: Float64Array, out: Float64Array): void {
    const { size, columns } = this;
    this.pass(x, 1, (block, begin, length) => {
      this.load(block, begin, length, 'root');
      for (let j = 0; j < size; j++) for (let i = 0; i < length; i++) out[(begin + i) * size + j] = columns[j][i];
    });
  }

  /** Writes the triangular factor of [J e], or of the `linear` parameters' columns and then e. Returns the cost. */
  triangle(x: Float64Array, out: Float64Array, form: RowForm = 'root', linear?: readonly number[]): number {
    const columns = linear ? [...linear, this.size].map((j) => this.columns[j]) : this.columns;
    const add = this.usesGram ? addToGram : addRows;
    let cost = 0;
    const visit = (block: Block, begin: number, length: number): void => {
      cost += this.load(block, begin, length, form);
      add(out, columns, length);
    };
    out.fill(0);
    this.pass(x, 1, visit, linear);
    if (!this.usesGram || factorGram(out, columns.length)) return cost;
    this.usesGram = false;
    return this.triangle(x, out, form, linear);
  }

  /** Writes the lower triangle of half the cost's Hessian, Σ ψ′∇e∇eᵀ + ψ∇²e, less JᵀJ if the loss is the square. */
  curvature(x: Float64Array, out: Float64Array): void {
    const { size, columns, robust, box } = this;
    const { factors } = this.observations;
    const [bends, weighted] = robust ? vectors(2, columns[0].length) : [];
    const psi = columns[size];
    out.fill(0);
    this.pass(x, 2, (block, begin, length) => {
      this.loadResiduals(block, begin, length);
      if (robust) {
        for (let i = 0; i < length; i++) bends[i] = robust.loss.curvature(psi[i] / robust.scale);
        this.load(block, begin, length, 'influence');
        for (let j = 0; j < size; j++) {
          multiply(weighted, bends, columns[j], length);
          for (let k = 0; k <= j; k++) out[j * size + k] += sumOfProducts(weighted, columns[k], length);
        }
      }
      if (factors) multiply(psi, psi, factors.subarray(begin), length);
      for (const { j, k, values } of block.curvatures) {
        if (box.lower[j] === box.upper[j] || box.lower[k] === box.upper[k]) continue;
        out[j * size + k] += sumOfProducts(psi, values, length);
      }
    });
  }

  private pass(
    x: Float64Array,
    order: 0 | 1 | 2,
    visit: (block: Block, begin: number, length: number) => void,
    linear?: readonly number[],
  ): void {
    const evaluate = this.observations.curve.at(x, order, linear);
    for (let begin = 0; begin < this.count; begin += SETTINGS.blockRows) {
      const length = Math.min(SETTINGS.blockRows, this.count - begin);
      visit(evaluate(begin, length), begin, length);
    }
  }

  private loadResiduals({ values }: Block, begin: number, length: number): void {
    const { observed, factors } = this.observations;
    const e = this.columns[this.size];
    for (let i = 0; i < length; i++) e[i] = values[i] - observed[begin + i];
    if (factors) multiply(e, e, factors.subarray(begin), length);
  }

  /** Fills `columns`, and returns the block's cost. */
  private load(block: Block, begin: number, length: number, form: RowForm): number {
    const { columns, size, robust, box } = this;
    const { slopes } = block;
    const factors = this.observations.factors?.subarray(begin);
    const e = columns[size];
    this.loadResiduals(block, begin, length);
    for (let j = 0; j < slopes.length; j++) {
      // A fixed parameter may sit where its slope is infinite.
      if (box.lower[j] === box.upper[j]) columns[j].fill(0);
      else if (factors) multiply(columns[j], slopes[j], factors, length);
      else columns[j].set(slopes[j].length > columns[j].length ? slopes[j].subarray(0, length) : slopes[j]);
    }
    if (!robust) return sumOfProducts(e, e, length);
    const { loss, scale } = robust;
    let cost = 0;
    for (let i = 0; i < length; i++) {
      const z = e[i] / scale;
      const ratio = loss.ratio(z);
      const weight = loss.weight(z);
      cost += ratio * e[i] * e[i];
      const ofResidual = form === 'influence' ? weight : Math.sqrt(form === 'root' ? ratio : weight);
      e[i] *= ofResidual;
      // In every form, slope times residual is the gradient ψ∇e.
      for (let j = 0; j < slopes.length; j++) columns[j][i] *= weight / ofResidual;
    }
    return cost;
  }
}

function spreadOf({ observed, factors }: Observations): number {
  let sum = 0;
  for (let i = 0; i < observed.length; i++) {
    const distance = (observed[i] - observed[0]) * (factors ? factors[i] : 1);
    sum += distance * distance;
  }
  return sum;
}
