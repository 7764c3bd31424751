// Each line that follows a directive is a mistake that the compiler must find. The lines without one are its control.
import { compile, createModel, iterate, solve, solveAsync } from '@alm/solver';

const variables = { x: { size: 2 } };
const start = [0, 0];
const first = (x: number[]): number => x[0];

solve({ variables, minimize: 'sum(x)', constraints: { a: { formula: 'x <= 1', weights: 1 } } });
// @ts-expect-error The key is minimize.
solve({ variables, minimise: 'sum(x)' });
// @ts-expect-error The key is maximize.
compile({ variables, maximise: 'sum(x)' });
// @ts-expect-error The key is constraints.
void solveAsync({ variables, minimize: 'sum(x)', constraint: { a: 'x <= 1' } });
// @ts-expect-error The key is lower.
iterate({ variables: { x: { size: 2, lowr: 0 } }, minimize: 'sum(x)' });
// @ts-expect-error The key is weights.
compile({ variables, minimize: 'sum(x)', constraints: { a: { formula: 'x <= 1', weight: 1 } } });
const held = { variables, minimise: 'sum(x)' };
// @ts-expect-error It is found in an object that is no literal too.
solve(held);

solve({ start, minimize: first, constraints: { a: { value: first, gradient: [1, 0], lower: 1 } } });
// @ts-expect-error The key is minimize.
solve({ start, minimise: first });
// @ts-expect-error The key is upper.
solve({ start, minimize: first, constraints: { a: { value: first, uper: 1 } } });
// @ts-expect-error The key is upper, also beside another demand.
solve({ start, minimize: (x) => x[0], constraints: { a: { value: (x) => x[0], lower: 0, uper: 1 } } });
// @ts-expect-error There is no demand.
solve({ start, minimize: (x) => x[0], constraints: { a: { value: (x) => x[0] } } });
// @ts-expect-error There is no demand in a list.
solve({ start, minimize: first, constraints: [{ value: first }] });
// @ts-expect-error There is no value.
solve({ start, minimize: first, constraints: [{ upper: 1 }] });
// @ts-expect-error The value is no function.
solve({ start, minimize: first, constraints: [{ value: 1, upper: 1 }] });
const unbounded = { start, minimize: first, constraints: { a: { value: first, uper: 1 } } };
// @ts-expect-error It is found in an object that is no literal too.
solve(unbounded);

solve({ variables, minimize: ({ x }) => x[0], constraints: { a: { value: ({ x }) => x, lower: 0, upper: 1 } } });
// @ts-expect-error The key is minimize.
solve({ variables, minimise: () => 0 });
// @ts-expect-error There is no such variable.
solve({ variables, minimize: (values) => values.y });
// @ts-expect-error An objective is a number.
solve({ variables, minimize: ({ x }) => x });
// @ts-expect-error Residuals cannot be maximised.
solve({ variables, maximize: { residuals: () => [0] } });
// @ts-expect-error The key is upper.
solve({ variables, minimize: 0, constraints: { a: { value: ({ x }) => x, lower: 0, uper: 1 } } });
// @ts-expect-error There is no demand.
solve({ variables, minimize: 0, constraints: { a: { value: () => 0 } } });
// @ts-expect-error There are two demands.
solve({ variables, minimize: 0, constraints: { a: { value: () => 0, equals: 0, upper: 1 } } });
// @ts-expect-error The key is lower.
solve({ variables: { x: { size: 2, lowr: 0 } }, minimize: () => 0 });
// @ts-expect-error There is no simulation.
solve({ variables, minimize: (_, outcome) => outcome.cost });

const model = createModel();
const x = model.variable('x', { size: 2 });
model.constrain('a', { uses: { x }, value: ({ x }) => x, upper: 1 });
// @ts-expect-error The key is lower.
model.variable('y', { size: 2, lowr: 0 });
// @ts-expect-error The key is upper.
model.constrain('a', { uses: { x }, value: ({ x }) => x, lower: 0, uper: 1 });
// @ts-expect-error There is no demand.
model.constrain('a', { value: () => 0 });
// @ts-expect-error The function does not use y.
model.minimize({ uses: { x }, value: (values) => values.y });
