import { largest, seededRandom, type Problem, type UnscaledLagrangian } from '@alm/core';
import { bendOf, slopeJumps, spreadOf, STENCIL, type SlopeJump } from './slope-jumps.js';

/** A kink counts as being at the point within this share of each variable's size. */
const REACH = 0.02;
/** A variable below this share of the others may be a zero that the solver has not quite reached. */
const NEGLIGIBLE = 1e-4;
/** They were such zeros if setting them to 0 costs at most this share of what the solve has gained. */
const HARMLESS = 1e-3;
/** Of the rows that matter, those that bend most are followed. More would only blur the choice of where to look. */
const MOST_ROWS = 8;
/** No search can succeed with fewer evaluations, so one that lacks the time for them is given up. */
const FEWEST_CALLS = 25;
/** The share of a step by which a point may leave a set that is not a box: rounding, and no more. */
const OUTSIDE = 1e-9;

/** A function with a kink: a row of G, or the objective if there is no `row`. */
export interface Kink extends Pick<SlopeJump, 'lasting'> {
  readonly row?: number;
}

/** f, then the rows of G. */
type Evaluate = (x: Float64Array) => Float64Array;

/**
 * The kinks near `x` of the objective and of the constraints that are active there, from at most 240 evaluations along
 * three lines. `deadline` is a value of `performance.now()`.
 */
export function kinksNear(lagrangian: UnscaledLagrangian, problem: Problem, x: Float64Array, deadline: number): Kink[] {
  const evaluate = evaluatorOf(lagrangian, deadline);
  const start = problem.start.slice();
  lagrangian.problem.set.project(start, start);
  const sizes = x.map((value, j) => Math.max(Math.abs(value), Math.abs(value - start[j]), problem.typical?.[j] ?? 0));
  try {
    // The line passes the tip of a norm at a small distance, so the jump need not last to the narrowest steps.
    let kinks = kinksAlong(lagrangian, evaluate, x, sizes);
    // If every variable has stayed near 0, even the largest size says nothing, and 1 is the only guess left.
    const most = largest(sizes);
    for (const common of most < 1 ? [most, 1] : [most]) {
      const borrowed = sizes.map((size) => (size < NEGLIGIBLE * common ? common : 0));
      if (kinks.length === 0) kinks = kinksAtZeros(lagrangian, evaluate, x, start, borrowed);
    }
    return kinks;
  } catch {
    // The time is up, or a function has thrown at a point that the solve never asked for. The result must survive both.
    return [];
  }
}

function evaluatorOf({ problem }: UnscaledLagrangian, deadline: number): Evaluate {
  const began = performance.now();
  let calls = 0;
  return (x) => {
    const now = performance.now();
    const needed = calls === 0 ? 0 : ((now - began) / calls) * Math.max(1, FEWEST_CALLS - calls);
    if (now + needed > deadline) throw new RangeError('no time is left to look for kinks');
    calls++;
    const values = new Float64Array(1 + problem.rows);
    values[0] = problem.evaluate(x, values.subarray(1));
    return values;
  };
}

/**
 * A variable that began at 0 and has stayed near it, as in a lasso, shows no size of its own. It borrows one, which may be
 * far too large, so only a jump that lasts to the narrowest steps counts.
 */
function kinksAtZeros(
  lagrangian: UnscaledLagrangian,
  evaluate: Evaluate,
  x: Float64Array,
  start: Float64Array,
  borrowed: Float64Array,
): Kink[] {
  if (largest(borrowed) === 0) return [];
  const centre = x.map((value, j) => (borrowed[j] > 0 ? 0 : value));
  lagrangian.problem.set.project(centre, centre);
  const [first, best, zeroed] = [start, x, centre].map((point) => evaluate(point)[0]);
  if (zeroed - best > HARMLESS * Math.abs(first - best)) return [];
  return kinksAlong(lagrangian, evaluate, centre, borrowed).filter(({ lasting }) => lasting);
}

function kinksAlong(lagrangian: UnscaledLagrangian, evaluate: Evaluate, x: Float64Array, sizes: Float64Array): Kink[] {
  const direction = directionAt(lagrangian, x, sizes);
  if (!direction) return [];
  const at = (t: number): Float64Array => evaluate(x.map((value, j) => value + t * direction[j]));
  const first = STENCIL.map(at);
  const followed = [0, ...activeRows(lagrangian, first).map((row) => row + 1)];
  const pick = (values: Float64Array): Float64Array => Float64Array.from(followed, (i) => values[i]);
  return slopeJumps((t) => pick(at(t)), first.map(pick)).map(({ index, ...seen }) =>
    index === 0 ? seen : { ...seen, row: followed[index] - 1 },
  );
}

/** A seeded direction d with x ± d in Q. It goes at most halfway to a bound, where a slope may well be infinite. */
function directionAt({ problem }: UnscaledLagrangian, x: Float64Array, sizes: Float64Array): Float64Array | undefined {
  const { set } = problem;
  const random = seededRandom(1);
  const wanted = sizes.map((size, j) => {
    const room = set.box ? Math.min(x[j] - set.box.lower[j], set.box.upper[j] - x[j]) : Infinity;
    const share = random() - 0.5;
    return Math.min(REACH * size, room / 2) * (share < 0 ? share - 0.5 : share + 0.5);
  });
  if (set.box) return largest(wanted) > 0 ? wanted : undefined;
  const stepWithin = (step: Float64Array): Float64Array => {
    const end = x.map((value, j) => value + step[j]);
    set.project(end, end);
    return end.map((value, j) => value - x[j]);
  };
  const forward = stepWithin(wanted);
  const backward = stepWithin(forward.map((entry) => -entry));
  return largest(forward.map((entry, j) => entry + backward[j])) < OUTSIDE * largest(forward) ? forward : undefined;
}

/** The rows that leave their cone at one of the points, those that bend most first. A kink in any other does no harm. */
function activeRows({ cone, problem }: UnscaledLagrangian, points: readonly Float64Array[]): number[] {
  const nearest = new Float64Array(problem.rows);
  const bends = nearest.slice();
  for (const values of points) {
    const y = values.subarray(1);
    if (!y.every(Number.isFinite)) continue;
    cone.project(y, nearest);
    for (let row = 0; row < y.length; row++) {
      if (y[row] !== nearest[row]) bends[row] ||= bendOf(points, row + 1) / spreadOf(points, row + 1);
    }
  }
  const rows = [...bends.keys()].filter((row) => bends[row] > 0);
  return rows.sort((a, b) => bends[b] - bends[a]).slice(0, MOST_ROWS);
}
