// For a point (x₀, y₀, z₀) between the cone and its polar, let r be |z| at the nearest point and μ = |z₀| − r.
// Then x·(x − x₀) = α·r·μ and y·(y − y₀) = β·r·μ with β = 1 − α, and x^α·y^β = r is the equation for r (Hien, 2015).
// It is solved for w = log(r/μ), which keeps both r and μ accurate however small either is.
import { AlmError, type Cone } from '@alm/core';
import { dualPowerBarrier, powerBarrier } from './barriers/power.js';
import { decomposedCone, dualOf, write, type Decomposition } from './moreau.js';
import { findRoot } from './root.js';

/** A |z₀| this far below the largest entry counts as 0, and |w| stays below `MAX_LOG`, so that r·μ cannot underflow. */
const NEGLIGIBLE = 1e-100;
const MAX_LOG = 200;

/** The positive root of t·(t − start) = product. */
function moved(start: number, product: number): number {
  const half = 0.5 * (Math.abs(start) + Math.sqrt(start * start + 4 * product));
  return start >= 0 ? half : product / half;
}

/** log r − α·log x − β·log y, as a function of w. */
const equation = {
  alpha: NaN,
  x0: NaN,
  y0: NaN,
  z0: NaN,
  x: NaN,
  y: NaN,
  r: NaN,
  mu: NaN,
  slope: NaN,
  move(w: number): void {
    const ratio = Math.exp(w);
    this.mu = this.z0 / (1 + ratio);
    this.r = this.mu * ratio;
    this.x = moved(this.x0, this.alpha * this.r * this.mu);
    this.y = moved(this.y0, (1 - this.alpha) * this.r * this.mu);
  },
  evaluate(w: number): number {
    this.move(w);
    const { alpha, x0, y0, z0, x, y, r, mu } = this;
    const beta = 1 - alpha;
    // The derivative of α·log x + β·log y with respect to log(r·μ).
    const kappa = (alpha * (x - x0)) / (2 * x - x0) + (beta * (y - y0)) / (2 * y - y0);
    this.slope = ((1 - kappa) * mu + kappa * r) / z0;
    return alpha * Math.log(r / x) + beta * Math.log(r / y);
  },
};

/** x^α·y^(1−α) for x, y ≥ 0. */
const mean = (alpha: number, x: number, y: number): number => x ** alpha * y ** (1 - alpha);

function decomposition(alpha: number): Decomposition {
  const beta = 1 - alpha;
  const dualFactor = 1 / mean(alpha, alpha, beta);
  return (point, inside, polar) => {
    const x0 = point[0];
    const y0 = point[1];
    const z0 = point[2];
    const height = Math.abs(z0);
    const scale = Math.max(Math.abs(x0), Math.abs(y0), height);
    const isAbove = x0 >= 0 && y0 >= 0;
    const isBelow = x0 <= 0 && y0 <= 0;
    // The greatest |z₀| that the cone, or else its polar, allows beside x₀ and y₀.
    const room = isAbove ? mean(alpha, x0, y0) : isBelow ? dualFactor * mean(alpha, -x0, -y0) : 0;
    if (height <= room || height <= NEGLIGIBLE * scale) {
      // Beside an edge, the boundary is tangent to the plane of z and the entry with the greater exponent.
      const theta = isAbove ? 1 : isBelow ? 0 : edgeSlope(x0 > 0 ? alpha : beta, Math.max(x0, y0), Math.min(x0, y0));
      write(inside, Math.max(x0, 0), Math.max(y0, 0), theta * z0);
      write(polar, Math.min(x0, 0), Math.min(y0, 0), (1 - theta) * z0);
      return theta;
    }
    equation.alpha = alpha;
    equation.x0 = x0 / scale;
    equation.y0 = y0 / scale;
    equation.z0 = height / scale;
    const guess = room && (isAbove ? 1 : -1) * Math.log(room / (height - room));
    equation.move(findRoot(equation, guess, -MAX_LOG, MAX_LOG));
    const { x, y, r, mu } = equation;
    const signed = z0 > 0 ? scale : -scale;
    write(inside, scale * x, scale * y, signed * r);
    write(
      polar,
      -scale * moved(-equation.x0, alpha * r * mu),
      -scale * moved(-equation.y0, beta * r * mu),
      signed * mu,
    );
    // 1/(1 + distance × curvature), with the curvature of the boundary across the ray.
    const length = Math.max(x, y, r);
    const [u, v, w] = [x / length, y / length, r / length];
    const flatness = (x * v) ** 2 + (alpha * r * v) ** 2 + (beta * r * u) ** 2;
    return flatness / (flatness + alpha * beta * r * mu * (u * u + v * v + w * w));
  };
}

/** ∂z/∂z₀ at z₀ = 0, where one entry is positive, with this exponent, and the other is negative. */
function edgeSlope(exponent: number, positive: number, negative: number): number {
  return exponent === 0.5 ? 1 / (1 - (2 * negative) / positive) : +(exponent > 0.5);
}

function checkExponent(name: string, alpha: number): number {
  if (typeof alpha === 'number' && alpha > 0 && alpha < 1) return alpha;
  const reason = `the exponent alpha must lie strictly between 0 and 1, not ${String(alpha)}`;
  throw new AlmError('invalid-problem', reason, { path: name });
}

/** The power cone: the points (x, y, z) with x^α·y^(1−α) ≥ |z| and x, y ≥ 0, for 0 < α < 1. */
export function powerCone(alpha: number): Cone {
  return { ...decomposedCone('power', decomposition(checkExponent('power', alpha))), barrier: powerBarrier(alpha) };
}

/** The dual of the power cone: the points (x, y, z) with (x/α)^α·(y/(1−α))^(1−α) ≥ |z| and x, y ≥ 0. */
export function dualPowerCone(alpha: number): Cone {
  return {
    ...decomposedCone('dual-power', dualOf(decomposition(checkExponent('dual-power', alpha)))),
    barrier: dualPowerBarrier(alpha),
  };
}
