// σ = ‖·‖ᵖ/p. The best slack is that of the quadratic σ at some penalty τ: s = Π(y + λ/τ). With r = y − s, the two
// slopes agree where τ·‖r‖^{2−p} = c, whose left side rises with τ. Then Φ = ⟨λ, r⟩ + c·‖r‖ᵖ/p and ∇Φ = λ + τ·r ∈ K*.
import { vectors, type BoundPhi, type Cone } from '@alm/core';
import { asOperator, distanceCurvature, solveIncreasing, times, weightedNorm } from '@alm/phi-kit';

/**
 * For p = 1 and y near K the root is at τ = ∞, where rounding in a projection is magnified τ times. Stopping at
 * τ·‖y‖ = this·(c + ‖λ‖) balances that against the error of stopping. Entrywise projections are exact and need no limit.
 */
const LARGEST_STRETCH = 1e8;

/** Φ and its derivatives for σ = ‖·‖ᵖ/p, p ≥ 1. */
export function radial(cone: Cone, p: number): Pick<BoundPhi, 'value' | 'gradient' | 'curvature'> {
  const { dimension: n, weights, derivative } = cone;
  const [z, s, r, mu, lastY, lastLambda] = vectors(6, n);
  let [lastC, tau, value] = [NaN, NaN, NaN];

  /** Sets z, r and μ for one τ, and returns ‖r‖·min(τ, 1). z is y + λ/τ times min(τ, 1), so that it cannot overflow. */
  function split(y: Float64Array, lambda: Float64Array, at: number): number {
    const [a, b] = at < 1 ? [at, 1] : [1, at];
    for (let i = 0; i < n; i++) z[i] = a * y[i] + lambda[i] / b;
    cone.project(z, s);
    for (let i = 0; i < n; i++) {
      // Of two equal forms of r, the one with the smaller terms rounds less.
      const polar = z[i] - s[i];
      r[i] = Math.abs(s[i]) <= Math.abs(polar) ? a * y[i] - s[i] : polar - lambda[i] / b;
      mu[i] = times(b, polar);
    }
    return weightedNorm(r, weights);
  }

  /** The objective of the infimum at the r that `split` has just set. */
  function objective(lambda: Float64Array, c: number, at: number, length: number): number {
    if (length === 0) return 0;
    let along = 0;
    for (let i = 0; i < n; i++) along += (weights ? weights[i] : 1) * lambda[i] * (r[i] / length);
    const rho = length / Math.min(at, 1);
    return times(rho, along + (c * rho ** (p - 1)) / p);
  }

  /**
   * At a small τ, r carries the projection's rounding times 1/τ. The dual form of the value does not:
   * ⟨μ, y⟩ − c·(‖μ − λ‖/c)^q/q with 1/p + 1/q = 1.
   */
  function valueAtRoot(y: Float64Array, lambda: Float64Array, c: number): number {
    const length = split(y, lambda, tau);
    const size = weightedNorm(y);
    if (cone.interval || size === 0 || tau * size >= weightedNorm(lambda)) return objective(lambda, c, tau, length);
    let along = 0;
    for (let i = 0; i < n; i++) along += mu[i] * (y[i] / size);
    const conjugate = p === 1 ? 0 : c * (1 - 1 / p) * ((length * Math.max(tau, 1)) / c) ** (p / (p - 1));
    return size * (along - conjugate / size);
  }

  function solve(y: Float64Array, lambda: Float64Array, c: number): void {
    let same = c === lastC;
    for (let i = 0; same && i < n; i++) same = y[i] === lastY[i] && lambda[i] === lastLambda[i];
    if (same) return;
    lastC = NaN;
    if (p === 1) solveSharp(y, lambda, c);
    else {
      tau = p === 2 ? c : root(y, lambda, c);
      value = valueAtRoot(y, lambda, c);
    }
    lastC = c;
    lastY.set(y);
    lastLambda.set(lambda);
  }

  function root(y: Float64Array, lambda: Float64Array, c: number, most?: number): number {
    function rising(at: number): number {
      const length = split(y, lambda, at);
      // r = 0 holds for one τ only if it does for all, and then any τ serves.
      if (length === 0) return c;
      return p === 1 ? length * Math.max(at, 1) : at * (length / Math.min(at, 1)) ** (2 - p);
    }
    return solveIncreasing(rising, c, c * (weightedNorm(y, weights) || 1) ** (p - 2), most);
  }

  /** Φ = max ⟨μ, y⟩ over μ ∈ K* with ‖μ − λ‖ ≤ c, which is −∞ if there is no such μ. */
  function solveSharp(y: Float64Array, lambda: Float64Array, c: number): void {
    const size = weightedNorm(y, weights);
    const unbounded = split(y, lambda, 0) > c;
    if (unbounded || size === 0) {
      value = unbounded ? -Infinity : 0;
      return;
    }
    const most = cone.interval ? undefined : (LARGEST_STRETCH * (c + weightedNorm(lambda))) / size;
    tau = root(y, lambda, c, most);
    const atInfinity = objective(lambda, c, Infinity, split(y, lambda, Infinity));
    value = Math.min(atInfinity, valueAtRoot(y, lambda, c));
  }

  function main(y: Float64Array, lambda: Float64Array, c: number, point: Float64Array): number {
    solve(y, lambda, c);
    point.set(z);
    return tau;
  }

  // τ moves with y. With M = I − Π′(z) and u = r/‖r‖, that adds τ·(p − 2)·(Mu)(Mu)ᵀ/(p − 1 − (p − 2)·⟨u, Mu⟩).
  const derivativeAt = p !== 2 && p !== 1 && derivative && asOperator(derivative, n);
  function rankOne(_y: Float64Array, _lambda: Float64Array, _c: number, v: Float64Array): number {
    const length = weightedNorm(r, weights);
    for (let i = 0; i < n; i++) s[i] = length && r[i] / length;
    if (derivativeAt) derivativeAt(z)(s, v);
    let along = 0;
    for (let i = 0; i < n; i++) {
      v[i] = (weights ? weights[i] : 1) * (s[i] - v[i]);
      along += s[i] * v[i];
    }
    return (tau * (p - 2)) / (p - 1 - (p - 2) * along);
  }

  return {
    value(y, lambda, c) {
      solve(y, lambda, c);
      return value;
    },
    gradient(y, lambda, c, out) {
      solve(y, lambda, c);
      for (let i = 0; i < n; i++) out[i] = weights ? weights[i] * mu[i] : mu[i];
    },
    curvature: p > 1 ? distanceCurvature(cone, main, derivativeAt ? rankOne : undefined) : undefined,
  };
}
