import { AlmError } from '@alm/core';
import { grown, type Column } from './columns.js';
import { hasExactReciprocal, isExact, isExactProduct, isExactSum, isTotal } from './exactness.js';
import { Folds, type Entries } from './folds.js';
import { binaryOperators, isBinary, isLeaf, isList, Op, operate, unaryOperators } from './operators.js';
import type { BinaryOperator, UnaryOperator } from './operators.js';

const FIRST_CAPACITY = 64;
/** Room for a copy to grow in. Pages that are never written cost no memory, while growing would copy it all again. */
const spare = (used: number): number => used + FIRST_CAPACITY;

/**
 * Scalar expressions as a directed acyclic graph. A node is a whole number, greater than those of its operands, and may
 * be an operand of any number of others. Nodes never change. Operations on constants are done at once, and a product
 * with 0 is 0. Wherever that may depart from arithmetic on real numbers, `folds` keeps what was asked for.
 */
export class Graph {
  /** The number of nodes. */
  size = 0;
  /** The operator of each node. The arrays are replaced as the graph grows. */
  ops = new Uint8Array(FIRST_CAPACITY);
  /** The first operand, the index of a variable or parameter, or where a list's terms begin. 1 for a folded constant. */
  first = new Int32Array(FIRST_CAPACITY);
  /** The second operand, or where a list's terms end. */
  second = new Int32Array(FIRST_CAPACITY);
  /** A constant's value, a parameter's first value, a sum's constant term, or a fixed exponent. */
  constants = new Float64Array(FIRST_CAPACITY);
  /** The operands of sums and conditionals. */
  terms = new Int32Array(FIRST_CAPACITY);
  /** The weight of each term. */
  weights = new Float64Array(FIRST_CAPACITY);
  termCount = 0;
  /** The node of each parameter. */
  readonly parameterNodes: number[] = [];
  readonly folds = new Folds();
  /** One more than the node of each variable, or zero. */
  private variableNodes = new Int32Array(FIRST_CAPACITY);
  /** By node, as far as it was asked for: 1 if it may be undefined at some x. */
  private partial = new Uint8Array(0);
  private partialCount = 0;
  /** The constant term of the open sum, and whether that sum may differ from the one asked for. */
  private constantTerm = 0;
  private altered = false;

  /** A number, which is taken as exact. */
  constant(value: number): number {
    return this.push(Op.Constant, 0, 0, value);
  }

  /** A number that no double equals, with one to compute with and two that it lies between. */
  approximation(value: number, lower: number, upper: number): number {
    const node = this.push(Op.Constant, 1, 0, value);
    this.folds.number(node, lower, upper);
    return node;
  }

  /** The entry of x at `index`. The same index gives the same node. */
  variable(index: number): number {
    if ((index | 0) !== index || index < 0) throw new AlmError('invalid-problem', `no variable has the index ${index}`);
    if (index >= this.variableNodes.length) this.variableNodes = grown(this.variableNodes, 2 * index);
    this.variableNodes[index] ||= this.push(Op.Variable, index, 0, 0) + 1;
    return this.variableNodes[index] - 1;
  }

  /** A new number that can be changed after compiling. Parameters are numbered from 0 as they are made. */
  parameter(value: number): number {
    const node = this.push(Op.Parameter, this.parameterNodes.length, 0, value);
    this.parameterNodes.push(node);
    return node;
  }

  /** The value of a node that is a constant. */
  constantValue(node: number): number | undefined {
    return this.is(node, Op.Constant) ? this.constants[node] : undefined;
  }

  /** constant + Σ weights[k]·nodes[k]. The weights default to 1, and a term of weight 0 is left out. */
  sum(nodes: ArrayLike<number>, weights?: ArrayLike<number>, constant = 0): number {
    const begin = this.openSum(nodes.length, constant);
    for (let k = 0; k < nodes.length; k++) this.addTerm(nodes[k], weights ? weights[k] : 1);
    const node = this.closeSum(begin);
    if (this.altered) this.folds.sum(node, nodes, weights, constant);
    return node;
  }

  /** a + b */
  add(a: number, b: number): number {
    return this.pair(a, b, 1);
  }

  /** a − b */
  subtract(a: number, b: number): number {
    return this.pair(a, b, -1);
  }

  /** factor·a, where the factor is an exact number and not a node. */
  scale(factor: number, a: number): number {
    const node = this.weighted(factor, a, false);
    if (this.altered) this.folds.sum(node, [a], [factor], 0);
    return node;
  }

  /** a/b for a constant b, computed as a product with 1/b. That keeps it a sum, though it rounds once more. */
  timesReciprocal(a: number, b: number): number {
    const divisor = this.constants[b];
    const node = this.weighted(1 / divisor, a, this.isFolded(b) || !hasExactReciprocal(divisor));
    if (this.altered) this.folds.operation(node, Op.Divide, a, b);
    return node;
  }

  /** Σ a(k)·b(k) for k below `count`. A constant factor becomes the weight of its term. `a` and `b` may be kept. */
  dot(count: number, a: Entries, b: Entries): number {
    const nodes = new Array<number>(count);
    const weights = new Array<number>(count);
    let altered = false;
    for (let k = 0; k < count; k++) {
      const left = a(k);
      const right = b(k);
      const factor = this.is(left, Op.Constant) ? left : this.is(right, Op.Constant) ? right : -1;
      nodes[k] = factor < 0 ? this.binary('multiply', left, right) : factor === left ? right : left;
      weights[k] = factor < 0 ? 1 : this.constants[factor];
      altered ||= factor >= 0 && this.isFolded(factor);
    }
    const begin = this.openSum(count, 0, altered);
    for (let k = 0; k < count; k++) this.addTerm(nodes[k], weights[k]);
    const node = this.closeSum(begin);
    if (this.altered) this.folds.dot(node, count, a, b);
    return node;
  }

  /** A function of one node. */
  unary(name: UnaryOperator, a: number): number {
    const op = unaryOperators[name];
    return this.is(a, Op.Constant) ? this.fold(op, a, a, operate(op, this.constants[a], 0)) : this.push(op, a, 0, 0);
  }

  /** A function of two nodes. For the least or greatest of many, chain `min` or `max`. */
  binary(name: BinaryOperator, a: number, b: number): number {
    const op = binaryOperators[name];
    const left = this.constantValue(a);
    const right = this.constantValue(b);
    if (left !== undefined && right !== undefined) return this.fold(op, a, b, operate(op, left, right));
    if (op === Op.Multiply) {
      if (left !== undefined) return this.multiple(a, b);
      if (right !== undefined) return this.multiple(b, a);
      if (a === b) return this.unary('square', a);
    } else if (right !== undefined) {
      if (op === Op.Divide && hasExactReciprocal(right)) return this.timesReciprocal(a, b);
      if (op === Op.Power || (op === Op.SignPower && right === 1)) {
        const altered = this.isFolded(b) || (right === 0 && this.isPartial(a));
        if (!altered) return this.fixedPower(a, right);
        const node = right === 1 ? this.alias(a) : this.fixedPower(a, right, true);
        this.folds.operation(node, op, a, b);
        return node;
      }
    }
    return this.push(op, a, b, 0);
  }

  /** `then` where the condition is not zero, and `otherwise` where it is. The other branch need not be defined. */
  conditional(condition: number, then: number, otherwise: number): number {
    const known = this.constantValue(condition);
    if (known !== undefined) {
      const chosen = Number.isNaN(known) ? condition : known === 0 ? otherwise : then;
      if (!this.isFolded(condition)) return chosen;
      const node = this.alias(chosen);
      this.folds.conditional(node, [condition, then, otherwise]);
      return node;
    }
    const begin = this.reserve(3);
    this.terms[begin] = condition;
    this.terms[begin + 1] = then;
    this.terms[begin + 2] = otherwise;
    this.termCount += 3;
    return this.push(Op.If, begin, begin + 3, 0);
  }

  /** Another graph with the same nodes, which grows apart from this one. It takes their constants as exact. */
  copy(): Graph {
    const { size, termCount } = this;
    const nodes = <T extends Column>(array: T): T => grown(array.subarray(0, size) as T, size + spare(size));
    const terms = <T extends Column>(array: T): T =>
      grown(array.subarray(0, termCount) as T, termCount + spare(termCount));
    return Object.assign(new Graph(), {
      ...{ size, termCount, parameterNodes: [...this.parameterNodes], variableNodes: this.variableNodes.slice() },
      ...{
        ops: nodes(this.ops),
        first: nodes(this.first),
        second: nodes(this.second),
        constants: nodes(this.constants),
      },
      ...{ terms: terms(this.terms), weights: terms(this.weights) },
    });
  }

  /** A node's operation on `images[operand]` for each operand. That is the node itself if none of them differs. */
  withOperands(node: number, images: Int32Array): number {
    const op: Op = this.ops[node];
    const a = this.first[node];
    const b = this.second[node];
    if (isLeaf(op)) return node;
    if (!isList(op)) {
      const other = isBinary(op) ? images[b] : b;
      return images[a] === a && other === b ? node : this.push(op, images[a], other, this.constants[node]);
    }
    let t = a;
    while (t < b && images[this.terms[t]] === this.terms[t]) t++;
    if (t === b) return node;
    const begin = this.reserve(b - a);
    for (t = a; t < b; t++) {
      this.terms[this.termCount] = images[this.terms[t]];
      this.weights[this.termCount++] = this.weights[t];
    }
    return this.push(op, begin, this.termCount, this.constants[node]);
  }

  private fixedPower(a: number, exponent: number, altered = false): number {
    if (exponent === 0) return this.push(Op.Constant, +altered, 0, 1);
    if (exponent === 1) return a;
    if (exponent === 2) return this.unary('square', a);
    return exponent === 0.5 ? this.unary('sqrt', a) : this.push(Op.FixedPower, a, 0, exponent);
  }

  /** The constant that an operation on constants has given. */
  private fold(op: Op, a: number, b: number, value: number): number {
    const exact = !this.isFolded(a) && !this.isFolded(b) && isExact(op, this.constants[a], this.constants[b], value);
    const node = this.push(Op.Constant, +!exact, 0, value);
    if (!exact) this.folds.operation(node, op, a, b);
    return node;
  }

  /** A constant node times another. */
  private multiple(factor: number, a: number): number {
    const node = this.weighted(this.constants[factor], a, this.isFolded(factor));
    if (this.altered) this.folds.operation(node, Op.Multiply, factor, a);
    return node;
  }

  private weighted(factor: number, a: number, altered: boolean): number {
    const begin = this.openSum(1, -0, altered);
    this.addTerm(a, factor);
    return this.closeSum(begin);
  }

  private pair(a: number, b: number, sign: number): number {
    const begin = this.openSum(2, -0);
    this.addTerm(a, 1);
    this.addTerm(b, sign);
    const node = this.closeSum(begin);
    if (this.altered) this.folds.sum(node, [a, b], [1, sign], 0);
    return node;
  }

  /** A new node with the same value, which can stand for something else. */
  private alias(a: number): number {
    return this.weighted(1, a, true);
  }

  /** Whether a constant may differ from what it stands for. */
  private isFolded(constant: number): boolean {
    return this.first[constant] === 1;
  }

  /** Whether a node may be undefined at some x. Each node is looked at once, and only if this is asked. */
  private isPartial(last: number): boolean {
    if (isLeaf(this.ops[last])) return this.is(last, Op.Constant) && !this.isPlainNumber(last);
    if (last >= this.partial.length) this.partial = grown(this.partial, 2 * last + 1);
    const { ops, first, second, terms, partial, folds } = this;
    for (let node = this.partialCount; node <= last; node = ++this.partialCount) {
      const op: Op = ops[node];
      if (isLeaf(op)) partial[node] = +this.isPartial(node);
      else if (!isTotal(op, this.constants[node]) || folds.has(node)) partial[node] = 1;
      else if (isList(op)) for (let t = first[node]; t < second[node]; t++) partial[node] |= partial[terms[t]];
      else partial[node] = partial[first[node]] | (isBinary(op) ? partial[second[node]] : 0);
    }
    return partial[last] === 1;
  }

  private isPlainNumber(constant: number): boolean {
    return !this.isFolded(constant) && !Number.isNaN(this.constants[constant]);
  }

  private is(node: number, op: Op): boolean {
    return this.ops[node] === op;
  }

  /** Makes room for `count` more terms, and returns where they will begin. */
  private reserve(count: number): number {
    const needed = this.termCount + count;
    if (needed > this.terms.length) {
      this.terms = grown(this.terms, 2 * needed);
      this.weights = grown(this.weights, 2 * needed);
    }
    return this.termCount;
  }

  /** Begins a sum of at most `count` terms, and returns where they will begin. −0 leaves the sign of any constant. */
  private openSum(count: number, constant: number, altered = false): number {
    this.constantTerm = constant;
    this.altered = altered;
    return this.reserve(count);
  }

  /** Appends a term to the open sum, or adds it to the constant term. */
  private addTerm(node: number, weight: number): void {
    if (weight === 0 || this.is(node, Op.Constant)) return this.addConstant(node, weight);
    this.terms[this.termCount] = node;
    this.weights[this.termCount++] = weight;
  }

  private addConstant(node: number, weight: number): void {
    const value = this.constants[node];
    const product = weight === 0 ? 0 : weight * value;
    this.altered ||=
      weight === 0
        ? this.isPartial(node)
        : this.isFolded(node) || !isExactProduct(weight, value) || !isExactSum(this.constantTerm, product);
    this.constantTerm += product;
  }

  /** The node is a new one if the sum is `altered`. */
  private closeSum(begin: number): number {
    const { constantTerm: constant, altered } = this;
    const count = this.termCount - begin;
    if (count === 0) return this.push(Op.Constant, +altered, 0, constant);
    if (count === 1 && constant === 0 && this.weights[begin] === 1 && !altered) return this.terms[--this.termCount];
    return this.push(Op.Sum, begin, this.termCount, constant + 0);
  }

  private push(op: Op, first: number, second: number, constant: number): number {
    const node = this.size++;
    if (node === this.ops.length) {
      this.ops = grown(this.ops, 2 * node);
      this.first = grown(this.first, 2 * node);
      this.second = grown(this.second, 2 * node);
      this.constants = grown(this.constants, 2 * node);
    }
    this.ops[node] = op;
    this.first[node] = first;
    this.second[node] = second;
    this.constants[node] = constant;
    return node;
  }
}
