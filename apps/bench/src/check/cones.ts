import { dot, largest, type ConeBlock } from '@alm/core';
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { stepInside } from './three-dimensional.js';

/** The shifts tried on a matrix lie between these powers of ten, relative to its largest entry. */
const [LEAST_SHIFT, MOST_SHIFT] = [-14, 6];

export const coneName = ({ cone }: ConeBlock): string => (typeof cone === 'string' ? cone : cone.name);

const norm = (y: Float64Array): number => Math.sqrt(dot(y, y));

/** How far y lies outside a cone, worked out without the solver's projections. */
export function outside(cone: string, y: Float64Array): number {
  switch (cone) {
    case 'soc':
    case 'second-order':
      return Math.max(0, norm(y.subarray(1)) - y[0]);
    case 'rotated-second-order':
      return Math.max(0, Math.hypot((y[0] - y[1]) * Math.SQRT1_2, norm(y.subarray(2))) - (y[0] + y[1]) * Math.SQRT1_2);
    case 'psd':
      return leastShift(y);
    case 'nsd':
      return leastShift(y.map((entry) => -entry));
    case 'nonnegative':
      return largest(y.map((entry) => Math.min(entry, 0)));
    case 'nonpositive':
      return largest(y.map((entry) => Math.max(entry, 0)));
  }
  const step = stepInside(cone, y);
  if (step === undefined) throw new Error(`the checker does not know the cone ${cone}`);
  return step;
}

/** max(0, −λmin), at most 20% too large: the least δ for which Y + δI has a Cholesky factor, by bisection of log δ. */
function leastShift(packed: Float64Array): number {
  const scale = largest(packed);
  if (!(scale > 0)) return scale;
  const order = Math.floor(Math.sqrt(2 * packed.length));
  const matrix = new Matrix(order, order);
  for (let j = 0, k = 0; j < order; j++) {
    for (let i = j; i < order; i++, k++) {
      const entry = i === j ? packed[k] : packed[k] * Math.SQRT1_2;
      matrix.set(i, j, entry).set(j, i, entry);
    }
  }
  const suffices = (power: number): boolean =>
    new CholeskyDecomposition(Matrix.eye(order, order, scale * 10 ** power).add(matrix)).isPositiveDefinite();
  let [low, high] = [LEAST_SHIFT, MOST_SHIFT];
  if (suffices(low)) return 0;
  while (high - low > Math.log10(1.2)) {
    const middle = (low + high) / 2;
    if (suffices(middle)) high = middle;
    else low = middle;
  }
  return scale * 10 ** high;
}
