// (A1) and (A7)–(A10) again, along lines on which one argument runs through all its scales.
import type { Point, Probe } from '../search/probe.js';
import { LARGE_PENALTY, WIDE } from '../search/random.js';
import { pick, shownBy, widened, type Draw, type Test } from '../search/search.js';
import { positiveSum, sweep, type Weights } from '../search/sweep.js';
import { scaled } from '../vectors.js';
import { jumpsUp, snap } from './shape.js';
import { feasible } from './signs.js';

type Argument = keyof typeof WIDE;
const ARGUMENTS: readonly Argument[] = ['c', 'lambda', 'y'];

/** A sweep takes as long as some dozens of random points. */
const SHARE = 0.08;

/** The point with one argument multiplied by t. */
const stretched = ([y, lambda, c]: Point, argument: Argument, t: number): Point => [
  argument === 'y' ? scaled(t, y) : y,
  argument === 'lambda' ? scaled(t, lambda) : lambda,
  argument === 'c' ? t * c : c,
];

/** A test that sweeps one argument, from a point whose other two are of any scale. */
function swept(
  argument: Argument,
  from: (probe: Probe, draw: Draw) => Point,
  width: number,
  weigh: Weights,
  explanation: string,
): Test {
  const test: Test = {
    decades: 1,
    share: SHARE,
    refute(probe, draw) {
      const point = from(probe, draw);
      const rows = sweep(probe, (t) => stretched(point, argument, t), WIDE[argument], draw.choices[1]);
      const sum = positiveSum(probe, rows, width, weigh);
      return shownBy(sum && [sum], explanation);
    },
  };
  return widened(test, ['y', 'lambda'], ['c'], { ...WIDE, [argument]: 0 });
}

const anywhere = ({ space }: Probe, { vectors: [y, b], numbers: [c] }: Draw): Point => [y, space.multiplier(b), c];

const inK =
  (sign: 1 | -1) =>
  ({ space }: Probe, { vectors: [a, b], numbers: [c], choices: [depth] }: Draw): Point => [
    scaled(sign, feasible(space, a, depth)),
    space.multiplier(b),
    c,
  ];

/** The middle value less the chord's there, times `sign`. */
const aboveChord =
  (sign: 1 | -1): Weights =>
  ([a, middle, b]) => {
    const share = (middle.t - a.t) / (b.t - a.t);
    return [sign * (share - 1), sign, -sign * share];
  };

const chord = (side: string): string => `the second point lies between the others, and Φ there is ${side} their chord`;

export const A1: readonly Test[] = ARGUMENTS.map((argument) =>
  swept(argument, inK(1), 1, () => [1], 'y is in K, and Φ is above 0'),
);

/** Nearly every theorem asks for (A7), and c shows in Φ only at some scales of y, so it gets more sweeps. */
export const A7: readonly Test[] = [1, LARGE_PENALTY].map((centre) => ({
  ...swept(
    'c',
    (probe, draw) => stretched(anywhere(probe, draw), 'c', centre),
    2,
    () => [1, -1],
    'c rises, and Φ falls',
  ),
  share: 2 * SHARE,
}));

export const A8: readonly Test[] = [
  swept('y', anywhere, 3, aboveChord(1), chord('above')),
  swept('y', inK(1), 2, () => [-1, 1], 'the second y less the first is in K, and Φ is larger at the second'),
  swept('y', inK(-1), 2, () => [1, -1], 'the first y less the second is in K, and Φ is larger at the first'),
];

export const A9: Test = swept('lambda', anywhere, 3, aboveChord(-1), chord('below'));

export const A9s: Test = swept('c', anywhere, 3, aboveChord(-1), chord('below'));

/** Samples that a sweep has brought within this share of each other lie on the two sides of a threshold. */
const ADJACENT = 1e-9;
/** A threshold is looked for among the numbers with this many digits. */
const DIGITS = 7;

/** A jump is seen only from the very point where it is, so each is taken to lie at the nearest short decimal. */
export const A10: Test = {
  decades: 1,
  share: 2 * SHARE,
  refute(probe, { vectors: [a, b], numbers: [raw], choices: [which, phase] }) {
    const argument = pick<Argument>(which, probe.space.cone.interval ? ['c', 'lambda'] : ['c']);
    const lambda = probe.space.multiplier(b.map(argument === 'c' ? snap : Math.sign));
    const from: Point = [a.map(snap), lambda, argument === 'c' ? 1 : Math.max(snap(raw), 0.25)];
    const at = (t: number): Point => stretched(from, argument, t);
    const finest = sweep(probe, at, WIDE[argument], phase).filter(([a, b]) => b.t - a.t < ADJACENT * a.t);
    for (const t of new Set(finest.map(([first]) => Number(first.t.toPrecision(DIGITS))))) {
      for (const side of [1, -1]) {
        const found = jumpsUp(probe, (h) => at(t * (1 + side * h)), false);
        if (found) return found;
      }
    }
    return undefined;
  },
};
