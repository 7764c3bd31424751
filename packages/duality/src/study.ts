import { AlmError, lagrangianOf, largest, option, readOptions } from '@alm/core';
import type { Problem, Result, UnscaledLagrangian } from '@alm/core';
import { multistart, searchLagrangian, searchOptimalValue, solveLocally } from '@alm/inner-global';
import type { LocalPoint, Search } from '@alm/inner-global';
import type { Interval } from '@alm/interval';
import { rangeNear } from './structure.js';
import type { SearchOptions, DualityParts, Figure, Lambda, Minimum } from './types.js';

/** A least value of the problem as minimised. */
export interface Bounds {
  readonly lower: number;
  readonly upper: number;
  readonly estimate: number;
  /** The ends are proved. */
  readonly rigorous: boolean;
  readonly best?: LocalPoint;
  readonly note?: string;
}

/** f*, with the local solves that ended optimal on the way. */
export interface Primal extends Bounds {
  readonly solutions: Result[];
  /** The solve from the problem's own start. */
  readonly run: Result;
}

/** This many open boxes take a few hundred megabytes. */
const MOST_BOXES = 500_000;
/** Local solves are this much more accurate than the intervals. */
const LOCAL_SHARE = 0.01;
/** No interval is asked to be narrower than this share of its ends, which outward rounding may take. */
const ROUNDING = 1e-12;
/** An f that varies less than this near the start is constant there, and tells nothing of its size. */
const FAINTEST = 1e-14;
const NOTES = {
  limit: 'The search reached its limit.',
  stalled: 'Part of the box cannot be bounded: it reaches to infinity, or a formula has a pole or a jump there.',
};

export const readSearchOptions = (options?: SearchOptions): Required<SearchOptions> =>
  readOptions('options', options, { tolerance: option.number(1e-7, 0, 1), timeLimit: option.number(20, 0) });

/** The searches behind one question, which share a deadline. Everything here is minimised. */
export class Study {
  readonly lagrangian: UnscaledLagrangian;
  readonly sense: number;
  readonly tolerance: number;
  private readonly deadline: number;
  private readonly range: Interval;
  /** 1, or how much f varies if that is less. */
  private readonly unit: number;

  constructor(
    readonly problem: Problem,
    readonly parts: DualityParts,
    { tolerance, timeLimit }: Required<SearchOptions>,
  ) {
    this.lagrangian = lagrangianOf(problem, parts);
    this.sense = problem.maximize ? -1 : 1;
    this.tolerance = tolerance;
    this.range = rangeNear(this.lagrangian, problem.start);
    const variation = this.range.upper - this.range.lower;
    this.unit = variation > FAINTEST ? Math.min(1, variation) : 1;
    this.deadline = performance.now() + 1000 * timeLimit;
  }

  get secondsLeft(): number {
    return Math.max(0, (this.deadline - performance.now()) / 1000);
  }

  /** A study of the same problem, with `share` of the time left. */
  part(share: number): Study {
    return new Study(this.problem, this.parts, { tolerance: this.tolerance, timeLimit: share * this.secondsLeft });
  }

  /** The tolerance at a value of this size. A large constant in f, which would hide all that f does, does not count. */
  accuracy(value: number): number {
    const { tolerance, range, unit } = this;
    if (!Number.isFinite(value)) return tolerance * unit;
    const size = Math.min(Math.abs(value), Math.max(value - range.lower, range.upper - value));
    return Math.max(tolerance * Math.max(unit, size), Math.min(tolerance, ROUNDING) * Math.abs(value));
  }

  /** The user's λ, which must lie in Λ. */
  multipliers(given: Lambda): Float64Array {
    const lambda = this.lagrangian.fromRows(given, 'lambda');
    const admitted = lambda.slice();
    this.lagrangian.admit(admitted);
    const size = largest(lambda);
    const row = lambda.findIndex((entry, i) => Math.abs(entry - admitted[i]) > 1e-12 * size);
    if (row < 0) return admitted;
    const reason = `this Φ needs multipliers in the polar cone (at least 0 at an upper bound, at most 0 at a lower one), and that of ${this.lagrangian.nameOf(row)} is not`;
    throw new AlmError('invalid-option', reason, { path: 'lambda' });
  }

  /** Θ(λ, c), in `share` of the time left. The search ends early once the value is known to be below `floor`. */
  theta(
    lambda: Float64Array,
    c: number,
    share: number,
    start: ArrayLike<number> = this.problem.start,
    floor = -Infinity,
    boxes = MOST_BOXES,
  ): Bounds {
    const { lagrangian, parts } = this;
    const late = this.timer(share);
    const x = Float64Array.from(start);
    lagrangian.problem.set.project(x, x);
    const epsilon = LOCAL_SHARE * this.tolerance * this.unit;
    const context = { tolerance: epsilon, interrupted: late };
    const search = searchLagrangian(lagrangian, lambda, c, (from) =>
      solveLocally(parts.local, lagrangian, context, { x: from, lambda, c, epsilon }),
    );
    if (typeof search !== 'string') {
      const bounds = this.drive(search, x, () => late() || search.upper < floor, boxes);
      if (bounds.best?.unbounded && bounds.lower === -Infinity) return { ...bounds, estimate: -Infinity };
      // With a large λ, outward rounding takes the upper bounds well above ℒ itself, and they rank points badly.
      let { best, estimate } = bounds;
      for (const point of search.minimizers) {
        const value = lagrangian.value(point.x, lambda, c);
        if (value < estimate) [best, estimate] = [point, Math.max(bounds.lower, value)];
      }
      return { ...bounds, best, estimate };
    }
    const session = multistart({ local: parts.local }).open(lagrangian, { ...context, start: x.slice() });
    const steps = session.minimize({ x, lambda, c, epsilon });
    let step = steps.next();
    while (!step.done && !late()) step = steps.next();
    steps.return('limit');
    const upper = lagrangian.value(x, lambda, c);
    const estimate = step.value === 'unbounded' ? -Infinity : upper;
    return { lower: -Infinity, upper, estimate, rigorous: false, best: { x }, note: localOnly(search) };
  }

  /** A local solve of a problem like this one. */
  solve(problem: Problem, share: number, start?: Float64Array): Result {
    return this.parts.solver.solve(start ? { ...problem, start } : problem, {
      tolerance: LOCAL_SHARE * this.tolerance,
      timeLimit: Math.max(1e-3, share * this.secondsLeft),
      restarts: start ? 0 : undefined,
    });
  }

  /** Whether a local solve has reached the constraints. */
  meets({ residuals }: Result): boolean {
    return residuals.violation <= this.tolerance;
  }

  /** f* of the problem, or of one that differs from it only in its constraints' values. */
  primal(share: number, problem = this.problem): Primal {
    const late = this.timer(share);
    const lagrangian = problem === this.problem ? this.lagrangian : lagrangianOf(problem, this.parts);
    const run = this.solve(problem, share / 2);
    const results = [run];
    const pointOf = ({ x, multipliers, status }: Result): LocalPoint => ({
      x: Float64Array.from(x),
      multipliers: Object.values(multipliers).flat(Infinity).every(Number.isFinite)
        ? lagrangian.fromResult(multipliers)
        : undefined,
      unbounded: status === 'unbounded',
    });
    const solveFrom = (from: Float64Array): Result => this.solve(problem, share / 10, from);
    let begun = false;
    const search = searchOptimalValue(lagrangian, function* (from) {
      if (begun) results.push(solveFrom(from));
      const point = pointOf(results[results.length - 1]);
      if (begun) yield;
      begun = true;
      return point;
    });
    const searched = typeof search === 'string' ? undefined : this.drive(search, problem.start, late);
    const valueOf = (result: Result): number =>
      result.status === 'unbounded' ? -Infinity : this.sense * result.objective;
    const solutions = results.filter(({ status }) => status === 'optimal').sort((a, b) => valueOf(a) - valueOf(b));
    const [top] = [
      ...results.filter(({ status }) => status === 'unbounded'),
      ...solutions,
      ...results.filter((result) => this.meets(result)),
    ];
    const found = top ? valueOf(top) : NaN;
    if (!searched) {
      const best = top && pointOf(top);
      return {
        lower: -Infinity,
        upper: top ? found : Infinity,
        estimate: found,
        rigorous: false,
        best,
        note: localOnly(search as string),
        solutions,
        run,
      };
    }
    const { lower, upper } = searched;
    const proved = upper < Infinity || lower === Infinity;
    const note = proved ? searched.note : 'No point was proved to meet the constraints exactly.';
    const estimate = proved && found !== -Infinity ? upper : Math.max(found, lower);
    return { ...searched, estimate, best: searched.best ?? (top && pointOf(top)), note, solutions, run };
  }

  /** Bounds as the user sees them. */
  figure({ lower, upper, estimate, rigorous, note }: Bounds, sense = this.sense): Figure {
    const certified = rigorous && (lower === upper || upper - lower < Infinity);
    const converged =
      certified && (lower === upper || upper - lower <= 3 * Math.max(this.tolerance, this.accuracy(upper)));
    const { size, set } = this.lagrangian.problem;
    const ends = (given: Float64Array | undefined, none: number): number[] =>
      Array.from(given ?? new Float64Array(size).fill(none));
    return {
      lower: (sense > 0 ? lower : -upper) + 0,
      upper: (sense > 0 ? upper : -lower) + 0,
      estimate: sense * estimate + 0,
      certified,
      converged,
      box: { lower: ends(set.box?.lower, -Infinity), upper: ends(set.box?.upper, Infinity) },
      note: converged ? undefined : note,
    };
  }

  minimum(bounds: Bounds): Minimum {
    return { ...this.figure(bounds), x: bounds.best && Array.from(bounds.best.x) };
  }

  /** Tells when `share` of the time that is left now has passed. */
  timer(share: number): () => boolean {
    const end = performance.now() + 1000 * share * this.secondsLeft;
    return () => performance.now() >= end;
  }

  private drive(search: Search, start: Float64Array, stop: () => boolean, boxes = MOST_BOXES): Bounds {
    const steps = search.run(start, (upper) => this.accuracy(upper), boxes);
    let step = steps.next();
    while (!step.done && !stop()) step = steps.next();
    steps.return('limit');
    const { lower, upper, best } = search;
    const note = step.value === 'converged' ? undefined : NOTES[step.value ?? 'limit'];
    return { lower, upper, estimate: upper, rigorous: true, best, note };
  }
}

const localOnly = (reason: string): string => `Only local solves were made, since a rigorous search ${reason}.`;
