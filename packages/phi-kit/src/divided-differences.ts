import { vectors, type DividedDifferences } from '@alm/core';
import { finiteProduct } from './arithmetic.js';
import type { SmoothFunction } from './scalar-function.js';

/**
 * Two points are close if they, and ψ′ at them, differ by less than this fraction. Dividing by a wider gap leaves an
 * error of 1e-13 in first differences; interpolating over a narrower one leaves 1e-13 in first and 1e-7 in second ones.
 */
const CLOSE = 1e-3;
/** Overflowed values are held at this, so that sums of them stay free of NaN. Φ itself is then as good as +∞. */
const SATURATION = 1e250;

/** Makes the function that tabulates σ ↦ ψ(c·σ)/c at `rank` eigenvalues. It reuses its tables. */
export function tabulator(psi: SmoothFunction, rank: number): (sigma: Float64Array, c: number) => DividedDifferences {
  const table = {
    first: new Float64Array(rank * rank),
    second: new Float64Array(rank * rank),
    close: new Uint8Array(rank * rank),
  };
  const [t, value, slope, bend] = vectors(4, rank);
  const held = (x: number): number => Math.max(-SATURATION, Math.min(x, SATURATION));
  return (sigma, c) => {
    for (let i = 0; i < rank; i++) {
      t[i] = finiteProduct(c, sigma[i]);
      value[i] = held(psi.value(t[i]));
      slope[i] = held(psi.derivative(t[i]));
      bend[i] = held(psi.secondDerivative(t[i]));
    }
    for (let j = 0, at = 0; j < rank; j++) {
      for (let i = 0; i < rank; i++, at++) {
        const gap = t[i] - t[j];
        const close =
          Math.abs(gap) <= CLOSE * Math.max(1, Math.min(Math.abs(t[i]), Math.abs(t[j]))) &&
          Math.abs(slope[i] - slope[j]) <= CLOSE * Math.min(Math.abs(slope[i]), Math.abs(slope[j]));
        // Close pairs take the trapezoidal rule for ψ′ with its end correction, and ψ″/2 at the mean of (tᵢ, tᵢ, tⱼ).
        const first = close
          ? (slope[i] + slope[j]) / 2 - (gap * (bend[i] - bend[j])) / 12
          : (value[i] - value[j]) / gap;
        table.close[at] = +close;
        table.first[at] = held(first);
        table.second[at] = held(c * (close ? (2 * bend[i] + bend[j]) / 6 : (slope[i] - first) / gap));
      }
    }
    return table;
  };
}
