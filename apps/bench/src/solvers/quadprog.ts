import { loadOptional } from '../home.js';
import { timed } from '../timing.js';
import { fromPackage, repeat, type Answer, type Task } from './contender.js';
import { matrixForm, programDegree, type Interval } from './matrix-form.js';

/** min ½xᵀDx − dᵀx subject to Aᵀx ≥ b, of which the first rows are equalities. Its arrays begin at index 1. */
interface Quadprog {
  solveQP(D: number[][], d: number[], A: number[][], b: number[], equalities: number): Solved;
}
interface Solved {
  readonly solution?: number[];
  readonly message: string;
}

/** Its matrices are dense, and it has no time limit. */
const MOST_VARIABLES = 1000;

async function run({ path, repeatFor }: Task): Promise<Answer> {
  const { solveQP } = loadOptional('quadprog') as Quadprog;
  const { p, q, variables, rows, terms } = matrixForm(path);
  type Side = { terms: [number, number][]; sign: number; bound: number };
  const [equalities, inequalities]: Side[][] = [[], []];
  const add = ({ lower, upper }: Interval, terms: Side['terms']): void => {
    if (lower > -Infinity) (lower === upper ? equalities : inequalities).push({ terms, sign: 1, bound: lower });
    if (upper < Infinity && lower !== upper) inequalities.push({ terms, sign: -1, bound: -upper });
  };
  rows.forEach((row, i) => add(row, terms(i)));
  variables.forEach((variable, j) => add(variable, [[j, 1]]));
  const sides = [...equalities, ...inequalities];
  const zeros = (width: number): number[][] => [[], ...q.map(() => new Array<number>(width + 1).fill(0))];

  return repeat(repeatFor, async () => {
    // It overwrites its arguments.
    const [D, A] = [zeros(q.length), zeros(sides.length)];
    p.forEach((column, j) => column.forEach((value, i) => (D[i + 1][j + 1] = D[j + 1][i + 1] = value)));
    sides.forEach(({ terms, sign }, k) => terms.forEach(([j, value]) => (A[j + 1][k + 1] = sign * value)));
    const d = [0, ...q.map((cost) => -cost)];
    const b = [0, ...sides.map(({ bound }) => bound)];
    const [{ solution, message }, seconds] = timed(() => solveQP(D, d, A, b, equalities.length));
    return [{ status: message || 'optimal', x: solution?.slice(1) }, seconds];
  });
}

export const quadprog = fromPackage(
  'quadprog',
  'quadprog',
  run,
  (problem) => programDegree(problem) === 2 && problem.start.length <= MOST_VARIABLES,
);
