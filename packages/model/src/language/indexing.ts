import { AlmError } from '@alm/core';
import type { Dimension } from '../labels/dimension.js';
import { reordered } from './broadcast.js';
import { asLabels, gather, isData, Rows } from './cells.js';
import type { Scope } from './scope.js';
import { describe, entriesOf, scalar, stridesOf, type Frame, type Tensor } from './tensor.js';
import { findKeys, frameOf, keyGroups, sharesEntries, type KeyGroup } from './keys.js';

/** `start:end:step`, without `end` itself. Negative positions count from the end. */
export interface Slice {
  readonly start?: number;
  readonly end?: number;
  readonly step?: number;
}

/** Adds a dimension of length 1. */
export const NEW_AXIS = 'newaxis';

/** What is taken along a dimension. A tensor holds positions, labels or a condition. One entry drops the dimension. */
export type Selector = number | Slice | Tensor | typeof NEW_AXIS;

/** Some dimensions of a selection, and how far each of their entries moves in the array that is selected from. */
interface Part extends Frame {
  readonly offsets: Int32Array;
  /** The keys that picked them. */
  readonly group?: KeyGroup;
}

const isTensor = (selector: Selector | undefined): selector is Tensor =>
  typeof selector === 'object' && 'shape' in selector;

/** Text, cells and whatever is worked out from a table are labels. Numbers written in the formula are positions. */
const isKey = (selector: Selector | undefined): selector is Tensor =>
  isTensor(selector) && !selector.isCondition && (isData(selector) || selector.axes !== undefined);

/** The entries that the selectors pick. The dimensions after the last selector stay whole. */
export function select(scope: Scope, from: Tensor, selectors: readonly Selector[]): Tensor {
  const { shape, axes } = from;
  if (!axes && selectors.length === shape.length && !isData(from)) {
    // Formulas that programs write pick single entries by the million.
    let d = 0;
    let flat = 0;
    for (; typeof selectors[d] === 'number'; d++) flat = flat * shape[d] + position(selectors[d] as number, shape[d]);
    if (d === shape.length) return scalar(from.nodes[flat]);
  }
  const strides = stridesOf(shape);
  const parts: Part[] = [];
  const rest = [...selectors];
  for (let d = 0; d < shape.length || rest.length > 0;) {
    if (rest[0] === NEW_AXIS) {
      rest.shift();
      parts.push({ shape: [1], offsets: new Int32Array(1) });
      continue;
    }
    if (d === shape.length) {
      const taken = ['no index', 'one index', 'at most two indices'][d] ?? `at most ${d} indices`;
      throw new AlmError('size-mismatch', `${describe(shape)} takes ${taken}`);
    }
    const axis = axes?.[d];
    const part =
      axis && isKey(rest[0])
        ? byKeys(scope, axis, takeKeys(rest, axis, d === shape.length - 1))
        : byPositions(scope, rest.shift() ?? {}, shape[d], axis);
    const stride = strides[d++];
    // Columns of one table pick one entry for each of its rows.
    const shared = parts.find(({ group }) => group && part.group && sharesEntries(group, part.group));
    if (shared) part.offsets.forEach((at, i) => (shared.offsets[i] += at * stride));
    else parts.push({ ...part, offsets: part.offsets.map((at) => at * stride) });
  }
  if (parts.length === 1) return gather(scope, from, parts[0], (index) => parts[0].offsets[index]);
  return gather(scope, from, frameOf(parts), (index) => {
    let source = 0;
    for (let k = parts.length - 1; k >= 0; k--) {
      const { offsets } = parts[k];
      source += offsets[index % offsets.length];
      index = Math.floor(index / offsets.length);
    }
    return source;
  });
}

/** A table's rows take a label for each column of its key. In the last dimension they take all that are left. */
function takeKeys(rest: Selector[], axis: Dimension, isLast: boolean): Tensor[] {
  const keys: Tensor[] = [];
  for (let count = 0; isLast || count < axis.table.key.length;) {
    const [next] = rest;
    if (!isKey(next)) break;
    keys.push(next);
    rest.shift();
    count += next instanceof Rows ? next.table.key.length : 1;
  }
  if (!isLast || rest.length === 0 || rest[0] === NEW_AXIS) return keys;
  const advice = "put each label in quotes, or choose rows by a condition such as x[routes.plant == 'Lyon']";
  throw new AlmError('size-mismatch', `an entry over '${axis.name}' is picked by labels alone: ${advice}`);
}

function byKeys(scope: Scope, axis: Dimension, keys: readonly Tensor[]): Part {
  const groups = keyGroups(scope, keys);
  const count = groups.reduce((sum, group) => sum + group.columns.length, 0);
  const { shape, axes, found } = findKeys(scope, axis.index(axis.table.keyOfSize(count)).checked(), groups);
  if (!axes && shape.length === 1) return { shape, axes: [axis.part(found, 'labels')], offsets: found };
  return { shape, axes, offsets: found, group: groups.length === 1 ? groups[0] : undefined };
}

function byPositions(scope: Scope, selector: Selector, length: number, axis?: Dimension | null): Part {
  const kept = (offsets: Int32Array, choice: Dimension['choice']): Part => ({
    shape: [offsets.length],
    axes: axis ? [axis.part(offsets, choice)] : undefined,
    offsets,
  });
  const checked = (index: number): number => position(axis ? unambiguous(index, axis) : index, length);
  if (typeof selector === 'number') return { shape: [], offsets: Int32Array.of(checked(selector)) };
  if (!isTensor(selector)) return kept(sliced(selector as Slice, length), 'slice');
  if (selector.isCondition) return kept(whereTrue(scope, reordered(scope, selector, 0, axis), length), 'labels');
  if (isData(selector) && !asLabels(scope, selector).column.isNumeric) {
    const advice = "labels belong to a table's columns, and to a variable that has 'over'";
    throw new AlmError('invalid-problem', `this dimension has no labels, so an index must be a position: ${advice}`);
  }
  if (selector.shape.length > 1) scope.whole(selector, 'an index');
  const offsets = Int32Array.from(selector.nodes, (node) => checked(scope.whole(scalar(node), 'an index')));
  if (selector.shape.length === 0) return { shape: [], offsets };
  if (!selector.axes) return kept(offsets, 'positions');
  return { shape: selector.shape, axes: selector.axes, offsets, group: keyGroups(scope, [selector])[0] };
}

/** Refuses a position that is also the label of another entry, as 1 is among the months 1 to 12. */
function unambiguous(index: number, axis: Dimension): number {
  const [{ column, rows }, second] = axis.keys;
  const code = second ? undefined : column.coding.byKey.get(index);
  if (code === undefined || column.coding.codes[rows ? rows[index] : index] === code) return index;
  const advice = `write ['${index}'] for the label, or unlabelled(x)[${index}] for the position`;
  throw new AlmError('invalid-problem', `${index} is a label of '${axis.name}', but an index is a position: ${advice}`);
}

function position(index: number, length: number): number {
  if (Number.isInteger(index) && index >= -length && index < length) return index < 0 ? index + length : index;
  throw new AlmError('size-mismatch', `there is no index ${index}: they run from 0 to ${length - 1}`);
}

function sliced({ start = 0, end, step = 1 }: Slice, length: number): Int32Array {
  end ??= length;
  const [from, to] = [start, end].map((index) => (index < 0 ? index + length : index));
  if (!Number.isInteger(step) || step < 1) {
    throw new AlmError('invalid-problem', `a slice's step must be a whole number, at least 1, not ${step}`);
  }
  if (!(Number.isInteger(from) && Number.isInteger(to) && from >= 0 && from <= to && to <= length)) {
    throw new AlmError('size-mismatch', `the slice ${start}:${end} does not fit in 0:${length}`);
  }
  const picked = new Int32Array(Math.ceil((to - from) / step));
  for (let i = 0; i < picked.length; i++) picked[i] = from + i * step;
  return picked;
}

function whereTrue(scope: Scope, { shape, nodes }: Tensor, length: number): Int32Array {
  if (shape.length !== 1 || entriesOf(shape) !== length) {
    throw new AlmError(
      'size-mismatch',
      `a condition in an index must be ${describe([length])}, not ${describe(shape)}`,
    );
  }
  return Int32Array.from(nodes.keys()).filter((i) => scope.fixed(nodes[i], 'a condition') !== 0);
}
