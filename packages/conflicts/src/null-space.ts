import { farkas } from './settings.js';

/** A sparse vector, by its entries that are not 0. */
export type Vector = Map<number, number>;

/** A sparse basis of the vectors that are orthogonal to all those given so far. */
export class NullSpace {
  /** In the order in which they are to be taken. */
  readonly basis = new Set<Vector>();
  /** How many entries have been touched. */
  work = 0;
  /** By position, the vectors that have an entry there. */
  readonly #holders = new Map<number, Set<Vector>>();

  /** All vectors over these positions. Entries are compared with one another in units of `scale`. */
  constructor(positions: readonly number[], scale: Float64Array) {
    for (const i of positions) {
      const unit: Vector = new Map([[i, scale[i]]]);
      this.basis.add(unit);
      this.#holders.set(i, new Set([unit]));
    }
  }

  /** Keeps what is orthogonal to the vector with these entries, which lowers the dimension by one at most. */
  restrict(positions: ArrayLike<number>, values: ArrayLike<number>): void {
    const products = new Map<Vector, { sum: number; size: number }>();
    for (let k = 0; k < positions.length; k++) {
      for (const vector of this.#holders.get(positions[k]) ?? []) {
        const term = values[k] * (vector.get(positions[k]) as number);
        const product = products.get(vector) ?? { sum: 0, size: 0 };
        product.sum += term;
        product.size += Math.abs(term);
        products.set(vector, product);
        this.work++;
      }
    }
    let most = 0;
    for (const [vector, { sum, size }] of products) {
      if (Math.abs(sum) <= farkas.negligible * size) products.delete(vector);
      else most = Math.max(most, Math.abs(sum));
    }
    let [pivot, divisor]: [Vector | undefined, number] = [undefined, 0];
    for (const [vector, { sum }] of products) {
      if (Math.abs(sum) >= farkas.pivot * most && !(pivot && pivot.size <= vector.size))
        [pivot, divisor] = [vector, sum];
    }
    if (!pivot) return;
    this.basis.delete(pivot);
    for (const i of pivot.keys()) this.#holders.get(i)?.delete(pivot);
    for (const [vector, { sum }] of products) if (vector !== pivot) this.#subtract(vector, sum / divisor, pivot);
  }

  #subtract(vector: Vector, factor: number, pivot: Vector): void {
    this.work += pivot.size;
    for (const [i, value] of pivot) {
      const before = vector.get(i);
      const after = (before ?? 0) - factor * value;
      if (Math.abs(after) > farkas.negligible * Math.abs(before ?? 0)) {
        vector.set(i, after);
        if (before === undefined) this.#holders.get(i)?.add(vector);
      } else {
        vector.delete(i);
        this.#holders.get(i)?.delete(vector);
      }
    }
  }
}
