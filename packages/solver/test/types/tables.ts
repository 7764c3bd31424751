// The types of models that have tables and sets.
import { records } from '@alm/model';
import { compile, createModel, solve, type Value } from '@alm/solver';
import { typeOf } from './expect.js';

interface Plant {
  name: string;
  capacity: number;
}
declare const plants: Plant[];

const problem = compile({
  tables: { plants, keyed: { rows: plants, key: 'name' }, prices: { month: ['jan'], price: new Float64Array(1) } },
  sets: { months: ['jan', 'feb'], names: 'plants.name' },
  parameters: { capacity: 'plants.capacity', half: '0.5' },
  variables: {
    open: { over: 'plants' },
    one: { over: ['plants'] },
    make: { over: ['plants', 'months'] },
    use: { over: ['plants', 'months', 3] },
    cube: { size: [2, 2, 2] },
    S: { over: 'plants', symmetric: true },
  },
  minimize({ open, use, capacity, half }) {
    typeOf([open, capacity]).is<number[][]>();
    return use[0][1][2] * half;
  },
  constraints: { top: 'open <= 1', all: 'make * use <= 1', deep: 'sum(cube, 0) <= 1' },
});
const result = solve(problem.setParameters({ capacity: [1, 2] }));
typeOf([result.values.open, result.values.one]).is<number[][]>();
typeOf([result.values.make, result.values.S]).is<number[][][]>();
typeOf([result.values.use, result.values.cube]).is<number[][][][]>();
typeOf(result.multipliers.top).is<number[]>();
typeOf([result.multipliers.all, result.multipliers.deep]).is<Value[]>();
typeOf(records(result, 'use')[0].value).is<number>();
solve(problem, { warmStart: result });

typeOf(solve({ tables: { plants }, variables: { x: { over: 'plants' } }, minimize: 0 }).values.x).is<number[]>();
// @ts-expect-error A program cannot name a file.
solve({ tables: { plants: 'plants.csv' }, variables: { x: { over: 'plants' } }, minimize: 0 });

const model = createModel();
const table = model.table('plants', plants);
const months = model.set('months', ['jan', 'feb']);
const open = model.variable('open', { over: table, upper: table.column('capacity') });
const use = model.variable('use', { over: [table, months, 'months'] });
model.parameter('capacity', table.column('capacity'));
model.table('prices', { columns: { month: ['jan'] }, key: 'month' }).column('month');
// @ts-expect-error The table has no such column.
table.column('capcity');
const built = solve(model.compile({ variables: { open, use } }));
typeOf(built.values.open).is<number[]>();
typeOf(built.values.use).is<number[][][]>();
