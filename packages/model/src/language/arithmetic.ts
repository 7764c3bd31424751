import type { BinaryOperator, UnaryOperator } from '@alm/graph';
import type { Scope } from './scope.js';
import { commonShape, spread, type Tensor } from './tensor.js';

/** Σ signs[k]·terms[k], entry by entry. The signs default to 1. */
export function add(scope: Scope, terms: readonly Tensor[], signs?: readonly number[]): Tensor {
  let shape: readonly number[] = [];
  for (const term of terms) shape = commonShape(shape, term.shape);
  scope.spend(terms.length * scope.admit(shape));
  const nodes = new Array<number>(terms.length);
  return scope.fill(shape, (i) => {
    for (let k = 0; k < terms.length; k++) nodes[k] = spread(terms[k], i);
    return scope.graph.sum(nodes, signs);
  });
}

export const subtract = (scope: Scope, a: Tensor, b: Tensor): Tensor => add(scope, [a, b], [1, -1]);

export const scale = (scope: Scope, factor: number, a: Tensor): Tensor =>
  scope.fill(a.shape, (i) => scope.graph.scale(factor, a.nodes[i]));

export const unary = (scope: Scope, name: UnaryOperator, a: Tensor): Tensor =>
  scope.fill(a.shape, (i) => scope.graph.unary(name, a.nodes[i]));

export const binary = (scope: Scope, name: BinaryOperator, a: Tensor, b: Tensor): Tensor =>
  scope.fill(commonShape(a.shape, b.shape), (i) => scope.graph.binary(name, spread(a, i), spread(b, i)));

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
