import { seededRandom } from '@alm/core';
import { nodeValues, Op, type Expressions } from '@alm/graph';

/** A kink is near if a move by this share of the variables' sizes could reach it. A stalled run comes about so close. */
const REACH = 1e-3;
/** Random moves by which that is tried. One alone may happen to run along the kink. */
const MOVES = 3;

/** Where a point stands to a kink. */
export interface Nearness {
  /** What vanishes on the kink: the operand of `abs`, the difference of those of `max` or `min`, or the norm. */
  readonly gap: number;
  /** How much that changes over the variables' sizes. */
  readonly size: number;
  readonly near: boolean;
}

/** How near `x` is to each of these kinks, in the problem's own sizes. */
export function nearnessOf(
  source: Expressions,
  kinks: readonly number[],
  x: Float64Array,
  sizes: Float64Array,
): Nearness[] {
  const { ops, first, second } = source.graph;
  function gapsAt(point: Float64Array): number[] {
    const values = nodeValues(source, point);
    return kinks.map((node) => {
      if (ops[node] === Op.Sqrt) return values[node];
      return values[first[node]] - (ops[node] === Op.Abs ? 0 : values[second[node]]);
    });
  }
  const random = seededRandom(1);
  const moved = Array.from({ length: MOVES }, () =>
    gapsAt(x.map((value, j) => value + REACH * sizes[j] * (2 * random() - 1))),
  );
  return gapsAt(x).map((gap, k) => {
    const change = Math.max(...moved.map((gaps) => Math.abs(gaps[k] - gap) || 0));
    return { gap, size: change / REACH, near: Math.abs(gap) <= change };
  });
}
