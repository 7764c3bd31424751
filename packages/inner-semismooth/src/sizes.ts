import { addScaled, dot } from '@alm/core';
import { timesP, type Program } from './program.js';

/** Guesses from the data of how long some vectors are at a solution. Each is 1 where the data say nothing. */
export interface Sizes {
  readonly gradient: number;
  readonly multipliers: number;
  readonly rows: number;
  /** The median length of a column of A. */
  readonly column: number;
}

export function sizesOf(program: Program, start: Float64Array): Sizes {
  const { a, b, q } = program;
  const gradient = new Float64Array(q.length);
  timesP(program, start, gradient);
  addScaled(gradient, 1, q);
  const squares = new Float64Array(q.length);
  for (let k = 0; k < a.values.length; k++) squares[a.columns[k]] += a.values[k] * a.values[k];
  // If the columns were orthogonal, this would be the least ‖μ‖² with ∇f + Aᵀμ = 0.
  let least = 0;
  for (let j = 0; j < q.length; j++) if (squares[j] > 0) least += (gradient[j] * gradient[j]) / squares[j];
  const root = (square: number): number => Math.sqrt(square) || 1;
  return {
    gradient: root(dot(gradient, gradient)),
    multipliers: root(least),
    rows: root(dot(b, b)),
    column: root(squares.sort()[q.length >> 1]),
  };
}
