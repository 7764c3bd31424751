// The certificates of linear rows form a cone, whose extreme rays are the minimal conflicts (Gleeson and Ryan). An interior
// method finds a ray in the middle of it. This moves that ray, one vanishing multiplier at a time, until it is extreme.
import { transposeRows } from '@alm/core';
import { memberOf, type Limits } from './limits.js';
import { combine, type Linearisation, type Rows } from './linearisation.js';
import { NullSpace, type Vector } from './null-space.js';
import { farkas } from './settings.js';

/** An extreme certificate within the members of `y`. Nothing, if `goesOn` refuses the work, or rounding spoils it. */
export function purified(
  limits: Limits,
  slopes: Linearisation,
  y: Float64Array,
  goesOn: (work: number) => boolean,
): Float64Array | undefined {
  for (;;) {
    const outcome = new Purification(limits, slopes, y).run(goesOn);
    if (!outcome) return undefined;
    y = new Float64Array(y.length);
    for (const [i, value] of outcome.ray) y[i] = value;
    if (outcome.extreme) return y;
  }
}

/**
 * Each step lowers cost/gap, where the cost adds up the multipliers as shares of their first values. That keeps the gap
 * above 0, and favours few members.
 */
class Purification {
  /** The multipliers by entry, now and at first. That of a variable is −(Aᵀy)ⱼ. */
  readonly #now: Float64Array;
  readonly #first: Float64Array;
  readonly #space: NullSpace;
  readonly #byColumn: Rows;
  /** The sizes of the terms of each variable's multiplier, and room for those of a direction. */
  readonly #sizes: Float64Array;
  readonly #change: Float64Array;
  readonly #changeSizes: Float64Array;
  #cost = 0;
  #gap = 0;

  constructor(
    private readonly limits: Limits,
    private readonly slopes: Linearisation,
    y: Float64Array,
  ) {
    const { rows, variables } = limits;
    const support = [...y.keys()].filter((i) => y[i] !== 0);
    const [sums, sizes] = combine(slopes, y, variables);
    const now = (this.#now = new Float64Array(rows + variables));
    now.set(y);
    sums.forEach((sum, j) => {
      const held = Math.abs(sum) > farkas.negligible * sizes[j] && limits.memberFor(rows + j, -sum) !== undefined;
      if (held) now[rows + j] = -sum;
    });
    this.#first = now.slice();
    this.#sizes = sizes;
    this.#change = new Float64Array(now.length);
    this.#changeSizes = new Float64Array(now.length);
    this.#space = new NullSpace(support, y);
    this.#byColumn = transposeRows(slopes, variables, support);
    now.forEach((value, entry) => {
      if (value === 0) return;
      this.#cost++;
      this.#gap += value * this.#gain(entry);
    });
  }

  /** A ray that is extreme, or else one with fewer rows from which to begin again. */
  run(goesOn: (work: number) => boolean): { ray: Vector; extreme: boolean } | undefined {
    const space = this.#space;
    const { rows, variables } = this.limits;
    const affordable = (): boolean => {
      const { work } = space;
      space.work = 0;
      return goesOn(work);
    };
    for (let j = 0; j < variables; j++) {
      if (this.#sizes[j] === 0 || this.#now[rows + j] !== 0) continue;
      this.#drop(rows + j);
      if (!affordable()) return undefined;
    }
    // A vector that is added again comes round again, after all the others.
    for (const vector of space.basis) {
      if (space.basis.size === 1) break;
      space.basis.delete(vector);
      space.basis.add(vector);
      const sign = this.#move(vector);
      if (sign !== undefined) return { ray: scaled(vector, sign), extreme: false };
      if (!affordable()) return undefined;
    }
    const [last] = space.basis;
    if (!last) return undefined;
    const [[row, value]] = last;
    return { ray: scaled(last, Math.sign(value * this.#first[row])), extreme: true };
  }

  /** What a unit of an entry's multiplier adds to the gap. */
  #gain(entry: number): number {
    const { limits, slopes } = this;
    return (
      (entry < limits.rows ? slopes.constants[entry] : 0) - limits.boundOf(memberOf(entry, this.#first[entry] > 0))
    );
  }

  /** Moves along ±`vector` until a multiplier vanishes. If none would, that is itself a certificate, and its sign is returned. */
  #move(vector: Vector): number | undefined {
    const [now, first, change] = [this.#now, this.#first, this.#change];
    const entries = this.#spread(vector);
    let [cost, gap] = [0, 0];
    for (const entry of entries) {
      cost += change[entry] / first[entry];
      gap += change[entry] * this.#gain(entry);
    }
    const sign = cost * this.#gap <= this.#cost * gap ? 1 : -1;
    let length = Infinity;
    for (const entry of entries) {
      if (sign * change[entry] * now[entry] < 0) length = Math.min(length, Math.abs(now[entry] / change[entry]));
    }
    if (length === Infinity) return sign;
    this.#cost += sign * length * cost;
    this.#gap += sign * length * gap;
    for (const entry of entries) {
      const before = now[entry];
      now[entry] += sign * length * change[entry];
      if (now[entry] / before <= farkas.negligible) this.#drop(entry);
    }
    return undefined;
  }

  /** Writes how all multipliers change along `vector`, and lists the members among those that do. */
  #spread(vector: Vector): number[] {
    const { rowStart, columns, values } = this.slopes;
    const [change, sizes] = [this.#change, this.#changeSizes];
    const touched: number[] = [];
    for (const [i, weight] of vector) {
      change[i] = weight;
      touched.push(i);
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        const [entry, term] = [this.limits.rows + columns[k], weight * values[k]];
        if (term === 0 || this.#now[entry] === 0) continue;
        if (sizes[entry] === 0) change[touched[touched.push(entry) - 1]] = 0;
        change[entry] -= term;
        sizes[entry] += Math.abs(term);
      }
      this.#space.work += 1 + rowStart[i + 1] - rowStart[i];
    }
    const moving = touched.filter((entry) => Math.abs(change[entry]) > farkas.negligible * sizes[entry]);
    for (const entry of touched) sizes[entry] = 0;
    return moving;
  }

  /** Keeps an entry's multiplier at 0 from now on. */
  #drop(entry: number): void {
    const { rowStart, columns, values } = this.#byColumn;
    const j = entry - this.limits.rows;
    this.#now[entry] = 0;
    if (j < 0) return this.#space.restrict([entry], [1]);
    this.#space.restrict(columns.subarray(rowStart[j], rowStart[j + 1]), values.subarray(rowStart[j], rowStart[j + 1]));
  }
}

const scaled = (vector: Vector, factor: number): Vector =>
  new Map([...vector].map(([i, value]) => [i, factor * value]));
