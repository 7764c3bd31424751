// Straight lines between the points of a table.
import { AlmError } from '@alm/core';
import { rowAt } from '../labels/column.js';
import { reordered } from './broadcast.js';
import { Cells } from './cells.js';
import type { Scope } from './scope.js';
import { describe, subscript, type Tensor } from './tensor.js';

/** The share of a value that a short formula may lose to rounding. */
const NEAR = 64 * Number.EPSILON;

/** interp(x, xs, ys). Data must lie within the table. For a variable, the first and the last line go on beyond it. */
export function interp(scope: Scope, [at, xs, given]: readonly Tensor[]): Tensor {
  const { graph, known } = scope;
  const [count] = xs.shape;
  if (xs.shape.length !== 1 || given.shape.length !== 1 || given.shape[0] !== count || count < 2) {
    const found = `${describe(xs.shape)} and ${describe(given.shape)}`;
    throw new AlmError('size-mismatch', `interp(x, xs, ys) needs two vectors of one length, at least 2, not ${found}`);
  }
  const knots = xs.nodes.map((node) => scope.fixed(node, 'the points of interp'));
  const order = [...knots.keys()].sort((i, j) => knots[i] - knots[j]);
  order.forEach((i, k) => {
    if (Number.isFinite(knots[i]) && (k === 0 || knots[order[k - 1]] < knots[i])) return;
    const reason = `${placeOf(xs, i)}the points of interp must be finite and differ, but ${shown(xs, i, knots[i])} does not`;
    throw new AlmError('invalid-problem', reason);
  });
  const [x, y] = [xs, reordered(scope, given, 0, xs.axes?.[0])].map(({ nodes }) => order.map((i) => nodes[i]));
  const step = (of: readonly number[], k: number): number => graph.subtract(of[k + 1], of[k]);
  const slopes = x.slice(1).map((_, k) => graph.binary('divide', step(y, k), step(x, k)));
  const line = (k: number, node: number): number =>
    graph.add(y[k], graph.binary('multiply', slopes[k], graph.subtract(node, x[k])));

  // y₀ + s₀·(x − x₀) + Σ (sₖ − sₖ₋₁)·max(x − xₖ, 0). The rewrite of kinks can restate each term by its sign.
  const bends = slopes.slice(1).map((_, k) => step(slopes, k));
  const zero = graph.constant(0);
  const hinged = (node: number): number => {
    scope.spend(3 * count);
    const hinges = bends.map((_, k) => graph.binary('max', graph.subtract(node, x[k + 1]), zero));
    const rest = graph.dot(
      bends.length,
      (k) => bends[k],
      (k) => hinges[k],
    );
    return graph.add(line(0, node), rest);
  };

  const entry = (i: number): number => {
    const node = at.nodes[i];
    if (known.hasVariables(node)) return hinged(node);
    const value = known.value(node);
    const [first, last] = [order[0], order[count - 1]];
    if (!(value >= knots[first] && value <= knots[last])) {
      const range = `${shown(xs, first, knots[first])} to ${shown(xs, last, knots[last])}`;
      const reason = `${shown(at, i, value)} lies outside the points of interp, which run from ${range}`;
      throw new AlmError('invalid-problem', `${placeOf(at, i)}${reason}. Add a point, or limit it with min and max`);
    }
    if (known.hasParameters(node)) return hinged(node);
    let [low, high] = [0, count - 1];
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if (knots[order[middle]] <= value) low = middle;
      else high = middle;
    }
    // A rounded value at a point of the table may truly lie on either side of it, and certified bounds must allow for both.
    const isAt = (k: number): boolean => Math.abs(value - knots[order[k]]) <= NEAR * Math.abs(value);
    if (graph.folds.has(node) && (isAt(low) || isAt(high))) return hinged(node);
    return value === knots[last] ? y[count - 1] : line(low, node);
  };
  return scope.fill(at.shape, entry, at.axes);
}

const shown = (of: Tensor, i: number, value: number): string | number => (of instanceof Cells ? of.label(i) : value);

function placeOf(of: Tensor, i: number): string {
  if (of instanceof Cells) return `${of.column.place(rowAt(of, i))}: `;
  return of.shape.length > 0 ? `entry ${subscript(of, i)}: ` : '';
}
