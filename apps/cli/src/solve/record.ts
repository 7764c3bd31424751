import type { Problem, Result } from '@alm/core';
import type { Format } from '@alm/formats';
import { flatten } from '@alm/report';

/** What the output needs of a problem, which may have been built in another thread. */
export interface Outline extends Pick<Problem, 'maximize'> {
  readonly start: ArrayLike<number>;
  readonly blocks: readonly { readonly name: string; readonly shape: readonly number[] }[];
}

/** A file's solve. The result's `seconds` include building the problem. */
export interface Run {
  readonly file: string;
  readonly format: Format;
  readonly problem: Outline;
  readonly result: Result;
}

/** What `--json` prints for a file. */
export function toRecord({ file, format, problem, result }: Run, trace: boolean): object {
  const { status, message, objective, x, multipliers, values, history, ...rest } = result;
  return {
    file,
    status,
    message,
    objective,
    x,
    values: format === 'model' ? values : undefined,
    multipliers,
    duals: format === 'nl' ? amplDuals(problem, result) : undefined,
    ...rest,
    trace: trace ? history.map(({ x, lambda, c }) => ({ x, lambda, c })) : undefined,
  };
}

/** AMPL's duals are the rates at which the optimal value changes with each row's bound. */
function amplDuals({ blocks, maximize }: Outline, { multipliers }: Result): number[] {
  return blocks.flatMap(({ name }) => flatten(multipliers[name])).map((value) => (maximize ? value : -value));
}
