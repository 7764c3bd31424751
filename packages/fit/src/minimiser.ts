// Each solve is one of @alm/solver. This file chooses the rows and the form of the residuals that it is given.
import type { Problem, Result, SumOfSquares } from '@alm/core';
import { solve } from '@alm/solver';
import { Compressed } from './objective/compressed.js';
import type { Objective } from './objective/objective.js';
import { everyResidual, fitProblem } from './objective/problem.js';
import { spreadRows } from './objective/sample.js';
import { SETTINGS } from './settings.js';

export interface Solution {
  readonly result: Result;
  readonly x: Float64Array;
  readonly compressed: Compressed;
}

/** A limit on evaluations spares the diagnosis of a failed solve, which would take a hundred more passes over the data. */
const NO_DIAGNOSIS = Number.MAX_SAFE_INTEGER;

export class Minimiser {
  constructor(
    readonly constraints: Problem | undefined,
    private readonly tolerance: number,
    /** The `performance.now()` at which the time is up. */
    private readonly deadline: number,
  ) {}

  get isLate(): boolean {
    return performance.now() > this.deadline;
  }

  /** A local minimum from `start`, in at most `steps` steps of each solve. */
  minimise(objective: Objective, start: Float64Array, steps?: number): Solution {
    const compressed = new Compressed(objective);
    const sampled = this.solveSample(compressed, start, steps);
    if (sampled && !this.constraints) return this.refine(compressed, sampled, steps);
    if (sampled || objective.count * objective.size > SETTINGS.mostEntries) {
      return this.run(compressed, sampled ?? start, compressed, steps);
    }
    const quick = this.constraints ? undefined : this.run(compressed, start, compressed, SETTINGS.quickSteps);
    if (quick?.result.status === 'optimal' && compressed.independence(quick.x) > SETTINGS.degeneracy) return quick;
    const thorough = this.run(compressed, start, everyResidual(objective), steps);
    return quick && this.isBetter(quick, thorough) ? quick : thorough;
  }

  /** A feasible point comes first, then a clearly lower cost, and then a solve that has converged. */
  isBetter({ result: a }: Solution, { result: b }: Solution): boolean {
    const [feasibleA, feasibleB] = [a, b].map(
      ({ status, objective, residuals }) =>
        status === 'optimal' || (objective < Infinity && residuals.violation <= SETTINGS.feasible),
    );
    if (feasibleA !== feasibleB) return feasibleA;
    if ((a.status === 'optimal') === (b.status === 'optimal'))
      return a.objective < (1 - SETTINGS.search.tie) * b.objective;
    const margin = 1 - SETTINGS.clearlyLower;
    return a.status === 'optimal' ? !(b.objective < margin * a.objective) : a.objective < margin * b.objective;
  }

  /** The solution on a sample of large data, if that is a better start. A sample may miss a narrow peak, for one. */
  private solveSample(whole: Compressed, start: Float64Array, steps?: number): Float64Array | undefined {
    const { objective } = whole;
    const { rows, saving } = SETTINGS.sample;
    if (objective.count < saving * rows) return undefined;
    const [sample, other] = [0, 1].map(
      (seed) => new Compressed(objective.select(spreadRows(objective.count, rows, seed))),
    );
    // Two samples that see the same effects save a pass over all the rows, unless both see none of some parameter.
    const judge = start.every((_, j) => sample.product(start, j, j) > 0) && agree(sample, other, start) ? other : whole;
    if (!agree(sample, judge, start)) return undefined;
    const { x } = this.minimise(sample.objective, start, steps);
    return agree(sample, whole, x) && (this.constraints || judge.at(x).cost < judge.at(start).cost) ? x : undefined;
  }

  /**
   * Goes on from a start that is close. Finding scales takes two passes over the rows, and the steps do not depend on
   * them, so it first does without. The solver's test then depends on the units, so the end must meet one that does not.
   */
  private refine(compressed: Compressed, start: Float64Array, steps?: number): Solution {
    const { lower, upper } = compressed.objective.box;
    if (start.some((value, j) => lower[j] < upper[j] && (value === lower[j] || value === upper[j])))
      return this.run(compressed, start, compressed, steps);
    const unscaled = this.run(compressed, start, compressed, SETTINGS.sample.steps, false);
    if (unscaled.result.status === 'optimal' && compressed.relativeOffset(unscaled.x) <= this.tolerance)
      return unscaled;
    return this.run(compressed, unscaled.x, compressed, steps);
  }

  private run(
    compressed: Compressed,
    start: Float64Array,
    squares: SumOfSquares,
    steps?: number,
    scaling = true,
  ): Solution {
    const result = solve(fitProblem(compressed, start, this.constraints, squares), {
      tolerance: this.tolerance,
      timeLimit: Math.max(Number.MIN_VALUE, (this.deadline - performance.now()) / 1000),
      maxInnerIterations: steps,
      maxEvaluations: NO_DIAGNOSIS,
      conflict: false,
      scaling,
    });
    return { result, x: new Float64Array(result.x), compressed };
  }
}

/** Whether each parameter has about the same effect per row in two sets of rows. */
function agree(a: Compressed, b: Compressed, x: Float64Array): boolean {
  return x.every((_, j) => {
    const [first, second] = [a, b].map((rows) => Math.sqrt(rows.product(x, j, j) / rows.objective.count));
    return Math.max(first, second) <= SETTINGS.sample.agreement * Math.min(first, second);
  });
}
