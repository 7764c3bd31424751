import { addScaled, dot, mapped, vectors } from '../vectors.js';
import * as CERTIFICATES from './tuning/certificates.js';

/** A sparse matrix as triplets. */
export interface Triplets {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
  /** How many rows it has. */
  readonly height: number;
}

/** The transpose of a matrix with `height` columns. */
export function transpose({ rows, columns, values }: Triplets, height: number): Triplets {
  return { rows: columns, columns: rows, values, height };
}

/** A·v, and |A|·|v|. */
export function sumsOf({ rows, columns, values, height }: Triplets, v: Float64Array): Float64Array[] {
  const [sums, terms] = vectors(2, height);
  for (let k = 0; k < values.length; k++) {
    const term = values[k] * v[columns[k]];
    sums[rows[k]] += term;
    terms[rows[k]] += Math.abs(term);
  }
  return [sums, terms];
}

/**
 * Moves `v` as little as possible, each entry in proportion to its `freedom`, so that the `chosen` rows of A·v vanish.
 * With W = diag(freedom²), that is v − WAᵀu for the solution of AWAᵀu = Av, which conjugate gradients find.
 */
export function sharpen(
  matrix: Triplets,
  chosen: (row: number) => boolean,
  v: Float64Array,
  freedom: Float64Array,
): void {
  const { rows, columns, values, height } = matrix;
  const transposed = transpose(matrix, v.length);
  const [inverse, p] = vectors(2, height);
  for (let k = 0; k < values.length; k++) inverse[rows[k]] += (values[k] * freedom[columns[k]]) ** 2;
  for (let i = 0; i < height; i++) inverse[i] = inverse[i] > 0 && chosen(i) ? 1 / inverse[i] : 0;
  for (let step = 0, last = Infinity; step < CERTIFICATES.sharpeningSteps; step++) {
    const [residual] = sumsOf(matrix, v);
    let rho = 0;
    for (let i = 0; i < height; i++) rho += residual[i] * residual[i] * inverse[i];
    if (!(rho > (CERTIFICATES.sharp * Number.EPSILON) ** 2)) return;
    for (let i = 0; i < height; i++) p[i] = residual[i] * inverse[i] + (rho / last) * p[i];
    last = rho;
    const [image] = sumsOf(transposed, p);
    const move = mapped(image, (value, j) => value * freedom[j] ** 2);
    const curvature = dot(image, move);
    if (!(curvature > 0)) return;
    addScaled(v, -rho / curvature, move);
  }
}
