import { vectors, type Problem } from '@alm/core';
import { LastPoint } from './last-point.js';

/** A problem over some of the model's variables, which gives some of its rows and perhaps its objective. */
export interface Part {
  readonly problem: Problem;
  /** Where each of its variables, in order, and each of its rows stands in the model. */
  readonly columns: Int32Array;
  readonly rows: Int32Array;
  readonly hasObjective: boolean;
  /** Drops what its simulations have returned. */
  forget(): void;
}

/** Carries vectors between the model and a part. What a method returns is valid until its next call. */
export class PartView {
  private readonly x: Float64Array;
  private readonly v: Float64Array;
  private readonly w: Float64Array;
  private readonly values: Float64Array;
  private readonly last: LastPoint<number>;
  /** Room for the part to write a gradient. */
  readonly slope: Float64Array;

  constructor(readonly part: Part) {
    [this.x, this.v, this.slope] = vectors(3, part.columns.length);
    [this.w, this.values] = vectors(2, part.rows.length);
    this.last = new LastPoint(part.columns.length);
  }

  /** Returns the part's objective, and writes its rows among the model's. Moving other variables costs no call. */
  evaluate(x: Float64Array, rows: Float64Array): number {
    const { part, values } = this;
    const f = this.last.at(this.point(x), () => part.problem.evaluate(this.x, values));
    for (let i = 0; i < values.length; i++) rows[part.rows[i]] = values[i];
    return f;
  }

  forget(): void {
    this.last.forget();
    this.part.forget();
  }

  point(x: Float64Array): Float64Array {
    return gather(x, this.part.columns, this.x);
  }

  direction(v: Float64Array): Float64Array {
    return gather(v, this.part.columns, this.v);
  }

  weights(w: Float64Array): Float64Array {
    return gather(w, this.part.rows, this.w);
  }

  /** The weight of the part's own objective, which is 0 unless it is the model's. */
  sigma(sigma: number): number {
    return this.part.hasObjective ? sigma : 0;
  }

  /** Adds `slope` to a gradient of the model. */
  addSlope(out: Float64Array): void {
    const { columns } = this.part;
    for (let k = 0; k < columns.length; k++) out[columns[k]] += this.slope[k];
  }
}

export function gather(
  whole: Float64Array,
  indices: Int32Array,
  out: Float64Array = new Float64Array(indices.length),
): Float64Array {
  for (let k = 0; k < indices.length; k++) out[k] = whole[indices[k]];
  return out;
}
