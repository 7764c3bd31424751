import { addScaled, dot, type SparseHessian } from '@alm/core';
import { cholesky } from '@alm/linalg';
import type { Merit, Point } from './merit.js';
import { settings } from './settings.js';

/** The Hessian of the Lagrangian, or a model of it. */
export interface Hessian {
  /** The part that is factorised, as triplets. */
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  evaluate(point: Point, values: Float64Array): void;
  /** Adds the product with the part that is not factorised. */
  addRest?(d: Float64Array, out: Float64Array): void;
  /** A model learns from each step: s is the move in x, and u the change in the Lagrangian's gradient. */
  learn?(s: Float64Array, u: Float64Array): void;
  /** A model writes the true Hessian in its place, if that is affordable. */
  evaluateTrue?(point: Point, values: Float64Array): void;
  /** A model forgets what it has learnt. */
  forget?(): void;
  /** A model gives up what it has learnt, for another to recall in units of x and of f that are so many times larger and smaller. */
  learnt?(): Learnt;
  recall?(learnt: Learnt, stretch: Float64Array, factor: number): void;
}

/** The entries of a dense matrix, or steps with their changes in the gradient. */
export interface Learnt {
  readonly entries?: Float64Array;
  readonly pairs?: readonly { readonly s: Float64Array; readonly u: Float64Array }[];
}

export function createHessian(merit: Merit, exact: SparseHessian | undefined): Hessian {
  if (!exact) return merit.n <= settings.quasiNewton.denseLimit ? denseBfgs(merit) : limitedBfgs(merit);
  return {
    rows: exact.rows,
    columns: exact.columns,
    evaluate: ({ x, mu }, values) => exact.evaluate(x, 1, mu, values),
  };
}

/** Mixes Bs into u as far as positive curvature needs, and returns sᵀu. */
function damp(s: Float64Array, u: Float64Array, bs: Float64Array, sbs: number): number {
  const su = dot(s, u);
  if (su >= settings.quasiNewton.damping * sbs) return su;
  const share = ((1 - settings.quasiNewton.damping) * sbs) / (sbs - su);
  for (let j = 0; j < u.length; j++) u[j] = share * u[j] + (1 - share) * bs[j];
  return settings.quasiNewton.damping * sbs;
}

function denseBfgs({ n, weights, problem }: Merit): Hessian {
  const count = (n * (n + 1)) / 2;
  const [rows, columns] = [new Int32Array(count), new Int32Array(count)];
  for (let j = 0, k = 0; j < n; j++) for (let i = j; i < n; i++, k++) [rows[k], columns[k]] = [i, j];
  const b = new Float64Array(count);
  const bs = new Float64Array(n);
  let fresh = true;
  /** The matrix is from an earlier solve, and has met no step of this one. */
  let [recalled, untried] = [false, false];
  const reset = (scale: number): void => rows.forEach((i, k) => (b[k] = i === columns[k] ? scale * weights[i] : 0));
  reset(1);

  /** Writes Bs, and returns sᵀBs. */
  function multiply(s: Float64Array): number {
    bs.fill(0);
    for (let k = 0; k < count; k++) {
      bs[rows[k]] += b[k] * s[columns[k]];
      if (rows[k] !== columns[k]) bs[columns[k]] += b[k] * s[rows[k]];
    }
    return dot(s, bs);
  }

  /**
   * The symmetric rank-one update B + rrᵀ/sᵀr with r = u − Bs, unless B would come near to losing its definiteness. It
   * keeps what earlier steps have taught, where BFGS blurs that, and so suits a matrix that serves many solves.
   */
  function addRankOne(s: Float64Array, u: Float64Array): boolean {
    const { leastCosine, margin } = settings.quasiNewton.rankOne;
    const r = u.map((value, j) => value - bs[j]);
    const sr = dot(s, r);
    if (!(Math.abs(sr) > leastCosine * Math.sqrt(dot(s, s) * dot(r, r)))) return false;
    if (sr < 0) {
      const trial = new Float64Array(n * n);
      for (let k = 0; k < count; k++)
        trial[rows[k] + n * columns[k]] = b[k] + (margin * r[rows[k]] * r[columns[k]]) / sr;
      if (!cholesky(n, trial)) return false;
    }
    for (let k = 0; k < count; k++) b[k] += (r[rows[k]] * r[columns[k]]) / sr;
    return true;
  }

  function evaluateTrue({ x, mu }: Point, values: Float64Array): void {
    const unit = new Float64Array(n);
    for (let j = 0, k = 0; j < n; j++) {
      unit.fill(0)[j] = 1;
      problem.hessianProduct(x, 1, mu, unit, bs);
      for (let i = j; i < n; i++) values[k++] = bs[i];
    }
  }
  return {
    rows,
    columns,
    evaluate: (_, values) => values.set(b),
    evaluateTrue: n <= settings.quasiNewton.differenceLimit ? evaluateTrue : undefined,
    forget() {
      reset(1);
      [fresh, recalled, untried] = [true, false, false];
    },
    learnt: () => ({ entries: fresh ? undefined : b }),
    recall({ entries }, stretch, factor) {
      entries?.forEach((entry, k) => (b[k] = factor * entry * stretch[rows[k]] * stretch[columns[k]]));
      fresh = !entries;
      recalled = untried = !fresh;
    },
    learn(s, u) {
      if (untried) fresh = !(Math.abs(Math.log(multiply(s) / dot(s, u))) < Math.log(settings.quasiNewton.misjudged));
      if (untried && fresh) reset(1);
      [recalled, untried] = [recalled && !fresh, false];
      if (fresh && dot(s, u) > 0) reset(dot(s, u) / s.reduce((sum, value, j) => sum + weights[j] * value * value, 0));
      fresh = false;
      const sbs = multiply(s);
      if (!(sbs > 0)) return;
      if (recalled && addRankOne(s, u)) return;
      const su = damp(s, u, bs, sbs);
      for (let k = 0; k < count; k++) b[k] += (u[rows[k]] * u[columns[k]]) / su - (bs[rows[k]] * bs[columns[k]]) / sbs;
    },
  };
}

/** B = σW + Σ (uuᵀ/sᵀu − aaᵀ/sᵀa), where a is the product of s with the sum so far. */
function limitedBfgs({ n, weights }: Merit): Hessian {
  const diagonal = Int32Array.from({ length: n }, (_, j) => j);
  const pairs: { s: Float64Array; u: Float64Array; a: Float64Array; su: number; sa: number }[] = [];
  let sigma = 1;

  function addRest(d: Float64Array, out: Float64Array, count = pairs.length): void {
    for (let k = 0; k < count; k++) {
      const { u, a, su, sa } = pairs[k];
      addScaled(out, dot(u, d) / su, u);
      addScaled(out, -dot(a, d) / sa, a);
    }
  }
  function multiply(d: Float64Array, out: Float64Array, count: number): number {
    for (let j = 0; j < n; j++) out[j] = sigma * weights[j] * d[j];
    addRest(d, out, count);
    return dot(d, out);
  }
  function learn(s: Float64Array, u: Float64Array): void {
    const a = new Float64Array(n);
    const sa = multiply(s, a, pairs.length);
    if (!(sa > 0)) return;
    const su = damp(s, u, a, sa);
    if (pairs.push({ s: s.slice(), u: u.slice(), a, su, sa }) > settings.quasiNewton.memory) pairs.shift();
    sigma = su / s.reduce((sum, value, j) => sum + weights[j] * value * value, 0);
    pairs.forEach((pair, k) => (pair.sa = multiply(pair.s, pair.a, k)));
  }
  return {
    rows: diagonal,
    columns: diagonal,
    addRest,
    evaluate(_, values) {
      for (let j = 0; j < n; j++) values[j] = sigma * weights[j];
    },
    forget() {
      pairs.length = 0;
      sigma = 1;
    },
    learnt: () => ({ pairs }),
    recall(learnt, stretch, factor) {
      for (const { s, u } of learnt.pairs ?? [])
        learn(
          s.map((value, j) => value / stretch[j]),
          u.map((value, j) => factor * value * stretch[j]),
        );
    },
    learn,
  };
}
