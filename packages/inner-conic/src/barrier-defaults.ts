import { addScaled, dot, vectors, type Barrier } from '@alm/core';
import { BarrierFrames } from './barrier-frame.js';
import { settings } from './settings.js';

/** What stands in for the optional members of a barrier of dimension d. */
export class BarrierDefaults {
  private readonly frame: BarrierFrames;
  private readonly point: Float64Array;
  private readonly slope: Float64Array;

  constructor(private readonly d: number) {
    this.frame = new BarrierFrames(d, 1);
    [this.point, this.slope] = vectors(2, d);
  }

  /** Minimises F(y) + ⟨z, y⟩ by the damped Newton's method, from the best multiple of `s`. */
  conjugate(barrier: Barrier, z: Float64Array, s: Float64Array, y: Float64Array): void {
    const { d, frame, slope: step } = this;
    const { maxNewtonSteps, lastNewtonStep } = settings.barrier;
    y.set(s);
    for (let count = 0, decrement = Infinity; count < maxNewtonSteps && decrement > lastNewtonStep; count++) {
      const scale = barrier.degree / dot(y, z);
      for (let i = 0; i < d; i++) y[i] *= scale;
      frame.factor(0, barrier, y);
      for (let i = 0; i < d; i++) step[i] = frame.shadows[i] - z[i];
      decrement = Math.sqrt(frame.solve(0, barrier.degree, step));
      addScaled(y, 1 / (1 + decrement), step);
    }
  }

  /** ∇³F(s)[u, v], as a second difference of the gradient within the unit ball of the barrier's norm. */
  third(barrier: Barrier, s: Float64Array, u: Float64Array, v: Float64Array, out: Float64Array): void {
    const { d, frame, point, slope } = this;
    frame.factor(0, barrier, s);
    const h = settings.barrier.differenceStep / frame.norm(0, barrier.degree, u);
    const k = settings.barrier.differenceStep / frame.norm(0, barrier.degree, v);
    out.fill(0);
    if (!Number.isFinite(h * k)) return;
    for (const first of [h, -h]) {
      for (const second of [k, -k]) {
        for (let i = 0; i < d; i++) point[i] = s[i] + first * u[i] + second * v[i];
        barrier.gradient(point, slope);
        addScaled(out, 0.25 / (first * second), slope);
      }
    }
  }
}
