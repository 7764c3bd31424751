import type { Status } from '@alm/core';
import { valuesOf } from './curve.js';
import { Data } from './data/data.js';
import type { Solution } from './minimiser.js';
import type { Statement } from './statement.js';
import { studentQuantile } from './statistics/student.js';
import type { Uncertainty } from './statistics/uncertainty.js';
import type { FitResult } from './types.js';

const ADVICE = 'Try other starts, or bounds that keep the parameters where the formula makes sense.';
const MESSAGES: Partial<Record<Status, string>> = {
  optimal: 'The fit has converged: no parameters nearby fit better.',
  infeasible: 'No parameters were found that meet the constraints and bounds.',
  stalled: `The fit stopped improving before it had converged. ${ADVICE}`,
  'iteration-limit': `The fit had not converged at the limit on steps. ${ADVICE}`,
  'time-limit': 'The time was up before the fit had converged.',
};

export function resultOf(
  statement: Statement,
  { result, x, compressed }: Solution,
  uncertainty: Uncertainty,
  confidence: number,
  began: number,
): FitResult {
  const { names, data, observed, curve, response } = statement;
  const { covariance, degreesOfFreedom, known } = uncertainty;
  const byName = <Entry>(entry: (j: number) => Entry): Record<string, Entry> =>
    Object.fromEntries(names.map((name, j) => [name, entry(j)]));
  const errors = covariance.map((row, j) => Math.sqrt(row[j]));
  const t = known || degreesOfFreedom > 0 ? studentQuantile(confidence, known ? Infinity : degreesOfFreedom) : NaN;
  const onBound = uncertainty.onBound.map((j) => names[j]);
  const undetermined = uncertainty.undetermined.map((group) => group.map((j) => names[j]));
  const predictions = valuesOf(curve, x);
  const residuals = new Array<number>(observed.length);
  for (let i = 0; i < residuals.length; i++) residuals[i] = observed[i] - predictions[i];
  const [sumOfSquares, total] = sumsOfSquares(statement, residuals);
  const { robust, count } = compressed.objective;
  const fitted: Omit<FitResult, 'observations'> = {
    status: result.status,
    message: MESSAGES[result.status] ?? result.message,
    parameters: names.slice(),
    values: byName((j) => x[j]),
    standardErrors: byName((j) => errors[j]),
    confidenceIntervals: byName((j) => [x[j] - t * errors[j], x[j] + t * errors[j]]),
    confidence,
    covariance,
    undetermined,
    onBound,
    fitted: toArray(predictions),
    residuals,
    rows: count,
    degreesOfFreedom,
    sumOfSquares,
    residualStandardError: degreesOfFreedom > 0 ? Math.sqrt(sumOfSquares / degreesOfFreedom) : NaN,
    rSquared: total > 0 ? 1 - sumOfSquares / total : NaN,
    ...(robust && { scale: robust.scale }),
    warnings: [...statement.warnings, ...result.warnings, ...uncertainty.warnings, ...cautions(onBound, undetermined)],
    seconds: (performance.now() - began) / 1000,
    predict: predictor(statement, x),
  };
  const predictors = statement.predictors.map((column) => ({ ...column, dates: data.hasDates(column.name) }));
  return Object.defineProperty(fitted, 'observations', { value: { response, observed, predictors } }) as FitResult;
}

function predictor({ curveOn, predictors }: Statement, x: Float64Array): FitResult['predict'] {
  const headers = [...new Set(predictors.map(({ name }) => name))];
  const isCell = (value: unknown): boolean => typeof value !== 'object' || value === null || value instanceof Date;
  return ((given: object) => {
    const isRow = typeof given === 'object' && given && !Array.isArray(given) && Object.values(given).every(isCell);
    const rows = new Data(isRow ? [given] : given, true).under(headers);
    const values = rows.count > 0 ? valuesOf(curveOn(rows), x) : new Float64Array(0);
    return isRow ? values[0] : toArray(values);
  }) as FitResult['predict'];
}

/** Many times quicker than `Array.from`. */
function toArray(values: Float64Array): number[] {
  const array = new Array<number>(values.length);
  for (let i = 0; i < values.length; i++) array[i] = values[i];
  return array;
}

/** The weighted sums of the squared residuals, and of the squared distances from the weighted mean. */
function sumsOfSquares({ kept, observations }: Statement, residuals: readonly number[]): [number, number] {
  const { observed, factors } = observations;
  let weights = 0;
  let shift = 0;
  for (let i = 0; i < observed.length; i++) {
    const weight = factors ? factors[i] * factors[i] : 1;
    weights += weight;
    shift += weight * (observed[i] - observed[0]);
  }
  const mean = observed[0] + shift / weights;
  let left = 0;
  let total = 0;
  for (let i = 0; i < observed.length; i++) {
    const weight = factors ? factors[i] * factors[i] : 1;
    const residual = residuals[kept ? kept[i] : i];
    left += weight * residual * residual;
    total += weight * (observed[i] - mean) * (observed[i] - mean);
  }
  return [left, total];
}

function cautions(onBound: readonly string[], undetermined: readonly string[][]): string[] {
  const listed = (names: readonly string[]): string => `${names.slice(0, -1).join(', ')} and ${names.at(-1)}`;
  return [
    ...onBound.map(
      (name) => `${name} is on a bound, so it has no standard error, and the others are for it held there.`,
    ),
    ...undetermined.map((group) =>
      group.length > 1
        ? `The data cannot tell ${listed(group)} apart, so they have no standard errors: other values fit as well. ` +
          'Fix one of them, or simplify the formula.'
        : `${group[0]} has no effect on the fit here, so it has no standard error. Try another start for it.`,
    ),
  ];
}
