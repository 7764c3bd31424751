import { triangle } from '@alm/core';
import { stepCost, type Spans } from './cost.js';
import type { Elimination } from './elimination.js';

/**
 * The cliques of a chordal extension while they are merged, known only by their sizes. A clique goes by the last position
 * that it owns, and consists of the positions that it owns and the later neighbours of that one: its separator.
 */
export class Merging {
  /** Leads from each position towards its clique, which leads to itself. */
  private readonly into: Int32Array;
  private readonly owned: Float64Array;
  /** The entries of its children's separators, and the unknowns that end in it. */
  private readonly below: Float64Array;
  private readonly ending: Float64Array;
  private readonly passing: Float64Array;
  private cliques: number[];

  /** It begins with the maximal cliques. */
  constructor(
    private readonly elimination: Elimination,
    spans: Spans,
  ) {
    const { parent, degree } = elimination;
    ({ ending: this.ending, passing: this.passing } = spans.count());
    this.into = parent.map((_, k) => k);
    this.owned = new Float64Array(parent.length).fill(1);
    this.below = new Float64Array(parent.length);
    this.cliques = Array.from(this.into);
    for (let k = 0; k < parent.length; k++) if (parent[k] >= 0) this.below[parent[k]] += triangle(degree[k]);
    this.mergeWhere((child, above) => degree[child] === this.orderOf(above));
  }

  get count(): number {
    return this.cliques.length;
  }

  /** The estimated work of a step on all cliques. */
  get cost(): number {
    return this.cliques.reduce((sum, k) => sum + this.costOf(k), 0);
  }

  /** The same for the matrix as a whole. */
  get wholeCost(): number {
    const unknowns = this.cliques.reduce((sum, k) => sum + this.ending[k], 0);
    return stepCost(this.into.length, unknowns, 0);
  }

  /** How many entries the cliques, their Schur complements and the factor of a completion have. */
  get entries(): number {
    const coupled = (k: number): number =>
      this.eliminated(this.orderOf(k), this.below[k], this.ending[k]) + this.passed(k);
    const factor = this.into.length * this.cliques.reduce((most, k) => Math.max(most, this.orderOf(k)), 0);
    return this.cliques.reduce((sum, k) => sum + triangle(this.orderOf(k)) + triangle(coupled(k)), factor);
  }

  /** The clique that owns each position. */
  owners(): Int32Array {
    return this.into.map((_, k) => this.find(k));
  }

  /**
   * Merges children into their parents wherever that lowers the cost. Small ones go first: a clique that grew one position
   * at a time would each time save a whole clique's cost, and end far too large.
   */
  lowerCost(): void {
    const { owned, below, ending } = this;
    const { degree } = this.elimination;
    for (let most = 2; most < 2 * owned.length; most = Math.ceil(1.5 * most)) {
      this.mergeWhere((child, above) => {
        if (owned[child] + owned[above] > most) return false;
        const order = this.orderOf(above) + owned[child];
        const links = below[above] + below[child] - triangle(degree[child]);
        const merged = stepCost(
          order,
          this.eliminated(order, links, ending[above] + ending[child]),
          this.passed(above),
        );
        return merged < this.costOf(child) + this.costOf(above);
      });
    }
  }

  private mergeWhere(pays: (child: number, above: number) => boolean): void {
    const { parent, degree } = this.elimination;
    this.cliques = this.cliques.filter((child) => {
      const above = parent[child] < 0 ? -1 : this.find(parent[child]);
      if (above < 0 || !pays(child, above)) return true;
      this.into[child] = above;
      this.owned[above] += this.owned[child];
      this.ending[above] += this.ending[child];
      this.below[above] += this.below[child] - triangle(degree[child]);
      return false;
    });
  }

  private find(k: number): number {
    const { into } = this;
    for (; into[k] !== k; k = into[k]) into[k] = into[into[k]];
    return k;
  }

  private orderOf(k: number): number {
    return this.owned[k] + this.elimination.degree[k];
  }

  /** Children that share an entry are linked in a chain, so a clique has at most one link from below for each. */
  private eliminated(order: number, below: number, ending: number): number {
    return Math.min(below, triangle(order)) + ending;
  }

  private passed(k: number): number {
    return triangle(this.elimination.degree[k]) + this.passing[k];
  }

  private costOf(k: number): number {
    const order = this.orderOf(k);
    return stepCost(order, this.eliminated(order, this.below[k], this.ending[k]), this.passed(k));
  }
}
