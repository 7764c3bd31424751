// Files in standard form state a cone over expressions as a cone over new variables, with an equality to define each.
// Such a variable xⱼ stands only in the cone's row i, with the coefficient α, and in the equality e, with β. Minimising
// ℒ over it gives zₑ = (qⱼ − α·zᵢ)/β, and leaves the row i − (α/β)·e with δ = δᵢ + (α/β)²·δₑ, which is exact.
import { zeros } from '@alm/core';
import { findLinks, withoutLinks, type Links } from './links.js';
import type { Point } from './point.js';
import type { Program } from './program.js';
import { pairsOf, transfer, type Pairs } from './vectors.js';

/** A program without the variables that only copy an entry of a nonsymmetric cone, and the ways to it and back. */
export class Substitution {
  readonly program: Program;
  /** The subproblem's δ and z₀ on the given rows. */
  readonly delta: Float64Array;
  readonly centre: Float64Array;
  private readonly links: Links;
  /** The variables and the rows that are left, with their new places. */
  private readonly variables: Pairs;
  private readonly rows: Pairs;

  constructor(private readonly given: Program) {
    const links = (this.links = findLinks(given));
    this.program = links.count ? withoutLinks(given, links) : given;
    this.variables = pairsOf(links.ofVariable);
    this.rows = pairsOf(links.ofRow);
    this.delta = zeros(given.m);
    this.centre = zeros(given.m);
  }

  /** Writes δ and z₀ for the new rows. */
  forwardSubproblem(delta: Float64Array, centre: Float64Array): void {
    const { from, to } = this.rows;
    const { count, variables, rows, equalities, alphas, betas, ofRow } = this.links;
    const { q } = this.given;
    transfer(1, this.delta, from, delta, to);
    transfer(1, this.centre, from, centre, to);
    for (let k = 0; k < count; k++) {
      const i = ofRow[rows[k]];
      const ratio = alphas[k] / betas[k];
      const added = ratio * ratio * this.delta[equalities[k]];
      const other = (q[variables[k]] - betas[k] * this.centre[equalities[k]]) / alphas[k];
      delta[i] += added;
      centre[i] += (added * (other - centre[i])) / delta[i];
    }
  }

  forward(x: Float64Array, z: Float64Array, point: Point): void {
    transfer(1, x, this.variables.from, point.x, this.variables.to);
    transfer(1, z, this.rows.from, point.z, this.rows.to);
  }

  /**
   * A substituted variable meets its equality, and leaves any residual to its cone. A point of the `feasibility` problem
   * has no q or δ, and a `ray` has no b either.
   */
  backward(point: Point, x: Float64Array, z: Float64Array, kind: 'subproblem' | 'feasibility' | 'ray'): void {
    const { delta, centre } = this;
    const { count, variables, rows, equalities, alphas, betas } = this.links;
    const { q, b } = this.given;
    const { start, index, values } = this.given.a;
    const whole = kind === 'subproblem' ? 1 : 0;
    const constant = kind === 'ray' ? 0 : 1;
    transfer(1, point.x, this.variables.to, x, this.variables.from);
    transfer(1, point.z, this.rows.to, z, this.rows.from);
    for (let k = 0; k < count; k++) {
      const j = variables[k];
      const e = equalities[k];
      const inverse = 1 / betas[k];
      z[e] = (whole * q[j] - alphas[k] * z[rows[k]]) * inverse;
      x[j] = 0;
      let sum = constant * b[e] + whole * delta[e] * (z[e] - centre[e]);
      for (let at = start[e], end = start[e + 1]; at < end; at++) sum += values[at] * x[index[at]];
      x[j] = -sum * inverse;
    }
  }
}
