// The first-order conditions, as pure functions of an iterate and of the units in which they are judged.
import type { Residuals } from '../contracts/result.js';
import { roomAlong } from '../form/box.js';
import { copyOf, largest, mapped, vectors } from '../vectors.js';
import type { Iterate } from './iterate.js';
import { imbalance, idleRoom, slightest, pressed } from './tuning/refinement.js';
import { productMargin, gainWeight, projectionStep } from './tuning/residuals.js';
import * as SIZES from './tuning/sizes.js';

/** What counts as 1, in the scaled problem's terms. */
export interface Units {
  /** For a change of f by one variable, and by all of them together. */
  readonly objective: number;
  readonly total: number;
  readonly variables: Float64Array;
  readonly rows: Float64Array;
  /** If set, x + `variables` and G + `rows` are the user's values, and one above its unit takes the unit's place. */
  readonly offsets?: { readonly variables: Float64Array; readonly rows: Float64Array };
}

/** The residuals, with Σ|μᵢGᵢ|, which is about how far f is from its value at the solution. */
export interface Errors extends Residuals {
  readonly gap: number;
}

/** With `excused` set, whatever is within its rounding errors counts as 0. */
export function residualsOf(point: Iterate, units: Units, excused: boolean): Errors {
  const { y, excess, mu } = point;
  const { terms, weights } = point.formulation.stated.layout;
  const { objective, total, rows } = units;
  const offsets = units.offsets?.rows;
  let violation = 0;
  let complementarity = 0;
  let gap = 0;
  for (const { cone, start, end } of terms) {
    if (!cone.interval) continue;
    const { 0: low, 1: high } = cone.interval;
    for (let i = start; i < end; i++) {
      const noise = excused ? credibleNoise(point, i) : 0;
      const unit = rows[i];
      violation = Math.max(
        violation,
        (Math.abs(excess[i]) - noise) / Math.max(unit, offsets ? Math.abs(offsets[i]) : 0),
      );
      gap += Math.abs(mu[i]) * Math.max(0, Math.abs(y[i]) - noise);
      if (low === high || mu[i] === 0) continue;
      const force = (Math.abs(mu[i]) * unit) / (weights ? objective * weights[i] : objective);
      const room = Math.max(0, (mu[i] > 0 ? high - y[i] : y[i] - low) - noise) / unit;
      const value = offsets ? (y[i] + offsets[i]) / unit : 0;
      complementarity = Math.max(complementarity, complementarityOf(force, room, value, total / objective));
    }
  }
  let conicGap = 0;
  for (const { row, distance, dualDistance, length, product } of point.cones) {
    violation = Math.max(violation, (distance - (excused ? credibleNoise(point, row) : 0)) / rows[row]);
    complementarity = Math.max(complementarity, dualDistance / Math.max(objective / rows[row], length));
    conicGap += product;
  }
  return {
    violation,
    stationarity: stationarityOf(point, point.slope, point.terms, units, excused),
    complementarity: Math.max(complementarity, conicGap / total),
    gap: (gap + conicGap) / total,
  };
}

/** The rounding error of a row, unless x is so far out that it could hide anything. */
function credibleNoise({ rowNoise }: Iterate, i: number): number {
  return rowNoise[i] <= SIZES.credibleNoise ? rowNoise[i] : 0;
}

/** The largest violation that rounding errors could hide, in rows where they are too large to be excused. */
export function hiddenViolationOf(point: Iterate): number {
  const { y, rowNoise } = point;
  let most = 0;
  for (let i = 0; i < y.length; i++) if (!credibleNoise(point, i)) most = Math.max(most, rowNoise[i] - Math.abs(y[i]));
  return most;
}

/** The largest entry of the projected `slope`, relative to its largest term or else to the units. */
export function stationarityOf(
  point: Iterate,
  slope: Float64Array,
  terms: Float64Array,
  { objective, total, variables, offsets }: Units,
  excused: boolean,
): number {
  const { x, slopeNoise, resolution } = point;
  const { set, metric } = point.form;
  if (!set.box || (metric && !metric.weights)) {
    const size = Math.max(objective / variables[0], largest(terms));
    const noise = excused ? largest(slopeNoise) : 0;
    const most = largest(slope);
    if (set.box || !(most > 0)) return Math.max(0, most - noise) / size;
    const length = (projectionStep * Math.max(1, largest(x))) / Math.max(size, most);
    const move = mapped(x, (value, j) => value - length * slope[j]);
    set.project(move, move);
    for (let j = 0; j < x.length; j++) move[j] -= x[j];
    return Math.max(0, largest(move) / length - noise) / size;
  }
  const { lower, upper } = set.box;
  let most = 0;
  for (let j = 0; j < x.length; j++) {
    const steepness = Math.abs(slope[j]) - (excused ? slopeNoise[j] : 0);
    const room = (slope[j] > 0 ? x[j] - lower[j] : upper[j] - x[j]) - (excused ? resolution[j] : 0);
    if (steepness <= 0 || lower[j] === upper[j] || (room <= 0 && steepness > 0)) continue;
    const unit = variables[j];
    const force = (steepness * unit) / objective;
    const value = offsets ? (x[j] + offsets.variables[j]) / unit : 0;
    const left = complementarityOf(force, room / unit, value, total / objective);
    most = Math.max(most, Math.min(left, steepness / Math.max(objective / unit, terms[j])));
  }
  return most;
}

/** How far a force and the room that it could push `value` into are from one of them being zero. */
function complementarityOf(force: number, room: number, value: number, magnitude: number): number {
  if (room === Infinity) return force;
  const gain = room > 4 * Number.EPSILON * Math.abs(value) ? (gainWeight * force * room) / magnitude : 0;
  return Math.min(force, Math.max(room / Math.max(1, Math.abs(value)), gain), productMargin * force * room);
}

/** The largest violation of a scalar row beyond its rounding errors, relative to `rows`. */
export function scalarViolationOf(point: Iterate, { rows }: Units): number {
  let most = 0;
  for (const { cone, start, end } of point.formulation.stated.layout.terms) {
    for (let i = start; cone.interval && i < end; i++) {
      most = Math.max(most, (Math.abs(point.excess[i]) - credibleNoise(point, i)) / rows[i]);
    }
  }
  return most;
}

/** The largest distance of a variable from a bound that it is pressed against, in the `stated` units. */
export function boundDistanceOf(
  { x, slope, resolution, form }: Iterate,
  sizes: Units,
  stated: Required<Units>,
): number {
  let most = 0;
  for (let j = 0; j < x.length; j++) {
    const room = roomAlong(form.set, x, j, -slope[j]) - resolution[j];
    const length = sizes.variables[j];
    if (!(Math.abs(slope[j]) * length * length > pressed * sizes.objective * room)) continue;
    most = Math.max(most, room / Math.max(stated.variables[j], Math.abs(x[j] + stated.offsets.variables[j])));
  }
  return most;
}

/**
 * How far the slope of f in some variable is from being balanced by active constraints or by `curvature`, where 1 is
 * as far as is allowed. Each variable is judged on its own, so a slope that is slight beside the others counts too.
 */
export function imbalanceOf(point: Iterate, units: Units, curvature: Float64Array): number {
  const { x, y, mu, gradient, form } = point;
  if (!form.set.box || form.metric) return 0;
  const active = copyOf(mu);
  for (const { cone, start, end } of point.formulation.stated.layout.terms) {
    for (let i = start; cone.interval && i < end; i++) if (Math.abs(y[i]) > idleRoom * units.rows[i]) active[i] = 0;
  }
  const [slope, terms] = vectors(2, x.length);
  point.combine(1, active, slope, terms);
  const negligible = Math.max(slightest * units.objective, point.objectiveNoise);
  let most = 0;
  for (let j = 0; j < x.length; j++) {
    const length = units.variables[j];
    if (gradient[j] === 0 || roomAlong(form.set, x, j, -slope[j]) <= idleRoom * length) continue;
    const allowed = Math.max(imbalance * (terms[j] + curvature[j]), negligible / length);
    most = Math.max(most, (Math.abs(slope[j]) - point.slopeNoise[j]) / allowed);
  }
  return most;
}
