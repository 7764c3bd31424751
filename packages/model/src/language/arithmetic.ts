import type { BinaryOperator, UnaryOperator } from '@alm/graph';
import { broadcast } from './broadcast.js';
import type { Scope } from './scope.js';
import { scalar, spread, type Tensor } from './tensor.js';

const isNumber = ({ shape }: Tensor): boolean => shape.length === 0;
const nodeOf = ({ nodes }: Tensor): number => nodes[0];

/** Σ signs[k]·terms[k], entry by entry. The signs default to 1. */
export function add(scope: Scope, terms: readonly Tensor[], signs?: readonly number[]): Tensor {
  if (terms.every(isNumber)) {
    scope.spend(terms.length + 2);
    return scalar(scope.graph.sum(terms.map(nodeOf), signs));
  }
  const { frame, parts } = broadcast(scope, terms);
  scope.spend(parts.length * scope.admit(frame.shape));
  const nodes = new Array<number>(parts.length);
  const entry = (i: number): number => {
    for (let k = 0; k < parts.length; k++) nodes[k] = spread(parts[k], i);
    return scope.graph.sum(nodes, signs);
  };
  return scope.fill(frame.shape, entry, frame.axes);
}

export const subtract = (scope: Scope, a: Tensor, b: Tensor): Tensor => add(scope, [a, b], [1, -1]);

export const scale = (scope: Scope, factor: number, a: Tensor): Tensor =>
  scope.fill(a.shape, (i) => scope.graph.scale(factor, a.nodes[i]), a.axes);

export const unary = (scope: Scope, name: UnaryOperator, a: Tensor): Tensor =>
  scope.fill(a.shape, (i) => scope.graph.unary(name, a.nodes[i]), a.axes);

export function binary(scope: Scope, name: BinaryOperator, a: Tensor, b: Tensor): Tensor {
  if (isNumber(a) && isNumber(b)) {
    scope.spend(1);
    return scalar(scope.graph.binary(name, a.nodes[0], b.nodes[0]));
  }
  const { frame, parts } = broadcast(scope, [a, b]);
  return scope.fill(frame.shape, (i) => scope.graph.binary(name, spread(parts[0], i), spread(parts[1], i)), frame.axes);
}

/** Combines nodes in pairs, so that a product of n factors is log n deep. There must be at least one. */
export function reduce(scope: Scope, name: BinaryOperator, nodes: readonly number[]): number {
  scope.spend(nodes.length);
  const level = nodes.slice();
  for (let count = level.length; count > 1; count = Math.ceil(count / 2)) {
    for (let k = 0; k < count; k += 2) {
      level[k / 2] = k + 1 < count ? scope.graph.binary(name, level[k], level[k + 1]) : level[k];
    }
  }
  return level[0];
}
