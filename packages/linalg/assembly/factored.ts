// The loops of src/kernels/factored.ts in SIMD, which documents them. Names that start with p are byte addresses.
import { F, I } from './memory.js';

function plus(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

function put(p: i32, sum: v128, beta: f64): void {
  v128.store(p, beta == 0 ? sum : plus(sum, f64x2.splat(beta), v128.load(p)));
}

function sparseTimesVector(n: i32, start: i32, index: i32, values: i32, v: i32, beta: f64, out: i32): void {
  for (let i = 0, e = I[start]; i < n; i++) {
    let sum: f64 = beta == 0 ? 0 : beta * F[out + i];
    for (const last = I[start + i + 1]; e < last; e++) sum += F[values + e] * F[v + I[index + e]];
    F[out + i] = sum;
  }
}

/** The sums of eight columns at a time stay in registers. */
export function sparseTimes(n: i32, r: i32, start: i32, index: i32, values: i32, v: i32, beta: f64, out: i32): void {
  if (r == 1) {
    sparseTimesVector(n, start, index, values, v, beta, out);
    return;
  }
  const width = r << 3;
  for (let i = 0, po = out << 3; i < n; i++) {
    const first = I[start + i];
    const last = I[start + i + 1];
    let pv = v << 3;
    let left = r;
    for (; left >= 8; left -= 8, pv += 64, po += 64) {
      let s0 = f64x2.splat(0);
      let s1 = s0;
      let s2 = s0;
      let s3 = s0;
      for (let e = first; e < last; e++) {
        const factor = v128.load64_splat((values + e) << 3);
        const p = pv + I[index + e] * width;
        s0 = plus(s0, factor, v128.load(p));
        s1 = plus(s1, factor, v128.load(p, 16));
        s2 = plus(s2, factor, v128.load(p, 32));
        s3 = plus(s3, factor, v128.load(p, 48));
      }
      put(po, s0, beta);
      put(po + 16, s1, beta);
      put(po + 32, s2, beta);
      put(po + 48, s3, beta);
    }
    for (; left >= 2; left -= 2, pv += 16, po += 16) {
      let sum = f64x2.splat(0);
      for (let e = first; e < last; e++)
        sum = plus(sum, v128.load64_splat((values + e) << 3), v128.load(pv + I[index + e] * width));
      put(po, sum, beta);
    }
  }
}

function rowProduct(r: i32, pa: i32, pb: i32): f64 {
  let even = f64x2.splat(0);
  let odd = even;
  for (; r >= 8; r -= 8, pa += 64, pb += 64) {
    even = plus(plus(even, v128.load(pa), v128.load(pb)), v128.load(pa, 32), v128.load(pb, 32));
    odd = plus(plus(odd, v128.load(pa, 16), v128.load(pb, 16)), v128.load(pa, 48), v128.load(pb, 48));
  }
  for (; r > 0; r -= 2, pa += 16, pb += 16) even = plus(even, v128.load(pa), v128.load(pb));
  even = f64x2.add(even, odd);
  return f64x2.extract_lane(even, 0) + f64x2.extract_lane(even, 1);
}

export function sampleProduct(n: i32, r: i32, start: i32, index: i32, a: i32, b: i32, out: i32): void {
  for (let i = 0; i < n; i++) {
    const pa = (a + i * r) << 3;
    for (let e = I[start + i], last = I[start + i + 1]; e < last; e++)
      F[out + e] = rowProduct(r, pa, (b + I[index + e] * r) << 3);
  }
}

export function rowProducts(n: i32, r: i32, a: i32, b: i32, out: i32): void {
  for (let i = 0; i < n; i++) F[out + i] = rowProduct(r, (a + i * r) << 3, (b + i * r) << 3);
}

export function combineRows(n: i32, r: i32, alpha: i32, a: i32, beta: f64, b: i32, out: i32): void {
  const second = f64x2.splat(beta);
  for (let i = 0, pa = a << 3, pb = b << 3, po = out << 3; i < n; i++) {
    const first = v128.load64_splat((alpha + i) << 3);
    for (let k = 0; k < r; k += 2, pa += 16, pb += 16, po += 16)
      v128.store(po, plus(f64x2.mul(first, v128.load(pa)), second, v128.load(pb)));
  }
}
