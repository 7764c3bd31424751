import { readResult } from '@alm/formats';
import { describe, expect, it } from 'vitest';
import { alm } from './run.js';

const near = (...values: number[]) => values.map((value) => expect.closeTo(value, 4));

/** The solution is (2, 0) without the cap. With it, it is (1.5, 0), where the cap's multiplier is 0.5. */
const files = {
  'lasso.yaml': `parameters: { weight: 1 }
variables: { w: { size: 2 } }
minimize: sum((w - [3, -0.5])^2) / 2 + weight * sum(abs(w))
constraints:
  cap: w[0] <= 1.5
`,
  'smooth.yaml': 'variables: { x: {} }\nminimize: (x - 1)^2\n',
};
const solved = { status: 'optimal', x: near(1.5, 0), multipliers: { cap: near(0.5)[0] }, rewrites: ['kinks'] };

describe.each(['solve', 'solve --jobs 1'])('alm %s', (solve) => {
  it.each(['', ' --rewrites kinks', ' --rewrites kinks --c 10', ' --rewrites sums,kinks'])(
    'ends on a kink with the flags "%s"',
    async (flags) => {
      const { code, records } = await alm(`${solve} lasso.yaml --json${flags}`, files);
      expect([code, records()]).toMatchObject([0, [solved]]);
    },
  );

  it.each(['--rewrites none', '--rewrites sums', '--c 10', '--no-scaling'])('runs none with %s', async (flags) => {
    expect((await alm(`${solve} lasso.yaml --json --max-iterations 0 ${flags}`, files)).records()[0].rewrites).toEqual(
      [],
    );
  });

  it.each([
    ['kink', /--rewrites.*'kink'.*kinks/],
    ['kinks,none', /--rewrites.*'none' must stand alone/],
  ])('refuses --rewrites %s once, before any solve', async (names, message) => {
    const { code, out, err } = await alm(`${solve} lasso.yaml smooth.yaml --rewrites ${names}`, files);
    expect([code, out, err.trimEnd().split('\n')]).toEqual([2, '', [expect.stringMatching(message)]]);
  });

  it('names the rewrites in the summary only if some ran', async () => {
    expect((await alm(`${solve} lasso.yaml`, files)).out).toMatch(/^Rewrites +kinks$/m);
    expect((await alm(`${solve} smooth.yaml`, files)).out).not.toContain('Rewrites');
  });
});

it('saves a result in the stated variables, and starts from it', async () => {
  const { left } = await alm('solve lasso.yaml --output saved.json', files);
  expect(readResult(left['saved.json'])).toMatchObject(solved);
  // With no step allowed, the point can only come from the file.
  const resumed = await alm('solve lasso.yaml --json --warm-start saved.json --max-iterations 0', left);
  expect(resumed.records()[0].x).toEqual(solved.x);
  expect((await alm('solve lasso.yaml --json --warm-start saved.json', left)).records()).toMatchObject([solved]);
});

it("sweeps a lasso's weight from 0, with or without rewrites", async () => {
  const sweep = 'sweep lasso.yaml --json --jobs 1 --vary weight=0,1,2,4';
  const { code, records } = await alm(sweep, files);
  expect([code, records().map(({ x }) => x)]).toEqual([0, [near(1.5, -0.5), near(1.5, 0), near(1, 0), near(0, 0)]]);
  const plain = await alm(`${sweep} --rewrites none --max-iterations 0`, files);
  expect(plain.records().map(({ rewrites }) => rewrites)).toEqual([[], [], [], []]);
});

it('lists the rewrites among the plugins', async () => {
  expect((await alm('plugins --json')).records()[0].rewrites).toEqual(['kinks', 'sums', 'presolve', 'chordal']);
});
