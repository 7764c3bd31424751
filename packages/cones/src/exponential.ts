// The curved boundary of the cone is made of the rays a(ρ) = (e^ρ, 1, ρ), whose outward normals are
// n(ρ) = (−e^−ρ, 1 − ρ, 1). A point between the cone and its polar is (P·a + D·n)/q for one ρ, where
// P = (ρ − 1)z + y > 0, D = z − ρy > 0 and q = ρ² − ρ + 1. Its first entry gives the equation for ρ (Friberg, 2023).
import type { Cone } from '@alm/core';
import { dualExponentialBarrier, exponentialBarrier } from './barriers/exponential.js';
import { decomposedCone, dualOf, type Decomposition } from './moreau.js';
import { norm } from './norm.js';
import { findRoot } from './root.js';

/** Beyond this |ρ|, e^−|ρ| underflows, and the boundary is as flat as a coordinate plane. */
const FLAT = 700;

/** (P·e^ρ − D·e^−ρ − q·x)·e^−|ρ|. The last factor keeps it finite, and nearly linear where |ρ| is large. */
const equation = {
  x: NaN,
  y: NaN,
  z: NaN,
  slope: NaN,
  evaluate(rho: number): number {
    const { x, y, z } = this;
    const p = (rho - 1) * z + y;
    const d = z - rho * y;
    const q = rho * (rho - 1) + 1;
    const e = Math.exp(-Math.abs(rho));
    if (rho > 0) {
      this.slope = z + e * (e * (y + 2 * d) - x * (2 * rho - 1 - q));
      return p - e * (e * d + q * x);
    }
    this.slope = y + e * (e * (z + 2 * p) - x * (2 * rho - 1 + q));
    return e * (e * p - q * x) - d;
  },
};

const inside = /* @__PURE__ */ new Float64Array(3);
const polar = /* @__PURE__ */ new Float64Array(3);

/** The derivative has the eigenvalue 1 along `inside`, 0 along `polar`, and `theta` across both. */
const parts: Decomposition & { theta: number } = {
  inside,
  polar,
  theta: NaN,
  split(y, sign) {
    this.theta = decompose(sign * y[0], sign * y[1], sign * y[2]);
  },
  differentiate(diagonal, vectors, weights) {
    diagonal.fill(this.theta);
    weights[0] = writeDirection(inside, vectors, 0) ? 1 - this.theta : 0;
    weights[1] = writeDirection(polar, vectors, 3) ? -this.theta : 0;
  },
};

/** Writes v/‖v‖ from `offset` on, and returns whether v has a direction. */
function writeDirection(v: Float64Array, out: Float64Array, offset: number): boolean {
  const length = norm(v);
  for (let i = 0; i < 3; i++) out[offset + i] = length && v[i] / length;
  return length > 0;
}

function write(out: Float64Array, x: number, y: number, z: number): void {
  out[0] = x;
  out[1] = y;
  out[2] = z;
}

/** Sets `inside` and `polar`, and returns θ. */
function decompose(x: number, y: number, z: number): number {
  if (y <= 0 && z <= 0) {
    write(inside, Math.max(x, 0), 0, z);
    write(polar, Math.min(x, 0), y, 0);
    return +(x > 0);
  }
  const low = z > 0 ? 1 - y / z : -Infinity;
  const high = y > 0 ? z / y : Infinity;
  if (high < -FLAT || (x >= y * Math.exp(high) && y > 0)) {
    write(inside, Math.max(x, 0), y, z);
    write(polar, Math.min(x, 0), 0, 0);
    return 1;
  }
  if (low > FLAT || (-x >= z * Math.exp(-low) && z > 0)) {
    write(inside, Math.max(x, 0), 0, 0);
    write(polar, Math.min(x, 0), y, z);
    return 0;
  }
  const scale = Math.max(Math.abs(x), Math.abs(y), Math.abs(z));
  equation.x = x / scale;
  equation.y = y / scale;
  equation.z = z / scale;
  const guess = Math.asinh((0.5 * x) / Math.max(y, z));
  return alongRays(findRoot(equation, guess, Math.max(low, -FLAT), Math.min(high, FLAT)), scale);
}

/** Projects on a(ρ) and on n(ρ). That is accurate even where P or D is lost in rounding. */
function alongRays(rho: number, scale: number): number {
  const { x, y, z } = equation;
  // Each ray is scaled so that it stays finite.
  const e = Math.exp(rho);
  const a0 = Math.min(e, 1);
  const a1 = Math.min(1 / e, 1);
  const a2 = rho * a1;
  const n1 = (1 - rho) * a0;
  const aa = a0 * a0 + a1 * a1 + a2 * a2;
  const nn = a1 * a1 + n1 * n1 + a0 * a0;
  const p = Math.max(x * a0 + y * a1 + z * a2, 0) / aa;
  const d = Math.max(y * n1 + z * a0 - x * a1, 0) / nn;
  write(inside, scale * (p * a0), scale * (p * a1), scale * (p * a2));
  write(polar, scale * (-d * a1), scale * (d * n1), scale * (d * a0));
  // As ρ varies, the two parts move across both rays in the ratio of these two numbers.
  const moved = p * nn * a1;
  return moved && moved / (moved + d * aa * a0);
}

/** The exponential cone: the points (x, y, z) with x ≥ y·exp(z/y) and y > 0, and their limits. */
export function exponentialCone(): Cone {
  return decomposedCone('exponential', parts, exponentialBarrier);
}

/** The dual of the exponential cone: the points (x, y, z) with x ≥ −z·exp(y/z − 1) and z < 0, and their limits. */
export function dualExponentialCone(): Cone {
  return decomposedCone('dual-exponential', dualOf(parts), dualExponentialBarrier);
}
