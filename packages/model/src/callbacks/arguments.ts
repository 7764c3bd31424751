// From the flat variables of a function's own problem to the named values that it is called with.
import { AlmError, type Value } from '@alm/core';
import { Op, type KnownValues } from '@alm/graph';
import type { Scope } from '../language/scope.js';
import { nested, type Tensor } from '../language/tensor.js';

/** Variables and data by name. Each entry is a variable of the model, or depends on none. */
export type Inputs = ReadonlyMap<string, Tensor>;

/** The index in x of a node that is a variable, and otherwise −1. */
export const variableAt = ({ graph }: Scope, node: number): number =>
  graph.ops[node] === Op.Variable ? graph.first[node] : -1;

/** The entries of x that some inputs hold, in order. */
export function columnsOf(scope: Scope, inputs: Inputs): Int32Array {
  const columns = new Set<number>();
  for (const { nodes } of inputs.values()) for (const node of nodes) columns.add(variableAt(scope, node));
  columns.delete(-1);
  return Int32Array.from(columns).sort();
}

/** On an argument's prototype: the place of the function that it is for. */
const PATH = Symbol('path');

/** Makes the arguments of a model's functions, for one set of values of its parameters. */
export class Arguments {
  /** Answers for the names that `uses` leaves out: a parameter is copied when it is read, and a variable is refused. */
  private readonly unlisted = {};

  constructor(
    private readonly scope: Scope,
    private readonly names: Inputs,
    private readonly known: KnownValues,
  ) {
    for (const [name, tensor] of names) {
      const isParameter = scope.isConstant(tensor);
      let read: Reader | undefined;
      const data = (): Value => (read ??= this.#reader(tensor, new Map()))([]);
      Object.defineProperty(this.unlisted, name, {
        get(this: { [PATH]: string }) {
          if (isParameter) return Object.defineProperty(this, name, { value: data() })[name as never];
          const reason = `the function reads the variable '${name}', which is not among those that it uses`;
          throw new AlmError('invalid-problem', reason, { path: `${this[PATH]}.uses` });
        },
      });
    }
  }

  /** What makes a fresh argument for the function at `path`. `positions` says where its x holds each of the model's. */
  maker(path: string, uses: Inputs | undefined, positions: Positions): (x: readonly number[]) => object {
    const names = [...(uses ?? this.names).keys()];
    const readers = [...(uses ?? this.names).values()].map((tensor) => this.#reader(tensor, positions));
    // Writable properties of the same names let an assignment pass the getters behind them.
    const shadows = Object.fromEntries(names.map((name) => [name, { writable: true }]));
    const prototype: object = Object.create(this.unlisted, { ...shadows, [PATH]: { value: path } });
    return (x) => {
      const values: Record<string, Value> = Object.create(prototype);
      for (let k = 0; k < names.length; k++) values[names[k]] = readers[k](x);
      return values;
    };
  }

  #reader({ shape, nodes }: Tensor, positions: Positions): Reader {
    const at = Int32Array.from(nodes, (node) => positions.get(variableAt(this.scope, node)) ?? -1);
    const data = Float64Array.from(nodes, (node, i) => (at[i] < 0 ? this.known.value(node) : NaN));
    function list(x: readonly number[], from: number, count: number): number[] {
      const entries = new Array<number>(count);
      for (let i = 0, k = from; i < count; i++, k++) entries[i] = at[k] < 0 ? data[k] : x[at[k]];
      return entries;
    }
    const [rows] = shape;
    if (shape.length === 0) return (x) => (at[0] < 0 ? data[0] : x[at[0]]);
    if (shape.length === 1) return (x) => list(x, 0, rows);
    return (x) => nested(shape, (from, count) => list(x, from, count));
  }
}

type Positions = ReadonlyMap<number, number>;
type Reader = (x: readonly number[]) => Value;
