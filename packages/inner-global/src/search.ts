import { interval, type Interval } from '@alm/interval';
import type { ReferencePoint, Bounding } from './bounding.js';
import { centreOf, clamp, branchingPoint } from './boxes.js';
import { OpenBoxes } from './open-boxes.js';
import { settings } from './settings.js';

/** A point that a local solve has reached. */
export interface LocalPoint {
  readonly x: Float64Array;
  /** The Lagrange multipliers there, if they are not simply ∇ᵧΦ. */
  readonly multipliers?: Float64Array;
  /** The function fell without bound on the way. */
  readonly unbounded?: boolean;
}

/** A local solve from a point of Q, which yields now and then. */
export type Descent = (from: Float64Array) => Generator<void, LocalPoint, void>;

/** An interval branch and bound. Its figures are rigorous at every yield, so it may be abandoned at any. */
export interface Search {
  /** The least value lies between these. */
  readonly lower: number;
  readonly upper: number;
  /** The point that gives `upper`. */
  readonly best?: LocalPoint;
  /** The distinct points at which local solves ended. */
  readonly minimizers: readonly LocalPoint[];
  /**
   * Searches until the bounds are within `accuracy(upper)` of each other (`converged`), `maxBoxes` boxes have been cut
   * (`limit`), or the boxes that remain cannot be resolved (`stalled`). It is run once.
   */
  run(
    start: Float64Array,
    accuracy: (upper: number) => number,
    maxBoxes: number,
  ): Generator<void, 'converged' | 'limit' | 'stalled', void>;
}

/** How a search finds and proves its upper bounds. */
export interface UpperBounding {
  readonly descend: Descent;
  /** The value at a point, in floating point. */
  estimate(x: Float64Array): number;
  /** An upper bound on the least value, from a point that a local solve has reached, with the point that gives it. */
  prove(point: LocalPoint): { readonly x: Float64Array; readonly upper: number };
}

const distance = (a: Float64Array, b: Float64Array): number =>
  a.reduce((most, entry, j) => Math.max(most, Math.abs(entry - b[j]) / Math.max(1, Math.abs(entry))), 0);

export class BranchAndBound implements Search {
  upper = Infinity;
  best?: LocalPoint;
  readonly minimizers: LocalPoint[] = [];
  private readonly references: ReferencePoint[] = [];
  private readonly open = new OpenBoxes();
  /** The least bound among the boxes that have been closed, and that of the current box. */
  private closed = Infinity;
  private current = -Infinity;
  private bestEstimate = Infinity;

  constructor(
    private readonly bounding: Bounding,
    private readonly domain: readonly Interval[],
    private readonly upperBounding: UpperBounding,
  ) {}

  get lower(): number {
    return Math.min(this.closed, this.current, this.open.least, this.upper);
  }

  *run(start: Float64Array, accuracy: (upper: number) => number, maxBoxes: number): ReturnType<Search['run']> {
    const { open, domain } = this;
    const { boxesPerYield, boxesAfterStall, firstLocalSolve, localSolveSpacing, minImprovement } = settings.search;
    const cutoff = (): number => (Number.isFinite(this.upper) ? this.upper - accuracy(this.upper) : this.upper);
    const yieldEvery = Math.ceil(boxesPerYield / domain.length);
    yield* this.solveLocallyFrom(clamp(start, domain));
    this.enqueue(domain, -Infinity, cutoff());
    this.current = Infinity;
    for (let boxes = 1, nextLocalSolve: number = firstLocalSolve, stalled = 0; open.least < cutoff(); boxes++) {
      if (boxes > maxBoxes) return 'limit';
      if (this.closed < cutoff() && this.closed <= open.least && ++stalled > boxesAfterStall) return 'stalled';
      const { box, lower, side } = open.pop(cutoff());
      this.current = lower;
      const centre = Float64Array.from(box, centreOf);
      const margin = Number.isFinite(this.bestEstimate) ? minImprovement * accuracy(this.bestEstimate) : 0;
      const value = this.estimate(centre);
      if (boxes >= nextLocalSolve || value < this.bestEstimate - margin || (side < 0 && this.closed > lower)) {
        if (boxes >= nextLocalSolve) nextLocalSolve = Math.ceil(localSolveSpacing * boxes);
        yield* this.solveLocallyFrom(centre);
      }
      if (side < 0) this.closed = Math.min(this.closed, lower);
      else {
        const { lower: from, upper: to } = box[side];
        const cut = branchingPoint(box[side]);
        for (const half of [interval(from, cut), interval(cut, to)])
          this.enqueue(box.with(side, half), lower, cutoff());
      }
      this.current = Infinity;
      if (boxes % yieldEvery === 0) yield;
    }
    return this.lower >= cutoff() ? 'converged' : 'stalled';
  }

  /** Bounds a part of a box whose bound was `inherited`, and keeps it unless it is settled. */
  private enqueue(box: readonly Interval[], inherited: number, cutoff: number): void {
    const bounded = this.bounding.bound(box, this.nearestReference(box), cutoff);
    const lower = Math.max(inherited, bounded.lower);
    if (lower >= cutoff) this.closed = Math.min(this.closed, lower);
    else this.open.push({ ...bounded, lower });
  }

  /** Floating point has values where the formulas have none, as for 0·√x at −1. Those must not pass for the best. */
  private estimate(x: Float64Array): number {
    const value = this.upperBounding.estimate(x);
    return value < this.bestEstimate && this.bounding.isUndefinedAt(x) ? Infinity : value;
  }

  private nearestReference(box: readonly Interval[]): ReferencePoint | undefined {
    if (this.references.length < 2) return this.references[0];
    const distances = this.references.map(({ x }) => distance(x, clamp(x, box)));
    return this.references[distances.indexOf(Math.min(...distances))];
  }

  private *solveLocallyFrom(from: Float64Array): Generator<void, void, void> {
    const { upperBounding, bounding, minimizers, references } = this;
    this.updateIncumbent({ x: from }, bounding.upper(from));
    const point = yield* upperBounding.descend(from);
    const { x, upper } = upperBounding.prove(point);
    const improved = this.updateIncumbent({ ...point, x }, upper);
    if (point.unbounded) return;
    const reference = bounding.referenceAt(point.x, point.multipliers);
    if (!reference) return;
    const known = references.findIndex(({ x }) => distance(x, point.x) <= settings.search.sameMinimizer);
    if (known >= 0 && !improved) return;
    const at = known < 0 ? references.length : known;
    references[at] = reference;
    minimizers[at] = point;
  }

  private updateIncumbent(point: LocalPoint, upper: number): boolean {
    const value = this.estimate(point.x);
    if (value < this.bestEstimate) this.bestEstimate = value;
    if (upper > this.upper || upper === Infinity) return false;
    this.upper = upper;
    this.best = point;
    return true;
  }
}
