// The scales of a linear or quadratic program that is given by its matrices. Its derivatives are the same everywhere and
// its start says nothing, so a few passes over A do what the general search needs many for.
import type { Box } from '../contracts/cone.js';
import type { ProblemMatrices } from '../contracts/problem.js';
import type { Layout } from '../form/layout.js';
import { matricesOf } from '../matrices/matrices-of.js';
import { formulate } from '../transform/formulation.js';
import { arrangeRows, type ArrangedForm } from '../transform/rows.js';
import type { Scales } from '../transform/units.js';
import { largest, mapped, same, zeros } from '../vectors.js';
import { balanceColumns, componentsOf, largestTerms, type Components } from './balance.js';
import { sizedByEntries } from './cone-entries.js';
import { sizedByDiagonals } from './matrix-variables.js';
import { scaled } from './scale.js';
import { factorFor } from './scales.js';
import { matrices as TUNING, objectiveSlope, range, roomWeight, rowSlope } from './tuning.js';

/**
 * Like {@link scaled}, which it leaves every other problem to, and one whose start or `typical` tells of sizes. It also
 * takes a quadratic program in formulas for which that search has gone astray.
 */
export const scaledByMatrices: typeof scaled = (evaluator, layout, x, normalised, previous) => {
  if (previous?.magnified && same(x, previous.origin)) return formulate(arrangeRows(evaluator, layout), previous);
  const { problem, set } = evaluator;
  const plain =
    normalised &&
    !previous &&
    !problem.metric &&
    !problem.typical?.some(Boolean) &&
    layout.terms.every(({ cone }) => cone.interval);
  const suits = plain && set.box && isNearestZero(x, set.box);
  let matrices = suits ? problem.matrices?.() : undefined;
  if (!matrices) {
    const general = scaled(evaluator, layout, x, normalised, previous);
    matrices = suits && problem.enclose && general.stated.degree().objective === 2 ? matricesOf(problem) : undefined;
    if (!matrices || !isLopsided(general.scales.variables, matrices))
      return previous ? sizedByEntries(general, x) : sizedByDiagonals(general, x);
  }
  const arranged = arrangeRows(evaluator, layout);
  return formulate(arranged, scalesOf(arranged.problem, matrices));
};

/** Far finer scales around `x`, for a closer look at a solution. */
export function magnifiedScales(form: ArrangedForm, matrices: ProblemMatrices, x: Float64Array): Scales {
  const { variables, rows } = scalesOf(form, matrices);
  const { p, q } = matrices;
  const outgrown = largest(mapped(x, (value, j) => value / variables[j]));
  const gain = nearestPower(TUNING.magnification / Math.max(1, outgrown));
  const sizes = mapped(variables, (size) => size / gain);
  const slopes = q.slice();
  for (let k = 0; k < p.values.length; k++) {
    slopes[p.rows[k]] += p.values[k] * x[p.columns[k]];
    if (p.rows[k] !== p.columns[k]) slopes[p.columns[k]] += p.values[k] * x[p.rows[k]];
  }
  return {
    origin: x,
    variables: sizes,
    rows: mapped(rows, (factor) => factor * gain),
    objective: factorFor(usualChange(sizes, slopes, diagonalOf(matrices)), objectiveSlope),
    normalised: true,
    magnified: true,
  };
}

/** Whether a few variables change f so much more than the others that f would get a size far above its value. */
function isLopsided(sizes: Float64Array, matrices: ProblemMatrices): boolean {
  const curvatures = diagonalOf(matrices);
  const most = TUNING.lopsided * usualChange(sizes, matrices.q, curvatures);
  return sizes.some((size, j) => curvatures[j] * size * size > most);
}

function isNearestZero(x: Float64Array, { lower, upper }: Box): boolean {
  for (let j = 0; j < x.length; j++) if (x[j] !== Math.min(upper[j], Math.max(lower[j], 0))) return false;
  return true;
}

function scalesOf({ size, layout, set }: ArrangedForm, matrices: ProblemMatrices): Scales {
  const { a, b, q } = matrices;
  const box = set.box as Box;
  const sizes = balanceColumns(a, box);
  const curvatures = diagonalOf(matrices);
  const rows = largestTerms(a, sizes);

  // A leaves one factor open for each set of variables that its rows connect.
  const components = componentsOf(a, sizes);
  const evidence = new Evidence(size);
  evidence.addRows(matrices, layout, rows, components);
  evidence.addVariables(q, curvatures, box, sizes, components);
  evidence.apply(sizes, components);

  const objective = factorFor(limitSizes(sizes, q, curvatures, box), objectiveSlope);
  const terms = largestTerms(a, sizes);
  sizeFixed(sizes, box);
  // The value of a row of fixed variables may be a rounding error, so their terms give it its size.
  const fixedTerms = terms.includes(0) ? largestTerms(a, sizes) : terms;
  const factors = rowFactors(layout, b, terms, fixedTerms);
  return { origin: zeros(size), variables: sizes, rows: factors, objective, normalised: true };
}

function sizeFixed(sizes: Float64Array, { lower }: Box): void {
  for (let j = 0; j < sizes.length; j++) sizes[j] ||= lower[j] ? nearestPower(Math.abs(lower[j])) : 1;
}

function rowFactors(
  { source, shift }: Layout,
  b: Float64Array,
  terms: Float64Array,
  fixedTerms: Float64Array,
): Float64Array {
  const factors = zeros(source.length);
  for (let i = 0; i < source.length; i++) {
    const row = source[i];
    const size = terms[row] || fixedTerms[row] || Math.abs(b[row] - shift[i]);
    factors[i] = size > 0 ? nearestPower(rowSlope / size) : 1;
  }
  return factors;
}

const real = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** The power of two that is nearest in ratio. Clearing the fraction's bits is many times quicker than a logarithm. */
function nearestPower(value: number): number {
  real.setFloat64(0, Math.SQRT2 * Math.min(2 ** range, Math.max(2 ** -range, value)));
  real.setUint32(0, real.getUint32(0) & 0x7ff00000);
  real.setUint32(4, 0);
  return real.getFloat64(0);
}

function diagonalOf({ p: { rows, columns, values }, q }: ProblemMatrices): Float64Array {
  const diagonal = zeros(q.length);
  for (let k = 0; k < values.length; k++) if (rows[k] === columns[k]) diagonal[rows[k]] += Math.abs(values[k]);
  return diagonal;
}

/** Weighted means of the logarithms of the factors that the data suggest, for each component. */
class Evidence {
  private readonly sums: Float64Array;
  private readonly weights: Float64Array;

  constructor(size: number) {
    this.sums = zeros(size);
    this.weights = zeros(size);
  }

  /** A row's terms have to make up its bound. */
  addRows({ b }: ProblemMatrices, { source, shift }: Layout, sizes: Float64Array, { rows }: Components): void {
    for (let i = 0; i < source.length; i++) {
      const row = source[i];
      this.add(rows[row], (b[row] - shift[i]) / sizes[row], 1);
    }
  }

  /** A bound that keeps a variable from 0 tells its size. Other bounds, and the length |q|/P, may be far off. */
  addVariables(
    q: Float64Array,
    curvatures: Float64Array,
    { lower, upper }: Box,
    sizes: Float64Array,
    { variables }: Components,
  ): void {
    for (let j = 0; j < sizes.length; j++) {
      this.add(variables[j], lower[j] / sizes[j], lower[j] > 0 ? 1 : roomWeight);
      this.add(variables[j], upper[j] / sizes[j], upper[j] < 0 ? 1 : roomWeight);
      this.add(variables[j], q[j] / (curvatures[j] * sizes[j]), roomWeight);
    }
  }

  /** Multiplies the sizes by their components' factors. */
  apply(sizes: Float64Array, { variables }: Components): void {
    const { sums, weights } = this;
    for (let j = 0, last = -1, factor = 1; j < sizes.length; j++) {
      if (variables[j] !== last) factor = Math.exp(sums[(last = variables[j])] / weights[last]) || 1;
      sizes[j] *= factor;
    }
  }

  private add(component: number, ratio: number, weight: number): void {
    const size = Math.abs(ratio);
    if (!(size > 1 / TUNING.credible && size < TUNING.credible)) return;
    this.sums[component] += weight * Math.log(size);
    this.weights[component] += weight;
  }
}

/**
 * Rounds the sizes, within their bounds and so that no curvature towers over the others' changes of f. Returns how
 * much f changes over one size, but for a few variables that change it far more.
 */
function limitSizes(sizes: Float64Array, q: Float64Array, curvatures: Float64Array, { lower, upper }: Box): number {
  const usual = TUNING.outlier * usualChange(sizes, q, curvatures);
  let most = 0;
  for (let j = 0; j < sizes.length; j++) {
    const wanted = Math.min(sizes[j], Math.sqrt(usual / curvatures[j]) || Infinity, Math.max(-lower[j], upper[j]));
    const size = wanted && Math.max(wanted, lower[j], -upper[j]);
    sizes[j] = size && nearestPower(size);
    most = Math.max(most, changeOf(sizes[j], q[j], curvatures[j]));
  }
  return Math.min(most, usual);
}

const changeOf = (size: number, slope: number, curvature: number): number =>
  size * Math.max(Math.abs(slope), curvature * size);

/** The geometric mean of how much f changes over one size of a variable. */
function usualChange(sizes: Float64Array, q: Float64Array, curvatures: Float64Array): number {
  let sum = 0;
  let count = 0;
  for (let j = 0; j < sizes.length; j++) {
    const change = changeOf(sizes[j], q[j], curvatures[j]);
    if (change === 0) continue;
    sum += Math.log(change);
    count++;
  }
  return count && Math.exp(sum / count);
}
