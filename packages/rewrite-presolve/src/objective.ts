import type { ProblemMatrices } from '@alm/core';
import { negated, type Entries } from './sums.js';

/** The function to be minimised, which is −f if the problem maximises f, while its variables are taken out. */
export class Objective {
  constant: number;
  readonly cost: Float64Array;
  /** The magnitudes of what has been added to each cost, which bound its rounding error. */
  readonly costSize: Float64Array;
  readonly diagonal: Float64Array;
  /** How many entries off the diagonal of P tie each variable to others that are still there. */
  readonly ties: Int32Array;
  /** Those entries of both triangles, as linked lists. Entry k of P is 2k in its row's list and 2k + 1 in its column's. */
  private readonly first: Int32Array;
  private readonly next: Int32Array;
  private readonly p: ProblemMatrices['p'];

  constructor(
    { p, q, constant }: ProblemMatrices,
    readonly sense: number,
  ) {
    const n = q.length;
    this.p = p;
    this.constant = sense * constant;
    this.cost = sense > 0 ? q.slice() : negated(q);
    this.costSize = new Float64Array(n);
    const diagonal = (this.diagonal = new Float64Array(n));
    const ties = (this.ties = new Int32Array(n));
    const first = (this.first = new Int32Array(n).fill(-1));
    const next = (this.next = new Int32Array(2 * p.values.length));
    const { rows, columns, values } = p;
    for (let k = 0; k < values.length; k++) {
      const i = rows[k];
      const j = columns[k];
      if (i === j) diagonal[j] += sense * values[k];
      else if (values[k] !== 0) {
        next[2 * k] = first[i];
        next[2 * k + 1] = first[j];
        first[i] = 2 * k;
        first[j] = 2 * k + 1;
        ties[i]++;
        ties[j]++;
      }
    }
  }

  isLinearIn(j: number): boolean {
    return this.ties[j] === 0 && this.diagonal[j] === 0;
  }

  /** Cuts the ties of variable j to those that are not `gone`, and returns them. */
  untie(j: number, gone: Uint8Array): Entries {
    const { rows, columns, values } = this.p;
    const cut: Entries = { indices: [], values: [] };
    for (let at = this.first[j]; at >= 0; at = this.next[at]) {
      const other = (at & 1 ? rows : columns)[at >> 1];
      if (gone[other]) continue;
      this.ties[other]--;
      cut.indices.push(other);
      cut.values.push(this.sense * values[at >> 1]);
    }
    return cut;
  }
}
