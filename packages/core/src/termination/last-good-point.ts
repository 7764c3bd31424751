import { projectRows } from '../form/layout.js';
import type { Beginning, RunState } from '../method/state.js';
import { fromDensities, type Formulation } from '../transform/formulation.js';
import { copyOf, largest, vectors } from '../vectors.js';
import type { Candidate } from './candidate.js';

/**
 * Keeps the last point at which the functions were finite, since a user's function may fail and never recover, and a
 * step may be broken off anywhere.
 */
export class LastGoodPoint {
  /** They are no longer finite even there. */
  failed = false;
  private readonly x: Float64Array;
  private y: Float64Array;
  #trial: Float64Array;
  #f = NaN;

  constructor(
    private readonly formulation: Formulation,
    start: Float64Array,
  ) {
    this.x = copyOf(start);
    [this.y, this.#trial] = vectors(2, formulation.problem.rows);
    this.keep(start);
  }

  /** Keeps `x` if the functions are finite there, and tells whether they are. Formulas cannot change, and are spared this. */
  keep(x: Float64Array): boolean {
    const { problem } = this.formulation;
    if (problem.enclose) {
      this.x.set(x);
      return true;
    }
    const f = problem.evaluate(x, this.#trial);
    if (!Number.isFinite(f + largest(this.#trial))) return false;
    this.x.set(x);
    [this.#f, this.y, this.#trial] = [f, this.#trial, this.y];
    return true;
  }

  /** Finds out whether they have failed. With `afresh`, no remembered value is believed. */
  check(x: Float64Array, afresh: boolean): void {
    const { evaluator } = this.formulation.stated;
    if (afresh) evaluator.forget();
    if (this.keep(x)) return;
    evaluator.forget();
    this.failed = !this.keep(this.x);
  }

  /** The point as a result reports it. Its derivatives can no longer be had. */
  candidate(tolerance: number, mu?: Float64Array): Candidate {
    const { formulation, x, y } = this;
    const { problem, stated, scales } = formulation;
    if (problem.enclose) this.#f = problem.evaluate(x, y);
    const inside = projectRows(stated.layout, y);
    const violation = largest(
      y.map((value, i) => (value - inside[i]) / scales.rows[i] / Math.max(1, Math.abs(stated.layout.shift[i]))),
    );
    const assessment = {
      objective: this.#f / problem.objectiveScale,
      objectiveSize: tolerance,
      violation,
      stationarity: NaN,
      complementarity: NaN,
      error: Infinity,
      refinedError: Infinity,
      gap: NaN,
      infeasibility: violation,
      scaledViolation: violation,
    };
    return { formulation, x, mu: mu ?? y.map(() => 0), assessment };
  }
}

/** The start as a result reports it, for a run that was broken off before it had any other point. */
export function unassessedStart({ settings }: RunState, formulation: Formulation, { x, warm }: Beginning): Candidate {
  const { problem, stated, forward } = formulation;
  const start = copyOf(forward.point(x));
  problem.set.project(start, start);
  const mu = warm && fromDensities(stated.layout, forward.multipliers(warm));
  return new LastGoodPoint(formulation, start).candidate(settings.tolerance, mu);
}
