import type { Problem } from '@alm/core';
import { loadOptional } from '../home.js';
import { rowCount } from '../problems/rows.js';
import { timed } from '../timing.js';
import { fromPackage, repeat, type Answer, type Task } from './contender.js';
import { matrixForm, programDegree } from './matrix-form.js';

/** The part of yalps that is used here. */
interface Yalps {
  solve(model: object, options: object): { status: string; variables: [number, number][] };
}

/** Its tableau is dense, and it has no time limit for a linear program. */
const LARGEST_TABLEAU = 5_000_000;
const OBJECTIVE = -1;

async function run({ path, repeatFor }: Task): Promise<Answer> {
  const { solve } = loadOptional('yalps/dist/index.cjs') as Yalps;
  const { q, variables, rows, terms } = matrixForm(path);
  const columns = q.map((cost): [number, number][] => [[OBJECTIVE, cost]]);
  rows.forEach((_, i) => terms(i).forEach(([j, value]) => columns[j].push([i, value])));
  const constraints = rows.map(({ lower, upper }) => ({ min: lower, max: upper }));
  // Its variables are at least 0, and any other bound is a row.
  variables.forEach(({ lower, upper }, j) => {
    if (lower === 0 && upper === Infinity) return;
    columns[j].push([constraints.length, 1]);
    constraints.push({ min: lower > 0 ? lower : -Infinity, max: upper });
  });
  const model = {
    direction: 'minimize',
    objective: OBJECTIVE,
    constraints: [...constraints.entries()],
    variables: [...columns.entries()],
  };
  return repeat(repeatFor, async () => {
    const [solution, seconds] = timed(() => solve(model, { maxPivots: Infinity }));
    const x = q.map(() => 0);
    for (const [j, value] of solution.variables) x[j] = value;
    return [{ status: solution.status, x }, seconds];
  });
}

const takes = (problem: Problem): boolean =>
  programDegree(problem) === 1 &&
  problem.lower?.every((bound) => bound >= 0) === true &&
  problem.start.length * rowCount(problem) <= LARGEST_TABLEAU;

export const yalps = fromPackage('yalps', 'yalps', run, takes);
