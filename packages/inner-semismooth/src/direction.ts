import { addScaled, checkpoint, dot, vectors } from '@alm/core';
import type { AugmentedLagrangian } from './augmented-lagrangian.js';
import { Preconditioner } from './preconditioner.js';
import type { Program } from './program.js';
import { settings } from './settings.js';

/** Newton's direction in the variables that no bound holds, by preconditioned conjugate gradients. */
export class NewtonDirection {
  readonly direction: Float64Array;
  /** The gradient of ℒ, with 0 for each variable that it presses against a bound. */
  readonly slope: Float64Array;
  /** How many solves have run out of steps. */
  unfinished = 0;
  private readonly free: Uint8Array;
  private readonly preconditioner: Preconditioner;
  private readonly work: Float64Array[];

  constructor(
    private readonly program: Program,
    private readonly lagrangian: AugmentedLagrangian,
    productCost: number,
  ) {
    this.free = new Uint8Array(program.q.length);
    this.preconditioner = new Preconditioner(program, settings.cg.factorProducts * productCost);
    [this.direction, this.slope, ...this.work] = vectors(6, program.q.length);
  }

  /** Sets `slope` from the present gradient, which is that at `x`. */
  takeGradient(x: Float64Array): void {
    const { free, slope } = this;
    const { gradient } = this.lagrangian;
    const { lower, upper } = this.program.box;
    for (let j = 0; j < x.length; j++) {
      free[j] = +!(gradient[j] > 0 ? x[j] <= lower[j] : x[j] >= upper[j]);
      slope[j] = free[j] * gradient[j];
    }
  }

  /**
   * Solves (H + shift·I)·d = −slope until the residual's length is within `goal`, or far below that of the slope.
   * Returns that length. ℒ must have been linearised.
   */
  solve(c: number, shift: number, goal: number): number {
    const { lagrangian, preconditioner, free, direction, slope } = this;
    const [residual, scaled, search, product] = this.work;
    const { steps, forcing } = settings.cg;
    const n = free.length;
    let length = Math.sqrt(dot(slope, slope));
    const wanted = Math.min(forcing.most * length, Math.max(goal, forcing.least * length));
    preconditioner.update(lagrangian.weights, c, shift, free);
    direction.fill(0);
    search.fill(0);
    for (let j = 0; j < n; j++) residual[j] = -slope[j];
    for (let step = 1, last = Infinity; step <= steps; step++) {
      checkpoint();
      preconditioner.solve(residual, scaled);
      const rho = dot(residual, scaled);
      const beta = rho / last;
      last = rho;
      for (let j = 0; j < n; j++) search[j] = scaled[j] + beta * search[j];
      lagrangian.hessianTimes(search, product);
      for (let j = 0; j < n; j++) product[j] = free[j] * (product[j] + shift * search[j]);
      const alpha = rho / dot(search, product);
      if (!(alpha > 0 && alpha < Infinity)) return length;
      addScaled(direction, alpha, search);
      addScaled(residual, -alpha, product);
      length = Math.sqrt(dot(residual, residual));
      if (length <= wanted) return length;
    }
    this.unfinished++;
    return length;
  }

  dispose(): void {
    this.preconditioner.dispose();
  }
}
