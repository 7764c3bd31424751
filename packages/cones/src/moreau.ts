import type { Barrier, Cone } from '@alm/core';

/** Moreau's decomposition of a point into the nearest points of a cone and of its polar, which add up to it. */
export interface Decomposition {
  readonly inside: Float64Array;
  readonly polar: Float64Array;
  /** Sets `inside` and `polar` for the point sign·y. */
  split(y: Float64Array, sign: number): void;
  /** Writes the derivative of `inside` at the point last split, as a diagonal and two terms of rank one. */
  differentiate(diagonal: Float64Array, vectors: Float64Array, weights: Float64Array): void;
}

/** The cone with this decomposition. */
export function decomposedCone(name: string, parts: Decomposition, barrier: Barrier): Cone {
  return {
    name,
    dimension: parts.inside.length,
    barrier,
    project(y, out) {
      parts.split(y, 1);
      for (let i = 0; i < y.length; i++) out[i] = parts.inside[i];
    },
    derivative: {
      form: 'low-rank',
      rank: 2,
      evaluate(y, diagonal, vectors, weights) {
        parts.split(y, 1);
        parts.differentiate(diagonal, vectors, weights);
      },
    },
  };
}

/** The decomposition for the dual cone, which is minus the polar one. It shares its vectors with `parts`. */
export function dualOf(parts: Decomposition): Decomposition {
  const { inside, polar } = parts;
  return {
    inside: polar,
    polar: inside,
    split(y, sign) {
      parts.split(y, -sign);
      for (let i = 0; i < y.length; i++) {
        inside[i] = 0 - inside[i];
        polar[i] = 0 - polar[i];
      }
    },
    differentiate(diagonal, vectors, weights) {
      parts.differentiate(diagonal, vectors, weights);
      for (let i = 0; i < diagonal.length; i++) diagonal[i] = 1 - diagonal[i];
      for (let k = 0; k < 2; k++) weights[k] = -weights[k];
    },
  };
}
