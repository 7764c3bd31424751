// Operations along one dimension, which is named by its number, its table or its list.
import { AlmError, unknownName } from '@alm/core';
import { someAxes } from '../labels/dimension.js';
import { subtract } from './arithmetic.js';
import { matchDimensions } from './broadcast.js';
import { Cells, isData } from './cells.js';
import { select, type Slice } from './indexing.js';
import type { Scope } from './scope.js';
import { describe, stridesOf, type Tensor } from './tensor.js';

function dimensionOf(scope: Scope, a: Tensor, given: Tensor): number {
  const names = (a.axes ?? []).map((axis) => axis?.name);
  const known = names.filter((name) => name !== undefined);
  if (given instanceof Cells && given.isLiteral) {
    const name = String(given.label(0));
    if (!known.includes(name)) throw unknownName('dimension', name, known);
    if (names.indexOf(name) === names.lastIndexOf(name)) return names.indexOf(name);
    throw new AlmError('size-mismatch', `two dimensions are over '${name}': say which is meant by its number`);
  }
  const [axis] = (isData(given) && given.axes) || [];
  if (axis) {
    // A slice of a table is still over that table.
    const own = (a.axes ?? []).flatMap((other, d) => (other?.table === axis.table ? d : []));
    const [d] = own.length === 1 ? own : matchDimensions(a, [axis]);
    if (d >= 0) return d;
    const has = known.length > 0 ? `its dimensions are over ${known.join(', ')}` : 'it has no labels';
    throw new AlmError('size-mismatch', `this array is not over '${axis.name}': ${has}. To add up by a key, use sumBy`);
  }
  const d = scope.whole(given, 'the axis', 0);
  if (d < a.shape.length) return d;
  const range = ['0', '0', '0 or 1'][a.shape.length] ?? `from 0 to ${a.shape.length - 1}`;
  throw new AlmError('invalid-problem', `the axis must be ${range}, not ${d}`);
}

/** Adds up along some dimensions, and drops them. */
export function sumAlong(scope: Scope, a: Tensor, given: readonly Tensor[]): Tensor {
  if (a.shape.length < 2 && !(a.axes && given.length === 1 && isData(given[0]) && given[0].shape.length === 1)) {
    if (!(a.axes && given[0] instanceof Cells && given[0].isLiteral)) {
      throw new AlmError('size-mismatch', 'only the sum of a matrix takes an axis; to add a and b, write sum([a, b])');
    }
  }
  const dimensions = given.map((axis) => dimensionOf(scope, a, axis)).sort((p, q) => q - p);
  if (new Set(dimensions).size < dimensions.length) throw new AlmError('invalid-problem', 'an axis is given twice');
  return dimensions.reduce(({ shape, nodes, axes }, d) => {
    const [length, stride] = [shape[d], stridesOf(shape)[d]];
    const others = <Item>(items: readonly Item[]): Item[] => items.filter((_, k) => k !== d);
    const terms = new Array<number>(length);
    scope.spend(nodes.length);
    const total = (index: number): number => {
      const first = Math.floor(index / stride) * length * stride + (index % stride);
      for (let k = 0; k < length; k++) terms[k] = nodes[first + k * stride];
      return scope.graph.sum(terms);
    };
    return scope.fill(others(shape), total, axes && someAxes(others(axes)));
  }, a);
}

/** Running totals. Each is the one before it plus an entry, so that the graph grows by one node for each. */
export function cumsum(scope: Scope, [a, given]: readonly Tensor[]): Tensor {
  const { shape, nodes, axes } = a;
  if (shape.length === 0 || (shape.length > 1 && !given)) {
    throw new AlmError('size-mismatch', `cumsum needs a vector, or an array and an axis, not only ${describe(shape)}`);
  }
  const d = given ? dimensionOf(scope, a, given) : 0;
  const stride = stridesOf(shape)[d];
  const totals = new Array<number>(scope.admit(shape));
  for (let i = 0; i < totals.length; i++) {
    totals[i] = Math.floor(i / stride) % shape[d] === 0 ? nodes[i] : scope.graph.add(totals[i - stride], nodes[i]);
  }
  return { shape, nodes: totals, axes };
}

/** Each entry less the one before it, under the label of the later one. */
export function diff(scope: Scope, [a, given]: readonly Tensor[]): Tensor {
  if (given && !isData(given) && a.shape.length < 2) {
    throw new AlmError('syntax', 'diff of a vector takes 1 argument; for second differences, write diff(diff(x))');
  }
  const whole = new Array<Slice>(given ? dimensionOf(scope, a, given) : 0).fill({});
  return subtract(scope, select(scope, a, [...whole, { start: 1 }]), select(scope, a, [...whole, { end: -1 }]));
}
