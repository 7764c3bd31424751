import { countOf, variablesOf, type ConflictMember, type Problem } from '@alm/core';
import type { Found } from './farkas.js';
import { entryOf, isUpper, type Limits } from './limits.js';

/** One entry of a variable or a constraint. */
export interface Place {
  readonly name: string;
  readonly index: number[];
}

/** The members by name: the constraints and then the bounds, each in the problem's order. */
export function namedMembers(limits: Limits, { members, shortfalls }: Found): ConflictMember[] {
  const variableAt = variablePlaces(limits.problem);
  return [...members]
    .sort((a, b) => a - b)
    .map((member): ConflictMember => {
      const [entry, shortfall] = [entryOf(member), shortfalls.get(member)];
      const limit = {
        side: isUpper(member) ? ('upper' as const) : ('lower' as const),
        // Adding 0 turns −0, which JSON cannot hold, into 0.
        bound: limits.boundOf(member) + 0,
        ...(shortfall !== undefined && { shortfall }),
      };
      if (limits.isBound(member)) return { kind: 'bound', ...variableAt(entry - limits.rows), ...limit };
      const { name, shape } = limits.blockOf(entry);
      if (limits.inCone(entry)) return { kind: 'constraint', name, index: [] };
      return { kind: 'constraint', name, index: indexIn(shape, entry - limits.starts[limits.owner[entry]]), ...limit };
    });
}

/** Finds the place of an entry of x. */
export function variablePlaces(problem: Problem): (j: number) => Place {
  const groups = variablesOf(problem);
  const owner = new Int32Array(problem.start.length);
  const starts = [0];
  groups.forEach((group, g) => owner.fill(g, starts[g], (starts[g + 1] = starts[g] + countOf(group))));
  return (j) => {
    const { name, shape, symmetric } = groups[owner[j]];
    let [at, column] = [j - starts[owner[j]], 0];
    if (!symmetric) return { name, index: indexIn(shape, at) };
    while (at >= shape[0] - column) at -= shape[0] - column++;
    return { name, index: [column + at, column] };
  };
}

function indexIn(shape: readonly number[], at: number): number[] {
  const index = shape.map(() => 0);
  for (let d = shape.length - 1; d >= 0; at = Math.floor(at / shape[d--])) index[d] = at % shape[d];
  return index;
}
