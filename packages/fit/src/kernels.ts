// The loops over a block of rows. Each is a function of its own, so that V8 compiles it for one kind of array.

type Column = Float64Array;

/** out = s·a + c */
export function affine(out: Column, s: number, a: Column, c: number, n: number): void {
  for (let i = 0; i < n; i++) out[i] = s * a[i] + c;
}

/** out += s·a */
export function accumulate(out: Column, s: number, a: Column, n: number): void {
  for (let i = 0; i < n; i++) out[i] += s * a[i];
}

export function multiply(out: Column, a: Column, b: Column, n: number): void {
  for (let i = 0; i < n; i++) out[i] = a[i] * b[i];
}

/** The product in the chain rule, where 0 times anything is 0. So xᵇ·log x, the slope in b, is 0 at x = 0. */
export function chainProduct(out: Column, a: Column, b: Column, n: number): void {
  for (let i = 0; i < n; i++) {
    const product = a[i] * b[i];
    out[i] = product === product || (a[i] !== 0 && b[i] !== 0) ? product : 0;
  }
}

export function divide(out: Column, a: Column, b: Column, n: number): void {
  for (let i = 0; i < n; i++) out[i] = a[i] / b[i];
}

export function exp(out: Column, a: Column, n: number): void {
  for (let i = 0; i < n; i++) out[i] = Math.exp(a[i]);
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
