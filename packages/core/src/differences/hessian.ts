import type { Domain } from '../derivatives/differences.js';
import { seededRandom } from '../random.js';
import { same, vectors, zeros } from '../vectors.js';
import type { Plan } from './plan.js';
import type { Sampler } from './sampler.js';
import { PatternChanged, type Sparsity } from './sparsity.js';
import { differenceAlong, fitParabolas, stencilAt, termSize, type DenseDifference } from './stencil.js';
import * as DIFFERENCES from './tuning.js';

/**
 * The Hessian of each row by second differences. A short row has a place for every pair of its variables, and a long one
 * for its diagonal. Two colours that move together give each short row the mixed derivative of its two variables in them,
 * and only the pairs of colours in which one has been seen are called, until a dense direction shows that one is missing.
 */
export class DifferenceHessians {
  /** Row i has the places from `start[i]` on: the lower triangle over its variables row by row, or the diagonal. */
  readonly start: Int32Array;
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  /** As of the last `at`: what to add to each entry for either sign of its row's weight, where rounding has hidden it. */
  readonly hidden: Float64Array;
  private readonly values: Float64Array;
  private readonly isLong: Uint8Array;
  private readonly mixedPairs: Set<number>;
  /** By entry of the Jacobian. */
  private readonly near: Float64Array;
  private readonly far: Float64Array;
  private readonly slopes: Float64Array;
  private readonly curvatures: Float64Array;
  /** The rounding error of each row's second differences. */
  private readonly noise: Float64Array;
  private last?: { x: Float64Array; domain: Domain };
  private readonly random = seededRandom(2);

  constructor(
    private readonly sampler: Sampler,
    private readonly sparsity: Sparsity,
    private readonly plan: Plan,
  ) {
    const { rowStart, columns, longRows } = plan;
    this.isLong = new Uint8Array(sampler.rows);
    for (const i of longRows) this.isLong[i] = 1;
    this.start = new Int32Array(sampler.rows + 1);
    const [first, second]: number[][] = [[], []];
    for (let i = 0; i < sampler.rows; i++) {
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        for (let l = this.isLong[i] ? k : rowStart[i]; l <= k; l++) {
          first.push(columns[k]);
          second.push(columns[l]);
        }
      }
      this.start[i + 1] = first.length;
    }
    this.rows = Int32Array.from(first);
    this.columns = Int32Array.from(second);
    [this.values, this.hidden] = vectors(2, first.length);
    this.mixedPairs = sparsity.mixedPairs;
    this.noise = zeros(sampler.rows);
    [this.near, this.far, this.slopes, this.curvatures] = vectors(4, columns.length);
  }

  /** The entries at `x`. One that rounding could account for, or that is not finite, is 0. The array is reused. */
  at(x: Float64Array, domain: Domain): Float64Array {
    const { plan, sampler, mixedPairs } = this;
    if (this.last?.domain === domain && same(this.last.x, x)) return this.values;
    this.last = undefined;
    const offsets = this.#diagonals(x, domain);
    const count = plan.groups.length;
    for (const pair of mixedPairs) this.#mixed(x, offsets, Math.floor(pair / count), pair % count);

    const oneSided = stencilAt(domain, x, 'roomier', DIFFERENCES.secondStep).near;
    const functions = [...new Set([...plan.shortFunctions, ...plan.longFunctions])];
    const dense = differenceAlong(sampler, x, oneSided, functions, this.random);
    if (plan.longRows.some((i) => this.#misses(i, dense))) {
      this.sparsity.separable = false;
      throw new PatternChanged();
    }
    if (plan.shortRows.some((i) => this.#misses(i, dense))) {
      for (let pair = 0; pair < count * count; pair++) {
        const [a, b] = [Math.floor(pair / count), pair % count];
        if (b < a && !mixedPairs.has(pair) && this.#mixed(x, offsets, a, b)) mixedPairs.add(pair);
      }
    }
    this.last = { x: x.slice(), domain };
    return this.values;
  }

  /** The place in row i of the Jacobian's entries k and l. */
  #place(i: number, k: number, l: number): number {
    const [p, q] = [Math.max(k, l) - this.plan.rowStart[i], Math.min(k, l) - this.plan.rowStart[i]];
    return this.start[i] + (this.isLong[i] ? p : (p * (p + 1)) / 2 + q);
  }

  /** Writes the diagonals, and returns the offsets over which `near` holds the changes. */
  #diagonals(x: Float64Array, domain: Domain): Float64Array {
    const { plan, sampler, near, far, slopes, curvatures, values, hidden, noise } = this;
    const { rowStart, columns } = plan;
    const stencil = stencilAt(domain, x, 'both', DIFFERENCES.secondStep);
    plan.sweep(sampler, x, stencil.near, near);
    plan.sweep(sampler, x, stencil.far, far);
    fitParabolas(plan, stencil, near, far, slopes.fill(0), curvatures.fill(0));
    values.fill(0);
    hidden.fill(0);
    sampler.at(x).forEach((value, i) => {
      noise[i] = DIFFERENCES.check.rounding * termSize(plan, i, value, x, slopes);
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        const area = stencil.near[columns[k]] ** 2;
        const place = this.#place(i, k, k);
        if (this.#shows(i, curvatures[k] * area)) values[place] = curvatures[k];
        else hidden[place] = (area && (DIFFERENCES.hiddenCurvature * noise[i]) / area) || 0;
      }
    });
    return stencil.near;
  }

  #shows(i: number, difference: number): boolean {
    return Math.abs(difference) > this.noise[i] && Number.isFinite(difference);
  }

  /** Writes the mixed derivatives between two groups, and returns whether there are any. */
  #mixed(x: Float64Array, offsets: Float64Array, a: number, b: number): boolean {
    const { plan, sampler, near } = this;
    const [one, other] = [plan.groups[a], plan.groups[b]];
    const shared: number[] = [];
    const [firsts, seconds]: number[][] = [[], []];
    for (let p = 0, q = 0; p < one.rows.length; p++) {
      while (other.rows[q] < one.rows[p]) q++;
      if (other.rows[q] !== one.rows[p]) continue;
      shared.push(one.rows[p]);
      firsts.push(one.entries[p]);
      seconds.push(other.entries[q]);
    }
    const centre = sampler.at(x);
    const point = x.slice();
    for (const { variables } of [one, other]) for (const j of variables) point[j] += offsets[j];
    const values = sampler.call(point, sampler.ownersOf(shared));
    let any = false;
    shared.forEach((i, e) => {
      const [k, l] = [firsts[e], seconds[e]];
      const area = offsets[plan.columns[k]] * offsets[plan.columns[l]];
      const difference = values[i] - centre[i] - near[k] - near[l];
      if (area === 0 || !this.#shows(i, difference)) return;
      this.values[this.#place(i, k, l)] = difference / area;
      any = true;
    });
    return any;
  }

  /** Whether row i bends otherwise along a dense direction than its entries say. */
  #misses(i: number, { direction, second }: DenseDifference): boolean {
    const { start, rows, columns, values } = this;
    let [predicted, terms] = [0, 0];
    for (let e = start[i]; e < start[i + 1]; e++) {
      const term = (rows[e] === columns[e] ? 1 : 2) * values[e] * direction[rows[e]] * direction[columns[e]];
      predicted += term;
      terms += Math.abs(term);
    }
    const allowed = DIFFERENCES.check.curvature * terms + (1 + start[i + 1] - start[i]) * this.noise[i];
    return Math.abs(second[i] - predicted) > allowed;
  }
}
