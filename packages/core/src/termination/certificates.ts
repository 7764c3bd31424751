// Farkas's alternatives for linear constraints G(x) = Jx + b ∈ K and a box Q. A proposed ray is first sharpened, and is
// accepted only if each sum that must vanish does so to its rounding errors, and what must be positive exceeds them.
// A looser test could not tell a problem with no solution from one whose solution is very large.
import { roomAlong } from '../form/box.js';
import { projectRows } from '../form/layout.js';
import { addScaled, dot, largest, vectors, zeros } from '../vectors.js';
import type { Iterate } from './iterate.js';
import { sharpen, sumsOf, transpose, type Triplets } from './sharpen.js';
import { cancellation, conicCancellation, promising, cuts } from './tuning/certificates.js';

/** A ray that has been checked, in the scaled problem's terms. */
export type Ray = { readonly multipliers: Float64Array } | { readonly direction: Float64Array };

/** Whether the problem is of the kind that has such rays. */
export function hasCertificates({ form, entries }: Iterate): boolean {
  return entries !== undefined && form.set.box !== undefined && form.degree().rows <= 1;
}

/** A μ ∈ K* near `proposed` with ⟨μ, G⟩ > 0 on all of Q, so that G is never in K. */
export function certifyInfeasible(point: Iterate, proposed: Float64Array): Ray | undefined {
  const { form, x, y, rowNoise } = point;
  if (!hasCertificates(point) || !(dot(proposed, y) > 0)) return undefined;
  const roomOf = (slope: Float64Array, j: number): number => roomAlong(form.set, x, j, -slope[j]);
  const [slope, terms] = vectors(2, x.length);
  point.combine(0, proposed, slope, terms);
  const loose = promising * Math.max(largest(terms), largest(proposed));
  let undone = 0;
  for (let j = 0; j < x.length; j++) {
    const room = roomOf(slope, j);
    const steepness = Math.abs(slope[j]);
    undone += steepness * (steepness > loose ? room : Math.min(room, Math.max(1, Math.abs(x[j]))));
  }
  // Sharpening is dear, and is spared a proposal that proves nothing even within one size of x.
  if (undone > dot(proposed, y)) return undefined;

  const transposed = transpose(jacobianOf(point), x.length);
  const accuracy = point.cones.length ? conicCancellation : cancellation;
  const proves = (mu: Float64Array): boolean => {
    addScaled(mu, -1, projectRows(point.formulation.stated.layout, mu));
    const [sums, sizes] = sumsOf(transposed, mu);
    // The least of ⟨μ, G⟩ over Q, less its rounding errors.
    let margin = 0;
    for (let i = 0; i < mu.length; i++)
      margin += mu[i] * y[i] - Math.abs(mu[i]) * (rowNoise[i] + accuracy * Math.abs(y[i]));
    for (let j = 0; j < x.length; j++) {
      const steepness = Math.abs(sums[j]);
      const reach = steepness <= accuracy * sizes[j] ? Math.max(1, Math.abs(x[j])) : Infinity;
      if (steepness > 0) margin -= (1 + cancellation) * steepness * Math.min(reach, roomOf(sums, j));
    }
    return margin > 0;
  };
  // On a curved cone, the entries that should vanish fall only like a root of the others' errors.
  for (const cut of point.cones.length ? [...cuts].reverse() : cuts) {
    const mu = trimmed(proposed, cut);
    if (proves(mu)) return { multipliers: mu };
    const [sums, sizes] = sumsOf(transposed, mu);
    const freedom = mu.map(Math.abs);
    sharpen(transposed, (j) => Math.abs(sums[j]) <= promising * sizes[j] || roomOf(sums, j) === Infinity, mu, freedom);
    const sharp = mu.map((value, i) => (Math.abs(value) > promising * freedom[i] ? value : 0));
    if (proves(sharp)) return { multipliers: sharp };
  }
  return undefined;
}

/** A d near `proposed` that stays in Q, with Jd ∈ K, ∇²f·d = 0 and ⟨∇f, d⟩ < 0. */
export function certifyUnbounded(point: Iterate, proposed: Float64Array): Ray | undefined {
  const { form, x, gradient } = point;
  const { layout } = point.formulation.stated;
  const matrix = hasCertificates(point) && withCurvature(point);
  if (!matrix) return undefined;
  const accuracy = point.cones.length ? conicCancellation : cancellation;
  const withinBox = (d: Float64Array): Float64Array =>
    d.map((value, j) => (roomAlong(form.set, x, j, value) === Infinity ? value : 0));
  const proves = (d: Float64Array): boolean => {
    if (!(-dot(gradient, d) > conicCancellation * dot(gradient.map(Math.abs), d.map(Math.abs)))) return false;
    const [image, sizes] = sumsOf(matrix, d);
    addScaled(image, -1, projectRows(layout, image));
    for (const { cone, start, end } of layout.terms)
      if (!cone.interval) sizes.fill(largest(sizes, start, end), start, end);
    return image.every((excess, i) => Math.abs(excess) <= (i < form.rows ? accuracy : cancellation) * sizes[i]);
  };
  for (const cut of cuts) {
    const d = trimmed(withinBox(proposed), cut);
    if (proves(d)) return { direction: d };
    const [image, sizes] = sumsOf(matrix, d);
    for (const { cone, start, end } of layout.terms) if (!cone.interval) sizes.fill(-1, start, end);
    sharpen(matrix, (i) => Math.abs(image[i]) <= promising * sizes[i], d, d.map(Math.abs));
    const direction = withinBox(d);
    if (proves(direction)) return { direction };
  }
  return undefined;
}

/** J above ∇²f, if f is known to be at most quadratic. */
function withCurvature(point: Iterate): Triplets | undefined {
  const { form, x } = point;
  const jacobian = jacobianOf(point);
  const { objective } = form.degree();
  if (objective < 2) return jacobian;
  const hessian = objective < 3 && form.hessian();
  if (!hessian) return undefined;
  const { rows, columns } = hessian;
  const values = zeros(rows.length);
  hessian.evaluate(x, 1, zeros(form.rows), values);
  const mirrored = values.map((value, k) => (rows[k] === columns[k] ? 0 : value));
  return {
    rows: Int32Array.from([...jacobian.rows, ...[...rows, ...columns].map((i) => form.rows + i)]),
    columns: Int32Array.from([...jacobian.columns, ...columns, ...rows]),
    values: Float64Array.from([...jacobian.values, ...values, ...mirrored]),
    height: form.rows + x.length,
  };
}

export function jacobianOf({ form, entries = zeros(0) }: Iterate): Triplets {
  const { rowStart, columns } = form.jacobian();
  const rows = new Int32Array(columns.length);
  for (let i = 0; i < form.rows; i++) rows.fill(i, rowStart[i], rowStart[i + 1]);
  return { rows, columns, values: entries, height: form.rows };
}

/** `v` with 1 as its largest entry in size, and without those up to `cut`. */
export function trimmed(v: Float64Array, cut: number): Float64Array {
  const most = largest(v);
  return v.map((value) => (Math.abs(value) > cut * most ? value / most : 0));
}
