import { zeros } from '@alm/core';
import type { InteriorMethod } from './method.js';
import { settings } from './settings.js';

const { activeSet: ACTIVE } = settings;

/**
 * Guesses which sides hold at the solution, and solves the conditions with those as equalities and without the others.
 * A right guess gives a point that is exactly complementary, several interior steps early.
 */
export class ActiveSet {
  /** How many sides the last solution has shown to be guessed wrongly. */
  changes = 0;
  /** For each side: positive if it is taken to hold, and in size how firmly, as z/s would say it. */
  private readonly stiffness: Float64Array;
  private readonly weights: Float64Array;
  private readonly rhs: Float64Array;
  private readonly change: Float64Array;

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
    const { s, z, ratio } = method.iterate;
    const { s: ds, z: dz } = method.direction;
    const { primalLength, dualLength } = method;
    const { emphasis } = ACTIVE;
    for (let k = 0; k < s.length; k++) {
      const holds = ds[k] * (z[k] - dualLength * dz[k]) < dz[k] * (s[k] - primalLength * ds[k]);
      stiffness[k] = holds ? Math.max(z[k] / s[k], ratio) * emphasis : -Math.min(z[k] / s[k], ratio) / emphasis;
    }
  }

  /** A side holds if its multiplier is larger than its slack. */
  guessFromPoint(): void {
    const { s, z, ratio } = this.method.iterate;
    for (let k = 0; k < s.length; k++) this.stiffness[k] = z[k] > ratio * s[k] ? ACTIVE.firm : -1 / ACTIVE.firm;
  }

  /** Moves the iterate to the guess's solution, which is no interior point, and mends the guess. */
  solve(): void {
    const { method } = this;
    const { iterate } = method;
    this.impose();
    iterate.measure();
    this.writeDiagonal();
    method.factor();
    this.step(ACTIVE.accuracy * iterate.tolerance);
    // A second step removes the last rounding errors, so that a vertex of simple numbers comes out as those.
    if (iterate.primal <= ACTIVE.promising) this.step(Infinity);
    this.release();
    iterate.measure();
  }

  /** Puts x on the bounds that hold, and drops the multipliers of the other sides. */
  private impose(): void {
    const { stiffness } = this;
    const { xy, s, z, program } = this.method.iterate;
    const { at, bound, boxSides } = program;
    s.fill(0);
    for (let k = 0; k < at.length; k++) {
      if (stiffness[k] < 0) z[k] = 0;
      else if (k < boxSides) xy[at[k]] = bound[k];
    }
  }

  private writeDiagonal(): void {
    const { stiffness, method } = this;
    const { xy, sideDelta, equalityDelta, program } = method.iterate;
    const { n, b, at, diagonal } = program;
    const { values } = method.system;
    const first = n + b.length;
    values.set(diagonal);
    values.fill(0, first, xy.length);
    for (let i = n; i < first; i++) values[i] = -equalityDelta[i - n];
    for (let k = 0; k < at.length; k++) values[at[k]] += 1 / (sideDelta[k] + 1 / Math.abs(stiffness[k]));
    for (let i = first; i < xy.length; i++) values[i] = -1 / values[i];
  }

  /** Newton's step, refined until its error is `allowed`. */
  private step(allowed: number): void {
    const { rhs, change, weights } = this;
    const { iterate, system, refinement } = this.method;
    this.writeRightSide();
    system.solve(rhs, change);
    if (allowed < Infinity) refinement.improve(rhs, change, weights, allowed);
    this.move();
    iterate.measure();
  }

  /** The equations of a variable on its bound, and those of an idle row, get no weight. */
  private writeRightSide(): void {
    const { stiffness, rhs, weights } = this;
    const { residual, sideResidual, weights: own, program } = this.method.iterate;
    const { n, b, at, sign, boxSides } = program;
    weights.set(own);
    weights.fill(0, n + b.length);
    for (let i = 0; i < rhs.length; i++) rhs[i] = -residual[i];
    for (let k = 0; k < at.length; k++) {
      if (stiffness[k] < 0) continue;
      const i = at[k];
      weights[i] = k < boxSides ? 0 : own[i];
      if (k >= boxSides) rhs[i] = -sign[k] * sideResidual[k];
    }
  }

  private move(): void {
    const { stiffness, change } = this;
    const { xy, z, program } = this.method.iterate;
    const { n, b, at, sign, bound, boxSides } = program;
    for (let i = 0; i < n + b.length; i++) xy[i] = shortened(xy[i] + change[i]);
    for (let k = 0; k < at.length; k++) {
      if (stiffness[k] < 0) continue;
      const i = at[k];
      z[k] -= sign[k] * change[i] * (k < boxSides ? stiffness[k] : 1);
      if (k < boxSides) xy[i] = bound[k];
    }
  }

  /** Gives the bounds their multipliers and the idle sides their slacks, and turns the guess where one is negative. */
  private release(): void {
    const { stiffness } = this;
    const { s, z, residual, sideResidual, program } = this.method.iterate;
    const { at, sign, boxSides } = program;
    let changes = 0;
    for (let k = 0; k < at.length; k++) {
      const holds = stiffness[k] > 0;
      const value = !holds ? sideResidual[k] : k < boxSides ? z[k] + sign[k] * residual[at[k]] : z[k];
      (holds ? z : s)[k] = Math.max(0, value);
      if (value >= 0) continue;
      stiffness[k] = holds ? -1 / ACTIVE.firm : ACTIVE.firm;
      changes++;
    }
    this.changes = changes;
  }
}

/** A number of few binary digits, such as a whole one, in place of a value that is within rounding of it. */
function shortened(value: number): number {
  const short = Math.fround(value);
  return Math.abs(value - short) <= ACTIVE.lastDigits * Math.abs(value) ? short : value;
}
