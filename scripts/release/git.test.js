import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect, it } from 'vitest';
import { copyRepository, installInto, scratch } from './project.js';
import { script, testUsage } from './usage.js';

const folder = scratch();
const [repository, project] = ['repository', 'project'].map((name) => join(folder, name));

beforeAll(async () => {
  await copyRepository(repository);
  await installInto(project, `git+${pathToFileURL(repository)}`);
});

testUsage(project, 'alm');

it.each([
  ['fit.mjs', "import { fit } from 'alm/fit';"],
  ['fit.cjs', "const { fit } = require('alm/fit');"],
])('fits a line from %s', async (file, load) => {
  const call = "fit({ formula: 'y = a + b * t', data: { t: [0, 1, 2, 3], y: [1, 3, 4, 8] } })";
  const values = await script(project, file, `${load}\nconsole.log(JSON.stringify(${call}.values));`);
  expect(values).toEqual({ a: expect.closeTo(0.7, 6), b: expect.closeTo(2.2, 6) });
});

it('reads a model and its table from CommonJS', async () => {
  const text = `const { readProblem } = require('alm/formats');
    const model = 'tables: { t: t.csv }\\nvariables: { x: {} }\\nminimize: sum((t.y - x)^2) + abs(x)';
    const file = readProblem(model, { tables: { 't.csv': 'y\\n1\\n4\\n' } });
    console.log(JSON.stringify(require('alm').solve(file.build())));`;
  const result = await script(project, 'formats.cjs', text);
  expect(result).toMatchObject({ status: 'optimal', x: [expect.closeTo(2.25, 6)], rewrites: ['kinks'] });
});
