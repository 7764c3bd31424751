// An inner solver sees x without names, and so speaks of a variable by its number.
import { AlmError, axesOf, countOf, entryName, indexAt, variablesOf } from '@alm/core';
import type { FunctionProblem, Problem } from '@alm/core';

const NUMBERED = /variable number (\d+)/;

/** The error, with the name of any variable that it gives by number, which counts from 1. */
export function withVariableName(error: unknown, problem: Problem | FunctionProblem): unknown {
  if (!(error instanceof AlmError && NUMBERED.test(error.reason) && 'evaluate' in problem)) return error;
  const reason = error.reason.replace(NUMBERED, (words, number) => nameAt(problem, number - 1) ?? words);
  return new AlmError(error.code, reason, error.place);
}

function nameAt(problem: Problem, offset: number): string | undefined {
  for (const group of variablesOf(problem)) {
    const { name, shape, symmetric } = group;
    if (offset < countOf(group)) {
      if (symmetric) return `an entry of ${name}`;
      return entryName(name, indexAt(shape, offset), axesOf(problem.labels?.variables, name));
    }
    offset -= countOf(group);
  }
  return undefined;
}
