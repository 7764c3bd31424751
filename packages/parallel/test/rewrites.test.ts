import { afterAll, expect, test } from 'vitest';
import { multistart, solveMany, sweep, threads } from '../src/index.js';
import { all, lasso, timeless } from './shared.js';

const one = threads({ workers: 1 });
const two = threads({ workers: 2 });
afterAll(() => Promise.all([one.close(), two.close()]));

const solution = (weight: number) =>
  lasso.parameters.target.map((t) => expect.closeTo(Math.sign(t) * Math.max(Math.abs(t) - weight, 0), 4));

test("a sweep over a lasso's weight passes through 0, with the same bits on one thread as on two", async () => {
  // At 0 the kinks are gone, and below it they are concave, so a thread's analysis of one point does not serve the next.
  const grid = { weight: [1, 0, 2, 0, 0.25, 4, -1, 1] };
  const points = await all(sweep({ problem: lasso }, grid, { executor: one }));
  for (const [k, weight] of grid.weight.entries()) {
    expect(points[k].result?.status).toBe('optimal');
    if (weight >= 0) expect(points[k].result?.x).toEqual(solution(weight));
    if (weight > 0) expect(points[k].result?.rewrites).toEqual(['kinks']);
  }
  expect(timeless(await all(sweep({ problem: lasso }, grid, { executor: two })))).toBe(timeless(points));
});

test('a job chooses its rewrites, and a misspelt one fails that job alone', async () => {
  const jobs = [[], ['kink'], ['sums'], ['kinks']].map((rewrites) => ({ problem: lasso, options: { rewrites } }));
  const [none, misspelt, sums, kinks] = await all(solveMany(jobs, { executor: one }));
  expect([none, sums, kinks].map(({ result }) => result?.rewrites)).toEqual([[], [], ['kinks']]);
  expect(misspelt.error?.message).toMatch(/'kink'.*kinks/);
  expect(kinks.result?.x).toEqual(solution(1));
});

test("a job's box and scattered starts reach the rewritten problem", async () => {
  const { outcomes } = await multistart({ problem: lasso, box: [-1, 1] }, { starts: 4, executor: one });
  const x = [1, 0, 0.5].map((value) => expect.closeTo(value, 4));
  expect(outcomes).toMatchObject(Array(4).fill({ result: { status: 'optimal', rewrites: ['kinks'], x } }));
});
