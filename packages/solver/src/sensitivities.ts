import { AlmError, registeredCone, unknownName, type Problem, type Result } from '@alm/core';
import { localFormulas } from '@alm/rewrite-kinks';
import { sums } from '@alm/rewrite-sums';
import { sensitivitiesOf } from '@alm/sensitivity';
import { builtins } from './builtins.js';
import type { Options } from './options.js';

const PLACE = { path: 'options.sensitivities' };

/** Refuses an option that is no list of names. */
export function checkNameList(names: unknown): void {
  if (Array.isArray(names) && Array.from(names).every((name) => typeof name === 'string')) return;
  throw new AlmError('invalid-option', "must be a list of the names of parameters, such as ['radius']", PLACE);
}

/** Refuses names that are no parameters which the problem can change. */
export function checkParameters(problem: object, names: readonly string[]): void {
  const { parameter } = problem as Partial<Problem>;
  for (const name of names) {
    if (!parameter) {
      const { reason } = unknownName('parameter', name, []);
      throw new AlmError('unknown-name', `${reason} Only a model has named parameters.`, PLACE);
    }
    placed(() => parameter.call(problem, name), true);
  }
}

/** Runs `make`, and puts its complaints about the changeable parameters, or `all` of them, down to the option. */
export function placed<T>(make: () => T, all = false): T {
  try {
    return make();
  } catch (error) {
    if (!(error instanceof AlmError) || !(all || error.place.path === 'options.changeable')) throw error;
    throw new AlmError(error.code, error.reason, PLACE);
  }
}

/** The result with the derivatives that `options.sensitivities` asks for. */
export function withSensitivities(
  result: Result,
  problem: Problem,
  { sensitivities = [], maxEvaluations = Infinity, registry = builtins(), signal }: Options,
  secondsLeft: () => number,
): Result {
  const names = [...new Set(sensitivities)];
  const without = (reason: string): Result => ({
    ...result,
    sensitivities: Object.fromEntries(names.map((name) => [name, { reason }])),
  });
  if (result.status !== 'optimal')
    return without(`There is no solution to differentiate: the status is '${result.status}'.`);
  if (problem.approximate && maxEvaluations < Infinity) {
    return without('The derivatives would call the functions beyond maxEvaluations.');
  }
  const formulas = localFormulas(problem);
  if (!formulas) return without("The problem's functions or its set are not those that its model was compiled with.");
  // A Hessian is formed whichever inner solver ran, so long sums are always given variables.
  const forHessians = { tolerance: 0, inner: [builtins().create('inner', 'newton')], cone: () => undefined };
  return {
    ...result,
    sensitivities: sensitivitiesOf(result, problem, names, {
      formulas,
      withoutLongSums: (smooth) => sums().apply(smooth, forHessians),
      cone: (family, size) => registeredCone(registry, family, size) ?? builtins().get('cones', family)(size),
      interruption() {
        if (signal?.aborted) return 'The solve was aborted before the derivatives were found.';
        return secondsLeft() > 0 ? undefined : 'The time limit was reached before the derivatives were found.';
      },
    }),
  };
}
