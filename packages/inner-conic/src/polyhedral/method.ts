import { addScaled, checkpoint } from '@alm/core';
import { Direction, Elimination } from './direction.js';
import type { Iterate } from './iterate.js';
import { settings } from './settings.js';
import { Shifts } from './shifts.js';
import type { System } from './system.js';

const { step: STEP, regularisation: SHIFT } = settings;

/** Mehrotra's predictor and corrector, followed by Gondzio's correctors for as long as they lengthen the step. */
export class InteriorMethod {
  /** The last step, and the shares of it that were taken. */
  direction: Direction;
  primalLength = 0;
  dualLength = 0;
  private trial: Direction;
  private readonly elimination: Elimination;
  private readonly correctors: number;
  readonly shifts = new Shifts();
  private blockedSteps = 0;
  inflations = 0;
  /** 1/c is large enough to tie the multipliers to the rows' residuals, so both parts of a step have one length. */
  coupled = false;

  constructor(
    readonly iterate: Iterate,
    readonly system: System,
  ) {
    const { xy, s } = iterate;
    this.elimination = new Elimination(iterate);
    this.direction = new Direction(xy.length, s.length);
    this.trial = new Direction(xy.length, s.length);
    this.correctors = STEP.correctorCosts.filter((cost) => this.system.solveCost < cost).length;
  }

  /** Moves the iterate and measures it. Returns false, with the iterate as it was, if no step can be had. */
  step(): boolean {
    const { iterate, system } = this;
    this.elimination.writeDiagonal(system.values);
    for (let attempt = 0; attempt < SHIFT.attempts; attempt++) {
      checkpoint();
      if (!this.factor()) this.shifts.raise();
      else if (this.findDirection()) {
        this.move();
        this.blockedSteps = Math.min(this.primalLength, this.dualLength) < STEP.blocked ? this.blockedSteps + 1 : 0;
        if (this.blockedSteps >= STEP.blockedSteps && this.inflations < STEP.inflations) this.inflate();
        iterate.measure();
        return true;
      }
    }
    return false;
  }

  factor(): boolean {
    const { ratio } = this;
    return this.system.factor(this.shifts.primal * ratio, this.shifts.dual / ratio);
  }

  get ratio(): number {
    const { primalSize, dualSize } = this.iterate;
    return (dualSize + this.dualFloor) / (primalSize + this.primalFloor);
  }
  primalFloor = 1;
  dualFloor = 1;

  private findDirection(): boolean {
    const { iterate, system } = this;
    this.direction.target.fill(0);
    const allowed =
      settings.refinement.accuracy *
      Math.max(
        iterate.s.length > 0
          ? Math.max(iterate.primal, iterate.dual, Math.min(iterate.gap, settings.refinement.largestGap))
          : 0,
        iterate.tolerance,
      );
    this.solve(this.direction);
    if (iterate.s.length > 0) {
      const centre = this.aimCorrector();
      this.solve(this.direction);
      for (let k = 0; k < this.correctors && this.recentre(centre); k++);
    }
    const { direction } = this;
    const error = system.check(direction.rhs, direction.xy, iterate.weights);
    if (error <= allowed) return true;
    const left = system.refine(direction.xy, iterate.weights, allowed);
    this.shifts.adapt(system, allowed, left);
    if (!(left <= allowed * SHIFT.hopeless) && system.roundingPrevails) return false;
    this.elimination.expand(direction);
    return true;
  }

  private solve(direction: Direction): void {
    this.elimination.reduce(direction);
    this.system.solve(direction.rhs, direction.xy);
    this.elimination.expand(direction);
  }

  /** Turns the predictor's target into the corrector's, and returns the s·z that it aims at. */
  private aimCorrector(): number {
    const { s, z, mu, gap, tolerance } = this.iterate;
    const { s: ds, z: dz, target, primalReach, dualReach } = this.direction;
    const primal = Math.min(1, primalReach);
    const dual = Math.min(1, dualReach);
    let predicted = 0;
    for (let k = 0; k < s.length; k++) predicted += (s[k] + primal * ds[k]) * (z[k] + dual * dz[k]);
    const sigma = Math.min(1, predicted / s.length / mu) ** 3;
    const centre = mu * Math.max(sigma, Math.min(STEP.finalFactor, (STEP.leastGap * tolerance) / gap));
    const trust = Math.min(1, Math.min(primal, dual) / STEP.reliablePredictor);
    for (let k = 0; k < s.length; k++) target[k] = centre - trust * ds[k] * dz[k];
    return centre;
  }

  /** Aims the products that a longer step would leave far from `centre` nearer to it. Returns whether to try again. */
  private recentre(centre: number): boolean {
    const { direction, trial } = this;
    const { s, z } = this.iterate;
    const primal = Math.min(1, direction.primalReach);
    const dual = Math.min(1, direction.dualReach);
    if (Math.min(primal, dual) > STEP.longEnough) return false;
    const wantedPrimal = Math.min(1, STEP.stretch * primal + STEP.extension);
    const wantedDual = Math.min(1, STEP.stretch * dual + STEP.extension);
    const low = centre / STEP.spread;
    const high = centre * STEP.spread;
    const { s: ds, z: dz, target } = direction;
    const next = trial.target;
    for (let k = 0; k < s.length; k++) {
      const product = (s[k] + wantedPrimal * ds[k]) * (z[k] + wantedDual * dz[k]);
      next[k] = target[k] + (product < low ? low - product : product > high ? Math.max(high - product, -high) : 0);
    }
    this.solve(trial);
    const gain = Math.min(1, trial.primalReach) + Math.min(1, trial.dualReach) - primal - dual;
    if (!(gain > 0)) return false;
    this.direction = trial;
    this.trial = direction;
    return gain > STEP.worthwhile * (wantedPrimal + wantedDual - primal - dual);
  }

  private move(): void {
    const { iterate, direction } = this;
    const { xy, s, z, program } = iterate;
    const shortest = Math.min(1, direction.primalReach, direction.dualReach);
    const fraction = STEP.leastFraction + (STEP.mostFraction - STEP.leastFraction) * shortest;
    let primal = Math.min(1, fraction * direction.primalReach);
    let dual = Math.min(1, fraction * direction.dualReach);
    if (this.coupled || (!program.linear && !this.mayDiffer(primal, dual))) primal = dual = Math.min(primal, dual);
    const change = direction.xy;
    for (let j = 0; j < program.n; j++) xy[j] += primal * change[j];
    for (let i = program.n, end = program.n + program.b.length; i < end; i++) xy[i] += dual * change[i];
    addScaled(s, primal, direction.s);
    addScaled(z, dual, direction.z);
    this.primalLength = primal;
    this.dualLength = dual;
  }

  /** Steps stay short when the solution is far larger than the point. Larger products s·z let it grow. */
  private inflate(): void {
    const { s, z, mu } = this.iterate;
    const { ratio } = this;
    const wanted = STEP.inflation * mu;
    this.blockedSteps = 0;
    this.inflations++;
    for (let k = 0; k < s.length; k++) {
      s[k] = Math.max(s[k], Math.min(wanted / z[k], Math.sqrt(wanted / ratio)));
      z[k] = Math.max(z[k], wanted / s[k]);
    }
  }

  /** Unequal lengths leave (primal − dual)·P·dx in the gradient, which must not outweigh what the step removes. */
  private mayDiffer(primal: number, dual: number): boolean {
    const { program, weights, error } = this.iterate;
    const { n, diagonal, offDiagonal } = program;
    const { rows, columns, values } = offDiagonal;
    const dx = this.direction.xy;
    const product = this.trial.xy;
    for (let j = 0; j < n; j++) product[j] = diagonal[j] * dx[j];
    for (let k = 0; k < values.length; k++) {
      product[rows[k]] += values[k] * dx[columns[k]];
      product[columns[k]] += values[k] * dx[rows[k]];
    }
    let most = 0;
    for (let j = 0; j < n; j++) most = Math.max(most, Math.abs(product[j]) * weights[j]);
    return Math.abs(primal - dual) * most <= STEP.unequal * (1 - Math.min(primal, dual)) * error;
  }
}
