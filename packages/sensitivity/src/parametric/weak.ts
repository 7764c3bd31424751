// A constraint is weakly active if both its gap and its multiplier vanish. To one side of a parameter it may then hold, and
// to the other not, so both active sets are looked at.
import { largest } from '@alm/core';
import { gapOf, mayRelease, nearerSide } from './active-set.js';
import { isIdle, jumpAlong, partOf, sidesOf, stateOf, type ConeState } from './cones.js';
import { estimate, type Estimate } from './estimate.js';
import type { ActiveSet } from './kkt-matrix.js';
import { KktSystem } from './kkt-system.js';
import type { Solution } from './prepare.js';
import type { Program } from './program.js';
import { REFINEMENT } from './settings.js';
import type { Slopes } from './slopes.js';

export interface Weak {
  /** The variables and rows whose bounds are weakly active. */
  readonly bounds: number[];
  readonly cones: { readonly held: ConeState; readonly released: ConeState }[];
  /** The active set with all of them, and that with none. */
  readonly held: ActiveSet;
  readonly released: ActiveSet;
}

export function findWeak({ program, point, system, margins, frame }: Solution): Weak | undefined {
  const { sides } = system.active;
  const [held, released] = [sides.slice(), sides.slice()];
  const bounds: number[] = [];
  point.values.forEach((value, i) => {
    if (sides[i] !== 0) return;
    const side = nearerSide(program, i, value);
    if (gapOf(program, i, side, value) > margins.values[i]) return;
    held[i] = side;
    bounds.push(i);
  });
  point.multipliers.forEach((mu, i) => {
    if (sides[i] === 0 || !(sides[i] * mu <= margins.multipliers[i]) || !mayRelease(program, held, i)) return;
    released[i] = 0;
    bounds.push(i);
  });

  const states = program.cones.map((rows, k) => {
    const state = stateOf(rows, frame.ratios[k], point);
    const margin = largest(partOf(margins.values, rows)) + state.c * largest(partOf(margins.multipliers, rows));
    return sidesOf(state, margin) ?? { held: state, released: state };
  });
  const cones = states.filter((each) => each.held !== each.released);
  if (bounds.length + cones.length === 0) return undefined;
  const active = (key: 'held' | 'released'): ConeState[] => states.map((each) => each[key]).filter((s) => !isIdle(s));
  return {
    bounds,
    cones,
    held: { sides: held, cones: active('held') },
    released: { sides: released, cones: active('released') },
  };
}

/** How fast a move closes the gap at a bound that the `held` slopes have, as a share of its level. */
function closing({ held }: Weak, { response, levels }: Estimate, { targets }: Slopes, i: number): number {
  const rate = held.sides[i] * (response.values[i] - targets[i]);
  return rate && rate / (levels.values[i] + Math.abs(targets[i]));
}

/** The weakly active constraints that the solution leaves or oversteps when they are let go. The others do no harm. */
export function crossedBy({ precision }: Program, weak: Weak, released: Estimate, slopes: Slopes): number[] {
  const { response, levels } = released;
  const crossed = weak.bounds.filter((i) => Math.abs(closing(weak, released, slopes, i)) > precision.stays);
  for (const { held, released } of weak.cones) {
    const dz = partOf(response.values, held).map((dy, k) => dy + held.c * response.multipliers[held.start + k]);
    const level = largest(partOf(levels.values, held)) + held.c * largest(partOf(levels.multipliers, held));
    if (!(jumpAlong(held, released, dz) <= precision.agreement * level)) crossed.push(held.start);
  }
  return crossed;
}

/**
 * Whether the linearised constraints can be kept to both sides of the parameter, although not with all weak ones holding.
 * By Farkas's lemma all multipliers then give the objective one slope. Those that are overstepped are held, one at a time.
 */
export function isFeasibleBothWays({ program, point, frame }: Solution, weak: Weak, slopes: Slopes): boolean {
  const { stays } = program.precision;
  function isFeasible(sign: number): boolean {
    const sides = weak.released.sides.slice();
    for (let round = 0; round < REFINEMENT.weakChanges; round++) {
      const system = new KktSystem(program, point, { sides, cones: weak.released.cones }, frame.scale.units);
      let found: Estimate;
      try {
        found = estimate(system, point, { ...slopes, targets: slopes.targets.map((t, i) => (sides[i] ? t : 0)) });
      } finally {
        system.dispose();
      }
      if (found.unmet !== undefined) return false;
      const rate = (i: number): number => sign * closing(weak, found, slopes, i);
      // The two sides of a kink cannot both open.
      const fault = (i: number): number => {
        const partner = program.kinks.get(i)?.partner;
        const bothOpen = partner !== undefined && sides[partner] === 0 && rate(partner) <= rate(i);
        return sides[i] ? 0 : bothOpen ? Math.abs(rate(i)) : rate(i);
      };
      const worst = weak.bounds.reduce((most, i) => (fault(i) > fault(most) ? i : most));
      if (fault(worst) <= stays) return true;
      sides[worst] = weak.held.sides[worst];
    }
    return false;
  }
  return weak.cones.length === 0 && isFeasible(1) && isFeasible(-1);
}
