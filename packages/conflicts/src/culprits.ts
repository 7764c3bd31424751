import type { Problem, Result, Runaway } from '@alm/core';
import { findConflict } from './conflict.js';
import { formulasOf } from './formula-part.js';
import { Limits } from './limits.js';
import { linearise } from './linearisation.js';
import { conflictSentence, runawaySentence } from './message.js';
import { namedMembers, variablePlaces } from './names.js';
import { courseOf, drivenVariables, freeWays, pointOnCourse } from './runaway.js';
import { Trials, type Means } from './trials.js';

const NO_CALLS = 'No conflict was sought, since that would call the functions beyond maxEvaluations.';
const ELSEWHERE = 'They were all met from another start, so give a different one.';

/** @internal An `infeasible` result with a small set of constraints and bounds that conflict, if one is found. */
export function withConflict(result: Result, problem: Problem, means: Means): Result {
  const limits = new Limits(problem);
  const formulas = formulasOf(limits);
  if (!formulas && !means.mayCall) return { ...result, warnings: [...result.warnings, NO_CALLS] };
  if (means.stopped()) return result;
  const slopes = linearise(limits, Float64Array.from(result.x), Boolean(formulas));
  const found = findConflict(new Trials(limits, slopes, formulas, means, result), result);
  if (!found) return result;
  if (found === 'feasible') return { ...result, message: `${result.message} ${ELSEWHERE}` };
  const conflict = { members: namedMembers(limits, found), minimal: found.minimal };
  const sentence = conflictSentence(conflict, problem.labels, Boolean(limits.set));
  return { ...result, conflict, message: `${result.message} ${sentence}` };
}

/** @internal An `unbounded` result with the variables that run away. It takes no solve. */
export function withRunaway(result: Result, problem: Problem, means: Means): Result {
  const limits = new Limits(problem);
  const formulas = Boolean(formulasOf(limits));
  const course = courseOf(limits, result);
  const affordable = (formulas || means.mayCall) && !means.stopped();
  const slopes = affordable ? linearise(limits, pointOnCourse(result, course), formulas) : undefined;
  const driven = slopes ? drivenVariables(limits, slopes, course, result) : [];
  const placeOf = variablePlaces(problem);
  const moving = (driven.length ? driven : [...course.keys()]).filter((j) => course[j] !== 0);
  moving.sort((i, j) => Math.abs(course[j]) - Math.abs(course[i]) || i - j);
  const ways = new Map(moving.map((j) => [j, course[j]]));
  // One ray need not show every bound that was forgotten.
  if (slopes) freeWays(limits, slopes).forEach((way, j) => way !== 0 && !ways.has(j) && ways.set(j, way));
  const runaway = [...ways].map(([j, way]): Runaway => ({ ...placeOf(j), direction: way > 0 ? 'up' : 'down' }));
  if (runaway.length === 0) return result;
  return { ...result, runaway, message: `${result.message} ${runawaySentence(runaway, problem.labels)}` };
}
