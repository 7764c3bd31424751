import { seededRandom } from '@alm/core';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { ball, solve, type FunctionProblem, type Options, type Result } from '../src/index.js';

type Objective = (x: number[]) => number;

const random = seededRandom(2);
const total = (list: number[]): number => list.reduce((a, b) => a + b, 0);
const dot = (a: number[], b: number[]): number => total(a.map((entry, j) => entry * b[j]));
const A = Array.from({ length: 16 }, () => Array.from({ length: 4 }, () => 2 * random() - 1));
const b = A.map((row) => 2 * row[0] - row[1] + random() - 0.5);
const misfits = (x: number[]): number[] => A.map((row, i) => dot(row, x) - b[i]);
const squares: Objective = (x) => dot(misfits(x), misfits(x));
const norm1: Objective = (x) => total(x.map(Math.abs));
const deviations: Objective = (x) => norm1(misfits(x));
const rosenbrock: Objective = ([x, y]) => 100 * (y - x * x) ** 2 + (1 - x) ** 2;

const kinkOf = ({ findings }: Pick<Result, 'findings'>) => findings?.find(({ code }) => code === 'kink');

const SHORT: Options = { maxInnerIterations: 300 };

/** Some of these problems do get solved. Such a solve is repeated with fewer steps, until it ends short of `optimal`. */
function unfinished(problem: FunctionProblem, maxInnerIterations = 300): Pick<Result, 'message' | 'findings'> {
  const result = solve(problem, { maxInnerIterations });
  return result.status === 'optimal' ? unfinished(problem, result.innerIterations - 1) : result;
}

afterEach(() => vi.restoreAllMocks());

describe('the finding kink', () => {
  const kinked: Record<string, Objective> = {
    'a lasso': (x) => squares(x) + 3 * norm1(x),
    'a lasso whose solution is 0': (x) => squares(x) + 100 * norm1(x),
    'a group lasso': (x) => squares(x) + 5 * (Math.hypot(x[0], x[1]) + Math.hypot(x[2], x[3])),
    'a hinge loss': (x) => total(A.map((row, i) => Math.max(0, 1 - Math.sign(b[i]) * dot(row, x)))) + dot(x, x) / 2,
    'least absolute deviations': deviations,
    'a minimax fit': (x) => Math.max(...misfits(x).map(Math.abs)),
    'a sum of distances': (x) =>
      total(A.slice(0, 4).map((town, i) => (i === 0 ? 4 : 1) * Math.hypot(...x.map((entry, j) => entry - town[j])))),
  };

  describe.each([
    [1, 1],
    [1e-6, 1e9],
    [1e6, 1e-9],
  ])('with x in units of %d and f in units of %d', (unit, factor) => {
    it.each(Object.keys(kinked))('explains %s', (name) => {
      const minimize: Objective = (x) => factor * kinked[name](x.map((entry) => entry / unit));
      const result = unfinished({ start: Array<number>(4).fill(unit), minimize });
      expect(result.message).toMatch(/A kink is the likely cause/);
      expect(kinkOf(result)).toMatchObject({
        message: expect.stringMatching(/^A kink in the objective is/),
        advice: expect.stringMatching(/State the problem with formulas.*add a variable/),
      });
    });
  });

  it('explains a stall with the default options', () => {
    const result = solve({ start: [0, 0, 0, 0], minimize: deviations });
    expect(result.status).toBe('stalled');
    expect(kinkOf(result)?.evidence).toEqual({ objective: 1, constraints: [] });
  });

  it.each(['a lasso', 'a group lasso'])('explains %s whose zeros began at 0', (name) => {
    expect(kinkOf(unfinished({ start: [0, 0, 0, 0], minimize: kinked[name] }))).toBeDefined();
  });

  it('names an active constraint with a kink, but not an idle or a smooth one', () => {
    const constraints = {
      idle: { value: norm1, upper: 100 },
      smooth: { value: (x: number[]) => dot(x, x), upper: 1 },
      budget: { value: norm1, upper: 1.2 },
    };
    const finding = kinkOf(unfinished({ start: [1, 1, 1, 1], minimize: squares, constraints }));
    expect(finding?.evidence).toEqual({ objective: 0, constraints: ['budget'] });
    expect(finding?.message).toMatch(/^A kink in the constraint budget is/);
  });

  it('is found within a set that is not a box', () => {
    expect(
      kinkOf(unfinished({ start: [1, 1, 1, 1], set: ball([0, 0, 0, 0], 10), minimize: deviations })),
    ).toBeDefined();
  });

  it('tells the user of formulas to turn the rewrites on', () => {
    const model = { parameters: { A, b }, variables: { x: { size: 4 } }, minimize: 'norm1(matmul(A, x) - b)' };
    expect(kinkOf(solve(model, { ...SHORT, rewrites: [] }))?.advice).toMatch(/^Turn on the rewrite 'kinks'/);
    const rewritten = solve(model, { maxInnerIterations: 2 });
    expect([rewritten.status, kinkOf(rewritten)]).toEqual(['iteration-limit', undefined]);
  });

  const noise = seededRandom(3);
  it.each<[string, Objective, Partial<FunctionProblem>?]>([
    ['a curved valley', rosenbrock],
    ['a steep bowl', ([x, y]) => Math.cosh(20 * (x - 1)) + 1e12 * (y - x) ** 2],
    ['a rounded corner', ([x, y]) => Math.hypot(x - 1, 1e-3) + Math.hypot(y - 2, 1e-3)],
    ['a jump in curvature', ([x, y]) => 1e6 * Math.max(0, x - 1) ** 2 + (x - 1) ** 2 + Math.abs(y - 2) ** 1.5],
    ['random noise', (x) => 1 + rosenbrock(x) + 1e-6 * noise()],
    ['a fine ripple', (x) => rosenbrock(x) + 1e-7 * Math.sin(1e9 * (x[0] + x[1]))],
    ['single precision', (x) => Math.fround(1 + rosenbrock(x))],
    ['a large constant', (x) => 1e9 + rosenbrock(x)],
    ['a kink far from the point', (x) => rosenbrock(x) + 1e-3 * Math.abs(x[0] + 5)],
    ['an infinite slope at a bound', ([x, y]) => (x && x * Math.log(x)) + 20 * x + Math.cosh(y - 2), { lower: 0 }],
    [
      'variables of very different sizes',
      ([x, y]) => Math.hypot(1, 1e9 * x - 2) + Math.hypot(1, y / 1e6 - 3),
      { start: [1e-9, 1e6] },
    ],
  ])('does not mistake %s for one', (_, minimize, rest) => {
    for (const maxInnerIterations of [3, 10, 30, 300]) {
      const problem = { start: [1.5, 0.5], ...rest, minimize } as FunctionProblem;
      expect(unfinished(problem, maxInnerIterations).message).not.toMatch(/kink/);
    }
  });
});

describe('the search for a kink', () => {
  /** Solves least absolute deviations, and lists the points of the calls that follow the last iteration. */
  function observe(options: Options, onCall?: () => void, bounds?: { lower: number; upper: number }) {
    let late: number[][] = [];
    const minimize: Objective = (x) => {
      late.push(x);
      onCall?.();
      return deviations(x);
    };
    const result = solve({ start: [0, 0, 0, 0], minimize, ...bounds }, { ...options, onIteration: () => (late = []) });
    return { result, late };
  }

  it('makes few calls, all within the bounds', () => {
    const { result, late } = observe(SHORT, undefined, { lower: -5, upper: 1.9 });
    expect(kinkOf(result)).toBeDefined();
    expect(late.length).toBeLessThanOrEqual(240);
    expect(late.flat().filter((entry) => entry < -5 || entry > 1.9)).toEqual([]);
  });

  it('is given up at a time limit if calls are slow', () => {
    let now = 0;
    vi.spyOn(performance, 'now').mockImplementation(() => now);
    const { result } = observe({ timeLimit: 50 }, () => (now += 100));
    expect([result.status, kinkOf(result)]).toEqual(['time-limit', undefined]);
    expect(now).toBeLessThanOrEqual(50_000 + 5 * 100);
  });

  it('goes ahead at a time limit if calls are quick', () => {
    let now = 0;
    vi.spyOn(performance, 'now').mockImplementation(() => now);
    const { result } = observe({ timeLimit: 0.02 }, () => (now += 0.01));
    expect([result.status, kinkOf(result)?.code]).toEqual(['time-limit', 'kink']);
  });

  it('is left out after an abort', () => {
    const controller = new AbortController();
    let calls = 0;
    const { result } = observe({ signal: controller.signal }, () => ++calls === 2000 && controller.abort());
    expect([result.status, kinkOf(result)]).toEqual(['aborted', undefined]);
  });

  it('leaves the result standing if a function throws', () => {
    let calls = 0;
    const { result } = observe(SHORT, () => calls++);
    const last = calls;
    calls = 0;
    const { result: survivor } = observe(SHORT, () => {
      if (++calls === last) throw new Error('no value here');
    });
    expect([survivor.x, kinkOf(survivor)]).toEqual([result.x, undefined]);
  });
});
