// Ways of using the types that compile against the first release, and so must go on compiling.
import type { FunctionConstraint, FunctionProblem, Problem, Result, Value } from '@alm/core';
import type {
  CompiledModel,
  Constraint,
  Expression,
  Model,
  ModelBuilder,
  ModelMultipliers,
  ModelValues,
  Variable,
} from '@alm/model';
import { compile, createModel, iterate, solve, solveAsync, type ResultOf, type Solvable } from '@alm/solver';

const model = {
  variables: { x: { size: 2 }, M: { size: [2, 2] } },
  minimize: 'sum(x^2) + sum(M^2)',
  constraints: { top: 'x <= 1', disc: 'sum(x^2) <= 1', all: 'M <= 1' },
} as const;
const result = solve(model);
const { top, disc, all } = result.multipliers;

export const cast = [(top as number[])[0], (disc as number) * 2, (all as number[][])[0][1], Number(disc)];
export const narrowed = [
  typeof top === 'number' ? top.toFixed(2) : top.length,
  typeof disc === 'number' ? disc.toFixed(2) : disc.flat().map((entry) => entry.toFixed(2)),
  Array.isArray(top) ? top.join() : top.toFixed(2),
  Array.isArray(all) ? all.join() : all.toFixed(2),
];
export const widened: [Value, Value, Result] = [top, all, result];
result.multipliers.top = [0, 0];
result.multipliers.disc = 0;
result.multipliers.all = [[0]];

export const wrappers = {
  any: <P extends Solvable>(problem: P): ResultOf<P> => solve(problem),
  model: <const M extends Model>(given: M): Promise<ResultOf<M>> => solveAsync(given),
  functions: <P extends FunctionProblem>(problem: P): ResultOf<P> => solve(problem),
  flat: <P extends Problem>(problem: P) => iterate(problem),
  compiled: <M extends Model>(given: M) => solve(compile(given)).status,
  multipliers: <M extends Model>(given: M): CompiledModel<ModelValues<M>, ModelMultipliers<M>, never> => compile(given),
  spread: <M extends Model>(given: M) => solve({ ...given, convex: true }).status,
  named: <K extends string>(variables: Record<K, Variable>, constraints: Record<K, Constraint>) =>
    solve({ variables, minimize: 0, constraints }).status,
  one: <C extends FunctionConstraint>(given: C) =>
    solve({ start: [0], minimize: ([x]) => x, constraints: { given, own: { value: ([x]) => x, lower: 0 } } }).status,
  union: (problem: Solvable): Result<unknown, unknown> => solve(problem),
  typed: (constraints: FunctionConstraint[]) => solve({ start: [0], minimize: ([x]) => x, constraints }).x,
  optional: (upper?: number) =>
    solve({ start: [0], minimize: ([x]) => x, constraints: [{ value: ([x]) => x, lower: 0, upper }] }).x,
};

export const either = [model, { start: [0], minimize: () => 0 }, compile(model)].map((each) => solve(each).status);
export const explicit: number[] = solve<typeof model>(model).values.x;
export const parsed: Result<unknown, unknown> = solve(JSON.parse('{}'));
export const argument: Parameters<typeof solve>[0][] = [model, compile(model), { start: [0], minimize: () => 0 }];
export const returned: ReturnType<typeof solve>['status'] = result.status;
export const later: Promise<number[]> = Promise.resolve(model)
  .then(solve)
  .then(({ values }) => values.x);
export const instance: ReturnType<typeof solve<typeof model>> = result;
export const goal: string | number | undefined = (model as Model).minimize;

const bare: FunctionConstraint = { value: ([x]) => x };
solve({ start: [0], minimize: ([x]) => x, constraints: { bounded: { ...bare, lower: 0 } } });
solve({ start: new Float64Array(1), blocks: [], evaluate: () => 0, note: 'a flat problem may have more keys' });

const builder: ModelBuilder = createModel();
let sum = builder.variable('t');
sum = sum.plus(builder.parameter('p', [1, 2]));
const declared = [builder.variable('a')];
declared.push(builder.variable('b', { size: 2 }), sum);
export const expressions: Expression[] = declared;
export const built = [builder.compile(), builder.compile({ convex: true })];
built.push(compile(model as Model) as CompiledModel);
solve(built[0]).values.t = 1;
export const relation: Parameters<ModelBuilder['constrain']>[1] = 'a <= 1';
['a', 'b'].forEach(builder.minimize);
