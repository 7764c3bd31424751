import { expressionsOf, graphFunctions, isBinary, isLeaf, isList, Op, type Expressions } from '@alm/graph';
import type { Limits } from './limits.js';
import { placesOf, type Formulas } from './part.js';

/**
 * Compiles some rows on their own, if the problem is all formulas. What is left out then cannot be undefined, and the
 * rewrites can restate the kinks of what is left in.
 */
export function formulasOf({ problem, rows }: Limits): Formulas | undefined {
  const source = problem.composite ? undefined : expressionsOf(problem);
  if (!source) return undefined;
  const needs = (kept: readonly number[]): Uint8Array =>
    operandsOf(
      source,
      kept.map((i) => source.rows[i]),
    );
  return {
    columnsOf(kept) {
      const { ops, first } = source.graph;
      const columns: number[] = [];
      needs(kept).forEach((needed, node) => needed && ops[node] === Op.Variable && columns.push(first[node]));
      return columns.sort((a, b) => a - b);
    },
    part({ rows: kept, columns, goal }) {
      const places = placesOf(columns, source.variables);
      const graph = source.graph.copy();
      const images = new Int32Array(source.size);
      needs(kept).forEach((needed, node) => {
        if (!needed) return;
        const isVariable = graph.ops[node] === Op.Variable;
        images[node] = isVariable ? graph.variable(places[graph.first[node]]) : graph.withOperands(node, images);
      });
      const nodeOf = (entry: number): number =>
        entry < rows ? images[source.rows[entry]] : graph.variable(places[entry - rows]);
      const objective = goal === undefined ? graph.constant(0) : nodeOf(goal);
      const outputs = { variables: columns.length, objective, rows: kept.map(nodeOf) };
      const { setParameters, ...functions } = graphFunctions(graph, outputs);
      setParameters(source.parameters);
      return { ...functions, squares: undefined };
    },
  };
}

/** Marks the nodes that the outputs are made of. */
function operandsOf({ graph, size }: Expressions, outputs: readonly number[]): Uint8Array {
  const { ops, first, second, terms } = graph;
  const needed = new Uint8Array(size);
  for (const node of outputs) needed[node] = 1;
  for (let node = size - 1; node >= 0; node--) {
    const op: Op = ops[node];
    if (!needed[node] || isLeaf(op)) continue;
    if (isList(op)) for (let t = first[node]; t < second[node]; t++) needed[terms[t]] = 1;
    else needed[first[node]] = 1;
    if (isBinary(op)) needed[second[node]] = 1;
  }
  return needed;
}
