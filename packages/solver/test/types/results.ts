// The types of results, and of what a model's functions are given.
import { compile, createModel, iterate, solve, solveAsync, type Value } from '@alm/solver';
import { typeOf } from './expect.js';

const formulas = solve({
  variables: { x: { size: 2 }, M: { size: [2, 2] } },
  minimize: 'sum(x^2)',
  constraints: { top: 'x <= 1', disc: 'sum(x^2) <= 1', all: { formula: 'M <= 1' }, other: 'mine(x)' },
});
typeOf(formulas.multipliers.top[0]).is<number>();
typeOf(formulas.multipliers.all[0][1]).is<number>();
typeOf(formulas.multipliers.top.map((entry) => entry * 2)).is<number[]>();
export const list: number[] = formulas.multipliers.top;
typeOf(formulas.multipliers.disc).is<Value>();
typeOf(formulas.multipliers.other).is<Value>();

const mixed = compile({
  parameters: { n: 3, step: '1 / n', target: [1, 2], data: new Float64Array(2), A: [[1, 2]] },
  variables: { t: {}, x: { size: 'n' }, S: { size: 2, symmetric: true } },
  simulate: ({ x, step }) => ({ cost: x[0] * step, path: [x[0], x[1]] }),
  minimize(values, outcome) {
    typeOf([values.n, values.step, values.t, outcome.cost]).is<number[]>();
    typeOf([values.target, values.data, values.x, outcome.path]).is<number[][]>();
    typeOf([values.A, values.S]).is<number[][][]>();
    return outcome.cost;
  },
  constraints: {
    path: { value: (_, { path }) => path, upper: 'n' },
    one: { value: ({ t }) => t, uses: ['t'], equals: 1 },
    matrix: { value: ({ S }) => S, in: 'psd' },
    rate: 'diff(x) <= step',
    total: 'sum(x) == 1',
  },
});
const { values, multipliers } = solve(mixed.setParameters({ target: [2, 3] }));
typeOf(values).is<{ t: number; x: number[]; S: number[][] }>();
typeOf(multipliers).is<{ path: number[]; one: number; matrix: number[][]; rate: number[]; total: number }>();
// @ts-expect-error There is no such parameter.
mixed.setParameters({ other: 1 });

typeOf(solve({ variables: { x: { size: 2 } }, maximize: ({ x }) => x[0] }).values).is<{ x: number[] }>();
typeOf(solve({ variables: { k: {} }, minimize: { residuals: ({ k }) => [k] } }).values).is<{ k: number }>();
typeOf(solve({ variables: { x: { size: 2 } }, maximize: { terms: ({ x }) => x } }).values.x).is<number[]>();
const listed = solve({ variables: { k: {} }, minimize: 'k', constraints: [{ value: ({ k }) => k, lower: 0 }] });
typeOf(listed.multipliers[0]).is<number>();
const beside = solve({ variables: { k: {} }, minimize: ({ k }) => k, constraints: { low: 'k >= 0' } });
typeOf(beside.multipliers).is<{ low: number }>();
typeOf((await solveAsync({ variables: { k: {} }, minimize: ({ k }) => k })).values.k).is<number>();
const step = iterate({ variables: { k: {} }, minimize: ({ k }) => k }).next();
if (step.done) typeOf(step.value.values.k).is<number>();
const held = { variables: { x: { size: 2 } }, minimize: { uses: ['x'], value: ({ x }: { x: number[] }) => x[0] } };
typeOf(solve(held).values.x).is<number[]>();
const plain = solve({ start: [0], minimize: ([x]) => x, constraints: { pair: { value: ([x]) => [x, x], lower: 0 } } });
typeOf(plain.multipliers.pair).is<number[]>();

const model = createModel();
const [x, t, rate] = [model.variable('x', { size: 2 }), model.variable('t'), model.parameter('rate', 2)];
const run = model.simulate({ uses: { x, rate }, value: ({ x, rate }) => ({ end: x[0] * rate }) });
model.minimize({ uses: run, value: ({ rate }, { end }) => end * rate });
model.maximize(({ x }: { x: number[] }) => x[0]);
model.constrain('end', { uses: run, value: (_, { end }) => end, upper: rate });
model.constrain('entry', { uses: { a: x.at(0), t }, value: ({ a, t }: { a: number; t: number }) => a * t, upper: 1 });
model.constrain('unknown', { uses: { a: x.at(0) }, value: ({ a }) => (typeOf(a).is<Value>(), a), upper: 1 });
const built = solve(model.compile({ variables: { x, t } }));
typeOf(built.values.x[0]).is<number>();
typeOf(built.values.t).is<number>();
typeOf(built.values.other).is<Value>();

const walls = [1, 2].map((upper) => ({ value: ({ x }: { x: number[] }) => x[0], upper }));
const made = solve({ variables: { x: { size: 2 } }, minimize: 'sum(x)', constraints: [...walls, 'x >= 0'] });
typeOf(made.values.x).is<number[]>();
const named = Object.fromEntries(walls.map((wall, i) => [`wall ${i}`, wall]));
typeOf(solve({ variables: { x: { size: 2 } }, minimize: 0, constraints: named }).multipliers['wall 0']).is<number>();
const many = Object.fromEntries(['a', 'b'].map((name) => [name, { lower: 0 }]));
typeOf(solve({ variables: many, minimize: ({ a, b }) => a + b }).values.a).is<number>();
typeOf(solve({ variables: { x: {} }, simulate: ({ x }) => [x], minimize: 'x' }).values.x).is<number>();
