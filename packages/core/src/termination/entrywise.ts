// Whether a cone holds the image y of a ray, with each entry judged beside the sizes of its own terms.
import type { Cone } from '../contracts/cone.js';
import { diagonalAt } from '../scaling/cone-entries.js';
import { dot, largest, zeros } from '../vectors.js';
import { cancellation, conicCancellation, farAlong, stray } from './tuning/certificates.js';

/** Whether the matrix is near the cone once its diagonal's terms are scaled to 1, but for the rows that are `free`. */
export function admitsMatrix(
  cone: Cone,
  order: number,
  y: Float64Array,
  terms: Float64Array,
  free: Float64Array,
): boolean {
  const diagonal = (i: number): number => diagonalAt(order, i);
  const scaled = zeros(y.length);
  for (let j = 0, k = 0; j < order; j++) {
    for (let i = j; i < order; i++, k++) {
      if (free[diagonal(i)] > 0 || free[diagonal(j)] > 0) continue;
      const size = Math.sqrt(terms[diagonal(i)] * terms[diagonal(j)]);
      const value = i === j ? y[k] : shrunk(y[k], conicCancellation * terms[k]);
      if (value !== 0) scaled[k] = value / size;
    }
  }
  if (largest(scaled) === Infinity) return false;
  const nearest = zeros(y.length);
  cone.project(scaled, nearest);
  return scaled.every((value, k) => Math.abs(value - nearest[k]) <= stray);
}

/** Whether a point inside the cone stays so far along y, if each entry may move by a share of its terms. */
export function admitsVector(
  { symmetric, barrier }: Cone,
  y: Float64Array,
  terms: Float64Array,
  nearest: Float64Array,
): boolean {
  if (symmetric?.standard === 'rotated-second-order') return admitsRotated(symmetric.sign, y, terms);
  if (symmetric) return admitsSecondOrder(y, terms);
  if (!barrier) return true;
  const centre = zeros(y.length);
  barrier.centre(centre);
  const cleaned = y.map((value, i) => (Math.abs(value) > conicCancellation * terms[i] ? value : 0));
  // An entry that is 0 at the centre is bounded in size.
  const moved = y.map((value, i) =>
    centre[i] === 0
      ? shrunk(value, stray * terms[i])
      : value + stray * terms[i] * Math.sign(nearest[i] - value || centre[i]),
  );
  return [cleaned, moved].some((v) => barrier.value(centre.map((value, i) => value + farAlong * v[i])) < Infinity);
}

/** Where one entry makes up the whole bound, as in (t + 1, t − 1, 2x) for t ≥ x², it leaves no room for the others. */
function admitsSecondOrder(y: Float64Array, terms: Float64Array): boolean {
  const filling = y.findIndex((value, i) => i > 0 && Math.abs(value) >= Math.abs(y[0]) - cancellation * terms[0]);
  return filling < 0 || y.every((value, i) => i === 0 || i === filling || Math.abs(value) <= stray * terms[i]);
}

export function admitsRotated(sign: number, y: Float64Array, terms: Float64Array): boolean {
  const [t, u] = [0, 1].map((i) => Math.max(0, sign * y[i] + stray * terms[i]));
  const w = y.subarray(2).map((value, i) => shrunk(value, stray * terms[i + 2]));
  return dot(w, w) <= 2 * t * u;
}

/** The value, moved towards 0 by up to `amount`. */
const shrunk = (value: number, amount: number): number => Math.sign(value) * Math.max(0, Math.abs(value) - amount);
