// The loops over a block of rows. Each is a function of its own, so that V8 compiles it for one kind of array.
// The commonest take four rows a turn, since V8's checks in each turn cost more than the arithmetic.

type Column = Float64Array;

/** out = s·a + c */
export function affine(out: Column, s: number, a: Column, c: number, n: number): void {
  let i = 0;
  for (; i + 3 < n; i += 4) {
    out[i] = s * a[i] + c;
    out[i + 1] = s * a[i + 1] + c;
    out[i + 2] = s * a[i + 2] + c;
    out[i + 3] = s * a[i + 3] + c;
  }
  for (; i < n; i++) out[i] = s * a[i] + c;
}

/** out += s·a */
export function accumulate(out: Column, s: number, a: Column, n: number): void {
  let i = 0;
  for (; i + 3 < n; i += 4) {
    out[i] += s * a[i];
    out[i + 1] += s * a[i + 1];
    out[i + 2] += s * a[i + 2];
    out[i + 3] += s * a[i + 3];
  }
  for (; i < n; i++) out[i] += s * a[i];
}

export function multiply(out: Column, a: Column, b: Column, n: number): void {
  let i = 0;
  for (; i + 3 < n; i += 4) {
    out[i] = a[i] * b[i];
    out[i + 1] = a[i + 1] * b[i + 1];
    out[i + 2] = a[i + 2] * b[i + 2];
    out[i + 3] = a[i + 3] * b[i + 3];
  }
  for (; i < n; i++) out[i] = a[i] * b[i];
}

/** In the chain rule 0 times anything is 0. So xᵇ·log x, the slope in b, is 0 at x = 0. This mends a product so. */
export function mendProduct(out: Column, a: Column, b: Column, n: number): void {
  for (let i = 0; i < n; i++) if (a[i] === 0 || b[i] === 0) out[i] = 0;
}

export function divide(out: Column, a: Column, b: Column, n: number): void {
  for (let i = 0; i < n; i++) out[i] = a[i] / b[i];
}

export function log(out: Column, a: Column, n: number): void {
  for (let i = 0; i < n; i++) out[i] = Math.log(a[i]);
}

export function sin(out: Column, a: Column, n: number): void {
  for (let i = 0; i < n; i++) out[i] = Math.sin(a[i]);
}

export function cos(out: Column, a: Column, n: number): void {
  for (let i = 0; i < n; i++) out[i] = Math.cos(a[i]);
}

/** Σ aᵢbᵢ, in four sums that the processor can work on at once. */
export function sumOfProducts(a: Column, b: Column, n: number): number {
  let s0 = 0;
  let s1 = 0;
  let s2 = 0;
  let s3 = 0;
  let i = 0;
  for (; i + 3 < n; i += 4) {
    s0 += a[i] * b[i];
    s1 += a[i + 1] * b[i + 1];
    s2 += a[i + 2] * b[i + 2];
    s3 += a[i + 3] * b[i + 3];
  }
  for (; i < n; i++) s0 += a[i] * b[i];
  return s0 + s1 + (s2 + s3);
}

/** Adds the products of the columns j and j + 1 with k and k + 1 to the upper triangle of `out`, reading each once. */
export function addProducts(
  out: Column,
  width: number,
  j: number,
  k: number,
  columns: readonly Column[],
  n: number,
): void {
  const [a, c] = [columns[j], columns[k]];
  const [b, d] = [columns[j + 1] ?? a, columns[k + 1] ?? c];
  let ac = 0;
  let ad = 0;
  let bc = 0;
  let bd = 0;
  for (let i = 0; i < n; i++) {
    const ai = a[i];
    const bi = b[i];
    const ci = c[i];
    const di = d[i];
    ac += ai * ci;
    ad += ai * di;
    bc += bi * ci;
    bd += bi * di;
  }
  out[j * width + k] += ac;
  if (j < k) out[(j + 1) * width + k] += bc;
  if (k + 1 === width) return;
  out[j * width + k + 1] += ad;
  out[(j + 1) * width + k + 1] += bd;
}
