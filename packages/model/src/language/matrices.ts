import { AlmError } from '@alm/core';
import { someAxes, type Dimension } from '../labels/dimension.js';
import { reordered } from './broadcast.js';
import { gather } from './cells.js';
import { frameOf } from './keys.js';
import { MAX_DIMENSIONS, tooManyDimensions, type Scope } from './scope.js';
import { describe, entriesOf, isSquare, sameShape, stridesOf, vector, type Tensor } from './tensor.js';

/** Refuses an array of three dimensions or more. */
export function checkMatrices(user: string, parts: readonly Tensor[]): void {
  const deep = parts.find(({ shape }) => shape.length > 2);
  if (deep) throw new AlmError('size-mismatch', `${user} takes vectors and matrices, not ${describe(deep.shape)}`);
}

const lastAxis = ({ shape, axes }: Tensor): Dimension | null | undefined => axes?.[shape.length - 1];

/** The matrix product. A vector is a row on the left and a column on the right. */
export function matmul(scope: Scope, a: Tensor, right: Tensor): Tensor {
  checkMatrices('matmul', [a, right]);
  const b = reordered(scope, right, 0, lastAxis(a));
  const count = a.shape[a.shape.length - 1];
  if (a.shape.length === 0 || count !== b.shape[0]) {
    throw new AlmError('size-mismatch', `matmul cannot multiply ${describe(a.shape)} by ${describe(b.shape)}`);
  }
  const columns = b.shape[1] ?? 1;
  const { shape, axes } = frameOf([
    { shape: a.shape.slice(0, -1), axes: a.axes?.slice(0, -1) },
    { shape: b.shape.slice(1), axes: b.axes?.slice(1) },
  ]);
  scope.spend(entriesOf(shape) * count);
  const [first, second] = [a.nodes, b.nodes];
  const entry = (index: number): number => {
    const row = Math.floor(index / columns) * count;
    const column = index % columns;
    return scope.graph.dot(
      count,
      (k) => first[row + k],
      (k) => second[k * columns + column],
    );
  };
  return scope.fill(shape, entry, axes);
}

/** Reverses the dimensions. A vector has no orientation, so it stays as it is. */
export function transpose(scope: Scope, a: Tensor): Tensor {
  const { shape, axes } = a;
  if (shape.length < 2) return a;
  const strides = stridesOf(shape);
  return gather(scope, a, { shape: [...shape].reverse(), axes: axes && [...axes].reverse() }, (index) => {
    let source = 0;
    for (let d = 0; d < shape.length; index = Math.floor(index / shape[d++])) source += (index % shape[d]) * strides[d];
    return source;
  });
}

/** A square matrix with its columns in the order of its rows, where both have labels. */
export const squared = (scope: Scope, a: Tensor): Tensor => reordered(scope, a, 1, a.axes?.[0]);

export function diagonalOf(scope: Scope, a: Tensor, user: string): Tensor {
  if (!isSquare(a)) throw new AlmError('size-mismatch', `${user} needs a square matrix, not ${describe(a.shape)}`);
  const frame = { shape: [a.shape[0]], axes: a.axes && [a.axes[0] ?? a.axes[1]] };
  return gather(scope, squared(scope, a), frame, (i) => i * (a.shape[0] + 1));
}

export function diagonalMatrix(
  scope: Scope,
  order: number,
  entry: (i: number) => number,
  axis?: Dimension | null,
): Tensor {
  const zero = scope.graph.constant(0);
  return scope.fill(
    [order, order],
    (i) => (i % (order + 1) === 0 ? entry(i / (order + 1)) : zero),
    axis ? [axis, axis] : undefined,
  );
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
  checkMatrices(across === 'rows' ? 'hstack' : 'vstack', parts);
  const widthOf = ({ shape }: Tensor): number => shape[shape.length - 1] ?? 1;
  const width = widthOf(parts[0]);
  let rows = 0;
  for (const part of parts) {
    if (widthOf(part) !== width) {
      throw new AlmError('size-mismatch', `cannot join parts with ${width} and ${widthOf(part)} ${across}`);
    }
    rows += part.shape.length === 2 ? part.shape[0] : 1;
  }
  const axis = parts.map(lastAxis).find(Boolean) ?? null;
  const ordered = parts.map((part) => reordered(scope, part, part.shape.length - 1, axis));
  return { shape: [rows, width], nodes: concat(scope, ordered).nodes, axes: someAxes([null, axis]) };
}

/** The parts side by side, where a vector is a column. */
export function hstack(scope: Scope, parts: readonly Tensor[]): Tensor {
  const turned = parts.map((part) => transpose(scope, part));
  return transpose(scope, vstack(scope, turned, 'rows'));
}

/** Numbers make a vector, vectors of one length make the rows of a matrix, and so on. */
export function stack(scope: Scope, items: readonly Tensor[]): Tensor {
  const shape = items[0]?.shape ?? [];
  const axes = items.find((item) => item.axes)?.axes;
  const nodes: number[] = [];
  items.forEach((item, i) => {
    if (!sameShape(item.shape, shape)) {
      throw new AlmError('size-mismatch', `item ${i} is ${describe(item.shape)}, but item 0 is ${describe(shape)}`);
    }
    const ordered = axes ? axes.reduce((part, axis, d) => reordered(scope, part, d, axis), item) : item;
    for (const node of ordered.nodes) nodes.push(node);
  });
  if (shape.length >= MAX_DIMENSIONS) throw tooManyDimensions();
  return axes
    ? { shape: [items.length, ...shape], nodes, axes: [null, ...axes] }
    : { shape: [items.length, ...shape], nodes };
}
