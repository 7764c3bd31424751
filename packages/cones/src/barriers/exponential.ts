// F = −log ψ − log x − log y with ψ = y·log(x/y) − z, for the cone x ≥ y·exp(z/y) (Chares).
import type { Barrier } from '@alm/core';
import { linearImage } from './linear-image.js';
import { settings } from './settings.js';

/** The point with y = −∇F(y). */
const CENTRE = [1.290927709856958, 0.805102001584795, -0.827838399065679];

/** The barrier of the exponential cone, x ≥ y·exp(z/y) with y > 0. */
export const exponentialBarrier: Required<Barrier> = {
  degree: 3,
  centre: (out) => out.set(CENTRE),

  value(point) {
    const x = point[0];
    const y = point[1];
    if (!(x > 0 && y > 0)) return Infinity;
    const psi = y * Math.log(x / y) - point[2];
    return psi > 0 ? -Math.log(psi * x * y) : Infinity;
  },

  gradient(point, out) {
    const x = point[0];
    const y = point[1];
    const log = Math.log(x / y);
    const r = 1 / (y * log - point[2]);
    out[0] = -(r * y + 1) / x;
    out[1] = r * (1 - log) - 1 / y;
    out[2] = r;
  },

  hessian(point, out) {
    const x = point[0];
    const y = point[1];
    const log = Math.log(x / y);
    const r = 1 / (y * log - point[2]);
    // ∇ψ/ψ = (gx, gy, −r).
    const gx = (r * y) / x;
    const gy = r * (log - 1);
    out[0] = gx * gx + (gx + 1 / x) / x;
    out[1] = out[3] = gx * gy - r / x;
    out[2] = out[6] = -gx * r;
    out[4] = gy * gy + (r + 1 / y) / y;
    out[5] = out[7] = -gy * r;
    out[8] = r * r;
  },

  insideDual: (dual) => dual[0] > 0 && dual[2] < 0 && dualMargin(dual) > 0,

  third(point, u, v, out) {
    const x = point[0];
    const y = point[1];
    const log = Math.log(x / y);
    const r = 1 / (y * log - point[2]);
    const ux = u[0] / x;
    const uy = u[1] / y;
    const vx = v[0] / x;
    const vy = v[1] / y;
    // ∇²ψ[u, v] = −y·du·dv, and gu = ⟨∇ψ, u⟩/ψ.
    const du = ux - uy;
    const dv = vx - vy;
    const gu = r * (y * ux + (log - 1) * u[1] - u[2]);
    const gv = r * (y * vx + (log - 1) * v[1] - v[2]);
    const along = -r * (r * y * du * dv + 2 * gu * gv);
    const across = r * (du * gv + dv * gu);
    out[0] = (y * (along - across - r * (ux * dv + vx * du)) - 2 * ux * vx) / x;
    out[1] = along * (log - 1) + across + r * (du * dv + uy * dv + vy * du) - (2 * uy * vy) / y;
    out[2] = -along;
  },

  /** With t = ψ/y, the equations −∇F = (u, v, w) reduce to t + log(1 + t) = g, which Halley's method solves. */
  conjugate(dual, out) {
    const g = dualMargin(dual);
    let t = (g * (8 + 2 * g)) / (16 + 2 * g);
    for (let step = 0; step < settings.maxRootSteps; step++) {
      const miss = t + Math.log1p(t) - g;
      const change = (miss * (1 + t)) / (2 + t + miss / (4 + 2 * t));
      t -= change;
      if (!(Math.abs(change) > settings.lastHalleyStep * t)) break;
    }
    const psi = -1 / dual[2];
    const y = psi / t;
    const log = dual[1] * psi + 1 - t;
    out[0] = (1 + 1 / t) / dual[0];
    out[1] = y;
    out[2] = y * log - psi;
  },
};

/** g = 1 − v/w + log(−u/w), which is positive exactly inside the dual cone. */
function dualMargin(dual: Float64Array): number {
  return 1 - dual[1] / dual[2] + Math.log(-dual[0] / dual[2]);
}

/** The barrier of the dual cone, u ≥ −w·exp(v/w − 1) with w < 0, which says that (e·u, −w, −v) is in the cone itself. */
export const dualExponentialBarrier: Required<Barrier> = /* @__PURE__ */ linearImage(
  exponentialBarrier,
  [0, 2, 1],
  [Math.E, -1, -1],
);
