import type { Cone } from '@alm/core';

/**
 * Moreau's decomposition for a cone K of three entries: writes the points of K and of its polar cone that are nearest
 * to y, which add up to y. The derivative of the projection has the eigenvalue 1 along the first and 0 along the second.
 * The third eigenvalue is returned.
 */
export type Decomposition = (y: Float64Array, inside: Float64Array, polar: Float64Array) => number;

const point = /* @__PURE__ */ new Float64Array(3);
const inside = /* @__PURE__ */ new Float64Array(3);
const polar = /* @__PURE__ */ new Float64Array(3);

/** The decomposition for the dual cone, which is minus the polar one. */
export function dualOf(decompose: Decomposition): Decomposition {
  return (y, dualInside, dualPolar) => {
    for (let i = 0; i < 3; i++) point[i] = -y[i];
    const theta = decompose(point, dualPolar, dualInside);
    for (let i = 0; i < 3; i++) {
      dualInside[i] = 0 - dualInside[i];
      dualPolar[i] = 0 - dualPolar[i];
    }
    return 1 - theta;
  };
}

/** The cone with this decomposition. */
export function decomposedCone(name: string, decompose: Decomposition): Cone {
  return {
    name,
    dimension: 3,
    project(y, out) {
      decompose(y, inside, polar);
      for (let i = 0; i < 3; i++) out[i] = inside[i];
    },
    derivative: {
      form: 'low-rank',
      rank: 2,
      evaluate(y, diagonal, vectors, weights) {
        const theta = decompose(y, inside, polar);
        diagonal.fill(theta);
        weights[0] = writeDirection(inside, vectors, 0) ? 1 - theta : 0;
        weights[1] = writeDirection(polar, vectors, 3) ? -theta : 0;
      },
    },
  };
}

/** Writes v/‖v‖ from `offset` on, and returns whether v has a direction. */
function writeDirection(v: Float64Array, out: Float64Array, offset: number): boolean {
  const length = Math.hypot(v[0], v[1], v[2]);
  for (let i = 0; i < 3; i++) out[offset + i] = length && v[i] / length;
  return length > 0;
}

export function write(out: Float64Array, x: number, y: number, z: number): void {
  out[0] = x;
  out[1] = y;
  out[2] = z;
}
