import { settings } from './settings.js';

/** A point between a and b where |f| ≤ `tolerance`, given f(a) < 0 < f(b). The last call of f is at that point. */
export function root(
  f: (r: number) => number,
  a: number,
  fa: number,
  b: number,
  fb: number,
  tolerance: number,
): number {
  for (let step = 0, side = 0; ; step++) {
    const r = a + (b - a) * (fa / (fa - fb));
    const value = f(r);
    if (!(Math.abs(value) > tolerance && r > a && r < b) || step === settings.root.maxSteps) return r;
    // An end that is kept twice running counts half, so that both ends close in.
    if (value < 0) [a, fa, fb] = [r, value, side < 0 ? fb / 2 : fb];
    else [b, fb, fa] = [r, value, side > 0 ? fa / 2 : fa];
    side = value;
  }
}
