import { AlmError } from '@alm/core';
import { Graph, KnownValues } from '@alm/graph';
import type { Axes } from '../labels/dimension.js';
import { describe, entriesOf, scalar, type Tensor } from './tensor.js';

/** The most entries in one array or table, and the most variables or rows in a model. */
export const MAX_ENTRIES = 10_000_000;
/** The most dimensions of an array. */
export const MAX_DIMENSIONS = 16;
/** The most scalar operations in a model. Near this the graph alone takes gigabytes. */
const MAX_OPERATIONS = 100_000_000;

export const tooManyDimensions = (): AlmError =>
  new AlmError('limit-exceeded', `an array may have at most ${MAX_DIMENSIONS} dimensions`);

/** What formulas are read against: a graph, the names declared so far, and the limits on size. */
export class Scope {
  readonly graph = new Graph();
  readonly names = new Map<string, Tensor>();
  /** The value of each parameter node. */
  readonly parameters: number[] = [];
  readonly known = new KnownValues(this.graph, this.parameters);
  /** Nodes made from parameters whose values have been used as sizes or indices, and so must stay as they are. */
  readonly pinned: number[] = [];
  private operations = 0;

  number(value: number): Tensor {
    return scalar(this.graph.constant(value));
  }

  /** Accounts for work before it is done. */
  spend(operations: number): void {
    this.operations += operations;
    if (this.operations <= MAX_OPERATIONS) return;
    throw new AlmError('limit-exceeded', `a model may have at most ${MAX_OPERATIONS} scalar operations`);
  }

  /** Accounts for a tensor before it is made, and returns how many entries it has. */
  admit(shape: readonly number[]): number {
    const count = entriesOf(shape);
    if (shape.length > MAX_DIMENSIONS) throw tooManyDimensions();
    if (count > MAX_ENTRIES || (count === 0 && shape.some((length) => length > MAX_ENTRIES))) {
      throw new AlmError('limit-exceeded', `${describe(shape)} is past the limit of ${MAX_ENTRIES} entries`);
    }
    this.spend(count);
    return count;
  }

  /** A tensor whose entry at each flat index is the node that `entry` gives. */
  fill(shape: readonly number[], entry: (index: number) => number, axes?: Axes): Tensor {
    const nodes = new Array<number>(this.admit(shape));
    for (let i = 0; i < nodes.length; i++) nodes[i] = entry(i);
    return axes ? { shape, nodes, axes } : { shape, nodes };
  }

  isConstant({ nodes }: Tensor): boolean {
    return !nodes.some((node) => this.known.hasVariables(node));
  }

  /** The value of something that shapes the model, such as an index. `what` names it in messages. */
  whole({ shape, nodes: [node] }: Tensor, what: string, least = -Infinity): number {
    if (shape.length > 0) throw new AlmError('size-mismatch', `${what} must be a number, not ${describe(shape)}`);
    const value = this.fixed(node, what);
    if (!Number.isInteger(value) || value < least) {
      const range = least > -Infinity ? `, at least ${least}` : '';
      throw new AlmError('invalid-problem', `${what} must be a whole number${range}, not ${value}`);
    }
    return value;
  }

  /** Likewise for any number, such as a key. */
  fixed(node: number, what: string): number {
    if (this.known.hasVariables(node)) throw new AlmError('invalid-problem', `${what} cannot depend on variables`);
    if (this.known.hasParameters(node)) this.pinned.push(node);
    return this.known.value(node);
  }
}
