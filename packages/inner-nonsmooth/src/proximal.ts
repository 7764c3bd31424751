import type { Cone } from '@alm/core';

/**
 * The proximal step of one term's Φ(·, λ, c), in the cone's inner product: u minimises Φ(u) + t/2·‖z − u‖².
 * It writes ν = t·(z − u), which is a subgradient of Φ at u, and returns the conjugate Φ*(ν) = ⟨ν, u⟩ − Φ(u).
 */
export type Proximal = (z: Float64Array, t: number, nu: Float64Array) => number;

/** Gives the proximal step for one subproblem's λ and c. It is valid until the next call. */
export type ProximalFamily = (lambda: Float64Array, c: number) => Proximal;

/** The cone's inner product. */
export function innerProduct({ weights }: Cone, a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += (weights ? weights[i] : 1) * a[i] * b[i];
  return sum;
}
