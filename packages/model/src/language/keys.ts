// Finds entries by labels that a formula gives: single ones, columns, lists or whole tables.
import { someAxes } from '../labels/dimension.js';
import type { KeyIndex } from '../labels/key-index.js';
import { asLabels, Rows, type Cells } from './cells.js';
import type { Scope } from './scope.js';
import { entriesOf, sameShape, stridesOf, type Frame, type Tensor } from './tensor.js';

/** Parts of a key that are read side by side, as the columns of one table are. Different groups give all combinations. */
export interface KeyGroup extends Frame {
  readonly columns: Cells[];
  /** The place of each column in the key. */
  readonly places: number[];
  /** A whole table or list, which is a dimension of its own even if it is given twice. */
  readonly isWhole: boolean;
}

export const sharesEntries = (a: KeyGroup, b: KeyGroup): boolean =>
  !a.isWhole &&
  !b.isWhole &&
  sameShape(a.shape, b.shape) &&
  a.shape.every((_, d) => b.axes?.[d] && a.axes?.[d]?.hasSameRows(b.axes[d]));

/** A table stands for the columns of its key. */
export function keyGroups(scope: Scope, keys: readonly Tensor[]): KeyGroup[] {
  const groups: KeyGroup[] = [];
  let count = 0;
  for (const key of keys) {
    const columns = key instanceof Rows ? key.keys() : [asLabels(scope, key)];
    const places = columns.map(() => count++);
    const group = { shape: key.shape, axes: key.axes, columns, places, isWhole: key instanceof Rows };
    const shared = groups.find((other) => sharesEntries(other, group));
    shared?.columns.push(...columns);
    shared?.places.push(...places);
    if (!shared) groups.push(group);
  }
  return groups;
}

export const frameOf = (groups: readonly Frame[]): Frame => ({
  shape: groups.flatMap(({ shape }) => shape),
  axes: someAxes(groups.flatMap(({ shape, axes }) => axes ?? shape.map(() => null))),
});

/** The entry of the index for each combination of the groups. One that is missing is refused, or is −1 if `optional`. */
export function findKeys(
  scope: Scope,
  index: KeyIndex,
  groups: readonly KeyGroup[],
  { optional = false, advice = '' } = {},
): Frame & { found: Int32Array } {
  const frame = frameOf(groups);
  const counts = groups.map(({ shape }) => entriesOf(shape));
  const strides = stridesOf(counts);
  const query: Cells[] = [];
  const groupOf: number[] = [];
  groups.forEach(({ columns, places }, g) => places.forEach((k, j) => ([query[k], groupOf[k]] = [columns[j], g])));
  const found = new Int32Array(scope.admit(frame.shape));
  let i = 0;
  const at = (k: number): number => Math.floor(i / strides[groupOf[k]]) % counts[groupOf[k]];
  for (; i < found.length; i++) {
    found[i] = index.find(query, at);
    if (found[i] < 0 && !optional) throw index.missing(query, at, advice);
  }
  return { ...frame, found };
}
