import { same } from '@alm/core';
import type { PrimalDual } from './contracts.js';
import type { KktSystem, Response } from './kkt-system.js';
import { NoDerivative } from './no-derivative.js';
import { moved, termSizes } from './products.js';
import type { Point } from './program.js';
import { unmetOf } from './refine.js';
import { NOISE } from './settings.js';
import type { Slopes } from './slopes.js';
import { levelsOf } from './components.js';

/** How a solution follows a change of a parameter, according to one system. */
export interface Estimate {
  readonly slopes: Slopes;
  readonly response: Response;
  /** The sizes beside which its entries count as 0 or as equal. */
  readonly levels: PrimalDual;
  /** A variable or a row whose condition no move can keep, if there is one. */
  readonly unmet: number | undefined;
}

export function estimate(system: KktSystem, point: Point, slopes: Slopes): Estimate {
  const whole = follow(system, point, slopes);
  const { size, steps } = system.program;
  if (!system.freedom || steps || whole.unmet !== undefined) return whole;
  // A large change of the gradient could hide a small one of the constraints that cannot be met.
  const terms = slopes.terms.slice().fill(0, 0, size);
  return same(terms, slopes.terms)
    ? whole
    : { ...whole, unmet: follow(system, point, { ...slopes, terms }, size).unmet };
}

/** Only conditions numbered `from` or later count as unmet. */
function follow(system: KktSystem, point: Point, slopes: Slopes, from = 0): Estimate {
  const { program } = system;
  const response = system.respond(slopes);
  if (response.unmet.some(Number.isNaN)) throw new NoDerivative('A function has no finite derivative at the solution.');
  const sizes = termSizes(program, point, response, slopes.terms);
  slopes.targets.forEach((target, i) => (sizes.values[i] += Math.abs(target)));
  let levels = levelsOf(sizes, system.units, system.components);
  if (program.steps) {
    levels = moved(levels, levelsOf(sizes, system.units, new Int32Array(program.total)), NOISE.spread);
  }
  const { share, index } = unmetOf(system, { ...response, unmet: response.unmet.slice().fill(0, 0, from) }, levels);
  return { slopes, response, levels, unmet: share > program.precision.zero ? index : undefined };
}

/** The variables whose values, and the rows whose multipliers, differ between two estimates. */
export function differing({ program }: KktSystem, a: Estimate, b: Estimate): number[] {
  const found: number[] = [];
  for (let i = 0; i < program.total; i++) {
    const key = i < program.size ? 'values' : 'multipliers';
    const gap = Math.abs(a.response[key][i] - b.response[key][i]);
    if (!(gap <= program.precision.agreement * Math.max(a.levels[key][i], b.levels[key][i]))) found.push(i);
  }
  return found;
}

/** Why a condition cannot be kept. It names one of the user's own `undetermined` entries, where the index is an added one. */
export function whyUnmet({ program, components }: KktSystem, index: number, undetermined: Uint8Array): NoDerivative {
  const { names, size } = program;
  const [from, to] = index < size ? [0, names.size] : [size, size + names.rows];
  const isNear = (flag: number, i: number): boolean =>
    flag === 1 && i >= from && i < to && components[i] === components[index];
  const own = index < to ? index : undetermined.findIndex(isNear);
  if (index < size) {
    const subject = own < 0 ? `The side of ${program.describe(index)}` : `The solution for ${names.variable(own)}`;
    return new NoDerivative(`${subject} is not unique, and would jump if the parameter changed.`);
  }
  return new NoDerivative(
    `The active constraints are dependent, and the parameter sets ${program.describe(own < 0 ? index : own)} against the ` +
      'others. So the slopes to its two sides differ, or one side is infeasible.',
  );
}
