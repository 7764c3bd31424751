import { flatMultipliers, seededRandom, type Problem, type Result } from '@alm/core';
import { functionPart } from './function-part.js';
import { entryOf, isUpper, type Limits, type Member } from './limits.js';
import { linearPart } from './linear-part.js';
import type { Linearisation } from './linearisation.js';
import { columnsOf, frameOf, type Formulas, type Functions, type Selection } from './part.js';
import { effort, search } from './settings.js';

/** @internal What the search needs of its caller. */
export interface Means {
  /** Solves a problem in at most so many inner steps. */
  solve(problem: Problem, steps: number): Result;
  /** Whether the time is up, or the solve is cancelled. */
  stopped(): boolean;
  /** Whether the user's functions may be called. Formulas are evaluated regardless. */
  readonly mayCall: boolean;
}

/** How a solve of some members ended, in the whole problem's variables and rows. */
export interface Trial {
  readonly verdict: 'feasible' | 'infeasible' | 'unknown';
  readonly x: Float64Array;
  /** Those of the certificate, if it is `certified`. */
  readonly multipliers: Float64Array;
  readonly certified: boolean;
  readonly objective: number;
}

/** A result as a trial of the problem that it came from. */
export function trialOf(result: Result, problem: Problem, rows: number): Trial {
  const { status, certificate, objective } = result;
  const multipliers = flatMultipliers(problem, rows, certificate?.multipliers ?? result.multipliers);
  const verdict = status === 'optimal' ? 'feasible' : status === 'infeasible' ? status : 'unknown';
  return {
    verdict,
    x: Float64Array.from(result.x),
    multipliers,
    certified: Boolean(certificate?.multipliers),
    objective,
  };
}

/** Solves parts of a problem, for as long as the work allowed for that lasts. */
export class Trials {
  /** The work of the problem's own solve. */
  readonly ownWork: number;
  /** The size of each variable, as far as the point, the start and the bounds tell it. */
  readonly sizes: Float64Array;
  readonly #steps: number;
  #left: number;
  #reserve: number;

  constructor(
    readonly limits: Limits,
    readonly slopes: Linearisation | undefined,
    readonly formulas: Formulas | undefined,
    readonly means: Means,
    { innerIterations, x }: Result,
  ) {
    const { problem, rows, variables, lower, upper } = limits;
    const size = effort.stepOverhead + rows + variables + (slopes?.columns.length ?? 0);
    this.ownWork = (innerIterations + effort.setUpSteps) * size;
    this.#left = Math.max(
      effort.multiple * this.ownWork,
      Math.min(effort.smallMultiple * this.ownWork, effort.smallWork),
    );
    this.#reserve = effort.reserve * this.#left;
    this.#steps = effort.stepMultiple * innerIterations + effort.spareSteps;
    this.sizes = problem.start.map((start, j) => {
      const width = upper[rows + j] - lower[rows + j];
      return problem.typical?.[j] || Math.max(Math.abs(x[j]), Math.abs(start), width < Infinity ? width : 0) || 1;
    });
  }

  get spent(): boolean {
    return this.#left <= 0 || this.means.stopped();
  }

  /** Adds the work that was set aside, the first time that it is called. */
  release(): void {
    this.#left = Math.max(this.#left, 0) + this.#reserve;
    this.#reserve = 0;
  }

  isLinear(rows: readonly number[]): boolean {
    return !this.limits.set && rows.every((i) => this.slopes?.linear[i]);
  }

  /** The variables that these rows may depend on. */
  columnsOf(rows: readonly number[]): number[] {
    const { limits, slopes, formulas } = this;
    if (slopes && this.isLinear(rows)) return columnsOf(slopes, rows, limits.variables);
    return formulas?.columnsOf(rows) ?? [...this.sizes.keys()];
  }

  /** Looks for a point that meets `members`, from `x`. With a `goal`, it is the one that comes nearest to meeting that too. */
  solve(members: readonly Member[], x: Float64Array, goal?: Member): Trial {
    const { limits, slopes } = this;
    const multipliers = new Float64Array(limits.rows);
    const untried: Trial = { verdict: 'unknown', x, multipliers, certified: false, objective: NaN };
    const rows = limits.rowsOf(goal === undefined ? members : [...members, goal]);
    if (rows.length === 0) return { ...untried, verdict: 'feasible' };
    if (this.spent) return untried;
    const columns = this.columnsOf(rows);
    // A problem needs a variable, even if its rows are constants.
    if (columns.length === 0) columns.push(0);
    const selection = { rows, columns, goal: goal === undefined ? goal : entryOf(goal) };
    const maximize = goal !== undefined && !isUpper(goal);
    const part = { ...this.#functions(selection), ...frameOf(limits, members, selection, x), maximize };

    const entries = slopes ? rows.reduce((sum, i) => sum + slopes.rowStart[i + 1] - slopes.rowStart[i], 0) : 0;
    const size = effort.stepOverhead + rows.length + columns.length + entries;
    const result = this.means.solve(part, Math.min(this.#steps, Math.ceil(this.#left / size)));
    this.#left -= (result.innerIterations + effort.setUpSteps) * size + limits.rows + limits.variables;

    const trial = trialOf(result, part, rows.length);
    const point = x.slice();
    columns.forEach((j, place) => (point[j] = trial.x[place]));
    rows.forEach((i, place) => (multipliers[i] = trial.multipliers[place]));
    const holds = goal === undefined && trial.verdict === 'unknown' && result.residuals.violation === 0;
    return { ...trial, verdict: holds ? 'feasible' : trial.verdict, x: point, multipliers };
  }

  /** A point that meets members which a trial found infeasible, if the problem's start or one to either side leads to it. */
  pointElsewhere(members: readonly Member[], { x, certified }: Trial): Float64Array | undefined {
    const { limits, sizes } = this;
    if (certified || limits.problem.convex || this.isLinear(limits.rowsOf(members))) return undefined;
    const random = seededRandom(1);
    const move = sizes.map((size) => (search.reach * size * (1 + random())) / 2);
    const starts = [limits.problem.start, ...[-1, 1].map((sign) => x.map((value, j) => value + sign * move[j]))];
    for (const start of starts) {
      const trial = this.solve(members, start);
      if (trial.verdict === 'feasible') return trial.x;
    }
    return undefined;
  }

  #functions(selection: Selection): Functions {
    const { limits, slopes, formulas } = this;
    if (slopes && this.isLinear(selection.rows)) return linearPart(limits, slopes, selection);
    const functions = formulas?.part(selection) ?? functionPart(limits.problem, limits.rows, selection);
    return { ...functions, convex: selection.goal === undefined && limits.problem.convex };
  }
}
