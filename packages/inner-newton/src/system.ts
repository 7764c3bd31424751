import { addScaled, dot, largest, zeros } from '@alm/core';
import type { SymmetricSolver } from '@alm/linalg';
import type { SolverFactory, SolverHandle } from './solver-cache.js';
import { CurvedTerm, type Scratch } from './curved-term.js';
import type { Hessian } from './hessian.js';
import { EQUALITY, SLACK, type Merit, type Point } from './merit.js';
import { settings } from './settings.js';

/**
 * Newton's equations  [H + Σ + δI, Jᵀ; J, −D]·(Δx, ν) = (a, b).  D is 1/c + 1/Σₛ on a row with a slack, and the inverse
 * of Φ's curvature on a smooth one. D > 0 makes dependent rows harmless, and JᵀJ is never formed.
 */
export class System {
  /** The barrier's gradient and curvature Σ, over v. */
  readonly barrierGradient: Float64Array;
  readonly sigma: Float64Array;
  /** The relative accuracy of conjugate gradients, where they are needed. */
  forcing = settings.linearSystem.forcing;
  private readonly handle: SolverHandle;
  private readonly solver: SymmetricSolver;
  private readonly values: Float64Array;
  /** While it is set, solves add this to the Hessian, and may end at a residual below `floor`. */
  correction: { add(d: Float64Array, out: Float64Array): void; readonly floor: number } | undefined = undefined;
  private readonly hessianValues: Float64Array;
  private readonly fixedEntries: number[] = [];
  /** The diagonal curvature of the smooth rows. */
  private readonly stiffness: Float64Array;
  private readonly curved: CurvedTerm[] = [];
  private readonly matrixFree: CurvedTerm[];
  private readonly scratch: Scratch;
  private readonly jacobianAt: number;
  private readonly diagonalAt: number;
  private work: Float64Array[] | undefined = undefined;

  constructor(
    private readonly merit: Merit,
    readonly hessian: Hessian,
    solverFor: SolverFactory,
  ) {
    const { n, m, jacobian } = merit;
    this.barrierGradient = zeros(n + m);
    this.sigma = zeros(n + m);
    const any = merit.smooth.length > 0 ? 1 : 0;
    this.stiffness = zeros(any * m);
    this.scratch = { rows: zeros(any * m), product: zeros(any * m), columns: zeros(any * n) };
    for (const term of merit.smooth) {
      const { curvature } = term.phi;
      if (curvature && curvature.form !== 'diagonal')
        this.curved.push(new CurvedTerm(merit, term, curvature, this.scratch));
    }
    this.matrixFree = this.curved.filter((term) => !term.assembled);

    // The triplets are those of H, of the assembled blocks, of J and of the diagonal, in that order.
    let at = hessian.rows.length;
    this.jacobianAt = this.curved.reduce((sum, { touched }) => sum + (touched.length * (touched.length + 1)) / 2, at);
    this.diagonalAt = this.jacobianAt + jacobian.columns.length;
    const rows = new Int32Array(this.diagonalAt + n + m);
    const columns = new Int32Array(rows.length);
    rows.set(hessian.rows);
    columns.set(hessian.columns);
    for (const { touched } of this.curved) {
      for (let a = 0; a < touched.length; a++) {
        for (let b = a; b < touched.length; b++, at++) [rows[at], columns[at]] = [touched[b], touched[a]];
      }
    }
    columns.set(jacobian.columns, at);
    for (let i = 0; i < m; i++)
      for (const end = this.jacobianAt + jacobian.rowStart[i + 1]; at < end;) rows[at++] = n + i;
    for (let j = 0; j < n + m; j++, at++) rows[at] = columns[at] = j;
    for (let k = 0; merit.fixed.length && k < hessian.rows.length; k++) {
      if (merit.isFixed(rows[k]) || merit.isFixed(columns[k])) this.fixedEntries.push(k);
    }
    this.values = zeros(rows.length);
    this.hessianValues = this.values.subarray(0, hessian.rows.length);
    this.handle = solverFor({
      size: n + m,
      rows,
      columns,
      signs: new Int8Array(n + m).fill(1, 0, n).fill(-1, n),
    });
    this.solver = this.handle.solver;
  }

  /** The last factorisation met a pivot that was zero but for rounding. */
  get singular(): boolean {
    return this.solver.perturbed > 0;
  }

  /** Some of the matrix is applied by products alone. */
  get iterative(): boolean {
    return this.matrixFree.length > 0 || this.hessian.addRest !== undefined || this.correction !== undefined;
  }

  /** Takes the matrix at the point of the merit function's last `differentiate` and `updatePi`. */
  load(point: Point, truly = false): void {
    const { merit, values, hessianValues, stiffness, hessian } = this;
    if (truly && hessian.evaluateTrue) hessian.evaluateTrue(point, hessianValues);
    else hessian.evaluate(point, hessianValues);
    for (let k = 0; k < hessianValues.length; k++) if (!Number.isFinite(hessianValues[k])) hessianValues[k] = 0;
    for (const k of this.fixedEntries) values[k] = 0;
    values.set(merit.entries, this.jacobianAt);
    merit.barrier.linearise(point.v, this.barrierGradient, this.sigma);
    for (const { phi, y, lambda, start, end } of merit.smooth) {
      if (phi.curvature?.form === 'diagonal')
        phi.curvature.evaluate(y, lambda, merit.c, stiffness.subarray(start, end));
    }
    let at = hessianValues.length;
    for (const term of this.curved) {
      term.update(stiffness);
      at = term.assemble(values, at);
    }
    for (let i = 0; i < stiffness.length; i++)
      if (!(stiffness[i] > settings.linearSystem.flat)) stiffness[i] = settings.linearSystem.flat;
  }

  /** |H|·|x|, with the Hessian last loaded. */
  absoluteProduct(x: Float64Array): Float64Array {
    const { rows, columns } = this.hessian;
    const out = new Float64Array(x.length);
    this.hessianValues.forEach((value, k) => {
      out[rows[k]] += Math.abs(value * x[columns[k]]);
      if (rows[k] !== columns[k]) out[columns[k]] += Math.abs(value * x[rows[k]]);
    });
    return out;
  }

  /** Takes the matrix of the least-squares problem for the multipliers: H = 0 and Σ = I. Smooth rows take no part. */
  loadLeastSquares(): void {
    this.values.fill(0).set(this.merit.entries, this.jacobianAt);
    this.sigma.set(this.merit.weights);
    this.stiffness.fill(settings.linearSystem.flat);
  }

  /** Factorises, and tells whether the inertia is (n, m): that is, whether the merit function's model is convex. */
  factor(delta: number, c = this.merit.c): boolean {
    const { values, sigma, stiffness, diagonalAt } = this;
    const { n, m, kind, weights, fixed } = this.merit;
    for (let j = 0; j < n; j++) values[diagonalAt + j] = sigma[j] + delta * weights[j];
    for (const j of fixed) values[diagonalAt + j] = 1;
    for (let i = 0, j = n; i < m; i++, j++) {
      const inversePenalty = 1 / (c * weights[j]);
      values[diagonalAt + j] =
        kind[i] === EQUALITY ? -inversePenalty : kind[i] === SLACK ? -inversePenalty - 1 / sigma[j] : -1 / stiffness[i];
    }
    return this.solver.factor(values) === m;
  }

  /** Solves with the factorised matrix alone, and returns the backward error. */
  solveFactored(rhs: Float64Array, out: Float64Array, accuracy = settings.linearSystem.accuracy): number {
    return this.solver.solve(rhs, out, accuracy);
  }

  /** Solves, overwriting `rhs`, and returns the backward error. It is infinite if negative curvature turns up. */
  solve(rhs: Float64Array, out: Float64Array, accuracy = settings.linearSystem.accuracy): number {
    if (!this.curved.length && !this.iterative) return this.solver.solve(rhs, out, accuracy);
    // On a curved term ν = C(JΔx − b), which moves JᵀCb to the first block.
    const { merit, curved } = this;
    const { n } = merit;
    const { rows, product } = this.scratch;
    const [given] = (this.work ??= Array.from({ length: 6 }, () => new Float64Array(rhs.length)));
    given.set(rhs);
    for (const each of curved) {
      const { start, end } = each.term;
      let any = false;
      for (let i = start; i < end; i++) any = (rows[i] = rhs[n + i]) !== 0 || any;
      if (!any) continue;
      rhs.fill(0, n + start, n + end);
      each.apply();
      merit.addTransposed(product, rhs, start, end);
    }
    const error = this.iterative ? this.conjugateGradients(rhs, out, this.work) : this.solver.solve(rhs, out, accuracy);
    for (const each of curved) {
      const { start, end } = each.term;
      merit.multiply(out, rows, start, end);
      for (let i = start; i < end; i++) rows[i] -= given[n + i];
      each.apply();
      for (let i = start; i < end; i++) out[n + i] = product[i];
    }
    return error;
  }

  /**
   * Conjugate gradients on the equations with ν eliminated, preconditioned by the factorisation M. The matrix is M plus
   * the rest, and M·p follows from M·z = r by the recurrence for p. The lower parts of z carry D⁻¹J·z along.
   */
  private conjugateGradients(rhs: Float64Array, out: Float64Array, [, r, z, p, mp, ap]: Float64Array[]): number {
    const { merit, values, diagonalAt, correction } = this;
    const { n, m } = merit;
    const { accuracy, leastAccuracy, products } = settings.quasiNewton.trueStep;
    for (const vector of [out, r, p, mp]) vector.fill(0);
    for (let i = 0; i < m; i++) out[n + i] = -(z[i] = -rhs[n + i] / values[diagonalAt + n + i]);
    r.set(rhs.subarray(0, n));
    merit.addTransposed(z, r);
    for (let step = 0, first = 0, last = Infinity; step < settings.linearSystem.conjugateGradientSteps; step++) {
      this.solver.solve(r, z, settings.linearSystem.accuracy);
      const rz = dot(r, z, n);
      first ||= rz;
      const forcing = !correction ? this.forcing : largest(r, 0, n) > correction.floor ? accuracy : leastAccuracy;
      if (!(rz > forcing ** 2 * first)) break;
      if (correction && step === products) return Infinity;
      const beta = rz / last;
      last = rz;
      for (let j = 0; j < n + m; j++) p[j] = z[j] + beta * p[j];
      for (let j = 0; j < n; j++) ap[j] = mp[j] = r[j] + beta * mp[j];
      this.hessian.addRest?.(p, ap);
      correction?.add(p, ap);
      for (const term of this.matrixFree) term.addRest(p, this.stiffness, ap);
      const curvature = dot(p, ap, n);
      if (!(curvature > 0)) return Infinity;
      addScaled(out, rz / curvature, p);
      addScaled(r, -rz / curvature, ap, n);
    }
    return 0;
  }

  dispose(): void {
    this.handle.release();
  }
}
