import { copyOf } from '../vectors.js';

/** Carries each kind of vector from one problem to another. Every method returns a new vector. */
export interface Mapping {
  point(x: Float64Array): Float64Array;
  /** A ray, or any other difference of points. */
  direction(d: Float64Array): Float64Array;
  /** One for each row. A ray of multipliers is carried in the same way. */
  multipliers(lambda: Float64Array): Float64Array;
  /** One for each variable. A gradient of f is carried in the same way. */
  boundMultipliers(z: Float64Array): Float64Array;
}

/** An equivalent problem, with the way to it and the way back. */
export interface Transform<Problem> {
  readonly problem: Problem;
  readonly forward: Mapping;
  readonly backward: Mapping;
}

/** The mapping that changes nothing but the rows' multipliers. */
export function ofMultipliers(multipliers: Mapping['multipliers']): Mapping {
  return { point: copyOf, direction: copyOf, multipliers, boundMultipliers: copyOf };
}

/** The transform that applies `second` to the problem that `first` has made. */
export function compose<Problem>(first: Transform<unknown>, second: Transform<Problem>): Transform<Problem> {
  return {
    problem: second.problem,
    forward: chain(first.forward, second.forward),
    backward: chain(second.backward, first.backward),
  };
}

function chain(a: Mapping, b: Mapping): Mapping {
  return {
    point: (x) => b.point(a.point(x)),
    direction: (d) => b.direction(a.direction(d)),
    multipliers: (lambda) => b.multipliers(a.multipliers(lambda)),
    boundMultipliers: (z) => b.boundMultipliers(a.boundMultipliers(z)),
  };
}
