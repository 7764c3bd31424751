import { eliminationTree } from '@alm/linalg';

/** The places of a symmetric matrix that have entries, in either triangle. */
export interface Graph {
  readonly order: number;
  readonly rows: Int32Array;
  readonly columns: Int32Array;
}

/** An order of elimination in which every subtree takes up consecutive positions. The arrays go by position. */
export interface Elimination {
  readonly vertex: Int32Array;
  /** A later position, or −1 at a root. */
  readonly parent: Int32Array;
  /** How many later neighbours it has in the chordal extension. */
  readonly degree: Int32Array;
  /** The position of each vertex. */
  readonly position: Int32Array;
}

export function eliminate({ order: size, rows, columns }: Graph): Elimination {
  const tree = eliminationTree({ size, rows, columns });
  const below = new Int32Array(size).fill(1);
  for (let k = 0; k < size; k++) if (tree.parent[k] >= 0) below[tree.parent[k]] += below[k];
  // Each vertex takes the last free position of its parent's run.
  const moved = new Int32Array(size);
  const free = new Int32Array(size + 1).fill(size - 1);
  const [vertex, parent, degree, position] = [0, 1, 2, 3].map(() => new Int32Array(size));
  for (let k = size - 1; k >= 0; k--) {
    const above = tree.parent[k];
    const at = (moved[k] = free[above + 1]);
    free[above + 1] -= below[k];
    free[k + 1] = at - 1;
    vertex[at] = tree.order[k];
    parent[at] = above < 0 ? -1 : moved[above];
    degree[at] = tree.counts[k];
    position[vertex[at]] = at;
  }
  return { vertex, parent, degree, position };
}
