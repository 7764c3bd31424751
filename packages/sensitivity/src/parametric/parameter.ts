import { AlmError, type Problem } from '@alm/core';
import type { Formulas } from './contracts.js';
import { NoDerivative } from './no-derivative.js';
import { DIFFERENCES } from './settings.js';

interface Changeable extends Required<Pick<Problem, 'parameter'>>, Omit<Problem, 'parameter'> {
  setParameters(values: Record<string, unknown>): Problem;
}

/** A named parameter of a compiled model. */
export class Parameter {
  readonly shape: readonly number[];
  readonly values: Float64Array;
  /** Where it begins among the parameters of the formulas. */
  readonly first: number;
  /** It is a matrix that the model needs to be symmetric. An entry and its mirror image then share their effect equally. */
  readonly symmetric: boolean = false;
  private readonly problem: Changeable;

  constructor(
    problem: Problem,
    readonly name: string,
    formulas: Formulas,
  ) {
    this.problem = problem as Changeable;
    const { shape, values, first } = this.problem.parameter(name);
    this.shape = shape;
    this.values = Float64Array.from(values);
    this.first = first;
    if (!values.some(Number.isFinite)) throw new NoDerivative(`The parameter '${name}' has no finite entry.`);
    // The model keeps the formulas of rounded values for its certified bounds, and setting the values would drop them.
    if (formulas.rounded.includes(first)) return;
    const accepts = (shares: (k: number) => number): boolean =>
      [1, -1].some((sign) => {
        const probed = this.values.map((v, k) => v + sign * shares(k) * DIFFERENCES.probe * (this.sizeOf(k) || 1));
        return this.changed(probed, () => true);
      });
    const isSquare = shape.length === 2 && shape[0] === shape[1];
    if (accepts((k) => (isSquare && this.mirror(k) > k ? 2 : 1))) return;
    this.symmetric = isSquare && accepts(() => 1);
    if (!this.symmetric)
      throw new NoDerivative(
        `The model allows no small change of '${name}', as when that is a size or an index, or the exponent of a cone.`,
      );
  }

  /** An infinite entry, such as a missing limit, stays as it is whatever is added. */
  sizeOf(entry: number): number {
    return Number.isFinite(this.values[entry]) ? Math.abs(this.values[entry]) : 0;
  }

  mirror(entry: number): number {
    const [order] = this.shape;
    return (entry % order) * order + Math.floor(entry / order);
  }

  /** The change of the values for which the derivative in one entry is taken. */
  direction(entry: number): Float64Array {
    const direction = new Float64Array(this.values.length);
    direction[entry] += 0.5;
    direction[this.symmetric ? this.mirror(entry) : entry] += 0.5;
    return direction;
  }

  /** What `read` finds in the problem with other values, or nothing if it refuses them. The problem is put back as it was. */
  changed<T>(values: Float64Array, read: (problem: Problem) => T): T | undefined {
    const { problem, name, shape } = this;
    const members = { ...problem };
    let other: Problem;
    try {
      other = problem.setParameters({ [name]: nest(Array.from(values), shape) });
    } catch (error) {
      if (error instanceof AlmError) return undefined;
      throw error;
    }
    try {
      return read(other);
    } finally {
      problem.setParameters({ [name]: nest(Array.from(this.values), shape) });
      Object.assign(problem, members);
    }
  }
}

type Nested<T> = T | Nested<T>[];

/** Entries, row by row, as arrays of this shape. */
export function nest<T>(entries: readonly T[], shape: readonly number[]): Nested<T> {
  if (shape.length < 2) return shape.length === 0 ? entries[0] : [...entries];
  const size = entries.length / shape[0];
  return Array.from({ length: shape[0] }, (_, i) => nest(entries.slice(i * size, (i + 1) * size), shape.slice(1)));
}
