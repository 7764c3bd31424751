import { dot, largest, zeros, type InnerContext } from '@alm/core';
import { Embedding } from './embedding.js';
import { equilibrate, type Equilibration } from './equilibrate.js';
import { computeMeasures, type Measures } from './measures.js';
import { newPoint, type Point, type Residuals } from './point.js';
import { blocksOf, type Block, type Program } from './program.js';
import { addQuadratic } from './quadratic.js';
import type { SolveQuality } from './refinement.js';
import { settings } from './settings.js';
import { times } from './sparse.js';
import { System } from './system.js';

const tuning = settings.step;

/** The interior point of one run. */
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
  length = 1;
  /** How well its equations were solved. */
  quality: SolveQuality = 'refined';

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
}
