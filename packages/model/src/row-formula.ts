// A formula that holds for every row of a table, as a graph whose size does not depend on the number of rows.
import { AlmError } from '@alm/core';
import type { Graph } from '@alm/graph';
import { parseExpression } from './language/parser.js';
import { Scope } from './language/scope.js';
import { describe, scalar, type Tensor } from './language/tensor.js';

export { keyOf as cellKey, labelOf as cellLabel, numberOf as cellNumber } from './labels/cell.js';

/** What the names in a formula stand for. */
export interface RowNames {
  /** The graph's variables, in this order. */
  readonly unknowns: readonly string[];
  /** Each column's cells in two rows. Those of column k become the graph's parameters 2k and 2k + 1. */
  readonly columns: ReadonlyMap<string, readonly [number, number]>;
  readonly numbers: ReadonlyMap<string, number>;
}

/** The formula's node in each of two rows. The second shows whether the formula mixes rows, as a sum over them does. */
export function parseForRows(text: string, names: RowNames): { graph: Graph; rows: [number, number] } {
  const scope = new Scope();
  const { graph } = scope;
  const locals = new Map<string, Tensor>();
  names.unknowns.forEach((name, j) => locals.set(name, scalar(graph.variable(j))));
  for (const [name, cells] of names.columns) {
    scope.parameters.push(...cells);
    locals.set(name, { shape: [2], nodes: cells.map((cell) => graph.parameter(cell)) });
  }
  for (const [name, value] of names.numbers) locals.set(name, scope.number(value));
  const { shape, nodes } = parseExpression(scope, text, locals);
  if (scope.pinned.length > 0) throw new AlmError('unsupported', 'a column cannot be an index, a key or a size here');
  if (shape.length === 0) return { graph, rows: [nodes[0], nodes[0]] };
  if (shape.length === 1 && shape[0] === 2) return { graph, rows: [nodes[0], nodes[1]] };
  const reason = `must give one number for each row, but for two rows it gives ${describe(shape)}`;
  throw new AlmError('size-mismatch', reason);
}
