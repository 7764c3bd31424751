import { largest, type Arithmetic, type Cone } from '@alm/core';
import { interval, intervals, type Interval } from '@alm/interval';
import { settings } from './settings.js';

export function points(v: Float64Array): Interval[] {
  const list: Interval[] = [];
  for (let i = 0; i < v.length; i++) list.push(interval(v[i]));
  return list;
}

/** Whether membership of this cone can be written as formulas. */
export const hasMembershipFormula = ({ interval: ends, spectral }: Cone): boolean => Boolean(ends ?? spectral?.enclose);

export const isEquality = ({ interval: ends }: Cone): boolean => ends !== undefined && ends[0] === ends[1];

/** Numbers that are all at most 0 exactly if y ∈ K, and all at least 0 exactly if y ∈ K*. Equalities give y itself. */
export function membershipValues<T>(m: Arithmetic<T>, cone: Cone, y: readonly T[]): readonly T[] {
  const { interval: ends, spectral } = cone;
  if (!ends) return spectral?.enclose?.(m, y) ?? [m.constant(NaN)];
  return ends[1] === 0 ? y : y.map((entry) => m.sum([entry], [ends[0] === 0 ? -1 : 0]));
}

/** dist²(y, K), in the cone's inner product. */
export function squaredDistance<T>(m: Arithmetic<T>, cone: Cone, y: readonly T[]): T {
  const squares = membershipValues(m, cone, y).map((side) =>
    m.unary('square', isEquality(cone) ? side : m.binary('max', side, m.constant(0))),
  );
  if (cone.interval || !cone.spectral) return m.sum(squares, cone.weights);
  // Each ‖eᵢ‖² is ‖Σ eᵢ‖²/rank.
  const total = m.sum(Array.from(identityOf(cone), (entry) => m.unary('square', m.constant(entry))));
  return m.binary('multiply', m.sum(squares), m.binary('divide', total, m.constant(cone.spectral.rank)));
}

function identityOf({ spectral, dimension }: Cone): Float64Array {
  const identity = new Float64Array(dimension);
  spectral?.identity(identity);
  return identity;
}

/** Whether all of the box `y` is proved to lie in K. */
export function isInside(cone: Cone, y: readonly Interval[]): boolean {
  return membershipValues(intervals, cone, y).every(
    (s) => s.defined && s.upper <= 0 && (!isEquality(cone) || s.lower >= 0),
  );
}

/** Whether all of the box `y` is proved to lie outside K. */
export function isOutside(cone: Cone, y: readonly Interval[]): boolean {
  return membershipValues(intervals, cone, y).some((s) => s.lower > 0 || (isEquality(cone) && s.upper < 0));
}

export function isInPolar(cone: Cone, mu: Float64Array): boolean {
  return (
    isEquality(cone) || membershipValues(intervals, cone, points(mu)).every((side) => side.defined && side.lower >= 0)
  );
}

/** A point near `v` that is proved to lie in K, or in K* if `polar`. The origin is the last resort. */
export function provedPoint(cone: Cone, v: Float64Array, polar: boolean): Float64Array {
  const holds = (point: Float64Array): boolean => (polar ? isInPolar(cone, point) : isInside(cone, points(point)));
  if (v.every(Number.isFinite) && holds(v)) return v;
  const onCone = new Float64Array(v.length);
  cone.project(v, onCone);
  const nearest = polar ? v.map((entry, i) => entry - onCone[i]) : onCone;
  const identity = identityOf(cone);
  const size = largest(nearest) * (polar ? 1 : -1);
  for (const share of settings.feasibility.interiorShifts) {
    const point = nearest.map((entry, i) => entry + share * size * identity[i]);
    if (point.every(Number.isFinite) && holds(point)) return point;
  }
  return new Float64Array(v.length);
}
