import { axesOf, countOf, entryName, indexAt, rowCount, variablesOf, type Axis, type Problem } from '@alm/core';
import type { Site } from './contracts.js';

/** A variable or a constraint, with its place among the variables or among the rows. */
export interface Named {
  readonly name: string;
  readonly shape: readonly number[];
  readonly start: number;
  readonly count: number;
  /** It holds the lower triangle of a symmetric matrix, column by column. */
  readonly packed: boolean;
  readonly isCone: boolean;
  readonly axes: readonly (Axis | null)[] | undefined;
}

/** The names of a problem's variables and rows, as a formula would write them. */
export class Names {
  readonly variables: Named[] = [];
  readonly constraints: Named[] = [];
  readonly size: number;
  readonly rows: number;

  constructor(problem: Problem) {
    let start = 0;
    for (const group of variablesOf(problem)) {
      const count = countOf(group);
      this.variables.push({
        ...group,
        start,
        count,
        packed: Boolean(group.symmetric),
        isCone: false,
        axes: axesOf(problem.labels?.variables, group.name),
      });
      start += count;
    }
    this.size = start;
    start = 0;
    for (const block of problem.blocks) {
      const { name, shape } = block;
      const [count, isCone] = [rowCount(block), 'cone' in block];
      this.constraints.push({
        name,
        shape,
        start,
        count,
        packed: isCone && shape.length === 2,
        isCone,
        axes: axesOf(problem.labels?.constraints, name),
      });
      start += count;
    }
    this.rows = start;
  }

  variable(index: number): string {
    return entryOf(this.variables, index);
  }

  constraint(row: number): string {
    const name = entryOf(this.constraints, row);
    return name.includes("'") ? `the constraint ${name}` : `the constraint '${name}'`;
  }

  site({ owner, variable }: Site): string {
    const { size } = this;
    const place =
      owner < 0 ? 'the objective' : owner < size ? `a bound of ${this.variable(owner)}` : this.constraint(owner - size);
    return variable < 0 ? `in ${place}` : `of ${this.variable(variable)} in ${place}`;
  }
}

function entryOf(all: readonly Named[], index: number): string {
  const { name, shape, start, packed, isCone, axes } = all.find(({ start, count }) => index < start + count) as Named;
  if (isCone || shape.length === 0) return name;
  let rest = index - start;
  if (!packed) return entryName(name, indexAt(shape, rest), axes);
  let column = 0;
  for (; rest >= shape[0] - column; column++) rest -= shape[0] - column;
  return entryName(name, [column + rest, column], axes);
}
