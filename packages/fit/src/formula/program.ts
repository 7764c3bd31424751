import { isBinary, isLeaf, isList, Op, valueOf, type Graph } from '@alm/graph';
import * as kernels from '../kernels.js';
import { exponential } from './exponential.js';

/** The graph's parameters stand for cells, which never pass through `valueOf`. */
const NO_PARAMETERS: readonly number[] = [];

/** The operands of a node. */
export function operandsOf(graph: Graph, node: number): number[] {
  const op: Op = graph.ops[node];
  const a = graph.first[node];
  const b = graph.second[node];
  if (isLeaf(op)) return [];
  if (!isList(op)) return isBinary(op) ? [a, b] : [a];
  const operands: number[] = [];
  for (let t = a; t < b; t++) operands.push(graph.terms[t]);
  return operands;
}

/** The nodes on which the outputs depend, with those themselves, in the graph's order. */
export function nodesBehind(graph: Graph, outputs: readonly number[]): number[] {
  const { ops, first, second, terms } = graph;
  const needed = new Array<boolean>(graph.size).fill(false);
  const nodes: number[] = [];
  for (const node of outputs) needed[node] = true;
  for (let node = graph.size - 1; node >= 0; node--) {
    if (!needed[node]) continue;
    nodes.push(node);
    const op: Op = ops[node];
    if (isList(op)) for (let t = first[node]; t < second[node]; t++) needed[terms[t]] = true;
    else if (!isLeaf(op)) needed[first[node]] = needed[isBinary(op) ? second[node] : node] = true;
  }
  return nodes.reverse();
}

/**
 * Evaluates the graph of one row on a block of rows, one operation at a time. A node that depends on no column is a
 * number, which is worked out once for each x. Every other node is an array with an entry for each row.
 */
export class Program {
  /** The array of each output. */
  readonly outputs: Float64Array[];
  private readonly uniform: number[] = [];
  private readonly varying: number[] = [];
  /** The uniform nodes that are needed as arrays too. */
  private readonly repeated: number[] = [];
  private readonly varies: boolean[];
  private readonly numbers: Float64Array;
  private readonly arrays: Float64Array[];

  /** Column k is the graph's parameter 2k. Nodes from `firstDerivative` on are derivatives. */
  constructor(
    private readonly graph: Graph,
    outputs: readonly number[],
    private readonly firstDerivative: number,
    readonly length: number,
  ) {
    const varies = (this.varies = new Array<boolean>(graph.size).fill(false));
    const repeated = new Set<number>();
    for (const node of nodesBehind(graph, outputs)) {
      const op: Op = graph.ops[node];
      const operands = operandsOf(graph, node);
      varies[node] = op === Op.Parameter || operands.some((operand) => varies[operand]);
      (varies[node] ? this.varying : this.uniform).push(node);
      if (varies[node] && op !== Op.Sum) for (const operand of operands) if (!varies[operand]) repeated.add(operand);
    }
    for (const node of outputs) if (!varies[node]) repeated.add(node);
    this.repeated = [...repeated];
    const held = [...this.varying, ...this.repeated];
    const { buffer } = new Float64Array(held.length * length + graph.size);
    this.numbers = new Float64Array(buffer, 8 * held.length * length);
    this.arrays = new Array<Float64Array>(graph.size).fill(this.numbers);
    held.forEach((node, k) => (this.arrays[node] = new Float64Array(buffer, 8 * k * length, length)));
    this.outputs = outputs.map((node) => this.arrays[node]);
  }

  setPoint(x: Float64Array): void {
    const { graph, numbers } = this;
    for (const node of this.uniform) {
      const op: Op = graph.ops[node];
      const value = op === Op.Variable ? x[graph.first[node]] : valueOf(graph, node, numbers, NO_PARAMETERS);
      const chained = value !== value && op === Op.Multiply && node >= this.firstDerivative;
      numbers[node] = chained && (numbers[graph.first[node]] === 0 || numbers[graph.second[node]] === 0) ? 0 : value;
    }
    for (const node of this.repeated) this.arrays[node].fill(numbers[node]);
  }

  /** Evaluates `n` rows from `begin` on. */
  run(columns: readonly Float64Array[], begin: number, n: number): void {
    this.sweep(columns, begin, n, false);
    const { outputs } = this;
    for (let k = 1; k < outputs.length; k++) {
      if (Number.isNaN(kernels.sumOfProducts(outputs[k], outputs[k], n))) return this.sweep(columns, begin, n, true);
    }
  }

  /** Only a sweep that is to `mend` looks for products of 0 with what is not finite, which are rare. */
  private sweep(columns: readonly Float64Array[], begin: number, n: number, mend: boolean): void {
    const { arrays, varying, varies, numbers } = this;
    const { ops, first, second } = this.graph;
    for (let k = 0; k < varying.length; k++) {
      const node = varying[k];
      const op: Op = ops[node];
      const out = arrays[node];
      if (op === Op.Parameter) out.set(columns[first[node] >> 1].subarray(begin, begin + n));
      else if (op === Op.Sum) this.sum(node, n);
      else if (op === Op.If) this.rowByRow(node, n);
      else {
        const a = arrays[first[node]];
        if (op === Op.Multiply) {
          const b = arrays[second[node]];
          if (!varies[first[node]]) kernels.affine(out, numbers[first[node]], b, 0, n);
          else if (!varies[second[node]]) kernels.affine(out, numbers[second[node]], a, 0, n);
          else kernels.multiply(out, a, b, n);
          if (mend && node >= this.firstDerivative) kernels.mendProduct(out, a, b, n);
        } else if (op === Op.Divide) kernels.divide(out, a, arrays[second[node]], n);
        else if (op === Op.Square) kernels.multiply(out, a, a, n);
        else if (op === Op.Exp) exponential(out, a, n);
        else if (op === Op.Log) kernels.log(out, a, n);
        else if (op === Op.Sin) kernels.sin(out, a, n);
        else if (op === Op.Cos) kernels.cos(out, a, n);
        else this.rowByRow(node, n);
      }
    }
  }

  private sum(node: number, n: number): void {
    const { arrays, varies } = this;
    const { first, second, terms, weights, constants } = this.graph;
    let constant = constants[node];
    for (let t = first[node]; t < second[node]; t++) {
      if (!varies[terms[t]]) constant += weights[t] * this.numbers[terms[t]];
    }
    for (let t = first[node], begun = false; t < second[node]; t++) {
      if (!varies[terms[t]]) continue;
      if (begun) kernels.accumulate(arrays[node], weights[t], arrays[terms[t]], n);
      else kernels.affine(arrays[node], weights[t], arrays[terms[t]], constant, n);
      begun = true;
    }
  }

  /** The rarer operations are left to the graph, which knows them all. */
  private rowByRow(node: number, n: number): void {
    const { graph, numbers, arrays } = this;
    const operands = operandsOf(graph, node);
    const out = arrays[node];
    for (let i = 0; i < n; i++) {
      for (let k = 0; k < operands.length; k++) numbers[operands[k]] = arrays[operands[k]][i];
      out[i] = valueOf(graph, node, numbers, NO_PARAMETERS);
    }
  }
}
