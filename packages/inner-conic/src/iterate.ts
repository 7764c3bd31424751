import { addScaled, dot, largest, type InnerContext } from '@alm/core';
import { equilibrate, type Equilibration } from './equilibrate.js';
import { computeMeasures, objectiveUnit, type Measures } from './measures.js';
import { newPoint, type Point, type Residuals } from './point.js';
import type { Program } from './program.js';
import { addQuadratic } from './quadratic.js';
import { settings } from './settings.js';
import { times } from './sparse.js';
import { System } from './system.js';

const tuning = settings.step;

/** The interior point of one run, and Mehrotra's step from it. */
export class Iterate {
  readonly point: Point;
  readonly step: Point;
  readonly equilibration: Equilibration;
  readonly system: System;
  readonly residuals: Residuals;
  readonly tolerance: number;
  /** The program's q and b, unless a diagnosis has put zeros in their place. */
  q: Float64Array;
  b: Float64Array;
  /** z₀, which stands for the subproblem's λ. */
  readonly centre: Float64Array;
  /** Set if the primal equations depend on z to a degree that matters. */
  regularised = false;
  /** As of the last `measure`: Px, ⟨s, z⟩ and the errors. */
  readonly curvature: Float64Array;
  gap = 0;
  measures!: Measures;
  /** The shorter of the last step's two lengths. */
  private length = 1;

  constructor(
    readonly program: Program,
    context: InnerContext,
  ) {
    const { n, m } = program;
    this.point = newPoint(n, m);
    this.step = newPoint(n, m);
    this.equilibration = equilibrate(program);
    this.system = new System(program, this.equilibration, () => context.interrupted());
    this.residuals = { primal: new Float64Array(m), dual: new Float64Array(n), delta: new Float64Array(m) };
    this.tolerance = context.tolerance;
    this.q = program.q;
    this.b = program.b;
    this.centre = new Float64Array(m);
    this.curvature = new Float64Array(n);
  }

  measure(): void {
    const { program, centre, curvature, q, b } = this;
    const { x, s, z } = this.point;
    const { primal, dual, delta } = this.residuals;
    times(program.a, x, primal);
    for (let i = 0; i < primal.length; i++) primal[i] += b[i] - s[i] + delta[i] * (z[i] - centre[i]);
    for (const { start, end } of program.matrices) {
      const negligible = Math.min(
        tuning.roundingResidual * largest(s, start, end),
        tuning.maxDroppedResidual * this.tolerance,
      );
      if (largest(primal, start, end) <= negligible) primal.fill(0, start, end);
    }
    addQuadratic(program.quadratic, 1, x, curvature.fill(0));
    times(program.transposed, z, dual);
    for (let j = 0; j < dual.length; j++) dual[j] = curvature[j] + q[j] - dual[j];
    this.gap = dot(s, z);
    this.measures = computeMeasures(this);
  }

  /** One predictor and one corrector. False if it fails or is interrupted, which leaves the point as it was. */
  takeStep(): boolean {
    const { system, point, step, residuals, gap, measures, tolerance } = this;
    if (!system.factor(point, residuals.delta)) return false;
    let error = 0;
    for (let j = 0; j < point.x.length; j++)
      error = Math.max(error, Math.abs(residuals.dual[j]) * this.equilibration.columns[j]);
    error = Math.max(tolerance * objectiveUnit(this.program), Math.min(error, gap / system.degree));

    system.solve(residuals, 0, undefined, tuning.predictorAccuracy * error, step);
    let [primal, dual] = this.lengths(1, tuning.predictorLengthTolerance);
    const predicted =
      gap + primal * dot(step.s, point.z) + dual * dot(point.s, step.z) + primal * dual * dot(step.s, step.z);
    const shorter = Math.min(primal, dual);
    // Short steps are a sign of poor centring, which a lower power mends.
    const sigma = Math.min(1, Math.max(0, predicted / gap) ** Math.max(1, tuning.centringExponent * shorter ** 2));
    const target = Math.max(
      sigma * gap,
      Math.min(tuning.finalGapFactor * gap, tuning.minGap * tolerance * measures.objectiveSize),
    );

    if (shorter < tuning.reliablePredictor)
      for (let i = 0; i < step.z.length; i++) step.z[i] *= shorter / tuning.reliablePredictor;
    system.solve(residuals, target / system.degree, step, tuning.correctorAccuracy * error, step);
    if (!Number.isFinite(dot(step.s, step.z) + dot(step.x, step.x))) return false;
    const share =
      tuning.minFractionToBoundary +
      (tuning.maxFractionToBoundary - tuning.minFractionToBoundary) * Math.min(shorter, this.length);
    [primal, dual] = this.lengths(1 / share, tuning.correctorLengthTolerance);
    addScaled(point.x, share * primal, step.x);
    addScaled(point.s, share * primal, step.s);
    addScaled(point.z, share * dual, step.z);
    this.length = share * Math.min(primal, dual);
    this.measure();
    return true;
  }

  /** How far s and z can go along the step. P and δ couple the two sides, and then they go equally far. */
  private lengths(limit: number, tolerance: number): [primal: number, dual: number] {
    const { point, step, system } = this;
    const maxStep = (v: Float64Array, dv: Float64Array, most: number): number =>
      system.groups.reduce((alpha, group) => group.maxStep(v, dv, alpha, tolerance), most);
    const primal = maxStep(point.s, step.s, limit);
    if (!this.regularised && !this.program.quadratic.values.length) return [primal, maxStep(point.z, step.z, limit)];
    const both = maxStep(point.z, step.z, primal);
    return [both, both];
  }
}
