import { checkpoint } from '../checkpoint.js';
import { zeros } from '../vectors.js';
import { Recent } from './recent.js';
import * as DIFFERENCES from './tuning.js';

/** A function with some rows. */
export interface Sampled {
  readonly rows: number;
  /** Its first derivatives are to be found. */
  readonly differenced: boolean;
  evaluate(x: Float64Array, out: Float64Array): void;
}

/** Calls several functions at one point before any at the next, so that they can share a simulation. Their rows are stacked. */
export class Sampler {
  readonly rows: number;
  /** Where each function's rows begin, and the function of each row. */
  readonly starts: number[] = [0];
  readonly owner: Int32Array;
  /** The most entries that a row may have without counting as long. */
  readonly longestRow: number;
  private readonly output: Float64Array;
  private readonly parts: Float64Array[];
  private readonly recent: Recent<{ x: Float64Array; values: Float64Array }>;

  constructor(
    readonly functions: readonly Sampled[],
    readonly size: number,
    longestRow: number = DIFFERENCES.longestRow,
  ) {
    this.longestRow = Math.min(longestRow, DIFFERENCES.longestShare * size);
    const { starts } = this;
    functions.forEach(({ rows }, f) => starts.push(starts[f] + rows));
    this.rows = starts[functions.length];
    this.output = zeros(this.rows);
    this.parts = functions.map((_, f) => this.output.subarray(starts[f], starts[f + 1]));
    this.owner = new Int32Array(this.rows);
    functions.forEach((_, f) => this.owner.fill(f, starts[f], starts[f + 1]));
    this.recent = new Recent(() => ({ x: zeros(size), values: zeros(this.rows) }));
  }

  /** The rows at `x`, of which only those of the `chosen` functions mean anything. The array is reused. */
  call(x: Float64Array, chosen: readonly number[]): Float64Array {
    checkpoint(this);
    for (const f of chosen) this.functions[f].evaluate(x, this.parts[f]);
    return this.output;
  }

  /** All rows at `x`, from memory if it is one of the last few points. */
  at(x: Float64Array): Float64Array {
    const { recent, functions, parts, output } = this;
    const record =
      recent.find(x) ??
      recent.fill(x, ({ values }) => {
        checkpoint(this);
        functions.forEach((each, f) => each.evaluate(x, parts[f]));
        values.set(output);
      });
    return record.values;
  }

  forget(): void {
    this.recent.clear();
  }

  /** The functions that have these rows, which are in order. */
  ownersOf(rows: Iterable<number>): number[] {
    const owners: number[] = [];
    for (const i of rows) if (owners.at(-1) !== this.owner[i]) owners.push(this.owner[i]);
    return owners;
  }
}
