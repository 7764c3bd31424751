// The functions that join tables by their keys.
import { AlmError } from '@alm/core';
import { isEmpty } from '../labels/cell.js';
import { rowAt } from '../labels/column.js';
import { emptyKey, KeyIndex } from '../labels/key-index.js';
import { listOf, type LabelledTable } from '../labels/table.js';
import { broadcast, conform, covers, matchDimensions, reordered } from './broadcast.js';
import { allRows, asLabels, Cells, gather, nodeAt, Rows } from './cells.js';
import { findKeys, frameOf, keyGroups } from './keys.js';
import type { Scope } from './scope.js';
import { describe, entriesOf, stridesOf, type Frame, type Tensor } from './tensor.js';

/** The different labels of a column, in the order in which they first appear. */
export function distinct(cells: Cells, name = cells.column.name || 'key'): LabelledTable {
  const { column } = cells;
  const seen = new Uint8Array(column.coding.keys.length);
  const labels = [];
  for (let i = 0, count = entriesOf(cells.shape); i < count; i++) {
    const row = rowAt(cells, i);
    if (seen[column.coding.codes[row]]) continue;
    seen[column.coding.codes[row]] = 1;
    if (isEmpty(column.cells[row])) throw emptyKey(cells, row);
    labels.push(column.label(row));
  }
  return listOf(name, labels);
}

/** Values with a key for each entry of their dimension `d`, in which neighbours lie `inner` apart. */
interface Keyed {
  readonly values: Tensor;
  readonly keys: readonly Cells[];
  readonly d: number;
  readonly inner: number;
}

function keyed(scope: Scope, user: string, given: Tensor, columns: readonly Tensor[]): Keyed {
  const wide = columns.find(({ shape }) => shape.length !== 1);
  if (wide) throw new AlmError('size-mismatch', `the keys of ${user} must be a column, not ${describe(wide.shape)}`);
  const labels = columns.map((column) => asLabels(scope, column));
  const { frame, parts } = broadcast(scope, labels);
  const [axis] = frame.axes ?? [];
  let values = given.shape.length === 0 ? gather(scope, given, frame, () => 0) : given;
  let [d] = axis && values.shape.length > 1 ? matchDimensions(values, [axis]) : [0];
  if (d < 0) d = Math.max(0, values.axes?.indexOf(null) ?? 0);
  values = reordered(scope, values, d, axis);
  if (values.shape[d] !== frame.shape[0]) {
    const reason = `${user} has ${frame.shape[0]} keys for ${describe(values.shape)}, and needs one for each entry`;
    throw new AlmError('size-mismatch', reason);
  }
  return { values, keys: parts as Cells[], d, inner: stridesOf(values.shape)[d] };
}

/** The frame of the values, with other dimensions in place of the keyed one. */
function replaced({ values: { shape, axes }, d }: Keyed, by: Frame): Frame {
  const part = (from: number, to?: number): Frame => ({ shape: shape.slice(from, to), axes: axes?.slice(from, to) });
  return frameOf([part(0, d), by, part(d + 1)]);
}

/** A table stands for its key, which must be a single column here. */
const oneColumn = (labels: Tensor): Tensor =>
  labels instanceof Rows && labels.table.key.length > 1 ? labels.cells(labels.table.keyOfSize(1)[0]) : labels;

const everyOther = (args: readonly Tensor[], first: number): Tensor[] => args.filter((_, k) => k % 2 === first);

/** sumBy(values, keys, labels, keys, labels, …): for each of the labels, the sum of the values whose key it is. */
export function sumBy(scope: Scope, [given, ...pairs]: readonly Tensor[]): Tensor {
  if (pairs.length > 1 && pairs.length % 2 === 1) {
    const reason = 'sumBy takes values, then each column of keys with its labels: sumBy(x, t.a, as, t.b, bs)';
    throw new AlmError('syntax', reason);
  }
  const source = keyed(scope, 'sumBy', given, everyOther(pairs, 0));
  const { values, keys, d, inner } = source;
  const targets = pairs.length === 1 ? [allRows(scope, distinct(keys[0]))] : everyOther(pairs, 1);
  const groups = keyGroups(scope, targets.map(oneColumn));
  const count = values.shape[d];
  const bins = new Int32Array(count);
  for (const { shape, columns, places } of groups) {
    const index = new KeyIndex(columns).checked();
    const own = places.map((k) => keys[k]);
    const query = { shape: [count], columns: own, places: [...own.keys()], isWhole: false };
    findKeys(scope, index, [query]).found.forEach((at, i) => (bins[i] = bins[i] * entriesOf(shape) + at));
  }
  const by = frameOf(groups.map(withLabels));
  const binCount = scope.admit(by.shape);
  // The entries of each bin are chained in order.
  const first = new Int32Array(binCount).fill(-1);
  const next = new Int32Array(count);
  for (let i = count - 1; i >= 0; i--) {
    next[i] = first[bins[i]];
    first[bins[i]] = i;
  }
  const { nodes } = values;
  const { shape, axes } = replaced(source, by);
  scope.spend(nodes.length);
  const total = (index: number): number => {
    const block = Math.floor(index / inner);
    const offset = Math.floor(block / binCount) * count * inner + (index % inner);
    const terms: number[] = [];
    for (let i = first[block % binCount]; i >= 0; i = next[i]) terms.push(nodes[offset + i * inner]);
    return scope.graph.sum(terms);
  };
  return scope.fill(shape, total, axes);

  /** A list written in the formula labels its own sums. */
  function withLabels({ shape, axes, columns, places }: (typeof groups)[number]): Frame {
    if (axes || shape.length !== 1) return { shape, axes };
    return allRows(scope, distinct(columns[0], keys[places[0]].column.name || 'key'));
  }
}

/** lookup(values, keys, wanted, keys, wanted, …, [default]): the value whose keys are the wanted ones. */
export function lookup(scope: Scope, [given, ...rest]: readonly Tensor[]): Tensor {
  const fallback = rest.length % 2 === 1 ? rest.pop() : undefined;
  const source = keyed(scope, 'lookup', given, everyOther(rest, 0));
  const { values, keys, d, inner } = source;
  const wanted = everyOther(rest, 1).map(oneColumn);
  const advice = ' A last argument of lookup gives a value for missing keys.';
  const options = { optional: fallback !== undefined, advice };
  const { found, ...by } = findKeys(scope, new KeyIndex(keys).checked(), keyGroups(scope, wanted), options);
  const frame = replaced(source, by);
  const sourceOf = (index: number): number => {
    const block = Math.floor(index / inner);
    const at = found[block % found.length];
    return at < 0 ? -1 : (Math.floor(block / found.length) * values.shape[d] + at) * inner + (index % inner);
  };
  if (!fallback) return gather(scope, values, frame, sourceOf);
  const otherwise = fitted(scope, fallback, frame, 'the default of lookup');
  const entry = (i: number): number => (sourceOf(i) < 0 ? nodeAt(otherwise, i) : nodeAt(values, sourceOf(i)));
  return scope.fill(frame.shape, entry, frame.axes);
}

/** ifEmpty(column, value) */
export function ifEmpty(scope: Scope, [cells, fallback]: readonly Tensor[]): Tensor {
  if (!(cells instanceof Cells)) {
    throw new AlmError('invalid-problem', "ifEmpty takes a table's column first, before any arithmetic on it");
  }
  const otherwise = fitted(scope, fallback, cells, 'the second argument of ifEmpty');
  return scope.fill(cells.shape, (i) => nodeAt(cells.label(i) === '' ? otherwise : cells, i), cells.axes);
}

function fitted(scope: Scope, tensor: Tensor, frame: Frame, what: string): Tensor {
  if (covers(frame, tensor)) return conform(scope, tensor, frame);
  throw new AlmError('size-mismatch', `${what} must fit ${describe(frame.shape)}, but is ${describe(tensor.shape)}`);
}
