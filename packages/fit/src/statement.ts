// From what the user gave to the rows that are fitted.
import { AlmError, type Box } from '@alm/core';
import { gather, type Curve } from './curve.js';
import { allFinite, Data } from './data/data.js';
import { refuseMisspelt } from './data/headers.js';
import { columnsRead, rowReader } from './data/rows.js';
import { columnIn, compileFormula, readColumn, splitFormula } from './formula/formula.js';
import { readNames } from './formula/names.js';
import { FunctionCurve } from './function-curve.js';
import type { Observations } from './objective/objective.js';
import { invalid, readRegion, type Options } from './options.js';
import type { FormulaFit, FunctionFit } from './types.js';

interface Prediction {
  readonly names: string[];
  readonly box: Box;
  /** NaN for a parameter that has none. */
  readonly start: Float64Array;
  readonly response: string;
  readonly observed: Float64Array;
  /** The columns from which it predicts. A condition on labels is 1 where it holds, and 0 elsewhere. */
  readonly predictors: { readonly name: string; readonly values: Float64Array; readonly isCondition: boolean }[];
  curveOn(rows: Data): Curve;
}

export interface Statement extends Prediction {
  readonly data: Data;
  /** On all rows. */
  readonly curve: Curve;
  /** The rows that count, unless all do, and what is fitted on those. */
  readonly kept: Int32Array | undefined;
  readonly observations: Observations;
  readonly warnings: string[];
}

export function readStatement(options: Options): Statement {
  const data = new Data(options.data, options.missing === 'skip');
  if (data.count === 0) throw new AlmError('invalid-problem', 'there are no rows', data.place);
  const factors = readFactors(options, data);
  const prediction =
    typeof options.formula === 'string'
      ? ofFormula(options as FormulaFit, data)
      : ofFunction(options as FunctionFit, data);
  const { observed, predictors, curveOn } = prediction;
  const curve = curveOn(data);
  const warnings: string[] = [];
  const needed = [observed, ...predictors.map(({ values }) => values), ...(factors ? [factors] : [])];
  if (!factors?.includes(0) && (options.missing !== 'skip' || needed.every(allFinite))) {
    return { ...prediction, data, curve, kept: undefined, observations: { curve, observed, factors }, warnings };
  }
  const whole = Int32Array.from(observed.keys()).filter((i) => needed.every((column) => !Number.isNaN(column[i])));
  const kept = whole.filter((i) => factors?.[i] !== 0);
  if (kept.length === 0)
    throw new AlmError('invalid-problem', 'every row has an empty cell or the weight 0', data.place);
  if (whole.length < data.count) {
    const first = data.describe(observed.findIndex((_, i) => whole[i] !== i));
    warnings.push(
      `Rows with an empty cell were left out: ${data.count - whole.length} of ${data.count}, from ${first} on.`,
    );
  }
  const observations = {
    curve: curve.select(kept),
    observed: gather(observed, kept),
    factors: factors && gather(factors, kept),
  };
  return { ...prediction, data, curve, kept, observations, warnings };
}

function ofFormula(options: FormulaFit, data: Data): Prediction {
  const [left, right] = splitFormula(options.formula);
  const declared = Object.keys({ ...options.start, ...options.fixed, ...options.lower, ...options.upper });
  const spellings = new Map<string, string>();
  const { values: observed, headers } = readColumn(left, data, 'formula', spellings);
  const names = readNames(right, { headers: data.names, path: 'formula', declared, spellings });
  const clash = declared.find((name) => data.names.includes(name));
  if (clash !== undefined) throw invalid('formula', `${clash} is a column, so a parameter needs another name`);
  const { unknowns } = names;
  const uses = [...names.columns.values()];
  const unused = data.names.filter((name) => !headers.includes(name) && !uses.some(({ header }) => header === name));
  const curveOn = compileFormula(names, data, 'formula');
  for (const name of unknowns) if (!declared.includes(name)) refuseMisspelt(name, unused);
  const refuse = (reason: string): AlmError =>
    invalid('formula', `${reason}. The columns are '${data.names.slice(0, 30).join("', '")}'`);
  if (unknowns.length === 0) throw refuse('has no parameter to fit, since every name in it is a column');
  if (uses.length === 0 && unknowns.length > 1)
    throw refuse(`uses no column on its right side, so that ${unknowns.join(', ')} would all be parameters`);
  const predictors = uses
    .filter(
      (use, k) => use.condition || uses.findIndex(({ header, condition }) => !condition && header === use.header) === k,
    )
    .map((use) => ({ name: use.header, values: columnIn(data, use), isCondition: use.condition !== undefined }));
  const response = headers.length === 1 && /^(\w+|'[^']*'|"[^"]*")$/.test(left.trim()) ? headers[0] : left.trim();
  return { names: unknowns, ...readRegion(options, unknowns), response, observed, predictors, curveOn };
}

function ofFunction(options: FunctionFit, data: Data): Prediction {
  const { formula: call, response, parameters = [] } = options;
  const names = [...new Set(parameters.length > 0 ? parameters : Object.keys({ ...options.start, ...options.fixed }))];
  if (names.length === 0) throw invalid('parameters', "name the function's parameters here, or give each a start");
  const { values: observed, headers } = readColumn(response, data, 'response');
  const { box, start } = readRegion(options, names);
  const source = { call, names, box };
  const read = columnsRead(source, start, data).filter((name) => !headers.includes(name));
  const predictors = read.map((name) => ({ name, values: data.numbers(name), isCondition: false }));
  const curveOn = (rows: Data): Curve => new FunctionCurve(source, rowReader(rows, read), rows.count);
  return { names, box, start, response, observed, predictors, curveOn };
}

/** The roots of the weights. They are NaN where a cell is empty. */
function readFactors({ weights, sigma }: Options, data: Data): Float64Array | undefined {
  const [given, path] = sigma === undefined ? [weights, 'weights'] : [sigma, 'sigma'];
  if (given === undefined) return undefined;
  let values: Float64Array;
  let column: string | undefined;
  if (typeof given === 'string')
    ({
      values,
      headers: [column],
    } = readColumn(given, data, path));
  else if (typeof given === 'number') values = new Float64Array(data.count).fill(given);
  else if (given.length === data.count)
    values = Float64Array.from(given, (value) => (typeof value === 'number' ? value : NaN));
  else throw new AlmError('size-mismatch', `has ${given.length} numbers, but there are ${data.count} rows`, { path });
  return values.map((value, i) => {
    const factor = sigma === undefined ? Math.sqrt(value) : value > 0 ? 1 / value : NaN;
    if (Number.isFinite(factor) || (typeof given === 'string' && Number.isNaN(value))) return factor;
    const expected = sigma === undefined ? 'a weight must be a number, at least 0' : 'sigma must be a number above 0';
    throw data.error(i, `${expected}, not ${value}`, column);
  });
}
