import type { Arithmetic, BinaryFunction, Enclosure, UnaryFunction } from '@alm/core';
import { expansions } from './expansions.js';
import type { Graph } from './graph.js';
import { binaryOperators, isBinary, isLeaf, isList, Op, unaryOperators } from './operators.js';

/** Replays the nodes that the outputs depend on, in any arithmetic. `parameter` gives a parameter's current value. */
export function graphEnclosure(
  graph: Graph,
  objective: number,
  rows: ArrayLike<number>,
  parameter: (index: number) => number,
): Enclosure {
  let order: number[] | undefined;
  const names: string[] = [];
  return <T>(arithmetic: Arithmetic<T>, x: readonly T[]) => {
    if (!order) {
      order = nodesInUse(graph, [objective, ...Array.from(rows)]);
      for (const [name, op] of Object.entries({ ...unaryOperators, ...binaryOperators })) names[op] = name;
    }
    const { ops, first, second, constants, terms, weights } = graph;
    const values = new Array<T>(graph.size);
    function valueOf(node: number): T {
      const op = ops[node];
      const a = first[node];
      const b = second[node];
      if (op === Op.Constant) return arithmetic.constant(constants[node]);
      if (op === Op.Variable) return x[a];
      if (op === Op.Parameter) return arithmetic.constant(parameter(a));
      if (op === Op.If) return arithmetic.conditional(values[terms[a]], values[terms[a + 1]], values[terms[a + 2]]);
      if (op === Op.FixedPower) return arithmetic.power(values[a], constants[node]);
      const expand = expansions[op as Op];
      if (expand) return expand(arithmetic, values[a], values[isBinary(op) ? b : a]);
      if (isBinary(op)) return arithmetic.binary(names[op] as BinaryFunction, values[a], values[b]);
      if (op !== Op.Sum) return arithmetic.unary(names[op] as UnaryFunction, values[a]);
      const operands: T[] = [];
      const factors: number[] = [];
      for (let t = a; t < b; t++) {
        operands.push(values[terms[t]]);
        factors.push(weights[t]);
      }
      return arithmetic.sum(operands, factors, constants[node]);
    }
    for (const node of order) values[node] = valueOf(node);
    const outputs: T[] = [];
    for (let i = 0; i < rows.length; i++) outputs.push(values[rows[i]]);
    return { objective: values[objective], rows: outputs };
  };
}

/** The outputs and all that they depend on, operands first. */
function nodesInUse({ size, ops, first, second, terms }: Graph, outputs: readonly number[]): number[] {
  const used = new Uint8Array(size);
  for (const node of outputs) used[node] = 1;
  const order: number[] = [];
  for (let node = size - 1; node >= 0; node--) {
    if (!used[node]) continue;
    order.push(node);
    const op = ops[node];
    if (isList(op)) for (let t = first[node]; t < second[node]; t++) used[terms[t]] = 1;
    else if (!isLeaf(op)) used[first[node]] = 1;
    if (isBinary(op)) used[second[node]] = 1;
  }
  return order.reverse();
}
