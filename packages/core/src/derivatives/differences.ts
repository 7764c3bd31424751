import { checkpoint } from '../checkpoint.js';
import type { Problem, SparseJacobian } from '../contracts/problem.js';
import { same } from '../vectors.js';

/** ∛ε balances truncation against rounding in a second-order formula. It also suits differencing a difference. */
export const SECOND_ORDER_STEP = 6e-6;
/** √ε does the same for a first-order formula. */
const FIRST_ORDER_STEP = 1.5e-8;

/** Where a function may be called, and the step of a central difference in each variable, if sizes are known. */
export type Domain = Pick<Problem, 'start' | 'lower' | 'upper' | 'set'> & { readonly steps?: Float64Array };

/** The length of which a step in xⱼ is a share. Without known sizes, a narrow box of this `width` tells it. */
export function lengthOf({ steps, start }: Domain, x: Float64Array, j: number, width: number): number {
  if (!steps) return Math.max(Math.abs(x[j]), Math.min(1, width));
  // A variable that has grown far beyond its size needs a longer step.
  return Math.max(steps[j] / SECOND_ORDER_STEP, Math.min(Math.abs(x[j]), Math.abs(x[j] - start[j])));
}

/** Writes the derivative along one variable. `centre` holds the values at x, and x is restored. */
type Partial = (x: Float64Array, j: number, centre: Float64Array, out: Float64Array) => void;

/**
 * Differentiates `count` functions without leaving the bounds: centrally where there is room, and otherwise, or where
 * one side is not finite, from two points on one side. Along a fixed variable the derivative is 0.
 */
export function partials(
  domain: Domain,
  count: number,
  evaluate: (x: Float64Array, out: Float64Array) => void,
  step = SECOND_ORDER_STEP,
): Partial {
  const { lower, upper } = domain.set?.box ?? domain;
  const near = new Float64Array(count);
  const far = new Float64Array(count);

  /** The slope at x of the parabola through the offsets 0, a and b. Returns whether it is finite. */
  function parabola(
    x: Float64Array,
    j: number,
    a: number,
    b: number,
    centre: Float64Array,
    out: Float64Array,
  ): boolean {
    const origin = x[j];
    x[j] = origin + a;
    a = x[j] - origin;
    evaluate(x, near);
    x[j] = origin + b;
    b = x[j] - origin;
    evaluate(x, far);
    x[j] = origin;
    let finite = true;
    for (let i = 0; i < count; i++) {
      out[i] = ((near[i] - centre[i]) * (b / a) - (far[i] - centre[i]) * (a / b)) / (b - a);
      finite &&= Number.isFinite(out[i]);
    }
    return finite;
  }

  return (x, j, centre, out) => {
    checkpoint();
    const below = x[j] - (lower?.[j] ?? -Infinity);
    const above = (upper?.[j] ?? Infinity) - x[j];
    const h = step * lengthOf(domain, x, j, below + above);
    out.fill(0);
    if (below + above <= 8 * Number.EPSILON * Math.abs(x[j])) return;
    if (below > h && above > h && parabola(x, j, h, -h, centre, out)) return;
    const up = Math.min(h, above / 3);
    const down = -Math.min(h, below / 3);
    const [first, second] = up >= -down ? [up, down] : [down, up];
    if (!parabola(x, j, first, 2 * first, centre, out) && second) parabola(x, j, second, 2 * second, centre, out);
  };
}

/** The pattern of a full matrix. */
export function densePattern(rows: number, size: number): Omit<SparseJacobian, 'evaluate'> {
  return {
    rowStart: new Int32Array(rows + 1).map((_, i) => i * size),
    columns: new Int32Array(rows * size).map((_, k) => k % size),
  };
}

/** ∇f and a dense Jacobian from values alone. */
export function differenceJacobian(problem: Problem, domain: Domain, rows: number): SparseJacobian {
  const size = problem.start.length;
  const y = new Float64Array(rows);
  const evaluate = (x: Float64Array, out: Float64Array): void => {
    checkpoint(problem);
    out[rows] = problem.evaluate(x, y);
    out.set(y);
  };
  const partial = partials(domain, rows + 1, evaluate);
  const point = new Float64Array(size);
  const centre = new Float64Array(rows + 1);
  const column = new Float64Array(rows + 1);
  return {
    ...densePattern(rows, size),
    evaluate(x, gradient, values) {
      point.set(x);
      evaluate(point, centre);
      for (let j = 0; j < size; j++) {
        partial(point, j, centre, column);
        gradient[j] = column[rows];
        for (let i = 0; i < rows; i++) values[i * size + j] = column[i];
      }
    },
  };
}

/**
 * Hv ≈ (g(x + hv₊) − g(x − hv₋))/h, where v = v₊ + v₋ is split so that both points keep the bounds.
 * Away from the bounds v₋ = 0, and g(x) is kept between products.
 */
export function differenceProduct(
  domain: Domain,
  rows: number,
  gradient: NonNullable<Problem['gradient']>,
  approximate: boolean,
): NonNullable<Problem['hessianProduct']> {
  const { lower, upper } = domain.set?.box ?? domain;
  const size = domain.start.length;
  const [ahead, behind, base, lastX] = [0, 0, 0, 0].map(() => new Float64Array(size));
  const lastW = new Float64Array(rows);
  let lastSigma = NaN;
  return (x, sigma, w, v, out) => {
    checkpoint();
    let reach = 0;
    for (let j = 0; j < size; j++) reach = Math.max(reach, Math.abs(v[j]) / lengthOf(domain, x, j, 1));
    out.fill(0);
    if (reach === 0) return;
    // The second pass mirrors the first, for a point at the edge of the functions' domain.
    for (const sign of [1, -1]) {
      const h = (sign * (approximate ? SECOND_ORDER_STEP : FIRST_ORDER_STEP)) / reach;
      for (let j = 0; j < size; j++) {
        const low = lower?.[j] ?? -Infinity;
        const high = upper?.[j] ?? Infinity;
        const forward = x[j] + h * v[j];
        const fits = forward >= low && forward <= high;
        ahead[j] = fits ? forward : x[j];
        behind[j] = fits ? x[j] : Math.min(high, Math.max(low, x[j] - h * v[j]));
      }
      if (sigma !== lastSigma || !same(behind, lastX) || !same(w, lastW)) {
        lastSigma = NaN;
        gradient(behind, sigma, w, base);
        lastX.set(behind);
        lastW.set(w);
        lastSigma = sigma;
      }
      gradient(ahead, sigma, w, out);
      let sum = 0;
      for (let j = 0; j < size; j++) sum += out[j] = (out[j] - base[j]) / h;
      if (Number.isFinite(sum)) return;
    }
  };
}
