import { Op, type Graph } from '@alm/graph';

/** Σ weights[k]·exp(exponents[k]) */
export interface Exponentials {
  readonly exponents: number[];
  readonly weights: number[];
}

/** What a log-sum-exp is the logarithm of. Those among its parts that are `kept` count as exponents. */
export function ofLogSumExp(graph: Graph, root: number, kept: (node: number) => boolean): Exponentials {
  const exponents: number[] = [];
  const opened = new Set<number>();
  for (const pending = [root]; pending.length > 0;) {
    const node = pending.pop() as number;
    if (graph.ops[node] === Op.LogAddExp && !opened.has(node) && (node === root || !kept(node))) {
      opened.add(node);
      pending.push(graph.second[node], graph.first[node]);
    } else exponents.push(node);
  }
  return { exponents, weights: exponents.map(() => 1) };
}

/** The terms of a sum, if they are all exponentials with positive weights. */
export function ofSum(graph: Graph, root: number): Exponentials | undefined {
  const { ops, first, second, terms, constants } = graph;
  const found: Exponentials = { exponents: [], weights: [] };
  const opened = new Set<number>();
  for (const pending = [root, 1]; pending.length > 0;) {
    const weight = pending.pop() as number;
    const node = pending.pop() as number;
    if (ops[node] === Op.Exp && weight > 0) {
      found.exponents.push(first[node]);
      found.weights.push(weight);
    } else if (ops[node] === Op.Sum && constants[node] === 0 && !opened.has(node)) {
      opened.add(node);
      for (let t = second[node] - 1; t >= first[node]; t--) pending.push(terms[t], weight * graph.weights[t]);
    } else return undefined;
  }
  return found;
}
