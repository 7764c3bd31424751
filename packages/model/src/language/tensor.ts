import type { Value } from '@alm/core';
import type { Axes } from '../labels/dimension.js';

/** The length of each dimension of an array, and what its entries stand for if any dimension has labels. */
export interface Frame {
  readonly shape: readonly number[];
  readonly axes?: Axes;
}

/** A number or an array of expressions: nodes of a graph, row by row. */
export interface Tensor extends Frame {
  readonly nodes: readonly number[];
  /** It comes from a comparison, so that as an index it picks the entries where it holds. */
  readonly isCondition?: boolean;
}

const SCALAR: readonly number[] = [];

export const scalar = (node: number): Tensor => ({ shape: SCALAR, nodes: [node] });

export const vector = (nodes: readonly number[]): Tensor => ({ shape: [nodes.length], nodes });

export function entriesOf(shape: readonly number[]): number {
  let count = 1;
  for (let d = 0; d < shape.length; d++) count *= shape[d];
  return count;
}

export function sameShape(a: readonly number[], b: readonly number[]): boolean {
  if (a.length !== b.length) return false;
  for (let d = 0; d < a.length; d++) if (a[d] !== b[d]) return false;
  return true;
}

/** How far apart the neighbours along each dimension lie. */
export const stridesOf = (shape: readonly number[]): number[] => shape.map((_, d) => entriesOf(shape.slice(d + 1)));

export const isSquare = ({ shape }: Tensor): boolean => shape.length === 2 && shape[0] === shape[1];

/** The entry at a flat index, where a number stands for every entry. */
export const spread = ({ shape, nodes }: Tensor, index: number): number => nodes[shape.length === 0 ? 0 : index];

/** A shape in words, for messages. */
export function describe(shape: readonly number[]): string {
  if (shape.length === 0) return 'a number';
  return shape.length === 1
    ? `a vector of ${shape[0]}`
    : `a ${shape.join(' × ')} ${shape.length > 2 ? 'array' : 'matrix'}`;
}

/** A flat index as a formula would write it. */
export function subscript({ shape, axes }: Frame, index: number): string {
  if (shape.length === 0) return '';
  const positions = stridesOf(shape).map((stride, d) => Math.floor(index / stride) % shape[d]);
  return `[${positions.map((position, d) => axes?.[d]?.shown(position) ?? position).join(', ')}]`;
}

/** Lists within lists, to any depth. `list` gives the innermost ones from the flat index of their first entry. */
export function nested(shape: readonly number[], list: (from: number, count: number) => number[], from = 0): Value {
  if (shape.length < 2) return shape.length === 0 ? list(from, 1)[0] : list(from, shape[0]);
  const rest = shape.slice(1);
  const size = entriesOf(rest);
  return Array.from({ length: shape[0] }, (_, i) => nested(rest, list, from + i * size) as number[]);
}
