import type {
  FunctionMultipliers,
  FunctionProblem,
  Iteration,
  MatrixProblem,
  Problem,
  Result,
  SolveOptions,
  Solver,
} from '@alm/core';
import { AlmError, fromFunctionsWith, unknownName } from '@alm/core';
import { compile, type CompiledModel, type Model, type ModelMultipliers, type ModelValues } from '@alm/model';
import type { AnyModel } from '@alm/model';
import { builtins } from './builtins.js';
import type { Solvable, Stated } from './stated.js';
import { completed } from './completed.js';
import { solverWith } from './defaults.js';
import type { Options } from './options.js';
import { checkNameList, checkParameters, placed } from './sensitivities.js';
import { withVariableName } from './variable-names.js';

export type { Options, Solvable };

/** The result of solving `P`, with its names typed. */
export type ResultOf<P extends Solvable | AnyModel> = P extends Model
  ? Result<ModelValues<P>, ModelMultipliers<P>>
  : P extends AnyModel
    ? Result<ModelValues<P>, ModelMultipliers<P>>
    : P extends FunctionProblem
      ? Result<{ x: number[] }, FunctionMultipliers<P>>
      : P extends MatrixProblem
        ? Result<{ x: number[] }, { constraints: number[] }>
        : 'types' extends keyof P
          ? P extends CompiledModel<infer Values, infer Multipliers, never>
            ? Result<Values, Multipliers>
            : Result
          : Result;

/** Solves a problem. A mistake in the input throws an `AlmError`; anything else ends in a result with a status. */
export function solve<
  const P extends Solvable | AnyModel = never,
  const Variables = unknown,
  const Parameters = Record<never, never>,
  Outcome = unknown,
>(problem: Stated<P, Variables, Parameters, Outcome>, options?: Options): ResultOf<P>;
export function solve(problem: unknown, options?: Options): Result<unknown, unknown> {
  const [solver, flat, rest] = prepare(problem as Solvable, options);
  try {
    return completed(solver.solve(flat, rest), flat, options);
  } catch (error) {
    throw withVariableName(error, flat);
  }
}

/** Like {@link solve}, but lets the event loop turn meanwhile, so that `signal` can be aborted from outside. */
export function solveAsync<
  const P extends Solvable | AnyModel = never,
  const Variables = unknown,
  const Parameters = Record<never, never>,
  Outcome = unknown,
>(problem: Stated<P, Variables, Parameters, Outcome>, options?: Options): Promise<ResultOf<P>>;
export async function solveAsync(problem: unknown, options?: Options): Promise<Result<unknown, unknown>> {
  const [solver, flat, rest] = prepare(problem as Solvable, options);
  try {
    return completed(await solver.solveAsync(flat, rest), flat, options);
  } catch (error) {
    throw withVariableName(error, flat);
  }
}

/** Like {@link solve}, one outer iteration at a time. The generator returns the result. */
export function iterate<
  const P extends Solvable | AnyModel = never,
  const Variables = unknown,
  const Parameters = Record<never, never>,
  Outcome = unknown,
>(problem: Stated<P, Variables, Parameters, Outcome>, options?: Options): Generator<Iteration, ResultOf<P>, void>;
export function iterate(problem: unknown, options?: Options): Generator<Iteration, Result<unknown, unknown>, void> {
  const [solver, flat, rest] = prepare(problem as Solvable, options);
  return (function* () {
    try {
      return completed(yield* solver.iterate(flat, rest), flat, options);
    } catch (error) {
      throw withVariableName(error, flat);
    }
  })();
}

/** Any kind of problem as a flat one. */
export function flatten(problem: Solvable, registry = builtins()): Problem {
  if (isModel(problem)) return compile(problem, { changeable: [] });
  return 'evaluate' in problem ? problem : fromFunctionsWith(registry, problem);
}

/** Core checks the values. The names are checked here, where a misspelt part can be told from a misspelt setting. */
// prettier-ignore
const KEYS: Record<keyof Options, 1> = {
  phi: 1, inner: 1, multipliers: 1, penalty: 1, schedule: 1, rewrites: 1, textbook: 1, registry: 1, standardErrors: 1,
  sensitivities: 1, polish: 1, conflict: 1,
  tolerance: 1, timeLimit: 1, began: 1, maxIterations: 1, maxInnerIterations: 1, maxEvaluations: 1, lambda: 1, c: 1,
  scaling: 1, restarts: 1, warmStart: 1, trace: 1, signal: 1, onIteration: 1, onProgress: 1,
};
const KEY_NAMES = /* @__PURE__ */ Object.keys(KEYS).filter((key) => key !== 'began');

function prepare(problem: Solvable, options: Options = {}): [Solver, Problem | FunctionProblem, SolveOptions] {
  const now = performance.now();
  const place = { path: 'options' };
  if (typeof options !== 'object' || !options) throw new AlmError('invalid-option', 'must be an object', place);
  const stray = Object.keys(options).find((key) => !Object.hasOwn(KEYS, key));
  if (stray !== undefined) throw unknownName('option', stray, KEY_NAMES, place);
  const {
    phi,
    inner,
    multipliers,
    penalty,
    schedule,
    rewrites,
    textbook,
    registry,
    standardErrors,
    sensitivities = [],
    polish,
    conflict,
    began = now,
    ...rest
  } = options;
  checkFlag('standardErrors', standardErrors);
  checkFlag('polish', polish);
  checkFlag('conflict', conflict);
  checkNameList(sensitivities);
  const solver = solverWith({ phi, inner, multipliers, penalty, schedule, rewrites, textbook, registry, polish }, rest);
  const flat = isModel(problem) ? placed(() => compile(problem, { changeable: sensitivities })) : problem;
  checkParameters(flat, sensitivities);
  return [solver, flat, { ...rest, began }];
}

function checkFlag(name: string, value: unknown): void {
  if (value === undefined || typeof value === 'boolean') return;
  throw new AlmError('invalid-option', 'must be true or false', { path: `options.${name}` });
}

/** A key of a model that plain functions lack, even if its end is misspelt. */
const MODEL_KEY = /^(var|param|simul)/i;

/** Plain functions have a `start`. Where that is missing too, they are told from a model by their objective. */
function isModel(problem: Solvable): problem is Model {
  const { start, evaluate, minimize, maximize } = (problem ?? {}) as Partial<FunctionProblem & Problem>;
  if (start !== undefined) return !evaluate && 'variables' in problem && problem.variables !== undefined;
  if ([minimize, maximize].every((goal) => typeof goal !== 'function')) return true;
  return Object.keys(problem).some((key) => MODEL_KEY.test(key));
}
