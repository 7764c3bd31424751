import { compile, solve, type Model, type Options } from '@alm/solver';
import { measure } from './check/measure.js';
import { verdictOf } from './check/verdict.js';
import type { Run } from './contest.js';
import { flatMultipliers } from './problems/rows.js';
import { deadline, isolated, type Job } from './process/child.js';
import { timed } from './timing.js';

/** Time may grow this much faster than the size: 15 times for 10 times the variables. */
export const SLACK = 1.5;

/** Compiles and solves a model, and times both. The check of the answer uses the first-order conditions as stated. */
export function compileAndSolve(model: Model, options: Options): Run {
  const [problem, compiling] = timed(() => compile(model, { changeable: [] }));
  const [result, solving] = timed(() => solve(problem, options));
  const measures = measure(problem, result.x, flatMultipliers(problem, result));
  const { status } = result;
  return {
    solver: 'alm',
    status,
    measures,
    verdict: verdictOf(status, measures, {}, {}),
    seconds: compiling + solving,
  };
}

/** Runs a job that solves one problem in a new process. A process that fails counts as unsolved. */
export async function firstSolve<Input extends { timeLimit: number }>(
  job: Job<Input, Run>,
  input: Input,
): Promise<Run> {
  const outcome = await isolated(job, input, deadline(input.timeLimit));
  const { peakMemory } = outcome;
  if ('output' in outcome) return { ...outcome.output, peakMemory };
  return { solver: 'alm', status: `${outcome.failure}: ${outcome.message}`, verdict: 'unsolved', peakMemory };
}
