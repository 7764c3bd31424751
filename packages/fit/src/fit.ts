import { cellLabel } from '@alm/model';
import { gather, valuesOf } from './curve.js';
import { Minimiser, type Solution } from './minimiser.js';
import { LOSSES } from './objective/losses.js';
import { Objective } from './objective/objective.js';
import { checkOptions, readConstraints, type Options } from './options.js';
import { resultOf } from './result.js';
import { settleScale, withEstimatedScale } from './robust.js';
import { searchStarts } from './starts/search.js';
import { readStatement, type Statement } from './statement.js';
import { uncertaintyOf } from './statistics/uncertainty.js';
import type { FitResult, FormulaFit, FunctionFit } from './types.js';

/** Fits a formula or a function to data. A mistake in the input throws an `AlmError`; all else ends with a status. */
export function fit(options: FormulaFit): FitResult;
export function fit<const Name extends string, Row = Record<string, number>>(
  options: FunctionFit<Name, Row>,
): FitResult<Name>;
export function fit(given: unknown): FitResult {
  const began = performance.now();
  const options = checkOptions(given);
  const { tolerance = 1e-6, timeLimit = Infinity, confidence = 0.95, sigma } = options;
  const statement = readStatement(options);
  const minimiser = new Minimiser(readConstraints(options, statement.names), tolerance, began + 1000 * timeLimit);
  const solution = findSolution(statement, options, minimiser);
  if (!Number.isFinite(solution.result.objective)) refuseUndefined(statement, solution.x);
  return resultOf(statement, solution, uncertaintyOf(solution, minimiser, sigma !== undefined), confidence, began);
}

function findSolution(statement: Statement, options: Options, minimiser: Minimiser): Solution {
  const { observations, box, kept, warnings } = statement;
  const { loss: name = 'squares', scale, seed = 1 } = options;
  const loss = name === 'squares' ? undefined : LOSSES[name];
  const estimated = scale === undefined ? loss : undefined;
  let objective = new Objective(observations, box, loss && scale !== undefined ? { loss, scale } : undefined);
  let { start } = statement;
  if (start.includes(NaN)) {
    const predictors = statement.predictors
      .filter(({ isCondition }) => !isCondition)
      .map(({ values }) => (kept ? gather(values, kept) : values));
    const scored = estimated ? withEstimatedScale(objective, estimated) : objective;
    const { x, tried, agreed } = searchStarts(scored, { start, predictors, seed }, minimiser);
    if (tried > 1 && agreed === 1)
      warnings.push(
        `Only one of ${tried} trial starts led to this fit, so a better one may exist. Give starts if you can.`,
      );
    start = x;
  }
  if (!estimated) return minimiser.minimise(objective, start);
  objective = withEstimatedScale(objective, estimated, start);
  const [solution, settled] = settleScale(minimiser.minimise(objective, start), minimiser);
  if (!settled) warnings.push('The estimate of the scale had not settled. Give a scale.');
  return solution;
}

/** No point was found at which every row has a prediction, so this names a row that has none. */
function refuseUndefined({ observations, data, kept, names, predictors }: Statement, x: Float64Array): void {
  const values = valuesOf(observations.curve, x);
  const at = values.findIndex((value) => !Number.isFinite(value));
  if (at < 0) return;
  const row = kept ? kept[at] : at;
  const cells = predictors.map(({ name }) => `${name} = ${cellLabel(data.cell(name, row))}`);
  const point = names.map((name, j) => `${name} = ${Number(x[j].toPrecision(6))}`);
  throw data.error(
    row,
    `the formula gives ${values[at]} for ${[...cells, ...point].join(', ')}. Check that row, or give other starts`,
  );
}
