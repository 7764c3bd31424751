import { afterAll, describe, expect, test } from 'vitest';
import { solveMany, sweep, threads } from '../src/index.js';
import { all } from './shared.js';

const executor = threads({ workers: 1 });
afterAll(() => executor.close());

describe.each([
  ['the micro sign for mu', '\u03bc', '\u00b5'],
  ['mu for the micro sign', '\u00b5', '\u03bc'],
  ['a letter and an accent for one character', '\u00e9', 'e\u0301'],
])('typing %s', (_, declared, typed) => {
  const model = { parameters: { two: 2, [declared]: 0 }, variables: { x: {} }, minimize: `(x - ${declared})^2` };
  const at = (x: number) => ({ result: { x: [expect.closeTo(x, 4)] } });

  test('sets the parameter of a job, to a number or a formula', async () => {
    const jobs = [3, 'two + 3'].map((value) => ({ problem: model, parameters: { [typed]: value } }));
    expect(await all(solveMany(jobs, { executor }))).toMatchObject([at(3), at(5)]);
  });

  test.each([
    ['a model', model],
    ['a file', { content: JSON.stringify(model) }],
  ])("varies the parameter of %s, in place of the job's value", async (_, problem) => {
    const points = sweep({ problem, parameters: { [declared]: 9 } }, { [typed]: [1, 2] }, { executor });
    expect(await all(points)).toMatchObject([1, 2].map((x) => ({ ...at(x), parameters: { [typed]: x } })));
  });

  test('does not make a second axis', () => {
    expect(() => sweep({ problem: model }, { [declared]: [1], [typed]: [2] })).toThrow('is varied twice');
  });
});
