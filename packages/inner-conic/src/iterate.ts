import { addSymmetricProduct, dot, largest, zeros, type InnerContext } from '@alm/core';
import { Embedding } from './embedding.js';
import { equilibrate, type Equilibration } from './equilibrate.js';
import { Measures } from './measures.js';
import { newPoint, type Point, type Residuals } from './point.js';
import { blocksOf, type Block, type Program } from './program.js';
import type { SolveQuality } from './refinement.js';
import { settings } from './settings.js';
import { times } from './sparse.js';
import { System } from './system.js';

const tuning = settings.step;

/** The interior point of one run. */
export class Iterate {
  readonly point: Point;
  step: Point;
  spareStep: Point | undefined = undefined;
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
  /** As of the last `measure`: Px + q, ⟨s, z⟩ and the errors. */
  readonly slope: Float64Array;
  gap = NaN;
  readonly measures = new Measures();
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
    this.q = program.q;
    this.b = program.b;
    this.centre = zeros(m);
    this.slope = zeros(n);
    if (program.blocks.some(({ kind }) => kind === 'nonsymmetric')) this.embed();
  }

  /** From now on the steps are those of the homogeneous embedding. */
  embed(): void {
    this.embedding ??= new Embedding(this.point, this.residuals);
    this.embedding.centre(this.system.degree);
  }

  measure(): void {
    const { program, slope } = this;
    const { x, s, z } = this.point;
    const { primal, dual, delta } = this.residuals;
    times(program.a, x, primal);
    addPrimalTerms(primal, this.b, s, delta, z, this.centre);
    for (const { start, end } of this.matrices) {
      const negligible = Math.min(
        tuning.roundingResidual * largest(s, start, end),
        tuning.maxDroppedResidual * this.tolerance,
      );
      if (largest(primal, start, end) <= negligible) primal.fill(0, start, end);
    }
    slope.set(this.q);
    addSymmetricProduct(program.quadratic, 1, x, slope);
    times(program.transposed, z, dual);
    subtractFrom(slope, dual);
    this.gap = dot(s, z);
    this.measures.update(this);
  }
}

/** r ← r + b − s + δ(z − z₀). */
function addPrimalTerms(
  r: Float64Array,
  b: Float64Array,
  s: Float64Array,
  delta: Float64Array,
  z: Float64Array,
  centre: Float64Array,
): void {
  for (let i = 0; i < r.length; i++) r[i] += b[i] - s[i] + delta[i] * (z[i] - centre[i]);
}

/** v ← u − v. */
function subtractFrom(u: Float64Array, v: Float64Array): void {
  for (let i = 0; i < v.length; i++) v[i] = u[i] - v[i];
}
