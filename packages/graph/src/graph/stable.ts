// Functions whose plain formulas overflow, or lose their digits, at extreme arguments.

/** 1/(1 + e⁻ᵃ), in a form whose exponential cannot overflow. */
export function logistic(a: number): number {
  const small = Math.exp(-Math.abs(a));
  return (a < 0 ? small : 1) / (1 + small);
}

/** log(eᵃ + eᵇ) */
export function logAddExp(a: number, b: number): number {
  // Equal infinities have no difference.
  return a === b ? a + Math.LN2 : Math.max(a, b) + Math.log1p(Math.exp(-Math.abs(a - b)));
}

/** a²/2 where |a| ≤ δ, and δ(|a| − δ/2) beyond. It is not defined for a negative δ. */
export function huber(a: number, delta: number): number {
  if (delta <= 0) return delta < 0 ? NaN : 0;
  return Math.abs(a) <= delta ? 0.5 * a * a : delta * (Math.abs(a) - 0.5 * delta);
}

/** a·log a, with its limit 0 at 0. */
export function xlogx(a: number): number {
  return a === 0 ? 0 : a * Math.log(a);
}
