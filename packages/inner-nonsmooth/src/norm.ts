import { vectors, type Cone } from '@alm/core';
import { innerProduct, type ProximalFamily } from './proximal.js';
import { root } from './root.js';
import { settings } from './settings.js';

/**
 * For Φ = inf over s ∈ K of ⟨λ, y − s⟩ + c‖y − s‖, which is the support function of K* ∩ B(λ, c). Its conjugate is 0
 * on that set, and ν is the point of the set nearest to tz: ν = P_K*(λ + θ·(tz − λ)), with the largest θ ≤ 1 that keeps
 * ν in the ball. If the set is empty, Φ is −∞.
 */
export function normProximal(cone: Cone): ProximalFamily {
  const [work] = vectors(1, cone.dimension);
  return (lambda, c) => (z, t, nu) => {
    function excess(theta: number): number {
      for (let i = 0; i < nu.length; i++) nu[i] = (1 - theta) * lambda[i] + theta * t * z[i];
      cone.project(nu, work);
      for (let i = 0; i < nu.length; i++) work[i] = (nu[i] -= work[i]) - lambda[i];
      return Math.sqrt(innerProduct(cone, work, work)) - c;
    }
    const outside = excess(1);
    if (!(outside > 0)) return 0;
    const inside = excess(0);
    if (inside < 0) root(excess, 0, inside, 1, outside, settings.root.normTolerance * c);
    return inside > 0 ? Infinity : 0;
  };
}
