import { zeros } from '@alm/core';
import type { Quadratic } from '../quadratic.js';
import type { Sparse } from '../sparse.js';
import type { Program } from './program.js';
import { settings } from './settings.js';

/**
 * Equilibrates a program in place by Ruiz's method, and returns the unit of each entry of v = (x, Ax): the old v is the
 * unit times the new. Newton's steps do not depend on such units, but the first point and the shifts do. They are powers
 * of two, and so round nothing.
 */
export function equilibrate({ n, m, a, b, q, diagonal, offDiagonal, at, bound }: Program): Float64Array {
  const factors = zeros(n + m).fill(1);
  const sizes = zeros(n + m);
  for (let pass = 0; pass < settings.scaling.passes; pass++) {
    findLargest(a, n, factors, sizes.fill(0));
    divideByRoots(factors, sizes);
  }
  scaleRows(a, n, factors);
  scaleQuadratic(offDiagonal, factors);
  for (const v of [q, diagonal, diagonal]) scale(v, factors, 0);
  scale(b, factors, n);
  invert(factors, n);
  scaleBounds(at, bound, factors);
  return factors;
}

/** The largest entry of each column, and then of each row. */
function findLargest({ start, index, values }: Sparse, n: number, factors: Float64Array, sizes: Float64Array): void {
  for (let i = n, k = 0; i < sizes.length; i++) {
    const factor = factors[i];
    let most = 0;
    for (const end = start[i - n + 1]; k < end; k++) {
      const j = index[k];
      const size = Math.abs(values[k]) * factor * factors[j];
      if (size > most) most = size;
      if (size > sizes[j]) sizes[j] = size;
    }
    sizes[i] = most;
  }
}

function divideByRoots(factors: Float64Array, sizes: Float64Array): void {
  for (let i = 0; i < sizes.length; i++) {
    let size = sizes[i];
    for (; size > 2 && size < Infinity; size /= 4) factors[i] /= 2;
    for (; size < 0.5 && size > 0; size *= 4) factors[i] *= 2;
  }
}

function scaleRows({ start, index, values }: Sparse, n: number, factors: Float64Array): void {
  for (let i = n, k = 0; i < factors.length; i++) {
    for (const end = start[i - n + 1]; k < end; k++) values[k] *= factors[i] * factors[index[k]];
  }
}

function scaleQuadratic({ rows, columns, values }: Quadratic, factors: Float64Array): void {
  for (let k = 0; k < values.length; k++) values[k] *= factors[rows[k]] * factors[columns[k]];
}

function scale(v: Float64Array, factors: Float64Array, first: number): void {
  for (let i = 0; i < v.length; i++) v[i] *= factors[first + i];
}

function invert(v: Float64Array, first: number): void {
  for (let i = first; i < v.length; i++) v[i] = 1 / v[i];
}

function scaleBounds(at: Int32Array, bound: Float64Array, units: Float64Array): void {
  for (let k = 0; k < at.length; k++) bound[k] /= units[at[k]];
}
