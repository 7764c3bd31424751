import { AlmError, type Place } from '@alm/core';
import { Entries } from '../conic/entries.js';
import { relaxable, type Relaxable } from '../relax.js';
import { quote } from './words.js';

/** A Map holds at most 2²⁴ names. */
const MAX_NAMES = 16_000_000;

/** The rows or the columns of a program, in the order in which they were added. */
export class NamedIntervals {
  readonly names: string[] = [];
  readonly lower: number[] = [];
  readonly upper: number[] = [];
  readonly positions = new Map<string, number>();

  constructor(readonly kind: 'row' | 'column') {}

  add(name: string, lower: number, upper: number, place: Place): number {
    const position = this.names.length;
    if (position === MAX_NAMES) {
      throw new AlmError('limit-exceeded', `a file may have at most ${MAX_NAMES} ${this.kind}s`, place);
    }
    this.positions.set(name, position);
    this.names.push(name);
    this.lower.push(lower);
    this.upper.push(upper);
    return position;
  }

  /** Widens a semi-continuous variable's interval to all that lies between it and zero. */
  includeZero(position: number): void {
    this.lower[position] = Math.min(this.lower[position], 0);
    this.upper[position] = Math.max(this.upper[position], 0);
  }

  /** Refuses an interval that holds no number. */
  check(position: number, place: Place): void {
    const [lower, upper] = [this.lower[position], this.upper[position]];
    if (lower <= upper && lower < Infinity && upper > -Infinity) return;
    const name = `${this.kind} ${quote(this.names[position])}`;
    const reason = `no value of the ${name} lies between its lower bound ${lower} and its upper bound ${upper}`;
    throw new AlmError('invalid-file', reason, place);
  }
}

/** A sum of products: `values[k]` times the variables `first[k]` and `second[k]`. A product may stand more than once. */
export interface Products {
  readonly first: number[];
  readonly second: number[];
  readonly values: number[];
}

/** What an MPS or LP file says, gathered while it is read. */
export class Program {
  maximize = false;
  readonly rows = new NamedIntervals('row');
  readonly columns = new NamedIntervals('column');
  /** The linear terms of the objective and the rows, and the objective's constant. */
  readonly entries = new Entries();
  /** The quadratic terms, by row. */
  readonly products = new Map<number, Products>();
  readonly warnings: string[] = [];
  private readonly discrete = new Map<Relaxable, { readonly members: Set<unknown>; readonly line?: number }>();

  constructor(readonly file?: string) {}

  addProduct(row: number, first: number, second: number, value: number): void {
    if (value === 0) return;
    let products = this.products.get(row);
    if (!products) this.products.set(row, (products = { first: [], second: [], values: [] }));
    products.first.push(first);
    products.second.push(second);
    products.values.push(value);
  }

  /** Notes a discrete condition. The same `member` counts once. */
  addDiscrete(kind: Relaxable, member: unknown, line?: number): void {
    const noted = this.discrete.get(kind);
    if (noted) noted.members.add(member);
    else this.discrete.set(kind, { members: new Set([member]), line });
  }

  /** Throws for the first kind of discrete condition, if there is any. */
  refuseDiscrete(): void {
    for (const [kind, { members, line }] of this.discrete) {
      throw new AlmError('unsupported', relaxable(kind, members.size), { file: this.file, line });
    }
  }
}
