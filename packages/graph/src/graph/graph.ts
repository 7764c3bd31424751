import { AlmError } from '@alm/core';
import { binaryOperators, isBinary, isLeaf, isList, Op, operate, unaryOperators } from './operators.js';
import type { BinaryOperator, UnaryOperator } from './operators.js';

const FIRST_CAPACITY = 64;
/** Room for a copy to grow in. Pages that are never written cost no memory, while growing would copy it all again. */
const spare = (used: number): number => used + FIRST_CAPACITY;

type Column = Uint8Array | Int32Array | Float64Array;

/**
 * Scalar expressions as a directed acyclic graph. A node is a whole number, greater than those of its operands, and may
 * be an operand of any number of others. Nodes never change. Operations on constants are done at once.
 */
export class Graph {
  /** The number of nodes. */
  size = 0;
  /** The operator of each node. The arrays are replaced as the graph grows. */
  ops = new Uint8Array(FIRST_CAPACITY);
  /** The first operand, the index of a variable or parameter, or where a list's terms begin. */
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
  /** One more than the node of each variable, or zero. */
  private variableNodes = new Int32Array(FIRST_CAPACITY);

  /** A number. */
  constant(value: number): number {
    return this.push(Op.Constant, 0, 0, value);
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
    const begin = this.reserve(nodes.length);
    for (let k = 0; k < nodes.length; k++) constant += this.addTerm(nodes[k], weights ? weights[k] : 1);
    return this.closeSum(begin, constant);
  }

  /** a + b */
  add(a: number, b: number): number {
    const begin = this.reserve(2);
    return this.closeSum(begin, this.addTerm(a, 1) + this.addTerm(b, 1));
  }

  /** a − b */
  subtract(a: number, b: number): number {
    const begin = this.reserve(2);
    return this.closeSum(begin, this.addTerm(a, 1) + this.addTerm(b, -1));
  }

  /** factor·a, where the factor is a number and not a node. */
  scale(factor: number, a: number): number {
    const begin = this.reserve(1);
    return this.closeSum(begin, this.addTerm(a, factor));
  }

  /** A function of one node. */
  unary(name: UnaryOperator, a: number): number {
    const op = unaryOperators[name];
    return this.is(a, Op.Constant) ? this.constant(operate(op, this.constants[a], 0)) : this.push(op, a, 0, 0);
  }

  /** A function of two nodes. For the least or greatest of many, chain `min` or `max`. */
  binary(name: BinaryOperator, a: number, b: number): number {
    const op = binaryOperators[name];
    const left = this.constantValue(a);
    const right = this.constantValue(b);
    if (left !== undefined && right !== undefined) return this.constant(operate(op, left, right));
    if (op === Op.Multiply) {
      if (left !== undefined) return this.scale(left, b);
      if (right !== undefined) return this.scale(right, a);
      if (a === b) return this.unary('square', a);
    } else if (right !== undefined) {
      if (op === Op.Divide && hasExactReciprocal(right)) return this.scale(1 / right, a);
      if (op === Op.Power) return this.fixedPower(a, right);
      if (op === Op.SignPower && right === 1) return a;
    }
    return this.push(op, a, b, 0);
  }

  /** `then` where the condition is not zero, and `otherwise` where it is. The other branch need not be defined. */
  conditional(condition: number, then: number, otherwise: number): number {
    const known = this.constantValue(condition);
    if (known !== undefined) return Number.isNaN(known) ? condition : known === 0 ? otherwise : then;
    const begin = this.reserve(3);
    this.terms[begin] = condition;
    this.terms[begin + 1] = then;
    this.terms[begin + 2] = otherwise;
    this.termCount += 3;
    return this.push(Op.If, begin, begin + 3, 0);
  }

  /** Another graph with the same nodes, which grows apart from this one. */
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

  private fixedPower(a: number, exponent: number): number {
    if (exponent === 0) return this.constant(1);
    if (exponent === 1) return a;
    if (exponent === 2) return this.unary('square', a);
    return exponent === 0.5 ? this.unary('sqrt', a) : this.push(Op.FixedPower, a, 0, exponent);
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

  /** Appends a term to the open sum, unless it is constant: then its value is returned. */
  private addTerm(node: number, weight: number): number {
    if (weight === 0) return 0;
    if (this.is(node, Op.Constant)) return weight * this.constants[node];
    this.terms[this.termCount] = node;
    this.weights[this.termCount++] = weight;
    return 0;
  }

  private closeSum(begin: number, constant: number): number {
    const count = this.termCount - begin;
    if (count === 0) return this.constant(constant);
    if (count === 1 && constant === 0 && this.weights[begin] === 1) return this.terms[--this.termCount];
    return this.push(Op.Sum, begin, this.termCount, constant);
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

/** Only powers of two do. Any other would change values: 49·(1/49) is less than 1. */
function hasExactReciprocal(value: number): boolean {
  const exponent = Math.round(Math.log2(Math.abs(value)));
  return Math.abs(exponent) < 1000 && 2 ** exponent === Math.abs(value);
}

/** A copy with room for `length` entries. */
export function grown<T extends Column>(array: T, length: number): T {
  const larger = new (array.constructor as new (length: number) => T)(length);
  larger.set(array);
  return larger;
}
