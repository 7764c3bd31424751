// A cone as a stranger might write it, with only the required members of a barrier.
import type { Cone } from '@alm/core';

/** t ≥ max |wᵢ| for (t, w), with the barrier (n − 1)·log t − Σ log(t² − wᵢ²) for n entries wᵢ. */
export function maximumNormCone(dimension: number): Cone {
  const n = dimension - 1;
  const sizes = (y: Float64Array): number[] => Array.from(y.subarray(1), Math.abs);
  return {
    name: 'maximum-norm',
    dimension,
    project(y, out) {
      // The nearest t is the mean of the given one and the entries that exceed it.
      const sorted = sizes(y).sort((a, b) => b - a);
      let t = y[0];
      for (let k = 0; k < n && sorted[k] > t; k++) t += (sorted[k] - t) / (k + 2);
      t = Math.max(t, 0);
      out.set(y.map((value, i) => (i ? Math.max(-t, Math.min(t, value)) : t)));
    },
    barrier: {
      degree: n + 1,
      centre: (out) => out.fill(0).fill(Math.sqrt(n + 1), 0, 1),
      value: (y) =>
        y[0] > Math.max(...sizes(y))
          ? sizes(y).reduce((sum, w) => sum - Math.log((y[0] - w) * (y[0] + w)), (n - 1) * Math.log(y[0]))
          : Infinity,
      gradient(y, out) {
        out[0] = (n - 1) / y[0];
        for (let i = 1; i <= n; i++) {
          const [above, below] = [1 / (y[0] - y[i]), 1 / (y[0] + y[i])];
          out[0] -= above + below;
          out[i] = above - below;
        }
      },
      hessian(y, out) {
        out.fill(0)[0] = (1 - n) / y[0] ** 2;
        for (let i = 1; i <= n; i++) {
          const [above, below] = [(y[0] - y[i]) ** -2, (y[0] + y[i]) ** -2];
          out[0] += out[i + i * dimension] = above + below;
          out[i] = out[i * dimension] = below - above;
        }
      },
      insideDual: (z) => z[0] > sizes(z).reduce((sum, w) => sum + w),
    },
  };
}
