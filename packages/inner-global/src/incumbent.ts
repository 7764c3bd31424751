// What intervals prove about a point that meets the constraints only to a tolerance, which in itself bounds nothing.
import type { Lagrangian } from '@alm/core';
import { interval, intervals, type Interval } from '@alm/interval';
import { clamp, sidesOf } from './boxes.js';
import { feasibleBox, type FeasiblePoint } from './feasible.js';
import { hasMembershipFormula, isInside, isOutside, points } from './membership.js';
import { settings } from './settings.js';

/** The part of Q within `radius` of `x`, relative to entries above 1. */
function around(domain: readonly Interval[], x: Float64Array, radius: number): Interval[] {
  return domain.map(({ lower, upper }, j) => {
    const reach = radius * Math.max(1, Math.abs(x[j]));
    return interval(Math.max(lower, x[j] - reach), Math.min(upper, x[j] + reach));
  });
}

/**
 * The best point within `radius` of `x` that is proved to be exactly feasible: `x` itself, a rounding of it, or a
 * solution of the active constraints beside it.
 */
export function provedFeasible(lagrangian: Lagrangian, x: Float64Array, radius = Infinity): FeasiblePoint | undefined {
  const { problem, terms } = lagrangian;
  const { enclose, set } = problem;
  if (!enclose || !set.box || !x.every(Number.isFinite)) return undefined;
  if (!terms.every(({ cone }) => hasMembershipFormula(cone))) return undefined;
  const domain = sidesOf(set.box);
  const exactly = (point: Float64Array): FeasiblePoint | undefined => {
    const { objective, rows } = enclose(intervals, points(point));
    const inside =
      [objective, ...rows].every(({ defined }) => defined) &&
      terms.every(({ cone, start, end }) => isInside(cone, rows.slice(start, end)));
    return inside ? { x: point, objective } : undefined;
  };
  const rounded = settings.feasibility.grids.map((grid) => x.map((entry) => Math.round(entry / grid) * grid));
  const candidates = [x, ...rounded].map((point) => exactly(clamp(point, domain)));
  const near = around(domain, x, radius);
  let best: FeasiblePoint | undefined;
  for (const point of [...candidates, feasibleBox(lagrangian, enclose, domain, x)]) {
    if (!point?.x.every((entry, j) => entry >= near[j].lower && entry <= near[j].upper)) continue;
    if (point.objective.upper < (best?.objective.upper ?? Infinity)) best = point;
  }
  return best;
}

/** Whether it is proved that no point within `radius` of `x` is feasible. */
export function provedInfeasible({ problem, terms }: Lagrangian, x: Float64Array, radius: number): boolean {
  const { enclose, set } = problem;
  if (!enclose || !set.box) return false;
  const box = around(sidesOf(set.box), x, radius);
  if (box.some(({ lower, upper }) => lower > upper)) return true;
  const { rows } = enclose(intervals, box);
  return terms.some(({ cone, start, end }) => hasMembershipFormula(cone) && isOutside(cone, rows.slice(start, end)));
}
