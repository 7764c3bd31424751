// The innermost loops in SIMD; they take the place of src/kernels/vectors.ts, which documents them.
// Names that start with p are byte addresses.

function plusProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

function minusProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.sub(sum, f64x2.mul(a, b));
}

function total(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

export function clear(n: i32, x: i32): void {
  let px = x << 3;
  for (; n >= 2; n -= 2, px += 16) v128.store(px, f64x2.splat(0));
  if (n > 0) store<f64>(px, 0);
}

export function copy(n: i32, x: i32, y: i32): void {
  let px = x << 3;
  let py = y << 3;
  for (; n >= 2; n -= 2, px += 16, py += 16) v128.store(py, v128.load(px));
  if (n > 0) store<f64>(py, load<f64>(px));
}

export function scale(n: i32, alpha: f64, x: i32, y: i32): void {
  const factor = f64x2.splat(alpha);
  let px = x << 3;
  let py = y << 3;
  for (; n >= 2; n -= 2, px += 16, py += 16) v128.store(py, f64x2.mul(factor, v128.load(px)));
  if (n > 0) store<f64>(py, alpha * load<f64>(px));
}

export function addScaled(n: i32, alpha: f64, x: i32, y: i32): void {
  const factor = f64x2.splat(alpha);
  let px = x << 3;
  let py = y << 3;
  for (; n >= 2; n -= 2, px += 16, py += 16) v128.store(py, plusProduct(v128.load(py), factor, v128.load(px)));
  if (n > 0) store<f64>(py, load<f64>(py) + alpha * load<f64>(px));
}

export function dot(n: i32, x: i32, y: i32): f64 {
  let px = x << 3;
  let py = y << 3;
  let even = f64x2.splat(0);
  let odd = even;
  for (; n >= 4; n -= 4, px += 32, py += 32) {
    even = plusProduct(even, v128.load(px), v128.load(py));
    odd = plusProduct(odd, v128.load(px, 16), v128.load(py, 16));
  }
  let sum = total(f64x2.add(even, odd));
  for (; n > 0; n--, px += 8, py += 8) sum += load<f64>(px) * load<f64>(py);
  return sum;
}

export function largest(n: i32, x: i32): f64 {
  let px = x << 3;
  let size = f64x2.splat(0);
  for (; n >= 2; n -= 2, px += 16) size = f64x2.pmax(size, f64x2.abs(v128.load(px)));
  if (n > 0) size = f64x2.pmax(size, f64x2.abs(v128.load64_splat(px)));
  return f64x2.extract_lane(f64x2.pmax(size, v128.shuffle<f64>(size, size, 1, 0)), 0);
}

export function subtractProduct(m: i32, k: i32, a: i32, lda: i32, x: i32, step: i32, y: i32, out: i32): void {
  const across = lda << 3;
  const along = step << 3;
  let i = 0;
  for (; i + 8 <= m; i += 8) {
    const py = (y + i) << 3;
    let y0 = v128.load(py);
    let y1 = v128.load(py, 16);
    let y2 = v128.load(py, 32);
    let y3 = v128.load(py, 48);
    for (let j = k, pa = (a + i) << 3, px = x << 3; j > 0; j--, pa += across, px += along) {
      const factor = v128.load64_splat(px);
      y0 = minusProduct(y0, factor, v128.load(pa));
      y1 = minusProduct(y1, factor, v128.load(pa, 16));
      y2 = minusProduct(y2, factor, v128.load(pa, 32));
      y3 = minusProduct(y3, factor, v128.load(pa, 48));
    }
    const pout = (out + i) << 3;
    v128.store(pout, y0, 0);
    v128.store(pout, y1, 16);
    v128.store(pout, y2, 32);
    v128.store(pout, y3, 48);
  }
  for (; i < m; i += 2) {
    // An odd last row reads one number too many, and does not store it.
    let sum = v128.load((y + i) << 3);
    for (let j = k, pa = (a + i) << 3, px = x << 3; j > 0; j--, pa += across, px += along) {
      sum = minusProduct(sum, v128.load64_splat(px), v128.load(pa));
    }
    if (i + 1 < m) v128.store((out + i) << 3, sum);
    else store<f64>((out + i) << 3, f64x2.extract_lane(sum, 0));
  }
}

export function packFours(k: i32, alpha: f64, from: i32, step: i32, to: i32): void {
  const factor = f64x2.splat(alpha);
  for (let pfrom = from << 3, pto = to << 3; k > 0; k--, pfrom += step << 3, pto += 32) {
    v128.store(pto, f64x2.mul(factor, v128.load(pfrom)));
    v128.store(pto, f64x2.mul(factor, v128.load(pfrom, 16)), 16);
  }
}

export function interleaveFours(k: i32, alpha: f64, from: i32, step: i32, to: i32): void {
  const factor = f64x2.splat(alpha);
  const next = step << 3;
  for (let pfrom = from << 3, pto = to << 3; k > 0; k--, pfrom += 8, pto += 32) {
    const first = f64x2(load<f64>(pfrom), load<f64>(pfrom + next));
    const second = f64x2(load<f64>(pfrom + 2 * next), load<f64>(pfrom + 3 * next));
    v128.store(pto, f64x2.mul(factor, first));
    v128.store(pto, f64x2.mul(factor, second), 16);
  }
}

function addColumn(pc: i32, upper: v128, lower: v128): void {
  v128.store(pc, f64x2.add(v128.load(pc), upper));
  v128.store(pc, f64x2.add(v128.load(pc, 16), lower), 16);
}

/** Eight sums, two operands and four factors fit the sixteen vector registers of x86-64. */
export function multiplyTiles(tiles: i32, k: i32, a: i32, b: i32, c: i32, ldc: i32): void {
  const next = ldc << 3;
  const pend = (b + 4 * k) << 3;
  for (let pa = a << 3, pc = c << 3; tiles > 0; tiles--, pc += 32) {
    let upper0 = f64x2.splat(0);
    let lower0 = f64x2.splat(0);
    let upper1 = f64x2.splat(0);
    let lower1 = f64x2.splat(0);
    let upper2 = f64x2.splat(0);
    let lower2 = f64x2.splat(0);
    let upper3 = f64x2.splat(0);
    let lower3 = f64x2.splat(0);
    let pb = b << 3;
    do {
      const top = v128.load(pa);
      const bottom = v128.load(pa, 16);
      let factor = v128.load64_splat(pb);
      upper0 = plusProduct(upper0, top, factor);
      lower0 = plusProduct(lower0, bottom, factor);
      factor = v128.load64_splat(pb, 8);
      upper1 = plusProduct(upper1, top, factor);
      lower1 = plusProduct(lower1, bottom, factor);
      factor = v128.load64_splat(pb, 16);
      upper2 = plusProduct(upper2, top, factor);
      lower2 = plusProduct(lower2, bottom, factor);
      factor = v128.load64_splat(pb, 24);
      upper3 = plusProduct(upper3, top, factor);
      lower3 = plusProduct(lower3, bottom, factor);
      pa += 32;
      pb += 32;
    } while (pb != pend);
    addColumn(pc, upper0, lower0);
    addColumn(pc + next, upper1, lower1);
    addColumn(pc + 2 * next, upper2, lower2);
    addColumn(pc + 3 * next, upper3, lower3);
  }
}

export function updateAndApply(n: i32, a: i32, lda: i32, v: i32, w: i32, x: i32, y: i32): void {
  let pa = a << 3;
  let pb = (a + lda) << 3;
  let pv = v << 3;
  let pw = w << 3;
  let px = x << 3;
  let py = y << 3;
  const v0 = v128.load64_splat(pv);
  const v1 = v128.load64_splat(pv, 8);
  const w0 = v128.load64_splat(pw);
  const w1 = v128.load64_splat(pw, 8);
  const x0 = v128.load64_splat(px);
  const x1 = v128.load64_splat(px, 8);
  let sum0 = f64x2.splat(0);
  let sum1 = sum0;
  for (const pend = pa + ((n - 2) << 3); pa != pend; pa += 16, pb += 16, pv += 16, pw += 16, px += 16, py += 16) {
    const vs = v128.load(pv, 16);
    const ws = v128.load(pw, 16);
    const first = f64x2.sub(v128.load(pa, 16), plusProduct(f64x2.mul(w0, vs), v0, ws));
    v128.store(pa, first, 16);
    const second = f64x2.sub(v128.load(pb, 16), plusProduct(f64x2.mul(w1, vs), v1, ws));
    v128.store(pb, second, 16);
    v128.store(py, plusProduct(plusProduct(v128.load(py, 16), x0, first), x1, second), 16);
    const xs = v128.load(px, 16);
    sum0 = plusProduct(sum0, first, xs);
    sum1 = plusProduct(sum1, second, xs);
  }
  v128.store(y << 3, f64x2.add(v128.load(y << 3), f64x2(total(sum0), total(sum1))));
}

export function reflectStrip(n: i32, tau: f64, v: i32, z: i32): void {
  const pend = (v + n) << 3;
  let sum0 = f64x2.splat(0);
  let sum1 = f64x2.splat(0);
  let sum2 = f64x2.splat(0);
  let sum3 = f64x2.splat(0);
  for (let pv = v << 3, pz = z << 3; pv != pend; pv += 8, pz += 64) {
    const factor = v128.load64_splat(pv);
    sum0 = plusProduct(sum0, factor, v128.load(pz));
    sum1 = plusProduct(sum1, factor, v128.load(pz, 16));
    sum2 = plusProduct(sum2, factor, v128.load(pz, 32));
    sum3 = plusProduct(sum3, factor, v128.load(pz, 48));
  }
  sum0 = f64x2.mul(sum0, f64x2.splat(tau));
  sum1 = f64x2.mul(sum1, f64x2.splat(tau));
  sum2 = f64x2.mul(sum2, f64x2.splat(tau));
  sum3 = f64x2.mul(sum3, f64x2.splat(tau));
  for (let pv = v << 3, pz = z << 3; pv != pend; pv += 8, pz += 64) {
    const factor = v128.load64_splat(pv);
    v128.store(pz, minusProduct(v128.load(pz), factor, sum0), 0);
    v128.store(pz, minusProduct(v128.load(pz, 16), factor, sum1), 16);
    v128.store(pz, minusProduct(v128.load(pz, 32), factor, sum2), 32);
    v128.store(pz, minusProduct(v128.load(pz, 48), factor, sum3), 48);
  }
}

/** The column that two successive rotations share stays in registers. */
export function rotateStrip(n: i32, rotations: i32, z: i32): void {
  let pz = z << 3;
  let right0 = v128.load(pz);
  let right1 = v128.load(pz, 16);
  let right2 = v128.load(pz, 32);
  let right3 = v128.load(pz, 48);
  for (let pr = rotations << 3; n > 0; n--, pr += 16) {
    const cos = v128.load64_splat(pr);
    const sin = v128.load64_splat(pr, 8);
    pz -= 64;
    const left0 = v128.load(pz);
    v128.store(pz, plusProduct(f64x2.mul(sin, left0), cos, right0), 64);
    right0 = minusProduct(f64x2.mul(cos, left0), sin, right0);
    const left1 = v128.load(pz, 16);
    v128.store(pz, plusProduct(f64x2.mul(sin, left1), cos, right1), 80);
    right1 = minusProduct(f64x2.mul(cos, left1), sin, right1);
    const left2 = v128.load(pz, 32);
    v128.store(pz, plusProduct(f64x2.mul(sin, left2), cos, right2), 96);
    right2 = minusProduct(f64x2.mul(cos, left2), sin, right2);
    const left3 = v128.load(pz, 48);
    v128.store(pz, plusProduct(f64x2.mul(sin, left3), cos, right3), 112);
    right3 = minusProduct(f64x2.mul(cos, left3), sin, right3);
  }
  v128.store(pz, right0, 0);
  v128.store(pz, right1, 16);
  v128.store(pz, right2, 32);
  v128.store(pz, right3, 48);
}

export function sampleFours(count: i32, positions: i32, k: i32, terms: i32, vectors: i32, out: i32): void {
  const next = k << 5;
  for (let pat = positions << 2, pout = out << 3; count > 0; count--, pat += 8, pout += 32) {
    let pr = (vectors << 3) + (load<i32>(pat) << 5);
    let ps = (vectors << 3) + (load<i32>(pat, 4) << 5);
    let low = f64x2.splat(0);
    let high = low;
    for (let t = terms; t > 0; t--) {
      const prv = pr + next;
      const psv = ps + next;
      low = f64x2.add(low, plusProduct(f64x2.mul(v128.load(pr), v128.load(psv)), v128.load(ps), v128.load(prv)));
      const first = f64x2.mul(v128.load(pr, 16), v128.load(psv, 16));
      high = f64x2.add(high, plusProduct(first, v128.load(ps, 16), v128.load(prv, 16)));
      pr = prv + next;
      ps = psv + next;
    }
    v128.store(pout, low, 0);
    v128.store(pout, high, 16);
  }
}

export function gatherFours(rows: i32, start: i32, index: i32, values: i32, table: i32, out: i32): void {
  const ptable = table << 3;
  let pindex = (index + load<i32>(start << 2)) << 2;
  let pvalue = (values + load<i32>(start << 2)) << 3;
  for (let pstart = start << 2, pout = out << 3; rows > 0; rows--, pstart += 4, pout += 32) {
    let low = f64x2.splat(0);
    let high = low;
    for (const pend = (index + load<i32>(pstart, 4)) << 2; pindex != pend; pindex += 4, pvalue += 8) {
      const prow = ptable + (load<i32>(pindex) << 5);
      const factor = v128.load64_splat(pvalue);
      low = plusProduct(low, factor, v128.load(prow));
      high = plusProduct(high, factor, v128.load(prow, 16));
    }
    v128.store(pout, low, 0);
    v128.store(pout, high, 16);
  }
}
