import type { Arithmetic, BinaryFunction, UnaryFunction } from '@alm/core';
import { interval, intervals, type Interval } from '@alm/interval';
import { expansions } from './expansions.js';
import type { Fold } from './folds.js';
import type { Graph } from './graph.js';
import { binaryOperators, isBinary, isLeaf, isList, Op, unaryOperators } from './operators.js';

/** The range of each parameter, by its number. */
export type ParameterRanges = (index: number) => Interval;

let names: string[] | undefined;

/**
 * Some nodes of a graph as they were stated, on real numbers and with nothing folded, in any arithmetic. What does not
 * depend on x is worked out once, in intervals.
 */
export class Replay {
  /** The nodes that depend on x, operands first. */
  private readonly varying: number[] = [];
  /** The others that those use, or that are outputs. */
  private readonly fixed = new Map<number, Interval>();
  private readonly folds = new Map<number, Fold>();
  private readonly size: number;

  constructor(
    private readonly graph: Graph,
    private readonly outputs: readonly number[],
    parameter: ParameterRanges,
  ) {
    this.size = outputs.reduce((most, node) => Math.max(most, node + 1), 0);
    const ranges = new Array<Interval>(this.size);
    const keep = (node: number): unknown => ranges[node] && this.fixed.set(node, ranges[node]);
    for (const node of this.nodesInUse()) {
      const op: Op = graph.ops[node];
      const operands = this.operandsOf(node);
      if (op === Op.Parameter) ranges[node] = parameter(graph.first[node]);
      else if (op !== Op.Variable && operands.every((operand) => ranges[operand])) {
        ranges[node] = this.valueOf(intervals, node, ranges);
        this.folds.delete(node);
      } else {
        this.varying.push(node);
        operands.forEach(keep);
      }
    }
    outputs.forEach(keep);
  }

  /** The value of each output. `variable` gives an entry of x. */
  run<T>(m: Arithmetic<T>, variable: (index: number) => T): T[] {
    const { ops, first } = this.graph;
    const values = new Array<T>(this.size);
    for (const [node, range] of this.fixed) values[node] = numberIn(m, range);
    for (const node of this.varying) {
      values[node] = ops[node] === Op.Variable ? variable(first[node]) : this.valueOf(m, node, values);
    }
    return this.outputs.map((node) => values[node]);
  }

  /** The outputs and all that they depend on, operands first. */
  private nodesInUse(): number[] {
    const used = new Uint8Array(this.size);
    for (const node of this.outputs) used[node] = 1;
    const order: number[] = [];
    for (let node = this.size - 1; node >= 0; node--) {
      if (!used[node]) continue;
      order.push(node);
      const fold = this.graph.folds.at(node);
      if (fold) this.folds.set(node, fold);
      for (const operand of this.operandsOf(node)) used[operand] = 1;
    }
    return order.reverse();
  }

  private operandsOf(node: number): readonly number[] {
    const fold = this.folds.get(node);
    if (fold) return fold.kind === 'number' ? [] : fold.operands;
    const { ops, first, second, terms } = this.graph;
    if (isList(ops[node])) return Array.from(terms.subarray(first[node], second[node]));
    return isLeaf(ops[node]) ? [] : isBinary(ops[node]) ? [first[node], second[node]] : [first[node]];
  }

  private valueOf<T>(m: Arithmetic<T>, node: number, values: readonly T[]): T {
    const fold = this.folds.get(node);
    if (fold) return unfolded(m, fold, values);
    const { ops, first, second, constants, terms, weights } = this.graph;
    const op: Op = ops[node];
    const a = first[node];
    const b = second[node];
    if (op === Op.Constant) return m.constant(constants[node]);
    if (op === Op.If) return m.conditional(values[terms[a]], values[terms[a + 1]], values[terms[a + 2]]);
    if (op === Op.FixedPower) return m.power(values[a], constants[node]);
    if (op !== Op.Sum) return apply(m, op, values[a], values[isBinary(op) ? b : a]);
    const operands: T[] = [];
    const factors: number[] = [];
    for (let t = a; t < b; t++) {
      operands.push(values[terms[t]]);
      factors.push(weights[t]);
    }
    return m.sum(operands, factors, constants[node]);
  }
}

function apply<T>(m: Arithmetic<T>, op: Op, a: T, b: T): T {
  const expand = expansions[op];
  if (expand) return expand(m, a, b);
  if (!names) {
    names = [];
    for (const [name, each] of Object.entries({ ...unaryOperators, ...binaryOperators })) names[each] = name;
  }
  return isBinary(op) ? m.binary(names[op] as BinaryFunction, a, b) : m.unary(names[op] as UnaryFunction, a);
}

function unfolded<T>(m: Arithmetic<T>, fold: Fold, values: readonly T[]): T {
  if (fold.kind === 'number') return m.between(fold.lower, fold.upper);
  const { operands } = fold;
  const given = operands.map((node) => values[node]);
  if (fold.kind === 'operation') {
    return fold.op === Op.If ? m.conditional(given[0], given[1], given[2]) : apply(m, fold.op, given[0], given[1]);
  }
  if (fold.kind === 'sum') {
    // A sum leaves out a term of weight 0, while a product is defined only where both of its factors are.
    const terms = given.map((term, k) => (fold.weights[k] === 0 ? m.binary('multiply', m.constant(0), term) : term));
    const weights = fold.weights.map((weight) => (weight === 0 ? 1 : weight));
    return m.sum(terms, weights, fold.constant);
  }
  const count = operands.length / 2;
  const product = (a: T, k: number): T =>
    operands[k] === operands[count + k] ? m.unary('square', a) : m.binary('multiply', a, given[count + k]);
  return m.sum(given.slice(0, count).map(product));
}

/** A fixed number in this range, which like the range may or may not be known to exist. */
export function numberIn<T>(m: Arithmetic<T>, { lower, upper, defined }: Interval): T {
  if (lower > upper) return m.constant(NaN);
  const value = lower === upper ? m.constant(lower) : m.between(lower, upper);
  return defined ? value : m.sum([value, m.binary('multiply', m.constant(0), m.unary('sqrt', m.between(-1, 1)))]);
}

/** What some nodes that compute constants stand for, whatever x is. */
export function statedRanges(graph: Graph, nodes: readonly number[], parameter: ParameterRanges): Interval[] {
  return new Replay(graph, nodes, parameter).run(intervals, () => interval(-Infinity, Infinity));
}
