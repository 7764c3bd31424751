import { zeros } from '@alm/core';
import type { Program } from './program.js';
import { settings } from './settings.js';

/**
 * Equilibrates a program in place, and returns the unit of each entry of v = (x, Ax): the old v is the unit times the
 * new. Newton's steps do not depend on such units, but the first point and the regularisation do.
 */
export function equilibrate(program: Program): Float64Array {
  const { n, m, a, b, q, diagonal, offDiagonal, at, bound } = program;
  const factors = zeros(n + m).fill(1);
  const sizes = zeros(n + m);
  const least = zeros(n + m);
  for (let pass = 0; pass < settings.scaling.geometricPasses; pass++) geometricPass(program, factors, sizes, least);
  for (let pass = 0; pass < settings.scaling.ruizPasses; pass++) ruizPass(program, factors, sizes);

  const { start, index, values } = a;
  for (let i = 0, k = 0; i < m; i++) {
    for (const end = start[i + 1]; k < end; k++) values[k] *= factors[n + i] * factors[index[k]];
  }
  for (let k = 0; k < offDiagonal.values.length; k++)
    offDiagonal.values[k] *= factors[offDiagonal.rows[k]] * factors[offDiagonal.columns[k]];
  for (let j = 0; j < n; j++) {
    q[j] *= factors[j];
    diagonal[j] *= factors[j] * factors[j];
  }
  for (let i = 0; i < b.length; i++) b[i] *= factors[n + i];
  for (let i = n; i < n + m; i++) factors[i] = 1 / factors[i];
  for (let k = 0; k < at.length; k++) bound[k] /= factors[at[k]];
  return factors;
}

/** Divides each row, and then each column, by the geometric mean of its largest and its least entry. */
function geometricPass({ n, m, a }: Program, factors: Float64Array, most: Float64Array, least: Float64Array): void {
  const { start, index, values } = a;
  const { widestRange } = settings.scaling;
  most.fill(0);
  least.fill(Infinity);
  for (let i = 0; i < m; i++) {
    const end = start[i + 1];
    let high = 0;
    let low = Infinity;
    for (let k = start[i]; k < end; k++) {
      const size = Math.abs(values[k]) * factors[index[k]];
      if (size > high) high = size;
      if (size < low) low = size;
    }
    if (high === 0) continue;
    const factor = (factors[n + i] = 1 / Math.sqrt(high * Math.max(low, high / widestRange)));
    for (let k = start[i]; k < end; k++) {
      const j = index[k];
      const size = Math.abs(values[k]) * factor;
      if (size > most[j]) most[j] = size;
      if (size < least[j]) least[j] = size;
    }
  }
  for (let j = 0; j < n; j++)
    if (most[j] > 0) factors[j] = 1 / Math.sqrt(most[j] * Math.max(least[j], most[j] / widestRange));
}

/** Divides each row and each column by the square root of its largest entry (Ruiz). */
function ruizPass({ n, m, a }: Program, factors: Float64Array, sizes: Float64Array): void {
  const { start, index, values } = a;
  sizes.fill(0);
  for (let i = 0, k = 0; i < m; i++) {
    const factor = factors[n + i];
    let most = 0;
    for (const end = start[i + 1]; k < end; k++) {
      const j = index[k];
      const size = Math.abs(values[k]) * factor * factors[j];
      if (size > most) most = size;
      if (size > sizes[j]) sizes[j] = size;
    }
    sizes[n + i] = most;
  }
  for (let i = 0; i < n + m; i++) if (sizes[i] > 0) factors[i] /= Math.sqrt(sizes[i]);
}
