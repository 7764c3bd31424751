// Arrays of different shapes in one elementwise operation: by NumPy's rules, and by labels where they have them.
import { AlmError } from '@alm/core';
import { someAxes, type Dimension } from '../labels/dimension.js';
import { mismatch, overlap, pair } from '../labels/pairing.js';
import { gather } from './cells.js';
import type { Scope } from './scope.js';
import { describe, sameShape, stridesOf, type Frame, type Tensor } from './tensor.js';

const isPlainMatch = (a: Frame, b: Frame): boolean => a.axes === b.axes && sameShape(a.shape, b.shape);

const isLabelled = ({ axes }: Frame): boolean => axes !== undefined && axes.every(Boolean);

/** The shape and labels of an elementwise result. It is `a` itself if `b` adds nothing to that. */
export function commonFrame(a: Frame, b: Frame): Frame {
  if (b.shape.length === 0 || isPlainMatch(a, b)) return a;
  if (a.shape.length === 0) return b;
  const [wide, narrow] = a.shape.length >= b.shape.length ? [a, b] : [b, a];
  const shape = [...wide.shape];
  const axes = shape.map((_, d) => wide.axes?.[d] ?? null);
  placesOf(wide, narrow).forEach((d, k) => {
    const [length, own, other] = [narrow.shape[k], narrow.axes?.[k] ?? null, axes[d]];
    const pairing = own && other ? pair(other, own) : undefined;
    if (pairing) axes[d] = pairing.dimension;
    else if (own && other && !stretches(own) && !stretches(other)) throw mismatch(other, own);
    else if (d >= shape.length || (shape[d] === 1 && length !== 1)) [shape[d], axes[d]] = [length, own];
    else if (length === shape[d]) axes[d] ??= own;
    else if (length !== 1) throw shapeMismatch(a.shape, b.shape);
  });
  const isSame = sameShape(shape, a.shape) && axes.every((axis, d) => axis === (a.axes?.[d] ?? null));
  return isSame ? a : { shape, axes: someAxes(axes) };
}

/** A slice of one entry stands for every entry, as in NumPy. A table that happens to have one row does not. */
const stretches = ({ length, rows, choice }: Dimension): boolean => length === 1 && !!rows && choice !== 'labels';

function shapeMismatch(a: readonly number[], b: readonly number[]): AlmError {
  const hint = a.length + b.length > 2 && a[a.length - 1] === b[0] ? ' (the matrix product is matmul(A, B))' : '';
  return new AlmError('size-mismatch', `${describe(a)} does not match ${describe(b)} entry by entry${hint}`);
}

/** How surely two dimensions are the same one: by their table, by labels under the same header, or by labels alone. */
function likeness(a: Dimension, b: Dimension): number {
  if (!pair(a, b)) return 0;
  if (a.table === b.table) return 3;
  return a.table.key[0].name === b.table.key[0].name ? 2 : 1;
}

/** The dimension of `wide` that is most like each of these, or −1. Among equals, `preferred` may decide. */
export function matchDimensions(
  wide: Frame,
  dimensions: readonly Dimension[],
  preferred: (k: number, likeness: number) => number = () => -1,
): number[] {
  const places = dimensions.map(() => -1);
  const scores = dimensions.map((own) => (wide.axes ?? []).map((other) => (other ? likeness(other, own) : 0)));
  for (let level = 3; level > 0; level--) {
    dimensions.forEach((own, k) => {
      const found = scores[k].flatMap((score, d) => (score === level && !places.includes(d) ? d : []));
      if (places[k] >= 0 || found.length === 0) return;
      places[k] = found.length === 1 ? found[0] : preferred(k, level);
      if (found.includes(places[k])) return;
      const advice = 'say which is meant by its number, or by position as in a[:, newaxis] or a[newaxis, :]';
      throw new AlmError(
        'size-mismatch',
        `the labels of '${own.name}' fit dimensions ${found.join(' and ')}: ${advice}`,
      );
    });
  }
  return places;
}

/**
 * Where each dimension of `narrow` stands in the result. The last dimensions go together, unless both arrays have
 * labels throughout. Those then decide, and if they share a dimension, the unrelated ones of `narrow` are added.
 */
function placesOf(wide: Frame, narrow: Frame): number[] {
  const lead = wide.shape.length - narrow.shape.length;
  const trailing = narrow.shape.map((_, k) => lead + k);
  if (!wide.axes || !isLabelled(narrow) || wide.shape.length === 1) return trailing;
  const own = narrow.axes as readonly Dimension[];
  if (!isLabelled(wide) && own.every((axis, k) => fitsByPosition(wide, lead + k, axis))) return trailing;
  const places = matchDimensions(wide, own, (k, level) => (level === 3 || lead === 0 ? lead + k : -1));
  if (!places.includes(-1)) return places;
  const spare = wide.axes.flatMap((axis, d) => (axis && !places.includes(d) ? axis : []));
  for (const axis of own.filter((_, k) => places[k] < 0)) {
    if (stretches(axis) || spare.some(stretches)) return trailing;
    const related = spare.find((other) => overlap(other, axis));
    if (related) throw mismatch(related, axis);
  }
  if (!isLabelled(wide) || places.every((d) => d < 0)) return trailing;
  let next = wide.shape.length;
  return places.map((d) => (d < 0 ? next++ : d));
}

/** Whether NumPy's rule has a place for these labels that no other dimension of `wide` has a better claim to. */
function fitsByPosition({ shape, axes = [] }: Frame, d: number, own: Dimension): boolean {
  const there = axes[d];
  return there ? !!pair(there, own) : shape[d] === 1 || !axes.some((other) => other && pair(other, own));
}

/** The tensor with an entry for each of the frame's, which must cover it. A number stays one. */
export function conform(scope: Scope, tensor: Tensor, frame: Frame): Tensor {
  if (tensor.shape.length === 0 || isPlainMatch(tensor, frame)) return tensor;
  const strides = stridesOf(tensor.shape);
  const steps = stridesOf(frame.shape);
  const moves = placesOf(frame, tensor).flatMap((d, k) => {
    const [own, other] = [tensor.axes?.[k], frame.axes?.[d]];
    const order = own && other ? pair(other, own)?.order : undefined;
    return tensor.shape[k] === 1 ? [] : { step: steps[d], length: frame.shape[d], stride: strides[k], order };
  });
  return gather(scope, tensor, frame, (index) => {
    let source = 0;
    for (const { step, length, stride, order } of moves) {
      const position = Math.floor(index / step) % length;
      source += stride * (order ? order[position] : position);
    }
    return source;
  });
}

/** Brings operands into their common frame, from the left. */
export function broadcast(scope: Scope, operands: readonly Tensor[]): { frame: Frame; parts: readonly Tensor[] } {
  let frame: Frame = operands[0] ?? { shape: [] };
  let parts = operands as Tensor[];
  for (let k = 1; k < operands.length; k++) {
    const operand = operands[k];
    if (operand.shape.length === 0 || isPlainMatch(frame, operand)) continue;
    if (frame.shape.length === 0) {
      frame = operand;
      continue;
    }
    const common = commonFrame(frame, operand);
    if (parts === operands) parts = [...operands];
    for (let j = common === frame ? k : 0; j <= k; j++) parts[j] = conform(scope, parts[j], common);
    frame = common;
  }
  return { frame, parts };
}

/** The tensor with dimension `d` in the order of `wanted`, if both have labels. */
export function reordered(scope: Scope, tensor: Tensor, d: number, wanted: Dimension | null | undefined): Tensor {
  const own = tensor.axes?.[d];
  if (!own || !wanted) return tensor;
  const pairing = pair(wanted, own);
  if (!pairing) throw mismatch(wanted, own);
  const { order } = pairing;
  if (!order) return tensor;
  const { shape } = tensor;
  const stride = stridesOf(shape)[d];
  return gather(scope, tensor, { shape, axes: tensor.axes?.map((axis, k) => (k === d ? wanted : axis)) }, (index) => {
    const position = Math.floor(index / stride) % shape[d];
    return index + stride * (order[position] - position);
  });
}

/** Whether `part` can be brought into the frame without enlarging that. */
export const covers = (frame: Frame, part: Frame): boolean => sameShape(commonFrame(frame, part).shape, frame.shape);
