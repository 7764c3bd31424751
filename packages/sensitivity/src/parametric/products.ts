import type { PrimalDual } from './contracts.js';
import type { Point, Program } from './program.js';

/**
 * Completes a move of which the variables' values and the rows' multipliers are given: the rows get terms + J·dx, and
 * the variables' multipliers −(terms + H·dx + Jᵀ·dμ). What does not move adds nothing, even where a slope is infinite.
 */
export function complete(program: Program, point: Point, move: PrimalDual, terms?: Float64Array): PrimalDual {
  const { size, total } = program;
  const { values, multipliers } = move;
  for (let j = 0; j < size; j++) multipliers[j] = terms ? -terms[j] : 0;
  const { rows, columns: mates } = program.hessian;
  const { hessian, jacobian } = point;
  for (let k = 0; k < hessian.length; k++) {
    const i = rows[k];
    const j = mates[k];
    if (values[j] !== 0) multipliers[i] -= hessian[k] * values[j];
    if (values[i] !== 0 && i !== j) multipliers[j] -= hessian[k] * values[i];
  }
  const { rowStart, columns } = program.jacobian;
  for (let i = size; i < total; i++) {
    const mu = multipliers[i];
    let sum = terms ? terms[i] : 0;
    for (let k = rowStart[i - size], end = rowStart[i - size + 1]; k < end; k++) {
      const j = columns[k];
      if (values[j] !== 0) sum += jacobian[k] * values[j];
      if (mu !== 0) multipliers[j] -= jacobian[k] * mu;
    }
    values[i] = sum;
  }
  return move;
}

const magnitudes = new WeakMap<Point, Point>();
const finiteSize = (value: number): number => (Math.abs(value) < Infinity ? Math.abs(value) : 0);

/** What {@link complete} would give if nothing cancelled, which is the size to which its rounding errors refer. */
export function termSizes(program: Program, point: Point, move: PrimalDual, terms: Float64Array): PrimalDual {
  let absolute = magnitudes.get(point);
  if (!absolute) {
    absolute = { ...point, jacobian: point.jacobian.map(finiteSize), hessian: point.hessian.map(finiteSize) };
    magnitudes.set(point, absolute);
  }
  const sizes = { values: move.values.map(finiteSize), multipliers: move.multipliers.map(finiteSize) };
  complete(program, absolute, sizes, terms.map(finiteSize));
  for (let j = 0; j < program.size; j++) sizes.multipliers[j] *= -1;
  return sizes;
}

/** The sizes of the terms that make up the rows and the Lagrangian's gradient, at a point of this magnitude. */
export function sizesAt(program: Program, point: Point, magnitude: PrimalDual = point): PrimalDual {
  const terms = point.values.slice();
  terms.set(point.gradient);
  return termSizes(program, point, magnitude, terms);
}

export const noMove = ({ total }: Program): PrimalDual => ({
  values: new Float64Array(total),
  multipliers: new Float64Array(total),
});

/** from + step·move */
export const moved = (from: PrimalDual, move: PrimalDual, step = 1): PrimalDual => ({
  values: from.values.map((value, i) => value + step * move.values[i]),
  multipliers: from.multipliers.map((value, i) => value + step * move.multipliers[i]),
});
