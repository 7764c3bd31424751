import { accumulate, addProducts, sumOfProducts } from '../kernels.js';
import { SETTINGS } from '../settings.js';

/**
 * Adds `length` rows, given by their columns, to the matrix A of which `triangle` is the factor R: RᵀR = AᵀA. R is
 * stored by rows, and its diagonal is not negative. Householder's reflections keep the digits that AᵀA would lose.
 * The columns are overwritten.
 */
export function addRows(triangle: Float64Array, columns: readonly Float64Array[], length: number): void {
  const width = columns.length;
  for (let k = 0; k < width; k++) {
    const column = columns[k];
    const below = sumOfProducts(column, column, length);
    if (below === 0) continue;
    const row = k * width;
    const pivot = triangle[row + k];
    const norm = Math.sqrt(pivot * pivot + below);
    // The reflection along v = (pivot + norm, column) takes the column to −norm, and the row's sign is then changed.
    const head = pivot + norm;
    triangle[row + k] = norm;
    for (let j = k + 1; j < width; j++) {
      const share = (triangle[row + j] + sumOfProducts(column, columns[j], length) / head) / norm;
      triangle[row + j] = share * head - triangle[row + j];
      accumulate(columns[j], -share, column, length);
    }
  }
}

/** Adds the rows to the upper triangle of AᵀA. That takes a third of the time of `addRows`. */
export function addToGram(gram: Float64Array, columns: readonly Float64Array[], length: number): void {
  const width = columns.length;
  for (let j = 0; j < width; j += 2) for (let k = j; k < width; k += 2) addProducts(gram, width, j, k, columns, length);
}

/** Turns AᵀA into R by Cholesky's method. Returns false if a column before the last has lost too many digits by it. */
export function factorGram(gram: Float64Array, width: number): boolean {
  for (let k = 0; k < width; k++) {
    const row = k * width;
    const whole = gram[row + k];
    for (let i = 0; i < k; i++) {
      for (let j = k; j < width; j++) gram[row + j] -= gram[i * width + k] * gram[i * width + j];
    }
    if (k + 1 < width && gram[row + k] < SETTINGS.gram.independence ** 2 * whole) return false;
    const pivot = Math.sqrt(Math.max(0, gram[row + k]));
    for (let j = k; j < width; j++) gram[row + j] = pivot === 0 ? 0 : gram[row + j] / pivot;
  }
  return true;
}

/** The length of column j of the matrix that a triangle of this width stands for. */
export function columnLength(triangle: Float64Array, width: number, j: number): number {
  let sum = 0;
  for (let i = 0; i <= j; i++) sum += triangle[i * width + j] ** 2;
  return Math.sqrt(sum);
}
