import type { InnerOutcome, InnerSession, Subproblem } from '../contracts/inner.js';
import type { Status } from '../contracts/result.js';
import type { Step } from '../contracts/rules.js';
import type { PatternCone } from '../contracts/semidefinite.js';
import { AlmError } from '../errors.js';
import type { Decider } from '../method/model-method.js';
import type { Assessment } from '../termination/assessment.js';
import type { Cause, Ending } from '../termination/candidate.js';
import { StallDetector } from '../termination/stall-detector.js';
import * as aims from '../termination/tuning/refinement.js';
import type { Formulation } from '../transform/formulation.js';
import { largest } from '../vectors.js';
import { measure, shifted, slackUnits, type Measured } from './residuals.js';
import type { ScaledProgram } from './scaled.js';
import type { Restatement } from './standard.js';
import * as tuning from './tuning.js';

/** An iterate, judged as a solution of the problem as stated. */
export interface Judged {
  readonly point: Measured;
  readonly assessment: Assessment;
  /** The multiple of I that should make S definite. */
  readonly shift: number;
  /** The relative errors with that shift: of feasibility on both sides, and of the objective. */
  readonly infeasibility: number;
  readonly gap: number;
  /** The widest gap that may stand, in tolerances. */
  readonly widestGap: number;
}

/** What the termination of one run works with. */
export interface Setting {
  readonly restatement: Restatement;
  readonly scaled: ScaledProgram;
  readonly formulation: Formulation;
  readonly cone: PatternCone;
  /** −1 if the problem is to be maximised. */
  readonly sense: number;
  readonly tolerance: number;
}

/**
 * Decides how a run on the standard form ends. It is optimal if X meets the constraints, S + δI is shown to be definite,
 * and the gap is small with δ·tr X counted in. Where the trace is fixed, δ then goes into y, and leaves no violation.
 */
export class FactoredTermination implements Decider {
  /** The latest iterate, and the one that the result is to show. */
  monitor!: Judged;
  best: Judged | undefined;
  readonly #units: { any: number; unfixed: number };
  /** The least and the median size of C's entries, zeros aside. Their mean says nothing beside a bound that is far away. */
  readonly #costs: { least: number; median: number };
  readonly #progress = new StallDetector(tuning.patience);
  #target: number;
  #share = tuning.shiftShare;
  #wideGaps = 0;
  #proved = false;

  constructor(
    private readonly setting: Setting,
    private readonly session: InnerSession,
  ) {
    this.#units = slackUnits(setting.restatement.standard, setting.scaled);
    const costs = setting.scaled.matrices.q.filter(Boolean).map(Math.abs).sort();
    this.#costs = { least: costs[0] ?? 1, median: costs[costs.length >> 1] ?? 1 };
    this.#target = tuning.target * setting.tolerance;
  }

  readonly admits = (): boolean => true;

  assess(index: number, subproblem: Subproblem, outcome: InnerOutcome): Step & { target: number } {
    const { point, assessment } = this.#take();
    subproblem.x.set(point.entries);
    const violation = Math.max(point.scaledResidual, point.statedResidual);
    return {
      ...subproblem,
      index,
      outcome,
      target: this.#target,
      error: assessment.error,
      y: point.rows,
      estimate: point.multipliers,
      objective: point.primal,
      violation,
      feasible: violation <= this.setting.tolerance,
    };
  }

  /** Tries to prove the latest iterate optimal. It comes before `decide`, and apart from it since it must yield. */
  *examine(): Generator<void, void, void> {
    const { tolerance } = this.setting;
    const { infeasibility, gap, widestGap, assessment } = this.monitor;
    this.#progress.step();
    this.#progress.observe(0, assessment.error, tuning.progress);
    if (!(infeasibility <= tolerance && gap <= widestGap * tolerance)) return;
    if (gap > tolerance && !this.#progress.stalled && this.#wideGaps++ < tuning.gapIterations) return;
    this.#proved = yield* this.#prove();
    this.#share *= tuning.shareGrowth;
  }

  decide(step: Step & { target: number }): Ending | undefined {
    if (this.#proved) return this.#ending('optimal');
    const over = this.#progress.stalled || step.outcome === 'stalled' || step.outcome === 'unbounded';
    if (step.epsilon <= this.#target && step.feasible) step.target = this.#target *= tuning.tightening;
    return over ? this.stalled(step.outcome === 'unbounded' ? 'runaway' : 'no-progress') : undefined;
  }

  stalled(cause: Cause): Ending {
    return { ...this.#ending('stalled'), cause };
  }

  atLimit(status: Status): Ending {
    this.#take();
    return this.#ending(status);
  }

  brokenOff(status: Status): Ending {
    return this.atLimit(status);
  }

  #ending(status: Status): Ending {
    const { point, assessment } = this.best ?? this.monitor;
    const { formulation } = this.setting;
    return { status, last: { formulation, x: point.entries, mu: point.multipliers, assessment } };
  }

  #take(): Judged {
    const { factor, multipliers, leastEigenvalue } = this.session;
    const { scaled } = this.setting;
    if (!multipliers || !factor || factor.entries.length !== factor.rank * scaled.pattern.order) {
      const reason = 'with factored, a session must give multipliers, and a factor with a row for each row of X';
      throw new AlmError('invalid-plugin', reason, { path: 'inner' });
    }
    const point = measure(scaled, { rank: factor.rank, entries: factor.entries.slice() }, multipliers.slice());
    const negativity = Math.max(0, -(leastEigenvalue ?? -largest(point.slack)));
    this.monitor = this.#judge(point, negativity);
    if (!(this.best && this.best.assessment.error <= this.monitor.assessment.error)) this.best = this.monitor;
    return this.monitor;
  }

  *#prove(): Generator<void, boolean, void> {
    const { scaled, cone } = this.setting;
    const { point, shift } = this.monitor;
    const { rows, columns } = scaled.pattern;
    const slack = point.slack.map((value, e) => (rows[e] === columns[e] ? value + shift : value));
    if (!(yield* cone.proveDefinite(slack))) return false;
    const solution = measure(scaled, point.factor, shifted(scaled, point.multipliers, shift));
    this.best = this.#judge(solution, 0, this.#units.unfixed * shift);
    return true;
  }

  /** `proved` is a bound on the violation of S ⪰ 0 in the problem's own units. Without it there is only an estimate. */
  #judge(point: Measured, negativity: number, proved?: number): Judged {
    const { restatement, scaled, sense, tolerance } = this.setting;
    const { primal, dual, product, trace, scaledResidual, statedResidual } = point;
    const unit = scaled.objectiveUnit;
    const value = restatement.dual ? -dual : primal;
    const objective = restatement.constant + unit * value;
    const variation = Math.max(point.variation, Math.min(this.#costs.least, 1 / unit));
    // Values below 1 count absolutely, unless f varies less. A constant in f adds nothing.
    const least = Math.min(1 / unit, this.#costs.median * Math.max(1, trace / tuning.widestGap));
    const size = Math.min(variation, Math.max(least, Math.min(Math.abs(value), Math.abs(objective) / unit)));
    const widestGap = Math.min(tuning.widestGap, variation / size);
    const share = Math.min(this.#share, widestGap / 2);
    const weight = this.#units.unfixed && Math.max(1, this.#units.unfixed);
    const shift =
      tuning.shiftMargin * negativity +
      tolerance * Math.min((share * size) / Math.max(trace, 1), tuning.shiftShare / weight);
    // The optimum lies between −bᵀy and that plus ⟨S, X⟩, and f must be near both ends.
    const offset = restatement.dual ? 0 : primal - dual - product;
    const difference = Math.max(Math.abs(primal - dual), Math.abs(product), Math.abs(offset));
    const gap = (difference + shift * trace) / size;
    // Rows that are the problem's own constraints must hold as well as after any other method.
    const residual = restatement.dual
      ? Math.max(scaledResidual, statedResidual)
      : Math.max(scaledResidual / aims.violation, point.excess);
    const infeasibility = Math.max(residual, weight * shift);
    const indefinite = proved ?? shift * this.#units.any;
    const violation = restatement.dual ? indefinite : point.violation;
    const error = Math.max(infeasibility, gap);
    const assessment: Assessment = {
      objective: sense * objective,
      objectiveSize: size * unit,
      violation,
      stationarity: restatement.dual ? statedResidual : indefinite,
      complementarity: Math.abs(product) / size,
      error: Number.isNaN(error) ? Infinity : error,
      refinedError: error,
      infeasibility: restatement.dual ? (proved ?? Infinity) : Math.max(scaledResidual, point.excess),
      gap,
      scaledViolation: scaledResidual,
    };
    return { point, assessment, shift, infeasibility, gap, widestGap };
  }
}
