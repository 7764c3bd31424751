// What is added to a result once the run is over.
import { fromFunctionsWith, lagrangianOf } from '@alm/core';
import type { FunctionProblem, Problem, Result, UnscaledLagrangian } from '@alm/core';
import { findingsOfSolve } from '@alm/duality';
import { withStandardErrors } from '@alm/sensitivity';
import { builtins } from './builtins.js';
import { withCulprits } from './conflicts.js';
import { formParts } from './defaults.js';
import type { Options } from './options.js';
import { withSensitivities } from './sensitivities.js';

const AT_KINK = "A kink is the likely cause, and the finding 'kink' says how to restate the problem.";

type SetUp = () => { problem: Problem; lagrangian: UnscaledLagrangian };

/** The result with its labels, its diagnosis and whatever else the options ask for, whose time counts too. */
export function completed(solved: Result, given: Problem | FunctionProblem, options: Options = {}): Result {
  const { timeLimit = Infinity, maxEvaluations = Infinity } = options;
  const began = performance.now();
  const seconds = (): number => solved.seconds + (performance.now() - began) / 1000;
  const secondsLeft = (): number => timeLimit - seconds();
  // Plain functions are called once more to make a flat problem of them, so that is done only where one is needed.
  const flat = (): Problem => ('evaluate' in given ? given : fromFunctionsWith(options.registry ?? builtins(), given));
  const setUp: SetUp = () => {
    const problem = flat();
    return { problem, lagrangian: lagrangianOf(problem, formParts(options)) };
  };
  // A diagnosis calls the functions some hundred times more.
  // It and the search for a cause need every row, which a result with factors was found without.
  let result = maxEvaluations < Infinity || solved.factors ? solved : withFindings(solved, setUp, timeLimit);
  if ('evaluate' in given && given.labels) result = { ...result, labels: given.labels };
  if ('evaluate' in given && given.defined) result = { ...result, defined: given.defined(Float64Array.from(result.x)) };
  if (options.standardErrors && maxEvaluations < Infinity) {
    result = warned(result, 'There are no standard errors, since they would call the functions beyond maxEvaluations.');
  } else if (options.standardErrors) {
    const { problem, lagrangian } = setUp();
    result = withStandardErrors(result, problem, lagrangian, () => secondsLeft() < 0);
  }
  const hasCause = result.status === 'unbounded' || (result.status === 'infeasible' && options.conflict !== false);
  if (hasCause && !result.factors) {
    result =
      'evaluate' in given || maxEvaluations === Infinity
        ? withCulprits(result, flat, options, secondsLeft)
        : warned(result, 'The cause was not searched for, since that would call the functions beyond maxEvaluations.');
  }
  if (options.sensitivities?.length) result = withSensitivities(result, flat(), options, secondsLeft);
  return result === solved ? result : { ...result, seconds: seconds() };
}

const warned = (result: Result, warning: string): Result => ({ ...result, warnings: [...result.warnings, warning] });

function withFindings(result: Result, setUp: SetUp, timeLimit: number): Result {
  const findings = findingsOfSolve(result, setUp, timeLimit);
  if (!findings) return result;
  const message = findings.some(({ code }) => code === 'kink') ? `${result.message} ${AT_KINK}` : result.message;
  return { ...result, message, findings };
}
