import { describe, expect, it } from 'vitest';
import { showFigure } from '../src/duality/display.js';
import { alm } from './run.js';

const FILES = {
  'ends.yaml': 'variables: { t: { start: 0.25 } }\nminimize: -t^2\nconstraints: [t <= 1, -t <= 1]\n',
  'ray.yaml': 'variables: { t: { start: -2 } }\nminimize: -t\nconstraints: [t <= 0]\n',
  'clash.yaml': 'variables: { t: {} }\nminimize: t\nconstraints: { high: t >= 2, low: t <= 1 }\n',
};
const record = async (words: string) => (await alm(`${words} --json`, FILES)).records()[0];

describe('the duality commands', () => {
  it('bracket Θ, and write −∞ as a string', async () => {
    const { lower, upper, certified } = await record('dual ends.yaml --phi hpr --box=-10,10 --lambda 0,0 --c 4');
    expect([certified, lower <= -2, upper >= -2, upper - lower < 1e-6]).toEqual([true, true, true, true]);
    expect(await record('dual ends.yaml --lambda 0 --c 1')).toMatchObject({ lower: '-Infinity', upper: '-Infinity' });
  });

  it('give the penalty map', async () => {
    expect((await record('penalty-map ray.yaml --phi sharp --box=-10,10 --lambda -2')).value).toBeCloseTo(3, 3);
    expect((await alm('penalty-map ray.yaml --box=-10,10 --lambda 1', FILES)).out).toMatch(
      /c\*\(λ\) +0, .*certified\n +Box +\[-10, 10\]/,
    );
  });

  it('analyse a problem', async () => {
    expect(await record('analyze ends.yaml --box=-10,10')).toMatchObject({
      certified: true,
      findings: [{ code: 'no-dual-solution' }],
    });
    expect((await alm('analyze ends.yaml', FILES)).out).toMatch(/Gap +0, certified \(Theorem 3/);
  });

  it('solve the dual problem at a fixed c', async () => {
    const { fixedPenalty } = await record('analyze ends.yaml --fixed-c 4');
    expect(fixedPenalty.estimate).toBeCloseTo(-4 / 3, 5);
    expect((await alm('analyze ray.yaml --fixed-c 0.5', FILES)).out).toMatch(
      /at c = 0.5\n.*certified\n +Solution λ +1\n/,
    );
  });

  it('check a run, and name the hypothesis that fails', async () => {
    const { run } = await record('analyze ray.yaml --textbook');
    expect(run.theorems.map(({ verdict }: { verdict: string }) => verdict)).toEqual(new Array(8).fill('holds'));
    expect((await alm('analyze ray.yaml --multipliers frozen --penalty fixed --c 4', FILES)).out).toMatch(
      /Theorem 7 +fails.*\n.*\(B3\) fails: c is bounded, and the violation is still 0.25/,
    );
    expect(await record('analyze ray.yaml')).not.toHaveProperty('run');
  });

  it('claim no gap for a model that is infeasible', async () => {
    expect((await alm('analyze clash.yaml --box=-3,3', FILES)).out).toMatch(/Gap +unknown\n/);
  });

  it.each([
    ['analyze ends.yaml --fixed-c 0', /--fixed-c: must be a number above 0/],
    ['analyze ends.yaml --penalty fixd', /fixd.*fixed/],
    ['analyze ends.yaml --lambda 1,2,3', /--lambda: has 3 numbers/],
    ['dual ends.yaml --c 1', /--lambda: is needed/],
    ['dual ends.yaml --lambda 0', /--c: is needed/],
    ['dual ends.yaml --lambda 1,2,3 --c 1', /--lambda: has 3 numbers/],
    ['analyze ends.yaml --phi hrp', /--phi.*hpr/],
    ['analyze', /name one file/],
  ])('refuse %s', async (words, message) => {
    expect(await alm(words, FILES)).toMatchObject({ code: 2, err: expect.stringMatching(message) });
  });

  it('print the ends of an interval rounded outwards', () => {
    const figure = { estimate: 0.5, certified: true, converged: true };
    expect(showFigure({ ...figure, lower: 2 / 3, upper: 4 / 3 })).toBe('[0.6666666666, 1.333333334], certified');
    expect(showFigure({ ...figure, lower: -Infinity, upper: -5 })).toBe('[-∞, -5], certified');
  });
});

describe('alm solve', () => {
  it('prints findings, and the bound of a global solve', async () => {
    expect((await alm('solve clash.yaml', FILES)).out).toMatch(
      /Findings\n +locally-infeasible.*\n.*(high, low|low, high)/,
    );
    expect((await alm('solve ends.yaml --inner global --box=-10,10', FILES)).out).toMatch(/Bound +-1\.0.*certified/);
  });
});
