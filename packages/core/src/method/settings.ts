import type { SolveOptions } from '../contracts/result.js';
import { once } from '../derivatives/complete.js';
import { option, readOptions, type OptionRule } from '../options.js';
import { UNCOUNTED_CALLS } from './tuning.js';
import { isMap } from './warm-start.js';

type Defaulted =
  | 'tolerance'
  | 'timeLimit'
  | 'maxIterations'
  | 'maxInnerIterations'
  | 'maxEvaluations'
  | 'scaling'
  | 'trace'
  | 'restarts';

/** {@link SolveOptions}, checked and with the defaults filled in. */
export type Settings = SolveOptions & Required<Pick<SolveOptions, Defaulted>>;

function optional(expects: string, accepts: (value: never) => boolean): OptionRule<undefined> {
  return { default: undefined, expects, accepts: accepts as (value: unknown) => boolean };
}

const rules = once((): Parameters<typeof readOptions<Settings>>[2] => {
  const callback = optional('a function', (value) => typeof value === 'function');
  return {
    tolerance: option.number(1e-6, 0, 1),
    timeLimit: option.number(Infinity, 0),
    began: optional('a time', Number.isFinite),
    maxIterations: option.integer(500),
    maxInnerIterations: option.integer(1_000_000),
    maxEvaluations: option.integer(Infinity, UNCOUNTED_CALLS),
    restarts: option.integer(3),
    lambda: optional('a number or a list of numbers', (value: number) => [value].flat().every(Number.isFinite)),
    c: option.number(undefined, 0, Number.MAX_VALUE),
    scaling: option.flag(true),
    trace: option.flag(false),
    warmStart: optional('an earlier result, { x } or { values }', (value: SolveOptions['warmStart']) =>
      value?.x === undefined ? isMap(value?.values) : Boolean(value.x?.every?.(Number.isFinite)),
    ),
    signal: optional('an AbortSignal', (value: AbortSignal) => typeof value?.aborted === 'boolean'),
    onIteration: callback,
    onProgress: callback,
  };
});

export function readSettings(options: SolveOptions | undefined): Settings {
  return readOptions<Settings>('options', options, rules());
}
