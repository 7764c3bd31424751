import type { Cone } from '@alm/core';
import { cholesky, multiply, rankUpdate } from '@alm/linalg';
import { Frame } from './frame.js';
import { packMean, unpack } from './packing.js';
import { semidefiniteSpectral } from './semidefinite-spectral.js';
import { checkSize } from './size.js';
import { sparsePsd } from './sparse-semidefinite.js';

/** From this order on, a matrix that is in K* but for this share of its trace, which is rounding, counts as in K*. */
const LARGE_ORDER = 32;
const ROUNDING = 2 ** -50;

/** The positive semidefinite matrices of an order, packed as by `packSymmetric`. Multipliers are negative semidefinite. */
export function psd(order: number): Cone {
  return { ...semidefinite('psd', order, -1), onPattern: sparsePsd };
}

/** The negative semidefinite matrices of an order, packed as by `packSymmetric`. Multipliers are positive semidefinite. */
export function nsd(order: number): Cone {
  return semidefinite('nsd', order, 1);
}

function semidefinite(name: string, order: number, sign: number): Cone {
  checkSize(name, order, 1);
  let made: Frame | undefined;
  const frame = (): Frame => (made ??= new Frame(order, sign));
  return {
    name,
    dimension: (order * (order + 1)) / 2,
    order,
    symmetric: { standard: 'semidefinite', sign: sign < 0 ? 1 : -1 },
    project: (y, out) => project(frame(), y, out),
    derivative: { form: 'operator', at: (y) => derivative(frame(), y) },
    spectral: semidefiniteSpectral(order, sign, frame),
  };
}

/** 1 if y is definite and in K, −1 if it is definite and in K*, and otherwise 0. It is far cheaper than the eigenvectors. */
function definiteSide({ order: k, sign, a }: Frame, y: Float64Array): number {
  const lead = Math.sign(y[0]);
  let trace = 0;
  for (let j = 0, at = 0; j < k; at += k - j++) {
    if (!(lead * y[at] > 0)) return 0;
    trace += lead * y[at];
  }
  unpack(k, y, lead, a);
  // Multipliers are singular, and would otherwise take an eigendecomposition at each assessment.
  if (lead === sign && k >= LARGE_ORDER) for (let j = 0; j < k; j++) a[j + j * k] += ROUNDING * trace;
  return cholesky(k, a) ? -sign * lead : 0;
}

/** The smaller of two runs of eigenvalues: those up to 0, which the projection keeps, and those above. */
function smallerSide({ order: k, values }: Frame): { start: number; count: number; kept: boolean } {
  let split = 0;
  while (split < k && !(values[split] > 0)) split++;
  return 2 * split <= k ? { start: 0, count: split, kept: true } : { start: split, count: k - split, kept: false };
}

/** Π(y) is the sum of σ·qqᵀ over the kept side, or y less that over the other. */
function project(frame: Frame, y: Float64Array, out: Float64Array): void {
  const side = frame.holds(y) ? 0 : definiteSide(frame, y);
  if (side > 0) return out.set(y);
  if (side < 0) return void out.fill(0);
  const { order: k, sign, values, vectors, a, b } = frame.decompose(y);
  if (Number.isNaN(values[0])) return void out.fill(NaN);
  const { start, count, kept } = smallerSide(frame);
  if (count === 0) return kept ? void out.fill(0) : out.set(y);
  for (let j = 0; j < count; j++) {
    const root = Math.sqrt(Math.abs(values[start + j]));
    for (let i = 0; i < k; i++) b[i + j * k] = root * vectors[i + (start + j) * k];
  }
  rankUpdate(k, count, 1, b, 0, a);
  packMean(k, a, -sign, kept ? out : b);
  if (!kept) for (let i = 0; i < y.length; i++) out[i] = y[i] + b[i];
}

/**
 * The part of y on one side S has the derivative V ↦ Q·(Ω ∘ QᵀVQ)·Qᵀ, where Ω is 1 within S, σᵢ/(σᵢ − σⱼ) between i ∈ S
 * and j ∉ S, and 0 elsewhere. Only the rows of S are formed, so a product costs 8·k²·|S| operations.
 * The product owns its Q and Ω, so it outlives later calls, and one cone can serve several constraints.
 */
function derivative(frame: Frame, y: Float64Array): (v: Float64Array, out: Float64Array) => void {
  const { order: k, values, a, b } = frame.decompose(y);
  const { start, count, kept } = smallerSide(frame);
  if (count === 0) return (v, out) => (kept ? void out.fill(0) : out.set(v));
  const q = frame.vectors.slice();
  const side = q.subarray(start * k, (start + count) * k);
  // The block within S is halved, as the product is added to its transpose.
  const omega = new Float64Array(k * count);
  for (let i = 0; i < count; i++) {
    const sigma = values[start + i];
    for (let j = 0; j < k; j++) omega[j + i * k] = j >= start && j < start + count ? 0.5 : sigma / (sigma - values[j]);
  }
  return (v, out) => {
    unpack(k, v, 1, a);
    multiply(k, count, k, a, side, b);
    multiply(k, count, k, q, b, a, true);
    for (let i = 0; i < omega.length; i++) a[i] *= omega[i];
    multiply(k, count, k, q, a, b);
    multiply(k, k, count, b, side, a, false, true);
    packMean(k, a, 2, kept ? out : b);
    if (!kept) for (let i = 0; i < v.length; i++) out[i] = v[i] - b[i];
  };
}
