import { expect, it } from 'vitest';
import { BLANK } from '../src/setup.js';
import { run } from '../src/worker/run.js';

const model = 'variables:\n  x: {}\nminimize: (x - 3)^2\nconstraints:\n  top: x <= 1\n';
const quiet = (): void => {};

it('makes progress with each resumption, also of one iteration', async () => {
  const parts = { multipliers: 'first-order', penalty: 'fixed', textbook: 'yes', unscaled: 'yes' };
  const setup = { ...BLANK, ...parts, model, lambda: '0', c: '2', maxIterations: '1' };
  let { result } = await run(setup, quiet);
  for (let k = 0; k < 3; k++)
    ({ result } = await run({ ...setup, earlier: { history: result?.history ?? [], result } }, quiet));
  // With c = 2, each update halves the distance from λ to 4.
  expect(result?.history.map(({ lambda }) => lambda?.[0])).toEqual([0, 2, 3, 3.5].map((x) => expect.closeTo(x, 3)));
  expect([result?.status, result?.iterations]).toEqual(['iteration-limit', 4]);
});

it('goes on from the last point, and not from the best one, which may be the start', async () => {
  const setup = { ...BLANK, model: 'variables:\n  x: { start: 1 }\nminimize: (x^2 - 4)^2\n' };
  const { result: first } = await run(setup, quiet);
  const history = first?.history.map((iteration) => ({ ...iteration, x: [-1.5] })) ?? [];
  const { result } = await run({ ...setup, earlier: { history, result: first } }, quiet);
  expect([first?.x[0], result?.x[0]]).toEqual([expect.closeTo(2, 4), expect.closeTo(-2, 4)]);
  expect(result?.innerIterations).toBeGreaterThan(first?.innerIterations ?? Infinity);
});
