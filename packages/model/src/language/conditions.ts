// Conditions on data, which are 1 where they hold and 0 elsewhere.
import { AlmError } from '@alm/core';
import { rowAt } from '../labels/column.js';
import { binary, unary } from './arithmetic.js';
import { broadcast } from './broadcast.js';
import { asLabels, Cells, isData, isText } from './cells.js';
import type { Scope } from './scope.js';
import type { Tensor } from './tensor.js';

export type Test = '<' | '<=' | '>' | '>=' | '==' | '!=';

const OPERATORS = {
  '<': 'less',
  '<=': 'lessEqual',
  '>': 'less',
  '>=': 'lessEqual',
  '==': 'equal',
  '!=': 'notEqual',
} as const;

const condition = ({ shape, nodes, axes }: Tensor): Tensor => ({ shape, nodes, axes, isCondition: true });

export function ofData(scope: Scope, tensor: Tensor): Tensor {
  if (isData(tensor) || scope.isConstant(tensor)) return tensor;
  const advice = 'For a choice that depends on a variable, use min, max, abs or interp';
  throw new AlmError('invalid-problem', `a condition can depend only on data, and not on variables. ${advice}`);
}

export function compare(scope: Scope, test: Test, left: Tensor, right: Tensor): Tensor {
  const sides = [ofData(scope, left), ofData(scope, right)];
  // An unclear column is meant as numbers, and its text might not equal the number that it stands for.
  const isLabels = (side: Tensor): boolean => isText(side) && !(side instanceof Cells && side.column.unclear);
  if ((test === '==' || test === '!=') && (sides.every(isData) || sides.some(isLabels))) {
    return compareLabels(scope, test === '==', sides);
  }
  const { parts } = broadcast(scope, sides);
  const [a, b] = test.startsWith('>') ? [parts[1], parts[0]] : parts;
  return condition(binary(scope, OPERATORS[test], a, b));
}

/** An empty cell equals ''. */
function compareLabels(scope: Scope, wanted: boolean, sides: readonly Tensor[]): Tensor {
  const labels = sides.map((side) => asLabels(scope, side));
  const { frame, parts } = broadcast(scope, labels);
  const [a, b] = parts as Cells[];
  const key = (cells: Cells, i: number): unknown => cells.column.key(rowAt(cells, cells.shape.length === 0 ? 0 : i));
  const [no, yes] = [0, 1].map((value) => scope.graph.constant(value));
  return condition(scope.fill(frame.shape, (i) => ((key(a, i) === key(b, i)) === wanted ? yes : no), frame.axes));
}

export const join = (scope: Scope, word: 'and' | 'or', a: Tensor, b: Tensor): Tensor =>
  condition(binary(scope, word, ofData(scope, a), ofData(scope, b)));

export const negation = (scope: Scope, a: Tensor): Tensor => condition(unary(scope, 'not', ofData(scope, a)));
