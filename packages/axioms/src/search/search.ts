import { largest } from '@alm/core';
import { scaled, type Vector } from '../vectors.js';
import type { Point, Probe, Sum } from './probe.js';
import { magnitude, powerOfTen, vector, WIDE, type Random } from './random.js';

/** Raw material for one trial. A test projects it onto what its axiom speaks of, so any draw may be simplified freely. */
export interface Draw {
  readonly vectors: readonly Vector[];
  /** Positive. */
  readonly numbers: readonly number[];
  /** In [0, 1), for {@link pick}. */
  readonly choices: readonly number[];
  /** In [0, 1), for the scales of y, λ and c in a {@link widened} test. */
  readonly scales: readonly number[];
}

/** Points at which an axiom fails, and how. */
export interface Refutation {
  readonly explanation: string;
  readonly points: readonly Point[];
}

/** One way in which an axiom can fail. */
export interface Test {
  /** Arguments lie within this many powers of ten of 1. */
  readonly decades: number;
  /** Its share of the trials, which is smaller if each is dear. */
  readonly share: number;
  refute(probe: Probe, draw: Draw): Refutation | undefined;
}

/** One of `options`, of which the first is the simplest. */
export const pick = <T>(choice: number, options: readonly T[]): T => options[Math.floor(choice * options.length)];

/**
 * The test with y, λ and c each multiplied by a power of ten, within `decades`. `vectors` and `numbers` say which of
 * the three each entry of a draw stands for.
 */
export function widened(
  test: Test,
  vectors: readonly ('y' | 'lambda' | undefined)[],
  numbers: readonly ('c' | 'lambda')[],
  decades = WIDE,
): Test {
  return {
    ...test,
    decades: 1,
    refute(probe, draw) {
      const [y, lambda, c] = [decades.y, decades.lambda, decades.c].map((most, k) => powerOfTen(draw.scales[k], most));
      const factor = (role?: keyof typeof WIDE): number => (role ? { y, lambda, c }[role] : 1);
      return test.refute(probe, {
        ...draw,
        vectors: draw.vectors.map((entries, k) => scaled(factor(vectors[k]), entries)),
        numbers: draw.numbers.map((value, k) => factor(numbers[k]) * value),
      });
    },
  };
}

/** The test without its refutations at which Φ is infinite. At extreme scales that may be only a passing stage. */
export const whereFinite = (test: Test): Test => ({
  ...test,
  refute(probe, draw) {
    const found = test.refute(probe, draw);
    return found?.points.every((point) => Number.isFinite(probe.value(point))) ? found : undefined;
  },
});

/** The refutation made of these sums' points, if there are any. */
export const shownBy = (sums: readonly Sum[] | undefined | false, explanation: string): Refutation | undefined =>
  sums ? { explanation, points: sums.flatMap((sum) => sum.map(([, point]) => point)) } : undefined;

/** The simplest refutation that random trials lead to. */
export function search(test: Test, probe: Probe, random: Random, trials: number): Refutation | undefined {
  const some = <T>(count: number, make: () => T): T[] => new Array<unknown>(count).fill(0).map(make);
  for (let trial = 0; trial < trials * test.share; trial++) {
    const draw = {
      vectors: some(4, () => vector(random, probe.space.cone.dimension, test.decades)),
      numbers: some(2, () => magnitude(random, test.decades)),
      choices: some(5, random),
      scales: some(3, random),
    };
    const found = test.refute(probe, draw);
    if (found) return shrink(test, probe, draw, found);
  }
  return undefined;
}

/** Makes each number of a draw as plain as it can be while the axiom still fails. A second pass uses what the first freed. */
function shrink(test: Test, probe: Probe, draw: Draw, found: Refutation): Refutation {
  function simplify(value: number, plain: number[], put: (value: number) => Partial<Draw>): void {
    for (const candidate of plain) {
      if (candidate === value) return;
      const simpler = { ...draw, ...put(candidate) };
      const still = test.refute(probe, simpler);
      if (!still) continue;
      [draw, found] = [simpler, still];
      return;
    }
  }
  const rounded = (value: number): number[] => [1, 2, 3].map((digits) => Number(value.toPrecision(digits)));
  for (let pass = 0; pass < 2; pass++) {
    draw.choices.forEach((value, k) => simplify(value, [0], (v) => ({ choices: draw.choices.with(k, v) })));
    draw.scales.forEach((value, k) => simplify(value, [0], (v) => ({ scales: draw.scales.with(k, v) })));
    draw.vectors.forEach((entries, k) => {
      simplify(largest(entries), [0], () => ({ vectors: draw.vectors.with(k, probe.space.zero) }));
      draw.vectors[k].forEach((value, i) =>
        simplify(value, [0, Math.sign(value), ...rounded(value)], (v) => ({
          vectors: draw.vectors.with(k, draw.vectors[k].with(i, v)),
        })),
      );
    });
    draw.numbers.forEach((value, k) =>
      simplify(value, [1, 2, ...rounded(value)], (v) => ({ numbers: draw.numbers.with(k, v) })),
    );
  }
  return found;
}
