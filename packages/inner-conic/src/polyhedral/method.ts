import { addScaled, checkpoint } from '@alm/core';
import { aimAtCentre, aimCorrector } from './correctors.js';
import { Direction, Elimination } from './direction.js';
import { inflate } from './first-point.js';
import type { Iterate } from './iterate.js';
import { multiplyByP } from './program.js';
import { Refinement } from './refinement.js';
import { settings } from './settings.js';
import { Shifts } from './shifts.js';
import type { System } from './system.js';

const { step: STEP, regularisation: SHIFT, refinement: REFINEMENT } = settings;

/** Mehrotra's predictor and corrector, followed by Gondzio's correctors for as long as they lengthen the step. */
export class InteriorMethod {
  readonly refinement: Refinement;
  /** The last step, and the shares of it that were taken. */
  direction: Direction;
  primalLength = NaN;
  dualLength = NaN;
  /** How often the point has been moved away from sides that blocked its steps. */
  inflations = 0;
  /** 1/c is large enough to tie the multipliers to the rows' residuals, so both parts of a step have one length. */
  coupled = false;
  private trial: Direction;
  private readonly elimination: Elimination;
  private readonly shifts = new Shifts();
  private readonly correctors: number;
  private blockedSteps = 0;

  constructor(
    readonly iterate: Iterate,
    readonly system: System,
  ) {
    const { xy, s } = iterate;
    this.refinement = new Refinement(system);
    this.elimination = new Elimination(iterate);
    this.direction = new Direction(xy.length, s.length);
    this.trial = s.length > 0 ? new Direction(xy.length, s.length) : this.direction;
    this.correctors = STEP.correctorCosts.filter((cost) => system.solveCost < cost).length;
  }

  /** Moves the iterate and measures it. Returns false, with the iterate as it was, if no step can be had. */
  step(): boolean {
    this.elimination.writeDiagonal(this.system.values);
    for (let attempt = 0; attempt < SHIFT.attempts; attempt++) {
      checkpoint();
      if (!this.factor()) this.shifts.raise();
      else if (this.findDirection()) {
        this.move();
        this.iterate.measure();
        return true;
      }
    }
    return false;
  }

  /** Factorises the system as its diagonal stands, and returns whether the factors are finite. */
  factor(): boolean {
    const { ratio } = this.iterate;
    return this.system.factor(this.shifts.primal * ratio, this.shifts.dual / ratio);
  }

  /** Returns whether the direction is accurate enough to take. */
  private findDirection(): boolean {
    const { iterate, refinement } = this;
    this.solve(this.direction.withoutTarget());
    // Without sides, one exact step is all that it takes.
    let error = iterate.tolerance;
    if (iterate.s.length > 0) {
      error = Math.max(error, iterate.primal, iterate.dual, Math.min(iterate.gap, REFINEMENT.largestGap));
      const centre = aimCorrector(iterate, this.direction);
      this.solve(this.direction);
      for (let k = 0; k < this.correctors; k++) if (!this.recentre(centre)) break;
    }
    const { direction } = this;
    if (!refinement.improve(direction.rhs, direction.xy, iterate.weights, REFINEMENT.accuracy * error)) return true;
    this.shifts.adapt(refinement, this.system);
    if (refinement.roundingPrevails && !(refinement.errorLeft <= SHIFT.hopeless)) return false;
    this.elimination.expand(direction);
    return true;
  }

  private solve(direction: Direction): void {
    this.elimination.reduce(direction);
    this.system.solve(direction.rhs, direction.xy);
    this.elimination.expand(direction);
  }

  /** Tries one of Gondzio's correctors, and returns whether another is worth it. */
  private recentre(centre: number): boolean {
    const { direction, trial } = this;
    if (Math.min(direction.primalReach, direction.dualReach) > STEP.longEnough) return false;
    const hoped = aimAtCentre(this.iterate, direction, centre, trial.target);
    this.solve(trial);
    const gain = trial.length - direction.length;
    if (!(gain > 0)) return false;
    this.direction = trial;
    this.trial = direction;
    return gain > STEP.worthwhile * hoped;
  }

  private move(): void {
    const { iterate, direction } = this;
    const { xy, s, z, program } = iterate;
    const shortest = Math.min(1, direction.primalReach, direction.dualReach);
    const fraction = STEP.leastFraction + (STEP.mostFraction - STEP.leastFraction) * shortest;
    let primal = Math.min(1, fraction * direction.primalReach);
    let dual = Math.min(1, fraction * direction.dualReach);
    if (primal !== dual && !this.mayDiffer(primal, dual)) primal = dual = Math.min(primal, dual);
    const change = direction.xy;
    addScaled(xy, primal, change, program.n);
    for (let i = program.n, end = program.n + program.b.length; i < end; i++) xy[i] += dual * change[i];
    addScaled(s, primal, direction.s);
    addScaled(z, dual, direction.z);
    this.primalLength = primal;
    this.dualLength = dual;

    this.blockedSteps = Math.min(primal, dual) < STEP.blocked ? this.blockedSteps + 1 : 0;
    if (this.blockedSteps < STEP.blockedSteps || this.inflations >= STEP.inflations) return;
    inflate(iterate, STEP.inflation);
    this.blockedSteps = 0;
    this.inflations++;
  }

  /** Unequal lengths leave (primal − dual)·P·dx in the gradient, which must not outweigh what the step removes. */
  private mayDiffer(primal: number, dual: number): boolean {
    const { program, weights, error } = this.iterate;
    if (this.coupled || program.linear) return !this.coupled;
    const product = this.trial.xy;
    multiplyByP(program, this.direction.xy, product);
    let most = 0;
    for (let j = 0; j < program.n; j++)
      if (Math.abs(product[j]) * weights[j] > most) most = Math.abs(product[j]) * weights[j];
    return Math.abs(primal - dual) * most <= STEP.unequal * (1 - Math.min(primal, dual)) * error;
  }
}
