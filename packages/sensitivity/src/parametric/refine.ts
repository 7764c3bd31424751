// A solve leaves both a small gap and a small multiplier at each bound. Newton's steps on the optimality conditions bring
// one of them to 0, to rounding, and so tell a constraint that is active from one that is not and from one that is barely so.
import { same } from '@alm/core';
import { boundOf, correctSides, followRay } from './active-set.js';
import { forEachEntry, levelsOf } from './components.js';
import { isIdle, partOf, projected, signs, stateOf, type ConeState } from './cones.js';
import type { Change, PrimalDual } from './contracts.js';
import { KktSystem, type Response } from './kkt-system.js';
import { Unsettled } from './no-derivative.js';
import { withoutNoise } from './noise.js';
import { keepOffPoles, type Poles } from './poles.js';
import { moved, sizesAt } from './products.js';
import type { Point, Program } from './program.js';
import { REFINEMENT } from './settings.js';
import type { Scale } from './units.js';

/** A point that meets the optimality conditions, with its factored system. */
export interface Refined {
  readonly point: Point;
  readonly system: KktSystem;
  /** How far rounding may have put each value and multiplier from its true one. */
  readonly margins: PrimalDual;
}

/** What the refinements of one solution share. */
export interface Frame {
  readonly scale: Scale;
  /** The c of each cone. */
  readonly ratios: readonly number[];
  /** The largest size that each value and multiplier has had. One that tends to 0 has no other. */
  readonly magnitudes: PrimalDual;
  readonly poles: Poles;
}

/** With `fixed`, the sides stay as they are, even if a bound is overstepped. */
export function refine(program: Program, start: PrimalDual, guess: Int8Array, frame: Frame, fixed = false): Refined {
  const { converged, stagnant, margin } = program.precision;
  const sides = guess.slice();
  let system: KktSystem | undefined;
  let [next, steps, changes, before, lastResidual, worst] = [start, 0, 0, Infinity, Infinity, 0];
  try {
    while (steps++ < REFINEMENT.steps && changes < REFINEMENT.changes) {
      const { point, cones } = settle(program, next, sides, frame, fixed);
      if (!system || !serves(system, point, sides, cones)) {
        system?.dispose();
        system = undefined;
        system = new KktSystem(program, point, { sides: sides.slice(), cones }, frame.scale.units);
      }
      const residuals = residualsOf(program, point, sides, cones);
      const step = system.respond(residuals);
      const terms = sizesAt(program, point, grow(frame.magnitudes, point));
      const sizes = sampledSizes(system, terms);
      const length = lengthOf(system, step, sizes);
      worst = length.index;
      if (!(length.share < Infinity)) break;
      const done =
        length.share <= converged || (length.share <= stagnant && length.share > REFINEMENT.shrinking * before);
      const share = Math.max(margin, done ? REFINEMENT.noise * length.share : 0);
      const margins = {
        values: sizes.values.map((s) => share * s),
        multipliers: sizes.multipliers.map((s) => share * s),
      };
      const unmet = system.freedom && unmetOf(system, step, levelsOf(terms, system.units, system.components));
      next = moved(point, step);
      keepOffPoles(frame.poles, point, next);
      before = length.share;

      if (unmet && unmet.share > share) {
        // Too few bounds hold, or too many. But a long step may yet remove what is only an effect of curvature.
        if (!done && length.share > unmet.share && (fixed || steps <= REFINEMENT.stepsBeforeRay)) continue;
        worst = unmet.index;
        if (fixed || !followRay(program, sides, next, step.ray(), system.units, worst >= program.size)) break;
      } else if (fixed || !correctSides(program, sides, next, margins, changes < REFINEMENT.blockChanges)) {
        // Near a set of solutions the matrix is singular only to within the residual, so that has to go too.
        const residual = residualOf(program, residuals, terms);
        if (done && (residual <= REFINEMENT.residual || residual > REFINEMENT.shrinking * lastResidual))
          return { point, system, margins };
        lastResidual = residual;
        continue;
      }
      [steps, before, lastResidual] = [0, Infinity, Infinity];
      changes++;
    }
    const { names } = program;
    const place = worst < names.size ? names.variable(worst) : program.describe(worst);
    throw new Unsettled(
      `Newton's method does not settle at ${place}, so the solution is degenerate or not smooth there.`,
    );
  } catch (error) {
    system?.dispose();
    throw error;
  }
}

/** The point with the variables on the bounds that hold, and without the multipliers of rows that do not. */
function settle(
  program: Program,
  from: PrimalDual,
  sides: Int8Array,
  { ratios }: Frame,
  fixed: boolean,
): { point: Point; cones: ConeState[] } {
  const { size, lower, upper } = program;
  const values = from.values.map((value, j) => {
    if (j >= size) return value;
    return sides[j] !== 0
      ? boundOf(program, j, sides[j])
      : fixed
        ? value
        : Math.min(Math.max(value, lower[j]), upper[j]);
  });
  const multipliers = from.multipliers.map((mu, i) => (sides[i] === 0 ? 0 : mu));
  const pressed = program.cones.map((rows, k) => !isIdle(stateOf(rows, ratios[k], from)));
  program.cones.forEach((rows, k) => pressed[k] && multipliers.set(partOf(from.multipliers, rows), rows.start));
  const point = withoutNoise(program, program.at({ values, multipliers }), sides);
  const states = program.cones.map((rows, k) => stateOf(rows, ratios[k], point));
  return { point, cones: states.filter((state, k) => pressed[k] || !isIdle(state)) };
}

/** A linear or quadratic program has one matrix for all steps on an active set. */
function serves(
  { point: { jacobian, hessian }, active }: KktSystem,
  point: Point,
  sides: Int8Array,
  cones: ConeState[],
): boolean {
  if (cones.length + active.cones.length > 0) return false;
  return same(active.sides, sides) && same(jacobian, point.jacobian) && same(hessian, point.hessian);
}

function residualsOf(program: Program, { values, multipliers }: Point, sides: Int8Array, cones: ConeState[]): Change {
  const terms = multipliers.map((mu, j) => (j < program.size && sides[j] === 0 ? -mu : 0));
  const targets = values.map((value, i) => (sides[i] === 0 ? 0 : boundOf(program, i, sides[i]) - value));
  for (const state of cones) {
    projected(state).forEach((value, k) => (targets[state.start + k] = value - values[state.start + k]));
  }
  return { terms, targets };
}

/** The largest residual, as a share of the terms that make it up. */
function residualOf({ size }: Program, { terms, targets }: Change, sizes: PrimalDual): number {
  const shareOf = (i: number): number => (i < size ? terms[i] / sizes.multipliers[i] : targets[i] / sizes.values[i]);
  return terms.reduce((most, _, i) => Math.max(most, Math.min(Math.abs(shareOf(i)) || 0, 1)), 0);
}

function grow(magnitudes: PrimalDual, point: Point): PrimalDual {
  for (const key of ['values', 'multipliers'] as const) {
    point[key].forEach((value, i) => (magnitudes[key][i] = Math.max(magnitudes[key][i], Math.abs(value))));
  }
  return magnitudes;
}

/** How much each value and multiplier changes if all terms of the conditions change at random by their own size. */
function sampledSizes(system: KktSystem, terms: PrimalDual): PrimalDual {
  const { size, total } = system.program;
  const sizes = { values: terms.values.slice(), multipliers: terms.multipliers.slice() };
  for (let sample = 0; sample < REFINEMENT.samples; sample++) {
    const draw = signs(total, sample + 1).map((sign, i) => sign * (i < size ? terms.multipliers : terms.values)[i]);
    const response = system.respond({ terms: draw, targets: new Float64Array(total) }, 1);
    for (const key of ['values', 'multipliers'] as const) {
      for (let i = 0; i < total; i++)
        if (Number.isFinite(response[key][i])) sizes[key][i] += Math.abs(response[key][i]);
    }
  }
  // The samples miss a multiplier that only bounds balance. It cannot be told from 0 while no variable feels it.
  const felt = new Float64Array(total).fill(Infinity);
  forEachEntry(system.program, system.point, (i, j, entry) => {
    if (i >= size) felt[i] = Math.min(felt[i], terms.multipliers[j] / Math.abs(entry));
  });
  felt.forEach((least, i) => least < Infinity && (sizes.multipliers[i] += least));
  const levels = levelsOf(terms, system.units, system.components);
  return moved(sizes, levels, REFINEMENT.leastSize);
}

interface Largest {
  share: number;
  index: number;
}

/** The largest entry of a step, as a share of its size. */
function lengthOf(system: KktSystem, step: Response, sizes: PrimalDual): Largest {
  const found = { share: 0, index: 0 };
  for (let i = 0; i < step.values.length; i++) {
    const key = i < system.program.size ? 'values' : 'multipliers';
    const share = step[key][i] === 0 ? 0 : Math.abs(step[key][i]) / (sizes[key][i] + Math.abs(step[key][i]));
    if (Number.isNaN(share)) return { share: Infinity, index: i };
    if (share > found.share) Object.assign(found, { share, index: i });
  }
  return found;
}

/** The largest residual that a response leaves, as a share of its level. */
export function unmetOf({ program }: KktSystem, { unmet }: Response, levels: PrimalDual): Largest {
  const found = { share: 0, index: 0 };
  unmet.forEach((rest, i) => {
    const share = Math.abs(rest) / (i < program.size ? levels.multipliers : levels.values)[i];
    if (share > found.share) Object.assign(found, { share, index: i });
  });
  return found;
}
