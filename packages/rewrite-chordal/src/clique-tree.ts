import { packedIndex, triangle } from '@alm/core';
import type { Elimination, Graph } from './elimination.js';

/** One of the small matrices. */
export interface Clique {
  /** Its vertices' positions, falling. So its separator, which it shares with its parent, comes first. */
  readonly positions: Int32Array;
  /** How many are in the separator. It owns the rest, and every entry in their rows. */
  readonly shared: number;
  /** Where its packed entries begin among those of all cliques. */
  readonly first: number;
}

/** The cliques of a chordal graph, with their entries packed one clique after another. */
export class CliqueTree {
  /** Children come before their parents, and cliques of a single vertex last. */
  readonly cliques: Clique[] = [];
  readonly entries: number;
  /**
   * Link k leads from an entry of a separator to the same entry in a later clique: the next child of its parent that has
   * it, or else the parent. Links from all children straight to the parent would make its Schur complement huge.
   */
  readonly from: number[] = [];
  readonly to: number[] = [];
  private readonly ownerOf: Clique[] = [];

  /** `owners` gives for each position the last one of its clique. */
  constructor(
    graph: Graph,
    readonly elimination: Elimination,
    owners: Int32Array,
  ) {
    const members = membersOf(graph, elimination, owners);
    const tops = Array.from(owners).filter((owner, k) => owner === k);
    const single = (k: number): boolean => members[k].length === 1;
    let first = 0;
    for (const k of [...tops.filter((top) => !single(top)), ...tops.filter(single)]) {
      const positions = Int32Array.from(members[k]).sort().reverse();
      const clique = { positions, shared: positions.indexOf(k), first };
      for (const position of positions.subarray(clique.shared)) this.ownerOf[position] = clique;
      this.cliques.push(clique);
      first += triangle(positions.length);
    }
    this.entries = first;
    this.link();
  }

  /** Where the entry of vertices i and j stands in the clique that owns it, or −1 if no clique has it. */
  place(i: number, j: number): number {
    const { position } = this.elimination;
    const { positions, first } = this.ownerOf[Math.min(position[i], position[j])];
    const a = indexIn(positions, position[i]);
    const b = indexIn(positions, position[j]);
    return a < 0 || b < 0 ? -1 : first + packedIndex(positions.length, a, b);
  }

  /** Overwrites the entries of the separators with those of the cliques that own them. */
  copyAlongLinks(entries: Float64Array): Float64Array {
    const { from, to } = this;
    for (let link = from.length - 1; link >= 0; link--) entries[from[link]] = entries[to[link]];
    return entries;
  }

  private link(): void {
    const { from, to, ownerOf } = this;
    const lastLink = new Int32Array(this.entries).fill(-1);
    for (const { positions, shared, first } of this.cliques) {
      if (shared === 0) continue;
      const parent = ownerOf[positions[shared - 1]];
      const there = positions.subarray(0, shared).map((position) => indexIn(parent.positions, position));
      for (let b = 0; b < shared; b++) {
        for (let a = b; a < shared; a++) {
          const own = first + packedIndex(positions.length, a, b);
          const above = parent.first + packedIndex(parent.positions.length, there[a], there[b]);
          if (lastLink[above] >= 0) to[lastLink[above]] = own;
          lastLink[above] = from.push(own) - 1;
          to.push(above);
        }
      }
    }
  }
}

/** The positions in each clique: its own, and those that an entry or a child's separator ties to them. */
function membersOf({ rows, columns }: Graph, { position, parent }: Elimination, owners: Int32Array): number[][] {
  const members: number[][] = Array.from(owners, () => []);
  owners.forEach((owner, k) => members[owner].push(k));
  for (let e = 0; e < rows.length; e++) {
    const a = position[rows[e]];
    const b = position[columns[e]];
    members[owners[Math.min(a, b)]].push(Math.max(a, b));
  }
  const seenIn = new Int32Array(owners.length).fill(-1);
  owners.forEach((owner, k) => {
    if (owner !== k) return;
    members[k] = members[k].filter((member) => seenIn[member] !== k && (seenIn[member] = k) === k);
    for (const member of members[k]) if (member > k) members[owners[parent[k]]].push(member);
  });
  return members;
}

function indexIn(falling: Int32Array, value: number): number {
  let low = 0;
  for (let high = falling.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (falling[middle] > value) low = middle + 1;
    else high = middle;
  }
  return falling[low] === value ? low : -1;
}

/** A clique's matrix in full, from the packed entries of all. */
export function unpack({ positions: { length: order }, first }: Clique, entries: Float64Array): Float64Array {
  const matrix = new Float64Array(order * order);
  for (let b = 0, at = first; b < order; b++) {
    matrix[b * order + b] = entries[at++];
    for (let a = b + 1; a < order; a++) matrix[a * order + b] = matrix[b * order + a] = entries[at++] * Math.SQRT1_2;
  }
  return matrix;
}
