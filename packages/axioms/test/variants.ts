// Variants of HPR on any cone, each with the axioms that it breaks by construction and some that it keeps.
import type { Axiom, BoundPhi, Cone, Phi } from '@alm/core';
import { hpr } from '@alm/phi-hpr';

type Vector = Float64Array;
type Value = BoundPhi['value'];
/** Makes a value from that of the Φ which is varied, and from the part of a vector that lies outside K. */
export type Change = (good: Value, excess: (y: Vector) => Vector) => Value;

export const varied = (change: Change, base: Phi = hpr()): Phi => ({
  name: 'mine',
  supports: base.supports,
  bind(cone: Cone) {
    const good = base.bind(cone);
    if (!good) return undefined;
    function excess(y: Vector): Vector {
      const nearest = y.slice();
      cone.project(y, nearest);
      return y.map((entry, i) => entry - nearest[i]);
    }
    return { ...good, value: change(good.value.bind(good), excess) };
  },
});

const norm = (v: Vector): number => Math.hypot(...v);
const times = (t: number, v: Vector): Vector => v.map((entry) => t * entry);

export const withC =
  (f: (c: number) => number): Change =>
  (good) =>
  (y, l, c) =>
    good(y, l, f(c));

/** Changes the length of λ. */
export const withLambda =
  (f: (length: number) => number): Change =>
  (good) =>
  (y, l, c) =>
    good(y, norm(l) === f(norm(l)) ? l : times(f(norm(l)) / norm(l), l), c);

/** Adds a function of dist(y, K), ‖λ‖, c and ‖y‖. */
export const plus =
  (f: (distance: number, l: number, c: number, y: number) => number): Change =>
  (good, excess) =>
  (y, l, c) =>
    good(y, l, c) + f(norm(excess(y)), norm(l), c, norm(y));

/** Within `width` of K, y counts as its projection. */
const deadZone =
  (width: number): Change =>
  (good, excess) =>
  (y, l, c) => {
    const outside = excess(y);
    const share = Math.min(width / norm(outside), 1);
    return good(
      y.map((entry, i) => entry - share * outside[i]),
      l,
      c,
    );
  };

/** Within `width` of K, c counts as at most 1. */
const softZone =
  (width: number): Change =>
  (good, excess) =>
  (y, l, c) =>
    good(y, l, norm(excess(y)) < width ? Math.min(c, 1) : c);

const scaledBy =
  (f: (y: number, l: number, c: number) => number): Change =>
  (good) =>
  (y, l, c) =>
    f(norm(y), norm(l), c) * good(y, l, c);

// prettier-ignore
export const BROKEN: [story: string, change: Change, failing: Axiom[], holding: Axiom[]][] = [
  ['a dead zone of 0.001', deadZone(1e-3), ['A12', 'A3'], ['A1', 'A7', 'A13s']],
  ['a dead zone of 3e-7', deadZone(3e-7), ['A12', 'A3'], ['A1', 'A7', 'A13s']],
  ['a dead zone of 1e-12', deadZone(1e-12), ['A12'], ['A1', 'A7']],
  ['c capped within 1e-5 of K', softZone(1e-5), ['A12'], ['A1', 'A3', 'A7']],
  ['λ clipped at 1e6', withLambda((l) => Math.min(l, 1e6)), ['A3', 'A11'], ['A1', 'A7', 'A8', 'A12s']],
  ['λ clipped at 4e10', withLambda((l) => Math.min(l, 4e10)), ['A3', 'A11'], ['A1', 'A7', 'A8', 'A12s']],
  ['λ clipped at 1e30', withLambda((l) => Math.min(l, 1e30)), ['A3'], ['A1', 'A7', 'A8', 'A12s']],
  ['λ that levels off near 1e8', withLambda((l) => l / (1 + l / 1e8)), ['A3', 'A11'], ['A1', 'A7', 'A8', 'A12s']],
  ['λ dropped above 1e10', withLambda((l) => (l > 1e10 ? 0 : l)), ['A3', 'A9'], ['A1', 'A7', 'A8']],
  ['λ dropped below 1e-4', withLambda((l) => (l < 1e-4 ? 0 : l)), ['A9'], ['A1', 'A3', 'A7']],
  ['λ 1% larger above 7e4', withLambda((l) => (l > 7e4 ? 1.01 * l : l)), ['A9'], ['A1', 'A3', 'A7']],
  ['c divided by 100 above 1e7', withC((c) => (c > 1e7 ? c / 100 : c)), ['A7', 'A9s'], ['A1', 'A9', 'A12s', 'A13s']],
  ['c halved above 3e12', withC((c) => (c > 3e12 ? c / 2 : c)), ['A7', 'A9s'], ['A1', 'A9', 'A12s', 'A13s']],
  ['c divided by 10 above 1e25', withC((c) => (c > 1e25 ? c / 10 : c)), ['A7'], ['A1', 'A9', 'A12s', 'A13s']],
  ['c less 0.1% above 4321', withC((c) => (c > 4321 ? 0.999 * c : c)), ['A7', 'A9s'], ['A1', 'A10', 'A12s']],
  ['c doubled below 1e-8', withC((c) => (c < 1e-8 ? 2 * c : c)), ['A7'], ['A1', 'A12s', 'A13s']],
  ['c halved from 2e5 to 6e5', withC((c) => (c > 2e5 && c < 6e5 ? c / 2 : c)), ['A7'], ['A1', 'A12s', 'A13s']],
  ['c doubled above 1e5', withC((c) => (c > 1e5 ? 2 * c : c)), ['A9s', 'A10'], ['A7', 'A9', 'A12s']],
  ['c capped at 1e20', withC((c) => Math.min(c, 1e20)), ['A12', 'A13r', 'A14r'], ['A7', 'A9s']],
  ['c kept above 1e-6', withC((c) => Math.max(c, 1e-6)), ['A9s'], ['A7', 'A9', 'A12s']],
  ['a kink of 1e-4', plus((d) => 1e-4 * d), ['A11'], ['A1', 'A4', 'A7', 'A8', 'A14s']],
  ['a kink of 1e-8', plus((d) => 1e-8 * d), ['A11'], ['A1', 'A4', 'A7', 'A8', 'A14s']],
  ['a kink of 1e-5·λ', plus((d, l) => 1e-5 * l * d), ['A11'], ['A1', 'A4', 'A7', 'A8']],
  ['a kink above c = 1e5', plus((d, _l, c) => (c >= 1e5 ? 1e-3 * d : 0)), ['A11'], ['A1', 'A4', 'A7', 'A8']],
  ['a kink of −1e-5', plus((d) => -1e-5 * d), ['A8', 'A11'], ['A1', 'A4', 'A7']],
  ['a slope that is 0.01% off above c = 1000', scaledBy((_y, _l, c) => (c > 1e3 ? 1.0001 : 1)), ['A11'], ['A1', 'A4', 'A8']],
  ['a penalty that is 1% less beyond y = 1e5', scaledBy((y) => (y > 1e5 ? 0.99 : 1)), ['A8'], ['A1', 'A7', 'A12']],
  ['too high by 1e-6 above c = 1e10', plus((_d, _l, c) => (c > 1e10 ? 1e-6 : 0)), ['A1', 'A4', 'A14r'], ['A8', 'A13s']],
  ['too low by 1e-3 above λ = 1e4', plus((_d, l) => (l > 1e4 ? -1e-3 : 0)), ['A4'], ['A1', 'A7', 'A8']],
  ['too low by 1 beyond y = 1e8', plus((_d, _l, _c, y) => (y > 1e8 ? -1 : 0)), ['A13', 'A14'], ['A1', 'A7', 'A13sr']],
];

/** Each has every axiom but those listed, however slowly or late its limits are reached. */
// prettier-ignore
export const SOUND: [story: string, change: Change, failing: Axiom[]][] = [
  ['ln(1 + c) for c', withC(Math.log1p), []],
  ['ln(1 + ln(1 + c)) for c', withC((c) => Math.log1p(Math.log1p(c))), []],
  ['the tenth root of c for c', withC((c) => c ** 0.1), []],
  ['1e-12·c for c', withC((c) => 1e-12 * c), []],
  ['1e6·c for c', withC((c) => 1e6 * c), []],
  ['ln(1 + λ) for λ', withLambda(Math.log1p), ['A9', 'A9s']],
  ['1e-9·λ for λ', withLambda((l) => 1e-9 * l), []],
  ['a millionth of Φ', scaledBy(() => 1e-6), []],
  ['a million times Φ', scaledBy(() => 1e6), []],
  ['a term dist^1.01, whose slope is slow to vanish', plus((d) => d ** 1.01), []],
];
