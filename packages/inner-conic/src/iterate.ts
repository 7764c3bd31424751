import { addScaled, dot, largest, zeros, type InnerContext } from '@alm/core';
import type { Side } from './cone-group.js';
import { Embedding } from './embedding.js';
import { equilibrate, type Equilibration } from './equilibrate.js';
import { computeMeasures, type Measures } from './measures.js';
import { newPoint, type Point, type Residuals } from './point.js';
import { blocksOf, type Block, type Program } from './program.js';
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
  readonly matrices: readonly Block[];
  /** Set if the steps are those of the homogeneous embedding. */
  embedding: Embedding | undefined = undefined;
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
    this.residuals = { primal: zeros(m), dual: zeros(n), delta: zeros(m) };
    this.tolerance = context.tolerance;
    this.matrices = blocksOf(program, 'semidefinite');
    if (program.blocks.some(({ kind }) => kind === 'nonsymmetric'))
      this.embedding = new Embedding(this.point, this.residuals);
    this.q = program.q;
    this.b = program.b;
    this.centre = zeros(m);
    this.curvature = zeros(n);
  }

  measure(): void {
    const { program, centre, curvature, q, b } = this;
    const { x, s, z } = this.point;
    const { primal, dual, delta } = this.residuals;
    times(program.a, x, primal);
    for (let i = 0; i < primal.length; i++) primal[i] += b[i] - s[i] + delta[i] * (z[i] - centre[i]);
    for (const { start, end } of this.matrices) {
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
    error = Math.max(tolerance * this.program.objectiveUnit, Math.min(error, gap / system.degree));

    const { embedding } = this;
    embedding?.prepare(system, gap, tuning.predictorAccuracy * error);
    system.solve(residuals, 1, 0, undefined, tuning.predictorAccuracy * error, step);
    embedding?.complete(step, 1, 0);
    let [primal, dual] = this.lengths(1, tuning.predictorLengthTolerance);
    const shorter = Math.min(primal, dual);
    const fall = embedding
      ? 1 - shorter
      : 1 + (primal * dot(step.s, point.z) + dual * dot(point.s, step.z) + primal * dual * dot(step.s, step.z)) / gap;
    // Short steps are a sign of poor centring, which a lower power mends.
    const sigma = Math.max(
      Math.min(1, Math.max(0, fall) ** Math.max(1, tuning.centringExponent * shorter ** 2)),
      Math.min(tuning.finalGapFactor, (tuning.minGap * tolerance * measures.objectiveSize) / gap),
    );
    const target = sigma * (embedding ? (gap + embedding.kappa) / (system.degree + 1) : gap / system.degree);
    const share = embedding ? 1 - sigma : 1;
    const trust = Math.min(1, shorter / tuning.reliablePredictor);
    if (trust < 1) for (let i = 0; i < step.z.length; i++) step.z[i] *= trust;
    system.solve(residuals, share, target, step, tuning.correctorAccuracy * error, step);
    embedding?.complete(step, share, target - trust * embedding.dTau * embedding.dKappa);
    if (!Number.isFinite(dot(step.s, step.z) + dot(step.x, step.x))) return false;
    const { minFractionToBoundary: least, maxFractionToBoundary: most } = tuning;
    const fraction = least + (most - least) * Math.min(shorter, this.length);
    [primal, dual] = this.lengths(1 / fraction, tuning.correctorLengthTolerance);
    addScaled(point.x, fraction * primal, step.x);
    addScaled(point.s, fraction * primal, step.s);
    addScaled(point.z, fraction * dual, step.z);
    this.length = fraction * Math.min(primal, dual);
    embedding?.advance(this.length);
    this.measure();
    return true;
  }

  /** How far s and z can go along the step. P, δ and τ couple the two sides, and then they go equally far. */
  private lengths(limit: number, tolerance: number): [primal: number, dual: number] {
    const { point, step, system, embedding } = this;
    const maxStep = (v: Float64Array, dv: Float64Array, most: number, side: Side): number =>
      system.groups.reduce((alpha, group) => group.maxStep(v, dv, alpha, tolerance, side), most);
    const primal = maxStep(point.s, step.s, embedding ? embedding.maxStep(limit) : limit, 'primal');
    const coupled = embedding || this.regularised || this.program.quadratic.values.length > 0;
    const dual = maxStep(point.z, step.z, coupled ? primal : limit, 'dual');
    return [coupled ? dual : primal, dual];
  }
}
