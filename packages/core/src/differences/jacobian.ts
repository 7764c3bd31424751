import { once } from '../derivatives/complete.js';
import { lengthOf, SECOND_ORDER_STEP, type Domain } from '../derivatives/differences.js';
import { seededRandom } from '../random.js';
import { largest, mapped, zeros } from '../vectors.js';
import { DenseHessians } from './dense-hessians.js';
import type { Plan } from './plan.js';
import { Recent } from './recent.js';
import type { Sampler } from './sampler.js';
import { lengthenShortSteps } from './short-steps.js';
import type { Sparsity } from './sparsity.js';
import { differenceAlong, fitParabolas, stencilAt, termSize, type Stencil } from './stencil.js';
import * as DIFFERENCES from './tuning.js';

/** The first derivatives at one point. */
interface Slopes {
  readonly x: Float64Array;
  readonly values: Float64Array;
  /** The rows' changes over the near offsets of the stencil. */
  readonly near: Float64Array;
  /** Whose steps were taken. The steps of the search itself serve any. */
  domain?: Domain;
  accuracy: 'one-sided' | 'central' | 'refined';
  /** What makes the Hessians, if these are central differences of a small dense problem. */
  hessians?: () => DenseHessians;
}

/** Where a dense Jacobian leaves the second derivatives that it has measured, for the next solve to begin with. */
export interface KeptCurvatures {
  curvatures?: Float64Array;
}

/**
 * The Jacobian of a sampler by finite differences. Whatever rests on a sparse pattern is checked along a dense direction.
 * If it has curvatures `kept`, a dense one takes half the calls: a one-sided difference is off by h/2 times the second derivative,
 * which does not matter far from a solution, and near one is known from a central difference nearby.
 */
export class DifferenceJacobian {
  readonly plan: Plan;
  private readonly recent: Recent<Slopes>;
  private readonly far: Float64Array;
  /** Each entry's second derivative in its own variable, and where that was measured. */
  private readonly curvatures: Float64Array;
  private measuredAt?: Float64Array;
  /** They are still those of an earlier solve, which serve until the first central difference. */
  private inherited: boolean;
  private testedSteps?: Float64Array;
  private refinements = 0;
  private readonly random = seededRandom(1);

  constructor(
    readonly sampler: Sampler,
    private readonly sparsity: Sparsity,
    private readonly kept?: KeptCurvatures,
  ) {
    this.plan = sparsity.plan(sampler);
    const count = this.plan.columns.length;
    this.far = zeros(count);
    this.inherited = kept?.curvatures?.length === count;
    this.curvatures = (this.inherited && kept?.curvatures?.slice()) || zeros(count);
    if (kept && this.plan.shortRows.length === 0) kept.curvatures = this.curvatures;
    this.recent = new Recent(() => ({
      x: zeros(sampler.size),
      values: zeros(count),
      near: zeros(count),
      accuracy: 'central',
    }));
  }

  /** The entries at `x`. The array is reused. */
  at(x: Float64Array, domain: Domain): Float64Array {
    const known = this.recent.find(x);
    if (known && (known.domain ?? domain) === domain) return known.values;
    const oneSided = this.#mayBeOneSided(x, domain);
    return this.recent.fill(x, (slopes) => {
      const stencil = this.#begin(slopes, domain);
      if (!oneSided || !this.#oneSided(slopes, domain, stencil)) this.#central(slopes, domain, stencil);
    }).values;
  }

  /** Makes the entries at `x` central differences, checked on both sides. Returns whether they may have changed. */
  refine(x: Float64Array, domain: Domain): boolean {
    const known = this.recent.find(x);
    const accuracy = known?.domain === domain ? known.accuracy : undefined;
    if (accuracy === 'refined') return false;
    this.refinements++;
    let changed = accuracy !== 'central';
    this.recent.fill(x, (slopes) => {
      if (changed) this.#central(slopes, domain, accuracy ? stencilAt(domain, x, 'both') : this.#begin(slopes, domain));
      if (lengthenShortSteps(this.sampler, this.plan, domain, x, slopes.values, this.curvatures)) {
        this.#central(slopes, domain, this.#begin(slopes, domain));
        changed = true;
      }
      this.#check(slopes, domain, 'other');
      slopes.accuracy = 'refined';
    });
    return changed;
  }

  /** The Hessians at a point that has been refined, if they are cheap. */
  hessiansAt(x: Float64Array, domain: Domain): DenseHessians | undefined {
    const known = this.recent.find(x);
    const hessians = known?.accuracy === 'refined' && known.domain === domain ? known.hessians?.() : undefined;
    return hessians?.finite ? hessians : undefined;
  }

  /**
   * Completes the `changes` that the search for steps has seen over its last `offsets` to central differences. Scales are
   * found with those steps, and would take the error of a one-sided difference at a stationary point for a length.
   */
  adopt(x: Float64Array, domain: Domain, offsets: Float64Array, changes: Float64Array): void {
    const { near, far } = stencilAt(domain, x, 'both');
    const missing = mapped(near, (h, j) => {
      if (Math.abs(offsets[j] - far[j]) <= DIFFERENCES.sameOffset * Math.abs(h) && h * far[j] < 0)
        [near[j], far[j]] = [far[j], h];
      if (!(Math.abs(offsets[j] - near[j]) <= DIFFERENCES.sameOffset * Math.abs(h))) return near[j];
      near[j] = offsets[j];
      return 0;
    });
    this.testedSteps = domain.steps;
    this.recent.fill(x, (slopes) => {
      slopes.near.set(changes);
      this.plan.sweep(this.sampler, x, missing, slopes.near);
      this.measuredAt = undefined;
      this.inherited = false;
      this.#central(slopes, domain, { near, far });
      slopes.domain = undefined;
    });
  }

  forget(): void {
    this.recent.clear();
  }

  #mayBeOneSided(x: Float64Array, domain: Domain): boolean {
    const { leastVariables, shortStep, refinements } = DIFFERENCES.oneSided;
    if (!this.kept || !domain.steps || this.plan.shortRows.length > 0 || this.refinements >= refinements) return false;
    if (x.length < leastVariables || domain.steps === this.testedSteps) return false;
    return (
      this.#knowsCurvatures(x, domain) || this.recent.records.every((other) => distance(domain, x, other.x) > shortStep)
    );
  }

  #knowsCurvatures(x: Float64Array, domain: Domain): boolean {
    return this.measuredAt ? distance(domain, x, this.measuredAt) <= DIFFERENCES.oneSided.reach : this.inherited;
  }

  #begin(slopes: Slopes, domain: Domain): Stencil {
    const stencil = stencilAt(domain, slopes.x, 'both');
    slopes.domain = domain;
    this.plan.sweep(this.sampler, slopes.x, stencil.near, slopes.near);
    return stencil;
  }

  /** Returns whether the entries are finite. */
  #oneSided(slopes: Slopes, domain: Domain, stencil: Stencil): boolean {
    const { x, near, values } = slopes;
    const { columns } = this.plan;
    const corrected = this.#knowsCurvatures(x, domain);
    for (let k = 0; k < columns.length; k++) {
      const h = stencil.near[columns[k]];
      values[k] = h && near[k] / h - (corrected ? (h / 2) * this.curvatures[k] : 0);
    }
    slopes.accuracy = 'one-sided';
    return Number.isFinite(largest(values));
  }

  #central(slopes: Slopes, domain: Domain, stencil: Stencil): void {
    const { plan, sampler, far, curvatures } = this;
    const { x, near, values } = slopes;
    plan.sweep(sampler, x, stencil.far, far);
    const before = this.kept && (this.measuredAt ?? this.inherited) && curvatures.slice();
    fitParabolas(plan, stencil, near, far, values.fill(0), curvatures.fill(0));
    if (before && this.#crossesKink(values, before, stencil)) this.refinements = Infinity;
    const diagonals =
      x.length <= DIFFERENCES.wholeHessians.variables && Number.isFinite(largest(values)) && curvatures.slice();
    slopes.hessians = diagonals
      ? once(() => new DenseHessians(sampler, plan, x, stencil.near, near, diagonals))
      : undefined;
    // At the edge of a function's domain, a variable tries each side alone.
    for (const sides of ['roomier', 'other'] as const) {
      if (Number.isFinite(largest(values))) break;
      const failed = new Uint8Array(x.length);
      plan.columns.forEach((j, k) => (failed[j] ||= Number(!Number.isFinite(values[k]))));
      const whole = stencilAt(domain, x, sides);
      const [first, second] = [whole.near, whole.far].map((offsets) => mapped(offsets, (h, j) => failed[j] * h));
      plan.sweep(sampler, x, first, near);
      plan.sweep(sampler, x, second, far);
      fitParabolas(plan, { near: first, far: second }, near, far, values, curvatures);
    }
    this.measuredAt = x.slice();
    slopes.accuracy = 'central';
    this.#check(slopes, domain, 'roomier');
  }

  /** Whether a row's slope changes over one step by far more than its size and its curvature `before` account for. */
  #crossesKink(values: Float64Array, before: Float64Array, { near }: Stencil): boolean {
    const { rowStart, columns, longRows } = this.plan;
    return longRows.some((i) => {
      let [jump, size] = [0, 0];
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        const h = Math.abs(near[columns[k]]);
        jump = Math.max(jump, Math.abs(this.curvatures[k]) * h * h);
        size = Math.max(size, (Math.abs(values[k]) + (Math.abs(before[k]) * h) / SECOND_ORDER_STEP) * h);
      }
      return jump > DIFFERENCES.oneSided.kink * size;
    });
  }

  /** An entry that the pattern lacks is lost, or is put down to another variable of its colour. Either shows here. */
  #check({ x, values }: Slopes, domain: Domain, side: 'roomier' | 'other'): void {
    const { plan, sampler } = this;
    const { rowStart, columns, shortRows, shortFunctions } = plan;
    if (shortRows.length === 0) return;
    const { slope, higherOrder, rounding } = DIFFERENCES.check;
    const offsets = stencilAt(domain, x, side).near;
    const { direction, first, second } = differenceAlong(sampler, x, offsets, shortFunctions, this.random);
    const centre = sampler.at(x);
    const suspects = shortRows.filter((i) => {
      let [predicted, terms] = [0, 0];
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        predicted += values[k] * direction[columns[k]];
        terms += Math.abs(values[k] * direction[columns[k]]);
      }
      const allowed =
        slope * terms + higherOrder * Math.abs(second[i]) + rounding * termSize(plan, i, centre[i], x, values);
      return Number.isFinite(centre[i]) && !(Math.abs(first[i] - predicted) <= allowed && allowed < Infinity);
    });
    if (suspects.length > 0) this.sparsity.review(sampler, plan, domain, x, suspects);
  }
}

/** The largest difference between two points, in sizes of the variables. */
function distance(domain: Domain, x: Float64Array, other?: Float64Array): number {
  if (!other) return Infinity;
  let most = 0;
  for (let j = 0; j < x.length; j++) most = Math.max(most, Math.abs(x[j] - other[j]) / lengthOf(domain, x, j, 1));
  return most;
}
