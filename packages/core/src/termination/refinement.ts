import type { Step } from '../contracts/rules.js';
import { mayStand } from './assessment.js';
import { gainOf, isClearlyLower, type Candidate, type Ending } from './candidate.js';
import { offPlateau, offSaddle } from './escape.js';
import type { Monitor } from './monitor.js';
import { secondOrderErrors } from './optimality.js';
import { reassess } from './reassess.js';
import { straddlesKink } from './smoothness.js';
import { StallDetector } from './stall-detector.js';
import * as aims from './tuning/refinement.js';

/** Decides on `optimal`. A point that passes the test is refined until it meets every aim, or that no longer succeeds. */
export class Refinement {
  /** The point with the least gap that has passed the test and met the aims. */
  refined: Candidate | undefined = undefined;
  /** The latest point that has passed the test without meeting them. */
  passed: Candidate | undefined = undefined;
  /** The first point to pass the first-order test at this level of f. */
  #first: Candidate | undefined = undefined;
  private readonly progress = new StallDetector(aims.patience);
  #firstOrderPasses = 0;
  #secondOrderPasses = 0;
  #gapIterations = 0;

  constructor(private readonly monitor: Monitor) {}

  /** The end of the attempt, if this step brings it. */
  decide(step: Step): Ending | undefined {
    const { monitor, progress } = this;
    const { assessment, tolerance } = monitor;
    const { outcome } = step;
    let left = assessment.refinedError;
    if (left <= tolerance && monitor.point.form.degree().objective === 0)
      return { status: 'optimal', last: monitor.here() };
    if (this.passed && monitor.feasible && isClearlyLower(monitor.here(), this.passed, tolerance)) {
      this.passed = undefined;
      progress.reset();
    }
    // The first point to pass is usually followed by a better one, so the dearer tests wait for that.
    const due = left <= tolerance || outcome !== 'converged';
    if (assessment.error <= tolerance && (due || this.#firstOrderPasses++ > 0)) {
      const second = secondOrderErrors(monitor);
      const drifts = this.#drifts();
      // Where no step shows what is left to gain, a lower point that the run has had shows that something is.
      const { best } = monitor.run;
      const beaten =
        second.inconclusive &&
        best?.assessment.scaledViolation === 0 &&
        isClearlyLower(best, monitor.here(), tolerance);
      left = Math.max(left, second.refinedError);
      monitor.tighten(step.epsilon, left);
      // Short of the exact stationary point, a search for saddles may mistake a slope for one.
      const early = left > tolerance && outcome === 'converged' && this.#secondOrderPasses++ === 0;
      if (second.error > tolerance || drifts || beaten || monitor.stepsAreTooLong() || early || this.#seesBetter()) {
        this.refined = this.passed = undefined;
      } else if (monitor.approximate && straddlesKink(monitor.point, tolerance, monitor.run.start ?? step.x)) {
        return { status: 'stalled', last: monitor.here(), cause: 'no-progress' };
      } else if (left > tolerance) {
        if (mayStand(assessment, tolerance)) this.passed = monitor.here();
      } else if (second.inconclusive && !monitor.run.unconfirmed && monitor.run.mayRescale()) {
        return this.#repeatWithNewScales(monitor.here());
      } else if (!(this.refined && this.refined.assessment.gap <= assessment.gap)) this.refined = monitor.here();
    }
    const { refined } = this;
    if (refined) {
      const done =
        refined.assessment.gap <= tolerance || outcome !== 'converged' || ++this.#gapIterations > aims.gapIterations;
      return done ? { status: 'optimal', last: refined } : undefined;
    }
    if (!this.passed) return undefined;
    progress.step(outcome === 'stalled' ? aims.stalledSubproblem : 1);
    progress.observe(0, left, aims.progress);
    return progress.stalled && monitor.feasible
      ? (this.conclude() ?? { status: 'stalled', last: monitor.here() })
      : undefined;
  }

  /** The end of an attempt that can go no further, if it has had a point that passed. */
  conclude(): Ending | undefined {
    const { refined, passed, monitor } = this;
    const { run, tolerance } = monitor;
    if (refined || !passed) return refined && { status: 'optimal', last: refined };
    const earlier = run.unconfirmed;
    const settled = earlier && !isClearlyLower(passed, earlier, tolerance);
    if (!settled && run.mayRescale()) return this.#repeatWithNewScales(passed);
    const last = earlier ? settled && confirmed(passed, earlier, tolerance) : passed;
    return last ? { status: 'optimal', last } : undefined;
  }

  /** The aims may have been missed because the sizes are wrong, and then the test means little. */
  #repeatWithNewScales(last: Candidate): Ending {
    this.monitor.run.unconfirmed = last;
    return { status: 'stalled', last, cause: 'misfit' };
  }

  /**
   * A slope that is plain in the user's units is not put down to rounding once x has moved far between two points that
   * pass, and f has fallen slightly. Those lie in a valley that is too level for the test, and that leads further down.
   */
  #drifts(): boolean {
    const { point, sizes, assessment, tolerance } = this.monitor;
    const here = this.monitor.here();
    if (!this.#first || isClearlyLower(here, this.#first, tolerance)) this.#first = here;
    const first = this.#first;
    return (
      assessment.stationarity ** 2 > tolerance &&
      gainOf(here, first) * here.formulation.scales.objective > point.objectiveNoise &&
      here.x.some((value, j) => Math.abs(value - first.x[j]) > aims.drift * sizes.variables[j])
    );
  }

  /** Whether the inner solver or a trial point shows that this is a saddle or a plateau. */
  #seesBetter(): boolean {
    const { monitor } = this;
    const { point, sizes, session, tolerance } = monitor;
    if (session.doubts?.()) return true;
    const better =
      offPlateau(point, sizes, monitor.start, tolerance) ??
      (session.doubts && session.lowerBound === undefined ? undefined : offSaddle(point, sizes, tolerance));
    if (better) monitor.escapeTo(better);
    return better !== undefined;
  }
}

/** Of two points that have passed, each with its own scales, one that passes with the other's too. */
function confirmed(later: Candidate, earlier: Candidate, tolerance: number): Candidate | undefined {
  const passes = (point: Candidate, { formulation }: Candidate): boolean =>
    reassess(formulation, tolerance, point).assessment.error <= tolerance;
  return passes(later, earlier) ? later : passes(earlier, later) ? earlier : undefined;
}
