import { seededRandom } from '@alm/core';
import { inverse, Matrix } from 'ml-matrix';
import { expect } from 'vitest';

export const grid = (count: number, from: number, to: number): number[] =>
  Array.from({ length: count }, (_, i) => from + ((to - from) * i) / (count - 1));

/** Standard normal numbers. */
export function normals(seed: number): () => number {
  const random = seededRandom(seed);
  return () => Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
}

export const expectNear = (found: number, wanted: number, share = 1e-7): void =>
  expect(Math.abs(found / wanted - 1), `${found} against ${wanted}`).toBeLessThan(share);

/** Linear regression by the normal equations. */
export function regression(design: number[][], y: number[]) {
  const X = new Matrix(design);
  const unscaled = inverse(X.transpose().mmul(X));
  const values = unscaled.mmul(X.transpose().mmul(Matrix.columnVector(y)));
  const squares = Matrix.columnVector(y).sub(X.mmul(values)).norm() ** 2;
  return {
    values: values.to1DArray(),
    unscaled,
    squares,
    covariance: Matrix.mul(unscaled, squares / (X.rows - X.columns)),
  };
}
