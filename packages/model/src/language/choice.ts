// where(condition, a, b): a choice that data make.
import { AlmError } from '@alm/core';
import { isBinary, isLeaf, Op, type Graph } from '@alm/graph';
import { broadcast } from './broadcast.js';
import { asLabels, isData, nodeAt } from './cells.js';
import { ofData } from './conditions.js';
import type { Scope } from './scope.js';
import { spread, subscript, type Tensor } from './tensor.js';

/** A cell that is not chosen may be empty, unless a parameter could come to choose it. */
export function where(scope: Scope, [given, ...choices]: readonly Tensor[]): Tensor {
  const { graph } = scope;
  const { frame, parts } = broadcast(scope, [ofData(scope, given), ...choices]);
  const [test, then, otherwise] = parts;
  const isBlank = (tensor: Tensor, i: number): boolean =>
    isData(tensor) && asLabels(scope, tensor).label(tensor.shape.length === 0 ? 0 : i) === '';
  const traits = new Map<number, number>();
  const choose = (i: number): number => {
    const node = spread(test, i);
    if (Number.isNaN(scope.known.value(node))) {
      throw new AlmError('invalid-problem', `the condition${subscript(frame, i)} of where is not a number`);
    }
    const known = graph.constantValue(node);
    if (known !== undefined) {
      const [chosen, other] = known === 0 ? [otherwise, then] : [then, otherwise];
      if (!graph.folds.has(node) || isBlank(other, i)) return nodeAt(chosen, i);
    }
    const [a, b] = [nodeAt(then, i), nodeAt(otherwise, i)];
    if (known !== undefined || (traitsOf(scope, a, traits) | traitsOf(scope, b, traits)) !== KINKED) {
      return graph.conditional(node, a, b);
    }
    // The rewrite of kinks does not look inside a conditional, but it does follow the factors 1 and 0.
    const fails = graph.unary('not', node);
    return graph.add(graph.binary('multiply', graph.unary('not', fails), a), graph.binary('multiply', fails, b));
  };
  return scope.fill(frame.shape, choose, frame.axes);
}

const KINKED = 1;
/** It may be infinite or undefined, so that its product with 0 need not be 0. */
const PARTIAL = 2;
const KINKS: readonly Op[] = [Op.Abs, Op.Min, Op.Max];
// prettier-ignore
const TOTAL: readonly Op[] = [
  ...KINKS, Op.Sum, Op.Multiply, Op.Square, Op.Not, Op.Less, Op.LessEqual, Op.Equal, Op.NotEqual, Op.And, Op.Or,
];

/** Whether anything in an expression is `KINKED` or `PARTIAL`. `found` keeps the answers for the nodes met so far. */
function traitsOf({ graph, known }: Scope, root: number, found: Map<number, number>): number {
  for (const pending = [root]; pending.length > 0;) {
    const node = pending[pending.length - 1];
    const op: Op = graph.ops[node];
    const operands = found.has(node) || !TOTAL.includes(op) ? [] : operandsOf(graph, node);
    const before = pending.length;
    for (const operand of operands) if (!found.has(operand)) pending.push(operand);
    if (pending.length > before) continue;
    pending.pop();
    if (found.has(node)) continue;
    const isTotal = isLeaf(op) || TOTAL.includes(op);
    const own = !isTotal || !Number.isFinite(graph.constants[node]) ? PARTIAL : 0;
    const kink = KINKS.includes(op) && known.hasVariables(node) ? KINKED : 0;
    found.set(
      node,
      operands.reduce((all, operand) => all | (found.get(operand) as number), own | kink),
    );
  }
  return found.get(root) as number;
}

function operandsOf({ ops, first, second, terms }: Graph, node: number): number[] {
  if (ops[node] === Op.Sum) return Array.from(terms.subarray(first[node], second[node]));
  return isBinary(ops[node]) ? [first[node], second[node]] : [first[node]];
}
