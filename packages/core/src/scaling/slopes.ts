import { roomAlong } from '../form/box.js';
import { seededRandom } from '../random.js';
import type { ArrangedForm } from '../transform/rows.js';
import { mapped, vectors, zeros } from '../vectors.js';
import * as SCALING from './tuning.js';

/** The first derivatives at a point, and their rates of change, in compressed rows. The last row is that of f. */
export class SlopeTable {
  readonly rowStart: Int32Array;
  readonly columns: Int32Array;
  /** G, and then f. */
  readonly values: Float64Array;
  readonly slopes: Float64Array;
  /** About |∂²Gᵢ/∂xⱼ²| for each entry, with the mixed derivatives thrown in, or 0. */
  readonly curvatures: Float64Array;
  /** 1 where the mixed derivatives are a noticeable part of that. */
  readonly mixed: Float64Array;
  /** By variable: 1 if its value is 0, or has so little effect on any function that it may as well be, as sin π is. */
  vanishes: Float64Array;

  /** The rows of a matrix-free problem have no entries. */
  constructor(
    private readonly form: ArrangedForm,
    readonly x: Float64Array,
  ) {
    const { size, rows, evaluator } = form;
    const pattern = evaluator.explicit ? form.jacobian() : undefined;
    const count = pattern?.columns.length ?? 0;
    this.rowStart = new Int32Array(rows + 2);
    this.columns = new Int32Array(count + size);
    if (pattern) {
      this.rowStart.set(pattern.rowStart);
      this.columns.set(pattern.columns);
    }
    this.rowStart[rows + 1] = count + size;
    for (let j = 0; j < size; j++) this.columns[count + j] = j;
    this.values = zeros(rows + 1);
    this.values[rows] = form.evaluate(x, this.values);
    [this.slopes, this.curvatures, this.mixed] = vectors(3, count + size);
    this.#differentiate(x, this.slopes);
    this.vanishes = this.#findVanishing();
  }

  /**
   * Measures the curvatures by moving all variables at once by about `steps`, and returns whether any slope changed.
   * `differences` are the steps of the finite differences, if the slopes come from those.
   */
  measureCurvatures(steps: Float64Array, differences?: Float64Array): boolean {
    const { x, rowStart, columns, values, slopes, curvatures, mixed } = this;
    const noise = differences ? Math.sqrt(SCALING.rounding) : SCALING.rounding;
    const random = seededRandom(1);
    const long = this.#move(steps, 1, random, curvatures);
    // A shorter move in another direction gives the same rate for a second derivative in the variable itself, another
    // for a mixed one, and a far smaller one for a term of higher order, which says nothing at this distance.
    // By finite differences it is too dear, unless they are sparse enough to give a Hessian too.
    const dear = differences && !this.form.evaluator.problem.hessian;
    const again = dear ? curvatures : zeros(slopes.length);
    const short = dear ? long : this.#move(steps, SCALING.secondMove, random, again);
    let any = false;
    for (let i = 0; i < values.length; i++) {
      const rounding = differences ? SCALING.rounding * Math.abs(values[i]) : 0;
      for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) {
        const j = columns[k];
        const change = curvatures[k] - slopes[k];
        const unresolved = differences?.[j] && rounding > 0 ? rounding / differences[j] : 0;
        const rate = change / long[j];
        const other = (again[k] - slopes[k]) / short[j];
        const size = Math.abs(rate);
        const visible =
          (differences ? 1 : SCALING.secondMove) * Math.abs(change) > noise * Math.abs(slopes[k]) + unresolved &&
          size < Infinity;
        curvatures[k] = visible && Math.abs(other) > SCALING.higherOrder * size ? size : 0;
        mixed[k] = +(Math.abs(other - rate) > SCALING.agreement * size);
        any ||= visible;
        // A slope that the rounding of x or of the function could undo is a zero.
        if (visible && Math.abs(slopes[k]) < unresolved + SCALING.rounding * size * Math.abs(x[j])) slopes[k] = 0;
      }
    }
    this.#markMixedRows();
    this.vanishes = this.#findVanishing();
    return any;
  }

  /** Two rates agree by chance now and then, so a few such entries among many mixed ones count as mixed too. */
  #markMixedRows(): void {
    const { rowStart, curvatures, mixed } = this;
    for (let i = 0; i + 1 < rowStart.length; i++) {
      let [curved, pure] = [0, 0];
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        if (curvatures[k] === 0) continue;
        curved++;
        pure += 1 - mixed[k];
      }
      if (pure < SCALING.chance * curved) mixed.fill(1, rowStart[i], rowStart[i + 1]);
    }
  }

  /** Writes the slopes at a random point about `share`·`steps` away, and returns the move. */
  #move(steps: Float64Array, share: number, random: () => number, out: Float64Array): Float64Array {
    const { x } = this;
    const { set } = this.form;
    const moved = zeros(x.length);
    for (let j = 0; j < x.length; j++) {
      const step = share * steps[j] * (0.5 + random()) * (random() < 0.5 ? -1 : 1);
      const ahead = roomAlong(set, x, j, step);
      moved[j] = x[j] + (ahead >= Math.abs(step) || ahead >= roomAlong(set, x, j, -step) ? step : -step);
    }
    set.project(moved, moved);
    this.#differentiate(moved, out);
    return mapped(moved, (value, j) => value - x[j]);
  }

  #findVanishing(): Float64Array {
    const { x, rowStart, columns, slopes, values, form } = this;
    const [shares, vanishes] = vectors(2, x.length);
    for (let i = 0; i <= form.rows; i++) {
      let most = i < form.rows ? Math.abs(values[i]) : 0;
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) most = Math.max(most, Math.abs(slopes[k] * x[columns[k]]));
      for (let k = rowStart[i]; most > 0 && k < rowStart[i + 1]; k++) {
        const j = columns[k];
        shares[j] = Math.max(shares[j], Math.abs(slopes[k] * x[j]) / most);
      }
    }
    // A variable without any slope shows no effect either way.
    for (let j = 0; j < x.length; j++) vanishes[j] = +(x[j] === 0 || (shares[j] > 0 && shares[j] < SCALING.negligible));
    return vanishes;
  }

  #differentiate(x: Float64Array, out: Float64Array): void {
    const { form } = this;
    const count = this.rowStart[form.rows];
    if (form.evaluator.explicit) form.jacobian().evaluate(x, out.subarray(count), out.subarray(0, count));
    else form.gradient(x, 1, zeros(form.rows), out);
    // A fixed variable is a constant.
    const { box } = form.set;
    for (let k = 0; box && k < out.length; k++)
      if (box.lower[this.columns[k]] === box.upper[this.columns[k]]) out[k] = 0;
  }
}
