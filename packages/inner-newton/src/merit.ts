import {
  largest,
  zeros,
  type Box,
  type Lagrangian,
  type SparseJacobian,
  type StandardForm,
  type Term,
} from '@alm/core';
import { Barrier } from './barrier.js';
import { settings } from './settings.js';

/** How a row enters the subproblem. */
export const EQUALITY = 0;
export const SLACK = 1;
export const SMOOTH = 2;

/** An iterate. v holds x and then a slack for each row, which stays 0 unless the row is of kind SLACK. */
export interface Point {
  readonly v: Float64Array;
  readonly x: Float64Array;
  readonly mu: Float64Array;
  readonly y: Float64Array;
  f: number;
  merit: number;
  /** The barrier's part of the merit. */
  barrier: number;
}

/** A term that is minimised as it stands, with views of its rows. */
export interface SmoothTerm extends Term {
  readonly y: Float64Array;
  readonly lambda: Float64Array;
  readonly slope: Float64Array;
}

/**
 * The function that Newton's method minimises. Where Φ is an infimum over a slack s, with r = G − s and π = λ + c·r,
 *
 *   M = f + ⟨λ, r⟩ + c/2·‖r‖² + 1/(2c)·‖π − μ‖² + barrier,
 *
 * whose minimisers have μ = π and minimise ℒ up to the barrier. Any other term adds Φ itself, and π = ∇Φ there.
 */
export class Merit {
  readonly problem: StandardForm;
  readonly n: number;
  readonly m: number;
  readonly kind: Uint8Array;
  readonly smooth: SmoothTerm[] = [];
  /** Bounds and quadrature weights of v. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly weights: Float64Array;
  readonly fixed: number[] = [];
  readonly barrier: Barrier;
  readonly lambda: Float64Array;
  c = 1;

  /** ∇f, J and π at the point last differentiated. Fixed variables have no entries. */
  readonly gradient: Float64Array;
  readonly jacobian: SparseJacobian;
  readonly entries: Float64Array;
  readonly pi: Float64Array;
  private readonly fixedEntries: number[] = [];
  private readonly rows: Float64Array;
  /** The Lagrangian's gradient with the bounds' forces, and its largest terms, as of the last `residual`. */
  readonly force: Float64Array;
  readonly termSize: Float64Array;

  constructor(
    { problem, terms }: Lagrangian,
    private readonly slacks = true,
  ) {
    const { size: n, rows: m } = problem;
    this.problem = problem;
    this.n = n;
    this.m = m;
    this.kind = new Uint8Array(m);
    this.lower = zeros(n + m);
    this.upper = zeros(n + m);
    this.weights = zeros(n + m).fill(1);
    this.lambda = zeros(m);
    this.pi = zeros(m);
    this.rows = zeros(m);
    this.gradient = zeros(n);
    this.force = zeros(n + m);
    this.termSize = zeros(n);
    const box = problem.set.box as Box;
    this.lower.set(box.lower);
    this.upper.set(box.upper);
    if (problem.metric?.weights) this.weights.set(problem.metric.weights);
    for (const term of terms) this.addTerm(term);
    this.barrier = new Barrier(this.lower, this.upper, this.weights);
    this.jacobian = problem.jacobian();
    this.entries = zeros(this.jacobian.columns.length);
    for (let j = 0; j < n; j++) if (box.lower[j] === box.upper[j]) this.fixed.push(j);
    if (this.fixed.length) this.jacobian.columns.forEach((j, k) => this.isFixed(j) && this.fixedEntries.push(k));
  }

  private addTerm(term: Term): void {
    const { cone, phi, start, end } = term;
    const { n, slacks } = this;
    if (cone.weights) this.weights.set(cone.weights, n + start);
    if (slacks && phi.slack === 'quadratic' && cone.interval) {
      const [low, high] = cone.interval;
      this.kind.fill(low === high ? EQUALITY : SLACK, start, end);
      this.lower.fill(low, n + start, n + end);
      this.upper.fill(high, n + start, n + end);
      return;
    }
    this.kind.fill(SMOOTH, start, end);
    const [y, lambda, slope] = [this.rows, this.lambda, this.pi].map((all) => all.subarray(start, end));
    this.smooth.push({ ...term, y, lambda, slope });
  }

  isFixed(j: number): boolean {
    return this.lower[j] === this.upper[j];
  }

  /** How far xⱼ can move with the sign of `way`. */
  room(x: Float64Array, j: number, way: number): number {
    return way > 0 ? this.upper[j] - x[j] : x[j] - this.lower[j];
  }

  newPoint(): Point {
    const v = zeros(this.n + this.m);
    return { v, x: v.subarray(0, this.n), mu: zeros(this.m), y: zeros(this.m), f: NaN, merit: NaN, barrier: NaN };
  }

  /** Evaluates f and G, and tells whether they are finite. */
  evaluate(point: Point): boolean {
    point.f = this.problem.evaluate(point.x, point.y);
    return Number.isFinite(point.f + largest(point.y));
  }

  /** Works out M at an evaluated point. */
  value(point: Point): number {
    const { n, m, kind, weights, lambda, c } = this;
    const { v, y, mu } = point;
    let sum = 0;
    for (let i = 0; i < m; i++) {
      if (kind[i] === SMOOTH) continue;
      const r = y[i] - v[n + i];
      const rho = r + (lambda[i] - mu[i] / weights[n + i]) / c;
      sum += weights[n + i] * (lambda[i] * r + 0.5 * c * (r * r + rho * rho));
    }
    if (this.smooth.length) this.rows.set(y);
    for (const term of this.smooth) sum += term.phi.value(term.y, term.lambda, c);
    point.barrier = this.barrier.value(v);
    return (point.merit = point.f + sum + point.barrier);
  }

  /** Evaluates ∇f and J, and tells whether they are finite. */
  differentiate({ x }: Point): boolean {
    const { gradient, entries } = this;
    this.jacobian.evaluate(x, gradient, entries);
    for (const j of this.fixed) gradient[j] = 0;
    for (const k of this.fixedEntries) entries[k] = 0;
    return Number.isFinite(largest(gradient) + largest(entries));
  }

  /** Works out π, and points the smooth terms' views at this point. */
  updatePi({ v, y }: Point): void {
    const { n, m, weights, lambda, c, pi } = this;
    for (let i = 0; i < m; i++) pi[i] = weights[n + i] * (lambda[i] + c * (y[i] - v[n + i]));
    if (this.smooth.length) this.rows.set(y);
    for (const term of this.smooth) term.phi.gradient(term.y, term.lambda, c, term.slope);
  }

  /** out ← out + Jᵀw, over the rows from `start` up to `end`. */
  addTransposed(w: Float64Array, out: Float64Array, start = 0, end = this.m): void {
    const { entries } = this;
    const { rowStart, columns } = this.jacobian;
    for (let i = start; i < end; i++) {
      const factor = w[i];
      for (let k = rowStart[i], stop = rowStart[i + 1]; k < stop; k++) out[columns[k]] += factor * entries[k];
    }
  }

  /** out ← J·d, over the rows from `start` up to `end`. */
  multiply(d: Float64Array, out: Float64Array, start = 0, end = this.m): void {
    const { entries } = this;
    const { rowStart, columns } = this.jacobian;
    for (let i = start; i < end; i++) {
      let sum = 0;
      for (let k = rowStart[i], stop = rowStart[i + 1]; k < stop; k++) sum += entries[k] * d[columns[k]];
      out[i] = sum;
    }
  }

  /** The largest |G − s| over the rows with a slack or an equality. */
  violation({ v, y }: Point): number {
    let most = 0;
    for (let i = 0; i < this.m; i++) if (this.kind[i] !== SMOOTH) most = Math.max(most, Math.abs(y[i] - v[this.n + i]));
    return most;
  }

  /**
   * The largest residual of the primal-dual equations, at the point of the last `differentiate` and `updatePi`. Without
   * slacks the gradient is taken with π, which makes it that of ℒ itself.
   */
  residual({ v, mu }: Point): number {
    const { n, m, kind, weights, force, termSize: size, gradient, entries, pi, c } = this;
    const { rowStart, columns } = this.jacobian;
    for (let j = 0; j < n; j++) size[j] = Math.abs((force[j] = gradient[j]));
    for (let i = 0; i < m; i++) {
      force[n + i] = -mu[i];
      const multiplier = this.slacks ? mu[i] : pi[i];
      for (let k = rowStart[i], stop = rowStart[i + 1]; k < stop; k++) {
        const term = multiplier * entries[k];
        const j = columns[k];
        force[j] += term;
        size[j] = Math.max(size[j], Math.abs(term));
      }
    }
    let most = this.barrier.addForces(v, force);
    const { metric } = this.problem;
    if (metric && !metric.weights) metric.riesz(force.slice(0, n), force.subarray(0, n));
    for (let j = 0; j < n; j++)
      most = Math.max(most, Math.abs(force[j]) / Math.max(weights[j], size[j] / settings.subproblem.largeTerm));
    if (!this.slacks) return most;
    for (let i = 0; i < m; i++) {
      const weight = weights[n + i];
      const stiffness = kind[i] === SMOOTH ? Math.max(weight, Math.abs(pi[i])) : c * weight;
      most = Math.max(most, Math.abs(pi[i] - mu[i]) / stiffness);
      if (kind[i] === SLACK)
        most = Math.max(
          most,
          Math.abs(force[n + i]) / Math.max(weight, Math.abs(mu[i]) / settings.subproblem.largeTerm),
        );
    }
    return most;
  }
}
