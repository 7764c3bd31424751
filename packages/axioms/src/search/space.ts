import { largest, type Cone } from '@alm/core';
import { along, scaled, written, type Vector } from '../vectors.js';

/** Below this share of a vector, its part in K or in K* is taken for the projection's rounding. */
const ROUNDING = 1e-12;

/** The geometry of K, K* and Λ, from the cone's projection alone. */
export class Space {
  readonly zero: Vector;
  /** Points of size 1 in the relative interiors of K and K*, or 0 where that cone is a subspace. */
  readonly inK: Vector;
  readonly inPolar: Vector;

  constructor(
    readonly cone: Cone,
    /** Λ is K*, and not the whole space. */
    readonly polarOnly: boolean,
  ) {
    this.zero = new Float64Array(cone.dimension);
    // The projections of ± the axes span the cone, so their sum is well inside it.
    let [inK, inPolar] = [this.zero, this.zero];
    for (let i = 0; i < 2 * cone.dimension; i++) {
      const [k, polar] = this.split(this.zero.map((_, j) => (j === i >> 1 ? 1 - 2 * (i & 1) : 0)));
      [inK, inPolar] = [along(inK, 1, k), along(inPolar, 1, polar)];
    }
    [this.inK, this.inPolar] = [inK, inPolar].map((v) =>
      largest(v) > ROUNDING ? scaled(1 / largest(v), v) : this.zero,
    );
  }

  /** Whether every point of the space lies in K (`part` 0), or in K* (1). */
  fills(part: 0 | 1): boolean {
    const axes = Array.from(this.zero, (_, i) => this.zero.with(i, 1));
    return axes.every((axis) => [1, -1].every((sign) => largest(this.split(scaled(sign, axis))[1 - part]) === 0));
  }

  /** Moreau's decomposition: a is the sum of a point of K and one of K* that are orthogonal. */
  split(a: Vector): [k: Vector, polar: Vector] {
    const k = written(a.length, (out) => this.cone.project(a, out));
    const polar = along(a, -1, k);
    if (largest(k) <= ROUNDING * largest(a)) return [this.zero, a];
    return largest(polar) <= ROUNDING * largest(a) ? [a, this.zero] : [k, polar];
  }

  /** A point of K that is as large as `a`: its part in K, or failing that the part of −a. */
  point(a: Vector): Vector {
    const [k] = this.split(a);
    return largest(k) > SUBSTANTIAL * largest(a) ? k : this.split(scaled(-1, a))[0];
  }

  /** The same for K*. */
  polar(a: Vector): Vector {
    const [, polar] = this.split(a);
    return largest(polar) > SUBSTANTIAL * largest(a) ? polar : this.split(scaled(-1, a))[1];
  }

  /** The same for Λ. */
  multiplier(a: Vector): Vector {
    return this.polarOnly ? this.polar(a) : a;
  }

  /** A point of K and one of K* that are orthogonal. Each is 0, or else not much smaller than `a`. */
  pair(a: Vector): [k: Vector, polar: Vector] {
    const [k, polar] = this.split(a).map((part) => (largest(part) > SUBSTANTIAL * largest(a) ? part : this.zero));
    return [k, polar];
  }

  /** The cone's inner product. */
  inner(a: Vector, b: Vector): number {
    const { weights } = this.cone;
    return a.reduce((sum, entry, i) => sum + (weights ? weights[i] : 1) * entry * b[i], 0);
  }

  /** The cosine of the angle between two vectors, and NaN if one is 0. */
  cosine(a: Vector, b: Vector): number {
    return this.inner(a, b) / Math.sqrt(this.inner(a, a) * this.inner(b, b));
  }
}

/** A smaller part of a vector would carry the rounding of the whole, magnified beyond what `Probe` allows for. */
const SUBSTANTIAL = 0.05;
