import { roomAlong } from '../form/box.js';
import { seededRandom } from '../random.js';
import type { ArrangedForm } from '../transform/rows.js';
import { vectors, zeros } from '../vectors.js';
import { SCALING } from './tuning.js';

/** The first derivatives at a point, and their rates of change, in compressed rows. The last row is that of f. */
export class SlopeTable {
  readonly rowStart: Int32Array;
  readonly columns: Int32Array;
  /** G, and then f. */
  readonly values: Float64Array;
  readonly slopes: Float64Array;
  /** About |∂²Gᵢ/∂xⱼ²| for each entry, with the mixed derivatives thrown in, or 0. */
  readonly curvatures: Float64Array;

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
    [this.slopes, this.curvatures] = vectors(2, count + size);
    this.differentiate(x, this.slopes);
  }

  /** Measures the curvatures by one move of about `steps` in all variables at once. Returns whether it saw any. */
  measureCurvatures(steps: Float64Array): boolean {
    const { form, x, columns, slopes, curvatures } = this;
    const random = seededRandom(1);
    const moved = zeros(x.length);
    for (let j = 0; j < x.length; j++) {
      const step = steps[j] * (0.5 + random()) * (random() < 0.5 ? -1 : 1);
      moved[j] = x[j] + (roomAlong(form.set, x, j, step) >= roomAlong(form.set, x, j, -step) ? step : -step);
    }
    form.set.project(moved, moved);
    this.differentiate(moved, curvatures);
    const noise = form.evaluator.derivatives.approximate ? Math.sqrt(SCALING.rounding) : SCALING.rounding;
    let any = false;
    for (let k = 0; k < slopes.length; k++) {
      const change = Math.abs(curvatures[k] - slopes[k]);
      const rate = change / Math.abs(moved[columns[k]] - x[columns[k]]);
      const seen = change > noise * Math.abs(slopes[k]) && rate < Infinity;
      curvatures[k] = seen ? rate : 0;
      any ||= seen;
      // A slope that the rounding of x could undo is a zero.
      if (seen && Math.abs(slopes[k]) < SCALING.rounding * rate * Math.abs(x[columns[k]])) slopes[k] = 0;
    }
    return any;
  }

  private differentiate(x: Float64Array, out: Float64Array): void {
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
