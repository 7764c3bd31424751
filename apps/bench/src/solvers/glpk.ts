import { pathToFileURL } from 'node:url';
import { home } from '../home.js';
import { timed } from '../timing.js';
import { fromPackage, repeat, type Answer, type Task } from './contender.js';
import { matrixForm, programDegree, type Interval } from './matrix-form.js';

/** The part of glpk.js that is used here. */
type Glpk = Record<`GLP_${'MIN' | 'FR' | 'LO' | 'UP' | 'DB' | 'FX' | 'OPT' | 'NOFEAS' | 'UNBND'}`, number> & {
  solve(lp: object, options: object): { result: { status: number; vars: Record<string, number> } };
};

async function run({ path, timeLimit, repeatFor }: Task): Promise<Answer> {
  const module = await import(pathToFileURL(home('node_modules', 'glpk.js', 'dist', 'glpk.js')).href);
  const glpk: Glpk = await module.default();
  const { q, variables, rows, terms } = matrixForm(path);
  const bounds = ({ lower: lb, upper: ub }: Interval): object => {
    if (lb === -Infinity)
      return ub === Infinity ? { type: glpk.GLP_FR, lb: 0, ub: 0 } : { type: glpk.GLP_UP, lb: 0, ub };
    if (ub === Infinity) return { type: glpk.GLP_LO, lb, ub: 0 };
    return { type: lb === ub ? glpk.GLP_FX : glpk.GLP_DB, lb, ub };
  };
  const term = ([j, coef]: [number, number]): object => ({ name: `x${j}`, coef });
  const lp = {
    name: 'lp',
    objective: { direction: glpk.GLP_MIN, name: 'cost', vars: [...q.entries()].map(term) },
    subjectTo: rows.map((row, i) => ({ name: `r${i}`, vars: terms(i).map(term), bnds: bounds(row) })),
    bounds: variables.map((variable, j) => ({ name: `x${j}`, ...bounds(variable) })),
  };
  const statuses = { [glpk.GLP_OPT]: 'optimal', [glpk.GLP_NOFEAS]: 'infeasible', [glpk.GLP_UNBND]: 'unbounded' };
  return repeat(repeatFor, async () => {
    const [{ result }, seconds] = timed(() => glpk.solve(lp, { tmlim: Math.ceil(timeLimit) }));
    return [{ status: statuses[result.status] ?? 'failed', x: q.map((_, j) => result.vars[`x${j}`]) }, seconds];
  });
}

export const glpk = fromPackage('glpk', 'glpk.js', run, (problem) => programDegree(problem) === 1);
