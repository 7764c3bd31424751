// The master problem of a proximal bundle method: maximise the least of the cuts, minus ‖λ − centre‖²/(2·size), over Λ.
// Its solution is P_Λ(centre + size·Σ wₖ·slopeₖ) for weights on the simplex, at which the cuts with weight are the lowest.
import { addScaled, dot } from '@alm/core';

/** A plane over λ. */
export interface Cut {
  /** How far above Θ it passes at the centre. */
  readonly error: number;
  readonly slope: Float64Array;
}

export interface Proposal {
  readonly lambda: Float64Array;
  /** The rise in Θ that the cuts promise there. */
  readonly promise: number;
  /** The length of the step, over `size`: how steep the cuts are together. */
  readonly steepness: number;
}

/** Steps of conjugate gradients on the weights. They end after about as many as there are cuts with weight. */
const MOST_STEPS = 300;
/** A step that is to level the cuts is halved at most this often, which is the precision of a double. */
const BISECTIONS = 53;

/** Solves the master problem, until the cuts with weight are within `accuracy` of the lowest. `admit` projects onto Λ. */
export function propose(
  cuts: readonly Cut[],
  centre: Float64Array,
  size: number,
  admit: (lambda: Float64Array) => void,
  accuracy: number,
): Proposal {
  const combined = (weights: Float64Array): Float64Array => {
    const slope = new Float64Array(centre.length);
    cuts.forEach((cut, k) => weights[k] !== 0 && addScaled(slope, weights[k], cut.slope));
    return slope;
  };
  const reached = (slope: Float64Array): { lambda: Float64Array; step: Float64Array } => {
    const lambda = centre.map((entry, i) => entry + size * slope[i]);
    admit(lambda);
    return { lambda, step: lambda.map((entry, i) => entry - centre[i]) };
  };
  const errors = Float64Array.from(cuts, ({ error }) => error);
  const closest = errors.indexOf(Math.min(...errors));
  const weights = errors.map((_, k) => +(k === closest));
  let previous: { direction: Float64Array; squared: number } | undefined;

  for (let steps = 0; ; steps++) {
    const slope = combined(weights);
    const { lambda, step } = reached(slope);
    const rises = errors.map((error, k) => error + dot(cuts[k].slope, step));
    const least = Math.min(...rises);
    const free = [...weights.keys()].filter((k) => weights[k] > 0);
    const [low, high] = [Math.min, Math.max].map((pick) => pick(...free.map((k) => rises[k])));
    if (!(high - least > accuracy) || steps === MOST_STEPS)
      return { lambda, promise: dot(weights, rises), steepness: Math.sqrt(dot(step, step)) / size };
    if (low - least > high - low) {
      free.push(rises.indexOf(least));
      previous = undefined;
    }

    const mean = free.reduce((sum, k) => sum + rises[k], 0) / free.length;
    const direction = new Float64Array(cuts.length);
    for (const k of free) direction[k] = mean - rises[k];
    const squared = dot(direction, direction);
    if (previous) addScaled(direction, squared / previous.squared, previous.direction);
    const drift = direction.reduce((sum, entry) => sum + entry, 0) / free.length;
    for (const k of free) direction[k] -= drift;

    const room = weights.map((weight, k) => (direction[k] < 0 ? -weight / direction[k] : Infinity));
    const longest = Math.min(...room);
    const [change, offset] = [combined(direction), dot(errors, direction)];
    const falls = (t: number): boolean =>
      offset + dot(change, reached(slope.map((entry, i) => entry + t * change[i])).step) <= 0;
    const blocked = longest < Infinity && falls(longest);
    const length = blocked ? longest : longest < Infinity ? lastWhere(falls, longest) : 0;
    addScaled(weights, length, direction);
    if (blocked) weights[room.indexOf(longest)] = 0;
    previous = blocked || length === 0 ? undefined : { direction, squared };
  }
}

/** The end of the part of [0, `end`] on which `holds`. */
function lastWhere(holds: (t: number) => boolean, end: number): number {
  let t = 0;
  for (let k = 1; k <= BISECTIONS; k++) if (holds(t + end / 2 ** k)) t += end / 2 ** k;
  return t;
}
