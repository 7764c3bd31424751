import type { Barrier } from './barrier.js';
import { settings } from './settings.js';

/**
 * With τ near 0 the barrier is in effect an active set, which plain steps change only a little at a time. This makes of
 * the full step `dv` from `v` to `next` that of the primal-dual active-set method: a bound that is crossed holds its variable
 * from now on, and one whose force turns negative is let go. The forces that go with it are written to `forces`.
 */
export function switchBounds(
  barrier: Barrier,
  v: Float64Array,
  dv: Float64Array,
  next: Float64Array,
  forces: Float64Array,
): void {
  const { index, sign, bound, weight, z, tau } = barrier;
  const clear = settings.activeSet.clearance * Math.sqrt(tau);
  for (let k = 0; k < barrier.count; k++) {
    const before = barrier.gap(v, k);
    let gap = barrier.gap(next, k);
    // The difference of the gaps would do in exact arithmetic, but next to a bound it has few digits.
    let force = (tau - (z[k] / weight[k]) * sign[k] * dv[index[k]]) / before;
    if (gap <= 0) {
      force = Math.max(force, 1);
      gap = Math.min(before, tau / force);
    } else if (force <= 0) {
      gap = Math.max(gap, Math.min(clear, barrier.width(k) / 2));
      force = (settings.activeSet.residualForce * tau) / gap;
    }
    if (gap !== barrier.gap(next, k)) next[index[k]] = bound[k] + sign[k] * gap;
    forces[k] = weight[k] * force;
  }
}
