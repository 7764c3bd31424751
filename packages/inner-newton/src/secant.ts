import { largest, zeros } from '@alm/core';
import type { Hessian } from './hessian.js';
import type { Merit, Point } from './merit.js';
import { settings } from './settings.js';

/** Feeds a quasi-Newton matrix with each step and the change in ∇f + Jᵀμ along it, at the new μ. */
export class Secant {
  private readonly step: Float64Array;
  private readonly change: Float64Array;
  private readonly entries: Float64Array;

  constructor(
    private readonly merit: Merit,
    private readonly hessian: Hessian,
  ) {
    this.step = zeros(merit.n);
    this.change = zeros(merit.n);
    this.entries = zeros(merit.entries.length);
  }

  /** Keeps the derivatives before a step. */
  before(): void {
    this.change.set(this.merit.gradient);
    this.entries.set(this.merit.entries);
  }

  after(from: Point, to: Point): void {
    const { merit, step, change, entries } = this;
    const { rowStart, columns } = merit.jacobian;
    for (let j = 0; j < merit.n; j++) {
      step[j] = to.x[j] - from.x[j];
      change[j] = merit.gradient[j] - change[j];
    }
    for (let i = 0; i < merit.m; i++) {
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++)
        change[columns[k]] += to.mu[i] * (merit.entries[k] - entries[k]);
    }
    if (largest(step) > settings.quasiNewton.shortestStep * largest(from.x)) this.hessian.learn?.(step, change);
  }
}
