import { lengthOf, SECOND_ORDER_STEP, type Domain } from '../derivatives/differences.js';
import { mapped, vectors, zeros } from '../vectors.js';
import type { Plan } from './plan.js';
import type { Sampler } from './sampler.js';

/** The two offsets at which each variable is sampled. They are exact in floating point, and 0 for a fixed variable. */
export interface Stencil {
  readonly near: Float64Array;
  readonly far: Float64Array;
}

/** Both sides of a variable where there is room, the roomier side alone, or the other one if it has any room. */
export type Sides = 'both' | 'roomier' | 'other';

/** The stencil at `x` within the bounds, whose steps are `stretch` times the usual ones. */
export function stencilAt(domain: Domain, x: Float64Array, sides: Sides, stretch = 1): Stencil {
  const { lower, upper } = domain.set?.box ?? domain;
  const [near, far] = vectors(2, x.length);
  for (let j = 0; j < x.length; j++) {
    const below = x[j] - (lower?.[j] ?? -Infinity);
    const above = (upper?.[j] ?? Infinity) - x[j];
    if (below + above <= 8 * Number.EPSILON * Math.abs(x[j])) continue;
    const h = stretch * SECOND_ORDER_STEP * lengthOf(domain, x, j, below + above);
    const central = sides === 'both' && below > h && above > h;
    const up = Math.min(h, above / 3);
    const down = -Math.min(h, below / 3);
    const turned = sides === 'other' && x[j] + up !== x[j] && x[j] + down !== x[j];
    const offset = central ? h : up >= -down !== turned ? up : down;
    near[j] = x[j] + offset - x[j];
    far[j] = x[j] + (central ? -offset : 2 * offset) - x[j];
  }
  return { near, far };
}

/** Writes each entry's slope and second derivative, from the parabola through its changes over the stencil. */
export function fitParabolas(
  { columns }: Plan,
  stencil: Stencil,
  near: Float64Array,
  far: Float64Array,
  slopes: Float64Array,
  curvatures: Float64Array,
): void {
  for (let k = 0; k < columns.length; k++) {
    const a = stencil.near[columns[k]];
    const b = stencil.far[columns[k]];
    if (a === 0) continue;
    slopes[k] = (near[k] * (b / a) - far[k] * (a / b)) / (b - a);
    curvatures[k] = (2 * (far[k] / b - near[k] / a)) / (b - a);
  }
}

/** A direction in which all variables move, with each row's first and second derivative along it. */
export interface DenseDifference {
  readonly direction: Float64Array;
  readonly first: Float64Array;
  readonly second: Float64Array;
}

/** Differences the chosen functions along random shares of some one-sided `offsets`, in two calls. */
export function differenceAlong(
  sampler: Sampler,
  x: Float64Array,
  offsets: Float64Array,
  functions: readonly number[],
  random: () => number,
): DenseDifference {
  const centre = sampler.at(x);
  const direction = mapped(offsets, (offset, j) => x[j] + (offset * (1 + random())) / 2 - x[j]);
  const along = (length: number): Float64Array =>
    sampler.call(
      mapped(x, (value, j) => value + length * direction[j]),
      functions,
    );
  const first = along(1).slice();
  const far = along(2);
  const second = zeros(first.length);
  for (let i = 0; i < first.length; i++) {
    second[i] = far[i] - 2 * first[i] + centre[i];
    first[i] -= centre[i] + second[i] / 2;
  }
  return { direction, first, second };
}

/** The size of the terms in row i, to which its rounding errors are proportional. */
export function termSize(
  { rowStart, columns }: Plan,
  i: number,
  value: number,
  x: Float64Array,
  slopes: Float64Array,
): number {
  let size = Math.abs(value);
  for (let k = rowStart[i]; k < rowStart[i + 1]; k++) size += Math.abs(slopes[k] * x[columns[k]]);
  return size;
}
