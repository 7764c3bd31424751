// Equilibration magnifies a derivative that should be 0 and is only nearly so, and the matrix then looks regular where it
// is not. So each derivative is taken twice: for formulas at a point shaken by rounding, and otherwise with other steps.
import { largest } from '@alm/core';
import { signs } from './cones.js';
import type { KktSystem } from './kkt-system.js';
import { Unsettled } from './no-derivative.js';
import { complete, sizesAt } from './products.js';
import type { Point, Program } from './program.js';
import { NOISE } from './settings.js';

/** The point with 0 for each derivative that is noise. Given the `sides`, it throws where differences have met a kink. */
export function withoutNoise(program: Program, point: Point, sides?: Int8Array): Point {
  if (program.isQuadratic) return point;
  const other = program.steps ? program.withOtherSteps.at(point) : shaken(program, point);
  if (program.steps) point = { ...point, hessian: resolvedCurvature(program, point, other, sides) };
  const kept = (own: Float64Array, again: Float64Array): Float64Array =>
    own.map((entry, k) => {
      const doubt = Math.abs(again[k] - entry);
      return doubt < Infinity && doubt >= NOISE.doubt * Math.abs(entry) ? 0 : entry;
    });
  return { ...point, jacobian: kept(point.jacobian, other.jacobian), hessian: kept(point.hessian, other.hessian) };
}

function shaken(program: Program, { values, multipliers }: Point): Point {
  const draw = signs(program.total, 5);
  const shake = (v: Float64Array): Float64Array => v.map((value, i) => value * (1 + NOISE.shake * draw[i]));
  return program.at({ values: shake(values), multipliers: shake(multipliers) });
}

/** The Hessian without what differences cannot resolve. Those across a kink grow as the step shrinks, and outweigh all else. */
function resolvedCurvature(program: Program, point: Point, other: Point, sides?: Int8Array): Float64Array {
  const { names, steps, hessian } = program;
  const sizes = point.values.map((value, j) => steps?.sizes[j] ?? Math.abs(value));
  const terms = sizesAt(program, point, { values: sizes, multipliers: point.multipliers }).multipliers;
  const level = largest(terms.subarray(0, program.size).map((term, j) => term * sizes[j]));
  return point.hessian.map((entry, k) => {
    const [i, j] = [hessian.rows[k], hessian.columns[k]];
    const doubt = Math.abs(other.hessian[k] - entry);
    if (i >= names.size) return entry;
    if (Math.abs(entry) * sizes[i] * sizes[j] <= NOISE.unresolved * level) return 0;
    if (!sides || (sides[i] && sides[j]) || doubt <= NOISE.kink * Math.abs(entry)) return entry;
    if (doubt * sizes[i] * sizes[j] <= NOISE.negligible * level) return entry;
    throw new Unsettled(`A function has a kink in ${names.variable(i)} at the solution, or is too noisy there.`);
  });
}

/** Refuses a system of formulas that seems regular, but whose answers rounding the point could change altogether. */
export function checkStability(system: KktSystem, point: Point): void {
  const { program, units } = system;
  if (program.isQuadratic || program.steps || system.freedom) return;
  const { size, total, names } = program;
  const targets = new Float64Array(total);
  const draw = signs(total, 6).map((sign, i) => (i < size ? sign / units[i] : sign * units[i]));
  const move = system.respond({ terms: draw, targets }, 1);
  const [here, there] = [program.at(point), shaken(program, point)].map((at) =>
    complete(program, at, { values: move.values.slice(), multipliers: move.multipliers.slice() }),
  );
  const terms = draw.map((_, i) => {
    if (!system.solvesFor(i)) return 0;
    return (i < size ? here.multipliers[i] - there.multipliers[i] : there.values[i] - here.values[i]) || 0;
  });
  const [own, change] = [move, system.respond({ terms, targets }, 1)].map(({ values, multipliers }) =>
    units.map((unit, i) => Math.abs(i < size ? values[i] / unit : multipliers[i] * unit)),
  );
  if (largest(change) <= NOISE.doubt * largest(own)) return;
  const worst = change.indexOf(largest(change));
  const place = worst >= 0 && worst < names.size ? names.variable(worst) : program.describe(worst < 0 ? total : worst);
  throw new Unsettled(`The solution is not unique at ${place}, as far as rounding can tell.`);
}
