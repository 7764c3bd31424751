// The residuals of an interior point. Each function is one loop, which V8 compiles soon and keeps.
import type { Program } from './program.js';
import { settings } from './settings.js';

const { errors: SHARES } = settings;

/** What counts as 1 in the errors, in the equilibrated program's terms. */
export interface Units {
  /** For each entry of v = (x, Ax). */
  readonly values: Float64Array;
  /** For each entry of the Lagrangian's gradient. */
  readonly slopes: Float64Array;
  readonly objective: number;
}

/** The vectors of an iterate. */
export interface Point {
  readonly program: Program;
  readonly units: Units;
  readonly tolerance: number;
  /** x, followed by y. */
  readonly xy: Float64Array;
  readonly s: Float64Array;
  readonly z: Float64Array;
  readonly equalityDelta: Float64Array;
  readonly equalityCentre: Float64Array;
  readonly sideDelta: Float64Array;
  readonly sideCentre: Float64Array;
  /** x, followed by Ax. */
  readonly v: Float64Array;
  /** The Lagrangian's gradient, followed by the residuals of the equalities, and zeros. */
  readonly residual: Float64Array;
  readonly sideResidual: Float64Array;
  /** What turns each entry of `residual`, or a row's violation, into an error. */
  readonly weights: Float64Array;
  /** Px. */
  readonly curvature: Float64Array;
}

/** Begins the gradient with Px + q, and `weights` with the size of that. Returns ½xᵀPx + qᵀx. */
export function beginGradient({ xy, v, curvature, residual, weights, program: { q } }: Point): number {
  let objective = 0;
  for (let j = 0; j < q.length; j++) {
    objective += (q[j] + 0.5 * curvature[j]) * (v[j] = xy[j]);
    weights[j] = Math.abs((residual[j] = q[j] + curvature[j]));
  }
  return objective;
}

/** Subtracts sign·z, for a range of the sides. */
export function gatherSides({ at, sign }: Program, z: Float64Array, from: number, to: number, out: Float64Array): void {
  for (let k = from; k < to; k++) out[at[k]] -= sign[k] * z[k];
}

/** One pass over A gives Ax, Aᵀy and the sizes of their terms. */
export function multiplyByRows({ xy, v, residual, weights, program, units, tolerance }: Point): void {
  const { n } = program;
  const { start, index, values } = program.a;
  const sizes = units.values;
  const share = SHARES.primal;
  const rounding = SHARES.rounding / tolerance;
  for (let i = n, k = 0; i < xy.length; i++) {
    const y = xy[i];
    let sum = 0;
    let terms = 0;
    for (const end = start[i - n + 1]; k < end; k++) {
      const j = index[k];
      const term = values[k] * xy[j];
      const force = values[k] * y;
      sum += term;
      terms += Math.abs(term);
      residual[j] += force;
      weights[j] += Math.abs(force);
    }
    v[i] = sum;
    weights[i] = 1 / (share * sizes[i] + rounding * terms);
  }
}

/** Writes their residuals, and returns the largest error. So do the next two. */
export function measureEqualities({
  xy,
  v,
  residual,
  weights,
  equalityDelta,
  equalityCentre,
  program: { n, b },
}: Point): number {
  let most = 0;
  for (let i = 0; i < b.length; i++) {
    const left = (residual[n + i] = v[n + i] - b[i] - equalityDelta[i] * (xy[n + i] - equalityCentre[i]));
    const error = Math.abs(left) * weights[n + i];
    most = error > most ? error : most;
  }
  return most;
}

export function measureSides(point: Point): number {
  const { v, s, z, sideResidual, sideDelta, sideCentre, weights } = point;
  const { at, sign, bound, boxSides } = point.program;
  const sizes = point.units.values;
  const share = SHARES.primal;
  const rounding = SHARES.rounding / point.tolerance;
  let most = 0;
  for (let k = 0; k < at.length; k++) {
    const i = at[k];
    const room = sign[k] * (v[i] - bound[k]) + sideDelta[k] * (z[k] - sideCentre[k]);
    sideResidual[k] = room - s[k];
    if (room >= 0) continue;
    const error = -room * (k < boxSides ? 1 / (share * sizes[i] + rounding * Math.abs(v[i])) : weights[i]);
    most = error > most ? error : most;
  }
  return most;
}

export function measureGradient({ residual, weights, units: { slopes } }: Point): number {
  const share = SHARES.dual;
  let most = 0;
  for (let j = 0; j < slopes.length; j++) {
    const error = Math.abs(residual[j]) * (weights[j] = 1 / (share * (slopes[j] + weights[j])));
    most = error > most ? error : most;
  }
  return most;
}

/** Σ z·|room|, which is Σ s·z once the residuals have vanished. */
export function lossAtSides({ s, z, sideResidual }: Point): number {
  let sum = 0;
  for (let k = 0; k < s.length; k++) sum += Math.abs(s[k] + sideResidual[k]) * z[k];
  return sum;
}

export function sumOfSquares(v: Float64Array, from: number): number {
  let sum = 0;
  for (let i = from; i < v.length; i++) sum += v[i] * v[i];
  return sum;
}

/** How far the problem's dual objective is above f: the Lagrangian's other terms, less x times its gradient. */
export function dualExcess({ xy, v, z, residual, weights, program }: Point): number {
  const { n, b, at, sign, bound } = program;
  const negligible = SHARES.cancellation / SHARES.dual;
  let sum = 0;
  for (let j = 0; j < n; j++) if (Math.abs(residual[j]) * weights[j] > negligible) sum -= xy[j] * residual[j];
  for (let i = 0; i < b.length; i++) sum += xy[n + i] * (v[n + i] - b[i]);
  for (let k = 0; k < at.length; k++) sum -= sign[k] * (v[at[k]] - bound[k]) * z[k];
  return sum;
}
