import { AlmError, matchName, unknownName, zeros, type Box, type Problem } from '@alm/core';
import { compile } from '@alm/model';
import { LOSSES } from './objective/losses.js';
import type { FormulaFit, FunctionFit } from './types.js';

export type Options = FormulaFit | FunctionFit;

const isNumber = (value: unknown): value is number => typeof value === 'number' && !Number.isNaN(value);
const isMap = (value: unknown): boolean => typeof value === 'object' && value !== null && !Array.isArray(value);
const isPositive = (value: unknown): boolean => isNumber(value) && value > 0;
const isPerRow = (value: unknown): boolean =>
  typeof value === 'string' || isNumber(value) || Array.isArray(value) || ArrayBuffer.isView(value);

type Check = readonly [expected: string, accepts: (value: unknown) => boolean];
const BY_NAME: Check = ['a number for each name, such as { a: 2, k: 0.1 }', isMap];
const PER_ROW: Check = ["a column's name, a formula, a number or a list of numbers", isPerRow];
const oneOf = (...words: string[]): Check => [`one of ${words.join(', ')}`, (value) => words.includes(value as string)];

const CHECKS: Record<keyof FunctionFit, Check> = {
  formula: ["text such as 'y = a * x + b', or a function", (value) => /^(string|function)$/.test(typeof value)],
  data: ['a table', () => true],
  response: ["a column's name", (value) => typeof value === 'string'],
  parameters: ['a list of names', (value) => Array.isArray(value) && value.every((name) => typeof name === 'string')],
  start: BY_NAME,
  lower: BY_NAME,
  upper: BY_NAME,
  fixed: BY_NAME,
  constraints: ['a list or a map of formulas', (value) => typeof value === 'object' && value !== null],
  weights: PER_ROW,
  sigma: PER_ROW,
  loss: /* @__PURE__ */ oneOf('squares', ...Object.keys(LOSSES)),
  scale: ['a number above 0', (value) => isPositive(value) && value !== Infinity],
  missing: /* @__PURE__ */ oneOf('error', 'skip'),
  confidence: ['between 0 and 1, such as 0.95', (value) => isPositive(value) && (value as number) < 1],
  seed: ['a whole number', Number.isInteger],
  tolerance: ['between 0 and 1', (value) => isPositive(value) && (value as number) < 1],
  timeLimit: ['a number of seconds above 0', isPositive],
};

export const invalid = (path: string, reason: string): AlmError => new AlmError('invalid-option', reason, { path });

export function checkOptions(given: unknown): Options {
  if (!isMap(given)) throw new AlmError('invalid-option', 'fit takes one object, with a formula and data');
  const options = given as Record<string, unknown>;
  for (const key of Object.keys(options)) {
    if (!Object.hasOwn(CHECKS, key)) throw unknownName('option', key, Object.keys(CHECKS));
    const [expected, accepts] = CHECKS[key as keyof FunctionFit];
    if (options[key] !== undefined && !accepts(options[key])) throw invalid(key, `must be ${expected}`);
  }
  const has = (key: keyof FunctionFit): boolean => options[key] !== undefined;
  for (const key of ['formula', 'data'] as const) if (!has(key)) throw invalid(key, 'is missing');
  if (has('weights') && has('sigma')) throw invalid('sigma', 'give weights or sigma, not both');
  if (has('scale') && (options.loss ?? 'squares') === 'squares') throw invalid('scale', 'needs a robust loss');
  if (typeof options.formula === 'function' && !has('response'))
    throw invalid('response', 'must name the column that the function predicts');
  for (const key of ['response', 'parameters'] as const) {
    if (typeof options.formula === 'string' && has(key))
      throw invalid(key, 'is only for a function: a formula names its own');
  }
  return given as Options;
}

/** The bounds, and the start within them, which is NaN for a parameter that has none. */
export function readRegion(options: Options, names: readonly string[]): { box: Box; start: Float64Array } {
  const read = (key: 'start' | 'lower' | 'upper' | 'fixed', otherwise: number): Float64Array => {
    const values = zeros(names.length).fill(otherwise);
    for (const [name, value] of Object.entries(options[key] ?? {})) {
      const j = names.indexOf(matchName(name, names) ?? name);
      if (j < 0) throw unknownName('parameter', name, names, { path: key });
      if (value === undefined) continue;
      if (!Number.isFinite(value) && value !== (otherwise || 0))
        throw invalid(`${key}.${name}`, 'must be a finite number');
      values[j] = value;
    }
    return values;
  };
  const [start, fixed, lower, upper] = [
    read('start', NaN),
    read('fixed', NaN),
    read('lower', -Infinity),
    read('upper', Infinity),
  ];
  names.forEach((name, j) => {
    if (lower[j] > upper[j]) throw invalid(`lower.${name}`, `${lower[j]} is above the upper bound ${upper[j]}`);
    if (fixed[j] < lower[j] || fixed[j] > upper[j]) throw invalid(`fixed.${name}`, `${fixed[j]} is outside its bounds`);
    if (!Number.isNaN(fixed[j])) lower[j] = upper[j] = fixed[j];
    start[j] = lower[j] === upper[j] ? lower[j] : Math.min(upper[j], Math.max(lower[j], start[j]));
  });
  return { box: { lower, upper }, start };
}

/** The constraints as a problem in the parameters. */
export function readConstraints({ constraints = [] }: Options, names: readonly string[]): Problem | undefined {
  const formulas = Object.values(constraints);
  if (formulas.length === 0) return undefined;
  if (formulas.some((formula) => typeof formula !== 'string'))
    throw invalid('constraints', "must be formulas such as 'a + b <= 1'");
  return compile({ variables: Object.fromEntries(names.map((name) => [name, {}])), minimize: 0, constraints });
}
