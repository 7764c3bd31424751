import { AlmError } from '@alm/core';
import type { Scope } from './scope.js';
import { describe, entriesOf, isSquare, vector, type Tensor } from './tensor.js';

/** The matrix product. A vector is a row on the left and a column on the right. */
export function matmul(scope: Scope, a: Tensor, b: Tensor): Tensor {
  const count = a.shape[a.shape.length - 1];
  if (a.shape.length === 0 || count !== b.shape[0]) {
    throw new AlmError('size-mismatch', `matmul cannot multiply ${describe(a.shape)} by ${describe(b.shape)}`);
  }
  const columns = b.shape[1] ?? 1;
  const shape = [...a.shape.slice(0, -1), ...b.shape.slice(1)];
  scope.spend(entriesOf(shape) * count);
  return scope.fill(shape, (index) => {
    const row = Math.floor(index / columns) * count;
    const column = index % columns;
    return scope.graph.dot(
      count,
      (k) => a.nodes[row + k],
      (k) => b.nodes[k * columns + column],
    );
  });
}

/** A vector has no orientation, so it stays as it is. */
export function transpose(scope: Scope, a: Tensor): Tensor {
  if (a.shape.length < 2) return a;
  const [rows, columns] = a.shape;
  return scope.fill([columns, rows], (i) => a.nodes[(i % rows) * columns + Math.floor(i / rows)]);
}

export function diagonalOf(scope: Scope, a: Tensor, user: string): Tensor {
  if (!isSquare(a)) throw new AlmError('size-mismatch', `${user} needs a square matrix, not ${describe(a.shape)}`);
  return scope.fill([a.shape[0]], (i) => a.nodes[i * (a.shape[0] + 1)]);
}

export function diagonalMatrix(scope: Scope, order: number, entry: (i: number) => number): Tensor {
  const zero = scope.graph.constant(0);
  return scope.fill([order, order], (i) => (i % (order + 1) === 0 ? entry(i / (order + 1)) : zero));
}

/** All entries of the parts, in order, as one vector. */
export function concat(scope: Scope, parts: readonly Tensor[]): Tensor {
  scope.admit([parts.reduce((count, part) => count + part.nodes.length, 0)]);
  const nodes: number[] = [];
  for (const part of parts) for (const node of part.nodes) nodes.push(node);
  return vector(nodes);
}

/** The parts one below another, where a vector is a row. `across` names that width in messages. */
export function vstack(scope: Scope, parts: readonly Tensor[], across = 'columns'): Tensor {
  const widthOf = ({ shape }: Tensor): number => shape[shape.length - 1] ?? 1;
  const width = widthOf(parts[0]);
  let rows = 0;
  for (const part of parts) {
    if (widthOf(part) !== width) {
      throw new AlmError('size-mismatch', `cannot join parts with ${width} and ${widthOf(part)} ${across}`);
    }
    rows += part.shape.length === 2 ? part.shape[0] : 1;
  }
  return { shape: [rows, width], nodes: concat(scope, parts).nodes };
}

/** The parts side by side, where a vector is a column. */
export function hstack(scope: Scope, parts: readonly Tensor[]): Tensor {
  const turned = parts.map((part) => transpose(scope, part));
  return transpose(scope, vstack(scope, turned, 'rows'));
}
