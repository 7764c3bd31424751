// The scaling H of an interior method at positive definite S and Z, block by block.
//
// With δ = 0 it is that of Helmberg, Kojima and Monteiro, H(V) = sym(Z·V·S⁻¹), which needs no eigenvalues and keeps the
// data's sparsity. A block's scaling holds Z, S⁻¹, and the Cholesky factors of S and Z.
//
// With δ > 0 the inverse of W² + δ is no Kronecker product. Nesterov and Todd's N, with N·Z·N = S, is then used, since
// V ↦ N·V·N + δV is diagonal in the eigenvectors Q of N: H(V) = Q·(QᵀVQ / (νᵢνⱼ + δ))·Qᵀ. In place of Z and S⁻¹ the
// scaling holds Q and the packed Z⁻¹, and its vector is ν.
import { BLOCK, OFFSET, ORDER, SCALING } from './block.js';
import { eigen } from './eigen.js';
import { F, I, most } from './memory.js';
import { transpose } from './multiply.js';
import { addTimesPacked, packedLength, packMean, squareProduct, unpack, unpackLower } from './packed.js';
import { resetScratch, scratchTop, takeReals } from './scratch.js';
import { LANCZOS_ORDER } from './step-length.js';
import { cholesky, divideByTriangle, invertFactored } from './triangular.js';
import type { f64, i32 } from './types.js';
import { addScaled, clear, largest, scale } from './vectors.js';

/** Three square matrices as large as the largest block. */
let first = 0;
let second = 0;
let third = 0;

/** Starts the stack at `scratch`, with the square matrices that the functions here need. */
export function beginScaling(blocks: i32, end: i32, scratch: i32): void {
  let k = 0;
  for (let block = blocks; block < end; block += BLOCK) k = most(k, I[block + ORDER]);
  resetScratch(scratch);
  first = takeReals(k * k);
  second = takeReals(k * k);
  third = takeReals(k * k);
}

function decompose(k: i32, a: i32, values: i32, wantVectors: i32): boolean {
  const top = scratchTop();
  const finite = eigen(k, a, values, wantVectors, top);
  resetScratch(top);
  return finite === 1;
}

/** With Z = LLᵀ and LᵀSL = UΛUᵀ, N = GᵀG for G = Λ^¼·UᵀL⁻¹, and Z⁻¹ = (UᵀL⁻¹)ᵀ(UᵀL⁻¹). */
function takeRegularised(k: i32, s: i32, scaling: i32): boolean {
  const l = scaling + 3 * k * k;
  const values = l + k * k;
  unpack(k, s, first);
  squareProduct(k, first, 1, k, l, 1, k, second);
  squareProduct(k, l, k, 1, second, 1, k, first);
  if (!decompose(k, first, values, 1) || !(F[values] > 0)) return false;
  transpose(k, k, first, second);
  divideByTriangle(k, k, l + k * k - 1, -1, -k, second + (k - 1) * k, -k);
  squareProduct(k, second, k, 1, second, 1, k, first);
  packMean(k, first, scaling + k * k);
  for (let i = 0; i < k; i++) {
    const root = Math.sqrt(Math.sqrt(F[values + i]));
    for (let j = 0; j < k; j++) F[second + i + j * k] *= root;
  }
  squareProduct(k, second, k, 1, second, 1, k, scaling);
  return decompose(k, scaling, values, 1);
}

/** Takes the scaling of every block. Returns 0 if a matrix that it has to factor is not positive definite. */
export function takeScaling(blocks: i32, end: i32, s: i32, z: i32, delta: f64, scratch: i32): i32 {
  beginScaling(blocks, end, scratch);
  for (let block = blocks; block < end; block += BLOCK) {
    const k = I[block + ORDER];
    const offset = I[block + OFFSET];
    const scaling = I[block + SCALING];
    const sFactor = scaling + 2 * k * k;
    const zFactor = sFactor + k * k;
    unpackLower(k, s + offset, sFactor);
    unpackLower(k, z + offset, zFactor);
    const sDefinite = cholesky(k, sFactor) === 1;
    const zDefinite = (delta > 0 || k >= LANCZOS_ORDER) && cholesky(k, zFactor) === 1;
    if (delta > 0) {
      if (!zDefinite || !takeRegularised(k, s + offset, scaling)) return 0;
    } else {
      if (!sDefinite) return 0;
      unpack(k, z + offset, scaling);
      invertFactored(k, sFactor, scaling + k * k, first);
    }
  }
  return 1;
}

/** Replaces the packed V of one block by H(V). */
export function applyToBlock(block: i32, delta: f64, v: i32): void {
  const k = I[block + ORDER];
  const scaling = I[block + SCALING];
  clear(k * k, first);
  if (delta === 0) {
    addTimesPacked(k, scaling, v, first, second);
    squareProduct(k, first, 1, k, scaling + k * k, 1, k, second);
  } else {
    const values = scaling + 4 * k * k;
    transpose(k, k, scaling, third);
    addTimesPacked(k, third, v, first, second);
    squareProduct(k, first, 1, k, scaling, 1, k, second);
    for (let j = 0; j < k; j++) {
      for (let i = 0; i < k; i++) F[second + i + j * k] /= Math.abs(F[values + i] * F[values + j]) + delta;
    }
    squareProduct(k, scaling, 1, k, second, 1, k, first);
    squareProduct(k, first, 1, k, third, 1, k, second);
  }
  packMean(k, second, v);
}

export function applyScaling(blocks: i32, end: i32, delta: f64, v: i32, scratch: i32): void {
  beginScaling(blocks, end, scratch);
  for (let block = blocks; block < end; block += BLOCK) applyToBlock(block, delta, v + I[block + OFFSET]);
}

/** For δ = 0, replaces R by sym((τI − ΔZ·ΔS − Z·R)·S⁻¹) − Z. `dz` is 0 if there is no second-order term. */
export function aimAtCentre(blocks: i32, end: i32, tau: f64, ds: i32, dz: i32, z: i32, r: i32, scratch: i32): void {
  beginScaling(blocks, end, scratch);
  for (let block = blocks; block < end; block += BLOCK) {
    const k = I[block + ORDER];
    const offset = I[block + OFFSET];
    const scaling = I[block + SCALING];
    const length = packedLength(k);
    const feasible = largest(length, r + offset) === 0;
    if (!feasible || dz !== 0 || tau !== 0) {
      clear(k * k, first);
      if (dz !== 0) {
        unpack(k, dz + offset, second);
        addTimesPacked(k, second, ds + offset, first, third);
      }
      if (!feasible) addTimesPacked(k, scaling, r + offset, first, third);
      for (let i = 0; i < k; i++) F[first + i + i * k] -= tau;
      squareProduct(k, first, 1, k, scaling + k * k, 1, k, second);
      packMean(k, second, r + offset);
    }
    addScaled(length, 1, z + offset, r + offset);
    scale(length, -1, r + offset, r + offset);
  }
}

/** For δ > 0, replaces R by H(τZ⁻¹ − S − R). */
export function aimRegularised(blocks: i32, end: i32, tau: f64, delta: f64, s: i32, r: i32, scratch: i32): void {
  beginScaling(blocks, end, scratch);
  for (let block = blocks; block < end; block += BLOCK) {
    const k = I[block + ORDER];
    const offset = I[block + OFFSET];
    const inverse = I[block + SCALING] + k * k;
    for (let i = packedLength(k) - 1; i >= 0; i--) {
      F[r + offset + i] = tau * F[inverse + i] - F[s + offset + i] - F[r + offset + i];
    }
    applyToBlock(block, delta, r + offset);
  }
}

/** Writes the least eigenvalue of each block of V, or NaN. */
export function leastEigenvalues(blocks: i32, end: i32, v: i32, out: i32, scratch: i32): void {
  beginScaling(blocks, end, scratch);
  for (let block = blocks; block < end; block += BLOCK) {
    unpackLower(I[block + ORDER], v + I[block + OFFSET], first);
    const finite = decompose(I[block + ORDER], first, second, 0);
    F[out++] = finite ? F[second] : NaN;
  }
}
