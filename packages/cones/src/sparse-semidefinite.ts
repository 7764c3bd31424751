import { checkpoint, dot, largest, seededRandom, type Cone, type MatrixPattern, type PatternCone } from '@alm/core';
import { quasiDefiniteSolver } from '@alm/linalg';

const settings = {
  /** A factorisation may take this many operations, which is about a second, or the next number for each entry. */
  affordableFlops: 5e9,
  flopsPerEntry: 1e4,
  /** The chance that conjugate gradients call a matrix definite that is not. */
  risk: 1e-10,
  /** They give up after this many steps, which suffice for a condition number of 10⁷. */
  mostSteps: 50_000,
  /** The shifts that `project` tries are powers of two times the largest entry, from this exponent up. */
  leastExponent: -46,
};

/** The positive semidefinite matrices that have entries only on a pattern. */
export function sparsePsd(pattern: MatrixPattern): Cone & PatternCone {
  const { order, rows, columns } = pattern;
  let fillsIn = false;

  function* proveDefinite(y: Float64Array, shift = 0): Generator<void, boolean, void> {
    const values = y.map((value, k) => (rows[k] === columns[k] ? value + shift : Math.SQRT1_2 * value));
    if (!fillsIn) {
      const solver = quasiDefiniteSolver({ size: order, rows, columns, signs: new Int8Array(order).fill(1) }, 1);
      try {
        yield;
        fillsIn = solver.flops > Math.max(settings.affordableFlops, settings.flopsPerEntry * rows.length);
        if (!fillsIn) return solver.isDefinite(values);
      } finally {
        solver.dispose();
      }
    }
    return yield* passesConjugateGradients(pattern, values);
  }

  function isDefinite(y: Float64Array, shift: number): boolean {
    for (const steps = proveDefinite(y, shift); ;) {
      const { done, value } = steps.next();
      if (done) return value;
    }
  }

  /** About the least shift that makes y definite. No eigenvalue exceeds the order times the largest entry. */
  function leastShift(y: Float64Array): number {
    const size = largest(y);
    let [low, high] = [settings.leastExponent, Math.ceil(Math.log2(order)) + 1];
    if (size === 0 || isDefinite(y, size * 2 ** low)) return 0;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (isDefinite(y, size * 2 ** middle)) high = middle;
      else low = middle;
    }
    return size * 2 ** high;
  }

  // A point is often asked about twice in a row.
  let last: { y: Float64Array; shift: number } | undefined;
  return {
    name: 'psd',
    dimension: rows.length,
    pattern,
    proveDefinite,
    project(y, out) {
      if (!last?.y.every((value, k) => value === y[k])) last = { y: y.slice(), shift: leastShift(y) };
      for (let k = 0; k < y.length; k++) out[k] = rows[k] === columns[k] ? y[k] + last.shift : y[k];
    },
  };
}

/**
 * A bound on the least eigenvalue that needs no fill. While conjugate gradients meet positive curvature, their residual is
 * p(M)·v, where p(0) = 1 and the roots of p are positive. So its part along an eigenvector u whose eigenvalue is not
 * positive never shrinks. For v uniform in [−1, 1]ⁿ, |⟨u, v⟩| < t has a chance of at most √2·t. A residual below t
 * therefore shows that there is no such u, but for that chance. It overwrites `values`.
 */
function* passesConjugateGradients(
  { order, rows, columns }: MatrixPattern,
  values: Float64Array,
): Generator<void, boolean, void> {
  // Each column begins on the diagonal, which is scaled to 1.
  const starts = new Int32Array(order + 1).fill(values.length);
  for (let k = 0; k < values.length; k++) if (rows[k] === columns[k]) starts[rows[k]] = k;
  const roots = Float64Array.from(starts.subarray(0, order), (k) => Math.sqrt(values[k]));
  if (!roots.every((root) => root > 0)) return false;
  for (let k = 0; k < values.length; k++) values[k] /= roots[rows[k]] * roots[columns[k]];

  const random = seededRandom(order);
  const residual = roots.map(() => 2 * random() - 1);
  const direction = residual.slice();
  const product = new Float64Array(order);
  let square = dot(residual, residual);
  for (let step = 0; step < settings.mostSteps; step++) {
    checkpoint();
    const length = square / multiply(starts, rows, values, direction, product);
    if (!(length > 0 && length < Infinity)) return false;
    let next = 0;
    for (let i = 0; i < order; i++) next += (residual[i] -= length * product[i]) * residual[i];
    if (Math.sqrt(2 * next) <= settings.risk) return true;
    const kept = next / square;
    for (let i = 0; i < order; i++) direction[i] = residual[i] + kept * direction[i];
    square = next;
    yield;
  }
  return false;
}

/** out ← Mv, for M with a unit diagonal. Returns vᵀMv. */
function multiply(
  starts: Int32Array,
  rows: Int32Array,
  values: Float64Array,
  v: Float64Array,
  out: Float64Array,
): number {
  let form = 0;
  for (let j = v.length - 1; j >= 0; j--) {
    const own = v[j];
    let sum = 0;
    for (let k = starts[j] + 1, end = starts[j + 1]; k < end; k++) {
      sum += values[k] * v[rows[k]];
      out[rows[k]] += values[k] * own;
    }
    out[j] = own + sum;
    form += own * (own + 2 * sum);
  }
  return form;
}
