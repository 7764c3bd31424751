import { roomAlong } from '../form/box.js';
import { seededRandom } from '../random.js';
import * as SCALING from '../scaling/tuning.js';
import { copyOf, largest, mapped, multiply, vectors, zeros } from '../vectors.js';
import type { Iterate } from './iterate.js';
import type { Units } from './residuals.js';
import { probeLength, probeCut, probeTrials, leastRowShare, credibleNoise } from './tuning/sizes.js';

/** The user's own units, in which a result's residuals are reported. */
export class StatedUnits implements Units {
  readonly objective: number;
  readonly variables: Float64Array;
  readonly rows: Float64Array;
  readonly offsets: NonNullable<Units['offsets']>;

  constructor(private readonly point: Iterate) {
    const { scales, stated } = point.formulation;
    this.objective = scales.objective;
    this.rows = scales.rows;
    this.variables = mapped(scales.variables, (size) => 1 / size);
    this.offsets = {
      variables: multiply(scales.origin, this.variables, zeros(stated.size)),
      rows: multiply(stated.layout.shift, scales.rows, zeros(stated.rows)),
    };
  }

  get total(): number {
    return Math.max(this.objective, Math.abs(this.point.f));
  }
}

/**
 * The sizes of the variables, the rows and f at an iterate, which owe nothing to the user's units. A function's size is
 * how much it varies over one size of a variable: here, or at the start if that is less. So neither a steep start nor a
 * steep place nearby makes the test lenient.
 */
export class LocalSizes implements Units {
  objective = 1;
  total = 1;
  readonly variables: Float64Array;
  readonly rows: Float64Array;
  /** After `sample`: how much each entry of the Lagrangian's gradient changes over one size. */
  readonly curvature: Float64Array;
  /** The size of f here over that at the start, which is 1 before `sample`. */
  growth = 1;
  sampled = false;
  /** Curved rows can be met no better, so the rows are judged as leniently as the promise of `optimal` allows. */
  lenient = false;
  /** The largest size of a variable. */
  longest = 1;
  /** f at the point last sampled. */
  #nearObjective = NaN;
  /** Otherwise nothing is known of the functions' sizes at the start. */
  readonly #normalised: boolean;

  constructor(
    private readonly point: Iterate,
    private readonly tolerance: number,
  ) {
    [this.variables, this.curvature] = vectors(2, point.form.size);
    this.rows = zeros(point.form.rows);
    this.#normalised = point.formulation.scales.normalised;
  }

  /** Takes upper estimates, which cost no evaluation. A point that fails with them would fail with the true sizes. */
  estimate(): void {
    const { variables, point } = this;
    variables.set(mapped(point.x, (value) => Math.max(1, Math.abs(value))));
    this.longest = Math.max(1, largest(variables));
    if (!point.form.set.box) variables.fill(this.longest);
    const change = largest(multiply(point.gradient, variables, zeros(variables.length)));
    this.objective = Math.max(
      SCALING.objectiveSlope,
      this.#normalised ? Math.min(change, SCALING.objectiveSlope * this.longest) : change,
    );
    this.total = this.objective * Math.max(1, variables.length);
    this.growth = 1;
    this.sampled = false;
    this.#sizeRows(() => (point.entries ? leastRowShare * SCALING.rowSlope : SCALING.rowSlope));
  }

  /** Finds the true sizes, from the derivatives here and at one point nearby. */
  sample(): void {
    const { point, variables, curvature } = this;
    const { form, gradient, y } = point;
    const degree = form.degree();
    this.sampled = true;
    const near = zeros(form.rows);
    const length = Math.max(degree.objective, degree.rows) > 1 || !point.entries ? this.#probe(near) : 0;
    if (length === 0) curvature.fill(0);
    this.#sizeRows((i) => (length && Math.abs(near[i] - y[i]) / length) || 0);
    const representative = form.metric ? copyOf(gradient) : gradient;
    point.represent(representative);
    const { box } = form.set;
    let [most, sum] = [0, 0];
    for (let j = 0; j < variables.length; j++) {
      if (box && box.lower[j] === box.upper[j]) continue;
      const change = Math.max(Math.abs(representative[j]), curvature[j]) * variables[j];
      most = Math.max(most, change);
      sum += form.metric ? Math.abs(gradient[j]) * variables[j] : change;
    }
    // An objective that does not vary at all leaves a problem of feasibility.
    if (!(most > 0) || (largest(gradient) === 0 && (length === 0 || this.#nearObjective === point.f))) return;
    this.growth = most / this.objective;
    // What f cannot resolve is not asked for.
    this.objective = Math.min(this.objective, Math.max(most, (Number.EPSILON * Math.abs(point.f)) / this.tolerance));
    this.total = this.objective * Math.max(1, sum / most);
  }

  /** Measures the rounding errors of the gradient and of f, by moving x within its own. It needs `sample` first. */
  measureNoise(): void {
    const { point, variables, curvature } = this;
    const { form, x, resolution, slopeNoise } = point;
    const [change, near] = [zeros(x.length), zeros(form.rows)];
    for (const seed of [1, 2]) {
      const f = this.#differenceAt(resolution, 1, seed, near, change);
      point.objectiveNoise = Math.max(point.objectiveNoise, 2 * Math.abs(f - point.f) || 0);
      for (let j = 0; j < x.length; j++) {
        const noise = 2 * Math.abs(change[j]);
        const size = Math.max(this.objective / variables[j], curvature[j]);
        if (noise <= credibleNoise * size) slopeNoise[j] = Math.max(slopeNoise[j], noise);
      }
    }
  }

  /** Fills in `curvature`, and writes G at the point sampled. Returns how far away that is, or 0 if none is defined. */
  #probe(near: Float64Array): number {
    const { variables, curvature } = this;
    for (let trial = 0, length = probeLength; trial < probeTrials; trial++, length *= probeCut) {
      const f = (this.#nearObjective = this.#differenceAt(variables, length, 0, near, curvature));
      if (!Number.isFinite(f + largest(near) + largest(curvature))) continue;
      for (let j = 0; j < curvature.length; j++) curvature[j] = Math.abs(curvature[j]) / length;
      return length;
    }
    return 0;
  }

  /** At a random point about `share`·`lengths` away: returns f, and writes G and the change in the Lagrangian's gradient. */
  #differenceAt(lengths: Float64Array, share: number, seed: number, y: Float64Array, change: Float64Array): number {
    const { point } = this;
    const { form, x, mu, slope } = point;
    const random = seededRandom(seed);
    const moved = mapped(x, (value, j) => {
      const step = share * lengths[j] * (0.5 + random()) * (random() < 0.5 ? -1 : 1);
      // Half way to a bound at most, where a function may have a pole.
      const ahead = roomAlong(form.set, x, j, step) / 2;
      const behind = roomAlong(form.set, x, j, -step) / 2;
      const way = ahead >= Math.min(Math.abs(step), behind) ? 1 : -1;
      return value + way * Math.sign(step) * Math.min(Math.abs(step), way > 0 ? ahead : behind);
    });
    form.set.project(moved, moved);
    const f = form.evaluate(moved, y);
    form.gradient(moved, 1, mu, change);
    point.represent(change);
    const { box } = form.set;
    for (let j = 0; j < x.length; j++) change[j] = box && box.lower[j] === box.upper[j] ? 0 : change[j] - slope[j];
    return f;
  }

  /** Each row's size is its largest change over one size of a variable, and at least `least`. A cone has one size. */
  #sizeRows(least: (i: number) => number): void {
    const { point, variables, rows } = this;
    const { entries, form } = point;
    const pattern = entries && form.jacobian();
    const cap = this.#normalised ? SCALING.rowSlope * (this.lenient ? this.longest : 1) : Infinity;
    for (let i = 0; i < rows.length; i++) {
      let most = least(i);
      if (pattern) {
        const { rowStart, columns } = pattern;
        for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) {
          most = Math.max(most, Math.abs(entries[k]) * variables[columns[k]]);
        }
      }
      rows[i] = Math.min(cap, most);
    }
    for (const { cone, start, end } of point.formulation.stated.layout.terms) {
      if (!cone.interval) rows.fill(largest(rows, start, end), start, end);
    }
    for (let i = 0; i < rows.length; i++) rows[i] ||= 1;
  }
}
