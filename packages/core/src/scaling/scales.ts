import { seededRandom } from '../random.js';
import type { ArrangedForm } from '../transform/rows.js';
import type { Scales } from '../transform/units.js';
import { copyOf, largest, mapped, vectors, zeros } from '../vectors.js';
import { gatherEvidence } from './evidence.js';
import { fitSizes } from './fit.js';
import { vanishedSince } from './renewal.js';
import { SlopeTable } from './slopes.js';
import * as SCALING from './tuning.js';

/** The scales that change nothing. */
export function unitScales({ size, rows }: ArrangedForm): Scales {
  return {
    origin: zeros(size),
    variables: zeros(size).fill(1),
    rows: zeros(rows).fill(1),
    objective: 1,
    normalised: false,
  };
}

/** The scales that change only the functions that are very steep at `x`. */
export function ownScales(form: ArrangedForm, x: Float64Array): Scales {
  const factors = zeros(form.rows + 1).fill(1);
  keepOwnUnits(form, new SlopeTable(form, x), factors);
  return { ...unitScales(form), rows: factors.subarray(0, form.rows), objective: factors[form.rows] };
}

/**
 * A size for each variable, each row and f, from the problem's data at `x`. `steps` are those of its finite
 * differences, if it has any, with 0 for a variable that needs none, and `previous` the scales of an attempt that has
 * led to `x`. Unless they are to be `normalised`, f and the rows keep their own units wherever those will do.
 */
export function findScales(
  form: ArrangedForm,
  x: Float64Array,
  normalised: boolean,
  steps?: Float64Array,
  previous?: Scales,
): Scales {
  const table = new SlopeTable(form, x);
  const sizes = variableSizes(form, table, steps, previous);
  const { box } = form.set;
  const shared = !box || form.metric !== undefined;
  if (shared) sizes.fill(copyOf(sizes).sort()[sizes.length >> 1]);
  const [variables, origin] = vectors(2, form.size);
  for (let j = 0; j < form.size; j++) {
    variables[j] = powerOfTwo(sizes[j]);
    if (box && Math.abs(x[j]) > variables[j] * 2 ** SCALING.shift) origin[j] = x[j];
  }
  const factors = functionFactors(form, table, variables);
  if (!normalised) keepOwnUnits(form, table, factors);
  return { origin, variables, rows: factors.subarray(0, form.rows), objective: factors[form.rows], normalised };
}

/** A user's c refers to the functions as written, so only those that are very steep or very faint keep a factor. */
function keepOwnUnits({ layout }: ArrangedForm, { rowStart, slopes }: SlopeTable, factors: Float64Array): void {
  const keep = (start: number, end: number): void => {
    const slope = largest(slopes, rowStart[start], rowStart[end]);
    if (slope > SCALING.steepest) factors.fill(2 ** Math.floor(Math.log2(SCALING.steepest / slope)), start, end);
    else if (factors[start] * SCALING.faintest < 1) factors.fill(1, start, end);
  };
  for (const { cone, start, end } of layout.terms) {
    if (cone.interval) for (let i = start; i < end; i++) keep(i, i + 1);
    else keep(start, end);
  }
  keep(factors.length - 1, factors.length);
}

/** The log-sizes of the variables. Curvature has to be measured over a length, which is what they are to tell. */
function variableSizes(form: ArrangedForm, table: SlopeTable, steps?: Float64Array, previous?: Scales): Float64Array {
  const { size, rows, layout, evaluator } = form;
  const leaders = new Int32Array(rows + 1);
  for (let i = 0; i <= rows; i++) leaders[i] = i;
  for (const { cone, start, end } of layout.terms) if (!cone.interval) leaders.fill(start, start, end);
  const typical = evaluator.problem.typical;
  const stated = mapped(table.x, (_, j) => (typical?.[j] ? Math.max(Math.log2(typical[j]), -SCALING.range / 3) : NaN));
  let given = stated;
  const degree = form.degree();
  const curved = Math.max(degree.objective, degree.rows) > 1;
  const lengths = zeros(size);
  let assumed: Float64Array | undefined;
  if (curved && (!steps || steps.includes(0))) {
    assumed = table.vanishes.includes(1)
      ? fitSizes(table, gatherEvidence(form, table, previous), leaders, given, 0)
      : mapped(table.x, (value) => Math.log2(Math.abs(value)));
  }
  for (let pass = 1; ; pass++) {
    for (let j = 0; curved && j < size; j++) {
      const wanted =
        assumed && !steps?.[j] ? SCALING.curvatureStep * 2 ** assumed[j] : SCALING.differenceSteps * (steps?.[j] ?? 0);
      lengths[j] = Math.max(wanted, SCALING.rounding * Math.abs(table.x[j]));
    }
    const seen = curved && table.measureCurvatures(lengths, steps);
    if (previous) {
      const vanished = vanishedSince(previous, table);
      given = mapped(stated, (value, j) => (vanished[j] ? Math.log2(previous.variables[j]) : value));
    }
    const evidence = gatherEvidence(form, table, previous);
    const sizes = fitSizes(table, evidence, leaders, given);
    let surprise = 0;
    for (let j = 0; j < size; j++) {
      if (!Number.isFinite(given[j]) && evidence.room[j] > -Infinity) sizes[j] = Math.min(sizes[j], evidence.room[j]);
      if (assumed && !steps?.[j]) surprise = Math.max(surprise, Math.abs(sizes[j] - assumed[j]));
    }
    if (!assumed || pass === SCALING.passes || (seen && surprise <= SCALING.surprise)) return sizes;
    // Curvature that did not show at all may do so over a longer step.
    assumed = seen ? sizes : mapped(sizes, (value) => value + 2 * pass * SCALING.surprise);
  }
}

/** How much row i of the table changes over one size of a variable. Curvature counts by `share`. */
function variation(
  { rowStart, columns, slopes, curvatures }: SlopeTable,
  i: number,
  sizes: Float64Array,
  share: number,
): number {
  let most = 0;
  for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
    const size = sizes[columns[k]];
    const change = Math.max(Math.abs(slopes[k]), share * curvatures[k] * size) * size;
    if (change < Infinity) most = Math.max(most, change);
  }
  return most;
}

/** The factors that give each row, and last f, the slope that the solvers expect. A cone gets one, which preserves it. */
function functionFactors(form: ArrangedForm, table: SlopeTable, sizes: Float64Array): Float64Array {
  const { rows, metric, layout } = form;
  const changes = zeros(rows + 1);
  let sampled: Float64Array | undefined;
  for (let i = 0; i <= rows; i++) {
    const level = variation(table, i, sizes, 0) === 0 && (i < rows ? form.degree().rows : form.degree().objective) > 1;
    // A function without slope may have no curvature either, and the rows of a matrix-free problem show neither.
    if (level || (i < rows && !form.evaluator.explicit))
      changes[i] = (sampled ??= sampledVariations(form, table, sizes))[i];
    const share = i < rows ? SCALING.rowCurvature : SCALING.objectiveCurvature;
    changes[i] =
      Math.max(changes[i], variation(table, i, sizes, share)) ||
      (i < rows ? Math.max(Math.abs(table.values[i]), Math.abs(layout.shift[i])) : 0);
  }
  if (metric) {
    // On a mesh the curvature is that of the finest wiggle, so the gradient's representative decides if it can.
    const gradient = zeros(sizes.length);
    metric.riesz(table.slopes.slice(table.rowStart[rows]), gradient);
    changes[rows] = largest(gradient) * sizes[0] || changes[rows];
  }
  for (const { cone, start, end } of layout.terms)
    if (!cone.interval) changes.fill(largest(changes, start, end), start, end);
  for (let i = 0; i <= rows; i++)
    changes[i] = factorFor(changes[i], i < rows ? SCALING.rowSlope : SCALING.objectiveSlope);
  return changes;
}

/** How much the rows and f change over one size, as their values some way from the start show it. */
function sampledVariations(form: ArrangedForm, { x, values }: SlopeTable, sizes: Float64Array): Float64Array {
  const [changes, y] = vectors(2, form.rows + 1);
  const random = seededRandom(1);
  for (let sample = 0; sample < SCALING.samples; sample++) {
    const moved = mapped(
      x,
      (value, j) => value + SCALING.sampleLength * sizes[j] * (0.5 + random()) * (sample % 2 ? -1 : 1),
    );
    form.set.project(moved, moved);
    y[form.rows] = form.evaluate(moved, y);
    for (let i = 0; i < y.length; i++) {
      const change = Math.abs(y[i] - values[i]) / SCALING.sampleLength;
      if (change < Infinity) changes[i] = Math.max(changes[i], change);
    }
  }
  return changes;
}

export function factorFor(change: number, wanted: number): number {
  return change > 0 && change < Infinity ? powerOfTwo(Math.log2(wanted / change)) : 1;
}

function powerOfTwo(logarithm: number): number {
  return 2 ** Math.max(-SCALING.range, Math.min(SCALING.range, Math.round(logarithm)));
}
