// The derivative of a solution along one change of a parameter, and the tests of whether it has one.
import type { PrimalDual } from './contracts.js';
import { differing, estimate, whyUnmet, type Estimate } from './estimate.js';
import type { Linearisation, View } from './linearisation.js';
import { Unsettled } from './no-derivative.js';
import type { Parameter } from './parameter.js';
import { extendedBy, SlopesAt, type Slopes } from './slopes.js';
import { crossedBy, isFeasibleBothWays } from './weak.js';

/** Differentiates in one parameter, and gathers what has no derivative along any of the directions. */
export class Differentiator {
  /** By variable and row: 1 if its value, or for a row its multiplier, has no derivative. */
  readonly missing: Uint8Array;
  /** By variable: 1 if it may move. */
  readonly moves: Uint8Array;
  /** The first reason of each kind. */
  readonly reasons = new Map<string, string>();
  readonly main: SlopesAt;
  /** The variables and rows whose bounds depend on the parameter. */
  private readonly bounded: number[];
  private readonly slopes = new Map<View, SlopesAt>();

  constructor(
    private readonly linearisation: Linearisation,
    parameter: Parameter,
  ) {
    const { solution, main, held, otherMain, otherHeld, coarser } = linearisation;
    const { program, frame } = solution;
    const extended = extendedBy(program, parameter);
    for (const view of [main, held, otherMain, otherHeld, coarser]) {
      if (view) this.slopes.set(view, new SlopesAt(view.system, view.point, parameter, extended, frame.scale));
    }
    this.bounded = extended.bounds.map((bound) => bound >> 1);
    this.main = this.slopes.get(main) as SlopesAt;
    this.missing = new Uint8Array(program.total);
    this.moves = new Uint8Array(program.size);
  }

  /** The derivatives of the objective, the values and the multipliers. It throws if even the objective has none. */
  along(direction: Float64Array): PrimalDual & { objective: number } {
    const { main, held, otherMain, otherHeld, coarser, undetermined, parts, weak, solution } = this.linearisation;
    const { program } = solution;
    const { size, precision } = program;
    const own = this.#estimate(main, direction);
    if (held && weak) {
      const slopes = this.#slopes(held, direction);
      const { unmet } = estimate(held.system, held.point, slopes);
      if (unmet === undefined && otherHeld) this.#estimate(otherHeld, direction);
      if (unmet !== undefined && !isFeasibleBothWays(solution, weak, slopes))
        throw whyUnmet(held.system, unmet, undetermined);
      this.#leaveOut(crossedBy(program, weak, own, slopes));
    }

    // Whatever is not unique has no derivative, unless the parameter has no bearing on it at all.
    const doubtful = new Set(otherMain && differing(main.system, own, this.#estimate(otherMain, direction)));
    const touched = new Uint8Array(program.total);
    for (const i of this.bounded) touched[parts[i]] = 1;
    parts.forEach((part, i) => (touched[part] |= +(own.slopes.terms[i] !== 0)));
    undetermined.forEach((flag, i) => flag && (touched[parts[i]] || doubtful.has(i)) && this.#notUnique(i));
    for (const i of doubtful) this.#dependent(i);
    if (coarser && differing(main.system, own, this.#estimate(coarser, direction)).some((i) => !this.missing[i])) {
      throw new Unsettled('The differences of the plain functions are too noisy at the solution.');
    }

    const { response } = own;
    for (let i = 0; i < program.total; i++) {
      const key = i < size ? 'values' : 'multipliers';
      if (Math.abs(response[key][i]) <= precision.converged * own.levels[key][i]) response[key][i] = 0;
      if (i < size && (response.values[i] !== 0 || this.missing[i])) this.moves[i] = 1;
    }
    return { ...response, objective: program.sense * own.slopes.objective };
  }

  #slopes(view: View, direction: Float64Array): Slopes {
    return (this.slopes.get(view) as SlopesAt).along(direction);
  }

  #estimate(view: View, direction: Float64Array): Estimate {
    const found = estimate(view.system, view.point, this.#slopes(view, direction));
    if (found.unmet !== undefined) throw whyUnmet(view.system, found.unmet, this.linearisation.undetermined);
    return found;
  }

  /** Leaves out all that these weakly active constraints bear on. */
  #leaveOut(crossed: readonly number[]): void {
    const { components, solution, main, held } = this.linearisation;
    const { program } = solution;
    if (crossed.length === 0) return;
    const affected = new Set(crossed.map((i) => components[i]));
    components.forEach((c, i) => {
      if (affected.has(c) && (main.system.solvesFor(i) || held?.system.solvesFor(i))) this.missing[i] = 1;
    });
    const reason = `The solution is just on the edge of ${program.describe(crossed[0])}, which is weakly active`;
    this.#explain('weak', () => `${reason}: it holds to one side of the parameter and not to the other.`);
  }

  #notUnique(i: number): void {
    const { program } = this.linearisation.solution;
    const { names, size } = program;
    this.missing[i] = 1;
    if (i < names.size) this.#explain('values', () => `The solution for ${names.variable(i)} is not unique.`);
    else if (i >= size && i < size + names.rows) {
      const cause = 'since the active constraints are dependent';
      this.#explain('multipliers', () => `The multiplier of ${program.describe(i)} is not unique, ${cause}.`);
    }
  }

  #dependent(i: number): void {
    const { program } = this.linearisation.solution;
    const { names, size } = program;
    if (this.missing[i] || (i >= names.size && (i < size || i >= size + names.rows))) return;
    this.missing[i] = 1;
    const name = (): string => (i < size ? names.variable(i) : `the multiplier of ${program.describe(i)}`);
    this.#explain(
      'dependent',
      () => `The slope of ${name()} depends on which of many solutions or multipliers is taken.`,
    );
  }

  #explain(kind: string, reason: () => string): void {
    if (!this.reasons.has(kind)) this.reasons.set(kind, reason());
  }
}
