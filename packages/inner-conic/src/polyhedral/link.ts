import { zeros, type Box, type InnerContext, type Lagrangian } from '@alm/core';
import type { Iterate, Units } from './iterate.js';
import type { Program } from './program.js';
import { equilibrate } from './scaling.js';
import { settings } from './settings.js';

/** Equilibrates a program, and carries points and multipliers between it and the problem that it was read from. */
export class Link {
  readonly units: Units;
  /** An entry of the problem's (x, G) is this multiple of the program's, but for a constant. */
  private readonly scales: Float64Array;
  private readonly box: Box;

  constructor(
    private readonly lagrangian: Lagrangian,
    private readonly program: Program,
    private readonly context: InnerContext,
  ) {
    const { problem } = lagrangian;
    const { n } = program;
    const scales = (this.scales = equilibrate(program));
    this.box = problem.set.box as Box;
    const objective = Math.abs(problem.objectiveScale);
    const values = zeros(scales.length);
    const slopes = zeros(n);
    for (let i = 0; i < values.length; i++) values[i] = 1 / scales[i];
    for (let j = 0; j < n; j++) slopes[j] = scales[j] * Math.min(1, objective * (context.units?.[j] ?? 1));
    this.units = { values, slopes, objective: Math.min(1, objective) };
  }

  /** Takes x and the rows' Lagrange multipliers. */
  takeGuess({ xy, z }: Iterate, x: Float64Array, multipliers: Float64Array): void {
    const { scales } = this;
    const { n, b, at, sign, boxSides, source } = this.program;
    const { lower, upper } = this.box;
    for (let j = 0; j < n; j++) xy[j] = lower[j] < upper[j] ? x[j] / scales[j] : 0;
    for (let i = 0; i < b.length; i++) xy[n + i] = multipliers[source[i]] * scales[n + i];
    for (let k = boxSides; k < at.length; k++)
      z[k] = -sign[k] * multipliers[source[b.length + k - boxSides]] * scales[at[k]];
  }

  /** Takes λ and c. On a row with the weight w, μ = w·(λ + c·G). */
  setSubproblem(iterate: Iterate, lambda: Float64Array, c: number): void {
    const { scales } = this;
    const { n, b, at, sign, boxSides, source } = this.program;
    const weights = zeros(lambda.length).fill(1);
    for (const { cone, start } of this.lagrangian.terms) if (cone.weights) weights.set(cone.weights, start);
    for (let i = 0; i < b.length; i++) {
      const row = source[i];
      iterate.equalityCentre[i] = weights[row] * lambda[row] * scales[n + i];
      iterate.equalityDelta[i] = 1 / (c * weights[row] * scales[n + i] * scales[n + i]);
    }
    for (let k = boxSides; k < at.length; k++) {
      const row = source[b.length + k - boxSides];
      const scale = scales[at[k]];
      iterate.sideCentre[k] = -sign[k] * weights[row] * lambda[row] * scale;
      iterate.sideDelta[k] = 1 / (c * weights[row] * scale * scale);
    }
  }

  /** Writes x, brought into the box, and the rows' Lagrange multipliers. */
  publish({ xy, z }: Iterate, x: Float64Array, multipliers: Float64Array): void {
    const { scales } = this;
    const { n, b, at, sign, boxSides, source } = this.program;
    const { lower, upper } = this.box;
    for (let j = 0; j < n; j++) {
      const value = xy[j] * scales[j];
      x[j] = value < lower[j] ? lower[j] : value > upper[j] ? upper[j] : value;
    }
    for (let i = 0; i < b.length; i++) multipliers[source[i]] = xy[n + i] / scales[n + i];
    for (let k = boxSides; k < at.length; k++)
      multipliers[source[b.length + k - boxSides]] = (-sign[k] * z[k]) / scales[at[k]];
  }

  /** The iterate's x as a direction. */
  direction({ xy }: Iterate): Float64Array {
    return xy.slice(0, this.program.n).map((value, j) => value * this.scales[j]);
  }

  /**
   * The most by which a side's slack and multiplier are both from 0, in the user's units. Core asks for that beside a
   * small gap, and one more step costs less than its assessment.
   */
  complementarity({ s, z, v }: Iterate): number {
    const { scales } = this;
    const { units, rowScales } = this.context;
    const { b, at, boxSides, source } = this.program;
    const objective = Math.abs(this.lagrangian.problem.objectiveScale);
    let most = 0;
    for (let k = 0; k < at.length; k++) {
      const i = at[k];
      const unit =
        scales[i] * (k < boxSides ? (units?.[i] ?? 1) : 1 / (rowScales?.[source[b.length + k - boxSides]] ?? 1));
      const force = z[k] / (objective * unit);
      const room = s[k] * unit;
      most = Math.max(
        most,
        Math.min(force, room / Math.max(1, Math.abs(v[i] * unit)), settings.errors.product * force * room),
      );
    }
    return most;
  }
}
