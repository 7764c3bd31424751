import { grown } from './columns.js';
import { Op } from './operators.js';

/** Gives the node at each place in a list. */
export type Entries = (k: number) => number;

/** An operation as it was asked for, on nodes that come before its own. */
export type Fold =
  | { readonly kind: 'number'; readonly lower: number; readonly upper: number }
  | { readonly kind: 'operation'; readonly op: Op; readonly operands: readonly number[] }
  | { readonly kind: 'sum'; readonly operands: number[]; readonly weights: number[]; readonly constant: number }
  /** The products of the first half of the operands with the second, added up. */
  | { readonly kind: 'products'; readonly operands: readonly number[] };

/** The fields of a record. */
enum Field {
  Node,
  Operator,
  /** Two operands, where the record's `numbers` begin and end, or its place among the `products`. */
  First,
  Second,
  Size,
}

/** Marks the record of a sum of products. No variable is ever folded, so its operator is free. */
const PRODUCTS = Op.Variable;
/** These mark the records of a − b and a + b, which are the commonest sums and need no `numbers`. */
const DIFFERENCE = -1;
const ADDITION = -2;
/** Records are kept in pages of this many, so that none is ever copied and a small model needs little room. */
const PAGE = 512;

/**
 * What was asked for, at each node where the graph did something else: it rounded a constant, or left out an operand
 * that is not defined everywhere. Only enclosures need this, so it is kept in flat lists that are cheap to write.
 */
export class Folds {
  /** The records, in the order of their nodes. */
  private readonly pages: Int32Array[] = [];
  private count = 0;
  private numbers = new Float64Array(0);
  private numberCount = 0;
  /** A product of matrices has many more terms than entries, so these keep the way to their terms. */
  private readonly products: [count: number, a: Entries, b: Entries][] = [];

  /** The node stands for a number between these. */
  number(node: number, lower: number, upper: number): void {
    const at = this.reserve(node, Op.Constant, 2);
    this.numbers.set([lower, upper], at);
  }

  /** The node stands for a function of two nodes. One of a single node is given that twice. */
  operation(node: number, op: Op, a: number, b: number): void {
    this.push(node, op, a, b);
  }

  /** The node stands for a conditional. */
  conditional(node: number, operands: readonly number[]): void {
    const at = this.reserve(node, Op.If, operands.length);
    this.numbers.set(operands, at);
  }

  /** The node stands for constant + Σ weights[k]·nodes[k]. */
  sum(node: number, nodes: ArrayLike<number>, weights: ArrayLike<number> | undefined, constant: number): void {
    const sign = nodes.length === 2 && constant === 0 && (weights?.[0] ?? 1) === 1 ? (weights?.[1] ?? 1) : 0;
    if (Math.abs(sign) === 1) return this.push(node, sign > 0 ? ADDITION : DIFFERENCE, nodes[0], nodes[1]);
    let at = this.reserve(node, Op.Sum, 2 * nodes.length + 1);
    const { numbers } = this;
    numbers[at++] = constant;
    for (let k = 0; k < nodes.length; k++) {
      numbers[at++] = nodes[k];
      numbers[at++] = weights ? weights[k] : 1;
    }
  }

  /** The node stands for Σ a(k)·b(k). */
  dot(node: number, count: number, a: Entries, b: Entries): void {
    this.push(node, PRODUCTS, this.products.push([count, a, b]) - 1, 0);
  }

  has(node: number): boolean {
    return this.find(node) >= 0;
  }

  /** What a node stands for, unless that is just what it computes. */
  at(node: number): Fold | undefined {
    const at = this.find(node);
    if (at < 0) return undefined;
    const [op, first, second] = [Field.Operator, Field.First, Field.Second].map((field) => this.read(at, field));
    if (op < 0) return { kind: 'sum', operands: [first, second], weights: [1, op === ADDITION ? 1 : -1], constant: 0 };
    if (op === PRODUCTS) {
      const [count, a, b] = this.products[first];
      return {
        kind: 'products',
        operands: Array.from({ length: 2 * count }, (_, k) => (k < count ? a(k) : b(k - count))),
      };
    }
    if (op > Op.If) return { kind: 'operation', op, operands: [first, second] };
    const data = Array.from(this.numbers.subarray(first, second));
    if (op === Op.Constant) return { kind: 'number', lower: data[0], upper: data[1] };
    if (op === Op.If) return { kind: 'operation', op, operands: data };
    const [operands, weights] = [1, 0].map((parity) => data.filter((_, k) => k > 0 && k % 2 === parity));
    return { kind: 'sum', operands, weights, constant: data[0] };
  }

  /** The number of a node's record, or −1. It is found by bisection. */
  private find(node: number): number {
    for (let low = 0, high = this.count; low < high;) {
      const middle = (low + high) >>> 1;
      const found = this.read(middle, Field.Node);
      if (found === node) return middle;
      if (found < node) low = middle + 1;
      else high = middle;
    }
    return -1;
  }

  /** Adds a record with room for `count` numbers, and returns where those begin. */
  private reserve(node: number, op: Op, count: number): number {
    const begin = this.numberCount;
    this.numberCount += count;
    if (this.numberCount > this.numbers.length) this.numbers = grown(this.numbers, 2 * this.numberCount);
    this.push(node, op, begin, this.numberCount);
    return begin;
  }

  private push(node: number, op: number, first: number, second: number): void {
    const at = (this.count++ % PAGE) * Field.Size;
    if (at === 0) this.pages.push(new Int32Array(PAGE * Field.Size));
    const page = this.pages[this.pages.length - 1];
    page[at + Field.Node] = node;
    page[at + Field.Operator] = op;
    page[at + Field.First] = first;
    page[at + Field.Second] = second;
  }

  private read(record: number, field: Field): number {
    return this.pages[Math.floor(record / PAGE)][(record % PAGE) * Field.Size + field];
  }
}
