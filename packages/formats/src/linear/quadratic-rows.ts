import type { Problem } from '@alm/core';
import { Graph, graphFunctions } from '@alm/graph';
import { OBJECTIVE, type Affine } from '../conic/entries.js';
import type { Program } from './program.js';

/** The functions of a program in which some constraints are quadratic, which matrices alone do not describe. */
export function quadraticRows(
  { products, maximize }: Program,
  { c, c0, a, b }: Affine,
): Omit<Problem, 'start' | 'blocks'> {
  const graph = new Graph();
  const sum = (row: number, columns: Iterable<number>, weights: Iterable<number>, constant: number): number => {
    const { first = [], second = [], values = [] } = products.get(row) ?? {};
    const linear = Array.from(columns, (j) => graph.variable(j));
    const quadratic = first.map((j, k) => graph.binary('multiply', graph.variable(j), graph.variable(second[k])));
    return graph.sum([...linear, ...quadratic], [...weights, ...values], constant);
  };
  const objective = sum(OBJECTIVE, c.keys(), c, c0);
  const rows = Array.from(b, (constant, i) => {
    const [begin, end] = [a.rowStart[i], a.rowStart[i + 1]];
    return sum(i, a.columns.subarray(begin, end), a.values.subarray(begin, end), constant);
  });
  const functions = graphFunctions(graph, { variables: c.length, objective, rows, maximize });
  const { evaluate, gradient, jacobian, hessian, hessianProduct, degree, enclose } = functions;
  return { evaluate, gradient, jacobian, hessian, hessianProduct, degree, enclose };
}
