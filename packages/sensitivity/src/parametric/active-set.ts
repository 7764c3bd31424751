// Which bounds hold: a first guess, and its corrections. A side is −1 at the lower bound, 1 at the upper, and 0 between.
import type { PrimalDual } from './contracts.js';
import type { Program } from './program.js';
import { GUESS, SYSTEM } from './settings.js';
import type { Scale } from './units.js';

export const boundOf = ({ lower, upper }: Program, i: number, side: number): number => (side < 0 ? lower : upper)[i];

/** The side whose bound is nearer. */
export const nearerSide = ({ lower, upper }: Program, i: number, value: number): number =>
  value - lower[i] < upper[i] - value ? -1 : 1;

/** How far a value is inside a bound. */
export const gapOf = (program: Program, i: number, side: number, value: number): number =>
  side * (boundOf(program, i, side) - value);

/** A bound is taken to hold if its gap is smaller than its multiplier, each beside the largest of its kind. */
export function guessSides(program: Program, { values, multipliers }: PrimalDual, scale: Scale): Int8Array {
  const { lower, upper, kinks } = program;
  return new Int8Array(program.total).map((_, i) => {
    if (lower[i] === upper[i]) return 1;
    const side = nearerSide(program, i, values[i]);
    const gap = gapOf(program, i, side, values[i]) / scale.units[i] / scale.value;
    const force = (side * multipliers[i] * scale.units[i]) / scale.multiplier || 0;
    return gap <= (kinks.has(i) ? GUESS.onKink : Math.max(force, GUESS.closed)) ? side : 0;
  });
}

/** Whether a bound that holds could be let go. An equality cannot, nor one side of a kink while the other is free. */
export function mayRelease({ lower, upper, kinks }: Program, sides: Int8Array, i: number): boolean {
  const partner = kinks.get(i)?.partner;
  return lower[i] < upper[i] && (partner === undefined || sides[partner] !== 0);
}

/**
 * Holds the bounds that are overstepped by more than their margins, and lets go those whose multipliers have the wrong
 * sign. Without `all`, only the first is changed, which cannot cycle. Returns whether any was.
 */
export function correctSides(
  program: Program,
  sides: Int8Array,
  { values, multipliers }: PrimalDual,
  margins: PrimalDual,
  all: boolean,
): boolean {
  const before = sides.slice();
  let changed = false;
  for (let i = 0; i < sides.length && (all || !changed); i++) {
    if (sides[i] === 0) {
      const side = nearerSide(program, i, values[i]);
      if (gapOf(program, i, side, values[i]) < -margins.values[i]) sides[i] = side;
    } else if (sides[i] * multipliers[i] < -margins.multipliers[i]) {
      if (mayRelease(program, sides, i) && mayRelease(program, before, i)) sides[i] = 0;
    }
    changed ||= sides[i] !== before[i];
  }
  return changed;
}

/**
 * Moves the values along a ray until a bound is met, which then holds. Or, if `dual`, moves the multipliers until one
 * vanishes, whose bound is then let go. Returns whether anything blocks the way.
 */
export function followRay(
  program: Program,
  sides: Int8Array,
  point: PrimalDual,
  ray: PrimalDual,
  units: Float64Array,
  dual: boolean,
): boolean {
  const [from, along] = dual ? [point.multipliers, ray.multipliers] : [point.values, ray.values];
  const speeds = along.map((entry, i) => Math.abs(dual ? entry * units[i] : entry / units[i]));
  const least = SYSTEM.nullEntry * speeds.reduce((most, speed) => (speed > most ? speed : most), 0);
  let [step, blocking] = [Infinity, -1];
  for (let i = 0; i < sides.length; i++) {
    if (!(speeds[i] > least)) continue;
    if (dual ? sides[i] * along[i] >= 0 || !mayRelease(program, sides, i) : sides[i] !== 0) continue;
    const room = dual ? sides[i] * from[i] : gapOf(program, i, Math.sign(along[i]), from[i]);
    const reach = Math.max(room, 0) / Math.abs(along[i]);
    if (reach < step) [step, blocking] = [reach, i];
  }
  if (blocking < 0) return false;
  for (let i = 0; i < from.length; i++) if (speeds[i] > least) from[i] += step * along[i];
  sides[blocking] = dual ? 0 : Math.sign(along[blocking]);
  return true;
}
