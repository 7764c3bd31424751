import { dot, same, vectors } from '@alm/core';
import type { Face } from './face.js';
import type { Point } from './method.js';
import * as LBFGS from './tuning/lbfgs.js';

/** A step s and the change y of the gradient over it. */
interface Pair {
  readonly s: Float64Array;
  readonly y: Float64Array;
  /** 1/⟨s, y⟩ on the current face, or 0 if the pair is of no use there. */
  rho: number;
  alpha: number;
}

/** The last few steps, as an approximation H of the inverse Hessian on a face. */
export class Memory {
  /** H starts from this multiple of M⁻¹. It is 0 while no curvature has been seen. */
  scale = 0;
  /** Newest first. Those from `count` on are spare. */
  private readonly pairs: Pair[] = [];
  private count = 0;
  private readonly work: Float64Array;
  /** The face for which the pairs' `rho` hold. */
  readonly #measuredFace: Float64Array;

  constructor(
    private readonly capacity: number,
    private readonly face: Face,
  ) {
    this.work = face.free.slice();
    this.#measuredFace = face.free.slice();
  }

  /** Forgets every step. Returns false if there was nothing to forget. */
  clear(): boolean {
    const had = this.scale > 0;
    this.count = this.scale = 0;
    return had;
  }

  add(from: Point, to: Point): void {
    const { pairs, work } = this;
    if (pairs.length === this.count) {
      const [s, y] = vectors(2, work.length);
      pairs.push({ s, y, rho: 0, alpha: 0 });
    }
    const pair = pairs[this.count];
    const { s, y } = pair;
    for (let j = 0; j < s.length; j++) {
      s[j] = to.x[j] - from.x[j];
      y[j] = to.slope[j] - from.slope[j];
    }
    if (!this.#measure(pair)) return;
    pairs.copyWithin(1, 0, this.count)[0] = pair;
    this.count = Math.min(this.count + 1, this.capacity);
    this.face.precondition(y, work);
    this.scale = 1 / (pair.rho * dot(y, work));
  }

  /** Writes −Hg, by the two-loop recursion on the free variables. `scale` stands in for the one of that name. */
  direction(g: Float64Array, scale: number, out: Float64Array): void {
    const { pairs, count, work } = this;
    const measuredFace = this.#measuredFace;
    const { free } = this.face;
    if (!same(free, measuredFace)) {
      measuredFace.set(free);
      for (let k = 0; k < count; k++) this.#measure(pairs[k]);
    }
    for (let j = 0; j < g.length; j++) work[j] = free[j] ? -g[j] : 0;
    for (let k = 0; k < count; k++) {
      const pair = pairs[k];
      pair.alpha = pair.rho * dot(pair.s, work);
      addScaledOnFace(free, work, -pair.alpha, pair.y);
    }
    this.face.precondition(work, out);
    for (let j = 0; j < out.length; j++) out[j] *= scale;
    for (let k = count - 1; k >= 0; k--) {
      const { s, y, rho, alpha } = pairs[k];
      addScaledOnFace(free, out, alpha - rho * dot(y, out), s);
    }
  }

  #measure(pair: Pair): number {
    const { s, y } = pair;
    const { free } = this.face;
    let [sy, ss, yy] = [0, 0, 0];
    for (let j = 0; j < s.length; j++) {
      if (!free[j]) continue;
      sy += s[j] * y[j];
      ss += s[j] * s[j];
      yy += y[j] * y[j];
    }
    return (pair.rho = sy > LBFGS.minCosine * Math.sqrt(ss * yy) ? 1 / sy : 0);
  }
}

/** out ← out + t·v on the free variables. */
function addScaledOnFace(free: Float64Array, out: Float64Array, t: number, v: Float64Array): void {
  for (let j = 0; j < out.length; j++) out[j] += t * v[j] * free[j];
}
