import { addScaled, zeros } from '@alm/core';
import type { InteriorMethod } from './method.js';
import { settings } from './settings.js';

const { activeSet: ACTIVE } = settings;

/**
 * Guesses which sides hold at the solution, and solves the conditions with those as equalities and without the others.
 * A right guess gives a point that is exactly complementary, several interior steps early.
 */
export class ActiveSet {
  /** For each side: positive if it is taken to hold, and in size how firmly, as z/s would say it. */
  private readonly stiffness: Float64Array;
  private readonly weights: Float64Array;
  private readonly rhs: Float64Array;
  private readonly change: Float64Array;
  /** How many sides the last solution has shown to be guessed wrongly. */
  changes = 0;

  constructor(private readonly method: InteriorMethod) {
    const { xy, s } = method.iterate;
    this.stiffness = zeros(s.length);
    this.weights = zeros(xy.length);
    this.rhs = zeros(xy.length);
    this.change = zeros(xy.length);
  }

  /** A side holds if the last step has taken a larger share of its slack than of its multiplier (Tapia). */
  guessFromStep(): void {
    const { stiffness, method } = this;
    const { s, z } = method.iterate;
    const { s: ds, z: dz } = method.direction;
    const { primalLength, dualLength } = method;
    for (let k = 0; k < s.length; k++) {
      const holds = ds[k] * (z[k] - dualLength * dz[k]) < dz[k] * (s[k] - primalLength * ds[k]);
      stiffness[k] = (z[k] / s[k]) * (holds ? ACTIVE.emphasis : -1 / ACTIVE.emphasis);
    }
  }

  /** A side holds if its multiplier is larger than its slack. */
  guessFromPoint(): void {
    const { s, z } = this.method.iterate;
    const ratio = this.method.ratio;
    for (let k = 0; k < s.length; k++) this.stiffness[k] = z[k] > ratio * s[k] ? ACTIVE.firm : -1 / ACTIVE.firm;
  }

  /** Moves the iterate to the guess's solution, which is no interior point, and mends the guess. */
  solve(): void {
    const { method, rhs, change, weights } = this;
    const { iterate, system } = method;
    this.impose();
    iterate.measure();
    this.writeEquations();
    method.factor();
    system.solve(rhs, change);
    const allowed = ACTIVE.accuracy * iterate.tolerance;
    if (system.check(rhs, change, weights) > allowed) system.refine(change, weights, allowed);
    this.changes = 0;
    this.move();
    iterate.measure();
    this.release();
    iterate.measure();
  }

  /** Puts x on the bounds that hold, and drops the multipliers of the other sides. */
  private impose(): void {
    const { stiffness } = this;
    const { xy, s, z, program } = this.method.iterate;
    const { at, bound, boxSides } = program;
    for (let k = 0; k < at.length; k++) {
      s[k] = 0;
      if (k < boxSides && stiffness[k] > 0) xy[at[k]] = bound[k];
      if (stiffness[k] < 0) z[k] = 0;
    }
  }

  private writeEquations(): void {
    const { stiffness, rhs, weights, method } = this;
    const { residual, sideResidual, sideDelta, equalityDelta, program } = method.iterate;
    const { n, b, at, sign, boxSides, diagonal } = program;
    const { values } = method.system;
    const first = n + b.length;
    weights.set(method.iterate.weights);
    weights.fill(0, first);
    values.set(diagonal);
    values.fill(0, first, rhs.length);
    for (let i = 0; i < first; i++) rhs[i] = -residual[i];
    rhs.fill(0, first);
    for (let i = n; i < first; i++) values[i] = -equalityDelta[i - n];
    for (let k = 0; k < at.length; k++) {
      const i = at[k];
      const firmness = Math.abs(stiffness[k]);
      values[i] += firmness / (1 + sideDelta[k] * firmness);
      if (stiffness[k] < 0) continue;
      if (k < boxSides) weights[i] = 0;
      else {
        weights[i] = method.iterate.weights[i];
        rhs[i] = -sign[k] * sideResidual[k];
      }
    }
    for (let i = first; i < rhs.length; i++) values[i] = -1 / values[i];
  }

  private move(): void {
    const { stiffness, change } = this;
    const { xy, z, program } = this.method.iterate;
    const { n, b, at, sign, bound, boxSides } = program;
    addScaled(xy, 1, change, n + b.length);
    for (let k = 0; k < at.length; k++) {
      if (stiffness[k] < 0) continue;
      if (k < boxSides) xy[at[k]] = bound[k];
      else z[k] -= sign[k] * change[at[k]];
    }
  }

  /** Gives the bounds their multipliers and the idle sides their slacks, and turns the guess where one is negative. */
  private release(): void {
    const { stiffness } = this;
    const { s, z, residual, sideResidual, program } = this.method.iterate;
    const { at, sign, boxSides } = program;
    for (let k = 0; k < at.length; k++) {
      const holds = stiffness[k] > 0;
      const value = !holds ? sideResidual[k] : k < boxSides ? z[k] + sign[k] * residual[at[k]] : z[k];
      if (holds) z[k] = Math.max(0, value);
      else s[k] = Math.max(0, value);
      if (value >= 0) continue;
      stiffness[k] = holds ? -1 / ACTIVE.firm : ACTIVE.firm;
      this.changes++;
    }
  }
}
