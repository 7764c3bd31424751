/** The values of some functions along a line, at the parameter t. */
export type Line = (t: number) => Float64Array;

/** The parameters at which the search begins. It never leaves their span. */
export const STENCIL: readonly number[] = [-1, -0.5, 0, 0.5, 1];

/** Each halving of the step costs two evaluations. After this many, rounding hides whatever is left. */
const MOST_HALVINGS = 36;
/** A jump must last through this many halvings, over which a smooth function's change of slope falls 512-fold. */
const STEADY_HALVINGS = 9;
/** A kink between two points shows half of its jump at worst. The rest of this factor allows for curvature. */
const STEADY_FACTOR = 3;
/** A second difference below this share of the values may be their rounding errors. */
const ROUNDING = 100 * Number.EPSILON;

/** What was seen of a function whose slope jumps. */
export interface SlopeJump {
  /** The function's place among those of the line. */
  readonly index: number;
  /** It did not fade at narrower steps, as it does where a function turns sharply but smoothly. */
  readonly lasting: boolean;
}

const secondDifference = (values: readonly Float64Array[], k: number, i: number): number =>
  Math.abs(values[k - 1][i] - 2 * values[k][i] + values[k + 1][i]);

/** How far function i varies over the points. */
export function spreadOf(values: readonly Float64Array[], i: number): number {
  const own = values.map((each) => each[i]);
  return Math.max(...own) - Math.min(...own);
}

/** The largest second difference of function i over the stencil. */
export const bendOf = (values: readonly Float64Array[], i: number): number =>
  Math.max(...[1, 2, 3].map((k) => secondDifference(values, k, i)));

/**
 * The functions whose slopes jump somewhere on a line, given their values on the stencil. A second difference with the
 * step h, divided by h, is a change of slope. As h is halved around the sharpest bend, that falls like h where a function
 * is smooth, stays level at a kink, and grows like 1/h in noise or at a jump of the value.
 */
export function slopeJumps(line: Line, first: readonly Float64Array[]): SlopeJump[] {
  const functions = Array.from(first[0], (_, index) => ({
    index,
    spread: spreadOf(first, index),
    changes: [] as number[],
  }));
  let [values, open, centre, step] = [first, functions, 0, STENCIL[3]];
  for (let halvings = 0; ; halvings++) {
    open = open.filter(({ index, spread }) => bendOf(values, index) > ROUNDING * (Math.abs(values[2][index]) + spread));
    for (const { index, changes } of open) changes.push(bendOf(values, index) / step);
    if (open.length === 0 || halvings === MOST_HALVINGS) break;
    const bendAt = (k: number): number =>
      open.reduce((total, { index, spread }) => total + secondDifference(values, k, index) / spread, 0);
    const k = [1, 3].reduce((best, other) => (bendAt(other) > bendAt(best) ? other : best), 2);
    centre += (k - 2) * step;
    step /= 2;
    values = [values[k - 1], line(centre - step), values[k], line(centre + step), values[k + 1]];
  }
  return functions.flatMap(({ index, changes }) => {
    const run = lastSteadyRun(changes);
    return run ? [{ index, ...run }] : [];
  });
}

function lastSteadyRun(changes: readonly number[]): Omit<SlopeJump, 'index'> | undefined {
  for (let end = changes.length; end > STEADY_HALVINGS; end--) {
    const run = changes.slice(end - STEADY_HALVINGS - 1, end);
    const most = Math.max(...run);
    if (most > STEADY_FACTOR * Math.min(...run)) continue;
    return { lasting: changes.slice(end).every((change) => STEADY_FACTOR * change >= most) };
  }
  return undefined;
}
