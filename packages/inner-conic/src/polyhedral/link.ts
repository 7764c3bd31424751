import { zeros, type Box, type InnerContext, type Lagrangian } from '@alm/core';
import type { Iterate } from './iterate.js';
import type { Program } from './program.js';
import type { Units } from './residuals.js';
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
    const values = reciprocals(scales);
    const slopes = slopeUnits(scales, objective, context.units ?? zeros(n).fill(1));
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
    const { scales, program } = this;
    const weights = zeros(lambda.length).fill(1);
    for (const { cone, start } of this.lagrangian.terms) if (cone.weights) weights.set(cone.weights, start);
    centreEqualities(iterate, program, scales, weights, lambda, c);
    centreSides(iterate, program, scales, weights, lambda, c);
  }

  /** Writes x, brought into the box, and the rows' Lagrange multipliers. */
  publish({ xy, z }: Iterate, x: Float64Array, multipliers: Float64Array): void {
    const { scales, program } = this;
    writePoint(xy, scales, this.box, x);
    writeEqualityMultipliers(program, xy, scales, multipliers);
    writeSideMultipliers(program, z, scales, multipliers);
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

function reciprocals(v: Float64Array): Float64Array {
  const out = zeros(v.length);
  for (let i = 0; i < v.length; i++) out[i] = 1 / v[i];
  return out;
}

/** A slope counts as 1 if it is 1 in core's units or in the user's, whichever is less. */
function slopeUnits(scales: Float64Array, objective: number, units: Float64Array): Float64Array {
  const out = zeros(units.length);
  for (let j = 0; j < out.length; j++) out[j] = scales[j] * Math.min(1, objective * units[j]);
  return out;
}

function centreEqualities(
  { equalityCentre, equalityDelta }: Iterate,
  { n, source }: Program,
  scales: Float64Array,
  weights: Float64Array,
  lambda: Float64Array,
  c: number,
): void {
  for (let i = 0; i < equalityDelta.length; i++) {
    const factor = weights[source[i]] * scales[n + i];
    equalityCentre[i] = factor * lambda[source[i]];
    equalityDelta[i] = 1 / (c * factor * scales[n + i]);
  }
}

function centreSides(
  { sideCentre, sideDelta }: Iterate,
  { b, at, sign, boxSides, source }: Program,
  scales: Float64Array,
  weights: Float64Array,
  lambda: Float64Array,
  c: number,
): void {
  for (let k = boxSides, next = b.length; k < at.length; k++, next++) {
    const factor = weights[source[next]] * scales[at[k]];
    sideCentre[k] = -sign[k] * factor * lambda[source[next]];
    sideDelta[k] = 1 / (c * factor * scales[at[k]]);
  }
}

function writePoint(xy: Float64Array, scales: Float64Array, { lower, upper }: Box, x: Float64Array): void {
  for (let j = 0; j < x.length; j++) {
    const value = xy[j] * scales[j];
    const low = lower[j];
    const high = upper[j];
    x[j] = value < low ? low : value > high ? high : value;
  }
}

function writeEqualityMultipliers(
  { n, b, source }: Program,
  xy: Float64Array,
  scales: Float64Array,
  out: Float64Array,
): void {
  for (let i = 0; i < b.length; i++) out[source[i]] = xy[n + i] / scales[n + i];
}

function writeSideMultipliers(
  { b, at, sign, boxSides, source }: Program,
  z: Float64Array,
  scales: Float64Array,
  out: Float64Array,
): void {
  for (let k = boxSides, next = b.length; k < at.length; k++) out[source[next++]] = (-sign[k] * z[k]) / scales[at[k]];
}
